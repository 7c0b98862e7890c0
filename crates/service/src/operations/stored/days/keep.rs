//! Exceptions and bookings as rows that the gateway keeps.

use timeweave_model::{Booking, Clock, Entry, Exception, Instance, Timetable, counted};
use timeweave_report::internal::closure_exceptions;
use timeweave_store::{Stamp, TermRow, Transaction};
use timeweave_wire::store::Sources;

use super::super::Result;
use super::super::kept::{KeptRow, change_rows_in};
use super::super::version::input_files;

pub(super) const EXCEPTIONS: &str = "exceptions";
pub(super) const BOOKINGS: &str = "bookings";
/// The room of a meeting that has none.
pub(super) const ONLINE: &str = "online";

fn row<const N: usize>(entry: &Entry, cells: [(&str, Option<String>); N]) -> KeptRow {
    let cells = cells.into_iter().chain([("id", entry.id.clone()), ("note", Some(entry.note.clone()))]);
    cells.filter_map(|(column, cell)| Some((column.to_owned(), cell.filter(|it| !it.is_empty())?))).collect()
}

pub(super) fn exception_row(it: &Exception) -> KeptRow {
    let list = |names: &Vec<String>, none: &str| if names.is_empty() { none.to_owned() } else { names.join(";") };
    let cells = [
        ("section", Some(it.section.clone())),
        ("date", Some(it.date.to_string())),
        ("meeting", it.meeting.map(|number| number.to_string())),
        ("cancelled", it.is_cancelled.then(|| "yes".to_owned())),
        ("new_date", it.new_date.map(|date| date.to_string())),
        ("start", it.start.map(|minutes| Clock(minutes).to_string())),
        ("end", it.end.map(|minutes| Clock(minutes).to_string())),
        ("room", it.rooms.as_ref().map(|rooms| list(rooms, ONLINE))),
        ("instructor", it.instructors.as_ref().map(|names| list(names, "TBA"))),
    ];
    row(&it.entry, cells)
}

pub(super) fn booking_row(it: &Booking) -> KeptRow {
    let cells = [
        ("booking", it.name.clone()),
        ("room", it.rooms.join(";")),
        ("date", it.date.to_string()),
        ("start", Clock(it.start).to_string()),
        ("end", Clock(it.end).to_string()),
        ("department", it.department.clone()),
    ];
    row(&it.entry, cells.map(|(column, cell)| (column, Some(cell))))
}

/// A draft's moves around closures. They follow from the draft until it is published, and are then kept as exceptions,
/// so that no later change moves a class whose people have been told.
pub(in super::super) struct ClosureRows(Vec<Exception>);

impl ClosureRows {
    pub fn of(term: &Instance, timetable: &Timetable) -> Self {
        Self(closure_exceptions(term, timetable))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// States them in a term, as the version that keeps them will.
    pub fn add_to(&self, term: &mut Instance) {
        term.additions_mut().diary_mut().exceptions.extend_from_slice(&self.0);
    }

    /// Makes a version with them on top of version `number`, and gives its number.
    pub fn keep(&self, tx: &Transaction, term: &TermRow, number: u32, stamp: &Stamp) -> Result<u32> {
        if self.is_empty() {
            return Ok(number);
        }
        let (origin, sources) = tx.sources(term.id, number)?;
        let mut files = input_files(tx, term.id, &sources)?;
        change_rows_in(&mut files, EXCEPTIONS, |rows| {
            for (place, exception) in (1..).zip(&self.0) {
                let entry = Entry { id: Some(format!("{}.{place}", number + 1)), ..exception.entry.clone() };
                rows.push(exception_row(&Exception { entry, ..exception.clone() }));
            }
            Ok(())
        })?;
        let kept = files.iter().map(|file| Ok(tx.put_file(term.id, &file.name, &file.bytes)?));
        let sources = Sources { files: kept.collect::<Result<_>>()?, settings: sources.settings };
        let note = format!("moved {} out of a closed room, for one day each", counted(self.0.len(), "meeting"));
        Ok(tx.add_sources_as(term.id, &sources, tx.generation(term.id, origin)?, true, stamp, &note)?.number)
    }
}
