//! What a class must go on keeping to while others move: its people's other classes, and its rules.

use timeweave_model::{IndexVec, Instance, MeetingId, Placement, RuleKind, RuleRef, Time, Timetable, index_vec};

use crate::Budget;
use crate::space::{Placements, distinct};

/// A rule with the meetings that it judges under the start's enrolments.
struct Tie<'a> {
    rule: RuleRef<'a>,
    members: Vec<MeetingId>,
    minds_rooms: bool,
}

pub(super) struct Ties<'a> {
    term: &'a Instance,
    homes: &'a Placements,
    /// The meetings that share an instructor or a student with each, or are expected to.
    partners: IndexVec<MeetingId, Vec<MeetingId>>,
    rules: Vec<Tie<'a>>,
    /// Positions in `rules`.
    required: IndexVec<MeetingId, Vec<usize>>,
    /// The same for the priced rules against overlaps. They stand for the students whom the files do not name.
    advised: IndexVec<MeetingId, Vec<usize>>,
    /// Those of a rule on a whole set that is broken already. Any move could make that a new fault.
    pub keeps_time: IndexVec<MeetingId, bool>,
    pub keeps_room: IndexVec<MeetingId, bool>,
}

impl<'a> Ties<'a> {
    pub fn new(term: &'a Instance, start: &'a Timetable, retimes: bool) -> Self {
        let count = term.meetings.len();
        let mut ties = Self {
            term,
            homes: &start.placements,
            partners: index_vec![Vec::new(); count],
            rules: Vec::new(),
            required: index_vec![Vec::new(); count],
            advised: index_vec![Vec::new(); count],
            keeps_time: index_vec![false; count],
            keeps_room: index_vec![false; count],
        };
        if retimes || !term.travel.is_empty() {
            ties.partners = partners(term, start);
        }
        let is_advice =
            |rule: &RuleRef| matches!(rule.kind.pair(), Some(RuleKind::NotOverlap | RuleKind::SameAttendees));
        for rule in term.all_rules().filter(|rule| rule.is_required() || is_advice(rule)) {
            let members = rule.members(term, &start.enrolments).into_owned();
            let minds_rooms = rule.kind.minds_rooms(term);
            if !rule.kind.is_pairwise() && rule.excess(term, start) > 0 {
                for &id in &members {
                    ties.keeps_time[id] = true;
                    ties.keeps_room[id] |= minds_rooms;
                }
                continue;
            }
            let lists = if rule.is_required() { &mut ties.required } else { &mut ties.advised };
            members.iter().for_each(|&id| lists[id].push(ties.rules.len()));
            ties.rules.push(Tie { rule, members, minds_rooms });
        }
        ties
    }

    /// The meetings whose rooms have a say in this one's.
    pub fn tied_by_rooms(&self, id: MeetingId) -> impl Iterator<Item = MeetingId> {
        let rules = self.required[id].iter().map(|&at| &self.rules[at]).filter(|tie| tie.minds_rooms);
        let walkers = self.partners[id].iter().filter(|_| !self.term.travel.is_empty());
        rules.flat_map(|tie| &tie.members).chain(walkers).copied()
    }

    /// Keeps the times at which a class overlaps no more of those that it should avoid than it does now.
    pub fn retain_harmless(&self, id: MeetingId, homes: &Placements, times: &mut Vec<Time>) {
        let Some(home) = homes[id] else { return };
        for tie in self.advised[id].iter().map(|&at| &self.rules[at]) {
            let others = tie.members.iter().filter(|&&other| other != id).filter_map(|&other| homes[other]);
            let others: Vec<Time> = others.map(|place| place.time).collect();
            let overlaps = |time: Time| others.iter().filter(|other| other.overlaps(time)).count();
            let now = overlaps(home.time);
            times.retain(|&time| overlaps(time) <= now);
        }
    }

