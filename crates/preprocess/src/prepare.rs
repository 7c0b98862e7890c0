//! The steps of preprocessing, in their order.

use serde::{Deserialize, Serialize};
use timeweave_conflicts::ConflictGraph;
use timeweave_model::Instance;

use crate::campus::{Fairness, Robustness};
use crate::enrolment::Enrolment;
use crate::needs::Needs;
use crate::prices::Scale;
use crate::problem::{Problem, Sites};
use crate::requests::{self, PricedRequest};
use crate::sets::PricedSet;
use crate::waivers::Waivers;
use crate::{links, prune, rooms, sets, times};

/// How far to narrow the choices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Options {
    /// How many rooms each meeting is first offered. The search takes up the others if these are not enough.
    pub room_candidates: Option<u32>,
}

/// What the search is given.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Prepared {
    /// The choices and their prices.
    pub problem: Problem,
    /// The rules that it cannot hold.
    pub added_rules: Vec<PricedSet>,
    /// What it cannot hold of its requests.
    pub requests: Vec<PricedRequest>,
    /// What may stay broken for nothing.
    pub waivers: Waivers,
}

/// Lists, prices and prunes every meeting's choices.
///
/// What the present timetable already breaks stays a choice, at [`Problem::excuse`], so that dirty data unplaces
/// nothing. No other choice breaks a rule.
pub fn prepare(term: &Instance, graph: &ConflictGraph, options: Options) -> Prepared {
    let prices = term.prices();
    let scale = Scale::new(&prices, graph);
    let needs = Needs::new(term, scale.price(term.weights.students.into()));
    let (sites, waivers) = (Sites::new(term, needs), Waivers::of(term));
    let mut meetings =
        term.meetings.indices().map(|meeting| times::choices(&prices, meeting, scale, &waivers)).collect();
    rooms::offer(term, &prices, &mut meetings, scale, &waivers, options.room_candidates);
    let mut closures = times::Closures::new(term);
    closures.drop_closed_times(&mut meetings);
    let mut links = links::pairwise(term, graph, scale);
    prune::drop_unsupported_times(term, &mut meetings, &links);
    prune::drop_idle_links(term, &meetings, &mut links, sites.longest_walk);
    closures.mark(&mut meetings, scale.excuse, &waivers);
    let (group_rules, added_rules) = sets::price(term, scale);
    let mut problem = Problem {
        fairness: Fairness::new(&prices, &meetings),
        robustness: Robustness::new(&prices),
        meetings,
        links,
        group_rules,
        sites,
        enrolment: Enrolment::new(term, graph, scale),
        unit: scale.unit,
        excuse: scale.excuse,
        upheaval: scale.perturbation,
    };
    crate::reserved::narrow(term, &mut problem.enrolment);
    crate::reserved::keep_rosters(term, &mut problem.enrolment);
    let requests = requests::price(term, &mut problem.enrolment, scale);
    Prepared { problem, added_rules, requests, waivers }
}
