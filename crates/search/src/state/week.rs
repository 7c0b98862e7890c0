//! The placed meetings of a set, date by date. Weeks that hold the same meetings are looked at once.

use timeweave_model::RoomId;
use timeweave_model::criteria::Window;

use crate::lanes::Span;

/// The placed meetings of a set, in its order.
#[derive(Default)]
pub struct Week {
    pub spans: Vec<Span>,
    /// The room of each, but only for a kind that minds rooms.
    pub rooms: Vec<RoomId>,
}

impl Week {
    /// Starts again with these meetings, and returns how many they are, placed or not.
    #[inline(always)]
    pub fn fill(&mut self, members: impl Iterator<Item = (Span, RoomId)>, with_rooms: bool) -> usize {
        self.spans.clear();
        self.rooms.clear();
        self.extend(members, with_rooms)
    }

    /// Adds these, and returns how many they are.
    #[inline(always)]
    pub fn extend(&mut self, members: impl Iterator<Item = (Span, RoomId)>, with_rooms: bool) -> usize {
        let mut count = 0;
        for (span, room) in members {
            count += 1;
            if span.days != 0 {
                self.spans.push(span);
                self.rooms.extend(with_rooms.then_some(room));
            }
        }
        count
    }
}

#[inline(always)]
pub fn reaches(span: &Span, Window { days, start, end }: Window) -> bool {
    (span.days & i32::from(days.0) != 0) & (span.start < end.into()) & (i32::from(start) < span.end)
}

pub fn days_of(spans: &[Span]) -> i32 {
    spans.iter().fold(0, |days, span| days | span.days)
}

pub fn by_start(spans: &mut [Span]) -> &[Span] {
    spans.sort_unstable_by_key(|span| span.start);
    spans
}

/// The meetings of one date.
pub struct Date<'a> {
    spans: std::slice::Iter<'a, Span>,
    day: i32,
    week: u64,
}

impl<'a> Date<'a> {
    /// `day` and `week` have one bit each.
    #[inline(always)]
    pub fn of(spans: &'a [Span], day: i32, week: u64) -> Self {
        Self { spans: spans.iter(), day, week }
    }
}

impl<'a> Iterator for Date<'a> {
    type Item = &'a Span;

    #[inline(always)]
    fn next(&mut self) -> Option<&'a Span> {
        self.spans.find(|span| (span.days & self.day != 0) & (span.weeks() & self.week != 0))
    }
}

/// The dates of one week that fall on `days`.
#[inline(always)]
pub fn dates(spans: &[Span], days: i32, week: u64) -> impl Iterator<Item = Date<'_>> {
    (0..7).map(|day| 1 << day).filter(move |day| days & day != 0).map(move |day| Date::of(spans, day, week))
}

/// The sum of `excess` over the weeks that have meetings. It gets one week's bit.
#[inline(always)]
pub fn each_week(spans: &[Span], excess: impl Fn(u64) -> u64) -> u64 {
    let mut weeks = spans.iter().fold(0, |weeks, span| weeks | span.weeks());
    let mut total = 0;
    while weeks != 0 {
        let week = weeks & weeks.wrapping_neg();
        let alike = spans
            .iter()
            .fold(weeks, |alike, span| alike & if span.weeks() & week == 0 { !span.weeks() } else { span.weeks() });
        weeks &= !alike;
        total += excess(week) * u64::from(alike.count_ones());
    }
    total
}

/// The sum of `excess` over the dates that fall on `weekdays`. A date with no meetings must have none.
#[inline(always)]
pub fn each_date(spans: &[Span], weekdays: i32, excess: impl Fn(Date) -> u64) -> u64 {
    let days = days_of(spans) & weekdays;
    each_week(
        spans,
        #[inline(always)]
        |week| dates(spans, days, week).map(&excess).sum(),
    )
}
