//! Between a timetable of one version of a term, and the same in names, which any later version can take up.

use rustc_hash::FxHashMap;
use timeweave_model::{
    CourseId, Days, Instance, Meeting, MeetingId, Minutes, Placement, RequestTerms, RoomId, SectionId, Student, Term,
    Time, Timetable, Weeks,
};
use timeweave_wire::store::{NamedMeeting, NamedSection, NamedStudent, NamedTimetable, WeeklyTime};

/// A timetable in names. `term` must be as it was read, with no mode of a run applied.
pub fn named(term: &Term, timetable: &Timetable) -> NamedTimetable {
    let room = |room: Option<RoomId>| room.map(|room| term.rooms[room].name.clone()).unwrap_or_default();
    let sections = term.sections.iter().map(|section| {
        let meetings = section.meetings.iter().map(|&id| NamedMeeting {
            time: timetable.placements[id].map(|placement| to_stored(placement.time)),
            room: room(timetable.placements[id].and_then(|placement| placement.room)),
            given_time: term.meetings[id].present_time.map(to_stored),
            given_room: room(term.meetings[id].present_room),
        });
        NamedSection { name: section.name.clone(), meetings: meetings.collect() }
    });
    let places = |sections: &[SectionId]| sections.iter().map(|section| section.index() as u32).collect();
    let students = term.students.iter().zip(&timetable.enrolments).map(|(student, sections)| NamedStudent {
        name: student.name.clone(),
        is_group: student.group.is_some(),
        sections: places(sections),
        given_sections: places(&student.present_sections),
    });
    NamedTimetable { sections: sections.collect(), students: students.collect() }
}

/// The timetable for a term that may have changed since. What is gone is left out. What is new, and what the term has
/// since been told otherwise, is as the term says.
pub fn resolve(term: &Term, stored: &NamedTimetable) -> Timetable {
    resolve_on_terms(term, &RequestTerms::default(), stored)
}

/// The successor of [`resolve`], for a term whose requests may have alternatives.
#[doc(hidden)]
pub fn resolve_in(term: &Instance, stored: &NamedTimetable) -> Timetable {
    let mut timetable = resolve_on_terms(term, term.additions().request_terms(), stored);
    for &student in term.additions().request_terms().0.keys() {
        // Someone who has since enrolled in the course itself gives up its alternative.
        let (serving, asked) = (term.serving(student, &timetable.enrolments[student]), &term.students[student]);
        timetable.enrolments[student].retain(|section| {
            let course = term.sections[*section].course;
            asked.requests.contains(&course)
                || asked.present_sections.contains(section)
                || serving.iter().any(|it| it.0 == course)
        });
    }
    timetable
}

fn resolve_on_terms(term: &Term, terms: &RequestTerms, stored: &NamedTimetable) -> Timetable {
    let (mut timetable, sections) = (Timetable::present(term), sections_of(term, stored));
    for_each_place(term, stored, &sections, |id, stored, time, room| {
        let (meeting, given_time) = (&term.meetings[id], stored.given_time.map(from_stored));
        let told_time = meeting.present_time.filter(|&time| given_time.map(span) != Some(span(time)));
        let told_room = meeting.present_room.filter(|&room| term.rooms[room].name != stored.given_room);
        let room = told_room.or(room).filter(|_| meeting.needs_room());
        timetable.placements[id] = told_time.or(time).map(|time| Placement { time, room });
    });
    let students: FxHashMap<_, _> = stored.students.iter().map(|one| ((&*one.name, one.is_group), one)).collect();
    for ((id, student), enrolment) in term.students.iter_enumerated().zip(&mut timetable.enrolments) {
        if let Some(stored) = students.get(&(&*student.name, student.group.is_some())) {
            *enrolment = enrol(term, student, stored, &sections, |course| terms.offers(id, course));
        }
    }
    timetable
}

/// Only the places that the timetable itself gives, whatever the term has been told since. Nobody is enrolled.
pub fn bookings(term: &Term, stored: &NamedTimetable) -> Timetable {
    let mut timetable = Timetable::empty(term);
    for_each_place(term, stored, &sections_of(term, stored), |id, _, time, room| {
        timetable.placements[id] = time.map(|time| Placement { time, room });
    });
    timetable
}

