//! A term while it is being edited, with its things by name.

use std::cell::Cell;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use timeweave_model::{
    Additions, BuildingId, CourseId, DepartmentId, InstructorId, MeetingId, RoomId, SectionId, StudentId, Term, Time,
};

use super::Edit;
use crate::Reading;
use crate::fault::nearest;
use crate::tables::build::{Basis, Names, Patterns};

/// Looking for a likely name takes a pass over all names, which a feed for another term would do for each edit.
const MOST_SUGGESTIONS: usize = 10;
const LONGEST_NAME: usize = 255;

pub(super) type Checked<T = ()> = Result<T, Flaw>;

/// The time and the room that a meeting must keep.
pub(super) type Fixture = (Option<Time>, Option<RoomId>);

/// What is wrong with an edit, and what would mend it.
pub(super) struct Flaw {
    pub problem: String,
    pub mend: String,
    /// The name that the term lacks, if that is what is wrong.
    pub missing: Option<String>,
}

pub(super) fn refuse<T>(problem: impl Into<String>, mend: impl Into<String>) -> Checked<T> {
    Err(Flaw { problem: problem.into(), mend: mend.into(), missing: None })
}

/// Checks the name of something that an edit brings into the term. It must read back the same from a table.
pub(super) fn new_name<'a>(what: &str, name: &'a str) -> Checked<&'a str> {
    if name.trim().is_empty() {
        refuse(format!("the {what} has no name"), "give it one")
    } else if name.trim() != name || name.contains(char::is_control) || name.chars().count() > LONGEST_NAME {
        let mend = format!("use one line of at most {LONGEST_NAME} letters, with no spaces around it");
        refuse(format!("this cannot be the name of a {what}"), mend)
    } else {
        Ok(name)
    }
}

/// Things by their exact names.
pub(super) struct Index<Id> {
    what: &'static str,
    pub ids: FxHashMap<String, Id>,
    suggestions: Cell<usize>,
}

impl<Id: Copy> Index<Id> {
    fn new<'a>(what: &'static str, named: impl DoubleEndedIterator<Item = (Id, &'a String)>) -> Self {
        Self { what, ids: named.rev().map(|(id, name)| (name.clone(), id)).collect(), suggestions: Cell::new(0) }
    }

    pub fn expect(&self, name: &str) -> Checked<Id> {
        self.ids.get(name).copied().ok_or_else(|| {
            let asks = self.suggestions.replace(self.suggestions.get() + 1) < MOST_SUGGESTIONS;
            let near = (asks && name.len() <= LONGEST_NAME).then(|| nearest(name, self.ids.keys().map(String::as_str)));
            let mend = match near.flatten() {
                Some(near) => format!("did you mean `{near}`?"),
                None => "check the name, or add it to the term first".to_owned(),
            };
            Flaw { problem: format!("no {} `{name}`", self.what), mend, missing: Some(name.to_owned()) }
        })
    }

    pub fn suggest_again(&self) {
        self.suggestions.set(0);
    }
}

pub(super) struct Editor {
    /// What the files hold keeps its ids, and what is added follows it.
    pub term: Term,
    pub additions: Additions,
    pub basis: Option<Basis>,
    /// For a term with no basis, once they are needed.
    pub patterns: Option<Patterns>,
    pub sections: Index<SectionId>,
    pub courses: Index<CourseId>,
    pub rooms: Index<RoomId>,
    pub instructors: Index<InstructorId>,
    /// Where a name is a value and not a key, it is matched as loosely as in the tables.
    pub people: Names<InstructorId>,
    buildings: Names<BuildingId>,
    departments: Names<DepartmentId>,
    pub cancelled: BTreeSet<SectionId>,
    /// The students whom the edits leave with no request.
    pub leavers: BTreeSet<StudentId>,
    pub fixtures: Vec<(MeetingId, Fixture)>,
    /// The meetings whose instructors or features an edit has replaced, to which a cross-listed section's only adds.
    pub replaced: BTreeSet<(&'static str, MeetingId)>,
    /// The edits that have been made, but for those of students.
    pub applied: Vec<Edit>,
}

impl Editor {
    pub fn new(reading: &Reading) -> Self {
        let term = &reading.term;
        let instructors = || term.instructors.iter_enumerated().map(|(id, who)| (id, &who.name));
        Self {
            term: term.clone(),
            additions: reading.additions.clone(),
            basis: reading.basis.clone(),
            patterns: None,
            sections: Index::new("section", term.sections.iter_enumerated().map(|(id, section)| (id, &section.name))),
            courses: Index::new("course", term.courses.iter_enumerated().map(|(id, course)| (id, &course.name))),
            rooms: Index::new("room", term.rooms.iter_enumerated().map(|(id, room)| (id, &room.name))),
            instructors: Index::new("instructor", instructors()),
            people: loosely(instructors()),
            buildings: loosely(term.buildings.iter_enumerated()),
            departments: loosely(term.departments.iter_enumerated()),
            cancelled: BTreeSet::new(),
            leavers: BTreeSet::new(),
            fixtures: Vec::new(),
            replaced: BTreeSet::new(),
            applied: Vec::new(),
        }
    }

    pub fn building(&mut self, name: &str) -> Option<BuildingId> {
        (!name.is_empty()).then(|| self.buildings.get_or_add(name, || self.term.buildings.push(name.to_owned())))
    }

    pub fn department(&mut self, name: &str) -> Option<DepartmentId> {
        (!name.is_empty()).then(|| self.departments.get_or_add(name, || self.term.departments.push(name.to_owned())))
    }
}

fn loosely<'a, Id: Copy>(named: impl Iterator<Item = (Id, &'a String)>) -> Names<Id> {
    let mut names = Names::default();
    for (id, name) in named {
        names.exactly_or_add(name, || id);
    }
    names
}
