//! `timeweave what-if`.

pub mod changes;
mod comparison;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use comparison::Comparison;
use timeweave_engine::Request;
use timeweave_model::Outcome;
use timeweave_report::Assessment;

use super::check;
use super::solve::{self, searches};
use crate::failure::Failure;
use crate::input::Input;
use crate::output::OutputFolder;
use crate::progress::ProgressLine;
use crate::{duration, terminal};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The present timetable [default: the one in INPUT]
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// Also write the repaired timetable and its reports in this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The limit of the whole command, such as 90, 60s, 5m or 2h
    #[arg(long, default_value = "20s", value_parser = duration::parse)]
    time: Duration,
    #[command(flatten)]
    searches: searches::Flags,
    /// Print the comparison as JSON, and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    changes: changes::Flags,
}

pub fn run(arguments: &Arguments, started: Instant) -> Result<ExitCode, Failure> {
    let control = solve::stop_on_interrupt(started)?;
    let (reading, settings) = arguments.input.read()?;
    let size = |name: &str| reading.term.sections.iter().find(|one| one.name == name).map(|one| (one.size, one.limit));
    let edits = arguments.changes.edits(&size)?;
    let edited = reading.edited(&settings, &edits).whole()?;
    let (given, before) = check::outcome(&reading, &settings, arguments.from.as_deref())?;
    if before.timetable.placements.iter().all(Option::is_none) {
        let mend = "give one with --from, such as the timetable.csv that `timeweave solve` wrote";
        return Err(Failure::Call(format!("there is no present timetable to compare with; {mend}")));
    }
    let kept = arguments.input.paths_with(arguments.from.as_ref());
    let folder = arguments.out.as_ref().map(|out| OutputFolder::prepare(out, &kept)).transpose()?;

    let mut from = edited.carry(&before.timetable, &reading.term);
    edited.seat(&mut from, &edits);
    let request = Request {
        from: Some(from),
        room_candidates: settings.search.room_candidates,
        conflict_threshold: settings.search.conflict_threshold,
        ..arguments.searches.request(arguments.time)
    };
    let line = ProgressLine::new(started, request.iterations.is_none().then_some(request.time));
    let solved =
        timeweave_engine::internal::solve(edited.instance(), &request, &control, &|searches| line.show(searches));
    drop(line);
    let (term, mut after) = solved?;
    after.notes.splice(..0, edited.notes);

    let summary = |term, outcome: &Outcome| Assessment::new(term, outcome, started.elapsed().as_secs_f64());
    let comparison = Comparison::new(&edits, summary(&given, &before), summary(&term, &after), &term, &after);
    if let Some(folder) = folder {
        folder.write_run(&timeweave_report::internal::files(&term, &after)?, || comparison.after.file())?;
    }
    if arguments.json {
        terminal::json(&comparison)?;
    } else {
        terminal::say(&comparison.describe())?;
    }
    Ok(if comparison.after.feasible { ExitCode::SUCCESS } else { ExitCode::from(1) })
}
