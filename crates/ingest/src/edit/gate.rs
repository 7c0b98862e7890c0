//! Telling whether further edits can apply, without building the term that they would lead to.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use timeweave_model::{CourseId, SectionId};

use super::apply::{Refusal, run};
use super::editor::Index;
use super::{Edit, students};
use crate::Reading;

/// The names that a version of a term has. It keeps only the edits that bring in names, so that what it costs to judge
/// an edit does not grow with the enrolments that came before.
pub struct Gate {
    reading: Arc<dyn AsRef<Reading> + Send + Sync>,
    naming: BTreeMap<String, Edit>,
    /// Worked out when first needed.
    names: Option<(Index<SectionId>, Index<CourseId>)>,
}

impl Gate {
    /// For a reading with these edits.
    pub fn new<'a>(reading: Arc<dyn AsRef<Reading> + Send + Sync>, edits: impl IntoIterator<Item = &'a Edit>) -> Self {
        let mut gate = Self { reading, naming: BTreeMap::new(), names: None };
        edits.into_iter().for_each(|edit| gate.admit(edit));
        gate
    }

    /// The names of its sections, courses, rooms and instructors.
    pub fn names(&self) -> HashSet<&str> {
        let term = &(*self.reading).as_ref().term;
        let taught = term.sections.iter().map(|one| &*one.name).chain(term.courses.iter().map(|one| &*one.name));
        let used = term.rooms.iter().map(|one| &*one.name).chain(term.instructors.iter().map(|one| &*one.name));
        taught.chain(used).chain(self.naming.values().flat_map(Edit::names_brought)).collect()
    }

    /// Follows an edit that has been made.
    pub(crate) fn admit(&mut self, edit: &Edit) {
        if !edit.names_brought().is_empty() || matches!(edit, Edit::SetInstructors { .. }) {
            self.naming.insert(edit.key(), edit.clone());
            self.names.take_if(|_| matches!(edit, Edit::AddSection(_)));
        }
    }

    /// The course of a section of the files. One that an edit has added may yet be given another.
    pub(crate) fn course_of(&mut self, section: &str) -> Option<CourseId> {
        if self.names.is_none() {
            self.refusals(&[]);
        }
        let &id = self.names.as_ref()?.0.ids.get(section)?;
        (*self.reading).as_ref().term.sections.get(id).map(|section| section.course)
    }

    /// Those of these edits that could not apply, if they were all made next.
    pub(crate) fn refusals(&mut self, edits: &[&Edit]) -> Vec<Refusal> {
        let (of_students, others): (Vec<usize>, Vec<usize>) =
            (0..edits.len()).partition(|&at| edits[at].student().is_some());
        let (mut refused, mut with_others) = (Vec::new(), None);
        if !others.is_empty() || self.names.is_none() {
            let all: Vec<Edit> = self.naming.values().chain(others.iter().map(|&at| edits[at])).cloned().collect();
            let (editor, found) = run((*self.reading).as_ref(), &all, true);
            let new =
                |found: Refusal| Some(Refusal { index: others[found.index.checked_sub(self.naming.len())?], ..found });
            refused.extend(found.into_iter().filter_map(new));
            *(if others.is_empty() { &mut self.names } else { &mut with_others }) =
                Some((editor.sections, editor.courses));
        }
        if let Some((sections, courses)) = with_others.as_ref().or(self.names.as_ref()) {
            sections.suggest_again();
            courses.suggest_again();
            let judge = |index: usize| {
                Some(Refusal::new(index, edits[index], students::resolve(edits[index], sections, courses).err()?))
            };
            refused.extend(of_students.into_iter().filter_map(judge));
        }
        refused
    }
}
