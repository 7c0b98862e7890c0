//! A timetable that is older than the term, and may name sections, rooms and students that are gone.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{RoomId, SectionId, Term, Timetable, counted};

use crate::spelling::some;
use crate::{Fault, Faults, InputFile, Reading, Settings, read_any_timetable};

/// What a timetable names and the term lacks, and which sections it does name.
#[derive(Default)]
pub(crate) struct Differences {
    /// Without this, each such name is a fault.
    pub are_allowed: bool,
    pub named: BTreeSet<SectionId>,
    /// The sets of rooms that it gives to one class, and that the term has not joined.
    pub unjoined: Vec<Vec<RoomId>>,
    gone: BTreeMap<&'static str, BTreeSet<String>>,
}

impl Differences {
    /// Whether the reading may go on without this `what`.
    pub fn forgive(&mut self, what: &'static str, name: &str) -> bool {
        if self.are_allowed {
            self.gone.entry(what).or_default().insert(name.to_owned());
        }
        self.are_allowed
    }
}

impl Reading {
    /// Joins the rooms that a timetable gives to one class, so that it can be read. A person may choose a set that no
    /// solver is offered.
    #[doc(hidden)]
    pub fn join_rooms_of(&mut self, files: &[InputFile], settings: &Settings) {
        if self.term.premises().joined().len() > 0 && !files.is_empty() {
            let mut differences = Differences { are_allowed: true, ..Differences::default() };
            // Its faults are reported when it is read in earnest.
            _ = read_any_timetable(&self.term, &files[..1], settings, &mut differences);
            differences.unjoined.iter().for_each(|members| _ = self.term.join_rooms(members));
        }
    }
}

/// Reads a timetable to start from, with a note on each way in which the term has changed since.
///
/// What the term no longer has is left out. A section that the timetable does not name is where the term has it, if
/// anywhere, and so are the students if it comes with no enrolments.
pub fn read_earlier_timetable(
    term: &Term,
    files: &[InputFile],
    settings: &Settings,
) -> Result<(Timetable, Vec<String>), Faults> {
    let mut differences = Differences { are_allowed: true, ..Differences::default() };
    let mut timetable = read_any_timetable(term, files, settings, &mut differences)?;
    let Differences { named, gone, .. } = differences;
    let file = files.first().map_or("the timetable", |file| &file.name);
    if let Some(sections) = gone.get("section").filter(|_| named.is_empty()) {
        let problem = format!("none of its sections ({}) is in the term", some(sections));
        return Err(Fault::new(file, problem, "give a timetable of this term").into());
    }
    let left_out = |(what, names): (&&str, &BTreeSet<String>)| {
        // Who has left the university is not for everyone who reads the notes.
        let which = if *what == "student" { String::new() } else { format!(": {}", some(names)) };
        format!("{file}: left out {} that the term does not have{which}.", counted(names.len(), what))
    };
    let mut notes: Vec<String> = gone.iter().map(left_out).collect();
    if timetable.enrolments.iter().all(Vec::is_empty) {
        timetable.enrolments = Timetable::present(term).enrolments;
    }
    let (mut new, mut fixed) = (Vec::new(), Vec::new());
    for (id, meeting) in term.meetings.iter_enumerated() {
        let placement = &mut timetable.placements[id];
        if !meeting.sections.iter().any(|section| named.contains(section)) {
            *placement = meeting.present();
            new.push(term.meeting_name(id));
        } else if let Some(place) = placement {
            let strays = meeting.pinned_time().is_some_and(|time| time != place.time)
                || meeting.pinned_room().zip(place.room).is_some_and(|(fixed, room)| fixed != room);
            fixed.extend(strays.then(|| term.meeting_name(id)));
        }
    }
    for (mut names, what) in
        [(new, "that it lacks are taken as new"), (fixed, "that the term fixes elsewhere start there")]
    {
        names.dedup();
        notes.extend((!names.is_empty()).then(|| format!("{file}: the sections {what}: {}.", some(names))));
    }
    Ok((timetable, notes))
}
