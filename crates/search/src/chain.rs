//! A move as a chain of repairs: a meeting takes a place, those in its way take others, and so on. The whole chain
//! is then kept or undone.
//!
//! Each step must keep the chain within its allowance, counting those still waiting at what they cost before. As in
//! Lin and Kernighan's rule, little is lost by that: a chain that pays can be started where it gains.

use timeweave_model::MeetingId;
use timeweave_preprocess::Problem;

use crate::lanes::LANES;
use crate::search::Search;
use crate::state::{Choice, Row, Tally};
use crate::tune;

/// No chain moves more meetings than this, however many are bound together.
const LONGEST: usize = 64;

/// What a chain may do.
#[derive(Clone, Copy, Default)]
pub struct Licence {
    /// How much dearer it may make the timetable.
    pub allowance: i64,
    /// How many meetings it may evict, besides those that are bound to follow.
    pub evictions: i32,
    /// Whether it may evict a meeting for being dear to overlap.
    pub evicts_dear: bool,
    /// The share of new student clashes, in sixteenths, that it expects to mend by moving the students.
    pub optimism: i64,
    /// How much prices are blurred when a time is picked.
    pub blur: usize,
    /// How many times a waiting meeting tries for a free room.
    pub tries: usize,
}

pub struct Chain {
    licence: Licence,
    /// The change in the timetable's price so far.
    delta: i64,
    /// What the chain may still spend.
    slack: i64,
    /// The change in what unplaced meetings are charged.
    charges: i64,
    /// The saving expected from moving students.
    hope: i64,
    /// The meetings that have been lifted, with what they cost.
    waiting: Vec<(MeetingId, i64)>,
    dropped: Vec<(MeetingId, i64)>,
    blockers: Vec<(MeetingId, bool)>,
    rows: Vec<Row>,
    times: Vec<i64>,
    /// Whether rooms outside the load-balancing cut are in use.
    pub wide: bool,
}

impl Chain {
    pub fn new(problem: &Problem) -> Self {
        let most_times = problem.meetings.iter().map(|choices| choices.times.len()).max().unwrap_or(0);
        Self {
            licence: Licence::default(),
            delta: 0,
            slack: 0,
            charges: 0,
            hope: 0,
            waiting: Vec::with_capacity(2 * LONGEST),
            dropped: Vec::with_capacity(2 * LONGEST),
            blockers: Vec::with_capacity(2 * LONGEST),
            rows: Vec::with_capacity(most_times.div_ceil(LANES)),
            times: Vec::with_capacity(most_times),
            wide: false,
        }
    }
}

/// Where the first meeting of a chain goes.
#[derive(Clone, Copy)]
pub enum Aim {
    Anywhere,
    Time(u16),
    Exactly(Choice),
}

