//! The difference of two regular expressions, by way of a minimal automaton.
//!
//! Both sides share one automaton, in which the right side's tag wins. A rule gets a copy for each
//! state that may follow it, so one that ends with itself becomes a loop. The cost is that of the
//! subset construction: exponential at worst, and charged to the budget.

use crate::automata::regex::{self, Expressions, Shape, eliminate_states};
use crate::automata::{Dfa, Letter, Nfa, State, Tag};
use crate::diagnostics::{Error, Result};
use crate::formats::extended::Rules;
use crate::ids::Id;
use crate::ir::{Class, Expr, Repetition};
use crate::lexer::Partition;
use crate::limits::Budget;
use indexmap::IndexMap;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use rustc_hash::{FxBuildHasher, FxHashSet};

const RIGHT: Tag = Tag(0);
const LEFT: Tag = Tag(1);
/// Beyond this many states, an expression is harder to read than a rule for each.
const MOST_STATES_OF_AN_EXPRESSION: usize = 6;

pub(super) enum Failure {
    /// With the name that is to blame.
    Irregular(String),
    Limit(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Failure::Limit(error)
    }
}

/// Deterministic, with no dead state. The first is the start, unless the language is empty.
pub(super) struct Automaton {
    pub(super) states: Vec<Row>,
}

pub(super) struct Row {
    pub(super) is_final: bool,
    /// A character or a class, and the state that it leads to.
    pub(super) moves: Vec<(Expr, usize)>,
}

/// No name of `inexact` may be in either side.
pub(super) fn subtract(
    left: &Expr,
    right: &Expr,
    rules: &Rules,
    inexact: &FxHashSet<String>,
    budget: &Budget,
) -> Result<Automaton, Failure> {
    let mut builder = Builder {
        states: 3,
        moves: Vec::new(),
        copies: IndexMap::default(),
        copy: None,
        budget,
    };
    let ends = [(State(1), LEFT), (State(2), RIGHT)];
    builder.add(left, State::START, ends[0].0)?;
    builder.add(right, State::START, ends[1].0)?;
    for number in 0.. {
        let Some((&(name, end), &(entry, _))) = builder.copies.get_index(number) else {
            break;
        };
        let body = rules.bodies.get(name).filter(|_| !inexact.contains(name));
        let (_, body) = body.ok_or_else(|| Failure::Irregular(name.to_owned()))?;
        builder.copy = Some(number);
        builder.add(body, entry, end)?;
    }

    let partition = Partition::new(builder.moves.iter().filter_map(|it| it.1.as_ref()), budget)?;
    let mut nfa = Nfa::new(partition.len());
    (1..builder.states).for_each(|_| _ = nfa.add_state());
    ends.into_iter()
        .for_each(|(state, tag)| nfa.accept(state, tag));
    for (from, read, to) in &builder.moves {
        let Some(set) = read else {
            nfa.add_move(*from, None, *to);
            continue;
        };
        let has = |c| {
            let next = set.ranges().partition_point(|range| range.end() < c);
            set.ranges().get(next).is_some_and(|it| it.start() <= c)
        };
        for letter in partition.letters().filter(|&it| has(partition.example(it))) {
            nfa.add_move(*from, Some(letter), *to);
        }
        budget.charge(partition.len())?;
        nfa.check_size(budget)?;
    }
    let dfa = only_left(&nfa.determinize(budget)?).determinize(budget)?;
    Ok(Automaton::new(&dfa.minimize(budget)?, &partition))
}

/// The same moves, accepting only what the right side does not.
fn only_left(dfa: &Dfa) -> Nfa {
    let mut nfa = Nfa::new(dfa.width());
    dfa.states().skip(1).for_each(|_| _ = nfa.add_state());
    for from in dfa.states() {
        for (letter, &to) in dfa.row(from).iter().enumerate() {
            nfa.add_move(from, Some(Letter::new(letter)), to);
        }
        if dfa.tag(from) == Some(LEFT) {
            nfa.accept(from, Tag::ACCEPT);
        }
    }
    nfa
}

/// An automaton whose moves read sets of characters.
struct Builder<'a> {
    states: usize,
    moves: Vec<(State, Option<ClassUnicode>, State)>,
    /// For a rule and the state after it: the state before it, and the copy that first needed it.
    copies: IndexMap<(&'a str, State), (State, Option<usize>), FxBuildHasher>,
    /// The copy in hand.
    copy: Option<usize>,
    budget: &'a Budget,
}

impl<'a> Builder<'a> {
    fn add_state(&mut self) -> State {
        self.states += 1;
        State::new(self.states - 1)
    }

