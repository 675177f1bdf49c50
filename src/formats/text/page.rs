//! The file as lines. Every stage passes slices of its text about, and a slice knows its own place.

use super::line;
use super::oddities::Odd;
use super::search::Doubts;
use super::vocabulary::{ARROWS, EMPTY_WORDS, HEADINGS, LINE_COMMENTS, has};
use crate::diagnostics::Span;
use crate::formats::ReadOptions;
use crate::limits::Budget;

/// A line that is not blank, trimmed.
#[derive(Clone, Copy, Default)]
pub(super) struct Line<'a> {
    pub(super) text: &'a str,
    pub(super) indent: usize,
    /// Whether it is a comment with a mark such as `#`, and `text` what follows the mark.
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
    let has_bullets = has_bullets(text);
    for (whole, written) in text.lines().zip(written.lines()) {
        line.text = whole.trim();
        line.indent = whole.len() - whole.trim_start().len();
        line.had_remark = written.contains("/*");
        if let Some(rule) = has_bullets.then(|| bulleted(line.text)).flatten() {
            doubts.once(Odd::Bullets, &line.text[..1]);
            line.text = rule;
        } else if has_bullets {
            line.indent += 1;
        }
        let comment = line.text.strip_prefix('#').or_else(|| comment(whole));
        line.is_comment = comment.is_some();
        if line.is_comment || line.text.is_empty() || is_gap(line.text) {
            let written = written.trim();
            let divides = written.is_empty()
                || written.starts_with("```")
                || is_gap(written.trim_start_matches(['#', '/', ' ']));
            if let Some(comment) = comment {
                line.text = comment.trim_matches(['#', ' ', '\t']);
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

/// What follows a mark such as `;` that starts `line`, if that is a comment.
fn comment(line: &str) -> Option<&str> {
    let (mark, rest) = (LINE_COMMENTS.iter()).find_map(|&it| Some((it, line.strip_prefix(it)?)))?;
    let is_set_off = mark == ";;" || rest.starts_with(' ') && !line.starts_with("% start ");
    (is_set_off || mark != "%" && line::is_prose(line::name(rest, false))).then_some(rest)
}

/// Whether `#` marks the rules, and not comments: most lines are rules with it, and none is a rule without it.
pub(in crate::formats) fn has_bullets(text: &str) -> bool {
    let lines = text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('|'));
    let rules = || lines.clone().filter(|line| bulleted(line).is_some());
    text.trim_start().starts_with('#')
        && rules().all(|line| line.starts_with('#'))
        && 2 * rules().count() > lines.clone().count()
        && (rules().count() > 4 || rules().filter(|line| line.contains('\'')).count() > 1)
}

/// The rule on a line, without any `#` before it.
fn bulleted(line: &str) -> Option<&str> {
    let rule = line.trim_start_matches(['#', ' ']);
    line::rule_start(rule, ARROWS)
        .or(line::rule_start(rule, &["="]))
        .map(|_| rule)
}

/// A ruled line, which may have a heading in it, or a numbered heading such as `Grammar 2:`.
fn is_gap(line: &str) -> bool {
    let words = line.trim_end_matches([':', '.', ')']);
    let word = words.trim_end_matches(|c: char| c.is_ascii_digit());
    let draws = |marks: &str| line.len() >= 3 && line.chars().all(|c| marks.contains(c));
    word.len() < words.len() && has(HEADINGS, word.trim_end())
        || line == "%%"
        || ["--- ", "=== ", "*** ", "----", "====", "****"]
            .iter()
            .any(|it| line.starts_with(it))
            && !line.contains('>')
        || draws("-=*_")
        || line.contains("---") && draws("-+|: ")
}
