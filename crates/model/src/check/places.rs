//! Each meeting's own time and room, and the rooms and instructors that meetings share.

use index_vec::{IndexVec, index_vec};

use super::{Breach, Checker, cite, pairs};
use crate::{InstructorId, MeetingId, Placement, Prices, RoomFault, RoomId, Time, TimeFault};

impl Checker<'_> {
    pub(super) fn check_choices(&mut self, prices: &Prices) {
        for (meeting, placement) in self.timetable.placements.iter_enumerated() {
            let Some(Placement { time, room }) = *placement else { continue };
            self.verdict.costs += prices.time_costs(meeting, time);
            self.check_time(meeting, time);
            if let Some(room) = room {
                self.verdict.costs += prices.room_costs(meeting, room);
                self.check_room(meeting, room, time);
            }
        }
    }

    fn check_time(&mut self, meeting: MeetingId, time: Time) {
        let term = self.term;
        let (breach, what) = match term.time_fault(meeting, time) {
            None => return,
            Some(TimeFault::Fixed) => (Breach::Fixed, "is fixed at another time".to_owned()),
            Some(TimeFault::NotOffered) => (Breach::TimeNotOffered, "is at none of the times it may take".to_owned()),
            Some(TimeFault::Section(closed)) => {
                (Breach::Unavailable, format!("cannot meet {}{}", closed.time, cite(&closed.source)))
            }
            Some(TimeFault::Instructor(who, closed)) => {
                let (name, source) = (&term.instructors[who].name, cite(&closed.source));
                (Breach::Unavailable, format!("is taught by {name}, who is unavailable {}{source}", closed.time))
            }
        };
        self.report(breach, &[meeting], format!("{} {what}", self.describe(meeting)));
    }

    fn check_room(&mut self, meeting: MeetingId, room: RoomId, time: Time) {
        let term = self.term;
        let unsuitable = Breach::RoomUnsuitable(room);
        let access = self.additions.access();
        let fault = access.room_fault(term, meeting, room).map(|fault| match fault {
            RoomFault::Fixed => (Breach::Fixed, "but is fixed in another room".to_owned()),
            RoomFault::NotOffered => match access.bar(term, meeting, room) {
                Some(bar) => (unsuitable, format!("but {}", bar.describe(term))),
                None => (unsuitable, "which is none of the rooms it may take".to_owned()),
            },
            RoomFault::TooSmall(seats) => {
                (Breach::RoomTooSmall(room), format!("which seats {seats}, and needs {}", term.seats_needed(meeting)))
            }
            RoomFault::LacksFeature(feature) => (unsuitable, format!("which has no {feature}")),
            RoomFault::WrongType(wanted) => (unsuitable, format!("which is not of type {wanted}")),
        });
        let closure = term.room_closure(room, time).map(|closed| {
            (Breach::RoomClosed(room), format!("which is closed {}{}", closed.time, cite(&closed.source)))
        });
        for (breach, what) in fault.into_iter().chain(closure) {
            let message = format!("{} is in {}, {what}", self.describe(meeting), term.rooms[room].name);
            self.report(breach, &[meeting], message);
        }
    }

    pub(super) fn check_rooms(&mut self) {
        if !self.term.premises().is_plain() {
            return self.check_premises();
        }
        let mut tenants: IndexVec<RoomId, Vec<(MeetingId, Time)>> = index_vec![Vec::new(); self.term.rooms.len()];
        for (meeting, placement) in self.timetable.placements.iter_enumerated() {
            if let Some(Placement { time, room: Some(room) }) = *placement {
                tenants[room].push((meeting, time));
            }
        }
        for (room, tenants) in tenants.iter_enumerated() {
            for ((a, _), (b, _)) in pairs(tenants).filter(|((_, x), (_, y))| x.overlaps(*y)) {
                let name = &self.term.rooms[room].name;
                let message = format!("{} and {} are both in {name}", self.describe(a), self.describe(b));
                self.report(Breach::RoomClash(room), &[a, b], message);
            }
        }
    }

    /// The same where rooms share space or need a changeover.
    fn check_premises(&mut self) {
        let (term, placements, premises) = (self.term, &self.timetable.placements, self.term.premises());
        let mut tenants: IndexVec<RoomId, Vec<(Time, MeetingId)>> = index_vec![Vec::new(); term.rooms.len()];
        for (b, &placement) in placements.iter_enumerated() {
            let Some(second @ Placement { time, room: Some(there) }) = placement else { continue };
            for a in premises.in_the_way(there, time, |room| &tenants[room]) {
                let Some(first @ Placement { room: Some(here), .. }) = placements[a] else { continue };
                let ([x, y], [p, q]) =
                    ([a, b].map(|id| self.describe(id)), [here, there].map(|it| &term.rooms[it].name));
                let who = match here == there {
                    true => format!("{x} and {y} are both in {p}"),
                    false => format!("{x} is in {p} and {y} in {q}"),
                };
                let why = term.collision_cause(first, second).map_or(String::new(), |cause| format!(": {cause}"));
                self.report(Breach::RoomClash(premises.collide(first, second).unwrap_or(there)), &[a, b], who + &why);
            }
            premises.members(there).for_each(|room| tenants[room].push((time, b)));
        }
    }

    pub(super) fn check_instructors(&mut self) {
        let term = self.term;
        let mut weeks: IndexVec<InstructorId, Vec<_>> = index_vec![Vec::new(); term.instructors.len()];
        for (meeting, placement) in self.timetable.placements.iter_enumerated() {
            for &instructor in &term.meetings[meeting].instructors {
                weeks[instructor].extend(placement.map(|placement| (meeting, placement)));
            }
        }
        for (instructor, week) in weeks.iter_enumerated() {
            for ((a, x), (b, y)) in pairs(week).filter(|((a, x), (b, y))| a != b && !term.attendable(*x, *y)) {
                let how = if x.time.overlaps(y.time) { "at once" } else { "with too little time to walk between" };
                let name = &term.instructors[instructor].name;
                let message = format!("{name} teaches {} and {} {how}", self.describe(a), self.describe(b));
                self.report(Breach::InstructorClash(instructor), &[a, b], message);
            }
        }
    }
}
