//! Finding one's way: definitions, references, the outline and highlighting.

use super::Buffer;
use super::index::{Class, Region};
use super::library::Library;
use crate::facade::Session;
use crate::syntax::lexemes::Sort;
use std::ops::Range;

/// A line of the [outline](Buffer::outline).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Heading {
    /// The name, without any quotes.
    pub name: String,
    /// What it names.
    pub class: Class,
    /// The keyword of an item. It is empty for what an item defines.
    pub keyword: String,
    /// The item, or the first statement that defines the name.
    pub span: Range<usize>,
    /// The name within that.
    pub name_span: Range<usize>,
    /// What an item defines.
    pub children: Vec<Heading>,
}

impl Buffer {
    /// The name at `at`, as it is written.
    pub fn name_at(&self, at: usize) -> Option<Range<usize>> {
        Some(self.index().mention_at(at)?.span.range())
    }

    /// Where the name at `at` is first defined: in this text, or in a file that it uses. A `use` line leads to its file.
    pub fn definition(&self, session: &Session, at: usize) -> Option<(Buffer, Range<usize>)> {
        let index = self.index();
        if let Some(path) = index
            .imports
            .iter()
            .find(|it| it.span.range().contains(&at))
        {
            return Some((self.used_file(session, &path.text)?, 0..0));
        }
        let mention = index.mention_at(at)?;
        let library = Library::of(self, session);
        let (file, name) = library.resolve(mention.name, at)?;
        let span = file.index().definition(name)?.span;
        library.has(file).then(|| (file.clone(), span.range()))
    }

    /// Every place in this text that has the name at `at`, and whether that is its definition.
    pub fn references(&self, at: usize) -> Vec<(Range<usize>, bool)> {
        let index = self.index();
        let Some(mention) = index.mention_at(at) else {
            return Vec::new();
        };
        let definition = index.definition(mention.name).map(|it| it.span);
        let spans = index.mentions_of(mention.name);
        spans
            .map(|span| (span.range(), Some(span) == definition))
            .collect()
    }

    /// The items, each with the nonterminals, tokens, states, options and facts that it defines.
    pub fn outline(&self) -> Vec<Heading> {
        let regions = self.index().regions.iter();
        let named = regions.filter(|it| !it.is_inner && !it.name.text.trim().is_empty());
        named.map(|region| self.heading(region)).collect()
    }

    fn heading(&self, region: &Region) -> Heading {
        let index = self.index();
        let mut children = Vec::new();
        for (name, definition) in index.definitions_in(region.span) {
            let name = index.name(name);
            let is_listed = match name.class {
                _ if region.class == Class::Test || name.text.trim().is_empty() => false,
                Class::Nonterminal | Class::State | Class::Fact | Class::Option => true,
                // A token has a pattern after its name.
                Class::Terminal | Class::Fragment => definition.extent != definition.span,
                _ => false,
            };
            children.extend(is_listed.then(|| Heading {
                name: name.text.clone(),
                class: name.class,
                keyword: String::new(),
                span: definition.extent.range(),
                name_span: definition.span.range(),
                children: Vec::new(),
            }));
        }
        Heading {
            name: region.name.text.clone(),
            class: region.class,
            keyword: region.keyword.clone(),
            span: region.span.range(),
            name_span: region.name.span.range(),
            children,
        }
    }

    /// The parts of the text that have a colour, in order and apart. Only a comment can span lines.
    pub fn highlights(&self) -> Vec<(Range<usize>, Class)> {
        let index = self.index();
        let mut mentions = index.mentions.iter().peekable();
        let mut found = Vec::with_capacity(index.lexemes.len());
        for lexeme in &index.lexemes {
            while mentions
                .next_if(|it| it.span.start < lexeme.span.start)
                .is_some()
            {}
            let mention = mentions
                .peek()
                .filter(|it| it.span.start == lexeme.span.start);
            let class = match (mention, lexeme.sort) {
                (Some(mention), _) => index.name(mention.name).class,
                (None, Sort::Keyword) => Class::Keyword,
                (None, Sort::Header) => Class::Header,
                (None, Sort::Quoted) => Class::Text,
                (None, Sort::Number) => Class::Number,
                (None, Sort::Pattern) => Class::Pattern,
                (None, Sort::Operator) => Class::Operator,
                (None, Sort::Comment) => Class::Comment,
                (None, Sort::Word | Sort::Mark) => continue,
            };
            found.push((lexeme.span.range(), class));
        }
        found
    }
}
