//! `timeweave init`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use timeweave_generate::template;
use timeweave_ingest::Fault;

use crate::failure::Failure;
use crate::terminal;
use timeweave_library::internal::staging::{Staged, create_all, refuse_if_taken};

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
            Staged::default().and(path.clone(), &template::workbook()?)?.commit()?;
            "The note on each heading explains its column, and the sheet `term` has the dates."
        }
        Some("xls" | "ods" | "csv" | "tsv") => {
            let (problem, mend) = ("the template is not written in this format", "name a folder or an .xlsx file");
            return Err(Failure::Input(Fault::new(path.display().to_string(), problem, mend).into()));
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
