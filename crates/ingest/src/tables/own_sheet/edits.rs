//! The cells of a table that a new timetable changes.

use std::collections::BTreeMap;

use timeweave_model::{RoomId, Term, Timetable};

use super::spellings::{Spellings, Value, Voice};
use super::{Edits, Origin, Sheet};
use crate::grid::Grid;
use crate::grid::speech::{Role, Share};
use crate::grid::xlsx::xml::spliced;
use crate::spelling::days::Thursday;
use crate::spelling::{clock, days};
use crate::tables::field::Field;
use crate::tables::pieces::{self, Span};
use crate::tables::table::{Column, Evidence, Row};
use crate::tables::{habits, shape};

/// Voices from this number on are parts of cells that hold whole meetings.
const WITHIN_SCHEDULE: usize = 1000;

pub(super) fn of(sheet: &Sheet, term: &Term, timetable: &Timetable) -> Edits {
    let table = &sheet.table;
    let mut edits = Edits::new();
    let columns = columns_to_fill(sheet, term, timetable, &mut edits);
    let mut origins: BTreeMap<(u32, u8), Vec<&Origin>> = BTreeMap::new();
    sheet.origins.iter().for_each(|origin| origins.entry((origin.row, origin.slot)).or_default().push(origin));
    let cells = || {
        let cells = table.all_rows().flat_map(|row| columns.iter().map(move |&(column, voice)| (row, column, voice)));
        cells.filter_map(|(row, column, voice)| {
            Some((row, column, voice, origins.get(&(row.line.number, column.slot))?))
        })
    };
    let new_days = columns.iter().find(|(it, _)| it.field == Field::Days && it.index >= table.headers.len());
    let new_days = new_days.map(|(column, _)| column.index).filter(|_| table.grid.speech.days.is_some());
    let is_of_days = |role: &Role| matches!(role, Role::Days | Role::NumberedDays(_) | Role::Meetings(_));
    let spells_days_out = new_days.is_some() || table.grid.speech.roles.values().any(is_of_days);
    let mut spellings = Spellings {
        term,
        habits: sheet.habits,
        spells_days_out,
        seen: Default::default(),
        examples: Default::default(),
    };
    for (row, column, voice, origins) in cells() {
        for (origin, voice, text) in mentions(sheet, row, column, voice, origins) {
            Value::of(voice.0, origin.span, origin.room)
                .into_iter()
                .for_each(|value| spellings.learn(voice, value, text));
        }
    }
    let change = |origin: &Origin, voice: Voice| {
        let (span, room) = place(origin, term, timetable);
        let new =
            Value::of(voice.0, span, room).filter(|&new| Some(new) != Value::of(voice.0, origin.span, origin.room));
        new.map(|value| spellings.write(voice, value))
    };
    for (row, column, voice, origins) in
        cells().filter(|(.., origins)| origins.iter().any(|o| place(o, term, timetable) != (o.span, o.room)))
    {
        let raw = row.line.cells.get(column.index).unwrap_or("");
        let text = if column.field == Field::Schedule {
            let changes =
                mentions(sheet, row, column, voice, origins).into_iter().filter(|(.., text)| !text.is_empty());
            let changes: Vec<_> =
                changes.filter_map(|(origin, voice, old)| Some((old, change(origin, voice)?))).collect();
            (!changes.is_empty()).then(|| spliced(raw, changes))
        } else {
            let changes = origins.iter().filter_map(|origin| Some((origin.part, change(origin, voice)?)));
            let text = listed(raw, pieces::in_step(row, column.index), origins, changes.collect());
            // The date before a time is the row's own.
            let date = shape::moment(raw).map_or("", |(date, _)| date);
            text.map(|text| format!("{date}{}", shape::moment(&text).map_or(&*text, |(_, time)| time)))
        };
        edits.extend(text.filter(|text| text != raw).map(|text| ((row.line.number, column.index), text)));
    }
    keep_days_readable(sheet, &columns, &mut edits);
    spell_out_dittos(&table.grid, &mut edits);
    settle_weeks(sheet, timetable, &mut edits);
    crate::tables::speech::back::respell(table, new_days, &mut edits);
    edits
}

/// `odd or even` gives way to the weeks that were chosen.
fn settle_weeks(sheet: &Sheet, timetable: &Timetable, edits: &mut Edits) {
    let Some(column) = sheet.table.column(Field::Weeks, 0) else { return };
    for row in sheet.table.all_rows().filter(|&row| pieces::leaves_weeks_open(row)) {
        let mut origins = sheet.origins.iter().filter(|origin| origin.row == row.line.number);
        if let Some(placement) = origins.find_map(|origin| timetable.placements[origin.meeting]) {
            let weeks = if placement.time.weeks.0.trailing_zeros() % 2 == 0 { "odd" } else { "even" };
            edits.insert((row.line.number, column.index), weeks.to_owned());
        }
    }
}

/// A ditto mark under a cell that changes would come to say something else.
pub(super) fn spell_out_dittos(grid: &Grid, edits: &mut Edits) {
    let mut spelled = Vec::new();
    for line in &grid.lines {
        for (&place, &above) in grid.dittos.range((line.number, 0)..=(line.number, usize::MAX)) {
            if edits.contains_key(&(above, place.1)) && !edits.contains_key(&place) {
                spelled.push((place, grid.text(line, place.1).to_owned()));
            }
        }
    }
    edits.extend(spelled);
}

