//! The published timetable as calendars to subscribe to.

use std::collections::HashMap;

use timeweave_model::{MeetingId, Term};
use timeweave_report::{Feed, Owner};
use timeweave_store::{CalendarGrant, EventRevision, Stamp, TermRow, Transaction, resolve_in};
use timeweave_wire::v1::{self, CalendarKind};

use super::tokens::new_secret;
use super::view::find;
use super::{Operations, Result, SYSTEM, cut, find_term, same_term};
use crate::{Caller, OperationError, Permission};

impl Operations {
    /// Makes a link to one calendar of the published timetable. It lasts no longer than the caller's token.
    pub fn create_calendar_link(
        &self,
        caller: &Caller,
        request: v1::CreateCalendarLinkRequest,
    ) -> Result<v1::CalendarLink> {
        let unknown = |_| OperationError::Invalid("this release has no such kind of calendar".into());
        let kind = CalendarKind::try_from(request.kind).map_err(unknown)?;
        caller.need(if kind == CalendarKind::Student { Permission::Manage } else { Permission::Read })?;
        let (term, view) = self.store.read::<_, OperationError>(|tx| {
            let term = find_term(tx, &request.term)?;
            let view = self.view_of(tx, caller, &term, &find(tx, caller, &term, "published")?)?;
            Ok((term, view))
        })?;
        if view.term.is_in_periods() {
            let mend = "add a table `periods` with `period`, `start` and `end`, and publish again";
            return Err(OperationError::NotReady(format!("the published timetable has no clock times; {mend}")));
        } else if view.term.calendar.is_none() {
            let mend = "set term.first_date and term.last_date, and publish again";
            return Err(OperationError::NotReady(format!("the published timetable has no dates; {mend}")));
        }
        let exceptions = &view.instance.additions().diary().exceptions;
        let is_guest = || exceptions.iter().flat_map(|it| &it.instructors).any(|names| names.contains(&request.name));
        let label = match owner(kind) {
            None if request.name.is_empty() => term.name.clone(),
            None => return Err(OperationError::Invalid("say what kind of thing that name is".into())),
            Some(owner) if has(&view.term, owner, &request.name) || (owner == Owner::Instructor && is_guest()) => {
                format!("{}, {} {}", term.name, owner.name(), request.name)
            }
            Some(owner) => {
                let (kind, name) = (owner.name(), cut(&request.name));
                return Err(OperationError::NotFound(format!("the published timetable has no {kind} `{name}`")));
            }
        };
        let secret = new_secret();
        self.store.write(|tx| {
            let grant = CalendarGrant { term: same_term(tx, &term)?.id, kind, name: request.name };
            let token_id = tx.add_calendar_link(&secret, &label, &grant, caller.token, &caller.stamp())?;
            Ok(v1::CalendarLink { path: format!("/calendars/{secret}.ics"), token_id })
        })
    }

    /// The calendar that a link's secret opens, as it is published now.
    pub fn calendar(&self, secret: &str) -> Result<Vec<u8>> {
        self.store.read(|tx| {
            let grant = tx.calendar_grant(secret)?.ok_or_else(gone)?;
            let term = tx.term_by_id(grant.term)?.ok_or_else(gone)?;
            Ok(self.calendars_of(tx, &term)?.calendar(&grant, &term.name))
        })
    }

