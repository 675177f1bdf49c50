//! The file as lines. Every stage passes slices of its text about, and a slice knows its own place.

use super::oddities::Odd;
use super::search::Doubts;
use super::vocabulary::{EMPTY_WORDS, HEADINGS, LINE_COMMENTS, has};
use crate::diagnostics::Span;
use crate::formats::ReadOptions;
use crate::limits::Budget;

/// A line that is not blank, trimmed.
#[derive(Clone, Copy, Default)]
pub(super) struct Line<'a> {
    pub(super) text: &'a str,
    pub(super) indent: usize,
    /// Whether it is a `#` or `%` comment, and `text` what follows the mark.
    pub(super) is_comment: bool,
    /// Whether a blank line, a ruled one or a numbered heading comes before it.
    pub(super) follows_gap: bool,
    pub(super) follows_comment: bool,
    /// Whether it had a `/* */` comment, which in Yacc may stand for the empty word.
    pub(super) had_remark: bool,
}

pub(super) struct Page<'a> {
    pub(super) text: &'a str,
    pub(super) lines: Vec<Line<'a>>,
    pub(super) options: &'a ReadOptions,
    pub(super) budget: &'a Budget,
}

impl<'a> Page<'a> {
    /// Where `part` is, unless it is no slice of the text.
    pub(super) fn place(&self, part: &str) -> Option<Span> {
        let start = (part.as_ptr().addr()).checked_sub(self.text.as_ptr().addr())?;
        (start <= self.text.len()).then(|| (start..start + part.len()).into())
    }

    pub(super) fn span(&self, part: &str) -> Span {
        self.place(part).unwrap_or((0..0).into())
    }

    /// The text from the start of `first` to the end of `last`.
    pub(super) fn through(&self, first: &str, last: &str) -> &'a str {
        &self.text[self.span(first).start..self.span(last).end]
    }

    /// Whether `text`, standing alone, is the empty word for certain.
    pub(super) fn is_empty_word(&self, text: &str) -> bool {
        match self.options.epsilon.as_deref() {
            Some("none") => text == "ε",
            chosen => chosen == Some(text) || has(EMPTY_WORDS, text),
        }
    }
}

/// The lines of `text`, which is `written` with its `//` and `/* */` comments blanked.
pub(super) fn lines<'a>(text: &'a str, written: &str, doubts: &mut Doubts<'a>) -> Vec<Line<'a>> {
    let mut lines = Vec::new();
    let mut line = Line::default();
    for (whole, written) in text.lines().zip(written.lines()) {
        line.text = whole.trim();
        line.indent = whole.len() - whole.trim_start().len();
        line.had_remark = written.contains("/*");
        line.is_comment =
            line.text.starts_with('#') || whole.starts_with("% ") && !whole.starts_with("% start ");
        let is_remark = line.is_comment
            || line.text.is_empty()
            || LINE_COMMENTS.iter().any(|mark| whole.starts_with(mark));
        if is_remark || is_gap(line.text) {
            let written = written.trim();
            let divides = written.is_empty()
                || written.starts_with("```")
                || is_gap(written.trim_start_matches(['#', '/', ' ']));
            if line.is_comment {
                line.text = line.text[1..].trim_start();
                lines.push(line);
            }
            line.follows_gap |= divides;
            line.follows_comment |= !divides;
            continue;
        }
        // Slashes that touch a symbol, or have a bar after them, may be terminals.
        let dropped = written.get(whole.trim_end().len()..).unwrap_or("");
        let comment = dropped.trim_start();
        if comment.starts_with("//") && (comment == dropped || comment.contains('|')) {
            doubts.once(Odd::Slashes, whole.get(written.len() - comment.len()..));
        }
        lines.push(std::mem::take(&mut line));
    }
    lines
}

/// A ruled line, or a numbered heading such as `Grammar 2:`.
fn is_gap(line: &str) -> bool {
    let words = line.trim_end_matches([':', '.', ')']);
    let word = words.trim_end_matches(|c: char| c.is_ascii_digit());
    let draws = |marks: &str| line.len() >= 3 && line.chars().all(|c| marks.contains(c));
    word.len() < words.len() && has(HEADINGS, word.trim_end())
        || draws("-=*_")
        || line.contains("---") && draws("-+|: ")
}
