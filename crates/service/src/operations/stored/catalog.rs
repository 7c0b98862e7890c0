//! What a version of a term has in it.

use timeweave_model::{DepartmentId, Section, Term, Unavailable};
use timeweave_wire::v1;

use super::terms::find_version;
use super::{Operations, Result};
use crate::messages::time;
use crate::{Caller, Permission};

impl Operations {
    /// A version's sections, rooms, instructors and departments.
    pub fn get_catalog(&self, caller: &Caller, request: v1::VersionRequest) -> Result<v1::Catalog> {
        caller.need(Permission::Schedule)?;
        let version = self.store.read(|tx| {
            let (term, number) = find_version(tx, &request)?;
            self.read_version(tx, term.id, number, &[])
        })?;
        let term = version.term();
        let times = |closed: &[Unavailable]| closed.iter().map(|closed| time(term, closed.time)).collect();
        let sections = term.sections.iter().map(|section| v1::CatalogSection {
            name: section.name.clone(),
            course: term.courses[section.course].name.clone(),
            title: section.title.clone(),
            department: department_name(term, section.department).to_owned(),
            size: section.size,
            limit: section.limit,
            instructors: instructors(term, section),
            meetings: section.meetings.len() as u32,
        });
        let rooms = term.real_rooms().map(|id| &term.rooms[id]).map(|room| v1::CatalogRoom {
            name: room.name.clone(),
            capacity: room.capacity,
            building: room.building.map(|id| term.buildings[id].clone()).unwrap_or_default(),
            r#type: room.room_type.clone().unwrap_or_default(),
            features: room.features.clone(),
            department: department_name(term, room.department).to_owned(),
            unavailable: times(&room.unavailable),
        });
        let instructor = |one: &timeweave_model::Instructor| v1::CatalogInstructor {
            name: one.name.clone(),
            unavailable: times(&one.unavailable),
        };
        Ok(v1::Catalog {
            version: version.number,
            departments: term.departments.raw.clone(),
            sections: sections.collect(),
            rooms: rooms.collect(),
            instructors: term.instructors.iter().map(instructor).collect(),
        })
    }
}

/// Empty for none.
pub(super) fn department_name(term: &Term, department: Option<DepartmentId>) -> &str {
    department.map_or("", |id| &term.departments[id])
}

/// Whoever teaches any of a section's meetings, by name.
pub(super) fn instructors(term: &Term, section: &Section) -> Vec<String> {
    let ids = section.meetings.iter().flat_map(|&meeting| &term.meetings[meeting].instructors);
    let names: std::collections::BTreeSet<_> = ids.map(|&id| term.instructors[id].name.clone()).collect();
    names.into_iter().collect()
}
