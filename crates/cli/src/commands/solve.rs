//! `timeweave solve`.

mod on_server;
pub mod scope;
pub mod searches;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use timeweave_engine::{Control, Request, Strategy};
use timeweave_ingest::{Reading, Settings};
use timeweave_report::{Assessment, OutputFile};

use crate::failure::Failure;
use crate::input::{self, Input};
use crate::output::OutputFolder;
use crate::progress::ProgressLine;
use crate::remote::Server;
use crate::{duration, terminal};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The folder for the timetable and its reports
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The limit of the whole command, such as 90, 60s, 5m or 2h
    #[arg(long, default_value = "60s", value_parser = duration::parse)]
    time: Duration,
    #[command(flatten)]
    searches: searches::Flags,
    /// How to search
    #[arg(long, value_enum, default_value = "tuned")]
    strategy: StrategyName,
    /// Keep each section's time, and assign rooms only
    #[arg(long)]
    keep_times: bool,
    /// Ignore where sections meet now, unless they are fixed
    #[arg(long)]
    fresh: bool,
    /// Also move sound sections of a timetable in use, for a better room or week
    #[arg(long)]
    improve: bool,
    /// Prove the optimum, or report the gap that is left at the time limit
    #[arg(long)]
    exact: bool,
    /// Repair this timetable, changing as little as possible
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// Change at most this many sections, to mend faults and then to lower the cost
    #[arg(long, value_name = "N", conflicts_with = "fresh")]
    max_changes: Option<u32>,
    /// Leave the processor's wide vector instructions unused; the result is the same
    #[arg(long)]
    no_vectors: bool,
    /// For debugging: have the checker judge every move that the search keeps, which is very slow
    #[arg(long, conflicts_with = "url")]
    check_moves: bool,
    /// Also write a calendar for each student
    #[arg(long)]
    student_calendars: bool,
    /// The sequence number of the calendars' events; raise it each time that you publish them
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=i64::from(i32::MAX)))]
    calendar_revision: Option<u32>,
    #[command(flatten)]
    server: Server,
    /// Print the summary as JSON, and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    scope: scope::Flags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum StrategyName {
    /// The best timetables
    Tuned,
    /// DBSO as first published, for comparison
    Classic,
    /// One pass, for an instant first answer
    Greedy,
}

impl Arguments {
    fn output(&self) -> timeweave_report::Options {
        let (student_calendars, revision) = (self.student_calendars, self.calendar_revision);
        timeweave_report::Options { student_calendars, revision, published: None }
    }

    fn request(&self, reading: &mut Reading, settings: &Settings) -> Result<Request, Failure> {
        let mut from = None;
        if let Some(path) = &self.from {
            let files = input::timetable_files(path)?;
            reading.join_rooms_of(&files, settings);
            let (timetable, notes) = timeweave_ingest::read_earlier_timetable(&reading.term, &files, settings)?;
            reading.notes.extend(notes);
            reading.refuse_lapses(&timetable)?;
            from = Some(timetable);
        }
        let (term, scope) = (&reading.term, self.scope.scope());
        timeweave_ingest::check_scope(term, &scope)?;
        Ok(Request {
            strategy: match self.strategy {
                StrategyName::Tuned => Strategy::Tuned,
                StrategyName::Classic => Strategy::Classic,
                StrategyName::Greedy => Strategy::Greedy,
            },
            keep_times: self.keep_times,
            fresh: self.fresh,
            exact: self.exact,
            from,
            max_changes: budget(self.max_changes, self.improve, self.fresh),
            scope,
            vectors: !self.no_vectors,
            ..self.searches.request(self.time).with_settings(settings.search)
        })
    }
}

/// A budget of changes buys improvements too, and a fresh run has nothing to improve on.
pub fn budget(max_changes: Option<u32>, improve: bool, fresh: bool) -> Option<u32> {
    max_changes.or(Request::IMPROVE.filter(|_| improve && !fresh))
}

pub fn run(arguments: &Arguments, started: Instant) -> Result<ExitCode, Failure> {
    if arguments.fresh && arguments.from.is_some() && arguments.scope.scope().is_whole() {
        let mend =
            "leave one out, or name the part to solve afresh with --department, --weeks, --min-size or --section";
        return Err(Failure::Call(format!("--fresh would ignore all that --from gives; {mend}")));
    }
    let control = stop_on_interrupt(started)?.checking_moves(arguments.check_moves);
    if let Some(server) = arguments.server.options() {
        return on_server::run(arguments, &server, &control, started);
    }
    let (mut reading, settings) = arguments.input.read_for(arguments.from.as_deref())?;
    let request = arguments.request(&mut reading, &settings)?;
    let folder = OutputFolder::prepare(&arguments.out, &arguments.input.paths_with(arguments.from.as_ref()))?;
    let line = ProgressLine::new(started, request.iterations.is_none().then_some(request.time));
    let solved =
        timeweave_engine::internal::solve(reading.take_instance(), &request, &control, &|searches| line.show(searches));
    drop(line);
    let (term, mut outcome) = solved?;
    outcome.notes.splice(..0, reading.notes.drain(..));
    let files = timeweave_library::internal::run_files(&reading, &term, &mut outcome, &arguments.output())?;
    finish(arguments, &folder, &files, Assessment::new(&term, &outcome, 0.0), started)
}

fn finish(
    arguments: &Arguments,
    folder: &OutputFolder,
    files: &[OutputFile],
    mut summary: Assessment,
    started: Instant,
) -> Result<ExitCode, Failure> {
    folder.write_run(files, || {
        summary.seconds = started.elapsed().as_secs_f64();
        summary.file()
    })?;
    let status = terminal::conclude(&summary, arguments.json)?;
    if !arguments.json {
        terminal::say(&[format!("\nThe timetable is in {}.", arguments.out.display())])?;
    }
    Ok(status)
}

/// The first Ctrl-C ends the search with its best so far. A second one ends the command.
pub fn stop_on_interrupt(started: Instant) -> Result<Control, Failure> {
    let control = Control::since(started);
    let signalled = control.clone();
    let handler = move || if signalled.is_stopped() { std::process::exit(130) } else { signalled.stop() };
    ctrlc::set_handler(handler).map_err(|error| Failure::Run(format!("cannot listen for Ctrl-C: {error}")))?;
    Ok(control)
}
