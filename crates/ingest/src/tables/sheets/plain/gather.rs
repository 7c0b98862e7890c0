//! The rows of each plain table: the user's own where they will do, and otherwise written from the term.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use timeweave_model::{Instance, Source, Unavailable};

use super::records::{self, Record};
use super::table::PlainTable;
use crate::spelling::{items, squash};
use crate::tables::field::{Field, Kind};
use crate::tables::sheets::Sheets;
use crate::tables::table::{Row, Table};
use crate::{Edit, Period, Reading};

/// The tables that people look for first. The others follow.
const FIRST: [Kind; 5] = [Kind::Sections, Kind::Rooms, Kind::Instructors, Kind::Groups, Kind::Patterns];

pub(super) struct Gatherer<'a> {
    /// Those to take rows from.
    tables: Vec<&'a Table>,
    /// With its edits.
    term: &'a Instance,
    edits: Vec<&'a Edit>,
    /// The sections and the courses that edits have cancelled, squashed.
    gone: [BTreeSet<String>; 2],
    /// Whether the sections are written from the term.
    pub is_anew: bool,
    /// The files whose rows stay where they are.
    apart: Vec<&'a str>,
}

impl<'a> Gatherer<'a> {
    /// With `keeps_apart`, the rows that a gateway keeps are left in their own files.
    pub fn new(sheets: &'a Sheets, reading: &Reading, term: &'a Instance, keeps_apart: bool) -> Self {
        let given = sheets.tables.iter().filter(|table| !table.is_absent());
        let (apart, tables): (Vec<&Table>, Vec<&Table>) = given.partition(|table| keeps_apart && table.is_kept());
        let missing = |old: Vec<&String>, new: Vec<&String>| {
            let new: BTreeSet<String> = new.into_iter().map(|name| squash(name)).collect();
            old.into_iter().map(|name| squash(name)).filter(|name| !new.contains(name)).collect()
        };
        let [old, new] = [&reading.term, &**term];
        let gone = [
            missing(old.sections.iter().map(|it| &it.name).collect(), new.sections.iter().map(|it| &it.name).collect()),
            missing(old.courses.iter().map(|it| &it.name).collect(), new.courses.iter().map(|it| &it.name).collect()),
        ];
        let edits = sheets.in_force();
        let is_of_rows = |edit: &&Edit| {
            edit.student().is_none()
                && edit.section().is_some()
                && !matches!(edit, Edit::CancelSection { .. } | Edit::ReinstateSection { .. })
        };
        let is_anew = reading.basis.is_none()
            || edits.iter().any(is_of_rows)
            || tables.iter().any(|table| table.kind == Kind::Sections && !table.is_written_plainly());
        Self { tables, term, edits, gone, is_anew, apart: apart.iter().map(|table| &*table.grid.file).collect() }
    }

