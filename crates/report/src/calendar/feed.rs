//! Calendars that a program fetches again and again, and in which each event has a history.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use timeweave_model::{Instance, MeetingId, Timetable};

use super::event::{Events, utc};
use super::series::Series;
use super::{wrap, zone};
use crate::Owner;

/// Asks a calendar program to look again each hour.
const REFRESH: &str = "REFRESH-INTERVAL;VALUE=DURATION:PT1H\r\nX-PUBLISHED-TTL:PT1H\r\n";

/// The events of a timetable, from which the calendar of any of its meetings can be made.
pub struct Feed {
    pub(super) zone: String,
    /// Those of the meetings, and then those of the bookings.
    pub(super) series: Vec<Option<Series>>,
    meetings: usize,
    /// The places in `series` of what a room or an instructor has on single dates, by their kind and name.
    single: BTreeMap<(&'static str, String), Vec<usize>>,
}

impl Feed {
    /// Nothing, if the term has no dates or no clock times. A UID follows from `identity`, the section, and which of its meetings it is.
    #[doc(hidden)]
    pub fn of(term: &Instance, timetable: &Timetable, identity: &str) -> Option<Self> {
        let mut feed = Self::build(term, timetable, Some(identity))?;
        feed.revise(|_| Some((0, Timestamp::UNIX_EPOCH)));
        Some(feed)
    }

    /// With no `identity`, the term's name and first date set it apart.
    pub(super) fn build(term: &Instance, timetable: &Timetable, identity: Option<&str>) -> Option<Self> {
        let events = Events::new(term, timetable, term.calendar.as_ref().filter(|_| !term.is_in_periods())?);
        let agenda = term.agenda(timetable);
        let of_meeting = |id| Series::of_meeting(&events, &agenda, term, id, events.uid(identity, id)?.to_string());
        let bookings = agenda.bookings.iter().zip(&term.additions().diary().bookings).map(|(sitting, booking)| {
            Some(Series::of_booking(&events, &agenda, term, sitting, events.booking_uid(identity, booking).to_string()))
        });
        let series: Vec<Option<Series>> = term.meetings.indices().map(of_meeting).chain(bookings).collect();
        let mut single: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (at, one) in series.iter().enumerate() {
            for (owner, name) in one.iter().flat_map(Series::owners) {
                single.entry((owner.name(), name.to_owned())).or_default().push(at);
            }
        }
        Some(Self { zone: events.zone_text(), series, meetings: term.meetings.len(), single })
    }

    /// Each event's UID, and a text that changes when the event does.
    pub fn into_events(self) -> Vec<(String, String)> {
        self.events()
    }

    /// The same, keeping the feed.
    #[doc(hidden)]
    pub fn events(&self) -> Vec<(String, String)> {
        self.series.iter().flatten().map(|series| (series.uid.clone(), series.content())).collect()
    }

    /// Gives each event its `SEQUENCE` and the time of its last change, by its UID.
    pub fn revise(&mut self, revision: impl Fn(&str) -> Option<(u32, Timestamp)>) {
        for series in self.series.iter_mut().flatten() {
            if let Some((sequence, changed)) = revision(&series.uid) {
                (series.sequence, series.changed) = (sequence, utc(changed));
            }
        }
    }

    /// The calendar of some meetings.
    pub fn calendar(&self, name: &str, meetings: &[MeetingId]) -> Vec<u8> {
        self.subscribed(name, &self.text(meetings.iter().map(|id| id.index()), None))
    }

    /// The calendar of an owner whose series these meetings are, with what it has on single dates. With no owner, the
    /// bookings are added.
    #[doc(hidden)]
    pub fn calendar_of(&self, name: &str, whose: Option<(Owner, &str)>, meetings: &[MeetingId]) -> Vec<u8> {
        self.subscribed(name, &self.text_of(whose, meetings))
    }

    fn subscribed(&self, name: &str, events: &str) -> Vec<u8> {
        let zone = if events.is_empty() && self.zone.is_empty() { zone::UTC } else { &self.zone };
        wrap(name, &[REFRESH, zone].concat(), events)
    }

    pub(super) fn text_of(&self, whose: Option<(Owner, &str)>, meetings: &[MeetingId]) -> String {
        let mut places: BTreeSet<usize> = meetings.iter().map(|id| id.index()).collect();
        match whose {
            Some((owner, name)) => {
                places.extend(self.single.get(&(owner.name(), name.to_owned())).into_iter().flatten())
            }
            None => places.extend(self.meetings..self.series.len()),
        }
        self.text(places.into_iter(), whose)
    }

    fn text(&self, places: impl Iterator<Item = usize>, whose: Option<(Owner, &str)>) -> String {
        places.filter_map(|at| self.series[at].as_ref()).map(|series| series.text(whose)).collect()
    }

    /// The names of the owners of one kind that have something on single dates.
    pub(super) fn owners(&self, owner: Owner) -> impl Iterator<Item = &str> {
        self.single.keys().filter(move |(kind, _)| *kind == owner.name()).map(|(_, name)| &**name)
    }
}
