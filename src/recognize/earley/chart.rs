//! The chart: the Earley sets of the symbols read so far, one after another in flat tables.
//!
//! A push only appends to the tables, apart from hints that are checked before they are used. So
//! giving symbols back is cutting the tables short. `steps.rs` has the steps that fill them.

use super::ids::{GoalId, ItemId, NodeId, WaiterId};
use super::items::{Goal, Item, Scan, Step, Waiter};
use super::left_corners::LeftCornerFilter;
use super::table::Table;
use crate::ids::IdVec;
use crate::ir::{Sym, SymSet};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// How things stood before a symbol was pushed.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    set_start: ItemId,
    next_item: ItemId,
    pub(super) next_goal: GoalId,
    next_waiter: WaiterId,
    accepts: bool,
}

pub(crate) struct Chart {
    pub(super) table: Rc<Table>,
    pub(super) items: IdVec<ItemId, Item>,
    pub(super) goals: IdVec<GoalId, Goal>,
    pub(super) waiters: IdVec<WaiterId, Waiter>,
    /// The first item of the last Earley set.
    pub(super) set_start: ItemId,
    /// If it is kept, the steps of the last push, each with the item that it gave.
    pub(super) log: Option<Vec<(ItemId, Step)>>,
    pub(super) accepts: bool,
    /// One for each symbol pushed.
    pub(super) checkpoints: Vec<Checkpoint>,
    /// The last goal of each nonterminal, by `Sym::index`. It may be stale.
    last_goal: Vec<GoalId>,
    /// The items of the set that is being filled, by `Item::key`.
    pub(super) in_set: FxHashMap<u64, ItemId>,
    /// The ways to move over the symbols that were predicted for.
    pub(super) scans: Vec<Scan>,
    pub(super) filter: LeftCornerFilter,
    pub(super) work: u64,
}

impl Chart {
    pub(crate) fn new(table: Rc<Table>) -> Self {
        let mut chart = Chart {
            items: IdVec::default(),
            goals: IdVec::default(),
            waiters: IdVec::default(),
            set_start: ItemId(0),
            log: None,
            accepts: table.nullable.contains(table.start),
            checkpoints: Vec::new(),
            last_goal: vec![GoalId::START; table.roots()],
            in_set: FxHashMap::default(),
            scans: Vec::new(),
            filter: LeftCornerFilter::default(),
            work: 0,
            table,
        };
        chart.goal_for(chart.table.start);
        chart
    }

    /// Forgets every symbol.
    pub(crate) fn restart(&mut self) {
        self.items.replace_with(&[]);
        self.goals.replace_with(&[]);
        self.waiters.replace_with(&[]);
        self.checkpoints.clear();
        self.set_start = ItemId(0);
        self.accepts = self.table.nullable.contains(self.table.start);
        self.goal_for(self.table.start);
    }

    #[inline]
    pub(crate) fn is_logging(&self) -> bool {
        self.log.is_some()
    }

    pub(crate) fn table(&self) -> &Rc<Table> {
        &self.table
    }

    /// The number of symbols pushed.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.checkpoints.len()
    }

    /// All the work that this chart has charged, which unlike time is the same on every run.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    /// Whether the symbols pushed are a word.
    pub(crate) fn accepts(&self) -> bool {
        self.accepts
    }

    /// The item which says that the last push completed `goal`.
    #[inline]
    pub(super) fn completion(&self, goal: GoalId) -> Option<ItemId> {
        let item = self.goals[goal].completion;
        // After a truncation, that number may have gone to another item.
        (item >= self.set_start && self.items.get(item) == Some(&Item::completing(goal)))
            .then_some(item)
    }

    /// The goal for `symbol` at the last position. A new one comes with its first item.
    #[inline]
    pub(super) fn goal_for(&mut self, symbol: Sym) -> GoalId {
        let known = self.last_goal[symbol.index()];
        let position = self.len() as u32;
        let is_current = |goal: &Goal| goal.symbol == symbol && goal.position == position;
        if self.goals.get(known).is_some_and(is_current) {
            return known;
        }
        let goal = self.goals.push(Goal {
            symbol,
            position,
            waiter: WaiterId::NONE,
            top: GoalId::NONE,
            completion: ItemId::NONE,
        });
        self.last_goal[symbol.index()] = goal;
        self.items.push(Item {
            node: NodeId::root(symbol),
            goal,
        });
        goal
    }

    /// Each dot at the last position, with the nonterminal that it lies in and the position where
    /// that began.
    pub(crate) fn dots(&self) -> impl Iterator<Item = (NodeId, Sym, usize)> {
        self.items
            .since(self.set_start)
            .iter()
            .filter(|item| item.node != NodeId::COMPLETE)
            .map(|item| {
                let goal = self.goals[item.goal];
                (item.node, goal.symbol, goal.position as usize)
            })
    }

    /// The terminals with which some word goes on.
    pub(crate) fn expected(&self) -> SymSet {
        let mut expected = SymSet::default();
        let mut pending: Vec<NodeId> = self.dots().map(|(node, ..)| node).collect();
        let mut seen = FxHashSet::default();
        let label = |child| self.table.label(child);
        // Nothing is predicted until the next symbol is known, so this predicts for itself.
        while let Some(node) = pending.pop() {
            if seen.insert(node) {
                let node = self.table.node(node);
                expected.extend(node.terminals().map(label));
                pending.extend(node.nonterminals().map(label).map(NodeId::root));
                pending.extend(node.nullable());
            }
        }
        expected
    }

    #[inline]
    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            set_start: self.set_start,
            next_item: self.items.next_id(),
            next_goal: self.goals.next_id(),
            next_waiter: self.waiters.next_id(),
            accepts: self.accepts,
        }
    }

    /// Keeps only the first `length` symbols.
    pub(crate) fn truncate(&mut self, length: usize) {
        if let Some(&checkpoint) = self.checkpoints.get(length) {
            self.checkpoints.truncate(length);
            self.set_start = checkpoint.set_start;
            self.accepts = checkpoint.accepts;
            self.items.truncate(checkpoint.next_item);
            self.goals.truncate(checkpoint.next_goal);
            self.waiters.truncate(checkpoint.next_waiter);
            // Only this goal is older than the push that gave it its waiters.
            if length == 0 {
                self.goals[GoalId::START].waiter = WaiterId::NONE;
            }
        }
    }

    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        let history = self.log.as_deref().map_or(0, size_of_val) + size_of_val(&*self.checkpoints);
        self.items.bytes() + self.goals.bytes() + self.waiters.bytes() + history
    }
}