    /// The calendars of the published timetable, with the exceptions and bookings that have been made since.
    pub(super) fn calendars_of(&self, tx: &Transaction, term: &TermRow) -> Result<std::sync::Arc<Published>> {
        let key = (term.id, term.publication, tx.sources(term.id, term.version)?.0);
        self.memory.feeds.get(key, || {
            // Files that are restored would otherwise bring back their lower sequences.
            self.memory.feeds.remove(|other| other.0 == term.id && *other != key);
            let publication = tx.publication(term.id, term.publication)?.ok_or_else(gone)?;
            let version = self.read_version(tx, term.id, publication.info.version, &[])?;
            let timetable = resolve_in(version.term(), &tx.timetable(term.id, &publication.timetable)?);
            let mut dated = version.term().clone();
            self.latest_diary(tx, term)?.iter().for_each(|latest| dated.additions_mut().diary_mut().follow(latest));
            let dateless =
                || OperationError::NotReady("the published timetable has no dates, or no clock times".into());
            let mut feed = Feed::of(&dated, &timetable, &term.uid).ok_or_else(dateless)?;
            let is_as_published = term.version == version.number;
            let revisions =
                if is_as_published { tx.event_revisions(term.id)? } else { self.revise_events(term, key.2, &feed)? };
            feed.revise(|uid| revisions.get(uid).and_then(|one| Some((one.sequence, one.time.try_into().ok()?))));
            Ok(Published { version, timetable, feed }.into())
        })
    }

    /// Raises the sequence of each event that differs from what was last published or fetched, however it came to.
    fn revise_events(&self, term: &TermRow, origin: u32, feed: &Feed) -> Result<HashMap<String, EventRevision>> {
        let events = feed.events();
        self.store.write(|tx| {
            let now = same_term(tx, term)?;
            if (now.publication, tx.sources(now.id, now.version)?.0) == (term.publication, origin) {
                tx.revise_events(term.id, &events, &Stamp::now(SYSTEM))?;
            }
            Ok(tx.event_revisions(term.id)?)
        })
    }
}

pub(super) fn gone() -> OperationError {
    OperationError::NotFound("there is no such calendar, or its link has been revoked".into())
}

/// All the calendars of one publication.
pub(super) struct Published {
    version: std::sync::Arc<super::Version>,
    timetable: timeweave_model::Timetable,
    feed: Feed,
}

impl Published {
    /// The calendar of the sections that have these names.
    pub fn of_sections(&self, names: &[String], title: &str) -> Vec<u8> {
        self.feed.calendar(title, &meetings_of(self.version.term(), names))
    }

    pub fn calendar(&self, grant: &CalendarGrant, term_name: &str) -> Vec<u8> {
        let term = self.version.term();
        let Some(owner) = owner(grant.kind) else {
            return self.feed.calendar_of(term_name, None, &term.meetings.indices().collect::<Vec<_>>());
        };
        let owned = owner.meetings(term, &self.timetable).into_iter().filter(|(name, _)| *name == grant.name);
        let meetings: Vec<MeetingId> = owned.flat_map(|(_, meetings)| meetings).collect();
        self.feed.calendar_of(&format!("{}, {term_name}", grant.name), Some((owner, grant.name.as_str())), &meetings)
    }
}

pub(super) fn owner(kind: CalendarKind) -> Option<Owner> {
    match kind {
        CalendarKind::Unspecified => None,
        CalendarKind::Room => Some(Owner::Room),
        CalendarKind::Instructor => Some(Owner::Instructor),
        CalendarKind::Department => Some(Owner::Department),
        CalendarKind::Course => Some(Owner::Course),
        CalendarKind::Group => Some(Owner::Group),
        CalendarKind::Student => Some(Owner::Student),
    }
}

pub(super) fn has(term: &Term, owner: Owner, name: &str) -> bool {
    match owner {
        Owner::Room => term.real_rooms().any(|room| term.rooms[room].name == name),
        Owner::Instructor => term.instructors.iter().any(|instructor| instructor.name == name),
        Owner::Department => term.departments.iter().any(|department| department == name),
        Owner::Course => term.courses.iter().any(|course| course.name == name),
        Owner::Group => term.groups.iter().any(|group| group.name == name),
        Owner::Student => term.students.iter().any(|student| student.group.is_none() && student.name == name),
    }
}

/// The meetings of the sections that have these names, each once.
pub(super) fn meetings_of(term: &timeweave_model::Term, names: &[String]) -> Vec<MeetingId> {
    let sections = term.sections.iter().filter(|section| names.contains(&section.name));
    let mut meetings: Vec<MeetingId> = sections.flat_map(|section| section.meetings.iter().copied()).collect();
    meetings.sort_unstable();
    meetings.dedup();
    meetings
}
