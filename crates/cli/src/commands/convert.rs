//! `timeweave convert`.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use timeweave_ingest::{Generation, Settings, Sheets};
use timeweave_library::internal::staging::{Staged, refuse_if_taken};

use crate::failure::Failure;
use crate::input::Input;
use crate::terminal;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// The workbook to write, which must not be there yet
    #[arg(long, value_name = "FILE.xlsx", value_parser = workbook_path)]
    out: PathBuf,
}

pub(super) fn workbook_path(text: &str) -> Result<PathBuf, &'static str> {
    text.to_lowercase().ends_with(".xlsx").then(|| text.into()).ok_or("name a file that ends in .xlsx")
}

pub fn run(Arguments { input, out }: &Arguments) -> Result<ExitCode, Failure> {
    let files = input.files()?;
    let settings = Settings::load(&files, &input.overrides())?;
    let reading = timeweave_ingest::read_as(&files, &settings, Generation::LATEST)?;
    let plain = Sheets::new(files, &settings, Generation::LATEST, Some(Cow::Owned(reading)), Vec::new()).workbook()?;
    terminal::say(&write(out, &plain.files[0].bytes, &plain.notes)?)?;
    Ok(ExitCode::SUCCESS)
}

/// Writes a term's workbook, and gives what to say of it.
pub(super) fn write(out: &Path, bytes: &[u8], notes: &[String]) -> Result<Vec<String>, Failure> {
    refuse_if_taken(out)?;
    Staged::default().and(out.to_owned(), bytes)?.commit()?;
    let but = if notes.is_empty() { "." } else { ", but for this, which its sheet `about` says too:" };
    let first = format!("Wrote {}. It reads back as the same term{but}", out.display());
    Ok([first].into_iter().chain(notes.iter().map(|note| format!("  {note}"))).collect())
}
