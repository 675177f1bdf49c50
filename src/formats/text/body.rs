//! Cuts the bodies of rules into alternatives, and those into pieces: quoted text, bracketed names, and
//! the runs between them, which `notation` divides further.

use super::layout::Rule;
use super::vocabulary::Vocabulary;
use super::{Page, line};
use crate::report::{Diagnostic, Result};
use rustc_hash::FxHashSet;
use std::borrow::Cow;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Bare,
    Quoted,
    Bracketed,
    Bar,
}

#[derive(Clone)]
pub(super) struct Piece<'a> {
    pub(super) form: Form,
    pub(super) written: &'a str,
    pub(super) name: Cow<'a, str>,
}

impl<'a> Piece<'a> {
    fn new(form: Form, written: &'a str) -> Self {
        Piece { form, written, name: written.into() }
    }

    pub(super) fn bare(&self) -> Option<&str> {
        (self.form == Form::Bare).then_some(&self.name)
    }
}

pub(super) struct Alternative<'a> {
    /// The number of its rule in the sheet.
    pub(super) rule: usize,
    pub(super) pieces: Vec<Piece<'a>>,
}

pub(super) fn alternatives<'a>(
    page: &mut Page,
    rules: &[Rule<'a>],
    known: &Vocabulary,
) -> Result<Vec<Alternative<'a>>> {
    let mut heads = FxHashSet::default();
    let parts = || rules.iter().flat_map(|rule| &rule.parts);
    // With no `|` and a line a head, nothing would have two alternatives unless `/` divides them.
    let slash = parts().find_map(|part| part.find('/').map(|at| &part[at..=at])).filter(|_| {
        !known.is_terminal("/")
            && !parts().any(|part| part.contains(['|', '"']))
            && rules.iter().all(|rule| heads.insert(rule.head))
    });
    if let Some(slash) = slash {
        let note = Diagnostic::note("read `/` as dividing alternatives, as the file has no `|`")
            .help("quote it if it is a terminal");
        page.say(note, slash, "first here");
    }
    let mut bodies = Vec::with_capacity(rules.len());
    for rule in rules {
        let mut pieces: Vec<Piece> = Vec::new();
        for part in &rule.parts {
            // A `|` at the end of one line and another at the start of the next are one.
            pieces.pop_if(|last| last.form == Form::Bar && part.starts_with('|'));
            cut(page, part, if slash.is_some() { '/' } else { '|' }, known, &mut pieces)?;
        }
        bodies.push(pieces);
    }
    drop_terminators(page, rules, &mut bodies, known);
    let mut alternatives = Vec::new();
    for (number, (rule, pieces)) in rules.iter().zip(&bodies).enumerate() {
        check_arrows_and_comments(page, rule, pieces);
        let divided = pieces.split(|piece| piece.form == Form::Bar);
        alternatives.extend(divided.map(|pieces| Alternative { rule: number, pieces: pieces.to_vec() }));
    }
    Ok(with_ranges_filled(page, alternatives))
}

fn cut<'a>(page: &mut Page, part: &'a str, bar: char, known: &Vocabulary, pieces: &mut Vec<Piece<'a>>) -> Result<()> {
    let (mut at, mut run) = (0, 0);
    while let Some(c) = part[at..].chars().next() {
        let (before, rest) = part.split_at(at);
        let piece = match c {
            '|' if before.ends_with(' ') && rest.starts_with("|| ") && before.trim().contains(|c| c != '|') => {
                let note = Diagnostic::note("read `||` as a terminal").help("write `| ε |` for an empty alternative");
                page.say(note, &rest[..2], "first here");
                Some(Piece::new(Form::Quoted, &rest[..2]))
            }
            _ if c == bar => Some(Piece::new(Form::Bar, &rest[..1])),
            '\'' if run < at && before.ends_with(|c| line::is_name_character(c) || c == '\'') => None,
            '"' | '\'' => quoted(page, rest, c)?,
            '<' | '[' => line::bracketed(rest).filter(|written| known.takes_as_name(written)).map(|written| Piece {
                name: line::unbracketed(written).into(),
                ..Piece::new(Form::Bracketed, written)
            }),
            _ => None,
        };
        let length = piece.as_ref().map_or(c.len_utf8(), |piece| piece.written.len());
        if piece.is_some() || c.is_whitespace() {
            pieces.extend((run < at).then(|| Piece::new(Form::Bare, &part[run..at])));
            pieces.extend(piece);
            run = at + length;
        }
        at += length;
    }
    pieces.extend((run < at).then(|| Piece::new(Form::Bare, &part[run..])));
    page.budget.charge(part.len())
}

