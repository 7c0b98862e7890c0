//! The rooms that are free for some hours of a date.

use jiff::civil::Date;
use serde::Serialize;
use timeweave_model::{Instance, Minutes, Room, TermDay, Timetable};

use crate::words::{DAY_NAMES, sort_key};

/// A room that is open and unused. What is not known of it is empty.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct FreeRoom {
    /// Its name.
    pub room: String,
    /// Its seats.
    pub capacity: Option<u32>,
    /// Its building.
    pub building: String,
    /// Its type.
    #[serde(rename = "type")]
    pub room_type: String,
    /// Its equipment.
    pub features: Vec<String>,
    /// Its owner.
    pub department: String,
}

/// The smallest comes first. One of unknown size comes last, and only if no seats are asked for.
pub fn free_rooms(
    term: &Instance,
    timetable: &Timetable,
    date: Date,
    hours: (Minutes, Minutes),
    seats: u32,
) -> Vec<FreeRoom> {
    let free = term.agenda(timetable).free_rooms(date, hours.0, hours.1).into_iter().map(|id| &term.rooms[id]);
    let mut free: Vec<&Room> = free.filter(|room| room.capacity.unwrap_or(0) >= seats).collect();
    free.sort_by_cached_key(|room| (room.capacity.unwrap_or(u32::MAX), sort_key(&room.name)));
    let named = |room: &Room| FreeRoom {
        room: room.name.clone(),
        capacity: room.capacity,
        building: room.building.map(|id| term.buildings[id].clone()).unwrap_or_default(),
        room_type: room.room_type.clone().unwrap_or_default(),
        features: room.features.clone(),
        department: room.department.map(|id| term.departments[id].clone()).unwrap_or_default(),
    };
    free.into_iter().map(named).collect()
}

/// A sentence for a date that is unlike the others of its weekday.
pub fn day_in_words(day: TermDay) -> Option<String> {
    if day.is_holiday {
        return Some("It is a holiday, so no class meets.".to_owned());
    }
    (day.follows != day.weekday)
        .then(|| format!("It follows the timetable of a {}.", DAY_NAMES[usize::from(day.follows)]))
}
