//! What a plan for fewer rooms saves, and what it moves.

mod words;

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use timeweave_model::{Buildings, Instance, MeetingId, Minutes, Outcome, Placement, RoomId, Term, Timetable};

use crate::usage::Occupancy;
use crate::words::sort_key;

/// A timetable on the way to the plan.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Stage {
    /// The rooms that it uses.
    pub rooms: usize,
    /// The sections that have another room or time.
    pub moved: u32,
    /// Those of them that have another time.
    pub retimed: u32,
}

/// A room that holds classes today, and none in the plan.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FreedRoom {
    /// Its name.
    pub room: String,
    /// Its building, or nothing.
    pub building: String,
    /// Its seats, if they are known.
    pub seats: Option<u32>,
    /// Its hours a week today.
    pub hours: f64,
    /// The sections that leave it.
    pub sections: u32,
}

/// What a plan started from, what it was asked, and what its search found.
pub struct PlanBasis<'a> {
    /// The timetable that it started from.
    pub start: &'a Outcome,
    /// How many sections might get another time.
    pub most_retimed: u32,
    /// The cap on a room's week.
    pub most_minutes: Option<u32>,
    /// How many rooms it was enough to save.
    pub enough: Option<u32>,
    /// Whether classes might leave their subjects' rooms.
    pub is_pooled: bool,
    /// Prime time.
    pub prime: (Minutes, Minutes),
    /// No plan on the same terms uses fewer rooms.
    pub lower_bound: usize,
    /// The way to the plan.
    pub stages: Vec<Stage>,
    /// Whether all its rooms are made up.
    pub has_new_rooms: bool,
    /// The faults that the start does not have.
    pub new_faults: usize,
}

/// The keys that a plan adds to the summary. Those that a packing has too mean the same.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Savings {
    /// The plan in words, a sentence each, with the headline first.
    pub plan: Vec<String>,
    /// The rooms that it uses.
    pub rooms_needed: usize,
    /// No plan on the same terms uses fewer.
    pub rooms_lower_bound: usize,
    /// How many rooms the term has.
    pub rooms_today: usize,
    /// How many of them are in use at the start.
    pub rooms_in_use: usize,
    /// All that the plan leaves empty.
    pub rooms_to_give_up: Vec<String>,
    /// Those of them that are in use at the start.
    pub rooms_freed: Vec<FreedRoom>,
    /// The rooms that it uses and that are empty at the start.
    pub rooms_opened: Vec<String>,
    /// The rooms that were made up, for a term with none.
    pub rooms_to_add: Vec<String>,
    /// The rooms whose weeks could not be brought within the cap.
    pub rooms_over_cap: Vec<String>,
    /// The buildings that hold classes at the start, and none in the plan.
    pub buildings_to_give_up: Vec<String>,
    /// The sections that have another room or time than at the start.
    pub sections_moved: u32,
    /// Those of them that have another time.
    pub sections_retimed: u32,
    /// The requests that are met at the start and not in the plan.
    pub requests_lost: u64,
    /// The faults that the start does not have.
    pub new_faults: usize,
    /// The share of the plan's classes that lie wholly in prime time.
    pub prime_time_share: f64,
    /// Rooms against sections moved, on the way to the plan.
    pub stages: Vec<Stage>,
}

