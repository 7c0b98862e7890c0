//! Grids of the week again, with the classes in their new places.

use std::collections::BTreeMap;

use timeweave_model::{Term, Timetable};

use super::{Origin, Sheet, edits, files};
use crate::tables::week_grid::{Drawing, Redrawn};
use crate::{Faults, InputFile};

/// Each sheet of `drawing`. Among `sheets` is the table that it became.
pub(super) fn sheets<'a>(
    drawing: &'a Drawing,
    sheets: &[Sheet],
    term: &Term,
    timetable: &Timetable,
) -> Result<Vec<Redrawn<'a>>, Faults> {
    let mut rows: BTreeMap<u32, Vec<&Origin>> = BTreeMap::new();
    let origins = sheets.iter().filter(|sheet| sheet.table.grid.is_drawn()).flat_map(|sheet| &sheet.origins);
    origins.for_each(|origin| rows.entry(origin.row).or_default().push(origin));
    drawing.redrawn(|row| {
        let moved = rows.get(&row)?.iter().find(|it| edits::place(it, term, timetable) != (it.span, it.room))?;
        let (days, start, end) = edits::place(moved, term, timetable).0?;
        let rooms = rows[&row].iter().filter_map(|origin| edits::place(origin, term, timetable).1);
        let rooms: Vec<String> = rooms.map(|room| term.rooms[room].name.clone()).collect();
        // What is held online, or nowhere, stays so.
        let has_rooms = !rooms.is_empty() || rows[&row].iter().any(|origin| origin.room.is_some());
        Some((days, (start, end), has_rooms.then_some(rooms)))
    })
}

/// One that came as text.
pub(super) fn text(sheet: &Redrawn) -> Option<Result<InputFile, Faults>> {
    Some(files::text(sheet.grid, sheet.grid.dialect?, &sheet.edits()))
}
