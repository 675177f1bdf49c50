//! A run and its trace, as text and as JSON.

use super::stretch::Stretch;
use super::tape::{Cell, Tape};
use super::trace::{Frame, Window};
use super::{Ending, Proof, Run};
use crate::diagnostics::{Limit, listed, table, with_commas};
use crate::ir::Sym;
use crate::syntax::spell;
use indexmap::IndexMap;
use serde_json::{Map, Value, json};
use std::fmt::Write;

/// A tape longer than this is shown with a count of each symbol.
const LONGEST_UNCOUNTED: usize = 60;
/// One longer than this is shown as runs, if on average those have more than `CELLS_PER_RUN`.
const LONGEST_SPELLED: usize = 100_000;
const CELLS_PER_RUN: usize = 20;

fn steps(count: u64) -> String {
    format!(
        "{} step{}",
        with_commas(count),
        if count == 1 { "" } else { "s" }
    )
}

/// A name that keeps to its line.
fn visible(name: &str) -> String {
    if name.contains(spell::is_invisible) {
        spell::quoted(name)
    } else {
        name.to_owned()
    }
}

impl Run<'_> {
    fn name(&self, sym: Sym) -> &str {
        self.tm().symbols().name(sym)
    }

    /// Symbols stand side by side, unless some name is longer than a character.
    fn separator(&self, cells: &[Sym]) -> &'static str {
        if cells
            .iter()
            .all(|&sym| self.name(sym).chars().nth(1).is_none())
        {
            ""
        } else {
            " "
        }
    }

    fn joined(&self, cells: &[Sym]) -> String {
        let separator = self.separator(cells);
        let mut text: String = cells
            .iter()
            .flat_map(|&sym| [self.name(sym), separator])
            .collect();
        text.truncate(text.len().saturating_sub(separator.len()));
        text
    }

    /// A string a tape, without its outer blanks. One that is too long for memory is given as runs.
    pub(crate) fn tape_texts(&self) -> Vec<String> {
        let text = |tape: &Tape| match tape.is_cut() {
            true => self.in_runs(&tape.stretches()),
            false => self.joined(&self.symbols(&tape.cells[tape.written()])),
        };
        self.simulator.engine.tapes.iter().map(text).collect()
    }

    /// One line on how the run ended, without the verdict.
    pub(crate) fn reason(&self) -> String {
        let state = visible(self.name(self.state()));
        let taken = steps(self.steps());
        match self.ending {
            Ending::Accepted if self.branched() => {
                format!("a branch reached the final state `{state}` after {taken}")
            }
            Ending::Accepted => format!("reached the final state `{state}` after {taken}"),
            Ending::Stuck => {
                let engine = &self.simulator.engine;
                let read = engine
                    .tapes
                    .iter()
                    .map(|tape| visible(self.name(engine.program.symbol(tape.read()))));
                format!(
                    "no move fits state `{state}` reading {} after {taken}",
                    listed(read)
                )
            }
            Ending::Endless(Proof::Sweep) => {
                format!("never halts: after {taken}, state `{state}` moves over blanks for ever")
            }
            Ending::Endless(Proof::Cycle { period }) => {
                format!(
                    "never halts: after {taken}, the same configuration comes back every {}",
                    steps(period)
                )
            }
            Ending::Endless(Proof::Drift { period }) => {
                format!(
                    "never halts: after {taken}, a pattern of {} repeats, ever further into the blanks",
                    steps(period)
                )
            }
            Ending::Endless(Proof::Induction) => {
                format!(
                    "never halts: after {taken}, the same moves repeat over runs of cells that never get shorter"
                )
            }
            Ending::OutOf(Limit::Steps) if self.steps() == u64::MAX => {
                format!("still running after {taken}, which is as many as can be counted")
            }
            Ending::Exhausted => "no branch accepts: each one gets stuck or never halts".to_owned(),
            Ending::OutOf(limit) => {
                let subject = if self.branched() {
                    "some branch is still running"
                } else {
                    "still running"
                };
                format!(
                    "{subject} after {taken}; raise the limit with {}",
                    limit.flag()
                )
            }
        }
    }

    /// A line each for the state, the steps and every tape. A machine that has not halted shows
    /// only the cells near its heads.
    pub(crate) fn details(&self) -> String {
        let mut text = format!(
            "state: {}\nsteps: {}\n",
            visible(self.name(self.state())),
            self.steps()
        );
        let tapes: Vec<String> = match self.ending {
            Ending::Accepted | Ending::Stuck => (self.simulator.engine.tapes.iter())
                .map(|tape| self.whole_tape(tape))
                .collect(),
            _ => self
                .simulator
                .engine
                .frame()
                .tapes
                .iter()
                .map(|window| self.window(window))
                .collect(),
        };
        for (label, tape) in self.tape_labels().zip(tapes) {
            _ = writeln!(text, "{label}: {tape}");
        }
        text
    }

    fn tape_labels(&self) -> impl Iterator<Item = String> {
        let count = self.tm().tapes();
        (1..=count).map(move |number| {
            if count == 1 {
                "tape".to_owned()
            } else {
                format!("tape {number}")
            }
        })
    }

    fn symbols(&self, cells: &[Cell]) -> Vec<Sym> {
        let program = &self.simulator.engine.program;
        cells.iter().map(|&cell| program.symbol(cell)).collect()
    }

    fn whole_tape(&self, tape: &Tape) -> String {
        let cells = &tape.cells[tape.written()];
        let spelled = || self.joined(&self.symbols(cells));
        if cells.len() <= LONGEST_UNCOUNTED && !tape.is_cut() {
            return if cells.is_empty() {
                "ε".to_owned()
            } else {
                spelled()
            };
        }
        let stretches = tape.stretches();
        let mut counts: IndexMap<Sym, u64> = IndexMap::new();
        for stretch in &stretches {
            for sym in self.symbols(&stretch.cells) {
                let count = counts.entry(sym).or_default();
                *count = count.saturating_add(stretch.count);
            }
        }
        let count = |(&sym, &count)| format!("{} × `{}`", with_commas(count), self.name(sym));
        let is_in_runs = tape.is_cut()
            || cells.len() > LONGEST_SPELLED && stretches.len() * CELLS_PER_RUN < cells.len();
        let contents = if is_in_runs {
            self.in_runs(&stretches)
        } else {
            spelled()
        };
        format!(
            "{contents} ({})",
            Vec::from_iter(counts.iter().map(count)).join(", ")
        )
    }

    /// `1 (2 1)^1000 2^5`
    fn in_runs(&self, stretches: &[Stretch]) -> String {
        let run = |stretch: &Stretch| {
            let symbols = self.symbols(&stretch.cells).into_iter();
            let block =
                Vec::from_iter(symbols.map(|sym| spell::machine_name(self.name(sym)))).join(" ");
            match (stretch.count, stretch.cells.len()) {
                (1, _) => block,
                (count, 1) => format!("{block}^{count}"),
                (count, _) => format!("({block})^{count}"),
            }
        };
        Vec::from_iter(stretches.iter().map(run)).join(" ")
    }

    /// The head's cell is in brackets.
    fn window(&self, window: &Window) -> String {
        let mut parts: Vec<String> = window
            .cells
            .iter()
            .map(|&sym| visible(self.name(sym)))
            .collect();
        parts[window.head] = format!("[{}]", parts[window.head]);
        let [before, after] = window.cut.map(|cut| if cut { "…" } else { "" });
        format!(
            "{before}{}{after}",
            parts.join(self.separator(&window.cells))
        )
    }

    /// `verdict`, `state`, `steps`, `tapes` and `reason`; `endless` if it is proved, `limit` if
    /// one was reached, and `runs` if a tape is too long for memory.
    pub(crate) fn json(&self) -> Map<String, Value> {
        let verdict =
            self.ending.accepts().map_or(
                "unknown",
                |accepts| if accepts { "accept" } else { "reject" },
            );
        let mut fields = vec![
            ("verdict", json!(verdict)),
            ("state", json!(self.name(self.state()))),
            ("steps", json!(self.steps())),
            ("tapes", json!(self.tape_texts())),
            ("reason", json!(self.reason())),
        ];
        match self.ending {
            Ending::Endless(_) => fields.push(("endless", json!(true))),
            Ending::OutOf(limit) => fields.push(("limit", json!(limit.flag()))),
            _ => {}
        }
        if self.is_cut() {
            let run = |it: &Stretch| {
                let names = Vec::from_iter(
                    self.symbols(&it.cells)
                        .into_iter()
                        .map(|sym| self.name(sym)),
                );
                json!({"cells": names, "count": it.count})
            };
            let runs = |tape: &Tape| Value::from_iter(tape.stretches().iter().map(run));
            fields.push((
                "runs",
                self.simulator.engine.tapes.iter().map(runs).collect(),
            ));
        }
        fields
            .into_iter()
            .map(|(key, value)| (key.to_owned(), value))
            .collect()
    }

    /// A table with a line a frame.
    pub(crate) fn trace_text(&self, frames: &[Frame]) -> String {
        let heading = ["step".to_owned(), "state".to_owned()]
            .into_iter()
            .chain(self.tape_labels())
            .collect();
        let row = |frame: &Frame| {
            let tapes = frame.tapes.iter().map(|window| self.window(window));
            [frame.step.to_string(), visible(self.name(frame.state))]
                .into_iter()
                .chain(tapes)
                .collect()
        };
        let rows: Vec<Vec<String>> = std::iter::once(heading)
            .chain(frames.iter().map(row))
            .collect();
        let table = table(&rows, usize::MAX);
        let mut lines = table.split_inclusive('\n');
        let mut text = String::from_iter(lines.next());
        let mut expected = 0;
        for (frame, line) in frames.iter().zip(lines) {
            if frame.step > expected {
                _ = writeln!(text, "… {} not shown", steps(frame.step - expected));
            }
            text += line;
            expected = frame.step + 1;
        }
        text
    }

    /// An object a frame: `step`, `state`, the next `move`'s number, and for each of `tapes` its
    /// `cells` near the head, the index of the `head` among them, and whether it is `cut` on the
    /// left and right.
    pub(crate) fn trace_json(&self, frames: &[Frame]) -> Value {
        let tape = |window: &Window| {
            let cells: Vec<&str> = window.cells.iter().map(|&sym| self.name(sym)).collect();
            json!({"cells": cells, "head": window.head, "cut": window.cut})
        };
        let frame = |frame: &Frame| {
            let tapes: Value = frame.tapes.iter().map(tape).collect();
            json!({"step": frame.step, "state": self.name(frame.state), "tapes": tapes, "move": frame.next_move})
        };
        frames.iter().map(frame).collect()
    }
}
