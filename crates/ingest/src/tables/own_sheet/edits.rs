//! The cells of a table that a new timetable changes.

use std::collections::BTreeMap;

use timeweave_model::{RoomId, Term, Timetable};

use super::spellings::{Spellings, Value, Voice};
use super::{Edits, Origin, Sheet};
use crate::spelling::{clock, days, schedule};
use crate::tables::field::Field;
use crate::tables::pieces::{self, Span};
use crate::tables::table::{Column, Evidence, Row};

/// Voices from this number on are parts of cells that hold whole meetings.
const WITHIN_SCHEDULE: usize = 1000;

pub(super) fn of(sheet: &Sheet, term: &Term, timetable: &Timetable) -> Edits {
    let table = &sheet.table;
    let mut edits = Edits::new();
    let columns = columns_to_fill(sheet, timetable, &mut edits);
    let mut origins: BTreeMap<(u32, u8), Vec<&Origin>> = BTreeMap::new();
    sheet.origins.iter().for_each(|origin| origins.entry((origin.row, origin.slot)).or_default().push(origin));
    let cells = || {
        let cells = table.all_rows().flat_map(|row| columns.iter().map(move |&(column, voice)| (row, column, voice)));
        cells.filter_map(|(row, column, voice)| {
            Some((row, column, voice, origins.get(&(row.line.number, column.slot))?))
        })
    };
    let mut spellings =
        Spellings { term, habits: sheet.habits, seen: Default::default(), examples: Default::default() };
    for (row, column, voice, origins) in cells() {
        for (origin, voice, text) in mentions(sheet, row, column, voice, origins) {
            Value::of(voice.0, origin.span, origin.room)
                .into_iter()
                .for_each(|value| spellings.learn(voice, value, text));
        }
    }
    let change = |origin: &Origin, voice: Voice| {
        let (span, room) = place(origin, timetable);
        let new =
            Value::of(voice.0, span, room).filter(|&new| Some(new) != Value::of(voice.0, origin.span, origin.room));
        new.map(|value| spellings.write(voice, value))
    };
    for (row, column, voice, origins) in
        cells().filter(|(.., origins)| origins.iter().any(|o| place(o, timetable) != (o.span, o.room)))
    {
        let raw = row.line.cells.get(column.index).unwrap_or("");
        let text = if column.field == Field::Schedule {
            let changes =
                mentions(sheet, row, column, voice, origins).into_iter().filter(|(.., text)| !text.is_empty());
            spliced(raw, changes.filter_map(|(origin, voice, old)| Some((old, change(origin, voice)?))).collect())
        } else {
            let changes = origins.iter().filter_map(|origin| Some((origin.part, change(origin, voice)?)));
            listed(raw, pieces::in_step(row, column.index), origins, changes.collect())
        };
        edits.extend(text.map(|text| ((row.line.number, column.index), text)));
    }
    edits
}

/// A meeting that is not placed loses its room. It keeps its time, which may be all that tells its length.
fn place(origin: &Origin, timetable: &Timetable) -> (Option<Span>, Option<RoomId>) {
    let placement = timetable.placements[origin.meeting];
    placement.map_or((origin.span, None), |p| (Some((p.time.days, p.time.start, p.time.end)), p.room))
}

