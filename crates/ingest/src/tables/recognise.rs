//! Which table a grid is, and where its header stands.

use super::columns;
use super::field::{Field, Kind};
use super::log::Log;
use super::shape::Sample;
use super::table::{Column, Table};
use crate::fault::nearest;
use crate::file::{UPDATED, stem};
use crate::grid::{self, Grid};
use crate::settings::FileSettings;
use crate::spelling::{mentions, squash};
use crate::{Fault, InputFile, Settings};

/// The header is looked for in this many rows.
const MOST_TITLE_ROWS: usize = 30;

/// The tables in some files. What is no table is noted and left.
pub(super) fn tables(files: &[&InputFile], settings: &Settings, log: &mut Log) -> Vec<Table> {
    let mut tables = Vec::new();
    for file in files {
        let own = settings.of_file(&file.name, None);
        if let Some(reason) = reason_to_skip(file, files).filter(|_| own.table.is_none()) {
            log.skip(&file.name, reason);
            continue;
        }
        match grid::read(file, &own) {
            Ok(grids) if grids.is_empty() && crate::limits::has_long_line(&file.bytes) => {
                log.skip(&file.name, "it holds no table, which may have at most 1 MB in one line")
            }
            Ok(grids) if grids.is_empty() => log.skip(&file.name, "it holds no table"),
            Ok(grids) => {
                for grid in grids {
                    let own = settings.of_file(&grid.file, grid.sheet.as_deref());
                    tables.extend(table(grid, &own, None, log));
                }
            }
            Err(faults) => faults.0.into_iter().for_each(|fault| log.reject_table(fault)),
        }
    }
    for key in settings.files.keys() {
        let given = |name: &str| key.to_lowercase().starts_with(&stem(name).replace(UPDATED, "").to_lowercase());
        if !files.iter().any(|file| given(&file.name))
            && !tables.iter().filter_map(|table| table.grid.sheet.as_deref()).any(given)
        {
            log.note(format!("The settings under [files.\"{key}\"] were not used, as no table has that name."));
        }
    }
    for table in &mut tables {
        table.plain = settings.reading.strict.unwrap_or(table.plain);
    }
    tables
}

pub(super) fn reason_to_skip(file: &InputFile, files: &[&InputFile]) -> Option<&'static str> {
    const NOT_TABLES: &str = "md html htm json pdf doc docx ics png jpg jpeg py sh log yaml yml xml rst bak";
    let name = file.name.to_lowercase();
    let given = |name: &str| files.iter().any(|other| other.name.eq_ignore_ascii_case(name));
    let output =
        ["timetable.csv", "timetable.xlsx", "enrollments.csv", "group-enrollments.csv", "unmet.csv", "changes.csv"]
            .contains(&&*name);
    let original = stem(&file.name).strip_suffix(UPDATED);
    if (output && given("summary.json"))
        || original.is_some_and(|original| files.iter().any(|f| stem(&f.name) == original))
    {
        return Some("timeweave wrote it");
    }
    let ending = name.rsplit_once('.').map_or("", |(_, ending)| ending);
    let other =
        crate::spelling::is_among(ending, NOT_TABLES) || name.starts_with("readme") || name.starts_with("licen");
    (other || file.is_xml()).then_some("it holds no table")
}

