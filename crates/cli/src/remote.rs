//! `--server`: a command's work done by a gateway, with the same progress, files and exit status.

use std::cell::{OnceCell, RefCell};
use std::path::PathBuf;
use std::time::Duration;

use serde::de::DeserializeOwned;
use timeweave_bus::Secret;
use timeweave_client::{Client, ClientError, ClientOptions};
use timeweave_engine::{Control, Progress};
use timeweave_farm::{Upload, fault_from_wire};
use timeweave_ingest::Faults;
use timeweave_report::{Assessment, OutputFile};
use timeweave_wire::time;
use timeweave_wire::v1::run_options::Budget;
use timeweave_wire::v1::{Run, RunOptions, RunState};
use tokio::runtime::Runtime;

use crate::failure::Failure;
use crate::progress::ProgressLine;
use crate::{duration, output};

/// The part of `--time` that is set aside for the messages between the stages, and for fetching the files.
const TRAVEL_TIME: Duration = Duration::from_millis(150);
/// So long after its searches should have ended, a run is told to stop.
const GRACE: Duration = Duration::from_millis(200);
const INTERRUPT_POLL: Duration = Duration::from_millis(50);

/// The arguments that name a gateway.
#[derive(clap::Args)]
pub struct Server {
    /// Run on this gateway; TIMEWEAVE_TOKEN carries its token, if it needs one
    #[arg(long = "server", value_name = "URL")]
    url: Option<String>,
    #[command(flatten)]
    link: Link,
}

/// The arguments that say how to reach a gateway, wherever it is.
#[derive(clap::Args)]
pub struct Link {
    /// The authority that signed the gateway's certificate, if this machine does not know it
    #[arg(long, value_name = "FILE", env = "TIMEWEAVE_CA", global = true)]
    ca: Option<PathBuf>,
    /// How long to wait for a gateway that goes away during a run
    #[arg(long, value_name = "TIME", env = "TIMEWEAVE_PATIENCE", global = true)]
    #[arg(default_value = "2m", value_parser = duration::parse)]
    patience: Duration,
}

impl From<ClientError> for Failure {
    fn from(error: ClientError) -> Self {
        match error {
            ClientError::Call(message) => Self::Call(message),
            ClientError::Server(message) => Self::Run(message),
        }
    }
}

impl Server {
    /// How to reach the gateway, if one is named.
    pub fn options(&self) -> Option<ClientOptions> {
        Some(self.link.to(self.url.as_ref()?))
    }
}

impl Link {
    /// How to reach a gateway, with the token in the environment.
    pub fn to(&self, url: &str) -> ClientOptions {
        let token = std::env::var("TIMEWEAVE_TOKEN").ok().filter(|token| !token.is_empty()).map(Secret);
        ClientOptions { url: url.to_owned(), token, authority: self.ca.clone(), patience: self.patience }
    }
}

pub fn runtime() -> Result<Runtime, Failure> {
    tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(|error| Failure::Run(error.to_string()))
}

/// Does a run on a gateway. The time limit counts from the start of `control`, and `writing` of it goes to the output.
pub fn run(
    server: &ClientOptions,
    upload: &Upload,
    mut options: RunOptions,
    writing: Duration,
    output: timeweave_report::Options,
    control: &Control,
    line: ProgressLine,
) -> Result<Fetched, Failure> {
    runtime()?.block_on(async {
        let client = Client::new(server)?;
        let term_id = client.submit(upload).await?;
        let before = control.elapsed();
        let deadline = options.time_limit().map(|limit| {
            // Bringing the result back and filling in the user's sheets is about as much work as reading and sending was.
            let left = limit.saturating_sub(2 * before + GRACE + TRAVEL_TIME).max(limit / 2);
            options.budget = Some(Budget::TimeLimit(time::to_wire(left)));
            Deadline { searching: before + left - writing.min(left / 2) + GRACE, whole: limit }
        });
        let id = client.start(term_id, options).await?.id;
        follow_until(&client, &id, control, &line, deadline).await?;
        let mut files = client.files(&id, output).await?;
        Ok(Fetched { summary: output::take_summary(&mut files)?.bytes, files, before })
    })
}

