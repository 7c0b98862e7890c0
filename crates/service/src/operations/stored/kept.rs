//! Rows that people add to a stored term's tables. Each table keeps them in one more file, so that the one reader
//! checks them and they belong to a version as all else does.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_ingest::InputFile;
use timeweave_model::{KEPT_PREFIX, looks_like_formula};
use timeweave_report::csv_text;
use timeweave_store::Transaction;
use timeweave_wire::v1;

use super::{Operations, Result, find_term};
use crate::{Caller, OperationError};

/// The cells of a row that are not empty, by their plain column.
pub(crate) type KeptRow = BTreeMap<String, String>;

fn file_name(table: &str) -> String {
    format!("{KEPT_PREFIX}{table}.csv")
}

impl Operations {
    /// The rows that have been added to a table of the latest version.
    pub(crate) fn kept_rows(&self, term: &str, table: &str) -> Result<Vec<KeptRow>> {
        let (name, files) = (file_name(table), self.store.read(|tx| kept_files(tx, term))?);
        files.iter().find(|file| file.name == name).map_or(Ok(Vec::new()), rows_of)
    }

    /// Makes a version with those rows as `change` leaves them. Whether the caller may is not checked here.
    pub(crate) fn change_rows(
        &self,
        caller: &Caller,
        term: &str,
        table: &str,
        note: &str,
        change: impl FnOnce(&mut Vec<KeptRow>) -> Result<()>,
    ) -> Result<v1::Version> {
        self.revise_files(caller, term, note, |files| change_rows_in(files, table, change))
    }
}

/// The same among some files, for a version that changes several tables.
pub(crate) fn change_rows_in(
    files: &mut Vec<InputFile>,
    table: &str,
    change: impl FnOnce(&mut Vec<KeptRow>) -> Result<()>,
) -> Result<()> {
    let name = file_name(table);
    let place = files.iter().position(|file| file.name == name);
    let mut rows = place.map_or(Ok(Vec::new()), |place| rows_of(&files.remove(place)))?;
    change(&mut rows)?;
    if !rows.is_empty() {
        let bytes = csv_of(&rows).map_err(|error| OperationError::Internal(error.to_string()))?;
        files.insert(place.unwrap_or(files.len()), InputFile::new(name, bytes));
    }
    Ok(())
}

/// Adds the kept rows of the term of this name, if there is one, to new files that do not bring their own.
pub(super) fn carry(tx: &Transaction, term: &str, files: &mut Vec<InputFile>) -> Result<()> {
    if tx.term(term)?.is_some_and(|term| term.version > 0) {
        let mut kept = kept_files(tx, term)?;
        kept.retain(|kept| kept.name != super::verdicts::FILE && files.iter().all(|file| file.name != kept.name));
        files.extend(kept);
    }
    Ok(())
}

fn kept_files(tx: &Transaction, term: &str) -> Result<Vec<InputFile>> {
    let term = find_term(tx, term)?;
    let files = tx.sources(term.id, term.version)?.1.files;
    let kept = files.iter().filter(|file| file.name.starts_with(KEPT_PREFIX));
    kept.map(|file| Ok(InputFile::new(&file.name, tx.file(term.id, &file.hash)?))).collect()
}

fn rows_of(file: &InputFile) -> Result<Vec<KeptRow>> {
    let wrong = |error| OperationError::Invalid(format!("{}: {error}; save the term with that file mended", file.name));
    let text = file.text();
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let columns = reader.headers().map_err(wrong)?.clone();
    let row = |record: csv::StringRecord| {
        let cells = columns.iter().zip(&record).filter(|(_, cell)| !cell.is_empty());
        cells.map(|(column, cell)| (column.to_owned(), unguarded(cell).to_owned())).collect()
    };
    reader.records().map(|record| record.map(row).map_err(wrong)).collect()
}

fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| looks_like_formula(text)).unwrap_or(cell)
}

fn csv_of(rows: &[KeptRow]) -> csv::Result<Vec<u8>> {
    let columns: BTreeSet<&String> = rows.iter().flat_map(KeptRow::keys).collect();
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(&columns)?;
    for row in rows {
        let cells = columns.iter().map(|&column| row.get(column).map_or("", String::as_str));
        writer.write_record(cells.map(|cell| csv_text(cell).into_owned()))?;
    }
    writer.into_inner().map_err(|error| error.into_error().into())
}
