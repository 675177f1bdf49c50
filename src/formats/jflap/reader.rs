//! What the readers of all the types share: places in the file, fields, and things said once.

use super::xml;
use crate::diagnostics::{Diagnostic, Error, Reporter, Source, Span};
use crate::formats::ReadOptions;
use crate::limits::Budget;
use roxmltree::Node;

pub(super) struct Reader<'a> {
    source: &'a Source,
    /// Where the XML starts in `source`.
    offset: usize,
    pub(super) options: &'a ReadOptions,
    pub(super) budget: &'a Budget,
    pub(super) reporter: Reporter,
    said: Vec<String>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        source: &'a Source,
        offset: usize,
        options: &'a ReadOptions,
        budget: &'a Budget,
    ) -> Self {
        Reader {
            source,
            offset,
            options,
            budget,
            reporter: Reporter::new(source),
            said: Vec::new(),
        }
    }

    /// The place of an element, or of its opening tag if it is long.
    pub(super) fn span(&self, node: Node) -> Span {
        let range = node.range();
        let text = &self.source.text()[self.offset..][range.clone()];
        let length = if text.len() > 80 || text.contains('\n') {
            text.find('>').map_or(0, |end| end + 1)
        } else {
            text.len()
        };
        (self.offset + range.start..self.offset + range.start + length).into()
    }

    pub(super) fn at(&self, error: Diagnostic, node: Node) -> Error {
        self.within(error.at(self.span(node), "here"))
    }

    pub(super) fn within(&self, error: Diagnostic) -> Error {
        error.within(self.source).into()
    }

    /// Reports a note or a warning, unless it has been given already.
    pub(super) fn say(&mut self, diagnostic: Diagnostic, node: Node) {
        self.say_at(diagnostic, self.span(node));
    }

    pub(super) fn say_at(&mut self, diagnostic: Diagnostic, span: Span) {
        if !self.said.contains(&diagnostic.message) {
            self.said.push(diagnostic.message.clone());
            self.reporter.push(diagnostic.at(span, "first here"));
        }
    }

    /// The characters of `parent`'s element `name`, none if it is missing or spells the empty word.
    pub(super) fn word(&mut self, parent: Node, name: &str) -> String {
        xml::child(parent, name)
            .map(|node| self.characters(node))
            .unwrap_or_default()
    }

    pub(super) fn characters(&mut self, node: Node) -> String {
        let text = xml::text(node);
        match self.options.epsilon.as_deref() {
            Some("none") => text,
            Some(chosen) if chosen == text => String::new(),
            _ if matches!(text.as_str(), "λ" | "ε" | "ϵ") => {
                let note = Diagnostic::note(format!(
                    "read a typed `{text}` as an empty field, though JFLAP takes it for a symbol"
                ));
                self.say(note.help("--epsilon=none makes it a symbol"), node);
                String::new()
            }
            _ => text,
        }
    }
}
