//! What really happens on each date.

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashMap};

use index_vec::IndexVec;
use jiff::civil::Date;

use super::{Booking, Exception, OneDayMove, TermDay};
use crate::periods::Hours;
use crate::{Instance, MeetingId, Minutes, Placement, RoomId, SectionId, StudentId, Timetable};

const MIDNIGHT: Minutes = 24 * 60;

/// What takes place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use {
    /// A meeting, with the date that its series gives it.
    Class(MeetingId, Date),
    /// The booking at this place in the diary.
    Booking(usize),
}

/// One meeting on one date, or a booking.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sitting<'a> {
    /// Which.
    pub of: Use,
    /// When it is held.
    pub date: Date,
    /// Its first minute.
    pub start: Minutes,
    /// The minute after its last.
    pub end: Minutes,
    /// Its real rooms.
    pub rooms: Vec<RoomId>,
    /// Who teaches it.
    pub instructors: Vec<&'a str>,
}

/// How one date of a meeting differs from its series.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DayChange<'a> {
    /// What the series has.
    pub usual: Sitting<'a>,
    /// What happens in its place, unless it is cancelled.
    pub instead: Option<Sitting<'a>>,
    /// The exceptions that say so. A move around a closure needs none.
    pub exceptions: Vec<&'a Exception>,
}

/// An exception that cannot apply to the timetable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lapse<'a> {
    /// The exception.
    pub exception: &'a Exception,
    /// Its section.
    pub section: SectionId,
    /// The column that is at fault.
    pub column: &'static str,
    /// What is wrong.
    pub problem: String,
}

/// A timetable with its term's diary laid over it.
pub struct Agenda<'a> {
    pub(super) term: &'a Instance,
    pub(super) timetable: &'a Timetable,
    pub(super) days: Vec<TermDay>,
    /// By the meeting, and the date that its series gives it.
    pub changes: BTreeMap<(MeetingId, Date), DayChange<'a>>,
    /// One for each of the diary's. A room that the term has lost is left out.
    pub bookings: Vec<Sitting<'a>>,
    /// The exceptions that cannot apply. Those of a section that is gone or has no time only wait.
    pub lapses: Vec<Lapse<'a>>,
    /// The moves around closures. Those that were found are among the changes.
    pub moves: Vec<OneDayMove>,
    pub(super) rosters: OnceCell<IndexVec<SectionId, Vec<StudentId>>>,
}

impl Sitting<'_> {
    /// Its meeting, unless it is a booking.
    pub fn meeting(&self) -> Option<MeetingId> {
        if let Use::Class(meeting, _) = self.of { Some(meeting) } else { None }
    }

    /// Its start and end.
    pub fn hours(&self) -> Hours {
        Hours(self.start, self.end)
    }

    /// Whether it has the date and hours of another.
    pub fn is_when(&self, other: &Self) -> bool {
        (self.date, self.start, self.end) == (other.date, other.start, other.end)
    }

    /// The minutes between it and other hours, negative where they overlap.
    pub(super) fn gap(&self, start: Minutes, end: Minutes) -> i32 {
        (i32::from(start) - i32::from(self.end)).max(i32::from(self.start) - i32::from(end))
    }
}

impl Instance {
    /// What happens on each date under a timetable.
    pub fn agenda<'a>(&'a self, timetable: &'a Timetable) -> Agenda<'a> {
        let mut agenda = Agenda::as_stated(self, timetable);
        if self.additions().diary().moves_around_closures {
            agenda.move_around_closures();
        }
        agenda
    }
}

