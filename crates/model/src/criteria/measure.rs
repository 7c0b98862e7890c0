//! The shape of most kinds: measure one thing of each day or week, and compare it with a limit.

use std::fmt;

use super::criterion::{Blame, Criterion, Extent, Partial, Window};
use super::dates::{dates_of, weeks};
use crate::{Placement, Term};

/// A [`Criterion`] of that shape. It is one by saying what it measures.
pub trait Measure: fmt::Display {
    /// Its name in plain words.
    const NAME: &str;
    /// What is measured at a time. A period with no meetings breaks nothing.
    const PERIOD: Period;
    /// What the measure counts.
    const UNIT: Unit;
    /// As [`Criterion::partial`].
    const PARTIAL: Partial;
    /// As [`Criterion::blame`].
    const BLAME: Blame;

    /// The measure of one period's meetings, which are in order of start.
    fn measure(&self, term: &Term, meetings: &[Placement]) -> u64;

    /// What the measure may be.
    fn limit(&self) -> Limit;

    /// The most that one meeting can add to a week's excess by where it is.
    fn most_excess(&self, meeting: Extent) -> u64;

    /// The part of the week outside which no meeting counts, if there is one.
    fn within(&self) -> Option<Window>;
}

/// What is measured at a time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Period {
    /// Each date of the term.
    Date,
    /// Each week of the term.
    Week,
    /// All the meetings at once, whatever their weeks.
    Term,
}

/// What a measure counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    /// Things of the times, for each of which a penalty is paid.
    Count,
    /// Things that depend on the rooms too.
    CountOfRooms,
    /// Minutes, which are paid for by `points.day_load_minutes`.
    Minutes,
}

impl Unit {
    /// How many of them one penalty pays for.
    pub(super) fn size(self, term: &Term) -> u64 {
        if self == Self::Minutes { term.points.day_load_minutes.max(1).into() } else { 1 }
    }
}

/// What a measure may be.
#[derive(Clone, Copy)]
pub enum Limit {
    /// No more.
    AtMost(u64),
    /// No less.
    AtLeast(u64),
}

impl<M: Measure> Criterion for M {
    fn name(&self) -> &'static str {
        M::NAME
    }

    /// How far the measure is beyond the limit, over every period.
    fn excess(&self, term: &Term, week: &[Placement]) -> u64 {
        let mut week = week.to_vec();
        week.retain(|at| self.within().is_none_or(|window| window.meets(at.time)));
        week.sort_by_key(|at| at.time.start);
        let beyond = |meetings: &[Placement]| match self.limit() {
            _ if meetings.is_empty() => 0,
            Limit::AtMost(most) => self.measure(term, meetings).saturating_sub(most),
            Limit::AtLeast(least) => least.saturating_sub(self.measure(term, meetings)),
        };
        let of_week = |number: u8| {
            let meetings: Vec<Placement> = week.iter().copied().filter(|at| at.time.weeks.contains(number)).collect();
            if M::PERIOD == Period::Week { beyond(&meetings) } else { dates_of(&meetings).map(|it| beyond(&it)).sum() }
        };
        if M::PERIOD == Period::Term { beyond(&week) } else { (0..term.weeks).map(of_week).sum() }
    }

    fn divisor(&self, term: &Term) -> u64 {
        M::UNIT.size(term) * if M::PERIOD == Period::Term { 1 } else { weeks(term) }
    }

    fn most_penalties(&self, term: &Term, meeting: Extent) -> u64 {
        self.most_excess(meeting).div_ceil(M::UNIT.size(term))
    }

    fn partial(&self) -> Partial {
        M::PARTIAL
    }

    fn blame(&self) -> Blame {
        M::BLAME
    }

    fn window(&self) -> Option<Window> {
        self.within()
    }

    fn minds_rooms(&self, _: &Term) -> bool {
        M::UNIT == Unit::CountOfRooms
    }
}
