//! What a lexer tries: an item's literals, and then its tokens and skips.

pub(crate) use super::automaton::EntryId;
use super::automaton::{Automaton, Memory, StateId};
use super::partition::Partition;
use super::program::Program;
use crate::automata::{Dfa, Letter, Nfa, State, Tag};
use crate::diagnostics::Result;
use crate::ids::{Id, IdVec};
use crate::ir::{Command, Item, Lexicon, Lexing, Role, Sym, SymSet, Symbols, Token};
use crate::limits::Budget;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::collections::BTreeSet;
use std::sync::Arc;

/// What a match of an entry is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Terminal(Sym),
    /// A token that the item has no use for.
    Stranger,
    Skip,
    /// The beginning of whatever matches next.
    More,
    /// A terminal that stands at the end of the text, and is never looked for.
    End(Sym),
}

/// Modes are numbered from 0, where a text begins.
#[derive(Clone, Copy)]
pub(crate) enum ModeChange {
    Set(usize),
    Push(usize),
    Pop,
}

pub(crate) struct Entry {
    pub(crate) effect: Effect,
    /// Its place among the lexicon's tokens. A literal has none.
    pub(crate) token: Option<usize>,
    pub(crate) mode: usize,
    pub(crate) changes: Vec<ModeChange>,
    /// The state that begins just this entry.
    start: StateId,
}

/// An item's terminals, ready to be found in texts. An item with no lexicon has only literals, under `Lexing::None`.
pub(crate) struct Lexer {
    pub(crate) lexicon: Arc<Lexicon>,
    pub(crate) entries: IdVec<EntryId, Entry>,
    skips: Vec<EntryId>,
    /// The state that begins all the entries of each mode.
    pub(super) modes: Vec<StateId>,
    pub(super) automaton: Automaton,
}

impl Lexer {
    pub(crate) fn of(item: &Item, budget: &Budget) -> Result<Self> {
        Lexer::new(
            item.common().lexicon.clone(),
            &item.alphabet(),
            item.symbols(),
            budget,
        )
    }

