//! `schedule.txt`, as the CS340 course's checker reads it.

use timeweave_model::{Section, Slot, Term, Timetable};

use crate::{lists, words};

/// A line for each class that has a slot and a room.
pub(crate) fn schedule(term: &Term, timetable: &Timetable, slots: &[Slot]) -> Vec<u8> {
    let line = |(section, roster): (&Section, Vec<&str>)| {
        let meeting = *section.meetings.first()?;
        let placement = timetable.placements[meeting]?;
        let (room, slot) = (&term.rooms[placement.room?], slots.iter().find(|slot| slot.time == placement.time)?);
        let teacher = words::instructors(term, meeting, " ");
        Some(format!("{}\t{}\t{teacher}\t{}\t{}\n", section.name, room.name, slot.name, roster.join(" ")))
    };
    let mut text = "Course\tRoom\tTeacher\tTime\tStudents\n".to_owned();
    text.extend(term.sections.iter().zip(lists::rosters(term, timetable)).filter_map(line));
    text.into_bytes()
}
