//! Quick ways to fill a board. They prove nothing when they fail.

use fastrand::Rng;
use rustc_hash::FxHashMap;
use timeweave_model::{MeetingId, Placement};

use crate::board::Board;

impl Board<'_> {
    /// The smallest free room at the first free time. Meetings start at different times, which spreads them out.
    pub fn free_place(&self, meeting: MeetingId) -> Option<Placement> {
        let times = self.times(meeting);
        let (before, after) = times.split_at(meeting.index().wrapping_mul(7919) % times.len().max(1));
        after.iter().chain(before).filter(|&&time| self.is_free_at(meeting, time)).find_map(|&time| {
            let mut places = self.rooms_at(meeting, time).map(|room| Placement { time, room });
            places.find(|&place| self.is_free(meeting, place))
        })
    }

    /// Gives each meeting a free place, the least free meeting first, and returns those that got none.
    pub fn fill(&mut self, meetings: impl IntoIterator<Item = MeetingId>) -> Vec<MeetingId> {
        let mut waiting: Vec<MeetingId> = meetings.into_iter().filter(|&id| self.placements[id].is_none()).collect();
        waiting.sort_by_key(|&meeting| self.space.freedom(meeting));
        waiting.retain(|&meeting| {
            let place = if self.budget.is_spent() { None } else { self.free_place(meeting) };
            place.inspect(|&place| self.assign(meeting, place)).is_none()
        });
        waiting
    }

    /// Places waiting meetings by evicting others, until `patience` steps bring no gain. Leaves the fullest board
    /// that it saw, and returns who is missing from that.
    pub fn repair(&mut self, mut waiting: Vec<MeetingId>, patience: usize) -> Vec<MeetingId> {
        let mut rng = Rng::with_seed(waiting.len() as u64);
        // A meeting grows harder to evict each time it has had to force its way in, which breaks cycles.
        let mut weights: FxHashMap<MeetingId, u64> = FxHashMap::default();
        let mut placeless = Vec::new();
        let mut best = waiting.clone();
        let mut undo: Vec<(MeetingId, Option<Placement>)> = Vec::new();
        let mut idle = 0;
        while !waiting.is_empty() && idle < patience && !self.budget.is_spent() {
            let meeting = waiting.swap_remove(rng.u32(..waiting.len() as u32) as usize);
            let Some((place, evicted)) = self.lightest_place(meeting, &weights, &mut rng) else {
                placeless.push(meeting);
                continue;
            };
            *weights.entry(meeting).or_default() += u64::from(!evicted.is_empty());
            undo.extend(evicted.iter().map(|&other| (other, self.unassign(other))));
            undo.push((meeting, None));
            self.assign(meeting, place);
            waiting.extend(evicted);
            idle += 1;
            if waiting.len() + placeless.len() < best.len() {
                best = [&waiting[..], &placeless[..]].concat();
                undo.clear();
                idle = 0;
            }
        }
        for (meeting, before) in undo.into_iter().rev() {
            self.unassign(meeting);
            before.into_iter().for_each(|place| self.assign(meeting, place));
        }
        best
    }

    /// The place whose blockers weigh least, with those blockers.
    fn lightest_place(
        &self,
        meeting: MeetingId,
        weights: &FxHashMap<MeetingId, u64>,
        rng: &mut Rng,
    ) -> Option<(Placement, Vec<MeetingId>)> {
        let weigh = |blockers: &[MeetingId]| blockers.iter().map(|id| 2 + weights.get(id).unwrap_or(&0)).sum::<u64>();
        let (mut best, mut least, mut equals) = (None, u64::MAX, 0);
        let mut blockers = Vec::new();
        let times = self.times(meeting);
        let (before, after) = times.split_at(rng.u32(..=times.len() as u32) as usize);
        for &time in after.iter().chain(before) {
            blockers.clear();
            self.time_blockers(meeting, time, &mut blockers);
            if blockers.contains(&meeting) || weigh(&blockers) > least {
                continue;
            }
            let of_time = blockers.len();
            for place in self.rooms_at(meeting, time).map(|room| Placement { time, room }) {
                blockers.truncate(of_time);
                self.room_blockers(meeting, place, &mut blockers);
                self.budget.spend(20);
                let weight = weigh(&blockers);
                if weight == 0 {
                    return Some((place, blockers));
                }
                if weight < least {
                    (least, equals) = (weight, 0);
                }
                if weight == least {
                    equals += 1;
                    if rng.u32(..equals) == 0 {
                        best = Some((place, blockers.clone()));
                    }
                }
            }
        }
        best
    }
}
