//! The last stage of the search for a difference: random words, longer than those that were listed.
//!
//! Words come from random derivations, most often through the rules that only one side has, and
//! from random walks over prefixes. Those seldom repeat anything for long, so then short words are
//! pumped: one or two pieces are repeated many times, which gets past a rule that counts to 20.
//!
//! A difference is shrunk by cutting out ever smaller pieces, as in Zeller and Hildebrandt,
//! "Simplifying and Isolating Failure-Inducing Input", 2002. The seed is fixed and the work is
//! bounded, so the same items give the same word.

use super::comparison::Stage;
use super::effort::Effort;
use super::proof::Finding;
use super::search::Search;
use crate::diagnostics::Result;
use crate::ir::{Grammar, Rule, Sym};
use crate::limits::Budget;
use crate::recognize::Verdict;
use crate::recognize::words::Letter;
use fastrand::Rng;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::hash::BuildHasher;

const MOST_WORDS: usize = 2000;
/// How much longer than the listed words a drawn one may be.
const REACH: usize = 30;
const MOST_PUMPED_WORDS: usize = 500;
/// A piece is repeated up to 2 to this power times.
const MOST_DOUBLINGS: usize = 7;
const LONGEST_PIECE: usize = 3;
const MOST_DETOURS: u32 = 8;
/// The longest piece that is cut from a difference at once.
const LONGEST_CUT: usize = 12;

type Drawn = Option<(Vec<Letter>, Verdict)>;

/// A number below `bound`, the same on every platform.
fn below(random: &mut Rng, bound: usize) -> usize {
    random.u32(..bound.max(1) as u32) as usize
}

/// A hash of each rule that goes by names, so that it means the same in another grammar.
fn rule_hashes(grammar: &Grammar) -> Vec<u64> {
    let name = |sym: Sym| (grammar.symbols().name(sym), sym.is_terminal());
    let hash = |rule: Rule| {
        let symbols = [&rule.head].into_iter().chain(rule.body);
        symbols.fold(0, |hash: u64, &sym| {
            FxBuildHasher.hash_one((hash, name(sym)))
        })
    };
    grammar.rules().map(hash).collect()
}

