//! Turns a run's result into the files that people and scripts read. Nothing here touches the disk.

mod itc;
mod summary;

pub use summary::{NamedImpossibility, NamedViolation, Summary};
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
}

/// Every output file but the summary, which is made last so that its `seconds` includes the others.
pub fn files(term: &Term, outcome: &Outcome) -> Result<Vec<OutputFile>, ReportError> {
    let mut files = Vec::new();
    if let Format::Itc2019 { days, slot_minutes } = term.format {
        files.push(OutputFile { path: "solution.xml".into(), bytes: itc::solution(term, outcome, days, slot_minutes) });
    }
    Ok(files)
}
