//! What a move saves, by kind of cost.

use timeweave_model::{Cost, MeetingId, Placement, RoomId, Sectioning, StudentId, counted};

use super::Reason;
use super::neighbours::Neighbours;
use crate::words::some_of;

fn weighed(weight: u32, points: u64) -> Cost {
    points.saturating_mul(weight.into()).try_into().unwrap_or(Cost::MAX)
}

impl Neighbours<'_> {
    /// The ways in which a meeting's new place is better than its old one, the largest first.
    pub fn gains(&self, meeting: MeetingId) -> Vec<Reason> {
        let (Some(old), Some(new)) = (self.stayed(meeting), self.timetable.placements[meeting]) else {
            return Vec::new();
        };
        let rooms = old.room.zip(new.room).filter(|(old, new)| old != new);
        let mut gains = vec![self.fewer_clashes(meeting, old, new), self.better_time(meeting, old, new)];
        gains.extend(rooms.map(|(old, _)| self.more_seats(meeting, old)));
        gains.extend(rooms.map(|(old, new)| self.better_room(meeting, old, new)));
        gains.extend(self.campus_gains(meeting, old, new));
        let mut weeks = Vec::new();
        for rule in &self.rules[meeting] {
            let less = || self.excess(rule, meeting, old).saturating_sub(self.excess(rule, meeting, new));
            let gain = if rule.is_required() { 0 } else { rule.cost(self.term, less()) };
            match rule.person {
                _ if gain == 0 => {}
                _ if !rule.is_unasked() => {
                    let detail = format!("better keeps {}", self.describe_rule(rule, meeting));
                    gains.push(Reason { kind: "rules", gain, detail });
                }
                "" => gains.push(Reason { kind: "days", gain, detail: "spreads the sections of its course".into() }),
                person => weeks.push((gain, person)),
            }
        }
        let people = some_of(weeks.iter().map(|(_, person)| person.to_string()), ", ");
        let gain = weeks.iter().fold(0, |sum: Cost, (gain, _)| sum.saturating_add(*gain));
        gains.push(Reason { kind: "days", gain, detail: format!("gives {people} a better week") });
        gains.retain(|reason| reason.gain > 0);
        gains.sort_by_key(|reason| std::cmp::Reverse(reason.gain));
        gains
    }

    fn campus_gains(&self, meeting: MeetingId, old: Placement, new: Placement) -> [Reason; 3] {
        let prices = &self.prices;
        let fairer = self.burdens.as_ref().map_or(0, |burdens| burdens.cost_of_moving(prices, meeting, new, old));
        let freer = self.holes.as_ref().map_or(0, |holes| holes.cost_of_moving(prices, new, old));
        let tight = |room: RoomId| prices.room_costs(meeting, room).robustness;
        let roomier = old.room.zip(new.room).map_or(0, |(old, new)| tight(old) - tight(new));
        [
            ("fairness", fairer, "leaves the worst-off department better off"),
            ("robustness", roomier, "has more seats to grow into"),
            ("robustness", freer, "leaves a room free at a time when no other like it is"),
        ]
        .map(|(kind, gain, detail)| Reason { kind, gain, detail: detail.into() })
    }

    fn students_of(&self, meeting: MeetingId) -> impl Iterator<Item = StudentId> {
        self.term.meetings[meeting].sections.iter().flat_map(|&section| self.rosters[section].iter().copied())
    }

    fn fewer_clashes(&self, meeting: MeetingId, old: Placement, new: Placement) -> Reason {
        let term = self.term;
        let hundredths = |place: Placement| {
            let is_torn = |&student: &StudentId| {
                let sections = self.timetable.enrolments[student].iter().map(|&section| &term.sections[section]);
                sections.flat_map(|section| &section.meetings).any(|&other| self.clashes(meeting, place, other))
            };
            let real = self.students_of(meeting).filter(is_torn).map(|id| 100 * u64::from(term.students[id].headcount));
            let expected = self.expected[meeting].iter();
            let expected = expected.filter(|pair| pair.meetings.iter().any(|&id| self.clashes(meeting, place, id)));
            real.chain(expected.map(|pair| pair.hundredths)).sum::<u64>()
        };
        let spared = hundredths(old).saturating_sub(hundredths(new));
        let detail = format!("spares {} a clash", counted(spared.div_ceil(100), "student"));
        Reason { kind: "students", gain: weighed(term.weights.students, spared) / 100, detail }
    }

    fn more_seats(&self, meeting: MeetingId, old: RoomId) -> Reason {
        let (term, old) = (self.term, &self.term.rooms[old]);
        let present: u64 = self.students_of(meeting).map(|id| u64::from(term.students[id].headcount)).sum();
        let seats = old.capacity.filter(|_| term.sectioning == Sectioning::AvoidClashes);
        let more = seats.map_or(0, |seats| present.saturating_sub(seats.into()));
        let detail = format!("seats {} more than {} holds", counted(more, "student"), old.name);
        Reason { kind: "students", gain: weighed(term.weights.students, more), detail }
    }

    fn better_time(&self, meeting: MeetingId, old: Placement, new: Placement) -> Reason {
        let [before, after] = [old, new].map(|place| self.prices.time_costs(meeting, place.time).time);
        Reason { kind: "time", gain: before - after, detail: "meets at a more preferred time".into() }
    }

    fn better_room(&self, meeting: MeetingId, old: RoomId, new: RoomId) -> Reason {
        let term = self.term;
        let [before, after] = [old, new].map(|room| self.prices.room_costs(meeting, room).room);
        let size = term.seats_needed(meeting);
        let office = self.prices.home(meeting);
        let [was, is] = [old, new].map(|room| &term.rooms[room]);
        let detail = match was.capacity.zip(is.capacity) {
            Some((was, is)) if size > 0 && is < was => format!("fits better: {size} in {is} seats instead of {was}"),
            _ if office.is_some() && is.building == office && was.building != office => {
                "meets in its instructor's building".to_owned()
            }
            _ => "meets in a nearer or more preferred room".to_owned(),
        };
        Reason { kind: "room", gain: before - after, detail }
    }
}
