//! Writes a grammar that `nltk.CFG.fromstring` loads.

use super::names::{continues_name, is_word_character, starts_name};
use crate::formats::rename::{Renaming, identifier};
use crate::formats::{Written, by_head};
use crate::ir::Grammar;

fn fits_in_name(c: char) -> bool {
    continues_name(c) && (c.is_ascii() || is_word_character(c))
}

/// `A₁` becomes `A1`, and `x²` becomes `x2`.
fn with_plain_digits(name: &str) -> String {
    let plain = |c: char| {
        let mut raised_or_lowered = "⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉".chars().zip(('0'..='9').cycle());
        raised_or_lowered
            .find(|pair| pair.0 == c)
            .map_or(c, |pair| pair.1)
    };
    name.chars().map(plain).collect()
}

pub(crate) fn write(grammar: &Grammar) -> Written {
    let [mut nonterminals, mut terminals] = [(); 2].map(|()| Renaming::new(grammar.symbols()));
    let is_name = |name: &str| {
        name.starts_with(starts_name) && name.chars().all(fits_in_name) && !name.contains("->")
    };
    nonterminals.words(&grammar.nonterminals(), is_name, |name| {
        identifier(&with_plain_digits(name), |c| fits_in_name(c) && c != '>')
    });
    // The format has no escapes.
    let can_be_quoted = |name: &str| {
        !(name.contains('"') && name.contains('\'') || name.contains(['\n', '\r', '\0']))
    };
    terminals.words(&grammar.terminals(), can_be_quoted, |name| {
        identifier(name, char::is_alphanumeric)
    });

    let start = nonterminals.of(grammar.start());
    let mut text = format!("%start {start}\n");
    if grammar.rules().len() == 0 {
        text += &format!("{start} -> {start}\n");
    }
    for (head, bodies) in by_head(grammar) {
        text.extend([nonterminals.of(head), " ->"]);
        for (number, body) in bodies.enumerate() {
            text += if number > 0 { " |" } else { "" };
            for &sym in body {
                let name = if sym.is_terminal() {
                    terminals.of(sym)
                } else {
                    nonterminals.of(sym)
                };
                let quote = if sym.is_nonterminal() {
                    ""
                } else if name.contains('\'') {
                    "\""
                } else {
                    "'"
                };
                text.extend([" ", quote, name, quote]);
            }
        }
        text.push('\n');
    }
    let notes = [
        nonterminals.note("nonterminals", "NLTK"),
        terminals.note("terminals", "NLTK"),
    ];
    Written {
        text,
        notes: notes.into_iter().flatten().collect(),
    }
}
