//! From a token's automaton to a pattern with no names, laziness or look-around.

use super::Partition;
use crate::automata::regex::{self, Expressions, Shape, eliminate_states};
use crate::automata::{Dfa, Letter, Nfa, State, Tag};
use crate::diagnostics::Result;
use crate::ids::{Id, IdVec};
use crate::ir::{Class, Expr, Repetition};
use crate::limits::Budget;
use indexmap::IndexMap;
use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxBuildHasher;

/// `greedy_pattern` gives up after so many steps, or on a path through more states.
const MOST_STEPS: usize = 3_000;
const LONGEST_PATH: usize = 40;

/// The minimal automaton of all the texts of `dfa` but the empty one, and the characters of its letters.
fn reduced(dfa: &Dfa, partition: &Partition, budget: &Budget) -> Result<(Dfa, Vec<ClassUnicode>)> {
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
    let dfa = nfa.determinize(budget)?.minimize(budget)?;
    Ok((dfa, columns.into_values().collect()))
}

/// A pattern for all the texts of `dfa` but the empty one.
pub(crate) fn plain_pattern(dfa: &Dfa, partition: &Partition, budget: &Budget) -> Result<Expr> {
    let (dfa, sets) = reduced(dfa, partition, budget)?;
    let found = eliminate_states(&dfa.to_nfa(), 0, budget)?;
    budget.check_memory((found.table.size(found.result)).saturating_mul(2 * size_of::<Expr>()))?;
    pattern(&found.table, found.result, &sets, 0, budget)
}

/// Like `plain_pattern`, where the first match that backtracking finds is the longest. Gives nothing if that is large.
///
/// From each state it takes as many turns back to that state as it can, then a way on if there is one, and only then
/// ends. No two alternatives begin alike, so it follows the automaton's own run.
pub(crate) fn greedy_pattern(
    dfa: &Dfa,
    partition: &Partition,
    budget: &Budget,
) -> Result<Option<Expr>> {
    let (dfa, sets) = reduced(dfa, partition, budget)?;
    budget.charge(MOST_STEPS * sets.len())?;
    let mut walk = Walk {
        live: dfa.live(),
        dfa,
        sets,
        path: Vec::new(),
        steps_left: MOST_STEPS,
    };
    Ok(walk.from(State::START, None))
}

struct Walk {
    dfa: Dfa,
    live: IdVec<State, bool>,
    sets: Vec<ClassUnicode>,
    /// The states that are not to be passed again.
    path: Vec<State>,
    steps_left: usize,
}

impl Walk {
    /// The texts that lead from `state` to `goal`, which is on the path, or with none, to a final state.
    fn from(&mut self, state: State, goal: Option<State>) -> Option<Expr> {
        self.path.push(state);
        let onwards = self.ways(state, goal)?;
        let turns = match onwards == Expr::NOTHING {
            true => Expr::NOTHING,
            false => self.ways(state, Some(state))?,
        };
        self.path.pop();
        Some(match turns == Expr::NOTHING {
            true => onwards,
            false => Expr::sequence([turns.repeated(Repetition::STAR), onwards]),
        })
    }

    /// Like `from`, for texts that do not come back to `state` on the way.
    fn ways(&mut self, state: State, goal: Option<State>) -> Option<Expr> {
        self.steps_left =
            (self.steps_left.checked_sub(1)).filter(|_| self.path.len() <= LONGEST_PATH)?;
        let mut moves: IndexMap<State, ClassUnicode, FxBuildHasher> = IndexMap::default();
        for (&next, set) in self.dfa.row(state).iter().zip(&self.sets) {
            moves
                .entry(next)
                .or_insert_with(ClassUnicode::empty)
                .union(set);
        }
        let mut ways = Vec::new();
        for (next, set) in moves {
            let rest = match () {
                () if Some(next) == goal => Expr::EMPTY,
                () if self.path.contains(&next) || !self.live[next] => continue,
                () => self.from(next, goal)?,
            };
            ways.extend((rest != Expr::NOTHING).then(|| in_a_row([one_of(&set), rest])));
        }
        let ways = Expr::choice(ways);
        Some(match goal.is_none() && self.dfa.is_final(state) {
            true if ways == Expr::NOTHING => Expr::EMPTY,
            true => ways.repeated(Repetition::OPTIONAL),
            false => ways,
        })
    }
}

/// A sequence in which texts are joined, and `x x*` is `x+`.
fn in_a_row(parts: impl IntoIterator<Item = Expr>) -> Expr {
    let mut row = Vec::new();
    let flat = parts.into_iter().flat_map(|part| match part {
        Expr::Sequence(inner) => inner,
        other => vec![other],
    });
    for part in flat {
        match (row.last_mut(), part) {
            (Some(Expr::Text(text)), Expr::Text(more)) => *text += &more,
            (Some(last), Expr::Repeat(body, Repetition::STAR)) if *last == *body => {
                *last = body.repeated(Repetition::PLUS);
            }
            (_, part) => row.push(part),
        }
    }
    Expr::sequence(row)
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
        Shape::Concat(parts) => in_a_row(parts.iter().map(inner).collect::<Result<Vec<_>>>()?),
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
