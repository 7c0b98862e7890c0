//! The plans for fewer rooms that can be acted on: their flags, and making one from files.

use std::process::ExitCode;
use std::time::{Duration, Instant};

use timeweave_client::Client;
use timeweave_farm::Upload;
use timeweave_ingest::{Generation, Settings};
use timeweave_library::internal::{PlanQuestion, plan_rooms, read_for_plan};
use timeweave_model::Minutes;
use timeweave_report::Assessment;
use timeweave_report::internal::Savings;
use timeweave_wire::{time, v1};

use super::{Arguments, TEACHING_DAY, to_wire};
use crate::commands::solve::stop_on_interrupt;
use crate::failure::Failure;
use crate::output::{self, OutputFolder};
use crate::{input, remote};

/// The days of the week that `--max-use` is a share of.
const TEACHING_DAYS: f64 = 5.0;

#[derive(clap::Args)]
#[command(next_help_heading = "A plan that can be acted on")]
pub struct Flags {
    /// Keep each section's time, and move classes only between rooms
    #[arg(long)]
    keep_times: bool,
    /// Let this many sections get another time, where that costs no student a course
    #[arg(long, value_name = "N", conflicts_with = "keep_times")]
    max_retimed: Option<u32>,
    /// Use no room for more than this many hours in any week
    #[arg(long, value_name = "HOURS", value_parser = hours)]
    max_hours: Option<f64>,
    /// The same as a share of five teaching days, such as 70%
    #[arg(long, value_name = "PERCENT", value_parser = percent, conflicts_with = "max_hours")]
    max_use: Option<f64>,
    /// Stop once this many rooms are saved, which moves fewer classes
    #[arg(long, value_name = "N")]
    give_up: Option<u32>,
    /// Let a class take a room of another subject or department, unless that is reserved
    #[arg(long)]
    any_room: bool,
}

fn hours(text: &str) -> Result<f64, &'static str> {
    let hours = text.trim().trim_end_matches('h').parse().ok();
    hours
        .filter(|hours| PlanQuestion::HOURS.contains(hours))
        .ok_or("write a number of hours from 0.5 to 168, such as 35")
}

fn percent(text: &str) -> Result<f64, &'static str> {
    let percent = text.trim().trim_end_matches('%').parse().ok();
    percent.filter(|percent| (1.0..=100.0).contains(percent)).ok_or("write a percent from 1 to 100, such as 70%")
}

impl Flags {
    /// Whether any is given.
    pub fn are_given(&self) -> bool {
        self.keep_times
            || self.any_room
            || self.max_retimed.or(self.give_up).is_some()
            || self.max_hours.or(self.max_use).is_some()
    }

    pub fn question(
        &self,
        day: Option<(Minutes, Minutes)>,
        prime: (Minutes, Minutes),
        time: Option<Duration>,
    ) -> PlanQuestion {
        let (start, end) = day.unwrap_or(TEACHING_DAY);
        let of_the_week = |percent: f64| percent * TEACHING_DAYS * f64::from(end - start) / 6000.0;
        PlanQuestion {
            most_retimed: self.max_retimed.unwrap_or(0),
            day,
            most_hours: self.max_hours.or(self.max_use.map(of_the_week)),
            enough: self.give_up,
            any_room: self.any_room,
            prime,
            time,
        }
    }
}

pub fn options(question: PlanQuestion) -> Option<v1::PlanOptions> {
    Some(v1::PlanOptions {
        max_retimed: question.most_retimed,
        day: question.day.map(to_wire),
        max_hours: question.most_hours,
        give_up: question.enough,
        any_room: question.any_room,
        time_limit: question.time.map(time::to_wire),
        prime_time: Some(to_wire(question.prime)),
    })
}

pub(super) fn run(arguments: &Arguments, started: Instant) -> Result<ExitCode, Failure> {
    let question = arguments.plan.question(arguments.day, arguments.prime, arguments.time);
    let (files, overrides) = (arguments.input.files()?, arguments.input.overrides());
    let previous = arguments.from.as_deref().map(input::timetable_files).transpose()?.unwrap_or_default();
    let prepare = || OutputFolder::prepare(&arguments.out, &arguments.input.paths_with(arguments.from.as_ref()));
    let (folder, files, summary, savings) = if let Some(server) = arguments.server.options() {
        let (folder, upload) = (prepare()?, Upload::new(files, overrides, previous));
        let mut files = remote::runtime()?.block_on(async {
            let client = Client::new(&server)?;
            let (term_id, options) = (client.submit(&upload).await?, options(question));
            client
                .download("Rooms/ReadPlanFiles", v1::ReadPlanFilesRequest { term_id, options, ..Default::default() })
                .await
        })?;
        let (summary, savings) = read_summary(&output::take_summary(&mut files)?.bytes)?;
        (folder, files, summary, savings)
    } else {
        let (control, settings) = (stop_on_interrupt(started)?, Settings::load(&files, &overrides)?);
        let ((term, reading), folder) = (read_for_plan(files, &previous, &settings, Generation::LATEST)?, prepare()?);
        let mut planned = plan_rooms(term, &reading, question, &control)?;
        (folder, planned.files(Some(&reading))?, planned.assessment(), planned.savings)
    };
    super::finish(arguments, (&folder, &files), (summary, &savings), savings.plan.clone(), started)
}

/// The `summary.json` of a plan that a gateway has made.
pub fn read_summary(bytes: &[u8]) -> Result<(Assessment, Savings), Failure> {
    let both = serde_json::from_slice(bytes).and_then(|summary| Ok((summary, serde_json::from_slice(bytes)?)));
    both.map_err(|error| {
        Failure::Run(format!("cannot read the server's summary: {error}; use the release of timeweave that it runs"))
    })
}
