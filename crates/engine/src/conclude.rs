//! What happens after the searches.

use serde::{Deserialize, Serialize};
use timeweave_assign::Candidate;
use timeweave_model::{Outcome, SearchRecord, Term};

use crate::{Control, Plan, Request};

/// What a run's searches came to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Searched {
    /// The best of their timetables.
    pub winner: Candidate,
    /// How each went, in any order.
    pub records: Vec<SearchRecord>,
    /// When one first had everything placed, from the start of the run.
    pub first_feasible_seconds: Option<f64>,
}

/// Turns the winner into the run's outcome.
pub fn conclude(_term: &Term, plan: &Plan, _request: &Request, searched: Searched, _control: &Control) -> Outcome {
    let Searched { winner, mut records, first_feasible_seconds } = searched;
    records.sort_by_key(|record| (record.seed != winner.rank.seed, record.seed));
    Outcome {
        timetable: winner.timetable,
        verdict: winner.verdict,
        lower_bound: plan.lower_bound,
        impossible: plan.impossible.clone(),
        first_feasible_seconds,
        searches: records,
        notes: plan.notes.clone(),
    }
}
