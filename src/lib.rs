//! A compiler for context-free grammars, pushdown automata and Turing machines.

pub mod analysis;
mod cli;
mod compare;
mod context;
mod document;
mod draw;
mod formats;
mod inspect;
mod ir;
mod lower;
mod manager;
#[path = "../passes/mod.rs"]
mod passes;
mod report;
mod rewrite;
mod run;
mod serve;
mod syntax;
#[cfg(test)]
mod testing;

pub use analysis::Property;
#[doc(hidden)]
pub use cli::main as run_command_line;
pub use context::Context;
pub use document::Document;
#[cfg(fuzzing)]
pub use formats::exercise::exercise;
pub use ir::{Acceptance, Grammar, Item, ItemType, Kind, Pda, PdaMove, Rule, Sym, SymSet, Symbols, Tm, TmMove};
pub use manager::{Pass, Registry};
pub use report::{Diagnostic, Error, ErrorKind, Limit, Limits, Result};
