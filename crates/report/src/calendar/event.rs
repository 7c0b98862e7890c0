//! One meeting as one recurring `VEVENT`, and one more for each date on which it differs.

use std::collections::BTreeMap;

use jiff::civil::{Date, DateTime};
use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Timestamp};
use timeweave_model::{
    Agenda, Booking, Calendar, DayChange, Instance, MeetingId, Minutes, Section, Sitting, Term, Time, Timetable,
    WeekStart, Weeks,
};
use uuid::Uuid;

use super::text::{push_line, push_text, stamp};
use super::zone;
use crate::Label;

/// Dates, each with its week.
type Dates = Vec<(u8, Date)>;

/// Changing this would give every published event a new UID.
const NAMESPACE: Uuid = Uuid::from_u128(0x6b1f_0c52_93d7_4e0a_b58c_27e4_d1a9_7f36);
const WEEKDAYS: [&str; 7] = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"];

pub(super) struct Events<'a> {
    term: &'a Term,
    timetable: &'a Timetable,
    calendar: &'a Calendar,
    zone: Option<TimeZone>,
    start: WeekStart,
    swaps: &'a BTreeMap<Date, u8>,
    /// The date of each weekday of each week.
    dates: Vec<[Option<Date>; 7]>,
}

impl<'a> Events<'a> {
    pub fn new(term: &'a Instance, timetable: &'a Timetable, calendar: &'a Calendar) -> Self {
        let start = term.additions().week_start();
        let week = |week| std::array::from_fn(|day| start.date(calendar, week, day as u8));
        Self {
            term,
            timetable,
            calendar,
            zone: zone::find(calendar),
            start,
            swaps: term.additions().day_swaps(),
            dates: (0..Weeks::MAX).map(week).collect(),
        }
    }

    fn zone_name(&self) -> Option<&str> {
        self.zone.as_ref()?.iana_name()
    }

    /// The `VTIMEZONE` that covers every event, or nothing.
    pub fn zone_text(&self) -> String {
        let text = || {
            let last = self
                .term
                .meetings
                .iter()
                .filter_map(|meeting| meeting.last_date)
                .fold(self.calendar.last_date, Date::max);
            // Two days either way are more than any zone's offset.
            let moment = |date: Date, hours| {
                Offset::UTC.to_timestamp(at(date, 0)).ok()?.checked_add(SignedDuration::from_hours(hours)).ok()
            };
            let (from, to) = (moment(self.dates[0][0]?, -48)?, moment(last, 48)?);
            Some(zone::component(self.zone.as_ref()?, self.zone_name()?, from, to))
        };
        text().unwrap_or_default()
    }

    fn zone_parameter(&self) -> String {
        self.zone_name().map_or_else(String::new, |name| format!(";TZID={name}"))
    }

    /// The meeting's series and then its exceptions, each without its [`head`]. A changed date is left out unless the
    /// calendar `has` it. Nothing, if the meeting is not placed or falls on no teaching day.
    pub fn bodies(
        &self,
        agenda: &Agenda,
        meeting: MeetingId,
        changes: &[&DayChange],
        has: &dyn Fn(&Sitting) -> bool,
    ) -> Option<Vec<String>> {
        let time = self.timetable.placements[meeting].filter(|_| self.timetable.holds(self.term, meeting))?.time;
        let (mut held, mut swapped) = self.held(meeting, time);
        held.first().or(swapped.first())?;
        let mut kept: Vec<(Date, &Sitting)> = Vec::new();
        for change in changes {
            match change.instead.as_ref().filter(|instead| has(instead)) {
                Some(instead) => kept.push((change.usual.date, instead)),
                None => [&mut held, &mut swapped]
                    .into_iter()
                    .for_each(|it| it.retain(|(_, date)| *date != change.usual.date)),
            }
        }
        if held.is_empty() && !swapped.is_empty() {
            held.push(swapped.remove(0));
        }
        let Some(&(_, first)) = held.first() else { return Some(Vec::new()) };
        if let (&[(_, only)], 1) = (&kept[..], held.len() + swapped.len()) {
            return Some(vec![self.single(agenda, only)]);
        }
        let (zone, mut event) = (self.zone_parameter(), String::new());
        push_hours(&mut event, &zone, first, time.start, time.end);
        if held.len() > 1 {
            self.push_recurrence(&mut event, time, &held, &zone);
        }
        for (_, date) in swapped {
            push_line(&mut event, &format!("RDATE{zone}:{}", stamp(at(date, time.start))));
        }
        let label = Label::new(self.term, self.timetable, meeting);
        push_words(&mut event, &self.summary(meeting), &label.room, &label.instructors);
        let exception = |(date, instead): (Date, &Sitting)| {
            let mut event = String::new();
            push_line(&mut event, &format!("RECURRENCE-ID{zone}:{}", stamp(at(date, time.start))));
            event + &self.single(agenda, instead)
        };
        Some([event].into_iter().chain(kept.into_iter().map(exception)).collect())
    }

    /// An event of one date, without its [`head`].
    pub fn single(&self, agenda: &Agenda, sitting: &Sitting) -> String {
        let mut event = String::new();
        push_hours(&mut event, &self.zone_parameter(), sitting.date, sitting.start, sitting.end);
        let summary = sitting.meeting().map_or_else(|| agenda.name(sitting), |meeting| self.summary(meeting));
        push_words(&mut event, &summary, &agenda.room_names(&sitting.rooms), &sitting.instructors.join("; "));
        event
    }

    fn dates_of(&self, week: u8, time: Time) -> impl Iterator<Item = (u8, Date)> {
        self.start
            .ordered(time.days)
            .filter_map(move |day| Some((week, self.dates[usize::from(week)][usize::from(day)]?)))
    }