    /// Whether some room could make this time work, with the others where they are.
    pub fn allow_time(&self, id: MeetingId, time: Time, places: &Placements, budget: &Budget) -> bool {
        let (place, mut blockers) = (Placement { time, room: None }, Vec::new());
        let is_new = |id: MeetingId, time: Time| self.homes[id].is_some_and(|home| home.time != time);
        // `retain_harmless` has seen the others only where they were.
        let runs_into = |&other: &MeetingId| {
            other != id && places[other].is_some_and(|it| is_new(other, it.time) && it.time.overlaps(time))
        };
        let is_unwise = |&at: &usize| {
            budget.spend(4 * self.rules[at].members.len());
            self.rules[at].members.iter().any(runs_into)
        };
        self.allow(id, place, false, places, &mut blockers, budget)
            && blockers.is_empty()
            && !(is_new(id, time) && self.advised[id].iter().any(is_unwise))
    }

    /// Whether the room works too once `blockers` have left. It adds to those.
    pub fn allow_room(
        &self,
        id: MeetingId,
        place: Placement,
        places: &Placements,
        blockers: &mut Vec<MeetingId>,
        budget: &Budget,
    ) -> bool {
        self.allow(id, place, true, places, blockers, budget)
    }

    fn allow(
        &self,
        id: MeetingId,
        place: Placement,
        by_room: bool,
        places: &Placements,
        blockers: &mut Vec<MeetingId>,
        budget: &Budget,
    ) -> bool {
        let (term, homes) = (self.term, self.homes);
        let at = |meeting: MeetingId| if meeting == id { Some(place) } else { places[meeting] };
        let mut judge = |kind: RuleKind, [a, b]: [MeetingId; 2]| {
            let Some((x, y)) = at(a).zip(at(b)).filter(|&(x, y)| !kind.holds(term, x, y)) else { return };
            let is_alike = |now: Placement, then: Placement| {
                now.time == then.time && (!kind.is_about_rooms() || now.room == then.room)
            };
            // What the two broke before, they may go on breaking in the same way.
            let is_old = |(p, q)| is_alike(x, p) && is_alike(y, q) && !kind.holds(term, p, q);
            let other = if a == id { b } else { a };
            if !homes[a].zip(homes[b]).is_some_and(is_old) && !blockers.contains(&other) {
                blockers.push(other);
            }
        };
        if !by_room || !term.travel.is_empty() {
            budget.spend(12 * self.partners[id].len());
            self.partners[id].iter().for_each(|&other| judge(RuleKind::SameAttendees, [id, other]));
        }
        for tie in self.required[id].iter().map(|&at| &self.rules[at]) {
            match tie.rule.kind.pair() {
                Some(kind) if if by_room { tie.minds_rooms } else { !kind.is_about_rooms() } => {
                    budget.spend(15 * tie.members.len());
                    let mut comes_first = false;
                    for &other in &tie.members {
                        comes_first |= other == id;
                        if other != id {
                            judge(kind, if comes_first { [id, other] } else { [other, id] });
                        }
                    }
                }
                // A set is judged when the last of it comes down.
                None if by_room == tie.minds_rooms && tie.members.iter().all(|&it| at(it).or(homes[it]) == at(it)) => {
                    budget.spend(usize::from(term.weeks) * 400);
                    if tie.rule.excess_among(term, &tie.members, at) > 0 {
                        return false;
                    }
                }
                _ => {}
            }
        }
        true
    }
}

fn partners(term: &Instance, start: &Timetable) -> IndexVec<MeetingId, Vec<MeetingId>> {
    let mut taught = vec![Vec::new(); term.instructors.len()];
    for (id, meeting) in term.meetings.iter_enumerated() {
        meeting.instructors.iter().for_each(|who| taught[who.index()].push(id));
    }
    let attended = start.enrolments.iter().map(|sections| crate::space::meetings_of(term, sections));
    let expected = term.expected_pairs().into_iter().map(|pair| pair.meetings.to_vec());
    let mut partners: IndexVec<MeetingId, Vec<MeetingId>> = index_vec![Vec::new(); term.meetings.len()];
    for week in taught.into_iter().chain(attended).chain(expected) {
        week.iter().for_each(|&id| partners[id].extend(week.iter().filter(|&&other| other != id)));
    }
    partners.into_iter().map(distinct).collect()
}