impl<'a> Agenda<'a> {
    /// With no moves but those that the diary states.
    pub(crate) fn as_stated(term: &'a Instance, timetable: &'a Timetable) -> Self {
        let (changes, bookings, lapses, moves, rosters) = Default::default();
        let mut agenda =
            Self { term, timetable, days: term.additions().days(term), changes, bookings, lapses, moves, rosters };
        let diary = term.additions().diary();
        if diary.exceptions.is_empty() && diary.bookings.is_empty() {
            return agenda;
        }
        let rooms: HashMap<&str, RoomId> = term.real_rooms().map(|id| (&*term.rooms[id].name, id)).collect();
        let sections: HashMap<&str, SectionId> =
            term.sections.iter_enumerated().map(|(id, it)| (&*it.name, id)).collect();
        for exception in &diary.exceptions {
            let Some(&section) = sections.get(&*exception.section) else { continue };
            if let Err((column, problem)) = agenda.apply(exception, section, &rooms) {
                agenda.lapses.push(Lapse { exception, section, column, problem });
            }
        }
        let booked = |(at, booking): (usize, &Booking)| Sitting {
            of: Use::Booking(at),
            date: booking.date,
            start: booking.start,
            end: booking.end,
            rooms: booking.rooms.iter().filter_map(|name| rooms.get(&**name).copied()).collect(),
            instructors: Vec::new(),
        };
        agenda.bookings = diary.bookings.iter().enumerate().map(booked).collect();
        agenda
    }

    /// Changes the meetings that an exception is about, or gives the column that is wrong and why.
    fn apply(
        &mut self,
        exception: &'a Exception,
        section: SectionId,
        rooms: &HashMap<&str, RoomId>,
    ) -> Result<(), (&'static str, String)> {
        let (term, name) = (self.term, &exception.section);
        let all = &term.sections[section].meetings;
        let is_meant = |&(number, _): &(u32, MeetingId)| exception.meeting.is_none_or(|it| it == number);
        let meant: Vec<(u32, MeetingId)> = (1..).zip(all.iter().copied()).filter(is_meant).collect();
        if meant.is_empty() {
            return Err(match exception.meeting.filter(|_| !all.is_empty()) {
                Some(number) => ("meeting", format!("{name} has no meeting {number}")),
                None => ("section", format!("{name} has no meeting times")),
            });
        }
        let day = self.day(exception.date);
        let held: Vec<_> = meant.iter().filter_map(|&(number, id)| Some((number, id, self.usual(id, day?)?))).collect();
        if held.is_empty() {
            let times = meant.iter().map(|&(_, id)| Some(term.describe_time(self.timetable.placements[id]?.time)));
            let Some(times) = times.collect::<Option<Vec<String>>>() else { return Ok(()) };
            let why = match day {
                Some(day) if day.is_holiday => "it is a holiday".to_owned(),
                Some(day) if day.follows != day.weekday => "it follows another weekday's timetable".to_owned(),
                Some(day) if day.is_in_term() => format!("it meets {}", times.join(" and ")),
                _ => "it is outside the term".to_owned(),
            };
            return Err(("date", format!("{name} does not meet that day, as {why}")));
        }
        if held.len() > 1 && (exception.start.or(exception.end).is_some() || exception.rooms.is_some()) {
            let each = held.iter().map(|(number, _, usual)| format!("{number} is at {}", usual.hours()));
            let each = each.collect::<Vec<_>>().join(", ");
            return Err((
                "meeting",
                format!("{name} meets more than once that day, and no `meeting` says which: {each}"),
            ));
        }
        if exception.new_date.is_some_and(|date| !self.day(date).is_some_and(|it| it.is_in_term() && !it.is_holiday)) {
            return Err(("new_date", format!("{name} is moved to a day with no teaching")));
        }
        let find =
            |room: &String| rooms.get(&**room).copied().ok_or_else(|| ("room", format!("there is no room {room}")));
        let rooms = exception.rooms.as_ref().map(|names| names.iter().map(find).collect::<Result<Vec<_>, _>>());
        let rooms = rooms.transpose()?;
        for (_, id, usual) in held {
            let before = self.changes.get(&(id, usual.date)).map_or(Some(usual.clone()), |it| it.instead.clone());
            let instead = before.filter(|_| !exception.is_cancelled).map(|before| {
                let start = exception.start.unwrap_or(before.start);
                let instructors =
                    exception.instructors.as_ref().map(|names| names.iter().map(String::as_str).collect());
                Sitting {
                    of: before.of,
                    date: exception.new_date.unwrap_or(before.date),
                    start,
                    end: exception.end.unwrap_or(start.saturating_add(before.end.saturating_sub(before.start))),
                    rooms: rooms.clone().unwrap_or(before.rooms),
                    instructors: instructors.unwrap_or(before.instructors),
                }
            });
            let is_retimed = exception.start.or(exception.end).is_some();
            if instead.as_ref().is_some_and(|it| is_retimed && (it.end <= it.start || it.end > MIDNIGHT)) {
                return Err(("end", format!("{name} must end after it starts, and by midnight")));
            }
            let change = self.change(id, usual);
            change.instead = instead;
            change.exceptions.push(exception);
        }
        Ok(())
    }

