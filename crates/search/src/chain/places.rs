//! Finding a place for one meeting of a chain: a free one, or one worth evicting others from.

use timeweave_model::MeetingId;

use super::Chain;
use crate::lanes::{LANES, bits};
use crate::search::Search;
use crate::state::Choice;
use crate::tuning::TUNING;

impl Search<'_> {
    fn rooms_in_use(&self, meeting: MeetingId) -> usize {
        let choices = &self.state.problem.meetings[meeting];
        if self.chain.wide { choices.rooms.len() } else { choices.narrow }
    }

    /// How far into a meeting's list its rooms may cost `most` or less.
    pub fn affordable_rooms(&self, meeting: MeetingId, most: i64) -> usize {
        let choices = &self.state.problem.meetings[meeting];
        match self.rooms_in_use(meeting) {
            all if all > choices.narrow => all,
            narrow => choices.rooms[..narrow].partition_point(|option| i64::from(option.price) <= most),
        }
    }

    /// Puts an unassigned meeting in about the cheapest place that is free, if the chain can afford it.
    pub(super) fn settle(&mut self, meeting: MeetingId) -> bool {
        let choices = &self.state.problem.meetings[meeting];
        let (least_room, among) = (i64::from(choices.rooms[0].price), self.rooms_in_use(meeting));
        self.state.time_prices(meeting, &mut self.chain.rows);
        self.shortlist(meeting, 0, self.chain.slack - least_room);
        if self.state.weeks.judge(meeting) {
            self.add_weeks(meeting, self.chain.slack - least_room);
        }
        for key in &mut self.chain.times {
            let (row, lane) = (&self.chain.rows[*key as usize / LANES], *key as usize % LANES);
            let price = i64::from(row.soft[lane]) - self.chain.limits.hope(row.movable[lane]);
            *key |= (4 * price + self.rng.below(4 * self.chain.limits.blur + 4) as i64) << 16;
        }
        let is_steered = self.state.is_steered(meeting);
        if is_steered {
            self.chain.times.iter_mut().for_each(|key| *key += (4 * self.state.steering(meeting, *key as u16)) << 16);
        }
        let (mut best, mut most) = (None, self.chain.slack);
        for _ in 0..self.chain.limits.tries {
            let Some((position, &key)) = self.chain.times.iter().enumerate().min_by_key(|(_, key)| **key) else {
                break;
            };
            self.chain.times.swap_remove(position);
            let (time, row, lane) =
                (key as u16, &self.chain.rows[usize::from(key as u16) / LANES], usize::from(key as u16) % LANES);
            let (price, hope) = (i64::from(row.soft[lane]), self.chain.limits.hope(row.movable[lane]));
            if price - hope + least_room > most {
                break;
            }
            if let Some(offer) = self.state.free_room(meeting, time, most - (price - hope), among) {
                best = Some((Choice { time, room: offer.room }, price + offer.price, hope));
                most = price - hope + offer.price - 1 - self.chain.limits.blur as i64;
                // A later time may look cheaper, but only because its sets are left out of its price.
                if is_steered {
                    break;
                }
            }
        }
        // Its present place may be shared with another meeting and still be allowed.
        if let Some(home) = self.state.home(meeting) {
            let price = self.state.price(meeting, home);
            if price.hard == 0 && price.soft <= best.map_or(most, |(_, price, hope)| price - hope) {
                best = Some((home, price.soft, 0));
            }
        }
        best.inspect(|&(choice, price, hope)| self.assign(meeting, choice, price, hope)).is_some()
    }

    /// Adds a meeting's weeks to the rows of the listed times, and keeps those that still cost `most` or less.
    fn add_weeks(&mut self, meeting: MeetingId, most: i64) {
        let Chain { rows, times, limits, .. } = &mut self.chain;
        times.retain(|&time| {
            let (row, lane) = (&mut rows[time as usize / LANES], time as usize % LANES);
            let price =
                i64::from(row.soft[lane]) + self.state.weeks.price(meeting, self.state.span(meeting, time as u16));
            i32::try_from(price).inspect(|&price| row.soft[lane] = price).is_ok()
                && price - limits.hope(row.movable[lane]) <= most
        });
    }

    /// Puts a meeting that `settle` found no place for where few others are in its way, and evicts those.
    pub(super) fn push_in(&mut self, meeting: MeetingId) -> bool {
        let choices = &self.state.problem.meetings[meeting];
        let most_hard = self.chain.limits.evictions.min(TUNING.chains.most_conflicts) + self.state.followers(meeting);
        let most = self.chain.slack - i64::from(choices.rooms[0].price);
        // With nothing affordable, the time that the first meeting has left may become so by one more eviction.
        self.shortlist(meeting, most_hard, most);
        if self.chain.times.is_empty() && self.chain.limits.evicts_costly {
            let vacated = self.state.changes[0].old.span;
            let times =
                (0..choices.times.len() as u16).filter(|&time| vacated.overlaps(self.state.span(meeting, time)));
            self.chain.times.extend(times.map(i64::from));
        }
        let draws = (0..self.chain.times.len().min(TUNING.chains.candidates))
            .map(|_| self.chain.times[self.rng.below(self.chain.times.len())] as usize);
        let time = draws.min_by_key(|time| self.chain.rows[time / LANES].hard[time % LANES]);
        time.is_some_and(|time| self.take(meeting, time as u16, None))
    }

    /// Lists the times in `chain.rows` with no more than `most_hard` conflicts and a hoped-for price of `most` or less.
    fn shortlist(&mut self, meeting: MeetingId, most_hard: i32, most: i64) {
        let count = self.state.problem.meetings[meeting].times.len();
        let Chain { rows, times, limits, .. } = &mut self.chain;
        // A time may mend a week, so where weeks count, the rows alone rule out less.
        let most = most + self.state.weeks.at_stake(meeting);
        let (most, optimism) = (most.clamp(-1, i32::MAX.into()) as i32, limits.optimism as i32);
        times.clear();
        self.state.vectors.run(
            #[inline(always)]
            || {
                for (block, row) in rows.iter().enumerate() {
                    let mut mask = [0; LANES];
                    for (lane, set) in mask.iter_mut().enumerate() {
                        let (sixteens, rest) = (row.movable[lane] >> 4, row.movable[lane] & 15);
                        let hope = sixteens.wrapping_mul(optimism).wrapping_add(rest.wrapping_mul(optimism) >> 4);
                        *set = -i32::from((row.hard[lane] <= most_hard) & (row.soft[lane].wrapping_sub(hope) <= most));
                    }
                    let mut listed = bits(mask);
                    while listed != 0 {
                        let time = block * LANES + listed.trailing_zeros() as usize;
                        if time < count {
                            times.push(time as i64);
                        }
                        listed &= listed - 1;
                    }
                }
            },
        );
    }

    /// Puts an unassigned meeting at a time, in the room given or a good one, and evicts whoever is in the way.
    pub(super) fn take(&mut self, meeting: MeetingId, time: u16, room: Option<u16>) -> bool {
        let least_room = i64::from(self.state.problem.meetings[meeting].rooms[usize::from(room.unwrap_or(0))].price);
        if self.chain.limits.drags && self.state.companions(meeting) > 0 {
            self.chain.blockers.clear();
            self.state.time_companions(meeting, time, |companion| self.chain.blockers.push((companion, true)));
            if room.is_some() || self.rng.chance(TUNING.chains.room_drag_share) {
                self.state.room_companions(meeting, |companion| self.chain.blockers.push((companion, true)));
            }
            if !self.evict_blockers() {
                return false;
            }
        }
        let (mut price, mut movable) = self.state.time_price(meeting, time);
        if price.hard > 0 {
            self.chain.blockers.clear();
            self.state.time_blockers(meeting, time, |blocker, follows| self.chain.blockers.push((blocker, follows)));
            if !self.evict_blockers() {
                return false;
            }
            (price, movable) = self.state.time_price(meeting, time);
        }
        while price.soft - self.chain.limits.hope(movable) + least_room > self.chain.slack {
            let over = price.soft - self.chain.limits.hope(movable) + least_room - self.chain.slack;
            let costliest =
                self.chain.limits.evicts_costly.then(|| self.state.costliest_neighbour(meeting, time)).flatten();
            if !costliest.is_some_and(|(other, soft)| 2 * i64::from(soft) >= over && self.evict(other, false)) {
                return false;
            }
            (price, movable) = self.state.time_price(meeting, time);
        }
        let (hope, among) = (self.chain.limits.hope(movable), self.rooms_in_use(meeting));
        let most = self.chain.slack - price.soft + hope;
        if let Some(offer) = room.is_none().then(|| self.state.free_room(meeting, time, most, among)).flatten() {
            self.assign(meeting, Choice { time, room: offer.room }, price.soft + offer.price, hope);
            return true;
        }
        let Some(room) = room.or_else(|| self.room_to_take(meeting, time, most)) else { return false };
        let choice = Choice { time, room };
        self.list_room_blockers(meeting, choice);
        if !self.evict_blockers() {
            return false;
        }
        let (price, hope) =
            (self.state.price(meeting, choice), self.chain.limits.hope(self.state.time_price(meeting, time).1));
        let affordable = price.hard == 0 && price.soft - hope <= self.chain.slack;
        if affordable {
            self.assign(meeting, choice, price.soft, hope);
        }
        affordable
    }

    fn list_room_blockers(&mut self, meeting: MeetingId, choice: Choice) {
        self.chain.blockers.clear();
        self.state.room_blockers(meeting, choice, |blocker, follows| self.chain.blockers.push((blocker, follows)));
    }

    /// Of a few rooms that cost `most` or less, the one with the fewest meetings to evict.
    fn room_to_take(&mut self, meeting: MeetingId, time: u16, most: i64) -> Option<u16> {
        if self.chain.limits.evictions <= 0 {
            return None;
        }
        let choices = &self.state.problem.meetings[meeting];
        let affordable = self.affordable_rooms(meeting, most);
        let bound = self
            .state
            .bound_room(meeting)
            .and_then(|bound| choices.rooms.iter().position(|option| option.room == bound));
        let own = Some(usize::from(self.state.committed(meeting).choice.room))
            .filter(|&own| own < affordable && self.rng.chance(TUNING.chains.own_room_share));
        let mut best = None;
        for attempt in 0..affordable.min(TUNING.chains.candidates) {
            let room = bound.or(own).filter(|_| attempt == 0).unwrap_or_else(|| self.rng.below(affordable));
            if choices.is_closed(time.into(), room) {
                continue;
            }
            self.list_room_blockers(meeting, Choice { time, room: room as u16 });
            let count = self.chain.blockers.len();
            if best.is_none_or(|(fewest, _)| count < fewest)
                && !self.chain.blockers.iter().any(|&(other, _)| self.state.is_tentative(other))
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
