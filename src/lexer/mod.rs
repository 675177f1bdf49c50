//! From text to terminals.
//!
//! An item's literals and tokens become one `program`, over the classes of characters of a
//! `partition`. An `automaton` runs it, and makes its states as texts need them. A [`Lexer`] holds
//! these, and `longest` cuts a text with it.

mod automaton;
mod characters;
mod entries;
mod faults;
mod longest;
mod neighbours;
mod outlook;
mod overlap;
#[cfg(test)]
mod overlap_tests;
mod partition;
mod plain;
mod program;
mod race;
mod separation;
mod unlex;

pub(crate) use characters::{is_over_classes, over_classes, spell_out};
pub(crate) use entries::{Effect, EntryId, Lexer};
pub(crate) use faults::faults;
pub(crate) use longest::{Cut, Cutter};
pub(crate) use neighbours::{Place, each_place};
pub(crate) use outlook::{Outlook, Outlooks};
pub(crate) use overlap::{Overlap, Overlaps, is_scannerless, misordered};
pub(crate) use partition::Partition;
pub(crate) use plain::{greedy_pattern, one_of, plain_pattern};
pub(crate) use separation::Separation;
pub(crate) use unlex::Unlexer;
