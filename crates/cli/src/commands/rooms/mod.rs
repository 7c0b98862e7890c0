//! `timeweave rooms`.

pub mod plan;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use timeweave_engine::{RoomsQuestion, RoomsReport};
use timeweave_farm::Upload;
use timeweave_ingest::{Generation, Settings};
use timeweave_model::{Instance, Minutes};
use timeweave_report::internal::{Ignored, packing_files};
use timeweave_report::{Assessment, OutputFile};
use timeweave_wire::time;
use timeweave_wire::v1::run_options::Budget;
use timeweave_wire::v1::{Operation, RunOptions, Span};

use super::solve::stop_on_interrupt;
use crate::failure::Failure;
use crate::input::Input;
use crate::output::OutputFolder;
use crate::progress::ProgressLine;
use crate::remote::{self, Server};
use crate::{duration, terminal};

const TEACHING_DAY: (Minutes, Minutes) = (8 * 60, 18 * 60);
pub const PRIME_TIME: (Minutes, Minutes) = (10 * 60, 14 * 60);
const PACKING_TIME: Duration = Duration::from_secs(60);
/// With more meetings than this a packing would use most of that time, and the last of it gains little.
const LARGE_TERM: usize = 4000;
const LARGE_PACKING_TIME: Duration = Duration::from_secs(9);

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The teaching day; a plan keeps only its new times within it [default for the packing: 08:00-18:00]
    #[arg(long, value_name = "HH:MM-HH:MM", value_parser = span)]
    day: Option<(Minutes, Minutes)>,
    /// Prime time, into which as many classes as possible are fitted
    #[arg(long, value_name = "HH:MM-HH:MM", default_value = "10:00-14:00", value_parser = span)]
    prime: (Minutes, Minutes),
    /// The folder for the timetable and its reports
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The limit of the whole command, such as 90, 60s or 5m [default: 60s, or 9s to pack a large campus; a plan takes a few seconds]
    #[arg(long, value_parser = duration::parse)]
    time: Option<Duration>,
    /// Plan from this timetable, and not from the one in INPUT
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    #[command(flatten)]
    server: Server,
    /// Print the summary as JSON, and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    plan: plan::Flags,
}

pub fn span(text: &str) -> Result<(Minutes, Minutes), &'static str> {
    let clock = |text: &str| {
        let (hours, minutes) = text.trim().split_once(':').unwrap_or((text.trim(), "0"));
        let (hours, minutes) = (hours.parse::<u8>().ok()?, minutes.parse::<u8>().ok().filter(|&minutes| minutes < 60)?);
        Some(Minutes::from(hours) * 60 + Minutes::from(minutes)).filter(|&minutes| minutes <= 24 * 60)
    };
    match text.split_once(['-', '–']).and_then(|(start, end)| clock(start).zip(clock(end))) {
        Some((start, end)) if start < end => Ok((start, end)),
        Some(_) => Err("it must end after it starts; use the 24-hour clock, as in 08:00-16:00"),
        None => Err("write a start and an end, such as 08:00-16:00"),
    }
}

fn to_wire((start, end): (Minutes, Minutes)) -> Span {
    Span { start_minute: start.into(), end_minute: end.into() }
}

pub fn run(arguments: &Arguments, started: Instant) -> Result<ExitCode, Failure> {
    if arguments.plan.are_given() || arguments.from.is_some() {
        return plan::run(arguments, started);
    }
    let control = stop_on_interrupt(started)?;
    let (files, overrides) = (arguments.input.files()?, arguments.input.overrides());
    let (day, time) = (arguments.day.unwrap_or(TEACHING_DAY), arguments.time.unwrap_or(PACKING_TIME));
    let question = |any_half_hour| RoomsQuestion { day, prime: arguments.prime, any_half_hour };
    let prepare = || OutputFolder::prepare(&arguments.out, &arguments.input.paths);
    let (folder, files, summary, report, ignored) = if let Some(server) = arguments.server.options() {
        let (folder, upload) = (prepare()?, Upload::new(files, overrides, Vec::new()));
        let options = RunOptions {
            operation: Operation::Rooms.into(),
            budget: Some(Budget::TimeLimit(time::to_wire(time))),
            day: Some(to_wire(day)),
            prime_time: Some(to_wire(arguments.prime)),
            ..RunOptions::default()
        };
        let line = ProgressLine::new(started, Some(time));
        let fetched = remote::run(&server, &upload, options, Default::default(), Default::default(), &control, line)?;
        let (summary, report, ignored): (_, RoomsReport, Ignored) =
            (fetched.summary()?, fetched.keys()?, fetched.keys()?);
        (folder, fetched.files, summary, report, ignored)
    } else {
        let settings = Settings::load(&files, &overrides)?;
        let (reading, folder) =
            (timeweave_ingest::read_for_rooms_as(files, &settings, Generation::LATEST)?, prepare()?);
        let is_hurried = arguments.time.is_none() && reading.term.meetings.len() > LARGE_TERM;
        let time = if is_hurried { LARGE_PACKING_TIME } else { time };
        let (plan, additions) =
            timeweave_engine::internal::pack(&reading.instance(), question(reading.has_no_patterns()), time, &control);
        let (term, mut outcome) = (Instance::new(plan.term, additions), plan.outcome);
        outcome.notes.splice(..0, reading.notes);
        let files = packing_files(&term, &outcome, &plan.prime_time)?;
        (folder, files, Assessment::new(&term, &outcome, 0.0), plan.report, Ignored::new(&term, &outcome))
    };
    let next = "For a plan that can be acted on, add --keep-times or --max-retimed N.".to_owned();
    let lines = [vec![ignored.ignores.clone()], report.lines(question(false)), vec![next]].concat();
    finish(arguments, (&folder, &files), (summary, &ignored.after(&report)), lines, started)
}

/// Writes the files, and the summary with `more` keys. `lines` say those in words.
fn finish(
    arguments: &Arguments,
    (folder, files): (&OutputFolder, &[OutputFile]),
    (mut summary, more): (Assessment, &impl serde::Serialize),
    lines: Vec<String>,
    started: Instant,
) -> Result<ExitCode, Failure> {
    folder.write_run(files, || {
        summary.seconds = started.elapsed().as_secs_f64();
        summary.file_with(more)
    })?;
    if arguments.json {
        terminal::print(&summary.file_with(more)?.bytes)?;
        return Ok(ExitCode::from(u8::from(!summary.feasible)));
    }
    let status = terminal::conclude(&summary, false)?;
    let place = format!("\nThe timetable is in {}.", arguments.out.display());
    terminal::say(&[vec![String::new()], lines, vec![place]].concat())?;
    Ok(status)
}
