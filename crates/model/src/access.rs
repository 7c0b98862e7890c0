//! Who may have which room: reserved rooms, a section's own list, how many it takes, and what people need of a room.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::{MeetingId, RoomFault, RoomId, Source, StudentId, Term, counted};

/// What somebody needs of every room that they are in.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Need {
    /// The feature, spelt as the rooms spell it.
    pub feature: String,
    /// Their name.
    pub person: String,
    /// Who says so.
    pub source: Source,
}

/// A condition on each room of a meeting.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Limit {
    /// It is one of these, which are in order.
    Among(Vec<RoomId>, Source),
    /// It is not this one.
    Not(RoomId, Source),
    /// It has what somebody needs who is sure to be there.
    Need(Need),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
struct Demands {
    /// The rooms that it takes besides the first.
    further_rooms: u8,
    is_sampled: bool,
    limits: Vec<Limit>,
}

/// The policies that keep a meeting, or a student, out of a room that would otherwise do.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Access {
    reserved: BTreeSet<RoomId>,
    meetings: BTreeMap<MeetingId, Demands>,
    students: BTreeMap<StudentId, Vec<Need>>,
}

/// Why a meeting may not take a room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bar<'a> {
    /// It takes this many rooms.
    Count(usize),
    /// This room is reserved for another department.
    Reserved(RoomId),
    /// This real room does not meet a limit.
    Limit(RoomId, &'a Limit),
}

impl Access {
    /// Whether it keeps nobody out.
    pub fn is_open(&self) -> bool {
        *self == Self::default()
    }

    /// Keeps a room for its department. Nor may others take it as a part of a larger one.
    pub fn reserve(&mut self, room: RoomId) {
        self.reserved.insert(room);
    }

    /// Adds a condition on a meeting's rooms.
    pub fn limit(&mut self, meeting: MeetingId, limit: Limit) {
        self.meetings.entry(meeting).or_default().limits.push(limit);
    }

    /// The conditions on a meeting's rooms.
    pub fn limits(&self, meeting: MeetingId) -> &[Limit] {
        self.meetings.get(&meeting).map_or(&[], |demands| &demands.limits)
    }

    /// Everybody's needs, to be changed.
    pub(crate) fn needs_mut(&mut self) -> impl Iterator<Item = &mut Need> {
        let limits = self.meetings.values_mut().flat_map(|demands| &mut demands.limits);
        let sure = limits.filter_map(|limit| if let Limit::Need(need) = limit { Some(need) } else { None });
        sure.chain(self.students.values_mut().flatten())
    }

    /// Makes a meeting take several rooms at once.
    pub fn set_count(&mut self, meeting: MeetingId, count: u8) {
        self.meetings.entry(meeting).or_default().further_rooms = count.saturating_sub(1);
    }

    /// How many rooms a meeting takes.
    #[inline]
    pub fn count(&self, meeting: MeetingId) -> usize {
        1 + self.meetings.get(&meeting).map_or(0, |demands| usize::from(demands.further_rooms))
    }

    /// Records that the term's joined rooms are only some of the sets that a meeting could take.
    pub fn set_sampled(&mut self, meeting: MeetingId) {
        self.meetings.entry(meeting).or_default().is_sampled = true;
    }

    /// Whether that is so. Nothing about the meeting's rooms can then be proven by trying those.
    pub fn is_sampled(&self, meeting: MeetingId) -> bool {
        self.meetings.get(&meeting).is_some_and(|demands| demands.is_sampled)
    }

    /// Whether a meeting may have other rooms than one with the same size, features and type.
    pub fn singles_out(&self, meeting: MeetingId) -> bool {
        !self.reserved.is_empty() || self.meetings.contains_key(&meeting)
    }

    /// Adds a need that holds in whichever sections a student is given.
    pub fn add_need(&mut self, student: StudentId, need: Need) {
        self.students.entry(student).or_default().push(need);
    }

    /// The students who have needs.
    pub fn students(&self) -> impl Iterator<Item = StudentId> {
        self.students.keys().copied()
    }

