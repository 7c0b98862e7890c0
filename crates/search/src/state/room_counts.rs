//! Priced limits on the rooms that a set of meetings uses. They follow the tentative move, so they are priced with
//! the room of each meeting and not after the chain.

use timeweave_model::criteria::{MaxRooms, SetKind};
use timeweave_model::{IndexVec, MeetingId, RoomId, index_vec};
use timeweave_preprocess::Problem;
use timeweave_preprocess::internal::PricedSet;

use super::penalty::Penalty;

struct Limit {
    /// How many of its meetings are in each room.
    counts: IndexVec<RoomId, u16>,
    used: u32,
    most: u32,
    /// The price of each room too many.
    price: i64,
    penalty: Penalty,
}

impl Limit {
    fn excess(&self) -> i64 {
        self.used.saturating_sub(self.most).into()
    }
}

pub struct RoomCounts {
    limits: Vec<Limit>,
    of: IndexVec<MeetingId, Vec<u32>>,
    nowhere: RoomId,
}

impl RoomCounts {
    /// Takes those of the rules that it can price, and leaves the others.
    pub fn new(problem: &Problem, rules: &mut Vec<&PricedSet>) -> Self {
        let (mut limits, mut of) = (Vec::new(), index_vec![Vec::new(); problem.meetings.len()]);
        let limit = |rule: &PricedSet| {
            let SetKind::MaxRooms(MaxRooms { rooms }) = rule.kind else { return None };
            let is_plain = rule.allowed.is_none() && rule.chooser.is_none() && problem.unit == 1;
            let price = i32::try_from(rule.penalty.checked_mul(rule.weight)?).ok()?.into();
            (is_plain && u16::try_from(rule.meetings.len()).is_ok()).then(|| {
                let counts = index_vec![0; problem.sites.seats.len()];
                Limit { counts, used: 0, most: rooms.into(), price, penalty: Penalty::default() }
            })
        };
        rules.retain(|rule| {
            let Some(limit) = limit(rule) else { return true };
            rule.meetings.iter().for_each(|&meeting: &MeetingId| of[meeting].push(limits.len() as u32));
            limits.push(limit);
            false
        });
        Self { limits, of, nowhere: problem.sites.nowhere() }
    }

    #[inline(always)]
    fn of(&self, meeting: MeetingId, room: RoomId) -> &[u32] {
        if self.limits.is_empty() || room == self.nowhere { &[] } else { &self.of[meeting] }
    }

    /// What a room adds for a meeting that is now in `own`, beside the rooms of the others.
    #[inline(always)]
    pub fn price(&self, meeting: MeetingId, own: RoomId, room: RoomId) -> i64 {
        let price = |&position: &u32| {
            let Limit { counts, used, most, price, .. } = &self.limits[position as usize];
            let is_new = counts[room] == u16::from(own == room);
            price * i64::from(is_new & (used - u32::from(counts[own] == 1) >= *most))
        };
        self.of(meeting, room).iter().map(price).sum()
    }

    #[inline(always)]
    pub fn enter(&mut self, meeting: MeetingId, room: RoomId) {
        for at in 0..self.of(meeting, room).len() {
            let limit = &mut self.limits[self.of[meeting][at] as usize];
            limit.used += u32::from(limit.counts[room] == 0);
            limit.counts[room] += 1;
        }
    }

    #[inline(always)]
    pub fn leave(&mut self, meeting: MeetingId, room: RoomId) {
        for at in 0..self.of(meeting, room).len() {
            let limit = &mut self.limits[self.of[meeting][at] as usize];
            limit.counts[room] -= 1;
            limit.used -= u32::from(limit.counts[room] == 0);
        }
    }

    /// Raises the guided penalties of the limits that are passed, lets all sink, and returns the change in the total.
    pub fn guide(&mut self, growth: f32, kept: f32) -> i64 {
        let step = |limit: &mut Limit| {
            limit.penalty.grow(limit.price, if limit.excess() > 0 { growth } else { 0.0 });
            let change = limit.penalty.sink(kept);
            limit.price += change;
            change * limit.excess()
        };
        self.limits.iter_mut().map(step).sum()
    }

    /// The part of the total that is guided penalties.
    pub fn guided(&self) -> i64 {
        self.limits.iter().map(|limit| limit.penalty.charged * limit.excess()).sum()
    }
}