/// Recognises a grid as the `expected` kind of table, or as any.
pub(super) fn table(grid: Grid, settings: &FileSettings, expected: Option<Kind>, log: &mut Log) -> Option<Table> {
    if settings.table.as_deref() == Some("ignore") {
        log.skip(&grid.label, "the settings say to ignore it");
        return None;
    }
    let name = grid.name().to_owned();
    let stated = expected.or_else(|| stated_kind(&grid, settings));
    let Some(header) = header_place(&grid, settings) else {
        log.skip(&grid.label, "it is empty");
        if stated.is_some() {
            log.suspect(Fault::new(&grid.label, "this is empty, so it was skipped", "export it again, or remove it"));
        }
        return None;
    };
    let line = &grid.lines[header];
    let headers: Vec<String> = (0..line.cells.len()).map(|index| grid.text(line, index).to_owned()).collect();
    let samples: Vec<Sample> = (0..headers.len()).map(|i| Sample::of(&grid, &grid.lines[header + 1..], i)).collect();
    let given = given_meanings(&grid, &headers, settings, log);
    let read_as = |kind: Kind| (kind, columns::recognise(kind, &headers, &samples, &given));
    let has = |columns: &[Column], field: Field| columns.iter().any(|column| column.field == field);
    let (kind, columns) = if let Some((kind, columns)) = stated.map(read_as) {
        if let Some(needs) = kind.lacks(|field| has(&columns, field)) {
            let problem =
                format!("the `{}` table needs the columns {needs}, and this has: {}", kind.name(), headers.join(", "));
            let mend = format!(
                "rename them, or say what they mean under [files.\"{}\".columns] in timeweave.toml",
                grid.key()
            );
            log.reject_table(Fault::new(&grid.label, problem, mend).at_row(line.number));
            return None;
        }
        (kind, columns)
    } else {
        let readings: Vec<(Kind, Vec<Column>)> = Kind::ALL.iter().copied().map(read_as).collect();
        let evident = |(kind, columns): &&(Kind, Vec<Column>)| kind.is_evident(|field| has(columns, field));
        // A schedule may well be called `room usage`, so a name counts only where it explains most columns.
        let most = readings.iter().filter(evident).map(|(_, columns)| columns.len()).max().unwrap_or(0);
        let suggested = |(kind, columns): &&(Kind, Vec<Column>)| {
            let named = mentions(&name, kind.file_words()) || mentions(stem(&grid.file), kind.file_words());
            named && kind.lacks(|field| has(columns, field)).is_none() && columns.len() >= most.max(2)
        };
        let telling = |reading: &&(Kind, Vec<Column>)| {
            evident(reading) && (reading.0 == Kind::Requests || reading.1.len() * 2 > most)
        };
        let Some(reading) = readings.iter().find(suggested).or_else(|| readings.iter().find(telling)) else {
            let setting = format!("if it is one, set `table` under [files.\"{}\"]", grid.key());
            log.skip(&grid.label, &format!("its columns are those of no known table; {setting}"));
            return None;
        };
        reading.clone()
    };
    let mut table = Table { grid, kind, header, headers, columns, plain: false };
    table.plain = table.has_plain_names();
    Some(table)
}

/// The kind of table that the settings, or else its name, say that a grid is.
pub(super) fn stated_kind(grid: &Grid, settings: &FileSettings) -> Option<Kind> {
    let stated = settings.table.clone().unwrap_or_else(|| squash(grid.name()));
    Kind::ALL.iter().copied().find(|kind| kind.name() == stated)
}

/// The first row with the most names of columns in it.
pub(super) fn header_place(grid: &Grid, settings: &FileSettings) -> Option<usize> {
    if let Some(row) = settings.header_row {
        return grid.lines.iter().position(|line| line.number >= row);
    }
    let known = |text: &&str| {
        let set = settings.columns.keys().any(|header| squash(header) == squash(text));
        // Single letters head the columns of days, but fill them too.
        set || (text.len() > 3 && Kind::ALL.iter().any(|&kind| columns::by_name(kind, text).is_some()))
    };
    let mut best = None;
    for (place, line) in grid.lines.iter().enumerate().take(MOST_TITLE_ROWS) {
        let names = line.cells.iter().map(str::trim).filter(known).count();
        if best.is_none_or(|(most, _)| names > most) {
            best = Some((names, place));
        }
        if names >= 4 && names * 2 >= line.cells.len() {
            break;
        }
    }
    best.map(|(_, place)| place)
}

/// What the settings say of each column: a meaning such as `size` or `days 2`, or `ignore`.
fn given_meanings(
    grid: &Grid,
    headers: &[String],
    settings: &FileSettings,
    log: &mut Log,
) -> Vec<Option<Option<(Field, u8)>>> {
    let mut given = vec![None; headers.len()];
    for (header, meaning) in &settings.columns {
        let numbered =
            meaning.rsplit_once(' ').and_then(|(name, slot)| Some((name, slot.parse::<u8>().ok()?.checked_sub(1)?)));
        let (name, slot) = numbered.unwrap_or((meaning, 0));
        let field = Field::ALL.iter().copied().find(|field| squash(field.name()) == squash(name));
        if field.is_none() && name != "ignore" {
            let near = nearest(name, Field::ALL.iter().map(|field| field.name()));
            let mend = near
                .map_or("give a plain column name, or `ignore`".to_owned(), |near| format!("did you mean `{near}`?"));
            log.reject(Fault::new(
                "timeweave.toml",
                format!("`{header}` is set to `{meaning}`, which no table has"),
                mend,
            ));
        }
        let position = header.strip_prefix('#').and_then(|number| number.parse::<usize>().ok());
        let is_it =
            |index: &usize| position.map_or_else(|| squash(&headers[*index]) == squash(header), |p| p == index + 1);
        let places: Vec<usize> = (0..headers.len()).filter(is_it).collect();
        if places.is_empty() && grid.sheet.is_none() {
            let problem = format!("the settings name a column `{header}`, which is not here");
            log.reject(Fault::new(&grid.label, problem, format!("use one of: {}", headers.join(", "))));
        }
        places.into_iter().for_each(|index| given[index] = Some(field.map(|field| (field, slot))));
    }
    given
}
