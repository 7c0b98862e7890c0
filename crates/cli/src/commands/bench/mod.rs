//! `timeweave bench`.

mod trial;

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use self::trial::Trial;
use crate::failure::Failure;
use crate::{duration, terminal};

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder of ITC 2019 or ITC 2007 files, or of folders that each hold a term. Its results.csv, if any, gives each
    /// `instance` its `best_known` cost
    folder: PathBuf,
    /// How many seeds to run on each
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u64).range(1..))]
    seeds: u64,
    /// The limit of each run
    #[arg(long, default_value = "60s", value_parser = duration::parse)]
    time: Duration,
    /// Run only the instances whose names hold this text; may be repeated
    #[arg(long, value_name = "TEXT")]
    only: Vec<String>,
    /// Also run this shell command on each instance and seed. It finds $PROBLEM, $LIMIT (in seconds) and $SEED set,
    /// and writes its timetable to $SOLUTION
    #[arg(long, value_name = "COMMAND")]
    peer: Option<String>,
    /// Flags for `solve`, as in: -- --threads 2 --strategy classic
    #[arg(last = true)]
    flags: Vec<OsString>,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let best_known = best_known(&arguments.folder.join("results.csv"))?;
    let instances = instances(arguments)?;
    terminal::say(&[
        format!(
            "Medians of {} seeds; the longest time and the largest memory. Costs are the checker's.\n",
            arguments.seeds
        ),
        "| instance | solver | feasible | cost | gap | first feasible | seconds | moves a second | peak MB |"
            .to_owned(),
        "| --- | --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |".to_owned(),
    ])?;
    let (mut gaps, mut all_feasible) = (Vec::new(), true);
    for (name, path) in &instances {
        let best = best_known.get(name).copied();
        let ours = (1..=arguments.seeds).map(|seed| Trial::of_timeweave(path, seed, arguments.time, &arguments.flags));
        let ours = ours.collect::<Result<Vec<_>, _>>()?;
        terminal::say(&[row(name, "timeweave", &ours, best)])?;
        gaps.extend(gap(&ours, best));
        all_feasible &= ours.iter().all(|trial| trial.cost.is_some());
        if let Some(command) = &arguments.peer {
            let theirs = (1..=arguments.seeds).map(|seed| Trial::of_peer(command, path, seed, arguments.time));
            terminal::say(&[row(name, "peer", &theirs.collect::<Result<Vec<_>, _>>()?, best)])?;
        }
    }
    if let Some(gap) = median(gaps.iter().copied()) {
        terminal::say(&[format!("\nMedian gap over {} instances: {gap:.1}%", gaps.len())])?;
    }
    Ok(ExitCode::from(u8::from(!all_feasible)))
}

fn instances(arguments: &Arguments) -> Result<Vec<(String, PathBuf)>, Failure> {
    let entries = arguments
        .folder
        .read_dir()
        .map_err(|source| timeweave_library::Error::reading(arguments.folder.clone(), source))?;
    let is_term = |path: &PathBuf| {
        path.extension().is_some_and(|ending| ending == "xml" || ending == "ctt")
            || ["sections.csv", "constraints.txt"].iter().any(|file| path.join(file).is_file())
    };
    let named = |path: PathBuf| (path.file_stem().unwrap_or_default().to_string_lossy().into_owned(), path);
    let mut instances: Vec<_> = entries.flatten().map(|entry| entry.path()).filter(is_term).map(named).collect();
    instances.retain(|(name, _)| arguments.only.is_empty() || arguments.only.iter().any(|part| name.contains(part)));
    instances.sort();
    if instances.is_empty() {
        let folder = arguments.folder.display();
        return Err(Failure::Call(format!(
            "{folder} holds no instance to run; give a folder of .xml or .ctt files, or of terms"
        )));
    }
    Ok(instances)
}

fn best_known(path: &Path) -> Result<HashMap<String, f64>, Failure> {
    if !path.is_file() {
        return Ok(HashMap::new());
    }
    let rows = csv::Reader::from_path(path).and_then(|mut reader| reader.deserialize().collect());
    let rows: Vec<HashMap<String, String>> =
        rows.map_err(|error| timeweave_library::Error::reading(path.to_owned(), error.into()))?;
    Ok(rows
        .iter()
        .filter_map(|row| Some((row.get("instance")?.clone(), row.get("best_known")?.parse().ok()?)))
        .collect())
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    Some(f64::midpoint(*values.get(values.len() / 2)?, values[(values.len() - 1) / 2]))
}

/// An infeasible run counts as infinitely dear, so that leaving it out cannot flatter the median.
fn cost(trials: &[Trial]) -> Option<f64> {
    median(trials.iter().map(|trial| trial.cost.map_or(f64::INFINITY, |cost| cost as f64)))
}

fn gap(trials: &[Trial], best: Option<f64>) -> Option<f64> {
    Some(100.0 * (cost(trials)? - best?) / best?.max(1.0))
}

fn row(name: &str, solver: &str, trials: &[Trial], best: Option<f64>) -> String {
    let show = |value: Option<f64>, decimals: usize, unit: &str| {
        value.filter(|value| value.is_finite()).map_or("-".to_owned(), |value| format!("{value:.decimals$}{unit}"))
    };
    let most = |value: fn(&Trial) -> Option<f64>| trials.iter().filter_map(value).reduce(f64::max);
    let cells = [
        format!("{} of {}", trials.iter().filter(|trial| trial.cost.is_some()).count(), trials.len()),
        show(cost(trials), 0, ""),
        show(gap(trials, best), 1, "%"),
        show(most(|trial| trial.first_feasible_seconds), 2, " s"),
        show(most(|trial| Some(trial.seconds)), 1, ""),
        show(median(trials.iter().filter_map(|trial| Some(trial.iterations? as f64 / trial.seconds))), 0, ""),
        show(most(|trial| Some(trial.peak_bytes as f64 / 1e6)), 0, ""),
    ];
    format!("| {name} | {solver} | {} |", cells.join(" | "))
}
