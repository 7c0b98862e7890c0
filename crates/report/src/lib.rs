//! Turns a run's result into the files that people and scripts read. Nothing here touches the disk.
//!
//! [`files`] makes them all. What they show is also offered as plain data, for other pages to draw: [`week_grids`],
//! [`room_use`], [`unmet_requests`], [`changes()`] and [`Advice`].

mod advice;
mod calendar;
mod changes;
mod content;
mod cs340;
mod grid;
mod html;
mod itc;
mod lists;
mod rooms;
mod seats;
mod summary;
mod table;
mod unmet;
mod usage;
mod words;
mod workbook;

pub use advice::{Advice, CoursePair, Remedy, Shortage};
pub use calendar::{Feed, calendar_note, calendars};
pub use changes::{Change, Reason, changes};
use content::Content;
pub use grid::{Block, Label, Owner, WeekGrid, shown_days, week_grids};
pub use html::teaching_hours;
pub use rooms::rooms_files;
pub use summary::{NamedImpossibility, NamedViolation, Summary};
pub use table::{Cell, Table, csv_text};
use timeweave_model::{Format, Outcome, Term};
pub use unmet::{Obstacle, UnmetRequest, unmet_requests};
pub use usage::{RoomUse, campus_use, room_use};
pub use workbook::workbook;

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

/// Every output file but the summary, which is made last so that its `seconds` includes the others.
pub fn files(term: &Term, outcome: &Outcome) -> Result<Vec<OutputFile>, ReportError> {
    files_with(term, outcome, &Options::default())
}

/// [`files`], with choices.
pub fn files_with(term: &Term, outcome: &Outcome, options: &Options) -> Result<Vec<OutputFile>, ReportError> {
    let unmet = unmet_requests(term, &outcome.timetable);
    let advice = Advice::new(term, &outcome.timetable, &unmet);
    let content = Content::new(term, outcome, &unmet, &advice);
    // The workbook takes about as long as all the rest.
    std::thread::scope(|scope| {
        let workbook = scope.spawn(|| workbook::timetable(&content));
        let mut files = for_scripts(&content)?;
        files.push(OutputFile { path: "report.html".into(), bytes: html::page(&content) });
        files.extend(calendars(term, &outcome.timetable, options)?);
        let bytes = workbook.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        files.push(OutputFile { path: "timetable.xlsx".into(), bytes });
        Ok(files)
    })
}

/// `enrollments.csv` alone.
pub fn enrollments_file(term: &Term, timetable: &timeweave_model::Timetable) -> Result<OutputFile, ReportError> {
    lists::enrollments(term, timetable).csv()
}

fn for_scripts(content: &Content) -> Result<Vec<OutputFile>, ReportError> {
    let (term, timetable) = (content.term, &content.outcome.timetable);
    let enrollments = lists::enrollments(term, timetable);
    let groups = (!term.groups.is_empty()).then(|| lists::group_enrollments(term, timetable));
    let reseated = Some(changes::students::table(term, timetable)).filter(|table| !table.rows.is_empty());
    let tables =
        [&content.timetable, &enrollments].into_iter().chain(&groups).chain(&reseated).chain(content.explanations());
    let mut files = tables.map(Table::csv).collect::<Result<Vec<_>, _>>()?;
    let mut add = |path: &str, bytes| files.push(OutputFile { path: path.into(), bytes });
    match &term.format {
        Format::Tables => {}
        &Format::Itc2019 { days, slot_minutes } => {
            add("solution.xml", itc::solution(term, content.outcome, days, slot_minutes))
        }
        Format::Cs340 { slots } => add("schedule.txt", cs340::schedule(term, timetable, slots)),
    }
    Ok(files)
}
