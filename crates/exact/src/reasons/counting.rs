//! Proofs by counting: more meetings than slots, or more minutes than there are.

use rustc_hash::{FxHashMap, FxHashSet};
use timeweave_model::{Days, MeetingId, RoomId, Time};

use crate::board::Board;
use crate::moments::{Pins, minutes_covered, minutes_in, telling_weeks};
use crate::space::distinct;

/// Something that holds one meeting at a time.
#[derive(Clone, Copy)]
enum Lane<'a> {
    /// An instructor, or a rule that keeps these meetings apart.
    Person(&'a [MeetingId]),
    Rooms,
}

impl Board<'_> {
    /// Some of the meetings that are on the board or `waiting`, which counting shows cannot all be placed.
    pub fn overcrowded(&self, stuck: MeetingId, waiting: &[MeetingId]) -> Option<Vec<MeetingId>> {
        if self.space.times[stuck].is_empty() {
            return Some(vec![stuck]);
        }
        let ties = self.space.ties_of[stuck].iter().filter(|tie| !self.waived.ties.contains(tie));
        let people = ties.map(|&tie| &self.space.ties[tie]).filter(|tie| tie.is_exclusive());
        let rooms = (self.space.needs_room(stuck) && !self.waived.room_clashes).then_some(Lane::Rooms);
        let lanes: Vec<Lane> = people.map(|tie| Lane::Person(&tie.meetings)).chain(rooms).collect();
        let seeds = self.seeds(stuck);
        let proves = |lane: Lane, crowd: &[MeetingId]| {
            matches!(lane, Lane::Person(_)) || !crowd.iter().any(|&id| self.space.is_sampled(id))
        };
        let short_of_slots = |&lane: &Lane| {
            seeds.iter().find_map(|&seed| self.short_of_slots(stuck, lane, seed).filter(|crowd| proves(lane, crowd)))
        };
        let short_of_minutes =
            |&lane: &Lane| self.short_of_minutes(stuck, lane, waiting).filter(|crowd| proves(lane, crowd));
        lanes.iter().find_map(short_of_slots).or_else(|| lanes.iter().find_map(short_of_minutes))
    }

    /// For a meeting with one time, each minute of it at which its rooms may be fullest.
    fn seeds(&self, stuck: MeetingId) -> Vec<Option<Time>> {
        let [own] = self.space.times[stuck][..] else { return vec![None] };
        let tenants = self.space.rooms[stuck].iter().flat_map(|&room| self.tenants(room)).map(|&(time, _)| time);
        let minutes = distinct(tenants.filter(|time| time.overlaps(own))).into_iter().flat_map(|time| {
            let start = time.start.max(own.start);
            Days(time.days.0 & own.days.0).iter().map(move |day| Time {
                days: Days(1 << day),
                start,
                end: start + 1,
                ..own
            })
        });
        [None].into_iter().chain(distinct(minutes).into_iter().map(Some)).collect()
    }

    /// Hall's condition. A slot is a lane at a moment, and each placement takes one. If every slot that the stuck
    /// meeting could take is held, and so on for the holders, then together they have one slot too few.
    fn short_of_slots(&self, stuck: MeetingId, lane: Lane, seed: Option<Time>) -> Option<Vec<MeetingId>> {
        let mut pins = Pins::default();
        seed.into_iter().for_each(|seed| _ = pins.number(seed));
        let mut crowd = vec![stuck];
        let mut slots: FxHashSet<(usize, Option<RoomId>)> = FxHashSet::default();
        let mut seen = FxHashSet::default();
        let mut next = 0;
        while let Some(&meeting) = crowd.get(next).filter(|_| !self.budget.is_spent()) {
            next += 1;
            for &time in &self.space.times[meeting] {
                self.budget.spend(40);
                let pin = time.overlaps(time).then(|| pins.number(time))?;
                let rooms: Vec<Option<RoomId>> = match lane {
                    Lane::Person(_) => vec![None],
                    Lane::Rooms if seen.insert((self.space.rooms[meeting].as_ptr(), time)) => {
                        self.space.rooms_at(meeting, time).collect()
                    }
                    Lane::Rooms => continue,
                };
                self.budget.spend(15 * rooms.len());
                for room in rooms.into_iter().filter(|&room| slots.insert((pin, room))) {
                    let rivals: Vec<MeetingId> = match lane {
                        Lane::Person(meetings) => meetings.to_vec(),
                        // One who is in the way from another room might be counted for several.
                        Lane::Rooms => self
                            .holders(room, time)
                            .filter(|&id| self.placements[id].is_some_and(|at| at.room == room))
                            .collect(),
                    };
                    let holds = |theirs: Time| theirs.overlaps(time) && theirs.length() > 0;
                    let mut rivals = rivals.into_iter().filter_map(|id| Some((id, self.placements[id]?.time)));
                    crowd.push(rivals.find(|&(_, theirs)| holds(theirs) && pins.number(theirs) == pin)?.0);
                }
            }
        }
        (next == crowd.len()).then_some(crowd)
    }

    /// Whether those who need a person, or the stuck meeting's rooms, need more minutes in some week than there are.
    fn short_of_minutes(&self, stuck: MeetingId, lane: Lane, waiting: &[MeetingId]) -> Option<Vec<MeetingId>> {
        let space = self.space;
        let rooms = distinct(space.rooms[stuck].iter().copied());
        let mut known = FxHashMap::default();
        let mut is_confined = |id: &MeetingId| {
            let own = &space.rooms[*id];
            let is_within = || !own.is_empty() && own.iter().all(|room| rooms.binary_search(room).is_ok());
            *known.entry(own.as_ptr()).or_insert_with(is_within)
        };
        let placed = |id: &MeetingId| self.placements[*id].is_some();
        let crowd: Vec<MeetingId> = match lane {
            Lane::Person(all) => all.iter().copied().filter(|id| placed(id) || waiting.contains(id)).collect(),
            Lane::Rooms => {
                let tenants = rooms.iter().flat_map(|&room| self.tenants(room)).map(|&(_, tenant)| tenant);
                tenants.chain(waiting.iter().copied()).filter(&mut is_confined).collect()
            }
        };
        let listed: usize = crowd.iter().map(|&id| space.times[id].len()).sum();
        self.budget.spend(40 * listed + 20 * waiting.len());
        let times: FxHashSet<Time> = crowd.iter().flat_map(|&id| space.times[id].iter().copied()).collect();
        let times = distinct(times);
        let is_short = |week: u8| {
            self.budget.spend(3 * listed + 200 * times.len());
            let least = |&id: &MeetingId| space.times[id].iter().map(|&time| minutes_in(time, week)).min();
            let lanes = if let Lane::Rooms = lane { rooms.len() as u64 } else { 1 };
            crowd.iter().filter_map(least).sum::<u64>() > lanes * minutes_covered(&times, week)
        };
        telling_weeks(&times).into_iter().any(is_short).then_some(crowd)
    }
}
