//! A set of meetings, date by date.

use crate::{Days, Minutes, Placement, Term, Time};

/// The pause, in minutes, that does not end a run unless the rule says otherwise.
pub(super) const USUAL_PAUSE: Minutes = 15;

/// The sum of `excess` over every date of the term. It gets the weekday, and that date's meetings in order of start.
pub(super) fn each_date(term: &Term, week: &[Placement], excess: impl Fn(u8, &[Time]) -> u64) -> u64 {
    let on = |(number, day): (u8, u8)| {
        let times = week.iter().map(|placement| placement.time);
        let mut date: Vec<Time> = times.filter(|time| time.weeks.contains(number) && time.days.contains(day)).collect();
        date.sort_by_key(|time| time.start);
        excess(day, &date)
    };
    (0..term.weeks).flat_map(|number| (0..7).map(move |day| (number, day))).map(on).sum()
}

/// The meetings of each weekday, in the order given.
pub(super) fn dates_of(week: &[Placement]) -> impl Iterator<Item = Vec<Placement>> {
    (0..7).map(|day| week.iter().copied().filter(|at| at.time.days.contains(day)).collect())
}

/// What turns a sum over every date into that of an average week.
pub(super) fn weeks(term: &Term) -> u64 {
    term.weeks.max(1).into()
}

/// The weekdays that the meetings use.
pub(super) fn days_used(week: &[Placement]) -> Days {
    Days(week.iter().fold(0, |days, placement| days | placement.time.days.0))
}

/// The minutes that the meetings of one date last in all.
pub(super) fn load(date: &[Placement]) -> u64 {
    date.iter().map(|at| u64::from(at.time.length())).sum()
}

/// Meetings that follow each other closely.
pub(super) struct Run {
    pub start: Minutes,
    pub end: Minutes,
    pub meetings: usize,
}

/// The runs of one date, where a pause of up to `gap` ends none.
pub(super) fn runs(date: impl IntoIterator<Item = Time>, gap: Minutes) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for time in date {
        match runs.last_mut() {
            Some(run) if time.start <= run.end.saturating_add(gap) => {
                run.end = run.end.max(time.end);
                run.meetings += 1;
            }
            _ => runs.push(Run { start: time.start, end: time.end, meetings: 1 }),
        }
    }
    runs
}

/// The start and end of each pause of one date that is longer than `gap`.
pub(super) fn pauses(date: &[Placement], gap: Minutes) -> Vec<(Minutes, Minutes)> {
    runs(date.iter().map(|at| at.time), gap).windows(2).map(|pair| (pair[0].end, pair[1].start)).collect()
}