fn sections_of(term: &Term, stored: &NamedTimetable) -> Vec<Option<SectionId>> {
    let by_name: FxHashMap<&str, SectionId> = term.sections.iter_enumerated().map(|(id, s)| (&*s.name, id)).collect();
    stored.sections.iter().map(|section| by_name.get(&*section.name).copied()).collect()
}

fn for_each_place(
    term: &Term,
    stored: &NamedTimetable,
    sections: &[Option<SectionId>],
    mut place: impl FnMut(MeetingId, &NamedMeeting, Option<Time>, Option<RoomId>),
) {
    let rooms: FxHashMap<&str, RoomId> = term.rooms.iter_enumerated().map(|(id, room)| (&*room.name, id)).collect();
    // Backwards, so that of sections which have since been cross-listed the first decides.
    for (section, id) in stored.sections.iter().zip(sections).rev() {
        let meetings = id.iter().flat_map(|&id| &term.sections[id].meetings);
        for (&id, stored) in meetings.zip(&section.meetings) {
            let meeting = &term.meetings[id];
            let room = rooms.get(&*stored.room).copied().filter(|_| meeting.needs_room() && !stored.room.is_empty());
            place(id, stored, stored.time.and_then(|time| fitted(meeting, from_stored(time))), room);
        }
    }
}

/// The time, with the weeks that the meeting has now, unless its length or its number of days has changed.
fn fitted(meeting: &Meeting, time: Time) -> Option<Time> {
    let shape = |time: Time| (time.days.count(), time.length());
    let own = || meeting.present_time.into_iter().chain(meeting.times.iter().map(|choice| choice.time));
    let like = own().find(|&own| own == time).or_else(|| own().find(|&own| span(own) == span(time)));
    match like.or_else(|| own().find(|&own| shape(own) == shape(time))) {
        Some(like) => Some(Time { weeks: like.weeks, ..time }),
        None => meeting.present_time,
    }
}

fn enrol(
    term: &Term,
    student: &Student,
    stored: &NamedStudent,
    sections: &[Option<SectionId>],
    will_do: impl Fn(CourseId) -> bool,
) -> Vec<SectionId> {
    let known =
        |places: &[u32]| -> Vec<SectionId> { places.iter().filter_map(|&at| *sections.get(at as usize)?).collect() };
    let (mut taken, given) = (known(&stored.sections), known(&stored.given_sections));
    let course = |section: SectionId| term.sections[section].course;
    if taken.len() < stored.sections.len() {
        let left = taken.clone();
        taken.retain(|&section| is_whole(term, course(section), &left));
    }
    let now = &student.present_sections;
    let has_left = |section| given.contains(&section) && !now.contains(&section);
    let is_still_given = |asked: CourseId| now.iter().any(|&section| course(section) == asked);
    let is_wanted = |course: CourseId| student.requests.contains(&course) || will_do(course);
    taken.retain(|&one| is_wanted(course(one)) && !(has_left(one) && is_still_given(course(one))));
    for &added in now.iter().filter(|section| !given.contains(section)) {
        // It takes the place of another of its component, and of that one's children.
        let alike = term.component_of(added).map_or(&[][..], |component| &component.sections);
        let lineage = |section: SectionId| std::iter::successors(Some(section), |&child| term.sections[child].parent);
        taken.retain(|&one| one != added && !lineage(one).any(|above| above != added && alike.contains(&above)));
        taken.push(added);
    }
    taken
}

fn is_whole(term: &Term, course: CourseId, taken: &[SectionId]) -> bool {
    term.courses[course].configurations.iter().any(|configuration| {
        configuration.components.iter().all(|component| component.sections.iter().any(|one| taken.contains(one)))
    })
}

fn span(time: Time) -> (Days, Minutes, Minutes) {
    (time.days, time.start, time.end)
}

fn to_stored(Time { days, start, end, weeks }: Time) -> WeeklyTime {
    WeeklyTime { days: days.0.into(), start_minute: start.into(), end_minute: end.into(), weeks: weeks.0 }
}

fn from_stored(WeeklyTime { days, start_minute, end_minute, weeks }: WeeklyTime) -> Time {
    Time { days: Days(days as u8), start: start_minute as Minutes, end: end_minute as Minutes, weeks: Weeks(weeks) }
}

#[cfg(test)]
mod tests;
