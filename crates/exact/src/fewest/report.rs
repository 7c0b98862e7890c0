//! The figures of a room plan.

use serde::{Deserialize, Serialize};
use timeweave_model::{Clock, RoomId, Term, Timetable, counted};

use super::bound::Bounds;
use super::prime::is_within;
use super::{RoomsQuestion, roomed};
use crate::space::distinct;
use crate::wording::listed;

/// How many rooms a term needs, and which.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RoomsReport {
    /// The rooms that the timetable uses.
    pub rooms_needed: usize,
    /// No timetable holds the same classes in fewer.
    pub rooms_lower_bound: usize,
    /// The same by size, the largest first.
    pub rooms_by_size: Vec<SizeNeed>,
    /// How many rooms the term has today.
    pub rooms_today: usize,
    /// Those that the timetable leaves empty.
    pub rooms_to_give_up: Vec<String>,
    /// The rooms that had to be added.
    pub rooms_to_add: Vec<String>,
    /// The largest share of classes found to lie wholly in prime time, from 0 to 1, using all of today's rooms and
    /// those added.
    pub prime_time_share: f64,
    /// No timetable in those rooms has a larger share.
    pub prime_time_limit: f64,
}

/// The rooms of one size.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SizeNeed {
    /// Their seats, if known.
    pub seats: Option<u32>,
    /// How many the timetable uses.
    pub rooms: usize,
    /// How many of this size or larger any timetable uses.
    pub lower_bound_with_larger: usize,
}

impl RoomsReport {
    pub(super) fn new(
        term: &Term,
        today: usize,
        question: RoomsQuestion,
        [fewest, prime]: [&Timetable; 2],
        bounds: &Bounds,
        prime_limit: usize,
    ) -> Self {
        let used = fewest.placements.iter().flatten().filter_map(|place| place.room);
        let used = distinct(used.flat_map(|room| term.premises().members(room)));
        let seats = |room: &RoomId| term.rooms[*room].capacity.unwrap_or(u32::MAX);
        let of_size = |size: u32| SizeNeed {
            seats: (size < u32::MAX).then_some(size),
            rooms: used.iter().filter(|room| seats(room) == size).count(),
            lower_bound_with_larger: bounds.by_size.range(size..).map(|(_, &rooms)| rooms).max().unwrap_or(0),
        };
        let names = |wanted: &dyn Fn(RoomId) -> bool| {
            term.real_rooms().filter(|&room| wanted(room)).map(|room| term.rooms[room].name.clone()).collect()
        };
        let classes = term.meetings.iter().filter(|meeting| meeting.needs_room()).count().max(1) as f64;
        let in_prime = roomed(&prime.placements).filter(|&(_, time)| is_within(question.prime, time)).count();
        Self {
            rooms_needed: used.len(),
            rooms_lower_bound: bounds.rooms,
            rooms_by_size: distinct(used.iter().map(seats)).into_iter().rev().map(of_size).collect(),
            rooms_today: term.real_rooms().filter(|&room| room < today).count(),
            rooms_to_give_up: names(&|room| room < today && !used.contains(&room)),
            rooms_to_add: names(&|room| room >= today),
            prime_time_share: in_prime as f64 / classes,
            prime_time_limit: prime_limit as f64 / classes,
        }
    }

    /// The figures in words, a line each.
    pub fn lines(&self, question: RoomsQuestion) -> Vec<String> {
        let span = |(start, end)| format!("from {} to {}", Clock(start), Clock(end));
        let proof = match self.rooms_lower_bound {
            bound if bound >= self.rooms_needed => "No timetable needs fewer".to_owned(),
            bound => format!("No timetable needs fewer than {bound}"),
        };
        let rooms = counted(self.rooms_needed, "room");
        let mut lines = vec![format!("The classes fit in {rooms} {}. {proof}.", span(question.day))];
        lines.extend(self.rooms_by_size.iter().map(|size| {
            let seats = size.seats.map_or("unknown size".to_owned(), |seats| counted(seats, "seat"));
            format!("  {:>4} of {seats}", size.rooms)
        }));
        let spare = &self.rooms_to_give_up;
        if !spare.is_empty() {
            lines.push(format!(
                "{} of today's {} could be given up: {}.",
                spare.len(),
                self.rooms_today,
                listed(spare)
            ));
        }
        if self.rooms_today > 0 && !self.rooms_to_add.is_empty() {
            let new = &self.rooms_to_add;
            lines.push(format!("Today's rooms were not enough, so the plan adds {}: {}.", new.len(), listed(new)));
        }
        let [share, limit] = [self.prime_time_share, self.prime_time_limit].map(|share| 100.0 * share);
        lines.push(format!(
            "{share:.0}% of the classes fit {} in {} rooms, and no more than {:.0}% can.",
            span(question.prime),
            if self.rooms_today > 0 { "all of today's" } else { "these" },
            limit.ceil()
        ));
        lines
    }
}
