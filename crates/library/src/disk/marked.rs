//! A `findings.csv` in the output folder that a person has filled in. A run must not write over their work.

use std::path::Path;

use timeweave_ingest::{InputFile, Settings, read_verdicts};
use timeweave_report::OutputFile;

pub const FINDINGS: &str = "findings.csv";

/// A copy of the folder's findings under a free name, if they have verdicts that the new ones lack.
pub fn rescue(folder: &Path, files: &[OutputFile]) -> Option<OutputFile> {
    let new = files.iter().find(|file| file.path == FINDINGS)?;
    let bytes = std::fs::read(folder.join(FINDINGS)).ok().filter(|old| *old != new.bytes)?;
    let read = |bytes: &[u8]| read_verdicts(&[InputFile::new(FINDINGS, bytes)], &Settings::default());
    let ((old, faults), (kept, _)) = (read(&bytes), read(&new.bytes));
    let is_lost = |mark: &timeweave_model::Mark| mark.opinion != timeweave_model::Opinion::Open && !kept.has(mark);
    if faults.is_empty() && !old.all().iter().any(is_lost) {
        return None;
    }
    let name =
        |number| if number == 1 { "findings-marked.csv".to_owned() } else { format!("findings-marked-{number}.csv") };
    let path = (1..).map(name).find(|name| !folder.join(name).exists())?;
    Some(OutputFile { path, bytes })
}
