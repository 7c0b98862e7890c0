//! Where the exact methods join a run: bounds and proofs before the searches, and reasons after them.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use timeweave_assign::Candidate;
use timeweave_exact::{Budget, MILLISECOND};
use timeweave_model::{Cost, Impossibility, Instance, Timetable};
use timeweave_preprocess::internal::{PricedRequest, PricedSet, Waivers};
use timeweave_search::{Options, Task};

use crate::change_limit::is_within_budget;
use crate::impatient::Impatient;
use crate::until::Until;
use crate::{Control, Plan, Request, relaxed};

/// Beyond so many meetings a proof is seldom within reach.
pub(crate) const SMALL_TERM: usize = 200;

/// What the exact method came to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Attempt {
    /// The best timetable that it knows.
    pub best: Candidate,
    /// No feasible timetable costs less.
    pub lower_bound: Cost,
    /// Whether it left nothing to search for.
    pub is_complete: bool,
    /// What it proved and what it could not.
    pub notes: Vec<String>,
}

/// A budget that ends `until` after the start. A run that must repeat exactly gets that much work instead.
fn budget<'a>(until: Duration, request: &Request, control: &'a Control) -> Budget<'a> {
    match request.iterations {
        Some(_) => control.budget(u64::try_from(until.as_nanos()).unwrap_or(u64::MAX), None),
        None => control.budget(u64::MAX, Some(until)),
    }
}

/// Adds the lower bound, what cannot be placed, and the answer to a rooms-only problem.
pub(crate) fn survey(term: &Instance, plan: &mut Plan, request: &Request, control: &Control) {
    let now = control.elapsed();
    // With every time fixed, the survey places faster than the search does.
    let share = if term.meetings.iter().all(|meeting| meeting.pinned_time().is_some()) { 1 } else { 4 };
    let until = request.iterations.is_none().then(|| now + plan.searching_time.saturating_sub(now) / share);
    let survey = relaxed::survey(term, &control.budget(u64::MAX, until));
    plan.lower_bound = survey.lower_bound;
    plan.least_unplaced = survey.least_unplaced as u32;
    plan.cores = survey.cores;
    // The assignment sees neither students nor priced rules, nor who holds a room today.
    let rank = |timetable: Timetable| Candidate::of(term, timetable, 0).ok().map(|candidate| candidate.rank);
    let is_in_use = term.meetings.iter().any(|meeting| meeting.present_room.is_some());
    let gains = |start: &Timetable| rank(start.clone()).zip(rank(Timetable::present(term))).is_some_and(|(a, b)| a < b);
    let start = survey.start.map(|placements| Timetable { placements, ..Timetable::present(term) });
    plan.start = start.filter(|start| !is_in_use || gains(start));
    plan.notes.extend(survey.rooms.iter().filter(|_| !term.is_repair).flat_map(|rooms| rooms.notes()));
}

/// Proves what it can from a short search. Unless that settles the matter, the searches then run as they always do.
pub(crate) fn attempt(
    term: &Instance,
    plan: &mut Plan,
    (added_rules, requests, waivers): (&[PricedSet], &[PricedRequest], &Waivers),
    request: &Request,
    control: &Control,
) {
    // A small term needs little search, and a large one is seldom within reach of a proof.
    let share = match term.meetings.len() {
        0..=SMALL_TERM => 0.85,
        meetings if meetings <= 3 * SMALL_TERM => 0.4,
        _ => 0.2,
    };
    let until = plan.searching_time.mul_f64(share);
    let moves = 20_000 + 300 * (term.meetings.len() + term.students.len()) as u64;
    let options = Options {
        lower_bound: plan.lower_bound,
        least_unplaced: plan.least_unplaced,
        start: plan.start.as_ref(),
        ..Options::new(request.seed, timeweave_search::Budget::Iterations(moves))
    };
    let opening = budget(until / 3, request, control);
    let Some(problem) = &plan.problem else { return };
    let task = Task { problem, added_rules, requests, waivers, audit: control.checks_moves().then_some(term) };
    let found = timeweave_search::run_task(None, task, &options, &mut Until(&|| opening.is_interrupted()));
    let Ok(first) = Candidate::of(term, found.timetable, request.seed_of(0)) else { return };
    let (attempt, least_unplaced) = prove(term, first, &budget(until, request, control));
    plan.lower_bound = plan.lower_bound.max(attempt.lower_bound);
    plan.least_unplaced = plan.least_unplaced.max(least_unplaced);
    if attempt.is_complete {
        plan.start = Some(attempt.best.timetable.clone());
    }
    plan.exact = Some(attempt);
}

