//! Applying a pass to the item under the cursor.

use super::index::{Class, Region};
use super::library::Library;
use super::{Action, Buffer, Edit};
use crate::diagnostics::{Error, Result, Span};
use crate::document::Document;
use crate::facade::{Observer, Session, TransformOptions};
use crate::ir::Model;
use crate::syntax::lexemes::Sort;
use crate::syntax::lower;
use rustc_hash::{FxHashMap, FxHashSet};

/// What a statement is about: the head of a rule, the left side of a move, or the key of a header.
fn subject(line: &str) -> &str {
    let end = ["->", "→", "::=", ":"]
        .iter()
        .filter_map(|it| line.find(it))
        .min();
    line[..end.unwrap_or(line.len())].trim()
}

impl Buffer {
    fn item_at(&self, at: usize) -> Option<&Region> {
        let region = self.index().region_at(at);
        region.filter(|it| it.class == Class::Item && !it.is_inner)
    }

    /// An action for each pass and pipeline that takes the grammar or machine at `at`, and needs no second item. The
    /// user's own come first.
    pub fn passes(&self, session: &Session, at: usize) -> Vec<Action> {
        let Some(item) = self.item_at(at) else {
            return Vec::new();
        };
        let model = match item.keyword.as_str() {
            "ebnf" => Some(Model::Grammar),
            "regex" => Some(Model::Fa),
            keyword => Model::named(keyword),
        };
        let library = Library::of(self, session);
        let mut seen = FxHashSet::default();
        let mut passes = library.summaries();
        passes.retain(|pass| {
            let fits = |model| pass.takes.iter().any(|it| it.includes(model));
            let is_enough = !pass.options.iter().any(|option| option.is_item);
            !pass.is_facts && model.is_some_and(fits) && is_enough && seen.insert(&pass.name)
        });
        let action = |name: &str| Action::pass(name, &item.name.text, at);
        passes.iter().map(|pass| action(&pass.name)).collect()
    }

    /// Runs `pipeline` on the item at `at`, and gives the edit that puts the result in its place, or nothing if that is
    /// the same item. Each comment in the item moves to a line of its own, above what it was about if that is still there.
    ///
    /// # Errors
    /// If the item has a fault, or the [pipeline fails](crate::Passes::transform). Faults elsewhere in the text matter
    /// unless the pipeline is just a standard pass.
    pub fn apply(
        &self,
        session: &Session,
        at: usize,
        pipeline: &str,
        observer: &mut dyn Observer,
    ) -> Result<Option<Edit>> {
        let region = self
            .item_at(at)
            .ok_or_else(|| Error::new("there is no grammar or machine here"))?;
        let library = Library::of(self, session);
        let is_standard =
            !library.named(pipeline).is_empty() && library.find(Class::Pass, pipeline).is_none();
        let mut document = match is_standard {
            true => session.work(|budget| lower::read_part(&self.source, region.span, budget))?,
            false => self.read(session)?,
        };
        document.keep_only(&region.name.text)?;
        let printed = |document: &Document| document.only_item().map(ToString::to_string);
        let before = printed(&document)?;
        // The warnings about the text's passes are among its problems already.
        let passes = session.passes(Some(&document), &mut ())?;
        passes.transform(&mut document, &TransformOptions::new(pipeline), observer)?;
        let after = printed(&document)?;
        if after == before {
            return Ok(None);
        }
        let lexemes = self.index().lexemes_in(region.span);
        let keyword = lexemes.iter().find(|it| it.sort != Sort::Comment);
        let span = keyword.map_or(region.span, |it| it.span.to(region.span));
        Ok(Some(Edit::new(
            span.range(),
            self.with_comments(span, &after),
        )))
    }

    /// `printed` without its doc comment, which stays where it is, and with the comments that stand within `span`.
    fn with_comments(&self, span: Span, printed: &str) -> String {
        let mut lines: Vec<&str> = printed
            .lines()
            .skip_while(|it| it.starts_with("///"))
            .collect();
        let opening = lines.remove(0);
        let mut places = FxHashMap::default();
        for (number, line) in lines.iter().enumerate() {
            places.entry(subject(line)).or_insert(number);
        }
        let mut above = vec![String::new(); lines.len()];
        let mut waiting = String::new();
        let mut place = 0;
        let mut end = span.start;
        let mut is_after_code = true;
        for lexeme in self.index().lexemes_in(span) {
            is_after_code &= !self.text()[end..lexeme.span.start].contains('\n');
            end = lexeme.span.end;
            let written = self.at(lexeme.span);
            if lexeme.sort == Sort::Comment {
                waiting.extend(["  ", written, "\n"]);
            } else if !is_after_code && written != "|" {
                let line = self.text()[lexeme.span.start..].lines().next();
                place = places
                    .get(subject(line.unwrap_or_default()))
                    .copied()
                    .unwrap_or(place);
            }
            is_after_code |= lexeme.sort != Sort::Comment;
            if is_after_code {
                above[place] += &std::mem::take(&mut waiting);
            }
        }
        let mut text = opening.to_owned();
        for (comments, line) in above.iter().zip(lines) {
            text.extend(["\n", comments, line]);
        }
        text
    }
}
