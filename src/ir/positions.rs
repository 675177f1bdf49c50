//! Where a machine's states are drawn. This has no bearing on its language.

use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A state's centre, in pixels from the top left corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Centre {
    pub(crate) x: u32,
    pub(crate) y: u32,
}

impl Centre {
    pub(crate) const FARTHEST: u32 = 1_000_000;

    pub(crate) fn new(x: u32, y: u32) -> Option<Self> {
        (x.max(y) <= Self::FARTHEST).then_some(Centre { x, y })
    }
}

/// Positions go by the names of states, so they outlast a change of symbol table.
#[derive(Clone, Debug, Default)]
pub(crate) struct Positions(Arc<FxHashMap<String, Centre>>);

impl Positions {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn of(&self, state: &str) -> Option<Centre> {
        self.0.get(state).copied()
    }

    /// Says whether the state had none.
    pub(crate) fn insert(&mut self, state: &str, position: Centre) -> bool {
        Arc::make_mut(&mut self.0)
            .insert(state.to_owned(), position)
            .is_none()
    }

    /// From another program's coordinates, all moved alike if any is negative. One that is too far
    /// out is dropped.
    pub(crate) fn from_points<'a>(points: impl Iterator<Item = (&'a str, [f64; 2])>) -> Self {
        let is_near = |value: &f64| value.abs() <= f64::from(Centre::FARTHEST);
        let points: Vec<_> = points
            .filter(|(_, point)| point.iter().all(is_near))
            .collect();
        let least = [0, 1].map(|axis| {
            points
                .iter()
                .map(|(_, point)| point[axis])
                .fold(0.0, f64::min)
        });
        let placed = points.iter().filter_map(|&(state, point)| {
            let [x, y] = [0, 1].map(|axis| (point[axis] - least[axis]).round() as u32);
            Some((state.to_owned(), Centre::new(x, y)?))
        });
        Positions(Arc::new(placed.collect()))
    }
}
