//! The search for a word that only one of two items accepts.
//!
//! Equivalence of grammars is undecidable (Bar-Hillel, Perles and Shamir, "On Formal Properties of
//! Simple Phrase Structure Grammars", 1961), so a search that finds nothing is a proof only if it
//! listed both languages whole.
//!
//! It lists both languages side by side, length by length, so a difference found there is a
//! shortest one, unless a run was left undecided. Then it tries on each item a word for every rule
//! of the other, and then random words. Each stage ends after a set amount of work, so the result
//! does not depend on the machine; the clock is only a backstop.

use super::comparison::{Comparison, Difference, Stage};
use super::cover::{Cover, Detours};
use super::effort::Effort;
use super::tapes::TapeDifference;
use crate::diagnostics::{ErrorKind, Limit, Result};
use crate::ir::Item;
use crate::limits::{Budget, Limits};
use crate::recognize::Verdict;
use crate::recognize::words::{Alphabet, Language, Letter};
use fastrand::Rng;
use std::cmp::Ordering;

/// A Turing machine's steps for each word, unless the user sets a limit.
const STEPS_PER_WORD: u64 = 200_000;

/// What counts as a difference, besides a word that only one item accepts.
#[derive(Clone, Copy, Default)]
pub(super) struct Terms {
    /// The second item may lack ε.
    pub(super) may_drop_empty: bool,
    /// Two Turing machines must leave the same tapes.
    pub(super) compares_tapes: bool,
}

pub(super) struct Search<'a> {
    pub(super) sides: [Language<'a>; 2],
    pub(super) covers: [Option<Cover>; 2],
    pub(super) random: Rng,
    pub(super) effort: Effort,
    terms: Terms,
    /// The words of the lengths that were listed to their end.
    listed_in_full: usize,
    pub(super) found: Comparison<'a>,
}

impl<'a> Search<'a> {
    /// A search for a word over `alphabet` that just one of `items` accepts.
    pub(super) fn new(
        items: [&'a Item; 2],
        alphabet: Alphabet<'a>,
        effort: Effort,
        terms: Terms,
        budget: &Budget,
    ) -> Result<Self> {
        let [first, second] =
            items.map(|item| Language::new(item, &alphabet, STEPS_PER_WORD, budget));
        Ok(Search {
            sides: [first?, second?],
            covers: [None, None],
            random: Rng::with_seed(0),
            effort,
            terms,
            listed_in_full: 0,
            found: Comparison::new(alphabet),
        })
    }

    /// Gives `task` a `share` of the time that is left. If it reaches a limit, that is only noted.
    pub(super) fn within(
        &mut self,
        stage: Stage,
        share: f32,
        budget: &Budget,
        task: impl FnOnce(&mut Self, &Budget) -> Result<()>,
    ) -> Result<()> {
        let budget = Budget::new(&Limits {
            timeout: budget.time_left().mul_f32(share),
            ..budget.limits().clone()
        });
        if let Err(error) = task(self, &budget) {
            let ErrorKind::Limit(limit) = error.kind() else {
                return Err(error);
            };
            self.found.cut_short.push((stage, limit));
        }
        Ok(())
    }

    /// Lists the first few words.
    pub(super) fn glance(&mut self, budget: &Budget) -> Result<()> {
        let whole = self.effort;
        self.effort.work = whole.work.min(Effort::GLANCE);
        self.effort.is_length_asked = false;
        self.within(Stage::Listing, 0.5, budget, Self::list)?;
        self.effort = whole;
        Ok(())
    }

    /// Runs each stage in turn, until one settles the matter.
    pub(super) fn run_all(&mut self, budget: &Budget) -> Result<()> {
        type Task<'a> = fn(&mut Search<'a>, &Budget) -> Result<()>;
        let stages: [(Stage, f32, Task<'a>); 3] = [
            (Stage::Listing, 0.5, Self::list),
            (Stage::Covering, 0.8, Self::cover),
            (Stage::Random, 0.5, Self::draw),
        ];
        for (stage, share, task) in stages {
            let is_settled = self.found.difference.is_some() || self.found.is_whole;
            if !is_settled && !self.found.is_cut_short(stage) {
                self.within(stage, share, budget, task)?;
            }
        }
        Ok(())
    }

    /// What was found. It is an error if a limit let no word be tried.
    pub(super) fn finish(self, budget: &Budget) -> Result<Comparison<'a>> {
        match self.found.cut_short.first() {
            Some(&(_, limit)) if self.found.tried() == 0 => Err(budget.exceeded(limit)),
            _ => Ok(self.found),
        }
    }
}

