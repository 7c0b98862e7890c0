//! Instructors, students and groups.

use serde::{Deserialize, Serialize};

use crate::{BuildingId, CourseId, Days, GroupId, Minutes, SectionId, Source, Unavailable};

/// Someone who teaches, and can be in one place at a time.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Instructor {
    /// The user's name for them.
    pub name: String,
    /// The building of their office.
    pub building: Option<BuildingId>,
    /// The days on which they like to teach.
    pub preferred_days: Option<Days>,
    /// The start and end of the hours in which they like to teach.
    pub preferred_hours: Option<(Minutes, Minutes)>,
    /// When they cannot teach.
    pub unavailable: Vec<Unavailable>,
    /// Where they were read.
    pub source: Source,
}

/// A student, or a part of a group whose members take the same sections.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Student {
    /// The user's name for them.
    pub name: String,
    /// How many seats they take: 1 for a student.
    pub headcount: u32,
    /// The group that this is a part of.
    pub group: Option<GroupId>,
    /// The courses that they ask for, each once.
    pub requests: Vec<CourseId>,
    /// The sections that they are in now, which they keep where they can.
    pub present_sections: Vec<SectionId>,
}

impl Student {
    /// One person who is not yet enrolled.
    pub fn new(name: impl Into<String>, requests: Vec<CourseId>) -> Self {
        Self { name: name.into(), headcount: 1, group: None, requests, present_sections: Vec::new() }
    }
}

/// A curriculum. Its members are the [`Student`]s that name it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Group {
    /// The user's name for it.
    pub name: String,
    /// Where it was read.
    pub source: Source,
}
