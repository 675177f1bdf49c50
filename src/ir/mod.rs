//! The IR: grammars, PDAs and Turing machines over interned symbols.
//!
//! Every item owns its symbol table and an arena that holds its rules. A pass builds a new item and
//! the old one is dropped whole, so memory does not grow along a pipeline.

#[macro_use]
mod common;
mod bracketed;
mod class;
mod directives;
mod expression;
mod fingerprint;
mod grammar;
mod invariants;
mod item;
mod lexicon;
mod model;
mod pda;
mod placed;
mod positions;
mod repetition;
mod rule;
mod shared;
mod slices;
mod symbols;
mod tm;

pub(crate) use bracketed::{bracketed, push_char};
pub(crate) use class::{Class, ClassPart, cases, characters};
pub(crate) use common::Common;
pub(crate) use directives::{Associativity, Directives, Level, RuleDirectives};
pub(crate) use expression::{Expr, Look, Repetition};
pub use grammar::Grammar;
pub use item::{Item, ItemType, Kind};
pub(crate) use lexicon::{Command, Lexicon, Lexing, Role, Token};
pub(crate) use model::Model;
pub use pda::{Acceptance, Pda, PdaMove};
pub(crate) use positions::{Centre, Positions};
pub use rule::Rule;
pub(crate) use shared::SharedItem;
pub(crate) use slices::SliceSet;
pub(crate) use symbols::widen;
pub use symbols::{Sym, SymSet, Symbols};
pub use tm::{Tm, TmMove};
