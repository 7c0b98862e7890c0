//! The incremental form of each rule on a set: its excess, worked out once for each distinct pattern of weeks.
//!
//! Each must equal its [`Criterion::excess`](timeweave_model::criteria::Criterion::excess), which tests hold it to.

use timeweave_model::criteria::{
    Consecutive, DaysBetween, EachPair, GoodDays, Idleness, LunchBreak, MIDDAY, MaxBlock, MaxBreaks,
    MaxBuildingChanges, MaxDayIdle, MaxDayLoad, MaxDays, MaxDaysWithin, MaxIdle, MaxPause, MaxRooms, MinBlock,
    MinDayLoad, MinDays, MinRest, SetKind, Spread,
};
use timeweave_model::{DayShape, RoomId, RuleKind};
use timeweave_preprocess::Sites;

use super::week::{Date, Week, by_start, dates, days_of, each_date, each_week, reaches};
use crate::lanes::{Relation, Span};

/// The excess of the placed meetings of a set. A kind that minds neither their order nor their rooms may reorder them.
pub fn excess(kind: SetKind, Week { spans, rooms }: &mut Week, sites: &Sites) -> u64 {
    let spans = &mut spans[..];
    match kind {
        SetKind::Unavailable(closed) => {
            let timeweave_model::Time { days, start, end, weeks } = closed.time;
            let shares_date = |span: &&Span| span.days & i32::from(days.0) != 0 && span.weeks() & weeks.0 != 0;
            spans.iter().filter(shares_date).filter(|it| it.start < end.into() && it.end > start.into()).count() as u64
        }
        SetKind::MaxDays(MaxDays { days }) => days_of(spans).count_ones().saturating_sub(days.into()).into(),
        SetKind::MinDays(MinDays { days }) => u32::from(days).saturating_sub(days_of(spans).count_ones()).into(),
        SetKind::MaxDayLoad(MaxDayLoad { minutes }) => {
            each_date(spans, !0, |date| load(date).saturating_sub(minutes.into()))
        }
        SetKind::MinDayLoad(MinDayLoad { minutes }) => each_date(spans, !0, |date| match load(date) {
            0 => 0,
            load => u64::from(minutes).saturating_sub(load),
        }),
        SetKind::MaxPause(MaxPause { minutes }) => {
            each_date(by_start(spans), !0, |date| runs(date, minutes.into(), i32::MAX).all.saturating_sub(1))
        }
        SetKind::MaxDayIdle(MaxDayIdle { minutes, idleness }) => {
            each_date(by_start(spans), !0, |date| idle(date, idleness).saturating_sub(minutes.into()))
        }
        SetKind::MaxIdle(MaxIdle { minutes, idleness }) => {
            let (days, spans) = (days_of(spans), by_start(spans));
            let of_week = |week| dates(spans, days, week).map(|date| idle(date, idleness)).sum::<u64>();
            each_week(spans, |week| of_week(week).saturating_sub(minutes.into()))
        }
        SetKind::MaxDaysWithin(MaxDaysWithin { days, window }) => {
            let used = spans.iter().filter(|span| reaches(span, window)).fold(0, |used, span| used | span.days);
            (used & i32::from(window.days.0)).count_ones().saturating_sub(days.into()).into()
        }
        SetKind::DaysBetween(DaysBetween { days }) => each_week(spans, |week| {
            let used = spans.iter().filter(|span| span.weeks() & week != 0).fold(0, |used, span| used | span.days);
            (1..=days).map(|apart| u64::from((used & used >> apart).count_ones())).sum()
        }),
        SetKind::MinRest(MinRest { minutes }) => lost_rest(spans, minutes.into()),
        SetKind::MaxShare(share) => {
            let inside = spans.iter().filter(|span| reaches(span, share.window)).count() as u64;
            inside.saturating_sub(share.quota(spans.len()))
        }
        SetKind::MaxBuildingChanges(most) => building_changes(spans, rooms, most, sites),
        SetKind::Consecutive(rule) => matches!(*spans, [first, second] if !follows(first, second, rule)).into(),
        SetKind::EachPair(EachPair(kind)) => {
            let visit = |at: usize| (spans[at], rooms.get(at).copied().unwrap_or(sites.nowhere()));
            let pairs = (0..spans.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
            pairs.filter(|&(first, second)| breaks(kind, visit(first), visit(second), sites)).count() as u64
        }
        SetKind::MaxBreaks(MaxBreaks { breaks, gap }) => each_date(by_start(spans), !0, |date| {
            runs(date, gap.into(), i32::MAX).all.saturating_sub(u64::from(breaks) + 1)
        }),
        SetKind::MaxBlock(MaxBlock { length, gap }) => {
            each_date(by_start(spans), !0, |date| runs(date, gap.into(), length.into()).too_long)
        }
        SetKind::MinBlock(block) => each_date(by_start(spans), !0, |date| short_runs(date, block)),
        SetKind::MaxRooms(MaxRooms { rooms: most }) => {
            let is_new = |&(at, room): &(usize, &RoomId)| *room != sites.nowhere() && !rooms[..at].contains(room);
            rooms.iter().enumerate().filter(is_new).count().saturating_sub(most.into()) as u64
        }
        SetKind::LunchBreak(lunch) => {
            each_date(by_start(spans), lunch.window.days.0.into(), |date| u64::from(!has_lunch(date, lunch)))
        }
        SetKind::GoodDays(days) => good_days(by_start(spans), days),
        SetKind::Spread(points) => spread(spans, points),
    }
}

/// Whether two placed meetings, in a rule's order, break a relation.
#[inline]
pub fn breaks(kind: RuleKind, (a, here): (Span, RoomId), (b, there): (Span, RoomId), sites: &Sites) -> bool {
    let have_rooms = here != sites.nowhere() && there != sites.nowhere();
    match kind {
        RuleKind::NotOverlap => a.overlaps(b),
        RuleKind::SameAttendees => a.shares_date(b) && a.gap(b) < sites.walk(here, there).into(),
        RuleKind::SameRoom => have_rooms && here != there,
        RuleKind::DifferentRoom => have_rooms && here == there,
        _ => Relation { kind, goes_first: true }.broken(a, b),
    }
}

fn follows(first: Span, second: Span, rule: Consecutive) -> bool {
    let are_nested = first.days & !second.days == 0 || second.days & !first.days == 0;
    first.shares_date(second) && are_nested && (0..=rule.longest_pause().into()).contains(&(second.start - first.end))
}

#[inline(always)]
fn load(date: Date) -> u64 {
    date.map(|span| (span.end - span.start) as u64).sum()
}

#[inline(always)]
fn idle(mut date: Date, Idleness { pause, lunch }: Idleness) -> u64 {
    let Some(mut end) = date.next().map(|span| span.end) else { return 0 };
    let (mut idle, mut at_lunch) = (0, 0);
    for span in date {
        if span.start > end + i32::from(pause) {
            idle += span.start - end;
            at_lunch = at_lunch.max(span.start.min(MIDDAY.end.into()) - end.max(MIDDAY.start.into()));
        }
        end = end.max(span.end);
    }
    (idle - at_lunch.min(lunch.into())) as u64
}

fn lost_rest(spans: &[Span], least: i32) -> u64 {
    let night = |evening: Date, morning: Date| {
        let (end, start) = (evening.map(|span| span.end).max()?, morning.map(|span| span.start).min()?);
        u64::try_from(least + end - start - 24 * 60).ok()
    };
    let (days, on) = (days_of(spans), |day: i32, week: u64| Date::of(spans, 1 << day, week));
    let evenings = || (0..6).filter(|day| days >> day & 3 == 3);
    let within = each_week(spans, |week| evenings().filter_map(|day| night(on(day, week), on(day + 1, week))).sum());
    let sundays = if days & 0x41 == 0x41 { 0..63 } else { 0..0 };
    within + sundays.filter_map(|week| night(on(6, 1 << week), on(0, 2 << week))).sum::<u64>()
}

fn building_changes(spans: &mut [Span], rooms: &mut [RoomId], most: MaxBuildingChanges, sites: &Sites) -> u64 {
    // The two lists are short, and must be sorted in step.
    for mut at in 1..spans.len() {
        while at > 0
            && (spans[at].start, sites.building(rooms[at])) < (spans[at - 1].start, sites.building(rooms[at - 1]))
        {
            spans.swap(at, at - 1);
            rooms.swap(at, at - 1);
            at -= 1;
        }
    }
    let on = |day: i32, week: u64| {
        let date = spans.iter().zip(&*rooms).filter(|(span, _)| span.days >> day & 1 == 1 && span.weeks() & week != 0);
        let buildings = date.filter_map(|(_, &room)| sites.building(room));
        let changes = buildings.clone().zip(buildings.skip(1)).filter(|(from, to)| from != to).count() as u64;
        changes.saturating_sub(most.changes.into())
    };
    let days = days_of(spans);
    each_week(spans, |week| (0..7).filter(|day| days >> day & 1 == 1).map(|day| on(day, week)).sum())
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

fn short_runs(date: Date, MinBlock { length, gap }: MinBlock) -> u64 {
    let is_short = |run: Option<(i32, i32)>| u64::from(run.is_some_and(|(start, end)| end - start < length.into()));
    let (mut short, mut run) = (0, None);
    for span in date {
        match &mut run {
            Some((_, end)) if span.start <= *end + i32::from(gap) => *end = span.end.max(*end),
            _ => short += is_short(run.replace((span.start, span.end))),
        }
    }
    short + is_short(run)
}
