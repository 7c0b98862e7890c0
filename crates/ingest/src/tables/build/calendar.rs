//! The term's dates and weeks, and the weeks of a range of dates.

use std::collections::BTreeMap;

use jiff::ToSpan;
use jiff::civil::Date;
use timeweave_model::{Calendar, Days, Term, WeekStart, Weeks, counted};

use super::Builder;
use super::longest_term::{horizon, is_endless, too_long};
use crate::Generation;
use crate::spelling::dates::weekday;
use crate::tables::entries::Entry;

/// The length of a term that gives neither dates nor weeks.
const USUAL_WEEKS: u8 = 15;

impl Builder<'_> {
    pub(super) fn set_calendar(&mut self, entries: &[Entry]) {
        self.set_week_start(entries);
        let (set, week_start) = (&self.settings.term, self.additions.week_start());
        let pieces = || entries.iter().flat_map(|entry| &entry.pieces);
        let by_weeks = || {
            set.first_date?
                .checked_add((i32::from(set.weeks?) * 7 - 1 - week_start.days_before(set.first_date?)).days())
                .ok()
        };
        let stated = set.first_date.zip(set.last_date.or_else(by_weeks));
        let generation = self.log.generation();
        let dates = stated.or_else(|| extent(pieces().filter_map(|piece| piece.dates), generation));
        if let Some(fault) = too_long(entries).filter(|_| stated.is_none() && generation > Generation::First) {
            self.log.reject(fault);
        }
        let Some((first_date, last_date)) = dates else {
            // Odd and even weeks run to the end of any term, and so say nothing of its length.
            let listed = pieces().filter_map(|piece| piece.weeks).filter(|&weeks| !is_endless(weeks, generation));
            let last = listed.filter_map(|weeks| weeks.iter().last()).max().map_or(0, |week| week + 1);
            self.term.weeks = set.weeks.unwrap_or(last.max(USUAL_WEEKS));
            return;
        };
        let ranges: Vec<(Date, Date)> = pieces().filter_map(|piece| piece.dates).collect();
        let infers = stated.is_none() && self.log.generation() >= Generation::Second;
        let length = (i32::from(set.weeks.unwrap_or(USUAL_WEEKS)) * 7 - 1).days();
        let (first_date, last_date, basis) =
            match (infers, ranges.iter().all(|it| it.0 == Date::MIN), ranges.iter().all(|it| it.1 == Date::MAX)) {
                (true, _, true) => {
                    let end =
                        first_date.saturating_sub(week_start.days_before(first_date).days()).saturating_add(length);
                    (first_date, end.max(last_date.saturating_add(6.days())), "as its sections give no last date")
                }
                (true, true, _) => {
                    let start =
                        last_date.saturating_add((6 - week_start.days_before(last_date)).days()).saturating_sub(length);
                    (start.min(first_date.saturating_sub(6.days())), last_date, "as its sections give no first date")
                }
                _ => (first_date, last_date, "as its sections do"),
            };
        let widened = stated.filter(|_| self.settings.later("beyond_term") == Some("true"));
        let widened = widened.and_then(|stated| widen(stated, &ranges, generation));
        let (first_date, last_date) = widened.unwrap_or((first_date, last_date));
        let calendar =
            Calendar { first_date, last_date, time_zone: set.time_zone.clone(), holidays: set.holidays.clone() };
        self.term.weeks = (week_start.week_of(&calendar, last_date) + 1).clamp(1, Weeks::MAX.into()) as u8;
        self.term.calendar = Some(calendar);
        let is_shorter = |&usual: &(Date, Date)| weeks_of(&self.term, week_start, None, usual) != self.term.all_weeks();
        self.usual_dates = widened.and(stated).or_else(|| usual(&ranges).filter(|_| infers)).filter(is_shorter);
        let mend = "Set term.first_date and term.last_date if it does not.";
        let taken = if infers { format!(", as most of its sections do. {mend}") } else { ".".to_owned() };
        if let Some((first, last)) = self.usual_dates {
            let is_outside =
                |entry: &&Entry| entry.pieces.iter().filter_map(|it| it.dates).any(|it| it.0 < first || it.1 > last);
            let mut outside: Vec<&str> = entries.iter().filter(is_outside).map(|entry| entry.name.as_str()).collect();
            outside.dedup();
            self.log.note(format!(
                "The term is taken to run from {first} to {last}{taken} Weeks are numbered from the earliest class, \
                 to make room for {} outside those dates: {}.",
                counted(outside.len(), "section"),
                crate::spelling::some(outside)
            ));
        } else if stated.is_none() {
            self.log.note(format!("The term is taken to run from {first_date} to {last_date}, {basis}. {mend}"));
        }
    }
}

