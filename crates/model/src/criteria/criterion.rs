//! All that must be known of a kind of rule that judges a set of meetings together.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Clock, Days, Minutes, Placement, Term, Time};

/// One kind of rule on a set of meetings: those that a row lists, or a person's week.
///
/// Beside this, each has a `NAME`, a `VALUE` that says what to write in the table, and a `read` for what was written.
/// No method has a default, so that nothing is assumed of a new kind. `Display` gives its name with its values.
pub trait Criterion: fmt::Display {
    /// Its name in plain words.
    fn name(&self) -> &'static str;

    /// How far the meetings break it, in units of its own. It is the definition, and is written to be plainly right.
    fn excess(&self, term: &Term, week: &[Placement]) -> u64;

    /// What penalty times excess is divided by, so that a rule is priced for an average week.
    fn divisor(&self, term: &Term) -> u64;

    /// How many penalties one meeting can bring on by where it is. A request is weighed above that.
    fn most_penalties(&self, term: &Term, meeting: Extent) -> u64;

    /// What a breach means while some meetings have no place.
    fn partial(&self) -> Partial;

    /// Which meetings can be to blame for a breach that one of them is part of.
    fn blame(&self) -> Blame;

    /// The only part of the week that it looks at, if there is one.
    fn window(&self) -> Option<Window>;

    /// Whether a change of room alone can change its excess. A meeting with no room yet must add the least it could.
    fn minds_rooms(&self, term: &Term) -> bool;
}

/// How large a meeting is at most, and what is around it.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    /// The days of a week on which it meets.
    pub days: u64,
    /// The minutes that it lasts.
    pub minutes: u64,
    /// The minutes from the term's earliest start of a day to its latest end.
    pub day: u64,
    /// The meetings that the rule can come to judge.
    pub members: u64,
}

impl Extent {
    /// The days that a move can spoil where a meeting is missed as well: those that it leaves and those that it joins.
    pub fn days_moved(self) -> u64 {
        (2 * self.days).min(7)
    }
}

/// Which meetings can be to blame for a breach that one of them is part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blame {
    /// Those of its days: each date is judged by itself.
    SameDay,
    /// Those of other days.
    OtherDays,
    /// Any of them.
    AnyDay,
}

/// What it means that the placed part of a set breaks a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Partial {
    /// The whole set does too, and at least as far: no further meeting lowers the excess. Bounds may rest on that.
    Broken,
    /// The whole set does too, though perhaps by less. Proofs of impossibility may rest on that, and bounds may not.
    Lasting,
    /// It is a fault of this timetable, but one more meeting may mend it. It proves nothing about the whole set.
    Mendable,
    /// Nothing: the rule is not met yet. Otherwise it would bar the first placement.
    NotMetYet,
}

impl Partial {
    /// Whether no further meeting can mend a breach.
    #[inline]
    pub fn stands(self) -> bool {
        matches!(self, Self::Broken | Self::Lasting)
    }

    /// Whether a timetable is judged by the rule with so many of its members placed.
    #[inline]
    pub fn is_judged(self, placed: usize, members: usize) -> bool {
        placed > 0 && (placed == members || self != Self::NotMetYet)
    }

    /// Whether a breach by so many of its members shows that all of them would break it.
    #[inline]
    pub fn is_final(self, placed: usize, members: usize) -> bool {
        placed == members || self.stands()
    }
}

/// A span of the day, on some weekdays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Window {
    /// The weekdays.
    pub days: Days,
    /// The first minute.
    pub start: Minutes,
    /// The minute after the last.
    pub end: Minutes,
}

impl Window {
    /// Every hour of every day.
    pub const WHOLE_WEEK: Self = Self { days: Days::ALL, start: 0, end: 24 * 60 };

    /// Whether a meeting at that time reaches into it.
    pub fn meets(self, time: Time) -> bool {
        self.days.meets(time.days) && time.start < self.end && self.start < time.end
    }
}

/// Writes `MF 13:00-18:00`, without the days or the hours if it has them all.
impl fmt::Display for Window {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { days, start, end } = *self;
        match days {
            Days::ALL => write!(f, "{}-{}", Clock(start), Clock(end)),
            _ if (Self { days, ..Self::WHOLE_WEEK }) == *self => write!(f, "{days}"),
            _ => write!(f, "{days} {}-{}", Clock(start), Clock(end)),
        }
    }
}

/// What a row of the `rules` table says of a window.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StatedWindow {
    /// The weekdays.
    pub days: Option<Days>,
    /// The first minute.
    pub start: Option<Minutes>,
    /// The minute after the last.
    pub end: Option<Minutes>,
}

impl StatedWindow {
    /// The window, if anything is said of it. What is not reaches as far as it can.
    pub fn stated(self) -> Option<Window> {
        (self != Self::default()).then(|| self.or(Window::WHOLE_WEEK))
    }

    /// The window, with what is not stated taken from `usual`.
    pub fn or(self, usual: Window) -> Window {
        Window {
            days: self.days.unwrap_or(usual.days),
            start: self.start.unwrap_or(usual.start),
            end: self.end.unwrap_or(usual.end),
        }
    }
}
