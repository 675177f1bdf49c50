//! A compiler for context-free grammars, pushdown automata and Turing machines.

pub mod analysis;
mod compare;
mod document;
mod draw;
mod formats;
mod ir;
mod report;
mod run;
mod serve;
#[cfg(test)]
mod testing;

pub use analysis::Property;
pub use document::Document;
pub use ir::{Acceptance, Grammar, Item, ItemType, Kind, Pda, PdaMove, Rule, Sym, SymSet, Symbols, Tm, TmMove};
pub use report::{Diagnostic, Error, ErrorKind, Limit, Limits, Result};
