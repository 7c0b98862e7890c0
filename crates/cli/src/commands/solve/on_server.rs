//! `timeweave solve --server`.

use std::process::ExitCode;
use std::time::{Duration, Instant};

use timeweave_client::ClientOptions;
use timeweave_engine::{Control, Request};
use timeweave_farm::Upload;
use timeweave_ingest::{InputFile, Reading};
use timeweave_model::Format;
use timeweave_report::{Assessment, OutputFile};
use timeweave_wire::v1::{Operation, RunOptions, Strategy};

use super::{Arguments, StrategyName};
use crate::failure::Failure;
use crate::output::OutputFolder;
use crate::progress::ProgressLine;
use crate::{input, remote};

pub fn run(
    arguments: &Arguments,
    server: &ClientOptions,
    control: &Control,
    started: Instant,
) -> Result<ExitCode, Failure> {
    let files = arguments.input.files()?;
    let previous = arguments.from.as_deref().map(input::timetable_files).transpose()?.unwrap_or_default();
    let upload = Upload::new(files, arguments.input.overrides(), previous);
    let folder = OutputFolder::prepare(&arguments.out, &arguments.input.paths_with(arguments.from.as_ref()))?;
    let options = options(arguments);
    let line = ProgressLine::new(started, options.time_limit());
    // Read now, so that it counts against the time. If it has faults, the server's words for them come first.
    let reading = arguments.input.read().map(|(reading, _)| reading);
    let request = Request { time: arguments.time, ..Request::default() };
    let writing = reading.as_ref().map_or(Duration::ZERO, |it| request.time - request.searching_time(&it.term));
    let fetched = remote::run(server, &upload, options, writing, arguments.output(), control, line)?;
    let (mut summary, mut files) = (fetched.summary()?, fetched.files);
    files.extend(own_files(reading?, &files, &mut summary)?);
    super::finish(arguments, &folder, &files, summary, started)
}

/// The user's own sheets are here, so they are filled in here, from the timetable that came back.
fn own_files(mut reading: Reading, files: &[OutputFile], summary: &mut Assessment) -> Result<Vec<OutputFile>, Failure> {
    let timetable = files.iter().find(|file| file.path == "timetable.csv");
    let Some(file) = timetable.filter(|_| reading.term.format == Format::Tables) else { return Ok(Vec::new()) };
    let files = [InputFile::new(&file.path, &file.bytes[..])];
    reading.join_rooms_of(&files, &Default::default());
    let timetable = timeweave_ingest::read_timetable(&reading.term, &files)?;
    Ok(input::own_files(&reading.own_sheets, &reading.understanding, &reading.term, &timetable, &mut summary.notes))
}

fn options(arguments: &Arguments) -> RunOptions {
    // Every field is named, so that a new flag cannot be left behind unnoticed.
    let &Arguments {
        time,
        ref searches,
        strategy,
        keep_times,
        fresh,
        exact,
        no_vectors,
        check_moves: _,
        max_changes,
        improve,
        ref scope,
        input: _,
        out: _,
        from: _,
        server: _,
        student_calendars: _,
        calendar_revision: _,
        json: _,
    } = arguments;
    let strategy = match strategy {
        StrategyName::Tuned => Strategy::Unspecified,
        StrategyName::Classic => Strategy::Classic,
        StrategyName::Greedy => Strategy::Greedy,
    };
    RunOptions {
        operation: Operation::Solve.into(),
        keep_times,
        fresh,
        exact,
        strategy: strategy.into(),
        no_vectors,
        scope: scope.to_wire(),
        max_changes: super::budget(max_changes, improve, fresh),
        ..searches.to_wire(time)
    }
}
