//! The one lowering of sets of characters that overlap to letters that do not.
//!
//! Two characters get one letter if every set has both or neither. The sets' ends cut Unicode into
//! intervals, and each set splits the letters of those that it covers, so the cost is the number
//! of intervals in each set, summed.

use crate::automata::Letter;
use crate::diagnostics::Result;
use crate::ids::{Id, IdVec};
use crate::ir::ClassPart;
use crate::limits::Budget;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use rustc_hash::FxHashMap;

/// Every character has a letter. Letters are in the order of their first characters.
#[derive(Clone)]
pub(crate) struct Partition {
    /// Where each interval starts, and its letter.
    intervals: Vec<(u32, Letter)>,
    ascii: [Letter; 128],
    sets: IdVec<Letter, ClassUnicode>,
    examples: IdVec<Letter, char>,
}

impl Partition {
    pub(crate) fn new<'a>(
        sets: impl Iterator<Item = &'a ClassUnicode> + Clone,
        budget: &Budget,
    ) -> Result<Self> {
        let bounds = |range: &ClassUnicodeRange| [range.start().into(), u32::from(range.end()) + 1];
        let ranges = sets.clone().flat_map(ClassUnicode::iter);
        let mut starts: Vec<u32> = ranges.flat_map(bounds).chain([0, u32::MAX]).collect();
        starts.sort_unstable();
        starts.dedup();
        let mut blocks = vec![0usize; starts.len()];
        let mut unused = 1..;
        for set in sets {
            let mut split = FxHashMap::default();
            for range in set.iter() {
                let [first, end] = bounds(range).map(|at| starts.partition_point(|&it| it < at));
                budget.charge(end - first)?;
                for block in &mut blocks[first..end] {
                    *block = *split
                        .entry(*block)
                        .or_insert_with(|| unused.next().unwrap_or(0));
                }
            }
        }
        let mut letters = FxHashMap::default();
        let mut members: IdVec<Letter, Vec<ClassUnicodeRange>> = IdVec::default();
        let mut intervals = Vec::new();
        for (ends, block) in starts.windows(2).zip(blocks) {
            if let Some(ClassPart::Range(low, high)) = ClassPart::code_points(ends[0], ends[1] - 1)
            {
                let letter = *letters
                    .entry(block)
                    .or_insert_with(|| members.push(Vec::new()));
                members[letter].push(ClassUnicodeRange::new(low, high));
                intervals.push((ends[0], letter));
            }
        }
        let sets = members
            .iter()
            .map(|it| ClassUnicode::new(it.iter().copied()));
        let mut examples: IdVec<Letter, char> = members.iter().map(|it| it[0].start()).collect();
        for c in readable().rev() {
            examples[search(&intervals, c.into())] = c;
        }
        Ok(Partition {
            examples,
            ascii: std::array::from_fn(|code| search(&intervals, code as u32)),
            intervals,
            sets: sets.collect(),
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.sets.len()
    }

    pub(crate) fn letters(&self) -> impl Iterator<Item = Letter> + Clone + use<> {
        (0..self.len()).map(Letter::new)
    }

    #[inline]
    pub(crate) fn letter(&self, c: char) -> Letter {
        let known = self.ascii.get(c as usize);
        known.map_or_else(|| search(&self.intervals, c.into()), |&letter| letter)
    }

    /// The characters that have `letter`. There is at least one.
    pub(crate) fn set(&self, letter: Letter) -> &ClassUnicode {
        &self.sets[letter]
    }

    pub(crate) fn sets(&self) -> impl Iterator<Item = &ClassUnicode> + Clone {
        self.sets.iter()
    }

    /// A character that has `letter`, and if there is one, one that is easy to read and type.
    pub(crate) fn example(&self, letter: Letter) -> char {
        self.examples[letter]
    }

    /// The letters of the characters of `set`, which must be one that they do not cut across.
    pub(crate) fn within(&self, set: &ClassUnicode) -> Vec<Letter> {
        self.letters()
            .filter(|&it| has(set, self.example(it)))
            .collect()
    }
}

/// Characters that are easy to read and type, the plainest first.
pub(super) fn readable() -> impl DoubleEndedIterator<Item = char> {
    let marks = ('!'..='~').filter(char::is_ascii_punctuation);
    let plain = ('a'..='z').chain('0'..='9').chain('A'..='Z').chain(marks);
    plain.chain([' ', '\n', '\t', 'é', 'λ', '中'])
}

pub(super) fn has(set: &ClassUnicode, c: char) -> bool {
    let ranges = set.ranges();
    let range = ranges.get(ranges.partition_point(|range| range.end() < c));
    range.is_some_and(|range| range.start() <= c)
}

fn search(intervals: &[(u32, Letter)], code: u32) -> Letter {
    intervals[intervals.partition_point(|&(start, _)| start <= code) - 1].1
}