/// The quoted terminal that `text` starts with, or `None` if the quote mark is itself a terminal.
fn quoted<'a>(page: &Page, text: &'a str, quote: char) -> Result<Option<Piece<'a>>> {
    let inside = &text[1..];
    let mut escaped = false;
    let end_with_escapes = inside.find(|c| {
        let closes = c == quote && !escaped;
        escaped = c == '\\' && !escaped;
        closes
    });
    page.budget.charge(end_with_escapes.unwrap_or(inside.len()))?;
    // `"\"` and `"""` are how BNF without escapes quotes a backslash and a quote mark.
    let is_one_mark =
        inside.starts_with(['\\', quote]) && inside[1..].starts_with(quote) && !inside[2..].starts_with(quote);
    let ends_a_piece =
        |end: usize| inside[end + 1..].chars().next().is_none_or(|c| matches!(c, ' ' | '\t' | '|' | '<' | ';'));
    let is_sensible = |&end: &usize| {
        let content = &inside[..end];
        content.trim().is_empty() || content.trim() == content && (!content.contains('|') || content.len() <= 2)
    };
    let end = end_with_escapes.filter(is_sensible);
    if is_one_mark && ends_a_piece(1) && !end.is_some_and(|end| end > 1 && ends_a_piece(end)) {
        return Ok(Some(Piece { name: inside[..1].into(), ..Piece::new(Form::Quoted, &text[..3]) }));
    }
    Ok(end.map(|end| Piece { name: unescaped(&inside[..end]), ..Piece::new(Form::Quoted, &text[..end + 2]) }))
}

