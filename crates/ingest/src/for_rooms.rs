//! Reading a term in order to plan its rooms.

use timeweave_model::{Format, Term};

use crate::{Faults, Generation, InputFile, Reading, Settings, read_as};

/// Like [`read_as`], but sections keep their need of a room even if the term has none.
///
/// Tables with no rooms are read as needing none. Reading them again beside a stand-in room shows which sections are
/// online, and what the others need.
pub fn read_for_rooms_as(
    mut files: Vec<InputFile>,
    settings: &Settings,
    generation: Generation,
) -> Result<Reading, Faults> {
    let mut reading = read_as(&files, settings, generation)?;
    if reading.term.is_in_periods() {
        let problem = "rooms are planned for a teaching day on the clock, and this has only numbered periods";
        let mend = "add a table `periods` with the columns `period`, `start` and `end`";
        return Err(crate::Fault::new(&reading.term.meetings.raw[0].source.file, problem, mend).into());
    }
    if reading.term.format != Format::Tables || !reading.term.rooms.is_empty() {
        return Ok(reading);
    }
    files.push(InputFile::new("rooms.csv", b"room,capacity\nRoom 1,1\n".to_vec()));
    if let Ok(roomed) = read_as(&files, settings, generation)
        && roomed.term.meetings.len() == reading.term.meetings.len()
    {
        for (meeting, roomed) in reading.term.meetings.iter_mut().zip(roomed.term.meetings) {
            meeting.room_need = roomed.room_need;
        }
        reading.notes.retain(|note| !note.contains("taken to need none"));
    }
    Ok(reading)
}

impl Reading {
    /// Whether the term gives no standard times, so that a plan of its rooms may start a class at any half hour.
    pub fn has_no_patterns(&self) -> bool {
        self.term.format == Format::Tables && !self.understanding.has_table("patterns")
    }

    /// Lets the ordinary classes of `term`, which came from this reading, leave the rooms that their subjects use, and
    /// says whether it has. Whoever lists rooms in plain tables means them to be used. An export does not say which
    /// rooms are alike, so there it must be asked for.
    #[doc(hidden)]
    pub fn pool_rooms(&self, term: &mut Term, is_asked: bool) -> bool {
        let Some(basis) = &self.basis else { return true };
        let is_pooled = is_asked || basis.is_plain();
        if is_pooled {
            basis.pool_rooms(&self.term, term);
        }
        is_pooled
    }
}
