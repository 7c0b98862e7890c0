//! Which table a grid is, and where its header stands.

use timeweave_model::KEPT_PREFIX;

use super::field::{Field, Kind};
use super::log::Log;
use super::shape::Sample;
use super::table::{Column, Evidence, Table};
use super::week_grid::{self, Drawing, Picture};
use super::{columns, dittos, enrolments, hints, passed_over, speech, strays, term_sheet};
use crate::fault::nearest;
use crate::file::{UPDATED, stem};
use crate::grid::{self, Grid};
use crate::settings::FileSettings;
use crate::spelling::{mentions, squash};
use crate::{Fault, Generation, InputFile, Settings};

/// The header is looked for in this many rows.
const MOST_TITLE_ROWS: usize = 30;

/// What some files hold.
#[derive(Default)]
pub(super) struct Found {
    pub tables: Vec<Table>,
    /// The sheets of no known table, each as it would be read if it held sections.
    pub strays: Vec<Table>,
    /// The sheets that give the term's dates.
    pub term_sheets: Vec<Grid>,
    /// The grids of the week, until they are read, and then what they showed.
    pictures: Vec<Picture>,
    pub drawing: Drawing,
}

impl Found {
    fn add(&mut self, grids: Vec<Grid>, settings: &Settings, log: &mut Log) {
        let is_wary = log.generation() >= Generation::Second;
        let is_own_book = is_wary && grids.iter().any(passed_over::is_own_timetable);
        let grids =
            if is_wary && !is_own_book { week_grid::take(grids, &mut self.pictures, settings, log) } else { grids };
        for grid in grids {
            let own = settings.of_file(&grid.file, grid.sheet.as_deref());
            if is_wary && own.table.is_none() && term_sheet::is_one(&grid) {
                self.term_sheets.push(grid);
            } else if is_own_book && passed_over::is_own_view(&grid) && own.table.is_none() {
                log.skip(&grid.label, "timeweave wrote it");
            } else {
                match recognise(grid, &own, None, log) {
                    Recognised::Table(table) if is_wary && passed_over::lists_vacant_rooms(&table) => {
                        let (label, key) = (&table.grid.label, table.grid.key());
                        log.skip(label, "its name says that it lists when rooms are vacant");
                        log.omissions.remark(format!(
                            "{label} was not read, as it seems to list when rooms are vacant. If they are closed then, \
                             set table = \"unavailable\" under [files.\"{key}\"]."
                        ));
                    }
                    Recognised::Table(table) => self.tables.push(table),
                    Recognised::Stray(table) => self.strays.push(table),
                    Recognised::Lacking(_) | Recognised::Nothing => {}
                }
            }
        }
    }

    /// Adds the tables that the grids of the week amount to.
    fn read_pictures(&mut self, settings: &Settings, log: &mut Log) {
        let (lists, drawing) = week_grid::read(std::mem::take(&mut self.pictures), &self.tables, settings, log);
        self.tables.extend(lists.into_iter().filter_map(|(kind, grid)| drawn(grid, kind, log)));
        self.drawing = drawing;
    }

    /// Drops the tables with no rows, and hidden sheets of sections beside those that show, such as last year's.
    fn drop_idle(&mut self, log: &mut Log) {
        passed_over::samples(&mut self.tables, log);
        let shows = self.tables.iter().any(|table| table.kind == Kind::Sections && !table.grid.is_hidden);
        self.tables.retain(|table| {
            let reason = match table.kind {
                Kind::Sections if shows && table.grid.is_hidden && !table.is_stated => "it is hidden",
                Kind::Sections => return true,
                _ if table.all_rows().next().is_some() => return true,
                _ if table.passed_over.is_empty() => "it has no rows",
                _ => "it has no rows of your own",
            };
            log.skip(&table.grid.label, reason);
            false
        });
        self.strays.retain(|stray| !(shows && stray.grid.is_hidden));
    }
}

