//! The thing that gets a time and a room.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::{InstructorId, Placement, RoomId, SectionId, Source, Time, Unavailable};

/// One weekly pattern in one room, such as Monday, Wednesday and Friday at nine.
///
/// Meetings of one section are not kept apart unless a [`Rule`](crate::Rule) says so, because some sections do hold
/// two rooms at once. Meetings with an instructor in common always are.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Meeting {
    /// The sections that attend: one, or several that are cross-listed. Their sizes add up.
    pub sections: Vec<SectionId>,
    /// Who teaches it.
    pub instructors: Vec<InstructorId>,
    /// The times that it may take, besides its present one.
    pub times: Vec<TimeChoice>,
    /// The rooms that it may take.
    pub room_need: RoomNeed,
    /// When it cannot meet.
    pub unavailable: Vec<Unavailable>,
    /// Penalties paid when it overlaps these times.
    pub time_preferences: Vec<TimeChoice>,
    /// Penalties paid when it uses these rooms.
    pub room_preferences: Vec<RoomChoice>,
    /// When it meets now.
    pub present_time: Option<Time>,
    /// Where it meets now.
    pub present_room: Option<RoomId>,
    /// Whether it must keep its present time, if it has one.
    pub fixed_time: bool,
    /// Whether it must keep its present room, if it has one.
    pub fixed_room: bool,
    /// Whether its present time comes from an earlier timetable, and is none of those that it may take now.
    pub time_withdrawn: bool,
    /// Whether it lies outside the [`Scope`](crate::Scope) of the run. It is then fixed, too.
    pub held: bool,
    /// Its first date, if not the term's. Clashes go by whole weeks; calendars use the date.
    pub first_date: Option<Date>,
    /// Its last date, if not the term's.
    pub last_date: Option<Date>,
    /// Where it was read.
    pub source: Source,
}

impl Meeting {
    /// Whether it is held in a room.
    pub fn needs_room(&self) -> bool {
        self.room_need != RoomNeed::None
    }

    /// Where it stands in the present timetable, if it has a time there.
    pub fn present(&self) -> Option<Placement> {
        self.present_time.map(|time| Placement { time, room: self.present_room.filter(|_| self.needs_room()) })
    }

    /// Adds a time with no penalty to those that it may take, unless it is among them.
    pub fn offer(&mut self, time: Time) {
        if !self.times.iter().any(|choice| choice.time == time) {
            self.times.push(TimeChoice { time, penalty: 0 });
        }
    }

    /// The time that it may not leave.
    pub fn pinned_time(&self) -> Option<Time> {
        self.present_time.filter(|_| self.fixed_time)
    }

    /// The room that it may not leave.
    pub fn pinned_room(&self) -> Option<RoomId> {
        self.present_room.filter(|_| self.fixed_room && self.needs_room())
    }
}

/// A time with its penalty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TimeChoice {
    /// The time.
    pub time: Time,
    /// Its penalty, in points.
    pub penalty: u32,
}

/// A room with its penalty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RoomChoice {
    /// The room.
    pub room: RoomId,
    /// Its penalty, in points.
    pub penalty: u32,
}

/// Which rooms a meeting may take.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum RoomNeed {
    /// It is online or off site.
    #[default]
    None,
    /// One of these, whatever their seats. Room fit is not priced.
    Listed(Vec<RoomChoice>),
    /// Any room that seats it and meets these requirements.
    Suitable(RoomRequirements),
}

/// What a room must offer.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct RoomRequirements {
    /// The equipment.
    pub features: Vec<String>,
    /// The type.
    pub room_type: Option<String>,
    /// If given, a solver offers only these rooms and the present one. A person may still choose another.
    pub among: Option<Vec<RoomId>>,
}
