//! Whole automata of a lexer's entries, alone and together.

use super::{EntryId, Partition};
use crate::automata::{Dfa, Nfa, State, Tag};
use crate::diagnostics::Result;
use crate::ids::{Id, IdVec};
use crate::limits::Budget;
use rustc_hash::FxHashSet;

/// An entry's matches. The empty text is never one, even if the start is final.
pub(super) struct Texts {
    pub(super) dfa: Dfa,
    pub(super) live: IdVec<State, bool>,
}

/// The automaton of the entries that compete for a place in the text.
pub(super) struct Race {
    pub(super) texts: Texts,
    /// The entries that match in each state, the winner first.
    pub(super) ends: IdVec<State, Vec<EntryId>>,
}

impl Texts {
    pub(super) fn new(dfa: Dfa) -> Self {
        let live = dfa.live();
        Texts { dfa, live }
    }

    /// Whether two matches in a row are always one.
    pub(super) fn is_closed(&self, budget: &Budget) -> Result<bool> {
        let dfa = &self.dfa;
        let finals = dfa.states().filter(|&state| dfa.is_final(state));
        // The state after both texts, and that after the second alone.
        let mut pending = Vec::from_iter(finals.map(|state| (state, State::START)));
        let mut seen = FxHashSet::default();
        while let Some((both, second)) = pending.pop() {
            if dfa.is_final(second) && !dfa.is_final(both) {
                return Ok(false);
            }
            budget.charge(dfa.width())?;
            let next = dfa
                .row(both)
                .iter()
                .copied()
                .zip(dfa.row(second).iter().copied());
            pending.extend(next.filter(|&pair| self.live[pair.1] && seen.insert(pair)));
        }
        Ok(true)
    }
}

impl Race {
    pub(super) fn new<'a>(
        runners: impl Iterator<Item = (EntryId, &'a Texts)>,
        partition: &Partition,
        budget: &Budget,
    ) -> Result<Self> {
        let mut nfa = Nfa::new(partition.len());
        for (id, texts) in runners {
            let Texts { dfa, live } = texts;
            let copies: IdVec<State, State> = dfa.states().map(|_| nfa.add_state()).collect();
            nfa.add_move(State::START, None, copies[State::START]);
            for from in dfa.states() {
                for (letter, &to) in partition.letters().zip(dfa.row(from)) {
                    if live[to] {
                        nfa.add_move(copies[from], Some(letter), copies[to]);
                    }
                }
                if dfa.is_final(from) {
                    nfa.accept(copies[from], Tag::new(id.index()));
                }
            }
            nfa.check_size(budget)?;
        }
        let (dfa, subsets) = nfa.subset_construction(budget)?;
        let ends = |state: State| {
            let members = subsets.of(state).iter().filter(|_| state != State::START);
            let tags = members.filter_map(|&member| nfa.tag(member));
            tags.map(|tag| EntryId::new(tag.index())).collect()
        };
        Ok(Race {
            ends: dfa.states().map(ends).collect(),
            texts: Texts::new(dfa),
        })
    }
}
