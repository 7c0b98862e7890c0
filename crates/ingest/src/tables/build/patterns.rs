//! The times that each meeting may take: the campus's patterns, or those that its sections show.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{Days, Minutes, Term, Time, TimeChoice, counted};

use super::drafts::Draft;
use super::hours::is_of_hours;
use super::usual_times::UsualTimes;
use super::{Builder, calendar};
use crate::tables::field::{Field, Kind};
use crate::tables::pieces::Span;

/// Patterns by their number of days and their length.
type ByShape = BTreeMap<(u32, Minutes), Vec<Span>>;

/// The times on offer to any meeting of their shape.
#[derive(Clone, Debug, Default)]
pub(crate) struct Patterns {
    by_shape: ByShape,
    /// Whether they come from a patterns table.
    given: bool,
    usual: UsualTimes,
}

impl Patterns {
    /// The times that the meetings of a term are offered, for a format that has no patterns of its own.
    pub fn of(term: &Term) -> Self {
        let times = term.meetings.iter().flat_map(|meeting| &meeting.times).map(|choice| choice.time);
        let spans: BTreeSet<Span> = times.map(|time| (time.days, time.start, time.end)).collect();
        Self { by_shape: by_shape(spans), given: true, ..Self::default() }
    }

    pub(super) fn spans(&self) -> impl Iterator<Item = Span> {
        self.by_shape.values().flatten().copied()
    }

    /// Those on another number of days whose minutes a week are within a tenth of `time`'s, in its weeks.
    pub fn in_place_of(&self, time: Time) -> Vec<Time> {
        let weekly = time.days.count() * u32::from(time.length());
        let even = (1..=5).filter(|&days| weekly.is_multiple_of(days));
        let even = even.filter_map(|days| Some((days, Minutes::try_from(weekly / days).ok()?)));
        let shapes: BTreeSet<_> =
            self.by_shape.keys().copied().chain(even.filter(|it| it.1 <= LONGEST_CLASS)).collect();
        let is_alike = |&(days, minutes): &(u32, Minutes)| {
            days != time.days.count() && 10 * weekly.abs_diff(days * u32::from(minutes)) <= weekly
        };
        let spans = shapes.into_iter().filter(is_alike).flat_map(|shape| self.offer(shape, false));
        spans.map(|(days, start, end)| Time { days, start, end, ..time }).collect()
    }

    /// Those for a meeting of so many days and minutes, which may have a time now.
    pub fn offer(&self, shape: (u32, Minutes), timed: bool) -> Vec<Span> {
        let mut spans = self.by_shape.get(&shape).cloned().unwrap_or_default();
        if !timed && !self.given {
            super::drafts::extend_with_new(&mut spans, self.usual.of(shape));
        }
        spans
    }
}

/// A class that starts at this time or later is an evening class.
pub(super) const EVENING: Minutes = 17 * 60;
/// No class is given a longer pattern than this unless the campus has one.
const LONGEST_CLASS: Minutes = 4 * 60;
/// In an export of this many meetings, a time that only one of them has is its own and no pattern.
const MANY_MEETINGS: usize = 200;

fn by_shape(spans: impl IntoIterator<Item = Span>) -> ByShape {
    let mut shapes = ByShape::new();
    for (days, start, end) in spans {
        super::drafts::extend_with_new(shapes.entry((days.count(), end - start)).or_default(), [(days, start, end)]);
    }
    shapes
}

impl Builder<'_> {
    /// Those of the patterns table, if there is one. It is read once.
    pub(super) fn given_patterns(&mut self) -> Option<&Patterns> {
        if self.has(Kind::Patterns) && !self.basis.patterns.given {
            self.basis.patterns = Patterns { by_shape: self.read_patterns(), given: true, ..Patterns::default() };
        }
        Some(&self.basis.patterns).filter(|patterns| patterns.given)
    }

    pub(super) fn offer_patterns(&mut self, drafts: &[Draft]) {
        let given = self.given_patterns().is_some();
        if !given {
            self.basis.patterns.by_shape = self.infer_patterns(drafts);
        }
        self.basis.patterns.usual = self.usual_times(drafts.iter().filter_map(|it| Some(it.now()?.end)));
        for (meeting, draft) in self.term.meetings.iter_mut().zip(drafts) {
            let (shape, now) = (draft.first().shape, draft.now());
            let mut spans = self.basis.patterns.offer(shape, now.is_some());
            if let Some(now) = now {
                let keeps_days = draft.pieces.iter().any(|piece| piece.dates.is_some_and(calendar::is_short));
                spans.retain(|&span| {
                    (!keeps_days || span.0 == now.days) && (given || draft.plain() || suits(now, span))
                });
            } else if spans.is_empty() && !is_of_hours(draft.entry) {
                let problem = format!(
                    "no pattern has {} of {} minutes, so this cannot be placed",
                    counted(shape.0, "meeting"),
                    shape.1
                );
                self.log.warn(
                    draft.first().row.cell(Field::Minutes).fault(problem, "add such a pattern, or correct the section"),
                );
            }
            if draft.keeps_time {
                spans.clear();
            }
            let choice =
                |(days, start, end)| TimeChoice { time: Time { days, start, end, weeks: draft.weeks }, penalty: 0 };
            meeting.times = spans.into_iter().map(choice).collect();
        }
        if !given && drafts.iter().any(|draft| draft.now().is_none() && !is_of_hours(draft.entry)) {
            self.log.note(self.basis.patterns.usual.note());
        }
    }

    fn read_patterns(&mut self) -> ByShape {
        let mut spans = Vec::new();
        for (row, habits) in self.rows(Kind::Patterns) {
            for field in [Field::Days, Field::Start, Field::End].into_iter().filter(|&field| row.table.has(field)) {
                self.log.require(row.cell(field));
            }
            spans.extend(Some(habits.period(row, self.log)).filter(|(_, start, end)| start < end));
        }
        by_shape(spans)
    }

    fn infer_patterns(&mut self, drafts: &[Draft]) -> ByShape {
        let mut uses: BTreeMap<Span, usize> = BTreeMap::new();
        drafts
            .iter()
            .filter_map(Draft::now)
            .for_each(|now| *uses.entry((now.days, now.start, now.end)).or_default() += 1);
        if drafts.len() >= MANY_MEETINGS && !drafts.iter().all(Draft::plain) {
            uses.retain(|_, uses| *uses > 1);
        }
        if !uses.is_empty() {
            self.log.note(format!(
                "There is no patterns table, so {} inferred from the sections' present times.",
                match uses.len() {
                    1 => "1 pattern is".to_owned(),
                    many => format!("{many} patterns are"),
                }
            ));
        }
        by_shape(uses.into_keys())
    }
}

/// Whether a class could move to an inferred pattern and still serve the people that it serves now.
fn suits(now: Time, (days, start, _): Span) -> bool {
    let weekend = |days: Days| days.0 & Days::WEEKEND.0;
    weekend(days) == weekend(now.days) && (start >= EVENING) == (now.start >= EVENING) && start >= now.start.min(8 * 60)
}
