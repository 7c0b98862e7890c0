//! A plain table that is being put together, and the files that it becomes.

use rust_xlsxwriter::{Color, DocProperties, ExcelDateTime, Format, Workbook, XlsxError};
use timeweave_model::looks_like_formula;

use crate::InputFile;

#[derive(Clone, Debug)]
pub(super) struct PlainTable {
    pub name: &'static str,
    columns: Vec<String>,
    /// A row may be shorter than the header.
    rows: Vec<Vec<String>>,
}

impl PlainTable {
    pub fn new(name: &'static str) -> Self {
        Self { name, columns: Vec::new(), rows: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// Adds a row, and the columns that are new. Cells under one name become a list.
    pub fn push<Name: AsRef<str>>(&mut self, cells: impl IntoIterator<Item = (Name, String)>) {
        let mut row = vec![String::new(); self.columns.len()];
        for (name, text) in cells {
            match self.columns.iter().position(|column| column == name.as_ref()) {
                Some(place) if row[place].is_empty() => row[place] = text,
                Some(place) if !text.is_empty() => row[place] += &format!("; {text}"),
                Some(_) => {}
                None => {
                    self.columns.push(name.as_ref().to_owned());
                    row.push(text);
                }
            }
        }
        self.rows.push(row);
    }

    /// The header and the rows, without the empty columns that no table needs.
    fn lines(&self) -> impl Iterator<Item = Vec<&str>> {
        const NEEDED: [&str; 5] = ["days", "students", "capacity", "verdict", "minutes"];
        let is_used = |&place: &usize| {
            NEEDED.contains(&&*self.columns[place])
                || self.rows.iter().any(|row| row.get(place).is_some_and(|text| !text.is_empty()))
        };
        let places: Vec<usize> = (0..self.columns.len()).filter(is_used).collect();
        let all = [&self.columns].into_iter().chain(&self.rows);
        all.map(move |row| places.iter().map(|&place| row.get(place).map_or("", String::as_str)).collect())
    }

    pub fn csv(&self) -> Result<InputFile, String> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for line in self.lines() {
            let guarded = |text: &str| if looks_like_formula(text) { format!("'{text}") } else { text.to_owned() };
            writer.write_record(line.into_iter().map(guarded)).map_err(|error| error.to_string())?;
        }
        Ok(InputFile::new(format!("{}.csv", self.name), writer.into_inner().map_err(|error| error.to_string())?))
    }
}

/// A sheet for each table. Text is written as a string, and never as a formula.
pub(super) fn workbook<'a>(tables: impl IntoIterator<Item = &'a PlainTable>) -> Result<Vec<u8>, XlsxError> {
    let mut book = Workbook::new();
    // So that the same term gives the same bytes.
    book.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
    let heading = Format::new().set_bold().set_background_color(Color::RGB(0xE3_EB_F3));
    for table in tables {
        let sheet = book.add_worksheet().set_name(table.name)?;
        for (row, line) in (0..).zip(table.lines()) {
            for (column, text) in (0..).zip(line).filter(|(_, text)| !text.is_empty()) {
                match text.parse::<u32>().ok().filter(|number| number.to_string() == text) {
                    _ if row == 0 => sheet.write_string_with_format(row, column, text, &heading)?,
                    Some(number) => sheet.write_number(row, column, number)?,
                    None => sheet.write_string(row, column, text)?,
                };
            }
        }
        sheet.set_freeze_panes(1, 0)?.autofit();
    }
    book.save_to_buffer()
}