/// The stated dates with room for the classes beyond them. If those are most, the dates are another term's.
fn widen(stated: (Date, Date), ranges: &[(Date, Date)], generation: Generation) -> Option<(Date, Date)> {
    let within = ranges.iter().filter(|range| range.0 <= stated.1 && range.1 >= stated.0).count();
    let (first, last) = extent(ranges.iter().copied(), generation).filter(|_| 2 * within > ranges.len())?;
    Some((first.min(stated.0), last.max(stated.1))).filter(|&(first, last)| last <= horizon(first, generation))
}

/// The range that most meetings have, if it is long enough for a term.
pub(in crate::tables) fn usual(ranges: &[(Date, Date)]) -> Option<(Date, Date)> {
    let mut counts: BTreeMap<(Date, Date), usize> = BTreeMap::new();
    ranges.iter().for_each(|&range| *counts.entry(range).or_default() += 1);
    let (range, _) = counts.into_iter().find(|(_, count)| *count > 1 && count * 2 > ranges.len())?;
    (range.0 != Date::MIN && range.1 != Date::MAX && !is_short(range)).then_some(range)
}

/// From the first date to the last, leaving aside those so far from the rest that they must be slips.
fn extent(ranges: impl Iterator<Item = (Date, Date)>, generation: Generation) -> Option<(Date, Date)> {
    let mut dates: Vec<Date> =
        ranges.flat_map(<[Date; 2]>::from).filter(|date| ![Date::MIN, Date::MAX].contains(date)).collect();
    dates.sort_unstable();
    let early = *dates.get(dates.len() / 4)?;
    let first = *dates.iter().find(|date| **date >= early.saturating_sub(26.weeks()))?;
    let last = *dates.iter().rfind(|date| **date <= horizon(first, generation))?;
    Some((first, last))
}

/// The dates within the term on which `days` fall between two dates.
pub(super) fn dates_of(calendar: &Calendar, days: Days, (first, last): (Date, Date)) -> impl Iterator<Item = Date> {
    let last = last.min(calendar.last_date);
    let dates = std::iter::successors(Some(first.max(calendar.first_date)), |date| date.tomorrow().ok());
    dates.take_while(move |date| *date <= last).filter(move |date| days.contains(weekday(*date) as u8))
}

/// Narrows days and weeks to those that a range of dates has. Gives nothing if the term has no dates.
pub(crate) fn within(
    term: &Term,
    start: WeekStart,
    days: Days,
    weeks: Weeks,
    range: (Date, Date),
) -> Option<(Days, Weeks)> {
    let days = Days(dates_of(term.calendar.as_ref()?, days, range).fold(0, |days, date| days | 1 << weekday(date)));
    Some((days, Weeks(weeks.0 & weeks_of(term, start, Some(days), range).0)))
}

/// Whether a range is so short that its dates were chosen for its days, which then cannot change.
pub(in crate::tables) fn is_short((first, last): (Date, Date)) -> bool {
    last.duration_since(first).as_hours() < 5 * 7 * 24
}

/// The weeks that a range touches. Of a short one, only those in which `days` fall.
pub(super) fn weeks_of(term: &Term, start: WeekStart, days: Option<Days>, range: (Date, Date)) -> Weeks {
    let Some(calendar) = &term.calendar else { return term.all_weeks() };
    let (first, last) = (range.0.max(calendar.first_date), range.1.min(calendar.last_date));
    if first > last {
        return Weeks(0);
    }
    let up_to = |week: i32| Weeks::first(week.clamp(0, Weeks::MAX.into()) as u8).0;
    let touched = up_to(start.week_of(calendar, last) + 1) & !up_to(start.week_of(calendar, first));
    let met = days.filter(|_| is_short(range)).map_or(0, |days| {
        dates_of(calendar, days, range)
            .map(|date| start.week_of(calendar, date))
            .fold(0, |met, week| met | up_to(week + 1) & !up_to(week))
    });
    Weeks(if met == 0 { touched } else { met })
}
