//! What one `.g4` file says.

use crate::diagnostics::{Source, Span};
use crate::ir::{ClassPart, Repetition};

/// The end of the text, in any rule.
pub(super) const EOF: &str = "EOF";

pub(super) struct File {
    pub(super) source: Source,
    pub(super) kind: Kind,
    pub(super) name: Word,
    /// The option `tokenVocab`.
    pub(super) vocabulary: Option<Word>,
    /// The option `caseInsensitive`.
    pub(super) is_caseless: bool,
    pub(super) imports: Vec<Word>,
    /// The names in `tokens { … }`.
    pub(super) declared: Vec<Word>,
    pub(super) rules: Vec<Rule>,
    /// Those that stand outside any rule.
    pub(super) omissions: Vec<(Omission, Span)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Lexer,
    Parser,
    Combined,
}

#[derive(Clone)]
pub(super) struct Word {
    pub(super) text: String,
    pub(super) span: Span,
}

pub(super) struct Rule {
    pub(super) source: Source,
    pub(super) name: Word,
    pub(super) is_fragment: bool,
    /// The rule's own option `caseInsensitive`.
    pub(super) is_caseless: Option<bool>,
    pub(super) mode: String,
    pub(super) body: Element,
    pub(super) commands: Vec<Call>,
    pub(super) omissions: Vec<(Omission, Span)>,
}

/// A command after `->`.
pub(super) struct Call {
    pub(super) name: Word,
    pub(super) argument: Option<Word>,
}

pub(super) enum Element {
    Name(Word),
    Literal(Literal),
    /// `[a-z]` or `'a'..'z'`, which only a lexer has.
    Set(Vec<Member>),
    /// Any one character, or in a parser any one token, but these. `.` leaves out none.
    Not(Vec<Element>, Span),
    /// An action or a predicate.
    Code,
    Sequence(Vec<Element>),
    /// A rule's alternatives, or those in brackets. There may be just one.
    Choice(Vec<Element>),
    Repeat(Box<Element>, Repetition),
}

pub(super) struct Literal {
    /// With its quotes and escapes. ANTLR tells literals apart by this.
    pub(super) spelling: Word,
    /// They may be surrogates, which no text has.
    pub(super) code_points: Vec<u32>,
}

pub(super) enum Member {
    /// Of code points, with both ends.
    Range(u32, u32),
    Property(ClassPart),
}

/// What a grammar has that is no part of a context-free grammar or of its tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Omission {
    ParserPredicate,
    LexerPredicate,
    ParserAction,
    LexerAction,
    LexerMembers,
    SuperClass,
    Label,
    /// Also `returns`, `locals` and `throws`.
    Arguments,
    ElementOption,
}

pub(super) fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

impl Rule {
    pub(super) fn is_lexical(&self) -> bool {
        is_token_name(&self.name.text)
    }

    /// Whether an alternative both starts and ends with the rule's own name.
    pub(super) fn has_binary_operator(&self) -> bool {
        let is_own =
            |part: &Element| matches!(part, Element::Name(name) if name.text == self.name.text);
        let Element::Choice(alternatives) = &self.body else {
            return false;
        };
        alternatives.iter().any(|alternative| match alternative {
            Element::Sequence(parts) => {
                matches!(&parts[..], [first, .., last] if is_own(first) && is_own(last))
            }
            _ => false,
        })
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.body.walk().filter_map(|element| match element {
            Element::Name(name) => Some(name.text.as_str()),
            _ => None,
        })
    }
}

impl Element {
    /// Itself and every element within it, from left to right.
    pub(super) fn walk(&self) -> impl Iterator<Item = &Element> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            match next {
                Element::Not(parts, _) | Element::Sequence(parts) | Element::Choice(parts) => {
                    pending.extend(parts.iter().rev());
                }
                Element::Repeat(body, _) => pending.push(body),
                Element::Name(_) | Element::Literal(_) | Element::Set(_) | Element::Code => {}
            }
            Some(next)
        })
    }
}

impl Literal {
    pub(super) fn text(&self) -> Option<String> {
        let characters = self.code_points.iter();
        characters.map(|&point| char::from_u32(point)).collect()
    }
}
