//! The tables of some files with a few of their rows, for a person to check and correct before the term is read.

use std::collections::BTreeSet;

use serde::Serialize;

use super::field::{Field, Kind};
use super::log::Log;
use super::recognise;
use super::week_grid::{self, Drawing, Picture};
use crate::grid::{self, Grid, Line};
use crate::{ColumnReading, Fault, InputFile, Settings};

/// The rows shown from the top of each table.
const FIRST_ROWS: usize = 8;
/// The most rows shown above the header.
const MOST_TITLES: usize = 30;
/// The most rows shown for their faults.
const MOST_FAULTY_ROWS: usize = 200;
/// A term column with more values than this was taken for the wrong thing.
const MOST_TERMS: usize = 50;

/// One file or sheet, whether or not it could be read as a table.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct TablePreview {
    /// The file.
    pub file: String,
    /// What faults call it.
    pub label: String,
    /// The name under `[files]` whose settings it follows.
    pub key: String,
    /// The plain name of the table that it is taken for, if any.
    pub table: Option<&'static str>,
    /// The row that names the columns.
    pub header_row: u32,
    /// Its columns, in order.
    pub columns: Vec<ColumnReading>,
    /// What a column of such a table can mean.
    pub meanings: Vec<&'static str>,
    /// How many rows stand under the header.
    pub row_count: usize,
    /// The first rows, and those that have a fault.
    pub rows: Vec<RowPreview>,
    /// The values of its term column.
    pub terms: Vec<String>,
}

/// One row of a table.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct RowPreview {
    /// The number that a spreadsheet shows.
    pub number: u32,
    /// A text for each column.
    pub cells: Vec<String>,
}

/// The plain names of the tables.
pub fn table_names() -> impl Iterator<Item = &'static str> {
    Kind::ALL.iter().map(|kind| kind.name()).chain([week_grid::GRID])
}

/// Every table in `files`, with the rows that `faults` point at. Unlike [`read`](crate::read), it never fails.
pub fn preview(files: &[InputFile], settings: &Settings, faults: &[&Fault]) -> Vec<TablePreview> {
    preview_with_titles(files, settings, faults).into_iter().map(|(table, _)| table).collect()
}

/// The same, each with the rows above its header, of which one may be the true header.
#[doc(hidden)]
pub fn preview_with_titles(
    files: &[InputFile],
    settings: &Settings,
    faults: &[&Fault],
) -> Vec<(TablePreview, Vec<RowPreview>)> {
    let files: Vec<&InputFile> = files.iter().filter(|file| !file.is_settings()).collect();
    let settings = &*super::carried::forward(&files, settings).0;
    if crate::cs340::recognises(&files) || files.iter().any(|file| crate::ctt::recognises(file)) {
        return Vec::new();
    }
    let grids = |file: &&InputFile| {
        let mut own = settings.of_file(&file.name, None);
        own.encoding = own.encoding.or_else(|| Some(super::speech::encoding::by_words(file)?.name().to_owned()));
        let is_read = own.table.is_some() || recognise::reason_to_skip(file, &files).is_none();
        is_read.then(|| grid::read(file, &own).ok()).flatten()
    };
    let mut books: Vec<Vec<Grid>> = files.iter().filter_map(grids).collect();
    recognise::settle_languages(&mut books.iter_mut().collect::<Vec<_>>(), settings, &mut Log::default());
    let (mut pictures, mut lists) = (Vec::new(), Vec::new());
    for grid in books.into_iter().flatten() {
        match Picture::of(grid, settings) {
            Ok(picture) => pictures.push(picture),
            Err(grid) => lists.extend(of_grid(&grid, settings, faults)),
        }
    }
    if pictures.is_empty() {
        return lists;
    }
    // What the cells of one sheet hold is told with the help of the others.
    let drawing = Drawing::of_some(pictures, settings);
    drawing.sheets().map(|grid| (of_picture(&drawing, grid), Vec::new())).chain(lists).collect()
}