impl Search<'_> {
    pub(super) fn draw(&mut self, budget: &Budget) -> Result<()> {
        let allowance = self.effort.work.min(Effort::THOROUGH) / 2;
        let most_work = self.work() + allowance;
        let suspects = self.suspects();
        for turn in 0..MOST_WORDS {
            let side = turn % 2;
            let all = self.covers[side]
                .as_ref()
                .map_or(&[][..], |cover| &cover.rules);
            // Of four rounds, two go to the suspects, one to any rule, and one to a walk.
            let rules = match turn / 2 % 4 {
                0 | 1 if !suspects[side].is_empty() => &suspects[side],
                3 => &[][..],
                _ => all,
            };
            let rule = rules.get(below(&mut self.random, rules.len())).copied();
            let derived = rule
                .map(|rule| self.derive(side, rule, budget))
                .transpose()?
                .flatten();
            let drawn = if derived.is_some() {
                derived
            } else {
                self.walk(side, self.found.listed_below, REACH, budget)?
            };
            let Some((mut word, mut verdict)) = drawn else {
                continue;
            };
            // A Turing machine has no rules to take words from, so its surplus is sought among near
            // misses.
            if verdict == Verdict::Accept
                && self.sides[1 - side].grammar().is_none()
                && self.random.bool()
            {
                self.mutate(&mut word);
                verdict = self.sides[side].decide(&word, budget)?;
            }
            self.found.random += 1;
            if self.ask_other(side, &word, verdict, Stage::Random, budget)? {
                return self.shorten(word, self.work() + allowance, budget);
            }
            if self.work() > most_work {
                break;
            }
        }
        match &self.found.finding {
            Some(Finding::Different(witness)) if witness.word.is_some() => Ok(()),
            _ => self.pump(allowance / 2, budget),
        }
    }

    /// Tries short words of each side, with one or two of their pieces repeated.
    fn pump(&mut self, allowance: u64, budget: &Budget) -> Result<()> {
        let most_work = self.work() + allowance;
        for turn in 0..MOST_PUMPED_WORDS {
            if self.work() > most_work {
                break;
            }
            let Some((mut word, _)) = self.walk(turn % 2, 1, 1 + turn / 50, budget)? else {
                continue;
            };
            let least = 4 << below(&mut self.random, MOST_DOUBLINGS - 2);
            let times = least + below(&mut self.random, least);
            let mut end = word.len();
            for _ in 0..=turn / 2 % 2 {
                let start = below(&mut self.random, end);
                let length = 1 + below(&mut self.random, LONGEST_PIECE);
                let piece = start..end.min(start + length);
                word.splice(piece.clone(), word[piece].repeat(times));
                end = start;
            }
            if word.len() < self.found.listed_below {
                continue;
            }
            self.found.random += 1;
            let verdict = self.sides[0].decide(&word, budget)?;
            if self.ask_other(0, &word, verdict, Stage::Random, budget)? {
                return self.shorten(word, self.work() + 2 * allowance, budget);
            }
        }
        Ok(())
    }

    /// The useful rules of each side that the other lacks. If one grammar is an edit of the other,
    /// any difference lies there.
    fn suspects(&self) -> [Vec<u32>; 2] {
        let hashes = [0, 1].map(|side| self.sides[side].grammar().map_or(Vec::new(), rule_hashes));
        [0, 1].map(|side| {
            let others: FxHashSet<u64> = hashes[1 - side].iter().copied().collect();
            let rules = self.covers[side]
                .iter()
                .flat_map(|cover| cover.rules.iter().copied());
            rules
                .filter(|&rule| !others.contains(&hashes[side][rule as usize]))
                .collect()
        })
    }

    /// A word from a random derivation through `rule`, unless it is one that was listed.
    fn derive(&mut self, side: usize, rule: u32, budget: &Budget) -> Result<Drawn> {
        let detours = self.random.u32(1..=MOST_DETOURS);
        let word = self.word_with(side, rule, detours, budget)?;
        Ok(word
            .filter(|word| word.len() >= self.found.listed_below)
            .map(|word| (word, Verdict::Accept)))
    }

    /// A word of about `least` symbols and up to `spread` more, drawn a symbol at a time.
    fn walk(&mut self, side: usize, least: usize, spread: usize, budget: &Budget) -> Result<Drawn> {
        let least = least.saturating_add(below(&mut self.random, spread));
        let language = &mut self.sides[side];
        let Some(length) = language.next_length(least, least.saturating_add(REACH), budget)? else {
            return Ok(None);
        };
        let verdict = language.draw(length, &mut self.random, budget)?;
        Ok(Some((language.word().to_vec(), verdict)))
    }

    /// Drops, adds or changes one letter.
    fn mutate(&mut self, word: &mut Vec<Letter>) {
        let at = below(&mut self.random, word.len() + 1);
        let letter = below(&mut self.random, self.found.alphabet.len()) as Letter;
        let (dropped, added) =
            [(1, None), (0, Some(letter)), (1, Some(letter))][below(&mut self.random, 3)];
        word.splice(at..word.len().min(at + dropped), added);
    }

    /// Cuts pieces out of a difference for as long as it stays one. Most of a random word is beside
    /// the point.
    fn shorten(&mut self, mut word: Vec<Letter>, most_work: u64, budget: &Budget) -> Result<()> {
        for cut in (1..=LONGEST_CUT).rev() {
            let mut at = 0;
            while at + cut <= word.len()
                && word.len() - cut >= self.found.listed_below
                && self.work() <= most_work
            {
                let shorter = [&word[..at], &word[at + cut..]].concat();
                let verdict = self.sides[0].decide(&shorter, budget)?;
                match self.ask_other(0, &shorter, verdict, Stage::Random, budget)? {
                    true => word = shorter,
                    false => at += 1,
                }
            }
        }
        Ok(())
    }
}
