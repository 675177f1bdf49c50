//! The clock that budgets read.
//!
//! Under test it shows the work that this thread has charged, so a timeout falls at the same step on every machine,
//! however slow or busy. `.cargo/config.toml` turns that on for every kind of test, and for the binaries that they
//! start. A release build has only the real clock.

use std::cell::Cell;
use std::sync::LazyLock;
use std::time::Duration;
use web_time::Instant;

/// About what a release build takes.
const NANOSECONDS_PER_UNIT: u64 = 10;
/// Reading the clock is work too, so a loop that does nothing else still ends.
const UNITS_PER_READING: usize = 50;

thread_local! {
    static UNITS: Cell<u64> = const { Cell::new(0) };
}

fn counts_work() -> bool {
    static IS_ASKED: LazyLock<bool> =
        LazyLock::new(|| std::env::var_os("AUTOC_TEST_CLOCK").is_some_and(|clock| clock == "work"));
    cfg!(test) || (cfg!(debug_assertions) && *IS_ASKED)
}

pub(super) fn now() -> Instant {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    if !counts_work() {
        return Instant::now();
    }
    record(UNITS_PER_READING);
    *START + Duration::from_nanos(UNITS.get().saturating_mul(NANOSECONDS_PER_UNIT))
}

#[inline]
pub(super) fn record(units: usize) {
    if cfg!(any(test, debug_assertions)) {
        UNITS.set(UNITS.get().saturating_add(units as u64));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn under_test_only_work_moves_the_clock() {
        let before = now();
        std::thread::sleep(Duration::from_millis(2));
        record(1_000);
        assert_eq!(now() - before, Duration::from_nanos(10_500));
    }
}
