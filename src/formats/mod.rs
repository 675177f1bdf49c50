//! Files in every format. Reading decodes the bytes, detects the format and builds a `Document`.
//!
//! A reader never guesses silently: where a file can be read in two ways, it leaves a note that names the
//! flag for the other, or refuses and names the line.

mod abnf;
mod acceptance;
mod antlr;
mod bison;
mod builder;
mod common;
mod decode;
mod detect;
mod ebnf;
#[cfg(any(test, fuzzing))]
pub(crate) mod exercise;
mod extended;
mod files;
mod flags;
mod gbnf;
mod jflap;
mod json;
mod lark;
mod nltk;
mod options;
mod reading;
mod regex;
mod rename;
mod scope;
mod signs;
mod simulators;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod transition_table;
mod wildcards;
mod writing;

pub(crate) use common::Written;
use common::{by_head, report};
pub use files::Files;
pub(crate) use files::Imports;
pub use flags::{Choice, ReadFlag};
pub use options::{Dialect, Format, Notation, ReadOptions};
pub(crate) use reading::{read, read_plain, source_to_format};
pub(crate) use text::doubts_skipping;
pub(crate) use writing::{tree_painter, working, write, write_file};
