//! Loading a OneRoster or Canvas export.

use jiff::Timestamp;
use timeweave_ingest::InputFile;
use timeweave_ingest::events::{Event, FILE_SOURCE, Roster, RosterEvents, RosterKind};
use timeweave_wire::v1::{self, EnrolmentFileKind};

use super::super::view::PRESENT;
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
        caller.need(Permission::SendEvents)?;
        let (present, now) = (self.view(&Caller::system(SYSTEM), &header.term, PRESENT)?, Timestamp::now());
        let as_of = header.as_of.map_or(Ok(now), |time| Timestamp::new(time.seconds, time.nanos));
        // A time that has not come would silence the events until then.
        let as_of = as_of.map_err(|error| OperationError::Invalid(format!("`as_of` is no time: {error}")))?.min(now);
        let mut roster = Roster::read(files, &header.student_roles)?;
        match EnrolmentFileKind::try_from(header.kind) {
            Ok(EnrolmentFileKind::Unspecified) => {}
            Ok(EnrolmentFileKind::Snapshot) => roster.kind = RosterKind::Snapshot,
            Ok(EnrolmentFileKind::Delta) => roster.kind = RosterKind::Delta,
            Err(_) => {
                return Err(OperationError::Invalid("this release does not know that kind; see events.proto".into()));
            }
        }
        let is_snapshot = roster.kind == RosterKind::Snapshot;
        let RosterEvents { events, unchanged, left_out, held } =
            roster.events(present.version.term(), &present.outcome.timetable, present.version.number, as_of);
        if left_out * 2 > held && !header.force {
            let mend = "check that it is whole and of this term, and then load it with --force";
            let problem = format!("this snapshot would drop {left_out} of the term's {held} enrolments");
            return Err(OperationError::NotReady(format!("{problem}; {mend}")));
        }
        let arrivals =
            events.iter().map(|text| Arrival::sent(Event::read(text.as_bytes(), now), &header.term)).collect();
        let receipt = self.take(&caller.stamp(), |tx| {
            let term = find_term(tx, &header.term)?;
            if is_snapshot {
                let mut feed = tx.feed(term.id)?.unwrap_or_default();
                if let Some(later) = feed.snapshot_time.parse::<Timestamp>().ok().filter(|&taken| taken > as_of) {
                    let problem = format!("this snapshot is as of {as_of}, and the term has one as of {later}");
                    return Err(OperationError::NotReady(format!("{problem}; load a newer one, or correct --as-of")));
                }
                feed.snapshot_time = as_of.to_string();
                tx.put_feed(term.id, &feed)?;
                // The rows that are still wrong are set aside again.
                tx.forget_set_aside(&term.name, FILE_SOURCE)?;
            }
            Ok([(term.name, arrivals)].into())
        })?;
        Ok(v1::LoadEnrolmentsResponse {
            kind: if is_snapshot { EnrolmentFileKind::Snapshot } else { EnrolmentFileKind::Delta }.into(),
            receipt: Some(receipt),
            unchanged: unchanged as u64,
            left_out: left_out as u64,
            others: roster.others as u64,
        })
    }
}
