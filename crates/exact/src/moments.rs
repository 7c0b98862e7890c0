//! The moments at which the most times run together.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use timeweave_model::{Days, MeetingId, Time, Weeks};

use crate::space::distinct;

/// One week for each different set of these times that some week has.
pub(crate) fn telling_weeks(times: &[Time]) -> Vec<u8> {
    let patterns = distinct(times.iter().map(|time| time.weeks));
    let mut seen = FxHashSet::default();
    let held = |week: u8| patterns.iter().map(|weeks| weeks.contains(week)).collect::<Vec<bool>>();
    (0..64).filter(|&week| held(week).contains(&true) && seen.insert(held(week))).collect()
}

/// The largest sets of `times` that all run at one moment, as positions in order, and in the order of the week.
///
/// Two times of some length overlap exactly if a set holds both.
pub(crate) fn moments(times: &[Time]) -> Vec<Vec<usize>> {
    let mut by_start: Vec<usize> = (0..times.len()).filter(|&at| times[at].length() > 0).collect();
    by_start.sort_by_key(|&at| times[at].start);
    let mut found: Vec<Vec<usize>> = Vec::new();
    let mut seen = FxHashSet::default();
    let mut keep = |running: &[usize]| {
        let moment = distinct(running.iter().copied());
        if !moment.is_empty() && seen.insert(moment.clone()) {
            found.push(moment);
        }
    };
    for (week, day) in telling_weeks(times).into_iter().flat_map(|week| (0..7).map(move |day| (week, day))) {
        let mut running: Vec<usize> = Vec::new();
        for &next in by_start.iter().filter(|&&at| times[at].weeks.contains(week) && times[at].days.contains(day)) {
            if running.iter().any(|&at| times[at].end <= times[next].start) {
                keep(&running);
                running.retain(|&at| times[at].end > times[next].start);
            }
            running.push(next);
        }
        keep(&running);
    }
    without_lesser(found, times.len())
}

/// Drops each set that lies within another.
fn without_lesser(sets: Vec<Vec<usize>>, items: usize) -> Vec<Vec<usize>> {
    let mut holding: Vec<Vec<usize>> = vec![Vec::new(); items];
    for (position, set) in sets.iter().enumerate() {
        set.iter().for_each(|&item| holding[item].push(position));
    }
    let is_lesser = |set: &Vec<usize>| {
        let rivals = set.iter().map(|&item| &holding[item]).min_by_key(|rivals| rivals.len());
        let covers = |other: &Vec<usize>| other.len() > set.len() && set.iter().all(|i| other.binary_search(i).is_ok());
        rivals.is_some_and(|rivals| rivals.iter().any(|&rival| covers(&sets[rival])))
    };
    sets.iter().filter(|set| !is_lesser(set)).cloned().collect()
}

/// What two times have in common, if anything.
pub(crate) fn common(a: Time, b: Time) -> Option<Time> {
    let (days, weeks) = (Days(a.days.0 & b.days.0), Weeks(a.weeks.0 & b.weeks.0));
    let both = Time { days, weeks, start: a.start.max(b.start), end: a.end.min(b.end) };
    (both.length() > 0 && both.shares_date(both)).then_some(both)
}

/// Numbers times as they come, so that all times with one number run at one moment.
#[derive(Debug, Default)]
pub(crate) struct Pins {
    /// What the times of each number have in common.
    shared: Vec<Time>,
    numbers: FxHashMap<Time, usize>,
}

impl Pins {
    pub fn number(&mut self, time: Time) -> usize {
        *self.numbers.entry(time).or_insert_with(|| {
            let joined = self.shared.iter().enumerate().find_map(|(at, &shared)| Some((at, common(shared, time)?)));
            let (number, shared) = joined.unwrap_or((self.shared.len(), time));
            self.shared.resize(self.shared.len().max(number + 1), time);
            self.shared[number] = shared;
            number
        })
    }
}

/// Sorts meetings into few sets, each of which runs at one moment.
pub(crate) fn simultaneous(meetings: &[(MeetingId, Time)]) -> Vec<Vec<(MeetingId, Time)>> {
    let mut by_end = meetings.to_vec();
    by_end.sort_by_key(|&(_, time)| (time.end, Reverse(time.days.count()), time));
    let (mut pins, mut sets) = (Pins::default(), Vec::new());
    for (meeting, time) in by_end {
        // A time of no length overlaps nothing, not even itself.
        let number = if time.overlaps(time) { pins.number(time) } else { continue };
        sets.resize(sets.len().max(number + 1), Vec::new());
        sets[number].push((meeting, time));
    }
    sets
}

/// The minutes of one week in which at least one of these times runs.
pub(crate) fn minutes_covered(times: &[Time], week: u8) -> u64 {
    let on = |day: u8| {
        let spans = times.iter().filter(|time| time.weeks.contains(week) && time.days.contains(day));
        let (mut minutes, mut reached) = (0, 0);
        for (start, end) in distinct(spans.map(|time| (time.start, time.end))) {
            minutes += u64::from(end.saturating_sub(start.max(reached)));
            reached = reached.max(end);
        }
        minutes
    };
    (0..7).map(on).sum()
}

/// The minutes that a time takes of one week.
pub(crate) fn minutes_in(time: Time, week: u8) -> u64 {
    u64::from(time.weeks.contains(week)) * u64::from(time.length()) * u64::from(time.days.count())
}
