//! Where a stored term keeps its verdicts: in one more of its files, so that they belong to a version as all else does.

use timeweave_ingest::{InputFile, Settings, read_verdicts};
use timeweave_model::Marks;
use timeweave_store::Transaction;

use super::version::input_files;
use super::{Operations, Result};

/// It comes last among the files, so that its verdicts overrule those of any other.
pub(super) const FILE: &str = "stored-verdicts.csv";

pub(super) fn as_file(marks: &Marks) -> Result<InputFile> {
    Ok(InputFile::new(FILE, timeweave_report::verdicts_table(marks.all()).csv()?.bytes))
}

impl Operations {
    /// The verdicts of a term's latest version, even if its other files cannot be read.
    pub(super) fn verdicts_of(&self, tx: &Transaction, name: &str) -> Result<Marks> {
        let Some(term) = tx.term(name)?.filter(|term| term.version > 0) else { return Ok(Marks::default()) };
        if let Ok(files) = self.files_of(tx, term.id, term.version)? {
            return Ok(files.reading.verdicts().clone());
        }
        let files = input_files(tx, term.id, &tx.sources(term.id, term.version)?.1)?;
        Ok(read_verdicts(&files, &Settings::default()).0)
    }
}

/// Adds earlier verdicts to new files, whose own overrule them.
pub(super) fn carry(mut marks: Marks, files: &mut Vec<InputFile>, overrides: &[(String, String)]) -> Result<()> {
    if marks.all().is_empty() {
        return Ok(());
    }
    let (own, faults) = read_verdicts(files, &Settings::load(files, overrides).unwrap_or_default());
    own.all().iter().for_each(|mark| marks.add(mark.clone()));
    // One that cannot be read stays, so that the user is told.
    files.retain(|file| file.name != FILE || faults.iter().any(|fault| fault.file == FILE));
    files.push(as_file(&marks)?);
    Ok(())
}