/// The tables in some files. What is no table is noted and left.
pub(super) fn tables(files: &[&InputFile], settings: &Settings, log: &mut Log) -> Found {
    let mut found = Found::default();
    let read = |file: &&InputFile| {
        let mut own = settings.of_file(&file.name, None);
        if log.generation() >= Generation::Second && own.encoding.is_none() {
            own.encoding = speech::encoding::by_words(file).map(|encoding| encoding.name().to_owned());
        }
        reason_to_skip(file, files).filter(|_| own.table.is_none()).map_or_else(|| Ok(grid::read(file, &own)), Err)
    };
    let mut read: Vec<_> = files.iter().map(read).collect();
    let mut books: Vec<_> = read.iter_mut().flatten().flatten().collect();
    let had_grids: Vec<bool> = books.iter().map(|grids| !grids.is_empty()).collect();
    settle_languages(&mut books, settings, log);
    let mut had_grids = had_grids.into_iter();
    for (file, grids) in files.iter().zip(read) {
        let Ok(grids) = grids.map_err(|reason| log.skip(&file.name, reason)) else { continue };
        match grids {
            Ok(grids) if had_grids.next() == Some(true) => found.add(grids, settings, log),
            Ok(_) if crate::limits::has_long_line(&file.bytes) => {
                log.skip(&file.name, "it holds no table, which may have at most 1 MB in one line")
            }
            Ok(_) => log.skip(&file.name, "it holds no table"),
            Err(faults) => faults.0.into_iter().for_each(|fault| log.reject_table(fault)),
        }
    }
    found.read_pictures(settings, log);
    let tables = &mut found.tables;
    for key in settings.file_keys() {
        let given = |name: &str| key.to_lowercase().starts_with(&stem(name).replace(UPDATED, "").to_lowercase());
        if !files.iter().any(|file| given(&file.name))
            && !tables.iter().filter_map(|table| table.grid.sheet.as_deref()).any(given)
            && !found.drawing.sheets().any(|grid| given(grid.name()))
            && !log.skipped().iter().any(|skipped| skipped.file.ends_with(&format!(", sheet {key}")))
        {
            log.note(format!("The settings under [files.\"{key}\"] were not used, as no table has that name."));
        }
    }
    for table in tables {
        table.plain = table.kind.is_dated() || settings.reading.strict.unwrap_or(table.plain);
    }
    if log.generation() >= Generation::Second {
        found.drop_idle(log);
        speech::report(&mut found.tables, log);
    }
    found
}

/// Settles the language of each file's grids, and takes out the tables of words and of periods.
pub(super) fn settle_languages(files: &mut [&mut Vec<Grid>], settings: &Settings, log: &mut Log) {
    let generation = log.generation();
    let header_of = |grid: &Grid| header_place(grid, &settings.of_file(&grid.file, grid.sheet.as_deref()), generation);
    if generation >= Generation::Second {
        speech::prepare(files, settings, &header_of, log);
    }
}

pub(super) fn reason_to_skip(file: &InputFile, files: &[&InputFile]) -> Option<&'static str> {
    const NOT_TABLES: &str = "md html htm json pdf doc docx ics png jpg jpeg py sh log yaml yml xml rst bak";
    let name = file.name.to_lowercase();
    let given = |name: &str| files.iter().any(|other| other.name.eq_ignore_ascii_case(name));
    let output =
        ["timetable.csv", "timetable.xlsx", "enrollments.csv", "group-enrollments.csv", "unmet.csv", "changes.csv"]
            .contains(&&*name)
            || name == "one-day.csv";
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

enum Recognised {
    Table(Table),
    /// No known table, and here as it would be read if it held sections.
    Stray(Table),
    /// Said to be a table whose columns it lacks.
    Lacking(Table),
    Nothing,
}

/// Recognises a grid as the `expected` kind of table, or as any.
pub(super) fn table(grid: Grid, settings: &FileSettings, expected: Option<Kind>, log: &mut Log) -> Option<Table> {
    if let Recognised::Table(table) = recognise(grid, settings, expected, log) { Some(table) } else { None }
}

