//! Writes a file that JFLAP 7 opens.

use super::automaton::BOTTOM;
use super::blocks::BLANK;
use super::expression;
use super::turing::{Runnable, runnable};
use super::xml::{SIGNATURE, escaped};
use crate::diagnostics::{Diagnostic, Result, listed};
use crate::formats::Written;
use crate::formats::regex::derive;
use crate::formats::rename::{Renaming, identifier};
use crate::ir::{Acceptance, Grammar, Item, Pda, Sym, SymSet, Tm, TmMove};
use crate::limits::Budget;
use crate::render;
use crate::syntax::regex::{self, Piece};
use crate::syntax::spell::is_invisible;
use rustc_hash::FxHashMap;

const FORMAT: &str = "JFLAP";

pub(crate) fn write(item: &Item, budget: &Budget) -> Result<Written> {
    let mut notes = Vec::new();
    let (kind, body) = match item {
        Item::Grammar(grammar) => ("grammar", productions(grammar, &mut notes)?),
        // In a finite automaton's label, JFLAP takes `[` for the start of a range.
        Item::Pda(fa) if fa.is_finite() && !reads(fa, "[") => {
            ("fa", finite(fa, budget, &mut notes)?)
        }
        Item::Pda(pda) => ("pda", pushdown(pda, budget, &mut notes)?),
        Item::Tm(tm) => ("turing", turing(tm, budget, &mut notes)?),
    };
    Ok(file(kind, &body, notes))
}

pub(crate) fn write_expression(item: &Item, budget: &Budget) -> Result<Written> {
    let derivation = derive(item, 0, budget)?;
    let best = derivation.best();
    let name = |letter| derivation.automaton.alphabet.name(letter);
    let mut names = Renaming::new(item.symbols());
    let is_plain = |c: char| {
        !matches!(c, '|' | '?')
            && matches!(
                expression::piece(c.encode_utf8(&mut [0; 4])),
                Piece::Symbol(_)
            )
    };
    name_characters(&mut names, &item.alphabet(), is_plain, "input symbols")?;
    let mut text = String::new();
    for piece in regex::pieces(&best.table, best.result, name, false, budget)? {
        text += match piece {
            Piece::Symbol(name) => item
                .symbols()
                .find(name, false)
                .map_or(name, |sym| names.of(sym)),
            Piece::Epsilon => "!",
            Piece::Union => "+",
            Piece::Star => "*",
            Piece::Open => "(",
            Piece::Close => ")",
            Piece::Plus | Piece::Optional => unreachable!("these were spelled out"),
            Piece::Nothing => {
                let fault = Diagnostic::error("JFLAP has no expression for the empty language");
                return Err(fault.help("try --emit=jflap").into());
            }
        };
    }
    let body = format!("\t{}\n", element("expression", "", &text));
    Ok(file(
        "re",
        &body,
        Vec::from_iter(names.note("input symbols", FORMAT)),
    ))
}

fn file(kind: &str, body: &str, notes: Vec<Diagnostic>) -> Written {
    let declaration = r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?>"#;
    let text = format!(
        "{declaration}\n<!--{SIGNATURE}-->\n<structure>\n\t<type>{kind}</type>\n{body}</structure>\n"
    );
    Written { text, notes }
}

fn is_text(c: char) -> bool {
    !is_invisible(c) && !matches!(c, '\u{fffe}' | '\u{ffff}')
}

fn is_symbol(c: char) -> bool {
    is_text(c) && !matches!(c, ' ' | 'λ' | 'ε' | 'ϵ')
}

fn name_characters(
    names: &mut Renaming,
    syms: &SymSet,
    fits: impl Fn(char) -> bool,
    what: &str,
) -> Result<()> {
    if names.characters(syms, |c| is_symbol(c) && fits(c)) {
        return Ok(());
    }
    let error = Diagnostic::error(format!(
        "JFLAP cannot hold {} {what}: each must be one character",
        syms.len()
    ));
    Err(error.help("try --emit=auto or --emit=json").into())
}

fn element(name: &str, attributes: &str, text: &str) -> String {
    if text.is_empty() {
        format!("<{name}{attributes}/>")
    } else {
        format!("<{name}{attributes}>{}</{name}>", escaped(text))
    }
}

