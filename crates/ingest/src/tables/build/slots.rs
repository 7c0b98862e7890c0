//! The times at which a meeting of so many hours may be held, on any one day.

use std::collections::BTreeSet;

use timeweave_model::{Days, Minutes};

use crate::tables::pieces::Span;

/// Two patterns with no longer a pause between them can be one meeting.
const LONGEST_PAUSE: Minutes = 20;

pub(super) enum Slots {
    /// Any hour of a teaching day.
    Day(Span),
    /// The standard times, each on one day.
    Patterns(BTreeSet<Span>),
}

fn each_day(days: Days) -> impl Iterator<Item = Days> {
    days.iter().map(|day| Days(1 << day))
}

impl Slots {
    pub fn of_patterns(spans: impl Iterator<Item = Span>) -> Self {
        Self::Patterns(spans.flat_map(|(days, start, end)| each_day(days).map(move |day| (day, start, end))).collect())
    }

    /// How many days of the week have any.
    pub fn days(&self) -> Minutes {
        match self {
            Self::Day((days, ..)) => days.count() as Minutes,
            Self::Patterns(spans) => spans.iter().fold(0u8, |days, span| days | span.0.0).count_ones() as Minutes,
        }
    }

    /// `step` is the time from one start to the next in a teaching day.
    pub fn offer(&self, minutes: Minutes, step: Minutes) -> Vec<Span> {
        match self {
            &Self::Day((days, first, last)) => {
                let starts = (first..last).step_by(step.into()).filter(move |start| start + minutes <= last);
                each_day(days).flat_map(|day| starts.clone().map(move |start| (day, start, start + minutes))).collect()
            }
            // An hour of teaching has 45 to 60 minutes, so 90 minutes are one and a half, or else two.
            Self::Patterns(spans) => {
                let fitting = [30, 60, 1].into_iter().map(|unit| runs(spans, minutes, unit));
                fitting.into_iter().find(|runs| !runs.is_empty()).unwrap_or_default()
            }
        }
    }
}

/// The patterns, alone or one after another, that make up `minutes` when each is rounded up to `unit`.
fn runs(spans: &BTreeSet<Span>, minutes: Minutes, unit: Minutes) -> Vec<Span> {
    let counts_as = |&(_, start, end): &Span| (end - start).next_multiple_of(unit);
    let mut open: BTreeSet<(Span, Minutes)> = spans.iter().map(|span| (*span, counts_as(span))).collect();
    let mut found = BTreeSet::new();
    while let Some((run @ (day, start, end), taught)) = open.pop_first() {
        if taught == minutes {
            found.insert(run);
        } else if taught < minutes {
            let next = spans.range((day, end, 0)..=(day, end + LONGEST_PAUSE, Minutes::MAX));
            open.extend(next.map(|span| ((day, start, span.2), taught + counts_as(span))));
        }
    }
    found.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_double_takes_two_periods_but_not_across_lunch() {
        let slots = Slots::of_patterns([540, 600, 660, 780].into_iter().map(|start| (Days(1), start, start + 50)));
        assert_eq!(slots.offer(120, 60), [(Days(1), 540, 650), (Days(1), 600, 710)]);
        assert_eq!((slots.offer(60, 60).len(), slots.offer(90, 60).len()), (4, 0));
    }
}
