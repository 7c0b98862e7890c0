//! Rows under named columns, which become a CSV file or a sheet.

use std::borrow::Cow;

use timeweave_model::looks_like_formula;

use crate::{OutputFile, ReportError};

/// A table that does not yet have a file format.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table<'a> {
    /// The name of its file, without the ending, or of its sheet.
    pub name: &'static str,
    /// The headings.
    pub columns: Vec<&'static str>,
    /// The rows, each as long as `columns`.
    pub rows: Vec<Vec<Cell<'a>>>,
}

/// One value of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cell<'a> {
    /// Text, which no spreadsheet may take for a formula.
    Text(Cow<'a, str>),
    /// A number that timeweave worked out.
    Number(i64),
}

impl<'a> From<&'a str> for Cell<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text.into())
    }
}

impl<'a> From<&'a String> for Cell<'a> {
    fn from(text: &'a String) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Cell<'_> {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl From<i64> for Cell<'_> {
    fn from(number: i64) -> Self {
        Self::Number(number)
    }
}

impl From<u32> for Cell<'_> {
    fn from(number: u32) -> Self {
        Self::Number(number.into())
    }
}

impl From<u64> for Cell<'_> {
    fn from(number: u64) -> Self {
        Self::Number(number.try_into().unwrap_or(i64::MAX))
    }
}

/// What is absent is an empty cell.
impl<T: Into<Self>> From<Option<T>> for Cell<'_> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Text("".into()), Into::into)
    }
}

/// A row of a [`Table`](crate::Table), from anything that makes a [`Cell`](crate::Cell).
#[macro_export]
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($crate::Cell::from($cell)),*] };
}

impl Table<'_> {
    /// A table with no rows.
    pub fn new(name: &'static str, columns: &[&'static str]) -> Self {
        Self { name, columns: columns.to_vec(), rows: Vec::new() }
    }

    /// The table as a CSV file in UTF-8.
    pub fn csv(&self) -> Result<OutputFile, ReportError> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(&self.columns)?;
        for row in &self.rows {
            for cell in row {
                match cell {
                    Cell::Text(text) => writer.write_field(csv_text(text).as_bytes())?,
                    Cell::Number(number) => writer.write_field(number.to_string())?,
                }
            }
            writer.write_record(None::<&[u8]>)?;
        }
        let bytes = writer.into_inner().map_err(|error| csv::Error::from(error.into_error()))?;
        Ok(OutputFile { path: format!("{}.csv", self.name), bytes })
    }
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula. Text that already looks so guarded gets
/// one too, so that the reader can always take exactly one off.
pub fn csv_text(text: &str) -> Cow<'_, str> {
    if looks_like_formula(text) { format!("'{text}").into() } else { text.into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_that_looks_like_a_formula_stays_text_and_numbers_stay_numbers() {
        let mut table = Table::new("t", &["a", "b", "c", "d", "e"]);
        table.rows.push(row!["=1+1", "'＠x", "'tis", "a,=\"b\"", -3i64]);
        let text = String::from_utf8(table.csv().unwrap().bytes).unwrap();
        assert_eq!(text, "a,b,c,d,e\n'=1+1,''＠x,'tis,\"a,=\"\"b\"\"\",-3\n");
    }
}
