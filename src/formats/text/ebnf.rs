//! Brackets and stars are terminals in bare rules. This refuses, or notes, a file that seems to mean EBNF by them.

use super::Page;
use super::body::{Alternative, Form, Piece};
use crate::diagnostics::Diagnostic;

const MEND: &str = "for EBNF, give --from=ebnf, or put the rules in an `ebnf Name { … }` block, which has ( ) * + ?";

pub(super) fn check(page: &mut Page, alternatives: &[Alternative], is_compact: bool) {
    let mut rules = alternatives.chunk_by(|a, b| a.rule == b.rule);
    if let Some(place) =
        bare_beside_quoted(alternatives).or_else(|| rules.find_map(group_of_alternatives))
    {
        let error =
            Diagnostic::error("this looks like an operator of EBNF, which bare rules do not have")
                .help(MEND)
                .help("to read it as a terminal, quote it or give --notation");
        page.say(error, place, "here");
    } else if !is_compact && let Some(place) = alternatives.iter().find_map(option_or_repetition) {
        page.say(
            Diagnostic::note("read brackets, `*`, `+` and `?` as terminals").help(MEND),
            place,
            "first here",
        );
    }
}

fn bare<'p, 'a>(pieces: &'p [Piece<'a>]) -> impl DoubleEndedIterator<Item = &'a str> + 'p {
    pieces
        .iter()
        .filter(|piece| piece.form == Form::Bare)
        .map(|piece| piece.written)
}

/// A file that quotes its punctuation means something else by the marks that it leaves bare.
fn bare_beside_quoted<'a>(alternatives: &[Alternative<'a>]) -> Option<&'a str> {
    let mut pieces = alternatives
        .iter()
        .flat_map(|alternative| &alternative.pieces);
    let is_mark = |text: &str| text.chars().all(|c| "()[]{}*+-,=".contains(c));
    pieces.find(|piece| piece.form == Form::Quoted && is_mark(&piece.name))?;
    let is_operator = |text: &&str| text.contains(['{', '[', '(', '*', '?', '+']);
    alternatives
        .iter()
        .flat_map(|alternative| bare(&alternative.pieces))
        .find(is_operator)
}

/// The bracket of `a (b | c)`, which one alternative opens and a later one closes. `P -> ( | )` has none.
fn group_of_alternatives<'a>(rule: &[Alternative<'a>]) -> Option<&'a str> {
    let depth = |alternative: &&Alternative| -> isize {
        let marks = bare(&alternative.pieces).flat_map(str::chars);
        marks
            .map(|c| isize::from("([{".contains(c)) - isize::from(")]}".contains(c)))
            .sum()
    };
    let mut long = rule.iter().filter(|alternative| {
        alternative
            .pieces
            .iter()
            .map(|piece| piece.written.len())
            .sum::<usize>()
            > 1
    });
    let opened = long
        .find(|alternative| depth(alternative) != 0)
        .filter(|alternative| depth(alternative) > 0)?;
    long.find(|alternative| depth(alternative) < 0)?;
    bare(&opened.pieces).find(|text| text.contains(['(', '[', '{']))
}

fn option_or_repetition<'a>(Alternative { pieces, .. }: &Alternative<'a>) -> Option<&'a str> {
    let is_postfix = |text: &&str| {
        text.ends_with(['*', '+', '?']) && text.contains(|c: char| c == ')' || c.is_alphanumeric())
    };
    let last = bare(&pieces[pieces.len().saturating_sub(1)..])
        .find(|text| matches!(*text, "*" | "+" | "?"));
    let has_others = |text: &&str| pieces.len() > 1 || text.len() > 2;
    bare(pieces)
        .find(|text| text.contains(['{', '[']) || is_postfix(text))
        .or(last)
        .filter(has_others)
}
