//! The times for a section that has none yet, where there is no table of patterns.

use std::ops::RangeInclusive;

use timeweave_model::{Days, Minutes, WeekStart, periods};

use super::Builder;
use crate::spelling::clock;
use crate::tables::field::Kind;
use crate::tables::pieces::Span;

/// A term in periods has at least this many a day, unless its table says otherwise.
const USUAL_PERIODS: u8 = 8;

/// What a working week is like.
#[derive(Clone, Debug, Default)]
pub(super) struct UsualTimes {
    week_start: WeekStart,
    /// The periods of a day, in a term that has them.
    periods: Vec<(Minutes, Minutes)>,
}

impl Builder<'_> {
    /// Where periods have no clock times, a day reaches as far as this one, and as any table says who is free.
    pub(super) fn periods_of_a_day(&self, last_taught: u8) -> RangeInclusive<u8> {
        let closures = self.tables.iter().filter(|table| table.kind == Kind::Unavailable);
        1..=closures.filter_map(|table| table.last_period()).fold(USUAL_PERIODS.max(last_taught), u8::max)
    }

    /// `taught` are the times that classes have now.
    pub(super) fn usual_times(&self, taught: impl Iterator<Item = Minutes>) -> UsualTimes {
        let speech = self.tables.first().map(|table| &table.grid.speech);
        let periods = match speech.map(|speech| (&speech.bells, speech.is_in_periods)) {
            Some((Some(bells), _)) => bells.values().copied().collect(),
            Some((None, true)) => {
                let last = taught.filter_map(periods::of).max().unwrap_or(0);
                self.periods_of_a_day(last).map(|period| (periods::start(period), periods::end(period))).collect()
            }
            _ => Vec::new(),
        };
        UsualTimes { week_start: self.additions.week_start(), periods }
    }
}

impl UsualTimes {
    pub fn note(&self) -> String {
        let hours = match self.periods.len() {
            0 => "start on the hour or half hour from 08:00 and end by 18:00".to_owned(),
            count => format!("take any of the {count} periods of a day"),
        };
        let days = ["on weekdays", "from Saturday to Wednesday", "from Sunday to Thursday"];
        let days = days[(self.week_start as usize).saturating_sub(4)];
        format!("With no patterns table, a section that has no time yet may {hours}, {days}.")
    }

    /// Times on the usual days, one after another through a working day.
    pub fn of(&self, (meetings, minutes): (u32, Minutes)) -> Vec<Span> {
        let days: &[&str] = match meetings {
            1 => &["M", "T", "W", "R", "F"],
            2 => &["MW", "TR"],
            3 => &["MWF"],
            4 => &["MTWR", "MTRF"],
            5 => &["MTWRF"],
            6 => &["MTWRFS"],
            _ => &["MTWRFSU"],
        };
        let hours = if self.periods.is_empty() { by_the_clock(minutes) } else { self.in_periods(minutes) };
        let days = days.iter().filter_map(|letters| Days::from_letters(letters)).map(|it| self.week_start.shift(it));
        days.flat_map(|days| hours.iter().map(move |&(start, end)| (days, start, end))).collect()
    }

    /// Each run of as many periods as come nearest to the length, but for those across a long break.
    fn in_periods(&self, minutes: Minutes) -> Vec<(Minutes, Minutes)> {
        let runs = |count: usize| self.periods.windows(count).map(move |run| (run[0].0, run[count - 1].1));
        let shortest = |count: usize| runs(count).map(|(start, end)| end - start).min().unwrap_or(0);
        let count = (1..=self.periods.len()).rev().min_by_key(|&count| shortest(count).abs_diff(minutes)).unwrap_or(1);
        let is_enough = shortest(count) + shortest(1) > minutes;
        runs(count).filter(|(start, end)| is_enough && end - start < shortest(count) + shortest(1)).collect()
    }
}

fn by_the_clock(minutes: Minutes) -> Vec<(Minutes, Minutes)> {
    let step = if minutes > 90 { 60 } else { minutes.next_multiple_of(30) };
    let last = (18 * 60_u16).saturating_sub(minutes).max(8 * 60).min(clock::DAY - minutes);
    (last.min(8 * 60)..=last).step_by(step.into()).map(|start| (start, start + minutes)).collect()
}