    /// Those of a student's needs that a meeting does not have as limits anyway.
    pub fn needs(&self, student: StudentId, meeting: MeetingId) -> impl Iterator<Item = &Need> {
        let is_limit = move |need: &Need| {
            self.limits(meeting).iter().any(|limit| matches!(limit, Limit::Need(own) if own.feature == need.feature))
        };
        self.students.get(&student).into_iter().flatten().filter(move |need| !is_limit(need))
    }

    /// The need, if any, that keeps a student out of a meeting in that room.
    #[inline]
    pub fn unmet_need(&self, term: &Term, who: StudentId, meeting: MeetingId, room: Option<RoomId>) -> Option<&Need> {
        let room = &term.rooms[room?];
        self.needs(who, meeting).find(|need| !room.features.contains(&need.feature))
    }

    /// As [`Term::room_fault`]. A room that a policy [bars](Self::bar) is not offered.
    pub fn room_fault<'a>(&self, term: &'a Term, meeting: MeetingId, room: RoomId) -> Option<RoomFault<'a>> {
        match term.room_fault(meeting, room) {
            fault @ Some(RoomFault::Fixed) => fault,
            // Too few seats may be a doubt, which must not hide a policy.
            fault => self.bar(term, meeting, room).map(|_| RoomFault::NotOffered).or(fault),
        }
    }

    /// The first reason why a meeting may not take a room.
    pub fn bar(&self, term: &Term, meeting: MeetingId, room: RoomId) -> Option<Bar<'_>> {
        if term.premises().count(room) != self.count(meeting) {
            return Some(Bar::Count(self.count(meeting)));
        }
        term.premises().members(room).find_map(|member| self.bar_of_real(term, meeting, member))
    }

    /// The same for one of the real rooms that it takes.
    pub fn bar_of_real(&self, term: &Term, meeting: MeetingId, room: RoomId) -> Option<Bar<'_>> {
        let is_broken = |limit: &&Limit| match limit {
            Limit::Among(rooms, _) => rooms.binary_search(&room).is_err(),
            Limit::Not(forbidden, _) => *forbidden == room,
            Limit::Need(need) => !term.rooms[room].features.contains(&need.feature),
        };
        let is_theirs = |part: RoomId| {
            term.meetings[meeting]
                .sections
                .iter()
                .any(|&it| term.sections[it].department == term.rooms[part].department)
        };
        let is_kept =
            |&part: &RoomId| self.reserved.contains(&part) && term.premises().holds(room, part) && !is_theirs(part);
        let limit = self.limits(meeting).iter().find(is_broken).map(|limit| Bar::Limit(room, limit));
        limit.or_else(|| term.premises().rivals(room).map(|(part, _)| part).find(is_kept).map(Bar::Reserved))
    }
}

impl Need {
    /// `step-free, which Ann needs (instructors.csv, row 2)`.
    pub fn describe(&self) -> String {
        format!("{}, which {} needs{}", self.feature, self.person, self.source.cited())
    }
}

impl Bar<'_> {
    /// A clause that stands by itself, such as `Ash 1 is reserved for Physics (rooms.csv, row 2)`.
    pub fn describe(self, term: &Term) -> String {
        let name = |room: RoomId| &term.rooms[room].name;
        match self {
            Self::Count(count) => format!("it must meet in {}", counted(count, "room")),
            Self::Reserved(room) => {
                let owner = term.rooms[room].department.map_or("its department", |id| &term.departments[id]);
                format!("{} is reserved for {owner}{}", name(room), term.rooms[room].source.cited())
            }
            Self::Limit(room, Limit::Among(_, source)) => {
                format!("{} is not among the section's `rooms`{}", name(room), source.cited())
            }
            Self::Limit(room, Limit::Not(_, source)) => format!("{} is forbidden to it{}", name(room), source.cited()),
            Self::Limit(room, Limit::Need(need)) => format!("{} lacks {}", name(room), need.describe()),
        }
    }
}
