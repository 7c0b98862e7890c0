//! What students ask for and enrol in.

use serde::{Deserialize, Serialize};

use crate::{CourseId, DepartmentId, MeetingId, SectionId, Source, Term};

/// What a student requests. It is taken in one of its configurations.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Course {
    /// The user's name for it.
    pub name: String,
    /// The ways to take it. Most courses have one.
    pub configurations: Vec<Configuration>,
}

impl Course {
    /// The components of all its configurations.
    pub fn components(&self) -> impl Iterator<Item = &Component> {
        self.configurations.iter().flat_map(|configuration| &configuration.components)
    }

    /// All its sections.
    pub fn sections(&self) -> impl Iterator<Item = SectionId> {
        self.components().flat_map(|component| component.sections.iter().copied())
    }
}

/// One way to take a course: one section of each of these components.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Configuration {
    /// The user's name for it, if any.
    pub name: String,
    /// Its lecture, lab and so on.
    pub components: Vec<Component>,
}

/// Sections that stand in for each other, such as the labs of a course.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Component {
    /// The user's name for it, if any.
    pub name: String,
    /// The sections to choose from.
    pub sections: Vec<SectionId>,
}

/// A class with one roster of students.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Section {
    /// The user's name for it, unique in the term.
    pub name: String,
    /// What the course is called in full, if known.
    pub title: String,
    /// Its course.
    pub course: CourseId,
    /// The section that its students must also take. Parents form no cycle.
    pub parent: Option<SectionId>,
    /// The department that owns it.
    pub department: Option<DepartmentId>,
    /// The seats that it needs; 0 if unknown.
    pub size: u32,
    /// The most students that it enrols, if it has a limit.
    pub limit: Option<u32>,
    /// When it meets. A section that needs no time has no meetings.
    pub meetings: Vec<MeetingId>,
    /// Where it was read.
    pub source: Source,
}

impl Section {
    /// A section with no meetings, size or limit.
    pub fn new(name: impl Into<String>, course: CourseId) -> Self {
        Self {
            name: name.into(),
            title: String::new(),
            course,
            parent: None,
            department: None,
            size: 0,
            limit: None,
            meetings: Vec::new(),
            source: Source::default(),
        }
    }
}

impl Term {
    /// The component that a section belongs to.
    pub fn component_of(&self, section: SectionId) -> Option<&Component> {
        self.courses[self.sections[section].course].components().find(|component| component.sections.contains(&section))
    }
}
