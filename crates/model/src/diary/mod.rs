//! What holds on single dates: exceptions to a series, bookings of rooms, and closures that end.
//!
//! A timetable is weekly. An [`Agenda`] lays the diary over it, and gives what really happens on each date.

mod agenda;
mod by_weeks;
mod clashes;
mod dates;
mod faults;
mod moves;

use std::collections::BTreeMap;

pub use agenda::{Agenda, DayChange, Lapse, Sitting, Use};
pub use dates::{Dated, TermDay};
use jiff::civil::Date;
pub use moves::OneDayMove;
use serde::{Deserialize, Serialize};

use crate::{Minutes, RoomId, Source, Unavailable};

/// Exceptions and bookings go by names, so that they hold for any version of their term.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diary {
    /// Of several for one meeting and date, a later one overrules what it fills in. None overrules a cancellation.
    pub exceptions: Vec<Exception>,
    /// The uses of rooms that are no classes.
    pub bookings: Vec<Booking>,
    /// Those of each room's closures that last only for some dates.
    pub spells: BTreeMap<RoomId, Vec<Spell>>,
    /// For a room with such a closure, the rooms that will do for a day though a class would not keep them all term.
    pub substitutes: BTreeMap<RoomId, Vec<RoomId>>,
    /// Whether a class is given another room on the dates on which its own is closed.
    moves_around_closures: bool,
}

/// What differs on one date of a section.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Exception {
    /// The section's name.
    pub section: String,
    /// The date on which it would have met.
    pub date: Date,
    /// Which of the section's meetings, from 1. With none it is about all that fall on the date.
    pub meeting: Option<u32>,
    /// Whether it does not meet.
    pub is_cancelled: bool,
    /// The date on which it meets instead.
    pub new_date: Option<Date>,
    /// When it starts. With no end, it is as long as usual.
    pub start: Option<Minutes>,
    /// When it ends.
    pub end: Option<Minutes>,
    /// The names of its real rooms, of which a class that goes online has none.
    pub rooms: Option<Vec<String>>,
    /// Who teaches it. They need teach nothing else.
    pub instructors: Option<Vec<String>>,
    /// Where it comes from.
    pub entry: Entry,
}

/// A use of rooms that is no class.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Booking {
    /// What it is for.
    pub name: String,
    /// The names of its real rooms.
    pub rooms: Vec<String>,
    /// Its date.
    pub date: Date,
    /// Its first minute.
    pub start: Minutes,
    /// The minute after its last.
    pub end: Minutes,
    /// The department that made it, if any.
    pub department: String,
    /// Where it comes from.
    pub entry: Entry,
}

/// What an exception or a booking is known by.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entry {
    /// The name by which a gateway takes it back, if it was made there.
    pub id: Option<String>,
    /// Why, in a person's words.
    pub note: String,
    /// Where it was read, unless it was made on a gateway.
    pub source: Source,
}

/// The dates of a closure, which its room knows only by weekdays and weeks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Spell {
    /// As the room has it.
    pub closed: Unavailable,
    /// In order.
    pub dates: Vec<Date>,
}

impl Diary {
    /// Whether every date is as the weekly timetable says.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.exceptions.is_empty() && self.bookings.is_empty() && self.spells.is_empty()
    }

    /// Replaces what was made on a gateway with what `later` has of that.
    pub fn follow(&mut self, later: &Self) {
        self.exceptions.retain(|it| it.entry.id.is_none());
        self.exceptions.extend(later.exceptions.iter().filter(|it| it.entry.id.is_some()).cloned());
        self.bookings.retain(|it| it.entry.id.is_none());
        self.bookings.extend(later.bookings.iter().filter(|it| it.entry.id.is_some()).cloned());
    }

    /// Whether one of a room's closures lasts only for some dates.
    pub(crate) fn ends(&self, room: RoomId, closed: &Unavailable) -> bool {
        self.spells_of(room, closed).next().is_some()
    }

    /// Those of a room's spells that are this closure. A lasting closure has none.
    fn spells_of<'a>(&'a self, room: RoomId, closed: &'a Unavailable) -> impl Iterator<Item = &'a Spell> {
        self.spells.get(&room).into_iter().flatten().filter(move |spell| spell.closed == *closed)
    }
}
