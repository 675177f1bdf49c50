//! A PDA's run.

use super::clip::{MOST_LINES, clipped_end, spelled};
use crate::diagnostics::counted;
use crate::ir::{Kind, Pda, Sym};
use crate::syntax::spell::Speller;
use serde_json::json;
use std::fmt;

/// `Display` shows a line for each configuration.
#[derive(Clone, Debug)]
pub(crate) struct PdaRun<'a> {
    pub(crate) pda: &'a Pda,
    pub(crate) word: Vec<Sym>,
    /// The numbers of the moves, in order.
    pub(crate) moves: Vec<usize>,
}

/// A moment in a run. `None` stands where a long sequence is cut.
pub(crate) struct Configuration {
    /// How many moves came before.
    pub(crate) step: usize,
    pub(crate) state: Sym,
    /// How many symbols are read.
    pub(crate) position: usize,
    pub(crate) rest: Vec<Option<Sym>>,
    /// Top first.
    pub(crate) stack: Vec<Option<Sym>>,
}

impl PdaRun<'_> {
    pub(super) fn legend(&self) -> &'static str {
        match self.pda.is_finite() {
            true => "(state, rest of input)",
            false => "(state, rest of input, stack)",
        }
    }

    pub(super) fn json(&self) -> Vec<serde_json::Value> {
        let name = |sym| self.pda.symbols().name(sym);
        let names =
            |symbols: &[Option<Sym>]| symbols.iter().map(|sym| sym.map(name)).collect::<Vec<_>>();
        let json = self.configurations().into_iter().map(|at| {
            json!({
                "step": at.step,
                "state": name(at.state),
                "position": at.position,
                "input": names(&at.rest),
                "stack": names(&at.stack),
            })
        });
        json.collect()
    }

    /// Every configuration; of a long run, the first `MOST_LINES` and the last.
    pub(crate) fn configurations(&self) -> Vec<Configuration> {
        let mut state = self.pda.start();
        let mut position = 0;
        let mut shown = Vec::new();
        let mut stack: Vec<Sym> = self.pda.initial_stack().iter().rev().copied().collect();
        for step in 0..=self.moves.len() {
            if step < MOST_LINES || step == self.moves.len() {
                let rest = clipped_end(self.word[position..].iter().copied()).collect();
                let stack = clipped_end(stack.iter().rev().copied()).collect();
                shown.push(Configuration {
                    step,
                    state,
                    position,
                    rest,
                    stack,
                });
            }
            if let Some(next) = self.moves.get(step).map(|&number| self.pda.move_at(number)) {
                stack.truncate(stack.len() - next.pop.len());
                stack.extend(next.push.iter().rev());
                state = next.to;
                position += next.read.len();
            }
        }
        shown
    }
}

impl fmt::Display for PdaRun<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let speller = Speller::new(self.pda.symbols(), Kind::Pda);
        let mut next_step = 0;
        for Configuration {
            step,
            state,
            rest,
            stack,
            ..
        } in self.configurations()
        {
            if step > next_step {
                writeln!(
                    f,
                    "… {} not shown; --emit=json has every move",
                    counted(step - next_step, "step")
                )?;
            }
            let [rest, stack] = [rest, stack].map(|symbols| spelled(speller, &symbols));
            let stack = if self.pda.is_finite() {
                String::new()
            } else {
                format!(", {stack}")
            };
            writeln!(
                f,
                "{} ({}, {rest}{stack})",
                if step == 0 { " " } else { "⊢" },
                speller.symbol(state)
            )?;
            next_step = step + 1;
        }
        Ok(())
    }
}
