//! Turns blocks, `!x` and variables into plain moves that do, step for step, what they say.
//!
//! A state's own transitions are tried first, those with `!` last, then those of each block around it.
//! A state that needs this order gets a move for each symbol that it names, and a `*` move for all
//! others. Where `!x` leaves `x` with no move, the `*` move would take it; so `x` goes to a state
//! that has no moves, one step later than JFLAP stops. What the variables hold becomes part of the
//! state.

use super::blocks::{BLANK, Blocks, Read, Transition};
use crate::diagnostics::Result;
use crate::document::Origin;
use crate::ir::{Item, Positions, Sym, Tm};
use crate::limits::Budget;
use indexmap::{IndexMap, IndexSet};
use std::collections::BTreeMap;

type Variables = BTreeMap<char, char>;

/// The symbol under a head, or `None` for any that the state does not name.
type Cell = Option<char>;

struct Move {
    from: Sym,
    read: Vec<Cell>,
    to: Sym,
    write: Vec<Cell>,
    shift: Vec<Sym>,
}

struct Flattener<'a> {
    blocks: &'a Blocks,
    budget: &'a Budget,
    /// Every character that the machine names as a symbol.
    alphabet: IndexSet<char>,
    tm: Tm,
    origin: Origin,
    states: IndexMap<(usize, Variables), Sym>,
    /// Moves wait here until every state is named, so that no state gives up its name to a symbol.
    moves: Vec<Move>,
    stuck: Option<Sym>,
}

pub(super) fn flatten(blocks: &Blocks, budget: &Budget) -> Result<(Item, Origin)> {
    let transitions = || blocks.states.iter().flat_map(|state| &state.transitions);
    let reads = || transitions().flat_map(|transition| &transition.read);
    let variables: IndexSet<char> = reads()
        .filter_map(|read| {
            if let Read::Bind(_, name) = read {
                Some(*name)
            } else {
                None
            }
        })
        .collect();
    let written = transitions().flat_map(|transition| transition.write.iter().flatten());
    let named = reads().flat_map(named).chain(written).chain(&[BLANK]);
    let alphabet: IndexSet<char> = named
        .copied()
        .filter(|c| *c != '~' && !variables.contains(c))
        .collect();
    let blank =
        blocks
            .typed_blank
            .unwrap_or(if alphabet.contains(&'_') || variables.contains(&'_') {
                BLANK
            } else {
                '_'
            });

    let start = entered(blocks, blocks.initial);
    let tm = Tm::new(
        "M",
        &blocks.states[start].name,
        &blank.to_string(),
        blocks.tapes,
    );
    let mut origin = Origin::at(blocks.states[start].span);
    origin.place(tm.start(), blocks.states[start].span);
    let states = IndexMap::from([((start, Variables::new()), tm.start())]);
    let mut flattener = Flattener {
        blocks,
        budget,
        alphabet,
        tm,
        origin,
        states,
        moves: Vec::new(),
        stuck: None,
    };
    if variables.is_empty() {
        (0..blocks.states.len()).for_each(|state| _ = flattener.state(state, Variables::new()));
    }
    let mut done = 0;
    while let Some(((state, variables), &from)) = flattener.states.get_index(done) {
        flattener.add_moves(from, *state, &variables.clone())?;
        done += 1;
    }
    Ok(flattener.finish())
}

pub(super) fn named(read: &Read) -> &[char] {
    match read {
        Read::Any => &[],
        Read::Is(c) | Read::Not(c) => std::slice::from_ref(c),
        Read::Bind(choices, _) => choices,
    }
}

/// The plain state that control reaches on entering `state`.
fn entered(blocks: &Blocks, state: usize) -> usize {
    std::iter::successors(Some(state), |&state| blocks.states[state].entry)
        .last()
        .unwrap_or(state)
}

fn value(c: char, variables: &Variables) -> char {
    variables.get(&c).copied().unwrap_or(c)
}

