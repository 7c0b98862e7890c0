//! What stands in a meeting's way, in the user's names.

use timeweave_model::criteria::Kind;
use timeweave_model::{Breach, MeetingId, Placement, RoomFault, RoomId, RuleId, Time, TimeFault};

use super::Clash;
use crate::sketch::{Conflict, Sketch, Spot};

impl Sketch<'_> {
    fn alone(&self, id: MeetingId, rule: &'static str, what: &str) -> Clash {
        Clash { rule, meetings: Vec::new(), message: format!("{} {what}", self.term.meeting_name(id)) }
    }

    /// `CS 101 (MWF 09:00-09:50)`.
    fn describe(&self, id: MeetingId) -> String {
        let time = self.placement(id).map(|place| format!(" ({})", self.term.describe_time(place.time)));
        self.term.meeting_name(id) + &time.unwrap_or_default()
    }

    /// Why a meeting may not leave its place at all, if it may not.
    pub(super) fn refusal_to_move(&self, id: MeetingId) -> Option<Clash> {
        self.term.meetings[id].held.then(|| self.alone(id, "fixed", "is outside the part of the term that may change"))
    }

    /// Why no chain could give a meeting this place. What it breaks where it is now is not held against it.
    pub(super) fn refusals(&self, id: MeetingId, place: Placement) -> Vec<Clash> {
        let home = self.layout.homes[id];
        if let Some(clash) = self.refusal_to_move(id) {
            return vec![clash];
        }
        let of_time = (home.time != Some(place.time)).then(|| self.time_refusal(id, place.time));
        let of_room = place.room.filter(|&room| home.room != Some(room)).map(|room| self.room_refusal(id, room));
        let closure = place.room.filter(|_| !self.is_open(id, place)).map(|room| {
            let (name, closed) = (&self.term.rooms[room].name, self.term.room_closure(room, place.time)?);
            Some(Clash {
                rule: "room closed",
                meetings: Vec::new(),
                message: format!("{name} is closed {}", closed.time),
            })
        });
        [of_time, of_room, closure].into_iter().flatten().flatten().collect()
    }

    fn time_refusal(&self, id: MeetingId, time: Time) -> Option<Clash> {
        let (breach, what) = match self.term.time_fault(id, time)? {
            TimeFault::Fixed => (Breach::Fixed, "is fixed at its time".to_owned()),
            TimeFault::NotOffered => {
                (Breach::TimeNotOffered, format!("has no pattern {}", self.term.describe_time(time)))
            }
            TimeFault::Section(closed) => (Breach::Unavailable, format!("cannot meet {}", closed.time)),
            TimeFault::Instructor(who, closed) => {
                let name = &self.term.instructors[who].name;
                (Breach::Unavailable, format!("is taught by {name}, who is unavailable {}", closed.time))
            }
        };
        Some(self.alone(id, breach.name(self.term), &what))
    }

    fn room_refusal(&self, id: MeetingId, room: RoomId) -> Option<Clash> {
        let (term, name, unsuitable) = (self.term, &self.term.rooms[room].name, Breach::RoomUnsuitable(room));
        let closed = term.premises().members(room).find(|&member| !term.scope.opens(term, member));
        let closed = closed.filter(|_| term.meetings[id].present_room != Some(room));
        if let Some(owner) = closed.and_then(|member| term.rooms[member].department) {
            let what = format!("may not take {name}, which belongs to {}", term.departments[owner]);
            return Some(self.alone(id, "room owned", &what));
        }
        let (breach, what) = match term.room_fault(id, room)? {
            RoomFault::Fixed => (Breach::Fixed, "is fixed in its room".to_owned()),
            RoomFault::NotOffered => {
                let why = term.room_bar(id, room).map_or(String::new(), |bar| format!(": {}", bar.describe(term)));
                (unsuitable, format!("may not take {name}{why}"))
            }
            RoomFault::TooSmall(seats) => {
                (Breach::RoomTooSmall(room), format!("needs {} seats, and {name} has {seats}", term.seats_needed(id)))
            }
            RoomFault::LacksFeature(feature) => (unsuitable, format!("needs {feature}, which {name} lacks")),
            RoomFault::WrongType(wanted) => {
                (unsuitable, format!("needs a room of type {wanted}, and {name} is not one"))
            }
        };
        Some(self.alone(id, breach.name(term), &what))
    }

    /// The rules that a meeting would newly break with others, were it at `place`.
    pub(super) fn clashes_at(&mut self, id: MeetingId, place: Placement) -> Vec<Clash> {
        let old = self.set(id, Spot::At(Some(place)));
        let conflicts = self.conflicts(id, place).into_iter().filter(|&conflict| !self.is_excused(id, place, conflict));
        let mut clashes: Vec<Clash> = conflicts.map(|conflict| self.pair_clash(id, place, conflict)).collect();
        clashes.extend(self.set_clashes(id));
        self.set(id, old);
        clashes
    }

    pub(super) fn set_clashes(&self, id: MeetingId) -> impl Iterator<Item = Clash> {
        let worse = self.broken_sets(id).filter(|&(_, is_worse)| is_worse);
        worse.map(move |(rule, _)| self.rule_clash(id, rule, self.culprits(rule, id)))
    }

    /// The others that are to blame with a meeting. A released rule names all its members.
    fn culprits(&self, rule: RuleId, id: MeetingId) -> Vec<MeetingId> {
        let (members, rule) = (self.members(rule), self.term.rule(rule));
        let (Kind::Set(kind), true) = (rule.kind, rule.is_added) else {
            return members.iter().copied().filter(|&other| other != id).collect();
        };
        let placed = members.iter().filter_map(|&member| Some((member, self.placement(member)?)));
        let (ids, week): (Vec<MeetingId>, Vec<Placement>) = placed.unzip();
        let moved = ids.iter().position(|&member| member == id);
        kind.culprits(self.term, &week, moved).into_iter().map(|at| ids[at]).collect()
    }

    fn pair_clash(&self, id: MeetingId, place: Placement, Conflict { breach, other }: Conflict) -> Clash {
        let (term, there) = (self.term, self.describe(other));
        let message = match breach {
            Breach::Rule(rule) => return self.rule_clash(id, rule, vec![other]),
            Breach::InstructorClash(who) => {
                let overlaps = self.placement(other).is_some_and(|there| there.time.overlaps(place.time));
                let walk = if overlaps { "" } else { ", with too little time to walk between" };
                format!("{} also teaches {there}{walk}", term.instructors[who].name)
            }
            _ => {
                let cause = self.placement(other).and_then(|theirs| term.collision_cause(place, theirs));
                let why = cause.map_or(String::new(), |cause| format!(": {cause}"));
                format!("{} is taken by {there}{why}", place.room.map_or("the room", |room| &term.rooms[room].name))
            }
        };
        Clash { rule: breach.name(term), meetings: vec![other], message }
    }

    fn rule_clash(&self, id: MeetingId, rule: RuleId, meetings: Vec<MeetingId>) -> Clash {
        let rule = self.term.rule(rule);
        let names: Vec<String> = meetings.iter().map(|&other| self.describe(other)).collect();
        let with = if names.is_empty() { String::new() } else { format!(" with {}", names.join(" and ")) };
        let reason = if rule.reason.is_empty() { String::new() } else { format!(": {}", rule.reason) };
        let what = format!("would break the rule {}{with}{reason}", rule.label());
        Clash { meetings, ..self.alone(id, rule.kind.name(), &what) }
    }

    pub(super) fn no_room(&self, id: MeetingId, time: Time) -> Clash {
        self.alone(id, "no room", &format!("has no room that suits it and is open {}", self.term.describe_time(time)))
    }
}
