//! A published term that anyone may read. Nothing that they ask for is written down.

use std::sync::Arc;

use timeweave_model::MeetingId;
use timeweave_report::Owner;
use timeweave_store::{CalendarGrant, TermRow, Transaction};
use timeweave_wire::v1::CalendarKind;

use crate::operations::Result;
use crate::operations::stored::calendars::{has, meetings_of, owner};
use crate::operations::stored::{View, cut, find_term};
use crate::{Caller, OperationError, Operations, Permission};

/// A student's is not among them.
const KINDS: [CalendarKind; 5] =
    [CalendarKind::Course, CalendarKind::Room, CalendarKind::Instructor, CalendarKind::Group, CalendarKind::Department];
/// Far more than anyone takes, and few enough for the address of a calendar.
const MOST_SECTIONS: usize = 60;

/// Whose week a visitor asks for.
pub enum Choice {
    /// The name of a kind of owner, and one of that kind.
    Owner(String, String),
    /// Some sections. Those that the timetable no longer has are left out.
    Sections(Vec<String>),
}

impl Choice {
    /// Its meetings in a public timetable.
    pub fn meetings(&self, view: &View) -> Result<Vec<MeetingId>> {
        match self {
            Self::Owner(by, name) => {
                let owners = kind_of(view, by, name)?.1.all_meetings(&view.term, &view.outcome.timetable);
                Ok(owners.into_iter().filter(|(known, _)| known == name).flat_map(|(_, meetings)| meetings).collect())
            }
            Self::Sections(names) => Ok(meetings_of(&view.term, few(names)?)),
        }
    }
}

fn kind_of(view: &View, by: &str, name: &str) -> Result<(CalendarKind, Owner)> {
    let kind = KINDS.into_iter().filter_map(|kind| Some((kind, owner(kind)?))).find(|(_, owner)| owner.name() == by);
    let mend = "ask for a course, a room, an instructor, a group or a department";
    let (kind, owner) = kind.ok_or_else(|| OperationError::Invalid(format!("`{}` has no week; {mend}", cut(by))))?;
    if !has(&view.instance, owner, name) {
        return Err(OperationError::NotFound(format!("this timetable has no {by} `{}`; search for it", cut(name))));
    }
    Ok((kind, owner))
}

fn few(sections: &[String]) -> Result<&[String]> {
    if !(1..=MOST_SECTIONS).contains(&sections.len()) {
        return Err(OperationError::Invalid(format!("pick from 1 to {MOST_SECTIONS} sections")));
    }
    Ok(sections)
}

/// A private term gets the same answer as one that does not exist.
fn public_term(tx: &Transaction, name: &str) -> Result<TermRow> {
    if !tx.public_terms()?.iter().any(|public| public == name) {
        return Err(OperationError::NotFound("there is no public timetable of that name".into()));
    }
    find_term(tx, name)
}

#[doc(hidden)]
impl Operations {
    /// Lets anyone read what is published of a term, now and later, or ends that.
    pub fn set_public(&self, caller: &Caller, term: &str, is_public: bool) -> Result<()> {
        caller.need(Permission::Manage)?;
        self.store.write(|tx| {
            let term = find_term(tx, term)?;
            if is_public && term.publication == 0 {
                return Err(OperationError::NotReady("nothing is published yet; publish a timetable first".into()));
            }
            if tx.set_public(term.id, is_public)? {
                let what = if is_public { "made the term public" } else { "made the term private" };
                tx.record(term.id, &caller.stamp(), what)?;
            }
            Ok(())
        })
    }

    /// The names of the public terms, the newest first.
    pub fn public_terms(&self) -> Result<Vec<String>> {
        Ok(self.store.read(|tx| tx.public_terms())?)
    }

    /// The published timetable of a public term.
    pub fn public_view(&self, term: &str) -> Result<Arc<View>> {
        self.store.read(|tx| self.view_for_anyone(tx, &public_term(tx, term)?))
    }

    /// One of its calendars.
    pub fn public_calendar(&self, term: &str, choice: &Choice) -> Result<Vec<u8>> {
        self.store.read(|tx| {
            let term = public_term(tx, term)?;
            let calendars = self.calendars_of(tx, &term)?;
            Ok(match choice {
                Choice::Owner(by, name) => {
                    let (kind, _) = kind_of(&*self.view_for_anyone(tx, &term)?, by, name)?;
                    calendars.calendar(&CalendarGrant { term: term.id, kind, name: name.clone() }, &term.name)
                }
                Choice::Sections(names) => calendars.of_sections(few(names)?, &format!("My classes, {}", term.name)),
            })
        })
    }
}
