//! A tape as runs of equal blocks, and a machine that crosses a block, or a whole run, in one move.
//!
//! The head stands between two blocks and faces one of them. The block behind it counts as part of
//! the state, so that a machine which looks back a little can still be seen to repeat itself.

use crate::diagnostics::Result;
use crate::ir::Sym;
use crate::recognize::tm::meter::Meter;
use crate::recognize::tm::program::Program;
use crate::recognize::tm::stretch::Stretch;
use crate::recognize::tm::tape::{BLANK, Cell, Tape};
use rustc_hash::FxHashMap;

/// A machine that stays within two blocks for longer than this may never leave them.
pub(crate) const MOST_STEPS_IN_A_CROSSING: u64 = 1024;
/// A tape with more runs than this does not repeat itself enough to be packed.
const MOST_RUNS: usize = 1024;
const MOST_KNOWN_CROSSINGS: usize = 1 << 16;
/// Of a tape that is too long to unpack, so many blocks on each side are: more than a trace's last
/// steps can reach or show.
const NEAR_BLOCKS: u64 = 256;

/// Its cells' codes, with the leftmost in the lowest bits. A blank block is 0.
pub(super) type Block = u64;

const LEFT: usize = 0;
const RIGHT: usize = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Head {
    state: Sym,
    /// The side that it faces.
    side: usize,
    behind: Block,
}

#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) block: Block,
    pub(super) count: u64,
    /// The place in `Packed::lengths` of the length that it has taken over, if any.
    pub(super) heir_of: Option<usize>,
}

/// What has become of a run's length since a conjecture began.
#[derive(Clone, Copy)]
pub(super) struct Length {
    /// The least that it has been. At 0 the steps have depended on just what it was.
    pub(super) least: u64,
    /// How many more steps there would have been, had it been longer by one.
    pub(super) weight: u64,
}

#[derive(Clone, Copy)]
struct Crossing {
    head: Head,
    /// It is left on the side that the head then turns its back on.
    written: Block,
    steps: u64,
}

/// A one-tape machine's configuration, which a leap changes in place.
pub(crate) struct Place<'a> {
    pub(crate) state: &'a mut Sym,
    pub(crate) steps: &'a mut u64,
    pub(in crate::recognize::tm) tape: &'a mut Tape,
}

pub(super) enum Crossed {
    Some,
    None,
    BlanksForEver,
}

pub(super) struct Packed {
    /// The cells in a block, and the bits in a cell.
    size: usize,
    bits: usize,
    pub(super) head: Head,
    /// The nearest run is last. Neighbours differ, and the farthest is not blank.
    pub(super) sides: [Vec<Run>; 2],
    pub(super) steps: u64,
    pub(super) lengths: Vec<Length>,
    crossings: FxHashMap<(Head, Block), Option<Crossing>>,
}

impl Packed {
    /// `None` if blocks of this `size` do not suit the tape.
    pub(super) fn of(
        program: &Program,
        place: &Place<'_>,
        size: usize,
        meter: &mut Meter,
    ) -> Result<Option<Self>> {
        let bits = program.width.ilog2().max(1) as usize;
        if size * bits > Block::BITS as usize {
            return Ok(None);
        }
        let tape = &*place.tape;
        let block_at = |number: isize| {
            let cells =
                (0..size as isize).map(|cell| tape.beside_head(number * size as isize + cell));
            joined(cells, bits)
        };
        let mut packed = Packed {
            size,
            bits,
            head: Head {
                state: *place.state,
                side: RIGHT,
                behind: block_at(-1),
            },
            sides: Default::default(),
            steps: *place.steps,
            lengths: Vec::new(),
            crossings: FxHashMap::default(),
        };
        let used = tape.in_use();
        let [left, right] = [tape.head - used.start, used.end - tape.head]
            .map(|cells| cells.div_ceil(size) as isize);
        let blocks = (-left..-1).map(|number| (LEFT, number));
        for (side, number) in blocks.chain((0..right).rev().map(|number| (RIGHT, number))) {
            meter.charge(1, packed.steps)?;
            packed.push(side, Run::of(block_at(number), 1));
            if packed.sides[side].len() > MOST_RUNS {
                return Ok(None);
            }
        }
        Ok(Some(packed))
    }

    pub(super) fn runs(&self) -> impl Iterator<Item = &Run> {
        self.sides.iter().flatten()
    }

    pub(super) fn cells(&self) -> u64 {
        let blocks = self
            .runs()
            .fold(1, |sum: u64, run| sum.saturating_add(run.count));
        blocks.saturating_mul(self.size as u64)
    }

    /// With a conjecture's copy of the runs.
    pub(super) fn bytes(&self) -> usize {
        (self.sides[LEFT].len() + self.sides[RIGHT].len()) * 4 * size_of::<Run>()
    }

    fn cells_of(&self, block: Block) -> impl DoubleEndedIterator<Item = Cell> + Clone + use<> {
        let bits = self.bits;
        (0..self.size).map(move |cell| (block >> (cell * bits) & ((1 << bits) - 1)) as Cell)
    }

