//! The greedy of Aronson and Wang (2020): courses are placed in the order of their most conflicting pair, each in the
//! cheapest place still free, and nothing is moved again.

use timeweave_model::MeetingId;

use crate::chain::{Aim, MoveLimits};
use crate::pace::Pace;
use crate::search::Search;

pub fn run(search: &mut Search, pace: &mut Pace) {
    let enrolment = &search.state.problem.enrolment;
    let courses = enrolment.heaviest_pairs.iter().flatten().copied().chain(enrolment.courses.indices());
    let sections = courses.flat_map(|course| enrolment.courses[course].iter().flatten().flatten());
    let order: Vec<MeetingId> =
        sections.flat_map(|&section| enrolment.sections[section].meetings.iter().copied()).collect();
    for meeting in order {
        if !search.state.spots[meeting].is_placed() && search.state.problem.meetings[meeting].can_be_placed() {
            // Walks and rules on sets are judged only once a place is picked, so a pick may fail and be worth another.
            for attempt in 0..16 {
                search.chain.wide = attempt > 0;
                pace.iterations += 1;
                let limits =
                    MoveLimits { blur: attempt * attempt * attempt, tries: usize::MAX, ..MoveLimits::default() };
                if search.try_chain(meeting, Aim::Anywhere, limits) {
                    break;
                }
            }
        }
    }
}
