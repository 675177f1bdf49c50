//! Whether it matters how a text is cut into terminals.
//!
//! Whatever a lexer accepts is accepted under `Lexing::None`. The converse holds if the lexer finds every cut that
//! parses. Under the longest match, that needs two things: wherever a used token matches it wins, and nothing that
//! can follow a match makes a longer one. Under `Lexing::Greedy` only the token itself can make a longer one. A run
//! of one skip counts as one match, if that skip is closed under concatenation.
//!
//! What can follow is taken from pairs of neighbours, which allows too much. So where no overlap is found there is
//! none, but one that is found may change no verdict. A search meets each state of the lexer with each state of each
//! token at most once for each token.

use super::neighbours::each_place;
use super::outlook::Outlooks;
use super::race::{Race, Texts};
use super::{Effect, EntryId, Lexer};
use crate::analysis::bits::{BitRows, insert, members, unite};
use crate::automata::{Letter, State};
use crate::diagnostics::Result;
use crate::ids::{Id, IdVec};
use crate::ir::{Command, Grammar, Item, Lexicon, Lexing, SymSet, Symbols};
use crate::limits::Budget;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// Whether `item` is proved to have the same texts as it would under `Lexing::None`.
pub(crate) fn is_scannerless(item: &Item, budget: &Budget) -> Result<bool> {
    let lexicon = item.common().lexicon.as_ref();
    let Some(lexicon) = lexicon.filter(|it| it.lexing != Lexing::None) else {
        return Ok(true);
    };
    let overlaps = match item {
        Item::Grammar(grammar) => Overlaps::of(grammar, lexicon.clone(), budget)?,
        _ => Overlaps::new(lexicon.clone(), &item.alphabet(), item.symbols(), budget)?,
    };
    Ok(overlaps.find(Lexing::None, 1, budget)?.is_empty()
        && misordered(lexicon, budget)?.is_empty())
}

/// The places in `lexicon` of the tokens of which backtracking finds fewer matches than there are, as with `a|ab`.
/// It is empty unless the lexing is `Lexing::Greedy`.
pub(crate) fn misordered(lexicon: &Arc<Lexicon>, budget: &Budget) -> Result<Vec<usize>> {
    let mut found = Vec::new();
    if lexicon.lexing != Lexing::Greedy {
        return Ok(found);
    }
    let free = Arc::new(Lexicon {
        lexing: Lexing::None,
        ..Lexicon::clone(lexicon)
    });
    let lexer = |it| Lexer::new(Some(it), &SymSet::default(), &Symbols::new(), budget);
    let (mut greedy, mut free) = (lexer(lexicon.clone())?, lexer(free)?);
    let outlooks = Outlooks::new(&lexicon.tokens, budget)?;
    for id in greedy.ids() {
        let number = greedy.entries[id].token.expect("there are no literals");
        let outlook = outlooks.of_token(number);
        if outlook.shortest < outlook.longest
            && !outlook.is_recursive
            && greedy.texts_of(id, budget)? != free.texts_of(id, budget)?
        {
            found.push(number);
        }
    }
    Ok(found)
}

/// A reason why a lexer may reject a text that has some cut which parses.
pub(crate) enum Overlap {
    /// Both match `text`.
    Shadow {
        winner: EntryId,
        loser: EntryId,
        text: String,
    },
    /// `text` is a match of `first`, and then the beginning of a `second` and what follows, but is also one `whole`.
    Join {
        first: EntryId,
        second: EntryId,
        whole: EntryId,
        text: String,
        /// Whether the text has all of the `second`.
        is_complete: bool,
    },
    /// It is recursive, or depends on the text round it, so it was left out of the search.
    Unknown(EntryId),
    Modes,
}

pub(crate) struct Overlaps {
    pub(crate) lexer: Lexer,
    pub(super) outlooks: Outlooks,
    /// Of each entry that can be searched.
    pub(super) texts: IdVec<EntryId, Option<Texts>>,
    unknown: Vec<EntryId>,
    pub(super) skips: Vec<EntryId>,
    /// The entries of each terminal, by its number.
    pub(super) spellings: Vec<Vec<EntryId>>,
    /// For each entry, the numbers of the terminals that can come right after it.
    pub(super) followers: BitRows,
    pub(super) is_used: IdVec<EntryId, bool>,
    /// The skips after which nothing else can come at once, or only the skip itself.
    pub(super) ended: FxHashSet<EntryId>,
    closed: FxHashSet<EntryId>,
    /// Of all entries, under the longest match.
    everyone: Option<Race>,
}

