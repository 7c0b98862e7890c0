//! `timeweave check`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use timeweave_ingest::{Reading, Settings};
use timeweave_model::{Instance, Outcome};
use timeweave_report::Assessment;

use crate::failure::Failure;
use crate::input::{self, Input};
use crate::output::OutputFolder;
use crate::terminal;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The timetable to check [default: the one in INPUT]
    #[arg(long, value_name = "FILE")]
    timetable: Option<PathBuf>,
    /// A folder for the summary, the report and findings.csv
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print the summary as JSON, and nothing else
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, started: Instant) -> Result<ExitCode, Failure> {
    let (reading, settings) = arguments.input.read_with_moves(arguments.timetable.as_deref())?;
    let kept = arguments.input.paths_with(arguments.timetable.as_ref());
    let folder = arguments.out.as_ref().map(|out| OutputFolder::for_check(out, &kept)).transpose()?;
    let (term, outcome) = outcome(&reading, &settings, arguments.timetable.as_deref())?;
    let summary = Assessment::new(&term, &outcome, started.elapsed().as_secs_f64());
    if let Some(folder) = folder {
        folder.write_run(&timeweave_report::internal::check_files(&term, &outcome)?, || summary.file())?;
    }
    let status = terminal::conclude(&summary, arguments.json)?;
    let next = match &arguments.out {
        _ if summary.worklist.is_empty() => {
            arguments.out.as_ref().map(|out| format!("\nThe report is in {}.", out.display()))
        }
        Some(out) => Some(format!(
            "\nThe findings are in {}. Write `real` or `fine` under `verdict`, and give that file with the others.",
            out.join("findings.csv").display()
        )),
        None => {
            Some("\nAdd --out DIR for a report, and a list in which to mark each finding as real or fine.".to_owned())
        }
    };
    terminal::say(next.filter(|_| !arguments.json).as_slice())?;
    Ok(status)
}

/// Scores the timetable in a file, or else the one in the input. The term comes back knowing which.
pub fn outcome(
    reading: &Reading,
    settings: &Settings,
    timetable: Option<&Path>,
) -> Result<(Instance, Outcome), Failure> {
    let Some(files) = timetable.map(input::timetable_files).transpose()? else {
        return Ok(timeweave_library::internal::check(reading, None));
    };
    let mut reading = std::borrow::Cow::Borrowed(reading);
    if reading.term.premises().joined().len() > 0 {
        reading.to_mut().join_rooms_of(&files, settings);
    }
    let timetable = timeweave_ingest::read_timetable_with(&reading.term, &files, settings)?;
    reading.refuse_lapses(&timetable)?;
    Ok(timeweave_library::internal::check(&reading, Some(timetable)))
}
