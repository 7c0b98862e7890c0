//! Grids of the week, turned into the plain tables that say the same.
//!
//! `layout` finds the cells of a sheet that hold classes, `cells` picks their texts apart, `meetings` joins what shows
//! one class, and `lists` writes the rows. `redraw` goes the other way.

mod cells;
mod dated;
mod heads;
mod labels;
mod layout;
mod lists;
mod meetings;
mod moves;
mod notes;
mod picture;
mod redraw;
mod role;
mod sample;
mod sections;
mod splits;
mod words;

use std::collections::BTreeMap;

pub(crate) use cells::is_pattern;
pub(super) use picture::{GRID, Picture};
pub(super) use redraw::Redrawn;
pub(super) use sample::HEADERS as SAMPLE_HEADERS;

use super::field::{Field, Kind};
use super::log::Log;
use super::table::Table;
use crate::grid::Grid;
use crate::{Fault, Settings};

/// The grids of a term, and the meetings in them in the order of the rows that they became.
#[derive(Clone, Debug, Default)]
pub(super) struct Drawing {
    pictures: Vec<Picture>,
    meetings: Vec<meetings::Meeting>,
}

/// Adds the grids of the week among the sheets of a file to `pictures`, and gives back the others.
pub(super) fn take(sheets: Vec<Grid>, pictures: &mut Vec<Picture>, settings: &Settings, log: &mut Log) -> Vec<Grid> {
    let (had, mut others) = (pictures.len(), Vec::new());
    for sheet in sheets {
        match Picture::of(sheet, settings) {
            Ok(picture) => pictures.push(picture),
            Err(sheet) => others.push(*sheet),
        }
    }
    let is_stated =
        |sheet: &&Grid| settings.of_file(&sheet.file, sheet.sheet.as_deref()).table.as_deref() == Some(GRID);
    if let Some(sheet) = others.iter().find(is_stated).filter(|_| pictures.len() == had) {
        let problem =
            "this is set to be a grid of the week, but it has no row or column of times with days to go with them";
        let mend = "head each slot like `09:00-10:30`, and name the days along a side, in a title or as the sheet";
        log.reject_table(Fault::new(&sheet.label, problem, mend));
    }
    others
}

/// The plain tables that some grids amount to, beside the `tables` that were given as such.
pub(super) fn read(
    mut pictures: Vec<Picture>,
    tables: &[Table],
    settings: &Settings,
    log: &mut Log,
) -> (Vec<(Kind, Grid)>, Drawing) {
    pass_over(&mut pictures, tables, log);
    if pictures.is_empty() {
        return Default::default();
    }
    let drawing = Drawing::of(pictures, tables, settings, log);
    notes::record(&drawing, log);
    (lists::of(&drawing, tables, settings, log), drawing)
}

/// Drops the grids that only show what a list says, last year's hidden ones, and a lot that holds no class.
fn pass_over(pictures: &mut Vec<Picture>, tables: &[Table], log: &mut Log) {
    let lists: Vec<&Table> =
        tables.iter().filter(|table| table.kind == Kind::Sections && !table.grid.is_hidden).collect();
    let shows = pictures.iter().any(|picture| !picture.grid.is_hidden) || !lists.is_empty();
    let is_empty = pictures.iter().all(|picture| picture.texts().next().is_none());
    let listed: usize = lists.iter().map(|table| table.all_rows().count()).sum();
    let distinct: rustc_hash::FxHashSet<&str> = pictures.iter().flat_map(Picture::texts).collect();
    let is_richer = distinct.len() > listed * 3;
    pictures.retain(|picture| {
        let (label, key) = (&picture.grid.label, &picture.grid.file);
        let unplaced = if is_empty { why_empty(picture) } else { String::new() };
        let reason = match lists.first() {
            _ if is_empty => unplaced.as_str(),
            _ if picture.is_stated => return true,
            _ if picture.grid.is_hidden && shows => "it is hidden",
            None => return true,
            Some(list) => {
                let mend =
                    format!("set table = \"grid\" under [files.\"{key}\"] to read it too, or \"ignore\" for either");
                if is_richer {
                    let problem =
                        format!("this grid of the week holds more classes than the list in {}", list.grid.label);
                    log.reject_table(Fault::new(key, problem, mend));
                } else if !log.omissions.remarks().iter().any(|remark| remark.contains(&mend)) {
                    log.omissions.remark(format!(
                        "{key} has a grid of the week, which was not read beside a list of classes; {mend}."
                    ));
                }
                "it is a grid of the week, and a list of classes is read"
            }
        };
        log.skip(label, reason);
        false
    });
}

/// What to say of a grid with nothing in its slots. It may have classes elsewhere, such as in a column `Online`.
fn why_empty(picture: &Picture) -> String {
    let cells = picture.layout.strays.iter().chain(&picture.layout.outside);
    let Some(cell) = cells.max_by_key(|cell| cell.text.len()) else {
        return "it is a grid of the week with no classes in it under any day".to_owned();
    };
    let text: String = cell.text.lines().next().unwrap_or_default().chars().take(40).collect();
    format!(
        "it is a grid of the week in which nothing has both a day and a time: if {} `{text}` is a class, move it to its day",
        picture.cell(cell.area)
    )
}

impl Drawing {
    fn of(mut pictures: Vec<Picture>, tables: &[Table], settings: &Settings, log: &mut Log) -> Self {
        let rooms = tables.iter().filter(|table| table.kind == Kind::Rooms).flat_map(|table| table.values(Field::Room));
        let rooms = labels::Rooms::of(rooms);
        dated::settle(&mut pictures, settings, log);
        labels::name_blocks(&mut pictures, &rooms, settings);
        // Sheets of one make are read together, since one alone may have too few classes to show its pattern.
        let mut makes: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        let usual = picture::usual_lines(pictures.iter().flat_map(Picture::texts));
        for (place, picture) in pictures.iter().enumerate() {
            let lines = if picture.texts().count() >= 12 { picture::usual_lines(picture.texts()) } else { usual };
            let stated = picture.setting(settings, "cell");
            makes
                .entry((stated, labels::given(picture), lines, picture.language().code.clone()))
                .or_default()
                .push(place);
        }
        for ((stated, given, ..), places) in makes {
            let entries = places.iter().flat_map(|&place| &pictures[place].layout.entries);
            let texts: Vec<&str> = entries.map(|entry| entry.text.as_str()).collect();
            let read = cells::read(&texts, stated, given, pictures[places[0]].language());
            let mut found = read.cells.into_iter();
            for place in places {
                let picture = &mut pictures[place];
                picture.found = found.by_ref().take(picture.layout.entries.len()).collect();
                (picture.pattern, picture.is_by_line) = (read.pattern.clone(), read.is_by_line);
                picture.is_pattern_stated = stated.is_some();
            }
        }
        labels::settle(&mut pictures, &rooms);
        let meetings = meetings::of(&pictures, &rooms, log);
        Self { pictures, meetings }
    }

    /// Some sheets without the other tables, for a person to see how they are read.
    pub fn of_some(pictures: Vec<Picture>, settings: &Settings) -> Self {
        Self::of(pictures, &[], settings, &mut Log::default())
    }

    /// The sheets that it was read from.
    pub fn sheets(&self) -> impl Iterator<Item = &Grid> {
        self.pictures.iter().map(|picture| &picture.grid)
    }
}
