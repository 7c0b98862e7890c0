//! A grid whose kind and columns are known, and its rows and cells.

use std::collections::BTreeMap;

use timeweave_model::{Minutes, Source, periods};

use super::field::{Field, Kind};
use crate::grid::speech::{Role, Share};
use crate::grid::{Grid, Line};
use crate::spelling::clock::{self, DAY};
use crate::spelling::periods::stood_for;
use crate::{Fault, Generation};

/// One of the tables of a term.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub grid: Grid,
    pub kind: Kind,
    /// The header's place among the grid's lines.
    pub header: usize,
    pub headers: Vec<String>,
    pub columns: Vec<Column>,
    /// Whether it was written for timeweave, so that what is wrong in it is a slip to mend. In an export it is dirt
    /// to report and live with.
    pub plain: bool,
    /// Whether its name or the settings say which table it is.
    pub is_stated: bool,
    /// Whether it is a timetable that timeweave wrote.
    pub is_own: bool,
    /// The places of the columns that the settings say to ignore.
    pub ignored: Vec<usize>,
    /// The numbers of the rows that hold no data, with the reason.
    pub passed_over: BTreeMap<u32, &'static str>,
    /// The readers that it is read with.
    pub generation: Generation,
}

impl Table {
    /// The column that is read for a meaning.
    pub fn column(&self, field: Field, slot: u8) -> Option<&Column> {
        self.columns.iter().find(|column| column.field == field && column.slot == slot && !column.echo)
    }

    pub fn has(&self, field: Field) -> bool {
        self.column(field, 0).is_some()
    }

    /// The header at a place, in English if it was translated.
    pub fn heading(&self, index: usize) -> &str {
        self.grid.speech.headings.get(&index).map_or(&self.headers[index], |(english, _)| english)
    }

    /// The start and the end of a whole day, which in a term of periods comes after those of the clock.
    pub fn whole_day(&self) -> (Minutes, Minutes) {
        if self.grid.speech.is_in_periods { (0, periods::WHOLE_DAY.1) } else { (0, DAY) }
    }

    /// The highest period that a column of periods with no clock times names.
    pub fn last_period(&self) -> Option<u8> {
        let speech = &self.grid.speech;
        let columns = speech.roles.iter().filter(|(_, role)| speech.is_in_periods && matches!(role, Role::Periods(..)));
        let cells = columns.flat_map(|(&index, _)| self.all_rows().map(move |row| row.at_index(index).text));
        let times = cells.flat_map(|text| text.split([';', '-'])).filter_map(clock::parse);
        times.filter_map(|time| periods::of(stood_for(time.minutes))).max()
    }

    /// The plain name of what a column holds as it was written.
    pub fn meaning(&self, column: &Column) -> Field {
        match self.grid.speech.roles.get(&column.index) {
            Some(Role::Periods(Share::All, _)) => Field::Period,
            Some(Role::Periods(Share::First | Share::FirstOf(_), _)) => Field::FirstPeriod,
            Some(Role::Periods(Share::Last, _)) => Field::LastPeriod,
            _ => column.field,
        }
    }

    /// Whether every column that is read has its plain name. Capitals among unknown columns give an export away.
    pub fn has_plain_names(&self) -> bool {
        let all_known = self.headers.iter().filter(|header| !header.is_empty()).count() == self.columns.len();
        self.columns.iter().all(|column| {
            let header = &self.headers[column.index];
            let header = if all_known { header.to_lowercase().replace(' ', "_") } else { header.clone() };
            column.echo
                || column.field == Field::Alternatives
                || (header == column.field.name() && column.field.is_plain() && column.evidence != Evidence::Values)
        })
    }

    /// Where the settings give its columns their meanings, for a message.
    pub fn columns_key(&self) -> String {
        format!("[files.\"{}\".columns] in timeweave.toml", self.grid.key())
    }

    /// Every row under the header, but for those that are passed over.
    pub fn all_rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.grid.lines[self.header + 1..]
            .iter()
            .filter(|line| !self.passed_over.contains_key(&line.number))
            .map(move |line| Row { table: self, line })
    }

    /// What stands in the columns of one meaning.
    pub fn values(&self, field: Field) -> impl Iterator<Item = &str> {
        let columns = self.columns.iter().filter(move |column| column.field == field && !column.echo);
        columns.flat_map(|column| self.all_rows().map(|row| row.at(column).text)).filter(|text| !text.is_empty())
    }
}

