//! Earley's three steps: predict, scan and complete. They take a word a symbol at a time.
//!
//! Prediction waits until the next symbol is known, and makes only the goals that can begin with
//! it. A dot steps over a nullable symbol at once (Aycock and Horspool, "Practical Earley
//! Parsing", 2002), so no goal is ever completed by the empty word. A goal therefore has all its
//! waiters before it is first completed, and one pass over a set is enough.

use super::chart::{Chart, Checkpoint};
use super::ids::{GoalId, ItemId, LeafId, NodeId, WaiterId};
use super::items::{Advance, Goal, Item, Over, Scan, Step, Waiter};
use super::left_corners::Bits;
use super::table::Table;
use crate::diagnostics::Result;
use crate::ids::Id;
use crate::ir::Sym;
use crate::limits::Budget;
use rustc_hash::FxHashMap;

/// Sees the chart after each set is filled.
pub(crate) type Watch<'a> = &'a mut dyn FnMut(&Chart) -> Result<()>;

/// Reads into an empty chart something that it is known to accept.
pub(crate) trait Feed: FnOnce(&mut Chart, &Budget, Watch<'_>) -> Result<()> {}

impl<F: FnOnce(&mut Chart, &Budget, Watch<'_>) -> Result<()>> Feed for F {}

pub(crate) fn feed_word(word: &[Sym]) -> impl Feed {
    move |chart: &mut Chart, budget: &Budget, watch: Watch<'_>| {
        let mut terminals = word.iter();
        terminals.try_for_each(|&terminal| chart.push(terminal, budget).and_then(|_| watch(chart)))
    }
}

impl Chart {
    /// Starts again, and pushes as much of `word` as some word begins with. Says whether it is
    /// accepted.
    pub(crate) fn read(&mut self, word: &[Sym], budget: &Budget) -> Result<bool> {
        self.restart();
        self.extend(word, budget)
    }

    /// Like `read`, but keeps the symbols that are pushed already.
    pub(crate) fn extend(&mut self, rest: &[Sym], budget: &Budget) -> Result<bool> {
        for &terminal in rest {
            if !self.push(terminal, budget)? {
                return Ok(false);
            }
        }
        Ok(self.accepts())
    }

    /// Starts again with `feed`, and shows `watch` the log after each symbol.
    pub(super) fn replay(
        &mut self,
        feed: impl Feed,
        budget: &Budget,
        watch: Watch<'_>,
    ) -> Result<()> {
        self.restart();
        self.log = Some(Vec::new());
        let result = feed(self, budget, watch);
        self.log = None;
        result
    }

    /// Adds `terminal` if some word goes on with it, and says whether one does. Otherwise nothing
    /// changes.
    pub(crate) fn push(&mut self, terminal: Sym, budget: &Budget) -> Result<bool> {
        let position = self.len();
        let checkpoint = self.checkpoint();
        let (can_begin, search) = self.filter.beginning_with(&self.table, terminal);
        let work = search + self.predict(&can_begin, &[terminal]);
        let result = self
            .take_scans(checkpoint, budget)
            .and_then(|()| self.charge(work, budget));
        if result.is_err() || self.scans.is_empty() {
            self.truncate(position);
        }
        result.map(|()| self.len() > position)
    }

    /// Begins a new set, and fills it from the scans.
    #[inline]
    pub(super) fn take_scans(&mut self, checkpoint: Checkpoint, budget: &Budget) -> Result<()> {
        self.checkpoints.push(checkpoint);
        self.set_start = self.items.next_id();
        let result = self.scan_and_complete(&self.table.clone(), budget);
        self.accepts = self.completion(GoalId::START).is_some();
        result
    }

    /// Makes the goals that are in `can_begin`, finds the items that scan one of `terminals`, and
    /// returns the work done.
    #[inline]
    pub(super) fn predict(&mut self, can_begin: &Bits, terminals: &[Sym]) -> usize {
        let table = &*self.table.clone();
        let first_goal = self.goals.next_id();
        let leaf = LeafId::new(self.len());
        let mut work = 0;
        let mut source = self.set_start;
        self.log.iter_mut().for_each(Vec::clear);
        self.scans.clear();
        // The set is its own worklist: a new goal's item joins its end.
        while let Some(&Item { node, goal }) = self.items.get(source) {
            let node = table.node(node);
            for child in node.nonterminals() {
                let symbol = table.label(child);
                if can_begin.contains(symbol) {
                    let wanted = self.goal_for(symbol);
                    let next =
                        std::mem::replace(&mut self.goals[wanted].waiter, self.waiters.next_id());
                    self.waiters.push(Waiter {
                        source,
                        node: child,
                        goal,
                        next,
                    });
                }
            }
            // Older items stepped over their nullable symbols when they were made.
            if node.has_nullable() && self.goals[goal].position as usize == self.len() {
                for child in node
                    .nullable()
                    .filter(|&child| !table.node(child).is_leaf())
                {
                    let item = self.items.push(Item { node: child, goal });
                    self.log_step(
                        item,
                        Step::Advance(Advance {
                            source,
                            node: child,
                            over: Over::Empty,
                        }),
                    );
                }
            }
            for &terminal in terminals.iter().take_while(|_| node.has_terminals()) {
                if let Some(node) = table.across(node, terminal) {
                    self.scans.push(Scan {
                        source,
                        node,
                        goal,
                        terminal,
                        leaf,
                    });
                }
            }
            work += 1 + node.nonterminal_count() / 4 + terminals.len() / 4;
            source.0 += 1;
        }
        self.find_leo_tops(table, first_goal);
        work
    }

    /// Sets the `top` of each goal from `first` on. A goal's only waiter is the item that made it,
    /// whose own goal is older. So one pass finds whole paths.
    fn find_leo_tops(&mut self, table: &Table, first: GoalId) {
        for goal in (first.index()..self.goals.len()).map(GoalId::new) {
            let waiter = self.waiters[self.goals[goal].waiter];
            if waiter.next == WaiterId::NONE && table.node(waiter.node).is_leaf() {
                let above = self.goals[waiter.goal].top;
                self.goals[goal].top = if above == GoalId::NONE {
                    waiter.goal
                } else {
                    above
                };
            }
        }
    }

    /// Fills the new set: the scans, and all that follows from them.
    fn scan_and_complete(&mut self, table: &Table, budget: &Budget) -> Result<()> {
        // Clearing costs the map's capacity, which one large set must not impose on all that
        // follow.
        if self.in_set.capacity() > 4096.max(64 * self.in_set.len()) {
            self.in_set = FxHashMap::default();
        }
        self.in_set.clear();
        for scan in 0..self.scans.len() {
            let scan = self.scans[scan];
            self.advance(
                table,
                scan.source,
                scan.node,
                scan.goal,
                Over::Terminal(scan.leaf),
            );
        }
        let mut item = self.set_start;
        while let Some(&Item { node, goal }) = self.items.get(item) {
            if node == NodeId::COMPLETE {
                let work = self.advance_waiters(table, item, self.goals[goal]);
                self.charge(work, budget)?;
            } else {
                for child in table.node(node).nullable() {
                    self.advance(table, item, child, goal, Over::Empty);
                }
            }
            item.0 += 1;
        }
        Ok(())
    }

    /// Moves all that waits for `goal`, which `completion` has completed, and returns the work
    /// done.
    #[inline]
    fn advance_waiters(&mut self, table: &Table, completion: ItemId, goal: Goal) -> usize {
        // Going straight to the top is what keeps right recursion linear.
        if goal.top != GoalId::NONE {
            self.complete(goal.top, Step::Leo { bottom: completion });
            return 1;
        }
        let over = Over::Nonterminal(completion);
        let mut next = goal.waiter;
        let mut work = 1;
        while let Some(&waiter) = self.waiters.get(next) {
            self.advance(table, waiter.source, waiter.node, waiter.goal, over);
            next = waiter.next;
            work += 1;
        }
        work
    }

    /// Moves the dot of `source` to `node`. Some rules may end there while others go on.
    #[inline]
    fn advance(&mut self, table: &Table, source: ItemId, node: NodeId, goal: GoalId, over: Over) {
        let step = Step::Advance(Advance { source, node, over });
        let reached = table.node(node);
        if reached.ends_rule() {
            self.complete(goal, step);
        }
        if !reached.is_leaf() {
            let item = Item { node, goal };
            let id = *self
                .in_set
                .entry(item.key())
                .or_insert_with(|| self.items.push(item));
            self.log_step(id, step);
        }
    }

    #[inline]
    fn complete(&mut self, goal: GoalId, step: Step) {
        if self.completion(goal).is_none() {
            self.goals[goal].completion = self.items.next_id();
            self.items.push(Item::completing(goal));
        }
        self.log_step(self.goals[goal].completion, step);
    }

    #[inline]
    fn log_step(&mut self, item: ItemId, step: Step) {
        if let Some(log) = &mut self.log {
            log.push((item, step));
        }
    }

    #[inline]
    pub(super) fn charge(&mut self, work: usize, budget: &Budget) -> Result<()> {
        self.work += work as u64;
        budget.check_memory(self.bytes())?;
        budget.charge(work)
    }
}
