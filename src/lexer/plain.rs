//! From a token's automaton to a pattern with no names, laziness or look-around, by eliminating states.

use super::Partition;
use crate::automata::regex::{self, Expressions, Shape, eliminate_states};
use crate::automata::{Dfa, Letter, Nfa, State, Tag};
use crate::diagnostics::Result;
use crate::ids::Id;
use crate::ir::{Class, Expr, Repetition};
use crate::limits::Budget;
use indexmap::IndexMap;
use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxBuildHasher;

/// A pattern for all the texts of `dfa` but the empty one.
pub(crate) fn plain_pattern(dfa: &Dfa, partition: &Partition, budget: &Budget) -> Result<Expr> {
    // Letters that only other tokens tell apart become one.
    let mut columns: IndexMap<Vec<State>, ClassUnicode, FxBuildHasher> = IndexMap::default();
    for letter in partition.letters() {
        budget.charge(dfa.len())?;
        let column = dfa.states().map(|state| dfa.next(state, letter)).collect();
        let set = columns.entry(column).or_insert_with(ClassUnicode::empty);
        set.union(partition.set(letter));
    }
    // The new start is a copy of the old that is not final.
    let mut nfa = Nfa::new(columns.len());
    let shifted = |state: State| State::new(state.index() + 1);
    for state in dfa.states() {
        let copy = nfa.add_state();
        if dfa.is_final(state) {
            nfa.accept(copy, Tag::ACCEPT);
        }
    }
    for (letter, column) in columns.keys().enumerate() {
        let read = Some(Letter::new(letter));
        nfa.add_move(State::START, read, shifted(column[0]));
        for (from, &to) in dfa.states().zip(column) {
            nfa.add_move(shifted(from), read, shifted(to));
        }
    }
    let nfa = nfa.determinize(budget)?.minimize(budget)?.to_nfa();
    let found = eliminate_states(&nfa, 0, budget)?;
    budget.check_memory((found.table.size(found.result)).saturating_mul(2 * size_of::<Expr>()))?;
    let sets = Vec::from_iter(columns.into_values());
    pattern(&found.table, found.result, &sets, 0, budget)
}

fn pattern(
    table: &Expressions,
    expr: regex::Expr,
    sets: &[ClassUnicode],
    depth: usize,
    budget: &Budget,
) -> Result<Expr> {
    budget.check_depth(depth)?;
    budget.charge(8)?;
    let inner = |&part: &regex::Expr| pattern(table, part, sets, depth + 1, budget);
    Ok(match table.shape(expr) {
        Shape::Letter(letter) => one_of(&sets[letter.index()]),
        Shape::Union(ways) => {
            let mut single = ClassUnicode::empty();
            let mut longer = Vec::new();
            for way in ways {
                match table.shape(*way) {
                    Shape::Letter(letter) => single.union(&sets[letter.index()]),
                    _ => longer.push(inner(way)?),
                }
            }
            Expr::choice([one_of(&single)].into_iter().chain(longer))
        }
        Shape::Concat(parts) => {
            let mut joined = Vec::new();
            for part in parts {
                match (joined.last_mut(), inner(part)?) {
                    (Some(Expr::Text(text)), Expr::Text(more)) => *text += &more,
                    (_, part) => joined.push(part),
                }
            }
            Expr::sequence(joined)
        }
        Shape::Star(body) => inner(body)?.repeated(Repetition::STAR),
        Shape::Plus(body) => inner(body)?.repeated(Repetition::PLUS),
        Shape::Optional(body) => inner(body)?.repeated(Repetition::OPTIONAL),
    })
}

/// The simplest pattern for one character of `set`.
pub(crate) fn one_of(set: &ClassUnicode) -> Expr {
    match set.ranges() {
        [] => Expr::NOTHING,
        [only] if only.start() == only.end() => Expr::text(only.start(), false),
        _ => Expr::Class(Class::of_set(set)),
    }
}
