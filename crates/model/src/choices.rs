//! Which times and rooms a meeting may take, judged on its own.

use crate::{InstructorId, MeetingId, RoomId, RoomNeed, Term, Time, Unavailable};

/// Why a meeting cannot take a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeFault<'term> {
    /// It is fixed at another.
    Fixed,
    /// The time is neither one of its patterns nor its present one.
    NotOffered,
    /// The section is unavailable then.
    Section(&'term Unavailable),
    /// One of its instructors is unavailable then.
    Instructor(InstructorId, &'term Unavailable),
}

/// Why a meeting cannot take a room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoomFault<'term> {
    /// It is fixed in another.
    Fixed,
    /// The room is not on its list, or it needs none.
    NotOffered,
    /// The room has only this many seats.
    TooSmall(u32),
    /// The room lacks this feature.
    LacksFeature(&'term str),
    /// The room is not of this type.
    WrongType(&'term str),
}

impl Term {
    /// The seats that a meeting needs.
    pub fn seats_needed(&self, meeting: MeetingId) -> u32 {
        self.meetings[meeting].sections.iter().fold(0, |sum, &section| sum.saturating_add(self.sections[section].size))
    }

    /// The times to consider for a meeting, each once. Some may have a [`TimeFault`].
    pub fn offered_times(&self, meeting: MeetingId) -> Vec<Time> {
        let meeting = &self.meetings[meeting];
        if let Some(time) = meeting.pinned_time() {
            return vec![time];
        }
        let mut times: Vec<Time> = meeting.times.iter().map(|choice| choice.time).chain(meeting.present_time).collect();
        times.sort_unstable();
        times.dedup();
        times
    }

    /// The rooms to consider for a meeting, each once. Some may have a [`RoomFault`].
    pub fn offered_rooms(&self, meeting: MeetingId) -> Vec<RoomId> {
        self.rooms_of_count(meeting, 1)
    }

    /// The same for a meeting that takes so many rooms at once.
    pub(crate) fn rooms_of_count(&self, meeting: MeetingId, count: usize) -> Vec<RoomId> {
        let meeting = &self.meetings[meeting];
        if let Some(room) = meeting.pinned_room() {
            return vec![room];
        }
        let mut rooms: Vec<RoomId> = match &meeting.room_need {
            RoomNeed::None => return Vec::new(),
            RoomNeed::Listed(choices) => choices.iter().map(|choice| choice.room).collect(),
            RoomNeed::Suitable(needs) => match &needs.among {
                Some(among) => among.clone(),
                None if count == 1 && self.premises().is_plain() => return self.rooms.indices().collect(),
                None => self.rooms.indices().collect(),
            },
        };
        rooms.retain(|&room| self.premises().count(room) == count);
        rooms.extend(meeting.present_room);
        rooms.sort_unstable();
        rooms.dedup();
        rooms
    }

    /// The first reason why a meeting cannot take a time.
    pub fn time_fault(&self, meeting: MeetingId, time: Time) -> Option<TimeFault<'_>> {
        let meeting = &self.meetings[meeting];
        if meeting.present_time != Some(time) || meeting.time_withdrawn {
            if meeting.pinned_time().is_some_and(|pinned| pinned != time) {
                return Some(TimeFault::Fixed);
            }
            if !meeting.times.iter().any(|choice| choice.time == time) {
                return Some(TimeFault::NotOffered);
            }
        }
        let busy =
            |&id: &InstructorId| Some(TimeFault::Instructor(id, during(&self.instructors[id].unavailable, time)?));
        during(&meeting.unavailable, time).map(TimeFault::Section).or_else(|| meeting.instructors.iter().find_map(busy))
    }

    /// The first reason why a meeting cannot take a room, whatever the time.
    pub fn room_fault(&self, meeting: MeetingId, room: RoomId) -> Option<RoomFault<'_>> {
        if self.meetings[meeting].pinned_room().is_some_and(|pinned| pinned != room) {
            return Some(RoomFault::Fixed);
        }
        match &self.meetings[meeting].room_need {
            RoomNeed::Listed(choices) if choices.iter().any(|choice| choice.room == room) => None,
            RoomNeed::Listed(_) | RoomNeed::None => Some(RoomFault::NotOffered),
            RoomNeed::Suitable(needs) => {
                let room = &self.rooms[room];
                if let Some(seats) = room.capacity.filter(|&seats| seats < self.seats_needed(meeting)) {
                    return Some(RoomFault::TooSmall(seats));
                }
                if let Some(feature) = needs.features.iter().find(|feature| !room.features.contains(feature)) {
                    return Some(RoomFault::LacksFeature(feature));
                }
                needs.room_type.as_deref().filter(|_| needs.room_type != room.room_type).map(RoomFault::WrongType)
            }
        }
    }

    /// The closure, if any, that keeps a room from being used at a time.
    pub fn room_closure(&self, room: RoomId, time: Time) -> Option<&Unavailable> {
        if self.premises().is_plain() {
            return during(&self.rooms[room].unavailable, time);
        }
        self.closures(room).find(|closed| closed.time.overlaps(time))
    }
}

fn during(unavailable: &[Unavailable], time: Time) -> Option<&Unavailable> {
    unavailable.iter().find(|closed| closed.time.overlaps(time))
}
