//! Turns a run's result into the files that people and scripts read. Nothing here touches the disk.

mod cs340;
mod itc;
mod lists;
mod summary;
mod table;

pub use summary::{NamedImpossibility, NamedViolation, Summary};
pub use table::{Cell, Table, csv_text};
use timeweave_model::{Format, Outcome, Term};

/// One file of the output folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutputFile {
    /// Its path within the folder, with `/` between the parts.
    pub path: String,
    /// Its content.
    pub bytes: Vec<u8>,
}

/// Why a file could not be made.
#[derive(Debug, thiserror::Error)]
pub enum ReportError {
    /// The summary could not be written as JSON.
    #[error("could not write the summary: {0}")]
    Json(#[from] serde_json::Error),
    /// A table could not be written as CSV.
    #[error("could not write a table: {0}")]
    Csv(#[from] csv::Error),
}

/// Every output file but the summary, which is made last so that its `seconds` includes the others.
pub fn files(term: &Term, outcome: &Outcome) -> Result<Vec<OutputFile>, ReportError> {
    let timetable = &outcome.timetable;
    let mut files = vec![lists::timetable(term, timetable).csv()?, lists::enrollments(term, timetable).csv()?];
    if !term.groups.is_empty() {
        files.push(lists::group_enrollments(term, timetable).csv()?);
    }
    match &term.format {
        Format::Tables => {}
        &Format::Itc2019 { days, slot_minutes } => {
            files.push(OutputFile {
                path: "solution.xml".into(),
                bytes: itc::solution(term, outcome, days, slot_minutes),
            });
        }
        Format::Cs340 { slots } => {
            files.push(OutputFile { path: "schedule.txt".into(), bytes: cs340::schedule(term, timetable, slots) });
        }
    }
    Ok(files)
}
