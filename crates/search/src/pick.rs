//! Which meeting the next move starts from.

use timeweave_model::{IndexVec, MeetingId};
use timeweave_preprocess::{Price, Problem};

use crate::search::Search;
use crate::tuning::TUNING;

/// The meetings that are drawn from.
pub struct Pool {
    /// Those that have more than one place to choose from.
    movable: Vec<MeetingId>,
    /// The price of each meeting's cheapest time.
    least: IndexVec<MeetingId, Price>,
    /// Whether each meeting is left to another search of the team. Empty if none is.
    foreign: IndexVec<MeetingId, bool>,
    /// Those that are not. Empty if none is.
    own: Vec<MeetingId>,
}

impl Pool {
    pub fn new(problem: &Problem) -> Self {
        let meetings = &problem.meetings;
        let least = meetings.iter().map(|choices| choices.times.iter().map(|option| option.price).min().unwrap_or(0));
        Self {
            movable: meetings.indices().filter(|&id| meetings[id].times.len() * meetings[id].rooms.len() > 1).collect(),
            least: least.collect(),
            foreign: IndexVec::new(),
            own: Vec::new(),
        }
    }

    /// Lets only the meetings of a part move, or all.
    pub fn confine(&mut self, part: Option<IndexVec<MeetingId, bool>>) {
        self.foreign = part.into_iter().flatten().map(|is_own| !is_own).collect();
        self.own = self.foreign.indices().filter(|&meeting| !self.foreign[meeting]).collect();
    }

    #[inline]
    pub fn is_foreign(&self, meeting: MeetingId) -> bool {
        self.foreign.get(meeting) == Some(&true)
    }
}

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
