//! Brackets and stars are terminals in bare rules, unless the file quotes its punctuation or repeats groups: then they are EBNF's.

use super::body::{Form, Piece, Production, Reader};
use super::operators;
use crate::diagnostics::{Result, Span};
use crate::formats::Notation;
use crate::formats::builder::GrammarBuilder;
use crate::formats::text::oddities::Odd;
use crate::formats::text::search::Doubts;
use crate::ir::{Repetition, Sym};

fn bare<'p, 'a>(pieces: &'p [Piece<'a>]) -> impl Iterator<Item = &'a str> + 'p {
    pieces.iter().filter_map(Piece::bare)
}

/// Adds the oddities of brackets and stars. If they show EBNF in a reading that has none, gives the place that does,
/// and the marks that are operators.
pub(super) fn judge<'a>(
    reader: &Reader<'a, '_>,
    productions: &[Production<'a>],
    doubts: &mut Doubts<'a>,
) -> Option<(&'a str, &'static str)> {
    let pieces = || productions.iter().flat_map(|production| &production.pieces);
    let texts = || pieces().filter_map(Piece::bare);
    if !reader.style.operators.is_empty() {
        let first = pieces().find(|piece| piece.form == Form::Operator && piece.name != "|");
        doubts.once(Odd::Ebnf, first.map(|piece| piece.written));
        productions
            .iter()
            .for_each(|it| check(reader, &it.pieces, doubts));
        return None;
    }
    let is_mark = |text: &str| !text.is_empty() && text.chars().all(|c| "()[]{}*+-,=".contains(c));
    let quotes_marks = pieces().any(|piece| piece.form == Form::Quoted && is_mark(&piece.name));
    let first = texts().find(|text| text.contains(['{', '[', '(', '*', '?', '+']))?;
    let rules = productions.chunk_by(|a, b| a.rule == b.rule);
    let groups: Vec<&str> = rules.filter_map(group_of_alternatives).collect();
    // No language has `( … )*` or `Name?` in several places, nor a block that opens with a comma or an operator.
    let repeats = |text: &&str| {
        let operand = text.strip_suffix(['*', '+', '?']);
        operand.is_some_and(|it| {
            it.ends_with([')', ']', '}']) || it.len() > 1 && reader.known.is_nonterminal(it)
        })
    };
    let has_repeats = texts().filter(repeats).count() > 1;
    let has_bare_marks = texts().any(|text| matches!(text, "+" | "*" | "=" | ";" | ","));
    let goes_on = |text: &str| text.starts_with([',', ';', '+', '*', '|']);
    let opens_list = |pair: &[Piece]| match pair[0].bare().and_then(|it| it.strip_prefix('{')) {
        Some("") => pair[1].bare().is_some_and(goes_on),
        rest => rest.is_some_and(goes_on),
    };
    let has_lists = productions
        .iter()
        .flat_map(|it| it.pieces.windows(2))
        .any(opens_list);
    let is_spaced = reader.style.notation != Notation::Compact;
    if quotes_marks || is_spaced && has_repeats && !has_bare_marks {
        return Some((first, operators::ALL));
    } else if is_spaced && (has_lists || groups.iter().any(|it| it.starts_with('{'))) {
        return Some((first, "()[]{}"));
    } else if is_spaced && (has_repeats || groups.len() > 1) {
        return Some((first, "()*+?"));
    }
    if !doubts.once(Odd::MaybeEbnf, groups.first().copied()) && is_spaced {
        doubts.once(
            Odd::NoEbnf,
            productions.iter().find_map(option_or_repetition),
        );
    }
    None
}

