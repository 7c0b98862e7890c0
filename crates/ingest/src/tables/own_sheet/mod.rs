//! The user's own sheet again, with the new days, times and rooms in its own spelling.

mod drawn;
mod edits;
mod files;
mod spellings;
mod xlsx;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use timeweave_model::{MeetingId, RoomId, Term, Timetable};

use super::habits::Habits;
use super::pieces::Span;
use super::table::Table;
use super::week_grid::Drawing;
use crate::{Faults, InputFile};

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

/// A table of sections, with what it takes to fill it in again.
#[derive(Clone, Debug)]
pub(super) struct Sheet {
    pub table: Table,
    pub habits: Habits,
    pub origins: Vec<Origin>,
}

/// The files that hold sections. There are none for input that is not tables.
#[derive(Clone, Debug, Default)]
pub struct OwnSheets {
    pub(super) sheets: Vec<Sheet>,
    pub(super) workbooks: Vec<InputFile>,
    pub(super) drawing: Arc<Drawing>,
}

/// The new text of cells, by the row's number and the column's place.
type Edits = BTreeMap<(u32, usize), String>;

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
        self.workbooks.iter().filter(|file| !xlsx::can_patch(&file.bytes)).map(note).collect()
    }

    /// Each file again, named `NAME-updated`, with the days, times and rooms of `timetable` as that file spells them.
    pub fn write(&self, term: &Term, timetable: &Timetable) -> Result<Vec<InputFile>, Faults> {
        let redrawn = drawn::sheets(&self.drawing, &self.sheets, term, timetable)?;
        let lists = || self.sheets.iter().filter(|sheet| !sheet.table.grid.is_drawn());
        let tables: Vec<Cow<Table>> = lists().map(|sheet| as_written(&sheet.table)).collect();
        let edits = lists().map(|sheet| edits::of(sheet, term, timetable));
        let edited: Vec<(&Table, Edits)> = tables.iter().map(Cow::as_ref).zip(edits).collect();
        let texts =
            edited.iter().filter_map(|(table, edits)| Some(files::text(&table.grid, table.grid.dialect?, edits)));
        let texts = texts.chain(redrawn.iter().filter_map(drawn::text));
        texts.chain(self.workbooks.iter().map(|file| files::workbook(file, &edited, &redrawn))).collect()
    }
}
