//! Times, meetings and sections as several views show them.

use std::collections::HashSet;

use serde::Serialize;
use timeweave_model::{CourseId, DepartmentId, IndexVec, MeetingId, Minutes, SectionId, Term, Time};
use timeweave_service::{Caller, Permission, View};

/// The same as `Time` in timetable.proto, so that the page has one form of it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct ShownTime {
    weekdays: Vec<u8>,
    start_minute: Minutes,
    end_minute: Minutes,
    weeks: Vec<u8>,
}

impl ShownTime {
    /// A time that runs all term lists no weeks, which halves a long list of sections.
    pub fn new(term: &Term, time: Time) -> Self {
        let is_part = time.weeks.0 & term.all_weeks().0 != term.all_weeks().0;
        Self {
            weekdays: time.days.iter().map(|day| day + 1).collect(),
            start_minute: time.start,
            end_minute: time.end,
            weeks: time.weeks.iter().filter(|&week| is_part && week < term.weeks).map(|week| week + 1).collect(),
        }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct ShownMeeting {
    #[cfg_attr(test, ts(as = "u32"))]
    id: MeetingId,
    name: String,
    /// With `index`, what requests name it by.
    section: String,
    index: usize,
    sections: Vec<String>,
    #[cfg_attr(test, ts(as = "u32"))]
    course: CourseId,
    time: Option<ShownTime>,
    room: String,
    instructors: Vec<String>,
    placed: bool,
    broken: bool,
    fixed: bool,
    pinned: bool,
    may_change: bool,
    /// In a group's week, the parts that attend it, if not all do.
    pub parts: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct ShownSection {
    name: String,
    title: String,
    course: String,
    department: String,
    size: u32,
    limit: Option<u32>,
    enrolled: u64,
    pinned: bool,
    meetings: Vec<ShownMeeting>,
}

/// What is looked up for each meeting, gathered once.
pub(super) struct Parts<'a> {
    view: &'a View,
    may_schedule: bool,
    broken: HashSet<MeetingId>,
    pinned: HashSet<&'a str>,
}

impl<'a> Parts<'a> {
    pub fn new(view: &'a View, caller: &Caller) -> Self {
        let broken = view.outcome.verdict.violations.iter().flat_map(|violation| violation.meetings.iter().copied());
        Self {
            view,
            may_schedule: caller.may(Permission::Schedule),
            broken: broken.collect(),
            pinned: view.info.pinned.iter().map(String::as_str).collect(),
        }
    }

    /// A meeting, named as one of `section`'s.
    pub fn meeting(&self, id: MeetingId, section: SectionId) -> ShownMeeting {
        let (term, timetable) = (&self.view.term, &self.view.outcome.timetable);
        let (meeting, section, placement) = (&term.meetings[id], &term.sections[section], timetable.placements[id]);
        let sections: Vec<String> = meeting.sections.iter().map(|&id| term.sections[id].name.clone()).collect();
        ShownMeeting {
            id,
            name: term.meeting_name(id),
            section: section.name.clone(),
            index: section.meetings.iter().position(|&own| own == id).unwrap_or_default(),
            course: section.course,
            time: placement.map(|it| it.time).or(meeting.pinned_time()).map(|time| ShownTime::new(term, time)),
            room: placement.and_then(|it| it.room).map(|room| term.rooms[room].name.clone()).unwrap_or_default(),
            instructors: meeting.instructors.iter().map(|&id| term.instructors[id].name.clone()).collect(),
            placed: timetable.holds(term, id),
            broken: self.broken.contains(&id),
            fixed: meeting.pinned_time().is_some() || meeting.pinned_room().is_some(),
            pinned: sections.iter().any(|name| self.pinned.contains(name.as_str())),
            may_change: self.may_schedule && self.view.may_move(id),
            parts: String::new(),
            sections,
        }
    }

    pub fn section(&self, id: SectionId, enrolled: &IndexVec<SectionId, u64>) -> ShownSection {
        let term = &self.view.term;
        let section = &term.sections[id];
        ShownSection {
            name: section.name.clone(),
            title: section.title.clone(),
            course: term.courses[section.course].name.clone(),
            department: department_name(term, section.department),
            size: section.size,
            limit: section.limit,
            enrolled: enrolled[id],
            pinned: self.pinned.contains(section.name.as_str()),
            meetings: section.meetings.iter().map(|&meeting| self.meeting(meeting, id)).collect(),
        }
    }
}

pub(super) fn department_name(term: &Term, department: Option<DepartmentId>) -> String {
    department.map(|id| term.departments[id].clone()).unwrap_or_default()
}
