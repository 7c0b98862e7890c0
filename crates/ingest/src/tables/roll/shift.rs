//! Where each date of the old term falls in the new one.

use std::collections::BTreeMap;

use jiff::ToSpan;
use jiff::civil::Date;
use timeweave_model::{Term, WeekStart, counted};

use crate::tables::build::calendar::{is_short, usual};
use crate::{Reading, TermSettings};

/// A first date and a last.
pub(super) type Range = (Date, Date);

pub(super) struct Shift {
    pub old: Option<Range>,
    pub new: Range,
    /// Always whole weeks.
    pub days: i32,
    /// Whether the old term had room for classes beyond its dates.
    pub is_loose: bool,
    pub start: WeekStart,
    stretches: bool,
}

/// What became of a range that a person should know.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fate {
    /// It began or ended with the old term, and the new one goes on further.
    Short,
    /// It has lost the days that the new term lacks.
    Cut,
    /// The new term lacks all its days.
    Outside,
    /// It ran beyond the old term too.
    Beyond,
}

fn days_between(first: Date, last: Date) -> i32 {
    (last.duration_since(first).as_hours() / 24) as i32
}

impl Shift {
    pub fn new(reading: &Reading, stated: &TermSettings, stretches: bool) -> Self {
        let new = (stated.first_date.unwrap_or_default(), stated.last_date.unwrap_or_default());
        let (settings, start) = (&reading.own_sheets.source.settings, reading.additions.week_start());
        let old = reading.term.calendar.as_ref().map(|calendar| match settings.term.first_date {
            Some(first) => (first, settings.term.last_date.unwrap_or(calendar.last_date)),
            None => inferred(&reading.term, (calendar.first_date, calendar.last_date), new, start),
        });
        let days =
            old.map_or(0, |old| days_between(old.0, new.0) + start.days_before(old.0) - start.days_before(new.0));
        let is_loose = settings.term.first_date.is_none() || settings.later("beyond_term") == Some("true");
        Self { old, new, days, is_loose, start, stretches }
    }

    /// The same week and weekday.
    pub fn date(&self, date: Date) -> Date {
        date.saturating_add(self.days.days())
    }

    /// The same for a class's dates, of which one may be open. What lay within the old term stays within the new.
    pub fn range(&self, first: Option<Date>, last: Option<Date>) -> (Range, Option<Fate>) {
        let (Some(old), new) = (self.old, self.new) else { return ((self.new.0, self.new.1), None) };
        let given = (first.unwrap_or(old.0), last.unwrap_or(old.1));
        let moved = (self.date(given.0), self.date(given.1));
        let is_beyond = |range: Range| range.0 < new.0 || range.1 > new.1;
        if given.1 < old.0 || given.0 > old.1 {
            return (moved, is_beyond(moved).then_some(Fate::Beyond));
        } else if moved.1 < new.0 || moved.0 > new.1 {
            return (moved, Some(Fate::Outside));
        }
        let mut range = (
            if given.0 >= old.0 { moved.0.max(new.0) } else { moved.0 },
            if given.1 <= old.1 { moved.1.min(new.1) } else { moved.1 },
        );
        let is_end = |days: i32| !is_short(given) && (0..7).contains(&days);
        if self.stretches && is_end(days_between(old.0, given.0)) {
            range.0 = new.0;
        }
        if self.stretches && is_end(days_between(given.1, old.1)) {
            range.1 = new.1;
        }
        let stops_short = (first == Some(old.0) && range.0 > new.0) || (last == Some(old.1) && range.1 < new.1);
        let fate = match () {
            () if is_beyond(range) => Some(Fate::Beyond),
            () if stops_short && !is_short(given) => Some(Fate::Short),
            () if (first.is_some() && range.0 > moved.0) || (last.is_some() && range.1 < moved.1) => Some(Fate::Cut),
            () => None,
        };
        (range, fate)
    }

    /// How many weeks some dates touch.
    pub fn weeks(&self, (first, last): Range) -> i32 {
        (days_between(first, last) + self.start.days_before(first)) / 7 + 1
    }

    /// How many years on the new term is, if it is at about the same time of the year.
    pub fn years(&self) -> Option<i16> {
        let years = (f64::from(self.days) / 365.25).round();
        (self.old.is_some() && (f64::from(self.days) - years * 365.25).abs() < 36.0).then_some(years as i16)
    }

    pub fn describe(&self) -> String {
        let (first, last) = self.new;
        let Some(old) = self.old else {
            return format!("The new term runs from {first} to {last}. The old one had no dates, so none were moved.");
        };
        format!(
            "The term of {} to {} becomes that of {first} to {last}: dates move {} {}, and keep their weekdays.",
            old.0,
            old.1,
            counted((self.days / 7).unsigned_abs(), "week"),
            if self.days < 0 { "back" } else { "on" }
        )
    }
}

/// The dates of a term that only its sections show. They are those of most sections, unless the new dates were
/// plainly taken from the earliest or the latest: they are just as far apart, or just 52 weeks on.
fn inferred(term: &Term, extent: Range, new: Range, start: WeekStart) -> Range {
    let ranges: Vec<Range> = term.meetings.iter().filter_map(|it| it.first_date.zip(it.last_date)).collect();
    let most = usual(&ranges).unwrap_or_else(|| {
        let long = || ranges.iter().filter(|range| !is_short(**range));
        // Classes on different weekdays start and end on different days, so only the weeks can be told.
        let like = |week: Date, date: Date| week.saturating_add(start.days_before(date).days());
        let first = commonest_week(long().map(|range| range.0), start).map_or(extent.0, |week| like(week, new.0));
        let last = commonest_week(long().map(|range| range.1), start).map_or(extent.1, |week| like(week, new.1));
        if is_short((first, last)) { extent } else { (first, last) }
    });
    let is_as_long = |range: &Range| {
        days_between(range.0, range.1) == days_between(new.0, new.1) && range.0.weekday() == new.0.weekday()
    };
    let all = [most, extent, (most.0, extent.1), (extent.0, most.1)];
    let is_a_year_back = |range: &Range| days_between(range.0, new.0) == 52 * 7;
    all.into_iter().find(is_as_long).or(all.into_iter().find(is_a_year_back)).unwrap_or(most)
}

/// The first day of the week that has most of these dates.
fn commonest_week(dates: impl Iterator<Item = Date>, start: WeekStart) -> Option<Date> {
    let mut weeks: BTreeMap<Date, usize> = BTreeMap::new();
    dates.for_each(|date| *weeks.entry(date.saturating_sub(start.days_before(date).days())).or_default() += 1);
    weeks.into_iter().max_by_key(|(_, count)| *count).map(|(week, _)| week)
}
