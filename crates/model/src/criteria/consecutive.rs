//! `consecutive`: one meeting straight after another.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Criterion, Extent, Partial, StatedWindow, Window};
use super::dates::USUAL_PAUSE;
use crate::{Minutes, Placement, Term};

/// The second of two meetings follows the first on their days. A longer list is a rule for each two neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Consecutive {
    /// The longest pause between them, unless it is left to what the patterns allow.
    pub pause: Option<Minutes>,
}

impl Consecutive {
    pub(super) const NAME: &str = "consecutive";
    pub(super) const VALUE: &str = "leave it empty, or give the longest pause in minutes";

    pub(super) fn read(values: &[Minutes], _: StatedWindow) -> Option<Self> {
        (values.len() <= 1).then(|| Self { pause: values.first().copied() })
    }

    /// The longest pause between them.
    #[inline]
    pub fn longest_pause(self) -> Minutes {
        self.pause.unwrap_or(USUAL_PAUSE)
    }
}

impl Criterion for Consecutive {
    fn name(&self) -> &'static str {
        Self::NAME
    }

    /// 1 if the second does not follow.
    fn excess(&self, _: &Term, week: &[Placement]) -> u64 {
        let [Placement { time: first, .. }, Placement { time: second, .. }] = *week else { return 0 };
        let are_nested = [first.days.0, second.days.0].contains(&(first.days.0 | second.days.0));
        let is_next = second.start.checked_sub(first.end).is_some_and(|pause| pause <= self.longest_pause());
        u64::from(!(first.shares_date(second) && are_nested && is_next))
    }

    fn divisor(&self, _: &Term) -> u64 {
        1
    }

    fn most_penalties(&self, _: &Term, _: Extent) -> u64 {
        1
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

    fn minds_rooms(&self, _: &Term) -> bool {
        false
    }
}

impl fmt::Display for Consecutive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::NAME)
    }
}

#[cfg(test)]
mod tests {
    use crate::criteria::facts::excess;

    #[test]
    fn the_second_starts_soon_after_the_first_ends() {
        assert_eq!(excess("consecutive", &[], &["MW 09:00-09:50", "W 10:00-11:00"]), 0);
        assert_eq!(excess("consecutive", &[30], &["M 09:00-10:00", "M 10:30-11:00"]), 0);
        for second in ["M 08:00-09:00", "T 10:00-11:00", "M 10:16-11:00", "M 09:59-11:00", "M 10:00-11:00 week 2"] {
            assert_eq!(excess("consecutive", &[], &["M 09:00-10:00 week 1", second]), 1, "{second}");
        }
    }
}
