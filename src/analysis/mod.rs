//! Facts about an item, each found by a worklist in linear time.

pub(crate) mod determinism;
pub(crate) mod finiteness;
pub(crate) mod graph;
pub(crate) mod lookahead;
mod property;
mod sets;
pub(crate) mod triples;

pub use property::Property;
pub(crate) use property::left_corner_components;
pub(crate) use sets::{closure, left_corners, reachable_states, rules_by_head, useful_rules};
pub use sets::{generating, nullable, reachable};
