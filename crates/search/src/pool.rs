//! The meetings that a move may start from.

use timeweave_model::{IndexVec, MeetingId};
use timeweave_preprocess::{Price, Problem};

/// The meetings that are drawn from.
pub struct Pool {
    /// Those that have more than one place to choose from.
    pub movable: Vec<MeetingId>,
    /// The price of each meeting's cheapest time.
    pub least: IndexVec<MeetingId, Price>,
    /// Whether each meeting is left to another search of the team. Empty if none is.
    foreign: IndexVec<MeetingId, bool>,
    /// Those that are not. Empty if none is.
    pub own: Vec<MeetingId>,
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