fn fits(transition: &Transition, cells: &[Cell], variables: &Variables) -> bool {
    transition
        .read
        .iter()
        .zip(cells)
        .all(|(read, &cell)| match read {
            Read::Any => true,
            Read::Is(c) => cell == Some(value(*c, variables)),
            Read::Not(c) => cell != Some(value(*c, variables)),
            Read::Bind(choices, _) => cell.is_some_and(|cell| {
                choices
                    .iter()
                    .any(|&c| c == '~' || cell == value(c, variables))
            }),
        })
}

/// Whether `transition` is tried only if `other` does not fit.
pub(super) fn gives_way(transition: &Transition, other: &Transition) -> bool {
    let negates = |transition: &Transition| {
        transition
            .read
            .iter()
            .any(|read| matches!(read, Read::Not(_)))
    };
    let is_any = |read: &Read| matches!(read, Read::Any);
    let pairs = || {
        transition
            .read
            .iter()
            .map(is_any)
            .zip(other.read.iter().map(is_any))
    };
    let is_wider =
        pairs().all(|(own, others)| own || !others) && pairs().any(|(own, others)| own && !others);
    if negates(transition) == negates(other) {
        is_wider
    } else {
        negates(transition)
    }
}

impl Flattener<'_> {
    fn state(&mut self, state: usize, mut variables: Variables) -> Sym {
        let place = entered(self.blocks, state);
        let state = &self.blocks.states[place];
        if state.accepts {
            variables.clear();
        }
        *self
            .states
            .entry((place, variables))
            .or_insert_with_key(|(_, variables)| {
                let held = variables
                    .values()
                    .flat_map(|&c| ['_', if c == BLANK { '_' } else { c }]);
                let sym = self
                    .tm
                    .symbols_mut()
                    .distinct_terminal(&state.name.chars().chain(held).collect::<String>());
                self.origin.place(sym, state.span);
                sym
            })
    }

    fn add_moves(&mut self, from: Sym, state: usize, variables: &Variables) -> Result<()> {
        let states = &self.blocks.states;
        let around = std::iter::successors(Some(state), |&state| states[state].parent);
        let layers: Vec<&[Transition]> = around
            .map(|state| &states[state].transitions[..])
            .filter(|layer| !layer.is_empty())
            .collect();
        let is_plain = |transition: &Transition| {
            transition
                .read
                .iter()
                .all(|read| matches!(read, Read::Any | Read::Is(_)))
        };
        if let [layer] = layers[..]
            && layer.iter().all(is_plain)
        {
            return layer.iter().try_for_each(|transition| {
                let cells: Vec<Cell> = transition
                    .read
                    .iter()
                    .map(|read| named(read).first().map(|&c| value(c, variables)))
                    .collect();
                self.take(from, transition, &cells, variables)
            });
        }
        let choices: Vec<Vec<Cell>> = (0..self.blocks.tapes)
            .map(|tape| self.cells_told_apart(&layers, tape, variables))
            .collect();
        let mut unmatched = Vec::new();
        let mut has_wildcard = false;
        let mut places = vec![0; choices.len()];
        loop {
            let cells: Vec<Cell> = choices
                .iter()
                .zip(&places)
                .map(|(cells, &place)| cells[place])
                .collect();
            let fitting = |layer: &&[Transition]| -> Vec<usize> {
                (0..layer.len())
                    .filter(|&at| fits(&layer[at], &cells, variables))
                    .collect()
            };
            self.budget
                .charge(layers.iter().map(|layer| layer.len()).sum::<usize>() * cells.len())?;
            match layers
                .iter()
                .map(|layer| (layer, fitting(layer)))
                .find(|(_, fitting)| !fitting.is_empty())
            {
                Some((layer, fitting)) => {
                    for transition in fitting.iter().map(|&at| &layer[at]) {
                        self.budget.charge(fitting.len())?;
                        if !fitting
                            .iter()
                            .any(|&other| gives_way(transition, &layer[other]))
                        {
                            self.take(from, transition, &cells, variables)?;
                        }
                    }
                    has_wildcard |= cells.contains(&None);
                }
                None => unmatched.push(cells),
            }
            self.budget
                .check_size(unmatched.len(), unmatched.len() * places.len())?;
            let Some(tape) = (0..places.len()).find(|&tape| places[tape] + 1 < choices[tape].len())
            else {
                break;
            };
            places[..tape].fill(0);
            places[tape] += 1;
        }
        for cells in unmatched
            .into_iter()
            .filter(|cells| has_wildcard && cells.iter().any(Option::is_some))
        {
            let stuck = *self
                .stuck
                .get_or_insert_with(|| self.tm.symbols_mut().fresh_terminal("stuck"));
            self.moves.push(Move {
                from,
                read: cells.clone(),
                to: stuck,
                write: cells,
                shift: vec![Sym::STAY; places.len()],
            });
        }
        Ok(())
    }

    /// The symbols that the transitions name on `tape`, and then all the others.
    fn cells_told_apart(
        &self,
        layers: &[&[Transition]],
        tape: usize,
        variables: &Variables,
    ) -> Vec<Cell> {
        let reads = layers
            .iter()
            .copied()
            .flatten()
            .map(|transition| &transition.read[tape]);
        let mut cells: IndexSet<char> = reads
            .flat_map(named)
            .map(|&c| value(c, variables))
            .collect();
        if cells.shift_remove(&'~') {
            cells.extend(&self.alphabet);
        }
        cells.into_iter().map(Some).chain([None]).collect()
    }

    fn take(
        &mut self,
        from: Sym,
        transition: &Transition,
        cells: &[Cell],
        variables: &Variables,
    ) -> Result<()> {
        let mut variables = variables.clone();
        for (read, &cell) in transition.read.iter().zip(cells) {
            if let (Read::Bind(_, name), Some(cell)) = (read, cell) {
                variables.insert(*name, cell);
            }
        }
        let write = transition
            .write
            .iter()
            .zip(cells)
            .map(|(write, &cell)| write.map(|c| value(c, &variables)).or(cell))
            .collect();
        self.budget.charge(variables.len())?;
        let to = self.state(transition.to, variables);
        self.moves.push(Move {
            from,
            read: cells.to_vec(),
            to,
            write,
            shift: transition.shift.clone(),
        });
        self.budget
            .check_size(self.moves.len(), self.moves.len() * 3 * cells.len())
    }

    fn finish(mut self) -> (Item, Origin) {
        let tm = &mut self.tm;
        for Move {
            from,
            read,
            to,
            write,
            shift,
        } in self.moves
        {
            let [read, write] = [read, write].map(|cells| {
                let symbol = |cell: Cell| match cell {
                    None => Sym::ANY,
                    Some(BLANK) => tm.blank(),
                    Some(c) => tm.symbols_mut().terminal(c.encode_utf8(&mut [0; 4])),
                };
                cells.into_iter().map(symbol).collect::<Vec<_>>()
            });
            tm.add(from, &read, to, &write, &shift);
        }
        tm.common.declared.extend(self.states.values().copied());
        tm.set_finals(
            self.states
                .iter()
                .filter(|((state, _), _)| self.blocks.states[*state].accepts)
                .map(|(_, &sym)| sym),
        );
        // Of the copies that variables make of a state, the first stands where it did.
        let mut is_placed = vec![false; self.blocks.states.len()];
        let points = self.states.iter().filter_map(|(&(state, _), &sym)| {
            let point = self.blocks.states[state].point?;
            let is_first = !std::mem::replace(&mut is_placed[state], true);
            is_first.then(|| (self.tm.symbols().name(sym), point))
        });
        let positions = Positions::from_points(points);
        let mut machine = Item::from(self.tm);
        machine.adopt_positions(&positions);
        (machine, self.origin)
    }
}
