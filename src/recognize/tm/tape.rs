//! A tape: a flat array for single steps, and a few remembered runs of equal symbols for sweeps.
//!
//! The array grows by at least half at a time, so a step takes constant time on average. Single
//! steps keep no books: `prepare` marks all that they may reach, and the next sweep forgets the
//! runs there.

use super::stretch::{self, Stretch};
use crate::limits::Limits;
use std::ops::Range;

/// The code of a tape symbol.
pub(super) type Cell = u32;
pub(super) const BLANK: Cell = 0;

/// A run shorter than this is not worth remembering, nor worth leaving the stepping loop for.
pub(super) const SHORT_RUN: usize = 16;
const MOST_KNOWN_RUNS: usize = 12;
const FIRST_MARGIN: usize = 96;

#[derive(Clone, Debug, Default)]
pub(super) struct Tape {
    /// Everything outside is blank.
    pub(super) cells: Vec<Cell>,
    pub(super) head: usize,
    /// The index of the cell where the head began.
    origin: usize,
    /// Stretches of `cells` that hold one symbol each, apart from what lies in `touched`.
    known_runs: Vec<Range<usize>>,
    /// Covers every cell that may have changed since `known_runs` was brought up to date.
    touched: Range<usize>,
    /// What lies left and right of the cells that were loaded, if a leap has left too many for memory.
    beyond: [Vec<Stretch>; 2],
    /// How far those reach to the left and right of `origin`.
    loaded: [usize; 2],
}

impl Tape {
    /// Growing a tape, or watching it, takes a second copy for a while.
    pub(super) const BYTES_PER_CELL: usize = 5 * size_of::<Cell>() / 2;

    /// As many as fit with room to grow.
    pub(super) fn most_cells(limits: &Limits) -> u64 {
        (limits.max_memory / Self::BYTES_PER_CELL / 2) as u64
    }

    /// Starts afresh, with the head on the `head`th of `contents`.
    pub(super) fn load(&mut self, contents: impl IntoIterator<Item = Cell>, head: usize) {
        self.cells.clear();
        self.cells.resize(FIRST_MARGIN, BLANK);
        self.cells.extend(contents);
        self.loaded = [head, (self.cells.len() - FIRST_MARGIN).saturating_sub(head)];
        self.beyond = Default::default();
        self.cells.resize(self.cells.len() + FIRST_MARGIN, BLANK);
        self.head = FIRST_MARGIN + head;
        self.origin = FIRST_MARGIN + head;
        self.known_runs.clear();
        self.touched = 0..0;
    }

    /// Says what lies left and right of the cells just loaded. The head must then stay among those.
    pub(super) fn continue_with(&mut self, beyond: [Vec<Stretch>; 2]) {
        self.beyond = beyond;
    }

    pub(super) fn is_cut(&self) -> bool {
        self.beyond.iter().any(|side| !side.is_empty())
    }

    /// All that it holds, without its outer blanks.
    pub(super) fn stretches(&self) -> Vec<Stretch> {
        let [left, right] = self.beyond.clone();
        let near = stretch::found_in(&self.cells[self.written()]);
        stretch::tidied(left.into_iter().chain(near).chain(right), BLANK)
    }

    #[inline]
    pub(super) fn read(&self) -> Cell {
        self.cells[self.head]
    }

    /// How far right of its first place the head is.
    pub(super) fn position(&self) -> isize {
        self.head as isize - self.origin as isize
    }

    /// The cell that lies `offset` to the right of the head.
    pub(super) fn beside_head(&self, offset: isize) -> Cell {
        self.cells
            .get(self.head.wrapping_add_signed(offset))
            .copied()
            .unwrap_or(BLANK)
    }

    /// The indices from the first cell that is not blank to the last. Empty, at the head, on a
    /// blank tape. On a side where the tape is cut, they reach the cut.
    pub(super) fn written(&self) -> Range<usize> {
        let mut range = match count_equal(&self.cells, BLANK, 1) {
            start if start == self.cells.len() => self.head..self.head,
            start => start..self.cells.len() - count_equal(&self.cells, BLANK, -1),
        };
        if !self.beyond[0].is_empty() {
            range.start = self.origin - self.loaded[0];
        }
        if !self.beyond[1].is_empty() {
            range.end = self.origin + self.loaded[1];
        }
        range
    }

    /// `written`, and as far as the head.
    pub(super) fn in_use(&self) -> Range<usize> {
        hull(&self.written(), &(self.head..self.head + 1))
    }

    /// Gets ready for `steps` single steps, which may then use `cells` and `head` freely.
    #[inline]
    pub(super) fn prepare(&mut self, steps: usize) {
        self.make_room(steps, steps);
        self.touch(self.head - steps..self.head + steps + 1);
    }

    #[inline]
    fn touch(&mut self, range: Range<usize>) {
        self.touched = if self.touched.is_empty() {
            range
        } else {
            hull(&self.touched, &range)
        };
    }

    #[inline]
    fn make_room(&mut self, left: usize, right: usize) {
        if self.head < left || self.head + right >= self.cells.len() {
            self.grow(left, right);
        }
    }

    #[cold]
    fn grow(&mut self, left: usize, right: usize) {
        let length = self.cells.len();
        let extra = |missing: usize| {
            if missing == 0 {
                0
            } else {
                missing.max(length / 2)
            }
        };
        let before = extra(left.saturating_sub(self.head));
        let after = extra((self.head + right + 1).saturating_sub(length));
        let mut cells = vec![BLANK; before + length + after];
        cells[before..before + length].copy_from_slice(&self.cells);
        self.cells = cells;
        self.head += before;
        self.origin += before;
        self.known_runs.clear();
        self.touched = 0..0;
    }

