//! Random items and plain oracles for the property tests.

pub(crate) mod tm;
