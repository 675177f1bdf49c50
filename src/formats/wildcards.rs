//! Spells out a Turing machine's `*`, for formats that have no wildcard, or none that gives way.
//!
//! A move is copied for each choice of tape symbols at its `*` places, and a copy is kept unless
//! another move takes over on those symbols. The result has the same runs on every input over the
//! machine's own symbols. A move with k such places has |Γ|ᵏ copies.

use crate::analysis::determinism::{applicable, moves_by_state};
use crate::diagnostics::{Diagnostic, Result, listed};
use crate::ir::{Sym, Tm};
use crate::limits::Budget;

/// `tm` with no `*` in the reads of each state and tape that `is_spelt` picks, and none in the
/// writes where the read is known. For a state it must pick no tape, or all on which the state
/// names a symbol. Moves out of final states are left out, as they never run.
pub(super) fn spelt_out(
    tm: &Tm,
    is_spelt: impl Fn(Sym, usize) -> bool,
    budget: &Budget,
) -> Result<Tm> {
    let alphabet = tm.tape_symbols();
    let alphabet = alphabet.as_slice();
    let by_state = moves_by_state(tm);
    let mut plain = tm.without_moves();
    plain.common.declared = tm.states();
    for (number, step) in tm.moves().enumerate() {
        if tm.finals().contains(step.from) {
            continue;
        }
        let open: Vec<usize> = (0..tm.tapes())
            .filter(|&tape| step.read[tape] == Sym::ANY && is_spelt(step.from, tape))
            .collect();
        let copies = alphabet.len().saturating_pow(open.len() as u32);
        budget.check_size(copies, copies.saturating_mul(3 * tm.tapes()))?;
        let mut read = step.read.to_vec();
        for mut choice in 0..copies {
            for &tape in open.iter().rev() {
                read[tape] = alphabet[choice % alphabet.len()];
                choice /= alphabet.len();
            }
            let rivals = by_state.list(step.from.index());
            if !open.is_empty()
                && !applicable(tm, rivals, &read, budget)?.contains(&(number as u32))
            {
                continue;
            }
            let written = |(&write, &read)| if write == Sym::ANY { read } else { write };
            let write: Vec<Sym> = step.write.iter().zip(&read).map(written).collect();
            plain.add(step.from, &read, step.to, &write, step.shift);
            budget.check_size(plain.moves().len(), plain.common.rows.total_length())?;
        }
    }
    Ok(plain)
}

/// What is lost by spelling out: nothing, if the machine says which symbols its input may have.
pub(super) fn loss(tm: &Tm, is_spelt: impl Fn(Sym, usize) -> bool) -> Option<Diagnostic> {
    let mut live = tm.moves().filter(|step| !tm.finals().contains(step.from));
    let is_lost = live.any(|step| {
        (0..tm.tapes()).any(|tape| step.read[tape] == Sym::ANY && is_spelt(step.from, tape))
    });
    (is_lost && tm.input().is_none()).then(|| {
        let symbols = tm.tape_symbols();
        let names = listed(symbols.iter().map(|sym| tm.symbols().name(sym)));
        Diagnostic::note(format!(
            "spelt out `*` as {names}, so it fits no other symbol"
        ))
        .help("if an input may have others, name them all with `input:` or --alphabet")
    })
}
