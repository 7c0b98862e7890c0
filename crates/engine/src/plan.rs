//! What happens before the searches.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use timeweave_conflicts::{ConflictGraph, forbid_conflicts_above};
use timeweave_exact::Core;
use timeweave_model::{Cost, Instance, Timetable};
use timeweave_preprocess::Problem;
use timeweave_preprocess::internal::{PricedRequest, PricedSet, Waivers, prepare};

use crate::exact::{self, Attempt};
use crate::{Control, Request, closing, minimax, repair, seating};

/// What every search of a run is given.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    /// The choices and their prices, unless `start` is a repair that no search would better.
    pub problem: Option<Problem>,
    /// A cost that no feasible timetable beats. A search that reaches it stops.
    pub lower_bound: Cost,
    /// How many sections are proven not to fit.
    pub least_unplaced: u32,
    /// A timetable for the searches to start from, in place of the present one.
    pub start: Option<Timetable>,
    /// The fewest sections that a repair must change, if that is proven.
    pub fewest: Option<u32>,
    /// What is proven not to fit.
    pub cores: Vec<Core>,
    /// What the exact method came to, if it was asked for.
    pub exact: Option<Attempt>,
    /// What the user should know, a sentence each.
    pub notes: Vec<String>,
    /// How long after the start of the run the searches must end.
    pub searching_time: Duration,
}

/// A plan, with what the released [`Plan`] cannot hold.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FullPlan {
    /// The plan.
    pub plan: Plan,
    /// The rules that its problem cannot hold.
    pub added_rules: Vec<PricedSet>,
    /// What its problem cannot hold of the requests.
    pub requests: Vec<PricedRequest>,
    /// What may stay broken for nothing.
    pub waivers: Waivers,
}

/// Applies a request's modes to its term. Every later step works on the term that this returns.
///
/// `request.from`, if given, must [belong to](Timetable::belongs_to) the term.
pub fn shape(mut term: Instance, request: &Request, control: &Control) -> Instance {
    if let Some(timetable) = &request.from {
        term.start_from(timetable);
    }
    let minds_weeks = request.fresh || request.max_changes == Request::IMPROVE;
    if minds_weeks && term.is_in_use() {
        *term.additions_mut().former_mut() = Some(seating::present(&term, &|| control.is_stopped()));
    }
    // A repair counts its changes itself, and needs no price to hold them down.
    if request.max_changes.is_some() || (request.from.is_some() && !request.fresh) {
        term.improve();
    }
    term.is_repair = !request.fresh
        && request.max_changes != Request::IMPROVE
        && (request.from.is_some() || request.max_changes.is_some());
    term.max_changes = request.max_changes.filter(|_| term.is_repair);
    term.hold_all_but(&request.scope);
    if request.keep_times {
        term.keep_times();
    }
    if request.fresh {
        term.forget_present();
    }
    if minds_weeks {
        term.mind_weeks();
    }
    term.take_care();
    term.move_around_closures();
    let lowest = request.minimax.then(|| minimax::lowest_threshold(&term, request, control));
    if let Some(threshold) = lowest.into_iter().chain(request.conflict_threshold).min() {
        forbid_conflicts_above(&mut term, threshold);
    }
    term
}

/// The preprocessing stage.
pub fn plan(term: &Instance, graph: &ConflictGraph, request: &Request, control: &Control) -> FullPlan {
    let term = &*term.with_stand_ins();
    let options = timeweave_preprocess::Options { room_candidates: request.room_candidates };
    let threshold = term.conflict_threshold.map(|students| {
        let lowest = if request.minimax { " That is the lowest threshold that the search could keep." } else { "" };
        format!("Sections expected to share more than {students} students may not overlap.{lowest}")
    });
    let mut plan = Plan {
        problem: None,
        lower_bound: 0,
        least_unplaced: 0,
        start: None,
        fewest: None,
        cores: Vec::new(),
        exact: None,
        notes: threshold.into_iter().collect(),
        searching_time: request.searching_time(term) - closing::share(term, request) - seating::share(term, request),
    };
    let is_settled = if term.is_repair {
        repair::attempt(term, &mut plan, request, control)
    } else {
        exact::survey(term, &mut plan, request, control);
        false
    };
    let prepared = (!is_settled).then(|| prepare(term, graph, options));
    let (problem, added_rules, requests, waivers) =
        prepared.map(|it| (Some(it.problem), it.added_rules, it.requests, it.waivers)).unwrap_or_default();
    plan.problem = problem;
    // The integer programs lower the cost alone, which is not what a repair is after.
    if request.exact && !term.is_repair {
        exact::attempt(term, &mut plan, (&added_rules, &requests, &waivers), request, control);
    }
    FullPlan { plan, added_rules, requests, waivers }
}
