//! `timeweave rooms`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use serde::Serialize;
use timeweave_engine::{RoomsQuestion, RoomsReport};
use timeweave_ingest::{InputFile, Reading, Settings};
use timeweave_model::{Format, Minutes, Outcome};
use timeweave_report::{OutputFile, ReportError, Summary};

use super::solve::stop_on_interrupt;
use crate::failure::Failure;
use crate::input::Input;
use crate::output::OutputFolder;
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

#[derive(Serialize)]
struct RoomsSummary<'a> {
    #[serde(flatten)]
    summary: &'a Summary,
    #[serde(flatten)]
    rooms: &'a RoomsReport,
}

/// Tables with no rooms are read as needing none. Reading them again beside a stand-in room shows which sections are
/// online, and what the others need.
fn learn_room_needs(input: &Input, settings: &Settings, reading: &mut Reading) -> Result<(), Failure> {
    if reading.term.format != Format::Tables || !reading.term.rooms.is_empty() {
        return Ok(());
    }
    let mut files = input.files()?;
    files.push(InputFile::new("rooms.csv", b"room,capacity\nRoom 1,1\n".to_vec()));
    if let Ok(roomed) = timeweave_ingest::read(&files, settings)
        && roomed.term.meetings.len() == reading.term.meetings.len()
    {
        for (meeting, roomed) in reading.term.meetings.iter_mut().zip(roomed.term.meetings) {
            meeting.room_need = roomed.room_need;
        }
        reading.notes.retain(|note| !note.contains("taken to need none"));
    }
    Ok(())
}

pub fn run(arguments: &Arguments, started: Instant) -> Result<ExitCode, Failure> {
    let control = stop_on_interrupt(started)?;
    let (mut reading, settings) = arguments.input.read()?;
    learn_room_needs(&arguments.input, &settings, &mut reading)?;
    let folder = OutputFolder::prepare(&arguments.out, &arguments.input.paths)?;
    let any_half_hour = reading.term.format == Format::Tables && !reading.understanding.has_table("patterns");
    let question = RoomsQuestion { day: arguments.day, prime: arguments.prime, any_half_hour };
    let mut plan = timeweave_engine::rooms(&reading.term, question, arguments.time, &control);
    plan.outcome.notes.splice(..0, reading.notes);

    let mut files = timeweave_report::files(&plan.term, &plan.outcome)?;
    let prime = match plan.prime_time == plan.outcome.timetable {
        true => files.clone(),
        false => timeweave_report::files(&plan.term, &Outcome::of(&plan.term, plan.prime_time))?,
    };
    let prime = prime.into_iter().filter(|file| file.path == "timetable.csv");
    files.extend(prime.map(|file| OutputFile { path: "prime_time.csv".into(), ..file }));
    folder.write_all(&files)?;
    let summary = Summary::new(&plan.term, &plan.outcome, started.elapsed().as_secs_f64());
    let json = serde_json::to_string_pretty(&RoomsSummary { summary: &summary, rooms: &plan.report });
    let json = json.map_err(ReportError::from)?;
    folder.write(&OutputFile { path: "summary.json".into(), bytes: format!("{json}\n").into_bytes() })?;
    if arguments.json {
        terminal::say(&[json])?;
        return Ok(ExitCode::from(u8::from(!summary.feasible)));
    }
    let status = terminal::conclude(&summary, false)?;
    let place = format!("\nThe timetable is in {}.", arguments.out.display());
    terminal::say(&[vec![String::new()], plan.report.lines(question), vec![place]].concat())?;
    Ok(status)
}
