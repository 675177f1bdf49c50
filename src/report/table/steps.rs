//! A parser's run on a sheet: its steps, and its verdict.

use super::facts::{Run, TableFacts};
use crate::analysis::lookahead::Lookahead;
use crate::diagnostics::{Result, counted, listed};
use crate::ids::Id;
use crate::limits::Budget;
use crate::report::grid::{Grid, Shape};
use crate::report::sheet::Block;
use crate::report::spelling::{self, END_OF_INPUT};
use crate::syntax::spell::EPSILON;
use crate::tables::{Ending, Move, Parse, Step};

/// Unless all is asked for, so many steps are shown, each with so much of the stack and the input.
const MOST_STEPS: usize = 200;
const MOST_SYMBOLS: usize = 12;

/// A step as it is written: an entry for each symbol or state, and `…` for those left out.
pub(crate) struct ShownStep {
    pub(crate) stack: Vec<String>,
    /// The place in `stack` of its top.
    pub(crate) top: usize,
    pub(crate) input: Vec<String>,
    pub(crate) action: String,
    is_conflict: bool,
}

impl<'a> TableFacts<'a> {
    /// The parser's first steps, or if all is asked for, all of them.
    pub(crate) fn shown_steps(&self) -> impl Iterator<Item = ShownStep> {
        let word: Vec<String> = self.spelled_word().collect();
        let parses = self.run.iter().flat_map(|run| &run.parse);
        let steps = parses.flat_map(|parse| &parse.steps);
        steps.take(self.at_most(MOST_STEPS)).map(move |step| {
            let (stack, top) = self.stack(step);
            ShownStep {
                stack,
                top,
                input: self.shown_input(&word[step.position..]),
                action: self.action(step),
                is_conflict: step.is_conflict,
            }
        })
    }

    pub(super) fn run_blocks(&self, budget: &Budget) -> Result<Vec<Block<'a>>> {
        let Some(run) = &self.run else {
            return Ok(Vec::new());
        };
        let word: Vec<String> = self.spelled_word().collect();
        let mut blocks = Vec::new();
        if let Some(parse) = &run.parse {
            let mut grid = Grid::headed(Shape::HeadedList, ["stack", "input", "action"]);
            for step in self.shown_steps() {
                if step.is_conflict {
                    grid.mark_conflict(2);
                }
                grid.push(
                    [step.stack.join(" "), step.input.join(" "), step.action],
                    budget,
                )?;
            }
            let shown = grid.rows.len() - 1;
            blocks.extend([Block::Heading("steps".to_owned()), Block::Grid(grid)]);
            if shown < parse.total_steps {
                let more = counted(parse.total_steps - shown, "more step");
                blocks.push(Block::Line(format!("… {more} not shown")));
            }
        }
        let verdict = if run.accepts { "accept" } else { "reject" };
        let quoted = match word.len() {
            0 => EPSILON.to_owned(),
            1..=Parse::MOST_SYMBOLS => word.join(" "),
            length => format!("a word of {length} symbols"),
        };
        let reason = self.reason(run).map(|reason| format!(": {reason}"));
        let line = format!("{verdict} {quoted}{}", reason.unwrap_or_default());
        blocks.push(Block::Line(line));
        Ok(blocks)
    }

    /// Why the parser rejects the word.
    pub(super) fn reason(&self, run: &Run) -> Option<String> {
        let parse = run.parse.as_ref()?;
        let place = match self.spelled_word().nth(parse.position) {
            Some(name) => format!("symbol {}, `{name}`", parse.position + 1),
            None => "the end of the word".to_owned(),
        };
        let name = |&on: &Lookahead| spelling::lookahead(self.speller(), on);
        let stuck = match &parse.ending {
            Ending::Accepts => return None,
            Ending::Loops => format!("the parser would go on for ever at {place}"),
            Ending::Rejects(expected) if expected.is_empty() => format!("stuck at {place}"),
            Ending::Rejects(expected) => {
                let expected = listed(expected.iter().map(name));
                format!("stuck at {place}; the table has moves on {expected}")
            }
        };
        Some(match run.is_derived {
            Some(false) => stuck,
            Some(true) => stuck + "; the grammar derives the word, but not as this parser chooses",
            None => stuck + "; the grammar may derive the word, but not as this parser chooses",
        })
    }

    fn most_symbols(&self) -> usize {
        self.at_most(MOST_SYMBOLS).min(Parse::MOST_SYMBOLS)
    }

    fn shown_input(&self, rest: &[String]) -> Vec<String> {
        let shown = &rest[..rest.len().min(self.most_symbols())];
        let end = if shown.len() < rest.len() {
            "…"
        } else {
            END_OF_INPUT
        };
        shown.iter().cloned().chain([end.to_owned()]).collect()
    }

    /// As in textbooks, an LR parser's has its top on the right, and an LL parser's on the left.
    fn stack(&self, step: &Step) -> (Vec<String>, usize) {
        let hidden = step.symbols.len().saturating_sub(self.most_symbols());
        let cut = (step.is_cut || hidden > 0).then(|| "…".to_owned());
        let name = |&sym| spelling::lookahead(self.speller(), Some(sym));
        let symbols = step.symbols[hidden..].iter().map(name);
        match step.states.get(hidden..) {
            Some([bottom, above @ ..]) => {
                let pairs = symbols
                    .zip(above)
                    .flat_map(|(name, state)| [name, state.to_string()]);
                let entries =
                    Vec::from_iter(cut.into_iter().chain([bottom.to_string()]).chain(pairs));
                let top = entries.len() - 1;
                (entries, top)
            }
            _ => {
                let bottom = cut.unwrap_or_else(|| END_OF_INPUT.to_owned());
                (symbols.rev().chain([bottom]).collect(), 0)
            }
        }
    }

    fn action(&self, step: &Step) -> String {
        let object = match step.next {
            Move::Shift(state) => format!(" {state}"),
            Move::Reduce(rule) | Move::Predict(rule) => {
                format!(
                    " {}",
                    self.speller().rule(self.grammar().rule(rule.index()))
                )
            }
            Move::Match(sym) => format!(" {}", spelling::lookahead(self.speller(), Some(sym))),
            Move::Accept | Move::Reject => String::new(),
        };
        let aside = if step.is_conflict {
            " (a conflict)"
        } else {
            ""
        };
        format!("{}{object}{aside}", step.next.name())
    }
}
