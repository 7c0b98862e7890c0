//! Tables in any language, or with numbered days and periods, put into plain English before their columns are read.
//!
//! So the readers know one spelling. The rows as they were written stay with the grid, for faults and the user's sheet.

pub(super) mod back;
mod bells;
mod by_values;
mod cells;
pub(super) mod encoding;
mod headings;
mod numbered_days;
mod own_words;
mod refusals;
mod roles;
mod settle;
mod times;
mod weekdays;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::field::Field;
use super::log::Log;
use super::table::Table;
use crate::grid::speech::{Role, Share};
use crate::grid::{Grid, Line};
use crate::spelling::language::Languages;
use crate::spelling::{clock, is_blank, unify};
use crate::{Fault, Settings};

/// What the settings say of each column, where `Some(None)` is to ignore it.
type Given = [Option<Option<(Field, u8)>>];

/// Finds the place of a grid's header.
pub(super) type HeaderOf<'a> = &'a dyn Fn(&Grid) -> Option<usize>;

/// Settles the language of each file. The user's own words and the `periods` table are taken out, and serve them all.
pub(super) fn prepare(files: &mut [&mut Vec<Grid>], settings: &Settings, header_of: HeaderOf, log: &mut Log) {
    let is_free = |grid: &Grid| settings.of_file(&grid.file, grid.sheet.as_deref()).table.is_none();
    let mut languages = Languages::default();
    for grids in files.iter_mut() {
        grids.retain(|grid| !(is_free(grid) && own_words::read(grid, &mut languages, log)));
    }
    let stated = settle::stated(settings, &languages, log);
    files.iter_mut().for_each(|grids| settle::file(grids, &languages, stated, header_of));
    // A short list of rooms may show too little, and is then in the language of the rest.
    let spoken = files.iter().flat_map(|grids| grids.iter()).find_map(|grid| grid.speech.words.clone());
    let mut found = None;
    for grids in files.iter_mut() {
        for grid in grids.iter_mut().filter(|grid| grid.speech.words.is_none()) {
            grid.speech.words = spoken.clone().filter(|language| settle::has_header_in(grid, language));
        }
        grids.retain(|grid| !(is_free(grid) && bells::read(grid, &mut found, log)));
    }
    let (bells, monday) = (found.map(Arc::new), settings.later("monday").and_then(|number| number.parse().ok()));
    for grid in files.iter_mut().flat_map(|grids| grids.iter_mut()) {
        (grid.speech.bells, grid.speech.monday) = (bells.clone(), monday);
    }
}

/// Settles the language of a grid that comes with no others.
pub(super) fn prepare_alone(grid: &mut Grid, header_of: HeaderOf) {
    if !grid.speech.is_settled {
        settle::file(std::slice::from_mut(grid), &Languages::default(), None, header_of);
    }
}

/// This many different values of a column are enough to tell what it holds.
const SAMPLE: usize = 60;

fn mostly(values: &[&str], test: impl Fn(&str) -> bool) -> bool {
    values.iter().take(SAMPLE).filter(|text| test(text)).count() * 2 > values.len().min(SAMPLE)
}

/// What a cell says of each of its row's meetings.
fn entries(text: &str) -> impl Iterator<Item = &str> {
    text.split([';', '\n']).map(str::trim).filter(|entry| !entry.is_empty())
}

/// A list whose header is known, while it is being translated.
struct List<'a> {
    grid: &'a Grid,
    headers: &'a [String],
    body: &'a [Line],
    /// The meaning of each column by its name or the settings, which its values may yet belie.
    fields: Vec<Option<Field>>,
}

impl<'a> List<'a> {
    fn of(grid: &'a Grid, header: usize, headers: &'a [String], given: &Given) -> Self {
        let english = grid.speech.english(headers);
        let fields = english.iter().zip(given).map(|(heading, given)| headings::field(heading, *given)).collect();
        Self { grid, headers, body: &grid.lines[header + 1..], fields }
    }

    /// The different things that a column says, in order, without placeholders.
    fn values(&self, index: usize) -> Vec<&'a str> {
        let (mut seen, language) = (FxHashSet::default(), self.grid.speech.language());
        let cells = self.body.iter().map(|line| self.grid.text(line, index)).filter(|text| seen.insert(*text));
        cells
            .filter(|text| *text != self.headers[index] && !is_blank(text) && !cells::is_open(text, language))
            .collect()
    }

    /// A fault at the first cell of a column that says `text`.
    fn fault(&self, index: usize, text: &str, problem: impl Into<String>, mend: impl Into<String>) -> Fault {
        let says = |cell: &str| cell == text || entries(cell).any(|entry| entry == text);
        let line = self.body.iter().find(|line| says(self.grid.text(line, index))).unwrap_or(&self.body[0]);
        Fault::new(&self.grid.label, problem, mend).at_row(line.number).at_value(&self.headers[index], text)
    }
}

