//! Rows for sections that the files lack. Each starts as a copy of its nearest kin, and so is in the file's spelling.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use csv::StringRecord;
use timeweave_model::{CourseId, MeetingId, SectionId, Term, Time};

use super::Revised;
use crate::grid::Line;
use crate::spelling::names::subject_and_level;
use crate::tables::field::Field;
use crate::tables::own_sheet::{Listed, Origin, Pen, Sheet};
use crate::tables::table::Table;
use crate::{Edit, NewSection};

/// A new section, and the one whose rows it starts from.
#[derive(Clone)]
pub(super) struct Addition {
    section: SectionId,
    model: SectionId,
    /// Whether it has the model's meetings, in their order.
    is_copy: bool,
}

/// A new row.
pub(super) struct Added {
    pub row: u32,
    pub section: SectionId,
    pub model: SectionId,
    /// Its one meeting, with the meeting whose cells it was given. A copy of a whole section's row has none.
    pub meeting: Option<(MeetingId, Option<MeetingId>)>,
}

/// What each of `sheets` is to gain.
pub(super) fn plan(sheets: &[&Sheet], listed: &BTreeSet<SectionId>, revised: &Revised) -> Vec<Vec<Addition>> {
    let (term, mut additions) = (revised.term, vec![Vec::new(); sheets.len()]);
    for (edit, section) in
        revised.of_sections().filter(|it| !listed.contains(&it.1) && !revised.cancelled.contains(&it.1))
    {
        let Edit::AddSection(new) = edit else { continue };
        let rows = sheets.iter().enumerate().flat_map(|(place, sheet)| sheet.listed.iter().map(move |it| (place, it)));
        let rows = rows.filter(|(_, it)| !it.is_load).rev();
        if let Some((place, kin)) = rows.max_by_key(|(_, it)| kinship(term, new, section, it.section)) {
            let is_copy = new.meetings.is_empty() && term.sections[kin.section].name == new.like;
            additions[place].push(Addition { section, model: kin.section, is_copy });
        }
    }
    additions
}

fn kinship(term: &Term, new: &NewSection, id: SectionId, other: SectionId) -> [bool; 5] {
    let (own, theirs) = (&term.sections[id], &term.sections[other]);
    let component = |id| term.component_of(id).map(|it| &it.name);
    let subject = |course: CourseId| subject_and_level(&term.courses[course].name).map(|it| it.0);
    let is_near = own.department.is_none() || own.department == theirs.department;
    let is_of_course = own.course == theirs.course;
    let is_of_subject = is_near && subject(own.course) == subject(theirs.course);
    [theirs.name == new.like, is_of_course, is_of_subject, is_near, component(id) == component(other)]
}

/// The sheet with the new rows after its last. They still say what their models do.
pub(super) fn append<'a>(given: &'a Sheet, additions: &[Addition], revised: &Revised) -> (Cow<'a, Sheet>, Vec<Added>) {
    let (term, mut sheet, mut added) = (revised.term, Cow::Borrowed(given), Vec::new());
    let mut origins: BTreeMap<u32, Vec<&Origin>> = BTreeMap::new();
    given.origins.iter().for_each(|origin| origins.entry(origin.row).or_default().push(origin));
    let of_row = |row: u32| origins.get(&row).map_or(&[][..], Vec::as_slice);
    for &Addition { section, model, is_copy } in additions {
        let (sheet, [own, theirs]) = (sheet.to_mut(), [section, model].map(|id| &term.sections[id].meetings));
        let rows: Vec<&Listed> = given.listed.iter().filter(|listed| listed.section == model).collect();
        let mut add = |listed: &Listed, when: Option<u32>, origins: Vec<Origin>, meeting| {
            let row = copy(&mut sheet.table, listed.row, when);
            sheet.origins.extend(origins.into_iter().map(|origin| Origin { row, ..origin }));
            sheet.listed.push(Listed { row, section, ..listed.clone() });
            added.push(Added { row, section, model, meeting });
        };
        let is_shown = |id: &MeetingId| rows.iter().flat_map(|it| of_row(it.row)).any(|origin| origin.meeting == *id);
        let is_placed = |id: &MeetingId| revised.timetable.placements[*id].is_some();
        if is_copy && own.len() == theirs.len() && theirs.iter().all(is_shown) && own.iter().all(is_placed) {
            let twin = |origin: &&Origin| {
                Some(Origin { meeting: own[theirs.iter().position(|&id| id == origin.meeting)?], ..(*origin).clone() })
            };
            rows.iter().for_each(|it| add(it, Some(it.row), of_row(it.row).iter().filter_map(twin).collect(), None));
            continue;
        }
        if own.is_empty() {
            add(rows[0], None, Vec::new(), None);
        }
        for &meeting in own {
            let single = origins.values().filter(|it| it.len() == 1 && it[0].slot == 0).map(|it| it[0]);
            let carrier = single.rev().max_by_key(|origin| fitness(term, origin, meeting, theirs));
            let blank = Origin { row: 0, slot: 0, part: 0, meeting, span: None, room: None, member: None };
            let origin = Origin { meeting, member: None, ..carrier.cloned().unwrap_or(blank) };
            let origins = is_placed(&meeting).then_some(origin).into_iter().collect();
            add(rows[0], carrier.map(|it| it.row), origins, Some((meeting, carrier.map(|it| it.meeting))));
        }
    }
    (sheet, added)
}

