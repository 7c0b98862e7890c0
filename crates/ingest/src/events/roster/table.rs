//! The tables of an export, known by their columns.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use timeweave_model::Source;

use crate::Fault;
use crate::grid::{Grid, Line};
use crate::spelling::squash;

/// A few rows of titles may stand above the header.
pub(super) const LATEST_HEADER: usize = 10;

/// What a table lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Manifest,
    OneRosterEnrolments,
    Sessions,
    Classes,
    /// Classes with nothing but titles, which OneRoster's courses and categories have too.
    Titles,
    CanvasEnrolments,
    Sections,
    Courses,
    Terms,
}

/// A table is of the first kind that it has a column of each set of names for.
const KINDS: [(Kind, &[&[&str]]); 9] = [
    (Kind::Manifest, &[&["propertyName"], &["value"]]),
    (Kind::OneRosterEnrolments, &[&["classSourcedId"], &["userSourcedId"], &["role"]]),
    (Kind::Classes, &[&["sourcedId"], &["classCode", "termSourcedIds", "termSourcedId"]]),
    (Kind::Sessions, &[&["sourcedId"], &["startDate"], &["endDate"]]),
    (Kind::Titles, &[&["sourcedId"], &["title"]]),
    (Kind::CanvasEnrolments, &[&["user_id", "user_integration_id"], &["section_id", "course_id"], &["status"]]),
    (Kind::Sections, &[&["section_id"], &["name"]]),
    (Kind::Courses, &[&["course_id"], &["short_name", "long_name"]]),
    (Kind::Terms, &[&["term_id"], &["start_date"], &["end_date"]]),
];

pub(super) struct Table<'a> {
    pub kind: Kind,
    grid: &'a Grid,
    header: usize,
    names: Vec<String>,
}

/// One row of a table.
#[derive(Clone, Copy)]
pub(super) struct Cells<'a> {
    grid: &'a Grid,
    line: &'a Line,
}

/// A column that a table may lack. All its cells are then empty.
#[derive(Clone, Copy)]
pub(super) struct Column {
    name: &'static str,
    place: Option<usize>,
}

impl<'a> Table<'a> {
    pub fn of(grid: &'a Grid) -> Option<Self> {
        grid.lines.iter().take(LATEST_HEADER).enumerate().find_map(|(header, line)| {
            let names: Vec<String> = line.cells.iter().map(squash).collect();
            let has = |any: &&[&str]| any.iter().any(|name| names.contains(&squash(name)));
            let &(kind, _) = KINDS.iter().find(|(_, needs)| needs.iter().all(has))?;
            Some(Self { kind, grid, header, names })
        })
    }

    pub fn column(&self, name: &'static str) -> Column {
        let squashed = squash(name);
        Column { name, place: self.names.iter().position(|known| *known == squashed) }
    }

    /// The first date of a term, a class or an enrolment that cannot be read, and so tells no term from another.
    pub fn unread_date(&self) -> Option<Box<Fault>> {
        let columns = match self.kind {
            Kind::OneRosterEnrolments => vec![self.column("beginDate")],
            Kind::CanvasEnrolments => Vec::new(),
            _ => vec![self.column("startDate"), self.column("endDate")],
        };
        self.rows().find_map(|cells| columns.iter().find_map(|&column| cells.date(column).err()))
    }

    /// The rows under the header, but for the header again.
    pub fn rows(&self) -> impl Iterator<Item = Cells<'a>> {
        let (grid, header) = (self.grid, &self.grid.lines[self.header].cells);
        grid.lines[self.header + 1..].iter().filter(move |line| line.cells != *header).map(|line| Cells { grid, line })
    }
}

impl<'a> Cells<'a> {
    pub fn text(self, column: Column) -> &'a str {
        column.place.map_or("", |place| self.grid.text(self.line, place))
    }

    pub fn source(self) -> Source {
        Source { file: self.grid.label.clone(), row: self.line.number }
    }

    pub fn row_fault(self, problem: &str, mend: &str) -> Box<Fault> {
        Fault::new(&self.grid.label, problem, mend).at_row(self.line.number).into()
    }

    pub fn fault(self, column: Column, problem: &str, mend: &str) -> Box<Fault> {
        self.row_fault(problem, mend).at_value(column.name, self.text(column)).into()
    }

    /// A student's id, unless a spreadsheet has spoilt it.
    pub fn student(self, column: Column) -> Result<&'a str, Box<Fault>> {
        let student = self.text(column);
        if student.contains("E+") && student.parse::<f64>().is_ok() {
            let problem = format!("a spreadsheet has rounded the student's id to `{student}`");
            return Err(self.row_fault(&problem, "load the export itself"));
        }
        Ok(student)
    }

    /// A time with no offset is in UTC. A date alone may be any time of its day, and is taken as the last.
    pub fn time(self, column: Column) -> Result<Option<Timestamp>, Box<Fault>> {
        let text = self.text(column);
        let in_utc = || {
            let time: jiff::civil::DateTime = text.parse().ok()?;
            TimeZone::UTC.to_timestamp(if text.contains(':') { time } else { time.date().at(23, 59, 59, 0) }).ok()
        };
        match text.parse().ok().or_else(in_utc) {
            None if !text.is_empty() => Err(self.fault(column, "this is not a date", "write it like `2026-09-01`")),
            time => Ok(time),
        }
    }

    pub fn date(self, column: Column) -> Result<Option<Date>, Box<Fault>> {
        Ok(self.time(column)?.map(|time| TimeZone::UTC.to_datetime(time).date()))
    }
}