/// An escape that is not known stands for itself, backslash and all.
fn unescaped(mut text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let mut out = String::new();
    while let Some((before, rest)) = text.split_once('\\') {
        let code = || {
            let digits = rest.strip_prefix("u{")?.split(|c: char| !c.is_ascii_hexdigit()).next()?;
            let c = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
            rest[2 + digits.len()..].starts_with('}').then_some((c, digits.len() + 3))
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

/// Drops a `;`, `,` or `.` that ends the rules and is used nowhere else.
fn drop_terminators<'a>(page: &mut Page, rules: &[Rule], bodies: &mut [Vec<Piece<'a>>], known: &Vocabulary) {
    for mark in [';', ',', '.'] {
        let ending = |body: &[Piece<'a>]| {
            body.last().filter(|last| last.bare().is_some_and(|text| text.ends_with(mark))).map(|last| last.written)
        };
        let open: Vec<usize> = (0..rules.len()).filter(|&number| !rules[number].is_closed).collect();
        let ended: Vec<&str> = open.iter().filter_map(|&number| ending(&bodies[number])).collect();
        let Some(first) = ended.first().filter(|_| !known.is_terminal(mark.encode_utf8(&mut [0; 4]))) else { continue };
        let uses: usize = bodies.iter().flatten().filter_map(Piece::bare).map(|text| text.matches(mark).count()).sum();
        let last_is_open = open.last().is_some_and(|&last| ending(&bodies[last]).is_none());
        // Between two rules, a `;` that is set off by a space is likelier the end of a statement.
        let separates = last_is_open && ended.len() + 1 == open.len() && (ended.len() > 1 || first.len() > 1);
        let is_marker = mark == '.'
            && open.iter().all(|&number| {
                matches!(&bodies[number][..], [.., bar, last] if bar.form == Form::Bar && last.written == ".")
                    || bodies[number].len() == 1 && first.len() == 1
            });
        let ends_rules = (ended.len() == open.len() || separates) && !is_marker && (mark == ';' || rules.len() > 1);
        let place = &first[first.len() - 1..];
        if ends_rules && uses == ended.len() {
            let note =
                Diagnostic::note(format!("read `{mark}` as the end of a rule")).help("quote it if it is a terminal");
            page.say(note, place, "first here");
            for &number in &open {
                let is_last =
                    number + 1 == rules.len() && bodies[number].last().is_some_and(|last| last.written != ".");
                drop_ending(&mut bodies[number], &[mark, if is_last { '.' } else { mark }]);
            }
            return;
        } else if ends_rules || mark == ';' && uses == ended.len() {
            let reason = if ends_rules { "it is also used inside the rules" } else { "it does not end every rule" };
            let note = Diagnostic::note(format!("read `{mark}` as a terminal, as {reason}"))
                .help("remove it where it only ends a rule");
            page.say(note, place, "first here");
        }
    }
}

fn drop_ending(body: &mut Vec<Piece>, marks: &[char]) {
    if let Some(last) = body.pop_if(|last| last.form == Form::Bare && last.written.ends_with(marks)) {
        let rest = &last.written[..last.written.len() - 1];
        body.extend((!rest.is_empty()).then(|| Piece::new(Form::Bare, rest)));
    }
}

fn check_arrows_and_comments(page: &mut Page, rule: &Rule, pieces: &[Piece]) {
    let is_strong = line::ARROWS.contains(&rule.arrow);
    for (at, piece) in pieces.iter().enumerate().filter(|(_, piece)| piece.form == Form::Bare) {
        let is_edge = |beside: Option<&Piece>| beside.is_none_or(|piece| piece.form == Form::Bar);
        let is_alternative = piece.written == rule.arrow && is_edge(pieces[..at].last()) && is_edge(pieces.get(at + 1));
        if is_strong && !is_alternative && piece.written.contains(rule.arrow) {
            let error = Diagnostic::error("an arrow inside a body")
                .help("give each rule a line of its own, or quote the arrow if it is a terminal");
            page.say(error, piece.written, "here");
        }
        let is_prose =
            |next: &Piece| next.bare().is_some_and(|word| word.len() > 2 && word.chars().all(char::is_alphabetic));
        if at > 0 && piece.written == "#" && pieces[at + 1..].iter().take(2).any(is_prose) {
            let warning = Diagnostic::warning("read `#` and the words after it as symbols")
                .help("`#` starts a comment only at the start of a line; use `//` here");
            page.say(warning, piece.written, "first here");
        }
    }
}

/// Spells out `0 | 1 | ... | 9`.
fn with_ranges_filled<'a>(page: &mut Page, alternatives: Vec<Alternative<'a>>) -> Vec<Alternative<'a>> {
    let character = |alternative: &Alternative| match &alternative.pieces[..] {
        [piece] if piece.name.len() == 1 && piece.form != Form::Bracketed => {
            piece.name.chars().next().map(|c| (c, piece.form))
        }
        _ => None,
    };
    let mut filled: Vec<Alternative> = Vec::with_capacity(alternatives.len());
    let mut alternatives = alternatives.into_iter().peekable();
    while let Some(alternative) = alternatives.next() {
        let Alternative { rule, pieces } = &alternative;
        let beside = |other: Option<&Alternative>| other.filter(|other| other.rule == *rule).and_then(character);
        if let [dots] = &pieces[..]
            && dots.bare().is_some_and(|text| text.len() > 1 && text.bytes().all(|byte| byte == b'.'))
            && let (Some((low, form)), Some((high, _))) = (beside(filled.last()), beside(alternatives.peek()))
            && low < high
            && (low..=high).all(|c| c.is_ascii_alphanumeric())
        {
            page.say(
                Diagnostic::note(format!("read the dots as every character from `{low}` to `{high}`")),
                dots.written,
                "here",
            );
            let between =
                (low..high).skip(1).map(|c| Piece { form, written: dots.written, name: c.to_string().into() });
            filled.extend(between.map(|piece| Alternative { rule: *rule, pieces: vec![piece] }));
        } else {
            filled.push(alternative);
        }
    }
    filled
}