    /// Adds no move into `from` or out of `to`, so others may share them.
    fn add(&mut self, expr: &'a Expr, from: State, to: State) -> Result<(), Failure> {
        self.budget.check_size(self.moves.len(), 0)?;
        match expr {
            Expr::Text(text) => {
                let end = text.chars().fold(from, |at, c| {
                    let next = self.add_state();
                    let set = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
                    self.moves.push((at, Some(set), next));
                    next
                });
                self.moves.push((end, None, to));
            }
            Expr::Class(class) => self.moves.push((from, Some(class.set().clone()), to)),
            Expr::Choice(ways) => ways.iter().try_for_each(|way| self.add(way, from, to))?,
            Expr::Sequence(parts) => match parts.split_last() {
                None => self.moves.push((from, None, to)),
                Some((last, others)) => {
                    let at = others
                        .iter()
                        .try_fold(from, |at, part| self.add_after(part, at))?;
                    self.add(last, at, to)?;
                }
            },
            Expr::Repeat(body, times) => self.add_repeat(body, *times, from, to)?,
            Expr::Name(name) => {
                let entry = self.entry(name, to)?;
                self.moves.push((from, None, entry));
            }
            Expr::Caseless(_) | Expr::Look(_) => unreachable!("EBNF has neither"),
        }
        Ok(())
    }

    fn add_after(&mut self, expr: &'a Expr, from: State) -> Result<State, Failure> {
        let to = self.add_state();
        self.add(expr, from, to).map(|()| to)
    }

    fn add_repeat(
        &mut self,
        body: &'a Expr,
        times: Repetition,
        from: State,
        to: State,
    ) -> Result<(), Failure> {
        let mut at = from;
        // The last turn, which is the loop if there is one, comes after these.
        for turn in 0..times.max.unwrap_or(times.min).max(1) {
            if turn >= times.min {
                self.moves.push((at, None, to));
            }
            if turn + 1 < times.max.unwrap_or(times.min) {
                at = self.add_after(body, at)?;
            }
        }
        if times.max.is_some() {
            return self.add(body, at, to);
        }
        let again = self.add_state();
        let end = self.add_after(body, again)?;
        self.moves
            .extend([(at, None, again), (end, None, again), (end, None, to)]);
        Ok(())
    }

    /// The state from which the rule called `name` leads to `to`.
    fn entry(&mut self, name: &'a str, to: State) -> Result<State, Failure> {
        if let Some(&(entry, _)) = self.copies.get(&(name, to)) {
            return Ok(entry);
        }
        for outer in std::iter::successors(self.copy, |&copy| self.copies[copy].1) {
            self.budget.charge(1)?;
            if self
                .copies
                .get_index(outer)
                .is_some_and(|(key, _)| key.0 == name)
            {
                return Err(Failure::Irregular(name.to_owned()));
            }
        }
        let entry = self.add_state();
        self.copies.insert((name, to), (entry, self.copy));
        Ok(entry)
    }
}

impl Automaton {
    fn new(dfa: &Dfa, partition: &Partition) -> Self {
        let is_live = dfa.live();
        let live = Vec::from_iter(dfa.states().filter(|&state| is_live[state]));
        let row = |&state: &State| {
            let mut sets = IndexMap::<_, _, FxBuildHasher>::default();
            for (set, to) in partition.sets().zip(dfa.row(state)) {
                if let Ok(to) = live.binary_search(to) {
                    sets.entry(to)
                        .or_insert_with(ClassUnicode::empty)
                        .union(set);
                }
            }
            Row {
                is_final: dfa.is_final(state),
                moves: sets
                    .into_iter()
                    .map(|(to, set)| (one_of(&set), to))
                    .collect(),
            }
        };
        Automaton {
            states: live.iter().map(row).collect(),
        }
    }

    /// Its language, if it is small.
    pub(super) fn expression(&self, budget: &Budget) -> Result<Option<Expr>> {
        if self.states.len() > MOST_STATES_OF_AN_EXPRESSION {
            return Ok(None);
        }
        let mut reads: Vec<&Expr> = Vec::new();
        for (read, _) in self.states.iter().flat_map(|row| &row.moves) {
            reads.extend((!reads.contains(&read)).then_some(read));
        }
        let mut nfa = Nfa::new(reads.len());
        (1..self.states.len()).for_each(|_| _ = nfa.add_state());
        for (from, row) in nfa.states().zip(&self.states) {
            for (read, to) in &row.moves {
                let letter = reads.iter().position(|it| *it == read).map(Letter::new);
                nfa.add_move(from, letter, State::new(*to));
            }
            if row.is_final {
                nfa.accept(from, Tag::ACCEPT);
            }
        }
        let elimination = eliminate_states(&nfa, 0, budget)?;
        Ok(Some(over_characters(
            elimination.result,
            &elimination.table,
            &reads,
        )))
    }
}

fn one_of(set: &ClassUnicode) -> Expr {
    match set.ranges() {
        [only] if only.start() == only.end() => Expr::text(only.start(), false),
        _ => Expr::Class(Class::of_set(set)),
    }
}

fn over_characters(expr: regex::Expr, table: &Expressions, reads: &[&Expr]) -> Expr {
    let each = |part: &regex::Expr| over_characters(*part, table, reads);
    match table.shape(expr) {
        Shape::Letter(letter) => reads[letter.index()].clone(),
        Shape::Union(ways) => Expr::choice(ways.iter().map(each)),
        Shape::Concat(parts) => Expr::sequence(parts.iter().map(each)),
        Shape::Star(body) => each(body).repeated(Repetition::STAR),
        Shape::Plus(body) => each(body).repeated(Repetition::PLUS),
        Shape::Optional(body) => each(body).repeated(Repetition::OPTIONAL),
    }
}
