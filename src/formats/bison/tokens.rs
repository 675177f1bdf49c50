//! Cuts a `.y` file into tokens, up to its second `%%`. A block of code is one token.

use super::names::{ERROR_TOKEN, continues_name, starts_name};
use crate::diagnostics::{Diagnostic, Result, Source, Span};
use crate::limits::Budget;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Name,
    /// `'+'`
    Character,
    /// `"<="`
    Text,
    Number,
    /// `%token`
    Directive,
    /// `%%`
    Section,
    /// `{ … }`, `%{ … %}` or `%?{ … }`
    Code,
    /// `<type>`
    Tag,
    /// `[name]`
    Reference,
    Mark,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) span: Span,
}

pub(super) fn tokens<'a>(source: &'a Source, budget: &Budget) -> Result<Vec<Token<'a>>> {
    let text = source.text();
    let mut at = 0;
    let mut tokens = Vec::new();
    let mut sections = 0;
    while at < text.len() && sections < 2 {
        let rest = &text[at..];
        let (kind, length) = token(rest).map_err(|what| {
            Diagnostic::error(format!("this {what} is never closed"))
                .at(at..at + 1, "opened here")
                .within(source)
        })?;
        tokens.extend(kind.map(|kind| Token {
            kind,
            text: match &rest[..length] {
                "YYerror" => ERROR_TOKEN,
                text => text,
            },
            span: (at..at + length).into(),
        }));
        sections += usize::from(kind == Some(Kind::Section));
        at += length;
        budget.charge(length)?;
    }
    Ok(tokens)
}

/// The kind and length of the token that `text` starts with. Space and comments have no kind.
fn token(text: &str) -> Result<(Option<Kind>, usize), &'static str> {
    let run = |from: usize, fits: fn(char) -> bool| {
        text.len() - text[from..].trim_start_matches(fits).len()
    };
    let (kind, length) = match text.as_bytes() {
        [b'/', b'/', ..] | [b'#', b'l', b'i', b'n', b'e', ..] => {
            return Ok((None, run(0, |c| c != '\n')));
        }
        [b'/', b'*', ..] => return Ok((None, comment_length(text).ok_or("comment")?)),
        // Bison takes a stray comma for a space.
        [b',', ..] => return Ok((None, 1)),
        [b'%', b'%', ..] => (Kind::Section, 2),
        [b'%', b'{', ..] => (Kind::Code, code_length(text, true).ok_or("`%{`")?),
        [b'{', ..] | [b'%', b'?', ..] => (Kind::Code, code_length(text, false).ok_or("`{`")?),
        [b'%', b'a'..=b'z' | b'A'..=b'Z', ..] => (Kind::Directive, run(1, continues_name)),
        [b'\'', ..] => (Kind::Character, quoted_length(text).ok_or("quote")?),
        [b'"', ..] => (Kind::Text, quoted_length(text).ok_or("quote")?),
        [b'<', ..] => (Kind::Tag, tag_length(text).ok_or("`<`")?),
        [b'[', ..] => (
            Kind::Reference,
            text.find([']', '\n'])
                .filter(|&end| text[end..].starts_with(']'))
                .ok_or("`[`")?
                + 1,
        ),
        [b'0'..=b'9', ..] => (Kind::Number, run(0, |c| c.is_ascii_alphanumeric())),
        _ if text.starts_with(starts_name) => (Kind::Name, run(0, continues_name)),
        _ if text.starts_with(char::is_whitespace) => {
            return Ok((None, run(0, char::is_whitespace)));
        }
        _ => (Kind::Mark, text.chars().next().map_or(1, char::len_utf8)),
    };
    Ok((Some(kind), length))
}

fn comment_length(text: &str) -> Option<usize> {
    text[2..].find("*/").map(|length| length + 4)
}

/// The length of a literal that closes on its line.
fn quoted_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            b'\n' => return None,
            b'\\' => at += 2,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// Whether the `'` between `before` and `after` is an apostrophe, parts digits, or starts a Rust