fn productions(grammar: &Grammar, notes: &mut Vec<Diagnostic>) -> Result<String> {
    let [mut terminals, mut nonterminals] = [(); 2].map(|()| Renaming::new(grammar.symbols()));
    name_characters(
        &mut terminals,
        &grammar.terminals(),
        |c| !c.is_uppercase(),
        "terminals",
    )?;
    name_characters(
        &mut nonterminals,
        &grammar.nonterminals(),
        char::is_uppercase,
        "nonterminals",
    )?;
    notes.extend(
        terminals
            .note("terminals", FORMAT)
            .into_iter()
            .chain(nonterminals.note("nonterminals", FORMAT)),
    );
    let name = |&sym: &Sym| {
        if sym.is_terminal() {
            terminals.of(sym)
        } else {
            nonterminals.of(sym)
        }
    };
    // The first head is the start symbol, so that needs a rule, if only one that derives nothing.
    let start = [grammar.start()];
    let (mut rules, others): (Vec<_>, Vec<_>) = grammar
        .rules()
        .map(|rule| (rule.head, rule.body))
        .partition(|rule| rule.0 == start[0]);
    if rules.is_empty() {
        rules.push((start[0], &start));
    }
    let production = |(head, body): (Sym, &[Sym])| {
        let left = element("left", "", name(&head));
        let right = element("right", "", &body.iter().map(name).collect::<String>());
        format!("\t<production>\n\t\t{left}\n\t\t{right}\n\t</production>\n")
    };
    Ok(rules.into_iter().chain(others).map(production).collect())
}

/// The same language as JFLAP runs it: the stack starts as one symbol, and final states decide the
/// mode.
fn in_jflaps_terms(original: &Pda) -> Pda {
    let mut pda = original.clone();
    let mode = original.acceptance();
    if original.initial_stack().len() != 1 || mode == Acceptance::Both {
        let [bottom, begin] = [BOTTOM, "begin"].map(|hint| pda.symbols_mut().fresh_terminal(hint));
        let kept: &[Sym] = if mode == Acceptance::Both {
            &[bottom]
        } else {
            &[]
        };
        pda.add(
            begin,
            &[],
            &[bottom],
            original.start(),
            &[original.initial_stack(), kept].concat(),
        );
        pda.set_start(begin);
        pda.set_initial_stack(&[bottom]);
    }
    if mode == Acceptance::EmptyStack {
        pda.set_finals([]);
    } else if mode == Acceptance::Both || original.finals().is_empty() {
        let accept = pda.symbols_mut().fresh_terminal("accept");
        let bottom = pda.initial_stack()[0];
        original
            .finals()
            .iter()
            .for_each(|state| _ = pda.add(state, &[], &[bottom], accept, &[]));
        pda.set_finals([accept]);
    }
    pda
}

fn reads(pda: &Pda, name: &str) -> bool {
    let sym = pda.symbols().find(name, false);
    sym.is_some_and(|sym| pda.input_symbols().contains(sym))
}

fn finite(fa: &Pda, budget: &Budget, notes: &mut Vec<Diagnostic>) -> Result<String> {
    let mut input = Renaming::new(fa.symbols());
    name_characters(
        &mut input,
        &fa.input_symbols(),
        |c| c != '[',
        "input symbols",
    )?;
    notes.extend(input.note("input symbols", FORMAT));
    let unread = listed(fa.unread_input().iter().map(|&sym| input.of(sym)));
    if !unread.is_empty() {
        let note =
            format!("left {unread} out of the alphabet, as JFLAP keeps only what moves read");
        notes.push(Diagnostic::note(note));
    }
    let transitions = fa.moves().map(|step| {
        let read = element("read", "", &input.joined(step.read, ""));
        (step.from, step.to, vec![read])
    });
    Ok(automaton(&fa.clone().into(), transitions, budget, notes))
}

fn pushdown(original: &Pda, budget: &Budget, notes: &mut Vec<Diagnostic>) -> Result<String> {
    let pda = in_jflaps_terms(original);
    let [mut input, mut stack] = [(); 2].map(|()| Renaming::new(pda.symbols()));
    stack.give(pda.initial_stack()[0], BOTTOM);
    name_characters(&mut input, &pda.input_symbols(), |_| true, "input symbols")?;
    name_characters(&mut stack, &pda.stack_symbols(), |_| true, "stack symbols")?;
    notes.extend(
        [
            input.note("input symbols", FORMAT),
            stack.note("stack symbols", FORMAT),
        ]
        .into_iter()
        .flatten(),
    );
    if pda.acceptance() == Acceptance::EmptyStack {
        notes.push(Diagnostic::note(
            "the PDA accepts by empty stack; choose that when JFLAP asks",
        ));
    }
    let transitions = pda.moves().map(|step| {
        let fields = [
            ("read", &input, step.read),
            ("pop", &stack, step.pop),
            ("push", &stack, step.push),
        ];
        (
            step.from,
            step.to,
            fields
                .map(|(name, names, syms)| element(name, "", &names.joined(syms, "")))
                .to_vec(),
        )
    });
    Ok(automaton(&pda.clone().into(), transitions, budget, notes))
}

