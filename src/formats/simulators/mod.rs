//! The formats of three Turing machine simulators on the web. In each a character is a symbol.

mod machine;
pub(super) mod morphett;
pub(super) mod tmio;
pub(super) mod tmsim;
mod writing;
