//! `timeweave check`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use timeweave_model::{Outcome, Timetable};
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
    let (reading, _) = arguments.input.read()?;
    let term = &reading.term;
    let timetable = match &arguments.timetable {
        Some(path) => timeweave_ingest::read_timetable(term, &input::timetable_files(path)?)?,
        None => Timetable::present(term),
    };
    let outcome = Outcome { notes: reading.notes.clone(), ..Outcome::of(term, timetable) };
    terminal::conclude(&Summary::new(term, &outcome, started.elapsed().as_secs_f64()), arguments.json)
}
