//! ANTLR 4's grammars.

mod alternatives;
mod characters;
mod cursor;
mod file;
mod lexer_rules;
mod load;
mod omissions;
mod options;
mod parse;
mod read;
mod start;
mod vocabulary;
mod write;

pub(super) use read::{SIGNS, read};
pub(super) use write::{write, write_files};
