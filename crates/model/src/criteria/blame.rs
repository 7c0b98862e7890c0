//! Which meetings are to blame for a broken set. The checker, the search and repairs all ask here.

use super::{Blame, SetKind, Window};
use crate::{Days, Minutes, Placement, Term, Time};

impl SetKind {
    /// Where the meetings lie that may be to blame for a breach by one that is on `days`. With all days, where those
    /// of any breach lie.
    pub fn suspects(&self, days: Days) -> Window {
        let criterion = self.criterion();
        let days = match criterion.blame() {
            Blame::SameDay if days.0 != 0 => days.0,
            Blame::OtherDays if days != Days::ALL => !days.0,
            _ => Days::ALL.0,
        };
        let window = criterion.window().unwrap_or(Window { end: Minutes::MAX, ..Window::WHOLE_WEEK });
        Window { days: Days(days & window.days.0), ..window }
    }

    /// The weekdays on which a week breaks it, if it judges each date by itself.
    pub fn broken_days(&self, term: &Term, week: &[Placement]) -> Option<Days> {
        let is_wrong = |&day: &u8| {
            let on_day = |&at: &Placement| Placement { time: Time { days: Days(1 << day), ..at.time }, ..at };
            let date: Vec<_> = week.iter().filter(|at| at.time.days.contains(day)).map(on_day).collect();
            self.criterion().excess(term, &date) > 0
        };
        let days = || Days((0..7).filter(is_wrong).fold(0, |days, day| days | 1 << day));
        (self.criterion().blame() == Blame::SameDay).then(days)
    }

    /// The positions of the meetings that are to blame for a week's breach. With `moved`, only those that are so
    /// together with the meeting at that position.
    pub fn culprits(&self, term: &Term, week: &[Placement], moved: Option<usize>) -> Vec<usize> {
        let is_daily = self.criterion().blame() == Blame::SameDay;
        let days = match moved {
            Some(moved) if is_daily => week[moved].time.days,
            _ => self.broken_days(term, week).unwrap_or(Days::ALL),
        };
        let suspects = self.suspects(days);
        let breaks_with = |at: usize, other: usize| {
            at != other && self.criterion().excess(term, &[week[at.min(other)], week[at.max(other)]]) > 0
        };
        let is_culprit = |&at: &usize| match (self, moved) {
            (Self::EachPair(_), Some(moved)) => breaks_with(at, moved),
            (Self::EachPair(_), None) => (0..week.len()).any(|other| breaks_with(at, other)),
            (_, Some(moved)) if at == moved || (is_daily && !week[at].time.shares_date(week[moved].time)) => false,
            _ => suspects.meets(week[at].time),
        };
        (0..week.len()).filter(is_culprit).collect()
    }
}