impl Savings {
    /// Works the figures out from the two timetables.
    pub fn new(term: &Instance, outcome: &Outcome, basis: PlanBasis) -> Self {
        let (start, plan, buildings) = (&basis.start.timetable, &outcome.timetable, Buildings::of(term));
        let (before, after) = (used(term, start), used(term, plan));
        let mut rooms: Vec<RoomId> = term.real_rooms().collect();
        rooms.sort_by_cached_key(|&room| (sort_key(buildings.name(room)), sort_key(&term.rooms[room].name)));
        let names = |wanted: &dyn Fn(&RoomId) -> bool| -> Vec<String> {
            rooms.iter().filter(|room| wanted(room)).map(|&room| term.rooms[room].name.clone()).collect()
        };
        let is_old = !basis.has_new_rooms;
        let today = Occupancy::new(term, start).rooms;
        let freed = |&room: &RoomId| {
            let is_there = |&id: &MeetingId| rooms_of(term, start.placements[id]).any(|it| it == room);
            FreedRoom {
                room: term.rooms[room].name.clone(),
                building: buildings.name(room).to_owned(),
                seats: term.rooms[room].capacity,
                hours: today.iter().find(|it| it.room == room).map_or(0.0, |it| (100.0 * it.hours).round() / 100.0),
                sections: term.sections.iter().filter(|it| it.meetings.iter().any(is_there)).count() as u32,
            }
        };
        let is_freed = |room: &&RoomId| is_old && before.contains(room) && !after.contains(room);
        let houses =
            |rooms: &BTreeSet<RoomId>| rooms.iter().filter_map(|&it| buildings.numbers[it]).collect::<BTreeSet<_>>();
        let over: BTreeSet<RoomId> = basis.most_minutes.map_or(BTreeSet::new(), |most| {
            let rooms = Occupancy::new(term, plan).rooms.into_iter();
            rooms.filter(|it| (60.0 * it.peak_hours).round() > most.into()).map(|it| it.room).collect()
        });
        let differing = |differs: fn(Placement, Placement) -> bool| {
            let differs =
                |&id: &MeetingId| start.placements[id].zip(plan.placements[id]).is_some_and(|(a, b)| differs(a, b));
            term.sections.iter().filter(|section| section.meetings.iter().any(differs)).count() as u32
        };
        let roomed = || plan.placements.iter().flatten().filter(|place| place.room.is_some());
        let in_prime = roomed().filter(|it| basis.prime.0 <= it.time.start && it.time.end <= basis.prime.1).count();
        let mut savings = Self {
            plan: Vec::new(),
            rooms_needed: after.len(),
            rooms_lower_bound: basis.lower_bound,
            rooms_today: if is_old { rooms.len() } else { 0 },
            rooms_in_use: if is_old { before.len() } else { 0 },
            rooms_to_give_up: names(&|room| is_old && !after.contains(room)),
            rooms_freed: rooms.iter().filter(is_freed).map(freed).collect(),
            rooms_opened: names(&|room| is_old && after.contains(room) && !before.contains(room)),
            rooms_to_add: names(&|room| !is_old && after.contains(room)),
            rooms_over_cap: names(&|room| over.contains(room)),
            buildings_to_give_up: (houses(&before).difference(&houses(&after)))
                .map(|&number| buildings.names[number].clone())
                .collect(),
            sections_moved: differing(|a, b| a != b),
            sections_retimed: differing(|a, b| a.time != b.time),
            requests_lost: requests_lost(term, start, plan),
            new_faults: basis.new_faults,
            prime_time_share: in_prime as f64 / roomed().count().max(1) as f64,
            stages: if is_old { basis.stages.clone() } else { Vec::new() },
        };
        savings.plan = words::sentences(&savings, term, outcome, &basis);
        savings
    }
}

fn rooms_of(term: &Term, place: Option<Placement>) -> impl Iterator<Item = RoomId> {
    place.and_then(|place| place.room).into_iter().flat_map(|room| term.premises().members(room))
}

fn used(term: &Term, timetable: &Timetable) -> BTreeSet<RoomId> {
    timetable.placements.iter().flat_map(|&place| rooms_of(term, place)).collect()
}

/// Counted student by student, since one who gains a course does not make up for another who loses theirs.
pub(crate) fn requests_lost(term: &Instance, before: &Timetable, after: &Timetable) -> u64 {
    let lost = term.students.iter_enumerated().map(|(id, student)| {
        let met = |it: &Timetable| term.answers(id, &it.enrolments[id]).into_iter().map(|answer| answer.1.is_some());
        u64::from(student.headcount) * met(before).zip(met(after)).filter(|&(was, is)| was && !is).count() as u64
    });
    lost.sum()
}