/// A column with a meaning.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    pub index: usize,
    pub field: Field,
    /// Which of a row's meetings it is about, from 0.
    pub slot: u8,
    /// Whether another column says the same, and is the one that is read.
    pub echo: bool,
    pub evidence: Evidence,
}

/// Why a column has its meaning. The stronger comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Evidence {
    Setting,
    /// A known name, and how far down the list of names it is.
    Name(usize),
    Values,
}

/// One row of a table.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub table: &'a Table,
    pub line: &'a Line,
}

impl<'a> Row<'a> {
    /// The cell with a meaning. It is empty if the table has no such column.
    pub fn cell(self, field: Field) -> Cell<'a> {
        self.cell_of(field, 0)
    }

    /// The same, for one of the row's several meetings.
    pub fn cell_of(self, field: Field, slot: u8) -> Cell<'a> {
        let missing = Cell { row: self, header: field.name(), text: "" };
        self.table.column(field, slot).map_or(missing, |column| self.at(column))
    }

    pub fn at(self, column: &Column) -> Cell<'a> {
        self.at_index(column.index)
    }

    /// The cell under a header, whether or not its column has a meaning.
    pub fn at_index(self, index: usize) -> Cell<'a> {
        Cell { row: self, header: &self.table.headers[index], text: self.table.grid.text(self.line, index) }
    }

    /// What the cell at a place said before it was translated.
    pub fn as_written(self, index: usize) -> &'a str {
        let cells = self.table.grid.speech.written.get(&self.line.number);
        cells.map_or_else(|| self.at_index(index).text, |cells| cells.get(index).unwrap_or("").trim())
    }

    pub fn text(self, field: Field) -> &'a str {
        self.cell(field).text
    }

    pub fn source(self) -> Source {
        match self.table.grid.sources.get(&self.line.number) {
            Some((sheet, cell)) => Source { file: format!("{sheet}, column {}", cell.column_name()), row: cell.top },
            None => Source { file: self.table.grid.label.clone(), row: self.line.number },
        }
    }

    /// The course that it names, in one column or as a subject and a number.
    pub fn course(self) -> std::borrow::Cow<'a, str> {
        let (course, number) = (self.text(Field::Course), self.text(Field::Number));
        let subject = Some(self.text(Field::Subject)).filter(|subject| !subject.is_empty());
        let subject = crate::spelling::names::subject_code(subject.unwrap_or_else(|| self.text(Field::Department)));
        let numbered = course.starts_with(|digit: char| digit.is_ascii_digit()) && self.table.has(Field::Subject);
        match (course, number) {
            ("", "") => "".into(),
            ("", _) => format!("{subject} {number}").trim().to_owned().into(),
            _ if numbered && !course.starts_with(subject) => {
                format!("{subject} {}", if number.is_empty() { course } else { number }).into()
            }
            _ if self.table.plain => course.into(),
            (_, _) if !number.is_empty() && !course.contains(|digit: char| digit.is_ascii_digit()) => {
                format!("{subject} {number}").into()
            }
            _ if self.table.generation >= Generation::Second => crate::spelling::names::code_and_title(course).0.into(),
            _ => crate::spelling::names::without_title(course).into(),
        }
    }
}

/// One cell, or a part of one, that knows where it stands.
#[derive(Clone, Copy)]
pub(crate) struct Cell<'a> {
    pub row: Row<'a>,
    pub header: &'a str,
    pub text: &'a str,
}

impl<'a> Cell<'a> {
    pub fn is_empty(self) -> bool {
        self.text.is_empty()
    }

    /// A part of its text, in the same place.
    pub fn part(self, text: &'a str) -> Self {
        Self { text, ..self }
    }

    /// The items of a plain list.
    pub fn items(self) -> impl Iterator<Item = Self> {
        crate::spelling::items(self.text).map(move |item| self.part(item))
    }

    pub fn fault(self, problem: impl Into<String>, mend: impl Into<String>) -> Fault {
        if let Some((sheet, cell)) = self.row.table.grid.sources.get(&self.row.line.number) {
            return Fault::new(sheet, problem, mend).at_row(cell.top).at_value(cell.column_name(), self.text);
        }
        let fault = Fault::new(&self.row.table.grid.label, problem, mend);
        let index = self.row.table.headers.iter().position(|header| std::ptr::eq(header.as_str(), self.header));
        let translated = index.filter(|&index| self.row.as_written(index) != self.row.at_index(index).text);
        let text = translated.map_or(self.text, |index| self.row.as_written(index));
        fault.at_row(self.row.line.number).at_value(self.header, text)
    }
}
