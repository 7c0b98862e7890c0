//! Making an exception or a booking, and taking one back. Each is tried on the one checker first.

use std::collections::HashSet;

use timeweave_bus::lock;
use timeweave_ingest::{find_instructor, find_room, find_section, read_hours, read_start};
use timeweave_model::{Booking, Dated, Diary, Entry, Exception, Use};
use timeweave_wire::v1;

use super::super::catalog::department_name;
use super::super::kept::change_rows_in;
use super::super::merge::scope_of;
use super::super::{Operations, Result, check_name, check_note, cut, some_lines};
use super::Standing;
use super::entries::owns;
use super::keep::{BOOKINGS, EXCEPTIONS, ONLINE, booking_row, exception_row};
use crate::{Caller, OperationError, Permission};

impl Operations {
    /// Cancels one meeting, or gives it another date, time, room or instructor.
    #[doc(hidden)]
    pub fn change_one_day(&self, caller: &Caller, request: v1::ChangeOneDayRequest) -> Result<v1::DayEntries> {
        caller.need(Permission::Schedule)?;
        // Neither another change nor a publication may come between the check and the writing.
        let _turn = lock(&self.memory.publishing);
        let standing = self.standing(caller, &request.term)?;
        let exception = standing.exception(caller, &request)?;
        let what = format!("{} of {}", exception.section, Dated(exception.date));
        let verb = if request.cancel { "cancelled" } else { "changed" };
        standing.check_exception(caller, &exception)?;
        standing.allows(&format!("{what} cannot be {verb} so"), |diary| diary.exceptions.push(exception.clone()))?;
        self.change_rows(caller, &request.term, EXCEPTIONS, &format!("{verb} {what}"), |rows| {
            rows.push(exception_row(&exception));
            Ok(())
        })?;
        self.made(caller, &request.term, &exception.entry)
    }

    /// Books a room for something that is no class.
    #[doc(hidden)]
    pub fn book_room(&self, caller: &Caller, request: v1::BookRoomRequest) -> Result<v1::DayEntries> {
        caller.need(Permission::Schedule)?;
        check_name("name for the booking", &request.name)?;
        let _turn = lock(&self.memory.publishing);
        let standing = self.standing(caller, &request.term)?;
        standing.check_clock()?;
        let (start, end) = read_hours(&standing.term, &cut(&request.hours), "the hours")?;
        let booking = Booking {
            rooms: standing.rooms(caller, &request.room)?,
            date: standing.date(&request.date)?,
            entry: standing.entry(&request.note)?,
            department: caller.department.clone(),
            name: request.name,
            start,
            end,
        };
        let what = format!("{} on {}", booking.rooms.join(" and "), Dated(booking.date));
        standing.allows(&format!("{what} cannot be booked then"), |diary| diary.bookings.push(booking.clone()))?;
        self.change_rows(caller, &request.term, BOOKINGS, &format!("booked {what} for {}", booking.name), |rows| {
            rows.push(booking_row(&booking));
            Ok(())
        })?;
        self.made(caller, &request.term, &booking.entry)
    }

