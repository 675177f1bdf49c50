//! Writes the text of the simulator's editor.

use super::SIMULATOR;
use crate::diagnostics::{Diagnostic, Result};
use crate::formats::rename::Renaming;
use crate::formats::simulators::machine::rejects;
use crate::formats::simulators::writing::{self, is_visible};
use crate::formats::{Written, wildcards};
use crate::ir::{Item, Sym, SymSet, Tm};
use crate::limits::Budget;
use indexmap::IndexMap;

pub(crate) fn write(item: &Item, budget: &Budget) -> Result<Written> {
    let original = writing::only_tm(item, SIMULATOR)?;
    writing::require_one_tape(original, SIMULATOR)?;
    writing::require_determinism(original, SIMULATOR, budget)?;
    let plain = wildcards::spelt_out(original, |_, _| true, budget)?;
    let tm = without_staying(&plain, budget)?;
    let blank = match tm.symbols().name(tm.blank()).chars().collect::<Vec<_>>()[..] {
        [only] if only != '_' && is_visible(only) && only.len_utf16() == 1 => only,
        _ => ' ',
    };
    let symbols = writing::characters(&tm, blank, "", SIMULATOR)?;
    let states = state_names(&tm);
    let symbol = |sym| quoted(symbols.of(sym));
    let state = |sym| quoted(states.of(sym));

    // For each state and instruction, the symbols that lead to it.
    let mut table: IndexMap<Sym, IndexMap<String, Vec<String>>> = tm
        .states()
        .iter()
        .map(|state| (state, IndexMap::new()))
        .collect();
    for step in tm.moves() {
        let mut instruction = tm.symbols().name(step.shift[0]).to_owned();
        if step.to != step.from {
            instruction += &format!(": {}", state(step.to));
        }
        if step.write != step.read {
            instruction = format!("write: {}, {instruction}", symbol(step.write[0]));
        }
        if instruction.len() > 1 {
            instruction = format!("{{{instruction}}}");
        }
        table[&step.from]
            .entry(instruction)
            .or_default()
            .push(symbol(step.read[0]));
    }
    let mut text = format!(
        "# {}\ninput: ''\nblank: {}\nstart state: {}\ntable:\n",
        writing::word(tm.name()),
        symbol(tm.blank()),
        state(tm.start())
    );
    for (from, row) in table {
        text += &format!("  {}:\n", state(from));
        for (instruction, reads) in row {
            for reads in reads.chunks(MOST_IN_A_KEY) {
                text += &match reads {
                    [read] => format!("    {read}: {instruction}\n"),
                    _ => format!("    [{}]: {instruction}\n", reads.join(", ")),
                };
            }
        }
    }
    let slower = (tm.moves().len() > plain.moves().len()).then(|| {
        Diagnostic::note(format!(
            "{SIMULATOR} has no move that stays, so such a move steps right and back"
        ))
    });
    let notes = [
        wildcards::loss(original, |_, _| true),
        slower,
        symbols.note("tape symbols", SIMULATOR),
        states.note("states", SIMULATOR),
    ];
    let notes = notes.into_iter().flatten().collect();
    Ok(Written { text, notes })
}

/// YAML allows a key 1,024 characters.
const MOST_IN_A_KEY: usize = 100;
const LONGEST_NAME: usize = 500;

/// A move that stays goes right instead, and comes back unless the machine then halts.
fn without_staying(tm: &Tm, budget: &Budget) -> Result<Tm> {
    let moving: SymSet = tm.moves().map(|step| step.from).collect();
    let mut result = tm.without_moves();
    result.common.declared = tm.states();
    let mut returns = IndexMap::new();
    for step in tm.moves() {
        let mut to = step.to;
        let stays = step.shift == [Sym::STAY];
        if stays && moving.contains(to) {
            let hint = format!("back_to_{}", tm.symbols().name(to));
            to = *returns
                .entry(to)
                .or_insert_with(|| result.symbols_mut().fresh_terminal(&hint));
        }
        let shift = if stays { &[Sym::RIGHT] } else { step.shift };
        result.add(step.from, step.read, to, step.write, shift);
    }
    let alphabet = tm.tape_symbols();
    for (to, from) in returns {
        for sym in alphabet.iter() {
            result.add(from, &[sym], to, &[sym], &[Sym::LEFT]);
        }
        budget.check_size(result.moves().len(), result.common.rows.total_length())?;
    }
    Ok(result)
}

/// The name of a state that halts says whether it rejects.
fn state_names(tm: &Tm) -> Renaming<'_> {
    let fits = |name: &str| {
        let is_special = name == "<<" || writing::is_inherited(name);
        !is_special && name.len() <= LONGEST_NAME && name.chars().all(|c| c == ' ' || is_visible(c))
    };
    let moving: SymSet = tm.moves().map(|step| step.from).collect();
    let mut names = Renaming::new(tm.symbols());
    names.words(&moving, fits, |name| {
        writing::word(name).chars().take(100).collect()
    });
    names.words(
        tm.finals(),
        |name| fits(name) && !rejects(name),
        |_| "accept".into(),
    );
    names.words(
        &tm.states(),
        |name| fits(name) && rejects(name),
        |_| "reject".into(),
    );
    names
}

/// `name` as a scalar that every version of YAML reads as that text.
fn quoted(name: &str) -> String {
    let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let is_constant = ["true", "false", "null"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(name));
    if is_word && !is_constant || matches!(name.as_bytes(), [b'0'..=b'9']) {
        name.to_owned()
    } else {
        format!("'{}'", name.replace('\'', "''"))
    }
}
