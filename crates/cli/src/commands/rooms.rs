//! `timeweave rooms`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use timeweave_engine::{RoomsQuestion, RoomsReport};
use timeweave_farm::Upload;
use timeweave_ingest::{Generation, Settings};
use timeweave_model::Minutes;
use timeweave_report::Assessment;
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

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The teaching day
    #[arg(long, value_name = "HH:MM-HH:MM", default_value = "08:00-18:00", value_parser = span)]
    day: (Minutes, Minutes),
    /// Prime time, into which as many classes as possible are fitted
    #[arg(long, value_name = "HH:MM-HH:MM", default_value = "10:00-14:00", value_parser = span)]
    prime: (Minutes, Minutes),
    /// The folder for the timetable and its reports
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The limit of the whole command, such as 90, 60s or 5m
    #[arg(long, default_value = "60s", value_parser = duration::parse)]
    time: Duration,
    #[command(flatten)]
    server: Server,
    /// Print the summary as JSON, and nothing else
    #[arg(long)]
    json: bool,
}

fn span(text: &str) -> Result<(Minutes, Minutes), &'static str> {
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

impl Arguments {
    fn question(&self, any_half_hour: bool) -> RoomsQuestion {
        RoomsQuestion { day: self.day, prime: self.prime, any_half_hour }
    }

    fn options(&self) -> RunOptions {
        let span = |(start, end): (Minutes, Minutes)| Some(Span { start_minute: start.into(), end_minute: end.into() });
        RunOptions {
            operation: Operation::Rooms.into(),
            budget: Some(Budget::TimeLimit(time::to_wire(self.time))),
            day: span(self.day),
            prime_time: span(self.prime),
            ..RunOptions::default()
        }
    }
}

pub fn run(arguments: &Arguments, started: Instant) -> Result<ExitCode, Failure> {
    let control = stop_on_interrupt(started)?;
    let (files, overrides) = (arguments.input.files()?, arguments.input.overrides());
    let prepare = || OutputFolder::prepare(&arguments.out, &arguments.input.paths);
    let (folder, files, mut summary, report) = if let Some(server) = arguments.server.options() {
        let (folder, upload) = (prepare()?, Upload::new(files, overrides, Vec::new()));
        let line = ProgressLine::new(started, Some(arguments.time));
        let fetched =
            remote::run(&server, &upload, arguments.options(), Default::default(), Default::default(), &control, line)?;
        let (summary, report): (Assessment, RoomsReport) = (fetched.summary()?, fetched.keys()?);
        (folder, fetched.files, summary, report)
    } else {
        let settings = Settings::load(&files, &overrides)?;
        let (reading, folder) =
            (timeweave_ingest::read_for_rooms_as(files, &settings, Generation::LATEST)?, prepare()?);
        let question = arguments.question(reading.has_no_patterns());
        let mut plan = timeweave_engine::internal::rooms(&reading.instance(), question, arguments.time, &control);
        plan.outcome.notes.splice(..0, reading.notes);
        let files = timeweave_report::rooms_files(&plan.term, &plan.outcome, &plan.prime_time)?;
        (folder, files, Assessment::new(&plan.term.into(), &plan.outcome, 0.0), plan.report)
    };
    folder.write_run(&files, || {
        summary.seconds = started.elapsed().as_secs_f64();
        summary.file_with(&report)
    })?;
    if arguments.json {
        terminal::print(&summary.file_with(&report)?.bytes)?;
        return Ok(ExitCode::from(u8::from(!summary.feasible)));
    }
    let status = terminal::conclude(&summary, false)?;
    let place = format!("\nThe timetable is in {}.", arguments.out.display());
    terminal::say(&[vec![String::new()], report.lines(arguments.question(false)), vec![place]].concat())?;
    Ok(status)
}
