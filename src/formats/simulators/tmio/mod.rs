//! turingmachine.io: YAML, with a table from states to symbols to instructions.
//!
//! It has one tape, no choices, no wildcard, and no move that stays. A state with no entries halts.

mod read;
mod write;
mod yaml;

pub(crate) use read::{has_table, read};
pub(crate) use write::write;

const SIMULATOR: &str = "turingmachine.io";