/// What can be made of a grid, and whether it is taken for a table at all.
pub(super) fn attempt(grid: Grid, settings: &FileSettings) -> Option<(Table, bool)> {
    match recognise(grid, settings, None, &mut Log::default()) {
        Recognised::Table(table) | Recognised::Lacking(table) => Some((table, true)),
        Recognised::Stray(table) => Some((table, false)),
        Recognised::Nothing => None,
    }
}

/// A table that was made from grids of the week. It is taken at its word.
pub(super) fn drawn(grid: Grid, kind: Kind, log: &mut Log) -> Option<Table> {
    let settings = FileSettings { header_row: Some(1), ..FileSettings::default() };
    table(grid, &settings, Some(kind), log).map(|table| Table { plain: true, ..table })
}

fn recognise(mut grid: Grid, settings: &FileSettings, expected: Option<Kind>, log: &mut Log) -> Recognised {
    if settings.table.as_deref() == Some("ignore") {
        log.skip(&grid.label, "the settings say to ignore it");
        return Recognised::Nothing;
    }
    let (generation, is_wary) = (log.generation(), log.generation() >= Generation::Second);
    let is_own = is_wary && passed_over::is_own_timetable(&grid);
    let is_known = |kind: &Kind| is_wary || !(*kind == Kind::Findings || kind.is_dated());
    // Some systems call their list of classes `bookings`.
    let is_known =
        |kind: &Kind| is_known(kind) && (*kind != Kind::Bookings || !lists_classes(&grid, settings, generation));
    let stated =
        expected.or_else(|| stated_kind(&grid, settings).filter(is_known)).or(is_own.then_some(Kind::Sections));
    if is_wary {
        speech::prepare_alone(&mut grid, &|grid| header_place(grid, settings, generation));
    }
    let Some(header) = header_place(&grid, settings, generation) else {
        log.skip(&grid.label, "it is empty");
        if stated.is_some() {
            log.suspect(Fault::new(&grid.label, "this is empty, so it was skipped", "export it again, or remove it"));
        }
        return Recognised::Nothing;
    };
    if is_wary && !is_own {
        dittos::fill(&mut grid, header + 1);
    }
    let line = &grid.lines[header];
    let headers: Vec<String> = (0..line.cells.len()).map(|index| grid.text(line, index).to_owned()).collect();
    let mut given = given_meanings(&grid, &headers, settings, log);
    if is_wary {
        speech::translate(&mut grid, header, &headers, &mut given);
    }
    let headings = grid.speech.english(&headers);
    let units = grid.lines.get(header + 1).filter(|line| is_wary && !is_own && passed_over::is_units(line));
    let body = &grid.lines[header + 1 + usize::from(units.is_some())..];
    let samples: Vec<Sample> = (0..headers.len()).map(|index| Sample::of(&grid, body, index, generation)).collect();
    // Elsewhere `seats` are those that a section offers.
    if let Some(seats) = headers.iter().position(|header| is_own && header == "seats") {
        given[seats].get_or_insert(Some((Field::Capacity, 0)));
    }
    let read_as = |kind: Kind| columns::recognise(kind, &headings, &samples, &given, generation);
    // People call the hours at which they are free their preferences, too.
    let is_misnamed = |kind: &Kind| {
        let is_by_name = is_wary && expected.is_none() && settings.table.is_none();
        is_by_name && *kind == Kind::Preferences && is_flagged(&read_as(Kind::Unavailable))
    };
    let stated = stated.filter(|kind| !is_misnamed(kind));
    let students = (is_wary && stated.is_none_or(|kind| kind == Kind::Requests)).then(|| {
        let [requests, sections] = [Kind::Requests, Kind::Sections].map(read_as);
        enrolments::student_column(&grid, body, &headings, &requests, &sections).filter(|&at| given[at].is_none())
    });
    let read_as = |kind: Kind| {
        let index = students.flatten().filter(|_| kind == Kind::Requests);
        let column = |index| Column { index, field: Field::Student, slot: 0, echo: false, evidence: Evidence::Values };
        read_as(kind).into_iter().chain(index.map(column)).collect::<Vec<_>>()
    };
    let kind = stated.or_else(|| likeliest_kind(&grid, generation, read_as));
    let columns = read_as(kind.unwrap_or(Kind::Sections));
    let mut table = Table {
        kind: kind.unwrap_or(Kind::Sections),
        is_stated: stated.is_some(),
        is_own,
        ignored: (0..given.len()).filter(|&index| given[index] == Some(None)).collect(),
        passed_over: units.map(|line| (line.number, passed_over::UNITS)).into_iter().collect(),
        plain: false,
        grid,
        header,
        headers,
        columns,
        generation,
    };
    table.plain = is_own || table.kind.is_dated() || table.has_plain_names();
    let has = |field| table.columns.iter().any(|it| it.field == field);
    let (grid, lacks) = (&table.grid, if is_wary { table.kind.lacks_though_named(has) } else { table.kind.lacks(has) });
    // The headers of a week's grid are those of a table of patterns, or of closed rooms, and its cells look like courses.
    let is_named = table.columns.iter().any(|it| {
        matches!(it.field, Field::Section | Field::SectionId | Field::Course) && it.evidence != Evidence::Values
    });
    let is_doubtful = is_wary && stated.is_none() && !is_named;
    if kind.is_none() || (is_doubtful && strays::as_week_grid(grid).is_some()) {
        let setting = format!("if it is one, set `table` under [files.\"{}\"]", grid.key());
        log.skip(&grid.label, &format!("its columns are those of no known table; {setting}"));
        return Recognised::Stray(as_sections(table));
    }
    let Some(needs) = lacks else { return Recognised::Table(table) };
    let problem = format!(
        "the `{}` table needs the columns {needs}, and this has: {}",
        table.kind.name(),
        table.headers.join(", ")
    );
    let mend = format!("rename them, or say what they mean under {}", table.columns_key());
    log.reject_table(Fault::new(&grid.label, problem, mend).at_row(grid.lines[header].number));
    Recognised::Lacking(table)
}

