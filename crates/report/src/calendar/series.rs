//! The events of one meeting or booking, as each calendar has them.
//!
//! A changed date is an exception to its series in every calendar that still has it. One that loses it, as the usual
//! room's does, leaves the date out. One that has only that date gets an event of its own, as few programs show an
//! exception without its series.

use std::collections::BTreeSet;

use jiff::civil::DateTime;
use timeweave_model::{Agenda, DayChange, Instance, MeetingId, Sitting};

use super::event::{Events, head};
use crate::Owner;

/// Events, each as what its UID has after that of the series, and all that follows its head.
type Parts = Vec<(String, String)>;

pub(super) struct Series {
    pub uid: String,
    pub sequence: u32,
    pub changed: DateTime,
    /// For the whole term, and for whoever has the meeting on all its dates.
    parts: Parts,
    /// For the rooms and instructors that have it on some dates only.
    own: Vec<(Owner, String, Parts)>,
}

impl Series {
    /// Nothing, if the meeting is not placed or falls on no teaching day.
    pub fn of_meeting(events: &Events, agenda: &Agenda, term: &Instance, id: MeetingId, uid: String) -> Option<Self> {
        let changes: Vec<&DayChange> = agenda.changes_of(id).collect();
        let whole = |bodies: Vec<String>| -> Parts { bodies.into_iter().map(|body| (String::new(), body)).collect() };
        let parts = whole(events.bodies(agenda, id, &changes, &|_| true)?);
        let names = |owner, sitting: &Sitting| -> Vec<String> {
            match owner {
                Owner::Room => sitting.rooms.iter().map(|&room| term.rooms[room].name.clone()).collect(),
                _ => sitting.instructors.iter().map(|name| (*name).to_owned()).collect(),
            }
        };
        let mut own = Vec::new();
        for owner in [Owner::Room, Owner::Instructor] {
            let sittings = changes.iter().flat_map(|change| [&change.usual].into_iter().chain(&change.instead));
            for name in sittings.flat_map(|sitting| names(owner, sitting)).collect::<BTreeSet<String>>() {
                let has = |sitting: &Sitting| names(owner, sitting).contains(&name);
                let parts = if has(&changes[0].usual) {
                    whole(events.bodies(agenda, id, &changes, &has)?)
                } else {
                    let held = changes
                        .iter()
                        .filter_map(|it| Some((it.usual.date, it.instead.as_ref().filter(|it| has(it))?)));
                    held.map(|(date, it)| (date.strftime("-%Y%m%d").to_string(), events.single(agenda, it))).collect()
                };
                own.push((owner, name, parts));
            }
        }
        Some(Self { uid, sequence: 0, changed: DateTime::ZERO, parts, own })
    }

    pub fn of_booking(events: &Events, agenda: &Agenda, term: &Instance, booking: &Sitting, uid: String) -> Self {
        let parts = vec![(String::new(), events.single(agenda, booking))];
        let own =
            booking.rooms.iter().map(|&room| (Owner::Room, term.rooms[room].name.clone(), parts.clone())).collect();
        Self { uid, sequence: 0, changed: DateTime::ZERO, parts, own }
    }

    /// A text that changes when any of its events does.
    pub fn content(&self) -> String {
        self.parts.iter().map(|(_, body)| &**body).collect()
    }

    /// The rooms and instructors that have some dates of it only.
    pub fn owners(&self) -> impl Iterator<Item = (Owner, &str)> {
        self.own.iter().map(|(owner, name, _)| (*owner, &**name))
    }

    /// Its events in the calendar of a room or an instructor, or in any other.
    pub fn text(&self, whose: Option<(Owner, &str)>) -> String {
        let own = self.own.iter().find(|(owner, name, _)| whose == Some((*owner, &**name)));
        let parts = own.map_or(&self.parts, |(.., parts)| parts).iter();
        parts.map(|(rest, body)| head(&format!("{}{rest}", self.uid), self.changed, self.sequence) + body).collect()
    }
}