/// Shows a run's progress and passes on a Ctrl-C, until it has ended. It is an error if it fails.
pub async fn follow(client: &Client, id: &str, control: &Control, line: &ProgressLine) -> Result<Run, Failure> {
    follow_until(client, id, control, line, None).await
}

/// The farm counts only the time that it works on a run, so the command keeps the time on the wall.
#[derive(Clone, Copy)]
struct Deadline {
    searching: Duration,
    whole: Duration,
}

impl Deadline {
    /// As on one machine, a run that is being worked on gets the time to find a first timetable.
    fn is_missed(self, run: &Run, elapsed: Duration) -> bool {
        match run.best.is_some() || run.searches.iter().any(|search| search.best.is_some()) {
            true => elapsed > self.searching && run.state() == RunState::Searching,
            false => elapsed > self.whole && !run.waiting_for.is_empty(),
        }
    }
}

async fn follow_until(
    client: &Client,
    id: &str,
    control: &Control,
    line: &ProgressLine,
    deadline: Option<Deadline>,
) -> Result<Run, Failure> {
    let (mut waiting_for, latest) = (String::new(), RefCell::new(Run::default()));
    let observe = |run: &Run| {
        show(run, line, &mut waiting_for);
        latest.replace(run.clone());
    };
    let missed = OnceCell::new();
    let must_stop = || {
        let run = latest.borrow();
        let is_late = deadline.is_some_and(|deadline| deadline.is_missed(&run, control.elapsed()));
        control.is_stopped() || (is_late && missed.set(run.waiting_for.clone()).is_ok())
    };
    let run = tokio::select! {
        run = client.follow(id, observe) => run?,
        error = stop_when(client, id, must_stop) => return Err(error.into()),
    };
    if let Some(why) = missed.get().filter(|why| !why.is_empty() && run.best.is_none()) {
        return Err(Failure::Run(format!("--time ran out before run {id} had a timetable: {why}")));
    }
    match run.failure {
        Some(failure) if failure.faults.is_empty() => Err(Failure::Run(format!("run {id}: {}", failure.message))),
        Some(failure) => Err(Faults(failure.faults.into_iter().map(fault_from_wire).collect()).into()),
        None => Ok(run),
    }
}

fn show(run: &Run, line: &ProgressLine, waiting_for: &mut String) {
    if run.waiting_for != *waiting_for && !run.waiting_for.is_empty() {
        line.warn(&format!("waiting: {}", run.waiting_for));
    }
    waiting_for.clone_from(&run.waiting_for);
    let scores = run.searches.iter().filter_map(|search| search.best).chain(run.best);
    let searches = scores.map(|score| Progress { unplaced: score.unplaced, cost: score.cost, ..Progress::default() });
    line.show(&searches.collect::<Vec<_>>());
}

/// Ends only if the gateway cannot be told to stop the run.
async fn stop_when(client: &Client, id: &str, must_stop: impl Fn() -> bool) -> ClientError {
    while !must_stop() {
        tokio::time::sleep(INTERRUPT_POLL).await;
    }
    match client.cancel(id).await {
        Ok(_) => std::future::pending().await,
        Err(error) => error,
    }
}

/// What a run on a gateway gave.
pub struct Fetched {
    /// All but the summary, which the command writes last, with its own times.
    pub files: Vec<OutputFile>,
    summary: Vec<u8>,
    /// How long the command had run when the run started.
    before: Duration,
}

impl Fetched {
    /// The summary, with `first_feasible_seconds` counted from the start of the command.
    pub fn summary(&self) -> Result<Assessment, Failure> {
        let mut summary: Assessment = self.keys()?;
        summary.first_feasible_seconds.iter_mut().for_each(|seconds| *seconds += self.before.as_secs_f64());
        Ok(summary)
    }

    /// Some keys of `summary.json`.
    pub fn keys<T: DeserializeOwned>(&self) -> Result<T, Failure> {
        serde_json::from_slice(&self.summary).map_err(|error| {
            Failure::Run(format!(
                "cannot read the server's summary: {error}; use the release of timeweave that it runs"
            ))
        })
    }
}
