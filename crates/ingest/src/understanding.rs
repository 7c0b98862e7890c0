//! What was understood of each file, for showing to the user and for them to correct.

use serde::{Deserialize, Serialize};
use timeweave_model::counted;

use crate::Fault;
use crate::spelling::some;

/// How the files of a term were read. It is empty for input that is not tables.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Understanding {
    /// The files and sheets that were read.
    pub tables: Vec<TableReading>,
    /// Those that were not.
    pub skipped: Vec<SkippedFile>,
    /// Every doubtful cell that did not stop the reading.
    pub warnings: Vec<Fault>,
}

/// How one file or sheet was read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct TableReading {
    /// The file, and the key of its settings under `[files]`.
    pub file: String,
    /// The sheet, in a workbook. Its settings are under `file/sheet`.
    pub sheet: Option<String>,
    /// The plain name of the table that it was taken for.
    pub table: String,
    /// The encoding of a text file.
    pub encoding: Option<String>,
    /// The row that names the columns.
    pub header_row: u32,
    /// Whether a doubtful cell is an error, as in plain tables, or a warning, as in an export.
    pub strict: bool,
    /// Its columns, in order.
    pub columns: Vec<ColumnReading>,
    /// How many rows were read.
    pub rows_read: usize,
    /// The rows that were not.
    pub left_out: Vec<LeftOut>,
}

/// What one column became.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "PreviewColumn"))]
pub struct ColumnReading {
    /// Its name in the file.
    pub header: String,
    /// What it was read as, spelled as the `columns` setting takes it. None if it was not read.
    pub meaning: Option<String>,
    /// Whether that was guessed from its values alone.
    pub guessed: bool,
}

/// Rows that were left out for one reason.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct LeftOut {
    /// Why.
    pub reason: String,
    /// Their numbers, as a spreadsheet shows them.
    pub rows: Vec<u32>,
}

/// A file or sheet that was not read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SkippedFile {
    /// Its name.
    pub file: String,
    /// Why.
    pub reason: String,
}

impl Understanding {
    /// Whether the input has the table of this plain name, such as `patterns`.
    pub fn has_table(&self, name: &str) -> bool {
        self.tables.iter().any(|table| table.table == name)
    }
}

impl TableReading {
    /// The same in sentences.
    pub(crate) fn notes(&self, label: &str) -> Vec<String> {
        let encoding = self.encoding.as_ref().filter(|name| *name != "UTF-8");
        let encoding = encoding.map_or(String::new(), |name| format!(", taking the encoding to be {name}"));
        let mut notes = vec![format!("{label}: read {} as {}{encoding}.", counted(self.rows_read, "row"), self.table)];
        let renamed = self.columns.iter().filter_map(|column| {
            let meaning = column.meaning.as_ref().filter(|meaning| **meaning != column.header)?;
            Some(format!("`{}` is {meaning}{}", column.header, if column.guessed { " (by its values)" } else { "" }))
        });
        let unread = self.columns.iter().filter(|column| column.meaning.is_none() && !column.header.is_empty());
        let unread = unread.map(|column| format!("`{}`", column.header));
        for (title, list) in [("Columns", renamed.collect::<Vec<_>>()), ("Not used", unread.collect())] {
            if !list.is_empty() {
                notes.push(format!("  {title}: {}.", list.join(", ")));
            }
        }
        for LeftOut { reason, rows } in &self.left_out {
            notes.push(format!("  Left out {} ({}): {reason}.", counted(rows.len(), "row"), some(rows)));
        }
        notes
    }
}
