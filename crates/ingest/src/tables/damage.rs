//! Cells that look empty, or like a placeholder, and are neither.

use rustc_hash::FxHashSet;
use timeweave_model::counted;

use super::dittos::is_ditto;
use super::entries::Entry;
use super::field::{Field, Kind};
use super::log::Log;
use super::table::{Cell, Row, Table};
use crate::Fault;
use crate::spelling::{is_among, some};

/// Names each damaged row and cell of the columns that are read.
pub(super) fn report(tables: &[Table], entries: &[Entry], log: &mut Log) {
    for table in tables {
        unsaved_formulas(table, log);
        let own = entries.iter().filter(|entry| std::ptr::eq(entry.row.table, table));
        let rows: Vec<Row> = if table.kind == Kind::Sections {
            own.clone().map(|entry| entry.row).collect()
        } else {
            table.all_rows().collect()
        };
        rows.iter().for_each(|&row| errors(row, log));
        let untimed = own.filter(|entry| entry.pieces.is_empty()).map(|entry| entry.row.line.number).collect();
        short_rows(table, &rows, &untimed, log);
        unfinished_rows(table, &rows, &untimed, log);
    }
}

fn unsaved_formulas(table: &Table, log: &mut Log) {
    let header = table.grid.lines[table.header].number;
    for (&(row, index), formula) in table.grid.unsaved.range((header + 1, 0)..) {
        if table.columns.iter().any(|column| column.index == index && !column.echo) {
            let mend = "open the file in a spreadsheet and save it, which works out its formulas";
            let fault = Fault::new(&table.grid.label, "this formula has no stored value", mend);
            log.reject_table(fault.at_row(row).at_value(&table.headers[index], formula));
        }
    }
}

/// What a spreadsheet shows where a formula has failed, or a column is too narrow.
fn is_error(text: &str) -> bool {
    const ERRORS: &str = "#N/A #REF! #VALUE! #NAME? #DIV/0! #NUM! #NULL! #SPILL! #CALC! #ERROR!";
    text.starts_with('#') && (is_among(text, ERRORS) || text.len() > 2 && text.bytes().all(|mark| mark == b'#'))
}

fn errors(row: Row, log: &mut Log) {
    let placing = row.table.columns.iter().filter(|it| it.field.is_per_meeting() || it.field == Field::Instructor);
    for cell in placing.map(|column| row.at(column)).filter(|cell| is_ditto(cell.text) && !row.table.is_own) {
        log.lose(cell, "this ditto mark has nothing above it", "write the value out");
    }
    for column in row.table.columns.iter().filter(|column| !column.echo && is_error(row.at(column).text)) {
        let (cell, field) = (row.at(column), column.field);
        let (problem, mend) = ("this is a spreadsheet's error, and no value", "correct its formula, or empty it");
        // Any other error would become the name of a room or a person.
        let is_name = matches!(field, Field::Room | Field::RoomNumber | Field::Instructor) && cell.text != "#N/A";
        if field.is_about_time() || is_name || matches!(field, Field::Minutes | Field::Meetings | Field::Fixed) {
            log.lose(cell, problem, mend);
        } else if !matches!(field, Field::Size | Field::Limit | Field::Capacity) {
            log.warn(cell.fault(problem, mend));
        }
    }
}

/// Rows with fewer cells than the header, in a text file whose rows are otherwise whole.
fn short_rows(table: &Table, rows: &[Row], untimed: &FxHashSet<u32>, log: &mut Log) {
    let missing =
        |row: &Row| table.columns.iter().filter(|column| !column.echo).find(|it| it.index >= row.line.cells.len());
    let short: Vec<&Row> = rows.iter().filter(|row| missing(row).is_some()).collect();
    let Some(dialect) = table.grid.dialect.filter(|_| short.len() * 2 <= rows.len()) else { return };
    // Excel leaves out the last commas of a whole run of rows.
    let (is_rare, is_alone) = (short.len() <= 5, short.len() == 1);
    for row in short {
        let (cells, number) = (row.line.cells.len(), row.line.number);
        let Some(column) = missing(row) else { continue };
        let cell = Cell { text: "", ..row.at(column) };
        let problem = format!("the row is cut short before this column, with {cells} of {} cells", table.headers.len());
        let mend = "export the file again, or fill in the row, with a separator for each empty cell";
        let lacks_time = table.columns.iter().any(|column| column.index >= cells && column.field.is_about_time());
        // Editors trim the tabs at the end of a line, and people leave out commas there. Systems do neither.
        let is_last = table.grid.lines.last().is_some_and(|last| last.number == number);
        let is_end = is_last && !dialect.ends_last_line && (is_alone || !table.plain);
        let is_cut = is_end || (!table.plain && dialect.separator != b'\t' && is_rare);
        if table.kind == Kind::Sections && (is_cut || lacks_time && untimed.contains(&number) && table.plain) {
            log.lose(cell, problem, mend);
        } else {
            log.warn(cell.fault(problem, mend));
        }
    }
    // A row of one cell passes for a heading, though it holds only a section's number.
    for row in table.all_rows().filter(|row| row.line.cells.len() == 1 && table.headers.len() > 2 && !table.plain) {
        let (cell, is_last) = (row.at_index(0), table.grid.lines.last().is_some_and(|it| it.number == row.line.number));
        let is_number = cell.text.bytes().all(|digit| digit.is_ascii_digit());
        let is_end = is_last && !dialect.ends_last_line && cell.text.len() < 16 && super::shape::has_digit(cell.text);
        if table.kind == Kind::Sections && (is_number || is_end) {
            log.lose(cell, "the row is cut short after this column", "export the file again");
        }
    }
}

/// A workbook cannot tell a row that is cut short from one whose last cells are empty, so the headline names both.
fn unfinished_rows(table: &Table, rows: &[Row], untimed: &FxHashSet<u32>, log: &mut Log) {
    let timing = table.columns.iter().filter(|it| it.field.is_about_time() || it.field == Field::Minutes);
    let Some(first) = timing.map(|it| it.index).min().filter(|_| table.grid.dialect.is_none() && !table.is_own) else {
        return;
    };
    // Columns that are not read may hold formulas that were filled down.
    let stops = |row: &&Row| table.columns.iter().all(|it| it.index < first || row.at(it).is_empty());
    let short: Vec<u32> =
        rows.iter().filter(stops).map(|row| row.line.number).filter(|it| untimed.contains(it)).collect();
    if !short.is_empty() {
        log.omissions.remark(format!(
            "Taken to need no time in {}, though perhaps cut short before `{}`: {} ({}).",
            table.grid.label,
            table.headers[first],
            counted(short.len(), "row"),
            some(&short)
        ));
    }
}
