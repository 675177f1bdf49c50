//! How names, symbols, rules and moves are written in `.auto`.

use crate::diagnostics::shortened;
use crate::ir::{Item, Kind, Rule, Sym, SymSet, Symbols};
use pest::unicode::{FORMAT, LETTER, MARK, NUMBER};
use std::borrow::Cow;
use std::fmt::Write;

pub(crate) const EPSILON: &str = "ε";
/// Where a mid-rule action stands.
pub(super) const ACTION: &str = "{action}";

/// Whether a bare `name` is the empty word.
pub(crate) fn is_epsilon(name: &str) -> bool {
    matches!(name, "ε" | "ϵ" | "λ" | "epsilon")
}

/// Whether a bare `name` is a symbol, but was probably meant as the empty word.
pub(crate) fn resembles_epsilon(name: &str) -> bool {
    matches!(
        name,
        "𝜀" | "𝜖" | "𝜆" | "ɛ" | "є" | "∈" | "∊" | "eps" | "lambda"
    )
}

/// Whether `name` is `∅`, or what people type for it.
pub(crate) fn is_empty_set(name: &str) -> bool {
    matches!(name, "∅" | "Ø" | "ø" | "φ" | "ϕ" | "Φ" | "⌀")
}

pub(crate) fn is_invisible(c: char) -> bool {
    c.is_control() || !c.is_ascii() && (c.is_whitespace() || FORMAT(c))
}

/// `text`, fit for one line of a message.
pub(crate) fn visible(text: &str) -> String {
    let mut shown = String::new();
    for c in shortened(text).chars() {
        if is_invisible(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// Whether the syntax reads `text` as one name.
pub(crate) fn is_name(text: &str) -> bool {
    let starts = |c: char| {
        if c.is_ascii() {
            c.is_ascii_alphanumeric() || c == '_'
        } else {
            LETTER(c) || NUMBER(c)
        }
    };
    let mut chars = text.chars();
    chars.next().is_some_and(starts)
        && chars.all(|c| starts(c) || c == '\'' || !c.is_ascii() && MARK(c))
}

/// Whether the syntax reads `text` as the name of an item, a pass or an option.
pub(crate) fn is_label(text: &str) -> bool {
    text.split('-').all(is_name)
}

pub(crate) fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// The letter that `name` is, if it is only one.
pub(crate) fn sole_letter(name: &str) -> Option<char> {
    name.chars()
        .next()
        .filter(|c| c.len_utf8() == name.len() && c.is_alphabetic())
}

fn is_mark_but_for(text: &str, taken: &[u8]) -> bool {
    matches!(text.as_bytes(), [mark] if mark.is_ascii_punctuation() && !b"|;{}\"'\\".contains(mark) && !taken.contains(mark))
}

fn enclosed(text: &str, open: char, close: char) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    out.push(open);
    for (at, c) in text.char_indices() {
        if c.is_ascii_alphanumeric() {
            out.push(c);
            continue;
        }
        let edge_space = c == ' ' && (at == 0 || at + 1 == text.len());
        let _ = match c {
            '\n' => write!(out, "\\n"),
            '\t' => write!(out, "\\t"),
            _ if is_invisible(c) => write!(out, "\\u{{{:x}}}", u32::from(c)),
            _ if c == '\\'
                || c == open
                || c == close
                || open == '<' && (c == '|' || edge_space) =>
            {
                write!(out, "\\{c}")
            }
            _ => out.write_char(c),
        };
    }
    out.push(close);
    out
}

/// `text` in double quotes, with escapes.
pub(crate) fn quoted(text: &str) -> String {
    enclosed(text, '"', '"')
}

/// `text` in angle brackets, with escapes.
pub(crate) fn angled(text: &str) -> String {
    enclosed(text, '<', '>')
}

pub(crate) fn item_name(name: &str) -> Cow<'_, str> {
    if is_label(name) {
        name.into()
    } else {
        quoted(name).into()
    }
}

pub(crate) fn nonterminal(name: &str) -> Cow<'_, str> {
    if is_name(name) && !is_epsilon(name) {
        name.into()
    } else {
        angled(name).into()
    }
}

/// A terminal in a grammar. `ambiguous` says that the bare name would be read as something else.
pub(crate) fn terminal(name: &str, ambiguous: bool) -> Cow<'_, str> {
    let plain_name = is_name(name)
        && !is_epsilon(name)
        && !resembles_epsilon(name)
        && !is_capitalised(name)
        && !ambiguous;
    if plain_name || name != "_" && is_mark_but_for(name, b"") {
        name.into()
    } else {
        quoted(name).into()
    }
}

