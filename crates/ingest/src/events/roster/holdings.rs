//! The enrolments that a term has, for a snapshot to be held against.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use rustc_hash::{FxHashMap, FxHashSet};
use timeweave_model::{SectionId, Student, Term, Timetable};

use super::standing::Subject;
use crate::Edit;

/// A version of a term, as an export finds it.
#[derive(Clone, Copy, Debug)]
pub struct Holdings<'a> {
    /// The term.
    pub term: &'a Term,
    /// Its present timetable.
    pub present: &'a Timetable,
    /// The term as its files give it.
    pub files: &'a Term,
    /// The edits that make the one from the other.
    pub edits: &'a [Edit],
    /// The version's number.
    pub version: u32,
    /// When its latest snapshot was taken.
    pub snapshot: Option<Timestamp>,
    /// When the export is loaded.
    pub now: Timestamp,
}

/// How a snapshot differs from a term.
#[derive(Default)]
pub(super) struct Difference<'a> {
    /// How many enrolments the term has.
    pub held: usize,
    /// Those that both have.
    pub unchanged: Vec<Subject<'a>>,
    /// Those that only the term has.
    pub left_out: Vec<Subject<'a>>,
    /// Those that only the term has, and that another section of the course stands in place of. They would come back
    /// with its drop.
    pub hidden: Vec<Subject<'a>>,
}

impl<'a> Holdings<'a> {
    /// The names of its sections, the cancelled ones too.
    pub(super) fn sections(&self) -> FxHashSet<&'a str> {
        let given = self.term.sections.iter().chain(&self.files.sections).map(|section| &*section.name);
        let added = self.edits.iter().filter(|edit| matches!(edit, Edit::AddSection(_))).filter_map(Edit::section);
        given.chain(added).collect()
    }

    pub(super) fn against(&self, listed: &BTreeSet<Subject<'a>>) -> Difference<'a> {
        let (term, claims, mut found) = (self.term, self.claims(), Difference::default());
        let ids: FxHashMap<&str, SectionId> = term.sections.iter_enumerated().map(|(id, s)| (&*s.name, id)).collect();
        // A student takes a section's parent with it.
        let mut implied = FxHashSet::default();
        for &(student, name, _) in listed.iter().filter(|(_, _, is_course)| !is_course) {
            let lineage = std::iter::successors(ids.get(name).copied(), |&child| term.sections[child].parent);
            implied.extend(lineage.map(|section| (student, section)));
        }
        let is_left_out = |who, id: SectionId| {
            !implied.contains(&(who, id))
                && !listed.contains(&(who, &term.courses[term.sections[id].course].name, true))
        };
        let mut shown = FxHashSet::default();
        for (student, seated) in term.students.iter().zip(&self.present.enrolments).filter(|(one, _)| is_person(one)) {
            let who = &*student.name;
            for &id in student.present_sections.iter().chain(seated).collect::<BTreeSet<_>>() {
                let subject = (who, &*term.sections[id].name, false);
                shown.insert(subject);
                found.held += 1;
                if is_left_out(who, id) {
                    found.left_out.push(subject);
                } else if seated.contains(&id) && student.present_sections.contains(&id) {
                    // Of two sections of one component that are both listed, the student keeps the one that they have.
                    let alike = term.component_of(id).map_or(&[][..], |component| &component.sections);
                    let alike = alike.iter().map(|&other| (who, &*term.sections[other].name, false));
                    found.unchanged.extend(alike.filter(|one| listed.contains(one) && claims.contains(one)));
                }
            }
        }
        let is_gone = |subject: &Subject<'a>| match ids.get(subject.1) {
            Some(&id) => is_left_out(subject.0, id),
            None => !listed.contains(subject),
        };
        found.hidden = claims.into_iter().filter(|claim| !shown.contains(claim) && is_gone(claim)).collect();
        found
    }

    /// The enrolments that the files or the edits state, and that no edit has dropped.
    fn claims(&self) -> BTreeSet<Subject<'a>> {
        let (files, known, mut last) = (self.files, self.sections(), BTreeMap::new());
        for student in files.students.iter().filter(|student| is_person(student)) {
            last.extend(student.present_sections.iter().map(|&id| ((&*student.name, &*files.sections[id].name), true)));
        }
        for edit in self.edits {
            last.extend(edit.student().zip(edit.section()).map(|who| (who, matches!(edit, Edit::AddEnrolment { .. }))));
        }
        let standing = last.into_iter().filter(|&((_, section), is_added)| is_added && known.contains(section));
        standing.map(|((student, section), _)| (student, section, false)).collect()
    }
}

fn is_person(student: &Student) -> bool {
    student.group.is_none()
}
