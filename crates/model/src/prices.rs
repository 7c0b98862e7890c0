//! What a time or a room costs a meeting, whatever the other meetings do.

use std::sync::OnceLock;

use crate::fairness::Wishes;
use crate::weights::{share_of, weigh};
use crate::{
    BuildingId, Burdens, Costs, Days, Holes, IndexVec, Instructor, MeetingId, Placement, RoomChoice, RoomId, RoomNeed,
    Stock, Term, Time,
};

/// The prices of a term's times and rooms. It is free to make, but keep it: with fairness on, its first use goes
/// through the whole term.
#[derive(Clone, Debug)]
pub struct Prices<'term> {
    /// The term.
    pub term: &'term Term,
    wishes: OnceLock<Wishes>,
    stock: OnceLock<Stock>,
    /// Whether a move is charged all that it gains in room fit.
    keeps_rooms: bool,
}

impl<'term> Prices<'term> {
    /// The prices of a term as it is now.
    pub fn new(term: &'term Term) -> Self {
        Self::with_care(term, false)
    }

    pub(crate) fn with_care(term: &'term Term, keeps_rooms: bool) -> Self {
        Self { term, wishes: OnceLock::new(), stock: OnceLock::new(), keeps_rooms }
    }

    pub(crate) fn wishes(&self) -> &Wishes {
        self.wishes.get_or_init(|| Wishes::new(self.term))
    }

    /// Which rooms stand in for each other.
    pub fn stock(&self) -> &Stock {
        self.stock.get_or_init(|| Stock::new(self.term))
    }

    /// The cost of a meeting's time: its penalties, its instructors' preferences, and leaving the present time.
    pub fn time_costs(&self, id: MeetingId, time: Time) -> Costs {
        let term = self.term;
        let wished = if term.is_fair() {
            share_of(term.weights.time, term.points.preferred_time, self.wishes().time(term, id, time).priced())
        } else {
            let listed = term.listed_penalty(id, time);
            weigh(term.weights.time, listed + term.time_penalty(id, time) + term.dislike_of(id, time))
        };
        let moved = term.meetings[id].present_time.is_some_and(|present| present != time);
        Costs {
            time: wished,
            changes: weigh(term.weights.changes, u64::from(moved) * u64::from(term.points.time_change)),
            ..Costs::default()
        }
    }

    /// The cost of a meeting's room: its penalties, its fit, its spare seats, and leaving the present room.
    pub fn room_costs(&self, id: MeetingId, room: RoomId) -> Costs {
        let (term, meeting) = (self.term, &self.term.meetings[id]);
        let fit = |room: RoomId| (f64::from(term.points.room_fit) * term.misfit(id, room)).round() as u64;
        let own = match &meeting.room_need {
            RoomNeed::None => 0,
            RoomNeed::Listed(choices) => choices.iter().find(|c| c.room == room).map_or(0, |c| c.penalty.into()),
            RoomNeed::Suitable(_) => fit(room),
        };
        let wished = if term.is_fair() {
            share_of(term.weights.room, term.points.preferred_room, self.wishes().room(term, id, room).priced())
        } else {
            weigh(term.weights.room, term.room_penalty(id, room))
        };
        let left = meeting.present_room.filter(|&present| present != room);
        let is_charged =
            self.keeps_rooms && term.weights.changes > 0 && matches!(meeting.room_need, RoomNeed::Suitable(_));
        let gain = left.filter(|_| is_charged).map_or(0, |left| fit(left).saturating_sub(own));
        let moving = weigh(term.weights.changes, u64::from(left.is_some()) * u64::from(term.points.room_change));
        Costs {
            room: weigh(term.weights.room, own).saturating_add(wished),
            changes: moving.saturating_add(weigh(term.weights.room, gain)),
            robustness: term.tightness_cost(id, room),
            ..Costs::default()
        }
    }

    /// The costs that are no sum over meetings, rules or students: the worst-off department, and the lack of holes.
    pub fn overall(&self, placements: &IndexVec<MeetingId, Option<Placement>>) -> Costs {
        Costs {
            fairness: if self.term.is_fair() { Burdens::new(self, placements).cost() } else { 0 },
            robustness: if self.term.prices_holes() { Holes::new(self.term, placements).cost(self) } else { 0 },
            ..Costs::default()
        }
    }

