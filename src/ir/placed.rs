//! The positions of a machine's own states.

use super::{Centre, Item, Positions, Sym};
use rustc_hash::FxHashMap;

impl Item {
    /// The states that have a position, in the order of `states`.
    pub(crate) fn positions(&self) -> Vec<(Sym, Centre)> {
        let known = &self.common().positions;
        if known.is_empty() {
            return Vec::new();
        }
        let placed = |state| Some((state, known.of(self.symbols().name(state))?));
        self.states().iter().filter_map(placed).collect()
    }

    /// Takes over `positions` if they place at least half of the states. Fewer make no drawing.
    pub(crate) fn adopt_positions(&mut self, positions: &Positions) {
        self.common_mut().positions = positions.clone();
        if !positions.is_empty() && 2 * self.positions().len() < self.states().len().max(1) {
            self.common_mut().positions = Positions::default();
        }
    }

    /// A position for each of `states`, if any has one. The others stand in rows below those.
    pub(crate) fn completed_positions(&self) -> Option<Vec<Centre>> {
        const GAP: u32 = 160;
        let known: FxHashMap<Sym, Centre> = self.positions().into_iter().collect();
        let left = known.values().map(|position| position.x).min()?;
        let bottom = known.values().map(|position| position.y).max()?;
        let states = self.states();
        let columns = states.len().isqrt() as u32 + 1;
        let mut spare = (0..).map(|place| Centre {
            x: left + GAP * (place % columns),
            y: bottom + GAP * (1 + place / columns),
        });
        states
            .iter()
            .map(|state| known.get(&state).copied().or_else(|| spare.next()))
            .collect()
    }
}