/// Brackets must pair, and `* + ?` follow something. In `E + T` the `+` is likelier a terminal.
fn check<'a>(reader: &Reader<'a, '_>, pieces: &[Piece<'a>], doubts: &mut Doubts<'a>) {
    let mut open = Vec::new();
    for (at, piece) in pieces
        .iter()
        .enumerate()
        .filter(|it| it.1.form == Form::Operator)
    {
        let mark = piece.written;
        let is_sound = match mark {
            "(" | "[" | "{" => {
                open.push(mark);
                true
            }
            ")" | "]" | "}" => open
                .pop()
                .is_some_and(|it| ["()", "[]", "{}"].contains(&&*format!("{it}{mark}"))),
            "*" | "+" | "?" => pieces[..at]
                .last()
                .is_some_and(|it| it.form != Form::Operator || ")]}*+?".contains(it.written)),
            _ => true,
        };
        let is_set_off = reader.page.text[..reader.page.span(mark).start].ends_with(' ');
        let has_operand = pieces
            .get(at + 1)
            .is_some_and(|it| it.form != Form::Operator);
        let inside = pieces
            .get(at + 1)
            .and_then(Piece::bare)
            .filter(|_| matches!(mark, "[" | "{"));
        let is_class = |text: &&str| {
            text.starts_with(['^', '\\']) || text.get(1..2).is_some_and(|it| "-,".contains(it))
        };
        doubts.once(Odd::Class, inside.filter(is_class));
        doubts.once(Odd::Unpaired, (!is_sound).then_some(mark));
        doubts.once(
            Odd::MaybeEbnf,
            (matches!(mark, "*" | "+") && is_set_off && has_operand).then_some(mark),
        );
    }
    doubts.once(Odd::Unpaired, open.pop());
}

/// The bracket of `a (b | c)`, which one alternative opens and a later one closes. `P -> ( | )` has none.
fn group_of_alternatives<'a>(rule: &[Production<'a>]) -> Option<&'a str> {
    let depth = |production: &&Production| -> isize {
        let marks = bare(&production.pieces).flat_map(str::chars);
        marks
            .map(|c| isize::from("([{".contains(c)) - isize::from(")]}".contains(c)))
            .sum()
    };
    let mut long = rule
        .iter()
        .filter(|it| it.lone().is_none_or(|text| text.len() > 1));
    let opened = long.find(|it| depth(it) != 0).filter(|it| depth(it) > 0)?;
    long.find(|it| depth(it) < 0)?;
    bare(&opened.pieces).find(|text| text.contains(['(', '[', '{']))
}

fn option_or_repetition<'a>(Production { pieces, .. }: &Production<'a>) -> Option<&'a str> {
    let is_postfix = |text: &str| {
        text.ends_with(['*', '+', '?']) && text.contains(|c: char| c == ')' || c.is_alphanumeric())
    };
    let last = pieces
        .last()?
        .bare()
        .filter(|text| matches!(*text, "*" | "+" | "?"));
    let inner = bare(pieces).find(|text| text.contains(['{', '[']) || is_postfix(text));
    inner
        .or(last)
        .filter(|text| pieces.len() > 1 || text.len() > 2)
}

/// The symbols of a body whose brackets pair. Each group, option and repetition becomes a new nonterminal.
pub(super) fn expand(
    builder: &mut GrammarBuilder,
    head: Sym,
    body: &[Piece],
    span: Span,
) -> Result<Vec<Sym>> {
    // The alternatives of the innermost open bracket, and those of the brackets round it.
    let mut current: Vec<Sym> = Vec::new();
    let mut finished: Vec<Vec<Sym>> = Vec::new();
    let mut outer = Vec::new();
    for piece in body {
        let (bodies, mark) = match (piece.form, &*piece.name) {
            (Form::Operator, "(" | "[" | "{") => {
                outer.push((std::mem::take(&mut finished), std::mem::take(&mut current)));
                continue;
            }
            (Form::Operator, "|") => {
                finished.push(std::mem::take(&mut current));
                continue;
            }
            (Form::Operator, mark @ (")" | "]" | "}")) => {
                finished.push(current);
                let bodies = finished;
                (finished, current) = outer.pop().unwrap_or_default();
                (bodies, mark)
            }
            (Form::Operator, mark) => (vec![Vec::from_iter(current.pop())], mark),
            (_, name) => {
                current.push(builder.symbol(name, piece.is_nonterminal, span));
                continue;
            }
        };
        let times = match mark {
            "*" | "}" => Repetition::STAR,
            "+" => Repetition::PLUS,
            "?" | "]" => Repetition::OPTIONAL,
            _ => Repetition::ONCE,
        };
        current.push(builder.repetition(head, &bodies, times)?);
    }
    Ok(current)
}
