//! How much a client may send at once. `docs/limits.md` gives the same figures.

/// The most bytes in one HTTP request of events.
#[doc(hidden)]
pub const MOST_EVENTS_BYTES: usize = 16 << 20;
/// The most events in one call. They are one transaction, and every other writer waits for it.
pub const MOST_EVENTS: usize = 100_000;
