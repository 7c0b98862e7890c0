//! Why a meeting has nowhere to go.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use timeweave_model::{
    Breach, IndexVec, Instance, MeetingId, Placement, RoomFault, RoomId, Time, Timetable, Violation, counted, index_vec,
};

use super::count_sections;

pub(super) enum Cause {
    /// It lies outside the part that may change.
    Held,
    /// It may not leave its room.
    Fixed,
    /// No open room is large enough. The largest of its kind has these seats.
    TooLarge(u32),
    /// No open room has its type and equipment, or is among those that it may have.
    Unsuited,
    /// This room would do at its own time, but is not one that such a class is moved to.
    Unusual(RoomId),
    /// Every room that would do is in use at its own time.
    Taken,
    /// A room is not what it lacks.
    Rule(String),
    /// It had no time to begin with.
    NoTime,
}

impl Cause {
    /// What follows `12 are`.
    fn heading(&self) -> &'static str {
        match self {
            Self::Held => "outside the part of the term that may change",
            Self::Fixed => "fixed in the room",
            Self::TooLarge(_) => "too large for every open room",
            Self::Unsuited => "in need of a kind of room that none of the open ones is",
            Self::Unusual(_) => "kept to the rooms that the subject uses for such a class, of which none is free",
            Self::Taken => "at a time when every room that would do is in use",
            Self::Rule(_) => "held back by a rule or a person's time",
            Self::NoTime => "without a time at which a room and the instructors are free",
        }
    }

    pub fn describe(&self, term: &Instance, id: MeetingId) -> String {
        let seats = counted(seats_wanted(term, id), "seat");
        match self {
            Self::TooLarge(most) => format!("it needs {seats}, and the largest open room of its kind has {most}"),
            Self::Unusual(room) => format!(
                "no room that its subject uses for such a class is free; {} is free at its time",
                term.rooms[*room].name
            ),
            Self::Taken if term.seats_needed(id) > 0 => {
                format!("it needs {seats}, and every such room is in use at its time; no other time was found")
            }
            Self::Rule(what) => what.clone(),
            _ => format!("it is {}", self.heading()),
        }
    }
}

/// The seats of a room that a run would move a meeting to. See [`Instance::keep_to_limits`].
pub(super) fn seats_wanted(term: &Instance, id: MeetingId) -> u32 {
    let (meeting, needed) = (&term.meetings[id], term.seats_needed(id));
    let Some(present) = meeting.present_room.filter(|_| term.additions().care().minds_limits) else { return needed };
    let sections = meeting.sections.iter().map(|&section| &term.sections[section]);
    let limit = sections.fold(0, |sum: u32, it| sum.saturating_add(it.limit.unwrap_or(0).max(it.size)));
    term.rooms[present].capacity.map_or(limit, |seats| limit.min(seats.saturating_add(1))).max(needed)
}

/// The rooms' weeks, with the rooms that have been suggested so far, so that none is promised twice.
pub(super) struct Finder<'a> {
    term: &'a Instance,
    trial: Timetable,
    tenants: IndexVec<RoomId, Vec<(Time, MeetingId)>>,
}

impl<'a> Finder<'a> {
    pub fn new(term: &'a Instance, timetable: &Timetable) -> Self {
        let mut this = Self { term, trial: timetable.clone(), tenants: index_vec![Vec::new(); term.rooms.len()] };
        timetable.placements.iter_enumerated().filter_map(|(id, at)| Some((id, (*at)?))).for_each(|it| this.book(it));
        this
    }

    fn book(&mut self, (id, Placement { time, room }): (MeetingId, Placement)) {
        for member in room.into_iter().flat_map(|room| self.term.premises().members(room)) {
            self.tenants[member].push((time, id));
        }
    }

    /// The cause for each meeting, in their order. The largest have the first choice of rooms.
    pub fn causes(mut self, stranded: &[MeetingId], broken: &[&Violation]) -> Vec<(MeetingId, Cause)> {
        let mut order = stranded.to_vec();
        order.sort_by_key(|&id| Reverse(seats_wanted(self.term, id)));
        let mut causes: Vec<_> = order.into_iter().map(|id| (id, self.cause(id, broken))).collect();
        causes.sort_by_key(|(id, _)| *id);
        causes
    }

