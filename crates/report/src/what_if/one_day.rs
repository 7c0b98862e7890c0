//! What a closure between dates does: it turns single meetings out of their rooms, and moves no series.

use std::collections::BTreeMap;

use jiff::civil::Date;
use serde::Serialize;
use timeweave_model::periods::Hours;
use timeweave_model::{Agenda, Dated, Fallout, Instance, MeetingId, OneDayMove, Timetable, counted};

use super::{count_sections, names};
use crate::words::some_of;

/// A date on which a meeting's room is closed.
#[derive(Clone, Debug, Serialize)]
pub struct ClosureMove {
    /// Its sections.
    pub sections: Vec<String>,
    /// The date.
    pub date: Date,
    /// `09:00-09:50`.
    pub hours: String,
    /// The room that is closed.
    pub from: String,
    /// Its room for the day, unless it has nowhere to go.
    pub to: Option<String>,
}

pub(super) struct TurnedOut<'a> {
    term: &'a Instance,
    /// Its moves are those that the change has brought.
    agenda: Agenda<'a>,
    /// The dates with nowhere to go, and why. A meeting that is held has no move at all.
    stranded: BTreeMap<MeetingId, (Vec<Date>, &'static str)>,
}

impl<'a> TurnedOut<'a> {
    pub fn new(fallout: &Fallout, term: &'a Instance, timetable: &'a Timetable) -> Self {
        let (mut agenda, mut stranded) = (term.agenda(timetable), BTreeMap::new());
        agenda.moves.retain(|it| fallout.turns_out(it.meeting, it.date));
        let held = fallout.turned_out.iter().filter(|(id, _)| term.meetings[*id].held);
        let held = held.map(|&(id, date)| (id, date, "it has nowhere to go, as only the registrar may move it"));
        let roomless = agenda.moves.iter().filter(|it| it.to.is_none());
        for (id, date, why) in roomless.map(|it| (it.meeting, it.date, agenda.why_stranded(it))).chain(held) {
            stranded.entry(id).or_insert((Vec::new(), why)).0.push(date);
        }
        Self { term, agenda, stranded }
    }

    pub fn moves(&self) -> Vec<ClosureMove> {
        let named = |one: &OneDayMove| ClosureMove {
            sections: names(self.term, one.meeting),
            date: one.date,
            hours: Hours(one.start, one.end).to_string(),
            from: self.agenda.room_names(&one.from),
            to: one.to.map(|room| self.term.rooms[room].name.clone()),
        };
        self.agenda.moves.iter().map(named).collect()
    }

    /// Each meeting that has nowhere to go on some date, with those dates and why.
    pub fn stranded(&self) -> impl Iterator<Item = (MeetingId, String)> {
        self.stranded.iter().map(|(&id, (dates, why))| {
            let dates: Vec<String> = dates.iter().map(|&date| Dated(date).to_string()).collect();
            (id, format!("on {} {why}", dates.join(", ")))
        })
    }

    pub fn sentences(&self) -> impl Iterator<Item = String> {
        let mut dates: Vec<Date> = self.stranded.values().flat_map(|(dates, _)| dates).copied().collect();
        let meetings = counted(dates.len(), "meeting");
        dates.sort_unstable();
        dates.dedup();
        let stranded = (!dates.is_empty()).then(|| {
            let sections = counted(count_sections(self.term, self.stranded.keys().copied()), "section");
            let dates = some_of(dates.iter().map(|&date| Dated(date).to_string()), ", ");
            format!("For {sections} that is only on single dates, {meetings} in all: {dates}.")
        });
        let moved = || self.agenda.moves.iter().filter(|it| it.to.is_some()).map(|it| it.meeting);
        let moved = moved().next().map(|_| {
            let (meetings, sections) = (counted(moved().count(), "meeting"), count_sections(self.term, moved()));
            let sections = counted(sections, "section");
            format!("It moves {meetings} of {sections} to another room for one day each. Their other dates stay.")
        });
        stranded.into_iter().chain(moved)
    }

    pub fn help(&self) -> Option<String> {
        let help =
            "On the dates with nowhere to go, cancel the meeting, hold it online, or give it another hour or day.";
        (!self.stranded.is_empty()).then(|| help.to_owned())
    }
}
