//! Lowers `tm` items.

use super::headers::Headers;
use super::machine::Machine;
use crate::diagnostics::{Diagnostic, Mend, Reporter, Span, counted, shortened};
use crate::document::Origin;
use crate::ir::{Item, Kind, Sym, SymSet, Tm};
use crate::syntax::ast::{Block, Field, Form, Token};
use crate::syntax::spell::{self, Speller};

pub(super) fn lower(block: &Block<'_>, reporter: &mut Reporter) -> (Item, Origin) {
    let headers = Headers::new(block, Kind::Tm, reporter);
    let tapes = tape_count(block, &headers, reporter);
    let mut machine = Machine::new(block, reporter);
    let blank = headers
        .one("blank", "symbol", machine.reporter)
        .map(|token| header_symbol(token, &mut machine));
    let blank = blank.unwrap_or_else(|| machine.symbols.terminal(Tm::DEFAULT_BLANK));
    let mut input = Vec::new();
    for token in headers.list("input") {
        input.push(header_symbol(token, &mut machine));
        if input.last() == Some(&blank) {
            machine.reporter.push(
                Diagnostic::error("the blank cannot be an input symbol")
                    .at(token.span, "this is the blank")
                    .help("take it out of `input:`, or choose another `blank:`")
                    .or_delete(),
            );
        }
    }

    let mut moves = Vec::new();
    for transition in &block.transitions {
        let Some([from, read]) = machine.fields(&transition.from, "(state, read)") else {
            continue;
        };
        let from = machine.state(from);
        let read = per_tape(read, tapes, &mut machine, cell);
        for target in &transition.targets {
            let Some([to, write, shift]) = machine.fields(target, "(state, write, move)") else {
                continue;
            };
            let to = machine.state(to);
            let write = per_tape(write, tapes, &mut machine, cell);
            let shift = per_tape(shift, tapes, &mut machine, head_shift);
            moves.extend(
                from.zip(to)
                    .map(|(from, to)| (from, read.clone(), to, write, shift)),
            );
        }
    }
    let (common, finals, origin) = machine.finish(block, &headers);
    let mut tm = Tm::from_common(common, blank, tapes.0);
    tm.set_finals(finals);
    if headers.get("input").is_some() {
        tm.set_input(input);
    }
    for (from, read, to, write, shift) in &moves {
        tm.add(*from, read, *to, write, shift);
    }
    if !block.damaged {
        warn_of_typos(&tm, block, &headers, reporter);
    }
    (tm.into(), origin)
}

fn warn_of_typos(tm: &Tm, block: &Block<'_>, headers: &Headers<'_, '_>, reporter: &mut Reporter) {
    let symbols = tm.symbols();
    let read: SymSet = tm.moves().flat_map(|step| step.read).copied().collect();
    for token in headers
        .list("input")
        .filter(|token| token.form == Form::Name)
    {
        let unread = symbols
            .find(&token.text, false)
            .filter(|&sym| !read.contains(sym));
        if let Some(parts) = unread.and_then(|sym| spell::split_into(symbols, sym, &read)) {
            let parts = Speller::new(symbols, Kind::Tm).sequence(&parts);
            reporter.push(
                Diagnostic::warning(format!(
                    "`{}` is one symbol, but looks like several",
                    token.text
                ))
                .at(token.span, "no move reads this")
                .help(format!("put spaces between them: `{parts}`"))
                .replace_with(parts),
            );
        }
    }
    let mut reads = block
        .transitions
        .iter()
        .flat_map(|step| &step.from.fields)
        .flat_map(|field| &field.tokens);
    let boxed = reads.find(|token| {
        ["□", "␣", "⊔", "☐", "⬜"]
            .iter()
            .any(|mark| token.is_mark(mark))
    });
    if let Some(token) = boxed.filter(|_| headers.get("blank").is_none()) {
        reporter.push(
            Diagnostic::warning(format!("`{}` is not this machine's blank", token.text))
                .at(token.span, "this does not fit an empty cell")
                .help(format!("add `blank: {}`, or write `_`", token.text))
                .mend(Mend::Header(format!("blank: {}", token.text)))
                .replace_with(Tm::DEFAULT_BLANK),
        );
    }
}

/// The number of tapes, and the place that says so: `tapes:`, or else the first move.
fn tape_count(
    block: &Block<'_>,
    headers: &Headers<'_, '_>,
    reporter: &mut Reporter,
) -> (usize, Span) {
    let first_read = block
        .transitions
        .first()
        .and_then(|transition| transition.from.fields.get(1));
    let (count, span) = match (headers.one("tapes", "number", reporter), first_read) {
        (Some(token), _) => (token.text.parse().unwrap_or(0), token.span),
        (None, Some(read)) => (read.tokens.len().max(1), read.span),
        (None, None) => (1, block.name.span),
    };
    if !(1..=Tm::MOST_TAPES).contains(&count) {
        reporter.push(
            Diagnostic::error(format!("a machine has 1 to {} tapes", Tm::MOST_TAPES))
                .at(span, "here"),
        );
    }
    (count, span)
}

fn per_tape(
    field: &Field<'_>,
    (tapes, decided): (usize, Span),
    machine: &mut Machine<'_>,
    read: fn(&Token<'_>, &mut Machine<'_>) -> Sym,
) -> Vec<Sym> {
    if field.tokens.len() != tapes {
        let mut fault = Diagnostic::error(format!(
            "this machine has {}, and each needs one entry",
            counted(tapes, "tape")
        ))
        .at(
            field.span,
            format!("{} here", counted(field.tokens.len(), "symbol")),
        )
        .help("put spaces between the tapes' entries, as in `(q, a _) -> (q, a a, R S)`");
        if decided != field.span {
            fault = fault.at(decided, format!("{} here", counted(tapes, "tape")));
        }
        machine.reporter.push(fault);
        return Vec::new();
    }
    field
        .tokens
        .iter()
        .map(|token| read(token, machine))
        .collect()
}

fn cell(token: &Token<'_>, machine: &mut Machine<'_>) -> Sym {
    if token.form == Form::Epsilon {
        machine.reporter.push(
            Diagnostic::error("a cell of a tape cannot hold the empty word")
                .at(token.span, "here")
                .help("write the blank symbol for an empty cell, or `*` for any symbol"),
        );
    }
    if token.is_mark("*") || token.form == Form::Epsilon {
        Sym::ANY
    } else {
        machine.symbols.terminal(&token.text)
    }
}

fn header_symbol(token: &Token<'_>, machine: &mut Machine<'_>) -> Sym {
    if token.is_mark("*") {
        machine.reporter.push(
            Diagnostic::error("`*` is the wildcard, not a symbol")
                .at(token.span, "here")
                .help("the symbol is `\"*\"`")
                .replace_with("\"*\""),
        );
    }
    machine.symbols.terminal(&token.text)
}

fn head_shift(token: &Token<'_>, machine: &mut Machine<'_>) -> Sym {
    Sym::shift_named(&token.text).unwrap_or_else(|| {
        machine.reporter.push(
            Diagnostic::error(format!(
                "`{}` is not a move of the head",
                shortened(&token.text)
            ))
            .at(token.span, "here")
            .help("write `L` for left, `R` for right or `S` to stay")
            .replace_with("L")
            .replace_with("R")
            .replace_with("S"),
        );
        Sym::STAY
    })
}
