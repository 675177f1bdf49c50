//! From a sheet of rules to one grammar or several.

mod body;
mod build;
mod ebnf;
mod judge;
mod notation;
mod quotes;
mod several;
mod symbols;

pub(super) use build::build;
