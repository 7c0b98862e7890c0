//! One enrolment, as a student system keeps it.

use jiff::Timestamp;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use timeweave_model::Source;

/// The roles that either system has built in, besides the student's.
pub(super) const NOT_STUDENTS: &str = "teacher ta observer designer administrator proctor aide guardian parent \
    relative teacherenrollment taenrollment observerenrollment designerenrollment studentviewenrollment";
pub(super) const STUDENTS: &str = "student studentenrollment";
pub(super) const UNKNOWN_ROLE: &str = "it is not known whether this is a student";
pub(super) const NAME_THE_ROLES: &str = "name all the roles of students, as with --student-role";

/// What tells a record from the others. A store keeps its JSON, and that of [`Record`]: add fields with a default.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Key {
    /// OneRoster's `sourcedId`.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub id: String,
    pub student: String,
    /// The export's id of a section, or else of a course.
    pub class: String,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_course: bool,
    /// Canvas has no ids, and keeps an enrolment for each role.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub role: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub role_id: String,
}

impl Key {
    /// Whether two records of one student in one section are the same, if they have anything to tell that by.
    pub fn is_same(&self, other: &Self) -> Option<bool> {
        let pairs = [(&self.id, &other.id), (&self.role_id, &other.role_id), (&self.role, &other.role)];
        pairs.into_iter().find(|(own, others)| !own.is_empty() && !others.is_empty()).map(|(own, others)| own == others)
    }

    pub fn is_nameless(&self) -> bool {
        self.is_same(self).is_none()
    }
}

/// The latest that is known of a record.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Record {
    pub is_active: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub begin: Option<Date>,
    /// The day after its last.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end: Option<Date>,
    pub time: Timestamp,
    /// The version of the term on which its export was loaded.
    pub version: u32,
    /// Of one export's rows of one time, the highest is the latest.
    pub rank: usize,
}

impl Record {
    pub fn age(&self) -> (Timestamp, u32, usize) {
        (self.time, self.version, self.rank)
    }
}

/// A record as an export gives it.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    pub key: Key,
    /// With no time and no version yet.
    pub record: Record,
    pub modified: Option<Timestamp>,
    /// It does no more than end the record of its id, if one is known: it names nothing else, or no student.
    pub only_ends: bool,
    pub source: Source,
}

/// What the tables of enrolments hold.
#[derive(Default)]
pub(super) struct Rows {
    pub rows: Vec<Row>,
    /// How many are of teachers and others.
    pub others: usize,
    /// Those of people or courses that Canvas has no id of the student system for.
    pub unlinked: Vec<Source>,
    /// What refuses the export.
    pub faults: Vec<crate::Fault>,
    /// What only its row suffers from.
    pub bad_rows: Vec<crate::Fault>,
}
