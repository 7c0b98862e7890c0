//! The dates that follow another weekday's timetable.

use jiff::civil::Date;
use timeweave_model::Days;

use super::Builder;
use crate::Fault;
use crate::settings::day_swaps;
use crate::spelling::dates::weekday;

impl Builder<'_> {
    pub(super) fn read_day_swaps(&mut self) {
        let swaps = self.settings.later("day_swaps").and_then(day_swaps::parse).unwrap_or_default();
        for date in swaps.keys() {
            let (problem, mend) = match &self.term.calendar {
                None => ("is in a term with no dates", "set term.first_date and term.last_date"),
                Some(it) if !(it.first_date..=it.last_date).contains(date) => ("is outside the term", "correct it"),
                Some(it) if it.holidays.contains(date) => ("is also a holiday", "take it out of one of the two"),
                Some(_) => continue,
            };
            self.log.reject(Fault::new("timeweave.toml", format!("`term.day_swaps`: {date} {problem}"), mend));
        }
        *self.additions.day_swaps_mut() = swaps;
    }

    /// The weekday whose classes are held on one date that is swapped, if `days` has that date.
    pub(super) fn swapped_day(&self, days: Days, (first, last): (Date, Date)) -> Option<Days> {
        let day = self.additions.day_swaps().get(&first).filter(|_| first == last)?;
        days.contains(weekday(first) as u8).then_some(Days(1 << day))
    }
}
