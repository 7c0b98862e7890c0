//! Sections that are reserved, in a form that the search need not know of.

use rustc_hash::FxHashMap;
use timeweave_model::{CourseId, GroupId, IndexVec, Instance, SectionId, Student};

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

/// Whoever must stay in another department's sections asks for a further course, which has only those. The search would
/// otherwise make room for its own courses by moves that are then taken back.
pub(crate) fn keep_rosters(term: &Instance, enrolment: &mut Enrolment) {
    let Some(ours) = term.scope.department.as_ref().filter(|_| term.additions().care().keeps_rosters) else { return };
    let is_foreign = |&id: &SectionId| term.sections[id].department.map(|id| &term.departments[id]) != Some(ours);
    let (Enrolment { courses, students, .. }, mut made) = (enrolment, FxHashMap::default());
    for (student, seeker) in term.students.iter().zip(students) {
        for (&course, request) in student.requests.iter().zip(&mut seeker.requests) {
            let held = student.present_sections.iter().copied().filter(|&id| term.sections[id].course == course);
            let held: Vec<SectionId> = held.collect();
            if held.iter().any(is_foreign) {
                let open = *request;
                *request = *made.entry((open, held)).or_insert_with_key(|(_, held)| {
                    let mut ways = courses[open].clone();
                    ways.iter_mut().flatten().for_each(|sections| sections.retain(|id| held.contains(id)));
                    ways.retain(|way| way.iter().all(|sections| !sections.is_empty()));
                    if ways.is_empty() || ways == courses[open] { open } else { courses.push(ways) }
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
