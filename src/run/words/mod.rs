//! An item's words, shortest first.

mod alphabet;
mod language;
mod lengths;
mod walk;

pub(crate) use alphabet::{Alphabet, Letter};
pub(crate) use language::Language;
pub(crate) use walk::Walk;
