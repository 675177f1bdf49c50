//! What to say of the name under the cursor.

use super::index::{Class, Name, NameId, Scope, Summary};
use super::library::Library;
use super::markdown::{block, code, prose};
use super::{Buffer, symbols};
use crate::diagnostics::{Result, counted, shortened};
use crate::facade::Session;
use crate::ir::{Item, Model};
use crate::rewrite::built_ins;
use crate::syntax::keywords::form_of;
use crate::syntax::lexemes::Sort;
use crate::syntax::lower;
use std::ops::Range;

fn list(lines: impl IntoIterator<Item = String>) -> String {
    let lines: Vec<String> = lines.into_iter().map(|it| format!("- {it}")).collect();
    lines.join("\n")
}

fn of_pass(summary: &Summary) -> [String; 3] {
    let options = summary.options.iter().map(|option| {
        let doc = prose(&option.doc).replace('\n', " ");
        format!("{} {doc}", code(&option.heading)).trim_end().into()
    });
    [block(&summary.heading), prose(&summary.doc), list(options)]
}

impl Buffer {
    /// The word at `at`, and what it means, in Markdown: for a nonterminal whether it is nullable, its FIRST and FOLLOW
    /// sets and a shortest word, and for a pass, a fact or a predicate its docs.
    ///
    /// # Errors
    /// Only if the work is cancelled.
    pub fn hover(&self, session: &Session, at: usize) -> Result<Option<(Range<usize>, String)>> {
        let index = self.index();
        let (span, mut paragraphs) = match (index.mention_at(at), index.lexeme_at(at)) {
            (Some(mention), _) => (mention.span, self.about(session, mention.name, at)),
            (None, Some(word)) if word.sort == Sort::Keyword => {
                let is_in_pass = index
                    .region_at(at)
                    .is_some_and(|it| matches!(it.class, Class::Pass | Class::Facts));
                let form = form_of(self.at(word.span)).filter(|_| is_in_pass);
                (word.span, Vec::from_iter(form.map(block)))
            }
            _ => return Ok(None),
        };
        session.limits().check_cancelled()?;
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        Ok((!paragraphs.is_empty()).then(|| (span.range(), paragraphs.join("\n\n"))))
    }

    fn about(&self, session: &Session, name: NameId, at: usize) -> Vec<String> {
        let index = self.index();
        let Name { class, scope, text } = index.name(name);
        let library = || Library::of(self, session);
        match (class, *scope) {
            (Class::Pass | Class::Facts, _) => library()
                .named(text)
                .into_iter()
                .flat_map(of_pass)
                .collect(),
            (Class::Option, Scope::Of(pass)) => {
                let library = library();
                let passes = library.named(&index.name(pass).text);
                let option = passes
                    .iter()
                    .flat_map(|it| &it.options)
                    .find(|it| it.name == *text);
                let said =
                    option.map(|it| [block(&format!("option {}", it.heading)), prose(&it.doc)]);
                said.into_iter().flatten().collect()
            }
            (Class::BuiltIn, _) => {
                // A pass may ask about a second item, or promise something of its result.
                let models = index
                    .region_at(at)
                    .and_then(|it| it.model)
                    .into_iter()
                    .chain(Model::ALL);
                let meanings = |model| {
                    Vec::from_iter(built_ins(model).into_iter().filter(|it| it.name == text))
                };
                let meanings = models.map(meanings).find(|found| !found.is_empty());
                meanings
                    .into_iter()
                    .flatten()
                    .flat_map(|it| [block(&it.form), prose(it.doc)])
                    .collect()
            }
            (Class::Fact | Class::Fragment, _) => {
                let library = library();
                let found = library.resolve(name, at);
                found
                    .map(|(file, name)| file.as_defined(name))
                    .unwrap_or_default()
            }
            (Class::Item, _) => self.about_item(session, name),
            (Class::Nonterminal | Class::Terminal | Class::State, _) => {
                self.about_symbol(session, name, at)
            }
            _ => Vec::new(),
        }
    }

    /// The statement that defines `name`, and its docs.
    fn as_defined(&self, name: NameId) -> Vec<String> {
        let definition = self.index().definition(name);
        let said = definition.map(|it| [block(self.at(it.extent)), prose(&it.doc)]);
        said.into_iter().flatten().collect()
    }

    fn about_item(&self, session: &Session, name: NameId) -> Vec<String> {
        let Some(definition) = self.index().definition(name) else {
            return Vec::new();
        };
        let read = lower::read_leniently(&self.source, definition.extent, &session.budget());
        let Some((item, _)) = read else {
            return Vec::new();
        };
        let rows = counted(item.len(), item.kind().row_noun());
        let parts = match &item {
            Item::Grammar(grammar) => counted(grammar.nonterminals().len(), "nonterminal"),
            machine => counted(machine.states().len(), "state"),
        };
        let heading = format!(
            "{} {}: {parts}, {rows}",
            Model::of(&item).name(),
            code(&shortened(item.name()))
        );
        vec![heading, prose(&definition.doc)]
    }

    fn about_symbol(&self, session: &Session, name: NameId, at: usize) -> Vec<String> {
        let index = self.index();
        let Name { class, text, .. } = index.name(name);
        let is_nonterminal = *class == Class::Nonterminal;
        let region = index.region_at(at);
        let read =
            region.and_then(|it| lower::read_leniently(&self.source, it.span, &session.budget()));
        let Some((item, is_whole)) = read else {
            return Vec::new();
        };
        let sym = item.symbols().find(text, is_nonterminal);
        let (noun, lines) = match (&item, sym, class) {
            (Item::Grammar(grammar), Some(sym), Class::Nonterminal) => {
                ("nonterminal", symbols::nonterminal(session, grammar, sym))
            }
            (Item::Grammar(grammar), Some(sym), _) => {
                ("terminal", symbols::terminal(session, grammar, sym))
            }
            (machine, Some(sym), Class::State) => ("state", Ok(symbols::state(machine, sym))),
            _ => ("symbol", Ok(Vec::new())),
        };
        let mut paragraphs = vec![format!("{noun} {}", code(&shortened(text)))];
        if *class == Class::Terminal
            && index
                .definition(name)
                .is_some_and(|it| it.extent != it.span)
        {
            paragraphs.extend(self.as_defined(name));
        }
        paragraphs.push(match lines {
            Ok(lines) => list(lines),
            Err(error) => error
                .diagnostics()
                .iter()
                .map(|it| prose(it.message()))
                .collect(),
        });
        if !is_whole {
            paragraphs
                .push("The item has errors, so this is of the lines that can be read.".into());
        }
        paragraphs
    }
}
