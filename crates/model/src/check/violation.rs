//! A broken hard rule.

use serde::{Deserialize, Serialize};

use crate::{InstructorId, MeetingId, RoomFault, RoomId, RuleId, SectionId, StudentId, Term, TimeFault};

/// One broken hard rule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Violation {
    /// Which rule.
    pub breach: Breach,
    /// The meetings that break it. With `breach`, they identify the violation across timetables.
    pub meetings: Vec<MeetingId>,
    /// Their sections.
    pub sections: Vec<SectionId>,
    /// What is wrong, in the user's names.
    pub message: String,
}

/// The hard rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Breach {
    /// A fixed time or room was left.
    Fixed,
    /// A meeting has a time that is none of its own.
    TimeNotOffered,
    /// A section or its instructor is unavailable.
    Unavailable,
    /// A room is not on the meeting's list, or is of the wrong type, or lacks a feature.
    RoomUnsuitable(RoomId),
    /// A room has too few seats for a meeting's size.
    RoomTooSmall(RoomId),
    /// A room is used while it is closed.
    RoomClosed(RoomId),
    /// Two meetings are in one room at once.
    RoomClash(RoomId),
    /// An instructor cannot be at both of two meetings.
    InstructorClash(InstructorId),
    /// A required rule is broken.
    Rule(RuleId),
    /// A student's sections do not make up a requested course.
    Enrolment(StudentId),
    /// A student cannot be at both of two meetings, where clashes are not priced.
    StudentClash(StudentId),
    /// A section enrols more than its limit.
    OverLimit(SectionId),
    /// A meeting enrols this many more than its room seats.
    OverSeats(u64),
}

impl TimeFault<'_> {
    /// The rule that it breaks.
    #[doc(hidden)]
    pub fn breach(self) -> Breach {
        match self {
            Self::Fixed => Breach::Fixed,
            Self::NotOffered => Breach::TimeNotOffered,
            Self::Section(_) | Self::Instructor(..) => Breach::Unavailable,
        }
    }
}

impl RoomFault<'_> {
    /// The rule that it breaks in that room.
    #[doc(hidden)]
    pub fn breach(self, room: RoomId) -> Breach {
        match self {
            Self::Fixed => Breach::Fixed,
            Self::TooSmall(_) => Breach::RoomTooSmall(room),
            Self::NotOffered | Self::LacksFeature(_) | Self::WrongType(_) => Breach::RoomUnsuitable(room),
        }
    }
}

impl Breach {
    /// The rule's name in plain words.
    pub fn name(self, term: &Term) -> &'static str {
        match self {
            Self::Fixed => "fixed",
            Self::TimeNotOffered => "time not offered",
            Self::Unavailable => "unavailable",
            Self::RoomUnsuitable(_) => "room unsuitable",
            Self::RoomTooSmall(_) => "room too small",
            Self::RoomClosed(_) => "room closed",
            Self::RoomClash(_) => "room clash",
            Self::InstructorClash(_) => "instructor clash",
            Self::Rule(rule) => term.rules.get(rule).map_or("rule", |rule| rule.kind.name()),
            Self::Enrolment(_) => "enrolment",
            Self::StudentClash(_) => "student clash",
            Self::OverLimit(_) => "over limit",
            Self::OverSeats(_) => "over seats",
        }
    }
}
