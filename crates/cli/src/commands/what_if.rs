//! `timeweave what-if`.

pub mod changes;
pub mod comparison;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use comparison::Comparison;
use timeweave_engine::Request;
use timeweave_ingest::Edit;
use timeweave_library::internal::edited_files;
use timeweave_model::{Fallout, Outcome};
use timeweave_report::Assessment;
use timeweave_report::internal::Consequences;

use super::check;
use super::solve::{self, searches};
use crate::failure::Failure;
use crate::input::Input;
use crate::output::OutputFolder;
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
    #[arg(long, default_value = "10s", value_parser = duration::parse)]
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
    let (reading, settings) = arguments.input.read_for(arguments.from.as_deref())?;
    let size = |name: &str| reading.term.sections.iter().find(|one| one.name == name).map(|one| (one.size, one.limit));
    let edits = arguments.changes.edits(&size, &|| Ok(timeweave_ingest::buildings(&reading.term)))?;
    let edited = reading.edited(&settings, &edits).whole().map_err(|mut faults| {
        // A wrong date is wrong for each room of a building.
        faults.0.dedup_by(|a, b| a.problem == b.problem);
        faults
    })?;
    let (mut given, before) = check::outcome(&reading, &settings, arguments.from.as_deref())?;
    if before.timetable.placements.iter().all(Option::is_none) {
        let mend = "give one with --from, such as the timetable.csv that `timeweave solve` wrote";
        return Err(Failure::Call(format!("there is no present timetable to compare with; {mend}")));
    }
    let kept = arguments.input.paths_with(arguments.from.as_ref());
    let folder = arguments.out.as_ref().map(|out| OutputFolder::prepare(out, &kept)).transpose()?;

    let mut from = edited.carry(&before.timetable, &reading.term);
    edited.seat(&mut from, &edits);
    let summary = |term: &_, outcome: &Outcome| Assessment::new(term, outcome, started.elapsed().as_secs_f64());
    let now = summary(&given, &before);
    let (mut term, mut notes) = (edited.instance(), edited.notes.clone());
    given.start_from(&before.timetable);
    term.start_from(&from);
    let fallout = Fallout::between(&given, &term);
    drop(given);

    let request =
        Request { from: Some(from), ..arguments.searches.request(arguments.time).with_settings(settings.search) };
    let (term, mut after) = timeweave_engine::internal::cope(term, &fallout, &request, &control);
    let consequences = Consequences::new(&fallout, &before.verdict, &term, &after);
    notes.append(&mut after.notes);
    after.notes = [&notes[..], &consequences.headline, &consequences.help].concat();
    // The files have notes of their own, which the summary must hold.
    let said = after.notes.len();
    let files =
        folder.as_ref().map(|_| edited_files((&reading, &before.timetable), &edited, &term, &mut after)).transpose()?;
    notes.extend_from_slice(&after.notes[said..]);
    let sentences = edits.iter().map(Edit::to_string).collect();
    let comparison = Comparison { edits: sentences, consequences, before: now, after: summary(&term, &after) };
    if let Some((folder, files)) = folder.zip(files) {
        folder.write_run(&files, || comparison.after.file())?;
    }
    if arguments.json {
        terminal::json(&comparison)?;
    } else {
        terminal::say(&comparison.describe(&notes, &edits))?;
    }
    Ok(if comparison.after.feasible { ExitCode::SUCCESS } else { ExitCode::from(1) })
}
