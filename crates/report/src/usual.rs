//! The dates that most classes run, where a few early or late ones stretch the term beyond them.

use std::collections::BTreeMap;

use jiff::civil::Date;
use timeweave_model::{Term, Weeks};

/// So many meetings show what is usual, and keep the question cheap enough to ask for each.
const MEETINGS_LOOKED_AT: usize = 64;

#[derive(Clone, Copy)]
pub(crate) struct Usual {
    pub dates: (Date, Date),
    pub weeks: Weeks,
}

impl Usual {
    /// Gives nothing if most meetings run all term, or have no dates in common.
    pub fn of(term: &Term) -> Option<Self> {
        let calendar = term.calendar.as_ref()?;
        let some = term.meetings.iter().step_by(term.meetings.len() / MEETINGS_LOOKED_AT + 1);
        let mut counts: BTreeMap<(Date, Date), usize> = BTreeMap::new();
        some.clone()
            .filter_map(|it| it.first_date.zip(it.last_date))
            .for_each(|it| *counts.entry(it).or_default() += 1);
        let (dates, _) = counts.into_iter().find(|(_, count)| *count > 1 && count * 2 > some.len())?;
        let up_to = |week: i32| Weeks::first(week.clamp(0, term.weeks.into()) as u8).0;
        let weeks = Weeks(up_to(calendar.week_of(dates.1) + 1) & !up_to(calendar.week_of(dates.0)));
        let is_most = weeks.0.count_ones() * 2 > term.weeks.into();
        (is_most && weeks != term.all_weeks()).then_some(Self { dates, weeks })
    }

    /// The same, if the term's own dates are only those of its earliest and latest classes.
    pub fn of_stretched(term: &Term) -> Option<Self> {
        let calendar = term.calendar.as_ref()?;
        let first = term.meetings.iter().filter_map(|meeting| meeting.first_date).min();
        let last = term.meetings.iter().filter_map(|meeting| meeting.last_date).max();
        Self::of(term).filter(|_| first.zip(last) == Some((calendar.first_date, calendar.last_date)))
    }
}
