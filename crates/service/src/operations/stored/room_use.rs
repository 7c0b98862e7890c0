//! The figures of use of a stored timetable.

use timeweave_report::internal::{Figures, Usage, UsedRoom};
use timeweave_wire::v1;

use super::{Operations, Result};
use crate::Caller;

impl Operations {
    /// Hours, seat fill and their product, by room, size and building.
    #[doc(hidden)]
    pub fn get_room_use(&self, caller: &Caller, request: v1::TimetableRequest) -> Result<v1::RoomUsage> {
        let view = self.view(caller, &request.term, &request.timetable)?;
        let usage = Usage::new(&view.instance, &view.outcome.timetable);
        let figures = |it: &Figures| {
            let percent = |day: u8, hour: u16| (100.0 * it.share(day, hour)).round() as u32;
            v1::UseFigures {
                name: it.name.clone(),
                rooms: it.rooms,
                rooms_in_use: it.rooms_in_use,
                seats: it.seats,
                hours: it.hours,
                peak_hours: it.peak_hours,
                seat_fill: it.seat_fill,
                filled_hours: it.filled_hours,
                busy: usage.days.iter().flat_map(|&day| usage.hours.iter().map(move |&it| percent(day, it))).collect(),
                ..Default::default()
            }
        };
        let room = |it: &UsedRoom| v1::UseFigures {
            building: it.building.clone(),
            r#type: view.term.rooms[it.room].room_type.clone().unwrap_or_default(),
            ..figures(&it.figures)
        };
        let (peak_rooms, day, minute) = usage.peak;
        Ok(v1::RoomUsage {
            weeks: usage.weeks.iter().map(|week| u32::from(week) + 1).collect(),
            weekdays: usage.days.iter().map(|&day| u32::from(day) + 1).collect(),
            hours: usage.hours.iter().map(|&hour| hour.into()).collect(),
            campus: Some(figures(&usage.campus)),
            sizes: usage.sizes.iter().map(figures).collect(),
            buildings: usage.buildings.iter().map(figures).collect(),
            rooms: usage.rooms.iter().map(room).collect(),
            peak_rooms,
            peak_weekday: u32::from(day) + 1,
            peak_minute: minute.into(),
            notes: usage.notes.clone(),
        })
    }
}
