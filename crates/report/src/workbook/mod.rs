//! Workbooks: `timetable.xlsx`, and tables as sheets. Text is always written as a string, never as a formula.

mod usage;
mod weeks;

use rust_xlsxwriter::{
    Color, DocProperties, ExcelDateTime, Format, FormatBorder, Note, Workbook, Worksheet, XlsxError,
};
use timeweave_model::MeetingId;
use timeweave_model::periods::Hours;

use crate::content::Content;
use crate::grid::ordered_days;
use crate::words::DAY_NAMES;
use crate::{Cell, Owner, ReportError, Table, WeekGrid, lists, row};

/// The rows that a sheet can hold under its headings, less one to say that there are more.
const MOST_ROWS: usize = 1_048_574;
/// The longer lists of reasons are slow to write and to open, and their CSV files have them whole.
const MOST_REASONS: usize = 10_000;
const MOST_LETTERS: usize = 32_767;

/// A workbook with a sheet for each table. `explain` gives the note, if any, for a table's column.
pub fn workbook(tables: &[Table], explain: impl Fn(&str, &str) -> Option<String>) -> Result<Vec<u8>, ReportError> {
    let mut book = blank()?;
    for table in tables {
        let sheet = add_table(&mut book, table, MOST_ROWS)?;
        for (position, note) in
            (0..).zip(&table.columns).filter_map(|(at, name)| Some((at, explain(table.name, name)?)))
        {
            sheet.insert_note(0, position, &Note::new(note).add_author_prefix(false).set_width(280).set_height(100))?;
        }
    }
    Ok(book.save_to_buffer()?)
}

pub(crate) fn timetable(content: &Content) -> Result<Vec<u8>, XlsxError> {
    let mut book = blank()?;
    add_table(&mut book, &with_seats(content), MOST_ROWS)?;
    for (owner, grids) in &content.grids {
        add_grids(&mut book, content, *owner, grids)?;
    }
    weeks::add(&mut book, &content.everyone)?;
    usage::add(&mut book, &content.usage)?;
    content.savings.iter().try_for_each(|savings| usage::add_savings(&mut book, savings))?;
    let advice = content.advice.with_gain();
    let advice = [advice.pairs_table(), advice.seats_table()];
    for table in content.explanations().chain(&advice).filter(|table| !table.rows.is_empty()) {
        add_table(&mut book, table, MOST_REASONS)?;
    }
    book.save_to_buffer()
}

/// The timetable with what a person looks for beside it: each section's title and size, and its room's seats.
fn with_seats<'a>(content: &Content<'a>) -> Table<'a> {
    let (term, mut table) = (content.term, content.timetable.clone());
    table.columns.extend(["title", "size", "seats"]);
    let seats = |&id: &MeetingId| term.rooms[lists::written(term, &content.outcome.timetable, id).1?].capacity;
    let rows = term.sections.iter().flat_map(|section| {
        let meetings = section.meetings.iter().map(seats).chain(section.meetings.is_empty().then_some(None));
        meetings.map(move |seats| row![&section.title, Some(section.size).filter(|&size| size > 0), seats])
    });
    table.rows.iter_mut().zip(rows).for_each(|(row, more)| row.extend(more));
    table
}

/// Its date is fixed, so that the same timetable gives the same bytes.
fn blank() -> Result<Workbook, XlsxError> {
    let mut book = Workbook::new();
    book.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
    Ok(book)
}

fn add_sheet<'a>(book: &'a mut Workbook, name: &str, headings: &[&str]) -> Result<&'a mut Worksheet, XlsxError> {
    let format = Format::new().set_bold().set_background_color(Color::RGB(0xE3_EB_F3));
    let sheet = book.add_worksheet().set_name(name)?;
    sheet.write_row_with_format(0, 0, headings.iter().copied(), &format)?.set_freeze_panes(1, 1)?;
    Ok(sheet.set_repeat_rows(0, 0)?.set_landscape().set_print_fit_to_pages(1, 0))
}

