//! Facts about an item.
//!
//! The nullable, generating and reachable symbols, and whether a [`Property`] holds, take time
//! linear in the item's size. Others take more. FIRST and FOLLOW take the grammar's size times its
//! number of terminals, a PDA's triples are cubic in its states, and looking for a choice of moves
//! compares them in pairs.

pub(crate) mod bits;
pub(crate) mod determinism;
pub(crate) mod finiteness;
pub(crate) mod graph;
pub(crate) mod lookahead;
mod property;
pub(crate) mod rounds;
mod sets;
pub(crate) mod triples;

pub use property::Property;
pub(crate) use property::left_recursion;
pub(crate) use sets::{closure, left_corners, reachable_states, rules_by_head, useful_rules};
pub use sets::{generating, nullable, reachable};
