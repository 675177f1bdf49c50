//! Replacing, removing and adding statements in a text, without losing a comment.

use crate::diagnostics::Span;
use crate::syntax::ast::{Block, Header, Transition};

const SPACE: [char; 2] = [' ', '\t'];
const INDENT: &str = "  ";

/// New text for a part of the old. With none, the part is a statement that goes.
pub(super) struct Splice {
    span: Span,
    /// Those that stood inside. They move to lines of their own, above.
    comments: Vec<String>,
    text: String,
}

impl Splice {
    pub(super) fn token(span: Span, text: impl Into<String>) -> Self {
        Splice {
            span,
            comments: Vec::new(),
            text: text.into(),
        }
    }

    pub(super) fn header(old: &str, header: &Header<'_>, text: String) -> Self {
        let tokens = header.values.iter().map(|token| token.span);
        Splice::statement(old, header_span(old, header), tokens, text)
    }

    /// Each of `lines` is a statement.
    pub(super) fn transition(old: &str, transition: &Transition<'_>, lines: &[String]) -> Self {
        let span = transition_span(transition);
        let tuples = [&transition.from].into_iter().chain(&transition.targets);
        let tokens = (tuples.flat_map(|tuple| &tuple.fields)).flat_map(|field| &field.tokens);
        let text = lines.join(&format!("\n{}", indent(old, span.start)));
        Splice::statement(old, span, tokens.map(|token| token.span), text)
    }

    fn statement(old: &str, span: Span, tokens: impl Iterator<Item = Span>, text: String) -> Self {
        let mut comments = Vec::new();
        let mut from = span.start;
        for token in tokens.chain([point(span.end)]) {
            comments.extend(comments_in(&old[from..token.start]));
            from = token.end;
        }
        Splice {
            span,
            comments,
            text,
        }
    }

    /// Puts `statements` after the one that ends at `end`, or with none at the top of `block`.
    pub(super) fn insertion(
        old: &str,
        block: &Block<'_>,
        end: Option<usize>,
        statements: &[String],
    ) -> Self {
        let at = end.unwrap_or_else(|| after('{', old, block.name.span.end));
        let line = old[at..].split('\n').next().unwrap_or_default();
        let rest = line.trim_start_matches([' ', '\t', ';']);
        let (at, opening, closing) = match end {
            _ if rest.is_empty() || rest.starts_with("//") => {
                let indent = end.map_or(INDENT, |end| indent(old, end));
                (at + line.len(), format!("\n{indent}"), "")
            }
            Some(_) => (at, "; ".to_owned(), ""),
            None => (at, " ".to_owned(), ";"),
        };
        let parts = statements.iter().flat_map(|text| [&opening, text, closing]);
        Splice::token(point(at), String::from_iter(parts))
    }
}

/// The splices must not overlap.
pub(super) fn apply(text: &mut String, mut splices: Vec<Splice>) {
    splices.sort_by_key(|splice| std::cmp::Reverse(splice.span));
    for splice in splices {
        let indent = indent(text, splice.span.start);
        let above = (splice.comments.iter()).map(|comment| format!("{comment}\n{indent}"));
        let above = String::from_iter(above);
        text.insert_str(splice.span.start, &above);
        let span = Span {
            start: splice.span.start + above.len(),
            end: splice.span.end + above.len(),
        };
        let range = match splice.text.is_empty() && span.start < span.end {
            true => with_its_room(text, span).range(),
            false => span.range(),
        };
        text.replace_range(range, &splice.text);
    }
}

/// With its colon, even if nothing follows that.
pub(super) fn header_span(text: &str, header: &Header<'_>) -> Span {
    let mut span = header.span;
    if header.values.is_empty() {
        span.end = after(':', text, span.end);
    }
    span
}

pub(super) fn transition_span(transition: &Transition<'_>) -> Span {
    let last = transition.targets.last().unwrap_or(&transition.from);
    transition.from.span.to(last.span)
}

fn point(at: usize) -> Span {
    Span { start: at, end: at }
}

fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind('\n').map_or(0, |end| end + 1)
}

/// That of the line which holds `at`.
fn indent(text: &str, at: usize) -> &str {
    let line = &text[line_start(text, at)..at];
    match line.len() - line.trim_start_matches(SPACE).len() {
        0 => INDENT,
        width => &line[..width],
    }
}

/// A statement with its `;`, and with its line if it has that to itself.
fn with_its_room(text: &str, statement: Span) -> Span {
    let line = line_start(text, statement.start);
    let before = text[line..statement.start].trim_end_matches(SPACE);
    let following = text[statement.end..].trim_start_matches(SPACE);
    let beyond = following.strip_prefix(';');
    let rest = beyond.unwrap_or(following).trim_start_matches(SPACE);
    let next = text.len() - rest.len();
    let (start, end) = match (before.is_empty(), rest.starts_with('\n')) {
        (true, true) => (line, next + 1),
        (false, true) => (line + before.trim_end_matches(';').len(), next),
        (false, false) if beyond.is_none() => {
            (line + before.trim_end_matches(';').len(), statement.end)
        }
        (_, false) => (statement.start, next),
    };
    Span { start, end }
}

/// `gap` holds no token, so whatever looks like a comment is one.
fn comments_in(mut gap: &str) -> Vec<String> {
    let mut comments = Vec::new();
    while let Some(start) = gap.find('/') {
        let length = comment_length(&gap[start..]);
        comments.push(gap[start..start + length].to_owned());
        gap = &gap[start + length..];
    }
    comments
}

/// Of the comment that `text` starts with.
fn comment_length(text: &str) -> usize {
    let end = match text.strip_prefix("/*") {
        Some(inside) => inside.find("*/").map(|end| end + "/**/".len()),
        None => text.find('\n'),
    };
    end.unwrap_or(text.len())
}

/// Where the next `mark` ends, if only space and comments lie between `at` and it.
fn after(mark: char, text: &str, mut at: usize) -> usize {
    while let Some(next) = text[at..].find([mark, '/']) {
        at += next;
        if text[at..].starts_with(mark) {
            break;
        }
        at += comment_length(&text[at..]);
    }
    at + 1
}
