//! What each meeting shares with others, so that a move is judged without checking the whole timetable.

use timeweave_model::{
    Burdens, Cost, ExpectedPair, Holes, IndexVec, Instance, InstructorId, MeetingId, Placement, Prices, RoomId,
    RuleRef, SectionId, StudentId, Time, Timetable, index_vec,
};

pub(super) struct Neighbours<'a> {
    pub term: &'a Instance,
    pub prices: Prices<'a>,
    /// Each is absent unless it is priced.
    pub burdens: Option<Burdens>,
    pub holes: Option<Holes>,
    pub timetable: &'a Timetable,
    pub rules: IndexVec<MeetingId, Vec<RuleRef<'a>>>,
    pub rosters: IndexVec<SectionId, Vec<StudentId>>,
    pub expected: IndexVec<MeetingId, Vec<ExpectedPair>>,
    tenants: IndexVec<RoomId, Vec<(Time, MeetingId)>>,
    teaching: IndexVec<InstructorId, Vec<MeetingId>>,
}

impl<'a> Neighbours<'a> {
    pub fn new(term: &'a Instance, timetable: &'a Timetable) -> Self {
        let prices = term.prices();
        let mut this = Self {
            term,
            burdens: term.is_fair().then(|| Burdens::new(&prices, &timetable.placements)),
            holes: term.prices_holes().then(|| Holes::new(term, &timetable.placements)),
            prices,
            timetable,
            rules: index_vec![Vec::new(); term.meetings.len()],
            rosters: index_vec![Vec::new(); term.sections.len()],
            expected: index_vec![Vec::new(); term.meetings.len()],
            tenants: index_vec![Vec::new(); term.rooms.len()],
            teaching: index_vec![Vec::new(); term.instructors.len()],
        };
        for (meeting, placement) in timetable.placements.iter_enumerated() {
            if let Some(Placement { time, room: Some(room) }) = *placement {
                term.premises().members(room).for_each(|member| this.tenants[member].push((time, meeting)));
            }
            term.meetings[meeting].instructors.iter().for_each(|&who| this.teaching[who].push(meeting));
        }
        for rule in term.all_rules() {
            rule.members(term, &timetable.enrolments).iter().for_each(|&meeting| this.rules[meeting].push(rule));
        }
        for (student, sections) in timetable.enrolments.iter_enumerated() {
            sections.iter().for_each(|&section| this.rosters[section].push(student));
        }
        for pair in term.expected_pairs() {
            pair.meetings.iter().for_each(|&meeting| this.expected[meeting].push(pair));
        }
        this
    }

    /// Where a meeting would be had it stayed. What it did not have before is as it is now.
    pub fn stayed(&self, id: MeetingId) -> Option<Placement> {
        let (meeting, now) = (&self.term.meetings[id], self.timetable.placements[id]);
        let room = meeting.present_room.filter(|_| meeting.needs_room()).or(now.and_then(|now| now.room));
        Some(Placement { time: meeting.present_time.or(now.map(|now| now.time))?, room })
    }

    /// What is charged for the move itself.
    pub fn price(&self, meeting: MeetingId) -> Cost {
        self.timetable.placements[meeting].map_or(0, |Placement { time, room }| {
            let for_room = room.map_or(0, |room| self.prices.room_costs(meeting, room).changes);
            self.prices.time_costs(meeting, time).changes.saturating_add(for_room)
        })
    }

    /// Whether `other`, in its new place, cannot be attended together with `meeting` at `place`.
    pub fn clashes(&self, meeting: MeetingId, place: Placement, other: MeetingId) -> bool {
        other != meeting && self.timetable.placements[other].is_some_and(|other| !self.term.attendable(place, other))
    }

    /// The part of a rule's excess that depends on `meeting`, were it at `place`.
    pub fn excess(&self, rule: &RuleRef, meeting: MeetingId, place: Placement) -> u64 {
        let at = |&id: &MeetingId| if id == meeting { Some(place) } else { self.timetable.placements[id] };
        let Some(kind) = rule.kind.pair() else {
            return rule.excess_among(self.term, &rule.members(self.term, &self.timetable.enrolments), |id| at(&id));
        };
        let (earlier, rest) = rule.meetings.split_at(rule.meetings.iter().position(|&id| id == meeting).unwrap_or(0));
        let before = earlier.iter().filter_map(at).filter(|&other| !kind.holds(self.term, other, place));
        let after = rest.iter().skip(1).filter_map(at).filter(|&other| !kind.holds(self.term, place, other));
        (before.count() + after.count()) as u64
    }

    /// What now keeps a meeting from its old place.
    pub fn in_the_way(&self, meeting: MeetingId) -> impl Iterator<Item = String> {
        let term = self.term;
        let mut found = Vec::new();
        let Some(old) = self.stayed(meeting) else { return found.into_iter() };
        if let Some(room) = old.room {
            let others = term.premises().in_the_way(room, old.time, |room| &self.tenants[room]);
            for other in others.into_iter().filter(|&other| other != meeting) {
                let cause = self.timetable.placements[other].and_then(|theirs| term.collision_cause(old, theirs));
                let (other, room) = (term.meeting_name(other), &term.rooms[room].name);
                found.push(match cause {
                    Some(cause) => format!("makes way for {other}: {cause}"),
                    None => format!("makes way for {other}, which now has {room} at that time"),
                });
            }
        }
        for &who in &term.meetings[meeting].instructors {
            for &other in self.teaching[who].iter().filter(|&&other| self.clashes(meeting, old, other)) {
                let (other, who) = (term.meeting_name(other), &term.instructors[who].name);
                found.push(format!("makes way for {other}, which {who} now teaches at or next to that time"));
            }
        }
        for rule in self.rules[meeting].iter().filter(|rule| rule.is_required()) {
            let now = self.timetable.placements[meeting].map_or(0, |now| self.excess(rule, meeting, now));
            if self.excess(rule, meeting, old) > now {
                found.push(format!("keeps {}", self.describe_rule(rule, meeting)));
            }
        }
        found.into_iter()
    }

    /// ``the rule `same room` with CS 101``.
    pub fn describe_rule(&self, rule: &RuleRef, meeting: MeetingId) -> String {
        let about = match rule.meetings[..] {
            _ if !rule.reason.is_empty() => format!(" ({})", rule.reason),
            [a, b] => format!(" with {}", self.term.meeting_name(if a == meeting { b } else { a })),
            _ if rule.source.is_known() => format!(" ({})", rule.source),
            _ => String::new(),
        };
        format!("the rule {}{about}", rule.label())
    }
}
