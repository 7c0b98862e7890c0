//! The spots and the text of a class that has moved.

use std::collections::BTreeMap;

use timeweave_model::periods::Hours;
use timeweave_model::{Days, Weeks};

use super::Drawing;
use super::cells::{Found, Role};
use super::heads::Span;
use super::layout::Spot;
use super::meetings::{Meeting, PAUSE, Showing};
use super::picture::Picture;
use crate::Faults;
use crate::grid::xlsx::xml::spliced;
use crate::spelling::clock::DAY;
use crate::spelling::{day_names, names};

/// Where a meeting is to be.
pub(super) struct Move {
    pub days: Days,
    pub span: Span,
    pub rooms: Vec<String>,
}

/// A text for one spot.
pub(super) struct Written {
    pub picture: usize,
    pub spot: usize,
    pub text: String,
    pub from: Showing,
}

/// The headings of a spot that no move changes, and whether it is a room's.
type View<'a> = (Option<&'a str>, Option<&'a str>, Option<u64>, bool);

fn view<'a>(picture: &'a Picture, spot: &'a Spot) -> View<'a> {
    let named = |role| picture.named(spot, role);
    (named(Role::Group), named(Role::Instructor), spot.weeks.map(|weeks| weeks.0), named(Role::Room).is_some())
}

/// Which column a spot is in, or which row where the times run across.
fn lane(picture: &Picture, spot: &Spot) -> u32 {
    if picture.layout.is_across { spot.area.top } else { spot.area.left }
}

/// A meeting in each view that showed it. Where a grid has no place for it, it keeps its cell and says where it is.
pub(super) fn written(
    drawing: &Drawing,
    meeting: &Meeting,
    to: &Move,
    is_shared: bool,
) -> Result<Vec<Written>, Faults> {
    let at = |picture: usize, spot: usize| (&drawing.pictures[picture], &drawing.pictures[picture].layout.spots[spot]);
    let mut views: BTreeMap<View, Vec<Showing>> = BTreeMap::new();
    for &showing in &meeting.showings {
        let (picture, spot) = at(showing.picture, showing.spot);
        views.entry(view(picture, spot)).or_default().push(showing);
    }
    let mut all = Vec::new();
    for (own, showings) in views {
        let from = showings[0];
        let had: Vec<u32> =
            showings.iter().map(|it| at(it.picture, it.spot)).map(|(it, spot)| lane(it, spot)).collect();
        let mut lanes = places(drawing, own, to, &had);
        let is_placed = !lanes.is_empty() && (!own.3 || lanes.len() >= to.rooms.len());
        if !is_placed {
            lanes = vec![(from.picture, vec![from.spot])];
        }
        for (picture, mut spots) in lanes {
            let spans: Vec<Span> = spots.iter().filter_map(|&spot| at(picture, spot).1.span).collect();
            let is_unbroken = spans.windows(2).all(|two| two[1].0 <= two[0].1 + PAUSE);
            let fills =
                is_placed && is_unbroken && spans.first().zip(spans.last()).map(|(a, b)| (a.0, b.1)) == Some(to.span);
            spots.truncate(if fills { spots.len() } else { 1 });
            let (_, spot) = at(picture, spots[0]);
            let says = Says {
                days: spot.days != Some(to.days),
                hours: !fills,
                room: !(own.3 && is_placed),
                weeks: is_shared.then_some(meeting.weeks),
            };
            if (says.days || says.hours) && to.span.0 > DAY {
                let sheet = &drawing.pictures[from.picture];
                let entry = &sheet.layout.entries[from.entry];
                let problem = format!(
                    "this now meets on {} in {}, for which its grid has no place",
                    day_names::plain(to.days),
                    Hours(to.span.0, to.span.1)
                );
                return Err(sheet
                    .fault(
                        entry.cells[0],
                        &entry.text,
                        problem,
                        "add that day or period to the grid, or use timetable.xlsx",
                    )
                    .into());
            }
            let text = text(&drawing.pictures[from.picture], from, meeting, to, says);
            all.extend(spots.into_iter().map(|spot| Written { picture, spot, text: text.clone(), from }));
        }
    }
    Ok(all)
}

