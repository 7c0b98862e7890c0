//! What a personal link opens.

use std::sync::Arc;

use timeweave_model::{Days, Instructor, MeetingId, Minutes, Term, Time, periods};
use timeweave_store::{CalendarGrant, PersonalLink, Stamp, TermRow, Transaction};
use timeweave_wire::v1::CalendarKind;

use super::answer::{Answer, Answered, MIDNIGHT, closed_by_others};
use crate::operations::Result;
use crate::operations::stored::calendars::{has, owner};
use crate::operations::stored::{Version, View};
use crate::{OperationError, Operations};

/// One person's own page.
pub struct Personal {
    pub term: String,
    pub name: String,
    /// The secret of their calendar.
    pub feed: String,
    /// The published timetable and their meetings in it, once there is one.
    pub week: Option<(Arc<View>, Vec<MeetingId>)>,
    /// Only an instructor has one.
    pub form: Option<Form>,
}

/// What an instructor needs to answer.
pub struct Form {
    /// The days that are taught, in the order of the week. Monday is 0.
    pub days: Vec<u8>,
    /// The teaching day, and the minutes of each part of it that can be marked.
    pub hours: (Minutes, Minutes),
    pub step: Minutes,
    /// What the scheduler has closed already.
    pub closed: Vec<Time>,
    pub answered: Option<Answered>,
    version: Arc<Version>,
}

impl Form {
    fn new(tx: &Transaction, row: &TermRow, version: &Arc<Version>, who: &Instructor) -> Result<Self> {
        let (term, stored): (&Term, _) = (version.term(), tx.answer(row.id, &who.name)?);
        let teaches =
            |id: &MeetingId| term.meetings[*id].instructors.iter().any(|&it| term.instructors[it].name == who.name);
        let times: Vec<Time> = term.meetings.indices().filter(teaches).flat_map(|id| term.offered_times(id)).collect();
        let in_periods = term.is_in_periods();
        let usual = if in_periods { (periods::start(1), periods::start(5)) } else { (9 * 60, 18 * 60) };
        let first = times.iter().map(|it| it.start).fold(usual.0, Minutes::min) / 60 * 60;
        let last = times.iter().map(|it| it.end).fold(usual.1, Minutes::max).div_ceil(60) * 60;
        let start = version.term().additions().week_start();
        let working = start.shift(Days(0b1_1111));
        Ok(Self {
            days: start.ordered(Days(times.iter().fold(working.0, |all, it| all | it.days.0))).collect(),
            hours: (first, if in_periods { last } else { last.min(MIDNIGHT) }),
            step: if times.iter().all(|it| it.start % 60 == 0) { 60 } else { 30 },
            closed: closed_by_others(term, who, stored.as_ref())?,
            answered: stored.map(|stored| Answered::new(&stored, term, who)).transpose()?,
            version: version.clone(),
        })
    }

    /// The term that it is about, which may be later than the published one.
    pub fn term(&self) -> &Term {
        self.version.term()
    }
}

/// A link that never was, one that was revoked and one that has ended all get this.
fn ended() -> OperationError {
    OperationError::NotFound("this link does not work, or no longer does; ask whoever sent it for a new one".into())
}

/// A person's meetings, by their name in the version, because the view has no student's.
fn meetings_in(view: &View, link: &PersonalLink) -> Vec<MeetingId> {
    let Some(owner) = owner(link.kind) else { return Vec::new() };
    let owners = owner.all_meetings(view.version.term(), &view.outcome.timetable);
    owners.into_iter().filter(|(name, _)| *name == link.name).flat_map(|(_, meetings)| meetings).collect()
}

#[doc(hidden)]
impl Operations {
    /// A link that works: its term has not ended, and still has its person.
    fn follow_link(
        &self,
        tx: &Transaction,
        link: Option<PersonalLink>,
    ) -> Result<(PersonalLink, TermRow, Arc<Version>)> {
        let link = link.ok_or_else(ended)?;
        let row = tx.term_by_id(link.term)?.ok_or_else(ended)?;
        let unreadable = |_| OperationError::NotReady("the timetable is being worked on; try again later".into());
        let version = self.read_version(tx, row.id, row.version, &[]).map_err(unreadable)?;
        let owner = owner(link.kind).ok_or_else(ended)?;
        if !super::links::is_live(&link, version.term()) || !has(version.term(), owner, &link.name) {
            return Err(ended());
        }
        Ok((link, row, version))
    }

    /// The page that a link's secret opens.
    pub fn personal_page(&self, secret: &str) -> Result<Personal> {
        self.store.read(|tx| {
            let (link, row, version) = self.follow_link(tx, tx.personal_link(secret)?)?;
            let view = (row.publication > 0).then(|| self.view_for_anyone(tx, &row)).transpose()?;
            let week = view.map(|view| (view.clone(), meetings_in(&view, &link)));
            let is_theirs = |who: &&Instructor| link.kind == CalendarKind::Instructor && who.name == link.name;
            let who = version.term().instructors.iter().find(is_theirs);
            let form = who.map(|who| Form::new(tx, &row, &version, who)).transpose()?;
            Ok(Personal { term: row.name, name: link.name, feed: link.feed, week, form })
        })
    }

    /// The calendar of the person whose calendar has this secret.
    pub fn personal_calendar(&self, feed: &str) -> Result<Vec<u8>> {
        self.store.read(|tx| {
            let (PersonalLink { term, kind, name, .. }, row, _) = self.follow_link(tx, tx.personal_feed(feed)?)?;
            Ok(self.calendars_of(tx, &row)?.calendar(&CalendarGrant { term, kind, name }, &row.name))
        })
    }

    /// Keeps an instructor's answer for the scheduler. It changes nothing in the term.
    pub fn send_answer(&self, secret: &str, answer: &Answer) -> Result<()> {
        let (link, _, version) = self.store.read(|tx| self.follow_link(tx, tx.personal_link(secret)?))?;
        if link.kind != CalendarKind::Instructor {
            return Err(OperationError::Forbidden("only an instructor's link takes an answer".into()));
        }
        answer.check(version.term())?;
        let text = serde_json::to_string(answer).map_err(|error| OperationError::Internal(error.to_string()))?;
        self.store.write(|tx| {
            tx.personal_link(secret)?.ok_or_else(ended)?;
            Ok(tx.put_answer(link.term, &text, &Stamp::now(&link.name))?)
        })
    }
}
