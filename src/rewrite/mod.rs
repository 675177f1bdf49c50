//! The rewrite language: Datalog over sequences of symbols, with statements that change the item.
//!
//! `check` turns a pass's syntax into a `program` of `logic`. The `engine` runs it on the relations of a `store`,
//! and asks `plan` how to join each clause once it knows how large those are.

mod check;
mod engine;
mod logic;
mod plan;
mod program;
mod schema;
mod signature;
mod store;
#[cfg(test)]
mod tests;

pub(crate) use check::{Library, SharedFacts, built_ins, check_facts, compile};
pub(crate) use program::Program;
pub(crate) use signature::Signature;
