//! What edits say of a section, in the cells of its rows.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{Clock, MeetingId, RoomNeed, Section, SectionId};

use super::Revised;
use super::new_rows::{Added, usual_time};
use super::people::{People, named};
use crate::Edit;
use crate::spelling::dates_like::respelled;
use crate::tables::entries::is_cancelled;
use crate::tables::field::Field;
use crate::tables::own_sheet::{Listed, Pen, Sheet};
use crate::tables::shape;
use crate::tables::table::{Row, Table};

struct Writer<'a, 'p> {
    pen: &'p mut Pen<'a>,
    sheet: &'a Sheet,
    revised: &'a Revised<'a>,
    /// The meetings of each row.
    meetings: BTreeMap<u32, Vec<MeetingId>>,
}

/// Gives the sections whose edits the sheet shows: those that have rows to themselves.
pub(super) fn write<'a>(
    pen: &mut Pen<'a>,
    sheet: &'a Sheet,
    added: &[Added],
    revised: &'a Revised<'a>,
) -> BTreeSet<SectionId> {
    if revised.edits.is_empty() {
        return BTreeSet::new();
    }
    let (term, mut meetings) = (revised.term, BTreeMap::<u32, Vec<MeetingId>>::new());
    sheet.origins.iter().for_each(|origin| meetings.entry(origin.row).or_default().push(origin.meeting));
    added.iter().for_each(|it| meetings.entry(it.row).or_default().extend(it.meeting.map(|it| it.0)));
    let (old, new) = sheet.listed.split_at(sheet.listed.len() - added.len());
    let (people, mut writer) = (People::of(sheet, old, term), Writer { pen, sheet, revised, meetings });
    let teachers = |meetings: &[MeetingId]| named(term, meetings.iter().flat_map(|&id| &term.meetings[id].instructors));
    for (listed, added) in new.iter().zip(added) {
        writer.complete(listed, added);
        people.write(writer.pen, listed, &teachers(&term.sections[listed.section].meetings));
    }
    let mut shown: BTreeSet<SectionId> = sheet.listed.iter().map(|listed| listed.section).collect();
    let by_row = || sheet.listed.chunk_by(|a, b| a.row == b.row);
    let is_gone = |of_row: &[Listed]| of_row.iter().all(|listed| revised.cancelled.contains(&listed.section));
    for listed in by_row().filter(|of_row| of_row.len() > 1 && !is_gone(of_row)).flatten() {
        shown.remove(&listed.section);
    }
    for (edit, id) in revised.of_sections().filter(|(_, id)| shown.contains(id) && !revised.cancelled.contains(id)) {
        let section = &term.sections[id];
        for listed in &sheet.listed {
            // Cross-listed sections have all but their sizes in common.
            let held = || writer.meetings.get(&listed.row).map_or(&[][..], Vec::as_slice);
            let is_shared = || section.meetings.iter().any(|id| term.meetings[*id].sections.contains(&listed.section));
            if listed.section != id && !(is_shared() && held().iter().any(|id| section.meetings.contains(id))) {
                continue;
            }
            let (row, held) = (writer.pen.row(listed.row), held().to_vec());
            match edit {
                Edit::ResizeSection { .. } if listed.section == id && !listed.continues => writer.size(row, section),
                Edit::SetInstructors { instructors, .. } if section.meetings.is_empty() => {
                    people.write(writer.pen, listed, &instructors.iter().map(|it| it.trim()).collect::<Vec<_>>())
                }
                Edit::SetInstructors { .. } => {
                    let meetings = if listed.section == id { &section.meetings } else { &held };
                    people.write(writer.pen, listed, &teachers(meetings))
                }
                Edit::SetFeatures { .. } => writer.needs(row, &held, Field::Features),
                Edit::SetRoomType { .. } => writer.needs(row, &held, Field::RoomType),
                Edit::PinSection { .. } | Edit::UnpinSection { .. } => writer.pins(row, &held),
                _ => {}
            }
        }
    }
    writer.seats();
    let word = word_for_cancelled(&sheet.table);
    for of_row in by_row() {
        let (row, parent) = (writer.pen.row(of_row[0].row), term.sections[of_row[0].section].parent);
        match word {
            Some(word) if is_gone(of_row) => writer.pen.amend(row, Field::Status, word),
            None if is_gone(of_row) => writer.pen.clear(row),
            _ if parent.is_some_and(|id| revised.cancelled.contains(&id)) => writer.pen.amend(row, Field::Parent, ""),
            _ => {}
        }
    }
    shown
}

/// The table's own, or one in the manner of its column. There is none if it has no such column.
fn word_for_cancelled(table: &Table) -> Option<&str> {
    let column = table.column(Field::Status, 0)?;
    let own = table.all_rows().find(|&row| is_cancelled(row)).map(|row| row.as_written(column.index));
    Some(own.unwrap_or(match table.values(Field::Status).next() {
        Some(usual) if usual.len() == 1 => "X",
        Some(usual) if !usual.contains(char::is_lowercase) => "CANCELLED",
        _ => "Cancelled",
    }))
}

