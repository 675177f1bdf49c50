//! The table of a text's names, and of where each stands.

use super::summary::Summary;
use crate::diagnostics::Span;
use crate::ids::{Id, ids};
use crate::ir::Model;
use crate::syntax::ast;
use crate::syntax::lexemes::Lexeme;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// What a piece of text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// A grammar or a machine.
    Item,
    /// A `test` block.
    Test,
    /// A grammar's nonterminal.
    Nonterminal,
    /// A grammar's terminal or token, or a symbol that a machine reads.
    Terminal,
    /// A `fragment` or a `skip`.
    Fragment,
    /// A lexer's mode.
    Mode,
    /// A machine's state.
    State,
    /// A PDA's stack symbol.
    StackSymbol,
    /// A pass or a pipeline.
    Pass,
    /// A `facts` item.
    Facts,
    /// A fact or a note.
    Fact,
    /// A pass's option.
    Option,
    /// A variable of a statement, or what `let` names.
    Variable,
    /// A predicate, a property or a function.
    BuiltIn,
    /// A keyword, or ε.
    Keyword,
    /// The key of a `key: value` line.
    Header,
    /// Text in quotes that is no name.
    Text,
    /// An integer.
    Number,
    /// A regular expression.
    Pattern,
    /// An arrow, a bar, a comparison or the like.
    Operator,
    /// A comment.
    Comment,
}

ids! {
    /// Names are numbered as they are met, so two texts of the same shape number theirs alike.
    NameId;
}

/// Where a spelling has one meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Scope {
    File,
    /// The item, block or statement that starts at this offset.
    At(usize),
    /// The passes of this name.
    Of(NameId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name {
    pub(crate) class: Class,
    pub(crate) scope: Scope,
    pub(crate) text: String,
}

#[derive(Debug)]
pub(crate) struct Definition {
    pub(crate) span: Span,
    /// The whole statement or item.
    pub(crate) extent: Span,
    pub(crate) doc: String,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mention {
    pub(crate) span: Span,
    pub(crate) name: NameId,
}

/// An item of any kind.
#[derive(Debug)]
pub(crate) struct Region {
    /// From its doc comment to its end.
    pub(crate) span: Span,
    pub(crate) keyword: String,
    pub(crate) name: ast::Name,
    pub(crate) class: Class,
    /// What a pass takes, or facts are about.
    pub(crate) model: Option<Model>,
    /// Whether it stands within a `test`.
    pub(crate) is_inner: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Index {
    /// Each with its first definition.
    pub(crate) names: IndexMap<Name, Option<Definition>, FxBuildHasher>,
    /// These three are in the order of the text.
    pub(crate) mentions: Vec<Mention>,
    pub(crate) regions: Vec<Region>,
    pub(crate) lexemes: Vec<Lexeme>,
    /// The passes, pipelines and shared facts.
    pub(crate) summaries: Vec<Summary>,
    pub(crate) imports: Vec<ast::Name>,
}

impl Index {
    pub(super) fn mention(&mut self, class: Class, scope: Scope, text: &str, span: Span) -> NameId {
        let text = text.to_owned();
        let entry = self.names.entry(Name { class, scope, text });
        let name = NameId::new(entry.index());
        entry.or_default();
        self.mentions.push(Mention { span, name });
        name
    }

    /// Makes the last mention the definition of its name, unless that has one.
    pub(super) fn define(&mut self, extent: Span, doc: &str) {
        if let Some(&Mention { span, name }) = self.mentions.last() {
            self.names[name.index()].get_or_insert_with(|| Definition {
                span,
                extent,
                doc: doc.into(),
            });
        }
    }

    pub(crate) fn name(&self, name: NameId) -> &Name {
        let (name, _) = self
            .names
            .get_index(name.index())
            .expect("an id is of this index");
        name
    }

    pub(crate) fn definition(&self, name: NameId) -> Option<&Definition> {
        self.names[name.index()].as_ref()
    }

    pub(crate) fn find(&self, class: Class, scope: Scope, text: &str) -> Option<NameId> {
        let text = text.to_owned();
        let found = self.names.get_index_of(&Name { class, scope, text });
        found.map(NameId::new)
    }

    /// The name under a cursor, or else the one that ends there.
    pub(crate) fn mention_at(&self, at: usize) -> Option<Mention> {
        let after = self.mentions.partition_point(|it| it.span.start <= at);
        let last = self.mentions[..after].last();
        last.copied().filter(|it| at <= it.span.end)
    }

    pub(crate) fn mentions_of(&self, name: NameId) -> impl Iterator<Item = Span> {
        let all = self.mentions.iter();
        all.filter(move |it| it.name == name).map(|it| it.span)
    }

    pub(crate) fn mentions_in(&self, span: Span) -> &[Mention] {
        let before = |at| self.mentions.partition_point(|it| it.span.start < at);
        &self.mentions[before(span.start)..before(span.end)]
    }

    /// The mentions within `span` that are definitions.
    pub(crate) fn definitions_in(&self, span: Span) -> impl Iterator<Item = (NameId, &Definition)> {
        self.mentions_in(span).iter().filter_map(|mention| {
            let definition = self.definition(mention.name)?;
            (definition.span == mention.span).then_some((mention.name, definition))
        })
    }

    pub(crate) fn lexeme_at(&self, at: usize) -> Option<Lexeme> {
        let after = self.lexemes.partition_point(|it| it.span.start <= at);
        let last = self.lexemes[..after].last();
        last.copied().filter(|it| at < it.span.end)
    }

    pub(crate) fn lexemes_in(&self, span: Span) -> &[Lexeme] {
        let before = |at| self.lexemes.partition_point(|it| it.span.start < at);
        &self.lexemes[before(span.start)..before(span.end)]
    }

    /// The innermost item that holds `at`, or ends there.
    pub(crate) fn region_at(&self, at: usize) -> Option<&Region> {
        let after = self.regions.partition_point(|it| it.span.start <= at);
        let mut earlier = self.regions[..after].iter().rev();
        let found = earlier.find(|it| at <= it.span.end || !it.is_inner);
        found.filter(|it| at <= it.span.end)
    }
}