    /// The change to one date of a meeting, which is begun if there is none.
    pub(super) fn change(&mut self, id: MeetingId, usual: Sitting<'a>) -> &mut DayChange<'a> {
        let key = (id, usual.date);
        self.changes.entry(key).or_insert(DayChange { instead: Some(usual.clone()), usual, exceptions: Vec::new() })
    }

    /// A date's place in the week, if it lies in the term's weeks.
    pub fn day(&self, date: Date) -> Option<TermDay> {
        self.days.binary_search_by_key(&date, |day| day.date).ok().map(|at| self.days[at])
    }

    /// A meeting as its series has it on a day, if it is held then.
    pub fn usual(&self, id: MeetingId, day: TermDay) -> Option<Sitting<'a>> {
        let (term, Placement { time, room }) = (self.term, self.timetable.placements[id]?);
        day.holds(&term.meetings[id], time).then(|| Sitting {
            of: Use::Class(id, day.date),
            date: day.date,
            start: time.start,
            end: time.end,
            rooms: room.into_iter().flat_map(|room| term.premises().members(room)).collect(),
            instructors: term.meetings[id].instructors.iter().map(|&who| &*term.instructors[who].name).collect(),
        })
    }

    /// The changes to one meeting, by date.
    pub fn changes_of(&self, id: MeetingId) -> impl Iterator<Item = &DayChange<'a>> {
        self.changes.range((id, Date::MIN)..=(id, Date::MAX)).map(|(_, change)| change)
    }

    /// Whether a meeting is held on a day just as its series has it.
    pub(super) fn is_as_usual(&self, id: MeetingId, day: TermDay) -> bool {
        self.timetable.placements[id].is_some_and(|it| day.holds(&self.term.meetings[id], it.time))
            && !self.changes.contains_key(&(id, day.date))
    }

    /// What the weekly timetable does not have: the changed meetings as they are held, and the bookings.
    pub(super) fn unusual(&self) -> impl Iterator<Item = &Sitting<'a>> {
        self.changes.values().filter_map(|change| change.instead.as_ref()).chain(&self.bookings)
    }

    /// All that takes place on a date, in no order.
    pub fn on(&self, date: Date) -> Vec<Sitting<'a>> {
        let usual = |day| {
            let ids = self.term.meetings.indices().filter(move |&id| self.is_as_usual(id, day));
            ids.filter_map(move |id| self.usual(id, day))
        };
        self.day(date).into_iter().flat_map(usual).chain(self.unusual().filter(|it| it.date == date).cloned()).collect()
    }

    /// The name of its sections, or of the booking.
    pub fn name(&self, sitting: &Sitting) -> String {
        match sitting.of {
            Use::Class(id, _) => self.term.meeting_name(id),
            Use::Booking(at) => self.term.additions().diary().bookings[at].name.clone(),
        }
    }

    /// Some rooms, as a cell lists them.
    pub fn room_names(&self, rooms: &[RoomId]) -> String {
        rooms.iter().map(|&room| &*self.term.rooms[room].name).collect::<Vec<_>>().join(";")
    }
}
