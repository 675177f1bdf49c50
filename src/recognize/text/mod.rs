//! Texts: words that are characters, and that a lexicon cuts into terminals.

mod loops;
mod outcome;
mod reader;
#[cfg(test)]
mod tests;

pub(crate) use loops::turned_left;
pub(crate) use outcome::TextRun;
pub(crate) use reader::{Leaf, TextReader};
