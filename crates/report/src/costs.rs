//! The cost by kind. [`Costs`] counts what `weights.days` prices among the rules, and all that is shown parts the two.

use serde::ser::SerializeMap;
use serde::{Deserialize, Serialize, Serializer};
use timeweave_model::{Cost, Costs};

use crate::Summary;

/// The parts of a cost as they are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ShownCosts {
    #[serde(flatten)]
    others: Costs,
    #[serde(default)]
    days: Cost,
}

impl ShownCosts {
    /// `days` is a part of `costs.rules`.
    pub fn new(costs: Costs, days: Cost) -> Self {
        let days = days.min(costs.rules);
        Self { others: Costs { rules: costs.rules - days, ..costs }, days }
    }

    /// The same as the model holds them.
    pub fn joined(self) -> Costs {
        Costs { rules: self.others.rules.saturating_add(self.days), ..self.others }
    }

    /// What `weights.days` prices.
    pub fn days(self) -> Cost {
        self.days
    }

    /// Each part with its name. `days` is there only if it costs something.
    pub fn parts(self) -> impl Iterator<Item = (&'static str, Cost)> {
        self.others.parts().into_iter().chain((self.days > 0).then_some(("days", self.days)))
    }
}

/// The keys of a [`Summary`] in their order, with these costs in place of its own.
pub(crate) struct WithCosts<'a> {
    pub summary: &'a Summary,
    pub costs: ShownCosts,
}

impl Serialize for WithCosts<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        macro_rules! keys {
            ($($before:ident)*, $($after:ident)*) => {
                let Summary { $($before,)* costs: _, $($after,)* } = self.summary;
                $(map.serialize_entry(stringify!($before), $before)?;)*
                map.serialize_entry("costs", &self.costs)?;
                $(map.serialize_entry(stringify!($after), $after)?;)*
            };
        }
        keys! {
            term feasible cost,
            lower_bound optimal sections timed placed unplaced waiting needing_no_time needing_no_room rooms_used
            room_fit requests requests_met student_clashes worst_student_conflict changed departments seconds
            first_feasible_seconds iterations violations_by_rule violations impossible notes
        }
        map.end()
    }
}
