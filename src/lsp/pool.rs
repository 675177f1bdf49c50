//! Threads that take jobs in turn.

use std::io;
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

type Job = Box<dyn FnOnce() + Send>;

/// What the command line's own thread has, which the limits on depth are chosen for.
const STACK_SIZE: usize = 8 << 20;

/// The default has no threads, and does each job at once.
#[derive(Default)]
pub(super) struct Pool(Option<Sender<Job>>);

impl Pool {
    pub(super) fn with_threads(count: usize) -> io::Result<Self> {
        let (sender, receiver) = channel::<Job>();
        let receiver = Arc::new(Mutex::new(receiver));
        for _ in 0..count {
            let receiver = Arc::clone(&receiver);
            let next = move || lock(&receiver).recv().ok();
            let work = move || std::iter::from_fn(next).for_each(|job| job());
            thread::Builder::new().stack_size(STACK_SIZE).spawn(work)?;
        }
        Ok(Pool(Some(sender)))
    }

    pub(super) fn run(&self, job: impl FnOnce() + Send + 'static) {
        match &self.0 {
            Some(sender) => _ = sender.send(Box::new(job)),
            None => job(),
        }
    }
}

/// No lock is held across a change that a panic could leave half made.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
