//! Checks a pass and compiles it. All that can be found before it runs is found here.

mod binding;
mod blocks;
mod calls;
mod checker;
mod conditions;
mod facts;
mod forms;
mod glossary;
mod header;
mod pass;
mod patterns;
mod scope;
mod statements;
mod terms;
mod types;
mod variables;

pub(crate) use checker::{Library, SharedFacts};
pub(crate) use glossary::built_ins;
pub(crate) use pass::{check_facts, compile};
