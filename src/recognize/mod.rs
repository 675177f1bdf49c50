//! Membership: whether an item accepts a word, and how. [`Recognizer`] is the way in.

pub(crate) mod cases;
mod clip;
pub(crate) mod earley;
mod outcome;
pub(crate) mod parser;
mod pda_run;
mod recognizer;
mod split;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod text;
pub(crate) mod tm;
mod tree;
pub(crate) mod words;

pub(crate) use outcome::Trace;
pub use outcome::{Outcome, Verdict};
pub(crate) use pda_run::PdaRun;
pub use recognizer::Options;
pub(crate) use recognizer::{Given, Recognizer};
pub use split::Input;
pub(crate) use split::Splitter;
pub(crate) use tree::Tree;