impl Overlaps {
    /// Of `grammar`, if it had `lexicon`.
    pub(crate) fn of(grammar: &Grammar, lexicon: Arc<Lexicon>, budget: &Budget) -> Result<Self> {
        let mut overlaps = Self::new(lexicon, &grammar.terminals(), grammar.symbols(), budget)?;
        overlaps.meet_neighbours(grammar, budget, |_, _, _| true)?;
        Ok(overlaps)
    }

    /// Any terminal may follow any other.
    fn new(
        lexicon: Arc<Lexicon>,
        terminals: &SymSet,
        symbols: &Symbols,
        budget: &Budget,
    ) -> Result<Self> {
        let lexer = Lexer::new(Some(lexicon.clone()), terminals, symbols, budget)?;
        let is_longest = lexicon.lexing == Lexing::Longest;
        let mut numbers = vec![0; symbols.len()];
        (terminals.iter().zip(0..)).for_each(|(sym, number)| numbers[sym.index()] = number);
        let mut all = Overlaps {
            outlooks: Outlooks::new(&lexicon.tokens, budget)?,
            texts: IdVec::default(),
            unknown: Vec::new(),
            skips: Vec::new(),
            spellings: vec![Vec::new(); terminals.len() + 1],
            followers: BitRows::new(lexer.entries.len(), terminals.len() + 1, budget)?,
            is_used: IdVec::default(),
            ended: FxHashSet::default(),
            closed: FxHashSet::default(),
            everyone: None,
            lexer,
        };
        let has_modes = all.has_modes();
        for id in all.lexer.ids() {
            let (effect, token) = (all.lexer.entries[id].effect, all.lexer.entries[id].token);
            let is_used = matches!(effect, Effect::Terminal(_) | Effect::Skip);
            let is_end = token.is_some_and(|number| lexicon.tokens[number].is_end());
            let counts = (is_used || is_longest) && !is_end && !has_modes;
            let outlook = token.map(|number| all.outlooks.of_token(number));
            let is_known = outlook.is_none_or(|it| !it.is_recursive && !it.looks_out());
            let dfa = (counts && is_known).then(|| all.lexer.texts_of(id, budget));
            let texts = dfa.transpose()?.map(Texts::new);
            match (effect, &texts) {
                (Effect::Terminal(sym), _) => all.spellings[numbers[sym.index()]].push(id),
                (Effect::Skip, Some(texts)) if texts.is_closed(budget)? => {
                    all.closed.insert(id);
                    all.skips.push(id);
                }
                (Effect::Skip, _) => all.skips.push(id),
                _ => {}
            }
            all.unknown.extend((counts && !is_known).then_some(id));
            all.texts.push(texts);
            all.is_used.push(is_used);
            budget.charge(terminals.len())?;
            (0..terminals.len()).for_each(|it| insert(all.followers.row_mut(id.index()), it));
        }
        if is_longest {
            all.everyone = Some(all.race(all.lexer.ids(), budget)?);
        }
        Ok(all)
    }

    pub(super) fn has_modes(&self) -> bool {
        let mut commands = (self.lexer.lexicon.tokens.iter()).flat_map(|token| &token.commands);
        commands.any(|it| it.changes_mode() || *it == Command::More)
            || self.lexer.entries.iter().any(|entry| entry.mode > 0)
    }

    /// Takes from the rules what can follow each terminal, at the places where `touches` says that no skip need.
    pub(super) fn meet_neighbours(
        &mut self,
        grammar: &Grammar,
        budget: &Budget,
        mut touches: impl FnMut(super::Place, &[EntryId], &[u64]) -> bool,
    ) -> Result<()> {
        let mut entries: Vec<&[EntryId]> = vec![&[]; grammar.symbols().len()];
        for (terminal, ids) in grammar.terminals().iter().zip(&self.spellings) {
            entries[terminal.index()] = ids;
            for &id in ids {
                self.is_used[id] = false;
                self.followers.row_mut(id.index()).fill(0);
            }
        }
        each_place(grammar, budget, |place, terminal, after| {
            let ids = entries[terminal.index()];
            let touches = touches(place, ids, after);
            for &id in ids {
                self.is_used[id] = true;
                if touches {
                    unite(self.followers.row_mut(id.index()), after);
                }
            }
        })
    }

    fn race(&self, ids: impl Iterator<Item = EntryId>, budget: &Budget) -> Result<Race> {
        let runners = ids.filter_map(|id| Some((id, self.texts[id].as_ref()?)));
        Race::new(runners, self.lexer.partition(), budget)
    }

