//! The timetable in hand, which knows its rooms and its moves and can go back.

use fastrand::Rng;
use timeweave_model::{IndexVec, MeetingId, Placement, RoomId, SectionId, Time, index_vec};

use super::Stage;
use super::choices::Choices;
use crate::Budget;
use crate::moments::{minutes_covered, minutes_in, telling_weeks};
use crate::space::Placements;

pub(super) struct Floor<'a> {
    pub choices: &'a Choices<'a>,
    pub budget: &'a Budget<'a>,
    pub placements: Placements,
    /// Who is in each real room.
    pub tenants: IndexVec<RoomId, Vec<(Time, MeetingId)>>,
    /// The real rooms that no class may move into.
    pub shut: IndexVec<RoomId, bool>,
    /// The minutes that each room may be in use in a week. Empty if there is no cap.
    pub limits: IndexVec<RoomId, u64>,
    /// The weeks that differ from each other.
    pub weeks: Vec<u8>,
    pub used: usize,
    pub moved: u32,
    pub retimed: u32,
    pub stages: Vec<Stage>,
    /// Each meeting that has been set since the last commit, with where it was.
    pub journal: Vec<(MeetingId, Option<Placement>)>,
    pub rng: Rng,
    /// How many of each section's meetings have moved, and how many to another time.
    away: IndexVec<SectionId, [u32; 2]>,
    /// The rooms that hold two classes at once at the start.
    pub shared: IndexVec<RoomId, bool>,
    /// The classes that start in the way of an earlier one. They may stay so while both are at home.
    pub follows: IndexVec<MeetingId, bool>,
}

impl<'a> Floor<'a> {
    pub fn new(choices: &'a Choices<'a>, budget: &'a Budget<'a>) -> Self {
        let (term, homes) = (choices.term, choices.homes);
        let times = homes.iter().flatten().map(|home| home.time).chain(choices.times.iter().flatten().copied());
        let mut floor = Self {
            choices,
            budget,
            placements: index_vec![None; homes.len()],
            tenants: index_vec![Vec::new(); term.rooms.len()],
            shut: index_vec![false; term.rooms.len()],
            limits: IndexVec::new(),
            weeks: telling_weeks(&times.collect::<Vec<_>>()),
            used: 0,
            moved: 0,
            retimed: 0,
            stages: Vec::new(),
            journal: Vec::new(),
            rng: Rng::with_seed(1),
            away: index_vec![[0; 2]; term.sections.len()],
            shared: index_vec![false; term.rooms.len()],
            follows: index_vec![false; homes.len()],
        };
        homes.iter_enumerated().for_each(|(id, &home)| floor.put(id, home));
        for &id in &choices.classes {
            let (room, Some(home)) = (choices.rooms[id][0], homes[id]) else { continue };
            let there = term.premises().in_the_way(room, home.time, |room| &floor.tenants[room]);
            floor.follows[id] = there.iter().any(|&other| other < id);
            term.premises().members(room).for_each(|room| floor.shared[room] |= there.len() > 1);
        }
        floor.shut_empty_rooms();
        floor
    }

    /// Moves a meeting, or with `None` lifts it, without asking whether it fits.
    pub fn set(&mut self, id: MeetingId, place: Option<Placement>) {
        self.journal.push((id, self.placements[id]));
        self.put(id, place);
    }

    /// Goes back to when the journal had this length.
    pub fn undo(&mut self, mark: usize) {
        for (id, place) in self.journal.split_off(mark).into_iter().rev() {
            self.put(id, place);
        }
    }

    fn put(&mut self, id: MeetingId, place: Option<Placement>) {
        self.budget.spend(120);
        let (term, home) = (self.choices.term, self.choices.homes[id]);
        let old = std::mem::replace(&mut self.placements[id], place);
        for room in old.and_then(|old| old.room).into_iter().flat_map(|room| term.premises().members(room)) {
            self.tenants[room].retain(|&(_, tenant)| tenant != id);
            self.used -= usize::from(self.tenants[room].is_empty());
        }
        if let Some(Placement { time, room: Some(room) }) = place {
            for member in term.premises().members(room) {
                self.used += usize::from(self.tenants[member].is_empty());
                self.tenants[member].push((time, id));
            }
        }
        let away = |at: Option<Placement>| {
            at.zip(home).map_or([0; 2], |(at, home)| [u32::from(at != home), u32::from(at.time != home.time)])
        };
        let (before, after) = (away(old), away(place));
        for &section in &term.meetings[id].sections {
            for (kind, total) in [&mut self.moved, &mut self.retimed].into_iter().enumerate() {
                let count = &mut self.away[section][kind];
                *total -= u32::from(*count > 0);
                *count = *count + after[kind] - before[kind];
                *total += u32::from(*count > 0);
            }
        }
    }

