//! The incremental form of each rule on a set: its excess, worked out once for each distinct pattern of weeks.
//!
//! Each must equal its [`Criterion::excess`](timeweave_model::criteria::Criterion::excess), which tests hold it to.

use timeweave_model::DayShape;
use timeweave_model::criteria::{
    GoodDays, LunchBreak, MaxBlock, MaxBreaks, MaxDayLoad, MaxDays, MinDays, SetKind, Spread,
};

use crate::lanes::Span;

/// The excess of the placed meetings of a set, which it may reorder.
pub fn excess(kind: SetKind, spans: &mut [Span]) -> u64 {
    match kind {
        SetKind::Unavailable(closed) => {
            let timeweave_model::Time { days, start, end, weeks } = closed.time;
            let shares_date = |span: &&Span| span.days & i32::from(days.0) != 0 && span.weeks() & weeks.0 != 0;
            spans.iter().filter(shares_date).filter(|it| it.start < end.into() && it.end > start.into()).count() as u64
        }
        SetKind::MaxDays(MaxDays { days }) => days_of(spans).count_ones().saturating_sub(days.into()).into(),
        SetKind::MinDays(MinDays { days }) => u32::from(days).saturating_sub(days_of(spans).count_ones()).into(),
        SetKind::MaxDayLoad(MaxDayLoad { minutes }) => each_date(spans, !0, |date| {
            date.map(|span| (span.end - span.start) as u64).sum::<u64>().saturating_sub(minutes.into())
        }),
        SetKind::MaxBreaks(MaxBreaks { breaks, gap }) => each_date(by_start(spans), !0, |date| {
            runs(date, gap.into(), i32::MAX).all.saturating_sub(u64::from(breaks) + 1)
        }),
        SetKind::MaxBlock(MaxBlock { length, gap }) => {
            each_date(by_start(spans), !0, |date| runs(date, gap.into(), length.into()).too_long)
        }
        SetKind::LunchBreak(lunch) => {
            each_date(by_start(spans), lunch.window.days.0.into(), |date| u64::from(!has_lunch(date, lunch)))
        }
        SetKind::GoodDays(days) => good_days(by_start(spans), days),
        SetKind::Spread(points) => spread(spans, points),
    }
}

fn good_days(spans: &[Span], days: GoodDays) -> u64 {
    let used = days_of(spans);
    let shape = |day: i32| {
        DayShape::of(spans.iter().filter(|span| span.days & day != 0).map(|span| (span.start as u16, span.end as u16)))
    };
    (0..7).map(|day| 1 << day).filter(|day| used & day != 0).filter_map(shape).map(|day| days.points(day)).sum()
}

fn spread(spans: &[Span], Spread { overlap, same_day }: Spread) -> u64 {
    let (mut overlaps, mut dates) = (0, 0);
    for (at, a) in spans.iter().enumerate() {
        for b in &spans[..at] {
            let shares_date = (a.days & b.days != 0) & (a.weeks() & b.weeks() != 0);
            dates += u64::from(shares_date);
            overlaps += u64::from(shares_date & (a.start < b.end) & (b.start < a.end));
        }
    }
    overlaps * u64::from(overlap) + dates * u64::from(same_day)
}

fn days_of(spans: &[Span]) -> i32 {
    spans.iter().fold(0, |days, span| days | span.days)
}

fn by_start(spans: &mut [Span]) -> &[Span] {
    spans.sort_unstable_by_key(|span| span.start);
    spans
}

/// The meetings of one date.
struct Date<'a> {
    spans: std::slice::Iter<'a, Span>,
    day: i32,
    week: u64,
}

impl<'a> Iterator for Date<'a> {
    type Item = &'a Span;

    #[inline(always)]
    fn next(&mut self) -> Option<&'a Span> {
        self.spans.find(|span| (span.days & self.day != 0) & (span.weeks() & self.week != 0))
    }
}

/// The sum of `excess` over the dates that fall on `weekdays`. A date with no meetings must have none.
#[inline(always)]
fn each_date(spans: &[Span], weekdays: i32, excess: impl Fn(Date) -> u64) -> u64 {
    let days = days_of(spans) & weekdays;
    let mut weeks = spans.iter().fold(0, |weeks, span| weeks | span.weeks());
    let mut total = 0;
    while weeks != 0 {
        let week = weeks & weeks.wrapping_neg();
        let alike = spans
            .iter()
            .fold(weeks, |alike, span| alike & if span.weeks() & week == 0 { !span.weeks() } else { span.weeks() });
        weeks &= !alike;
        let dates = (0..7).map(|day| 1 << day).filter(|day| days & day != 0);
        total += dates.map(|day| excess(Date { spans: spans.iter(), day, week })).sum::<u64>()
            * u64::from(alike.count_ones());
    }
    total
}

#[derive(Default)]
struct Runs {
    all: u64,
    /// Those of several meetings that last longer than is asked.
    too_long: u64,
}

#[inline(always)]
fn runs(date: Date, gap: i32, longest: i32) -> Runs {
    let (mut runs, mut start, mut end, mut counted) = (Runs::default(), 0, 0, false);
    for span in date {
        if runs.all == 0 || span.start > end + gap {
            (runs.all, start, end, counted) = (runs.all + 1, span.start, span.end, false);
        } else {
            end = end.max(span.end);
            if end - start > longest && !counted {
                (runs.too_long, counted) = (runs.too_long + 1, true);
            }
        }
    }
    runs
}

fn has_lunch(date: Date, LunchBreak { minutes, window }: LunchBreak) -> bool {
    let (minutes, mut free_from) = (i32::from(minutes), i32::from(window.start));
    for span in date {
        if span.start >= free_from + minutes {
            break;
        }
        free_from = free_from.max(span.end);
    }
    free_from + minutes <= window.end.into()
}