    /// Gives `work` each used entry, the race that it is in, and the states of that in which it matches.
    pub(super) fn each_runner(
        &self,
        budget: &Budget,
        mut work: impl FnMut(EntryId, &Race, &[State]) -> Result<()>,
    ) -> Result<()> {
        let matches = |race: &Race| {
            let mut states = IdVec::from(vec![Vec::new(); self.texts.len()]);
            for state in race.texts.dfa.states() {
                race.ends[state]
                    .iter()
                    .for_each(|&id: &EntryId| states[id].push(state));
            }
            states
        };
        let shared = self.everyone.as_ref().map(|race| (race, matches(race)));
        for id in self.lexer.ids().filter(|&id| self.is_used[id]) {
            if let Some((race, states)) = &shared {
                work(id, race, &states[id])?;
            } else {
                let race = self.race([id].into_iter(), budget)?;
                budget.charge(self.texts.len())?;
                work(id, &race, &matches(&race)[id])?;
            }
        }
        Ok(())
    }

    /// Up to `most` overlaps of each kind that tell the lexing from a `freer` one.
    pub(crate) fn find(&self, freer: Lexing, most: usize, budget: &Budget) -> Result<Vec<Overlap>> {
        if self.has_modes() {
            return Ok(vec![Overlap::Modes]);
        }
        let (mut shadows, mut joins) = (Vec::new(), Vec::new());
        self.each_runner(budget, |id, race, states| {
            let effect = |id: EntryId| self.lexer.entries[id].effect;
            let is_lost = |&&state: &&State| effect(race.ends[state][0]) != effect(id);
            for &state in states.iter().filter(is_lost).take(most - shadows.len()) {
                shadows.push(Overlap::Shadow {
                    winner: race.ends[state][0],
                    loser: id,
                    text: self.text(race.texts.dfa.shortest_word_to(state)),
                });
            }
            if joins.len() < most && !self.ended.contains(&id) {
                joins.extend(self.join(id, race, states, freer, budget)?);
            }
            Ok(())
        })?;
        let unknown = self
            .unknown
            .iter()
            .take(most)
            .copied()
            .map(Overlap::Unknown);
        Ok(shadows.into_iter().chain(joins).chain(unknown).collect())
    }

    /// The entries that can come right after `id`.
    fn after(&self, id: EntryId) -> impl Iterator<Item = EntryId> {
        let terminals = members(self.followers.row(id.index()));
        let tokens = terminals.flat_map(|number| &self.spellings[number]);
        let all = tokens.chain(&self.skips).copied();
        all.filter(move |&next| self.is_used[next] && !(next == id && self.closed.contains(&id)))
    }

    /// Runs the race on from each of `states`, over the texts that can follow `first`.
    fn join(
        &self,
        first: EntryId,
        race: &Race,
        states: &[State],
        freer: Lexing,
        budget: &Budget,
    ) -> Result<Option<Overlap>> {
        let Texts { dfa, live } = &race.texts;
        let goes_on = |&&state: &&State| dfa.row(state).iter().any(|&next| live[next]);
        let mut seen = FxHashSet::default();
        let starts = states.iter().filter(goes_on);
        for (&start, second) in starts.flat_map(|it| self.after(first).map(move |id| (it, id))) {
            // The race's state, the entry in hand and its state, and the step that led there.
            let mut found = vec![((start, second, State::START), None)];
            for done in 0.. {
                let Some(&((state, id, inner), _)) = found.get(done) else {
                    break;
                };
                let Some(texts) = &self.texts[id] else {
                    continue;
                };
                budget.charge(dfa.width())?;
                budget.check_memory(2 * size_of_val(&found[0]) * seen.len())?;
                for letter in self.lexer.partition().letters() {
                    let (state, inner) = (dfa.next(state, letter), texts.dfa.next(inner, letter));
                    let ends = &race.ends[state];
                    let is_allowed = freer == Lexing::Greedy && ends.contains(&first);
                    if !live[state] || !texts.live[inner] || is_allowed {
                        continue;
                    }
                    let step = Some((done, letter));
                    if let Some(&whole) = ends.first() {
                        let back = std::iter::successors(step, |&(before, _)| found[before].1);
                        let back = Vec::from_iter(back.map(|(_, letter)| letter));
                        let word = dfa.shortest_word_to(start).into_iter();
                        return Ok(Some(Overlap::Join {
                            first,
                            second,
                            whole,
                            text: self.text(word.chain(back.into_iter().rev())),
                            is_complete: id != second || texts.dfa.is_final(inner),
                        }));
                    }
                    let next = texts.dfa.is_final(inner).then(|| self.after(id));
                    let next = next
                        .into_iter()
                        .flatten()
                        .map(|it| (state, it, State::START));
                    for node in [(state, id, inner)].into_iter().chain(next) {
                        budget.charge(1)?;
                        found.extend(seen.insert(node).then_some((node, step)));
                    }
                }
            }
        }
        Ok(None)
    }

    fn text(&self, word: impl IntoIterator<Item = Letter>) -> String {
        let example = |letter| self.lexer.partition().example(letter);
        word.into_iter().map(example).collect()
    }
}