impl<'a> Writer<'a, '_> {
    /// All that a new row must say besides its name, its place and its instructors.
    fn complete(&mut self, listed: &Listed, added: &Added) {
        let (term, row, table) = (self.revised.term, self.pen.row(listed.row), self.pen.table);
        let section = &term.sections[listed.section];
        if !listed.continues {
            [Field::Size, Field::Limit].into_iter().for_each(|field| self.pen.amend(row, field, ""));
            self.size(row, section);
        }
        self.pins(row, &[]);
        let Some((id, carrier)) = added.meeting else { return };
        let (meeting, placement) = (&term.meetings[id], self.revised.timetable.placements[id]);
        [Field::Features, Field::RoomType].into_iter().for_each(|field| self.needs(row, &[id], field));
        let Some(time) = placement.map(|it| it.time).or_else(|| usual_time(term, id)) else { return };
        for (field, number) in [(Field::Meetings, time.days.count()), (Field::Minutes, time.length().into())] {
            let text = number.to_string();
            if placement.is_none() { self.pen.put(row, field, &text) } else { self.pen.amend(row, field, &text) }
        }
        if placement.is_none() {
            let places = table.columns.iter().filter(|it| it.field.is_about_time() || it.field.is_about_room());
            places.for_each(|column| self.pen.put_at(row, column.index, ""));
        } else if carrier.is_none() {
            let room = placement.and_then(|it| it.room).map_or("", |room| term.rooms[room].name.as_str());
            let room = if table.has(Field::Room) || table.has(Field::RoomNumber) { "" } else { room };
            let whole = format!("{} {}-{} {room}", time.days, Clock(time.start), Clock(time.end));
            self.pen.amend(row, Field::Schedule, whole.trim());
        }
        if !meeting.needs_room() && table.plain && !term.rooms.is_empty() {
            self.pen.put(row, Field::Room, "online");
        }
        if carrier.and_then(|id| usual_time(term, id)).map_or(term.all_weeks(), |it| it.weeks) != time.weeks {
            let is_dated = meeting.first_date.is_some() && table.has(Field::FirstDate);
            let weeks = if is_dated { String::new() } else { time.weeks.to_string() };
            self.pen.put(row, Field::Weeks, &weeks);
        }
        for (field, date) in [(Field::FirstDate, meeting.first_date), (Field::LastDate, meeting.last_date)] {
            let habits = self.sheet.habits;
            let text = date.map(|date| respelled(row.text(field), date, habits.order, habits.year, false));
            text.into_iter().for_each(|text| self.pen.amend(row, field, &text));
        }
    }

    fn size(&mut self, row: Row<'a>, &Section { size, limit, .. }: &Section) {
        let table = self.pen.table;
        if shape::ratio(row.text(Field::Size)).is_some() && row.text(Field::Limit).is_empty() {
            return self.pen.amend(row, Field::Size, &format!("{size}/{}", limit.unwrap_or(size)));
        }
        // Before registration the limits are the sizes. One enrolment among the zeros would make them all count.
        let is_counted = table.values(Field::Size).any(|text| text != "0");
        let is_own = size > 0 && limit != Some(size) && table.values(Field::Size).next().is_none();
        if is_counted || is_own {
            self.pen.put(row, Field::Size, &size.to_string());
        }
        let is_implied = table.plain && is_counted && limit == Some(size) && row.text(Field::Limit).is_empty();
        if let Some(limit) = limit.filter(|_| !is_implied) {
            self.pen.put(row, Field::Limit, &limit.to_string());
        }
    }

    /// The features or the type of room that some meetings need.
    fn needs(&mut self, row: Row<'a>, meetings: &[MeetingId], field: Field) {
        let (mut all, mut seen) = (Vec::new(), BTreeSet::new());
        for &id in meetings {
            let RoomNeed::Suitable(needs) = &self.revised.term.meetings[id].room_need else { continue };
            let own = if field == Field::Features { &needs.features[..] } else { needs.room_type.as_slice() };
            all.extend(own.iter().map(String::as_str).filter(|need| seen.insert(*need)));
        }
        all.truncate(if field == Field::Features { usize::MAX } else { 1 });
        self.pen.put(row, field, &all.join(";"));
    }

    fn pins(&mut self, row: Row<'a>, meetings: &[MeetingId]) {
        let (table, running) = (self.pen.table, &self.revised.running);
        let held = || meetings.iter().filter_map(|id| running.get(id));
        let mut left = [held().any(|it| it.fixed_time), held().any(|it| it.fixed_room)];
        for (is_fixed, field) in left.iter_mut().zip([Field::FixedTime, Field::FixedRoom]) {
            let word = table.values(field).find(|text| crate::spelling::flag(text) == Some(*is_fixed));
            self.pen.amend(row, field, word.unwrap_or(if *is_fixed { "yes" } else { "" }));
            *is_fixed &= !table.has(field);
        }
        let word = ["", "time", "room", "yes"][usize::from(left[0]) + 2 * usize::from(left[1])];
        self.pen.put(row, Field::Fixed, word);
    }

    /// The seats of rooms that have been edited, where the rows repeat them.
    fn seats(&mut self) {
        let Revised { term, timetable, edits, .. } = *self.revised;
        for facts in edits.iter().filter_map(|edit| if let Edit::SetRoom(facts) = edit { Some(facts) } else { None }) {
            for (&number, meetings) in &self.meetings {
                let room = |id: &MeetingId| Some(&term.rooms[timetable.placements[*id]?.room?].name);
                if !meetings.is_empty() && meetings.iter().all(|id| room(id) == Some(&facts.room)) {
                    let row = self.pen.row(number);
                    self.pen.amend(row, Field::Capacity, &facts.capacity.to_string());
                }
            }
        }
    }
}
