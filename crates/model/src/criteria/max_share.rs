//! `max share`: a quota of prime time.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Blame, Criterion, Extent, Partial, StatedWindow, Window};
use crate::{Minutes, Placement, Term};

/// No more than a share of the meetings reach into a window.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MaxShare {
    /// The share.
    pub percent: u8,
    /// What is rationed.
    pub window: Window,
    /// How many meetings it is a share of, if no choice of sections changes that.
    pub among: Option<u32>,
}

impl MaxShare {
    pub(super) const NAME: &str = "max share";
    pub(super) const VALUE: &str = "give a share from 0 to 100 per cent, and the window under `start`, `end` or `days`";

    pub(super) fn read(values: &[Minutes], window: StatedWindow) -> Option<Self> {
        let &[percent @ ..=100] = values else { return None };
        Some(Self { percent: percent as u8, window: window.stated()?, among: None })
    }

    /// How many may be in the window when so many are judged.
    #[inline]
    pub fn quota(&self, judged: usize) -> u64 {
        self.among.map_or(judged as u64, u64::from) * u64::from(self.percent) / 100
    }
}

impl Criterion for MaxShare {
    fn name(&self) -> &'static str {
        Self::NAME
    }

    /// The meetings too many.
    fn excess(&self, _: &Term, week: &[Placement]) -> u64 {
        (week.iter().filter(|at| self.window.meets(at.time)).count() as u64).saturating_sub(self.quota(week.len()))
    }

    fn divisor(&self, _: &Term) -> u64 {
        1
    }

    fn most_penalties(&self, _: &Term, _: Extent) -> u64 {
        1
    }

    fn partial(&self) -> Partial {
        // One more meeting raises the quota, unless it was counted from the start.
        if self.among.is_some() { Partial::Broken } else { Partial::NotMetYet }
    }

    fn blame(&self) -> Blame {
        Blame::AnyDay
    }

    fn window(&self) -> Option<Window> {
        Some(self.window)
    }

    fn minds_rooms(&self, _: &Term) -> bool {
        false
    }
}

impl fmt::Display for MaxShare {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}% within {}", Self::NAME, self.percent, self.window)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::criteria::facts::{excess_of, read};

    #[test]
    fn the_quota_is_rounded_down() {
        let kind = read("max share", &[50], StatedWindow { days: None, start: Some(600), end: Some(840) }).unwrap();
        assert_eq!(excess_of(kind, &["MWF 09:00-10:00", "T 09:00-10:01"]), 0);
        assert_eq!(excess_of(kind, &["MWF 09:00-10:00", "T 09:00-10:01", "R 13:00-15:00"]), 1);
    }
}
