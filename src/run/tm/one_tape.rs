//! The inner loop for machines with one tape: one table entry a step.

use super::program::{Action, Cell, MOST_TABLE_ENTRIES};
use super::tape::Tape;
use crate::ir::Sym;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
struct Entry {
    /// Where the next state's row starts.
    row: u32,
    write: Cell,
    shift: isize,
}

/// The loop stops here: the machine halts, has a choice, or does something that the table has yet to learn.
const STOP: Entry = Entry { row: u32::MAX, write: 0, shift: 0 };

/// A row a state, and in it an entry a symbol.
#[derive(Default)]
pub(super) struct StepTable {
    entries: Vec<Entry>,
    width: usize,
    states: Vec<Sym>,
    rows: FxHashMap<Sym, u32>,
}

impl StepTable {
    /// Notes that `action` is the only thing to do in `state` on `cell`. Codes are below `width`.
    pub(super) fn learn(&mut self, width: usize, state: Sym, cell: Cell, action: &Action) {
        if width != self.width || self.entries.len() > MOST_TABLE_ENTRIES {
            *self = StepTable { width, ..StepTable::default() };
        }
        let (write, shift) = action.effects.first().map_or((None, 0), |effect| (effect.write, effect.shift));
        let at = self.row(state) + cell;
        self.entries[at as usize] = Entry { row: self.row(action.to), write: write.unwrap_or(cell), shift };
    }

    fn row(&mut self, state: Sym) -> u32 {
        *self.rows.entry(state).or_insert_with(|| {
            self.states.push(state);
            self.entries.resize(self.states.len() * self.width, STOP);
            (self.entries.len() - self.width) as u32
        })
    }

    /// Takes up to `most` steps on a prepared tape, and says how many it took.
    pub(super) fn run(&self, width: usize, state: &mut Sym, tape: &mut Tape, most: usize) -> usize {
        let Some(&first_row) = self.rows.get(state).filter(|_| width == self.width) else { return 0 };
        let (entries, cells) = (self.entries.as_slice(), tape.cells.as_mut_slice());
        let (mut row, mut head, mut left) = (first_row, tape.head, most);
        while left > 0 {
            let cell = &mut cells[head];
            let entry = entries[(row + *cell) as usize];
            if entry.row == STOP.row {
                break;
            }
            *cell = entry.write;
            head = head.wrapping_add_signed(entry.shift);
            row = entry.row;
            left -= 1;
        }
        (*state, tape.head) = (self.states[row as usize / width], head);
        most - left
    }
}