    /// Whether a lifted class may take another time, if at most so many sections may have one.
    pub fn may_retime(&self, id: MeetingId, most_retimed: u32) -> bool {
        let sections = self.choices.term.meetings[id].sections.iter();
        !self.choices.times[id].is_empty()
            && self.retimed + sections.filter(|&&section| self.away[section][1] == 0).count() as u32 <= most_retimed
    }

    pub fn shut_empty_rooms(&mut self) {
        self.budget.spend(2 * self.shut.len());
        self.shut.iter_mut().zip(&self.tenants).for_each(|(shut, tenants)| *shut = tenants.is_empty());
    }

    pub fn is_shut(&self, room: RoomId) -> bool {
        self.choices.term.premises().members(room).any(|member| self.shut[member])
    }

    /// Keeps what has been done, as a stage in place of those that it betters.
    pub fn commit(&mut self) {
        self.journal.clear();
        self.shut_empty_rooms();
        let stage = Stage { rooms: self.used, moved: self.moved, retimed: self.retimed };
        let spares_times = |old: &Stage| old.retimed == 0 && stage.retimed > 0;
        self.stages.retain(|old| old.rooms > stage.rooms && (old.moved < stage.moved || spares_times(old)));
        self.stages.push(stage);
    }

    /// Whether the people and the rules of a lifted class let it meet then.
    pub fn allows_time(&self, id: MeetingId, time: Time) -> bool {
        (self.retimed == 0 && self.choices.homes[id].is_some_and(|home| home.time == time))
            || self.choices.ties.allow_time(id, time, &self.placements, self.budget)
    }

    /// Whether a lifted class could be there, at a time that is allowed, if some others left. It lists those.
    pub fn blockers(&self, id: MeetingId, time: Time, room: RoomId, blockers: &mut Vec<MeetingId>) -> bool {
        let (term, homes, place) = (self.choices.term, self.choices.homes, Placement { time, room: Some(room) });
        let is_home = homes[id] == Some(place);
        blockers.clear();
        self.budget.spend(25 + 3 * self.tenants[room].len());
        if !is_home && term.room_closure(room, time).is_some() {
            return false;
        }
        if term.premises().is_plain() {
            blockers.extend(self.tenants[room].iter().filter(|(held, _)| held.overlaps(time)).map(|it| it.1));
        } else {
            self.budget.spend(200);
            blockers.extend(term.premises().in_the_way(room, time, |room| &self.tenants[room]));
        }
        blockers.retain(|&other| !is_home || self.placements[other] != homes[other]);
        self.choices.ties.allow_room(id, place, &self.placements, blockers, self.budget)
    }

    /// Whether a room would stay within its cap with one more class, once some have left.
    pub fn has_hours(&self, room: RoomId, time: Time, leaving: &[MeetingId]) -> bool {
        let has = |member: RoomId| self.load(member, Some(time), leaving) <= self.limits[member];
        self.limits.is_empty() || self.choices.term.premises().members(room).all(has)
    }

    /// The minutes for which a real room is in use in its fullest week.
    pub fn load(&self, room: RoomId, more: Option<Time>, leaving: &[MeetingId]) -> u64 {
        let staying = self.tenants[room].iter().filter(|(_, tenant)| !leaving.contains(tenant));
        let times: Vec<Time> = staying.map(|&(time, _)| time).chain(more).collect();
        let is_shared = self.shared[room];
        self.budget.spend(40 + times.len() * self.weeks.len() * if is_shared { 60 } else { 3 });
        let of = |&week: &u8| match is_shared {
            true => minutes_covered(&times, week),
            false => times.iter().map(|&time| minutes_in(time, week)).sum(),
        };
        self.weeks.iter().map(of).max().unwrap_or(0)
    }

    /// Whether a lifted class can be there with nobody leaving.
    pub fn is_free(&self, id: MeetingId, time: Time, room: RoomId, scratch: &mut Vec<MeetingId>) -> bool {
        self.blockers(id, time, room, scratch) && scratch.is_empty() && self.has_hours(room, time, &[])
    }
}
