//! What a chart is made of.
//!
//! The textbook's item is a dotted rule and the position where the rule began. Here it is a dot
//! and a *goal*: the rule's head together with that position. A goal lists the items that wait for
//! it, so completing one looks nothing up.

use super::ids::{GoalId, ItemId, LeafId, NodeId, WaiterId};
use crate::ir::Sym;

/// A dot in the rules of a goal's nonterminal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Item {
    pub(super) node: NodeId,
    pub(super) goal: GoalId,
}

impl Item {
    /// The one item that stands for all the rules of `goal` that end at a position.
    #[inline]
    pub(super) fn completing(goal: GoalId) -> Item {
        Item {
            node: NodeId::COMPLETE,
            goal,
        }
    }

    /// The item as one word, which hashes faster than two.
    #[inline]
    pub(super) fn key(self) -> u64 {
        u64::from(self.node.0) << 32 | u64::from(self.goal.0)
    }
}

/// A nonterminal, predicted at a position.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub(super) symbol: Sym,
    pub(super) position: u32,
    /// The head of a list through `Waiter::next`.
    pub(super) waiter: WaiterId,
    /// Leo's transitive item. If the only waiter ends its rule with this goal, then completing this
    /// goal completes the waiter's, and so on up a *deterministic reduction path*. This is the
    /// topmost goal on that path, or `GoalId::NONE`.
    pub(super) top: GoalId,
    /// The item that last completed this goal. It may be stale, so ask `Chart::completion`.
    pub(super) completion: ItemId,
}

/// The item `source`, which works for `goal`, and moves to `node` once what it waits for is
/// complete.
#[derive(Clone, Copy)]
pub(super) struct Waiter {
    pub(super) source: ItemId,
    pub(super) node: NodeId,
    pub(super) goal: GoalId,
    pub(super) next: WaiterId,
}

/// The item `source`, which works for `goal`, can move over `terminal` to `node`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Scan {
    pub(super) source: ItemId,
    pub(super) node: NodeId,
    pub(super) goal: GoalId,
    pub(super) terminal: Sym,
    pub(super) leaf: LeafId,
}

/// One way in which an item arises.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Advance(Advance),
    /// The item `bottom` completed a goal that has a `top`, and the path between was skipped.
    Leo {
        bottom: ItemId,
    },
}

/// The dot of the item `source` moved over one symbol, to `node`.
#[derive(Clone, Copy)]
pub(super) struct Advance {
    pub(super) source: ItemId,
    pub(super) node: NodeId,
    pub(super) over: Over,
}

/// What a dot moved over.
#[derive(Clone, Copy)]
pub(super) enum Over {
    Terminal(LeafId),
    /// A nullable nonterminal, which derives ε here.
    Empty,
    /// A nonterminal, with the item that completed it.
    Nonterminal(ItemId),
}
