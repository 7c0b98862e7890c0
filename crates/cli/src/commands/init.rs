//! `timeweave init`.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use timeweave_generate::template;
use timeweave_ingest::Fault;
use timeweave_report::OutputFile;

use crate::failure::Failure;
use crate::terminal;

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder for CSV files, or a workbook that ends in .xlsx
    #[arg(value_name = "PATH")]
    path: PathBuf,
}

pub fn run(Arguments { path }: &Arguments) -> Result<ExitCode, Failure> {
    let guide = match path.extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
        Some("xlsx") => {
            refuse_if_taken(path)?;
            create(path, &template::workbook()?)?;
            "The note on each heading explains its column."
        }
        Some("xls" | "ods" | "csv" | "tsv") => {
            return Err(refusal(path, "the template is not written in this format", "name a folder or an .xlsx file"));
        }
        _ => {
            create_all(path, &template::folder())?;
            "Its README.txt explains each column."
        }
    };
    terminal::say(&[format!("Wrote {}. {guide}", path.display()), how_to_solve(path)])?;
    Ok(ExitCode::SUCCESS)
}

pub(super) fn how_to_solve(path: &Path) -> String {
    let path = path.display().to_string();
    let quote = if path.contains(' ') { "\"" } else { "" };
    format!("Solve it with: timeweave solve {quote}{path}{quote} --out result")
}

/// Writes the files, unless any of them is already there.
pub(super) fn create_all(folder: &Path, files: &[OutputFile]) -> Result<(), Failure> {
    if !folder.is_dir() {
        refuse_if_taken(folder)?;
    }
    files.iter().try_for_each(|file| refuse_if_taken(&folder.join(&file.path)))?;
    files.iter().try_for_each(|file| create(&folder.join(&file.path), &file.bytes))
}

fn refuse_if_taken(path: &Path) -> Result<(), Failure> {
    match path.symlink_metadata() {
        Ok(_) => Err(refusal(path, "this already exists, and nothing was written", "choose another path")),
        Err(_) => Ok(()),
    }
}

fn refusal(path: &Path, problem: &str, mend: &str) -> Failure {
    Failure::Input(Fault::new(path.display().to_string(), problem, mend).into())
}

fn create(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let written =
        path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| File::create_new(path)?.write_all(bytes));
    written.map_err(|source| Failure::Write { path: path.to_owned(), source })
}
