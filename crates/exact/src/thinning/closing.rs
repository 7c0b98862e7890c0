//! Emptying rooms by ejection chains, and taking back the moves that turn out not to be needed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use timeweave_model::{IndexVec, MeetingId, Placement, RoomId, index_vec};

use super::PATIENCE;
use super::floor::Floor;
use crate::space::distinct;

/// A chain that has so many classes in the air is going nowhere.
const MOST_WAITING: usize = 8;
/// A room that costs more than was thought goes back in the queue, this often at most.
const MOST_DELAYS: u32 = 2;

/// How often each class has found no free place. Those that have are the last to be pushed aside.
type Weights = FxHashMap<MeetingId, u32>;

impl Floor<'_> {
    /// Empties the cheapest room, over and over, until only `goal` are in use or none will empty.
    pub fn close_rooms(&mut self, goal: usize, most_retimed: u32) {
        let most_patience = 50 * self.choices.classes.len();
        for patience in PATIENCE.into_iter().filter(|&patience| patience <= most_patience) {
            let rooms = self.tenants.iter_enumerated().filter(|(_, tenants)| !tenants.is_empty());
            // Of two that cost the same, the larger is of more use to the classes that are left.
            let size = |room: RoomId| self.choices.term.rooms[room].capacity;
            let guess = |(room, tenants): (RoomId, &Vec<_>)| Reverse(((0, tenants.len() as u32), size(room), room, 0));
            let mut queue: BinaryHeap<_> = rooms.map(guess).collect();
            while let Some(Reverse((guess, size, room, delays))) = queue.pop() {
                if self.used <= goal || self.budget.is_spent() {
                    return;
                }
                let before = (self.retimed, self.moved);
                if self.shut[room] || !self.empty(room, patience, most_retimed) {
                    continue;
                }
                let cost = (self.retimed.saturating_sub(before.0), self.moved.saturating_sub(before.1));
                let is_dearer = queue.peek().is_some_and(|Reverse((next, ..))| cost > guess.max(*next));
                if is_dearer && delays < MOST_DELAYS && patience <= PATIENCE[1] {
                    self.undo(0);
                    self.shut[room] = false;
                    queue.push(Reverse((cost, size, room, delays + 1)));
                } else {
                    self.go_home(self.choices.classes.iter().copied());
                    self.commit();
                }
            }
        }
    }

    /// Opens an empty room wherever that lets two others be emptied.
    pub fn exchange_rooms(&mut self, goal: usize) {
        let choices = self.choices;
        let mut takers: IndexVec<RoomId, Vec<MeetingId>> = index_vec![Vec::new(); self.shut.len()];
        for &id in &choices.classes {
            choices.rooms[id].iter().for_each(|&room| takers[room].push(id));
        }
        let mut spare: Vec<RoomId> = choices.term.real_rooms().filter(|&room| self.shut[room]).collect();
        spare.sort_by_key(|&room| Reverse(takers[room].len()));
        for opened in spare {
            if self.used <= goal || self.budget.is_spent() {
                return;
            }
            let hosts = takers[opened].iter().filter_map(|&id| self.placements[id]?.room);
            let mut hosts = distinct(hosts.flat_map(|room| choices.term.premises().members(room)));
            hosts.sort_by_key(|&room| self.tenants[room].len());
            let before = self.used;
            self.shut[opened] = false;
            for room in hosts.into_iter().filter(|&room| room != opened) {
                if self.used >= before {
                    self.empty(room, PATIENCE[1], 0);
                }
            }
            if self.used < before {
                self.go_home(choices.classes.iter().copied());
            } else {
                self.undo(0);
            }
            self.commit();
        }
    }

    /// Moves classes out of the rooms that are in use for more than `minutes` a week, if need be into empty ones. A
    /// room that stays over may get no fuller.
    pub fn keep_within(&mut self, minutes: u64) {
        self.limits = self.tenants.indices().map(|room| self.load(room, None, &[]).max(minutes)).collect();
        for room in self.tenants.indices() {
            let mut tenants = self.tenants[room].clone();
            tenants.sort_by_key(|(time, _)| Reverse(u32::from(time.length()) * time.days.count()));
            for (_, id) in tenants {
                let limit = self.limits[room];
                if limit == minutes || self.tenants[room].iter().all(|it| it.1 != id) {
                    continue;
                }
                self.limits[room] = self.load(room, None, &[id]).max(minutes);
                let is_out = [false, true].into_iter().any(|opens| {
                    self.shut.iter_mut().for_each(|shut| *shut &= !opens);
                    let mark = self.journal.len();
                    self.set(id, None);
                    let is_out = self.settle(id, PATIENCE[1], 0);
                    if !is_out {
                        self.undo(mark);
                    }
                    self.shut_empty_rooms();
                    is_out
                });
                self.limits[room] = if is_out { self.load(room, None, &[]).max(minutes) } else { limit };
            }
        }
    }

    /// Takes each class home if fewer have then moved, though others make way for it.
    pub fn spare_moves(&mut self) {
        let (choices, mut blockers) = (self.choices, Vec::new());
        while !self.budget.is_spent() {
            let at_first = (self.retimed, self.moved);
            for &id in &choices.classes {
                let (before, home, room) = ((self.retimed, self.moved), choices.homes[id], choices.rooms[id][0]);
                let Some(Placement { time, .. }) = home.filter(|_| self.placements[id] != home) else { continue };
                if self.is_shut(room) || self.budget.is_spent() {
                    continue;
                }
                self.set(id, None);
                let mut is_home = self.allows_time(id, time)
                    && self.blockers(id, time, room, &mut blockers)
                    && blockers.iter().all(|&other| !choices.rooms[other].is_empty())
                    && self.has_hours(room, time, &blockers);
                if is_home {
                    blockers.iter().for_each(|&other| self.set(other, None));
                    self.set(id, home);
                    is_home = blockers.iter().all(|&other| self.settle(other, PATIENCE[0], before.0));
                }
                if !is_home || (self.retimed, self.moved) >= before {
                    self.undo(0);
                }
                self.journal.clear();
            }
            if (self.retimed, self.moved) == at_first {
                break;
            }
        }
        self.commit();
    }

    /// Shuts a room and finds its classes others, or leaves all as it was.
    fn empty(&mut self, room: RoomId, patience: usize, most_retimed: u32) -> bool {
        let (choices, start) = (self.choices, self.journal.len());
        self.shut[room] = true;
        let open = |id: MeetingId| {
            self.budget.spend(5 * choices.rooms[id].len());
            choices.rooms[id].iter().filter(|&&other| !self.is_shut(other)).count()
        };
        let tenants = distinct(self.tenants[room].iter().map(|&(_, id)| (open(id), id)));
        let mut is_empty = tenants.first().is_some_and(|&(open, _)| open > 0);
        if is_empty {
            tenants.iter().for_each(|&(_, id)| self.set(id, None));
            // A new time is the last resort.
            is_empty = tenants.iter().all(|&(_, id)| {
                let (mark, retimed) = (self.journal.len(), self.retimed);
                self.settle(id, patience, retimed) || {
                    self.undo(mark);
                    most_retimed > retimed && self.settle(id, patience, most_retimed)
                }
            });
        }
        if is_empty {
            self.go_home(distinct(self.journal[start..].iter().map(|&(id, _)| id)));
        } else {
            self.undo(start);
            self.shut[room] = false;
        }
        is_empty
    }

    /// Takes home those of some classes whose homes are free.
    pub fn go_home(&mut self, classes: impl IntoIterator<Item = MeetingId>) {
        let (choices, mut scratch) = (self.choices, Vec::new());
        for id in classes {
            self.budget.spend(4);
            let (home, room, mark) = (choices.homes[id], choices.rooms[id][0], self.journal.len());
            let Some(Placement { time, .. }) = home.filter(|_| self.placements[id] != home) else { continue };
            if !self.is_shut(room) {
                self.set(id, None);
                match self.allows_time(id, time) && self.is_free(id, time, room, &mut scratch) {
                    true => self.set(id, home),
                    false => self.undo(mark),
                }
            }
        }
    }

    /// Finds a place for a lifted class, and for all that it pushes aside. If it fails, some are still lifted.
    fn settle(&mut self, first: MeetingId, patience: usize, most_retimed: u32) -> bool {
        let (mut waiting, mut weights) = (vec![first], Weights::default());
        for _ in 0..=patience {
            let Some(id) = waiting.pop() else { break };
            let is_lost = waiting.len() > MOST_WAITING || self.budget.is_spent();
            let found = if is_lost { None } else { self.best_place(id, &weights, most_retimed) };
            let Some((place, blockers)) = found else { return false };
            *weights.entry(id).or_default() += 1;
            blockers.iter().for_each(|&other| self.set(other, None));
            waiting.extend(blockers);
            self.set(id, Some(place));
        }
        waiting.is_empty()
    }

    /// A free room at its own time, or else at another, or else the room whose classes are easiest to push aside.
    fn best_place(
        &mut self,
        id: MeetingId,
        weights: &Weights,
        most_retimed: u32,
    ) -> Option<(Placement, Vec<MeetingId>)> {
        let (choices, mut blockers) = (self.choices, Vec::new());
        let time = choices.homes[id]?.time;
        let weight = |other: &MeetingId| 1 + weights.get(other).copied().unwrap_or(0);
        let can_leave = |&other: &MeetingId| {
            choices.rooms[other].len() > 1 || (most_retimed > 0 && !choices.times[other].is_empty())
        };
        let mut best: Option<(u32, RoomId, Vec<MeetingId>)> = None;
        self.budget.spend(100 + 5 * choices.rooms[id].len());
        let open: Vec<RoomId> = choices.rooms[id].iter().copied().filter(|&room| !self.is_shut(room)).collect();
        for &room in if self.allows_time(id, time) { &open[..] } else { &[] } {
            if !self.blockers(id, time, room, &mut blockers) || !blockers.iter().all(can_leave) {
                continue;
            }
            let mut has_hours = self.has_hours(room, time, &blockers);
            if !has_hours {
                let others = self.tenants[room].iter().map(|it| it.1).filter(|it| !blockers.contains(it));
                let easiest = others.filter(can_leave).min_by_key(weight);
                blockers.extend(easiest);
                has_hours = self.has_hours(room, time, &blockers);
            }
            if has_hours && blockers.is_empty() {
                return Some((Placement { time, room: Some(room) }, blockers));
            }
            let is_at_home = |&other: &MeetingId| u32::from(self.placements[other] == choices.homes[other]);
            let price: u32 = blockers.iter().map(|other| 16 * weight(other) + 8 * is_at_home(other)).sum();
            let price = price + self.rng.u32(..12);
            if has_hours && best.as_ref().is_none_or(|(least, ..)| price < *least) {
                best = Some((price, room, blockers.clone()));
            }
        }
        if self.may_retime(id, most_retimed) {
            for &time in choices.times[id].iter().filter(|&&time| self.allows_time(id, time)) {
                if let Some(&room) = open.iter().find(|&&room| self.is_free(id, time, room, &mut blockers)) {
                    return Some((Placement { time, room: Some(room) }, Vec::new()));
                }
            }
        }
        best.map(|(_, room, blockers)| (Placement { time, room: Some(room) }, blockers))
    }
}
