//! A text as a flat list of its words, marks and comments, for an editor.
//!
//! The syntax tree leaves out comments, keywords and whatever fits no statement. Here pest's parse gives the tokens that
//! have rules of their own, and a small scanner reads what lies between them.

use super::{AutoParser, Reader, Rule, keywords, spell};
use crate::diagnostics::{Reporter, Source, Span};
use pest::Parser as _;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Keyword,
    /// The key of a `key: value` line.
    Header,
    /// A name, bare or in angle brackets.
    Word,
    Quoted,
    Number,
    /// A regular expression, or a character of one.
    Pattern,
    Operator,
    Mark,
    Comment,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub(crate) span: Span,
    pub(crate) sort: Sort,
    /// Whether it is in a statement that cannot be read, and so is missing from the syntax tree.
    pub(crate) is_loose: bool,
}

/// All of `text` but its white space, in order.
pub(crate) fn lexemes(text: &str) -> Vec<Lexeme> {
    let mut scanner = Scanner {
        text,
        at: 0,
        loose_until: 0,
        found: Vec::new(),
    };
    let mut header_at = None;
    let mut kinds_until = 0;
    let pairs = AutoParser::parse(Rule::file, text);
    for pair in pairs.into_iter().flat_map(|pairs| pairs.flatten()) {
        let span = Span::from(pair.as_span().start()..pair.as_span().end());
        let sort = match pair.as_rule() {
            Rule::junk | Rule::pass_junk | Rule::stray => {
                scanner.scan_to(span.start);
                scanner.loose_until = span.end;
                continue;
            }
            Rule::header | Rule::machine_header | Rule::union_header => {
                header_at = Some(span.start);
                continue;
            }
            Rule::signature => {
                kinds_until = span.end;
                continue;
            }
            Rule::label if header_at == Some(span.start) => Sort::Header,
            Rule::label if span.start < kinds_until => Sort::Keyword,
            Rule::name | Rule::label if spell::is_epsilon(pair.as_str()) => Sort::Keyword,
            Rule::name | Rule::label | Rule::angled | Rule::pattern_angled => Sort::Word,
            Rule::sequence | Rule::value => Sort::Word,
            Rule::quoted | Rule::open_quote => Sort::Quoted,
            Rule::open_comment => Sort::Comment,
            Rule::integer => Sort::Number,
            Rule::slashed | Rule::caseless | Rule::character => Sort::Pattern,
            Rule::operator | Rule::equals | Rule::star | Rule::sign | Rule::tilde => Sort::Operator,
            Rule::mark | Rule::cell_mark | Rule::braced => Sort::Mark,
            _ => continue,
        };
        scanner.scan_to(span.start);
        scanner.take(span.end - span.start, sort);
    }
    scanner.scan_to(text.len());
    scanner.found
}

/// The name that `written` spells, if that is one token in quotes or angle brackets.
pub(crate) fn unenclosed(written: &str) -> Option<String> {
    let is = |rule| AutoParser::parse(rule, written).is_ok_and(|it| it.as_str() == written);
    if !written.starts_with(['"', '\'', '<']) || !(is(Rule::quoted) || is(Rule::angled)) {
        return None;
    }
    let mut reader = Reader {
        text: written,
        offset: 0,
        reporter: &mut Reporter::new(&Source::new("", written)),
    };
    Some(reader.unquoted((0..written.len()).into()).into_owned())
}

/// Whether `c` can stand within a name.
pub(crate) fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'') || !c.is_ascii() && pest::unicode::MARK(c)
}

/// The length of the names, joined by hyphens, that start `text`.
fn label_length(text: &str) -> usize {
    let is_joint =
        |at: usize| text[at..].starts_with('-') && text[at + 1..].starts_with(is_in_name);
    let mut characters = text.char_indices();
    let end = characters.find(|&(at, c)| !is_in_name(c) && !is_joint(at));
    end.map_or(text.len(), |(at, _)| at)
}

/// The length of what the quote that starts `text` encloses, or else of the line.
fn quoted_length(text: &str) -> usize {
    let mut is_escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        match c {
            '\n' => return at,
            '"' if !is_escaped => return at + 1,
            _ => is_escaped = c == '\\' && !is_escaped,
        }
    }
    text.len()
}

struct Scanner<'s> {
    text: &'s str,
    at: usize,
    loose_until: usize,
    found: Vec<Lexeme>,
}

impl Scanner<'_> {
    fn take(&mut self, length: usize, sort: Sort) {
        self.found.push(Lexeme {
            span: (self.at..self.at + length).into(),
            sort,
            is_loose: self.at < self.loose_until,
        });
        self.at += length;
    }

    fn scan_to(&mut self, end: usize) {
        while let Some(c) = self.text[self.at..end].chars().next() {
            let rest = &self.text[self.at..end];
            let operator = ["->", "→", "::=", "|"]
                .iter()
                .find(|it| rest.starts_with(**it));
            if c.is_whitespace() {
                self.at += c.len_utf8();
            } else if rest.starts_with("//") {
                self.take(rest.find('\n').unwrap_or(rest.len()), Sort::Comment);
            } else if let Some(inside) = rest.strip_prefix("/*") {
                self.take(
                    inside.find("*/").map_or(rest.len(), |at| at + 4),
                    Sort::Comment,
                );
            } else if c == '"' {
                self.take(quoted_length(rest), Sort::Quoted);
            } else if let Some(operator) = operator {
                self.take(operator.len(), Sort::Operator);
            } else if is_in_name(c) {
                let word = &rest[..label_length(rest)];
                self.take(word.len(), self.sort_of(word));
            } else {
                self.take(c.len_utf8(), Sort::Mark);
            }
        }
    }

    /// A word that has no token of its own is one that the syntax spells out, unless nothing has read it.
    fn sort_of(&self, word: &str) -> Sort {
        let starts_statement = || {
            let before = self.text[..self.at].trim_end_matches([' ', '\t']);
            before.is_empty() || before.ends_with(['\n', ';', '{'])
        };
        let is_keyword = self.at >= self.loose_until
            || keywords::CLAUSE_WORDS.contains(&word)
            || starts_statement() && keywords::all().any(|keyword| keyword == word);
        if is_keyword {
            Sort::Keyword
        } else {
            Sort::Word
        }
    }
}
