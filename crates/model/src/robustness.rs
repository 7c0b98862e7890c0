//! Slack for later changes, which CHRONOS (section 5.4) left open: spare seats, and holes in the use of rooms.

use std::collections::BTreeSet;
use std::ops::Range;

use index_vec::{IndexVec, index_vec};
use serde::{Deserialize, Serialize};

use crate::weights::{share_of, weigh};
use crate::{Cost, MeetingId, Minutes, Placement, Prices, RoomId, RoomNeed, Term, Time};

/// Half hours of a week: for each day, a bit for each. One that is touched in any week of the term is in the set.
pub type HalfHours = [u64; 7];

pub(crate) fn half_hours(start: Minutes, end: Minutes) -> Range<u16> {
    let [start, end] = [start, end].map(|it| if crate::periods::of(it).is_some() { it - 24 * 60 } else { it });
    start / 30..end.div_ceil(30).min(64)
}

fn mark(week: &mut HalfHours, time: Time) {
    for day in time.days.iter() {
        half_hours(time.start, time.end).for_each(|half_hour| week[usize::from(day)] |= 1 << half_hour);
    }
}

/// Which rooms stand in for each other.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stock {
    /// For each kind of room, the rooms of its type with at least its seats and the equipment that is asked for. A
    /// room that nothing stands in for has no pool.
    pub pools: Vec<Vec<RoomId>>,
    /// When each room is closed.
    pub closed: IndexVec<RoomId, HalfHours>,
}

impl Stock {
    pub(crate) fn new(term: &Term) -> Self {
        let needs = term.meetings.iter().filter_map(|meeting| match &meeting.room_need {
            RoomNeed::Suitable(needs) => Some(needs),
            _ => None,
        });
        let asked_for: BTreeSet<&String> = needs.flat_map(|needs| &needs.features).collect();
        let kinds = term.real_rooms().filter_map(|id| {
            let room = &term.rooms[id];
            let features: BTreeSet<_> = room.features.iter().filter(|feature| asked_for.contains(feature)).collect();
            Some((id, (&room.room_type, room.capacity?, features)))
        });
        let kinds: Vec<_> = kinds.collect();
        let distinct: BTreeSet<_> = kinds.iter().map(|(_, kind)| kind).collect();
        let pools = distinct.into_iter().map(|(room_type, seats, features)| {
            let stand_ins = kinds.iter().filter(|(_, other)| other.0 == *room_type && other.1 >= *seats);
            stand_ins.filter(|(_, other)| other.2.is_superset(features)).map(|&(id, _)| id).collect::<Vec<_>>()
        });
        let mut closed: IndexVec<RoomId, HalfHours> = index_vec![[0; 7]; term.rooms.len()];
        for (room, week) in closed.iter_mut_enumerated() {
            term.closures(room).for_each(|closure| mark(week, closure.time));
        }
        Self { pools: pools.filter(|pool| pool.len() > 1).collect(), closed }
    }
}

/// When each room is in use in one timetable.
#[derive(Clone, Debug)]
pub struct Holes {
    used: IndexVec<RoomId, HalfHours>,
}

impl Holes {
    /// Goes through a timetable.
    pub fn new(term: &Term, placements: &IndexVec<MeetingId, Option<Placement>>) -> Self {
        let mut used = index_vec![[0; 7]; term.rooms.len()];
        for Placement { time, room } in placements.iter().flatten() {
            room.iter().for_each(|&room: &RoomId| mark(&mut used[room], *time));
        }
        Self { used }
    }

    /// The price of the half hours in which a pool has an open room and no free one.
    pub fn cost(&self, prices: &Prices) -> Cost {
        full_cost(prices, [u64::MAX; 7], |room, day| self.used[room][day])
    }

    /// About how much more it would cost if a meeting left its place for another. It counts the half hours that the
    /// meeting shares with another in its room as freed.
    pub fn cost_of_moving(&self, prices: &Prices, from: Placement, to: Placement) -> Cost {
        let [mut left, mut taken, mut both] = [[0; 7]; 3];
        mark(&mut left, from.time);
        mark(&mut taken, to.time);
        [from.time, to.time].into_iter().for_each(|time| mark(&mut both, time));
        let moved = |room: RoomId, day: usize| {
            let of = |place: Placement, week: &HalfHours| if place.room == Some(room) { week[day] } else { 0 };
            self.used[room][day] & !of(from, &left) | of(to, &taken)
        };
        full_cost(prices, both, moved) - full_cost(prices, both, |room, day| self.used[room][day])
    }
}

/// The price of the full pools `within` some half hours, given when each room is `used` on each day.
fn full_cost(prices: &Prices, within: HalfHours, used: impl Fn(RoomId, usize) -> u64) -> Cost {
    let (term, stock) = (prices.term, prices.stock());
    let full = |pool: &[RoomId], day: usize| {
        let all = |of: &dyn Fn(RoomId) -> u64| {
            pool.iter().try_fold(within[day], |all, &room| Some(all & of(room)).filter(|&all| all != 0)).unwrap_or(0)
        };
        let closed = |room: RoomId| stock.closed[room][day];
        u64::from((all(&|room| used(room, day) | closed(room)) & !all(&closed)).count_ones())
    };
    let count: u64 = stock.pools.iter().flat_map(|pool| (0..7).map(|day| full(pool, day))).sum();
    weigh(term.weights.robustness, count.saturating_mul(term.points.no_hole.into()))
}

impl Term {
    /// Whether a half hour with no free room costs anything.
    pub fn prices_holes(&self) -> bool {
        self.weights.robustness > 0 && self.points.no_hole > 0
    }

    /// The price of the share of a meeting's expected growth that a room could not seat.
    pub(crate) fn tightness_cost(&self, meeting: MeetingId, room: RoomId) -> Cost {
        if self.weights.robustness == 0 || !matches!(self.meetings[meeting].room_need, RoomNeed::Suitable(_)) {
            return 0;
        }
        let needed = self.seats_needed(meeting);
        let wanted = f64::from(needed) * self.points.growth;
        let Some(seats) = self.rooms[room].capacity.filter(|_| wanted > 0.0) else { return 0 };
        let lacking = (1.0 - f64::from(seats.saturating_sub(needed)) / wanted).max(0.0);
        share_of(self.weights.robustness, self.points.no_spare_seat, lacking)
    }
}

impl Prices<'_> {
    /// The most that a meeting adds to the cost of robustness.
    pub(crate) fn most_brittle(&self, meeting: MeetingId) -> u128 {
        let term = self.term;
        let mut points = u128::from(term.points.no_spare_seat);
        if term.prices_holes() {
            let length = |time: Time| time.days.count() as usize * half_hours(time.start, time.end).len();
            let longest = term.offered_times(meeting).into_iter().map(length).max().unwrap_or(0);
            points += (longest * self.stock().pools.len()) as u128 * u128::from(term.points.no_hole);
        }
        points * u128::from(term.weights.robustness)
    }
}
