//! Single dates of a stored term. Their exceptions and bookings are rows that the gateway keeps, and they hold for the
//! published timetable as soon as they are made.

mod change;
mod entries;
mod keep;

use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::civil::Date;
use timeweave_model::{Calendar, Diary, Instance, Minutes, Timetable, Use};
use timeweave_report::internal::{day_in_words, free_rooms};
use timeweave_store::{TermRow, Transaction, resolve_in};
use timeweave_wire::v1;

use self::entries::Entries;
pub(super) use self::keep::ClosureRows;
use super::{Operations, Result, cut, find_term};
use crate::{Caller, OperationError, Permission, privacy};

/// What is really taught: the published timetable on its own version, with what has been said of dates since.
pub(super) struct Standing {
    /// It has no student's name.
    term: Instance,
    timetable: Timetable,
    calendar: Calendar,
    /// The latest version.
    version: u32,
}

impl Operations {
    /// All that takes place on a date.
    #[doc(hidden)]
    pub fn read_day(&self, caller: &Caller, request: v1::ReadDayRequest) -> Result<v1::DayPlan> {
        let standing = self.standing(caller, &request.term)?;
        let (first, last) = (standing.calendar.first_date, standing.calendar.last_date);
        let date = match &*request.date {
            "" => standing.today().max(first).min(last),
            text => standing.date(text)?,
        };
        let agenda = standing.term.agenda(&standing.timetable);
        let away = agenda
            .changes
            .iter()
            .filter(|(key, _)| key.1 == date)
            .map(|(key, it)| (Use::Class(key.0, date), it.usual.start));
        let mut all: BTreeMap<Use, Minutes> = away.collect();
        all.extend(agenda.on(date).iter().map(|sitting| (sitting.of, sitting.start)));
        let entries = Entries::new(&standing.term, &agenda, caller);
        let mut all: Vec<_> = all.into_iter().filter_map(|(of, start)| Some((start, entries.of(of)?))).collect();
        all.sort_by(|a, b| (a.0, &a.1.name).cmp(&(b.0, &b.1.name)));
        Ok(v1::DayPlan {
            date: date.to_string(),
            first_date: first.to_string(),
            last_date: last.to_string(),
            remark: agenda.day(date).and_then(day_in_words).unwrap_or_default(),
            entries: all.into_iter().map(|(_, entry)| entry).collect(),
        })
    }

    /// The rooms that are open and unused for some hours of a date.
    #[doc(hidden)]
    pub fn find_free_rooms(&self, caller: &Caller, request: v1::FindFreeRoomsRequest) -> Result<v1::FreeRooms> {
        let standing = self.standing(caller, &request.term)?;
        let (term, date) = (&standing.term, standing.date(&request.date)?);
        let hours = timeweave_ingest::read_hours(term, &request.hours, "the hours")?;
        let room = |room: timeweave_report::internal::FreeRoom| v1::FreeRoom {
            may_book: caller.may(Permission::Schedule)
                && (room.department.is_empty() || caller.acts_for(&room.department)),
            room: room.room,
            capacity: room.capacity,
            building: room.building,
            r#type: room.room_type,
            features: room.features,
            department: room.department,
        };
        let free = free_rooms(term, &standing.timetable, date, hours, request.seats);
        Ok(v1::FreeRooms { rooms: free.into_iter().map(room).collect() })
    }

    /// Every exception and booking, by date.
    #[doc(hidden)]
    pub fn list_one_day_changes(
        &self,
        caller: &Caller,
        request: v1::ListOneDayChangesRequest,
    ) -> Result<v1::DayEntries> {
        Ok(self.standing(caller, &request.term)?.changes(caller, |_| true))
    }

    fn standing(&self, caller: &Caller, name: &str) -> Result<Arc<Standing>> {
        caller.need(Permission::Read)?;
        self.store.read(|tx| {
            let term = find_term(tx, name)?;
            if term.publication == 0 && !caller.may(Permission::Schedule) {
                return Err(OperationError::NotFound(format!("nothing of `{}` has been published yet", term.name)));
            }
            self.memory.days.get((term.id, term.version, term.publication), || Ok(Arc::new(self.stand(tx, &term)?)))
        })
    }

    fn stand(&self, tx: &Transaction, row: &TermRow) -> Result<Standing> {
        let latest = self.read_version(tx, row.id, row.version, &[])?;
        let (mut term, timetable) = match tx.publication(row.id, row.publication)? {
            None => (latest.term().clone(), Timetable::present(latest.term())),
            Some(publication) => {
                let mut term = self.read_version(tx, row.id, publication.info.version, &[])?.term().clone();
                let timetable = resolve_in(&term, &tx.timetable(row.id, &publication.timetable)?);
                term.start_from(&timetable);
                follow(&mut term, latest.term());
                (term, timetable)
            }
        };
        privacy::hide_names(&mut term);
        let Some(calendar) = term.calendar.clone() else {
            let again = if row.publication > 0 { ", and publish again" } else { "" };
            return Err(OperationError::NotReady(format!(
                "the term has no dates; set term.first_date and term.last_date{again}"
            )));
        };
        Ok(Standing { term, timetable, calendar, version: row.version })
    }

    /// The diary of the latest files, if they can be read.
    pub(super) fn latest_diary(&self, tx: &Transaction, term: &TermRow) -> Result<Option<Diary>> {
        Ok(self.files_of(tx, term.id, term.version)?.ok().map(|files| files.reading.diary().clone()))
    }
}

/// A room that has been closed, or someone who is away, is so before any timetable has been published for that.
fn follow(term: &mut Instance, latest: &Instance) {
    let diary = latest.additions().diary();
    term.additions_mut().diary_mut().follow(diary);
    let rooms: BTreeMap<&str, _> = latest.rooms.iter_enumerated().map(|(id, room)| (&*room.name, id)).collect();
    for id in term.rooms.indices() {
        let Some(&now) = rooms.get(&*term.rooms[id].name) else { continue };
        term.rooms[id].unavailable.clone_from(&latest.rooms[now].unavailable);
        let spells = &mut term.additions_mut().diary_mut().spells;
        spells.remove(&id);
        spells.extend(diary.spells.get(&now).map(|theirs| (id, theirs.clone())));
    }
    let people: BTreeMap<&str, _> = latest.instructors.iter().map(|who| (&*who.name, &who.unavailable)).collect();
    for who in &mut term.instructors {
        if let Some(&away) = people.get(&*who.name) {
            who.unavailable.clone_from(away);
        }
    }
}

impl Standing {
    /// A date of the term.
    fn date(&self, text: &str) -> Result<Date> {
        Ok(timeweave_ingest::read_date(&self.term, &cut(text), "the date")?)
    }

    fn today(&self) -> Date {
        let (now, zone) = (jiff::Timestamp::now(), self.calendar.time_zone.as_deref().unwrap_or("UTC"));
        now.in_tz(zone).map_or(self.calendar.first_date, |here| here.date())
    }

    /// The exceptions and bookings that have an id which is `wanted`, where those of the files have an empty one.
    fn changes(&self, caller: &Caller, wanted: impl Fn(&str) -> bool) -> v1::DayEntries {
        let agenda = self.term.agenda(&self.timetable);
        let mut entries = Entries::new(&self.term, &agenda, caller).changes();
        entries.retain(|entry| wanted(&entry.id));
        v1::DayEntries { entries }
    }
}
