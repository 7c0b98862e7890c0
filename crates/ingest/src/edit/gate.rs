//! Telling whether further edits can apply, without building the term that they would lead to.

use std::collections::BTreeMap;
use std::sync::Arc;

use timeweave_model::{CourseId, SectionId};

use super::apply::{Refusal, run};
use super::editor::Index;
use super::{Edit, students};
use crate::Reading;

/// The names that a version of a term has. It keeps only the edits that bring in names, so that what it costs to judge
/// an edit does not grow with the enrolments that came before.
pub struct Gate {
    reading: Arc<Reading>,
    naming: BTreeMap<String, Edit>,
    /// Worked out when first needed.
    names: Option<(Index<SectionId>, Index<CourseId>)>,
}

impl Gate {
    /// For a reading with these edits.
    pub fn new<'a>(reading: Arc<Reading>, edits: impl IntoIterator<Item = &'a Edit>) -> Self {
        let mut gate = Self { reading, naming: BTreeMap::new(), names: None };
        edits.into_iter().for_each(|edit| gate.admit(edit));
        gate
    }

    /// Follows an edit that has been made.
    pub(crate) fn admit(&mut self, edit: &Edit) {
        if !edit.names_brought().is_empty() || matches!(edit, Edit::SetInstructors { .. }) {
            self.naming.insert(edit.key(), edit.clone());
            self.names.take_if(|_| matches!(edit, Edit::AddSection(_)));
        }
    }

    /// Those of these edits that could not apply, if they were all made next.
    pub(crate) fn refusals(&mut self, edits: &[&Edit]) -> Vec<Refusal> {
        let (of_students, others): (Vec<usize>, Vec<usize>) =
            (0..edits.len()).partition(|&at| edits[at].student().is_some());
        let (mut refused, mut with_others) = (Vec::new(), None);
        if !others.is_empty() || self.names.is_none() {
            let all: Vec<Edit> = self.naming.values().chain(others.iter().map(|&at| edits[at])).cloned().collect();
            let (editor, found) = run(&self.reading, &all, true);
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