/// A time that shows how often, how long and in which weeks a meeting is held.
pub(super) fn usual_time(term: &Term, meeting: MeetingId) -> Option<Time> {
    let meeting = &term.meetings[meeting];
    meeting.present_time.or(meeting.times.first().map(|choice| choice.time))
}

/// How little must change in the cells of one meeting for them to say another.
fn fitness(term: &Term, origin: &Origin, meeting: MeetingId, of_model: &[MeetingId]) -> (bool, bool, u32, bool, bool) {
    let [own, theirs] = [meeting, origin.meeting].map(|id| usual_time(term, id).map_or(0, |time| time.weeks.0));
    let [new, old] = [meeting, origin.meeting].map(|id| &term.meetings[id]);
    let has_dates = new.first_date.is_none() || (new.first_date, new.last_date) == (old.first_date, old.last_date);
    let has_room = origin.room.is_some() || !new.needs_room();
    (has_room, own == theirs, (own & theirs).count_ones(), has_dates, of_model.contains(&origin.meeting))
}

/// Adds a copy of a row, with what the row `when` says of meetings, and gives its number. With none it says nothing of
/// times and rooms.
fn copy(table: &mut Table, row: u32, when: Option<u32>) -> u32 {
    use Field::{Alternate, Delivery, Meetings, Minutes, Session, Weeks};
    let (grid, speech) = (&table.grid, &table.grid.speech);
    let field = |index| table.columns.iter().find(|column| column.index == index).map(|column| column.field);
    let is_place = |index| {
        field(index).is_some_and(|it| it.is_about_time() || it.is_about_room() || matches!(it, Meetings | Minutes))
            || speech.roles.contains_key(&index)
            || speech.idle_periods.iter().any(|it| it.0 == index)
            || speech.weekdays.iter().any(|it| it.0 == index)
    };
    let is_dated = |it: Field| it.is_per_meeting() || matches!(it, Weeks | Alternate | Session | Delivery);
    let read = |number: u32| &grid.lines[grid.lines.partition_point(|line| line.number < number)].cells;
    let written = |number: u32| speech.written.get(&number).unwrap_or_else(|| read(number));
    let merged = |own: &StringRecord, other: Option<&StringRecord>| -> StringRecord {
        let cell = |index| match other {
            Some(other) if is_place(index) || field(index).is_some_and(is_dated) => other.get(index),
            None if is_place(index) => None,
            _ => own.get(index),
        };
        (0..table.headers.len()).map(|index| cell(index).unwrap_or("").to_owned()).collect()
    };
    let (cells, as_written) = (merged(read(row), when.map(read)), merged(written(row), when.map(written)));
    let number = grid.lines.last().map_or(0, |line| line.number) + 1;
    table.grid.speech.written.insert(number, as_written);
    table.grid.lines.push(Line { number, cells });
    number
}

/// Makes changes of all that new rows hold, since the file has none of it.
pub(super) fn fill(pen: &mut Pen, rows: impl Iterator<Item = u32>) {
    for number in rows {
        let row = pen.row(number);
        for index in 0..row.line.cells.len() {
            if pen.edits.entry((number, index)).or_insert_with(|| Pen::written(row, index).to_owned()).is_empty() {
                pen.edits.remove(&(number, index));
            }
        }
    }
}
