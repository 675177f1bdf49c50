//! Lowers `regex` items, each to an `fa`.

use super::headers::Headers;
use crate::diagnostics::{Diagnostic, Reporter, Span};
use crate::document::Origin;
use crate::ir::{Acceptance, Item, Kind, Pda};
use crate::syntax::ast::{Block, Form, Token};
use crate::syntax::regex::{self, Piece};
use crate::syntax::spell;

pub(super) fn lower(block: &Block<'_>, reporter: &mut Reporter) -> (Item, Origin) {
    let headers = Headers::new(block, Kind::Pda, reporter);
    let union = headers.one("union", "operator", reporter);
    if let Some(token) = union.filter(|token| !["+", "|", "∪"].contains(&&*token.text)) {
        let fault = Diagnostic::error("union is written `|` or `+`").at(token.span, "here");
        reporter.push(fault.help("with `union: +`, `a+b` is `a` or `b`"));
    }
    let plus_is_union = union.is_some_and(|token| token.text == "+");
    let pieces: Vec<(Piece, Span)> = (block.expression.iter())
        .map(|token| (piece(token, plus_is_union), token.span))
        .collect();
    warn_of_other_dialects(&block.expression, reporter);
    if union.is_none() {
        warn_of_plus(&pieces, reporter);
    }
    let input = headers.list("input").map(|token| &*token.text);
    let automaton = match &pieces[..] {
        [] => Err(Diagnostic::error("this regex has no expression")
            .at(block.name.span, "here")
            .help("the empty word is `ε`, and the empty language `∅`")),
        _ => regex::automaton(&block.name.text, &pieces, input)
            .map_err(|fault| fault.help("quote an operator that is a symbol: `\"*\"`, `\"(\"`")),
    };
    let automaton = automaton.unwrap_or_else(|fault| {
        if !block.damaged {
            reporter.push(fault);
        }
        Pda::new(&block.name.text, "q0", Acceptance::FinalState)
    });
    (automaton.into(), Origin::at(block.name.span))
}

fn piece<'a>(token: &'a Token<'_>, plus_is_union: bool) -> Piece<'a> {
    match (token.form, &*token.text) {
        (Form::Epsilon, _) => Piece::Epsilon,
        (Form::Quoted, name) => Piece::Symbol(name),
        (_, "|" | "∪") => Piece::Union,
        (_, "+") if plus_is_union => Piece::Union,
        (_, "+" | "⁺") => Piece::Plus,
        (_, "*" | "∗") => Piece::Star,
        (_, "?") => Piece::Optional,
        (_, "(") => Piece::Open,
        (_, ")") => Piece::Close,
        (_, "∅") => Piece::Nothing,
        (_, name) if spell::is_epsilon(name) => Piece::Epsilon,
        (_, name) => Piece::Symbol(name),
    }
}

fn warn_of_plus(pieces: &[(Piece<'_>, Span)], reporter: &mut Reporter) {
    if regex::plus_could_be_union(pieces.iter().map(|&(piece, _)| piece))
        && let Some(&(_, span)) = pieces.iter().find(|(piece, _)| *piece == Piece::Plus)
    {
        reporter.push(
            Diagnostic::warning("`+` is read as \"one or more\"")
                .at(span, "this could be a union")
                .help("if it is, write `|`, or add the line `union: +`")
                .help("if it is not, `union: |` says so"),
        );
    }
}

/// Warns, once each, of symbols that are operators elsewhere.
fn warn_of_other_dialects(tokens: &[Token<'_>], reporter: &mut Reporter) {
    let mut said = Vec::new();
    for (place, token) in tokens.iter().enumerate() {
        let spells = |word: &str| {
            let mut rest = tokens[place..].iter();
            let mut letters = word.split_inclusive(|_| true);
            letters.all(|letter| rest.next().is_some_and(|token| token.is_mark(letter)))
        };
        // Whether the next so many characters are a word of their own.
        let are_set_off = |length: usize| {
            let is_apart = |after: usize| {
                let pair = after
                    .checked_sub(1)
                    .and_then(|before| tokens.get(before..=after));
                pair.is_none_or(|pair| {
                    let is_letter = |token: &Token| token.text.starts_with(char::is_alphanumeric);
                    pair[0].span.end < pair[1].span.start || !pair.iter().all(is_letter)
                })
            };
            is_apart(place) && is_apart(place + length)
        };
        let is_inner = place > 0 && place + 1 < tokens.len();
        let mend = match &*token.text {
            _ if token.form != Form::Mark => continue,
            "[" => "a choice of symbols is `(a|b|c)`",
            "." | "Σ" => "any one symbol is `(a|b|c)`; concatenation has no sign",
            "·" | "⋅" | "∘" | "◦" => "concatenation has no sign",
            "\\" => "a backslash escapes nothing here; quote an operator that is a symbol",
            "^" | "$" => "an expression always matches the whole word, and has no powers",
            ";" => "an expression needs no `;` after it",
            text if text != "∅" && spell::is_empty_set(text) => "the empty language is `∅`",
            text if text == "Λ" || spell::resembles_epsilon(text) => "the empty word is `ε`",
            "U" if is_inner && are_set_off(1) && tokens[place - 1].span.end < token.span.start => {
                "union is `|` or `∪`"
            }
            _ if spells("epsilon") || spells("lambda") || spells("eps") && are_set_off(3) => {
                "the empty word is `ε`, or `\"\"`"
            }
            _ => continue,
        };
        if !said.contains(&mend) {
            said.push(mend);
            let quoted = spell::quoted(&token.text);
            reporter.push(
                Diagnostic::warning(format!("`{}` is read as a symbol", token.text))
                    .at(token.span, "here")
                    .help(mend)
                    .help(format!("if it is a symbol, quote it: {quoted}")),
            );
        }
    }
}
