//! From a sheet of rules to one grammar or several.

mod body;
mod build;
mod ebnf;
mod empty;
mod judge;
mod notation;
mod operators;
mod punctuation;
mod quotes;
mod several;
mod symbols;

pub(super) use build::build;
