//! All that a run of a pass leaves besides its result.

use super::explanation::Explanation;
use super::options::SymbolName;
use crate::diagnostics::Diagnostic;
use crate::ir::Item;
use std::cell::RefCell;
use std::time::Duration;

/// The parts of a journal that cost something to keep.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Wanted {
    /// How many lines to keep of each part of an explanation, if one is wanted.
    pub(crate) explanation: Option<usize>,
    pub(crate) profile: bool,
    pub(crate) unfinished: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Journal {
    pub(crate) explanation: Option<RefCell<Explanation>>,
    pub(crate) profile: Option<RefCell<Vec<StatementProfile>>>,
    /// The item as it stood when the pass failed.
    pub(crate) unfinished: Option<RefCell<Option<Item>>>,
    pub(crate) messages: RefCell<Vec<Message>>,
}

impl Journal {
    pub(crate) fn new(wanted: Wanted) -> Self {
        Journal {
            explanation: wanted
                .explanation
                .map(|lines| Explanation::new(lines).into()),
            profile: wanted.profile.then(RefCell::default),
            unfinished: wanted.unfinished.then(RefCell::default),
            messages: RefCell::default(),
        }
    }

    pub(crate) fn say(&self, message: Message) {
        self.messages.borrow_mut().push(message);
    }

    /// Keeps the work of the innermost pass that failed, if that is wanted.
    pub(crate) fn keep_unfinished(&self, build: impl FnOnce() -> Option<Item>) {
        if let Some(kept) = self
            .unfinished
            .as_ref()
            .filter(|kept| kept.borrow().is_none())
        {
            kept.replace(build());
        }
    }
}

/// What a pass says, asked or not.
#[derive(Clone, Debug)]
pub(crate) enum Message {
    /// With the symbol that it is about, so that it can point into the item's source.
    Warning(Diagnostic, Option<SymbolName>),
    /// A line of the answer to a query.
    Shown(String),
}

/// What one statement did and cost, in all the times that it ran.
#[derive(Clone, Debug, Default)]
pub(crate) struct StatementProfile {
    /// The name of its source, and its line there.
    pub(crate) place: (String, usize),
    /// How it begins.
    pub(crate) text: String,
    pub(crate) tally: Tally,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) matches: u64,
    pub(crate) elapsed: Duration,
    /// These two are kept only beside an explanation.
    pub(crate) added: Rows,
    pub(crate) removed: Rows,
}

/// How many rules, moves and rows of facts there were, and the first of them as they are written.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rows {
    pub(crate) count: usize,
    pub(crate) first: Vec<String>,
}
