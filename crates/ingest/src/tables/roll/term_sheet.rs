//! The sheet `term`, so that a workbook has the new dates without the settings beside it.

use std::collections::BTreeMap;

use super::settings::Plan;
use crate::Generation;
use crate::grid::Grid;
use crate::spelling::squash;
use crate::tables::field::Kind;
use crate::tables::own_sheet::{Edits, Pen};
use crate::tables::table::Table;

/// A grid as a table of no columns, so that it can be written in.
pub(super) fn as_table(grid: Grid) -> Table {
    let headers = grid.lines.first().map_or(Vec::new(), |line| line.cells.iter().map(str::to_owned).collect());
    Table {
        grid,
        kind: Kind::Patterns,
        header: 0,
        headers,
        columns: Vec::new(),
        plain: true,
        is_stated: true,
        is_own: false,
        ignored: Vec::new(),
        passed_over: BTreeMap::new(),
        generation: Generation::LATEST,
    }
}

pub(super) fn edits(table: &Table, plan: &Plan) -> Edits {
    let mut pen = Pen::new(table, Edits::new());
    for (index, header) in table.headers.iter().enumerate() {
        let Some((_, text)) = plan.values().into_iter().find(|(key, _)| squash(key) == squash(header)) else {
            continue;
        };
        for (place, row) in table.all_rows().enumerate() {
            pen.put_at(row, index, if place == 0 { &text } else { "" });
        }
    }
    pen.edits
}
