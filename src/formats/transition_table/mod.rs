//! A finite automaton as a textbook's transition table: a column for each symbol, and a row for each state.

mod cells;
mod layout;
mod read;
mod write;

pub(super) use cells::{Dialect, Row};
pub(super) use layout::is_table;
pub(super) use read::read;
pub(super) use write::write;
