//! Limits, and the budget that every loop charges.

mod clock;

use crate::diagnostics::{Diagnostic, Error, ErrorKind, Limit, Result};
use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use web_time::Instant;

/// Stops a [`Session`](crate::Session)'s work from any thread. Clones are one token.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>, Option<fn() -> bool>);

impl CancelToken {
    /// A token that is also cancelled while `should_stop` says so. The working thread asks it many times a second,
    /// which suits a host that only that thread can ask, as Python is asked about Ctrl-C.
    pub fn polling(should_stop: fn() -> bool) -> Self {
        CancelToken(Arc::default(), Some(should_stop))
    }

    /// Makes the work in hand, and all later work under this token, fail with [`ErrorKind::Cancelled`].
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`CancelToken::cancel`] has been called, or what the token polls says to stop.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed) || self.1.is_some_and(|should_stop| should_stop())
    }
}

/// How much one job may use. Start from `Limits::default()` and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Rules or moves in an item, and rows in a fact.
    pub max_rules: usize,
    /// Symbols in all of an item's rules together.
    pub max_symbols: usize,
    /// Time on the clock.
    pub timeout: Duration,
    /// Steps of a Turing machine.
    pub max_steps: u64,
    /// Bytes of charts, tapes and search queues.
    pub max_memory: usize,
    /// Bytes in an input file.
    pub max_file_size: usize,
    /// Nesting of brackets, imports, XML elements, building blocks and pipelines.
    pub max_depth: usize,
    /// The count in a repetition, such as `x{1,500}`.
    pub max_repeat: u32,
    /// States in a diagram. The other bounds on a picture grow and shrink with this one.
    pub max_picture: usize,
    /// It travels with the limits, so that a budget made from another's limits obeys it too.
    pub(crate) cancel: Option<CancelToken>,
}

impl Limits {
    /// The bytes in what messages call 1 MB.
    pub const MEGABYTE: usize = 1 << 20;
    const USUAL_PICTURE: usize = 150;

    /// Lets a caller refuse the file called `name` before reading all its `bytes`.
    ///
    /// # Errors
    /// If they are more than [`Limits::max_file_size`].
    pub fn check_file_size(&self, name: &str, bytes: u64) -> Result<()> {
        if bytes <= self.max_file_size as u64 {
            return Ok(());
        }
        let error = Budget::new(self).exceeded(Limit::FileSize);
        Err(error.map(|fault| fault.about(name)))
    }

    /// A bound on a picture that is `usual` under the default [`Limits::max_picture`].
    pub(crate) fn in_picture(&self, usual: usize) -> usize {
        usual.saturating_mul(self.max_picture) / Self::USUAL_PICTURE
    }

    pub(crate) fn check_cancelled(&self) -> Result<()> {
        if self.cancel.as_ref().is_some_and(CancelToken::is_cancelled) {
            let fault = Diagnostic::error("the work was cancelled");
            return Err(Error::of_kind(ErrorKind::Cancelled, fault));
        }
        Ok(())
    }
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            max_rules: 5_000_000,
            max_symbols: 50_000_000,
            timeout: Duration::from_secs(10),
            max_steps: u64::MAX,
            max_memory: 1024 * Self::MEGABYTE,
            max_file_size: 256 * Self::MEGABYTE,
            max_depth: 100,
            max_repeat: 100_000,
            max_picture: Self::USUAL_PICTURE,
            cancel: None,
        }
    }
}

/// [`Limits`] with a running clock.
#[derive(Debug)]
pub(crate) struct Budget {
    limits: Limits,
    began: Cell<Instant>,
    work_until_clock: Cell<usize>,
}

impl Budget {
    /// Reading the clock costs as much as dozens of units of work, so it is read rarely.
    const WORK_PER_CLOCK: usize = 1 << 14;

    pub(crate) fn new(limits: &Limits) -> Self {
        Budget {
            limits: limits.clone(),
            began: Cell::new(clock::now()),
            work_until_clock: Cell::new(0),
        }
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }

    pub(crate) fn time_left(&self) -> Duration {
        self.limits
            .timeout
            .saturating_sub(clock::now() - self.began.get())
    }

    /// Runs `work` with the clock stopped.
    pub(crate) fn off_the_clock<T>(&self, work: impl FnOnce() -> T) -> T {
        let stopped = clock::now();
        let result = work();
        self.began.set(self.began.get() + (clock::now() - stopped));
        result
    }

    /// Charges `work` units, each about one turn of an inner loop.
    #[inline]
    pub(crate) fn charge(&self, work: usize) -> Result<()> {
        clock::record(work);
        match self.work_until_clock.get().checked_sub(work) {
            Some(left) => {
                self.work_until_clock.set(left);
                Ok(())
            }
            None => self.check_clock(),
        }
    }

    #[cold]
    pub(crate) fn check_clock(&self) -> Result<()> {
        self.limits.check_cancelled()?;
        self.require(!self.time_left().is_zero(), Limit::Time)?;
        self.work_until_clock.set(Self::WORK_PER_CLOCK);
        Ok(())
    }

    /// Checks the size of something that is growing, and charges a unit of work.
    #[inline]
    pub(crate) fn check_size(&self, rules: usize, symbols: usize) -> Result<()> {
        self.require(rules <= self.limits.max_rules, Limit::Rules)?;
        self.require(symbols <= self.limits.max_symbols, Limit::Symbols)?;
        self.charge(1)
    }

    #[inline]
    pub(crate) fn check_memory(&self, bytes: usize) -> Result<()> {
        self.require(bytes <= self.limits.max_memory, Limit::Memory)
    }

    pub(crate) fn check_depth(&self, depth: usize) -> Result<()> {
        self.require(depth <= self.limits.max_depth, Limit::Depth)
    }

    pub(crate) fn check_repeat(&self, count: u32) -> Result<()> {
        self.require(count <= self.limits.max_repeat, Limit::Repeat)
    }

    #[inline]
    fn require(&self, within: bool, limit: Limit) -> Result<()> {
        if within {
            Ok(())
        } else {
            Err(self.exceeded(limit))
        }
    }

    /// The error for running out of `limit`.
    #[cold]
    pub(crate) fn exceeded(&self, limit: Limit) -> Error {
        let limits = &self.limits;
        let amount = match limit {
            Limit::Rules => format!("{} rules", limits.max_rules),
            Limit::Symbols => format!("{} symbols", limits.max_symbols),
            Limit::Time => format!("{} s", limits.timeout.as_secs_f64()),
            Limit::Steps => format!("{} steps", limits.max_steps),
            Limit::Memory => format!("{} MB of memory", limits.max_memory / Limits::MEGABYTE),
            Limit::FileSize => format!("{} MB for a file", limits.max_file_size / Limits::MEGABYTE),
            Limit::Depth => format!("{} levels of nesting", limits.max_depth),
            Limit::Repeat => format!("{} repetitions", limits.max_repeat),
        };
        let diagnostic = Diagnostic::error(format!("reached the limit of {amount}"))
            .help(format!("raise the limit with {}", limit.flag()));
        Error::of_kind(ErrorKind::Limit(limit), diagnostic)
    }
}

impl Default for Budget {
    fn default() -> Self {
        Budget::new(&Limits::default())
    }
}
