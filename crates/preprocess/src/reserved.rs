//! Sections that are reserved, in a form that the search need not know of.

use rustc_hash::FxHashMap;
use timeweave_model::{Course, CourseId, GroupId, IndexVec, Instance, MeetingId, SectionId, Student};

use crate::enrolment::Enrolment;

/// Whoever is barred from some sections of a course asks for a further course, which has only the others.
pub(crate) fn narrow(term: &Instance, enrolment: &mut Enrolment) {
    if term.additions().reserved().is_empty() {
        return;
    }
    let (Enrolment { courses, students, .. }, mut narrowed) = (enrolment, Narrowed::default());
    for (student, seeker) in term.students.iter().zip(students) {
        seeker.requests.iter_mut().for_each(|request| *request = narrowed.course(term, courses, student, *request));
    }
}

/// Whoever must stay in another department's sections asks for a further course, which has only those, and whoever is
/// in none asks for one that has none. The search would otherwise trade its own courses against moves that are then
/// taken back.
pub(crate) fn keep_rosters(term: &Instance, enrolment: &mut Enrolment) {
    let Some(ours) = term.scope.department.as_ref().filter(|_| term.additions().care().keeps_rosters) else { return };
    let is_foreign = |&id: &SectionId| term.sections[id].department.map(|id| &term.departments[id]) != Some(ours);
    // A course that has no times yet is in nobody's way.
    let is_timed = |&id: &MeetingId| term.meetings[id].present_time.is_some_and(|time| time.days.count() > 0);
    let is_shut = |course: &Course| {
        course.sections().all(|id| is_foreign(&id))
            && course.sections().any(|id| term.sections[id].meetings.iter().any(is_timed))
    };
    let shut: IndexVec<CourseId, bool> = term.courses.iter().map(|it| enrolment.may_refuse && is_shut(it)).collect();
    let (Enrolment { courses, students, .. }, mut made) = (enrolment, FxHashMap::default());
    for (student, seeker) in term.students.iter().zip(students) {
        for (&course, request) in student.requests.iter().zip(&mut seeker.requests) {
            let held = student.present_sections.iter().copied().filter(|&id| term.sections[id].course == course);
            let held: Vec<SectionId> = held.collect();
            if shut[course] || held.iter().any(is_foreign) {
                let open = *request;
                *request = *made.entry((open, held)).or_insert_with_key(|(_, held)| {
                    let mut ways = courses[open].clone();
                    ways.iter_mut().flatten().for_each(|sections| sections.retain(|id| held.contains(id)));
                    ways.retain(|way| way.iter().all(|sections| !sections.is_empty()));
                    if (ways.is_empty() && !held.is_empty()) || ways == courses[open] {
                        open
                    } else {
                        courses.push(ways)
                    }
                });
            }
        }
    }
}

/// The further courses that have been made.
#[derive(Default)]
pub(crate) struct Narrowed(FxHashMap<(CourseId, Option<GroupId>), CourseId>);

impl Narrowed {
    /// The course with only the sections that a student may take.
    pub fn course(
        &mut self,
        term: &Instance,
        courses: &mut IndexVec<CourseId, Vec<Vec<Vec<SectionId>>>>,
        student: &Student,
        course: CourseId,
    ) -> CourseId {
        *self.0.entry((course, student.group)).or_insert_with(|| {
            let mut ways = courses[course].clone();
            let is_open = |&section: &SectionId| !term.additions().reserved().bars(term, student, section);
            ways.iter_mut().flatten().for_each(|sections| sections.retain(is_open));
            if ways == courses[course] { course } else { courses.push(ways) }
        })
    }
}
