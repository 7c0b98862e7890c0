//! The hard rules that a meeting would break at a place.

use timeweave_model::{Breach, MeetingId, Placement, Rule, RuleId, RuleKind, Strength};

use super::Sketch;

/// A hard rule that two meetings break.
#[derive(Clone, Copy, Debug)]
pub struct Conflict {
    pub breach: Breach,
    pub other: MeetingId,
}

impl Sketch<'_> {
    /// Calls `found` for each meeting that breaks a pairwise rule with `id` at `place`.
    #[inline]
    pub fn breakers(&self, rule: &Rule, id: MeetingId, place: Placement, mut found: impl FnMut(MeetingId)) {
        let about_rooms = rule.kind.is_about_rooms();
        if !rule.kind.is_pairwise() || (about_rooms && place.room.is_none() && self.layout.homes[id].needs_room) {
            return;
        }
        self.spend(15 * rule.meetings.len());
        let mut comes_first = false;
        for &other in &rule.meetings {
            comes_first |= other == id;
            let there = self.placement(other).filter(|_| other != id && (!about_rooms || self.holds(other)));
            let Some((a, b)) = there.map(|there| if comes_first { (place, there) } else { (there, place) }) else {
                continue;
            };
            if !rule.kind.holds(self.term, a, b) {
                found(other);
            }
        }
    }

    /// Calls `found` for each meeting that would share the room.
    #[inline]
    pub fn room_conflicts(&self, id: MeetingId, place: Placement, mut found: impl FnMut(Conflict)) {
        let Some(room) = place.room else { return };
        self.spend(10 + 3 * self.layout.tenants[room].len());
        let premises = self.term.premises();
        if !premises.is_plain() {
            self.spend(200 * premises.count(room));
            let others = premises.in_the_way(room, place.time, |room| &self.layout.tenants[room]);
            for other in others.into_iter().filter(|&other| other != id) {
                let shared = self.placement(other).and_then(|there| premises.collide(place, there)).unwrap_or(room);
                self.unless_waived(id, place, Conflict { breach: Breach::RoomClash(shared), other }, &mut found);
            }
            return;
        }
        for &(time, other) in &self.layout.tenants[room] {
            if time.overlaps(place.time) && other != id {
                self.unless_waived(id, place, Conflict { breach: Breach::RoomClash(room), other }, &mut found);
            }
        }
    }

    /// The same for instructors and required rules. With no room, it gives those that no room would avoid.
    pub fn tie_conflicts(&self, id: MeetingId, place: Placement, mut found: impl FnMut(Conflict)) {
        let term = self.term;
        for &who in &term.meetings[id].instructors {
            self.spend(15 * self.ties.teaching[who].len());
            for &other in self.ties.teaching[who].iter().filter(|&&other| other != id) {
                if self.placement(other).is_some_and(|there| !term.attendable(place, there)) {
                    self.unless_waived(id, place, Conflict { breach: Breach::InstructorClash(who), other }, &mut found);
                }
            }
        }
        let is_required = |rule: &&RuleId| term.rules.get(**rule).is_some_and(|it| it.strength == Strength::Required);
        for &rule in self.ties.rules[id].iter().filter(is_required) {
            self.breakers(&term.rules[rule], id, place, |other| {
                self.unless_waived(id, place, Conflict { breach: Breach::Rule(rule), other }, &mut found);
            });
        }
    }

    /// A doubt, or a finding at rest, is no conflict while the two stay as they were.
    #[inline]
    fn unless_waived(&self, id: MeetingId, place: Placement, conflict: Conflict, found: &mut impl FnMut(Conflict)) {
        let is_waived = |there| {
            self.is_excused(id, place, conflict)
                && self.term.excuses(conflict.breach, &[(id, place), (conflict.other, there)])
        };
        if self.term.additions().grading().is_idle() || !self.placement(conflict.other).is_some_and(is_waived) {
            found(conflict);
        }
    }

    pub fn conflicts(&self, id: MeetingId, place: Placement) -> Vec<Conflict> {
        let mut conflicts = Vec::new();
        self.room_conflicts(id, place, |conflict| conflicts.push(conflict));
        self.tie_conflicts(id, place, |conflict| conflicts.push(conflict));
        conflicts
    }

    /// How many rules the place itself breaks, whoever else is where.
    pub fn own_faults(&self, id: MeetingId, place @ Placement { time, room }: Placement) -> u32 {
        let term = self.term;
        let count = |breach: Option<Breach>| u32::from(breach.is_some_and(|it| !term.excuses(it, &[(id, place)])));
        let of_room = room.map_or(0, |room| {
            count(term.room_fault(id, room).map(|fault| fault.breach(room)))
                + count(term.room_closure(room, time).map(|_| Breach::RoomClosed(room)))
        });
        count(term.time_fault(id, time).map(|fault| fault.breach())) + of_room
    }

    pub(super) fn violations_at(&self, id: MeetingId, place: Placement) -> u32 {
        let mut violations = self.own_faults(id, place);
        self.room_conflicts(id, place, |_| violations += 1);
        self.tie_conflicts(id, place, |_| violations += 1);
        violations
    }

    /// Whether the two had this very conflict at home. Such a one may stay, but may not be carried to another time.
    pub fn is_excused(&self, id: MeetingId, place: Placement, Conflict { breach, other }: Conflict) -> bool {
        let (term, homes) = (self.term, [id, other].map(|id| self.layout.homes[id]));
        let Some(there) = self.placement(other) else { return false };
        if homes.map(|home| home.time) != [Some(place.time), Some(there.time)] {
            return false;
        }
        let [a, b] = [Placement { room: homes[0].room, ..place }, Placement { room: homes[1].room, ..there }];
        match breach {
            Breach::RoomClash(_) => a == place && b == there,
            Breach::Rule(rule) => match term.rules[rule].kind {
                kind if kind.is_about_rooms() => {
                    homes.iter().all(|home| home.place().is_some()) && !kind.holds(term, a, b)
                }
                RuleKind::SameAttendees => !term.attendable(a, b),
                _ => true,
            },
            _ => !term.attendable(a, b),
        }
    }

    /// Whether a meeting lacks a place or breaks a rule.
    pub fn is_troubled(&self, id: MeetingId) -> bool {
        let is_faulty = |place| self.violations_at(id, place) > 0 || self.broken_sets(id).next().is_some();
        !self.holds(id) || self.placement(id).is_some_and(is_faulty)
    }
}
