//! The students in each meeting who need something of its room.

use timeweave_model::{MeetingId, RoomId, StudentId};

use super::State;

impl State<'_> {
    /// The price of a meeting's students whom a room cannot take: those beyond its seats, and those whose needs it
    /// lacks.
    #[inline(always)]
    pub fn crowding(&self, meeting: MeetingId, room: RoomId) -> i64 {
        let barred = if self.needy.is_empty() { 0 } else { self.barred(meeting, room) };
        self.overflow(self.attendance[meeting], room) + barred
    }

    #[inline(never)]
    fn barred(&self, meeting: MeetingId, room: RoomId) -> i64 {
        self.needy[meeting].iter().map(|&student| self.problem.sites.needs().price(student, meeting, room)).sum()
    }

    /// Follows a student who joins these meetings, or leaves them.
    #[inline]
    pub fn follow_needs(&mut self, student: StudentId, meetings: &[MeetingId], joins: bool) {
        if !self.problem.sites.needs().concern(student) {
            return;
        }
        for &meeting in meetings {
            let present = &mut self.needy[meeting];
            match present.iter().position(|&other| other == student) {
                Some(position) if !joins => _ = present.swap_remove(position),
                _ => present.push(student),
            }
        }
    }
}