/// Whether a header names a section or a course, where the settings do not say which table it heads.
fn lists_classes(grid: &Grid, settings: &FileSettings, generation: Generation) -> bool {
    let header = header_place(grid, settings, generation).filter(|_| settings.table.is_none());
    let meanings = header.into_iter().flat_map(|at| grid.lines[at].cells.iter());
    let mut meanings = meanings.filter_map(|header| columns::by_name(Kind::Sections, header, generation));
    meanings.any(|(field, ..)| matches!(field, Field::Section | Field::Course | Field::Subject))
}

/// A table of another kind, as it would be read if it held sections.
pub(super) fn as_sections(table: Table) -> Table {
    if table.kind == Kind::Sections {
        return table;
    }
    let (grid, generation) = (&table.grid, table.generation);
    let sample = |index| Sample::of(grid, &grid.lines[table.header + 1..], index, generation);
    let samples: Vec<Sample> = (0..table.headers.len()).map(sample).collect();
    let headings = grid.speech.english(&table.headers);
    let set = |index| table.columns.iter().find(|it| it.index == index && it.evidence == Evidence::Setting);
    let given =
        |index| set(index).map(|it| Some((it.field, it.slot))).or(table.ignored.contains(&index).then_some(None));
    let given: Vec<_> = (0..samples.len()).map(given).collect();
    let columns = columns::recognise(Kind::Sections, &headings, &samples, &given, generation);
    Table { kind: Kind::Sections, columns, ..table }
}

fn is_flagged(columns: &[Column]) -> bool {
    columns.iter().any(|column| matches!(column.field, Field::Available | Field::Busy))
}

