//! `timeweave check`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use timeweave_engine::{Control, Request};
use timeweave_ingest::{Reading, Settings};
use timeweave_model::{Format, Outcome, Term, Timetable};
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
    terminal::conclude(&Summary::new(&reading.term, &outcome, started.elapsed().as_secs_f64()), arguments.json)
}

/// Scores the timetable in a file, or else the one in the input.
pub fn outcome(reading: &Reading, settings: &Settings, timetable: Option<&Path>) -> Result<Outcome, Failure> {
    let term = &reading.term;
    let mut timetable = match timetable {
        Some(path) => timeweave_ingest::read_timetable_with(term, &input::timetable_files(path)?, settings)?,
        None => Timetable::present(term),
    };
    let mut notes = reading.notes.clone();
    if term.format == Format::Tables && !term.students.is_empty() && timetable.enrolments.iter().all(Vec::is_empty) {
        seat_students(term, &mut timetable)?;
        notes.push(
            "The timetable comes with no enrolments, so the students were given sections to score it.".to_owned(),
        );
    }
    Ok(Outcome { notes, ..Outcome::of(term, timetable) })
}

/// Enrols the students as `solve` would, with every meeting held where the timetable has it.
fn seat_students(term: &Term, timetable: &mut Timetable) -> Result<(), Failure> {
    const MOVES_PER_REQUEST: u64 = 10;
    if !term.meetings.indices().any(|id| timetable.holds(term, id)) {
        return Ok(());
    }
    let mut held = term.clone();
    for (id, meeting) in held.meetings.iter_mut_enumerated() {
        let placement = timetable.placements[id].filter(|_| timetable.holds(term, id));
        (meeting.present_time, meeting.present_room) = (placement.map(|p| p.time), placement.and_then(|p| p.room));
        (meeting.fixed_time, meeting.fixed_room) = (true, true);
        meeting.times.clear();
    }
    let requests: u64 = term.students.iter().map(|student| student.requests.len() as u64).sum();
    let request = Request { iterations: Some(1000 + MOVES_PER_REQUEST * requests), ..Request::default() };
    let solved = timeweave_engine::solve(held, &request, &Control::since(Instant::now()), &|_| {});
    let (_, outcome) = solved?;
    timetable.enrolments = outcome.timetable.enrolments;
    Ok(())
}
