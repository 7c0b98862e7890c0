//! `max day load`: no day with too much teaching.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::criterion::{Criterion, Partial, StatedWindow, Window};
use super::dates::{each_date, weeks};
use crate::{Minutes, Placement, Term};

/// The meetings of any date last at most so long in all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MaxDayLoad {
    /// The most.
    pub minutes: Minutes,
}

impl MaxDayLoad {
    pub(super) const NAME: &str = "max day load";
    pub(super) const VALUE: &str = "give a number of minutes";

    pub(super) fn read(values: &[Minutes], _: StatedWindow) -> Option<Self> {
        let &[minutes] = values else { return None };
        Some(Self { minutes })
    }
}

impl Criterion for MaxDayLoad {
    fn name(&self) -> &'static str {
        Self::NAME
    }

    /// The minutes too many, over every date.
    fn excess(&self, term: &Term, week: &[Placement]) -> u64 {
        each_date(term, week, |_, date| {
            date.iter().map(|time| u64::from(time.length())).sum::<u64>().saturating_sub(self.minutes.into())
        })
    }

    fn divisor(&self, term: &Term) -> u64 {
        weeks(term) * u64::from(term.points.day_load_minutes.max(1))
    }

    fn most_penalties(&self) -> u64 {
        7
    }

    fn partial(&self) -> Partial {
        Partial::Broken
    }

    fn is_daily(&self) -> bool {
        true
    }

    fn window(&self) -> Option<Window> {
        None
    }
}

impl fmt::Display for MaxDayLoad {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} minutes", Self::NAME, self.minutes)
    }
}

#[cfg(test)]
mod tests {
    use crate::criteria::facts::excess;

    #[test]
    fn the_minutes_too_many_add_up_over_the_dates() {
        assert_eq!(excess("max day load", &[120], &["MW 09:00-10:00", "M 14:00-15:00"]), 0);
        assert_eq!(excess("max day load", &[120], &["MW 09:00-10:30", "M 14:00-15:00"]), 2 * 30);
    }

    #[test]
    fn meetings_of_different_weeks_share_no_day() {
        assert_eq!(excess("max day load", &[60], &["M 09:00-10:00 week 1", "M 14:00-15:00 week 2"]), 0);
    }
}
