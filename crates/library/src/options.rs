//! How to solve.

use std::time::Duration;

use timeweave_engine::Request;
use timeweave_ingest::Settings;

/// How to solve a term. Each choice is the flag of `timeweave solve` of the same name, and has its default.
#[derive(Clone, Debug)]
#[must_use]
pub struct Options(Request);

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl Options {
    /// A minute on every core.
    pub fn new() -> Self {
        let cores = std::thread::available_parallelism().map_or(1, |cores| cores.get());
        Self(Request::default()).threads(cores.try_into().unwrap_or(1))
    }

    /// The longest that solving may take.
    pub fn time(self, time: Duration) -> Self {
        Self(Request { time, ..self.0 })
    }

    /// How many searches run at once, from 1 to 1,024.
    pub fn threads(self, threads: u32) -> Self {
        Self(Request { searches: threads.clamp(1, 1024), ..self.0 })
    }

    /// The seed of the random numbers.
    pub fn seed(self, seed: u64) -> Self {
        Self(Request { seed, ..self.0 })
    }

    /// Moves in place of time. The same seed, threads and iterations give the same timetable on every machine.
    pub fn iterations(self, iterations: u64) -> Self {
        Self(Request { iterations: Some(iterations), ..self.0 })
    }

    /// Whether to keep each section's time, and assign rooms only.
    pub fn keep_times(self, keep_times: bool) -> Self {
        Self(Request { keep_times, ..self.0 })
    }

    /// Whether to ignore where sections meet now, unless they are fixed.
    pub fn fresh(self, fresh: bool) -> Self {
        Self(Request { fresh, ..self.0 })
    }

    pub(crate) fn request(&self, settings: &Settings) -> Request {
        self.0.clone().with_settings(settings.search)
    }
}