/// Translates the headers at `header` and the rows under them. Columns of periods get their meanings in `given`.
pub(super) fn translate(grid: &mut Grid, header: usize, headers: &[String], given: &mut Given) {
    grid.speech.headings = headings::of(headers, grid.speech.language(), given);
    let more = by_values::of(&List::of(grid, header, headers, given), &grid.speech.english(headers), given);
    grid.speech.headings.extend(more);
    let english = grid.speech.english(headers);
    gather_weekdays(grid, header, headers, given);
    let list = List::of(grid, header, headers, given);
    let mut plan = roles::of(&list, &english, given);
    let mut changes: Vec<(usize, usize, String)> = Vec::new();
    for index in 0..headers.len() {
        let role = plan.roles.get(&index).copied();
        let Some(words) = role.map(|_| cells::Words::default()).or_else(|| cells::Words::of(&list, index)) else {
            continue;
        };
        let mut known: FxHashMap<(&str, &str), Option<String>> = FxHashMap::default();
        for (place, line) in list.body.iter().enumerate() {
            let text = grid.text(line, index);
            let count = if let Some(Role::Periods(Share::FirstOf(at), _)) = role { grid.text(line, at) } else { "" };
            let plain = known.entry((text, count)).or_insert_with(|| {
                let plain = match role.map(|role| times::plain(&unify(text), count, role, &grid.speech)) {
                    Some(Err((problem, mend))) => {
                        plan.faults.push(list.fault(index, text, problem, mend));
                        Some("TBA".to_owned())
                    }
                    Some(Ok(plain)) => plain,
                    None => None,
                };
                plain.or_else(|| words.plain(text, grid.speech.language())).filter(|plain| plain != text)
            });
            changes.extend(plain.clone().map(|plain| (header + 1 + place, index, plain)));
        }
    }
    changes.extend(cells::total(&list).map(|(place, index)| (header + 1 + place, index, "total".to_owned())));
    rewrite(grid, changes);
    let speech = &mut grid.speech;
    speech.is_in_periods = speech.bells.is_none() && plan.roles.values().any(roles::is_in_periods);
    speech.headings.extend(plan.headings);
    speech.notes.append(&mut plan.notes);
    speech.faults.append(&mut plan.faults);
    (speech.roles, speech.idle_periods) = (plan.roles, plan.idle_periods);
}

fn gather_weekdays(grid: &mut Grid, header: usize, headers: &[String], given: &mut Given) {
    grid.speech.weekdays = weekdays::columns(&List::of(grid, header, headers, given));
    let Some(&(first, _)) = grid.speech.weekdays.first() else { return };
    let (mut changes, mut faults) = (Vec::new(), Vec::new());
    for (place, line) in grid.lines.iter().enumerate().skip(header + 1) {
        match weekdays::gathered(grid, line, &grid.speech) {
            Ok(meetings) => changes.push((place, first, meetings)),
            Err(index) if grid.text(line, index) == headers[index] => {}
            Err(index) => {
                let fault = Fault::new(&grid.label, "this is not a start and an end", "write it like `09:30-10:45`");
                faults.push(fault.at_row(line.number).at_value(&headers[index], grid.text(line, index)));
            }
        }
    }
    grid.speech.faults.extend(faults);
    grid.speech.weekdays.iter().for_each(|&(index, _)| given[index] = Some(None));
    given[first] = Some(Some((Field::Schedule, 0)));
    rewrite(grid, changes);
}

/// Each change is the place of a line, that of a column, and the new text.
fn rewrite(grid: &mut Grid, mut changes: Vec<(usize, usize, String)>) {
    changes.sort_by_key(|&(place, ..)| place);
    for changes in changes.chunk_by(|a, b| a.0 == b.0) {
        let line = &mut grid.lines[changes[0].0];
        let cell = |(index, text)| changes.iter().find(|it| it.1 == index).map_or(text, |it| it.2.as_str());
        let cells = line.cells.iter().enumerate().map(cell).collect();
        grid.speech.written.entry(line.number).or_insert(std::mem::replace(&mut line.cells, cells));
    }
}

/// Says how the tables were translated. If one is in periods with no clock times, all must be.
pub(super) fn report(tables: &mut [Table], log: &mut Log) {
    for table in tables.iter() {
        table.grid.speech.notes.iter().for_each(|note| log.note(note));
        table.grid.speech.faults.iter().for_each(|fault| log.reject_table(fault.clone()));
    }
    let is_timed = |table: &Table| table.columns.iter().any(|it| table.grid.speech.roles.contains_key(&it.index));
    let Some(first) = tables.iter().find(|table| table.grid.speech.is_in_periods && is_timed(table)) else { return };
    let label = first.grid.label.clone();
    log.note(format!(
        "{label} has numbered periods, and a range of them includes both ends. For clock times and calendars, add {}.",
        bells::WANTED
    ));
    for table in tables {
        let is_timed =
            |field: Field| field.is_about_time() || matches!(field, Field::PreferredStart | Field::PreferredEnd);
        let is_numbered = |index| table.grid.speech.roles.get(&index).is_some_and(roles::is_in_periods);
        let columns = table.columns.iter().filter(|it| is_timed(it.field) && it.field != Field::Days && !it.echo);
        let cells = columns.filter(|it| !is_numbered(it.index)).flat_map(|it| table.all_rows().map(|row| row.at(it)));
        let is_clocked = |text: &str| {
            clock::parse(text).is_some_and(|time| time.minutes > 1)
                || crate::spelling::schedule::meetings(text).iter().any(|parts| !parts.time.is_empty())
        };
        if let Some(cell) = cells.into_iter().find(|cell| is_clocked(cell.text)) {
            let problem = format!("this is a time on the clock, and cannot be compared with the periods of {label}");
            log.reject_table(cell.fault(problem, format!("write it like `period 3`, or add {}", bells::WANTED)));
        }
        table.grid.speech.is_in_periods = true;
    }
}
