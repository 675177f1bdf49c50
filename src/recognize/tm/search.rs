//! Breadth-first search over the branches of a nondeterministic machine.
//!
//! A tape is two stacks that meet at the head, and equal stacks are stored once (hash consing). So
//! a step takes constant time however long the tapes are, and a configuration that was seen before
//! is known at once. A branch that has long had no choice leaps ahead on the engine, with its
//! sweeps and its proofs.
//!
//! Leaps differ in length, so the queue is ordered by steps taken (Dijkstra, "A Note on Two
//! Problems in Connexion with Graphs", 1959), and the accepting branch that is found is a shortest
//! one. Time and memory follow the number of distinct configurations, which can be exponential in
//! the steps.

use super::engine::{Engine, Stop};
use super::meter::Meter;
use super::program::Action;
use super::tape::{BLANK, Cell};
use crate::diagnostics::{Limit, Result};
use crate::ir::{SliceSet, Sym};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A branch leaps once it has had no choice for this many steps, and for enough more to pay for
/// copying its tapes.
const STEPS_BEFORE_LEAP: u64 = 24;
/// More than one, or a branch that takes a new cell at each step would never leap.
const CELLS_COPIED_PER_STEP: u64 = 4;
/// A leap is at most this many times as long as the stretch before it, so no branch gets far ahead.
const LEAP_FACTOR: u64 = 16;

/// The number of a stack in [`Stacks`].
type Stack = u32;

/// Stacks of cells with endless blanks at the bottom.
struct Stacks {
    /// The top of each stack, and the rest of it.
    links: IndexSet<(Cell, Stack), FxBuildHasher>,
    heights: Vec<u32>,
}

impl Stacks {
    const BLANKS: Stack = 0;

    fn new() -> Self {
        Stacks {
            links: IndexSet::from_iter([(BLANK, Self::BLANKS)]),
            heights: vec![0],
        }
    }

    fn push(&mut self, rest: Stack, top: Cell) -> Stack {
        let (number, is_new) = self.links.insert_full((top, rest));
        if is_new {
            self.heights.push(self.heights[rest as usize] + 1);
        }
        number as Stack
    }

    fn pop(&self, stack: Stack) -> (Cell, Stack) {
        self.links[stack as usize]
    }

    /// Top first, down to the endless blanks.
    fn cells(&self, mut stack: Stack) -> impl Iterator<Item = Cell> {
        (0..self.heights[stack as usize]).map(move |_| {
            let top;
            (top, stack) = self.pop(stack);
            top
        })
    }
}

/// The shortest known way to a configuration.
#[derive(Clone, Copy)]
struct Way {
    steps: u64,
    steps_at_last_choice: u64,
    /// An index into `Search::choices`.
    last_choice: Option<u32>,
}

pub(super) struct Search {
    stacks: Stacks,
    /// A row is the state, then for each tape the stack left of the head and the one that the head
    /// tops.
    configurations: SliceSet,
    ways: Vec<Way>,
    /// Each is a move that was chosen, and the choice before it.
    choices: Vec<(u32, Option<u32>)>,
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    accepted: Option<usize>,
    /// The configuration that was last taken from the queue.
    latest: usize,
    row: Vec<Sym>,
}

impl Search {
    pub(super) fn new() -> Self {
        Search {
            stacks: Stacks::new(),
            configurations: SliceSet::default(),
            ways: Vec::new(),
            choices: Vec::new(),
            queue: BinaryHeap::new(),
            accepted: None,
            latest: 0,
            row: Vec::new(),
        }
    }

    /// Searches from the engine's configuration, and says whether a branch accepts. Whatever the
    /// result, it leaves the engine at the end of the shortest accepting branch, or else of the
    /// longest that it followed, and the moves chosen on that branch in `chosen`.
    pub(super) fn run(
        mut self,
        engine: &mut Engine,
        chosen: &mut Vec<u32>,
        meter: &mut Meter,
    ) -> Result<bool> {
        self.add_from(
            engine,
            Way {
                steps: engine.steps,
                steps_at_last_choice: engine.steps,
                last_choice: None,
            },
        );
        let ended = self.explore(engine, meter);
        let shown = self.accepted.unwrap_or(self.latest);
        self.restore(shown, engine);
        let path = std::iter::successors(self.ways[shown].last_choice, |&at| {
            self.choices[at as usize].1
        });
        chosen.extend(path.map(|at| self.choices[at as usize].0));
        chosen.reverse();
        if self.accepted.is_some() {
            Ok(true)
        } else {
            ended.map(|()| false)
        }
    }

