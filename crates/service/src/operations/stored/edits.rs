//! Editing a term, and how far a department may.

use timeweave_ingest::{Edit, Edited, Faults};
use timeweave_model::{Breach, Instance, Timetable};
use timeweave_store::{TermRow, Transaction, bookings};
use timeweave_wire::v1;

use super::merge::{published, scope_of};
use super::version::edits_from_wire;
use super::{Operations, Result, check_note, cut, find_term, same_term};
use crate::{Caller, OperationError, Permission};

impl Operations {
    /// Makes a new version from some edits: all of them, or none if one is wrong.
    pub fn edit_term(&self, caller: &Caller, request: v1::EditTermRequest) -> Result<v1::Version> {
        caller.need(Permission::Schedule)?;
        check_note(&request.note)?;
        let edits = edits_from_wire(request.edits.iter().cloned())?;
        if edits.is_empty() {
            return Err(OperationError::Invalid("there are no edits; give at least one".into()));
        }
        let (term, origin) = self.store.read::<_, OperationError>(|tx| {
            let term = find_term(tx, &request.term)?;
            self.check_edits(tx, caller, &term, &[], &edits, false)?;
            Ok((term.clone(), tx.sources(term.id, term.version)?.0))
        })?;
        let note = if request.note.is_empty() { describe(&edits) } else { request.note.clone() };
        self.store.write(|tx| {
            // Edits that came meanwhile do no harm, or a stream of events would keep everyone else out.
            let latest = same_term(tx, &term)?.version;
            if ![0, latest].contains(&request.if_version) || tx.sources(term.id, latest)?.0 != origin {
                return Err(OperationError::Stale(format!("the term is now at version {latest}; look at it again")));
            }
            Ok(tx.add_edits(term.id, &request.edits, &caller.stamp(), &note)?)
        })
    }

    /// Refuses edits that cannot apply to the latest version with `earlier` on top, or that are not the caller's to
    /// make. In a what-if, which changes nothing, anyone may try anything with a room.
    pub(super) fn check_edits(
        &self,
        tx: &Transaction,
        caller: &Caller,
        term: &TermRow,
        earlier: &[v1::Edit],
        edits: &[Edit],
        is_what_if: bool,
    ) -> Result<()> {
        if !caller.sees_students() && edits.iter().any(|edit| edit.student().is_some()) {
            return Err(OperationError::Forbidden("only the registrar may edit what students take".into()));
        }
        let before = self.read_version(tx, term.id, term.version, earlier)?;
        let mut all = edits_from_wire(tx.contents(term.id, term.version)?.edits.into_iter().chain(earlier.to_vec()))?;
        let first = all.len();
        all.extend_from_slice(edits);
        let after = before.files.reading.edited(&before.files.settings, &all);
        let refused = after.refused.iter().filter(|refusal| refusal.index >= first);
        let faults: Vec<_> = refused.map(|refusal| refusal.fault.clone()).collect();
        if !faults.is_empty() {
            return Err(Faults(faults).into());
        }
        if caller.may(Permission::Manage) {
            return Ok(());
        }
        let owned = edits.iter().filter(|edit| !(is_what_if && is_of_a_room(edit)));
        check_ownership(&caller.department, &before.edited, &after, owned)?;
        let stored = match published(tx, term.id, term.publication)? {
            Some(stored) => stored,
            None => timeweave_store::named(before.term(), &Timetable::present(before.term())),
        };
        let after = after.instance();
        let (old, new) = (bookings(&after, &stored), timeweave_store::resolve_in(&after, &stored));
        check_bookings(&caller.department, &after, edits, &old, &new, is_what_if)
    }
}

fn is_of_a_room(edit: &Edit) -> bool {
    use Edit::{CloseRoom, ReopenRoom, SetRoom, SetRoomAvailability};
    matches!(edit, SetRoom(_) | CloseRoom { .. } | ReopenRoom { .. } | SetRoomAvailability { .. })
}

fn check_ownership<'a>(
    department: &str,
    before: &Edited,
    after: &Edited,
    edits: impl Iterator<Item = &'a Edit> + Clone,
) -> Result<()> {
    let is_added = |name| edits.clone().any(|edit| matches!(edit, Edit::AddSection(new) if new.section == name));
    for edit in edits.clone() {
        // A section that these edits add had no owner before them.
        let follows = !matches!(edit, Edit::AddSection(_)) && edit.section().is_some_and(is_added);
        let owners = if follows { after } else { before }.departments(edit);
        if owners != [department] {
            let others: Vec<String> = owners.into_iter().filter(|owner| owner != department).collect();
            let whose = if others.is_empty() { "the whole campus".into() } else { others.join(" and ") };
            let edit = cut(&edit.to_string());
            return Err(OperationError::Forbidden(format!(
                "{edit}: that concerns {whose}, and this token acts for {department}; ask the registrar"
            )));
        }
    }
    Ok(())
}

/// An edit that gives a section a place books it, and must not do what publishing would refuse.
fn check_bookings(
    department: &str,
    term: &Instance,
    edits: &[Edit],
    old: &Timetable,
    new: &Timetable,
    is_what_if: bool,
) -> Result<()> {
    let placing = edits.iter().filter(|edit| matches!(edit, Edit::AddSection(_) | Edit::PinSection { .. }));
    let names: Vec<&str> = placing.filter_map(Edit::section).collect();
    let sections = term.sections.iter().filter(|section| names.contains(&&*section.name));
    let meetings: Vec<_> = sections.flat_map(|section| section.meetings.iter().copied()).collect();
    for &id in &meetings {
        let had = old.placements[id].and_then(|placement| placement.room);
        let room = term.meetings[id].present_room.filter(|&room| Some(room) != had);
        if let Some(room) = room.filter(|&room| !scope_of(department).opens(term, room)) {
            let room = &term.rooms[room].name;
            return Err(OperationError::Forbidden(format!("{room} is another department's; ask the registrar")));
        }
    }
    let is_moved = |id: &_| meetings.contains(id) && old.placements[*id] != new.placements[*id];
    if is_what_if || !meetings.iter().any(is_moved) {
        return Ok(());
    }
    let mut clashes = term.check(new).violations.into_iter().filter(|one| matches!(one.breach, Breach::RoomClash(_)));
    match clashes.find(|clash| clash.meetings.iter().any(is_moved)) {
        Some(clash) => Err(OperationError::NotReady(format!("{}; choose another time or room", clash.message))),
        None => Ok(()),
    }
}

/// For the history, which departments read too, so it names no student.
pub(super) fn describe(edits: &[Edit]) -> String {
    match (edits.iter().find(|edit| edit.student().is_none()), edits.len()) {
        (Some(edit), 1) => cut(&edit.to_string()),
        (Some(edit), count) => format!("{}, and {} more", cut(&edit.to_string()), count - 1),
        (None, 1) => "1 change to what a student takes".into(),
        (None, count) => format!("{count} changes to what students take"),
    }
}