    fn cause(&mut self, id: MeetingId, broken: &[&Violation]) -> Cause {
        let (term, meeting) = (self.term, &self.term.meetings[id]);
        let is_of_room = |it: &Violation| {
            matches!(it.breach, Breach::RoomClosed(_) | Breach::RoomTooSmall(_) | Breach::RoomUnsuitable(_))
        };
        if meeting.held {
            return Cause::Held;
        }
        if let Some(other) = broken.iter().find(|it| it.meetings.contains(&id) && !is_of_room(it)) {
            return Cause::Rule(format!("{}, and no other place was found", other.message));
        }
        if meeting.pinned_room().is_some() {
            return Cause::Fixed;
        }
        if !meeting.needs_room() {
            return Cause::NoTime;
        }
        let (time, wanted) = (meeting.present_time, seats_wanted(term, id));
        let is_open = |room: RoomId| match time {
            Some(time) => term.room_closure(room, time).is_none(),
            None => {
                meeting.times.is_empty() || meeting.times.iter().any(|it| term.room_closure(room, it.time).is_none())
            }
        };
        let is_of_its_kind = |&room: &RoomId| {
            term.premises().count(room) == term.access().count(id)
                && is_open(room)
                && matches!(term.room_fault(id, room), None | Some(RoomFault::TooSmall(_)))
        };
        let (offered, seats) = (term.offered_rooms(id), |room: RoomId| term.rooms[room].capacity);
        let mut rooms: Vec<RoomId> = term.rooms.indices().filter(is_of_its_kind).collect();
        let largest = rooms.iter().filter_map(|&room| seats(room)).max();
        // A room of unknown size is no answer for a class of known size, unless it is one of its own.
        rooms.retain(|&room| seats(room).map_or(wanted == 0 || offered.contains(&room), |seats| seats >= wanted));
        rooms.retain(|&room| term.room_fault(id, room).is_none() && term.scope.opens(term, room));
        if rooms.is_empty() {
            return largest.filter(|&most| most < wanted).map_or(Cause::Unsuited, Cause::TooLarge);
        }
        let Some(time) = time else { return Cause::NoTime };
        rooms.retain(|&room| self.is_free(id, room, time));
        rooms.sort_by_key(|&room| seats(room));
        let mut refusal = None;
        for room in rooms {
            let place = Placement { time, room: Some(room) };
            match self.obstacle(id, place) {
                None if !offered.contains(&room) => {
                    self.book((id, place));
                    self.trial.placements[id] = Some(place);
                    return Cause::Unusual(room);
                }
                obstacle => {
                    let what = obstacle.unwrap_or_else(|| "it was not tried in the time allowed".into());
                    refusal.get_or_insert_with(|| format!("{} is free at its time, but {what}", term.rooms[room].name));
                }
            }
        }
        refusal.map_or(Cause::Taken, Cause::Rule)
    }

    fn is_free(&self, id: MeetingId, room: RoomId, time: Time) -> bool {
        let premises = self.term.premises();
        if premises.is_plain() {
            return self.tenants[room].iter().all(|&(other, tenant)| tenant == id || !other.overlaps(time));
        }
        premises.in_the_way(room, time, |room| &self.tenants[room]).into_iter().all(|tenant| tenant == id)
    }

    /// What a meeting would break in a free room that it did not break in its own.
    fn obstacle(&mut self, id: MeetingId, place: Placement) -> Option<String> {
        let (term, home) = (self.term, self.term.meetings[id].present());
        for &who in &term.meetings[id].instructors {
            let clashes = |(other, there): &(MeetingId, &Option<Placement>)| {
                *other != id
                    && term.meetings[*other].instructors.contains(&who)
                    && there.is_some_and(|there| {
                        !term.attendable(place, there) && home.is_none_or(|home| term.attendable(home, there))
                    })
            };
            if let Some((other, _)) = self.trial.placements.iter_enumerated().find(clashes) {
                return Some(format!(
                    "{} could not teach {} too",
                    term.instructors[who].name,
                    term.meeting_name(other)
                ));
            }
        }
        let (now, trial) = (self.trial.placements[id], &mut self.trial);
        let mut rules = term.all_rules().filter(|rule| rule.is_required() && rule.meetings.contains(&id));
        let broken = rules.find(|rule| {
            let [before, after] = [home, Some(place)].map(|at| {
                trial.placements[id] = at;
                rule.excess(term, trial)
            });
            after > before
        });
        trial.placements[id] = now;
        broken.map(|rule| format!("that would break {}", rule.label()))
    }
}

/// A sentence for each kind of cause, the commonest first.
pub(super) fn summary(term: &Instance, causes: &[(MeetingId, Cause)]) -> Vec<String> {
    let mut kinds: BTreeMap<&str, Vec<MeetingId>> = BTreeMap::new();
    causes.iter().for_each(|(id, cause)| kinds.entry(cause.heading()).or_default().push(*id));
    let mut kinds: Vec<_> = kinds.into_iter().map(|(why, ids)| (count_sections(term, ids.into_iter()), why)).collect();
    kinds.sort_by_key(|&(count, _)| Reverse(count));
    kinds.into_iter().map(|(count, why)| format!("{count} {} {why}.", if count == 1 { "is" } else { "are" })).collect()
}
