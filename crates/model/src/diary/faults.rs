//! The diary's part in a verdict: what it lifts of the weekly violations, and what is broken on single dates.

use std::collections::{BTreeMap, HashSet};
use std::mem::discriminant;

use jiff::civil::Date;

use super::clashes::{Clash, closed_then};
use super::dates::on;
use super::{Agenda, Sitting, TermDay, Use};
use crate::{Breach, MeetingId, Placement, RoomId, Unavailable, Violation};

impl<'a> Agenda<'a> {
    /// Holds the weekly violations against the dates, and gives those of exceptions and bookings. No doubt or verdict
    /// covers these: a person has stated them, and can state them otherwise.
    pub(crate) fn judge(&self, weekly: &mut Vec<Violation>) -> Vec<Violation> {
        weekly.retain(|violation| self.stands(violation));
        let mut faults = self.of_sittings(weekly);
        for lapse in &self.lapses {
            let (meetings, row) = (&self.term.sections[lapse.section].meetings, lapse.exception.entry.source.cited());
            let message =
                format!("an exception{row} cannot apply, and must be mended or taken back: {}", lapse.problem);
            let violation = self.violation(Breach::TimeNotOffered, meetings.clone(), lapse.exception.date, &message);
            faults.push(Violation { sections: vec![lapse.section], ..violation });
        }
        weekly.extend(self.shut_out().into_iter().map(|(sitting, room, closed)| {
            let is_stranded = self.moves.iter().find(|it| Use::Class(it.meeting, it.usual_date) == sitting.of);
            let why = is_stranded.map_or(String::new(), |it| format!(", and {}", self.why_stranded(it)));
            let (name, closed) = (&self.term.rooms[room].name, closed_then(closed));
            let message = format!("{} is in {name}, {closed}{why}", self.describe(&sitting));
            self.violation(Breach::RoomClosed(room), sitting.meeting().into_iter().collect(), sitting.date, &message)
        }));
        faults
    }

    fn violation(&self, breach: Breach, mut meetings: Vec<MeetingId>, date: Date, what: &str) -> Violation {
        meetings.sort_unstable();
        meetings.dedup();
        let mut sections: Vec<_> =
            meetings.iter().flat_map(|&id| self.term.meetings[id].sections.iter().copied()).collect();
        sections.sort_unstable();
        sections.dedup();
        Violation { breach, meetings, sections, message: on(date, what) }
    }

    /// Whether a weekly violation is left once closures that end, and the dates with exceptions, are set aside.
    pub(super) fn stands(&self, violation: &Violation) -> bool {
        let (term, meetings) = (self.term, &violation.meetings[..]);
        let is_untouched = meetings.iter().all(|&id| self.changes_of(id).next().is_none());
        let on_a_usual_day = |offends: &dyn Fn(TermDay) -> bool| {
            is_untouched
                || self.days.iter().any(|&day| meetings.iter().all(|&id| self.is_as_usual(id, day)) && offends(day))
        };
        let time = meetings.first().and_then(|&id| self.timetable.placements[id]).map(|it| it.time);
        let during = |closures: Vec<&Unavailable>| {
            let closures: Vec<_> =
                closures.iter().filter(|it| time.is_some_and(|time| it.time.overlaps(time))).collect();
            !closures.is_empty() && on_a_usual_day(&|day| closures.iter().any(|closed| day.has(closed.time)))
        };
        match (violation.breach, meetings) {
            (Breach::RoomClosed(room), _) => {
                let lasting = |(it, _): (RoomId, _)| {
                    let lasts = move |closed: &&Unavailable| !term.additions().diary().ends(it, closed);
                    term.rooms[it].unavailable.iter().filter(lasts)
                };
                during(term.premises().rivals(room).flat_map(lasting).collect())
            }
            (Breach::Unavailable, &[id]) => {
                let taught = term.meetings[id].instructors.iter().flat_map(|&who| &term.instructors[who].unavailable);
                during(taught.chain(&term.meetings[id].unavailable).collect())
            }
            (Breach::RoomClash(_) | Breach::InstructorClash(_) | Breach::StudentClash(_), _) => {
                on_a_usual_day(&|_| true)
            }
            _ => true,
        }
    }

