//! The spread of parallel sections is a sum over pairs, so the delta table can hold it.

use timeweave_model::criteria::{SetKind, Spread};
use timeweave_model::{Minutes, RuleKind, pairs};
use timeweave_preprocess::internal::PricedSet;
use timeweave_preprocess::{Link, Price, Problem};

/// Preprocessing leaves no room in the table for these prices, so a meeting's must add up to next to nothing there.
const HIGHEST_SUM: u64 = 1 << 20;

/// No two meetings of one date are this far apart.
const OTHER_DATE: RuleKind = RuleKind::MinGap(Minutes::MAX);

/// Takes those of the rules that it can turn into links, and leaves the others.
pub fn links(problem: &Problem, rules: &mut Vec<&PricedSet>) -> Vec<Link> {
    let mut links = Vec::new();
    rules.retain(|rule| {
        let SetKind::Spread(Spread { overlap, same_day }) = rule.kind else { return true };
        let price = |points: u16| rule.penalty.saturating_mul(rule.weight).saturating_mul(points.into());
        let sum = price(overlap).saturating_add(price(same_day)).saturating_mul(rule.meetings.len() as u64);
        if problem.unit != 1 || sum > HIGHEST_SUM {
            return true;
        }
        for (kind, points) in [(RuleKind::NotOverlap, overlap), (OTHER_DATE, same_day)] {
            let price = price(points) as Price;
            let link = |(a, b)| Link { meetings: [a, b], kind, required: false, excused: false, price };
            links.extend(pairs(&rule.meetings).filter(|_| price > 0).map(link));
        }
        false
    });
    links
}
