//! The syntax tree.

use crate::diagnostics::Span;
use std::borrow::Cow;

#[derive(Debug, Default)]
pub(crate) struct File<'s> {
    pub(crate) blocks: Vec<Block<'s>>,
    pub(crate) passes: Vec<Pass>,
    /// The `facts` items, which are written like passes.
    pub(crate) facts: Vec<Pass>,
    pub(crate) pipelines: Vec<Pipeline>,
    /// The path in each `use "file.auto"`, with the span of the whole line.
    pub(crate) imports: Vec<Name>,
}

/// How a token was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Name,
    Quoted,
    Angled,
    Mark,
    Epsilon,
    /// The `|` between alternatives.
    Bar,
}

#[derive(Clone, Debug)]
pub(crate) struct Token<'s> {
    pub(crate) form: Form,
    /// Without quotes, brackets or escapes.
    pub(crate) text: Cow<'s, str>,
    pub(crate) span: Span,
}

impl Token<'_> {
    pub(crate) fn is_mark(&self, mark: &str) -> bool {
        self.form == Form::Mark && self.text == mark
    }
}

/// A `grammar`, `ebnf`, `pda`, `tm`, `fa`, `regex` or `test` item.
#[derive(Debug, Default)]
pub(crate) struct Block<'s> {
    pub(crate) keyword: &'s str,
    pub(crate) name: Name,
    pub(crate) doc: String,
    /// From the doc comment to the closing brace.
    pub(crate) span: Span,
    pub(crate) headers: Vec<Header<'s>>,
    pub(crate) productions: Vec<Production<'s>>,
    pub(crate) token_lines: Vec<TokenLine<'s>>,
    pub(crate) transitions: Vec<Transition<'s>>,
    pub(crate) test_lines: Vec<TestLine<'s>>,
    pub(crate) pass_cases: Vec<PassCase<'s>>,
    /// A `regex`, with a token for each character that is not quoted.
    pub(crate) expression: Vec<Token<'s>>,
    /// Whether a statement was left out for an error, so that what seems to be missing may not be.
    pub(crate) damaged: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Name {
    pub(crate) text: String,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) struct Header<'s> {
    pub(crate) key: Name,
    pub(crate) values: Vec<Token<'s>>,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) struct Production<'s> {
    pub(crate) head: Token<'s>,
    /// All the alternatives, with a `Form::Bar` between them.
    pub(crate) body: Vec<Token<'s>>,
}

/// A `token`, a `skip` or a `fragment`.
#[derive(Debug, Default)]
pub(crate) struct TokenLine<'s> {
    pub(crate) role: &'s str,
    pub(crate) name: Option<Name>,
    pub(crate) mode: Option<Name>,
    /// A regular expression is a mark, with its slashes and flags.
    pub(crate) pattern: Vec<Token<'s>>,
    /// Each with its argument.
    pub(crate) commands: Vec<(Name, Option<Name>)>,
    /// Of its name, or else of its first word.
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) struct Transition<'s> {
    pub(crate) from: Tuple<'s>,
    pub(crate) targets: Vec<Tuple<'s>>,
}

#[derive(Debug)]
pub(crate) struct Tuple<'s> {
    pub(crate) fields: Vec<Field<'s>>,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) struct Field<'s> {
    pub(crate) tokens: Vec<Token<'s>>,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) struct TestLine<'s> {
    pub(crate) verb: &'s str,
    /// The groups between commas. Strings side by side are the tapes of one input.
    pub(crate) words: Vec<Vec<Token<'s>>>,
    pub(crate) gives: Option<Vec<Token<'s>>>,
    pub(crate) span: Span,
}

/// A line of a `test` that is about a pass.
#[derive(Debug)]
pub(crate) enum PassCase<'s> {
    /// `random COUNT seed SEED`
    Random { numbers: Vec<Name>, span: Span },
    /// `input ITEM gives ITEM`
    Result { items: Vec<Block<'s>>, span: Span },
}

#[derive(Debug, Default)]
pub(crate) struct Pass {
    pub(crate) name: Name,
    pub(crate) doc: String,
    /// From the doc comment to the closing brace.
    pub(crate) span: Span,
    /// The kind that the pass takes, then the kind that it gives if that is written.
    pub(crate) kinds: Vec<Name>,
    pub(crate) requires: Vec<Name>,
    pub(crate) ensures: Vec<Name>,
    pub(crate) options: Vec<PassOption>,
    pub(crate) statements: Vec<Statement>,
}

#[derive(Debug)]
pub(crate) struct PassOption {
    pub(crate) name: Name,
    pub(crate) doc: String,
    /// Whether the name ends in `..`.
    pub(crate) is_sequence: bool,
    /// For an option that is an item: the kind after the colon.
    pub(crate) kinds: Vec<Name>,
    /// The default, then any other choices.
    pub(crate) values: Vec<Term>,
}

#[derive(Debug, Default)]
pub(crate) struct Statement {
    pub(crate) verb: Name,
    pub(crate) doc: String,
    pub(crate) span: Span,
    /// What stands right after the verb.
    pub(crate) subjects: Vec<Atom>,
    /// `if`, `with` or `to`, and what follows it.
    pub(crate) clauses: Vec<(Name, Vec<Atom>)>,
    /// What `repeat` or `when` encloses.
    pub(crate) body: Vec<Statement>,
    /// What `run` names.
    pub(crate) steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub(crate) struct Atom {
    pub(crate) negated: bool,
    /// The option before a colon, whose item this is about.
    pub(crate) operand: Option<Name>,
    pub(crate) shape: Shape,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    /// `head -> body`
    Rule(Vec<Term>, Vec<Term>),
    /// `(…) -> (…)`, or `(…) -> state`
    Move(Vec<Vec<Term>>, Vec<Vec<Term>>),
    Comparison(Vec<Term>, Name, Vec<Term>),
    /// Terms alone, which make sense as `fact(…)` or as a property's or option's name.
    Bare(Vec<Term>),
}

#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub(crate) kind: TermKind,
    pub(crate) text: String,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum TermKind {
    Name,
    /// `name..`
    Sequence,
    Quoted,
    Angled,
    Integer,
    Epsilon,
    Star,
    /// `+` or `-`
    Sign,
    /// `~`
    Tilde,
    Call(Vec<Vec<Term>>),
    /// `name*(…)`
    Along(Vec<Vec<Term>>),
    /// `name(… if …)`
    Aggregate(Vec<Vec<Term>>, Vec<Atom>),
}

#[derive(Debug)]
pub(crate) struct Pipeline {
    pub(crate) name: Name,
    pub(crate) doc: String,
    pub(crate) span: Span,
    pub(crate) steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub(crate) enum Step {
    /// A pass or a pipeline, with `key=value` options.
    Run { name: Name, settings: Vec<Setting> },
    /// `fixpoint(…)` around the next `length` steps.
    Fixpoint { length: usize },
}

/// `key=value`, after a pass's name.
#[derive(Clone, Debug)]
pub(crate) struct Setting {
    pub(crate) key: Name,
    pub(crate) value: Name,
    pub(crate) is_quoted: bool,
}