    /// Each class that is in a room on a date on which that is closed for a while, by meeting and date.
    pub(super) fn shut_out(&self) -> Vec<(Sitting<'a>, RoomId, &'a Unavailable)> {
        let (term, spells) = (self.term, &self.term.additions().diary().spells);
        let may_close = |room: RoomId| term.premises().rivals(room).any(|(rival, _)| spells.contains_key(&rival));
        let at_risk = self
            .timetable
            .placements
            .iter_enumerated()
            .filter(|(_, it)| it.and_then(|it| it.room).is_some_and(may_close));
        let usual = at_risk.flat_map(|(id, _)| {
            self.days.iter().filter(move |&&day| self.is_as_usual(id, day)).filter_map(move |&day| self.usual(id, day))
        });
        let shut = |sitting: Sitting<'a>| {
            let (day, hours) = (self.day(sitting.date)?, (sitting.start, sitting.end));
            let closed = |&room: &RoomId| Some((room, self.closures(room, day, hours).find(|(_, ends)| *ends)?.0));
            let (room, closed) = sitting.rooms.iter().find_map(closed)?;
            Some((sitting, room, closed))
        };
        let changed = self.unusual().filter(|it| it.meeting().is_some()).cloned();
        let mut all: Vec<_> = usual.chain(changed).filter_map(shut).collect();
        all.sort_by_key(|(sitting, ..)| sitting.of);
        all
    }

    /// What the changed meetings and the bookings break, but for what is among the weekly violations already.
    fn of_sittings(&self, weekly: &[Violation]) -> Vec<Violation> {
        let mut by_date: BTreeMap<Date, Vec<&Sitting>> = BTreeMap::new();
        self.unusual().for_each(|sitting| by_date.entry(sitting.date).or_default().push(sitting));
        let known = |violation: &Violation| {
            let (first, last) = (violation.meetings.iter().min().copied(), violation.meetings.iter().max().copied());
            (discriminant(&violation.breach), first, last)
        };
        let known: HashSet<_> = weekly.iter().filter(|it| it.meetings.len() <= 2).map(known).collect();
        let mut faults = Vec::new();
        for (date, unusual) in by_date {
            let all = self.on(date);
            for (place, sitting) in unusual.iter().enumerate() {
                for clash in self.own_clashes(sitting).into_iter().chain(self.shared_clashes(sitting, &all)) {
                    let other = if let Some(Use::Class(id, _)) = clash.other { Some(id) } else { None };
                    let meetings: Vec<MeetingId> = sitting.meeting().into_iter().chain(other).collect();
                    let violation = self.violation(clash.breach, meetings, date, &clash.message);
                    let ends = (violation.meetings.first().copied(), violation.meetings.last().copied());
                    let is_known = known.contains(&(discriminant(&clash.breach), ends.0, ends.1));
                    let is_repeated = unusual[..place].iter().any(|earlier| Some(earlier.of) == clash.other);
                    if !is_repeated && !self.is_of_the_series(sitting, &clash, is_known) {
                        faults.push(violation);
                    }
                }
            }
        }
        faults
    }

    /// Whether the date would have had this clash with no exception, so that it is judged with the series.
    fn is_of_the_series(&self, sitting: &Sitting, clash: &Clash, is_known: bool) -> bool {
        let (term, Use::Class(id, date)) = (self.term, sitting.of) else { return false };
        let Some(usual) = self.changes.get(&(id, date)).map(|change| &change.usual) else { return false };
        let (other, Some(own)) = (clash.other, self.timetable.placements[id]) else { return false };
        let theirs: Option<Placement> = match other {
            None if clash.breach == Breach::Unavailable => {
                return is_known && sitting.is_when(usual) && sitting.instructors == usual.instructors;
            }
            None => return is_known && sitting.is_when(usual) && sitting.rooms == usual.rooms,
            Some(Use::Class(other, theirs)) if theirs == date && other != id => self.timetable.placements[other],
            Some(_) => None,
        };
        theirs.is_some_and(|theirs| match clash.breach {
            Breach::RoomClash(_) => is_known,
            // A group's clash is priced, and a section may hold two rooms at once.
            Breach::StudentClash(who) if term.prices_clashes_of(&term.students[who]) => !term.attendable(own, theirs),
            Breach::Unavailable => own.time.overlaps(theirs.time) && sitting.instructors == usual.instructors,
            _ => is_known,
        })
    }
}
