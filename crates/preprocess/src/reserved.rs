//! Sections that are reserved, in a form that the search need not know of.

use rustc_hash::FxHashMap;
use timeweave_model::{CourseId, Instance, SectionId};

use crate::enrolment::Enrolment;

/// Whoever is barred from some sections of a course asks for a further course, which has only the others.
pub(crate) fn narrow(term: &Instance, enrolment: &mut Enrolment) {
    let reserved = term.additions().reserved();
    if reserved.is_empty() {
        return;
    }
    let Enrolment { courses, students, .. } = enrolment;
    let mut narrowed: FxHashMap<_, CourseId> = FxHashMap::default();
    for (student, seeker) in term.students.iter().zip(students) {
        for request in &mut seeker.requests {
            *request = *narrowed.entry((*request, student.group)).or_insert_with(|| {
                let mut ways = courses[*request].clone();
                let is_open = |&section: &SectionId| !reserved.bars(term, student, section);
                ways.iter_mut().flatten().for_each(|sections| sections.retain(is_open));
                if ways == courses[*request] { *request } else { courses.push(ways) }
            });
        }
    }
}
