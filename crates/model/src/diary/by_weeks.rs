//! The diary as the solvers see it. They know only weeks, so each single date becomes a closure of its weekday in its
//! week, and a class that is rightly there already is excused.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashSet};

use super::{Agenda, Sitting, Use};
use crate::{Breach, Cause, Instance, MeetingId, RoomNeed, Sign, Timetable, Unavailable, Violation};

impl Instance {
    /// The term with no diary, and with closures that keep a class off its bookings and exceptions.
    pub fn by_weeks(&self) -> Cow<'_, Self> {
        if self.additions().diary().is_empty() {
            return Cow::Borrowed(self);
        }
        let (mut seen, mut present) = (self.clone(), Timetable::present(self));
        *seen.additions_mut().diary_mut() = Default::default();
        let bare = Timetable { placements: present.placements.clone(), ..Timetable::empty(self) };
        let weekly = seen.ungraded(&bare).violations;
        for (student, sections) in self.students.iter().zip(&mut present.enrolments).filter(|(_, it)| it.is_empty()) {
            *sections = self.additions().reserved().due(self, student).0;
        }
        let agenda = Agenda::as_stated(self, &present);
        agenda.unusual().for_each(|sitting| agenda.block(sitting, &mut seen));
        for (&room, spell) in
            self.additions().diary().spells.iter().flat_map(|(room, all)| all.iter().map(move |it| (room, it)))
        {
            let Unavailable { time, source } = &spell.closed;
            for day in spell.dates.iter().filter_map(|&date| agenda.day(date)).filter(|day| !day.has(*time)) {
                seen.rooms[room]
                    .unavailable
                    .push(Unavailable { time: day.time(time.start, time.end), source: source.clone() });
            }
        }

        let real: HashSet<_> =
            weekly.iter().filter(|it| agenda.stands(it)).map(|it| (it.breach, &it.meetings)).collect();
        let evicted = agenda.evicted();
        let is_apparent = |it: &&Violation| {
            let must_move = matches!(it.breach, Breach::RoomClosed(_)) && evicted.contains(&it.meetings[0]);
            !must_move && !real.contains(&(it.breach, &it.meetings))
        };
        let (all, grading) = (seen.ungraded(&bare).violations, seen.additions_mut().grading_mut());
        let cause = grading.add_cause(Cause { sign: Sign::OneOff, reading: "It is settled date by date.".to_owned() });
        grading.doubt(self, all.iter().filter(is_apparent).map(|violation| (violation, cause)));
        Cow::Owned(seen)
    }

    /// The same for a run, which must also leave each exception a meeting to apply to. One that is held otherwise on
    /// some date stays where it is unless it is at fault, for the exception was checked with it there.
    pub(crate) fn for_a_run(&self) -> Cow<'_, Self> {
        let (mut seen, exceptions) = (self.by_weeks(), &self.additions().diary().exceptions);
        if exceptions.is_empty() {
            return seen;
        }
        let (seen_term, present) = (seen.to_mut(), Timetable::present(self));
        let at_fault: BTreeSet<MeetingId> =
            seen_term.check(&present).violations.into_iter().flat_map(|it| it.meetings).collect();
        let agenda = Agenda::as_stated(self, &present);
        for exception in exceptions {
            let Some(section) = self.sections.iter().find(|it| it.name == exception.section) else { continue };
            let Some(day) = agenda.day(exception.date) else { continue };
            let mut meant =
                (1..).zip(&section.meetings).filter(|&(number, _)| exception.meeting.is_none_or(|it| it == number));
            let is_held = |&(_, &id): &(u32, &MeetingId)| agenda.usual(id, day).is_some();
            let can_be = |&(_, &id): &(u32, &MeetingId)| {
                self.meetings[id].times.iter().any(|it| day.holds(&self.meetings[id], it.time))
            };
            let Some((_, &id)) = meant.clone().find(is_held).or_else(|| meant.find(can_be)) else { continue };
            let (given, meeting) = (&self.meetings[id], &mut seen_term.meetings[id]);
            let is_there = agenda.usual(id, day).is_some() && given.has_place();
            let stays = is_there && !exception.is_cancelled && !at_fault.contains(&id);
            let is_kept = |time| if stays { Some(time) == given.present_time } else { day.holds(given, time) };
            if is_there || meeting.times.iter().any(|choice| is_kept(choice.time)) {
                meeting.times.retain(|choice| is_kept(choice.time));
            }
            if let (RoomNeed::Suitable(needs), true) = (&mut meeting.room_need, stays) {
                needs.among = Some(Vec::new());
            }
        }
        seen
    }
}

impl Agenda<'_> {
    /// Closes the rooms of a sitting to the weekly timetable, and takes its hours from the people who attend it.
    fn block(&self, sitting: &Sitting, seen: &mut Instance) {
        let Some(day) = self.day(sitting.date).filter(|day| !day.is_holiday) else { return };
        let (change, source) = match sitting.of {
            Use::Booking(at) => (None, Some(&self.term.additions().diary().bookings[at].entry.source)),
            Use::Class(id, date) => {
                let change = self.changes.get(&(id, date));
                (change, change.and_then(|it| it.exceptions.last()).map(|it| &it.entry.source))
            }
        };
        let closed = |margin| Unavailable {
            time: day.time(sitting.start.saturating_sub(margin), sitting.end.saturating_add(margin)),
            source: source.cloned().unwrap_or_default(),
        };
        // What it has at its usual hour, its series holds already.
        let usual = change.map(|it| &it.usual).filter(|usual| sitting.is_when(usual));
        for &room in sitting.rooms.iter().filter(|room| usual.is_none_or(|it| !it.rooms.contains(room))) {
            let changeover = self.term.premises().rivals(room).map(|(_, gap)| gap).max().unwrap_or(0);
            seen.rooms[room].unavailable.push(closed(changeover));
        }
        let teachers = sitting.instructors.iter().filter(|who| usual.is_none_or(|it| !it.instructors.contains(who)));
        for who in teachers.filter_map(|name| self.instructor(name)) {
            seen.instructors[who].unavailable.push(closed(0));
        }
        for other in sitting.meeting().filter(|_| usual.is_none()).into_iter().flat_map(|id| self.ties(id).into_keys())
        {
            seen.meetings[other].unavailable.push(closed(0));
        }
    }

    /// The meetings whose room is closed for a while on every one of their dates.
    pub(crate) fn shut_out_throughout(&self) -> BTreeSet<MeetingId> {
        let usual = |id| self.days.iter().filter(|&&day| self.usual(id, day).is_some()).count();
        let shut = self.shut_out();
        let of_each = shut.chunk_by(|a, b| a.0.meeting() == b.0.meeting());
        of_each.filter_map(|dates| dates[0].0.meeting().filter(|&id| dates.len() >= usual(id))).collect()
    }

    /// The meetings whose series must leave its room: those, and any that is on a booking.
    fn evicted(&self) -> BTreeSet<MeetingId> {
        let mut evicted = self.shut_out_throughout();
        for dates in self.bookings.chunk_by(|a, b| a.date == b.date) {
            let Some(day) = self.day(dates[0].date) else { continue };
            let is_hit = |sitting: Sitting| dates.iter().any(|booking| self.collision(booking, &sitting).is_some());
            let usual = self.term.meetings.indices().filter(|&id| self.is_as_usual(id, day));
            evicted.extend(usual.filter(|&id| self.usual(id, day).is_some_and(is_hit)));
        }
        evicted
    }
}
