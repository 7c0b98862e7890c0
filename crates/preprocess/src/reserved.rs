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
