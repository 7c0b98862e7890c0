//! `timetable.csv`, `enrollments.csv` and `group-enrollments.csv`.

use timeweave_model::{Clock, MeetingId, RoomId, Term, Time, Timetable};

use crate::words::{instructors, is_part_of_term};
use crate::{Table, row};

/// A row for each meeting of each section, and one for a section with no meetings.
pub(crate) fn timetable<'a>(term: &'a Term, timetable: &Timetable) -> Table<'a> {
    let mut table =
        Table::new("timetable", &["section", "course", "days", "start", "end", "room", "instructor", "weeks"]);
    for section in &term.sections {
        let course = &term.courses[section.course].name;
        if section.meetings.is_empty() {
            table.rows.push(row![&section.name, course, "", "", "", "", "", ""]);
        }
        for &meeting in &section.meetings {
            let (time, room) = written(term, timetable, meeting);
            table.rows.push(row![
                &section.name,
                course,
                time.map(|time| time.days.to_string()),
                time.map(|time| Clock(time.start).to_string()),
                time.map(|time| Clock(time.end).to_string()),
                room.map(|room| &term.rooms[room].name),
                instructors(term, meeting, ";"),
                time.filter(|&time| is_part_of_term(term, time)).map(|time| time.weeks.to_string()),
            ]);
        }
    }
    table
}

/// The time and room that the files give a meeting. One that is not placed has no room, and no time unless it is fixed.
pub(crate) fn written(term: &Term, timetable: &Timetable, meeting: MeetingId) -> (Option<Time>, Option<RoomId>) {
    match timetable.placements[meeting].filter(|_| timetable.holds(term, meeting)) {
        Some(placement) => (Some(placement.time), placement.room),
        None => (term.meetings[meeting].pinned_time(), None),
    }
}

/// A row for each section of each real student.
pub(crate) fn enrollments<'a>(term: &'a Term, timetable: &Timetable) -> Table<'a> {
    let mut table = Table::new("enrollments", &["student", "course", "section"]);
    for (student, sections) in term.students.iter().zip(&timetable.enrolments).filter(|(who, _)| who.group.is_none()) {
        for section in sections.iter().map(|&id| &term.sections[id]) {
            table.rows.push(row![&student.name, &term.courses[section.course].name, &section.name]);
        }
    }
    table
}

/// The same for each part of a group that stays together, with its group and how many it stands for.
pub(crate) fn group_enrollments<'a>(term: &'a Term, timetable: &Timetable) -> Table<'a> {
    let mut table = Table::new("group-enrollments", &["student", "course", "section", "group", "headcount"]);
    for (part, sections) in term.students.iter().zip(&timetable.enrolments) {
        let Some(group) = part.group.map(|group| &term.groups[group].name) else { continue };
        for section in sections.iter().map(|&id| &term.sections[id]) {
            table.rows.push(row![&part.name, &term.courses[section.course].name, &section.name, group, part.headcount]);
        }
    }
    table
}

/// The names of the students in each section.
pub(crate) fn rosters<'a>(term: &'a Term, timetable: &Timetable) -> Vec<Vec<&'a str>> {
    let mut rosters = vec![Vec::new(); term.sections.len()];
    for (student, sections) in term.students.iter().zip(&timetable.enrolments) {
        sections.iter().for_each(|section| rosters[section.index()].push(student.name.as_str()));
    }
    rosters
}