    /// No place of this meeting adds more than this to a timetable's cost, but for rules and students.
    pub fn dearest(&self, id: MeetingId) -> u128 {
        let (term, meeting) = (self.term, &self.term.meetings[id]);
        let (weights, points) = (term.weights, term.points);
        let own_room = match &meeting.room_need {
            RoomNeed::Listed(choices) => choices.iter().map(|choice| choice.penalty).max().unwrap_or(0),
            _ => points.room_fit,
        };
        let [time, room] = if term.is_fair() {
            [points.preferred_time, points.preferred_room].map(u128::from)
        } else {
            let listed = meeting.times.iter().map(|choice| choice.penalty).max();
            let time = meeting.time_preferences.iter().map(|wish| wish.penalty).chain(listed);
            let time = time.chain(meeting.instructors.iter().map(|_| points.preferred_time));
            let room = meeting.room_preferences.iter().map(|wish| u128::from(wish.penalty));
            [time.map(u128::from).sum(), room.sum()]
        };
        let wished = time * u128::from(weights.time) + room * u128::from(weights.room);
        wished
            + u128::from(own_room) * u128::from(weights.room)
            + (u128::from(points.time_change) + u128::from(points.room_change)) * u128::from(weights.changes)
            + self.most_unfair(id, wished)
            + self.most_brittle(id)
    }
}

impl Term {
    /// The penalty that comes with a time in a meeting's own list.
    pub(crate) fn listed_penalty(&self, meeting: MeetingId, time: Time) -> u64 {
        let listed = self.meetings[meeting].times.iter().find(|choice| choice.time == time);
        listed.map_or(0, |choice| choice.penalty.into())
    }

    /// The penalties of a meeting's preferences that a time overlaps.
    pub(crate) fn time_penalty(&self, meeting: MeetingId, time: Time) -> u64 {
        let wishes = self.meetings[meeting].time_preferences.iter().filter(|wish| wish.time.overlaps(time));
        wishes.map(|wish| u64::from(wish.penalty)).sum()
    }

    pub(crate) fn room_penalty(&self, meeting: MeetingId, room: RoomId) -> u64 {
        let is_used = |wish: &&RoomChoice| self.premises().members(room).any(|member| member == wish.room);
        let wishes = self.meetings[meeting].room_preferences.iter().filter(is_used);
        wishes.map(|wish| u64::from(wish.penalty)).sum()
    }

    /// The building of the first of a meeting's instructors who has one.
    pub(crate) fn office(&self, meeting: MeetingId) -> Option<BuildingId> {
        self.meetings[meeting].instructors.iter().find_map(|&id| self.instructors[id].building)
    }

    /// From 0, for a full room in the instructor's building, to 1. With fairness on, distance is priced as a wish.
    fn misfit(&self, meeting: MeetingId, room: RoomId) -> f64 {
        if self.is_scattered(room) {
            return 1.0;
        }
        let (needed, room) = (self.seats_needed(meeting), &self.rooms[room]);
        let empty = match room.capacity {
            _ if needed == 0 => 0.0,
            Some(seats) if seats > needed => 1.0 - f64::from(needed) / f64::from(seats),
            Some(_) => 0.0,
            // Not knowing a room's size must not make it look like the best fit.
            None => f64::from(self.meetings[meeting].present_room.is_none_or(|now| self.rooms[now].name != room.name)),
        };
        let office = self.office(meeting).filter(|_| !self.is_fair());
        let distance = office.zip(room.building).map_or(0.0, |(office, building)| self.distance_from(office)(building));
        self.points.seats_share * empty + (1.0 - self.points.seats_share) * distance
    }

    /// The walk as a share of the longest one from the office. Another building with no walk given counts as far.
    pub(crate) fn distance_from(&self, office: BuildingId) -> impl Fn(BuildingId) -> f64 {
        let farthest = std::cell::LazyCell::new(move || self.travel.farthest_from(office).unwrap_or(0).max(1));
        move |building| match self.travel.between_buildings(office, building) {
            _ if office == building => 0.0,
            Some(walk) => f64::from(walk) / f64::from(*farthest),
            None => 1.0,
        }
    }

    /// The points for what a time lacks of the preferred days and hours of a meeting's instructors.
    pub(crate) fn dislike_of(&self, meeting: MeetingId, time: Time) -> u64 {
        self.meetings[meeting].instructors.iter().map(|&id| self.dislike(&self.instructors[id], time)).sum()
    }

    fn dislike(&self, instructor: &Instructor, time: Time) -> u64 {
        let days = instructor
            .preferred_days
            .map_or(0.0, |liked| f64::from(Days(time.days.0 & !liked.0).count()) / f64::from(time.days.count().max(1)));
        let hours = instructor.preferred_hours.map_or(0.0, |(start, end)| {
            let outside = f64::from(start.saturating_sub(time.start)) + f64::from(time.end.saturating_sub(end));
            // `libm` gives the same bits on every machine, which the standard library does not promise.
            1.0 - libm::exp2(-outside / f64::from(self.points.halving_minutes.max(1)))
        });
        let share = self.points.days_share * days + (1.0 - self.points.days_share) * hours;
        (f64::from(self.points.preferred_time) * share).round() as u64
    }
}