/// The columns about times and rooms, with new ones after the last where the table has none.
fn columns_to_fill(sheet: &Sheet, timetable: &Timetable, edits: &mut Edits) -> Vec<(Column, Voice)> {
    use Field::*;
    let table = &sheet.table;
    let mut columns = table.columns.clone();
    columns.retain(|column| column.field.is_about_time() || column.field.is_about_room());
    let any = |fields: &[Field]| fields.iter().any(|&field| table.has(field));
    let had_rooms = sheet.origins.iter().any(|origin| origin.room.is_some());
    let has_rooms = sheet.origins.iter().any(|origin| place(origin, timetable).1.is_some());
    let lacking = [
        (Days, !any(&[Days, Schedule, Monday])),
        (Start, !any(&[Start, Time, Schedule])),
        (End, !any(&[End, Time, Schedule])),
        (Room, has_rooms && !had_rooms && !any(&[Room, RoomNumber])),
    ];
    let width = table.grid.lines.iter().map(|line| line.cells.len()).max().unwrap_or(0);
    for (index, (field, _)) in (width..).zip(lacking.into_iter().filter(|(_, lacking)| *lacking)) {
        edits.insert((table.grid.lines[table.header].number, index), field.name().to_owned());
        columns.push(Column { index, field, slot: 0, echo: false, evidence: Evidence::Setting });
    }
    let voice = |place: usize| {
        let Column { field, slot, .. } = columns[place];
        (field, columns[..place].iter().filter(|other| (other.field, other.slot) == (field, slot)).count())
    };
    (0..columns.len()).map(|place| (columns[place], voice(place))).collect()
}

/// Each stretch of a cell that says something of one of the row's meetings.
fn mentions<'a, 'o>(
    sheet: &Sheet,
    row: Row<'a>,
    column: Column,
    voice: Voice,
    origins: &[&'o Origin],
) -> Vec<(&'o Origin, Voice, &'a str)> {
    if column.field != Field::Schedule {
        let entries = pieces::in_step(row, column.index);
        return origins
            .iter()
            .filter_map(|&origin| Some((origin, voice, *entries.get(origin.part).or(entries.last())?)))
            .collect();
    }
    let meetings = schedule::meetings(row.at(&column).text);
    let in_step =
        !column.echo || meetings.len() == schedule::meetings(row.cell_of(Field::Schedule, column.slot).text).len();
    let mut mentions = Vec::new();
    for (part, parts) in meetings.into_iter().enumerate() {
        let hours =
            clock::parse_span(parts.time).map(|(start, end)| clock::settle(start, end, sheet.habits.twelve_hour));
        let span =
            days::parse(parts.days, sheet.habits.thursday).zip(hours).map(|(days, (start, end))| (days, start, end));
        let is_it =
            |origin: &&&Origin| if in_step { origin.part == part } else { span.is_some() && origin.span == span };
        if let Some(&origin) = origins.iter().find(is_it) {
            let texts = [(Field::Days, parts.days), (Field::Time, parts.time), (Field::Room, parts.room)];
            mentions.extend(texts.map(|(field, text)| (origin, (field, WITHIN_SCHEDULE + voice.1), text)));
        }
    }
    mentions
}

/// `raw` with some of its own slices replaced.
fn spliced(raw: &str, mut changes: Vec<(&str, String)>) -> Option<String> {
    changes.sort_by_key(|(old, _)| std::cmp::Reverse(old.as_ptr()));
    let mut text = raw.to_owned();
    for (old, new) in &changes {
        let start = old.as_ptr().addr() - raw.as_ptr().addr();
        text.replace_range(start..start + old.len(), new);
    }
    (!changes.is_empty()).then_some(text)
}

/// A list with some entries replaced. One entry that stood for all becomes a list if they now differ.
fn listed(raw: &str, old: Vec<&str>, origins: &[&Origin], changes: BTreeMap<usize, String>) -> Option<String> {
    let count = origins.iter().map(|origin| origin.part + 1).max()?;
    let count = if count > 1 { count.max(old.len()) } else { 1 };
    let entry =
        |part: usize| changes.get(&part).map_or_else(|| *old.get(part).or(old.last()).unwrap_or(&""), String::as_str);
    let mut entries: Vec<&str> = (0..count).map(entry).collect();
    if old.len() == 1 && entries.iter().all(|entry| *entry == entries[0]) {
        entries.truncate(1);
    }
    (!changes.is_empty()).then(|| entries.join(if raw.contains('\n') { "\n" } else { "; " }))
}
