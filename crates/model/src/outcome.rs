//! The result of a run: its timetable, and what it has to say about it.

use serde::{Deserialize, Serialize};

use crate::{Cost, SectionId, Timetable, Verdict};

/// Everything that a run gives back.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    /// The best timetable found.
    pub timetable: Timetable,
    /// What the checker says of it.
    pub verdict: Verdict,
    /// No feasible timetable of the term costs less.
    pub lower_bound: Cost,
    /// What is proven not to fit.
    pub impossible: Vec<Impossibility>,
    /// When the first feasible timetable was found, from the start of the command.
    pub first_feasible_seconds: Option<f64>,
    /// The searches that ran, the winner first.
    pub searches: Vec<SearchRecord>,
    /// What the user should know about how the input was read and solved, a sentence each.
    pub notes: Vec<String>,
}

impl Outcome {
    pub(crate) fn with_verdict(verdict: Verdict, timetable: Timetable) -> Self {
        Self {
            verdict,
            timetable,
            lower_bound: 0,
            impossible: Vec::new(),
            first_feasible_seconds: None,
            searches: Vec::new(),
            notes: Vec::new(),
        }
    }
}

/// How one search went.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SearchRecord {
    /// Its seed.
    pub seed: u64,
    /// The moves that it tried.
    pub iterations: u64,
    /// How long it ran.
    pub seconds: f64,
    /// Where it stood, at a few hundred moments spread over its run.
    pub trajectory: Vec<TrajectoryPoint>,
}

/// Sections that provably cannot all be placed, though any smaller part of them can.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Impossibility {
    /// The sections.
    pub sections: Vec<SectionId>,
    /// Why, and what would mend it.
    pub message: String,
}

/// Where a search stood at one moment.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct TrajectoryPoint {
    /// The moves tried so far.
    pub iteration: u64,
    /// The cost of the timetable in hand.
    pub cost: Cost,
    /// Its hard conflicts and unplaced meetings.
    pub conflicts: u32,
    /// What the search charged for those, on top of `cost`.
    pub penalty: Cost,
    /// The cost of the best timetable so far, once one is complete.
    pub best: Option<Cost>,
}
