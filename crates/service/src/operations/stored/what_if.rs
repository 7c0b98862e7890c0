//! What follows from the edits of a what-if.

use timeweave_report::internal::Consequences;
use timeweave_wire::v1;

use super::merge::scope_of;
use super::solve::pinned;
use super::terms::find_version;
use super::version::fallout;
use super::{Operations, Result};
use crate::{Caller, Permission, messages, privacy};

impl Operations {
    /// A version's buildings, with their rooms.
    pub fn list_buildings(&self, caller: &Caller, request: v1::VersionRequest) -> Result<v1::BuildingList> {
        caller.need(Permission::Schedule)?;
        let version = self.store.read(|tx| {
            let (term, number) = find_version(tx, &request)?;
            self.read_version(tx, term.id, number, &[])
        })?;
        let buildings = timeweave_ingest::buildings(version.term()).into_iter();
        Ok(v1::BuildingList { buildings: buildings.map(|(name, rooms)| v1::ListedBuilding { name, rooms }).collect() })
    }

    /// What a what-if does to the timetable that it is held against.
    pub fn explain_what_if(&self, caller: &Caller, request: v1::CompareTimetablesRequest) -> Result<v1::WhatIfAnswer> {
        caller.need(Permission::Schedule)?;
        let view = |name| self.view(caller, &request.term, name);
        let (before, after) = (view(&request.before)?, view(&request.after)?);
        let (old, new) = (&before.version, &after.version);
        let carried = new.edited.carry(&before.outcome.timetable, old.term());
        let (fallout, mut term) = fallout((old, &before.outcome.timetable), (new, &carried));
        pinned(&term, &after.info.pinned).into_iter().for_each(|id| term.pin(id, &after.outcome.timetable));
        term.hold_all_but(&scope_of(&after.info.department));
        term.is_repair = true;
        term.move_around_closures();
        if !caller.sees_students() {
            privacy::hide_names(&mut term);
        }
        let outcome = term.outcome(after.outcome.timetable.clone());
        Ok(messages::what_if(Consequences::new(&fallout, &before.outcome.verdict, &term, &outcome)))
    }
}
