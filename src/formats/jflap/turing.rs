//! Turing machines as both JFLAP 7.0 and 7.1 run them.
//!
//! If any two moves overlap, 7.1 runs the whole machine in a simulator that takes `~` and `!x` for
//! plain symbols, and 7.0 takes the first move that fits. So a deterministic machine is written
//! with no overlap, and a nondeterministic one with no shorthand.

use crate::analysis::determinism::{moves_by_state, tm_choices};
use crate::diagnostics::{Diagnostic, Result, listed, shortened};
use crate::formats::wildcards;
use crate::ir::{Sym, SymSet, Tm};
use crate::limits::Budget;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) const MOST_TAPES: usize = 5;

/// A machine that JFLAP runs as autoc runs the original.
pub(super) struct Runnable {
    pub(super) tm: Tm,
    /// For a state whose `*` is written `!x`, that symbol.
    pub(super) excluded: FxHashMap<Sym, Sym>,
}

pub(super) fn runnable(tm: &Tm, budget: &Budget, notes: &mut Vec<Diagnostic>) -> Result<Runnable> {
    let has_choice = !tm_choices(tm, 1, budget)?.is_empty();
    let by_state = moves_by_state(tm);
    let mut excluded = FxHashMap::default();
    let mut spelt = FxHashSet::default();
    for state in tm.states().iter().filter(|_| !has_choice) {
        let reads: Vec<&[Sym]> = by_state
            .of(state.index())
            .map(|number| tm.move_at(number).read)
            .collect();
        match reads[..] {
            [&[Sym::ANY], &[named]] | [&[named], &[Sym::ANY]] => _ = excluded.insert(state, named),
            _ if has_overlap(&reads, budget)? => {
                let is_watched = |&tape: &usize| reads.iter().any(|read| read[tape] != Sym::ANY);
                spelt.extend((0..tm.tapes()).filter(is_watched).map(|tape| (state, tape)));
            }
            _ => {}
        }
    }
    let is_spelt = |state, tape| has_choice || spelt.contains(&(state, tape));
    notes.extend(wildcards::loss(tm, is_spelt));
    notes.extend(obstacles(tm, has_choice));
    let tm = wildcards::spelt_out(tm, is_spelt, budget)?;
    Ok(Runnable { tm, excluded })
}

/// Whether some symbols fit two of `reads`, of which no two are the same.
fn has_overlap(reads: &[&[Sym]], budget: &Budget) -> Result<bool> {
    let meet = |(&x, &y): (&Sym, &Sym)| x == y || x == Sym::ANY || y == Sym::ANY;
    for wide in reads.iter().filter(|read| read.contains(&Sym::ANY)) {
        budget.charge(reads.len() * wide.len())?;
        if reads
            .iter()
            .any(|other| other != wide && wide.iter().zip(*other).all(meet))
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// JFLAP's deterministic simulator gives a next configuration for each tape, and all share the tapes. Only stepping
/// by hand drops the copies.
pub(super) fn several_tapes(tapes: usize) -> Option<Diagnostic> {
    let warning = "with several tapes, JFLAP's Fast Run and Multiple Run repeat steps, and may give a wrong verdict";
    let mend = "use its Step, or convert the machine with --passes=tm-to-single-tape";
    (2..=MOST_TAPES)
        .contains(&tapes)
        .then(|| Diagnostic::warning(warning).help(mend))
}

fn obstacles(tm: &Tm, has_choice: bool) -> Vec<Diagnostic> {
    let name = shortened(tm.name());
    let mut notes = Vec::new();
    if tm.tapes() > MOST_TAPES {
        let tapes = tm.tapes();
        let warning = format!("JFLAP opens at most {MOST_TAPES} tapes, and `{name}` has {tapes}");
        notes.push(
            Diagnostic::warning(warning).help("convert it first, with --passes=tm-to-single-tape"),
        );
    }
    if !has_choice {
        notes.extend(several_tapes(tm.tapes()));
    } else {
        let warning = format!(
            "`{name}` is nondeterministic, and JFLAP 7.0 takes only the first move that fits"
        );
        notes.push(
            Diagnostic::warning(warning).help("open it in JFLAP 7.1, which follows every move"),
        );
    }
    let left = tm.moves().map(|step| step.from);
    let left: SymSet = left.filter(|&state| tm.finals().contains(state)).collect();
    if !left.is_empty() {
        let states = listed(left.iter().map(|state| shortened(tm.symbols().name(state))));
        notes.push(Diagnostic::note(format!(
            "left out the moves from {states}: a move from a final state never runs, and JFLAP refuses it"
        )));
    }
    notes
}
