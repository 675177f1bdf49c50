//! Writes course notation: spaced rules where those read back the same, else BNF; and the tuple form of a PDA.

use super::vocabulary::{EMPTY_MARKS, EMPTY_WORDS, has, names_start};
use super::{clean, line};
use crate::analysis::reachable;
use crate::diagnostics::{Diagnostic, Result, Source};
use crate::formats::rename::{Renaming, identifier};
use crate::formats::{ReadOptions, Written, by_head};
use crate::ir::{Acceptance, Grammar, Item, Pda, Sym, SymSet};
use crate::limits::Budget;
use crate::syntax::spell;

const FORMAT: &str = "course notation";

pub(crate) fn write(item: &Item, budget: &Budget) -> Result<Written> {
    match item {
        Item::Grammar(grammar) => {
            Ok(spaced(grammar, budget).map_or_else(|| bnf(grammar), Written::from))
        }
        Item::Pda(pda) => Ok(tuple(pda)),
        Item::Tm(_) => Err(Diagnostic::error(
            "autoc does not write a Turing machine in course notation",
        )
        .help("try --emit=auto or --emit=jflap")
        .into()),
    }
}

/// A line a head, the start symbol's first. A start symbol with no rules gets one that derives nothing.
fn rules(grammar: &Grammar, arrow: &str, spell: impl Fn(Sym) -> String) -> String {
    let symbols = grammar.symbols();
    let spelt: Vec<String> = (0..symbols.len())
        .map(|index| spell(symbols.at(index)))
        .collect();
    let start = &spelt[grammar.start().index()];
    let (mut first, mut others) = (String::new(), String::new());
    for (head, bodies) in by_head(grammar) {
        let text = if head == grammar.start() {
            &mut first
        } else {
            &mut others
        };
        text.extend([&spelt[head.index()], " ", arrow]);
        for (number, body) in bodies.enumerate() {
            text.extend([
                if number > 0 { " |" } else { "" },
                if body.is_empty() { " ε" } else { "" },
            ]);
            text.extend(body.iter().flat_map(|sym| [" ", &spelt[sym.index()]]));
        }
        text.push('\n');
    }
    if first.is_empty() {
        first = format!("{start} {arrow} {start}\n");
    }
    first + &others
}

/// The grammar with no quotes or brackets, if the reader takes that for the same rules.
fn spaced(grammar: &Grammar, budget: &Budget) -> Option<String> {
    let symbols = grammar.symbols();
    let text = rules(grammar, "->", |sym| symbols.name(sym).to_owned());
    let read = super::read::read(
        &Source::new("", text.as_str()),
        &ReadOptions::default(),
        budget,
    )
    .ok()?;
    let [Item::Grammar(again)] = read.items() else {
        return None;
    };
    let mut own = grammar.clone();
    let translated = |sym: Sym| symbols.find(again.symbols().name(sym), sym.is_nonterminal());
    let is_own = again.rules().all(|rule| {
        let row: Option<Vec<Sym>> = [rule.head]
            .iter()
            .chain(rule.body)
            .map(|&sym| translated(sym))
            .collect();
        row.is_some_and(|row| own.common.rows.find(&row).is_some())
    });
    let is_same = is_own
        && again.rules().len() == grammar.rules().len()
        && translated(again.start()) == Some(grammar.start());
    (is_same && !text.contains(|c| c != '\n' && spell::is_invisible(c))).then_some(text)
}

fn is_plain(c: char) -> bool {
    clean::plain(c).is_none() && !spell::is_invisible(c)
}

fn is_plain_letter(c: char) -> bool {
    is_plain(c) && line::is_name_character(c)
}

