//! The heat maps of room use: the whole campus, and each room.

use maud::{Markup, html};
use timeweave_model::{Term, Timetable};

use super::{Part, number, percent, teaching_hours};
use crate::grid::ordered_days;
use crate::words::DAY_NAMES;
use crate::{RoomUse, campus_use, room_use};

const SHADES: u8 = 5;
const MOST_OPEN: usize = 60;
const MOST_ROOMS: usize = 2_000;

/// 0 for no use, up to [`SHADES`].
fn shade(share: f32) -> u8 {
    (share * f32::from(SHADES)).ceil() as u8
}

pub(super) fn maps(term: &Term, timetable: &Timetable) -> Option<Part> {
    let mut rooms = room_use(term, timetable);
    rooms.iter().find(|room| room.hours > 0.0)?;
    rooms.sort_by(|a, b| b.hours.total_cmp(&a.hours));
    let days: Vec<usize> = ordered_days(timetable).into_iter().map(usize::from).collect();
    let shown: Vec<u16> = teaching_hours(timetable).filter(|&hour| hour < 24 || term.is_in_periods()).collect();
    let hours: Vec<usize> = shown.iter().map(|&hour| usize::from(hour % 24)).collect();
    let campus = campus_use(&rooms);
    let body = html! {
        p.quiet { "The share of all rooms' time that is in use, in each hour of an average week." }
        table.heat {
            tr { th {} @for hour in &shown { th { (timeweave_model::Clock(hour * 60)) } } }
            @for &day in &days { tr {
                th { (DAY_NAMES[day]) }
                @for share in hours.iter().map(|&hour| campus[day][hour]) {
                    td.{ "h" (shade(share)) } { @if share > 0.0 { (percent(share.into())) } }
                }
            } }
        }
        details open[rooms.len() <= MOST_OPEN] {
            summary { "Each room, the busiest first" }
            table.list.rooms {
                thead { tr {
                    th { "room" } th.number { "seats" } th.number { "seats used" } th.number { "hours" }
                    th.days { div { @for &day in &days { span { (DAY_NAMES[day][..3]) } } } }
                } }
                @for usage in rooms.iter().take(MOST_ROOMS) { tr {
                    td { (term.rooms[usage.room].name) }
                    td.number { @if let Some(seats) = term.rooms[usage.room].capacity { (number(seats)) } }
                    td.number { @if let Some(used) = usage.seats_used { (percent(used)) } }
                    td.number { (format!("{:.1}", usage.hours)) }
                    td { (strip(usage, &days, &hours)) }
                } }
            }
            @if rooms.len() > MOST_ROOMS { p { (number(rooms.len() - MOST_ROOMS)) " quieter rooms are not shown." } }
        }
    };
    Some(Part::new("Room use", body))
}

/// A room's week in one line, with one path for each shade and one stroke for each run of hours.
fn strip(usage: &RoomUse, days: &[usize], hours: &[usize]) -> Markup {
    let mut paths = vec![String::new(); usize::from(SHADES) + 1];
    for (position, &day) in days.iter().enumerate() {
        let shades: Vec<u8> = hours.iter().map(|&hour| shade(usage.busy[day][hour])).collect();
        let mut x = position * (hours.len() + 1);
        for run in shades.chunk_by(|a, b| a == b) {
            paths[usize::from(run[0])] += &format!("M{x} 1h{}", run.len());
            x += run.len();
        }
    }
    html! {
        svg viewBox={ "0 0 " (days.len() * (hours.len() + 1)) " 2" } preserveAspectRatio="none" {
            @for (shade, path) in paths.iter().enumerate().filter(|(_, path)| !path.is_empty()) {
                path.{ "h" (shade) } d=(path) {}
            }
        }
    }
}
