//! `timeweave check`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use timeweave_ingest::{Reading, Settings};
use timeweave_model::{Format, Instance, Outcome, Timetable};
use timeweave_report::Summary;

use crate::failure::Failure;
use crate::input::{self, Input};
use crate::terminal;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The timetable to check [default: the one in INPUT]
    #[arg(long, value_name = "FILE")]
    timetable: Option<PathBuf>,
    /// Print the summary as JSON, and nothing else
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, started: Instant) -> Result<ExitCode, Failure> {
    let (reading, settings) = arguments.input.read()?;
    let outcome = outcome(&reading, &settings, arguments.timetable.as_deref())?;
    terminal::conclude(&Summary::of(&reading.instance(), &outcome, started.elapsed().as_secs_f64()), arguments.json)
}

/// Scores the timetable in a file, or else the one in the input.
pub fn outcome(reading: &Reading, settings: &Settings, timetable: Option<&Path>) -> Result<Outcome, Failure> {
    let term = &reading.instance();
    let mut timetable = match timetable {
        Some(path) => timeweave_ingest::read_timetable_with(term, &input::timetable_files(path)?, settings)?,
        None => Timetable::present(term),
    };
    let mut notes = reading.notes.clone();
    notes.extend(seat_students(term, &mut timetable));
    Ok(Outcome { notes, ..term.outcome(timetable) })
}

/// If a timetable has no enrolments, gives the students sections, and says so.
pub fn seat_students(term: &Instance, timetable: &mut Timetable) -> Option<String> {
    let is_wanted =
        term.format == Format::Tables && !term.students.is_empty() && timetable.enrolments.iter().all(Vec::is_empty);
    if !is_wanted || !term.meetings.indices().any(|id| timetable.holds(term, id)) {
        return None;
    }
    timetable.enrolments = timeweave_engine::internal::seat_students(term, timetable, &|| false);
    Some("The timetable comes with no enrolments, so the students were given sections to score it.".to_owned())
}
