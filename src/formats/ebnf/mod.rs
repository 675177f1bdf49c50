//! EBNF: that of the W3C, of ISO 14977 or of Wirth. The W3C's is written.

mod automaton;
mod dialect;
mod difference;
mod names;
mod parse;
mod read;
mod words;
mod write;

pub(super) use read::{SIGNS, read};
pub(super) use write::write;
