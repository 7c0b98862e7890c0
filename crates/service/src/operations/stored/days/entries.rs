//! Meetings and bookings of single dates, as the API gives them.

use timeweave_model::{Agenda, Entry, Exception, Instance, MeetingId, Sitting, Use};
use timeweave_report::internal::{change_in_words, notes_of};
use timeweave_wire::v1;

use super::super::merge::scope_of;
use crate::{Caller, Permission};

pub(super) struct Entries<'a> {
    term: &'a Instance,
    agenda: &'a Agenda<'a>,
    caller: &'a Caller,
}

/// Whether a meeting is the caller's to change.
pub(super) fn owns(caller: &Caller, term: &Instance, meeting: MeetingId) -> bool {
    caller.may(Permission::Schedule) && scope_of(&caller.department).covers(term, meeting)
}

impl<'a> Entries<'a> {
    pub fn new(term: &'a Instance, agenda: &'a Agenda<'a>, caller: &'a Caller) -> Self {
        Self { term, agenda, caller }
    }

    /// Every exception and booking, by date. Those that apply to no meeting are among them, to be taken back.
    pub fn changes(&self) -> Vec<v1::DayEntry> {
        let (agenda, diary) = (self.agenda, self.term.additions().diary());
        let classes = agenda.changes.keys().map(|&(id, date)| Use::Class(id, date));
        let all = classes.chain(agenda.bookings.iter().map(|booking| booking.of)).filter_map(|of| self.of(of));
        let applied: std::collections::HashSet<*const Exception> =
            agenda.changes.values().flat_map(|change| &change.exceptions).map(|&it| std::ptr::from_ref(it)).collect();
        let idle = diary.exceptions.iter().filter(|&it| !applied.contains(&std::ptr::from_ref(it)));
        let mut all: Vec<v1::DayEntry> = all.chain(idle.map(|exception| self.of_idle(exception))).collect();
        all.sort_by_cached_key(|it| {
            it.usual.as_ref().or(it.held.as_ref()).map(|it| (it.date.clone(), it.hours.clone()))
        });
        all
    }

    pub fn of(&self, of: Use) -> Option<v1::DayEntry> {
        let (term, agenda) = (self.term, self.agenda);
        let (id, date) = match of {
            Use::Booking(at) => return Some(self.of_booking(at)),
            Use::Class(id, date) => (id, date),
        };
        let (usual, change) = (agenda.usual(id, agenda.day(date)?)?, agenda.changes.get(&(id, date)));
        let held = change.map_or(Some(&usual), |change| change.instead.as_ref());
        let section = &term.sections[*term.meetings[id].sections.first()?];
        let last = change.and_then(|change| change.exceptions.iter().rev().find_map(|it| it.entry.id.clone()));
        Some(v1::DayEntry {
            name: term.meeting_name(id),
            section: section.name.clone(),
            meeting: section.meetings.iter().position(|&it| it == id)? as u32 + 1,
            usual: Some(self.place(&usual)),
            held: held.map(|held| self.place(held)),
            change: change.map(|change| change_in_words(agenda, change)).unwrap_or_default(),
            id: last.unwrap_or_default(),
            note: self.note(change.map(notes_of).unwrap_or_default()),
            seats: agenda.seats(id),
            may_change: owns(self.caller, term, id),
            is_in_closed_room: held.is_some_and(|held| agenda.is_in_closed_room(held)),
        })
    }

    fn of_booking(&self, at: usize) -> v1::DayEntry {
        let (booking, sitting) = (&self.term.additions().diary().bookings[at], &self.agenda.bookings[at]);
        let owner =
            |room: &timeweave_model::RoomId| self.term.rooms[*room].department.map(|id| &*self.term.departments[id]);
        let has_the_rooms = sitting.rooms.iter().all(|room| owner(room).is_some_and(|it| self.caller.acts_for(it)));
        // A room may have been given to a department since another booked it. What the registrar booked stays.
        let is_theirs = !booking.department.is_empty() && !sitting.rooms.is_empty() && has_the_rooms;
        v1::DayEntry {
            held: Some(v1::DayPlace { room: booking.rooms.join(";"), ..self.place(sitting) }),
            change: "booking".into(),
            may_change: self.caller.acts_for(&booking.department) || is_theirs,
            is_in_closed_room: self.agenda.is_in_closed_room(sitting),
            ..self.of_entry(&booking.name, &booking.entry)
        }
    }

    fn of_idle(&self, exception: &Exception) -> v1::DayEntry {
        let lapse = self.agenda.lapses.iter().find(|lapse| std::ptr::eq(lapse.exception, exception));
        let meetings = lapse.map_or(&[][..], |lapse| &self.term.sections[lapse.section].meetings[..]);
        let is_own = !meetings.is_empty() && meetings.iter().all(|&id| owns(self.caller, self.term, id));
        v1::DayEntry {
            section: exception.section.clone(),
            meeting: exception.meeting.unwrap_or(0),
            usual: Some(v1::DayPlace { date: exception.date.to_string(), ..Default::default() }),
            change: format!(
                "does not apply: {}",
                lapse.map_or("the section is gone, or has no time", |it| &it.problem)
            ),
            may_change: is_own || self.caller.may(Permission::Manage),
            ..self.of_entry(&exception.section, &exception.entry)
        }
    }

    fn of_entry(&self, name: &str, entry: &Entry) -> v1::DayEntry {
        let (id, note) = (entry.id.clone().unwrap_or_default(), self.note(entry.note.clone()));
        v1::DayEntry { name: name.to_owned(), id, note, ..Default::default() }
    }

    /// A note may say why somebody is away.
    fn note(&self, note: String) -> String {
        if self.caller.may(Permission::Schedule) { note } else { String::new() }
    }

    fn place(&self, sitting: &Sitting) -> v1::DayPlace {
        v1::DayPlace {
            date: sitting.date.to_string(),
            hours: sitting.hours().to_string(),
            room: self.agenda.room_names(&sitting.rooms),
            instructors: sitting.instructors.iter().map(|name| (*name).to_owned()).collect(),
        }
    }
}