    pub(crate) fn new(
        lexicon: Option<Arc<Lexicon>>,
        terminals: &SymSet,
        symbols: &Symbols,
        budget: &Budget,
    ) -> Result<Self> {
        let lexicon = lexicon.unwrap_or_else(|| Arc::new(Lexicon::new(Lexing::None)));
        let tokens = &lexicon.tokens;
        let defined = lexicon.defined();
        let is_literal = |&sym: &Sym| !defined.contains(symbols.name(sym));
        let literals: Vec<Sym> = terminals.iter().filter(is_literal).collect();
        let texts = Vec::from_iter(literals.iter().map(|&sym| symbols.name(sym)));
        let mut automaton = Automaton::new(Program::new(tokens, &texts, budget)?, budget)?;

        let modes = tokens.iter().map(|token| token.mode.as_str());
        let modes: IndexSet<&str, FxBuildHasher> =
            [Token::FIRST_MODE].into_iter().chain(modes).collect();
        let mode = |name: &str| modes.get_index_of(name).unwrap_or(0);
        let change = |command: &Command| match command {
            Command::Mode(name) => Some(ModeChange::Set(mode(name))),
            Command::Push(name) => Some(ModeChange::Push(mode(name))),
            Command::Pop => Some(ModeChange::Pop),
            Command::Type(_) | Command::More | Command::Channel(_) => None,
        };
        let whole = (0..tokens.len()).filter(|&number| tokens[number].role != Role::Fragment);
        let mut entries: IdVec<EntryId, Entry> = IdVec::default();
        let mut members = vec![Vec::new(); modes.len()];
        for root in (tokens.len()..tokens.len() + literals.len()).chain(whole) {
            let token = tokens.get(root);
            let own = (entries.next_id(), root);
            let entry = Entry {
                effect: match token {
                    Some(token) => effect(token, terminals, symbols),
                    None => Effect::Terminal(literals[root - tokens.len()]),
                },
                token: token.map(|_| root),
                mode: token.map_or(0, |token| mode(&token.mode)),
                changes: token
                    .iter()
                    .flat_map(|it| &it.commands)
                    .filter_map(change)
                    .collect(),
                start: automaton.start(
                    [own].into_iter(),
                    lexicon.lexing == Lexing::Greedy,
                    budget,
                )?,
            };
            members[entry.mode].push(own);
            entries.push(entry);
        }
        let start = |members: Vec<_>| automaton.start(members.into_iter(), false, budget);
        let modes = members.into_iter().map(start).collect::<Result<_>>()?;
        let ids = (0..entries.len()).map(EntryId::new);
        Ok(Lexer {
            skips: ids
                .filter(|&id| entries[id].effect == Effect::Skip)
                .collect(),
            entries,
            modes,
            automaton,
            lexicon: lexicon.clone(),
        })
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = EntryId> + Clone + use<> {
        (0..self.entries.len()).map(EntryId::new)
    }

    /// The terminals that stand for the end of the text.
    pub(crate) fn ends(&self) -> impl Iterator<Item = Sym> {
        self.entries.iter().filter_map(|entry| match entry.effect {
            Effect::End(sym) => Some(sym),
            _ => None,
        })
    }

    pub(crate) fn partition(&self) -> &Partition {
        &self.automaton.partition
    }

    /// All the work done so far, which unlike time is the same on every run.
    pub(crate) fn work(&self) -> u64 {
        self.automaton.work
    }

    /// To be called before the first look at each text.
    pub(crate) fn begin_text(&mut self) {
        self.automaton.forget_text();
    }

    /// All that the entries which can begin at `at` depend on, unless that is the end of the text.
    #[inline]
    pub(crate) fn opening(&self, text: &str, at: usize) -> Option<[Letter; 2]> {
        let letter = |c| self.partition().letter(c);
        let behind = self
            .automaton
            .looks_behind()
            .then(|| text[..at].chars().next_back());
        let behind = behind.flatten().map_or(Letter(u32::MAX), letter);
        Some([behind, letter(text[at..].chars().next()?)])
    }

    /// Whether a match of `entry` may begin at `at`, by its first character.
    pub(crate) fn may_begin(
        &mut self,
        entry: EntryId,
        text: &str,
        at: usize,
        budget: &Budget,
    ) -> Result<bool> {
        let start = self
            .automaton
            .placed(self.entries[entry].start, text, at, budget)?;
        let letter = self.opening(text, at).map(|[_, letter]| letter);
        Ok(self.automaton.step(start, letter, budget)?.next != StateId::DEAD)
    }

    /// Adds where each match of `entry` from `at` ends. Under `Lexing::Greedy` there is one at most.
    #[inline]
    pub(crate) fn find(
        &mut self,
        entry: EntryId,
        (text, at): (&str, usize),
        ends: &mut Vec<usize>,
        budget: &Budget,
    ) -> Result<()> {
        let known = ends.len();
        let is_greedy = self.lexicon.lexing == Lexing::Greedy;
        let Entry { start, effect, .. } = self.entries[entry];
        // Skips from nearby places soon run together, and then end alike.
        let memory = match effect {
            Effect::Skip if !is_greedy => Memory::All,
            _ => Memory::Fruitless,
        };
        self.automaton
            .scan(start, (text, at), memory, budget, |_, end| {
                if is_greedy {
                    ends.truncate(known);
                }
                ends.extend((end > at).then_some(end));
            })
    }

    /// Sets `places` to `at`, and then in order all the places that skips lead to from there.
    #[inline]
    pub(crate) fn skip(
        &mut self,
        text: &str,
        at: usize,
        places: &mut Vec<usize>,
        budget: &Budget,
    ) -> Result<()> {
        places.clear();
        if self.skips.is_empty() {
            places.push(at);
            return Ok(());
        }
        self.automaton.forget_fruitful();
        let mut ahead = BTreeSet::new();
        let mut next = Some(at);
        while let Some(place) = next {
            places.push(place);
            let known = places.len();
            for skip in 0..self.skips.len() {
                self.find(self.skips[skip], (text, place), places, budget)?;
            }
            next = if ahead.is_empty() && places.len() <= known + 1 {
                places.drain(known..).next()
            } else {
                ahead.extend(places.drain(known..));
                ahead.pop_first()
            };
        }
        Ok(())
    }

    /// The minimal automaton of the texts that `entry` matches in some surroundings, over the
    /// partition's letters. The entry must not be recursive, or this runs into a limit.
    pub(crate) fn texts_of(&mut self, entry: EntryId, budget: &Budget) -> Result<Dfa> {
        let automaton = &mut self.automaton;
        let letters = automaton.partition.letters();
        let mut nfa = Nfa::new(automaton.partition.len());
        let mut found: FxHashMap<StateId, State> = FxHashMap::default();
        // Each move that is yet to be added.
        let start = self.entries[entry].start;
        let mut pending = vec![(State::START, None, start)];
        for behind in letters
            .clone()
            .filter(|_| automaton.looks_behind())
            .collect::<Vec<_>>()
        {
            pending.push((State::START, None, automaton.after(start, behind, budget)?));
        }
        while let Some((from, read, to)) = pending.pop() {
            let is_new = !found.contains_key(&to);
            let state = *found.entry(to).or_insert_with(|| nfa.add_state());
            nfa.add_move(from, read, state);
            nfa.check_size(budget)?;
            for letter in letters.clone().map(Some).chain([None]).filter(|_| is_new) {
                let step = automaton.step(to, letter, budget)?;
                if step.ended.is_some() {
                    nfa.accept(state, Tag::ACCEPT);
                }
                pending.extend((step.next != StateId::DEAD).then_some((state, letter, step.next)));
            }
        }
        nfa.determinize(budget)?.minimize(budget)
    }
}

fn effect(token: &Token, terminals: &SymSet, symbols: &Symbols) -> Effect {
    let sym = token.terminal().and_then(|name| symbols.find(name, false));
    match sym.filter(|&sym| terminals.contains(sym)) {
        Some(sym) if token.is_end() => Effect::End(sym),
        Some(sym) => Effect::Terminal(sym),
        None if token.commands.contains(&Command::More) => Effect::More,
        None if token.role == Role::Skip => Effect::Skip,
        None => Effect::Stranger,
    }
}