impl Search<'_> {
    /// Roughly how much more work it is to try a word than to make it.
    const TRYING_PER_MAKING: u64 = 4;

    pub(super) fn work(&self) -> u64 {
        let words = Effort::PER_WORD * self.found.tried() as u64;
        let covers: u64 = self.covers.iter().flatten().map(|cover| cover.work).sum();
        self.sides[0].work() + self.sides[1].work() + words + covers
    }

    /// Records what the two sides say of `word`, and says whether they differ. `has_run` is whether
    /// it is the last word that each of them was given.
    fn judge(
        &mut self,
        word: &[Letter],
        verdicts: [Verdict; 2],
        has_run: bool,
        stage: Stage,
    ) -> bool {
        match verdicts {
            [Verdict::Accept, Verdict::Reject] if word.is_empty() && self.terms.may_drop_empty => {}
            [Verdict::Unknown, _] | [_, Verdict::Unknown] => {
                self.found.undecided += 1;
                self.found
                    .first_undecided
                    .get_or_insert_with(|| word.to_vec());
            }
            [first, second] if first != second => {
                let accepted_by = usize::from(second == Verdict::Accept);
                self.found.difference = Some(Difference {
                    word: word.to_vec(),
                    accepted_by,
                    stage,
                    tapes: None,
                });
                return true;
            }
            _ if has_run && self.terms.compares_tapes => return self.judge_tapes(word, stage),
            _ => {}
        }
        false
    }

    /// Compares what two Turing machines left after `word`, and says whether it differs.
    fn judge_tapes(&mut self, word: &[Letter], stage: Stage) -> bool {
        let [Some(first), Some(second)] = self.sides.each_ref().map(Language::output) else {
            return false;
        };
        self.found.outputs += 1;
        let Some(tapes) = TapeDifference::between([first, second]) else {
            return false;
        };
        self.found.difference = Some(Difference {
            word: word.to_vec(),
            accepted_by: 0,
            stage,
            tapes: Some(tapes),
        });
        true
    }

    /// Asks the other side about a word on which `side` gave `verdict`.
    pub(super) fn ask_other(
        &mut self,
        side: usize,
        word: &[Letter],
        verdict: Verdict,
        stage: Stage,
        budget: &Budget,
    ) -> Result<bool> {
        let mut verdicts = [verdict; 2];
        verdicts[1 - side] = self.sides[1 - side].decide(word, budget)?;
        Ok(self.judge(word, verdicts, true, stage))
    }

    fn list(&mut self, budget: &Budget) -> Result<()> {
        // A length that a glance left unfinished is begun again.
        self.found.listed = self.listed_in_full;
        loop {
            let least = self.found.listed_below;
            let most = self.effort.max_length;
            let first = self.sides[0].next_length(least, most, budget)?;
            let second = self.sides[1].next_length(least, first.unwrap_or(most), budget)?;
            let Some(length) = second.or(first) else {
                self.found.is_whole = self.sides.iter().all(|side| side.ends_before(least));
                if !self.found.is_whole {
                    self.found.listed_below = most.saturating_add(1);
                }
                return Ok(());
            };
            self.found.listed_below = length;
            if !self.list_length(length, budget)? {
                if self.found.difference.is_none() && self.effort.is_length_asked {
                    self.found.cut_short.push((Stage::Listing, Limit::Time));
                }
                return Ok(());
            }
            self.found.listed_below = length + 1;
            self.listed_in_full = self.found.listed;
        }
    }

    /// Merges the two listings of `length`. Says whether it reached their end with no difference.
    fn list_length(&mut self, length: usize, budget: &Budget) -> Result<bool> {
        let mut current = [None; 2];
        let mut is_due = [true; 2];
        let mut word = Vec::new();
        self.sides
            .iter_mut()
            .try_for_each(|side| side.begin(length, budget))?;
        loop {
            for side in (0..2).filter(|&side| is_due[side]) {
                current[side] = self.sides[side].next(budget)?;
            }
            let order = match current {
                [None, None] => return Ok(true),
                [Some(_), None] => Ordering::Less,
                [None, Some(_)] => Ordering::Greater,
                [Some(_), Some(_)] => self.sides[0].word().cmp(self.sides[1].word()),
            };
            is_due = [order.is_le(), order.is_ge()];
            let verdicts = [0, 1].map(|side| {
                current[side]
                    .filter(|_| is_due[side])
                    .unwrap_or(Verdict::Reject)
            });
            self.sides[usize::from(is_due[1])]
                .word()
                .clone_into(&mut word);
            self.found.listed += 1;
            budget.charge(1)?;
            if self.judge(&word, verdicts, order.is_eq(), Stage::Listing)
                || self.work() > self.effort.work
            {
                return Ok(false);
            }
        }
    }

    /// A word of `side` that uses `rule`.
    pub(super) fn word_with(
        &mut self,
        side: usize,
        rule: u32,
        detours: u32,
        budget: &Budget,
    ) -> Result<Option<Vec<Letter>>> {
        let Some((cover, grammar)) = self.covers[side].as_mut().zip(self.sides[side].grammar())
        else {
            return Ok(None);
        };
        let word = cover.word(
            grammar,
            rule,
            &mut Detours {
                random: &mut self.random,
                left: detours,
            },
            budget,
        )?;
        let how = (&mut self.random, detours > 0);
        word.map_or(Ok(None), |word| {
            self.sides[side].letters_of(&word, how, budget)
        })
    }

    /// A shortest word for each rule of `side`, unless it was listed.
    fn covering_words(&mut self, side: usize, budget: &Budget) -> Result<Vec<Vec<Letter>>> {
        self.covers[side] = self.sides[side]
            .grammar()
            .map(|grammar| Cover::new(grammar, budget))
            .transpose()?;
        let mut words = Vec::new();
        let mut bytes = 0;
        for rule in self.covers[side]
            .as_ref()
            .map_or(Vec::new(), |cover| cover.rules.clone())
        {
            let (work, is_used) = self.covers[side].as_ref().map_or((0, false), |cover| {
                (cover.work, cover.is_used[rule as usize])
            });
            // A word for each rule of a deep grammar is quadratic, and then one word may do for
            // many rules.
            if is_used && work > self.effort.work.min(Effort::THOROUGH) {
                continue;
            }
            if work > self.effort.covering_work / Self::TRYING_PER_MAKING {
                self.found.uncovered += 1;
                continue;
            }
            match self.word_with(side, rule, 0, budget)? {
                Some(word) if word.len() >= self.found.listed_below => {
                    bytes += size_of_val(&word) + size_of_val(&*word);
                    budget.check_memory(bytes)?;
                    words.push(word);
                }
                Some(_) => {}
                None => self.found.uncovered += 1,
            }
        }
        Ok(words)
    }

    fn cover(&mut self, budget: &Budget) -> Result<()> {
        let mut words = Vec::new();
        for side in 0..2 {
            words.extend(
                self.covering_words(side, budget)?
                    .into_iter()
                    .map(|word| (word.len(), word, side)),
            );
        }
        // Short words come first, so that a difference is the shortest of its kind. Neighbours
        // share prefixes.
        words.sort_unstable();
        words.dedup();
        self.found.has_covering = self.covers.iter().any(Option::is_some);
        let most_work = self.work().saturating_add(self.effort.covering_work);
        for alike in words.chunk_by(|a, b| a.1 == b.1) {
            if self.work() > most_work {
                return Err(budget.exceeded(Limit::Time));
            }
            self.found.covering += 1;
            // A word that both sides gave needs no asking.
            if let [(_, word, side)] = alike
                && self.ask_other(*side, word, Verdict::Accept, Stage::Covering, budget)?
            {
                break;
            }
        }
        Ok(())
    }
}