/// What `TH` or `TU` means depends on the other cells. If the changes would turn that round, such cells are spelled out.
fn keep_days_readable(sheet: &Sheet, columns: &[(Column, Voice)], edits: &mut Edits) {
    let (table, thursday) = (&sheet.table, sheet.habits.thursday);
    let of_days =
        || columns.iter().map(|it| it.0).filter(|it| matches!(it.field, Field::Days | Field::Schedule) && !it.echo);
    let cell = |row: Row<'_>, column: Column| {
        let place = (row.line.number, column.index);
        (
            place,
            column.field,
            edits.get(&place).map_or(row.line.cells.get(column.index).unwrap_or(""), String::as_str).to_owned(),
        )
    };
    let cells: Vec<_> = table
        .all_rows()
        .flat_map(|row| of_days().map(move |column| (row, column)))
        .map(|(row, column)| cell(row, column))
        .collect();
    let lists: Vec<Vec<&str>> = (cells.iter())
        .map(|(_, field, text)| match field {
            Field::Days => text.split([';', '\n']).map(str::trim).collect(),
            _ => habits::meetings(text, table.generation).iter().map(|parts| parts.days).collect(),
        })
        .collect();
    let (again, _) = habits::thursday_of(&lists.concat(), table);
    if sheet.habits.is_thursday_set
        || lists.iter().flatten().all(|text| days::parse(text, again) == days::parse(text, thursday))
    {
        return;
    }
    let respelled = |text: &str| {
        let meant = days::parse(text, thursday)?;
        let is_open =
            [Thursday::R, Thursday::H, Thursday::Th].iter().any(|&other| days::parse(text, other) != Some(meant));
        is_open.then(|| days::write_beyond_doubt(meant))
    };
    for ((place, _, text), list) in cells.iter().zip(lists) {
        let changes: Vec<(&str, String)> = list.into_iter().filter_map(|old| Some((old, respelled(old)?))).collect();
        edits.extend((!changes.is_empty()).then(|| (*place, spliced(text, changes))));
    }
}

/// A meeting that is not placed loses its room. It keeps its time, which may be all that tells its length.
pub(super) fn place(origin: &Origin, term: &Term, timetable: &Timetable) -> (Option<Span>, Option<RoomId>) {
    let placement = timetable.placements[origin.meeting];
    let own = |room: RoomId| {
        let member = origin.member.filter(|&(_, count)| count == term.premises().count(room));
        member.and_then(|(at, _)| term.premises().members(room).nth(at)).unwrap_or(room)
    };
    placement.map_or((origin.span, None), |p| (Some((p.time.days, p.time.start, p.time.end)), p.room.map(own)))
}

/// The columns about times and rooms, with new ones after the last where the table has none.
fn columns_to_fill(sheet: &Sheet, term: &Term, timetable: &Timetable, edits: &mut Edits) -> Vec<(Column, Voice)> {
    use Field::*;
    let table = &sheet.table;
    let mut columns = table.columns.clone();
    columns.retain(|column| column.field.is_about_time() || column.field.is_about_room());
    for &(index, share) in &table.grid.speech.idle_periods {
        let field = match share {
            Share::All => Time,
            Share::First | Share::FirstOf(_) => Start,
            Share::Last => End,
        };
        columns.push(Column { index, field, slot: 0, echo: true, evidence: Evidence::Values });
    }
    let any = |fields: &[Field]| fields.iter().any(|&field| table.has(field));
    let had_rooms = sheet.origins.iter().any(|origin| origin.room.is_some());
    let has_rooms = sheet.origins.iter().any(|origin| place(origin, term, timetable).1.is_some());
    let lacking = [
        (Days, !any(&[Days, Schedule, Monday]) && sheet.origins.iter().any(|origin| origin.span.is_none())),
        (Start, !any(&[Start, Time, Schedule])),
        (End, !any(&[End, Time, Schedule])),
        (Room, has_rooms && !had_rooms && !any(&[Room, RoomNumber])),
    ];
    for (index, (field, _)) in
        (super::pen::width(&table.grid)..).zip(lacking.into_iter().filter(|(_, lacking)| *lacking))
    {
        let name = table.grid.speech.language().header_for(field.name()).unwrap_or(field.name());
        edits.insert((table.grid.lines[table.header].number, index), name.to_owned());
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
    let meetings = habits::meetings(row.at(&column).text, row.table.generation);
    let in_step = !column.echo
        || meetings.len()
            == habits::meetings(row.cell_of(Field::Schedule, column.slot).text, row.table.generation).len();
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

/// A list with some entries replaced. One entry that stood for all becomes a list if they now differ.
fn listed(raw: &str, old: Vec<&str>, origins: &[&Origin], changes: BTreeMap<usize, String>) -> Option<String> {
    let count = origins.iter().map(|origin| origin.part + 1).max()?;
    let count = if count > 1 { count.max(old.len()) } else { 1 };
    let entry =
        |part: usize| changes.get(&part).map_or_else(|| *old.get(part).or(old.last()).unwrap_or(&""), String::as_str);
    let mut entries: Vec<&str> = (0..count).map(entry).collect();
    // New columns keep an entry for each meeting, or two on different days would be read back as one.
    if old.len() == 1 && !old[0].is_empty() && entries.iter().all(|entry| *entry == entries[0]) {
        entries.truncate(1);
    }
    (!changes.is_empty()).then(|| entries.join(if raw.contains('\n') { "\n" } else { "; " }))
}
