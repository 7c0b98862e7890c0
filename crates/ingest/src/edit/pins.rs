//! Fixing a section where it is.

use timeweave_model::{Format, Meeting, MeetingId, SectionId, Term, Time, Timetable, counted};

use super::editor::{Checked, Editor, Fixture, refuse};
use super::{Edit, Period, Pin};
use crate::Generation;

impl Edit {
    /// Pins a section's times, its rooms or both where a timetable has them.
    pub fn pin(term: &Term, timetable: &Timetable, section: SectionId, time: bool, room: bool) -> Self {
        let pin = |&meeting: &MeetingId| {
            let placement = timetable.placements[meeting];
            let room = placement.and_then(|placement| placement.room).filter(|_| room);
            Pin {
                time: placement.filter(|_| time).map(|placement| Period::of(term, placement.time)),
                room: room.map(|room| term.rooms[room].name.clone()).unwrap_or_default(),
            }
        };
        let section = &term.sections[section];
        Self::PinSection { section: section.name.clone(), meetings: section.meetings.iter().map(pin).collect() }
    }
}

impl Editor {
    pub(super) fn pin(&mut self, section: &str, pins: Option<&[Pin]>) -> Checked {
        let meetings = self.term.sections[self.sections.expect(section)?].meetings.clone();
        let free = vec![Pin::default(); meetings.len()];
        let pins = pins.unwrap_or(&free);
        if pins.len() != meetings.len() {
            return refuse(format!("`{section}` has {}", counted(meetings.len(), "meeting")), "give one pin for each");
        }
        let fixture = |(&id, pin): (&MeetingId, &Pin)| {
            let time = pin.time.as_ref().map(|period| self.time_for(&self.term.meetings[id], period)).transpose()?;
            let room = (!pin.room.is_empty()).then(|| self.rooms_named(&pin.room)).transpose()?;
            if room.is_some() && !self.term.meetings[id].needs_room() {
                return refuse(format!("`{section}` needs no room"), "pin only its time");
            }
            Ok((id, (time, room)))
        };
        let fixtures: Vec<_> = meetings.iter().zip(pins).map(fixture).collect::<Checked<_>>()?;
        self.fixtures.extend(fixtures);
        Ok(())
    }

    fn time_for(&self, meeting: &Meeting, period: &Period) -> Checked<Time> {
        if !period.is_timed()? {
            return refuse("this pin has no time", "give `days`, `start` and `end`, or leave the time out");
        }
        let time = period.time(&self.term, self.additions.week_start())?;
        let offered = || meeting.present_time.into_iter().chain(meeting.times.iter().map(|choice| choice.time));
        let in_any_weeks = |offer: &Time| period.weeks.is_empty() && Time { weeks: time.weeks, ..*offer } == time;
        if let Some(offer) = offered().find(|&offer| offer == time).or_else(|| offered().find(in_any_weeks)) {
            return Ok(offer);
        }
        // In tables a fixed time need not be a pattern.
        match offered().next() {
            _ if self.term.format != Format::Tables => refuse(format!("{time} is not among its times"), "choose one"),
            Some(usual) if self.is_other_pattern(usual, time) => Ok(Time { weeks: usual.weeks, ..time }),
            Some(usual) if (usual.days.count(), usual.length()) != (time.days.count(), time.length()) => {
                let days = counted(usual.days.count(), "day");
                refuse(format!("it meets on {days} for {} minutes", usual.length()), "give such a time")
            }
            usual => Ok(Time { weeks: usual.map_or(time.weeks, |usual| usual.weeks), ..time }),
        }
    }

    /// Whether a time is a standard one that teaches as long a week as `usual`, on another number of days.
    fn is_other_pattern(&self, usual: Time, time: Time) -> bool {
        let basis = self.basis.as_ref().filter(|basis| basis.generation >= Generation::Second);
        basis.is_some_and(|basis| basis.patterns.in_place_of(usual).contains(&Time { weeks: usual.weeks, ..time }))
    }
}

pub(super) fn fix(meeting: &mut Meeting, (time, room): Fixture) {
    if let Some(present) = meeting.present_time.filter(|&present| time.is_some_and(|time| time != present)) {
        meeting.offer(present);
    }
    (meeting.fixed_time, meeting.fixed_room) = (time.is_some(), room.is_some());
    (meeting.present_time, meeting.present_room) = (time.or(meeting.present_time), room.or(meeting.present_room));
}