fn add_table<'a>(book: &'a mut Workbook, table: &Table, most: usize) -> Result<&'a mut Worksheet, XlsxError> {
    let sheet = add_sheet(book, table.name, &table.columns)?;
    let mut widths: Vec<usize> = table.columns.iter().map(|column| column.len() + 2).collect();
    let shown = table.rows.len().min(most);
    for (row, cells) in (1..).zip(&table.rows[..shown]) {
        for ((column, cell), width) in (0..).zip(cells).zip(&mut widths) {
            match cell {
                Cell::Number(number) => sheet.write_number(row, column, *number as f64)?,
                Cell::Text(text) => {
                    *width = text.len().max(*width);
                    sheet.write_string(row, column, clipped(text))?
                }
            };
        }
    }
    if table.rows.len() > shown {
        let rest = format!("{} more rows are in {}.csv", table.rows.len() - shown, table.name);
        sheet.write_string(shown as u32 + 1, 0, rest)?;
    }
    finish(sheet, &widths, shown as u32)
}

/// One sheet for all owners of a kind. Each row repeats its owner, so that the filter shows one owner's week.
fn add_grids(book: &mut Workbook, content: &Content, owner: Owner, grids: &[WeekGrid]) -> Result<(), XlsxError> {
    let days: Vec<usize> = ordered_days(&content.outcome.timetable).into_iter().map(usize::from).collect();
    let headings: Vec<&str> =
        [owner.name(), "time"].into_iter().chain(days.iter().map(|&day| DAY_NAMES[day])).collect();
    let sheet = add_sheet(book, &format!("by {}", owner.name()), &headings)?;
    let first = Format::new().set_border_top(FormatBorder::Thin).set_background_color(Color::RGB(0xF4_F6_F8));
    let (title, repeated) = (first.clone().set_bold(), Format::new().set_font_color(Color::RGB(0x88_90_98)));
    let texts: Vec<String> = (content.labels.iter())
        .map(|label| label.details(owner).fold(label.name.clone(), |text, detail| text + " · " + detail))
        .collect();
    let mut row = 0;
    for grid in grids {
        let (top, parts) = (row + 1, content.parts(owner, grid));
        let text = |id: &MeetingId| match parts.get(id) {
            Some(parts) => clipped(&format!("{} · {parts}", texts[id.index()])).to_owned(),
            None => clipped(&texts[id.index()]).to_owned(),
        };
        for ((start, end), meetings) in grid.spans() {
            let span = Hours(start, end).to_string();
            for line in 0..meetings.iter().map(Vec::len).max().unwrap_or(0) {
                row += 1;
                let cells = days.iter().map(|&day| meetings[day].get(line).map(text).unwrap_or_default());
                let cells = [span.clone()].into_iter().chain(cells);
                if row == top {
                    sheet.write_with_format(row, 0, clipped(&grid.name), &title)?;
                    sheet.write_row_with_format(row, 1, cells, &first)?;
                } else {
                    sheet.write_with_format(row, 0, clipped(&grid.name), &repeated)?.write_row(row, 1, cells)?;
                }
            }
        }
    }
    let longest_name = grids.iter().map(|grid| grid.name.len()).fold(12, usize::max);
    let longest_text = texts.iter().map(String::len).fold(12, usize::max).min(44);
    let widths: Vec<usize> = [longest_name, 11].into_iter().chain(days.iter().map(|_| longest_text)).collect();
    finish(sheet, &widths, row).map(|_| ())
}

fn finish<'a>(sheet: &'a mut Worksheet, widths: &[usize], last_row: u32) -> Result<&'a mut Worksheet, XlsxError> {
    for (column, &width) in (0..).zip(widths) {
        sheet.set_column_width(column, width.min(90) as f64 + 2.0)?;
    }
    sheet.autofilter(0, 0, last_row, widths.len().saturating_sub(1) as u16)
}

fn clipped(text: &str) -> &str {
    if text.len() <= MOST_LETTERS {
        text
    } else {
        text.char_indices().nth(MOST_LETTERS).map_or(text, |(at, _)| &text[..at])
    }
}
