//! A timetable, with all that is known of it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use timeweave_ingest::Reading;
use timeweave_model::{Instance, MeetingId, Outcome, SectionId, Time};
use timeweave_report::Assessment;

use crate::disk::output::OutputFolder;
use crate::error::Error;
use crate::runs::run_files;

/// A timetable that the checker has judged.
#[derive(Clone, Debug)]
pub struct Solution {
    reading: Arc<Reading>,
    inputs: Vec<PathBuf>,
    term: Instance,
    outcome: Outcome,
    seconds: f64,
}

/// One weekly meeting of one section.
#[derive(Clone, Copy)]
pub struct ScheduledMeeting<'a> {
    solution: &'a Solution,
    section: SectionId,
    meeting: MeetingId,
}

impl Solution {
    pub(crate) fn new(
        reading: Arc<Reading>,
        inputs: Vec<PathBuf>,
        term: Instance,
        outcome: Outcome,
        seconds: f64,
    ) -> Self {
        Self { reading, inputs, term, outcome, seconds }
    }

    /// Whether every section that needs a place has one, and no hard rule is broken.
    pub fn is_feasible(&self) -> bool {
        self.outcome.verdict.is_feasible()
    }

    /// The weighted sum of all penalties.
    pub fn cost(&self) -> i64 {
        self.outcome.verdict.cost()
    }

    /// What must be said beside the verdict, a sentence each: unmet requests, doubts, and what could not be checked.
    pub fn caveats(&self) -> Vec<String> {
        self.assessment(&self.outcome).caveats
    }

    /// Why it is not feasible, a sentence each: the hard rules that are broken, and what is proven not to fit.
    pub fn faults(&self) -> impl Iterator<Item = &str> {
        let violations = self.outcome.verdict.violations.iter().map(|violation| &*violation.message);
        violations.chain(self.outcome.impossible.iter().map(|set| &*set.message))
    }

    /// How the input was read and solved, a sentence each, with what is known of other unplaced sections.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.outcome.notes.iter().map(String::as_str)
    }

    /// Every meeting of every section, placed or not. A section that needs no time has none.
    pub fn meetings(&self) -> impl Iterator<Item = ScheduledMeeting<'_>> {
        self.term.sections.iter_enumerated().flat_map(move |(section, it)| {
            it.meetings.iter().map(move |&meeting| ScheduledMeeting { solution: self, section, meeting })
        })
    }

    /// The name of each student, or part of a group, with that of each section that they are in.
    pub fn enrolments(&self) -> impl Iterator<Item = (&str, &str)> {
        let weeks = self.term.students.iter().zip(&self.outcome.timetable.enrolments);
        weeks.flat_map(|(student, week)| week.iter().map(|&id| (&*student.name, &*self.term.sections[id].name)))
    }

    /// Writes the files of `timeweave solve` into a folder: all of them, or none. It replaces no input, and no file that
    /// an earlier run did not write.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let (folder, mut outcome) = (OutputFolder::prepare(folder.as_ref(), &self.inputs)?, self.outcome.clone());
        let files = run_files(&self.reading, &self.term, &mut outcome, &Default::default())?;
        folder.write_run(&files, || self.assessment(&outcome).file()).map(drop)
    }

    fn assessment(&self, outcome: &Outcome) -> Assessment {
        Assessment::new(&self.term, outcome, self.seconds)
    }
}

impl<'a> ScheduledMeeting<'a> {
    /// The name of its section.
    pub fn section(self) -> &'a str {
        &self.solution.term.sections[self.section].name
    }

    /// The name of its course.
    pub fn course(self) -> &'a str {
        &self.solution.term.courses[self.solution.term.sections[self.section].course].name
    }

    /// When it meets, unless it is unplaced. A time displays as `MWF 09:00-09:50`.
    pub fn time(self) -> Option<Time> {
        Some(self.solution.outcome.timetable.placements[self.meeting]?.time)
    }

    /// The name of its room, unless it is unplaced or needs none.
    pub fn room(self) -> Option<&'a str> {
        Some(&self.solution.term.rooms[self.solution.outcome.timetable.placements[self.meeting]?.room?].name)
    }
}
