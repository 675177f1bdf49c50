//! Reading a text, in which several terminals of different lengths may begin at one place.
//!
//! An Earley set belongs to each offset at which a terminal ends. Its scans are put by until the
//! offset where they end has its turn (Lang, "Parsing Incomplete Sentences", 1988, on lattices).
//!
//! Recognising needs only the goals that the last set and those scans can still complete. The rest
//! is dropped whenever the chart has doubled, so memory follows the nesting of a text and not its
//! length, at a constant cost for each item.

use super::chart::Chart;
use super::ids::{GoalId, ItemId, LeafId, NodeId, WaiterId};
use super::items::{Goal, Item, Scan, Waiter};
use super::left_corners::Bits;
use crate::diagnostics::Result;
use crate::ids::{Id, IdVec};
use crate::ir::Sym;
use crate::limits::Budget;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Terminals that may come next, with the nonterminals that can begin with one of them.
pub(crate) struct Offer {
    terminals: Vec<Sym>,
    can_begin: Bits,
}

impl Offer {
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.terminals) + self.can_begin.bytes()
    }
}

/// The scans that have been put by.
#[derive(Default)]
pub(crate) struct Lattice {
    /// With the offset where each ends.
    scans: BinaryHeap<Reverse<(usize, Scan)>>,
    /// The chart's size after it was last swept.
    kept_bytes: usize,
}

impl Lattice {
    /// Small enough for the chart to stay in the processor's cache.
    const LEAST_SWEEP: usize = if cfg!(test) { 0 } else { 1 << 18 };

    /// Notes that `terminal`, which was offered, stands from here to the offset `end`.
    #[inline]
    pub(crate) fn add(&mut self, chart: &Chart, terminal: Sym, end: usize, leaf: LeafId) {
        for &scan in chart.scans.iter().filter(|scan| scan.terminal == terminal) {
            self.scans.push(Reverse((end, Scan { leaf, ..scan })));
        }
    }

    /// Fills the set of the nearest offset that a scan ends at, and gives that offset.
    #[inline]
    pub(crate) fn advance(&mut self, chart: &mut Chart, budget: &Budget) -> Result<Option<usize>> {
        let Some(&Reverse((end, _))) = self.scans.peek() else {
            return Ok(None);
        };
        budget.check_memory(self.scans.len() * size_of::<(usize, Scan)>())?;
        chart.scans.clear();
        while self.scans.peek().is_some_and(|next| next.0.0 == end) {
            chart.scans.extend(self.scans.pop().map(|next| next.0.1));
        }
        chart.take_scans(chart.checkpoint(), budget)?;
        self.tidy(chart);
        Ok(Some(end))
    }

    /// Sweeps the chart if it is time. The chart can then no longer give symbols back.
    #[inline]
    pub(crate) fn tidy(&mut self, chart: &mut Chart) {
        if chart.log.is_none() && chart.bytes() > 2 * self.kept_bytes + Self::LEAST_SWEEP {
            let mut scans = std::mem::take(&mut self.scans).into_vec();
            chart.sweep(scans.iter_mut().map(|scan| &mut scan.0.1.goal));
            self.kept_bytes = chart.bytes() + size_of_val(&*scans);
            self.scans = scans.into();
        }
    }
}

impl Chart {
    pub(crate) fn prepare_offer(&mut self, terminals: Vec<Sym>, budget: &Budget) -> Result<Offer> {
        let (can_begin, work) = self.filter.beginning_with_any(&self.table, &terminals);
        budget.charge(work)?;
        Ok(Offer {
            terminals,
            can_begin,
        })
    }

    /// Predicts for all the terminals of `offer`. It may be done once for each set.
    #[inline]
    pub(crate) fn offer(&mut self, offer: &Offer, budget: &Budget) -> Result<()> {
        let work = self.predict(&offer.can_begin, &offer.terminals);
        self.charge(work, budget)
    }

    /// Whether some word goes on with `terminal`, which was offered.
    #[inline]
    pub(crate) fn wants(&self, terminal: Sym) -> bool {
        self.scans.iter().any(|scan| scan.terminal == terminal)
    }

    /// Keeps only the last set and the goals that it or `roots` lead to, as in Cheney's collector.
    fn sweep<'a>(&mut self, roots: impl Iterator<Item = &'a mut GoalId>) {
        let mut kept = Kept {
            new_ids: vec![GoalId::NONE; self.goals.len()].into(),
            old_ids: IdVec::default(),
        };
        kept.keep(GoalId::START);
        roots.for_each(|goal| *goal = kept.keep(*goal));
        let last_set = self.items.since(self.set_start).iter();
        let items = last_set
            .filter(|item| item.node != NodeId::COMPLETE)
            .map(|item| Item {
                node: item.node,
                goal: kept.keep(item.goal),
            });
        let items: Vec<Item> = items.collect();
        let mut goals: IdVec<GoalId, Goal> = IdVec::default();
        let mut waiters: IdVec<WaiterId, Waiter> = IdVec::default();
        while let Some(&old) = kept.old_ids.get(goals.next_id()) {
            let mut goal = self.goals[old];
            let mut next = std::mem::replace(&mut goal.waiter, WaiterId::NONE);
            // Leo's step goes straight to the top, so the path there is not needed.
            if goal.top != GoalId::NONE {
                goal.top = kept.keep(goal.top);
                next = WaiterId::NONE;
            }
            while let Some(&waiter) = self.waiters.get(next) {
                goal.waiter = waiters.push(Waiter {
                    goal: kept.keep(waiter.goal),
                    next: goal.waiter,
                    ..waiter
                });
                next = waiter.next;
            }
            // Positions start again from 0, and none of these is the current one.
            goal.position = u32::MAX;
            goal.completion = ItemId::NONE;
            goals.push(goal);
        }
        self.items.replace_with(&items);
        self.goals.replace_with(goals.since(GoalId::START));
        self.waiters.replace_with(waiters.since(WaiterId::new(0)));
        self.set_start = ItemId::new(0);
        self.checkpoints.clear();
    }
}

/// The goals that a sweep keeps, in their new order.
struct Kept {
    new_ids: IdVec<GoalId, GoalId>,
    old_ids: IdVec<GoalId, GoalId>,
}

impl Kept {
    fn keep(&mut self, old: GoalId) -> GoalId {
        if self.new_ids[old] == GoalId::NONE {
            self.new_ids[old] = self.old_ids.push(old);
        }
        self.new_ids[old]
    }
}
