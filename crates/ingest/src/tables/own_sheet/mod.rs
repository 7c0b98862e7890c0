//! The user's own sheet again, with the new days, times and rooms, and the term's edits, in its own spelling.

mod drawn;
mod edits;
mod files;
mod pen;
mod revised;
mod rewritten;
mod spellings;
mod xlsx;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

pub(super) use pen::Pen;
pub(crate) use revised::Revised;
pub use revised::WrittenBack;
pub(super) use rewritten::rewritten;
use timeweave_model::{InstructorId, MeetingId, RoomId, SectionId, Term, Timetable};

use super::habits::Habits;
use super::log::Log;
use super::pieces::Span;
use super::recognise::{self, Found};
use super::table::Table;
use super::week_grid::{Drawing, Redrawn};
use crate::grid::{Grid, Line};
use crate::{Faults, Generation, InputFile, Settings};

/// Where one meeting stands in a table, and what stood there.
#[derive(Clone, Debug)]
pub(super) struct Origin {
    /// The row's number.
    pub row: u32,
    pub slot: u8,
    pub part: usize,
    pub meeting: MeetingId,
    pub span: Option<Span>,
    pub room: Option<RoomId>,
    /// Which of how many of the meeting's rooms that is, if it is in several.
    pub member: Option<(usize, usize)>,
}

/// A row and a section that it speaks of.
#[derive(Clone, Debug)]
pub(super) struct Listed {
    pub row: u32,
    pub section: SectionId,
    pub instructors: Vec<InstructorId>,
    /// Whether it names no section, and only gives a further meeting of the row above.
    pub continues: bool,
    /// Whether it gives hours a week, from which sections are made.
    pub is_load: bool,
}

/// A table of sections, with what it takes to fill it in again.
#[derive(Clone, Debug)]
pub(super) struct Sheet {
    pub table: Table,
    pub habits: Habits,
    pub origins: Vec<Origin>,
    /// In the order of the rows.
    pub listed: Vec<Listed>,
    /// The number that it gives to the term's first week, unless it counts as the term does.
    pub first_week: Option<u8>,
}

/// What a term was read from.
#[derive(Debug)]
pub(super) struct Source {
    pub files: Vec<InputFile>,
    pub settings: Settings,
    pub generation: Generation,
}

impl Default for Source {
    fn default() -> Self {
        Self { files: Vec::new(), settings: Settings::default(), generation: Generation::LATEST }
    }
}

/// The files that hold sections. There are none for input that is not tables.
#[derive(Clone, Debug, Default)]
pub struct OwnSheets {
    pub(super) sheets: Vec<Sheet>,
    pub(super) source: Arc<Source>,
    pub(super) drawing: Arc<Drawing>,
}

/// The new text of cells, by the row's number and the column's place. Rows and columns may be new.
pub(super) type Edits = BTreeMap<(u32, usize), String>;

/// The colour behind a cell that has changed.
const MARK: u32 = 0xFF_D9_66;

/// A table with its cells as they were before they were translated.
fn as_written(table: &Table) -> Cow<'_, Table> {
    let mut copy = Cow::Borrowed(table);
    for (place, line) in table.grid.lines.iter().enumerate() {
        if let Some(cells) = table.grid.speech.written.get(&line.number) {
            copy.to_mut().grid.lines[place].cells = cells.clone();
        }
    }
    copy
}

/// Whether a row is taken out, which is said by emptying each of its cells.
fn is_cleared(line: &Line, edits: &Edits) -> bool {
    !line.cells.is_empty()
        && (0..line.cells.len()).all(|at| edits.get(&(line.number, at)).is_some_and(String::is_empty))
}

impl Source {
    /// Its tables again. They are not kept, as a list of students is many times larger than its file.
    pub fn tables(&self) -> Found {
        let mut log = Log::new(self.generation);
        let mut found = recognise::tables(&self.files.iter().collect::<Vec<_>>(), &self.settings, &mut log);
        super::loads::promote(&mut found.tables, &mut found.strays, &mut log);
        found
    }
}

impl OwnSheets {
    /// What will be lost of each workbook when it is written again, where anything will.
    #[doc(hidden)]
    pub fn notes(&self) -> Vec<String> {
        let note = |file: &InputFile| {
            format!(
                "{} comes back as .xlsx with its values alone: its formulas, formats and comments are not kept, and \
                 hidden rows and columns show. Save it as .xlsx first to keep them.",
                file.name
            )
        };
        let grids: Vec<&Grid> = self.sheets.iter().map(|it| &it.table.grid).chain(self.drawing.sheets()).collect();
        self.workbooks(&grids).filter(|file| !xlsx::can_patch(&file.bytes)).map(note).collect()
    }

    /// Each file again, named `NAME-updated`, with the days, times and rooms of `timetable` as that file spells them.
    pub fn write(&self, term: &Term, timetable: &Timetable) -> Result<Vec<InputFile>, Faults> {
        Ok(self.placed(term, timetable, true)?.into_iter().map(files::updated).collect())
    }

    /// The same under their own names.
    pub(crate) fn placed(
        &self,
        term: &Term,
        timetable: &Timetable,
        is_marking: bool,
    ) -> Result<Vec<InputFile>, Faults> {
        let redrawn = drawn::sheets(&self.drawing, &self.sheets, term, timetable)?;
        let edited = self.lists().map(|sheet| (&sheet.table, edits::of(sheet, term, timetable)));
        self.files(edited.collect(), &redrawn, is_marking)
    }

    /// The tables of sections that were given as such.
    pub(super) fn lists(&self) -> impl Iterator<Item = &Sheet> {
        self.sheets.iter().filter(|sheet| !sheet.table.grid.is_drawn())
    }

    /// The files that hold these tables and grids, with their new cells.
    pub(super) fn files(
        &self,
        edited: Vec<(&Table, Edits)>,
        redrawn: &[Redrawn],
        is_marking: bool,
    ) -> Result<Vec<InputFile>, Faults> {
        let (tables, edits): (Vec<Cow<Table>>, Vec<Edits>) =
            edited.into_iter().map(|(table, edits)| (as_written(table), edits)).unzip();
        let mut edited: Vec<(&Table, Edits)> = tables.iter().map(Cow::as_ref).zip(edits).collect();
        edited.iter_mut().for_each(|(table, edits)| edits::spell_out_dittos(&table.grid, edits));
        let texts =
            edited.iter().filter_map(|(table, edits)| Some(files::text(&table.grid, table.grid.dialect?, edits)));
        let texts = texts.chain(redrawn.iter().filter_map(drawn::text));
        let grids: Vec<&Grid> = tables.iter().map(|it| &it.grid).chain(redrawn.iter().map(|it| it.grid)).collect();
        texts.chain(self.workbooks(&grids).map(|file| files::workbook(file, &edited, redrawn, is_marking))).collect()
    }

    /// Those that hold any of these grids.
    fn workbooks<'a>(&'a self, grids: &'a [&'a Grid]) -> impl Iterator<Item = &'a InputFile> {
        let holds = |file: &&InputFile| grids.iter().any(|grid| grid.file == file.name && grid.sheet.is_some());
        self.source.files.iter().filter(holds)
    }
}
