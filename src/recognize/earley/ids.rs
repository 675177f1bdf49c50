//! The numbers by which the parser's tables refer to each other.

use crate::ids::{Id, ids};
use crate::ir::Sym;

ids! {
    /// A rule, by its number in the grammar.
    RuleId;
    /// A node of the table's tries, and so a dot in some rules.
    NodeId;
    /// An Earley item, in the order in which the chart made them.
    ItemId;
    /// A nonterminal that was predicted at some position.
    GoalId;
    /// An item's wait for a goal.
    WaiterId;
    /// Where a terminal stands: its position in a word, or one of the pieces that a text may be cut into.
    LeafId;
}

impl NodeId {
    /// The node of an item which says that its goal is complete. It is the root of a reserved
    /// symbol, so it has no children.
    pub(super) const COMPLETE: NodeId = NodeId(0);

    /// The dot at the start of all the rules of `symbol`.
    #[inline]
    pub(crate) fn root(symbol: Sym) -> NodeId {
        NodeId::new(symbol.index())
    }
}

// Each `NONE` lies past the end of its table, so `IdVec::get` finds nothing there. An `Option`
// would double the size of these fields.

impl ItemId {
    pub(super) const NONE: ItemId = ItemId(u32::MAX);
}

impl GoalId {
    pub(super) const NONE: GoalId = GoalId(u32::MAX);
    /// The start symbol, at position 0.
    pub(super) const START: GoalId = GoalId(0);
}

impl WaiterId {
    pub(super) const NONE: WaiterId = WaiterId(u32::MAX);
}
