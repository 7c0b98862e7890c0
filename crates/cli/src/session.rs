//! What the commands that work on a gateway's store have in common.

use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use timeweave_client::Client;
use timeweave_report::OutputFile;
use timeweave_wire::{Message, Name, v1};
use tokio::runtime::Runtime;

use crate::commands::solve::stop_on_interrupt;
use crate::failure::Failure;
use crate::progress::ProgressLine;
use crate::{remote, terminal};

#[derive(clap::Args)]
#[command(next_help_heading = "The gateway")]
pub struct Gateway {
    /// Its address; TIMEWEAVE_TOKEN carries your token, if it needs one
    #[arg(long, value_name = "URL", env = "TIMEWEAVE_SERVER", default_value = "http://127.0.0.1:7411", global = true)]
    server: String,
    #[command(flatten)]
    link: remote::Link,
    /// Print its answer as JSON, and nothing else
    #[arg(long, global = true)]
    pub json: bool,
}

/// A connection to a gateway, without `async`.
pub struct Session {
    pub client: Client,
    pub runtime: Runtime,
    pub json: bool,
}

impl Gateway {
    pub fn connect(&self) -> Result<Session, Failure> {
        let (runtime, options) = (remote::runtime()?, self.link.to(&self.server));
        Ok(Session { client: runtime.block_on(async { Client::new(&options) })?, runtime, json: self.json })
    }
}

impl Session {
    /// The whole answer of a call such as `Terms/ListTerms`.
    pub fn call<A: Message + Default + 'static>(
        &self,
        call: &str,
        request: impl Message + 'static,
    ) -> Result<A, Failure> {
        self.send(call, vec![request])
    }

    /// The same for a call that takes a stream.
    pub fn send<A: Message + Default + 'static>(
        &self,
        call: &str,
        requests: Vec<impl Message + 'static>,
    ) -> Result<A, Failure> {
        self.runtime.block_on(self.client.call(call, requests)).map_err(|status| self.client.blame(&status).into())
    }

    /// Makes a call that starts a run, and follows that until it has a draft.
    pub fn run(&self, call: &str, request: impl Message + 'static, started: Instant) -> Result<v1::Run, Failure> {
        let control = stop_on_interrupt(started)?;
        let v1::Run { id, options, .. } = self.call(call, request)?;
        let line = ProgressLine::new(started, options.as_ref().and_then(v1::RunOptions::time_limit));
        let run = self.runtime.block_on(remote::follow(&self.client, &id, &control, &line))?;
        if run.draft.is_empty() {
            return Err(Failure::Run(format!("run {id} was stopped before it had a timetable")));
        }
        Ok(run)
    }

    /// Makes a call, and prints its answer.
    pub fn ask<A: Name + Default + 'static>(
        &self,
        call: &str,
        request: impl Message + 'static,
        lines: impl FnOnce(&A) -> Vec<String>,
    ) -> Result<ExitCode, Failure> {
        self.tell(&self.call(call, request)?, lines).map(|()| ExitCode::SUCCESS)
    }

    /// Prints an answer as JSON, or else as these lines.
    pub fn tell<A: Name>(&self, answer: &A, lines: impl FnOnce(&A) -> Vec<String>) -> Result<(), Failure> {
        terminal::print(self.text(answer, lines)?.as_bytes())
    }

    fn text<A: Name>(&self, answer: &A, lines: impl FnOnce(&A) -> Vec<String>) -> Result<String, Failure> {
        if self.json {
            terminal::json_text(&timeweave_wire::json::to_value(answer).map_err(Failure::Run)?)
        } else {
            Ok(terminal::lines_text(&lines(answer)))
        }
    }

    /// Prints an answer whose secret cannot be shown again, as [`Self::tell`] does. `token` is its number.
    pub fn reveal<A: Name>(
        &self,
        answer: &A,
        token: u32,
        lines: impl FnOnce(&A) -> Vec<String>,
    ) -> Result<ExitCode, Failure> {
        let text = self.text(answer, lines)?;
        terminal::deliver(text.as_bytes()).map(|()| ExitCode::SUCCESS).map_err(|error| {
            let mend = format!("end it with `timeweave token revoke {token}`, and make another");
            Failure::Run(format!("cannot show the new secret on standard output: {error}; {mend}"))
        })
    }

    pub fn download(&self, call: &str, request: impl Message + 'static) -> Result<Vec<OutputFile>, Failure> {
        Ok(self.runtime.block_on(self.client.download(call, request))?)
    }

    /// Says that files have been written in a folder.
    pub fn tell_saved(&self, paths: &[String], out: &Path) -> Result<ExitCode, Failure> {
        if self.json {
            terminal::json(&serde_json::json!({ "files": paths }))?;
        } else {
            terminal::say(&[format!("The files are in {}.", out.display())])?;
        }
        Ok(ExitCode::SUCCESS)
    }
}

/// 0 if all is well, and 1 if something is unplaced or a hard rule is in the way.
pub fn status(is_well: bool) -> ExitCode {
    ExitCode::from(u8::from(!is_well))
}
