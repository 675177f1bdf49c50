//! Earley's algorithm, with left-corner filtering and Leo's optimisation.
//!
//! After each prefix of the word, a set holds the *items*: the rules that a derivation can be in
//! the middle of there, each with a dot that says how far (Earley, "An Efficient Context-Free
//! Parsing Algorithm", 1970). Only useful rules take part, so a set is empty just when no word has
//! that prefix. Completions that leave no choice are made in one step (Leo, "A general context-free
//! parsing algorithm running in linear time on every LR(k) grammar without using lookahead", 1991).
//!
//! It takes cubic time at worst, quadratic time on an unambiguous grammar, and linear time on an LR
//! one. A [`Chart`] only recognises. Trees and counts are built beside it, from a log of its steps.
//!
//! Read `table` and `items` first, then `chart` and `steps`. `lattice` is for texts.

mod chart;
mod count;
mod forest;
mod ids;
mod items;
mod lattice;
mod left_corners;
mod steps;
mod table;
mod tally;

pub(crate) use chart::Chart;
pub(crate) use count::{Count, count_trees};
pub(crate) use forest::Forest;
pub(crate) use ids::{LeafId, NodeId, RuleId};
pub(crate) use lattice::{Lattice, Offer};
pub(crate) use steps::{Feed, Watch, feed_word};
pub(crate) use table::Table;
