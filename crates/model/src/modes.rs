//! The ways to solve a term, each as a change to the term, so that no later stage needs to know of them.

use crate::{MeetingId, Term, Timetable};

impl Term {
    /// Fixes each meeting at its present time, so that only rooms are assigned.
    pub fn keep_times(&mut self) {
        for meeting in &mut self.meetings {
            meeting.fixed_time |= meeting.present_time.is_some();
        }
    }

    /// Fixes a meeting where `timetable` has it, if it has it anywhere and the term does not fix it elsewhere.
    pub fn pin(&mut self, id: MeetingId, timetable: &Timetable) {
        let (meeting, Some(placement)) = (&mut self.meetings[id], timetable.placements[id]) else { return };
        if meeting.pinned_time().is_none() {
            meeting.time_withdrawn &= meeting.present_time == Some(placement.time);
            (meeting.present_time, meeting.fixed_time) = (Some(placement.time), true);
        }
        if meeting.pinned_room().is_none() {
            (meeting.present_room, meeting.fixed_room) = (placement.room, placement.room.is_some());
        }
    }

    /// Forgets where meetings are now, unless they are fixed. A present time stays on offer.
    pub fn forget_present(&mut self) {
        for meeting in &mut self.meetings {
            if !meeting.fixed_time
                && let Some(time) = meeting.present_time.take()
                && !std::mem::take(&mut meeting.time_withdrawn)
            {
                meeting.offer(time);
            }
            if !meeting.fixed_room {
                meeting.present_room = None;
            }
        }
        if self.scope.is_whole() {
            self.students.iter_mut().for_each(|student| student.present_sections.clear());
        }
    }

    /// Makes `timetable` the present one. What is fixed stays where the term says, and a time that the term
    /// does not offer is a fault to mend.
    pub fn start_from(&mut self, timetable: &Timetable) {
        self.forget_present();
        for (meeting, placement) in self.meetings.iter_mut().zip(&timetable.placements) {
            if meeting.present_time.is_none() {
                meeting.present_time = placement.map(|placement| placement.time);
                meeting.fixed_time = false;
                meeting.time_withdrawn =
                    placement.is_some_and(|placement| meeting.times.iter().all(|choice| choice.time != placement.time));
            }
            if meeting.present_room.is_none() {
                meeting.present_room = placement.and_then(|placement| placement.room);
                meeting.fixed_room = false;
            }
        }
        for (student, sections) in self.students.iter_mut().zip(&timetable.enrolments) {
            student.present_sections.clone_from(sections);
        }
    }
}
