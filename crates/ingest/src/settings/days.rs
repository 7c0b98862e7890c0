//! `weights.days`, and its entries in `[points]`.

use timeweave_model::Minutes;
use timeweave_model::criteria::{GoodDays, Spread};

use super::{PointSettings, WeightSettings};

impl WeightSettings {
    /// The weight of people's weeks. Settings that give other weights and not this one keep the cost that they define.
    pub(crate) fn days(self) -> Option<u32> {
        self.days.or((self == Self::default()).then_some(1))
    }

    /// Whether the user has said how preferences weigh against each other, so that none of them may be raised.
    pub(crate) fn ranks_preferences(self) -> bool {
        self.time.or(self.rules).or(self.fairness).is_some()
    }
}

impl PointSettings {
    /// For a member of a group, in a teaching day of that first start and last end.
    pub(crate) fn good_days(self, (start, end): (Minutes, Minutes)) -> GoodDays {
        GoodDays {
            no_lunch: self.no_lunch.unwrap_or(150),
            long_run: self.long_run.unwrap_or(150),
            idle_hour: self.idle_hour.unwrap_or(30),
            short_day: self.short_day.unwrap_or(12),
            early: self.early_day.unwrap_or(10),
            late: self.late_day.unwrap_or(10),
            early_before: start.saturating_add(60),
            late_after: end.saturating_sub(60),
        }
    }

    pub(crate) fn spread(self) -> Spread {
        Spread { overlap: self.parallel_overlap.unwrap_or(12), same_day: self.parallel_day.unwrap_or(2) }
    }
}
