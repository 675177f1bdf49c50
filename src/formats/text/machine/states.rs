//! A machine's start and final states, where the file names them and where it does not.

use crate::diagnostics::listed;
use crate::document::Origin;
use crate::formats::text::oddities::Odd;
use crate::formats::text::page::Page;
use crate::formats::text::search::Doubts;
use crate::formats::text::sheet::Sheet;
use crate::formats::text::vocabulary::{FINAL_NAMES, Key, rejects};
use crate::ir::{Common, Sym};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;

pub(super) struct States<'a, 's> {
    sheet: &'s Sheet<'a>,
    pub(super) start: &'a str,
    pub(super) is_start_named: bool,
    /// The start, and those that the moves name.
    used: IndexSet<&'a str>,
}

impl<'a, 's> States<'a, 's> {
    pub(super) fn of(sheet: &'s Sheet<'a>, doubts: &mut Doubts<'a>) -> Option<Self> {
        let Sheet { header, moves, .. } = sheet;
        let mut used: IndexSet<&str> = moves
            .iter()
            .flat_map(|it| [Some(it.from), it.to])
            .flatten()
            .collect();
        let named = header.single(Key::Start, |hint| used.contains(hint), doubts);
        let start = named.or(used.first().copied())?;
        used.insert(start);
        for state in used.iter().chain(header.members(Key::Finals)) {
            header.require(Key::States, state, state, doubts);
        }
        Some(States {
            sheet,
            start,
            is_start_named: named.is_some(),
            used,
        })
    }

    /// The declared final states, or else those with a name such as `qf`. If there are none and `halting_accepts`,
    /// those with no moves.
    pub(super) fn finals(&self, halting_accepts: bool, doubts: &mut Doubts<'a>) -> Vec<&'a str> {
        let Sheet { header, moves, .. } = self.sheet;
        let hint = header.hint(Key::Finals);
        if header.has(Key::Finals) {
            return header.members(Key::Finals).to_vec();
        } else if let Some(hint) = hint.filter(|hint| self.used.contains(hint)) {
            return vec![hint];
        }
        let sources: FxHashSet<&str> = moves.iter().map(|step| step.from).collect();
        let rejects = |state: &str| {
            header.lists(Key::Rejecting, state)
                || header.hint(Key::Rejecting) == Some(state)
                || rejects(state)
        };
        let states = self.used.iter().copied();
        let mut finals: Vec<&str> = states
            .clone()
            .filter(|it| hint.is_none() && FINAL_NAMES.contains(it))
            .collect();
        let mut reason = "by its name";
        if finals.is_empty() && halting_accepts {
            finals.extend(states.filter(|state| !sources.contains(state) && !rejects(state)));
            reason = if finals.len() == 1 {
                "as it has no moves"
            } else {
                "as they have no moves"
            };
        }
        if let Some(first) = finals.first() {
            let told = format!("{} as final, {reason}", listed(&finals));
            doubts.add(Odd::GuessedFinals, first).detail(told);
        }
        finals
    }

    /// Keeps the declared states that the machine does not otherwise have, and gives the places of all.
    pub(super) fn finish(
        &self,
        page: &Page,
        common: &mut Common,
        has: impl Fn(Sym) -> bool,
    ) -> Origin {
        let mut origin = Origin::at(page.span(self.start));
        let declared = self.sheet.header.members(Key::States);
        for name in self.used.iter().chain(declared) {
            let state = common.symbols.terminal(name);
            origin.place(state, page.span(name));
            if !has(state) {
                common.declared.insert(state);
            }
        }
        origin
    }
}
