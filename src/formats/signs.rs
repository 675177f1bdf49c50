//! The signs by which a format is known. They read only the start of a file, but for quick searches for a mark.

use super::text;
use crate::diagnostics::{Source, closest};
use crate::syntax::keywords;
use std::cell::OnceCell;

pub(super) const LINES_LOOKED_AT: usize = 40;

/// How much a sign proves. The stronger are looked for first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strength {
    /// The file begins as only this format does.
    Opening,
    /// It has a line that only this format has.
    Mark,
    /// It looks like a faulty file of this format.
    Likeness,
    /// It has a line that several formats have.
    Hint,
    /// It looks like this format, which counts only if no other sign leads to a reading. Course
    /// notation takes much, and a file that it has once read must keep its meaning.
    Fallback,
}

impl Strength {
    pub(super) const DECISIVE: [Strength; 4] =
        [Self::Opening, Self::Mark, Self::Likeness, Self::Hint];
}

pub(super) type Sign = (Strength, fn(&Sample<'_>) -> bool);

/// A file whose format is in question.
pub(super) struct Sample<'a> {
    pub(super) name: &'a str,
    pub(super) text: &'a str,
    lines: OnceCell<Vec<&'a str>>,
}

impl<'a> Sample<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        Sample {
            name: source.name(),
            text: source.text().trim_start(),
            lines: OnceCell::new(),
        }
    }

    pub(super) fn lines(&self) -> &[&'a str] {
        self.lines.get_or_init(|| first_lines(self.text))
    }

    /// The lines of the whole file that have `mark`. The others cost almost nothing.
    pub(super) fn lines_with(&self, mark: char) -> impl Iterator<Item = &'a str> + use<'a> {
        let mut rest = self.text;
        std::iter::from_fn(move || {
            let start = rest[..rest.find(mark)?].rfind('\n').map_or(0, |at| at + 1);
            let (line, after) = rest[start..]
                .split_once('\n')
                .unwrap_or((&rest[start..], ""));
            rest = after;
            Some(line)
        })
    }

    pub(super) fn has_ending(&self, ending: &str) -> bool {
        (self.name.rsplit_once('.')).is_some_and(|(_, own)| own.eq_ignore_ascii_case(ending))
    }

    fn opens(&self, first: &str, next: char) -> bool {
        self.text
            .strip_prefix(first)
            .is_some_and(|rest| rest.trim_start().starts_with(next))
    }

    pub(super) fn has_line(&self, marks: &[&str]) -> bool {
        self.lines()
            .iter()
            .any(|line| marks.iter().any(|mark| line.starts_with(mark)))
    }
}

pub(super) fn opens_as_json(sample: &Sample<'_>) -> bool {
    // Comments before it are a fault that its reader names.
    let starts = sample.lines().iter().take(2).flat_map(|line| line.chars());
    let start: String = starts.filter(|c| !c.is_whitespace()).take(2).collect();
    ["{\"", "[{"].contains(&&*start) || sample.text.trim_end() == "{}"
}

pub(super) fn opens_as_xml(sample: &Sample<'_>) -> bool {
    ["<?xml", "<!--", "<!DOCTYPE"]
        .iter()
        .any(|mark| sample.text.starts_with(mark))
        || sample.opens("<structure>", '<')
}

pub(super) fn opens_as_auto(sample: &Sample<'_>) -> bool {
    match sample.lines() {
        [] => !text::has_bullets(sample.text),
        lines => opens_item(lines),
    }
}

pub(super) fn has_bison_marks(sample: &Sample<'_>) -> bool {
    let text = sample.text;
    // Some courses' programs take lists of symbols above the `%%`, and no directive.
    let has_directive = |line: &&str| line.starts_with('%') && !line.starts_with("%%");
    let may_be_bison = sample.has_ending("y")
        || sample.lines().iter().any(has_directive)
        || sample
            .lines()
            .first()
            .is_some_and(|line| line.starts_with('%'));
    let has_sections = may_be_bison
        && text.contains("%%")
        && text.lines().any(|line| line.trim_start().starts_with("%%"));
    // Textbooks put Yacc's precedence above rules with arrows.
    let has_arrow_rule = || {
        let mut second_words =
            (sample.lines().iter()).filter_map(|line| line.split_whitespace().nth(1));
        second_words.any(|word| ["->", "→", "::="].contains(&word))
    };
    let is_one_line = |line: &&str| line.starts_with('%') && line.contains("%%") && line.len() > 2;
    has_sections
        || sample.lines().iter().any(is_one_line)
        || sample.has_line(&["%token", "%{", "%union"])
        || sample.has_line(&["%left"]) && !has_arrow_rule()
}

