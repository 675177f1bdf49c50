//! The diagnostics of a text, each at a place in it and with the mends that can be made there.

use super::index::Class;
use super::{Action, Buffer, Change, Edit};
use crate::diagnostics::{Diagnostic, ErrorKind, Label, Mend, Position, Result, Severity};
use crate::document::Document;
use crate::facade::Session;
use crate::formats::ReadOptions;
use crate::syntax::lexemes::{Sort, is_in_name};
use crate::syntax::spell;
use std::ops::Range;

/// A [`Diagnostic`], as an editor shows it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// Where it is. One that is in another file, or has no place, is at the start of the text.
    pub span: Range<usize>,
    /// How much it matters.
    pub severity: Severity,
    /// What is wrong, and on further lines how to mend it.
    pub message: String,
    /// The other places that it speaks of.
    pub related: Vec<(Range<usize>, String)>,
    mends: Vec<Mend>,
}

impl Buffer {
    /// All that `autoc check` would say of the text. No pass is run.
    ///
    /// # Errors
    /// Only if the work is cancelled.
    pub fn problems(&self, session: &Session) -> Result<Vec<Problem>> {
        session.limits().check_cancelled()?;
        if self.text().trim().is_empty() {
            return Ok(Vec::new());
        }
        let mut found = Vec::new();
        let mut faults = Vec::new();
        match self.read(session) {
            Ok(document) => {
                found.extend_from_slice(document.warnings());
                faults.extend(session.passes(Some(&document), &mut found).err());
                found.extend(session.check(&document)?);
            }
            Err(error) => faults.push(error),
        }
        session.limits().check_cancelled()?;
        let all = faults.iter().flat_map(|it| it.diagnostics()).chain(&found);
        Ok(all.map(|diagnostic| self.problem(diagnostic)).collect())
    }

    /// The content of a half-typed file may not show its format, so the name is asked first.
    pub(super) fn read(&self, session: &Session) -> Result<Document> {
        let read = |from| {
            let options = ReadOptions {
                from,
                ..ReadOptions::default()
            };
            session.read(self.name(), self.text(), &options)
        };
        let from = self.format_by_name();
        read(from).or_else(|error| match (from, error.kind()) {
            (Some(_), ErrorKind::Invalid) => read(None).map_err(|_| error),
            _ => Err(error),
        })
    }

    fn problem(&self, diagnostic: &Diagnostic) -> Problem {
        let mut problem = Problem {
            span: 0..0,
            severity: diagnostic.severity(),
            message: diagnostic.message().into(),
            related: Vec::new(),
            mends: Vec::new(),
        };
        let labels = diagnostic.labels();
        let is_same_text = diagnostic.source_text() == Some(self.text());
        // A reader may have cleaned the text. It keeps the lines, but not the offsets.
        let place = |label: &Label| match is_same_text {
            true => label.span.clone(),
            false => self.offset(label.start)..self.offset(label.end),
        };
        match (diagnostic.source_name(), labels.split_first()) {
            (Some(name), Some((first, others))) if name == self.name() => {
                problem.span = place(first);
                if !matches!(first.message.as_str(), "" | "here") {
                    problem.message += &format!("\n{}", first.message);
                }
                problem
                    .related
                    .extend(others.iter().map(|it| (place(it), it.message.clone())));
                if is_same_text {
                    problem.mends.clone_from(&diagnostic.mends);
                }
            }
            (Some(name), Some((first, _))) => {
                let Position { line, column } = first.start;
                problem
                    .message
                    .insert_str(0, &format!("{name}:{line}:{column}: "));
                let imports = &self.index().imports;
                let is_it = |path: &str| name.ends_with(path.trim_start_matches(['.', '/']));
                let line = imports
                    .iter()
                    .find(|it| is_it(&it.text))
                    .or(imports.first());
                problem.span = line.map_or(0..0, |it| it.span.range());
            }
            _ => {}
        }
        for line in diagnostic.help_lines() {
            problem.message += &format!("\nhelp: {line}");
        }
        problem
    }

    fn offset(&self, Position { line, column }: Position) -> usize {
        let mut lines = self.text().split_inclusive('\n');
        let start: usize = lines.by_ref().take(line - 1).map(str::len).sum();
        let characters = lines
            .next()
            .unwrap_or_default()
            .trim_end_matches('\n')
            .chars();
        start
            + characters
                .take(column - 1)
                .map(char::len_utf8)
                .sum::<usize>()
    }

    /// The quick fixes for one of this text's problems, the likeliest first.
    pub fn fixes(&self, problem: &Problem) -> Vec<Action> {
        let fixes = problem.mends.iter();
        fixes
            .filter_map(|mend| self.fix(mend, problem.span.clone()))
            .collect()
    }

    fn fix(&self, mend: &Mend, place: Range<usize>) -> Option<Action> {
        let edit = match mend {
            Mend::Replace(span, text) => Edit::new(span.range(), text),
            Mend::Respell { written, meant } => self.respelled(place, written, meant)?,
            Mend::Header(line) => {
                let lexemes = self
                    .index()
                    .lexemes_in(self.index().region_at(place.start)?.span);
                let mut code = lexemes.iter().filter(|it| it.sort != Sort::Comment);
                code.find(|it| self.at(it.span) == "{")?;
                self.statement_before(code.next()?.span.start, line)?
            }
            Mend::Before(at, line) => self.statement_before(*at, line)?,
            Mend::Pass(pass) => {
                let item = self
                    .index()
                    .region_at(place.start)
                    .filter(|it| it.class == Class::Item)?;
                return Some(Action::pass(pass, &item.name.text, place.start));
            }
        };
        let old = self.text().get(edit.span.clone())?;
        let [old, new] =
            [old, edit.text.trim_end_matches("; ")].map(|it| spell::visible(it.trim()));
        let title = match (edit.span.is_empty(), edit.text.is_empty()) {
            (true, _) => format!("Add `{new}`"),
            (false, true) => format!("Delete `{old}`"),
            (false, false) => format!("Write `{new}`"),
        };
        let change = Change::Edit(edit);
        Some(Action { title, change })
    }

    /// Gives nothing unless `written` is a whole word of `place`, and `meant` can stand there as it is.
    fn respelled(&self, place: Range<usize>, written: &str, meant: &str) -> Option<Edit> {
        let text = self.text().get(place.clone())?;
        let (at, _) = text.match_indices(written).find(|&(at, _)| {
            let is_letter = |c| c != '\'' && is_in_name(c);
            !text[..at].ends_with(is_letter) && !text[at + written.len()..].starts_with(is_letter)
        })?;
        let is_enclosed = text[..at].ends_with(['"', '\'', '<']);
        let fits =
            |c| is_in_name(c) || "-./".contains(c) || is_enclosed && !"\"<>|\\\n".contains(c);
        let start = place.start + at;
        meant
            .chars()
            .all(fits)
            .then(|| Edit::new(start..start + written.len(), meant))
    }

    /// Puts `line` before the statement at `at`, and before any doc comment of that.
    fn statement_before(&self, at: usize, line: &str) -> Option<Edit> {
        let before = self.text().get(..at)?;
        let indent = &before[self.source.line_around(at).start..];
        if !indent.trim().is_empty() {
            return Some(Edit::new(at..at, format!("{line}; ")));
        }
        let above = before[..at - indent.len()].split_inclusive('\n').rev();
        let doc = above.take_while(|it| it.trim_start().starts_with("///"));
        let start = at - indent.len() - doc.map(str::len).sum::<usize>();
        Some(Edit::new(start..start, format!("{indent}{line}\n")))
    }
}
