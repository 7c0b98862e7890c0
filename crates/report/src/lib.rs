//! Turns a run's result into the files that people and scripts read. Nothing here touches the disk.
//!
//! [`files`] makes them all. What they show is also offered as plain data, for other pages to draw: [`week_grids`],
//! [`room_use`], [`unmet_requests`], [`changes()`] and [`Advice`].

mod advice;
mod assessment;
mod calendar;
mod changes;
mod content;
mod costs;
mod cs340;
mod ctt;
#[doc(hidden)]
pub mod effects;
mod files;
mod free_rooms;
mod grid;
mod group_parts;
mod headline;
mod html;
mod itc;
mod lists;
mod one_day;
mod released;
mod rooms;
mod savings;
mod seats;
mod summary;
mod table;
mod unmet;
mod usage;
mod usual;
mod weeks;
mod what_if;
mod words;
mod workbook;
mod worklist;

pub use advice::{Advice, CoursePair, Remedy, Shortage};
#[doc(hidden)]
pub use assessment::Assessment;
pub use calendar::{Feed, calendar_note};
pub use changes::{Change, Reason};
pub use grid::{Block, Label, Owner, WeekGrid, shown_days, week_grids};
pub use html::teaching_hours;
pub use released::{calendars, changes, files, files_with, unmet_requests};
pub use rooms::rooms_files;
pub use summary::{NamedImpossibility, NamedViolation, Summary};
pub use table::{Cell, Table, csv_text};
use timeweave_model::Term;
pub use unmet::{Obstacle, UnmetRequest};
pub use usage::{RoomUse, campus_use, room_use};
pub use workbook::workbook;
#[doc(hidden)]
pub use worklist::{Item, verdicts_table};

/// One file of the output folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutputFile {
    /// Its path within the folder, with `/` between the parts.
    pub path: String,
    /// Its content.
    pub bytes: Vec<u8>,
}

/// Choices about the output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// Whether each student gets a calendar.
    pub student_calendars: bool,
    /// The `SEQUENCE` of every event, which should rise with each publication. Without it, a meeting that moved has 1
    /// and the others 0.
    pub revision: Option<u32>,
    /// The `DTSTAMP` of every event. Without it this is the term's first day, so that the output is repeatable.
    pub published: Option<jiff::Timestamp>,
}

/// Why a file could not be made.
#[derive(Debug, thiserror::Error)]
pub enum ReportError {
    /// The summary could not be written as JSON.
    #[error("could not write the summary: {0}")]
    Json(#[from] serde_json::Error),
    /// A table could not be written as CSV.
    #[error("could not write a table: {0}")]
    Csv(#[from] csv::Error),
    /// A workbook could not be written.
    #[error("could not write the workbook: {0}")]
    Workbook(#[from] rust_xlsxwriter::XlsxError),
}

/// `enrollments.csv` alone.
pub fn enrollments_file(term: &Term, timetable: &timeweave_model::Timetable) -> Result<OutputFile, ReportError> {
    lists::enrollments(term, timetable).csv()
}

/// For the other crates of this workspace. Nothing here is promised.
#[doc(hidden)]
pub mod internal {
    pub use crate::changes::changes;
    pub use crate::changes::revisions::{Placed, Revisions};
    pub use crate::costs::ShownCosts;
    pub use crate::files::{check_files, files, files_with, revised_files};
    pub use crate::free_rooms::{FreeRoom, day_in_words, free_rooms};
    pub use crate::grid::ordered_days;
    pub use crate::group_parts::attending_parts;
    pub use crate::one_day::{change_in_words, closure_exceptions, notes_of};
    pub use crate::rooms::{Ignored, packing_files, plan_files};
    pub use crate::savings::{FreedRoom, PlanBasis, Savings, Stage};
    pub use crate::unmet::unmet_requests;
    pub use crate::usage::{Figures, Usage, UsedRoom};
    pub use crate::weeks::{PeoplesWeeks, PersonWeek, WeekFigures};
    pub use crate::what_if::{ClosureMove, Consequences, Move, Place, Stranded};
}
