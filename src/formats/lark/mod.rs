//! Lark's grammars.

mod library;
mod literal;
mod load;
mod parse;
mod python;
mod read;
mod rules;
mod terminals;
mod tree;
mod write;

pub(super) use read::{SIGNS, read};
pub(super) use write::write;