    fn explore(&mut self, engine: &mut Engine, meter: &mut Meter) -> Result<()> {
        let budget = meter.budget;
        let mut moves = Vec::new();
        let mut cut_short = false;
        let max_steps = budget.limits().max_steps;
        while let Some(Reverse((steps, number))) = self.queue.pop() {
            let number = number as usize;
            let way = self.ways[number];
            // A shorter way here was found after this entry was queued.
            if steps > way.steps {
                continue;
            }
            // Nothing that is left in the queue can accept any sooner.
            if self
                .accepted
                .is_some_and(|accepted| self.ways[accepted].steps <= steps + 1)
            {
                break;
            }
            self.latest = number;
            let row = self.configurations.get(number);
            let read = |tape: usize| self.stacks.pop(row[2 + 2 * tape].0).0;
            engine
                .program
                .choices(row[0], read, budget)?
                .clone_into(&mut moves);
            let streak = steps - way.steps_at_last_choice;
            if steps >= max_steps {
                cut_short |= !moves.is_empty();
            } else if moves.len() == 1
                && streak >= STEPS_BEFORE_LEAP + self.longest_side(number) / CELLS_COPIED_PER_STEP
            {
                self.restore(number, engine);
                let until = max_steps.min(steps.saturating_add(streak.saturating_mul(LEAP_FACTOR)));
                if !matches!(engine.run(until, true, meter)?, Stop::Endless(_)) {
                    if engine.is_cut() {
                        return Err(budget.exceeded(Limit::Memory));
                    }
                    self.add_from(
                        engine,
                        Way {
                            steps: engine.steps,
                            ..way
                        },
                    );
                }
            } else {
                self.branch(number, &moves, engine);
            }
            meter.charge((1 + moves.len()) * 16 * engine.tapes.len(), steps)?;
            budget.check_memory(self.bytes())?;
        }
        if cut_short {
            Err(budget.exceeded(Limit::Steps))
        } else {
            Ok(())
        }
    }

    fn branch(&mut self, number: usize, moves: &[u32], engine: &Engine) {
        for &chosen in moves {
            let mut way = Way {
                steps: self.ways[number].steps + 1,
                ..self.ways[number]
            };
            if moves.len() > 1 {
                self.choices.push((chosen, way.last_choice));
                way.steps_at_last_choice = way.steps;
                way.last_choice = Some(self.choices.len() as u32 - 1);
            }
            self.configurations.get(number).clone_into(&mut self.row);
            self.apply(&engine.program.actions[chosen as usize]);
            self.add_row(way, engine);
        }
    }

    /// Changes `row` by one step.
    fn apply(&mut self, action: &Action) {
        self.row[0] = action.to;
        for effect in &action.effects {
            let sides = &mut self.row[1 + 2 * effect.tape..][..2];
            let mut left = sides[0].0;
            let (read, mut right) = self.stacks.pop(sides[1].0);
            let side = if effect.shift > 0 {
                &mut left
            } else {
                &mut right
            };
            *side = self.stacks.push(*side, effect.write.unwrap_or(read));
            if effect.shift < 0 {
                let next;
                (next, left) = self.stacks.pop(left);
                right = self.stacks.push(right, next);
            }
            sides.copy_from_slice(&[Sym(left), Sym(right)]);
        }
    }

    fn add_from(&mut self, engine: &Engine, way: Way) {
        self.row = vec![engine.state];
        for tape in &engine.tapes {
            let used = tape.in_use();
            let mut push = |stack, &cell| self.stacks.push(stack, cell);
            let left = tape.cells[used.start..tape.head]
                .iter()
                .fold(Stacks::BLANKS, &mut push);
            let right = tape.cells[tape.head..used.end]
                .iter()
                .rfold(Stacks::BLANKS, &mut push);
            self.row.extend([Sym(left), Sym(right)]);
        }
        self.add_row(way, engine);
    }

    fn add_row(&mut self, way: Way, engine: &Engine) {
        let (number, is_new) = self.configurations.insert(&self.row);
        if is_new {
            self.ways.push(way);
        } else if way.steps < self.ways[number].steps {
            self.ways[number] = way;
        } else {
            return;
        }
        if !engine.program.tm.finals().contains(self.row[0]) {
            self.queue.push(Reverse((way.steps, number as u32)));
        } else if self
            .accepted
            .is_none_or(|accepted| way.steps < self.ways[accepted].steps)
        {
            self.accepted = Some(number);
        }
    }

    fn restore(&self, number: usize, engine: &mut Engine) {
        let row = self.configurations.get(number);
        engine.state = row[0];
        engine.steps = self.ways[number].steps;
        for (tape, sides) in engine.tapes.iter_mut().zip(row[1..].chunks(2)) {
            let left: Vec<Cell> = self.stacks.cells(sides[0].0).collect();
            tape.load(
                left.iter()
                    .rev()
                    .copied()
                    .chain(self.stacks.cells(sides[1].0)),
                left.len(),
            );
        }
    }

    fn longest_side(&self, number: usize) -> u64 {
        let heights = self.configurations.get(number)[1..]
            .iter()
            .map(|side| self.stacks.heights[side.0 as usize]);
        heights.max().map_or(0, u64::from)
    }

    /// An estimate that allows for the tables' spare room.
    fn bytes(&self) -> usize {
        let rows = 96 * self.ways.len() + 4 * self.configurations.total_length();
        rows + 48 * self.stacks.heights.len() + 16 * (self.choices.len() + self.queue.len())
    }
}
