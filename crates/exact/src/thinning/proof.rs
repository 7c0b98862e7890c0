//! Trying every way to place a few classes, which finds the fewest rooms and proves it.

use std::collections::BTreeMap;

use timeweave_model::{IndexVec, MeetingId, Placement, RoomId, Time, index_vec};

use super::floor::Floor;
use crate::MILLISECOND;

/// With more classes than this, the search would not end.
const MOST_CLASSES: usize = 80;
const MOST_WORK: u64 = 150 * MILLISECOND;

struct Search<'a> {
    classes: &'a [MeetingId],
    most_retimed: u32,
    /// The same room for all that these classes cannot tell apart.
    twins: IndexVec<RoomId, RoomId>,
    /// The rooms in use in the best timetable, and how few would end the search.
    fewest: usize,
    goal: usize,
    best: Vec<Option<Placement>>,
}

impl Floor<'_> {
    /// Gives classes that have nothing to do with any others the fewest rooms, or so few that `enough` are in use in
    /// all. `bound` is how many they need at least, and it returns one that is no lower.
    pub fn try_all(&mut self, classes: &[MeetingId], bound: usize, enough: usize, most_retimed: u32) -> usize {
        let (term, fewest) = (self.choices.term, self.used);
        if classes.len() > MOST_CLASSES {
            return bound;
        }
        let twins = self.twins(classes);
        classes.iter().for_each(|&id| self.set(id, None));
        let others = self.used;
        let goal = enough.max(others + bound);
        let mut search = Search { classes, most_retimed, twins, fewest, goal, best: Vec::new() };
        let is_whole = self.budget.within(MOST_WORK, || self.descend(&mut search));
        if search.best.is_empty() {
            self.undo(0);
        } else {
            classes.iter().zip(search.best).for_each(|(&id, place)| self.set(id, place));
            self.shut_empty_rooms();
            self.go_home(classes.iter().copied());
        }
        self.commit();
        if is_whole && !classes.iter().any(|&id| term.access().is_sampled(id)) { self.used - others } else { bound }
    }

    fn twins(&self, classes: &[MeetingId]) -> IndexVec<RoomId, RoomId> {
        let (choices, term) = (self.choices, self.choices.term);
        let mut twins: IndexVec<RoomId, RoomId> = term.rooms.indices().collect();
        if !term.premises().is_plain() || classes.iter().any(|&id| choices.ties.tied_by_rooms(id).next().is_some()) {
            return twins;
        }
        let mut takers: IndexVec<RoomId, Vec<MeetingId>> = index_vec![Vec::new(); twins.len()];
        classes.iter().for_each(|&id| choices.rooms[id].iter().for_each(|&room| takers[room].push(id)));
        let mut first = BTreeMap::new();
        for (room, takers) in takers.into_iter_enumerated() {
            if !self.shared[room] && term.rooms[room].unavailable.is_empty() {
                twins[room] = *first.entry((takers, self.limits.get(room))).or_insert(room);
            }
        }
        twins
    }

    /// Places the lifted classes in every way that could better the best. Says whether it tried them all.
    fn descend(&mut self, search: &mut Search) -> bool {
        if search.fewest <= search.goal || self.budget.is_spent() {
            return false;
        }
        let lifted = search.classes.iter().copied().filter(|&id| self.placements[id].is_none());
        let Some((id, places)) = lifted.map(|id| (id, self.places(id, search))).min_by_key(|(_, all)| all.len()) else {
            search.fewest = self.used;
            search.best = search.classes.iter().map(|&id| self.placements[id]).collect();
            return true;
        };
        places.into_iter().all(|(_, time, room)| {
            let mark = self.journal.len();
            self.set(id, Some(Placement { time, room: Some(room) }));
            let is_whole = self.used >= search.fewest || self.descend(search);
            self.undo(mark);
            is_whole
        })
    }

    /// The free places of a lifted class, each with how many rooms it opens. Of empty twins it gives one.
    fn places(&self, id: MeetingId, search: &Search) -> Vec<(usize, Time, RoomId)> {
        let (choices, mut scratch, mut seen) = (self.choices, Vec::new(), Vec::new());
        let opens = |room| choices.term.premises().members(room).filter(|&it| self.tenants[it].is_empty()).count();
        let mut rooms: Vec<(usize, RoomId)> = choices.rooms[id].iter().map(|&room| (opens(room), room)).collect();
        self.budget.spend(150 + 15 * rooms.len());
        rooms.retain(|&(opens, room)| {
            let is_twin = opens > 0 && seen.contains(&search.twins[room]);
            seen.extend((opens > 0).then_some(search.twins[room]));
            self.used + opens < search.fewest && !is_twin
        });
        let others = if self.may_retime(id, search.most_retimed) { &choices.times[id][..] } else { &[] };
        let times = choices.homes[id].map(|home| home.time).into_iter().chain(others.iter().copied());
        let mut places = Vec::new();
        for time in times.filter(|&time| self.allows_time(id, time)) {
            let free = rooms.iter().filter(|&&(_, room)| self.is_free(id, time, room, &mut scratch));
            places.extend(free.map(|&(opens, room)| (opens, time, room)));
        }
        places.sort_by_key(|&(opens, time, _)| (choices.homes[id].is_some_and(|home| home.time != time), opens));
        places
    }
}