    /// Each date on which the meeting is held, with its week: those of its own weekdays, and those that follow one.
    fn held(&self, meeting: MeetingId, time: Time) -> (Dates, Dates) {
        let (meeting, calendar) = (&self.term.meetings[meeting], self.calendar);
        let span = meeting.first_date.unwrap_or(calendar.first_date)..=meeting.last_date.unwrap_or(calendar.last_date);
        let is_taught = |(_, date): &(u8, Date)| span.contains(date) && !calendar.holidays.contains(date);
        // A class of one date is held on it, whatever the others do.
        let follows = |date: &Date| self.swaps.get(date).filter(|_| span.start() != span.end());
        let mut own: Vec<_> = time.weeks.iter().flat_map(|week| self.dates_of(week, time)).filter(is_taught).collect();
        own.retain(|(_, date)| follows(date).is_none_or(|&day| time.days.contains(day)));
        let swapped = self.swaps.keys().filter(|date| follows(date).is_some_and(|&day| time.days.contains(day)));
        let swapped = swapped.filter_map(|&date| Some((u8::try_from(self.start.week_of(calendar, date)).ok()?, date)));
        let swapped = swapped.filter(|it| time.weeks.contains(it.0) && is_taught(it) && !own.contains(it)).collect();
        (own, swapped)
    }

    /// A weekly or fortnightly rule from the first date to the last, less the dates that are not held.
    fn push_recurrence(&self, event: &mut String, time: Time, held: &[(u8, Date)], zone: &str) {
        let ((first_week, first), (last_week, last)) = (held[0], held[held.len() - 1]);
        let alternates = last_week > first_week && time.weeks.iter().all(|week| week % 2 == first_week % 2);
        let days: Vec<&str> = time.days.iter().map(|day| WEEKDAYS[usize::from(day)]).collect();
        let end = last.at(23, 59, 59, 0);
        let until = match self.zone.as_ref().and_then(|zone| zone.to_timestamp(end).ok()) {
            Some(moment) => stamp(utc(moment)) + "Z",
            None => stamp(end),
        };
        let interval =
            if alternates { format!(";INTERVAL=2;WKST={}", WEEKDAYS[self.start as usize]) } else { String::new() };
        push_line(event, &format!("RRULE:FREQ=WEEKLY{interval};BYDAY={};UNTIL={until}", days.join(",")));
        let weeks = (first_week..=last_week).step_by(1 + usize::from(alternates));
        for skipped in weeks.flat_map(|week| self.dates_of(week, time)) {
            if (first..last).contains(&skipped.1) && held.binary_search(&skipped).is_err() {
                push_line(event, &format!("EXDATE{zone}:{}", stamp(at(skipped.1, time.start))));
            }
        }
    }

    fn summary(&self, meeting: MeetingId) -> String {
        let name = self.term.meeting_name(meeting);
        let mut titles = self.term.meetings[meeting].sections.iter().map(|&section| &self.term.sections[section].title);
        match titles.find(|title| !title.is_empty()) {
            Some(title) => format!("{name}: {title}"),
            None => name,
        }
    }

    /// From the term, the section and which of its meetings this is. A move changes none of them. `identity`, if
    /// given, is what sets the term apart.
    pub fn uid(&self, identity: Option<&str>, meeting: MeetingId) -> Option<Uuid> {
        let section = self.first_section(meeting)?;
        let position = section.meetings.iter().position(|&id| id == meeting)?;
        // A term that is only named after its file stays the same term when the file is saved under another name.
        let name = if section.source.file.starts_with(&format!("{}.", self.term.name)) { "" } else { &self.term.name };
        let term = identity.map_or_else(|| format!("{name}\0{}", self.calendar.first_date), str::to_owned);
        Some(Uuid::new_v5(&NAMESPACE, format!("{term}\0{}\0{position}", section.name).as_bytes()))
    }

    pub fn booking_uid(&self, identity: Option<&str>, Booking { name, rooms, date, start, .. }: &Booking) -> Uuid {
        let (term, rooms) = (identity.unwrap_or_default(), rooms.join(";"));
        Uuid::new_v5(&NAMESPACE, format!("{term}\0booking\0{name}\0{rooms}\0{date}\0{start}").as_bytes())
    }

    fn first_section(&self, meeting: MeetingId) -> Option<&Section> {
        let sections = self.term.meetings[meeting].sections.iter().map(|&section| &self.term.sections[section]);
        sections.min_by_key(|section| &section.name)
    }
}

fn push_hours(event: &mut String, zone: &str, date: Date, start: Minutes, end: Minutes) {
    push_line(event, &format!("DTSTART{zone}:{}", stamp(at(date, start))));
    if end > start {
        push_line(event, &format!("DTEND{zone}:{}", stamp(at(date, end))));
    }
}

/// The last lines of an event.
fn push_words(event: &mut String, summary: &str, room: &str, instructors: &str) {
    push_text(event, "SUMMARY", summary);
    for (property, text) in [("LOCATION", room), ("DESCRIPTION", instructors)] {
        if !text.is_empty() {
            push_text(event, property, text);
        }
    }
    event.push_str("END:VEVENT\r\n");
}

/// The lines of an event that say which it is, and how recent.
pub(super) fn head(uid: &str, changed: DateTime, sequence: u32) -> String {
    format!("BEGIN:VEVENT\r\nUID:{uid}\r\nDTSTAMP:{}Z\r\nSEQUENCE:{sequence}\r\n", stamp(changed))
}

/// 24:00 is the start of the next day.
fn at(date: Date, minutes: Minutes) -> DateTime {
    date.at(0, 0, 0, 0).saturating_add(SignedDuration::from_mins(minutes.into()))
}

pub(super) fn utc(moment: Timestamp) -> DateTime {
    Offset::UTC.to_datetime(moment)
}
