//! The rewrite language: `check` turns a pass's syntax into `logic`, `plan` orders each clause's joins, and
//! `engine` runs them.

mod check;
mod engine;
mod logic;
mod plan;
mod program;
mod signature;
mod steps;
#[cfg(test)]
mod tests;

pub(crate) use check::compile;
pub(crate) use program::Program;
pub(crate) use signature::Signature;
