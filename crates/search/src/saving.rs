//! Saving the best timetable, going back to it, and writing a timetable out.

use timeweave_model::{MeetingId, Placement, SectionId, Timetable, index_vec};

use crate::search::Search;
use crate::state::Choice;
use crate::students::RequestId;

impl Search<'_> {
    /// Saves the timetable in hand if it is the best yet.
    #[inline]
    pub fn save_if_best(&mut self) {
        let standing = self.standing();
        if self.state.total.hard != 0 {
            return;
        }
        self.round_best = self.round_best.min(standing);
        if standing < self.best.standing {
            self.best.standing = standing;
            while let Some(meeting) = self.touched.pop() {
                self.best.choices[meeting] = self.state.spots[meeting].choice;
            }
            while let Some(request) = self.students.touched.pop() {
                self.best.sections[request].clone_from(&self.students.requests[request].sections);
            }
        }
    }

    pub fn restore_best(&mut self) {
        for meeting in self.touched.members().to_vec() {
            if self.state.spots[meeting].choice != self.best.choices[meeting] {
                self.relocate(meeting, self.best.choices[meeting]);
            }
        }
        for request in self.students.touched.members().to_vec() {
            if self.students.requests[request].sections != self.best.sections[request] {
                self.students.assign(&mut self.state, request, &self.best.sections[request]);
            }
        }
    }

    pub fn best_timetable(&self) -> Timetable {
        self.timetable(|meeting| self.best.choices[meeting], |request| &self.best.sections[request])
    }

    /// The timetable in hand.
    pub fn in_hand(&self) -> Timetable {
        self.timetable(|id| self.state.spots[id].choice, |id| &self.students.requests[id].sections)
    }

    pub fn timetable<'a>(
        &self,
        choice: impl Fn(MeetingId) -> Choice,
        sections: impl Fn(RequestId) -> &'a [SectionId],
    ) -> Timetable {
        let problem = self.state.problem;
        let placement = |meeting: MeetingId| {
            let (choices, choice) = (&problem.meetings[meeting], choice(meeting));
            let room = choices.rooms.get(usize::from(choice.room))?.room;
            Some(Placement {
                time: choices.times.get(usize::from(choice.time))?.time,
                room: Some(room).filter(|&room| room != problem.sites.nowhere()),
            })
        };
        let mut enrolments = index_vec![Vec::new(); problem.enrolment.students.len()];
        for (id, request) in self.students.requests.iter_enumerated() {
            enrolments[request.student].extend_from_slice(sections(id));
        }
        Timetable { placements: problem.meetings.indices().map(placement).collect(), enrolments }
    }
}