pub(super) fn has_start_and_arrow(sample: &Sample<'_>) -> bool {
    sample.has_line(&["%start"]) && sample.lines().iter().any(|line| line.contains("->"))
}

pub(super) fn has_arrow(text: &str) -> bool {
    ["->", "→", "::=", "=>", "⇒", "⟶"]
        .iter()
        .any(|arrow| text.contains(arrow))
}

/// The first lines that are not blank or comments, trimmed.
fn first_lines(mut text: &str) -> Vec<&str> {
    let mut lines = Vec::new();
    while lines.len() < LINES_LOOKED_AT {
        text = text.trim_start();
        if let Some(comment) = text.strip_prefix("/*") {
            text = comment.split_once("*/").map_or("", |(_, rest)| rest);
            continue;
        }
        if text.is_empty() {
            break;
        }
        let (line, rest) = text.split_once('\n').unwrap_or((text, ""));
        if !line.starts_with("//") && !line.starts_with('#') {
            lines.push(line.trim_end());
        }
        text = rest;
    }
    lines
}

/// Splits off the name that `text` starts with, which may be quoted or missing.
fn split_name(text: &str) -> (&str, &str) {
    let end = match text.strip_prefix('"') {
        Some(inside) => inside.find('"').map_or(text.len(), |at| at + 2),
        None => {
            let ends_name = |&(at, c): &(usize, char)| {
                !(c.is_alphanumeric() || "_'-.".contains(c)) || text[at..].starts_with("->")
            };
            text.char_indices()
                .find(ends_name)
                .map_or(text.len(), |(at, _)| at)
        }
    };
    (&text[..end], text[end..].trim_start())
}

/// Whether `lines` begin with the head of an item, a test, a pass or a pipeline.
fn opens_item(lines: &[&str]) -> bool {
    let (keyword, rest) = split_name(lines[0]);
    let (name, rest) = split_name(rest);
    let rest = if rest.is_empty() || rest.starts_with("//") {
        lines.get(1).copied().unwrap_or("")
    } else {
        rest
    };
    let is_named = name.starts_with(|c: char| c.is_alphanumeric() || c == '_' || c == '"');
    match keyword {
        keywords::USE => name.ends_with(".auto\""),
        "pass" | "facts" if is_named => rest.starts_with([':', '{', '(']),
        "pipeline" if is_named => rest.starts_with(['=', ':', '{']),
        _ => {
            keywords::ITEMS.contains(&keyword)
                && (rest.starts_with('{') || is_named && rest.starts_with("/*"))
        }
    }
}

/// Whether the file is meant as `.auto`, though it does not begin as one, so that it gets that reader's mends.
pub(super) fn is_broken_auto(sample: &Sample<'_>) -> bool {
    let lines = sample.lines();
    if lines.is_empty() {
        return false;
    }
    // Too many short names are a letter away from `fa`.
    let is_keyword = |word: &str| {
        keywords::ITEMS.contains(&word)
            || keywords::KINDS_OF_FA.contains(&word)
            || closest(word, keywords::ITEMS).is_some_and(|meant| meant != "fa")
    };
    let starts_with_keyword = |line: &&str| {
        let (word, rest) = split_name(line);
        is_keyword(word) && (rest.is_empty() || !rest.starts_with(['-', ':', '=', '→']))
    };
    let opens_block = |line: &&str| {
        let (word, rest) = split_name(line);
        let (name, rest) = split_name(rest);
        !word.is_empty()
            && rest.starts_with('{')
            && (is_keyword(word) || !name.is_empty() && rest == "{")
    };
    let closes_block = lines.contains(&"}");
    (0..lines.len()).any(|at| opens_item(&lines[at..]))
        || opens_block(&lines[0])
        || starts_with_keyword(&lines[0]) && closes_block
        || sample.name.ends_with(".auto") && (closes_block || lines.iter().any(starts_with_keyword))
}
