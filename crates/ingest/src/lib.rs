//! Turns the files that people have into a [`Term`], or into every fault that stands in the way.
//!
//! The kind of input is recognised from its content. Nothing here touches the disk: callers pass the bytes.

mod buildings;
mod cs340;
mod ctt;
mod earlier;
mod edit;
pub mod events;
mod fault;
mod file;
mod for_rooms;
mod generation;
mod grid;
mod itc;
mod limits;
mod lines;
mod one_date;
mod released;
mod scope;
mod settings;
mod spelling;
mod tables;
mod understanding;

#[doc(hidden)]
pub use buildings::{Buildings, buildings, rooms_in};
pub use earlier::read_earlier_timetable;
pub use edit::{Edit, Edited, Gate, NewMeeting, NewSection, Period, Pin, Refusal, RoomFacts, carry, seat};
pub use fault::{Fault, Faults};
pub use file::InputFile;
#[doc(hidden)]
pub use for_rooms::read_for_rooms_as;
#[doc(hidden)]
pub use generation::Generation;
pub use limits::MOST_BYTES;
#[doc(hidden)]
pub use one_date::{find_instructor, read_date, read_hours, read_start, read_without_timetable};
pub use released::{read, read_for_rooms};
pub use scope::{Moment, check_scope, find_room, find_section, read_moment, read_weeks};
pub use settings::{FileSettings, ReadingSettings, SearchSettings, Settings, TermSettings};
pub use spelling::dates::DateOrder;
pub use spelling::days::Thursday;
#[doc(hidden)]
pub use tables::build::{Ask, Stated};
#[doc(hidden)]
pub use tables::{Change, PlainTerm, Remarks, Reshape, Revision, Shape, Sheets, ShownSheets};
pub use tables::{OwnSheets, RowPreview, TablePreview, preview, table_names};
#[doc(hidden)]
pub use tables::{WrittenBack, preview_with_titles, read_verdicts, roll};
use timeweave_model::{Additions, Instance, Term, Timetable};
pub use understanding::{ColumnReading, LeftOut, SkippedFile, TableReading, Understanding};

use crate::earlier::Differences;

/// A term, and what was understood in reading it.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The term.
    pub term: Term,
    /// What was read, inferred and left out, a sentence each.
    pub notes: Vec<String>,
    /// The same for each table and column, in full.
    pub understanding: Understanding,
    /// The files that the sections came in, to be filled in again.
    pub own_sheets: OwnSheets,
    /// What the term cannot hold.
    pub(crate) additions: Additions,
    /// What the rules and prices of tables follow from. Other formats state theirs.
    pub(crate) basis: Option<tables::build::Basis>,
}

impl Reading {
    /// A term that came from no tables.
    #[doc(hidden)]
    pub fn new(term: Term, notes: Vec<String>) -> Self {
        let (additions, understanding, own_sheets) = Default::default();
        Self { term, additions, notes, understanding, own_sheets, basis: None }
    }

    /// The verdicts that the files give.
    #[doc(hidden)]
    pub fn verdicts(&self) -> &timeweave_model::Marks {
        self.additions.grading().marks()
    }

    /// A copy of the term, with what it cannot hold.
    #[doc(hidden)]
    pub fn instance(&self) -> Instance {
        Instance::new(self.term.clone(), self.additions.clone())
    }

    /// The same with no copy, for when the reading's `term` is not wanted again. That is left empty.
    #[doc(hidden)]
    pub fn take_instance(&mut self) -> Instance {
        let term = std::mem::replace(&mut self.term, Term::new("", 1));
        Instance::new(term, std::mem::take(&mut self.additions))
    }
}

/// Reads a term with the readers and defaults of a generation.
#[doc(hidden)]
pub fn read_as(files: &[InputFile], settings: &Settings, generation: Generation) -> Result<Reading, Faults> {
    let reading = read_any(files, settings, generation, false)?;
    if !reading.additions.diary().exceptions.is_empty() {
        reading.refuse_lapses(&Timetable::present(&reading.term))?;
    }
    Ok(reading)
}

fn read_any(
    files: &[InputFile],
    settings: &Settings,
    generation: Generation,
    is_forgiving: bool,
) -> Result<Reading, Faults> {
    limits::refuse_large(files)?;
    let files: Vec<&InputFile> = files.iter().filter(|file| !file.is_settings()).collect();
    let mut reading = match files[..] {
        [file] if file.is_xml() && file.name.to_lowercase().ends_with(".xls") => {
            let mend = "open it in a spreadsheet and save it as .xlsx or CSV";
            return Err(Fault::new(&file.name, "this is a web page or XML, though its name ends in .xls", mend).into());
        }
        [file] if file.is_xml() => itc::read_problem(file)?,
        _ if generation > Generation::First && files.iter().any(|file| ctt::recognises(file)) => {
            ctt::read_problem(&files)?
        }
        _ if cs340::recognises(&files) => cs340::read_problem(&files)?,
        _ => tables::read(&files, settings, generation, is_forgiving)?,
    };
    settings.weights.apply(&mut reading.term.weights);
    settings.points.apply(&mut reading.term.points);
    Ok(reading)
}

/// Reads a timetable for `term`, in any format that timeweave writes. `files` holds the timetable and, where they are
/// a file of their own, the enrolments.
pub fn read_timetable(term: &Term, files: &[InputFile]) -> Result<Timetable, Faults> {
    read_timetable_with(term, files, &Settings::default())
}

/// The same, where the timetable may be a user's own sheet that needs the term's settings to be understood.
pub fn read_timetable_with(term: &Term, files: &[InputFile], settings: &Settings) -> Result<Timetable, Faults> {
    read_any_timetable(term, files, settings, &mut Differences::default())
}

fn read_any_timetable(
    term: &Term,
    files: &[InputFile],
    settings: &Settings,
    differences: &mut Differences,
) -> Result<Timetable, Faults> {
    limits::refuse_large(files)?;
    match files {
        [file, ..] if file.is_xml() => itc::read_solution(term, file, differences),
        [file, ..] if ctt::is_solution(term, file) => ctt::read_solution(term, file, differences),
        [file, ..] if cs340::is_schedule(file) => cs340::read_schedule(term, file, differences),
        _ => tables::read_timetable(term, files, settings, differences),
    }
}

const FORMATS: &str = "give a term as tables (CSV, TSV, .xlsx, .xls or .ods) with a `sections` table, an ITC 2019 XML \
    problem, an ITC 2007 .ctt, or a CS340 pair";
