//! Costs that are only known during the search, in the problem's units.

use timeweave_preprocess::Problem;

/// No one price is above this, so that sums of prices cannot overflow.
const HIGHEST: u64 = 1 << 40;

/// The price of `count` things that cost this much each.
pub(super) fn price_of(problem: &Problem, count: u64, cost: u64) -> i64 {
    let cost = count.saturating_mul(cost);
    (if problem.unit == 1 { cost } else { cost.div_ceil(problem.unit as u64) }).min(HIGHEST) as i64
}
