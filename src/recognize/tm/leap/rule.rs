//! Rules about the lengths of runs, proved by induction from one stretch of a machine's own run.
//!
//! Suppose that the head and the blocks of all runs are as they were, and that run i has grown by
//! dᵢ. Suppose too that each run with dᵢ ≠ 0 is still the heir of its own length, which was never
//! used up. A crossing depends on a length only in that it is used up or not, so the same crossings
//! follow for any lengths that stay positive. They change each by dᵢ again, and take Σ wᵢdᵢ more
//! steps than the last time, where wᵢ is the length's weight. If no run shrinks they never end.
//!
//! A comparison is linear in the runs, and is made only if the head and their number are the same.

use super::packed::{Head, Length, Packed, Run};
use crate::diagnostics::Result;
use crate::recognize::tm::meter::Meter;

/// That the tape as it once was will come back.
pub(super) struct Conjecture {
    head: Head,
    sides: [Vec<Run>; 2],
    steps: u64,
}

pub(super) enum Verdict {
    Open,
    Applied,
    Endless,
}

impl Conjecture {
    /// Makes each run the heir of its own length.
    pub(super) fn new(packed: &mut Packed) -> Self {
        packed.lengths.clear();
        for run in packed.sides.iter_mut().flatten() {
            run.heir_of = Some(packed.lengths.len());
            packed.lengths.push(Length {
                least: run.count,
                weight: 0,
            });
        }
        Conjecture {
            head: packed.head,
            sides: packed.sides.clone(),
            steps: packed.steps,
        }
    }

    /// If it has come true, applies its rule as often as that holds, within `until` steps.
    pub(super) fn apply(
        &self,
        packed: &mut Packed,
        until: u64,
        prove: bool,
        meter: &mut Meter,
    ) -> Result<Verdict> {
        let counts = |sides: &[Vec<Run>; 2]| sides.each_ref().map(Vec::len);
        if packed.head != self.head || counts(&packed.sides) != counts(&self.sides) {
            return Ok(Verdict::Open);
        }
        meter.charge(packed.lengths.len(), packed.steps)?;
        let Some(growth) = self.growth(packed) else {
            return Ok(Verdict::Open);
        };
        let changes = || growth.iter().copied().zip(&packed.lengths);
        let shrinking = changes().filter(|&(growth, _)| growth < 0);
        let times = shrinking
            .map(|(growth, length)| (i128::from(length.least) - 1) / -growth)
            .min();
        if times.is_none() && prove {
            return Ok(Verdict::Endless);
        }

        let once = i128::from(packed.steps - self.steps);
        let slope: i128 = changes()
            .map(|(growth, length)| growth * i128::from(length.weight))
            .sum();
        let room = i128::from(until - packed.steps);
        let cost = |times: i128| {
            let pairs = if times % 2 == 0 {
                times / 2 * (times + 1)
            } else {
                (times + 1) / 2 * times
            };
            slope
                .checked_mul(pairs)?
                .checked_add(once.checked_mul(times)?)
                .filter(|&steps| steps <= room)
        };
        // Each application takes a step at least, so the cost only rises.
        let times = greatest(times.unwrap_or(room).min(room), |times| {
            cost(times).is_some()
        });
        let Some(steps) = cost(times).filter(|_| times > 0) else {
            return Ok(Verdict::Open);
        };
        packed.steps += steps as u64;
        for (run, growth) in packed.sides.iter_mut().flatten().zip(growth) {
            run.count = u64::try_from(i128::from(run.count) + times * growth).unwrap_or(u64::MAX);
        }
        Ok(Verdict::Applied)
    }

    /// By how much each run has grown, if the rule holds.
    fn growth(&self, packed: &Packed) -> Option<Vec<i128>> {
        let grown = |(place, (was, now)): (usize, (&Run, &Run))| {
            let growth = i128::from(now.count) - i128::from(was.count);
            let may_vary = now.heir_of == Some(place) && packed.lengths[place].least > 0;
            (now.block == was.block && (growth == 0 || may_vary)).then_some(growth)
        };
        self.sides
            .iter()
            .flatten()
            .zip(packed.runs())
            .enumerate()
            .map(grown)
            .collect()
    }
}

/// The greatest number up to `most` that `fits`, if 0 does and none does after one that does not.
fn greatest(most: i128, fits: impl Fn(i128) -> bool) -> i128 {
    let (mut low, mut high) = (0, most);
    while low < high {
        let middle = high - (high - low) / 2;
        if fits(middle) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    low
}
