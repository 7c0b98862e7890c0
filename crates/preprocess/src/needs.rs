//! The price of a student in a room that lacks what they need. The search pays it until its last sectioning, as it does
//! for a room that is too full, so that a student may enter a section first and its room may change afterwards.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use timeweave_model::{IndexVec, Instance, MeetingId, RoomId, SectionId, StudentId, index_vec};

/// Who needs what of which meeting's room.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Needs {
    /// For each student, the meetings that they may join, each with a place in `lacking` and a price. Empty if nobody
    /// has a need.
    students: IndexVec<StudentId, Vec<(MeetingId, usize, i64)>>,
    /// For each set of features, whether each room lacks one.
    lacking: Vec<IndexVec<RoomId, bool>>,
}

impl Needs {
    /// `request` is the price of an unmet request. The meetings of a course share it, so that having all of them in the
    /// wrong rooms is no worse than staying out.
    pub(crate) fn new(term: &Instance, request: i32) -> Self {
        let (access, mut this, mut known) = (term.access(), Self::default(), FxHashMap::default());
        for id in access.students().filter(|&id| id < term.students.len()) {
            if this.students.is_empty() {
                this.students = index_vec![Vec::new(); term.students.len()];
            }
            let is_needy = |meeting: &&MeetingId| access.needs(id, **meeting).next().is_some();
            let meetings = |section: SectionId| term.sections[section].meetings.iter().filter(is_needy);
            for course in term.wanted(id).into_iter().map(|course| &term.courses[course]) {
                let most = |sections: &[SectionId]| sections.iter().map(|&it| meetings(it).count()).max();
                let count: usize = course.components().filter_map(|component| most(&component.sections)).sum();
                let price = (i64::from(request) * i64::from(term.students[id].headcount) / count.max(1) as i64).max(1);
                for &meeting in course.sections().flat_map(meetings) {
                    let features: Vec<&String> = access.needs(id, meeting).map(|need| &need.feature).collect();
                    let set = *known.entry(features).or_insert_with_key(|features| {
                        let rooms = term.rooms.iter().map(|room| features.iter().any(|it| !room.features.contains(it)));
                        this.lacking.push(rooms.chain([false]).collect());
                        this.lacking.len() - 1
                    });
                    this.students[id].push((meeting, set, price));
                }
            }
        }
        this
    }

    /// Whether nobody has a need.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.students.is_empty()
    }

    /// Whether this student has one.
    #[inline]
    pub fn concern(&self, student: StudentId) -> bool {
        self.students.get(student).is_some_and(|meetings| !meetings.is_empty())
    }

    /// What a student pays for attending a meeting in a room. It is 0 only if the room has what they need.
    #[inline]
    pub fn price(&self, student: StudentId, meeting: MeetingId, room: RoomId) -> i64 {
        let own = self.students.get(student).and_then(|meetings| meetings.iter().find(|it| it.0 == meeting));
        own.filter(|&&(_, set, _)| self.lacking[set][room]).map_or(0, |&(.., price)| price)
    }
}