/// Takes the better of the searches' winner and the first attempt, and gives any time that is left to the proof.
pub(crate) fn attempt_again(
    term: &Instance,
    first: &Attempt,
    winner: Candidate,
    request: &Request,
    control: &Control,
) -> Attempt {
    let is_better = winner.rank < first.best.rank && winner.rank.cost != first.best.rank.cost;
    let mut last = first.clone();
    if winner.rank <= last.best.rank {
        last.best = winner;
    }
    let until = request.searching_time(term);
    let has_time = if request.iterations.is_some() { is_better } else { control.elapsed() < until.mul_f64(0.8) };
    if !last.is_complete && has_time {
        let until = if request.iterations.is_some() { until / 4 } else { until };
        last = prove(term, last.best, &budget(until, request, control)).0;
        last.lower_bound = last.lower_bound.max(first.lower_bound);
    }
    if last.best.verdict.is_feasible() && !first.best.verdict.is_feasible() && last.notes == first.notes {
        last.notes = vec!["The exact method had too little time to start from a feasible timetable.".to_owned()];
    }
    if last.best.verdict.is_feasible() && last.best.rank.cost <= last.lower_bound {
        last.notes = vec!["The timetable is proven optimal.".to_owned()];
    }
    last
}

pub(crate) fn prove(term: &Instance, best: Candidate, budget: &Budget) -> (Attempt, u32) {
    // Whatever it saves, a timetable may not unplace more of the classes that run today.
    let settle = |timetable| {
        let candidate = Candidate::of(term, timetable, best.rank.seed).ok()?;
        let is_fair = candidate.rank.displaced <= best.rank.displaced || candidate.rank.unplaced < best.rank.unplaced;
        is_fair.then_some((candidate.timetable, candidate.verdict))
    };
    let proof = relaxed::prove(term, (best.timetable.clone(), best.verdict.clone()), &settle, budget);
    let best = better(term, best, proof.timetable);
    let attempt = Attempt { best, lower_bound: proof.lower_bound, is_complete: proof.is_complete, notes: proof.notes };
    (attempt, proof.least_unplaced as u32)
}

fn better(term: &Instance, best: Candidate, rival: Timetable) -> Candidate {
    let rival = Candidate::of(term, rival, best.rank.seed).ok();
    rival.filter(|rival| rival.rank < best.rank && is_within_budget(term, &rival.timetable)).unwrap_or(best)
}

/// Says why the winner is not feasible, if it is not. Looking for the reason sometimes finds a place instead.
pub(crate) fn explain(
    term: &Instance,
    plan: &Plan,
    mut winner: Candidate,
    request: &Request,
    control: &Control,
    notes: &mut Vec<String>,
) -> (Candidate, Vec<Impossibility>) {
    if winner.verdict.is_feasible() {
        return (winner, Vec::new());
    }
    let until = plan.searching_time + request.time.saturating_sub(plan.searching_time) / 4;
    // The searches may have overrun, and a reason is worth a moment.
    let until = until.max(control.elapsed() + Duration::from_millis(20));
    // An input that is known to be hopeless has its reason already, and its user is waiting.
    let work = if plan.least_unplaced > 0 { 500 } else { 3000 } * MILLISECOND;
    let budget = control.budget(work, request.iterations.is_none().then_some(until));
    let mut why = relaxed::explain(term, &winner.timetable, &plan.cores, &budget);
    if let Some(placements) = why.mended.take() {
        let (before, enrolments) = (winner.rank, winner.timetable.enrolments.clone());
        winner = better(term, winner, Timetable { placements, enrolments });
        if winner.rank < before {
            why = relaxed::explain(term, &winner.timetable, &why.cores, &budget);
        }
    }
    if Impatient::applies(plan, request) {
        notes.push(format!(
            "At least {} of the sections cannot be placed, so the search was kept short. Mend that and solve again for \
             the best timetable.",
            plan.least_unplaced
        ));
    }
    notes.extend(why.notes);
    (winner, why.impossible)
}
