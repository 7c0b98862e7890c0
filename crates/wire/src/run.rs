//! What follows from a run's fields.

use std::sync::LazyLock;
use std::time::Duration;

use crate::farm::RunRecord;
use crate::time;
use crate::v1::run_options::Budget;
use crate::v1::{Role, Run, RunOptions, RunState, Score};

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(60);

impl RunOptions {
    /// The most searches that one run may have.
    pub const MOST_SEARCHES: u32 = 1024;

    /// How long the run may work, unless it counts iterations.
    pub fn time_limit(&self) -> Option<Duration> {
        match self.budget {
            None => Some(DEFAULT_TIME_LIMIT),
            Some(Budget::TimeLimit(limit)) => Some(time::from_wire(Some(limit))),
            Some(Budget::Iterations(_)) => None,
        }
    }
}

impl RunState {
    /// Whether nothing more will happen.
    pub fn has_ended(self) -> bool {
        matches!(self, Self::Done | Self::Cancelled | Self::Failed)
    }

    /// The stage whose turn it is.
    pub fn stage(self) -> Option<Role> {
        match self {
            Self::Reading => Some(Role::Ingest),
            Self::BuildingConflicts => Some(Role::Conflicts),
            Self::Preprocessing => Some(Role::Preprocess),
            Self::Searching => Some(Role::Search),
            Self::Concluding => Some(Role::Assign),
            Self::Unspecified | Self::Done | Self::Cancelled | Self::Failed => None,
        }
    }
}

impl Score {
    /// Orders scores, the best first.
    pub fn rank(self) -> (u32, u32, u32, u32, u32, i64) {
        (self.unplaced, self.displaced, self.violations, self.changed, self.retimed, self.cost)
    }

    /// Whether everything is placed and no hard rule is broken.
    pub fn is_feasible(self) -> bool {
        self.unplaced == 0 && self.violations == 0
    }

    /// Whether it is better than `other`, or there is no other.
    pub fn beats(self, other: Option<Self>) -> bool {
        other.is_none_or(|other| self.rank() < other.rank())
    }
}

impl RunRecord {
    /// The public part, to change.
    pub fn run_mut(&mut self) -> &mut Run {
        self.run.get_or_insert_default()
    }

    /// The public part.
    pub fn run(&self) -> &Run {
        static NONE: LazyLock<Run> = LazyLock::new(Run::default);
        self.run.as_ref().unwrap_or(&NONE)
    }

    /// Where the run stands.
    pub fn state(&self) -> RunState {
        self.run().state()
    }

    /// What the run is to do.
    pub fn options(&self) -> RunOptions {
        self.run().options.clone().unwrap_or_default()
    }

    /// How long the run has worked, which leaves out its waits before the search.
    pub fn elapsed(&self) -> Duration {
        time::from_wire(self.worked) + time::since(self.search_time)
    }
}