/// The name of a token, or of a mode.
pub(crate) fn token_name(name: &str) -> Cow<'_, str> {
    if is_name(name) && !is_epsilon(name) && !resembles_epsilon(name) && name != "in" {
        name.into()
    } else {
        quoted(name).into()
    }
}

/// A state or symbol in a machine.
pub(crate) fn machine_name(name: &str) -> Cow<'_, str> {
    if is_name(name) && !is_epsilon(name) && !resembles_epsilon(name)
        || is_mark_but_for(name, b"(),*")
    {
        name.into()
    } else {
        quoted(name).into()
    }
}

/// Writes the symbols of one item for a reader: in messages, traces and explanations.
#[derive(Clone, Copy)]
pub(crate) struct Speller<'a> {
    symbols: &'a Symbols,
    kind: Kind,
}

impl<'a> Speller<'a> {
    pub(crate) fn new(symbols: &'a Symbols, kind: Kind) -> Self {
        Speller { symbols, kind }
    }

    pub(crate) fn of(item: &'a Item) -> Self {
        Speller::new(item.symbols(), item.kind())
    }

    pub(crate) fn symbol(self, sym: Sym) -> Cow<'a, str> {
        let name = self.symbols.name(sym);
        match self.kind {
            _ if sym.is_reserved() => name.into(),
            _ if sym.is_nonterminal() => nonterminal(name),
            Kind::Grammar => terminal(name, self.symbols.find(name, true).is_some()),
            Kind::Pda | Kind::Tm => machine_name(name),
        }
    }

    /// Symbols with spaces between them, or `ε`.
    pub(crate) fn sequence(self, syms: &[Sym]) -> String {
        if syms.is_empty() {
            EPSILON.into()
        } else {
            syms.iter()
                .map(|&sym| self.symbol(sym))
                .collect::<Vec<_>>()
                .join(" ")
        }
    }

    /// `S -> a S b`
    pub(crate) fn rule(self, rule: Rule<'_>) -> String {
        self.fields(&[&[rule.head], rule.body])
    }

    /// A rule or a move, from what `Item::with_fields` gives.
    pub(crate) fn fields(self, fields: &[&[Sym]]) -> String {
        arranged(
            self.kind,
            &fields
                .iter()
                .map(|field| self.sequence(field))
                .collect::<Vec<_>>(),
        )
    }
}

/// Puts an arrow and any brackets round the written fields of a rule or move. An fa's move has three.
pub(crate) fn arranged(kind: Kind, fields: &[String]) -> String {
    match kind {
        Kind::Grammar => fields.join(" -> "),
        Kind::Pda if fields.len() == 3 => format!("({}) -> {}", fields[..2].join(", "), fields[2]),
        Kind::Pda => format!(
            "({}) -> ({})",
            fields[..3].join(", "),
            fields[3..].join(", ")
        ),
        Kind::Tm => format!(
            "({}) -> ({})",
            fields[..2].join(", "),
            fields[2..].join(", ")
        ),
    }
}

/// One of an item's rules or moves.
pub(crate) fn row(item: &Item, number: usize) -> String {
    let speller = Speller::of(item);
    item.with_fields(number, |fields| match fields {
        &[from, read, _, to, _] if item.is_finite() => speller.fields(&[from, read, to]),
        _ => speller.fields(fields),
    })
}

/// Other members of `among` whose names, run together, spell the name of `sym`: `A` and `Z` for
/// `AZ`.
pub(crate) fn split_into(symbols: &Symbols, sym: Sym, among: &SymSet) -> Option<Vec<Sym>> {
    // Nobody runs more than a few symbols together, and the search is quadratic.
    let name = Some(symbols.name(sym)).filter(|name| (2..=64).contains(&name.len()))?;
    let mut splits: Vec<Option<Vec<Sym>>> = vec![None; name.len() + 1];
    splits[0] = Some(Vec::new());
    for start in 0..name.len() {
        let Some(before) = splits[start].clone() else {
            continue;
        };
        for (end, split) in splits.iter_mut().enumerate().skip(start + 1) {
            let part = name
                .get(start..end)
                .and_then(|part| symbols.find(part, false));
            if let Some(part) = part.filter(|&part| part != sym && among.contains(part)) {
                split.get_or_insert_with(|| [&before[..], &[part]].concat());
            }
        }
    }
    splits.pop().flatten()
}
