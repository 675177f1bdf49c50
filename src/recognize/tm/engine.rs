//! Runs a machine for as long as it has exactly one move.
//!
//! Single steps come in bursts. Between bursts the engine looks for a sweep, a move that keeps its
//! state and so repeats over a run of equal symbols, and crosses the run at once (as in Marxen and
//! Buntrock, "Attacking the Busy Beaver 5", 1990, but on a flat tape). A burst doubles whenever no
//! long sweep follows it, so machines without sweeps pay almost nothing for the looking.
//!
//! Now and then a long run on one tape also tries to `leap`.
//!
//! In every case, the configuration and the count of steps are those that single steps would give. A
//! step takes time linear in the number of tapes.

use super::endless::{Proof, Watch};
use super::leap::{MOST_STEPS_IN_A_CROSSING, Pace, Place, leap};
use super::meter::Meter;
use super::program::Program;
use super::step_table::StepTable;
use super::tape::{SHORT_RUN, Tape};
use crate::diagnostics::{Limit, Result};
use crate::ir::{Sym, Tm};
use crate::limits::Budget;

const FIRST_BURST: usize = 32;
/// Enough to turn round and be inside the next sweep.
const BURST_AFTER_SWEEP: usize = 4;
const LONGEST_BURST: usize = 4096;
/// The work, in single steps and sweeps, after which the engine first looks for a repetition.
const FIRST_WATCH: u64 = 128;
/// The work after which it first tries to leap.
const FIRST_LEAP: u64 = 1 << 16;
/// Watching is many times slower than running, so it gets this small share of the work.
const WORK_PER_WATCHED_MOVE: u64 = 512;

/// Why the engine stopped.
pub(super) enum Stop {
    /// No move applies.
    Halted,
    /// Several moves apply.
    Choice,
    /// It took as many steps as it was asked to, and could take another.
    Paused,
    Endless(Proof),
}

enum Sweep {
    None,
    Over(usize),
    Endless,
}

/// A program and one configuration of it.
pub(super) struct Engine {
    pub(super) program: Program,
    pub(super) state: Sym,
    pub(super) steps: u64,
    pub(super) tapes: Vec<Tape>,
    table: StepTable,
}

impl Engine {
    pub(super) fn new(tm: &Tm) -> Self {
        let tapes = vec![Tape::default(); tm.tapes()];
        Engine {
            program: Program::new(tm),
            state: tm.start(),
            steps: 0,
            tapes,
            table: StepTable::default(),
        }
    }

    /// The first configuration. Tapes beyond those of `input` are blank.
    pub(super) fn load(&mut self, input: &[impl AsRef<[Sym]>]) {
        self.state = self.program.tm.start();
        self.steps = 0;
        for (number, tape) in self.tapes.iter_mut().enumerate() {
            let word = input.get(number).map_or(&[][..], AsRef::as_ref);
            tape.load(word.iter().map(|&sym| self.program.cell(sym)), 0);
        }
    }

    #[inline]
    pub(super) fn choices(&mut self, budget: &Budget) -> Result<&[u32]> {
        self.program.choices_on(self.state, &self.tapes, budget)
    }

    /// Runs until `steps` is `until` at most, and looks for proofs of endlessness if `prove`.
    pub(super) fn run(&mut self, until: u64, prove: bool, meter: &mut Meter) -> Result<Stop> {
        let mut burst = FIRST_BURST;
        let mut next_watch = FIRST_WATCH;
        let mut watch: Option<Watch> = None;
        let mut next_leap = FIRST_LEAP;
        let mut pace = Pace { steps: 0, work: 0 };
        loop {
            let number = match *self
                .program
                .choices_on(self.state, &self.tapes, meter.budget)?
            {
                [] => return Ok(Stop::Halted),
                [only] if self.steps < until => only as usize,
                [_] => return Ok(Stop::Paused),
                _ => return Ok(Stop::Choice),
            };
            let room = usize::try_from(until - self.steps).unwrap_or(usize::MAX);
            let steps_before = self.steps;
            let done = match self.find_sweep(number, watch.is_some()) {
                Sweep::Endless if prove => return Ok(Stop::Endless(Proof::Sweep)),
                Sweep::Endless => self.sweep(number, room.min(LONGEST_BURST), meter)?,
                Sweep::Over(length) => {
                    burst = BURST_AFTER_SWEEP;
                    self.sweep(number, room.min(length), meter)?
                }
                Sweep::None => {
                    let most = if watch.is_some() { 1 } else { room.min(burst) };
                    burst = LONGEST_BURST.min(2 * burst);
                    self.burst(number, most, meter.budget)?
                }
            };
            pace.steps += self.steps - steps_before;
            pace.work += done as u64;
            let work = pace.work;
            meter.charge(done * self.tapes.len(), self.steps)?;
            let cells: usize = self.tapes.iter().map(|tape| tape.cells.len()).sum();
            meter.budget.check_memory(cells * Tape::BYTES_PER_CELL)?;
            if let Some(watching) = &mut watch {
                if let Some(proof) = watching.observe(self.state, self.steps, &self.tapes) {
                    return Ok(Stop::Endless(proof));
                }
                watch.take_if(|watch| watch.is_over());
            } else if prove && work >= next_watch {
                watch = Some(Watch::new(FIRST_WATCH / 2 + work / WORK_PER_WATCHED_MOVE));
                next_watch = 4 * work;
            } else if work >= next_leap {
                next_leap = 4 * work;
                if let Some(stop) = self.leap(until, prove, pace, meter)? {
                    return Ok(stop);
                }
            }
        }
    }

