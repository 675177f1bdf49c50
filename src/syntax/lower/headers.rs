//! The `key: value` lines of an item.

use crate::diagnostics::{Diagnostic, Reporter, listed, shortened};
use crate::ir::Kind;
use crate::syntax::ast::{Block, Form, Header, Token};
use crate::syntax::keywords::{HeaderKeys, header_keys};

pub(super) struct Headers<'a, 's>(&'a [Header<'s>]);

impl<'a, 's> Headers<'a, 's> {
    /// Reports a key that items of this `kind` lack, and one that stands twice but may not.
    pub(super) fn new(block: &'a Block<'s>, kind: Kind, reporter: &mut Reporter) -> Self {
        let HeaderKeys { single, lists } = header_keys(block.keyword, kind);
        let known = || single.iter().chain(lists).copied();
        let mut first = vec![None; single.len()];
        for Header { key, span, .. } in &block.headers {
            if let Some(place) = single.iter().position(|&name| name == key.text) {
                if let Some(earlier) = first[place].replace(*span) {
                    reporter.push(
                        Diagnostic::error(format!("`{}:` is given twice", key.text))
                            .at(*span, "again here")
                            .at(earlier, "first here")
                            .help("delete one of them")
                            .or_delete(),
                    );
                }
            } else if !lists.contains(&key.text.as_str()) {
                let fault = Diagnostic::error(format!(
                    "`{}:` is not a header of `{}`",
                    shortened(&key.text),
                    block.keyword
                ))
                .at(key.span, "here")
                .suggest(&key.text, known())
                .help(format!("the headers are {}", listed(known())));
                reporter.push(match kind {
                    Kind::Grammar => fault.help("a rule has an arrow: `S -> a S b`"),
                    Kind::Pda | Kind::Tm => fault,
                });
            }
        }
        Headers(&block.headers)
    }

    pub(super) fn unchecked(block: &'a Block<'s>) -> Self {
        Headers(&block.headers)
    }

    pub(super) fn get(&self, key: &str) -> Option<&'a Header<'s>> {
        self.0.iter().find(|header| header.key.text == key)
    }

    /// The values of every `key:` line. Commas may part them, and ε stands for none.
    pub(super) fn list(&self, key: &'a str) -> impl Iterator<Item = &'a Token<'s>> + use<'a, 's> {
        let values = self
            .0
            .iter()
            .filter(move |header| header.key.text == key)
            .flat_map(|header| &header.values);
        values.filter(|token| !token.is_mark(",") && token.form != Form::Epsilon)
    }

    /// The value of a line that must hold one `what`.
    pub(super) fn one(
        &self,
        key: &str,
        what: &str,
        reporter: &mut Reporter,
    ) -> Option<&'a Token<'s>> {
        let header = self.get(key)?;
        match &header.values[..] {
            [only] if only.form != Form::Epsilon => Some(only),
            _ => {
                reporter.push(
                    Diagnostic::error(format!("`{key}:` takes one {what}"))
                        .at(header.span, "here")
                        .help("give just one, on a line of its own, and quote it if it is not a plain name"),
                );
                None
            }
        }
    }
}