    /// Of a tape with more than `most_cells`, all but the part near the head stays in runs.
    pub(super) fn unpack(&self, place: Place<'_>, most_cells: u64) {
        let reach = if self.cells() <= most_cells {
            u64::MAX
        } else {
            NEAR_BLOCKS
        };
        let stretch = |block, count| Stretch {
            cells: self.cells_of(block).collect(),
            count,
        };
        let [(far_left, near_left), (mut far_right, mut near_right)] =
            self.sides.each_ref().map(|runs| {
                let (mut far, mut near) = (Vec::new(), Vec::new());
                let mut room = reach;
                for run in runs.iter().rev() {
                    let count = run.count.min(room);
                    room -= count;
                    near.push(stretch(run.block, count));
                    far.extend((count < run.count).then(|| stretch(run.block, run.count - count)));
                }
                far.reverse();
                near.reverse();
                (far, near)
            });
        far_right.reverse();
        near_right.reverse();
        let before: u64 = near_left.iter().map(Stretch::len).sum();
        let head = match self.head.side {
            RIGHT => before as isize + self.size as isize,
            _ => before as isize - 1,
        };
        let behind = stretch(self.head.behind, 1);
        let near = near_left.iter().chain([&behind]).chain(&near_right);
        // A head that faces left may stand on a blank before all of those.
        let lead = (head < 0).then_some(BLANK);
        place.tape.load(
            lead.into_iter().chain(near.flat_map(Stretch::spelled)),
            head.max(0) as usize,
        );
        place.tape.continue_with([far_left, far_right]);
        *place.state = self.head.state;
        *place.steps = self.steps;
    }

    /// Crosses the block ahead, or all of its run if each would be crossed alike, within `until` steps.
    pub(super) fn cross(
        &mut self,
        program: &mut Program,
        until: u64,
        prove: bool,
        meter: &mut Meter,
    ) -> Result<Crossed> {
        let side = self.head.side;
        let ahead = self.sides[side].last().copied();
        let block = ahead.map_or(0, |run| run.block);
        let Some(Crossing {
            head,
            written,
            steps,
        }) = self.crossing(program, block, meter)?
        else {
            return Ok(Crossed::None);
        };
        let room = (until - self.steps) / steps;
        let crossed = match ahead {
            None if head == self.head && prove => return Ok(Crossed::BlanksForEver),
            _ if room == 0 => return Ok(Crossed::None),
            Some(run) if head == self.head && run.count <= room => {
                self.sides[side].pop();
                if let Some(length) = run.heir_of {
                    self.lengths[length].weight = self.lengths[length].weight.saturating_add(steps);
                }
                Run {
                    block: written,
                    ..run
                }
            }
            _ => {
                let count = if head == self.head { room } else { 1 };
                self.take(side, count);
                Run::of(written, count)
            }
        };
        self.head = head;
        self.steps += crossed.count * steps;
        self.push(1 - head.side, crossed);
        Ok(Crossed::Some)
    }

    fn take(&mut self, side: usize, count: u64) {
        let Some(run) = self.sides[side].last_mut() else {
            return;
        };
        run.count -= count;
        if let Some(length) = run.heir_of {
            self.lengths[length].least = self.lengths[length].least.min(run.count);
        }
        if run.count == 0 {
            self.sides[side].pop();
        }
    }

    fn push(&mut self, side: usize, run: Run) {
        match self.sides[side].last_mut() {
            None if run.block == 0 => {}
            Some(last) if last.block == run.block => {
                // A run is heir to one length at most. The longer is the likelier to vary.
                let (longer, shorter) = if last.count < run.count {
                    (run, *last)
                } else {
                    (*last, run)
                };
                last.heir_of = longer.heir_of.or(shorter.heir_of);
                last.count = last.count.saturating_add(run.count);
            }
            _ => self.sides[side].push(run),
        }
    }

    fn crossing(
        &mut self,
        program: &mut Program,
        block: Block,
        meter: &mut Meter,
    ) -> Result<Option<Crossing>> {
        if let Some(&known) = self.crossings.get(&(self.head, block)) {
            return Ok(known);
        }
        if self.crossings.len() == MOST_KNOWN_CROSSINGS {
            self.crossings.clear();
        }
        let found = self.step_across(program, block, meter)?;
        self.crossings.insert((self.head, block), found);
        Ok(found)
    }

    /// Takes single steps on `block` and the one behind, until the head leaves them.
    fn step_across(
        &self,
        program: &mut Program,
        block: Block,
        meter: &mut Meter,
    ) -> Result<Option<Crossing>> {
        let Head {
            mut state,
            side,
            behind,
        } = self.head;
        let (pair, mut at) = match side {
            RIGHT => ([behind, block], self.size),
            _ => ([block, behind], self.size - 1),
        };
        let mut cells = Vec::from_iter(pair.into_iter().flat_map(|block| self.cells_of(block)));
        for steps in 1..=MOST_STEPS_IN_A_CROSSING {
            meter.charge(1, self.steps)?;
            let &[only] = program.choices(state, |_| cells[at], meter.budget)? else {
                break;
            };
            let action = &program.actions[only as usize];
            state = action.to;
            if let Some(effect) = action.effects.first() {
                cells[at] = effect.write.unwrap_or(cells[at]);
                at = at.wrapping_add_signed(effect.shift);
            }
            if at >= cells.len() {
                let side = if at == cells.len() { RIGHT } else { LEFT };
                let block = |side: usize| {
                    joined(
                        cells[side * self.size..][..self.size].iter().copied(),
                        self.bits,
                    )
                };
                let head = Head {
                    state,
                    side,
                    behind: block(side),
                };
                return Ok(Some(Crossing {
                    head,
                    written: block(1 - side),
                    steps,
                }));
            }
        }
        Ok(None)
    }
}

impl Run {
    fn of(block: Block, count: u64) -> Self {
        Run {
            block,
            count,
            heir_of: None,
        }
    }
}

fn joined(cells: impl DoubleEndedIterator<Item = Cell>, bits: usize) -> Block {
    cells.rfold(0, |block, cell| block << bits | Block::from(cell))
}