fn turing(original: &Tm, budget: &Budget, notes: &mut Vec<Diagnostic>) -> Result<String> {
    let Runnable { tm, excluded } = runnable(original, budget, notes)?;
    let mut names = Renaming::new(tm.symbols());
    let symbols = tm
        .tape_symbols()
        .iter()
        .filter(|&sym| sym != tm.blank())
        .collect();
    name_characters(
        &mut names,
        &symbols,
        |c| !matches!(c, '~' | '!' | '}' | BLANK),
        "tape symbols",
    )?;
    notes.extend(names.note("tape symbols", FORMAT));
    let cell = |sym: Sym| if sym == Sym::ANY { "~" } else { names.of(sym) };
    let read = |step: TmMove, tape: usize| match excluded.get(&step.from) {
        Some(&other) if step.read == [Sym::ANY] => {
            format!("!{}", names.of(other).chars().next().unwrap_or(BLANK))
        }
        _ => cell(step.read[tape]).to_owned(),
    };
    let transitions = tm.moves().map(|step| {
        let of_tape = |tape: usize| {
            let number = if tm.tapes() > 1 {
                format!(" tape=\"{}\"", tape + 1)
            } else {
                String::new()
            };
            let write = cell(step.write[tape]);
            let shift = tm.symbols().name(step.shift[tape]);
            [
                element("read", &number, &read(step, tape)),
                element("write", &number, write),
                element("move", &number, shift),
            ]
        };
        (
            step.from,
            step.to,
            (0..tm.tapes()).flat_map(of_tape).collect(),
        )
    });
    let tapes = if tm.tapes() > 1 {
        format!("\t<tapes>{}</tapes>\n", tm.tapes())
    } else {
        String::new()
    };
    Ok(tapes + &automaton(&tm.clone().into(), transitions, budget, notes))
}

fn automaton(
    machine: &Item,
    transitions: impl Iterator<Item = (Sym, Sym, Vec<String>)>,
    budget: &Budget,
    notes: &mut Vec<Diagnostic>,
) -> String {
    let states = machine.states();
    let finals = SymSet::from_iter(machine.finals().iter().copied());
    let mut names = Renaming::new(machine.symbols());
    names.words(
        &states,
        |name| name.trim() == name && name.chars().all(is_text),
        |name| identifier(name, char::is_alphanumeric),
    );
    notes.extend(names.note("states", FORMAT));
    let ids: FxHashMap<Sym, usize> = states.iter().zip(0..).collect();
    let mut text = String::from("\t<automaton>\n");
    for (id, (state, (x, y))) in states
        .iter()
        .zip(positions(machine, &states, budget))
        .enumerate()
    {
        text += &format!(
            "\t\t<state id=\"{id}\" name=\"{}\">\n",
            escaped(names.of(state))
        );
        text += &format!("\t\t\t<x>{x}.0</x>\n\t\t\t<y>{y}.0</y>\n");
        text += if id == 0 { "\t\t\t<initial/>\n" } else { "" };
        text += if finals.contains(state) {
            "\t\t\t<final/>\n"
        } else {
            ""
        };
        text += "\t\t</state>\n";
    }
    for (from, to, fields) in transitions {
        text += &format!(
            "\t\t<transition>\n\t\t\t<from>{}</from>\n\t\t\t<to>{}</to>\n",
            ids[&from], ids[&to]
        );
        text.extend(fields.iter().flat_map(|field| ["\t\t\t", field, "\n"]));
        text += "\t\t</transition>\n";
    }
    text + "\t</automaton>\n"
}

/// Where each of `states` goes: where the machine says; or as in autoc's own diagram, with more
/// room; or on a grid if that would be too large.
fn positions(machine: &Item, states: &SymSet, budget: &Budget) -> Vec<(usize, usize)> {
    if let Some(centres) = machine.completed_positions() {
        return centres
            .iter()
            .map(|centre| (centre.x as usize, centre.y as usize))
            .collect();
    }
    let drawn = render::state_positions(machine, budget).unwrap_or_default();
    let spread = |pixels: f64| 40 + (1.25 * pixels) as usize;
    let drawn: FxHashMap<Sym, _> = drawn
        .into_iter()
        .map(|(state, x, y)| (state, (spread(x), spread(y))))
        .collect();
    let columns = states.len().isqrt() + 1;
    let on_grid = |place: usize| (80 + 180 * (place % columns), 120 + 180 * (place / columns));
    states
        .iter()
        .enumerate()
        .map(|(place, state)| drawn.get(&state).copied().unwrap_or_else(|| on_grid(place)))
        .collect()
}