/// The spots of a view at the new time, lane by lane. Of several lanes under one heading, it takes those that it `had`.
fn places(drawing: &Drawing, own: View, to: &Move, had: &[u32]) -> Vec<(usize, Vec<usize>)> {
    let rooms: Vec<String> = to.rooms.iter().map(|room| names::key(room)).collect();
    let mut lanes: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (place, picture) in drawing.pictures.iter().enumerate() {
        for (number, spot) in picture.layout.spots.iter().enumerate().filter(|(_, spot)| spot.days == Some(to.days)) {
            let is_then = spot.span.is_none_or(|span| span.0 < to.span.1 && to.span.0 < span.1);
            if is_then && view(picture, spot) == own {
                let room = picture.named(spot, Role::Room).map(names::key);
                if room.as_ref().is_none_or(|room| rooms.contains(room)) {
                    lanes.entry((room, place, spot.block, lane(picture, spot))).or_default().push(number);
                }
            }
        }
    }
    let lanes: Vec<_> = lanes.into_iter().collect();
    let is_free = |picture: usize, spots: &[usize]| {
        drawing.pictures[picture].layout.entries.iter().all(|it| !it.spots.iter().any(|spot| spots.contains(spot)))
    };
    let mut chosen = Vec::new();
    for of_room in lanes.chunk_by(|a, b| a.0.0 == b.0.0) {
        let same: Vec<_> = of_room
            .iter()
            .filter(|(key, _)| had.contains(&key.3) && (key.1, key.2) == (of_room[0].0.1, of_room[0].0.2))
            .collect();
        let other = of_room.iter().find(|(key, spots)| is_free(key.1, spots)).unwrap_or(&of_room[0]);
        chosen.extend(
            if same.is_empty() { vec![other] } else { same }.into_iter().map(|(key, spots)| (key.1, spots.clone())),
        );
    }
    chosen
}

/// What a text must say, because its place does not.
#[derive(Clone, Copy)]
struct Says {
    days: bool,
    hours: bool,
    room: bool,
    weeks: Option<Weeks>,
}

fn text(picture: &Picture, from: Showing, meeting: &Meeting, to: &Move, says: Says) -> String {
    let (whole, (range, found)) = (&picture.layout.entries[from.entry].text, &picture.found[from.entry][from.class]);
    let own = &whole[range.clone()];
    let Found::Class(class) = found else { return own.to_owned() };
    let (mut changes, mut lines) = (Vec::new(), Vec::new());
    let day = |day: u8| {
        picture
            .language()
            .ways
            .first()
            .map_or_else(|| day_names::plain(Days(1 << day)), |way| way[usize::from(day)].clone())
    };
    let days = if says.days || class.days.is_some() {
        to.days.iter().map(|it| day(it) + " ").collect()
    } else {
        String::new()
    };
    let time = match timeweave_model::periods::of(to.span.0).zip(timeweave_model::periods::of(to.span.1)) {
        Some((first, last)) => format!("{first}-{last}节"),
        None => format!("{days}{}", Hours(to.span.0, to.span.1)),
    };
    let is_same_time = (to.days, to.span) == (meeting.days, meeting.span) && !says.days;
    match class.time_place.clone() {
        Some(_) if is_same_time => {}
        // A day is read only at the start of a line.
        Some(place) if days.is_empty() || place.start == range.start || whole[..place.start].ends_with('\n') => {
            changes.push((&whole[place], time))
        }
        Some(place) => {
            changes.push((&whole[place], String::new()));
            lines.push(time);
        }
        None => lines.extend((says.days || says.hours).then_some(time)),
    }
    let rooms = if to.rooms.is_empty() { "TBA".to_owned() } else { to.rooms.join(", ") };
    let is_headed = picture.named(&picture.layout.spots[from.spot], Role::Room).is_some();
    match &class.room_places[..] {
        [] => lines.extend((says.room && (to.rooms != meeting.rooms || is_headed)).then(|| format!("Room: {rooms}"))),
        _ if to.rooms == meeting.rooms => {}
        [first, others @ ..] => {
            // The list of rooms may have `12` where the cell has `Room 12`.
            let old = &whole[first.clone()];
            let label =
                meeting.rooms.first().and_then(|room| old.strip_suffix(room.as_str())).filter(|_| !to.rooms.is_empty());
            changes.push((old, format!("{}{rooms}", label.unwrap_or_default())));
            changes.extend(others.iter().map(|other| (&whole[other.clone()], String::new())));
        }
    }
    lines.extend(says.weeks.map(|weeks| format!("Weeks: {}", super::lists::weeks(weeks).replace(';', ","))));
    [spliced(own, changes)].into_iter().chain(lines).collect::<Vec<_>>().join("\n")
}
