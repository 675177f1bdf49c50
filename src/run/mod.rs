//! Membership: whether an item accepts a word, and how. [`Runner`] is the way in.

pub(crate) mod cases;
mod clip;
pub(crate) mod earley;
mod outcome;
pub(crate) mod parser;
mod pda_run;
mod runner;
mod split;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod tm;
mod tree;
pub(crate) mod words;

pub(crate) use outcome::{Outcome, Trace, Verdict};
pub(crate) use runner::{Given, Options, Runner};
pub(crate) use split::{Input, Splitter};
pub(crate) use tree::Tree;
