//! The `findings` table: what people have said of the faults and doubts of an earlier check.

use timeweave_model::{Mark, Marks, Opinion};

use super::field::{Field, Kind};
use super::log::Log;
use super::recognise;
use super::table::Table;
use crate::spelling::squash;
use crate::{Fault, InputFile, Settings};

/// The verdicts in some files, whatever else they hold, and what is wrong in the rows that give them.
pub fn read_verdicts(files: &[InputFile], settings: &Settings) -> (Marks, Vec<Fault>) {
    let files: Vec<&InputFile> = files.iter().filter(|file| !file.is_settings()).collect();
    let (tables, mut log) = (recognise::tables(&files, settings, &mut Log::default()).tables, Log::default());
    let marks = read(&tables, &mut log);
    (marks, log.verdict().err().map_or(Vec::new(), |faults| faults.0))
}

/// Rows with no verdict are only what `check` wrote. Of two verdicts on the same finding the later counts.
pub(crate) fn read(tables: &[Table], log: &mut Log) -> Marks {
    let mut marks = Marks::default();
    for table in tables.iter().filter(|table| table.kind == Kind::Findings) {
        for row in log.rows(table).into_iter().filter(|row| !row.cell(Field::Verdict).is_empty()) {
            let cell = row.cell(Field::Verdict);
            let Some(opinion) = Opinion::named(&squash(cell.text)) else {
                log.reject(cell.fault("this is not a verdict", "write `real` or `fine`, or leave it empty"));
                continue;
            };
            let [rules, sections] = [Field::Rule, Field::Sections].map(|field| row.cell(field));
            if log.require(rules) & log.require(sections) {
                let mark = Mark::new([rules.text], [sections.text], opinion, squash(row.text(Field::Grade)) == "doubt");
                marks.add(Mark { note: row.text(Field::Note).to_owned(), ..mark });
            }
        }
    }
    marks
}
