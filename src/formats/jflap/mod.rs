//! JFLAP's `.jff`, versions 4 to 7. In it a character is a symbol.

mod automaton;
mod blocks;
mod differences;
mod expression;
mod flatten;
mod grammar;
mod graph;
mod read;
mod reader;
mod turing;
mod write;
mod xml;

pub(super) use read::read;
pub(super) use write::{write, write_expression};