impl Search<'_> {
    /// Tries one chain, and returns whether it was kept.
    pub fn try_chain(&mut self, first: MeetingId, aim: Aim, licence: Licence) -> bool {
        let chain = &mut self.chain;
        (chain.licence, chain.delta, chain.slack, chain.charges, chain.hope) = (licence, 0, licence.allowance, 0, 0);
        chain.waiting.clear();
        chain.dropped.clear();
        if self.state.spots[first].is_placed() {
            self.chain.slack += self.lift(first);
        } else {
            self.chain.charges = -self.pressure.debts[first] - self.pressure.penalty(first);
            self.chain.slack -= self.chain.charges;
        }
        let started = match aim {
            Aim::Anywhere => self.settle(first) || self.push_in(first),
            Aim::Time(time) => self.take(first, time, None),
            Aim::Exactly(choice) => self.take(first, choice.time, Some(choice.room)),
        };
        let Some(delta) = started.then(|| self.complete()).flatten() else {
            self.state.undo();
            return false;
        };
        self.chain.dropped.iter().for_each(|&(meeting, cost)| self.pressure.debts[meeting] = cost);
        self.commit(Tally { soft: delta, hard: 0 });
        self.save_if_best();
        true
    }

    /// Finds places for all who wait, and returns the chain's whole price if that is within its allowance.
    fn complete(&mut self) -> Option<i64> {
        loop {
            while let Some((meeting, cost)) = self.chain.waiting.pop() {
                self.chain.slack += cost;
                if !self.settle(meeting) {
                    let charge = cost + self.pressure.penalty(meeting);
                    let may_drop = charge <= self.chain.slack;
                    if may_drop && (self.chain.licence.evictions <= 0 || self.dice.chance(tune!("DROP", 0.3))) {
                        self.chain.dropped.push((meeting, cost));
                        self.chain.slack -= charge;
                        self.chain.charges += charge;
                    } else if self.chain.licence.evictions <= 0 || !self.push_in(meeting) {
                        return None;
                    }
                }
            }
            let rest = self.state.price_rest();
            if rest.hard > 0 {
                let blocker = self.state.rest_blocker(|count| self.dice.below(count))?;
                self.evict(blocker, false).then_some(())?;
                continue;
            }
            let delta = self.chain.delta + rest.soft;
            let needed = delta + self.chain.charges - self.chain.licence.allowance;
            return match needed {
                ..=0 => Some(delta),
                _ if needed > self.chain.hope => None,
                _ => self.students.follow(&mut self.state, &mut self.dice, needed).map(|saved| delta - saved),
            };
        }
    }

    fn lift(&mut self, meeting: MeetingId) -> i64 {
        let cost = self.state.lift(meeting).soft;
        self.chain.delta -= cost;
        self.chain.slack += self.state.rest_at_stake(meeting);
        cost
    }

    fn evict(&mut self, meeting: MeetingId, follows: bool) -> bool {
        self.chain.licence.evictions += if follows { 1 } else { -1 };
        if self.state.is_on_trial(meeting) || self.chain.licence.evictions < 0 || self.state.changes.len() >= LONGEST {
            return false;
        }
        let cost = self.lift(meeting);
        self.chain.waiting.push((meeting, cost));
        true
    }

    fn evict_blockers(&mut self) -> bool {
        self.chain.blockers.sort_unstable_by_key(|&(meeting, follows)| (meeting, !follows));
        self.chain.blockers.dedup_by_key(|(meeting, _)| *meeting);
        (0..self.chain.blockers.len()).all(|position| {
            let (blocker, follows) = self.chain.blockers[position];
            self.evict(blocker, follows)
        })
    }

    fn put(&mut self, meeting: MeetingId, choice: Choice, price: i64, hope: i64) {
        self.state.put(meeting, choice);
        self.chain.delta += price;
        self.chain.slack -= price - hope;
        self.chain.hope += hope;
    }

    #[inline]
    fn hope(&self, movable: i32) -> i64 {
        (i64::from(movable) * self.chain.licence.optimism) >> 4
    }

    pub fn rooms_in_use(&self, meeting: MeetingId) -> usize {
        let choices = &self.state.problem.meetings[meeting];
        if self.chain.wide { choices.rooms.len() } else { choices.narrow }
    }

    /// Puts a lifted meeting in about the cheapest place that is free, if the chain can afford it.
    fn settle(&mut self, meeting: MeetingId) -> bool {
        let choices = &self.state.problem.meetings[meeting];
        let (least_room, among) = (i64::from(choices.rooms[0].price), self.rooms_in_use(meeting));
        self.state.time_prices(meeting, &mut self.chain.rows);
        self.chain.times.clear();
        for (block, row) in self.chain.rows.iter().enumerate() {
            for lane in 0..LANES.min(choices.times.len() - block * LANES) {
                let price = i64::from(row.soft[lane]) - self.hope(row.movable[lane]);
                if (row.hard[lane] == 0) & (price + least_room <= self.chain.slack) {
                    let blurred = 4 * price + self.dice.below(4 * self.chain.licence.blur + 4) as i64;
                    self.chain.times.push(blurred << 16 | (block * LANES + lane) as i64);
                }
            }
        }
        let (mut best, mut most) = (None, self.chain.slack);
        for _ in 0..self.chain.licence.tries {
            let Some((position, &key)) = self.chain.times.iter().enumerate().min_by_key(|(_, key)| **key) else {
                break;
            };
            self.chain.times.swap_remove(position);
            let (time, row, lane) =
                (key as u16, &self.chain.rows[usize::from(key as u16) / LANES], usize::from(key as u16) % LANES);
            let (price, hope) = (i64::from(row.soft[lane]), self.hope(row.movable[lane]));
            if price - hope + least_room > most {
                break;
            }
            if let Some(offer) = self.state.free_room(meeting, time, most - (price - hope), among) {
                best = Some((Choice { time, room: offer.room }, price + offer.price, hope));
                most = price - hope + offer.price - 1 - self.chain.licence.blur as i64;
            }
        }
        // Its present place may be shared with another meeting and still be allowed.
        if let Some(home) = self.state.home(meeting) {
            let price = self.state.price(meeting, home);
            if price.hard == 0 && price.soft <= best.map_or(most, |(_, price, hope)| price - hope) {
                best = Some((home, price.soft, 0));
            }
        }
        best.inspect(|&(choice, price, hope)| self.put(meeting, choice, price, hope)).is_some()
    }

    /// Puts a meeting that `settle` found no place for where few others are in its way, and evicts those.
    fn push_in(&mut self, meeting: MeetingId) -> bool {
        let choices = &self.state.problem.meetings[meeting];
        let most_hard = self.chain.licence.evictions.min(3) + self.state.followers(meeting);
        let most = self.chain.slack - i64::from(choices.rooms[0].price);
        let (mut best, mut weight) = (None, 0.0);
        // The time that the first meeting has left is the likeliest to be free of all but one blocker.
        let vacated = self.state.changes.first().map(|change| change.old.span);
        for (block, row) in self.chain.rows.iter().enumerate() {
            for lane in 0..LANES.min(choices.times.len() - block * LANES) {
                let (time, hard) = ((block * LANES + lane) as u16, row.hard[lane]);
                let is_vacated = || vacated.is_some_and(|span| span.overlaps(self.state.span(meeting, time)));
                let affordable = i64::from(row.soft[lane]) - self.hope(row.movable[lane]) <= most;
                if hard <= most_hard && (affordable || (self.chain.licence.evicts_dear && is_vacated())) {
                    let own = if affordable { 1.0 } else { 4.0 } / (1 + hard * hard * hard) as f32;
                    weight += own;
                    if self.dice.fraction() * weight <= own {
                        best = Some(time);
                    }
                }
            }
        }
        best.is_some_and(|time| self.take(meeting, time, None))
    }

    /// Puts a lifted meeting at a time, in the room given or a good one, and evicts whoever is in the way.
    fn take(&mut self, meeting: MeetingId, time: u16, room: Option<u16>) -> bool {
        let least_room = i64::from(self.state.problem.meetings[meeting].rooms[usize::from(room.unwrap_or(0))].price);
        let (mut price, mut movable) = self.state.time_price(meeting, time);
        if price.hard > 0 {
            self.chain.blockers.clear();
            self.state.time_blockers(meeting, time, |blocker, follows| self.chain.blockers.push((blocker, follows)));
            if !self.evict_blockers() {
                return false;
            }
            (price, movable) = self.state.time_price(meeting, time);
        }
        while price.soft - self.hope(movable) + least_room > self.chain.slack {
            let over = price.soft - self.hope(movable) + least_room - self.chain.slack;
            let dearest = self.chain.licence.evicts_dear.then(|| self.state.dearest_neighbour(meeting, time)).flatten();
            if !dearest.is_some_and(|(other, soft)| 2 * i64::from(soft) >= over && self.evict(other, false)) {
                return false;
            }
            (price, movable) = self.state.time_price(meeting, time);
        }
        let (hope, among) = (self.hope(movable), self.rooms_in_use(meeting));
        let most = self.chain.slack - price.soft + hope;
        if let Some(offer) = room.is_none().then(|| self.state.free_room(meeting, time, most, among)).flatten() {
            self.put(meeting, Choice { time, room: offer.room }, price.soft + offer.price, hope);
            return true;
        }
        let Some(room) = room.or_else(|| self.room_to_take(meeting, time, most)) else { return false };
        let choice = Choice { time, room };
        self.list_room_blockers(meeting, choice);
        if !self.evict_blockers() {
            return false;
        }
        let (price, hope) = (self.state.price(meeting, choice), self.hope(self.state.time_price(meeting, time).1));
        let affordable = price.hard == 0 && price.soft - hope <= self.chain.slack;
        if affordable {
            self.put(meeting, choice, price.soft, hope);
        }
        affordable
    }

    fn list_room_blockers(&mut self, meeting: MeetingId, choice: Choice) {
        self.chain.blockers.clear();
        self.state.room_blockers(meeting, choice, |blocker, follows| self.chain.blockers.push((blocker, follows)));
    }

    /// Of a few rooms that cost `most` or less, the one with the fewest meetings to evict.
    fn room_to_take(&mut self, meeting: MeetingId, time: u16, most: i64) -> Option<u16> {
        if self.chain.licence.evictions <= 0 {
            return None;
        }
        let choices = &self.state.problem.meetings[meeting];
        let among = self.rooms_in_use(meeting);
        let affordable = if self.chain.wide {
            among
        } else {
            choices.rooms[..among].partition_point(|option| i64::from(option.price) <= most)
        };
        let bound = self
            .state
            .bound_room(meeting)
            .and_then(|bound| choices.rooms.iter().position(|option| option.room == bound));
        let own = Some(usize::from(self.state.committed(meeting).choice.room))
            .filter(|&own| own < affordable && self.dice.chance(0.5));
        let mut best = None;
        for attempt in 0..affordable.min(4) {
            let room = bound.or(own).filter(|_| attempt == 0).unwrap_or_else(|| self.dice.below(affordable));
            if choices.is_closed(time.into(), room) {
                continue;
            }
            self.list_room_blockers(meeting, Choice { time, room: room as u16 });
            let count = self.chain.blockers.len();
            if best.is_none_or(|(fewest, _)| count < fewest)
                && !self.chain.blockers.iter().any(|&(other, _)| self.state.is_on_trial(other))
            {
                best = Some((count, room as u16));
                if count <= 1 {
                    break;
                }
            }
        }
        best.map(|(_, room)| room)
    }
}