fn bnf(grammar: &Grammar) -> Written {
    let mut names = Renaming::new(grammar.symbols());
    let fits = |name: &str| {
        let is_tidy = name.starts_with(line::is_name_character)
            && !name.ends_with(' ')
            && !has(EMPTY_WORDS, name)
            && !EMPTY_MARKS.contains(&name);
        is_tidy
            && name
                .chars()
                .all(|c| is_plain_letter(c) || " '-.+".contains(c))
    };
    names.words(&grammar.nonterminals(), fits, |name| {
        identifier(name, is_plain_letter)
    });
    let spell = |sym: Sym| {
        if sym.is_terminal() {
            quoted(grammar.symbols().name(sym))
        } else {
            format!("<{}>", names.of(sym))
        }
    };
    let reached = reachable(grammar);
    let looks_like_start = |head: Sym| !reached.contains(head) && names_start(names.of(head));
    let start = match grammar.heads().iter().any(looks_like_start) {
        true => format!("start: {}\n", spell(grammar.start())),
        false => String::new(),
    };
    Written {
        text: start + &rules(grammar, "::=", spell),
        notes: Vec::from_iter(names.note("nonterminals", FORMAT)),
    }
}

/// Escapes whatever would make the reader take the quote marks for terminals, or find another rule inside.
fn quoted(name: &str) -> String {
    let mut out = String::from('"');
    for (at, c) in name.char_indices() {
        let is_last = at + c.len_utf8() == name.len();
        let misleads = match c {
            ' ' => at == 0 || is_last,
            '|' => !matches!(name, "|" | "||"),
            ',' | ';' => !is_last,
            _ => !is_plain(c),
        };
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out += "\\n",
            _ if misleads => out.extend(c.escape_unicode()),
            _ => out.push(c),
        }
    }
    out + "\""
}

fn tuple(pda: &Pda) -> Written {
    let is_word = |name: &str| {
        line::name(name, false) == name
            && name.chars().all(is_plain)
            && !has(EMPTY_WORDS, name)
            && !spell::is_empty_set(name)
    };
    let is_symbol =
        |name: &str| is_word(name) || name.len() == 1 && "!#$%&()*+-./?@[]^~<>=".contains(name);
    let named = |syms: &SymSet, fits: &dyn Fn(&str) -> bool| {
        let mut names = Renaming::new(pda.symbols());
        names.words(syms, fits, |name| identifier(name, is_plain_letter));
        names
    };
    let sets = [pda.states(), pda.input_symbols(), pda.stack_symbols()];
    let (states, input, stack) = (
        named(&sets[0], &is_word),
        named(&sets[1], &is_symbol),
        named(&sets[2], &is_symbol),
    );
    let set =
        |names: &Renaming, syms: &SymSet| format!("{{{}}}", names.joined(syms.as_slice(), ", "));
    let field = |names: &Renaming, syms: &[Sym]| {
        if syms.is_empty() {
            "ε".to_owned()
        } else {
            names.joined(syms, " ")
        }
    };

    let mut text = format!(
        "Q = {}\nT = {}\n",
        set(&states, &sets[0]),
        set(&input, &sets[1])
    );
    text += &format!("Gamma = {}\ndelta:\n", set(&stack, &sets[2]));
    for step in pda.moves() {
        let (read, pop, push) = (
            field(&input, step.read),
            field(&stack, step.pop),
            field(&stack, step.push),
        );
        text += &format!(
            "({}, {read}, {pop}) -> {{({}, {push})}}\n",
            states.of(step.from),
            states.of(step.to)
        );
    }
    text += &format!(
        "\nq0 = {}\nZ0 = {}\n",
        states.of(pda.start()),
        field(&stack, pda.initial_stack())
    );
    text += &format!("F = {}\n", set(&states, pda.finals()));
    let implied = if pda.finals().is_empty() {
        Acceptance::EmptyStack
    } else {
        Acceptance::FinalState
    };
    if pda.acceptance() != implied {
        text += &format!("accept = {}\n", pda.acceptance().name());
    }
    let notes = [
        (states, "states"),
        (input, "input symbols"),
        (stack, "stack symbols"),
    ];
    Written {
        text,
        notes: notes
            .iter()
            .filter_map(|(names, what)| names.note(what, FORMAT))
            .collect(),
    }
}
