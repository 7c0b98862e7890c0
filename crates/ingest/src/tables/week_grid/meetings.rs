//! From what the cells show to meetings: one for all the sheets, lanes, slots and weeks that show the same.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{Days, Minutes, Weeks};

use super::cells::{Found, Picked, Role};
use super::heads::Span;
use super::labels::Rooms;
use super::layout::{Scale, Spot};
use super::picture::{Picture, on_clock};
use crate::spelling::clock::DAY;
use crate::spelling::{names, squash};
use crate::tables::log::Log;

/// Slots with no longer a pause between them follow each other.
pub(super) const PAUSE: Minutes = 20;

/// One class of one entry, in one of its spots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Showing {
    pub picture: usize,
    pub entry: usize,
    pub class: usize,
    pub spot: usize,
}

/// What the meetings of one section have in common.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Class {
    pub course: String,
    pub label: String,
    pub component: String,
    pub groups: BTreeSet<String>,
    pub instructors: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Meeting {
    pub class: Class,
    pub title: String,
    pub days: Days,
    pub span: Span,
    /// All bits for every week.
    pub weeks: Weeks,
    pub rooms: Vec<String>,
    pub showings: Vec<Showing>,
}

impl Meeting {
    pub fn overlaps(&self, other: &Self) -> bool {
        self.days.meets(other.days)
            && self.weeks.meets(other.weeks)
            && self.span.0 < other.span.1
            && other.span.0 < self.span.1
    }

    fn shares_cell(&self, other: &Self) -> bool {
        let cell = |it: &Showing| (it.picture, it.entry, it.class);
        self.showings.iter().any(|own| other.showings.iter().any(|it| cell(it) == cell(own)))
    }

    fn absorb(&mut self, other: Self) {
        self.class.groups.extend(other.class.groups);
        for (own, more) in [(&mut self.rooms, other.rooms), (&mut self.class.instructors, other.class.instructors)] {
            let new: Vec<String> =
                more.into_iter().filter(|name| !own.iter().any(|it| squash(it) == squash(name))).collect();
            own.extend(new);
        }
        self.showings.extend(other.showings);
        self.span = (self.span.0.min(other.span.0), self.span.1.max(other.span.1));
        self.weeks.0 |= other.weeks.0;
    }
}

pub(super) fn of(pictures: &[Picture], rooms: &Rooms, log: &mut Log) -> Vec<Meeting> {
    let mut pieces = pieces(pictures, rooms, log);
    // Where only one week is named, that is the week that is shown, and no limit.
    if pieces.iter().all(|piece| piece.weeks == pieces[0].weeks && piece.weeks.0.count_ones() == 1) {
        pieces.iter_mut().for_each(|piece| piece.weeks = Weeks(u64::MAX));
    }
    let mut kinds_of_week = vec![u64::MAX];
    for weeks in pieces.iter().map(|piece| piece.weeks.0).collect::<BTreeSet<_>>() {
        kinds_of_week = kinds_of_week.iter().flat_map(|it| [it & weeks, it & !weeks]).filter(|it| *it != 0).collect();
    }
    let mut at_once: BTreeMap<_, Vec<Meeting>> = BTreeMap::new();
    for piece in &pieces {
        for &weeks in kinds_of_week.iter().filter(|weeks| *weeks & piece.weeks.0 != 0) {
            let alike = at_once.entry((squash(&piece.class.course), piece.days.0, weeks, piece.span)).or_default();
            let piece = Meeting { weeks: Weeks(weeks), ..piece.clone() };
            match alike.iter_mut().find(|other| are_one(pictures, other, &piece)) {
                Some(other) => other.absorb(piece),
                None => alike.push(piece),
            }
        }
    }
    let mut runs: BTreeMap<_, Vec<Meeting>> = BTreeMap::new();
    for piece in at_once.into_values().flatten() {
        let run = runs.entry((piece.class.clone(), piece.rooms.clone(), piece.days.0, piece.weeks.0)).or_default();
        let goes_on = |last: &&mut Meeting| {
            last.span.1 <= piece.span.0 && (piece.span.0 <= last.span.1 + PAUSE || last.shares_cell(&piece))
        };
        match run.iter_mut().rev().find(goes_on) {
            Some(last) => last.absorb(piece),
            None => run.push(piece),
        }
    }
    let mut weekly: BTreeMap<_, Vec<Meeting>> = BTreeMap::new();
    for run in runs.into_values().flatten() {
        let alike = weekly.entry((run.class.clone(), run.rooms.clone(), run.days.0, run.span)).or_default();
        match alike.iter_mut().find(|other| !other.weeks.meets(run.weeks)) {
            Some(other) => other.absorb(run),
            None => alike.push(run),
        }
    }
    let mut meetings: Vec<Meeting> = weekly.into_values().flatten().collect();
    for meeting in &mut meetings {
        meeting.showings.sort_unstable();
        meeting.showings.dedup();
    }
    meetings.sort_by_key(|meeting| meeting.showings[0]);
    meetings
}

