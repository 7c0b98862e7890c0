//! From the rows of recognised tables to a term.

mod attendance;
mod basis;
pub(crate) mod calendar;
mod closures;
mod compulsory;
mod cross_lists;
mod crowds;
mod day_swaps;
mod diary;
mod doubts;
mod drafts;
mod either_weeks;
mod fixed;
mod free_times;
mod halls;
mod hours;
mod humane;
mod instructors;
mod kinship;
mod labs;
mod longest_term;
mod names;
mod off_pattern;
mod omissions;
mod outside;
mod part_of_term;
mod patterns;
mod policies;
mod pool;
mod prices;
mod request_terms;
mod room_needs;
mod room_remarks;
mod room_sets;
mod rooms;
mod rules;
mod scope;
mod sections;
mod sequences;
mod sites;
mod slots;
mod spelled_alike;
mod stakes;
mod stated;
mod stated_rules;
mod students;
mod subjects;
mod substitutes;
mod together;
mod turns;
mod usual_rooms;
mod usual_times;
mod week_start;
mod wishes;

pub(crate) use basis::{Basis, Traits};
use drafts::Draft;
pub(crate) use drafts::extend_with_new;
pub(crate) use names::Names;
pub(crate) use patterns::Patterns;
pub(crate) use rooms::{features, room_type};
pub use stated::{Ask, Stated};
pub(crate) use stated_rules::move_into_term;
use timeweave_model::{Additions, BuildingId, CourseId, DepartmentId, GroupId, InstructorId, SectionId, Term};
pub(crate) use turns::are_turns;

use super::entries::{self, Entry};
use super::field::{Field, Kind};
use super::habits::Habits;
use super::log::Log;
use super::own_sheet::{Listed, Origin, Sheet};
use super::room_index::RoomIndex;
use super::table::{Row, Table};
use super::week_numbers::Numbering;
use super::{damage, one_day, unread};
use crate::{Generation, Settings};

/// A term under construction, with its things by name.
struct Builder<'a> {
    term: Term,
    additions: Additions,
    basis: Basis,
    tables: &'a [Table],
    settings: &'a Settings,
    log: &'a mut Log,
    rooms: RoomIndex,
    buildings: Names<BuildingId>,
    departments: Names<DepartmentId>,
    instructors: Names<InstructorId>,
    courses: Names<CourseId>,
    sections: Names<SectionId>,
    groups: Names<GroupId>,
    /// The dates of most sections, where a few stretch the term beyond them.
    usual_dates: Option<(jiff::civil::Date, jiff::civil::Date)>,
    /// How the files number the weeks.
    numbering: Numbering,
    /// What the files call the term that is read.
    chosen_term: &'a str,
}

/// Builds as much of the term as can be, so that `log` gets every fault.
pub(super) fn term(tables: &[Table], settings: &Settings, log: &mut Log) -> (Term, Additions, Basis, Vec<Sheet>) {
    let of_sections: Vec<&Table> = tables.iter().filter(|table| table.kind == Kind::Sections).collect();
    let (entries, name) = entries::read(&of_sections, settings, log);
    let mut entries = super::loads::sections(entries, settings, log);
    if entries.is_empty() {
        let reasons = log.reasons_to_leave_out(of_sections[0]);
        let (why, mend) = match reasons.as_str() {
            "" => (String::new(), "add a row for each under the header"),
            _ => (
                format!(", as every row was left out ({reasons})"),
                "give a list of weekly classes, each with its name",
            ),
        };
        log.reject(crate::Fault::new(&of_sections[0].grid.label, format!("this holds no sections{why}"), mend));
    }
    let is_wary = log.generation() >= Generation::Second;
    if is_wary {
        damage::report(tables, &entries, log);
        unread::refuse(tables, &entries, settings, log);
    }
    let chosen_term = name.or(settings.term.name.as_deref()).unwrap_or("this term");
    let stem = crate::file::stem(&of_sections[0].grid.file);
    let name = settings.term.name.as_deref().or(name).unwrap_or(if stem == "sections" { "Term" } else { stem });
    let mut builder = Builder {
        term: Term::new(name, 1),
        additions: Additions::default(),
        basis: Basis { generation: log.generation(), is_bare: log.is_released, ..Basis::default() },
        tables,
        settings,
        log,
        rooms: RoomIndex::default(),
        buildings: Names::default(),
        departments: Names::default(),
        instructors: if is_wary { Names::of_people() } else { Names::default() },
        courses: Names::default(),
        sections: Names::default(),
        groups: Names::default(),
        usual_dates: None,
        numbering: Numbering::default(),
        chosen_term,
    };
    settings.weights.apply(&mut builder.term.weights);
    settings.points.apply(&mut builder.term.points);
    builder.set_calendar(&entries);
    if is_wary {
        builder.numbering =
            Numbering::settle(&builder.term, builder.additions.week_start(), &mut entries, settings, builder.log);
    }
    if is_wary {
        builder.read_day_swaps();
        builder.split_hours(&mut entries);
    }
    builder.read_rooms();
    if is_wary {
        builder.read_halls();
        builder.read_room_remarks(&mut entries);
    }
    let owners = builder.add_sections(&entries);
    let (drafts, turns) = builder.draft_meetings(&entries, &owners);
    let mut drafts = if is_wary { turns::parted(drafts, &turns) } else { drafts };
    if is_wary {
        builder.report_sections_outside(&entries);
    }
    builder.refuse_endless_sections(&mut drafts);
    builder.part_campuses(&mut drafts);
    builder.apply_sessions(&mut drafts);
    if is_wary {
        builder.join_rooms(&mut drafts);
    }
    builder.join_cross_listed(&entries, &owners, &mut drafts);
    builder.part_shared_weeks(&mut drafts);
    builder.find_sites(&mut drafts);
    builder.excuse_from_second_places(&mut drafts);
    builder.hold_supervised(&mut drafts);
    builder.add_meetings(&drafts);
    builder.offer_patterns(&drafts);
    if is_wary {
        builder.offer_slots(&drafts);
        builder.offer_either_weeks(&drafts);
        builder.list_off_pattern(&drafts);
    }

    builder.record_omissions(&entries);
    builder.estimate_seats();
    builder.read_instructors();
    builder.admit_instructors_of_kept_rows();
    builder.read_travel();
    builder.read_requests();
    builder.read_groups(&entries, &owners);
    builder.read_unavailable();
    builder.read_preferences();
    builder.read_demand();
    builder.read_rules();
    builder.basis.traits = usual_rooms::traits(&drafts, builder.basis.generation);
    if is_wary {
        builder.read_room_needs(&drafts);
    }
    builder.basis.follow_offshoots();
    builder.basis.terms = std::mem::take(&mut builder.log.terms);
    builder.read_diary();
    builder.basis.unraised = (builder.term.points.time_change, builder.term.weights);
    for note in builder.basis.derive(&mut builder.term, &mut builder.additions, settings) {
        builder.log.note(note);
    }
    if is_wary {
        builder.note_merged_names(&entries);
        // What exceptions and bookings break is never in doubt.
        let diary = builder.additions.diary_mut();
        let stated = (std::mem::take(&mut diary.exceptions), std::mem::take(&mut diary.bookings));
        builder.grade(&drafts, &entries);
        let diary = builder.additions.diary_mut();
        (diary.exceptions, diary.bookings) = stated;
    }
    let sheets = of_sections.iter().filter_map(|table| sheet(table, &entries, &owners, &drafts, &builder)).collect();
    (builder.term, builder.additions, builder.basis, sheets)
}