    /// Moves the head over `length` cells in `direction`, and writes `symbol` on them if there is
    /// one.
    pub(super) fn sweep(&mut self, direction: isize, length: usize, symbol: Option<Cell>) {
        let (left, right) = if direction < 0 {
            (length, 0)
        } else {
            (0, length)
        };
        self.make_room(left, right);
        if let Some(symbol) = symbol {
            let crossed = self.ahead(direction, 0..length);
            self.cells[crossed.clone()].fill(symbol);
            self.touch(crossed);
        }
        self.head = self.head + right - left;
    }

    /// The indices in `cells` of those that lie at `distances` from the head in `direction`.
    fn ahead(&self, direction: isize, distances: Range<usize>) -> Range<usize> {
        let index = |distance: usize| match direction < 0 {
            true => (self.head + 1).saturating_sub(distance),
            false => (self.head + distance).min(self.cells.len()),
        };
        if direction < 0 {
            index(distances.end)..index(distances.start)
        } else {
            index(distances.start)..index(distances.end)
        }
    }

    /// The length of the run that starts under the head and goes in `direction`, if it is a short
    /// one.
    #[inline]
    pub(super) fn short_run(&self, direction: isize) -> Option<usize> {
        let near = &self.cells[self.ahead(direction, 0..SHORT_RUN)];
        Some(count_equal(near, self.read(), direction)).filter(|&length| length < near.len())
    }

    /// The length of the run that starts under the head and goes in `direction`, unless it is
    /// endless.
    pub(super) fn run(&mut self, direction: isize) -> Option<usize> {
        self.forget_touched();
        let head = self.head;
        let symbol = self.read();
        let mut length = 0;
        let mut stride = SHORT_RUN;
        let reaches_the_edge = loop {
            let next = self.ahead(direction, length..length + 1);
            if next.is_empty() || self.cells[next.start] != symbol {
                break next.is_empty();
            }
            if let Some(run) = self.known_runs.iter().find(|run| run.contains(&next.start)) {
                length = if direction < 0 {
                    head + 1 - run.start
                } else {
                    run.end - head
                };
            } else {
                length += count_equal(
                    &self.cells[self.ahead(direction, length..length + stride)],
                    symbol,
                    direction,
                );
                stride *= 2;
            }
        };
        self.remember(self.ahead(direction, 0..length));
        (!reaches_the_edge || symbol != BLANK).then_some(length)
    }

    fn forget_touched(&mut self) {
        let touched = std::mem::take(&mut self.touched);
        for at in 0..self.known_runs.len() {
            let run = self.known_runs[at].clone();
            if overlap(&run, &touched) {
                self.known_runs[at] = run.start..touched.start;
                self.known_runs.push(touched.end..run.end);
            }
        }
        self.known_runs.retain(|run| run.len() >= SHORT_RUN);
    }

    fn remember(&mut self, mut new: Range<usize>) {
        self.known_runs.retain(|run| {
            let joins = overlap(run, &new);
            if joins {
                new = hull(run, &new);
            }
            !joins
        });
        if self.known_runs.len() >= MOST_KNOWN_RUNS {
            self.known_runs
                .sort_unstable_by_key(|run| std::cmp::Reverse(run.len()));
            self.known_runs.truncate(MOST_KNOWN_RUNS / 2);
        }
        self.known_runs.push(new);
    }
}

fn overlap(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start < b.end && b.start < a.end
}

fn hull(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    a.start.min(b.start)..a.end.max(b.end)
}

/// How many of `cells` equal `symbol`, counting from the end where `direction` enters them.
fn count_equal(cells: &[Cell], symbol: Cell, direction: isize) -> usize {
    const LANES: usize = 16;
    // No early exit inside a chunk, so that it becomes vector instructions.
    let uniform = |chunk: &&[Cell]| {
        chunk
            .iter()
            .fold(0, |differences, &cell| differences | (cell ^ symbol))
            == 0
    };
    if direction < 0 {
        let whole = cells.rchunks_exact(LANES).take_while(uniform).count() * LANES;
        whole
            + cells[..cells.len() - whole]
                .iter()
                .rev()
                .take_while(|&&cell| cell == symbol)
                .count()
    } else {
        let whole = cells.chunks_exact(LANES).take_while(uniform).count() * LANES;
        whole
            + cells[whole..]
                .iter()
                .take_while(|&&cell| cell == symbol)
                .count()
    }
}

#[cfg(test)]
mod tests {
    use super::{BLANK, Tape};

    #[test]
    fn remembered_runs_never_outlive_a_change() {
        for seed in 0..60 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut tape = Tape::default();
            tape.load(
                (0..30).flat_map(|run| vec![run % 3; random.usize(1..150)]),
                0,
            );
            for _ in 0..300 {
                let direction = if random.bool() { 1 } else { -1 };
                let differs = |&distance: &usize| {
                    tape.beside_head(direction * distance as isize) != tape.read()
                };
                let expected = (1..=tape.cells.len()).find(differs);
                assert_eq!(tape.run(direction), expected, "seed {seed}");
                assert!(expected.is_some() || tape.read() == BLANK);
                let length = expected
                    .filter(|_| random.bool())
                    .unwrap_or_else(|| random.usize(1..100));
                tape.sweep(
                    direction,
                    length,
                    (random.u8(..8) == 0).then(|| random.u32(..3)),
                );
                if random.u8(..4) == 0 {
                    tape.prepare(2);
                    tape.cells[tape.head + random.usize(..5) - 2] = random.u32(..3);
                }
            }
        }
    }
}