/// lifetime. Any other opens a literal, of any length, as Bison has it.
fn opens_no_literal(before: &str, after: &str) -> bool {
    let rest = after.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    let is_before_word = rest.len() < after.len();
    let is_lifetime = !rest.starts_with('\'')
        && (before.ends_with(['&', '<']) || rest.starts_with('>') || rest.starts_with(": "));
    let is_inside_word =
        before.ends_with(char::is_alphanumeric) && after.as_bytes().get(1) != Some(&b'\'');
    is_before_word && (is_lifetime || is_inside_word)
}

/// Tags nest, as in `<std::vector<int>>`, and may hold `->`.
fn tag_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    text.bytes().enumerate().find_map(|(at, byte)| {
        depth +=
            isize::from(byte == b'<') - isize::from(byte == b'>' && !text[..at].ends_with('-'));
        (depth == 0).then_some(at + 1)
    })
}

/// The length of a block of C, C++, Java or Go, whose strings and comments may hold braces.
fn code_length(text: &str, is_prologue: bool) -> Option<usize> {
    let mut at = 0;
    let mut depth = 0isize;
    loop {
        at += match text.as_bytes().get(at..)? {
            [] => return None,
            [b'%', b'}', ..] if is_prologue => return Some(at + 2),
            [b'}', ..] if !is_prologue && depth == 1 => return Some(at + 1),
            [brace @ (b'{' | b'}'), ..] => {
                depth += if *brace == b'{' { 1 } else { -1 };
                1
            }
            [b'/', b'/', ..] => text[at..].find('\n')?,
            [b'/', b'*', ..] => comment_length(&text[at..])?,
            [b'R', b'"', b'(', ..] if !text[..at].ends_with(|c: char| c.is_ascii_uppercase()) => {
                text[at..].find(")\"")? + 2
            }
            [b'\'', ..] if opens_no_literal(&text[..at], &text[at + 1..]) => 1,
            [b'\'' | b'"', ..] => quoted_length(&text[at..]).unwrap_or(1),
            // Go's raw strings have no escapes, and may hold line ends.
            [b'`', ..] => text[at + 1..].find('`').map_or(1, |length| length + 2),
            [b'\\', b'"' | b'\'', ..] => 2,
            _ => 1,
        };
    }
}

/// What a quoted token stands for, by C's escapes. Octal and `\x` give bytes, which are read as UTF-8
/// where they can be, and else as Latin-1.
pub(super) fn unquoted(literal: &str) -> String {
    let mut rest = &literal[1..literal.len() - 1];
    let mut bytes = Vec::new();
    while let Some((before, after)) = rest.split_once('\\') {
        let number = |from: usize, radix: u32, most: usize| {
            let digits = after[from..]
                .chars()
                .take(most)
                .take_while(|c| c.is_digit(radix))
                .count();
            let code = u32::from_str_radix(&after[from..from + digits], radix).ok()?;
            Some((char::from_u32(code)?, from + digits))
        };
        let escape = match after.chars().next() {
            Some('0'..='7') => number(0, 8, 3),
            Some('x' | 'U') => number(1, 16, 8),
            Some('u') => number(1, 16, 4),
            Some(c) => Some((
                "abfnrtv"
                    .find(c)
                    .map_or(c, |at| char::from(b"\x07\x08\x0c\n\r\t\x0b"[at])),
                c.len_utf8(),
            )),
            None => None,
        };
        let (c, length) = escape.unwrap_or(('\\', 0));
        bytes.extend(before.bytes());
        match u8::try_from(c) {
            Ok(byte) if after.starts_with(|c: char| c == 'x' || c.is_digit(8)) => bytes.push(byte),
            _ => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
        }
        rest = &after[length..];
    }
    bytes.extend(rest.bytes());
    let chunks = bytes.utf8_chunks();
    chunks
        .flat_map(|chunk| {
            chunk
                .valid()
                .chars()
                .chain(chunk.invalid().iter().map(|&byte| char::from(byte)))
        })
        .collect()
}
