//! The use of rooms, in whole percents of each hour that is taught in.

use serde::Serialize;
use timeweave_report::internal::ordered_days;
use timeweave_report::{RoomUse, campus_use, room_use, teaching_hours};
use timeweave_service::{Caller, View};

use super::Nothing;
use super::week::{ShownRoom, facts};
use crate::Result;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct CampusUse {
    days: Vec<u8>,
    hours: Vec<u16>,
    busy: Vec<Vec<u8>>,
    rooms: Vec<OneRoom>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct OneRoom {
    #[serde(flatten)]
    facts: ShownRoom,
    hours: f64,
    seats_used: Option<f64>,
    busy: Vec<Vec<u8>>,
}

pub(crate) fn rooms(view: &View, _: &Caller, _: Nothing) -> Result<CampusUse> {
    let (term, timetable) = (&view.term, &view.outcome.timetable);
    let mut rooms = room_use(term, timetable);
    rooms.sort_by(|a, b| b.hours.total_cmp(&a.hours));
    let days: Vec<u8> = ordered_days(timetable);
    let hours: Vec<u16> = teaching_hours(timetable).filter(|&hour| hour < 24 || term.is_in_periods()).collect();
    let percents = |busy: &[[f32; 24]; 7]| {
        let percent = |day: u8, hour: u16| (100.0 * busy[usize::from(day)][usize::from(hour % 24)]).round() as u8;
        days.iter().map(|&day| hours.iter().map(|&hour| percent(day, hour)).collect()).collect()
    };
    let one = |usage: &RoomUse| OneRoom {
        facts: facts(term, &term.rooms[usage.room]),
        hours: usage.hours,
        seats_used: usage.seats_used,
        busy: percents(&usage.busy),
    };
    let (busy, rooms) = (percents(&campus_use(&rooms)), rooms.iter().map(one).collect());
    Ok(CampusUse { days, hours, busy, rooms })
}
