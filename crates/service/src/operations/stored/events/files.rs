//! Loading a OneRoster or Canvas export.

use std::collections::BTreeSet;

use jiff::Timestamp;
use timeweave_ingest::events::{Event, FILE_SOURCE, Holdings, Loaded, Memory, Roster, RosterEvents, RosterKind};
use timeweave_ingest::{Faults, InputFile};
use timeweave_store::{StoreError, TermRow, Transaction};
use timeweave_wire::v1::{self, EnrolmentFileKind};

use super::super::version::edits_from_wire;
use super::super::view::Found;
use super::super::{Operations, Result, find_term};
use super::{Arrival, SYSTEM};
use crate::{Caller, OperationError, Permission};

impl Operations {
    /// Applies the events that an export stands for, as one version.
    pub fn load_enrolments(
        &self,
        caller: &Caller,
        header: v1::LoadEnrolmentsHeader,
        files: &[InputFile],
    ) -> Result<v1::LoadEnrolmentsResponse> {
        let answer = self.load(caller, &header, || Roster::read(files, &header.student_roles))?;
        Ok(answer.loaded.unwrap_or_default())
    }

    /// The same, with what was passed over.
    #[doc(hidden)]
    pub fn load_export(
        &self,
        caller: &Caller,
        header: v1::LoadEnrolmentsHeader,
        files: &[InputFile],
    ) -> Result<v1::LoadExportResponse> {
        self.load(caller, &header, || Roster::read_past_bad_rows(files, &header.student_roles))
    }

    fn load(
        &self,
        caller: &Caller,
        header: &v1::LoadEnrolmentsHeader,
        read: impl FnOnce() -> std::result::Result<Roster, Faults>,
    ) -> Result<v1::LoadExportResponse> {
        caller.need(Permission::SendEvents)?;
        self.term_row(&header.term)?;
        let now = Timestamp::now();
        let as_of = header.as_of.map_or(Ok(now), |time| Timestamp::new(time.seconds, time.nanos));
        // A time that has not come would silence the events until then.
        let as_of = as_of.map_err(|error| OperationError::Invalid(format!("`as_of` is no time: {error}")))?.min(now);
        let mut roster = read()?;
        match EnrolmentFileKind::try_from(header.kind) {
            Ok(EnrolmentFileKind::Unspecified) => {}
            Ok(EnrolmentFileKind::Snapshot) => roster.kind = RosterKind::Snapshot,
            Ok(EnrolmentFileKind::Delta) => roster.kind = RosterKind::Delta,
            Err(_) => {
                return Err(OperationError::Invalid("this release does not know that kind; see events.proto".into()));
            }
        }
        let mut loaded = Loaded::default();
        // The export is held against the term in the transaction that changes it, or an event could slip in between.
        let receipt = self.take(&caller.stamp(), |tx| {
            let term = find_term(tx, &header.term)?;
            loaded = self.remember(tx, &term, &roster, as_of, header.force)?;
            let arrival = |text: &String| Arrival::sent(Event::read(text.as_bytes(), now), &term.name, now);
            Ok([(term.name.clone(), loaded.events.events.iter().map(arrival).collect())].into())
        })?;
        let Loaded { events: RosterEvents { unchanged, left_out, .. }, notes, warnings, .. } = loaded;
        let is_snapshot = roster.kind == RosterKind::Snapshot;
        let loaded = Some(v1::LoadEnrolmentsResponse {
            kind: if is_snapshot { EnrolmentFileKind::Snapshot } else { EnrolmentFileKind::Delta }.into(),
            receipt: Some(receipt),
            unchanged: unchanged as u64,
            left_out: left_out as u64,
            others: roster.others as u64,
        });
        Ok(v1::LoadExportResponse { loaded, notes, warnings })
    }

    /// Does all that loading an export does, but for entering its events.
    fn remember(
        &self,
        tx: &Transaction,
        term: &TermRow,
        roster: &Roster,
        as_of: Timestamp,
        force: bool,
    ) -> Result<Loaded> {
        let (is_snapshot, mut feed) = (roster.kind == RosterKind::Snapshot, tx.feed(term.id)?.unwrap_or_default());
        let snapshot = feed.snapshot_time.parse::<Timestamp>().ok();
        if let Some(later) = snapshot.filter(|&taken| is_snapshot && taken > as_of) {
            let problem = format!("this snapshot is as of {as_of}, and the term has one as of {later}");
            return Err(OperationError::NotReady(format!("{problem}; load a newer one, or correct --as-of")));
        }
        let present = self.view_of(tx, &Caller::system(SYSTEM), term, &Found::Present)?;
        let holdings = Holdings {
            term: present.version.term(),
            present: &present.outcome.timetable,
            files: &present.version.files.reading.term,
            edits: &edits_from_wire(tx.contents(term.id, term.version)?.edits)?,
            version: term.version,
            snapshot,
            now: Timestamp::now(),
        };
        let damaged = |_| StoreError::Damaged("the records of earlier enrolment files cannot be read".into());
        let before = Memory::from_entries(tx.export_entries(term.id)?).map_err(damaged)?;
        let loaded = roster.load(&holdings, &before, as_of);
        if !loaded.faults.is_empty() {
            return Err(Faults(loaded.faults).into());
        }
        let RosterEvents { left_out, held, .. } = loaded.events;
        if left_out * 2 > held && !force {
            let mend = "check that it is whole and of this term, and then load it with --force";
            let problem = format!("this snapshot would drop {left_out} of the term's {held} enrolments; {mend}");
            return Err(OperationError::NotReady([vec![problem], loaded.notes].concat().join("\n")));
        }
        tx.change_export_entries(term.id, loaded.memory.changes(&before))?;
        if is_snapshot {
            feed.snapshot_time = as_of.to_string();
            tx.put_feed(term.id, &feed)?;
        }
        forget_outdated(tx, &term.name, is_snapshot.then_some(as_of), &loaded.withdrawn)?;
        Ok(loaded)
    }
}

/// Takes out the rows of earlier exports that are set aside and no longer count: those up to the time of a snapshot,
/// which sets aside again what is still wrong, and those that are now known to mean another section.
fn forget_outdated(
    tx: &Transaction,
    term: &str,
    snapshot: Option<Timestamp>,
    withdrawn: &BTreeSet<(String, String)>,
) -> Result<()> {
    if snapshot.is_none() && withdrawn.is_empty() {
        return Ok(());
    }
    for kept in tx.set_aside_from(term, FILE_SOURCE)? {
        let event = Event::read(kept.text.as_bytes(), Timestamp::now());
        let names = event.edits.iter().flatten().find_map(|edit| edit.student().zip(edit.section()));
        let is_withdrawn =
            names.is_some_and(|(student, section)| withdrawn.contains(&(student.into(), section.into())));
        if is_withdrawn || (snapshot.is_some() && event.order.time <= snapshot) {
            tx.take_set_aside(kept.number)?;
        }
    }
    Ok(())
}
