//! From the rows of recognised tables to a term.

mod calendar;
mod cross_lists;
mod drafts;
mod instructors;
mod names;
mod patterns;
mod rooms;
mod rules;
mod sections;
mod students;
mod wishes;

use names::Names;
use timeweave_model::{BuildingId, CourseId, DepartmentId, GroupId, InstructorId, SectionId, Term};

use super::entries;
use super::field::Kind;
use super::habits::Habits;
use super::log::Log;
use super::room_index::RoomIndex;
use super::table::{Row, Table};
use crate::Settings;

/// A term under construction, with its things by name.
struct Builder<'a> {
    term: Term,
    tables: &'a [Table],
    settings: &'a Settings,
    log: &'a mut Log,
    rooms: RoomIndex,
    /// The rooms with lower ids come from a rooms table.
    listed_rooms: usize,
    buildings: Names<BuildingId>,
    departments: Names<DepartmentId>,
    instructors: Names<InstructorId>,
    courses: Names<CourseId>,
    sections: Names<SectionId>,
    groups: Names<GroupId>,
}

/// Builds as much of the term as can be, so that `log` gets every fault.
pub(super) fn term(tables: &[Table], settings: &Settings, log: &mut Log) -> Term {
    let of_sections: Vec<&Table> = tables.iter().filter(|table| table.kind == Kind::Sections).collect();
    let (entries, name) = entries::read(&of_sections, settings, log);
    if entries.is_empty() {
        log.reject(crate::Fault::new(
            &of_sections[0].grid.label,
            "this holds no sections",
            "add a row for each under the header",
        ));
    }
    let stem = crate::grid::stem(&of_sections[0].grid.file);
    let name = settings.term.name.as_deref().or(name).unwrap_or(if stem == "sections" { "Term" } else { stem });
    let mut builder = Builder {
        term: Term::new(name, 1),
        tables,
        settings,
        log,
        rooms: RoomIndex::default(),
        listed_rooms: 0,
        buildings: Names::default(),
        departments: Names::default(),
        instructors: Names::default(),
        courses: Names::default(),
        sections: Names::default(),
        groups: Names::default(),
    };
    settings.weights.apply(&mut builder.term.weights);
    settings.points.apply(&mut builder.term.points);
    builder.set_calendar(&entries);
    builder.read_rooms();
    let owners = builder.add_sections(&entries);
    let mut drafts = builder.draft_meetings(&entries, &owners);
    builder.join_cross_listed(&entries, &owners, &mut drafts);
    builder.add_meetings(&drafts);
    builder.offer_patterns(&drafts);
    builder.read_instructors();
    builder.read_travel();
    builder.read_unavailable();
    builder.read_preferences();
    builder.read_requests();
    builder.read_groups();
    builder.read_demand();
    builder.read_rules();
    builder.term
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
