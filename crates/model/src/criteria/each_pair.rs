//! A relation between pairs, on a set whose members depend on a choice of sections.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Criterion, Extent, Partial, Window};
use super::pairs;
use crate::{Placement, RuleKind, Term};

/// Each two of the meetings keep the relation. One about rooms judges only those that have a room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct EachPair(pub RuleKind);

impl Criterion for EachPair {
    fn name(&self) -> &'static str {
        pairs::name(self.0)
    }

    /// The pairs that break it.
    fn excess(&self, term: &Term, week: &[Placement]) -> u64 {
        let judged = week.iter().filter(|at| at.room.is_some() || !self.0.is_about_rooms());
        pairs::excess(self.0, term, &judged.copied().collect::<Vec<_>>())
    }

    fn divisor(&self, _: &Term) -> u64 {
        1
    }

    fn most_penalties(&self, _: &Term, meeting: Extent) -> u64 {
        meeting.members.saturating_sub(1)
    }

    fn partial(&self) -> Partial {
        Partial::Broken
    }

    fn blame(&self) -> Blame {
        Blame::AnyDay
    }

    fn window(&self) -> Option<Window> {
        None
    }

    fn minds_rooms(&self, term: &Term) -> bool {
        self.0.minds_rooms(term)
    }
}

impl fmt::Display for EachPair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pairs::describe(self.0, f)
    }
}
