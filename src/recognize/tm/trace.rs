//! The configurations of a run, found by running it again.

use super::engine::{Engine, Stop};
use super::meter::Meter;
use super::simulator::{Ending, Run};
use crate::diagnostics::{Limit, Result};
use crate::ir::Sym;
use crate::limits::Budget;

/// A frame shows at most this many cells on each side of a head.
const CELLS_BESIDE_HEAD: usize = 36;

/// The part of a tape around its head.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Window {
    pub(crate) cells: Vec<Sym>,
    /// An index into `cells`.
    pub(crate) head: usize,
    /// Whether the tape holds more to the left, and to the right.
    pub(crate) cut: [bool; 2],
}

/// A configuration.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    /// The steps taken so far.
    pub(crate) step: u64,
    pub(crate) state: Sym,
    pub(crate) tapes: Vec<Window>,
    /// The number of the move that is taken next, if the next frame follows from it.
    pub(crate) next_move: Option<usize>,
}

impl Engine {
    pub(super) fn frame(&self) -> Frame {
        let tapes = self.tapes.iter().map(|tape| {
            let used = tape.in_use();
            let start = used.start.max(tape.head.saturating_sub(CELLS_BESIDE_HEAD));
            let end = used.end.min(tape.head + CELLS_BESIDE_HEAD + 1);
            let cells = tape.cells[start..end]
                .iter()
                .map(|&cell| self.program.symbol(cell))
                .collect();
            Window {
                cells,
                head: tape.head - start,
                cut: [start > used.start, end < used.end],
            }
        });
        Frame {
            step: self.steps,
            state: self.state,
            tapes: tapes.collect(),
            next_move: None,
        }
    }
}

impl Run<'_> {
    /// About `most` configurations of this run, which was on `input`. A longer run keeps its start
    /// and its end. The last frame is always there, even if `budget` runs out before the others
    /// are.
    pub(crate) fn trace(
        &self,
        input: &[impl AsRef<[Sym]>],
        most: usize,
        budget: &Budget,
    ) -> Vec<Frame> {
        let mut engine = Engine::new(self.tm());
        engine.load(input);
        let mut replay = Replay {
            engine,
            chosen: self.simulator.chosen.iter(),
            frames: Vec::new(),
        };
        let steps = self.steps();
        let most = most as u64;
        // A run that used up its time still gets its first frames.
        let unhurried = Budget::default();
        let mut replayed = replay.record(
            if steps <= most {
                steps
            } else {
                most - most / 4
            },
            &unhurried,
        );
        if steps > most && !matches!(self.ending, Ending::OutOf(Limit::Time | Limit::Memory)) {
            replayed = replayed.and_then(|()| replay.skip(steps - most / 4, budget));
            replayed = replayed.and_then(|()| replay.record(steps, &unhurried));
        }
        if replayed.is_err() {
            replay.frames.truncate((most - most / 4) as usize);
        }
        replay.frames.push(self.simulator.engine.frame());
        replay.frames
    }
}

struct Replay<'a> {
    engine: Engine,
    chosen: std::slice::Iter<'a, u32>,
    frames: Vec<Frame>,
}

impl Replay<'_> {
    fn step(&mut self, budget: &Budget) -> Result<Option<usize>> {
        let number = match *self.engine.choices(budget)? {
            [only] => Some(only as usize),
            _ => self.chosen.next().map(|&number| number as usize),
        };
        if let Some(number) = number {
            self.engine.step(number);
        }
        Ok(number)
    }

    fn record(&mut self, until: u64, budget: &Budget) -> Result<()> {
        for _ in self.engine.steps..until {
            budget.charge(
                self.engine
                    .tapes
                    .iter()
                    .map(|tape| tape.cells.len() / 16)
                    .sum(),
            )?;
            let frame = self.engine.frame();
            let next_move = self.step(budget)?;
            self.frames.push(Frame { next_move, ..frame });
        }
        Ok(())
    }

    fn skip(&mut self, until: u64, budget: &Budget) -> Result<()> {
        let mut silent = |_| ();
        let mut meter = Meter::new(budget, &mut silent);
        while let Stop::Choice = self.engine.run(until, false, &mut meter)? {
            if self.engine.steps == until || self.step(budget)?.is_none() {
                break;
            }
        }
        Ok(())
    }
}
