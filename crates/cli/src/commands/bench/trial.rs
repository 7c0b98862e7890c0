//! One measured run, in a process of its own so that its memory is its own.

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;
use timeweave_model::Cost;
use timeweave_report::Summary;
use wait4::Wait4;

use crate::failure::Failure;

pub struct Trial {
    /// `None` if the timetable is missing or not feasible.
    pub cost: Option<Cost>,
    pub seconds: f64,
    pub peak_bytes: u64,
    pub first_feasible_seconds: Option<f64>,
    pub iterations: Option<u64>,
}

fn failed(error: impl std::fmt::Display) -> Failure {
    Failure::Run(format!("cannot run the benchmark: {error}"))
}

fn timeweave() -> Result<Command, Failure> {
    std::env::current_exe().map(Command::new).map_err(failed)
}

impl Trial {
    pub fn of_timeweave(problem: &Path, seed: u64, limit: Duration, flags: &[OsString]) -> Result<Self, Failure> {
        let out = TempDir::new().map_err(failed)?;
        let mut command = timeweave()?;
        command.arg("solve").arg(problem).arg("--out").arg(out.path()).args(flags);
        command.args(["--seed", &seed.to_string(), "--time", &limit.as_secs_f64().to_string()]);
        let trial = Self::measure(&mut command).map_err(failed)?;
        let summary = std::fs::read(out.path().join("summary.json"));
        let summary = summary.map_err(|_| failed(format!("solving {} wrote no summary", problem.display())))?;
        let summary: Summary = serde_json::from_slice(&summary).map_err(failed)?;
        Ok(Self {
            cost: summary.feasible.then_some(summary.cost),
            first_feasible_seconds: summary.first_feasible_seconds,
            iterations: Some(summary.iterations),
            ..trial
        })
    }

    pub fn of_peer(shell_command: &str, problem: &Path, seed: u64, limit: Duration) -> Result<Self, Failure> {
        let out = TempDir::new().map_err(failed)?;
        let solution = out.path().join("solution");
        let mut command = Command::new("sh");
        command.args(["-c", shell_command]).env("PROBLEM", problem).env("SOLUTION", &solution);
        command.env("SEED", seed.to_string()).env("LIMIT", limit.as_secs_f64().ceil().to_string());
        let trial = Self::measure(&mut command).map_err(failed)?;
        let mut check = timeweave()?;
        check.arg("check").arg(problem).arg("--timetable").arg(&solution).arg("--json").stderr(Stdio::inherit());
        let summary = serde_json::from_slice::<Summary>(&check.output().map_err(failed)?.stdout).ok();
        Ok(Self { cost: summary.filter(|summary| summary.feasible).map(|summary| summary.cost), ..trial })
    }

    fn measure(command: &mut Command) -> io::Result<Self> {
        let started = Instant::now();
        let usage = command.stdout(Stdio::null()).spawn()?.wait4()?;
        let (seconds, peak_bytes) = (started.elapsed().as_secs_f64(), usage.rusage.maxrss);
        Ok(Self { cost: None, seconds, peak_bytes, first_feasible_seconds: None, iterations: None })
    }
}
