//! From the bytes of a submission to its grade.

use super::alphabet::{read_to_fit, strangers};
use super::forms::{Answer, Form};
use super::grade::{Grade, GradeStatus, Witness, gravest};
use super::shape::Shape;
use crate::diagnostics::{Diagnostic, Result, listed, shortened};
use crate::document::Document;
use crate::equivalence::{self, Comparison};
use crate::formats::{self, ReadOptions};
use crate::ir::{Item, SharedItem};
use crate::limits::{Budget, Limits};
use crate::recognize::{Given, Input, Options, Recognizer};

/// A larger submission is not shown back, nor compared with the others.
const LARGEST_SHOWN: usize = 2_000;
const MOST_RUN_LINES: usize = 40;

/// What every submission is held to.
#[derive(Debug)]
pub(crate) struct Exercise {
    pub(crate) model: SharedItem,
    pub(crate) forms: Vec<Form>,
    pub(crate) read: ReadOptions,
    pub(crate) max_length: Option<usize>,
}

impl Exercise {
    /// Reading, comparing and each form have the `limits` to themselves.
    pub(crate) fn judge(&self, file: &str, bytes: &[u8], limits: &Limits) -> Grade {
        let budget = || Budget::new(limits);
        let model = self.model.copy();
        let document = match read_to_fit(file, bytes, &self.read, &model, &budget()) {
            Ok(document) => document,
            Err(error) => return Grade::of_error(file, &error),
        };
        let checked = self.item_of(&document).and_then(|item| {
            budget().check_size(item.len(), item.symbol_count())?;
            Ok(item)
        });
        let item = match checked {
            Ok(item) => item,
            Err(error) => return Grade::of_error(file, &error.after(document.warnings())),
        };
        let mut grade =
            match equivalence::compare_briefly([&model, item], self.max_length, &budget()) {
                Ok(comparison) => compared(file, &comparison, [&model, item], &budget()),
                Err(error) => Grade::new(file, GradeStatus::Unknown, gravest(&error)),
            };
        let mut findings = Vec::new();
        if document.warnings().iter().any(formats::doubts_skipping) {
            let doubt = "a line that was skipped may belong to the answer";
            findings.push((GradeStatus::Unknown, doubt.to_owned()));
            // That line may be just what a difference lacks.
            grade.status = grade.status.max(GradeStatus::Unknown);
            grade.message.insert_str(0, "without it, ");
            grade.word = None;
        }
        findings.push((grade.status, std::mem::take(&mut grade.message)));
        for form in &self.forms {
            let name = form.name();
            findings.extend(match form.check(item, &budget()) {
                Ok(Answer::Holds) => None,
                Ok(Answer::Broken(why)) => {
                    grade.missing.push(name);
                    Some((GradeStatus::WrongForm, format!("not {name}: {why}")))
                }
                Ok(Answer::Undecided) => Some((
                    GradeStatus::Unknown,
                    format!("whether it is {name} is not known"),
                )),
                Err(error) => Some((GradeStatus::Unknown, format!("{name}: {}", gravest(&error)))),
            });
        }
        findings.sort_by_key(|&(status, _)| status);
        grade.status = findings[0].0;
        grade.message = Vec::from_iter(findings.into_iter().map(|(_, said)| said)).join("; ");
        grade.diagnostics = document.warnings().to_vec();
        if !document.definitions.is_empty() || !document.tests.is_empty() {
            grade.diagnostics.push(Diagnostic::note(
                "ignored the file's passes, tests and imports",
            ));
        }
        if item.symbol_count() <= LARGEST_SHOWN {
            grade.reading = Some(item.to_string());
            grade.shape = Shape::of(item, &budget()).ok();
        }
        grade
    }

    /// Its only item, or else the one that is called as the model is.
    fn item_of<'a>(&self, document: &'a Document) -> Result<&'a Item> {
        let items = document.items();
        match items.iter().find(|item| item.name() == self.model.name) {
            Some(item) => Ok(item),
            None if items.len() > 1 => {
                let fault = format!(
                    "it has several items, {}",
                    listed(items.iter().map(Item::name))
                );
                let mend = format!("keep one, or call the answer `{}`", self.model.name);
                Err(Diagnostic::error(fault).help(mend).into())
            }
            None => document.only_item(),
        }
    }
}

fn compared(
    file: &str,
    comparison: &Comparison,
    [model, item]: [&Item; 2],
    budget: &Budget,
) -> Grade {
    let said = |word: &str, is_models| match is_models {
        true => format!("{word} is in the language, but is rejected"),
        false => format!("{word} is accepted, but is not in the language"),
    };
    if let Some(difference) = &comparison.difference {
        let symbols = comparison.alphabet.spell(&difference.word);
        let symbols = Vec::from_iter(symbols.into_iter().map(str::to_owned));
        let input = match comparison.alphabet.text(&difference.word) {
            Some(text) => Input::Verbatim(text),
            None => Input::Symbols(symbols.clone()),
        };
        let word = Witness {
            symbols,
            quoted: comparison.alphabet.quote(&difference.word),
            is_models: difference.accepted_by == 0,
            run: run(item, &input, budget).unwrap_or_else(|error| gravest(&error)),
        };
        let mut message = said(&word.quoted, word.is_models);
        let is_in_word = |name: &&str| word.symbols.iter().any(|it| it == name);
        if let Some(name) = strangers(item, model).into_iter().find(is_in_word) {
            let is = match name.chars().nth(1) {
                Some(_) => "is one symbol here, and",
                None => "is",
            };
            message += &format!(", since `{}` {is} not in the alphabet", shortened(name));
        }
        return Grade {
            word: Some(word),
            ..Grade::new(file, GradeStatus::Different, message)
        };
    }
    let (status, message) = if let Some(side) = comparison.unshown_difference() {
        (
            GradeStatus::Different,
            said("a word too long to show", side == 0),
        )
    } else if let Some(proof) = comparison.proof() {
        (
            GradeStatus::Proved,
            format!("the language is proved right {}", proof.method.phrase()),
        )
    } else if comparison.undecided > 0 || comparison.listed_below == 0 {
        // A run with no end may be the very word that differs.
        (GradeStatus::Unknown, comparison.caveats().join("; "))
    } else {
        (
            GradeStatus::NoDifferenceFound,
            format!("no difference in {}", comparison.attempts().join(", ")),
        )
    };
    Grade::new(file, status, message)
}

/// How `item` accepts a word, or where it gets stuck.
fn run(item: &Item, word: &Input, budget: &Budget) -> Result<String> {
    let options = Options {
        trace: true,
        ..Options::default()
    };
    let mut recognizer = Recognizer::new(item, budget)?;
    let shown = recognizer
        .run_watched(Given::Word(word), options, budget, &mut drop)?
        .to_string();
    let mut lines = shown.lines();
    let mut kept: String = lines
        .by_ref()
        .take(MOST_RUN_LINES)
        .flat_map(|line| [line, "\n"])
        .collect();
    kept.extend(lines.next().map(|_| "…\n"));
    Ok(kept)
}