/// A grid of the week is shown as some of its cells, as they are read. Its pattern is the meaning of the first column.
fn of_picture(drawing: &Drawing, grid: &Grid) -> TablePreview {
    let (file, label, key) = (grid.file.clone(), grid.label.clone(), grid.key());
    let (pattern, is_stated, row_count) = drawing.outline(&label);
    let column = |header: &str| {
        let meaning = (header == week_grid::SAMPLE_HEADERS[0]).then(|| pattern.to_owned());
        ColumnReading { header: header.to_owned(), guessed: meaning.is_some() && !is_stated, meaning }
    };
    let rows = drawing.sample(|other| other.label == label, FIRST_ROWS);
    let rows = rows.into_iter().map(|(number, cells)| RowPreview { number, cells }).collect();
    let (table, columns) = (Some(week_grid::GRID), week_grid::SAMPLE_HEADERS.map(column).to_vec());
    TablePreview {
        file,
        label,
        key,
        table,
        header_row: 1,
        columns,
        meanings: Vec::new(),
        row_count,
        rows,
        terms: Vec::new(),
    }
}

fn of_grid(grid: &Grid, settings: &Settings, faults: &[&Fault]) -> Option<(TablePreview, Vec<RowPreview>)> {
    let (own, mut log) = (settings.of_file(&grid.file, grid.sheet.as_deref()), Log::default());
    let header = recognise::header_place(grid, &own, log.generation())?;
    // For want of any classes, a sheet of another kind is tried as those, and is shown as its fault speaks of it.
    let taken = format!("taken for {}", super::strays::CLASSES);
    let is_tried = faults.iter().any(|fault| fault.file == grid.label && fault.problem.contains(&taken));
    let (table, is_known) = match recognise::attempt(grid.clone(), &own) {
        Some((table, _)) if is_tried && table.kind != Kind::Sections => Some((recognise::as_sections(table), false)),
        other => other,
    }
    .unzip();
    let kind = table.as_ref().map(|table| table.kind);
    // A title that was taken for the header is narrower than the rows.
    let filled =
        |line: &Line| (0..line.cells.len()).rfind(|&at| !grid.text(line, at).is_empty()).map_or(0, |at| at + 1);
    let width =
        grid.lines.iter().take(header + 1 + FIRST_ROWS).map(filled).fold(grid.lines[header].cells.len(), usize::max);
    let cells = |line: &Line| (0..width).map(|column| grid.text(line, column).to_owned()).collect::<Vec<_>>();
    // A sheet that is ignored has no reading, and shows only what the settings say.
    let stated = |(index, header): (usize, String)| {
        let meaning = own.columns.get(&format!("#{}", index + 1)).or_else(|| own.columns.get(&header));
        ColumnReading { meaning: meaning.filter(|meaning| *meaning != "ignore").cloned(), header, guessed: false }
    };
    let mut columns = match &table {
        Some(table) => log.reading_of(table).columns,
        None => cells(&grid.lines[header]).into_iter().enumerate().map(stated).collect(),
    };
    columns.resize_with(width, ColumnReading::default);
    let body = &grid.lines[header + 1..];
    let faulty: BTreeSet<u32> = faults.iter().filter(|it| it.file == grid.label).filter_map(|it| it.row).collect();
    let later = body.iter().skip(FIRST_ROWS).filter(|line| faulty.contains(&line.number)).take(MOST_FAULTY_ROWS);
    let rows = body.iter().take(FIRST_ROWS).chain(later);
    let meanings: BTreeSet<&str> =
        kind.into_iter().flat_map(|kind| kind.columns(log.generation())).map(|(field, _)| field.name()).collect();
    let terms: BTreeSet<&str> = table.iter().flat_map(|table| table.values(Field::Term)).collect();
    let shown = |line: &Line| RowPreview { number: line.number, cells: cells(line) };
    let preview = TablePreview {
        file: grid.file.clone(),
        label: grid.label.clone(),
        key: settings
            .key_of_file(&grid.file, grid.sheet.as_deref())
            .filter(|_| grid.sheet.is_none())
            .map_or_else(|| grid.key(), String::clone),
        table: kind.filter(|_| is_known == Some(true)).map(Kind::name),
        header_row: grid.lines[header].number,
        columns,
        meanings: meanings.into_iter().collect(),
        row_count: body.len(),
        rows: rows.map(shown).collect(),
        terms: terms.into_iter().take(MOST_TERMS).map(str::to_owned).collect(),
    };
    Some((preview, grid.lines[header.saturating_sub(MOST_TITLES)..header].iter().map(shown).collect()))
}
