//! Which meeting the next move starts from.

use timeweave_model::MeetingId;

use crate::pool::Pool;
use crate::search::Search;
use crate::tuning::TUNING;

impl Search<'_> {
    /// A meeting to try a move on. A fixed one has its turn too, since its students may move.
    #[inline]
    pub fn pick(&mut self) -> MeetingId {
        let mut costliest = (MeetingId::new(0), i64::MIN);
        for _ in 0..if self.rng.chance(TUNING.selection.tournaments) { TUNING.selection.contestants } else { 1 } {
            let meeting = self.draw();
            let excess = self.excess(meeting);
            if excess > costliest.1 {
                costliest = (meeting, excess);
            }
        }
        costliest.0
    }

    #[inline]
    fn draw(&mut self) -> MeetingId {
        let (count, Pool { movable, own, .. }) = (self.state.spots.len(), &self.pool);
        if !own.is_empty() {
            own[self.rng.below(own.len())]
        } else if (1..count / 2).contains(&movable.len()) && self.rng.chance(TUNING.selection.movable_draws) {
            movable[self.rng.below(movable.len())]
        } else {
            MeetingId::new(self.rng.below(count))
        }
    }

    /// The most that moving a meeting could save.
    #[inline]
    fn excess(&self, meeting: MeetingId) -> i64 {
        let (choices, spot) = (&self.state.problem.meetings[meeting], &self.state.spots[meeting]);
        if !spot.is_placed() {
            return 0;
        }
        let time =
            self.state.committed_time_price(meeting, spot.choice.time).0.soft - i64::from(self.pool.least[meeting]);
        let room = self.room_cost(meeting, spot.choice) - i64::from(choices.rooms[0].price);
        room + if choices.times.len() > 1 { time } else { 0 }
    }
}
