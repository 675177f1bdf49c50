//! Runs the cases of `test` blocks.

use super::{Given, Input, Options, Recognizer, Verdict};
use crate::diagnostics::{Diagnostic, Result, counted, shortened};
use crate::document::{Document, Expected, TestCase, tapes};
use crate::limits::Budget;
use crate::syntax::spell::quoted;

/// How a case of a `test` block went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The item did what the case expects.
    Passed,
    /// It did something else.
    Failed,
    /// A limit was reached.
    Unknown,
    /// A pass has changed the item so that the case no longer applies.
    Skipped,
}

impl Status {
    pub(crate) const ALL: [Status; 4] = [
        Status::Passed,
        Status::Failed,
        Status::Unknown,
        Status::Skipped,
    ];

    /// The status in lower case.
    pub fn name(self) -> &'static str {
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
    tapes
        .iter()
        .map(|tape| quoted(&shortened(tape)))
        .collect::<Vec<_>>()
        .join(" ")
}

/// Drops the cases about several tapes from the tests of each item that has lost some.
pub(crate) fn drop_outdated(document: &mut Document) {
    for (item, origin) in document.items.iter().zip(&document.origins) {
        if tapes(item) >= origin.tapes {
            continue;
        }
        document
            .tests_as_written
            .get_or_insert_with(|| document.tests.clone());
        for test in document
            .tests
            .iter_mut()
            .filter(|test| test.item == item.name())
        {
            test.cases
                .retain(|case| tapes_named(case) <= tapes(item).max(1));
        }
    }
}

/// A note for each test that `drop_outdated` has shortened.
pub(crate) fn dropped(document: &Document) -> impl Iterator<Item = Diagnostic> {
    let pairs = document
        .tests_as_written
        .iter()
        .flatten()
        .zip(&document.tests);
    pairs.filter_map(|(written, kept)| {
        let count = written.cases.len() - kept.cases.len();
        (count > 0).then(|| {
            Diagnostic::note(format!(
                "left out {} of `{}`, for naming tapes that it has lost",
                counted(count, "test case"),
                kept.item
            ))
        })
    })
}

fn tapes_named(case: &TestCase) -> usize {
    case.input
        .len()
        .max(if let Expected::Gives(tapes) = &case.expected {
            tapes.len()
        } else {
            0
        })
}

/// Runs `case`, which was written for an item with `tapes_as_written`.
pub(crate) fn check(
    recognizer: &mut Recognizer,
    case: &TestCase,
    tapes_as_written: usize,
    budget: &Budget,
    progress: &mut dyn FnMut(u64),
) -> Result<Checked> {
    let wanted = if let Expected::Gives(tapes) = &case.expected {
        Some(tapes)
    } else {
        None
    };
    let input = shown(&case.input);
    let named = tapes_named(case);
    let is_about_tapes = named > 1 || wanted.is_some();
    if is_about_tapes && named > tapes_as_written {
        let message = format!(
            "the case has {}, but the machine has {tapes_as_written}",
            counted(named, "tape")
        );
        return Ok(Checked {
            status: Status::Failed,
            message,
            reason: None,
        });
    }
    if is_about_tapes && tapes(recognizer.item) != tapes_as_written {
        let message = format!(
            "cases that set or check tapes are skipped, as the passes turned {} into {}",
            counted(tapes_as_written, "tape"),
            tapes(recognizer.item)
        );
        return Ok(Checked {
            status: Status::Skipped,
            message,
            reason: None,
        });
    }

    let inputs = texts(&case.input);
    let outputs = texts(wanted.map_or(&[], Vec::as_slice));
    let outputs = outputs
        .iter()
        .map(|tape| recognizer.split_tape(tape, budget))
        .collect::<Result<Vec<_>>>()?;
    let given = match &inputs[..] {
        [word] if !is_about_tapes => Given::Word(word),
        tapes => Given::Tapes(tapes),
    };
    let outcome = recognizer.run_watched(given, Options::default(), budget, progress)?;
    let (status, message) = match (outcome.verdict, &case.expected, &outcome.machine) {
        (Verdict::Unknown, ..) => (
            Status::Unknown,
            format!("the run on {input} has no verdict"),
        ),
        (Verdict::Accept, Expected::Reject, _) => (
            Status::Failed,
            format!("{input} should be rejected, but is accepted"),
        ),
        (Verdict::Reject, Expected::Accept | Expected::Gives(_), _) => (
            Status::Failed,
            format!("{input} should be accepted, but is rejected"),
        ),
        (_, Expected::Gives(wanted), Some(run)) => {
            let symbols = run.tm().symbols();
            let fits = !run.is_cut()
                && run.tapes().iter().zip(&outputs).all(|(tape, output)| {
                    tape.iter()
                        .map(|&sym| symbols.name(sym))
                        .eq(trimmed(output, symbols.name(run.tm().blank())))
                });
            let message = || {
                format!(
                    "{input} should give {}, but gives {}",
                    shown(wanted),
                    shown(&run.tape_texts())
                )
            };
            if fits {
                (Status::Passed, String::new())
            } else {
                (Status::Failed, message())
            }
        }
        _ => (Status::Passed, String::new()),
    };
    Ok(Checked {
        status,
        message,
        reason: outcome.reason().filter(|_| status != Status::Passed),
    })
}

/// `cells` without its outer blanks.
fn trimmed<'a>(cells: &[&'a str], blank: &str) -> impl Iterator<Item = &'a str> {
    let end = cells
        .iter()
        .rposition(|&cell| cell != blank)
        .map_or(0, |last| last + 1);
    cells[..end]
        .iter()
        .copied()
        .skip_while(move |&cell| cell == blank)
}