    /// Says why the run has stopped, unless it can go on with single steps.
    fn leap(
        &mut self,
        until: u64,
        prove: bool,
        pace: Pace,
        meter: &mut Meter,
    ) -> Result<Option<Stop>> {
        let [tape] = &mut self.tapes[..] else {
            return Ok(None);
        };
        let place = Place {
            state: &mut self.state,
            steps: &mut self.steps,
            tape,
        };
        if leap(&mut self.program, place, (until, prove), pace, meter)? {
            return Ok(Some(Stop::Endless(Proof::Induction)));
        }
        if !self.is_cut() {
            return Ok(None);
        }
        // What is left of the run lies within one crossing, and so near the head.
        for _ in 0..=MOST_STEPS_IN_A_CROSSING {
            match *self
                .program
                .choices_on(self.state, &self.tapes, meter.budget)?
            {
                [] => return Ok(Some(Stop::Halted)),
                [only] if self.steps < until => self.step(only as usize),
                [_] => return Ok(Some(Stop::Paused)),
                _ => break,
            }
        }
        Err(meter.budget.exceeded(Limit::Memory))
    }

    /// Whether a tape is too long for memory, so that only its cells near the head are there.
    pub(super) fn is_cut(&self) -> bool {
        self.tapes.iter().any(Tape::is_cut)
    }

    /// How often move `number`, which applies now, will repeat on the same symbols.
    fn find_sweep(&mut self, number: usize, however_short: bool) -> Sweep {
        let action = &self.program.actions[number];
        let moving = action.effects.iter().filter(|effect| effect.shift != 0);
        let mut resting = action.effects.iter().filter(|effect| effect.shift == 0);
        if action.to != self.state
            || moving.clone().next().is_none()
            || resting.any(|effect| effect.write != Some(self.tapes[effect.tape].read()))
        {
            return Sweep::None;
        }
        match moving
            .clone()
            .filter_map(|effect| self.tapes[effect.tape].short_run(effect.shift))
            .min()
        {
            Some(length) if however_short => Sweep::Over(length),
            Some(_) => Sweep::None,
            None => {
                let lengths = moving.filter_map(|effect| self.tapes[effect.tape].run(effect.shift));
                lengths.min().map_or(Sweep::Endless, Sweep::Over)
            }
        }
    }

    /// Takes move `number` `length` times, and says how much work that was.
    fn sweep(&mut self, number: usize, length: usize, meter: &mut Meter) -> Result<usize> {
        for effect in self.program.actions[number]
            .effects
            .iter()
            .filter(|effect| effect.shift != 0)
        {
            let tape = &mut self.tapes[effect.tape];
            let write = effect.write.filter(|&cell| cell != tape.read());
            meter.charge(write.map_or(0, |_| length / SHORT_RUN), self.steps)?;
            tape.sweep(effect.shift, length, write);
        }
        self.steps += length as u64;
        Ok(SHORT_RUN.min(length))
    }

    /// Takes 1 to `most` single steps, of which the first is move `number`, and says how many.
    fn burst(&mut self, number: usize, most: usize, budget: &Budget) -> Result<usize> {
        self.tapes.iter_mut().for_each(|tape| tape.prepare(most));
        let before = self.steps;
        if StepTable::suits(&self.program) {
            self.steps += self.table.run(
                &self.program,
                number,
                &mut self.state,
                &mut self.tapes,
                most,
            ) as u64;
        } else {
            for _ in 0..most {
                let &[only] = self.choices(budget)? else {
                    break;
                };
                self.apply(only as usize);
            }
        }
        Ok((self.steps - before) as usize)
    }

    /// Takes move `number` once.
    pub(super) fn step(&mut self, number: usize) {
        self.tapes.iter_mut().for_each(|tape| tape.prepare(1));
        self.apply(number);
    }

    #[inline]
    fn apply(&mut self, number: usize) {
        let action = &self.program.actions[number];
        for effect in &action.effects {
            let tape = &mut self.tapes[effect.tape];
            if let Some(cell) = effect.write {
                tape.cells[tape.head] = cell;
            }
            tape.head = tape.head.wrapping_add_signed(effect.shift);
        }
        self.state = action.to;
        self.steps += 1;
    }
}
