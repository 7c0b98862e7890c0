//! The use of rooms: the week's peaks, and the figures by size, building and room.

use maud::{Markup, html};

use super::{Part, number, percent};
use crate::usage::{Figures, Usage};
use crate::words::DAY_NAMES;

const SHADES: u8 = 5;
const MOST_OPEN: usize = 60;
const MOST_ROOMS: usize = 2_000;

/// 0 for no use, up to [`SHADES`].
fn shade(share: f32) -> u8 {
    (share * f32::from(SHADES)).ceil().min(SHADES.into()) as u8
}

pub(super) fn maps(usage: &Usage) -> Option<Part> {
    let (days, hours) = (&usage.days, &usage.hours);
    let list = |title: &str, is_mean: bool, rows: &mut dyn Iterator<Item = &Figures>| {
        html! { table.list.rooms {
            thead { tr {
                th { (title) } @if is_mean { th.number { "rooms" } } th.number { "seats" }
                th.number { @if is_mean { "hours a room" } @else { "hours" } }
                th.number { "seat fill" } th.number { "filled hours" }
                th.days { div { @for &day in days { span { (DAY_NAMES[usize::from(day)][..3]) } } } }
            } }
            @for it in rows.take(MOST_ROOMS) { tr {
                td { (it.name) }
                @if is_mean { td.number { (number(it.rooms)) } }
                td.number { @if let Some(seats) = it.seats { (number(seats)) } }
                td.number { (format!("{:.1}", it.hours)) }
                td.number { @if let Some(fill) = it.seat_fill { (percent(fill)) } }
                td.number { @if let Some(filled) = it.filled_hours { (format!("{filled:.1}")) } }
                td { (strip(it, days, hours)) }
            } }
        } }
    };
    let rooms = &usage.rooms;
    let body = html! {
        @for note in &usage.notes { p.quiet { (note) } }
        h3 { "The share of all rooms that is in use, hour by hour" }
        table.heat {
            tr { th {} @for hour in hours { th { (timeweave_model::Clock(hour * 60)) } } }
            @for &day in days { tr {
                th { (DAY_NAMES[usize::from(day)]) }
                @for share in hours.iter().map(|&hour| usage.campus.share(day, hour)) {
                    td.{ "h" (shade(share)) } { @if share > 0.0 { (percent(share.into())) } }
                }
            } }
        }
        (list("size", true, &mut [&usage.campus].into_iter().chain(&usage.sizes)))
        @if !usage.buildings.is_empty() {
            details open[usage.buildings.len() <= MOST_OPEN] {
                summary { "Each building" }
                (list("building", true, &mut usage.buildings.iter()))
            }
        }
        details open[rooms.len() <= MOST_OPEN] {
            summary { "Each room, the busiest first" }
            (list("room", false, &mut rooms.iter().map(|room| &room.figures)))
            @if rooms.len() > MOST_ROOMS { p { (number(rooms.len() - MOST_ROOMS)) " quieter rooms are in room-use.csv." } }
        }
    };
    (usage.campus.rooms_in_use > 0).then(|| Part::new("Room use", body))
}

/// A room's week in one line, with one path for each shade and one stroke for each run of hours.
fn strip(usage: &Figures, days: &[u8], hours: &[u16]) -> Markup {
    let mut paths = vec![String::new(); usize::from(SHADES) + 1];
    for (position, &day) in days.iter().enumerate() {
        let shades: Vec<u8> = hours.iter().map(|&hour| shade(usage.share(day, hour))).collect();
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
