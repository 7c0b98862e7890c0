//! Which times each meeting wants, and which the campus wants.

use std::collections::BTreeMap;

use index_vec::IndexVec;

use super::{Badness, Scale, votes};
use crate::robustness::half_hours;
use crate::{Days, MeetingId, Minutes, Term, Time};

/// A time, whatever its weeks.
type Pattern = (Days, Minutes, Minutes);

fn pattern(time: Time) -> Pattern {
    (time.days, time.start, time.end)
}

#[derive(Clone, Debug, Default)]
pub(super) struct TimeWishes {
    /// Both are empty if no meeting states anything.
    own: IndexVec<MeetingId, Option<Voice>>,
    borrowed: IndexVec<MeetingId, Option<Scale>>,
    campus: BTreeMap<Pattern, f64>,
}

#[derive(Clone, Copy, Debug)]
struct Voice {
    /// The most that its penalties come to at any of its times, or 1.
    strongest: f64,
    scale: Scale,
}

/// A meeting's times with their listed penalties. They take no notice of what is fixed, so that a timetable costs
/// the same whatever was held still while it was made.
fn choices(term: &Term, meeting: MeetingId) -> impl Iterator<Item = (Time, u64)> {
    let meeting = &term.meetings[meeting];
    let unlisted = meeting.present_time.filter(|&now| meeting.times.iter().all(|choice| choice.time != now));
    meeting.times.iter().map(|choice| (choice.time, choice.penalty.into())).chain(unlisted.map(|time| (time, 0)))
}

/// The strongest penalty counts as much as missing all of an instructor's preferences, whatever its size.
fn objection(term: &Term, meeting: MeetingId, (time, listed): (Time, u64), strongest: f64) -> f64 {
    let liked = term.dislike_of(meeting, time) as f64 / f64::from(term.points.preferred_time.max(1));
    (listed + term.time_penalty(meeting, time)) as f64 / strongest + liked
}

fn voice(term: &Term, meeting: MeetingId) -> Option<Voice> {
    let penalties = choices(term, meeting).map(|(time, listed)| listed + term.time_penalty(meeting, time));
    let strongest = penalties.max()?.max(1) as f64;
    let scale = Scale::of(choices(term, meeting).map(|choice| objection(term, meeting, choice, strongest)))?;
    Some(Voice { strongest, scale })
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    weight: f64,
}

impl Mean {
    fn add(&mut self, value: f64, weight: f64) {
        (self.sum, self.weight) = (self.sum + value * weight, self.weight + weight);
    }

    fn get(self) -> Option<f64> {
        (self.weight > 0.0).then(|| self.sum / self.weight)
    }
}

/// The campus's view of each time of the term. A time that nobody has an opinion of is judged by its half hours.
fn campus_view(term: &Term, own: &IndexVec<MeetingId, Option<Voice>>) -> BTreeMap<Pattern, f64> {
    let mut opinions: BTreeMap<Pattern, Mean> = BTreeMap::new();
    for (meeting, vote) in votes(term, |_| true) {
        for choice in choices(term, meeting) {
            let opinion = opinions.entry(pattern(choice.0)).or_default();
            if let Some(Voice { strongest, scale }) = own[meeting] {
                opinion.add(scale.apply(objection(term, meeting, choice, strongest)), vote);
            }
        }
    }
    let cells = |(days, start, end): Pattern| {
        days.iter().flat_map(move |day| half_hours(start, end).map(move |half_hour| (day, half_hour)))
    };
    let (mut by_cell, mut overall) = (BTreeMap::<_, Mean>::new(), Mean::default());
    for (time, opinion) in opinions.iter().filter_map(|(&time, opinion)| Some((time, opinion.get()?))) {
        cells(time).for_each(|cell| by_cell.entry(cell).or_default().add(opinion, 1.0));
        overall.add(opinion, 1.0);
    }
    let guess = |time: Pattern| {
        let mut mean = Mean::default();
        cells(time).filter_map(|cell| by_cell.get(&cell)?.get()).for_each(|opinion| mean.add(opinion, 1.0));
        mean.get().or(overall.get()).unwrap_or(0.0)
    };
    opinions.iter().map(|(&time, opinion)| (time, opinion.get().unwrap_or_else(|| guess(time)))).collect()
}

impl TimeWishes {
    pub fn new(term: &Term) -> Self {
        let own: IndexVec<MeetingId, _> = term.meetings.indices().map(|meeting| voice(term, meeting)).collect();
        if own.iter().all(Option::is_none) {
            return Self::default();
        }
        let campus = campus_view(term, &own);
        let borrow = |meeting| Scale::of(choices(term, meeting).map(|(time, _)| campus[&pattern(time)]));
        Self { borrowed: term.meetings.indices().map(borrow).collect(), own, campus }
    }

    pub fn is_stated(&self, meeting: MeetingId) -> bool {
        self.own.get(meeting).is_some_and(Option::is_some)
    }

    pub fn badness(&self, term: &Term, meeting: MeetingId, time: Time) -> Badness {
        let own = self.own.get(meeting).copied().flatten().map(|Voice { strongest, scale }| {
            scale.apply(objection(term, meeting, (time, term.listed_penalty(meeting, time)), strongest))
        });
        let borrowed = self.borrowed.get(meeting).copied().flatten();
        // A time that no meeting is offered counts as the worst.
        let common = borrowed.map(|scale| self.campus.get(&pattern(time)).map_or(1.0, |&view| scale.apply(view)));
        Badness { own, common }
    }
}
