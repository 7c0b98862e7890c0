//! Edits of what students ask for and are in.

use rustc_hash::FxHashMap;
use timeweave_model::{CourseId, RequestTerms, SectionId, Student, StudentId, Term};

use super::Edit;
use super::editor::{Checked, Editor, Index, new_name};
use crate::Generation;
use crate::tables::build::extend_with_new;

/// All that the edits say of one student.
#[derive(Default)]
struct Choices {
    asked: Vec<CourseId>,
    withdrawn: Vec<CourseId>,
    /// In the order of the edits.
    added: Vec<SectionId>,
    dropped: Vec<SectionId>,
}

pub(super) enum Object {
    Section(SectionId),
    Course(CourseId),
}

/// Whom an edit of a student names, and what.
pub(super) fn resolve<'a>(
    edit: &'a Edit,
    sections: &Index<SectionId>,
    courses: &Index<CourseId>,
) -> Checked<(&'a str, Object)> {
    let (_, student, name) = edit.key_parts();
    let student = new_name("student", student)?;
    match edit.section() {
        Some(_) => Ok((student, Object::Section(sections.expect(name)?))),
        None => Ok((student, Object::Course(courses.expect(name)?))),
    }
}

impl Editor {
    /// Gives the edits that are refused. A student whom the files lack is added, even by a drop, because a timetable
    /// from before that drop may name them.
    pub(super) fn edit_students(&mut self, edits: &[(usize, &Edit)]) -> Vec<(usize, Checked)> {
        let (mut all, mut refused) = (FxHashMap::<&str, Choices>::default(), Vec::new());
        let mut edits = edits.to_vec();
        edits.sort_unstable_by_key(|&(index, _)| index);
        for (index, edit) in edits {
            match resolve(edit, &self.sections, &self.courses) {
                Ok((student, Object::Section(section))) => {
                    let Choices { added, dropped, .. } = all.entry(student).or_default();
                    if matches!(edit, Edit::AddEnrolment { .. }) { added } else { dropped }.push(section);
                }
                Ok((student, Object::Course(course))) => {
                    let Choices { asked, withdrawn, .. } = all.entry(student).or_default();
                    if matches!(edit, Edit::AddRequest { .. }) { asked } else { withdrawn }.push(course);
                }
                Err(flaw) => refused.push((index, Err(flaw))),
            }
        }
        let mut students = std::mem::take(&mut self.term.students);
        let people = students.iter_enumerated().filter(|(_, student)| student.group.is_none());
        let mut edited: Vec<(StudentId, Choices)> =
            people.filter_map(|(id, student)| Some((id, all.remove(&*student.name)?))).collect();
        let mut newcomers: Vec<_> = all.into_iter().collect();
        newcomers.sort_unstable_by_key(|(name, _)| *name);
        edited.extend(
            newcomers.into_iter().map(|(name, choices)| (students.push(Student::new(name, Vec::new())), choices)),
        );
        // The first generation gave the section that comes later in the files.
        let is_later_kept = self.basis.as_ref().is_some_and(|basis| basis.generation >= Generation::Second);
        for (id, mut choices) in edited {
            if is_later_kept {
                let mut kept = Vec::new();
                enrol(&self.term, &mut kept, &choices.added);
                choices.added.retain(|section| kept.contains(section));
            }
            choose(&self.term, (id, &mut students[id]), self.additions.request_terms_mut(), choices);
            self.leavers.extend(students[id].requests.is_empty().then_some(id));
        }
        self.term.students = students;
        refused
    }
}

fn choose(
    term: &Term,
    (id, student): (StudentId, &mut Student),
    terms: &mut RequestTerms,
    Choices { mut asked, withdrawn, mut added, dropped }: Choices,
) {
    // The order of the edits must leave no other trace.
    asked.sort_unstable();
    added.sort_unstable();
    let course_of = |&section: &SectionId| term.sections[section].course;
    student.present_sections.retain(|held| !dropped.contains(held) && !withdrawn.contains(&course_of(held)));
    enrol(term, &mut student.present_sections, &added);
    let held: Vec<CourseId> = student.present_sections.iter().map(course_of).collect();
    let left = |course: &CourseId| withdrawn.contains(course) || dropped.iter().any(|gone| course_of(gone) == *course);
    student.requests.retain(|course| held.contains(course) || !left(course));
    extend_with_new(&mut student.requests, asked);
    // An enrolment in an alternative meets the request that names it, unless that is gone or is met already.
    let mut standing_in = Vec::new();
    for (course, own) in terms.0.get_mut(&id).into_iter().flatten() {
        own.alternatives.retain(|other| held.contains(other) || !left(other));
        let is_free = |other: &&CourseId| {
            held.contains(other) && !standing_in.contains(*other) && !student.requests.contains(other)
        };
        let is_open = student.requests.contains(course) && !held.contains(course);
        standing_in.extend(own.alternatives.iter().find(is_free).copied().filter(|_| is_open));
    }
    extend_with_new(&mut student.requests, added.iter().map(course_of).filter(|course| !standing_in.contains(course)));
}

/// Puts a student in sections and their parents, each in place of the one that they had of its component.
pub(super) fn enrol(term: &Term, held: &mut Vec<SectionId>, added: &[SectionId]) {
    let lineage = |&section: &SectionId| std::iter::successors(Some(section), |&child| term.sections[child].parent);
    for section in added.iter().flat_map(lineage) {
        if held.contains(&section) {
            continue;
        }
        let alike = term.component_of(section).map_or(&[][..], |component| &component.sections);
        // The children of a section that is given up go with it.
        held.retain(|other| !lineage(other).any(|above| alike.contains(&above) && above != section));
        held.push(section);
    }
}
