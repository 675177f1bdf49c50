//! Quoted terminals, in files where a quote mark may also be a terminal itself.

use crate::formats::text::vocabulary::QUOTES;
use std::borrow::Cow;

/// The longest terminal in TeX's quotes. The bound keeps a line of stray backticks quick.
const LONGEST: usize = 100;

/// The quoted terminal that `text` starts with, as it is written and as it is meant.
pub(super) fn quoted(text: &str) -> Option<(&str, Cow<'_, str>)> {
    QUOTES.iter().find_map(|&(open, close)| {
        let inside = text.strip_prefix(open)?;
        let mut escaped = false;
        let longest = if open == close { inside.len() } else { LONGEST };
        let end = inside.char_indices().take(longest).find(|&(at, c)| {
            let closes = !escaped && inside[at..].starts_with(close);
            escaped = c == '\\' && !escaped;
            closes
        });
        let is_sensible = |content: &&str| {
            content.trim().is_empty()
                || content.trim() == *content && (!content.contains('|') || content.len() <= 2)
        };
        let content = end.map(|(at, _)| &inside[..at]).filter(is_sensible);
        let ends_piece = |content: &str| {
            let after = &inside[content.len() + close.len()..];
            after.is_empty() || after.starts_with([' ', '\t', '|', '<', ';'])
        };
        let written = |content: &str| &text[..open.len() + content.len() + close.len()];
        // `"\"` and `"""` are how BNF without escapes quotes a backslash and a quote mark.
        let mark = inside.get(..1).filter(|&mark| {
            let after = inside[1..].strip_prefix(close);
            (mark == "\\" || mark == close) && after.is_some_and(|it| !it.starts_with(close))
        });
        let is_longer = content.is_some_and(|content| content.len() > 1 && ends_piece(content));
        match mark.filter(|mark| ends_piece(mark) && !is_longer) {
            Some(mark) => Some((written(mark), mark.into())),
            None => Some((written(content?), unescaped(content?))),
        }
    })
}

/// An escape that is not known stands for itself, backslash and all.
fn unescaped(mut text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let mut out = String::new();
    while let Some((before, rest)) = text.split_once('\\') {
        let code = || {
            let digits = rest
                .strip_prefix("u{")?
                .split(|c: char| !c.is_ascii_hexdigit())
                .next()?;
            let c = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
            rest[2 + digits.len()..]
                .starts_with('}')
                .then_some((c, digits.len() + 3))
        };
        let (c, length) = match rest.chars().next() {
            Some(c @ ('\\' | '"' | '\'')) => (c, 1),
            Some('n') => ('\n', 1),
            Some('t') => ('\t', 1),
            Some('r') => ('\r', 1),
            _ => code().unwrap_or(('\\', 0)),
        };
        out += before;
        out.push(c);
        text = &rest[length..];
    }
    (out + text).into()
}
