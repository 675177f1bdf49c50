//! From a source to a document, stage by stage.

use super::oddities::Odd;
use super::page::{self, Page};
use super::search::Doubts;
use super::vocabulary::Subject;
use super::{clean, grammar, machine, survey};
use crate::diagnostics::{Reporter, Result, Source};
use crate::document::Document;
use crate::formats::ReadOptions;
use crate::limits::Budget;

pub(in crate::formats) fn read(
    source: &Source,
    options: &ReadOptions,
    budget: &Budget,
) -> Result<Document> {
    let folded = clean::folded(source);
    let latex = clean::without_latex(&folded);
    let source = latex.as_ref().unwrap_or(&folded);
    let named = clean::without_sets(source);
    let source = named.as_ref().unwrap_or(source);
    let text = clean::without_comments(source.text());
    let mut doubts = Doubts::default();
    let page = Page {
        text: &text,
        lines: page::lines(&text, source.text(), &mut doubts),
        options,
        budget,
    };
    for line in page.lines.iter().filter(|line| !line.is_comment) {
        let mut controls = line
            .text
            .matches(|c: char| c.is_control() && !c.is_whitespace());
        doubts.once(Odd::Control, controls.next());
        if let Some(at) = latex.as_ref().and_then(|_| line.text.find('\\')) {
            let length = clean::command(&line.text[at + 1..]).len();
            doubts.once(Odd::Latex, &line.text[at..=at + length]);
        }
    }
    let sheet = survey::read(&page, &mut doubts)?;
    let mut document = Document::new(source);
    match sheet.subject {
        _ if !doubts.is_sound() => {}
        Subject::Grammar => grammar::build(&page, &sheet, &mut document, &mut doubts)?,
        _ => machine::build(&page, &sheet, &mut document, &mut doubts)?,
    }
    let mut reporter = Reporter::new(source);
    let told = doubts.diagnostics(|place| page.place(place));
    for diagnostic in told.into_iter().chain(document.warnings) {
        reporter.push(diagnostic);
    }
    document.warnings = reporter.finish()?;
    Ok(document)
}
