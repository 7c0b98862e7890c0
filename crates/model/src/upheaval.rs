//! How a repair counts changes.

use serde::{Deserialize, Serialize};

use crate::{Meeting, MeetingId, Placement, RoomId, Term, Time, Timetable};

/// The perturbation: how far a timetable is from the present one. Lower is better, field by field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Upheaval {
    /// The sections whose time or room differs.
    pub changed: u32,
    /// Those of them whose time does.
    pub retimed: u32,
}

impl Upheaval {
    /// What the search charges for a new room. It can only add prices up, so it does not count as a repair does.
    pub const NEW_ROOM: u64 = 2;
    /// What it charges for a new time: more than a new room, and less than two.
    pub const NEW_TIME: u64 = 3;
}

/// What a meeting had before a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Home {
    /// Its time.
    pub time: Option<Time>,
    /// Its room.
    pub room: Option<RoomId>,
    /// Whether it needs a room.
    pub needs_room: bool,
}

impl Home {
    /// The whole place, if it had one.
    pub fn place(self) -> Option<Placement> {
        Some(Placement { time: self.time?, room: self.room }).filter(|_| self.room.is_some() == self.needs_room)
    }

    /// Whether being at `now` is a change. Placing a new section is none. Finding a room for one that lost its own is.
    pub fn is_left_for(self, now: Option<Placement>) -> bool {
        match now.filter(|now| now.room.is_some() || !self.needs_room) {
            None => self.place().is_some(),
            Some(now) if self.time.is_some() => self.place() != Some(now),
            Some(now) => self.room.is_some_and(|room| now.room != Some(room)),
        }
    }

    /// Whether being at `now` is a change of time.
    pub fn is_retimed_by(self, now: Option<Placement>) -> bool {
        self.is_left_for(now) && self.time.zip(now).is_some_and(|(time, now)| time != now.time)
    }
}

impl Meeting {
    /// What it has now.
    pub fn home(&self) -> Home {
        let needs_room = self.needs_room();
        Home { time: self.present_time, room: self.present_room.filter(|_| needs_room), needs_room }
    }

    /// Whether it now has a time and, if it needs one, a room.
    pub fn has_place(&self) -> bool {
        self.home().place().is_some()
    }
}

impl Timetable {
    /// How far it is from the present timetable.
    pub fn upheaval(&self, term: &Term) -> Upheaval {
        let count = |differs: fn(Home, Option<Placement>) -> bool| {
            let differs = |&id: &MeetingId| differs(term.meetings[id].home(), self.placements[id]);
            term.sections.iter().filter(|section| section.meetings.iter().any(differs)).count() as u32
        };
        Upheaval { changed: count(Home::is_left_for), retimed: count(Home::is_retimed_by) }
    }
}