    /// Takes back a booking, or all that was said on the gateway of one meeting on one date.
    #[doc(hidden)]
    pub fn take_back_one_day(&self, caller: &Caller, request: v1::TakeBackOneDayRequest) -> Result<v1::DayEntries> {
        caller.need(Permission::Schedule)?;
        let _turn = lock(&self.memory.publishing);
        let standing = self.standing(caller, &request.term)?;
        let is_meant =
            |id: &str| !id.is_empty() && (id == request.id || id.split('.').next() == Some(request.id.as_str()));
        let gone = standing.changes(caller, is_meant);
        let Some(first) = gone.entries.first() else {
            let mend = "`timeweave day list` shows what there is, and a row of the term's own files is changed there";
            return Err(OperationError::NotFound(format!("there is no change `{}`; {mend}", cut(&request.id))));
        };
        if let Some(entry) = gone.entries.iter().find(|entry| !entry.may_change) {
            return Err(OperationError::Forbidden(format!(
                "{} is not {}'s; ask the registrar",
                entry.name, caller.department
            )));
        }
        let mut ids: HashSet<String> = gone.entries.iter().map(|entry| entry.id.clone()).collect();
        for change in standing.term.agenda(&standing.timetable).changes.into_values() {
            let own: Vec<String> = change.exceptions.iter().filter_map(|it| it.entry.id.clone()).collect();
            if own.last().is_some_and(|id| is_meant(id)) {
                ids.extend(own);
            }
        }
        let stays = |entry: &Entry| entry.id.as_ref().is_none_or(|id| !ids.contains(id));
        standing.allows("that cannot be taken back", |diary| {
            diary.exceptions.retain(|it| stays(&it.entry));
            diary.bookings.retain(|it| stays(&it.entry));
        })?;
        let more =
            if gone.entries.len() > 1 { format!(", and {} more", gone.entries.len() - 1) } else { String::new() };
        let note = format!("took back `{}` of {}{more}", first.change, first.name);
        self.revise_files(caller, &request.term, &note, |files| {
            [EXCEPTIONS, BOOKINGS].into_iter().try_for_each(|table| {
                change_rows_in(files, table, |rows| {
                    rows.retain(|row| row.get("id").is_none_or(|id| !ids.contains(id)));
                    Ok(())
                })
            })
        })?;
        Ok(gone)
    }

    /// A change as it has been read back.
    fn made(&self, caller: &Caller, term: &str, entry: &Entry) -> Result<v1::DayEntries> {
        let made = self.standing(caller, term)?.changes(caller, |id| entry.id.as_deref() == Some(id));
        if made.entries.is_empty() {
            return Err(OperationError::Internal("the change was stored, and is not among the term's rows".into()));
        }
        Ok(made)
    }
}

impl Standing {
    /// Refuses a change to the diary that adds a violation.
    fn allows(&self, refusal: &str, change: impl FnOnce(&mut Diary)) -> Result<()> {
        let mut trial = self.term.clone();
        change(trial.additions_mut().diary_mut());
        let mut added: Vec<String> = trial.check(&self.timetable).violations.into_iter().map(|it| it.message).collect();
        if !added.is_empty() {
            let before: HashSet<String> =
                self.term.check(&self.timetable).violations.into_iter().map(|it| it.message).collect();
            added.retain(|message| !before.contains(message));
        }
        if added.is_empty() {
            return Ok(());
        }
        Err(OperationError::NotReady(format!("{refusal}:\n{}", some_lines(added.into_iter()))))
    }

    /// Its id is the number of the version that it makes, or of one just before.
    fn entry(&self, note: &str) -> Result<Entry> {
        check_note(note)?;
        Ok(Entry { id: Some((self.version + 1).to_string()), note: note.trim().to_owned(), ..Entry::default() })
    }

    fn check_clock(&self) -> Result<()> {
        if self.term.is_in_periods() {
            let mend = "add a table `periods` with `period`, `start` and `end`, and publish again";
            return Err(OperationError::NotReady(format!("the term has no clock times; {mend}")));
        }
        Ok(())
    }

    /// The names in a list of rooms, each of which the caller may use.
    fn rooms(&self, caller: &Caller, list: &str) -> Result<Vec<String>> {
        let term = &self.term;
        let mut rooms = list
            .split(';')
            .map(|name| Ok(find_room(term, &cut(name.trim()), "the room")?))
            .collect::<Result<Vec<_>>>()?;
        rooms.sort_unstable();
        rooms.dedup();
        if let Some(room) =
            rooms.iter().find(|&&room| !scope_of(&caller.department).opens(term, room)).map(|&it| &term.rooms[it])
        {
            let (name, owner) = (&room.name, department_name(term, room.department));
            return Err(OperationError::Forbidden(format!(
                "{name} is {owner}'s; choose one of your own, or one that is shared"
            )));
        }
        if timeweave_model::pairs(&rooms).any(|(a, b)| term.premises().between(a, b).is_some()) {
            return Err(OperationError::Invalid("these rooms share space; name the whole room or its parts".into()));
        }
        Ok(rooms.into_iter().map(|room| term.rooms[room].name.clone()).collect())
    }