/// Where each section and each meeting stands in one table.
fn sheet(table: &Table, entries: &[Entry], owners: &[SectionId], drafts: &[Draft], builder: &Builder) -> Option<Sheet> {
    let habits = entries.iter().find(|entry| std::ptr::eq(entry.row.table, table))?.habits;
    let mut origins = Vec::new();
    for ((meeting, held), draft) in builder.term.meetings.iter_enumerated().zip(drafts) {
        for piece in
            draft.pieces.iter().filter(|piece| std::ptr::eq(piece.row.table, table) && piece.part != one_day::REMNANT)
        {
            let room = held.present_room.filter(|_| !piece.room.is_empty());
            // Of a class in several rooms, each piece has one.
            let members: Vec<_> = room.into_iter().flat_map(|room| builder.term.premises().members(room)).collect();
            let own =
                (members.len() > 1).then(|| builder.rooms.find_on(&piece.room_name(), piece.row.text(Field::Campus)));
            let member = members.iter().position(|&member| Some(Some(member)) == own);
            origins.push(Origin {
                row: piece.row.line.number,
                slot: piece.slot,
                part: piece.part,
                meeting,
                span: piece.now,
                room: member.map(|at| members[at]).or(room),
                member: member.map(|at| (at, members.len())),
            });
        }
    }
    // A row is in each turn of its teachers, and is written once.
    let mut seen = rustc_hash::FxHashSet::default();
    origins.retain(|origin| seen.insert((origin.row, origin.slot, origin.part)));
    let mut listed = Vec::new();
    for (entry, &section) in entries.iter().zip(owners).filter(|(entry, _)| std::ptr::eq(entry.row.table, table)) {
        let mut rows = vec![entry.row.line.number];
        extend_with_new(&mut rows, entry.pieces.iter().map(|piece| piece.row.line.number));
        listed.extend(rows.into_iter().enumerate().map(|(place, row)| Listed {
            row,
            section,
            instructors: entry.instructors.iter().filter_map(|name| builder.instructors.get(name)).collect(),
            continues: place > 0,
            is_load: entry.load.is_some(),
        }));
    }
    listed.sort_by_key(|listed| listed.row);
    Some(Sheet { table: table.clone(), habits, origins, listed, first_week: builder.numbering.first() })
}

impl<'a> Builder<'a> {
    fn has(&self, kind: Kind) -> bool {
        self.tables.iter().any(|table| table.kind == kind)
    }

    /// The rows of all tables of one kind, each with its table's spellings.
    fn rows(&mut self, kind: Kind) -> Vec<(Row<'a>, Habits)> {
        let mut rows = Vec::new();
        for table in self.tables.iter().filter(|table| table.kind == kind) {
            let habits = Habits::of(table, self.settings, self.log);
            rows.extend(self.log.rows(table).into_iter().map(|row| (row, habits)));
        }
        rows
    }

    fn building(&mut self, name: &str) -> Option<BuildingId> {
        (!name.is_empty()).then(|| self.buildings.get_or_add(name, || self.term.buildings.push(name.to_owned())))
    }

    fn department(&mut self, name: &str) -> Option<DepartmentId> {
        (!name.is_empty()).then(|| self.departments.get_or_add(name, || self.term.departments.push(name.to_owned())))
    }
}
