//! As many classes as can be in prime time.

use std::cmp::Reverse;

use timeweave_model::{Days, MeetingId, Minutes, Placement, RoomId, Time};

use super::packing::weekly_minutes;
use super::{HALF_HOUR, roomed};
use crate::board::Board;

type Span = (Minutes, Minutes);

pub(super) fn is_within((first, last): Span, time: Time) -> bool {
    first <= time.start && time.end <= last
}

/// A span of one room's days that no class straddles, with the classes in it.
struct Band {
    room: RoomId,
    start: Minutes,
    classes: Vec<(Time, MeetingId)>,
}

impl Board<'_> {
    fn in_prime_time(&self, prime: Span) -> usize {
        roomed(&self.placements).filter(|&(_, time)| is_within(prime, time)).count()
    }

    /// Moves classes into prime time, leaving none unplaced.
    pub(super) fn fill_prime_time(&mut self, prime: Span) {
        let mut classes: Vec<(MeetingId, Time)> = roomed(&self.placements).collect();
        classes.sort_by_key(|&(meeting, time)| (weekly_minutes(time), self.space.rooms[meeting].len()));
        let mut afresh = self.clone();
        self.budget.within_part(2, || {
            self.swap_bands(prime);
            self.move_into(prime, &classes);
        });
        // Starting again from the shortest classes does better where the rest of the day has rooms to spare.
        classes.retain(|&(meeting, _)| self.space.times[meeting].len() > 1);
        classes.iter().for_each(|&(meeting, _)| _ = afresh.unassign(meeting));
        afresh.move_into(prime, &classes);
        let waiting = afresh.first_fit(classes.iter().map(|&(meeting, _)| meeting).collect());
        if afresh.repair(waiting, 500).is_empty() {
            afresh.move_into(prime, &classes);
            if afresh.in_prime_time(prime) > self.in_prime_time(prime) {
                *self = afresh;
            }
        }
    }

    fn move_into(&mut self, prime: Span, classes: &[(MeetingId, Time)]) {
        for &(meeting, _) in classes.iter().take_while(|_| !self.budget.is_spent()) {
            if self.placements[meeting].is_none_or(|place| !is_within(prime, place.time)) {
                let before = self.unassign(meeting);
                let place = self.first_place(meeting, |time| is_within(prime, time)).or(before);
                place.into_iter().for_each(|place| self.assign(meeting, place));
            }
        }
    }

    fn band(&self, room: RoomId, start: Minutes, length: Minutes) -> Option<Band> {
        let touching = self.tenants(room).iter().filter(|(time, _)| time.start < start + length && start < time.end);
        let classes: Vec<(Time, MeetingId)> = touching.copied().collect();
        self.budget.spend(50 + 4 * self.tenants(room).len());
        let is_alone = |id: MeetingId| self.space.term.access().count(id) == 1;
        classes.iter().all(|&(time, id)| is_within((start, start + length), time) && is_alone(id)).then_some(Band {
            room,
            start,
            classes,
        })
    }

    /// The paper's weighting of blocks: the fullest spans outside prime time trade places with the emptiest inside.
    fn swap_bands(&mut self, prime: Span) {
        let rooms: Vec<RoomId> = self.space.term.real_rooms().filter(|&room| !self.shut[room]).collect();
        for length in [120, 180, 90, 60] {
            let starts = (0..24 * 60).step_by(HALF_HOUR.into());
            let all = rooms.iter().flat_map(|&room| starts.clone().map(move |start| (room, start)));
            let bands = all.filter_map(|(room, start)| self.band(room, start, length));
            let (mut inside, mut outside): (Vec<Band>, Vec<Band>) =
                bands.partition(|band| prime.0 <= band.start && band.start + length <= prime.1);
            outside.retain(|band| !band.classes.is_empty() && !band.classes.iter().any(|&(t, _)| is_within(prime, t)));
            outside.sort_by_key(|band| Reverse(band.classes.len()));
            inside.sort_by_key(|band| band.classes.len());
            for full in outside.into_iter().take_while(|_| !self.budget.is_spent()) {
                let mut lighter = inside.iter().take_while(|band| band.classes.len() < full.classes.len());
                if let Some(taken) = lighter.position(|light| self.swap(&full, light, length)) {
                    inside.remove(taken);
                }
            }
        }
    }

    fn swap(&mut self, a: &Band, b: &Band, length: Minutes) -> bool {
        let is_current =
            |old: &Band| self.band(old.room, old.start, length).is_some_and(|new| new.classes == old.classes);
        if !is_current(a) || !is_current(b) || (a.room == b.room && a.start.abs_diff(b.start) < length) {
            return false;
        }
        let moved = |from: &Band, to: &Band| {
            let place = |&(time, meeting): &(Time, MeetingId)| {
                let start = time.start - from.start + to.start;
                (meeting, Placement { time: Time { start, end: start + time.length(), ..time }, room: Some(to.room) })
            };
            from.classes.iter().map(place).collect::<Vec<_>>()
        };
        let after = [moved(a, b), moved(b, a)].concat();
        self.budget.spend(100 * after.len());
        if !after.iter().all(|&(meeting, place)| self.space.allows(meeting, place)) {
            return false;
        }
        after.iter().for_each(|&(meeting, _)| _ = self.unassign(meeting));
        let fits = after.iter().all(|&(meeting, place)| self.try_assign(meeting, place));
        if !fits {
            after.iter().for_each(|&(meeting, _)| _ = self.unassign(meeting));
            moved(a, a).into_iter().chain(moved(b, b)).for_each(|(meeting, place)| self.assign(meeting, place));
        }
        fits
    }

    /// The most classes that prime time could hold in the open rooms: the shortest, until its minutes run out.
    pub(super) fn prime_time_limit(&self, prime: Span) -> usize {
        let choices = |id: MeetingId| self.space.times[id].iter().filter(|&&time| is_within(prime, time));
        let all = || roomed(&self.placements).flat_map(|(id, _)| choices(id));
        let (days, weeks) = all().fold((0, 0), |(days, weeks), time| (days | time.days.0, weeks | time.weeks.0));
        let rooms = self.space.term.real_rooms().filter(|&room| !self.shut[room]).count() as u64;
        let mut left = rooms * u64::from(prime.1 - prime.0) * u64::from(Days(days).count() * u64::count_ones(weeks));
        let minutes = |&time: &Time| u64::from(weekly_minutes(time) * time.weeks.0.count_ones());
        let mut needs: Vec<u64> =
            roomed(&self.placements).filter_map(|(id, _)| choices(id).map(minutes).min()).collect();
        needs.sort_unstable();
        needs.into_iter().take_while(|&need| left.checked_sub(need).map(|rest| left = rest).is_some()).count()
    }
}
