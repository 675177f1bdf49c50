//! Where skipped text must stand, because a lexer would run two matches together.
//!
//! A grammar with no lexer can demand it there, and loses no text by that.

use super::overlap::Overlaps;
use super::race::{Race, Texts};
use super::{EntryId, Place};
use crate::analysis::bits::{BitRows, insert};
use crate::automata::{Letter, State};
use crate::diagnostics::Result;
use crate::ids::Id;
use crate::ir::Grammar;
use crate::limits::Budget;
use regex_syntax::hir::ClassUnicode;

#[derive(Default)]
pub(crate) struct Separation {
    /// The terminals that anything which can follow them there would lengthen.
    pub(crate) places: Vec<Place>,
    /// Each skip that runs on, as a comment does to the end of its line, by its place in the lexicon. After it comes
    /// the end of the text, or one of these characters, which is itself skipped.
    pub(crate) comments: Vec<(usize, ClassUnicode)>,
}

impl Overlaps {
    /// From now on, the overlaps that this separation prevents are not found.
    pub(crate) fn separate(&mut self, grammar: &Grammar, budget: &Budget) -> Result<Separation> {
        let mut separation = Separation::default();
        if self.skips.is_empty() || self.has_modes() {
            return Ok(separation);
        }
        let openings = |ids: &Vec<EntryId>| -> Option<Vec<Letter>> {
            let each = ids
                .iter()
                .map(|&id| Some(self.openings(self.texts[id].as_ref()?)));
            Some(each.collect::<Option<Vec<_>>>()?.concat()).filter(|all| !all.is_empty())
        };
        let openings = Vec::from_iter(self.spellings.iter().map(openings));
        // For each entry, the terminals that always lengthen it.
        let mut joiners = BitRows::new(self.texts.len(), openings.len(), budget)?;
        let mut comments = Vec::new();
        self.each_runner(budget, |id, race, states| {
            let dfa = &race.texts.dfa;
            budget.charge(states.len() * dfa.width() + openings.len())?;
            let always = |letter| states.iter().all(|&it| dfa.is_final(dfa.next(it, letter)));
            let letters = self.lexer.partition().letters();
            let lengthens = Vec::from_iter(letters.map(|it| !states.is_empty() && always(it)));
            for (number, letters) in openings.iter().enumerate() {
                if letters
                    .as_ref()
                    .is_some_and(|all| all.iter().all(|it| lengthens[it.index()]))
                {
                    insert(joiners.row_mut(id.index()), number);
                }
            }
            if self.skips.contains(&id) && !states.is_empty() {
                comments.extend(
                    self.line_ends(id, race, states, &lengthens)
                        .map(|it| (id, it)),
                );
            }
            Ok(())
        })?;
        for (id, ends) in comments {
            self.ended.insert(id);
            let number = self.lexer.entries[id].token.expect("a skip is a token");
            separation.comments.push((number, ends));
        }
        self.meet_neighbours(grammar, budget, |place, ids, after| {
            let touches = |id: &EntryId| {
                let mut words = after.iter().zip(joiners.row(id.index()));
                words.any(|(after, joiners)| after & !joiners != 0)
            };
            let touches = ids.is_empty() || ids.iter().any(touches);
            separation.places.extend((!touches).then_some(place));
            touches
        })?;
        Ok(separation)
    }

    fn openings(&self, texts: &Texts) -> Vec<Letter> {
        let opens = |&letter: &Letter| texts.live[texts.dfa.next(State::START, letter)];
        self.lexer.partition().letters().filter(opens).collect()
    }

    /// The characters that do not lengthen `comment`, if each always ends it, and can begin only a run of blanks.
    fn line_ends(
        &self,
        comment: EntryId,
        race: &Race,
        states: &[State],
        lengthens: &[bool],
    ) -> Option<ClassUnicode> {
        let partition = self.lexer.partition();
        let Texts { dfa, live } = &race.texts;
        let mut ends = ClassUnicode::empty();
        let letters = Vec::from_iter(partition.letters().filter(|it| !lengthens[it.index()]));
        for &letter in &letters {
            if states.iter().any(|&state| live[dfa.next(state, letter)]) {
                return None;
            }
            ends.union(partition.set(letter));
        }
        let may_begin = |&id: &EntryId| match (&self.texts[id], self.lexer.entries[id].token) {
            (Some(texts), _) => self.openings(texts).iter().any(|it| letters.contains(it)),
            (None, number) => number.is_some_and(|number| {
                let mut first = self.outlooks.of_token(number).first.clone();
                first.intersect(&ends);
                !first.ranges().is_empty()
            }),
        };
        let used = self.lexer.ids().filter(|&id| self.is_used[id]);
        let [blank] = Vec::from_iter(used.filter(may_begin))[..] else {
            return None;
        };
        let texts = self.texts[blank].as_ref()?;
        let blanks = self.openings(texts);
        // Every match is made of characters that are matches alone.
        let is_one = |letter| texts.dfa.is_final(texts.dfa.next(State::START, letter));
        let is_read =
            |letter| (texts.dfa.states()).any(|it| texts.live[texts.dfa.next(it, letter)]);
        let is_run = partition
            .letters()
            .all(|letter| is_one(letter) || !is_read(letter));
        let fits = blank != comment && self.skips.contains(&blank) && is_run;
        (fits && letters.iter().all(|it| blanks.contains(it))).then_some(ends)
    }
}
