//! The enrolled students whose sections are not what they were.

use timeweave_model::{CourseId, IndexVec, Instance, SectionId, StudentId, Term, Timetable, index_vec};

use crate::{Table, row};

/// A course that a student had, still asks for, and now has in other sections or not at all.
pub(super) struct Reseating {
    /// The student.
    pub student: StudentId,
    /// The course.
    pub course: CourseId,
    /// The sections that they have left.
    pub from: Vec<SectionId>,
    /// Those that they have joined. Empty if they have lost the course.
    pub to: Vec<SectionId>,
}

/// Every such course, in the order of the students.
pub(super) fn reseatings(term: &Instance, timetable: &Timetable) -> Vec<Reseating> {
    let mut found = Vec::new();
    for (student, who) in term.students.iter_enumerated() {
        let (before, now) = (&who.present_sections, &timetable.enrolments[student]);
        for request in term.requests_of(student).filter(|_| !before.is_empty() && before != now) {
            let course = request.course;
            let only_in = |week: &[SectionId], other: &[SectionId]| -> Vec<SectionId> {
                request.among(term, week).filter(|id| !other.contains(id)).collect()
            };
            let (from, to) = (only_in(before, now), only_in(now, before));
            found.extend((!from.is_empty()).then_some(Reseating { student, course, from, to }));
        }
    }
    found
}

/// For each section, how many of the students that it had now have other sections of any course, and how many have
/// lost a course.
pub(super) fn touched(term: &Term, reseatings: &[Reseating]) -> IndexVec<SectionId, [u64; 2]> {
    let mut touched = index_vec![[0; 2]; term.sections.len()];
    for own in reseatings.chunk_by(|a, b| a.student == b.student) {
        let (student, has_lost) = (&term.students[own[0].student], own.iter().any(|it| it.to.is_empty()));
        for &section in &student.present_sections {
            touched[section][usize::from(has_lost)] += u64::from(student.headcount);
        }
    }
    touched
}

/// `student-changes.csv`: whom to tell.
pub(crate) fn table<'a>(term: &'a Instance, timetable: &Timetable) -> Table<'a> {
    let mut table = Table::new("student-changes", &["student", "course", "from_sections", "to_sections"]);
    let names = |ids: &[SectionId]| ids.iter().map(|&id| &*term.sections[id].name).collect::<Vec<_>>().join(";");
    for Reseating { student, course, from, to } in reseatings(term, timetable) {
        table.rows.push(row![&term.students[student].name, &term.courses[course].name, names(&from), names(&to)]);
    }
    table
}
