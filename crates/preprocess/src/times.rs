//! Candidate times, and the room closures that rule some of them out.

use rustc_hash::FxHashMap;
use timeweave_model::{IndexVec, MeetingId, Prices, RoomId, Term, Time, Upheaval};

use crate::prices::Scale;
use crate::waivers::{Matter, Waivers};
use crate::{Choices, Price, TimeOption};

/// The search numbers times in 16 bits.
const MOST_TIMES: usize = 60_000;

pub(crate) fn choices(prices: &Prices, meeting: MeetingId, scale: Scale, waivers: &Waivers) -> Choices {
    let term = prices.term;
    let present = term.meetings[meeting].present_time;
    let mut times = Vec::new();
    for time in term.offered_times(meeting) {
        let faulty = term.time_fault(meeting, time).is_some();
        if !faulty || present == Some(time) {
            let faulty = faulty && !waivers.cover(Matter::Time, meeting, meeting);
            let perturbation = u64::from(present.is_some_and(|present| present != time)) * Upheaval::NEW_TIME;
            let price = scale.price(prices.time_costs(meeting, time).total()) + scale.surcharge(faulty, perturbation);
            times.push(TimeOption { time, price });
        }
    }
    if times.len() > MOST_TIMES {
        times.sort_by_key(|option| (present != Some(option.time), option.price));
        times.truncate(MOST_TIMES);
    }
    Choices { times, sections: term.meetings[meeting].sections.len().max(1) as u32, ..Choices::default() }
}

/// Which rooms are closed at each time, worked out once however many meetings offer that time.
pub(crate) struct Closures<'term> {
    term: &'term Term,
    known: FxHashMap<Time, Vec<bool>>,
}

impl<'term> Closures<'term> {
    pub fn new(term: &'term Term) -> Self {
        Self { term, known: FxHashMap::default() }
    }

    fn at(&mut self, time: Time) -> &[bool] {
        let rooms = self.term.rooms.indices().map(|room| self.term.room_closure(room, time).is_some());
        self.known.entry(time).or_insert_with(|| rooms.chain([false]).collect())
    }

    fn concern(&self, choices: &Choices) -> bool {
        let closes = |room: RoomId| room < self.term.rooms.len() && self.term.closures(room).next().is_some();
        choices.rooms.iter().any(|option| closes(option.room))
    }

    pub fn drop_closed_times(&mut self, meetings: &mut IndexVec<MeetingId, Choices>) {
        for (meeting, choices) in self.term.meetings.iter().zip(meetings) {
            if self.concern(choices) {
                let home = meeting.present_time.filter(|_| meeting.present_room.is_some());
                choices.times.retain(|option| {
                    let closed = self.at(option.time);
                    home == Some(option.time) || choices.rooms.iter().any(|option| !closed[option.room.index()])
                });
            }
        }
    }

    /// Fills in what refers to times and rooms by position, once the lists are final.
    pub fn mark(&mut self, meetings: &mut IndexVec<MeetingId, Choices>, excuse: Price, waivers: &Waivers) {
        for ((id, meeting), choices) in self.term.meetings.iter_enumerated().zip(meetings) {
            let present_room =
                if meeting.needs_room() { meeting.present_room } else { Some(self.term.rooms.next_idx()) };
            let time = choices.times.iter().position(|option| Some(option.time) == meeting.present_time);
            let room = choices.rooms.iter().position(|option| Some(option.room) == present_room);
            (choices.present_time, choices.present_room) = (time.map(|at| at as u16), room.map(|at| at as u16));
            if !self.concern(choices) {
                continue;
            }
            choices.closed = vec![0; (choices.times.len() * choices.rooms.len()).div_ceil(64)];
            for (when, option) in choices.times.iter().enumerate() {
                let closed = self.at(option.time);
                for (at, _) in choices.rooms.iter().enumerate().filter(|(_, option)| closed[option.room.index()]) {
                    let bit = when * choices.rooms.len() + at;
                    if (time, room) == (Some(when), Some(at)) {
                        choices.home_price = if waivers.cover(Matter::Closure, id, id) { 0 } else { excuse };
                    } else {
                        choices.closed[bit / 64] |= 1 << (bit % 64);
                    }
                }
            }
        }
    }
}
