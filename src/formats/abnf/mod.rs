//! The grammars of RFCs: RFC 5234 and RFC 7405.

mod core;
mod parse;
mod read;
mod write;

pub(super) use read::{SIGNS, read};
pub(super) use write::write;
