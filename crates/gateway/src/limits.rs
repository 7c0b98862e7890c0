//! How much a client may send at once. `docs/limits.md` gives the same figures.

/// The most bytes in one gRPC message, which is every gRPC library's default, and in one of the page's calls.
pub(crate) const MOST_MESSAGE_BYTES: usize = 4 << 20;
/// The most bytes in one HTTP request of events.
pub(crate) const MOST_EVENTS_BYTES: usize = 16 << 20;
/// The most events in one call. They are one transaction, and every other writer waits for it.
pub const MOST_EVENTS: usize = 100_000;
