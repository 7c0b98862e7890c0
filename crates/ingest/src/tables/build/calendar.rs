//! The term's dates and weeks, and the weeks of a range of dates.

use jiff::ToSpan;
use jiff::civil::Date;
use timeweave_model::{Calendar, Days, Term, Weeks};

use super::Builder;
use super::longest_term::{horizon, is_endless, too_long};
use crate::Generation;
use crate::tables::entries::Entry;

/// The length of a term that gives neither dates nor weeks.
const USUAL_WEEKS: u8 = 15;

impl Builder<'_> {
    pub(super) fn set_calendar(&mut self, entries: &[Entry]) {
        let set = &self.settings.term;
        let pieces = || entries.iter().flat_map(|entry| &entry.pieces);
        let by_weeks =
            || set.first_date?.checked_add((i32::from(set.weeks?) * 7 - 1 - weekday(set.first_date?)).days()).ok();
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
        if stated.is_none() {
            self.log.note(format!(
                "The term is taken to run from {first_date} to {last_date}, as its sections do. Set term.first_date and \
                 term.last_date if it does not."
            ));
        }
        let calendar =
            Calendar { first_date, last_date, time_zone: set.time_zone.clone(), holidays: set.holidays.clone() };
        self.term.weeks = (calendar.week_of(last_date) + 1).clamp(1, Weeks::MAX.into()) as u8;
        self.term.calendar = Some(calendar);
    }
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

pub(super) fn weekday(date: Date) -> i32 {
    date.weekday().to_monday_zero_offset().into()
}

/// The dates within the term on which `days` fall between two dates.
pub(super) fn dates_of(calendar: &Calendar, days: Days, (first, last): (Date, Date)) -> impl Iterator<Item = Date> {
    let last = last.min(calendar.last_date);
    let dates = std::iter::successors(Some(first.max(calendar.first_date)), |date| date.tomorrow().ok());
    dates.take_while(move |date| *date <= last).filter(move |date| days.contains(weekday(*date) as u8))
}

/// Narrows days and weeks to those that a range of dates has. Gives nothing if the term has no dates.
pub(crate) fn within(term: &Term, days: Days, weeks: Weeks, range: (Date, Date)) -> Option<(Days, Weeks)> {
    let days = Days(dates_of(term.calendar.as_ref()?, days, range).fold(0, |days, date| days | 1 << weekday(date)));
    Some((days, Weeks(weeks.0 & weeks_of(term, Some(days), range).0)))
}

/// Whether a range is so short that its dates were chosen for its days, which then cannot change.
pub(super) fn is_short((first, last): (Date, Date)) -> bool {
    last.duration_since(first).as_hours() < 5 * 7 * 24
}

/// The weeks that a range touches. Of a short one, only those in which `days` fall.
pub(super) fn weeks_of(term: &Term, days: Option<Days>, range: (Date, Date)) -> Weeks {
    let Some(calendar) = &term.calendar else { return term.all_weeks() };
    let (first, last) = (range.0.max(calendar.first_date), range.1.min(calendar.last_date));
    if first > last {
        return Weeks(0);
    }
    let up_to = |week: i32| Weeks::first(week.clamp(0, Weeks::MAX.into()) as u8).0;
    let touched = up_to(calendar.week_of(last) + 1) & !up_to(calendar.week_of(first));
    let met = days.filter(|_| is_short(range)).map_or(0, |days| {
        dates_of(calendar, days, range)
            .map(|date| calendar.week_of(date))
            .fold(0, |met, week| met | up_to(week + 1) & !up_to(week))
    });
    Weeks(if met == 0 { touched } else { met })
}
