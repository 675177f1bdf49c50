//! An item's words, shortest first.

mod alphabet;
mod language;
mod lengths;
mod sample;
mod texts;
mod walk;

pub(crate) use alphabet::{Alphabet, Letter, with_alphabet};
pub(crate) use language::Language;
pub(crate) use sample::Sampler;
pub(crate) use texts::TextMaker;
pub(crate) use walk::Walk;