/// Whether two classes of one course at one time are the same, seen twice.
fn are_one(pictures: &[Picture], a: &Meeting, b: &Meeting) -> bool {
    let agree = |a: &[String], b: &[String], key: fn(&str) -> String| {
        (!a.is_empty() && !b.is_empty()).then(|| b.iter().all(|name| a.iter().any(|other| key(other) == key(name))))
    };
    let person = |name: &str| names::person(name).map_or_else(|| squash(name), |words| words.concat());
    let (rooms, teachers) =
        (agree(&a.rooms, &b.rooms, names::key), agree(&a.class.instructors, &b.class.instructors, person));
    let [x, y] = [a, b].map(|it| &pictures[it.showings[0].picture]);
    let is_other_view = (x.side, x.titled) != (y.side, y.titled)
        && (a.class.groups.is_empty() || b.class.groups.is_empty() || !a.class.groups.is_disjoint(&b.class.groups));
    let is_same_part = a.class.component == b.class.component && a.class.label == b.class.label;
    a.shares_cell(b)
        || match (rooms, teachers) {
            (Some(true), Some(true)) => true,
            (Some(false), _) | (_, Some(false)) => false,
            (None, None) => is_other_view && is_same_part,
            _ => is_same_part,
        }
}

/// A meeting for each class in each of its spots.
fn pieces(pictures: &[Picture], rooms: &Rooms, log: &mut Log) -> Vec<Meeting> {
    let spots =
        pictures.iter().flat_map(|it| it.layout.spots.iter().filter_map(move |spot| it.named(spot, Role::Group)));
    let headed: BTreeSet<&str> = spots.collect();
    let mut pieces = Vec::new();
    for (place, picture) in pictures.iter().enumerate() {
        for (entry, found) in picture.found.iter().enumerate() {
            let own = &picture.layout.entries[entry];
            for (class, (range, found)) in found.iter().enumerate() {
                let Found::Class(picked) = found else { continue };
                for &spot in &own.spots {
                    let showing = Showing { picture: place, entry, class, spot };
                    match piece(picture, picked, &picture.layout.spots[spot], &headed, rooms) {
                        Ok(piece) => pieces.push(Meeting { showings: vec![showing], ..piece }),
                        Err((problem, mend)) => {
                            log.insist(picture.fault(own.cells[0], &own.text[range.clone()], problem, mend))
                        }
                    }
                }
            }
        }
    }
    pieces
}

fn piece(
    picture: &Picture,
    picked: &Picked,
    spot: &Spot,
    headed: &BTreeSet<&str>,
    listed: &Rooms,
) -> Result<Meeting, (&'static str, &'static str)> {
    // Periods in a cell only repeat a heading that is on the clock, and the other way round.
    let is_same_scale = |span: &Span| spot.span.is_none_or(|own| (own.0 > DAY) == (span.0 > DAY));
    let no_time = match picture.layout.scale {
        Scale::Days => ("this class gives no start and end", "write them in its cell, like `09:00-10:30`"),
        Scale::Periods => ("the period of this class has no time", "add it to the `periods` table"),
        Scale::Clock => ("the heading of this class's time cannot be read", "write it like `09:00-10:30`"),
    };
    let span = picked
        .span
        .and_then(|span| on_clock(span, &picture.grid))
        .filter(is_same_scale)
        .or(spot.span)
        .ok_or(no_time)?;
    let days = picked
        .days
        .or(spot.days)
        .ok_or(("no day is known for this class", "head its row or column with the name of a day"))?;
    let weeks = [picked.weeks, spot.weeks].into_iter().flatten().fold(u64::MAX, |all, weeks| all & weeks.0);
    let weeks = if weeks == 0 { picked.weeks.map_or(0, |weeks| weeks.0) } else { weeks };
    if weeks == 0 {
        return Err((
            "this class is in no week of the term",
            "correct the date that heads it, or the dates under [term]",
        ));
    }
    let or_heading = |own: &[String], role| {
        if own.is_empty() { picture.named(spot, role).map(str::to_owned).into_iter().collect() } else { own.to_vec() }
    };
    let of_heading = picture.named(spot, Role::Group);
    // On a group's own sheet, another group in a cell is a part of it.
    let (groups, parts): (Vec<&String>, Vec<&String>) =
        picked.groups.iter().partition(|it| of_heading.is_none() || headed.contains(it.as_str()));
    let label =
        parts.into_iter().fold(picked.section.clone(), |label, part| format!("{label} {part}")).trim().to_owned();
    let groups = groups.into_iter().map(String::as_str).chain(of_heading).map(str::to_owned).collect();
    let mut instructors = or_heading(&picked.instructors, Role::Instructor);
    instructors
        .extend(picture.named(spot, Role::Instructor).filter(|_| !picked.instructors.is_empty()).map(str::to_owned));
    instructors.dedup();
    let rooms = or_heading(&picked.rooms, Role::Room).into_iter().filter(|room| !names::is_undecided(room));
    let rooms = rooms.map(|room| listed.listed(&room, picture.language()).unwrap_or(&room).to_owned()).collect();
    let class =
        Class { course: picked.course.clone(), label, component: picked.component.clone(), groups, instructors };
    Ok(Meeting { class, title: picked.title.clone(), days, span, weeks: Weeks(weeks), rooms, showings: Vec::new() })
}
