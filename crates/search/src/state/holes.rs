//! The half hours in which a pool of rooms has none free.

use std::array::from_fn;

use timeweave_model::{HalfHours, IndexVec, MeetingId, RoomId, index_vec};
use timeweave_preprocess::{Problem, Robustness};

use super::units::price_of;
use super::{Change, Spot};

const NEVER: HalfHours = [0; 7];

pub struct Pools<'p> {
    problem: &'p Problem,
    robustness: &'p Robustness,
    /// The pools that each room is in. The room that stands for none is in none.
    pools_of: IndexVec<RoomId, Vec<usize>>,
    tenants: IndexVec<RoomId, Vec<(MeetingId, HalfHours)>>,
    /// When each room is in use or closed.
    taken: IndexVec<RoomId, HalfHours>,
    /// When each pool has a room open, and when none of those is free.
    open: Vec<HalfHours>,
    full: Vec<HalfHours>,
    /// The rooms and the pools that the tentative move changes, as they would be.
    pending_rooms: Vec<(RoomId, HalfHours)>,
    pending_pools: Vec<(usize, HalfHours)>,
    is_pending: Vec<bool>,
}

fn either(a: HalfHours, b: HalfHours) -> HalfHours {
    from_fn(|day| a[day] | b[day])
}

fn both(a: HalfHours, b: HalfHours) -> HalfHours {
    from_fn(|day| a[day] & b[day])
}

fn count(week: HalfHours) -> u64 {
    week.iter().map(|day| u64::from(day.count_ones())).sum()
}

impl<'p> Pools<'p> {
    pub fn new(problem: &'p Problem, robustness: &'p Robustness) -> Self {
        let (stock, rooms) = (&robustness.stock, problem.sites.seats.len());
        let mut pools_of: IndexVec<RoomId, Vec<usize>> = index_vec![Vec::new(); rooms];
        for (position, pool) in stock.pools.iter().enumerate() {
            pool.iter().for_each(|&room| pools_of[room].push(position));
        }
        let open = |pool: &Vec<RoomId>| pool.iter().map(|&room| stock.closed[room].map(|day| !day)).fold(NEVER, either);
        Self {
            problem,
            robustness,
            pools_of,
            tenants: index_vec![Vec::new(); rooms],
            taken: stock.closed.clone(),
            open: stock.pools.iter().map(open).collect(),
            full: vec![NEVER; stock.pools.len()],
            pending_rooms: Vec::with_capacity(256),
            pending_pools: Vec::with_capacity(stock.pools.len()),
            is_pending: vec![false; stock.pools.len()],
        }
    }

    /// The half hours of a placed meeting.
    fn week(&self, meeting: MeetingId, spot: &Spot) -> HalfHours {
        let time = self.problem.meetings[meeting].times[usize::from(spot.choice.time)].time;
        let from = |half_hour: u16| u64::MAX.checked_shl(half_hour.into()).unwrap_or(0);
        let hours = from(time.start / 30) & !from(time.end.div_ceil(30));
        from_fn(|day| if time.days.contains(day as u8) { hours } else { 0 })
    }

    fn price_of(&self, half_hours: u64) -> i64 {
        // The unit is rounded and not the sum, so that what a move adds, its undoing gives back.
        half_hours as i64 * price_of(self.problem, 1, self.robustness.cost).min(1 << 30)
    }

    pub fn at_stake(&self, meeting: MeetingId, spot: &Spot) -> i64 {
        if self.pools_of[spot.room].is_empty() {
            return 0;
        }
        let week = self.week(meeting, spot);
        self.price_of(self.pools_of[spot.room].iter().map(|&pool| count(both(self.full[pool], week))).sum())
    }

    pub fn price(&mut self, changes: &[Change], spots: &IndexVec<MeetingId, Spot>) -> i64 {
        self.pending_rooms.clear();
        self.pending_pools.clear();
        let mut changed = NEVER;
        for room in changes.iter().flat_map(|change| [change.old.room, spots[change.meeting].room]) {
            if self.pools_of[room].is_empty() || self.pending_rooms.iter().any(|&(known, _)| known == room) {
                continue;
            }
            let staying = self.tenants[room].iter().filter(|(id, _)| changes.iter().all(|it| it.meeting != *id));
            let coming = changes.iter().map(|change| change.meeting).filter(|&id| spots[id].room == room);
            let weeks = staying.map(|&(_, week)| week).chain(coming.map(|id| self.week(id, &spots[id])));
            let taken = weeks.fold(self.robustness.stock.closed[room], either);
            changed = either(changed, from_fn(|day| taken[day] ^ self.taken[room][day]));
            self.pending_rooms.push((room, taken));
        }
        self.swap_rooms();
        let (mut before, mut after) = (0, 0);
        for &pool in self.pending_rooms.iter().flat_map(|&(room, _)| &self.pools_of[room]) {
            if !std::mem::replace(&mut self.is_pending[pool], true) {
                let mut rooms = self.robustness.stock.pools[pool].iter();
                let narrow = |full, &room: &RoomId| Some(both(full, self.taken[room])).filter(|full| *full != NEVER);
                let fresh = rooms.try_fold(both(changed, self.open[pool]), narrow).unwrap_or(NEVER);
                let full = from_fn(|day| self.full[pool][day] & !changed[day] | fresh[day]);
                if full != self.full[pool] {
                    (before, after) = (before + count(self.full[pool]), after + count(full));
                }
                self.pending_pools.push((pool, full));
            }
        }
        self.swap_rooms();
        self.pending_pools.iter().for_each(|&(pool, _)| self.is_pending[pool] = false);
        self.price_of(after) - self.price_of(before)
    }

    fn swap_rooms(&mut self) {
        self.pending_rooms.iter_mut().for_each(|(room, taken)| std::mem::swap(&mut self.taken[*room], taken));
    }

    pub fn commit(&mut self, changes: &[Change], spots: &IndexVec<MeetingId, Spot>) {
        self.pending_rooms.drain(..).for_each(|(room, taken)| self.taken[room] = taken);
        self.pending_pools.drain(..).for_each(|(pool, full)| self.full[pool] = full);
        for &Change { meeting, old } in changes {
            self.tenants[old.room].retain(|&(tenant, _)| tenant != meeting);
            if !self.pools_of[spots[meeting].room].is_empty() {
                let week = self.week(meeting, &spots[meeting]);
                self.tenants[spots[meeting].room].push((meeting, week));
            }
        }
    }
}
