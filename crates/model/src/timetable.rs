//! An answer to a term.

use index_vec::{IndexVec, index_vec};
use serde::{Deserialize, Serialize};

use crate::{MeetingId, RoomId, SectionId, StudentId, Term, Time};

/// When and where one meeting is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Placement {
    /// When.
    pub time: Time,
    /// Where. A meeting that needs a room and has none is not placed.
    pub room: Option<RoomId>,
}

/// A place for each meeting and the sections of each student. It need be neither complete nor valid.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Timetable {
    /// One entry for each meeting of the term.
    pub placements: IndexVec<MeetingId, Option<Placement>>,
    /// One entry for each student of the term.
    pub enrolments: IndexVec<StudentId, Vec<SectionId>>,
}

impl Timetable {
    /// A timetable in which nothing is placed and nobody is enrolled.
    pub fn empty(term: &Term) -> Self {
        Self {
            placements: index_vec![None; term.meetings.len()],
            enrolments: index_vec![Vec::new(); term.students.len()],
        }
    }

    /// The timetable that came with the term.
    pub fn present(term: &Term) -> Self {
        Self {
            placements: term.meetings.iter().map(|meeting| meeting.present()).collect(),
            enrolments: term.students.iter().map(|student| student.present_sections.clone()).collect(),
        }
    }

    /// Whether it has the term's shape and refers only to the term's rooms and sections. Ask this of a timetable
    /// from outside before giving it to any other function.
    pub fn belongs_to(&self, term: &Term) -> bool {
        let sound = |placement: &Placement| {
            placement.time.start <= placement.time.end && placement.room.is_none_or(|room| room < term.rooms.len())
        };
        self.placements.len() == term.meetings.len()
            && self.enrolments.len() == term.students.len()
            && self.placements.iter().flatten().all(sound)
            && self.enrolments.iter().flatten().all(|&section| section < term.sections.len())
    }

    /// Whether a meeting has a time and, if it needs one, a room.
    pub fn holds(&self, term: &Term, meeting: MeetingId) -> bool {
        self.placements[meeting]
            .is_some_and(|placement| placement.room.is_some() || !term.meetings[meeting].needs_room())
    }

    /// Whether every meeting of a section is held. That is so for one that needs no time.
    pub fn holds_section(&self, term: &Term, section: SectionId) -> bool {
        term.sections[section].meetings.iter().all(|&meeting| self.holds(term, meeting))
    }

    /// Whether a meeting has left a time or a room that it had before.
    pub fn moves(&self, term: &Term, meeting: MeetingId) -> bool {
        let (before, now) = (&term.meetings[meeting], self.placements[meeting]);
        if term.is_repair || before.held {
            return before.home().is_left_for(now);
        }
        let time = now.map(|placement| placement.time).or(before.pinned_time());
        let left_room =
            before.needs_room() && before.present_room.is_some_and(|room| now.and_then(|p| p.room) != Some(room));
        left_room || before.present_time.is_some_and(|before| time != Some(before))
    }

    /// How many seats are taken in each section.
    pub fn enrolled(&self, term: &Term) -> IndexVec<SectionId, u64> {
        let mut enrolled = index_vec![0; term.sections.len()];
        for (student, sections) in term.students.iter().zip(&self.enrolments) {
            for &section in sections {
                enrolled[section] += u64::from(student.headcount);
            }
        }
        enrolled
    }
}
