//! From a term and its conflict graph to the [`Problem`] that the search works on: each meeting's candidate times and
//! rooms with their prices, less those that cannot be part of a timetable.

mod campus;
mod enrolment;
mod links;
mod prices;
mod problem;
mod prune;
mod rooms;
mod times;

pub use campus::{Fairness, Robustness, Stake};
pub use enrolment::{Enrolment, Offering, Seeker};
pub use problem::{Choices, GroupRule, Link, Price, Problem, RoomOption, Sites, TimeOption};
use serde::{Deserialize, Serialize};
use timeweave_conflicts::ConflictGraph;
use timeweave_model::{Prices, Term};

use crate::prices::Scale;

/// How far to narrow the choices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Options {
    /// How many rooms each meeting is first offered. The search takes up the others if these are not enough.
    pub room_candidates: Option<u32>,
}

/// Lists, prices and prunes every meeting's choices.
///
/// What the present timetable already breaks stays a choice, at [`Problem::excuse`], so that dirty data unplaces
/// nothing. No other choice breaks a rule.
pub fn prepare(term: &Term, graph: &ConflictGraph, options: Options) -> Problem {
    let prices = Prices::new(term);
    let scale = Scale::new(&prices, graph);
    let sites = Sites::new(term);
    let mut meetings = term.meetings.indices().map(|meeting| times::choices(&prices, meeting, scale)).collect();
    rooms::offer(&prices, &mut meetings, scale, options.room_candidates);
    let mut closures = times::Closures::new(term);
    closures.drop_closed_times(&mut meetings);
    let mut links = links::pairwise(term, graph, scale);
    prune::drop_unsupported_times(term, &mut meetings, &links);
    prune::drop_idle_links(term, &meetings, &mut links, sites.longest_walk);
    closures.mark(&mut meetings, scale.excuse);
    Problem {
        fairness: Fairness::new(&prices, &meetings),
        robustness: Robustness::new(&prices),
        meetings,
        links,
        group_rules: links::group_rules(term),
        sites,
        enrolment: Enrolment::new(term, graph, scale),
        unit: scale.unit,
        excuse: scale.excuse,
        upheaval: scale.upheaval,
    }
}
