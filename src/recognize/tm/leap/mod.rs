//! Leaps over the long, regular stretches of a one-tape machine's run.
//!
//! The tape is packed as runs of equal blocks of cells, so that a machine which repeats itself over
//! a run crosses it at once (`packed`). Where the whole tape comes back with only the lengths of its
//! runs changed, the steps in between are a rule that holds by induction, and all its applications
//! are taken at once (`rule`). Both ideas are from Marxen and Buntrock, "Attacking the Busy Beaver
//! 5", 1990. Either way the configuration and the count of steps are those of single steps.
//!
//! A crossing costs as much as several single steps, and no size of block suits every machine. So
//! each size gets a short trial on a copy of the tape, and the best is kept only if it gains.

mod packed;
mod rule;
#[cfg(test)]
mod tests;

use super::meter::Meter;
use super::program::Program;
use super::tape::Tape;
use crate::diagnostics::Result;
use packed::{Crossed, Packed};
use rule::{Conjecture, Verdict};

pub(super) use packed::{MOST_STEPS_IN_A_CROSSING, Place};

const LARGEST_BLOCK: usize = 6;
/// Trials get this small share of the work that the run has taken so far.
const WORK_PER_TRIED_CROSSING: u64 = 4096;
const FEWEST_TRIED_CROSSINGS: u64 = 128;
/// In the units of `Budget::charge`.
const WORK_PER_CROSSING: u64 = 8;
/// So many stretches in a row may gain nothing before the tape is unpacked again.
const PATIENCE: u64 = 64;
/// A first conjecture is given up after so many crossings, and each later one after twice as many.
const FIRST_WINDOW: u64 = 8;

/// How far a run has come by single steps and sweeps, and for how much work.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    pub(super) steps: u64,
    pub(super) work: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Progress {
    Going,
    /// The next crossing would halt, meet a choice, or take too many steps.
    Stopped,
    Endless,
}

/// Goes on for as long as that pays, to at most `until` steps. Says whether it has proved that the
/// machine never halts, which it tries only if `prove`.
pub(super) fn leap(
    program: &mut Program,
    place: Place<'_>,
    (until, prove): (u64, bool),
    pace: Pace,
    meter: &mut Meter,
) -> Result<bool> {
    let stretch = FEWEST_TRIED_CROSSINGS.max(pace.work / WORK_PER_TRIED_CROSSING);
    let worthwhile = (pace.steps / pace.work.max(1))
        .max(1)
        .saturating_mul(4 * WORK_PER_CROSSING * stretch);
    let mut best: Option<Flight> = None;
    for size in 1..=LARGEST_BLOCK {
        let Some(packed) = Packed::of(program, &place, size, meter)? else {
            continue;
        };
        let mut flight = Flight::new(packed, until, prove);
        flight.fly(program, stretch, meter)?;
        if best
            .as_ref()
            .is_none_or(|best| best.merit() < flight.merit())
        {
            best = Some(flight);
        }
    }
    let pays = |flight: &Flight| {
        flight.progress == Progress::Endless || flight.packed.steps - *place.steps >= worthwhile
    };
    let Some(mut flight) = best.filter(pays) else {
        return Ok(false);
    };

    let most_cells = Tape::most_cells(meter.budget.limits());
    let mut idle = 0;
    let mut outcome = Ok(());
    while flight.progress == Progress::Going && outcome.is_ok() {
        let before = flight.packed.steps;
        outcome = flight.fly(program, stretch, meter);
        idle = if flight.packed.steps - before < worthwhile {
            idle + stretch
        } else {
            0
        };
        // Unpacking takes as long as the tape is.
        if idle > PATIENCE * stretch && flight.packed.cells() <= most_cells.min(idle) {
            break;
        }
    }
    // A run that has reached a limit still shows how far it came.
    flight.packed.unpack(place, most_cells);
    outcome.map(|()| flight.progress == Progress::Endless)
}

/// A run on a packed tape. It looks for a tape that comes back as Brent looks for a cycle.
struct Flight {
    packed: Packed,
    progress: Progress,
    until: u64,
    prove: bool,
    conjecture: Conjecture,
    /// The crossings that the conjecture is given, and how many it has left.
    window: u64,
    left: u64,
}

impl Flight {
    fn new(mut packed: Packed, until: u64, prove: bool) -> Self {
        Flight {
            conjecture: Conjecture::new(&mut packed),
            packed,
            progress: Progress::Going,
            until,
            prove,
            window: FIRST_WINDOW,
            left: FIRST_WINDOW,
        }
    }

    fn merit(&self) -> (bool, u64) {
        (self.progress == Progress::Endless, self.packed.steps)
    }

    fn fly(&mut self, program: &mut Program, crossings: u64, meter: &mut Meter) -> Result<()> {
        for _ in 0..crossings {
            meter.charge(WORK_PER_CROSSING as usize, self.packed.steps)?;
            self.progress = match self.packed.cross(program, self.until, self.prove, meter)? {
                Crossed::Some => self.look_back(meter)?,
                Crossed::None => Progress::Stopped,
                Crossed::BlanksForEver => Progress::Endless,
            };
            if self.progress != Progress::Going {
                break;
            }
        }
        meter.budget.check_memory(self.packed.bytes())
    }

    fn look_back(&mut self, meter: &mut Meter) -> Result<Progress> {
        self.left -= 1;
        self.window =
            match self
                .conjecture
                .apply(&mut self.packed, self.until, self.prove, meter)?
            {
                Verdict::Endless => return Ok(Progress::Endless),
                Verdict::Applied => FIRST_WINDOW,
                Verdict::Open if self.left == 0 => 2 * self.window,
                Verdict::Open => return Ok(Progress::Going),
            };
        self.left = self.window;
        meter.charge(self.packed.runs().count(), self.packed.steps)?;
        self.conjecture = Conjecture::new(&mut self.packed);
        Ok(Progress::Going)
    }
}
