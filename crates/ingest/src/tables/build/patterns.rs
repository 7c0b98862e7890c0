//! The times that each meeting may take: the campus's patterns, or those that its sections show.

use std::collections::BTreeMap;

use timeweave_model::{Days, Minutes, Time, TimeChoice};

use super::drafts::Draft;
use super::{Builder, calendar};
use crate::spelling::{clock, count};
use crate::tables::field::{Field, Kind};
use crate::tables::pieces::Span;

/// Patterns by their number of days and their length.
type ByShape = BTreeMap<(u32, Minutes), Vec<Span>>;

const WEEKEND: Days = Days(0x60);
/// A class that starts at this time or later is an evening class.
pub(super) const EVENING: Minutes = 17 * 60;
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
    pub(super) fn offer_patterns(&mut self, drafts: &[Draft]) {
        let given = self.has(Kind::Patterns);
        let mut patterns = if given { self.read_patterns() } else { self.infer_patterns(drafts) };
        let mut made_up = ByShape::new();
        for (meeting, draft) in self.term.meetings.iter_mut().zip(drafts) {
            let (shape, now) = (draft.first().shape, draft.now());
            let mut spans = patterns.entry(shape).or_default().clone();
            if now.is_none() && !given {
                super::drafts::extend_with_new(
                    &mut spans,
                    made_up.entry(shape).or_insert_with(|| standard(shape)).iter().copied(),
                );
            }
            if let Some(now) = now {
                let keeps_days = draft.pieces.iter().any(|piece| piece.dates.is_some_and(calendar::is_short));
                spans.retain(|&span| {
                    (!keeps_days || span.0 == now.days) && (given || draft.plain() || suits(now, span))
                });
            } else if spans.is_empty() {
                let problem = format!(
                    "no pattern has {} of {} minutes, so this cannot be placed",
                    count(shape.0 as usize, "meeting"),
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
        if !made_up.is_empty() {
            self.log.note("With no patterns table, a section that has no time yet may start on the hour or half hour from 08:00 and end by 18:00, on weekdays.");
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
    let weekend = |days: Days| days.0 & WEEKEND.0;
    weekend(days) == weekend(now.days) && (start >= EVENING) == (now.start >= EVENING) && start >= now.start.min(8 * 60)
}

/// Times on the usual days, one after another through a working day.
fn standard((meetings, minutes): (u32, Minutes)) -> Vec<Span> {
    let days: &[&str] = match meetings {
        1 => &["M", "T", "W", "R", "F"],
        2 => &["MW", "TR"],
        3 => &["MWF"],
        4 => &["MTWR", "MTRF"],
        5 => &["MTWRF"],
        6 => &["MTWRFS"],
        _ => &["MTWRFSU"],
    };
    let step = if minutes > 90 { 60 } else { minutes.next_multiple_of(30) };
    let last = (18 * 60_u16).saturating_sub(minutes).max(8 * 60).min(clock::DAY - minutes);
    let starts = (last.min(8 * 60)..=last).step_by(step.into());
    let days = days.iter().filter_map(|letters| Days::from_letters(letters));
    days.flat_map(|days| starts.clone().map(move |start| (days, start, start + minutes))).collect()
}
