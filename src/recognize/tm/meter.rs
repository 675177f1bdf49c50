//! What a run charges its work to.

use crate::diagnostics::Result;
use crate::limits::Budget;

/// A budget, and someone to tell now and then how many steps have been taken.
pub(super) struct Meter<'a> {
    pub(super) budget: &'a Budget,
    progress: &'a mut dyn FnMut(u64),
    /// All that has been charged, which unlike time is the same on every run.
    pub(super) work: u64,
    next_progress: u64,
}

impl<'a> Meter<'a> {
    const WORK_PER_PROGRESS: u64 = 1 << 22;

    pub(super) fn new(budget: &'a Budget, progress: &'a mut dyn FnMut(u64)) -> Self {
        Meter {
            budget,
            progress,
            work: 0,
            next_progress: Self::WORK_PER_PROGRESS,
        }
    }

    #[inline]
    pub(super) fn charge(&mut self, work: usize, steps: u64) -> Result<()> {
        self.work += work as u64;
        if self.work >= self.next_progress {
            self.next_progress = self.work + Self::WORK_PER_PROGRESS;
            (self.progress)(steps);
        }
        self.budget.charge(work)
    }
}
