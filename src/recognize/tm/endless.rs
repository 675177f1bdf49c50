//! Proofs that a run never ends.
//!
//! Suppose that a machine is in the same state at two moments. If on each tape all that the head
//! has seen in between, and all that lies ahead in the direction in which it has drifted, looks the
//! same from the head at both moments, then the same steps follow for ever (the partial recurrence
//! of Lin and Radó, "Computer Studies of Turing Machine Problems", 1965).
//!
//! One comparison can take as long as the tapes are, so a watch ends after a set amount of work.

use super::tape::Tape;
use crate::ir::Sym;

/// Why a run never ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Proof {
    /// One move repeats, and carries its heads over nothing but blanks.
    Sweep,
    /// The whole configuration comes back after `period` steps.
    Cycle { period: u64 },
    /// The same `period` steps repeat, each time further into the blanks.
    Drift { period: u64 },
    /// The same crossings repeat, over runs of blocks that never shrink. `leap` finds this one.
    Induction,
}

/// Compares each configuration, for a while, with the first that it is shown.
pub(super) struct Watch {
    first: Option<(Sym, u64)>,
    tapes: Vec<WatchedTape>,
    work_left: u64,
}

struct WatchedTape {
    then: Tape,
    /// The head's furthest offsets from where it was.
    leftmost: isize,
    rightmost: isize,
}

impl Watch {
    pub(super) fn new(work: u64) -> Self {
        Watch {
            first: None,
            tapes: Vec::new(),
            work_left: work,
        }
    }

    pub(super) fn is_over(&self) -> bool {
        self.work_left == 0
    }

    /// Between two calls, each head must have moved in one direction only.
    pub(super) fn observe(&mut self, state: Sym, steps: u64, tapes: &[Tape]) -> Option<Proof> {
        let Some((first_state, first_steps)) = self.first else {
            self.first = Some((state, steps));
            self.tapes = tapes
                .iter()
                .map(|tape| WatchedTape {
                    then: tape.clone(),
                    leftmost: 0,
                    rightmost: 0,
                })
                .collect();
            return None;
        };
        let mut drifted = false;
        for (watched, now) in self.tapes.iter_mut().zip(tapes) {
            let drift = now.position() - watched.then.position();
            watched.leftmost = watched.leftmost.min(drift);
            watched.rightmost = watched.rightmost.max(drift);
            drifted |= drift != 0;
        }
        let mut compared = 0;
        let recurs = state == first_state
            && self
                .tapes
                .iter()
                .zip(tapes)
                .all(|(was, now)| was.recurs(now, &mut compared));
        self.work_left = self.work_left.saturating_sub(1 + compared / 16);
        let period = steps - first_steps;
        recurs.then_some(if drifted {
            Proof::Drift { period }
        } else {
            Proof::Cycle { period }
        })
    }
}

impl WatchedTape {
    /// Goes outwards from the head, where a difference is likeliest, and counts the cells in
    /// `compared`.
    fn recurs(&self, now: &Tape, compared: &mut u64) -> bool {
        let drift = now.position() - self.then.position();
        let left = if drift < 0 {
            now.head.max(self.then.head) as isize
        } else {
            -self.leftmost
        };
        let to_edge = |tape: &Tape| (tape.cells.len() - tape.head) as isize;
        let right = if drift > 0 {
            to_edge(now).max(to_edge(&self.then))
        } else {
            self.rightmost
        };
        let same = |offset: isize| now.beside_head(offset) == self.then.beside_head(offset);
        (0..=left.max(right)).all(|distance| {
            *compared += 1;
            (distance > left || same(-distance)) && (distance > right || same(distance))
        })
    }
}
