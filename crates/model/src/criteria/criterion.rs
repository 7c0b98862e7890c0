//! All that must be known of a kind of rule that judges a set of meetings together.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Days, Minutes, Placement, Term, Time};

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
    fn most_penalties(&self) -> u64;

    /// What a breach means while some meetings have no place.
    fn partial(&self) -> Partial;

    /// Whether each date is judged by itself, so that only meetings of one day can be to blame for each other.
    fn is_daily(&self) -> bool;

    /// The only part of the week that it looks at, if there is one.
    fn window(&self) -> Option<Window>;
}

/// What it means that the placed part of a set breaks a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Partial {
    /// The whole set does too: no further meeting mends it. Bounds and proofs may rest on that.
    Broken,
    /// It is a fault of this timetable, but one more meeting may mend it. It proves nothing about the whole set.
    Mendable,
    /// Nothing: the rule is not met yet. Otherwise it would bar the first placement.
    NotMetYet,
}

impl Partial {
    /// Whether a timetable is judged by the rule with so many of its members placed.
    #[inline]
    pub fn is_judged(self, placed: usize, members: usize) -> bool {
        placed > 0 && (placed == members || self != Self::NotMetYet)
    }

    /// Whether a breach by so many of its members shows that all of them would break it.
    #[inline]
    pub fn is_final(self, placed: usize, members: usize) -> bool {
        placed == members || self == Self::Broken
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
    /// Whether a meeting at that time reaches into it.
    pub fn meets(self, time: Time) -> bool {
        self.days.meets(time.days) && time.start < self.end && self.start < time.end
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
    /// The window, with what is not stated taken from `usual`.
    pub fn or(self, usual: Window) -> Window {
        Window {
            days: self.days.unwrap_or(usual.days),
            start: self.start.unwrap_or(usual.start),
            end: self.end.unwrap_or(usual.end),
        }
    }
}
