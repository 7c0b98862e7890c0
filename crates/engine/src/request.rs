//! What the user asks of a run, and the means to end it.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use timeweave_model::{Format, Scope, Term, Timetable};
use timeweave_search::Strategy;

/// More searches form several teams, which keeps their timetables apart and an exchange small.
const LARGEST_TEAM: u32 = 8;

/// How to solve a term.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Request {
    /// How each search works.
    pub strategy: Strategy,
    /// The run's seed, from which each search gets its own.
    pub seed: u64,
    /// How many searches run.
    pub searches: u32,
    /// Whether each keeps to itself. Otherwise they work in [teams](Request::team_of).
    pub independent: bool,
    /// The limit of the whole run, with the writing of its files.
    pub time: Duration,
    /// The moves of each search. If given, the clock is ignored and the run repeats exactly.
    pub iterations: Option<u64>,
    /// Whether to keep each present time and assign rooms only.
    pub keep_times: bool,
    /// Whether to ignore where sections meet now, unless they are fixed.
    pub fresh: bool,
    /// Whether to prove the optimum, or else report how far the proof got.
    pub exact: bool,
    /// A timetable to repair, in place of the one that came with the term.
    pub from: Option<Timetable>,
    /// How many sections may change, to mend faults and then to lower the cost.
    pub max_changes: Option<u32>,
    /// The part of the term that may change.
    pub scope: Scope,
    /// How many rooms each meeting is first offered.
    pub room_candidates: Option<u32>,
    /// Two sections that are expected to share more students than this may not overlap.
    pub conflict_threshold: Option<u32>,
    /// Whether to look for the lowest such threshold that can be kept.
    pub minimax: bool,
    /// Whether to use the processor's widest vector instructions. The result is the same either way.
    pub vectors: bool,
}

impl Default for Request {
    fn default() -> Self {
        Self {
            strategy: Strategy::default(),
            seed: 1,
            searches: 1,
            independent: false,
            time: Duration::from_secs(60),
            iterations: None,
            keep_times: false,
            fresh: false,
            exact: false,
            from: None,
            max_changes: None,
            scope: Scope::default(),
            room_candidates: None,
            conflict_threshold: None,
            minimax: false,
            vectors: true,
        }
    }
}

impl Request {
    /// The `max_changes` of `--improve`: any number of sections may change for what that gains, and the run is no repair.
    #[doc(hidden)]
    pub const IMPROVE: Option<u32> = Some(u32::MAX);

    /// The same with the `[search]` settings of its term: the room candidates, the conflict threshold, and minimax.
    #[doc(hidden)]
    pub fn with_settings(self, settings: impl Into<(Option<u32>, Option<u32>, bool)>) -> Self {
        let (room_candidates, conflict_threshold, minimax) = settings.into();
        Self { room_candidates, conflict_threshold, minimax, ..self }
    }

    /// The seed of search number `index`. Runs with different seeds share no search.
    pub fn seed_of(&self, index: u32) -> u64 {
        self.seed.wrapping_mul(100_000).wrapping_add(index.into())
    }

    /// The searches that number `index` cooperates with, itself included.
    pub fn team_of(&self, index: u32) -> Range<u32> {
        let places = self.places_in_team(index);
        places.start..places.end.min(self.searches.max(index + 1))
    }

    /// The same, with those that would join it if the run gained more searches.
    pub fn places_in_team(&self, index: u32) -> Range<u32> {
        let size = if self.independent || self.strategy != Strategy::Tuned { 1 } else { LARGEST_TEAM };
        let first = index / size * size;
        first..first + size
    }

    /// How long after its start a run must stop searching, to leave time for checking and writing.
    pub fn searching_time(&self, term: &Term) -> Duration {
        let requests: usize = term.students.iter().map(|student| student.requests.len()).sum();
        // Tables have findings to grade too. Under `iterations` this is an amount of work, which must stay as released.
        let each = if term.format == Format::Tables && self.iterations.is_none() { 210 } else { 120 };
        let writing = Duration::from_micros(50_000 + each * term.meetings.len() as u64 + 4 * requests as u64);
        self.time - writing.min(self.time / 2)
    }
}

/// When a run started, and whether it has been told to stop. Clones share that.
#[derive(Clone, Debug)]
pub struct Control {
    started: Instant,
    stopped: Arc<AtomicBool>,
    checks_moves: bool,
}

impl Default for Control {
    fn default() -> Self {
        Self::new()
    }
}

impl Control {
    /// For a run that starts now.
    pub fn new() -> Self {
        Self::since(Instant::now())
    }

    /// For a run whose time counts from `started`.
    pub fn since(started: Instant) -> Self {
        Self { started, stopped: Arc::default(), checks_moves: false }
    }

    /// For debugging: the checker judges every move that a search in this process keeps, and the run panics at the
    /// first whose price was wrong.
    #[doc(hidden)]
    pub fn checking_moves(self, checks_moves: bool) -> Self {
        Self { checks_moves, ..self }
    }

    pub(crate) fn checks_moves(&self) -> bool {
        self.checks_moves
    }

    /// The time since the start.
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// Ends the run soon, with the best so far.
    pub fn stop(&self) {
        self.stopped.store(true, Ordering::Relaxed);
    }

    /// A budget that ends after so much work, so long after the start, or on [`Control::stop`].
    pub(crate) fn budget(&self, work: u64, until: Option<Duration>) -> timeweave_exact::Budget<'_> {
        timeweave_exact::Budget::new(work, until.and_then(|until| self.started.checked_add(until)), Some(&self.stopped))
    }

    /// Whether [`Control::stop`] has been called.
    pub fn is_stopped(&self) -> bool {
        self.stopped.load(Ordering::Relaxed)
    }
}