    /// All of them, the empty ones too.
    pub fn tables(&self) -> Vec<PlainTable> {
        let kinds = FIRST.iter().chain(Kind::ALL.iter().rev().filter(|kind| !FIRST.contains(kind)));
        let mut tables: Vec<PlainTable> = kinds.map(|&kind| self.table(kind)).collect();
        let mut dates = PlainTable::new("term");
        records::dates(self.term).into_iter().for_each(|record| dates.push(record));
        tables.insert(FIRST.len(), dates);
        tables
    }

    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &'a Table> {
        self.tables.iter().copied().filter(move |table| table.kind == kind)
    }

    fn table(&self, kind: Kind) -> PlainTable {
        let (term, mut table) = (self.term, PlainTable::new(kind.name()));
        let is_plain = self.of_kind(kind).all(Table::is_written_plainly);
        let is_edited = |test: fn(&Edit) -> bool| self.edits.iter().any(|edit| test(edit));
        let written = match kind {
            Kind::Sections if self.is_anew => self.sections(),
            Kind::Rooms if self.is_anew || !is_plain || is_edited(|it| matches!(it, Edit::SetRoom(_))) => {
                let room = |id| [records::room(term, id), self.cells_at(&term.rooms[id].source, OF_ROOMS)].concat();
                term.real_rooms().map(room).collect()
            }
            Kind::Groups if self.is_anew || !is_plain => {
                let groups = term.groups.indices().flat_map(|id| records::group(term, id));
                self.with_needs(kind, Field::Group, groups.collect())
            }
            Kind::Requests if self.is_anew || !is_plain || is_edited(|it| it.student().is_some()) => {
                let students = term.students.indices().filter(|&id| term.students[id].group.is_none());
                self.with_needs(kind, Field::Student, students.flat_map(|id| records::requests(term, id)).collect())
            }
            Kind::Patterns if self.is_anew && self.of_kind(kind).next().is_none() => records::patterns(term),
            Kind::Travel if self.tables.is_empty() => records::travel(term),
            Kind::Unavailable => self.unavailable(&mut table),
            _ => {
                self.of_kind(kind).flat_map(Table::all_rows).for_each(|row| self.copy(row, &mut table));
                if kind == Kind::Findings && self.is_anew { records::doubts(term) } else { Vec::new() }
            }
        };
        written.into_iter().for_each(|record| table.push(record));
        table
    }

    fn sections(&self) -> Vec<Record> {
        let (term, mut all) = (self.term, Vec::new());
        for (id, section) in term.sections.iter_enumerated() {
            for (place, mut record) in records::section(term, id).into_iter().enumerate() {
                let source = section.meetings.get(place).map(|&id| &term.meetings[id].source);
                record.extend(source.into_iter().flat_map(|source| self.cells_at(source, &[Field::Rooms])));
                all.push(record);
            }
        }
        all
    }

    /// What a row says that the term does not hold in so many words.
    fn cells_at(&self, source: &Source, fields: &[Field]) -> Record {
        let row = self.tables.iter().find(|it| it.grid.label == source.file).and_then(|table| table.row(source.row));
        let fields =
            fields.iter().filter(|&&it| it != Field::Campus || row.is_some_and(|it| it.table.kind == Kind::Rooms));
        fields.map(|&field| (field.name(), row.map_or("", |row| row.text(field)).to_owned())).collect()
    }

    /// Adds what people need of their rooms to the rows that name them first.
    fn with_needs(&self, kind: Kind, whom: Field, mut records: Vec<Record>) -> Vec<Record> {
        let mut needs: FxHashMap<&str, BTreeSet<&str>> = FxHashMap::default();
        for row in self.of_kind(kind).filter(|table| table.has(Field::Features)).flat_map(Table::all_rows) {
            needs.entry(row.text(whom)).or_default().extend(items(row.text(Field::Features)));
        }
        for record in &mut records {
            let own = needs.remove(&*record[0].1);
            record.extend(own.map(|own| ("features", records::list(own))));
        }
        records
    }

    /// Copies the rows that will do, and gives the others.
    fn unavailable(&self, table: &mut PlainTable) -> Vec<Record> {
        let (term, rows) = (self.term, || self.of_kind(Kind::Unavailable).flat_map(Table::all_rows));
        let is_literal =
            |it: &Table| it.is_written_plainly() && it.is_stated && !it.has(Field::Available) && !it.has(Field::Busy);
        let is_replaced =
            |edit: &&Edit| matches!(edit, Edit::SetRoomAvailability { .. } | Edit::SetInstructorAvailability { .. });
        if !self.tables.is_empty()
            && self.of_kind(Kind::Unavailable).all(is_literal)
            && !self.edits.iter().any(is_replaced)
        {
            rows().for_each(|row| self.copy(row, table));
            let closed = term.real_rooms().map(|id| &term.rooms[id]).flat_map(|room| {
                let of_edits = room.unavailable.iter().filter(|closed| !closed.source.is_known());
                of_edits.map(|closed| records::period("room", &room.name, &Period::of(term, closed.time)))
            });
            return closed.collect();
        }
        // A row about a course, a group or everyone holds for sections that are yet to come.
        let is_general = |row: &Row| {
            [Field::Instructor, Field::Room, Field::Section].iter().all(|&it| matches!(row.text(it), "" | "*"))
                && !row.table.has(Field::Available)
                && !row.table.has(Field::Busy)
        };
        let copied: BTreeSet<Source> = rows().filter(is_general).map(Row::source).collect();
        rows().filter(is_general).for_each(|row| self.copy(row, table));
        let of = |whom: &'static str, name: &str, closed: &[Unavailable]| -> Vec<Record> {
            let own =
                closed.iter().filter(|it| !copied.contains(&it.source) && !self.apart.contains(&&*it.source.file));
            own.map(|closed| records::period(whom, name, &Period::of(term, closed.time))).collect()
        };
        let instructors = term.instructors.iter().flat_map(|it| of("instructor", &it.name, &it.unavailable));
        let rooms = term.real_rooms().flat_map(|id| of("room", &term.rooms[id].name, &term.rooms[id].unavailable));
        let meetings =
            term.meetings.iter().flat_map(|it| of("section", &term.sections[it.sections[0]].name, &it.unavailable));
        instructors.chain(rooms).chain(meetings).collect()
    }

    /// Adds a row under plain names, without what is cancelled. A plain table keeps its columns of notes.
    fn copy(&self, row: Row, to: &mut PlainTable) {
        let (table, mut cells) = (row.table, Vec::new());
        let is_repeat = table.columns.iter().all(|column| row.at(column).text == table.headers[column.index]);
        for (index, header) in table.headers.iter().enumerate() {
            let text = row.at_index(index).text;
            let Some(column) = table.columns.iter().find(|column| column.index == index) else {
                let is_note = table.plain && !header.is_empty() && !table.ignored.contains(&index);
                cells.extend(is_note.then(|| (header.as_str(), text.to_owned())));
                continue;
            };
            let gone = match column.field {
                Field::Section | Field::Sections | Field::Parent | Field::CrossList => Some(&self.gone[0]),
                Field::Course | Field::CourseA | Field::CourseB | Field::Alternatives => Some(&self.gone[1]),
                _ => None,
            };
            let text = match gone.filter(|gone| items(text).any(|name| gone.contains(&squash(name)))) {
                Some(gone) => {
                    let left = records::list(items(text).filter(|name| !gone.contains(&squash(name))));
                    if left.is_empty()
                        && !matches!(column.field, Field::Parent | Field::CrossList | Field::Alternatives)
                    {
                        return;
                    }
                    left
                }
                None => text.to_owned(),
            };
            cells.extend((!column.echo && column.field != Field::Sample).then_some((column.field.name(), text)));
        }
        if !is_repeat {
            to.push(cells);
        }
    }
}

const OF_ROOMS: &[Field] = &[Field::PartOf, Field::Changeover, Field::Reserved, Field::Campus];
