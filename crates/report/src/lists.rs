//! `timetable.csv`, `enrollments.csv` and `group-enrollments.csv`.

use timeweave_model::{Clock, Days, Instance, MeetingId, RoomId, Term, Time, Timetable};

use crate::usual::Usual;
use crate::words::instructors;
use crate::{Table, row};

/// The columns that every timetable has. The reader knows one by them.
const ALWAYS: [&str; 8] = ["section", "course", "days", "start", "end", "room", "instructor", "weeks"];
/// Those that it has only if a row needs them to be read back as it was meant.
const IF_NEEDED: [&str; 5] = ["cross_list", "meetings", "minutes", "first_date", "last_date"];

/// A row for each meeting of each section, and one for a section with no meetings.
pub(crate) fn timetable<'a>(term: &'a Term, timetable: &Timetable) -> Table<'a> {
    let mut table = Table::new("timetable", &[&ALWAYS[..], &IF_NEEDED].concat());
    let usual = Usual::of_stretched(term);
    for section in &term.sections {
        let course = &term.courses[section.course].name;
        if section.meetings.is_empty() {
            table.rows.push(row![&section.name, course, "", "", "", "", "", "", "", "", "", "", ""]);
        }
        for &meeting in &section.meetings {
            let ((time, room), held) = (written(term, timetable, meeting), &term.meetings[meeting]);
            let like = time.or(held.present_time).or(held.times.first().map(|choice| choice.time));
            let lacking = like.filter(|_| !timetable.holds(term, meeting) && !held.waits());
            let weeks = like.map(|time| timeweave_model::Weeks(time.weeks.0 & term.all_weeks().0));
            let unusual = weeks.filter(|&weeks| weeks != usual.map_or(term.all_weeks(), |usual| usual.weeks));
            let own = || [held.first_date, held.last_date];
            let dates = usual.map(|it| if unusual.is_some() { own() } else { [Some(it.dates.0), Some(it.dates.1)] });
            let [first, last] = dates.unwrap_or_default().map(|date| date.map(|date| date.to_string()));
            table.rows.push(row![
                &section.name,
                course,
                time.map(|time| letters(time.days)),
                time.map(|time| Clock(time.start).to_string()),
                time.map(|time| Clock(time.end).to_string()),
                room.map(|room| &term.rooms[room].name),
                instructors(term, meeting, ";"),
                unusual.map(|weeks| weeks.to_string()),
                cross_list(term, meeting),
                lacking.map(|time| time.days.count()),
                lacking.map(|time| u32::from(time.length())),
                first,
                last,
            ]);
        }
    }
    for column in (ALWAYS.len()..table.columns.len()).rev() {
        if table.rows.iter().all(|row| row[column] == "".into()) {
            table.columns.remove(column);
            table.rows.iter_mut().for_each(|row| drop(row.remove(column)));
        }
    }
    table
}

/// Most people, and most files, mean Tuesday alone by `TU`.
fn letters(days: Days) -> String {
    Some(days.to_string()).filter(|letters| letters != "TU").unwrap_or_else(|| "UT".to_owned())
}

/// What the sections that attend a meeting together have in common: the name of the first.
fn cross_list(term: &Term, meeting: MeetingId) -> Option<&String> {
    let sections = &term.meetings[meeting].sections;
    sections.first().filter(|_| sections.len() > 1).map(|&first| &term.sections[first].name)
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

/// The same with `instead_of`, the course that each alternative stands in for, if any request has terms.
pub(crate) fn enrollments_on_terms<'a>(term: &'a Instance, timetable: &Timetable) -> Table<'a> {
    let mut table = enrollments(term, timetable);
    let all = term.additions().request_terms().0.values().flat_map(|own| own.values());
    if all.into_iter().all(|terms| terms.alternatives.is_empty()) {
        return table;
    }
    table.columns.push("instead_of");
    let people = timetable.enrolments.iter_enumerated().filter(|(id, _)| term.students[*id].group.is_none());
    let replaced = people.flat_map(|(student, sections)| {
        let answers = term.answers(student, sections);
        sections.iter().map(move |&section| {
            let course = Some(term.sections[section].course);
            let found =
                answers.iter().find(|(it, rank)| *rank > Some(0) && rank.and_then(|at| it.courses().nth(at)) == course);
            found.map(|(request, _)| &term.courses[request.course].name)
        })
    });
    table.rows.iter_mut().zip(replaced).for_each(|(row, course)| row.push(course.into()));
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
