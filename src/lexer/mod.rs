//! From text to terminals.

mod faults;

pub(crate) use faults::faults;
