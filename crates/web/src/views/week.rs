//! One owner's week, and the other owners of its kind.

use serde::{Deserialize, Serialize};
use timeweave_ingest::Edit;
use timeweave_model::{MeetingId, Room, Term, Timetable};
use timeweave_report::internal::attending_parts;
use timeweave_report::internal::ordered_days;
use timeweave_report::{Block, Owner, WeekGrid};
use timeweave_service::{Caller, View};

use super::parts::{Parts, ShownMeeting, ShownTime, department_name};
use crate::Result;

pub(super) const ALL: &str = "all";
pub(super) const ALL_CLASSES: &str = "All classes";
const DAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/// What is left out, or is not there, is chosen so that the week has `section` in it.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Whose {
    by: Option<String>,
    name: Option<String>,
    section: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Week {
    /// The name of a kind of owner, or `all`.
    by: &'static str,
    name: String,
    owners: Vec<ListedOwner>,
    days: Vec<u8>,
    blocks: Vec<Block>,
    meetings: Vec<ShownMeeting>,
    has_section: bool,
    room: Option<ShownRoom>,
    unavailable: Vec<ShownTime>,
    /// Those of them that an edit replaces. The others are rules.
    editable: Vec<ShownTime>,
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

/// Whether a browser would be slow to draw every class at once.
fn is_too_full(timetable: &Timetable) -> bool {
    const MOST_BLOCKS: u32 = 1500;
    timetable.placements.iter().flatten().map(|it| it.time.days.count()).sum::<u32>() > MOST_BLOCKS
}

/// Every meeting as one week. A large term has each day by itself first.
fn all_classes(term: &Term, timetable: &Timetable) -> Vec<(&'static str, Vec<MeetingId>)> {
    let on = |day: u8| {
        let meets = |&id: &MeetingId| timetable.placements[id].is_some_and(|it| it.time.days.contains(day));
        (DAYS[usize::from(day)], term.meetings.indices().filter(meets).collect::<Vec<_>>())
    };
    let days = if is_too_full(timetable) { ordered_days(timetable) } else { Vec::new() };
    days.into_iter().map(on).chain([(ALL_CLASSES, term.meetings.indices().collect())]).collect()
}

pub(crate) fn week(view: &View, caller: &Caller, whose: Whose) -> Result<Week> {
    let (term, timetable, kinds) = (&view.term, &view.outcome.timetable, kinds(&view.term));
    let section = whose.section.and_then(|name| term.sections.iter().find(|section| section.name == name));
    let has_section =
        |meetings: &[MeetingId]| section.is_some_and(|it| it.meetings.iter().any(|id| meetings.contains(id)));
    // With no kind of owner it is the week of all classes, which a term without departments opens with.
    let usual = kinds.first().copied().filter(|&first| first == Owner::Department || is_too_full(timetable));
    let asked = kinds.iter().copied().find(|kind| Some(kind.name()) == whose.by.as_deref());
    let mut by = asked.or(usual).filter(|_| whose.by.as_deref() != Some(ALL));
    let mut owners = by.map_or_else(|| all_classes(term, timetable), |by| by.all_meetings(term, timetable));
    let named = |owners: &[(&str, _)], name: &str| owners.iter().position(|(known, _)| *known == name);
    // A class in several rooms is followed into the first.
    let first = |name: &str| named(&owners, name.split_once(';').filter(|_| by == Some(Owner::Room))?.0);
    let mut chosen = whose.name.and_then(|name| named(&owners, &name).or_else(|| first(&name)));
    chosen = chosen.or_else(|| owners.iter().position(|(_, meetings)| has_section(meetings)));
    if let (None, Some(section)) = (chosen, section) {
        by = Some(Owner::Course);
        owners = Owner::Course.all_meetings(term, timetable);
        chosen = named(&owners, &term.courses[section.course].name);
    }
    let own = || named(&owners, &caller.department).filter(|_| by == Some(Owner::Department));
    let chosen = chosen.or_else(own).or_else(|| owners.iter().position(|(_, meetings)| !meetings.is_empty()));
    let (name, meetings) = owners.get(chosen.unwrap_or(0)).map_or(("", &[][..]), |(name, meetings)| (name, meetings));

    let room = term.rooms.position(|room| by == Some(Owner::Room) && room.name == name);
    let instructor = term.instructors.position(|who| by == Some(Owner::Instructor) && who.name == name);
    let closed = room.iter().flat_map(|&id| &term.rooms[id].unavailable);
    let unavailable = closed.chain(instructor.iter().flat_map(|&id| &term.instructors[id].unavailable));
    let editable = unavailable.clone().filter(|it| !it.source.file.starts_with(timeweave_model::KEPT_PREFIX));
    let of_room = room.map(|_| Edit::SetRoomAvailability { room: name.into(), unavailable: Vec::new() });
    let edit = of_room
        .or(instructor.map(|_| Edit::SetInstructorAvailability { instructor: name.into(), unavailable: Vec::new() }));
    let placed: Vec<MeetingId> = meetings.iter().copied().filter(|&id| timetable.holds(term, id)).collect();
    let parts = Parts::new(view, caller);
    let attending = if by == Some(Owner::Group) { attending_parts(term, timetable, name) } else { Default::default() };
    let shown = |&id: &MeetingId| {
        let mut meeting = parts.meeting(id, *term.meetings[id].sections.first()?);
        meeting.parts = attending.get(&id).cloned().unwrap_or_default();
        Some(meeting)
    };
    let listed = owners.iter().map(|(name, meetings)| ListedOwner { name: name.to_string(), meetings: meetings.len() });
    let mut blocks = WeekGrid::new(name, timetable, &placed).blocks;
    let day = (0..).zip(DAYS).find(|(_, day)| by.is_none() && *day == name).map(|(day, _)| day);
    blocks.retain(|block| day.is_none_or(|day| day == block.day));
    Ok(Week {
        by: by.map_or(ALL, Owner::name),
        name: name.into(),
        owners: listed.collect(),
        days: day.map_or_else(|| ordered_days(timetable), |day| vec![day]),
        blocks,
        meetings: meetings.iter().filter_map(shown).collect(),
        has_section: section.is_some(),
        room: room.map(|id| facts(term, &term.rooms[id])),
        editable: editable.map(|it| ShownTime::new(term, it.time)).collect(),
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
