//! One owner's week, and the other owners of its kind.

use serde::{Deserialize, Serialize};
use timeweave_ingest::Edit;
use timeweave_model::{MeetingId, Room, Term};
use timeweave_report::internal::attending_parts;
use timeweave_report::internal::ordered_days;
use timeweave_report::{Block, Owner, WeekGrid};
use timeweave_service::{Caller, View};

use super::parts::{Parts, ShownMeeting, ShownTime, department_name};
use crate::Result;

/// What is left out, or is not there, is chosen so that the week has `section` in it.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Whose {
    by: Option<Owner>,
    name: Option<String>,
    section: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Week {
    by: Owner,
    name: String,
    owners: Vec<ListedOwner>,
    days: Vec<u8>,
    blocks: Vec<Block>,
    meetings: Vec<ShownMeeting>,
    has_section: bool,
    room: Option<ShownRoom>,
    unavailable: Vec<ShownTime>,
    may_edit: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct ListedOwner {
    name: String,
    meetings: usize,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct ShownRoom {
    name: String,
    capacity: Option<u32>,
    building: String,
    r#type: String,
    features: Vec<String>,
    department: String,
}

/// The kinds of owner that a term has, the most useful first. Students are never among them.
pub(super) fn kinds(term: &Term) -> Vec<Owner> {
    let counts = [
        (Owner::Department, term.departments.len()),
        (Owner::Room, term.rooms.len()),
        (Owner::Instructor, term.instructors.len()),
        (Owner::Course, term.courses.len()),
        (Owner::Group, term.groups.len()),
    ];
    counts.into_iter().filter(|&(_, count)| count > 0).map(|(kind, _)| kind).collect()
}

pub(crate) fn week(view: &View, caller: &Caller, whose: Whose) -> Result<Week> {
    let (term, timetable, kinds) = (&view.term, &view.outcome.timetable, kinds(&view.term));
    let section = whose.section.and_then(|name| term.sections.iter().find(|section| section.name == name));
    let has_section =
        |meetings: &[MeetingId]| section.is_some_and(|it| it.meetings.iter().any(|id| meetings.contains(id)));
    let mut by = whose.by.filter(|by| kinds.contains(by)).or(kinds.first().copied()).unwrap_or(Owner::Course);
    let mut owners = by.all_meetings(term, timetable);
    let named = |owners: &[(&str, _)], name: &str| owners.iter().position(|(known, _)| *known == name);
    // A class in several rooms is followed into the first.
    let first = |name: &str| named(&owners, name.split_once(';').filter(|_| by == Owner::Room)?.0);
    let mut chosen = whose.name.and_then(|name| named(&owners, &name).or_else(|| first(&name)));
    chosen = chosen.or_else(|| owners.iter().position(|(_, meetings)| has_section(meetings)));
    if let (None, Some(section)) = (chosen, section) {
        by = Owner::Course;
        owners = by.all_meetings(term, timetable);
        chosen = named(&owners, &term.courses[section.course].name);
    }
    let own = || named(&owners, &caller.department).filter(|_| by == Owner::Department);
    let chosen = chosen.or_else(own).or_else(|| owners.iter().position(|(_, meetings)| !meetings.is_empty()));
    let (name, meetings) = owners.get(chosen.unwrap_or(0)).map_or(("", &[][..]), |(name, meetings)| (name, meetings));

    let room = term.rooms.position(|room| by == Owner::Room && room.name == name);
    let instructor = term.instructors.position(|who| by == Owner::Instructor && who.name == name);
    let closed = room.iter().flat_map(|&id| &term.rooms[id].unavailable);
    let unavailable = closed.chain(instructor.iter().flat_map(|&id| &term.instructors[id].unavailable));
    let of_room = room.map(|_| Edit::SetRoomAvailability { room: name.into(), unavailable: Vec::new() });
    let edit = of_room
        .or(instructor.map(|_| Edit::SetInstructorAvailability { instructor: name.into(), unavailable: Vec::new() }));
    let placed: Vec<MeetingId> = meetings.iter().copied().filter(|&id| timetable.holds(term, id)).collect();
    let parts = Parts::new(view, caller);
    let attending = if by == Owner::Group { attending_parts(term, timetable, name) } else { Default::default() };
    let shown = |&id: &MeetingId| {
        let mut meeting = parts.meeting(id, *term.meetings[id].sections.first()?);
        meeting.parts = attending.get(&id).cloned().unwrap_or_default();
        Some(meeting)
    };
    let listed = owners.iter().map(|(name, meetings)| ListedOwner { name: name.to_string(), meetings: meetings.len() });
    Ok(Week {
        by,
        name: name.into(),
        owners: listed.collect(),
        days: ordered_days(timetable),
        blocks: WeekGrid::new(name, timetable, &placed).blocks,
        meetings: meetings.iter().filter_map(shown).collect(),
        has_section: section.is_some(),
        room: room.map(|id| facts(term, &term.rooms[id])),
        unavailable: unavailable.map(|it| ShownTime::new(term, it.time)).collect(),
        may_edit: edit.is_some_and(|edit| view.may_edit(caller, &edit)),
    })
}

pub(super) fn facts(term: &Term, room: &Room) -> ShownRoom {
    ShownRoom {
        name: room.name.clone(),
        capacity: room.capacity,
        building: room.building.map(|id| term.buildings[id].clone()).unwrap_or_default(),
        r#type: room.room_type.clone().unwrap_or_default(),
        features: room.features.clone(),
        department: department_name(term, room.department),
    }
}
