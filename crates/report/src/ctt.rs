//! `solution.txt`, as the validator of ITC 2007's curriculum-based track reads it.

use timeweave_model::{MeetingId, Slot, Term, Timetable};

/// A line for each lecture that has a period and a room.
pub(crate) fn solution(term: &Term, timetable: &Timetable, slots: &[Slot]) -> Vec<u8> {
    let line = |lecture: MeetingId| {
        let placement = timetable.placements[lecture]?;
        let (room, slot) = (&term.rooms[placement.room?], slots.iter().find(|slot| slot.time == placement.time)?);
        Some(format!("{} {} {}\n", term.meeting_name(lecture), room.name, slot.name))
    };
    term.meetings.indices().filter_map(line).collect::<String>().into_bytes()
}
