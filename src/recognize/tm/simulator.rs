//! A run from start to end: the engine while there is no choice, and the search once there is.

use super::endless::Proof;
use super::engine::{Engine, Stop};
use super::meter::Meter;
use super::search::Search;
use crate::diagnostics::{Diagnostic, ErrorKind, Limit, Result, counted};
use crate::ir::{Sym, Tm};
use crate::limits::Budget;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// It entered a final state.
    Accepted,
    /// No move fits.
    Stuck,
    Endless(Proof),
    /// The machine had choices, and none leads to a final state.
    Exhausted,
    OutOf(Limit),
}

impl Ending {
    /// Whether the machine accepts, unless that is unknown.
    pub(crate) fn accepts(self) -> Option<bool> {
        match self {
            Ending::OutOf(_) => None,
            _ => Some(self == Ending::Accepted),
        }
    }
}

/// A machine that is ready to run. It keeps its tables and tapes, so a short run allocates nothing.
pub(crate) struct Simulator {
    pub(super) engine: Engine,
    /// The moves that the last run took where it had a choice.
    pub(super) chosen: Vec<u32>,
    branched: bool,
}

impl Simulator {
    pub(crate) fn new(tm: &Tm) -> Self {
        Simulator {
            engine: Engine::new(tm),
            chosen: Vec::new(),
            branched: false,
        }
    }

    /// The machine. Its symbol table also has what [`Simulator::symbol`] added.
    pub(crate) fn tm(&self) -> &Tm {
        &self.engine.program.tm
    }

    /// The symbol of this name, for use in an input. Only `*` reads one that the machine never
    /// names.
    pub(crate) fn symbol(&mut self, name: &str) -> Sym {
        self.engine.program.tm.symbols_mut().terminal(name)
    }

    /// Runs with a word of `input` on each of the first tapes. Reaching a limit is an ending, not
    /// an error. `Limits::max_steps` bounds each branch. A long run calls `progress` with its steps
    /// many times a second.
    pub(crate) fn run(
        &mut self,
        input: &[impl AsRef<[Sym]>],
        budget: &Budget,
        progress: &mut dyn FnMut(u64),
    ) -> Result<Run<'_>> {
        let tapes = self.tm().tapes();
        if input.len() > tapes {
            let message = format!(
                "`{}` has {}, not {}",
                self.tm().name(),
                counted(tapes, "tape"),
                input.len()
            );
            return Err(Diagnostic::error(message)
                .help("give at most one input for each tape")
                .into());
        }
        self.engine.load(input);
        self.chosen.clear();
        self.branched = false;
        let mut meter = Meter::new(budget, progress);
        let ending = self
            .finish(&mut meter)
            .or_else(|error| match error.kind() {
                ErrorKind::Limit(limit) => Ok(Ending::OutOf(limit)),
                _ => Err(error),
            })?;
        Ok(Run {
            simulator: self,
            ending,
            work: meter.work,
        })
    }

    fn finish(&mut self, meter: &mut Meter) -> Result<Ending> {
        let max_steps = meter.budget.limits().max_steps;
        Ok(match self.engine.run(max_steps, true, meter)? {
            Stop::Halted if self.tm().finals().contains(self.engine.state) => Ending::Accepted,
            Stop::Halted => Ending::Stuck,
            Stop::Paused => Ending::OutOf(Limit::Steps),
            Stop::Endless(proof) => Ending::Endless(proof),
            Stop::Choice => {
                self.branched = true;
                let accepted = Search::new().run(&mut self.engine, &mut self.chosen, meter)?;
                if accepted {
                    Ending::Accepted
                } else {
                    Ending::Exhausted
                }
            }
        })
    }
}

/// The end of a run. Where there were choices, it is the end of a shortest accepting branch, or
/// else of the longest branch that was followed.
pub(crate) struct Run<'a> {
    pub(super) simulator: &'a Simulator,
    pub(crate) ending: Ending,
    /// The work that it took, in the units of `Budget::charge`.
    pub(crate) work: u64,
}

impl Run<'_> {
    /// How many configurations a trace shows unless the user asks otherwise.
    pub(crate) const USUAL_FRAMES: usize = 400;

    pub(crate) fn tm(&self) -> &Tm {
        self.simulator.tm()
    }

    pub(crate) fn state(&self) -> Sym {
        self.simulator.engine.state
    }

    pub(crate) fn steps(&self) -> u64 {
        self.simulator.engine.steps
    }

    pub(super) fn branched(&self) -> bool {
        self.simulator.branched
    }

    /// Whether the tapes are the machine's result: it had no choice, and it accepted, or halted
    /// and has no state to accept in.
    pub(crate) fn has_output(&self) -> bool {
        let has_halted = self.ending == Ending::Stuck && self.tm().finals().is_empty();
        !self.branched() && !self.is_cut() && (self.ending == Ending::Accepted || has_halted)
    }

    /// Whether a tape is too long for memory, so that `tapes` has only a part of it.
    pub(crate) fn is_cut(&self) -> bool {
        self.simulator.engine.is_cut()
    }

    /// What each tape holds, without its outer blanks.
    pub(crate) fn tapes(&self) -> Vec<Vec<Sym>> {
        let Engine { program, tapes, .. } = &self.simulator.engine;
        tapes
            .iter()
            .map(|tape| {
                tape.cells[tape.written()]
                    .iter()
                    .map(|&cell| program.symbol(cell))
                    .collect()
            })
            .collect()
    }
}