/// The kind that a grid's columns show, with the help of its name.
fn likeliest_kind(grid: &Grid, generation: Generation, read_as: impl Fn(Kind) -> Vec<Column>) -> Option<Kind> {
    let has = |columns: &[Column], field: Field| columns.iter().any(|column| column.field == field);
    let mut readings: Vec<(Kind, Vec<Column>)> = Kind::ALL.iter().map(|&kind| (kind, read_as(kind))).collect();
    let evident = |(kind, columns): &&(Kind, Vec<Column>)| kind.is_evident(|field| has(columns, field));
    // A timetable may well say which group takes each course, and how many they are.
    if generation >= Generation::Second && readings.iter().filter(evident).any(|(kind, _)| *kind == Kind::Sections) {
        readings.retain(|(kind, _)| *kind != Kind::Groups);
    }
    // The hours at which someone is free are no mere wish.
    let is_closures = |reading: &(Kind, Vec<Column>)| reading.0 == Kind::Unavailable && evident(&reading);
    let is_free = |it: &(Kind, Vec<Column>)| is_closures(it) && (is_flagged(&it.1) || hints::says_free(grid.name()));
    if generation >= Generation::Second && readings.iter().any(is_free) {
        readings.retain(|(kind, _)| *kind != Kind::Instructors);
    }
    // A schedule may well be called `room usage`, so a name counts only where it explains most columns.
    let most = readings.iter().filter(evident).map(|(_, columns)| columns.len()).max().unwrap_or(0);
    let suggested = |(kind, columns): &&(Kind, Vec<Column>)| {
        let named = mentions(grid.name(), kind.file_words()) || mentions(stem(&grid.file), kind.file_words());
        let named = named || grid.speech.language().table(grid.name()) == Some(kind.name());
        let has = |field| has(columns, field);
        let lacks = if generation >= Generation::Second { kind.lacks_though_named(has) } else { kind.lacks(has) };
        named && lacks.is_none() && columns.len() >= most.max(2)
    };
    let telling = |reading: &&(Kind, Vec<Column>)| {
        evident(reading) && (reading.0 == Kind::Requests || reading.1.len() * 2 > most)
    };
    readings.iter().find(suggested).or_else(|| readings.iter().find(telling)).map(|(kind, _)| *kind)
}

/// The kind of table that the settings, or else its name, say that a grid is.
pub(super) fn stated_kind(grid: &Grid, settings: &FileSettings) -> Option<Kind> {
    let name = grid.name().strip_prefix(KEPT_PREFIX).unwrap_or(grid.name());
    let stated = settings.table.clone().unwrap_or_else(|| squash(name));
    Kind::ALL.iter().copied().find(|kind| kind.name() == stated)
}

/// The first row with the most names of columns in it.
pub(super) fn header_place(grid: &Grid, settings: &FileSettings, generation: Generation) -> Option<usize> {
    if let Some(row) = settings.header_row {
        return grid.lines.iter().position(|line| line.number >= row);
    }
    let known = |text: &&str| {
        let set = settings.columns.keys().any(|header| squash(header) == squash(text));
        // Single letters head the columns of days, but fill them too.
        let set = set || grid.speech.language().heading(text).is_some();
        set || (text.len() > 3 && Kind::ALL.iter().any(|&kind| columns::by_name(kind, text, generation).is_some()))
    };
    let mut best = None;
    for (place, line) in grid.lines.iter().enumerate().take(MOST_TITLE_ROWS) {
        let cells = || line.cells.iter().map(str::trim).filter(|cell| !cell.is_empty());
        let mut names = cells().filter(known).count();
        // A class on `Monday` is no header, and a title is none where a fuller row follows.
        if generation >= Generation::Second && cells().any(hints::has_time) {
            names = 0;
        }
        let likeness = (names, generation >= Generation::Second && names == 0 && cells().count() > 2);
        if best.is_none_or(|(most, _)| likeness > most) {
            best = Some((likeness, place));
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
