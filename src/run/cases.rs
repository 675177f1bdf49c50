//! Runs the cases of `test` blocks.

use super::{Input, Options, Runner, Verdict};
use crate::document::{Expected, TestCase};
use crate::ir::Item;
use crate::report::{Budget, Result, counted, shortened};
use crate::syntax::spell::quoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Passed,
    Failed,
    /// A limit was reached.
    Unknown,
    /// A pass has changed the item so that the case no longer applies.
    Skipped,
}

impl Status {
    pub(crate) const ALL: [Status; 4] = [Status::Passed, Status::Failed, Status::Unknown, Status::Skipped];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Status::Passed => "passed",
            Status::Failed => "failed",
            Status::Unknown => "unknown",
            Status::Skipped => "skipped",
        }
    }
}

/// How a case went.
pub(crate) struct Checked {
    pub(crate) status: Status,
    /// What was wanted and what happened, unless it passed.
    pub(crate) message: String,
    pub(crate) reason: Option<String>,
}

fn texts(written: &[String]) -> Vec<Input> {
    written.iter().cloned().map(Input::Text).collect()
}

fn shown(tapes: &[String]) -> String {
    tapes.iter().map(|tape| quoted(&shortened(tape))).collect::<Vec<_>>().join(" ")
}

/// Runs `case` on `item`, for which `runner` was made.
pub(crate) fn check(item: &Item, runner: &mut Runner, case: &TestCase, budget: &Budget) -> Result<Checked> {
    let wanted = if let Expected::Gives(tapes) = &case.expected { Some(tapes) } else { None };
    let (input, named) = (shown(&case.input), case.input.len().max(wanted.map_or(0, Vec::len)));
    let tapes = if let Item::Tm(tm) = item { tm.tapes() } else { 0 };
    if named > tapes.max(1) || wanted.is_some() && tapes == 0 {
        let message = format!("the case is for {}, and `{}` has {tapes}", counted(named, "tape"), item.name());
        return Ok(Checked { status: Status::Skipped, message, reason: None });
    }

    let (inputs, outputs) = (texts(&case.input), texts(wanted.map_or(&[], Vec::as_slice)));
    let outputs = outputs.iter().map(|tape| Ok(runner.tape_splitter()?.split(tape, budget)?.symbols));
    let outputs = outputs.collect::<Result<Vec<_>>>()?;
    let outcome = match &inputs[..] {
        [word] if wanted.is_none() => runner.run(word, Options::default(), budget)?,
        tapes => runner.run_tapes(tapes, Options::default(), budget)?,
    };
    let (status, message) = match (outcome.verdict, &case.expected, &outcome.machine) {
        (Verdict::Unknown, ..) => (Status::Unknown, format!("the run on {input} has no verdict")),
        (Verdict::Accept, Expected::Reject, _) => {
            (Status::Failed, format!("{input} should be rejected, but is accepted"))
        }
        (Verdict::Reject, Expected::Accept | Expected::Gives(_), _) => {
            (Status::Failed, format!("{input} should be accepted, but is rejected"))
        }
        (_, Expected::Gives(wanted), Some(run)) => {
            let symbols = run.tm().symbols();
            let fits = run.tapes().iter().zip(&outputs).all(|(tape, output)| {
                tape.iter().map(|&sym| symbols.name(sym)).eq(trimmed(output, symbols.name(run.tm().blank())))
            });
            let message = || format!("{input} should give {}, but gives {}", shown(wanted), shown(&run.tape_texts()));
            if fits { (Status::Passed, String::new()) } else { (Status::Failed, message()) }
        }
        _ => (Status::Passed, String::new()),
    };
    Ok(Checked { status, message, reason: outcome.reason().filter(|_| status != Status::Passed) })
}

/// `cells` without its outer blanks.
fn trimmed<'a>(cells: &[&'a str], blank: &str) -> impl Iterator<Item = &'a str> {
    let end = cells.iter().rposition(|&cell| cell != blank).map_or(0, |last| last + 1);
    cells[..end].iter().copied().skip_while(move |&cell| cell == blank)
}
