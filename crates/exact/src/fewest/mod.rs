//! The fewest rooms that hold a term within a teaching day, after Fizzano and Swanson (2000).

mod blocks;
mod bound;
mod packing;
mod prime;
mod report;
mod stock;

pub use report::{RoomsReport, SizeNeed};
use serde::{Deserialize, Serialize};
use timeweave_model::{
    Additions, IndexVec, Instance, Meeting, MeetingId, Minutes, Outcome, RoomNeed, RoomRequirements, Term, Time,
    TimeChoice, Timetable,
};

use crate::board::Board;
use crate::reasons::explain;
use crate::space::{Placements, Space, distinct};
use crate::{Budget, MILLISECOND};

const HALF_HOUR: Minutes = 30;

/// What to plan rooms for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RoomsQuestion {
    /// The start and end of the teaching day.
    pub day: (Minutes, Minutes),
    /// The start and end of prime time.
    pub prime: (Minutes, Minutes),
    /// Whether a class may start at any half hour, rather than at the term's patterns.
    pub any_half_hour: bool,
}

/// The answer, with the timetables that show it.
#[derive(Clone, Debug)]
pub struct RoomPlan {
    /// The term as it was solved: with the times of the teaching day, any new rooms, and no students.
    pub term: Term,
    /// The timetable in the fewest rooms.
    pub outcome: Outcome,
    /// The timetable with the most classes in prime time, which may use all of today's rooms.
    pub prime_time: Timetable,
    /// The figures.
    pub report: RoomsReport,
}

/// Packs a term into as few rooms as it can find. Each class keeps its days and its length, and what is fixed stays.
///
/// It takes today's rooms first, and adds new ones only for what those do not hold. In a term with no rooms in which no
/// meeting asks for one, all are taken to need one.
pub fn fewest_rooms(given: &Instance, question: RoomsQuestion, budget: &Budget) -> RoomPlan {
    let mut term = Instance::new(within_the_day(given, question), without_choices(given));
    let today = term.rooms.len();
    let start = budget.within_part(2, || stock::enough_rooms(&mut term, question, budget));
    let space = Space::new(&term);
    let mut board = Board::new(&space, budget);
    board.load(start.iter_enumerated().map(|(meeting, &place)| (meeting, place)));
    let bounds = bound::Bounds::new(&board, today);
    let work = (2000 + term.meetings.len() as u64) * MILLISECOND;
    budget.within_part(2, || budget.within(work, || board.close_rooms(bounds.rooms, today)));

    let mut prime = board.clone();
    prime.shut.iter_mut().take(today).for_each(|shut| *shut = false);
    let uses_the_same_rooms = prime.shut == board.shut;
    budget.within(work / 4, || prime.fill_prime_time(question.prime));
    let prime_limit = prime.prime_time_limit(question.prime);
    let prime = prime.placements;
    let mut timetables = [if uses_the_same_rooms { prime.clone() } else { board.placements }, prime];
    stock::keep_used_rooms(&mut term, today, &mut timetables);

    let [timetable, prime_time] = timetables.map(|placements| Timetable { placements, ..Timetable::empty(&term) });
    let mut outcome = term.outcome(timetable);
    if !outcome.verdict.unplaced.is_empty() {
        let why = budget.within(1000 * MILLISECOND, || explain(&term, &outcome.timetable, &[], budget));
        (outcome.impossible, outcome.notes) = (why.impossible, why.notes);
    }
    let report = RoomsReport::new(&term, today, question, [&outcome.timetable, &prime_time], &bounds, prime_limit);
    RoomPlan { term: term.into_term(), outcome, prime_time, report }
}

/// A plan has no students, so of a rule on one it keeps what holds whatever they choose.
fn without_choices(given: &Instance) -> Additions {
    let mut additions = given.additions().clone();
    // Nor has it the rooms and places that a doubt is about.
    *additions.grading_mut() = Default::default();
    let mut binding = given.added_rules().map(|rule| rule.binds_its_meetings() && !rule.is_unasked());
    *additions.dormant_mut() = None;
    *additions.request_terms_mut() = Default::default();
    additions.set_rules_mut().retain(|_| binding.next() == Some(true));
    additions.set_rules_mut().iter_mut().for_each(|rule| rule.student = None);
    additions
}

/// The term with only the times that the question allows, and no memory of where classes meet now.
fn within_the_day(given: &Term, question: RoomsQuestion) -> Term {
    let mut term = Term { students: IndexVec::new(), groups: IndexVec::new(), demand: Vec::new(), ..given.clone() };
    let all_need_rooms = term.rooms.is_empty() && !term.meetings.iter().any(Meeting::needs_room);
    for meeting in &mut term.meetings {
        if all_need_rooms {
            meeting.room_need = RoomNeed::Suitable(RoomRequirements::default());
        }
        if meeting.pinned_time().is_none() {
            let times = allowed_times(meeting, question);
            let penalty = |time: Time| meeting.times.iter().find(|c| c.time == time).map_or(0, |choice| choice.penalty);
            meeting.times = times.into_iter().map(|time| TimeChoice { time, penalty: penalty(time) }).collect();
            meeting.present_time = None;
        }
        if let RoomNeed::Suitable(needs) = &mut meeting.room_need {
            // A list with no other room in it is how a lab is kept in its own.
            meeting.fixed_room |= needs.among.take().is_some_and(|others| others.is_empty());
        }
        meeting.present_room = meeting.pinned_room();
    }
    term
}

fn allowed_times(meeting: &Meeting, question: RoomsQuestion) -> Vec<Time> {
    let (first, last) = question.day;
    let is_alike =
        |time: &Time| meeting.present_time.is_none_or(|now| (now.days, now.length()) == (time.days, time.length()));
    let mut times: Vec<Time> = meeting.times.iter().map(|choice| choice.time).filter(is_alike).collect();
    times.extend(meeting.present_time);
    let shapes = distinct(times.iter().map(|&time| Time { start: 0, end: time.length(), ..time }));
    if question.any_half_hour {
        let starts = |shape: Time| {
            let starts = (first.next_multiple_of(HALF_HOUR)..last).step_by(HALF_HOUR.into());
            starts.map(move |start| Time { start, end: start.saturating_add(shape.end), ..shape })
        };
        times = shapes.into_iter().flat_map(starts).collect();
    }
    times.retain(|time| first <= time.start && time.end <= last);
    // A class that takes no room need not keep to the teaching day.
    times.extend(meeting.present_time.filter(|_| !meeting.needs_room()));
    distinct(times)
}

fn roomed(placements: &Placements) -> impl Iterator<Item = (MeetingId, Time)> {
    placements.iter_enumerated().filter_map(|(id, place)| place.filter(|at| at.room.is_some()).map(|at| (id, at.time)))
}
