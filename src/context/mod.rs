//! What a running pass can see and say: its options, the budget, and its journal.

mod explanation;
mod journal;
mod options;
mod text;

pub(crate) use explanation::{Change, ChangeKind, Explanation, Left, Part, left_out};
pub(crate) use journal::{Journal, Message, StatementProfile, Tally, Wanted};
pub(crate) use options::{OptionKind, OptionValue, PassOption, SymbolName};

use crate::diagnostics::{Result, Source};
use crate::ir::{Item, Model};
use crate::limits::Budget;
use crate::syntax::ast::Step;
use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;

/// What a run of a pass does to the language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effect {
    #[default]
    KeepsLanguage,
    /// The language is the same, but for the empty word.
    DropsEmptyWord,
    ChangesLanguage,
}

/// What a pass may ask of whoever runs it.
pub(crate) trait Host {
    /// Runs `steps`, which stand in `source`, as a part of the pass that `context` belongs to. Gives nothing if
    /// the item stays as it is.
    fn run(
        &self,
        steps: &[Step],
        source: &Source,
        item: &Item,
        context: &Context<'_>,
    ) -> Result<Option<Item>>;

    /// The item that an option may name.
    fn item_called(&self, name: &str) -> Option<Cow<'_, Item>>;

    /// The item that an option names, converted if it is not of `model`.
    fn operand(&self, name: &str, model: Model, context: &Context<'_>) -> Result<Cow<'_, Item>>;
}

/// The options and limits of one run of a pass.
pub struct Context<'a> {
    pub(crate) budget: &'a Budget,
    pub(crate) host: &'a dyn Host,
    /// The passes that this one runs write in it too.
    pub(crate) journal: &'a Journal,
    /// Each of the pass's options and its value, in the pass's order.
    pub(crate) options: &'a [(String, OptionValue)],
    /// Whether the pass is built in. Its reader is then a student, and else likely its author.
    pub(crate) is_standard: bool,
    /// How many passes run this one, one within another.
    pub(crate) depth: usize,
    pub(crate) effect: Cell<Effect>,
}

impl Context<'_> {
    /// The value of an option, or `None` if the pass did not declare it.
    pub fn option(&self, name: &str) -> Option<&str> {
        match self.options.iter().find(|(key, _)| key == name) {
            Some((_, OptionValue::Word(word))) => Some(word),
            _ => None,
        }
    }

    /// Call this in every loop, with the number of rules built so far.
    ///
    /// # Errors
    /// If that is too many rules, or time has run out. Return the error from the pass.
    pub fn check_budget(&self, rules: usize) -> Result<()> {
        self.budget.check_size(rules, 0)
    }

    pub(crate) fn declare(&self, effect: Effect) {
        self.effect.set(self.effect.get().max(effect));
    }

    pub(crate) fn is_explaining(&self) -> bool {
        self.journal.explanation.is_some()
    }

    /// How many lines a part of the explanation may have, if one is wanted.
    pub(crate) fn lines_to_explain(&self) -> Option<usize> {
        Some(self.journal.explanation.as_ref()?.borrow().lines)
    }

    /// Lets `write` add to the explanation, if one is wanted. Otherwise this costs one test.
    #[inline]
    pub(crate) fn explain(&self, write: impl FnOnce(&mut Explanation)) {
        if let Some(explanation) = &self.journal.explanation {
            write(&mut explanation.borrow_mut());
        }
    }
}

impl fmt::Debug for Context<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
