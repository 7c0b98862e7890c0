//! How much work a method may do.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// One unit of work takes roughly a nanosecond, so this many take roughly a millisecond.
pub const MILLISECOND: u64 = 1_000_000;

/// A limit on work. Work is counted, not timed, so that a run with no deadline repeats exactly on every machine.
#[derive(Debug)]
pub struct Budget<'a> {
    spent: Cell<u64>,
    limit: Cell<u64>,
    next_look: Cell<u64>,
    deadline: Cell<Option<Instant>>,
    interrupted: Cell<bool>,
    cancel: Option<&'a AtomicBool>,
}

impl<'a> Budget<'a> {
    /// A budget that ends after so much work, at the deadline, or when `cancel` is set, whichever comes first.
    pub fn new(work: u64, deadline: Option<Instant>, cancel: Option<&'a AtomicBool>) -> Self {
        Self {
            spent: Cell::new(0),
            limit: Cell::new(work),
            next_look: Cell::new(0),
            deadline: Cell::new(deadline),
            interrupted: Cell::new(false),
            cancel,
        }
    }

    /// A budget that never ends.
    pub fn unlimited() -> Self {
        Self::new(u64::MAX, None, None)
    }

    /// The work done so far.
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Whether it is time to stop.
    pub fn is_spent(&self) -> bool {
        if self.spent() >= self.next_look.get() {
            self.next_look.set(self.spent().saturating_add(MILLISECOND / 4));
            self.interrupted.set(self.is_interrupted());
        }
        self.interrupted.get() || self.spent() >= self.limit.get()
    }

    /// Whether the deadline has passed or the run is cancelled, whatever work is left.
    pub fn is_interrupted(&self) -> bool {
        let is_late = self.deadline.get().is_some_and(|deadline| Instant::now() >= deadline);
        is_late || self.cancel.is_some_and(|cancel| cancel.load(Ordering::Relaxed))
    }

    pub(crate) fn spend(&self, work: usize) {
        self.spent.set(self.spent().saturating_add(work as u64));
    }

    /// Runs `step` on at most `work` of what is left.
    pub fn within<T>(&self, work: u64, step: impl FnOnce() -> T) -> T {
        let outer = self.limit.get();
        self.limit.set(outer.min(self.spent().saturating_add(work)));
        let result = step();
        self.limit.set(outer);
        result
    }

    /// Runs `step` on one of `parts` equal parts of the work and the time that are left.
    pub fn within_part<T>(&self, parts: u32, step: impl FnOnce() -> T) -> T {
        let (outer, now) = (self.deadline.get(), Instant::now());
        self.deadline.set(outer.map(|deadline| now + deadline.saturating_duration_since(now) / parts));
        self.next_look.set(0);
        let result = self.within(self.limit.get().saturating_sub(self.spent()) / u64::from(parts), step);
        self.deadline.set(outer);
        self.next_look.set(0);
        result
    }
}
