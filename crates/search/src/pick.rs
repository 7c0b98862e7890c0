//! Which meeting the next move starts from.

use timeweave_model::MeetingId;

use crate::pool::Pool;
use crate::search::Search;
use crate::tuning::TUNING;

impl Search<'_> {
    /// A meeting to try a move on. A fixed one has its turn too, since its students may move.
    #[inline]
    pub fn pick(&mut self) -> MeetingId {
        let tuning = &TUNING.selection;
        let meeting = if self.rng.chance(tuning.tournaments) {
            self.tournament(tuning.contestants, Self::excess)
        } else {
            self.tournament(tuning.sampled, |search, meeting| search.history.priority(meeting))
        };
        self.history.look(meeting);
        meeting
    }

    /// Of so many drawn at random, the one with the highest score.
    #[inline(always)]
    fn tournament<T: PartialOrd>(&mut self, count: usize, score: impl Fn(&Self, MeetingId) -> T) -> MeetingId {
        let first = self.draw();
        let mut best = (first, score(self, first));
        for _ in 1..count {
            let meeting = self.draw();
            let score = score(self, meeting);
            if score > best.1 {
                best = (meeting, score);
            }
        }
        best.0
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
        let time = time + self.state.weeks.at_stake(meeting);
        room + if choices.times.len() > 1 { time } else { 0 }
    }
}
