//! `timeweave generate`.

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use timeweave_generate::{Campus, MARK, MOST_SECTIONS};
use timeweave_model::counted;

use super::init::how_to_solve;
use crate::failure::Failure;
use crate::terminal;
use timeweave_library::internal::staging::{Staged, create_all};

#[derive(clap::Args)]
pub struct Arguments {
    /// How many sections the campus has
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MOST_SECTIONS)))]
    sections: u32,
    /// The same size and seed give the same files on every machine
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// The folder for its tables. Only an earlier made-up campus is replaced
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn run(Arguments { sections, seed, out }: &Arguments) -> Result<ExitCode, Failure> {
    let files = Campus::new(*sections, *seed).files()?;
    if fs::read(out.join("timeweave.toml")).is_ok_and(|settings| settings.starts_with(MARK.as_bytes())) {
        Staged::of(out, &files)?.commit()?;
    } else {
        create_all(out, &files)?;
    }
    let sections = counted(*sections, "section");
    terminal::say(&[format!("Wrote a campus of {sections} to {}.", out.display()), how_to_solve(out)])?;
    Ok(ExitCode::SUCCESS)
}
