//! Builds a Turing machine.

use super::states::States;
use crate::diagnostics::{Result, counted};
use crate::document::Document;
use crate::formats::text::moves::{direction, tapes};
use crate::formats::text::oddities::Odd;
use crate::formats::text::page::Page;
use crate::formats::text::search::Doubts;
use crate::formats::text::sheet::Sheet;
use crate::formats::text::vocabulary::{BLANKS, Key, has};
use crate::ir::{Sym, Tm};
use indexmap::IndexSet;

pub(super) fn build<'a>(
    page: &Page<'a>,
    sheet: &Sheet<'a>,
    states: &States<'a, '_>,
    document: &mut Document,
    doubts: &mut Doubts<'a>,
) -> Result<()> {
    let header = &sheet.header;
    let moves = || sheet.moves.iter().filter_map(|step| Some((step, step.to?)));
    let count = moves().next().map_or(1, |it| tapes(it.0.shift).count());
    let count = count.clamp(1, Tm::MOST_TAPES);
    // On one tape a bracket or a comma is a symbol.
    let entries = |field: &'a str| {
        if count == 1 {
            vec![field]
        } else {
            tapes(field).collect()
        }
    };
    let used = moves()
        .flat_map(|(step, _)| [step.read, step.write])
        .flat_map(entries);
    let used: IndexSet<&str> = used.collect();
    let blank = blank(page, sheet, &used, doubts);
    doubts.once(
        Odd::Star,
        used.get("*")
            .copied()
            .filter(|&star| star != blank && !header.lists(Key::Gamma, star)),
    );

    // Beside `e` for "esquerda", `i` is "imóvel" and not "izquierda".
    let is_portuguese = moves().any(|(step, _)| has(&["e"], step.shift));
    let mut tm = Tm::new("M", states.start, blank, count);
    for (step, to) in moves() {
        let [from, to] = [step.from, to].map(|name| tm.symbols_mut().terminal(name));
        let [read, write] = [step.read, step.write].map(|field| {
            let names = entries(field)
                .into_iter()
                .map(|it| if it.is_empty() { blank } else { it });
            Vec::from_iter(names.map(|name| tm.symbols_mut().terminal(name)))
        });
        let shift: Vec<Sym> = entries(step.shift)
            .into_iter()
            .filter_map(|name| {
                direction(if is_portuguese && has(&["i"], name) {
                    "s"
                } else {
                    name
                })
            })
            .collect();
        if [&read, &write, &shift]
            .iter()
            .any(|field| field.len() != count)
        {
            doubts
                .add(Odd::Tapes, step.from)
                .detail(counted(count, "tape"));
            return Ok(());
        }
        tm.add(from, &read, to, &write, &shift);
        page.budget
            .check_size(tm.moves().len(), tm.common.rows.total_length())?;
    }
    for &name in used
        .iter()
        .filter(|&&name| name != blank && !name.is_empty() && !header.lists(Key::Terminals, name))
    {
        header.require(Key::Gamma, name, name, doubts);
        doubts.once(
            Odd::Choice,
            Some(name).filter(|it| it.len() > 2 && it.contains(['|', '/', ','])),
        );
    }
    if let Some(input) = header.get(Key::Terminals) {
        // Many courses list the whole of the tape's alphabet.
        let names = input.members.iter().filter(|&&name| name != blank);
        let input: Vec<Sym> = names.map(|name| tm.symbols_mut().terminal(name)).collect();
        tm.set_input(input);
    }
    if !states.is_start_named && page.place(states.start).is_some() {
        doubts
            .add(Odd::GuessedStart, states.start)
            .detail("Turing machine");
    }
    let finals = states.finals(true, doubts);
    let finals: Vec<Sym> = finals
        .iter()
        .map(|name| tm.symbols_mut().terminal(name))
        .collect();
    tm.set_finals(finals);
    let present = tm.states();
    let origin = states.finish(page, &mut tm.common, |state| present.contains(state));
    document.push(tm.into(), origin);
    Ok(())
}

/// The blank that `--blank` or the file names, or else the likeliest of the symbols that the machine uses.
fn blank<'a>(
    page: &Page<'a>,
    sheet: &Sheet<'a>,
    used: &IndexSet<&'a str>,
    doubts: &mut Doubts<'a>,
) -> &'a str {
    let header = &sheet.header;
    let unused = || BLANKS.iter().copied().find(|mark| !used.contains(mark));
    let default = || {
        Some(Tm::DEFAULT_BLANK)
            .filter(|it| !used.contains(it))
            .or_else(unused)
            .unwrap_or("⎵")
    };
    let chosen = page.options.blank.as_deref();
    if let Some(named) = header.single(Key::Blank, |hint| used.contains(hint), doubts) {
        doubts.once(
            Odd::OwnBlank,
            chosen.filter(|&it| it != named).map(|_| named),
        );
        return named;
    } else if let Some(chosen) = chosen {
        return if chosen == "none" { default() } else { chosen };
    }
    // `b` is one only where no `a` shows it to be a letter of the alphabet.
    let marks = BLANKS.iter().chain((!used.contains("a")).then_some(&"b"));
    let mut found = marks.filter_map(|mark| used.get(mark).copied());
    let guess = found
        .clone()
        .find(|mark| !header.lists(Key::Terminals, mark));
    let guess = guess.or(found
        .next()
        .filter(|it| !it.is_ascii() || *it == Tm::DEFAULT_BLANK));
    let mut others = used
        .iter()
        .copied()
        .filter(|it| !it.contains(char::is_alphanumeric) && !"*<>()[]|".contains(it));
    let only_mark = others
        .next()
        .filter(|it| others.next().is_none() && !header.lists(Key::Terminals, it));
    if used.contains("") {
        return default();
    }
    let guess = guess.or(only_mark);
    if !doubts.once(Odd::GuessedBlank, guess) {
        doubts.add(Odd::NoBlank, "").detail(default());
    }
    guess.unwrap_or_else(default)
}
