//! Calendars that a program fetches again and again, and in which each event has a history.

use jiff::Timestamp;
use timeweave_model::{IndexVec, Instance, MeetingId, Timetable};

use super::event::{Events, head, utc};
use super::{wrap, zone};
use crate::Options;

/// Asks a calendar program to look again each hour.
const REFRESH: &str = "REFRESH-INTERVAL;VALUE=DURATION:PT1H\r\nX-PUBLISHED-TTL:PT1H\r\n";

/// The events of a timetable, from which the calendar of any of its meetings can be made.
pub struct Feed {
    zone: String,
    events: IndexVec<MeetingId, Option<Event>>,
}

struct Event {
    uid: String,
    body: String,
    sequence: u32,
    changed: Timestamp,
}

impl Feed {
    /// Nothing, if the term has no dates or no clock times. A UID follows from `identity`, the section, and which of its meetings it is.
    #[doc(hidden)]
    pub fn of(term: &Instance, timetable: &Timetable, identity: &str) -> Option<Self> {
        let options = Options::default();
        let events = Events::new(term, timetable, term.calendar.as_ref().filter(|_| !term.is_in_periods())?, &options);
        let event = |id| {
            let uid = events.uid_within(identity, id)?.to_string();
            Some(Event { uid, body: events.body(id)?, sequence: 0, changed: Timestamp::UNIX_EPOCH })
        };
        Some(Self { zone: events.zone_text(), events: term.meetings.indices().map(event).collect() })
    }

    /// Each event's UID, and a text that changes when the event does.
    pub fn into_events(self) -> Vec<(String, String)> {
        self.events.into_iter().flatten().map(|event| (event.uid, event.body)).collect()
    }

    /// Gives each event its `SEQUENCE` and the time of its last change, by its UID.
    pub fn revise(&mut self, revision: impl Fn(&str) -> Option<(u32, Timestamp)>) {
        for event in self.events.iter_mut().flatten() {
            (event.sequence, event.changed) = revision(&event.uid).unwrap_or((event.sequence, event.changed));
        }
    }

    /// The calendar of some meetings.
    pub fn calendar(&self, name: &str, meetings: &[MeetingId]) -> Vec<u8> {
        let text = |event: &Event| head(&event.uid, utc(event.changed), event.sequence) + &event.body;
        let events: String = meetings.iter().filter_map(|&id| self.events[id].as_ref()).map(text).collect();
        let zone = if events.is_empty() && self.zone.is_empty() { zone::UTC } else { &self.zone };
        wrap(name, &[REFRESH, zone].concat(), &events)
    }
}
