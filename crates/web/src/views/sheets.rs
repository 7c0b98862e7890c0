//! Weeks that are only read: on paper, and by the public. They say nothing of students, sizes or rules.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use timeweave_model::{MeetingId, Term};
use timeweave_report::internal::{attending_parts, ordered_days};
use timeweave_report::{Block, Label, Owner, WeekGrid};
use timeweave_service::{Caller, OperationError, View};

pub(crate) use super::parts::ShownTime;
use super::week::{ALL, ALL_CLASSES, kinds};
use crate::Result;

/// One owner's week.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "WeekSheet"))]
pub(crate) struct Sheet {
    name: String,
    days: Vec<u8>,
    blocks: Vec<Block>,
    meetings: Vec<Entry>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "SheetEntry"))]
pub(crate) struct Entry {
    id: usize,
    name: String,
    title: String,
    course: usize,
    /// Nothing, if it is not placed.
    time: Option<ShownTime>,
    room: String,
    instructors: String,
    /// Its weeks if they are not the usual ones, and the parts of a group that attend it if not all do.
    remarks: Vec<String>,
}

impl Entry {
    pub fn new(view: &View, id: MeetingId) -> Self {
        let (term, timetable): (&Term, _) = (&view.term, &view.outcome.timetable);
        let Label { name, room, instructors, weeks } = Label::new(term, timetable, id);
        let section = term.meetings[id].sections.first().map(|&section| &term.sections[section]);
        let placement = timetable.placements[id].filter(|_| timetable.holds(term, id));
        Self {
            id: id.index(),
            name,
            title: section.map(|it| it.title.clone()).unwrap_or_default(),
            course: section.map_or(0, |it| it.course.index()),
            time: placement.map(|it| ShownTime::new(term, it.time)),
            room,
            instructors,
            remarks: weeks.into_iter().collect(),
        }
    }
}

impl Sheet {
    /// The week of some meetings. `days` are those of the whole timetable.
    pub fn new(view: &View, days: &[u8], by: &str, name: &str, meetings: &[MeetingId]) -> Self {
        let (term, timetable) = (&view.term, &view.outcome.timetable);
        let placed: Vec<MeetingId> = meetings.iter().copied().filter(|&id| timetable.holds(term, id)).collect();
        let mut parts =
            if by == Owner::Group.name() { attending_parts(term, timetable, name) } else { BTreeMap::new() };
        let entry = |&id: &MeetingId| {
            let mut entry = Entry::new(view, id);
            entry.remarks.extend(parts.remove(&id));
            entry
        };
        Self {
            name: name.to_owned(),
            days: days.to_vec(),
            blocks: WeekGrid::new(name, timetable, &placed).blocks,
            meetings: meetings.iter().map(entry).collect(),
        }
    }
}

#[derive(Deserialize)]
pub(crate) struct Kind {
    by: String,
}

/// The week of each owner of one kind that has a class.
pub(crate) fn booklet(view: &View, _: &Caller, Kind { by }: Kind) -> Result<Vec<Sheet>> {
    let (term, timetable) = (&view.term, &view.outcome.timetable);
    let mut owners = match kinds(term).into_iter().find(|kind| kind.name() == by) {
        Some(kind) => kind.all_meetings(term, timetable),
        None if by == ALL => vec![(ALL_CLASSES, term.meetings.indices().collect())],
        None => return Err(OperationError::Invalid("this term has no weeks of that kind".into())),
    };
    owners.retain(|(_, meetings)| meetings.iter().any(|&id| timetable.holds(term, id)));
    let days = ordered_days(timetable);
    Ok(owners.iter().map(|(name, meetings)| Sheet::new(view, &days, &by, name, meetings)).collect())
}
