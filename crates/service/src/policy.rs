//! What the operations take from a gateway's settings.

use std::num::NonZero;
use std::time::Duration;

use serde::Deserialize;

/// The limits that the operations keep, and what they do about events. Each is the setting of the same name.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Policy {
    /// Whether someone at the machine who sends no token is the registrar.
    pub is_open: bool,
    pub max_upload_mb: usize,
    pub max_runs: NonZero<usize>,
    pub max_unsolved_terms: NonZero<usize>,
    pub max_unsolved_mb: NonZero<usize>,
    pub max_events_per_minute: NonZero<u32>,
    pub event_settle: Duration,
    pub event_repair_time: Duration,
    pub event_max_changes: Option<u32>,
    pub after_events: AfterEvents,
}

/// What follows a burst of events that leaves a timetable unfit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum AfterEvents {
    /// The status says so.
    Nothing,
    /// A repair is made.
    Draft,
    /// It is published too, unless somebody would lose by it.
    Publish,
}
