//! Renaming.
//!
//! No rule here says which names collide or need quotes. A rename is tried, and the result is read again: it stands if
//! every name is still told apart as it was, and no error is new.

use super::index::{Class, Name, NameId};
use super::library::Library;
use super::{Buffer, Edit};
use crate::diagnostics::{Diagnostic, Error, Result, Severity, Span};
use crate::facade::Session;
use crate::syntax::lexemes::unenclosed;
use crate::syntax::spell::{self, visible};
use std::ops::Range;

/// The ways to write `name`, the plainest first.
fn spellings(class: Class, is_in_grammar: bool, name: &str) -> Vec<String> {
    let mut all = match class {
        Class::Nonterminal => vec![spell::nonterminal(name).into(), spell::angled(name)],
        Class::Item => vec![spell::item_name(name).into(), spell::quoted(name)],
        Class::Terminal if is_in_grammar => vec![
            spell::token_name(name).into(),
            spell::terminal(name, false).into(),
        ],
        Class::Fragment | Class::Mode => vec![spell::token_name(name).into()],
        Class::Terminal | Class::State | Class::StackSymbol => {
            vec![spell::machine_name(name).into()]
        }
        Class::Variable => Vec::from_iter(spell::is_name(name).then(|| name.into())),
        _ => Vec::from_iter(spell::is_label(name).then(|| name.into())),
    };
    if matches!(class, Class::Terminal | Class::State | Class::StackSymbol) {
        all.sort_by_key(String::len);
        all.push(spell::quoted(name));
    }
    all.dedup();
    all
}

impl Buffer {
    /// The name at `at`, as it is written, if it can be renamed.
    ///
    /// # Errors
    /// If there is no name there, or it is not this text's to change.
    pub fn renamable(&self, at: usize) -> Result<Range<usize>> {
        self.own_name(at).map(|(_, span)| span)
    }

    fn own_name(&self, at: usize) -> Result<(NameId, Range<usize>)> {
        let index = self.index();
        let mention = index
            .mention_at(at)
            .ok_or_else(|| Error::new("there is no name here"))?;
        let Name { class, text, .. } = index.name(mention.name);
        let is_symbol = matches!(
            class,
            Class::Nonterminal | Class::Terminal | Class::State | Class::StackSymbol
        );
        if !is_symbol && index.definition(mention.name).is_none() {
            return Err(Error::new(format!(
                "`{}` is not defined in this file",
                visible(text)
            )));
        }
        Ok((mention.name, mention.span.range()))
    }

    /// The edits that call the name at `at` by `new` throughout this text. `new` may be in quotes or angle brackets,
    /// and is put in them if it needs to be.
    ///
    /// # Errors
    /// If the name [cannot be renamed](Buffer::renamable), or the text would mean something else.
    pub fn rename(&self, session: &Session, at: usize, new: &str) -> Result<Vec<Edit>> {
        let index = self.index();
        let (name, _) = self.own_name(at)?;
        let Name { class, scope, text } = index.name(name);
        let new = unenclosed(new.trim()).unwrap_or_else(|| new.trim().into());
        let shown = visible(&new);
        if new.is_empty() {
            return Err(Error::new("a name cannot be empty"));
        } else if new == *text {
            return Ok(Vec::new());
        }
        let is_in_library = || !Library::of(self, session).named(&new).is_empty();
        if index
            .find(*class, *scope, &new)
            .is_some_and(|other| index.definition(other).is_some())
            || matches!(class, Class::Pass | Class::Facts) && is_in_library()
        {
            return Err(Error::new(format!("the name `{shown}` is in use")));
        }
        let is_in_grammar = index
            .region_at(at)
            .is_some_and(|it| matches!(&*it.keyword, "grammar" | "ebnf"));
        let errors = self.errors(session)?;
        let mut refusal = Diagnostic::error(format!("`{shown}` cannot be such a name"))
            .help("use letters, digits and `_`; a pass, a fact or an option may have hyphens too");
        for spelling in spellings(*class, is_in_grammar, &new) {
            let edit = |span: Span| Edit::new(span.range(), &spelling);
            let edits: Vec<Edit> = index.mentions_of(name).map(edit).collect();
            let renamed = Buffer::new(self.name(), &self.edited(&edits));
            if !self.has_names_like(&renamed) {
                refusal = Diagnostic::error(format!(
                    "the name `{shown}` is in use, or has a meaning of its own here"
                ));
            } else if let Some(error) = renamed.new_error(session, &errors)? {
                refusal =
                    Diagnostic::error(format!("the name `{shown}` would cause an error: {error}"));
            } else {
                return Ok(edits);
            }
        }
        Err(refusal.into())
    }

    /// The first line of each error.
    fn errors(&self, session: &Session) -> Result<Vec<String>> {
        let problems = self.problems(session)?;
        let errors = problems.iter().filter(|it| it.severity == Severity::Error);
        Ok(errors
            .filter_map(|it| Some(it.message.lines().next()?.into()))
            .collect())
    }

    /// An old error may have the old name in it, so it is their number that tells.
    fn new_error(&self, session: &Session, old: &[String]) -> Result<Option<String>> {
        let mut errors = self.errors(session)?;
        errors.sort_by_key(|error| !old.contains(error));
        Ok(errors.into_iter().skip(old.len()).next_back())
    }

    fn has_names_like(&self, other: &Buffer) -> bool {
        let [one, other] = [self, other].map(|buffer| {
            let index = buffer.index();
            index
                .mentions
                .iter()
                .map(|it| (it.name, index.name(it.name).class))
        });
        one.eq(other)
    }
}
