//! What happens after the searches.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use timeweave_assign::Candidate;
use timeweave_model::{Instance, Outcome, SearchRecord};

use crate::{Control, Plan, Request, closing, exact, repair};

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
pub fn conclude(term: &Instance, plan: &Plan, request: &Request, searched: Searched, control: &Control) -> Outcome {
    let Cow::Owned(seen) = term.with_stand_ins() else { return conclude_seen(term, plan, request, searched, control) };
    let mut timetable = searched.winner.timetable.clone();
    for id in term.meetings.indices().filter(|&id| term.meetings[id].waits()) {
        timetable.placements[id] = seen.meetings[id].present();
    }
    let winner = Candidate::of(&seen, timetable, searched.winner.rank.seed).unwrap_or(searched.winner.clone());
    let fallback = searched.winner;
    let mut outcome = conclude_seen(&seen, plan, request, Searched { winner, ..searched }, control);
    let last = Candidate::of(term, outcome.timetable, 0).unwrap_or(fallback);
    (outcome.timetable, outcome.verdict) = (last.timetable, last.verdict);
    outcome.lower_bound = outcome.lower_bound.min(outcome.verdict.cost());
    outcome
}

/// The same for a term in which nothing waits, and every week is as its timetable says.
fn conclude_seen(term: &Instance, plan: &Plan, request: &Request, searched: Searched, control: &Control) -> Outcome {
    let Searched { mut winner, mut records, first_feasible_seconds } = searched;
    records.sort_by_key(|record| (record.seed != winner.rank.seed, record.seed));
    let (mut lower_bound, mut notes) = (plan.lower_bound, plan.notes.clone());
    if let Some(first) = &plan.exact {
        let last = exact::attempt_again(term, first, winner, request, control);
        lower_bound = lower_bound.max(last.lower_bound);
        notes.extend(last.notes);
        winner = last.best;
    }
    let winner = repair::finish(term, plan, winner, request, control);
    let (winner, lower_bound) = closing::close(term, winner, lower_bound, request, control);
    let (winner, impossible) = exact::explain(term, plan, winner, request, control, &mut notes);
    let until = request.searching_time(term);
    let winner = crate::seating::with_better_weeks(term, winner, &|| repair::is_late(until, request, control));
    notes.extend(repair::notes(term, plan, &winner));
    let is_feasible = winner.verdict.is_feasible();
    Outcome {
        // The bound is on feasible timetables, and one that leaves sections out may cost less.
        lower_bound: if is_feasible { lower_bound } else { lower_bound.min(winner.verdict.cost()) },
        timetable: winner.timetable,
        verdict: winner.verdict,
        impossible,
        first_feasible_seconds: first_feasible_seconds.or(is_feasible.then(|| control.elapsed().as_secs_f64())),
        searches: records,
        notes,
    }
}