    fn exception(&self, caller: &Caller, request: &v1::ChangeOneDayRequest) -> Result<Exception> {
        let v1::ChangeOneDayRequest { new_date, hours, room, instructors, cancel, .. } = request;
        let section = &self.term.sections[find_section(&self.term, &request.section, "the section")?];
        if *cancel != ([new_date, hours, room].iter().all(|it| it.is_empty()) && instructors.is_empty()) {
            return Err(OperationError::Invalid(
                "either cancel it, or give another date, time, room or instructor".into(),
            ));
        }
        let (mut start, mut end) = (None, None);
        if !hours.is_empty() {
            self.check_clock()?;
            let (from, to) = read_start(&self.term, &cut(hours), "the hours")?;
            (start, end) = (Some(from), to);
        }
        let mut teachers = Vec::new();
        for name in instructors.iter().flat_map(|list| list.split(';')).map(str::trim) {
            check_name("name for the instructor", name)?;
            teachers.extend(find_instructor(&self.term, name, "the instructor")?);
        }
        let rooms = match &**room {
            "" => None,
            room if room.eq_ignore_ascii_case(ONLINE) => Some(Vec::new()),
            room => Some(self.rooms(caller, room)?),
        };
        Ok(Exception {
            section: section.name.clone(),
            date: self.date(&request.date)?,
            meeting: Some(request.meeting).filter(|&number| number > 1 || (number == 1 && section.meetings.len() > 1)),
            is_cancelled: *cancel,
            new_date: (!new_date.is_empty()).then(|| self.date(new_date)).transpose()?,
            start,
            end,
            rooms,
            instructors: (!instructors.is_empty()).then_some(teachers),
            entry: self.entry(&request.note)?,
        })
    }

    /// Refuses an exception that applies to no meeting, to another department's, or to one that it leaves as it is.
    fn check_exception(&self, caller: &Caller, exception: &Exception) -> Result<()> {
        let mut trial = self.term.clone();
        trial.additions_mut().diary_mut().exceptions.push(exception.clone());
        let (before, after) = (self.term.agenda(&self.timetable), trial.agenda(&self.timetable));
        let what = format!("{} of {}", exception.section, Dated(exception.date));
        if let Some(lapse) = after.lapses.iter().find(|lapse| lapse.exception == exception) {
            return Err(OperationError::Invalid(format!("{}: {}", Dated(exception.date), lapse.problem)));
        }
        let changes: Vec<_> = after.changes.iter().filter(|(_, it)| it.exceptions.contains(&exception)).collect();
        if changes.is_empty() {
            return Err(OperationError::NotReady(format!("{} has no time yet; publish one first", exception.section)));
        }
        if !changes.iter().all(|(_, it)| matches!(it.usual.of, Use::Class(id, _) if owns(caller, &self.term, id))) {
            let department = &caller.department;
            return Err(OperationError::Forbidden(format!(
                "{} is not {department}'s alone; ask the registrar",
                exception.section
            )));
        }
        let is_idle = changes.iter().all(|(key, it)| {
            before.changes.get(*key).map_or(Some(&it.usual), |old| old.instead.as_ref()) == it.instead.as_ref()
        });
        match changes[0].1.instead {
            _ if !is_idle => Ok(()),
            None => Err(OperationError::NotReady(format!("{what} is cancelled; take that back first"))),
            Some(_) => Err(OperationError::Invalid(format!("{what} is so already; give what should differ"))),
        }
    }
}
