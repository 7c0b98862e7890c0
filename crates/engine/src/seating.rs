//! Sections for the students of a timetable that comes with none.

use std::time::Duration;

use timeweave_assign::Candidate;
use timeweave_assign::internal::courses_lost_to_rules;
use timeweave_model::{IndexVec, Instance, SectionId, StudentId, Timetable};
use timeweave_search::{Budget, Options};

use crate::Request;
use crate::until::Until;

const MOVES_PER_REQUEST: u64 = 10;
const MICROS_PER_REQUEST: u64 = 10;
const FEW_STUDENTS: usize = 500;

/// Enrols the students by a short search, with every meeting held where the timetable has it. It ends early once
/// `stop` is true, and otherwise always gives the same.
pub fn seat_students(
    term: &Instance,
    timetable: &Timetable,
    stop: &dyn Fn() -> bool,
) -> IndexVec<StudentId, Vec<SectionId>> {
    let mut held = term.clone();
    for (id, meeting) in held.meetings.iter_mut_enumerated() {
        let placement = timetable.placements[id].filter(|_| timetable.holds(term, id));
        (meeting.present_time, meeting.present_room) = (placement.map(|p| p.time), placement.and_then(|p| p.room));
        (meeting.fixed_time, meeting.fixed_room) = (true, true);
        meeting.times.clear();
    }
    let requests: u64 = term.students.iter().map(|student| student.requests.len() as u64).sum();
    let problem =
        timeweave_preprocess::internal::prepare(&held, &timeweave_conflicts::build(&held), Default::default());
    let options = Options::new(1, Budget::Iterations(1000 + MOVES_PER_REQUEST * requests));
    let found = timeweave_search::run_task(None, (&problem).into(), &options, &mut Until(stop)).timetable;
    let settled = Candidate::of(&held, found, 0).map(|settled| with_better_weeks(&held, settled, stop));
    settled.map_or(Timetable::empty(term), |settled| settled.timetable).enrolments
}

/// The time that the searches must leave for [`with_better_weeks`]. A run that counts iterations has none to share out.
pub(crate) fn share(term: &Instance, request: &Request) -> Duration {
    let requests = if request.iterations.is_none() { timeweave_assign::internal::unseated_requests(term) } else { 0 };
    Duration::from_micros(MICROS_PER_REQUEST * requests as u64).min(request.searching_time(term) / 10)
}

/// The same timetable, with each student in the best week of those that cost no more.
pub(crate) fn with_better_weeks(term: &Instance, candidate: Candidate, stop: &dyn Fn() -> bool) -> Candidate {
    let mut timetable = candidate.timetable.clone();
    if !timeweave_assign::internal::better_weeks(term, &mut timetable, stop) {
        return candidate;
    }
    let better = Candidate::of(term, timetable, candidate.rank.seed).ok();
    better.filter(|better| better.rank <= candidate.rank).unwrap_or(candidate)
}

/// The present timetable. If it seats nobody and there are few to seat, they are given sections as `check` gives them.
pub(crate) fn present(term: &Instance, stop: &dyn Fn() -> bool) -> Timetable {
    let mut present = Timetable::present(term);
    if (1..=FEW_STUDENTS).contains(&term.students.len()) && present.enrolments.iter().all(Vec::is_empty) {
        present.enrolments = seat_students(term, &present, stop);
    }
    present
}

/// The same for the present timetable, but a group takes all its courses, even where that breaks a rule of its own.
/// It is then a fault for a repair to mend.
pub(crate) fn seat_groups_whole(term: &Instance, stop: &dyn Fn() -> bool) -> IndexVec<StudentId, Vec<SectionId>> {
    let mut seated = Timetable::present(term);
    seated.enrolments = seat_students(term, &seated, stop);
    if courses_lost_to_rules(term, &seated) == 0 {
        return seated.enrolments;
    }
    let mut free = term.clone();
    free.additions_mut().set_rules_mut().retain(|rule| rule.student.is_none_or(|id| term.students[id].group.is_none()));
    free.students
        .iter_mut()
        .zip(&seated.enrolments)
        .for_each(|(who, sections)| who.present_sections.clone_from(sections));
    seat_students(&free, &seated, stop)
}
