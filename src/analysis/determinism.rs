//! Which of a machine's moves apply, and whether it ever has a choice.

use super::graph::Adjacency;
use crate::ir::{Pda, Sym, Tm};
use crate::report::{Budget, Result};
use rustc_hash::FxHashMap;

/// The numbers of each state's moves, by `Sym::index`. A final state has none: the machine stops there.
pub(crate) fn moves_by_state(tm: &Tm) -> Adjacency {
    let live = tm.moves().enumerate().filter(|(_, step)| !tm.finals().contains(step.from));
    Adjacency::new(tm.symbols().len(), live.map(|(number, step)| (step.from.index(), number)))
}

/// Those of the moves in `numbers` that fit `cells` and give way to none that does. In `cells`,
/// [`Sym::ANY`] stands for a symbol that no move names.
pub(crate) fn applicable(tm: &Tm, numbers: &[u32], cells: &[Sym], budget: &Budget) -> Result<Vec<u32>> {
    let read = |number: u32| tm.move_at(number as usize).read;
    let fits = |&number: &u32| read(number).iter().zip(cells).all(|(&want, &cell)| want == Sym::ANY || want == cell);
    budget.charge(numbers.len() * cells.len())?;
    let fitting: Vec<u32> = numbers.iter().copied().filter(fits).collect();
    let mut kept = Vec::new();
    for &number in &fitting {
        budget.charge(fitting.len() * cells.len())?;
        if !fitting.iter().any(|&other| gives_way(read(number), read(other))) {
            kept.push(number);
        }
    }
    Ok(kept)
}

/// Whether the `*` places of `other` are a strict subset of those of `read`, given that both fit.
pub(crate) fn gives_way(read: &[Sym], other: &[Sym]) -> bool {
    read != other && read.iter().zip(other).all(|(&mine, &theirs)| mine == Sym::ANY || theirs != Sym::ANY)
}

/// Up to `most` pairs of moves that the machine may have to choose between.
pub(crate) fn tm_choices(tm: &Tm, most: usize, budget: &Budget) -> Result<Vec<(usize, usize)>> {
    let by_state = moves_by_state(tm);
    let steps = tm.moves().enumerate().filter(|(_, step)| !tm.finals().contains(step.from));
    let keys = steps.map(|(number, step)| (number, step.from, Some(step.read[0]).filter(|&sym| sym != Sym::ANY)));
    clashes(keys, most, |a, b| {
        let (first, second) = (tm.move_at(a), tm.move_at(b));
        budget.charge(tm.tapes())?;
        // Where both read `*`, an unnamed symbol lets the fewest other moves take over.
        let meet =
            |(&x, &y): (&Sym, &Sym)| if x == Sym::ANY { Some(y) } else { (y == Sym::ANY || x == y).then_some(x) };
        let Some(cells) = first.read.iter().zip(second.read).map(meet).collect::<Option<Vec<Sym>>>() else {
            return Ok(false);
        };
        if gives_way(first.read, second.read) || gives_way(second.read, first.read) {
            return Ok(false);
        }
        let chosen = applicable(tm, by_state.list(first.from.index()), &cells, budget)?;
        Ok(chosen.contains(&(a as u32)) && chosen.contains(&(b as u32)))
    })
}

/// Up to `most` pairs of moves that fit the same state, input and stack.
pub(crate) fn pda_choices(pda: &Pda, most: usize, budget: &Budget) -> Result<Vec<(usize, usize)>> {
    let agree = |a: &[Sym], b: &[Sym]| a.iter().zip(b).all(|(x, y)| x == y);
    let keys = pda.moves().enumerate().map(|(number, step)| (number, step.from, step.pop.first().copied()));
    clashes(keys, most, |a, b| {
        let (first, second) = (pda.move_at(a), pda.move_at(b));
        budget.charge(1)?;
        Ok(agree(first.read, second.read) && agree(first.pop, second.pop))
    })
}

/// Tries the pairs of moves that leave one state and do not ask for two different symbols. Each of
/// `moves` is a number, a state, and the symbol that it asks for, if any.
fn clashes(
    moves: impl Iterator<Item = (usize, Sym, Option<Sym>)>,
    most: usize,
    mut clash: impl FnMut(usize, usize) -> Result<bool>,
) -> Result<Vec<(usize, usize)>> {
    let mut by_state: FxHashMap<Sym, Vec<usize>> = FxHashMap::default();
    let mut by_symbol: FxHashMap<(Sym, Option<Sym>), Vec<usize>> = FxHashMap::default();
    let mut found = Vec::new();
    for (number, state, symbol) in moves {
        let rivals = match symbol {
            Some(_) => [by_symbol.get(&(state, symbol)), by_symbol.get(&(state, None))],
            None => [by_state.get(&state), None],
        };
        for &earlier in rivals.into_iter().flatten().flatten() {
            if found.len() == most {
                return Ok(found);
            }
            if clash(earlier, number)? {
                found.push((earlier, number));
            }
        }
        by_state.entry(state).or_default().push(number);
        by_symbol.entry((state, symbol)).or_default().push(number);
    }
    Ok(found)
}
