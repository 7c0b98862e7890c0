//! What a file that cannot be read was taken for, and the settings with which it can be. Those are tried before they are
//! offered, so following them works.

use super::field::{Field, Kind};
use super::hints::{self, Hint};
use super::shape;
use super::table::Table;
use super::{recognise, strays};
use crate::spelling::{clock, flag, numbers};
use crate::{Fault, InputFile, Reading, Settings, grid};

/// Each try reads all the files again.
const MOST_TRIES: usize = 4;

/// Some settings for one sheet.
struct Proposal {
    /// Its name under `[files]`, and in messages.
    key: String,
    label: String,
    is_renamed: bool,
    header_row: Option<u32>,
    /// A column's key, its header, and its meaning.
    columns: Vec<(String, String, &'static str)>,
}

/// Puts settings that work, if there are any, at the head of the mend of the sheet that they are for.
pub(super) fn offer(
    faults: &mut [Fault],
    files: &[&InputFile],
    settings: &Settings,
    read: impl Fn(&Settings) -> Option<Reading>,
) {
    let mut proposals = Vec::new();
    for file in files.iter().filter(|file| recognise::reason_to_skip(file, files).is_none()) {
        for grid in grid::read(file, &settings.of_file(&file.name, None)).into_iter().flatten() {
            let is_blamed = |fault: &Fault| fault.file == grid.label || fault.file == grid.file;
            if faults.iter().any(is_blamed) && strays::as_week_grid(&grid).is_none() {
                proposals.extend(for_sheet(grid, settings));
            }
        }
    }
    for proposal in proposals.into_iter().take(MOST_TRIES) {
        let Some(Reading { term, .. }) = read(&proposal.on_top_of(settings)) else { continue };
        let timed =
            term.sections.iter().filter(|it| it.source.file == proposal.label && !it.meetings.is_empty()).count();
        let place = faults.iter().position(|fault| fault.file == proposal.label).unwrap_or(0);
        if timed > 0 {
            let (count, otherwise) = (timeweave_model::counted(timed, "section"), &faults[place].mend);
            faults[place].mend = format!(
                "if {}, add {} and {count} can be read. Otherwise {otherwise}",
                proposal.claim(),
                proposal.flags()
            );
            return;
        }
    }
}

/// With its header where it was found, and then just above its first time.
fn for_sheet(grid: grid::Grid, settings: &Settings) -> Vec<Proposal> {
    let mut own = settings.of_file(&grid.file, grid.sheet.as_deref());
    let key = settings.key_of_file(&grid.file, grid.sheet.as_deref()).cloned().unwrap_or_else(|| grid.key());
    let timed = grid.lines.iter().take(40).position(|line| line.cells.iter().any(hints::has_time));
    let above = timed.and_then(|place| Some(grid.lines[place.checked_sub(1)?].number));
    let mut proposals = Vec::new();
    for header_row in [None].into_iter().chain(above.map(Some)) {
        own.header_row = header_row.or(own.header_row);
        let Some((table, is_known)) = recognise::attempt(grid.clone(), &own) else { continue };
        let is_renamed = !is_known || table.kind != Kind::Sections;
        let columns = meanings(&recognise::as_sections(table));
        let is_new = header_row.is_none_or(|row| Some(row) != first_header(&grid, settings));
        if is_new && (is_renamed || header_row.is_some() || !columns.is_empty()) {
            proposals.push(Proposal { key: key.clone(), label: grid.label.clone(), is_renamed, header_row, columns });
        }
    }
    // A wrong header names nothing, so what it needs is more.
    proposals.sort_by_key(|proposal| proposal.columns.len());
    proposals
}

fn first_header(grid: &grid::Grid, settings: &Settings) -> Option<u32> {
    let own = settings.of_file(&grid.file, grid.sheet.as_deref());
    Some(grid.lines[recognise::header_place(grid, &own, crate::Generation::LATEST)?].number)
}

/// The likeliest meanings of the columns that are not read, of those that a table of sections lacks.
fn meanings(table: &Table) -> Vec<(String, String, &'static str)> {
    use Field::*;
    let mut given: Vec<(usize, &'static str)> = Vec::new();
    let lacks = |given: &[(usize, &str)], fields: &[Field]| {
        !fields.iter().any(|&field| table.has(field) || given.iter().any(|it| it.1 == field.name()))
    };
    let unused: Vec<(usize, shape::Sample)> =
        table.unused().filter(|(at, _)| !hints::says(table.heading(*at), "exam exams final finals")).collect();
    for (index, sample) in &unused {
        let (header, is_first) = (table.heading(*index), |name| given.iter().all(|it| it.1 != name));
        let hint = Hint::of(header, sample);
        let is_clock =
            |text: &str| text.len() > 2 && clock::parse(text).is_some_and(|it| it.minutes >= 60 && it.minutes % 5 == 0);
        let is_length = |text: &str| numbers::length(text).is_some_and(|minutes| minutes >= 20 && minutes % 5 == 0);
        let meaning = match () {
            () if sample.nearly_all(shape::is_days) && lacks(&given, &[Days, Schedule, Monday]) => "days",
            () if sample.nearly_all(shape::is_days) && hint == Some(Hint::Days) && is_first("days 2") => "days 2",
            () if sample.nearly_all(hints::is_hours_span) && lacks(&given, &[Time, Start, Schedule]) => "time",
            () if sample.nearly_all(hints::is_hours_span) && !is_first("days 2") && is_first("time 2") => "time 2",
            () if hint == Some(Hint::Hours)
                && sample.nearly_all(is_length)
                && lacks(&given, &[Minutes, End, Time, Schedule]) =>
            {
                "minutes"
            }
            () if sample.nearly_all(is_clock) && lacks(&given, &[Start, Time, Schedule]) => "start",
            () if sample.nearly_all(is_clock) && lacks(&given, &[End, Time, Schedule, Minutes]) => "end",
            () if hint == Some(Hint::Instructors) && lacks(&given, &[Instructor]) => "instructor",
            () if hint == Some(Hint::Rooms) && lacks(&given, &[Room, RoomNumber]) => "room",
            () => continue,
        };
        given.push((*index, meaning));
    }
    if Kind::Sections.lacks(|field| table.has(field)).is_some() {
        let is_name = |(index, sample): &&(usize, shape::Sample)| {
            given.iter().all(|it| it.0 != *index)
                && Hint::of(table.heading(*index), sample).is_none()
                && sample.mostly(|text| text.contains(char::is_alphabetic) && flag(text).is_none())
        };
        let name = unused.iter().find(is_name).map(|(index, _)| (*index, "course"));
        given.splice(..0, name);
    }
    let key = |index: usize| {
        let name = crate::spelling::squash(&table.headers[index]);
        let is_telling = table.headers.iter().filter(|it| crate::spelling::squash(it) == name).count() == 1;
        if is_telling && !name.is_empty() && !table.headers[index].starts_with('#') {
            table.headers[index].clone()
        } else {
            format!("#{}", index + 1)
        }
    };
    let shown =
        |index: usize| Some(table.headers[index].clone()).filter(|it| !it.is_empty()).unwrap_or_else(|| key(index));
    given.into_iter().map(|(index, meaning)| (key(index), shown(index), meaning)).collect()
}

/// A TOML key in quotes, with nothing in it that a shell's single quotes or the `=` of a flag would trip over.
fn quoted(name: &str) -> String {
    let is_special = |letter: char| letter.is_control() || "\"'\\=`".contains(letter);
    let safe = |letter: char| if is_special(letter) { format!("\\u{:04X}", u32::from(letter)) } else { letter.into() };
    format!("\"{}\"", name.chars().map(safe).collect::<String>())
}

impl Proposal {
    fn on_top_of(&self, settings: &Settings) -> Settings {
        let mut settings = settings.clone();
        let own = settings.files.entry(self.key.clone()).or_default();
        own.table = self.is_renamed.then(|| Kind::Sections.name().to_owned()).or(own.table.take());
        own.header_row = self.header_row.or(own.header_row);
        own.columns.extend(self.columns.iter().map(|(key, _, meaning)| (key.clone(), (*meaning).to_owned())));
        settings
    }

    /// What must be true for it to be right.
    fn claim(&self) -> String {
        let columns = self.columns.iter().map(|(_, header, meaning)| format!("`{header}` is {meaning}"));
        let mut claims: Vec<String> =
            self.header_row.map(|row| format!("row {row} is the header")).into_iter().chain(columns).collect();
        match claims.pop() {
            None => "it lists the classes".to_owned(),
            Some(last) if claims.is_empty() => last,
            Some(last) => format!("{} and {last}", claims.join(", ")),
        }
    }

    fn flags(&self) -> String {
        let table = self.is_renamed.then(|| "table=sections".to_owned());
        let header = self.header_row.map(|row| format!("header_row={row}"));
        let columns = self.columns.iter().map(|(key, _, meaning)| format!("columns.{}={meaning}", quoted(key)));
        let flags = table
            .into_iter()
            .chain(header)
            .chain(columns)
            .map(|it| format!("--set 'files.{}.{it}'", quoted(&self.key)));
        flags.collect::<Vec<_>>().join(" ")
    }
}
