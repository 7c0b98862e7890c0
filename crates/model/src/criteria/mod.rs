//! What each kind of rule means. Every fact about a kind lives here, once.
//!
//! A kind that judges a set of meetings together is a [`Criterion`] in a file of its own, and a line in the list below.
//! Most are a `Measure`. A row can name those that are `stated`, and the others are made by readers.
//! The checker, the reader, the bounds, the reasons and repairs all go through the trait. Only the search has a form
//! of its own, and it does not compile without one for each kind.

mod blame;
mod consecutive;
mod criterion;
mod dates;
mod days_between;
mod each_pair;
#[cfg(test)]
mod facts;
mod good_days;
mod idleness;
mod lunch_break;
mod max_block;
mod max_breaks;
mod max_building_changes;
mod max_day_idle;
mod max_day_load;
mod max_days;
mod max_days_within;
mod max_idle;
mod max_pause;
mod max_rooms;
mod max_share;
mod measure;
mod min_block;
mod min_day_load;
mod min_days;
mod min_rest;
mod pairs;
mod spread;
mod unavailable;

use std::fmt;

pub use criterion::{Blame, Criterion, Extent, Partial, StatedWindow, Window};
pub use idleness::Idleness;
pub use lunch_break::MIDDAY;
use measure::Measure;
pub(crate) use pairs::holds;
use serde::{Deserialize, Serialize};

use crate::{Minutes, Placement, RuleKind, Term};

macro_rules! criteria {
    (stated { $($file:ident::$kind:ident,)* } derived { $($its_file:ident::$derived:ident,)* }) => {
        $(pub use $file::$kind;)*
        $(pub use $its_file::$derived;)*

        /// A kind of rule that judges a set of meetings together.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub enum SetKind {
            $(#[doc = concat!("See [`", stringify!($kind), "`].")] $kind($kind),)*
            $(#[doc = concat!("See [`", stringify!($derived), "`].")] $derived($derived),)*
        }

        impl SetKind {
            /// What it means.
            #[inline]
            pub fn criterion(&self) -> &dyn Criterion {
                match self {
                    $(Self::$kind(criterion) => criterion,)*
                    $(Self::$derived(criterion) => criterion,)*
                }
            }

            fn spellings() -> Vec<Spelling> {
                vec![$(Spelling {
                    name: $kind::NAME,
                    value: $kind::VALUE,
                    read: Box::new(|values, window| Some(Kind::Set(Self::$kind($kind::read(values, window)?)))),
                }),*]
            }
        }
    };
}

criteria! {
    stated {
        max_days::MaxDays,
        max_day_load::MaxDayLoad,
        max_breaks::MaxBreaks,
        max_block::MaxBlock,
        lunch_break::LunchBreak,
        min_days::MinDays,
        max_idle::MaxIdle,
        max_day_idle::MaxDayIdle,
        min_day_load::MinDayLoad,
        max_days_within::MaxDaysWithin,
        days_between::DaysBetween,
        min_rest::MinRest,
        max_building_changes::MaxBuildingChanges,
        max_share::MaxShare,
        min_block::MinBlock,
        max_rooms::MaxRooms,
        consecutive::Consecutive,
        unavailable::Unavailable,
    }
    derived {
        max_pause::MaxPause,
        each_pair::EachPair,
        good_days::GoodDays,
        spread::Spread,
    }
}

impl SetKind {
    /// The same kind for a set that always has so many meetings.
    pub fn among(self, meetings: usize) -> Self {
        match self {
            Self::MaxShare(share) => Self::MaxShare(MaxShare { among: Some(meetings as u32), ..share }),
            kind => kind,
        }
    }
}

/// Any kind of rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    /// It judges each two of its meetings. The [`RuleKind`] is never one of the four that judge a set.
    Pair(RuleKind),
    /// It judges them together.
    Set(SetKind),
}

/// How the `rules` table states a kind.
pub struct Spelling {
    /// Its name.
    pub name: &'static str,
    /// What to write under `value`.
    pub value: &'static str,
    /// The kind with these values, unless they do not suit it.
    pub read: Box<Read>,
}

type Read = dyn Fn(&[Minutes], StatedWindow) -> Option<Kind>;

impl Kind {
    /// Every kind.
    pub fn spellings() -> Vec<Spelling> {
        let plain = pairs::PLAIN.map(|(name, kind)| Spelling {
            name,
            value: "leave it empty, and put a penalty under `strength`",
            read: Box::new(move |values, _| values.is_empty().then_some(Self::Pair(kind))),
        });
        let timed = pairs::TIMED.map(|(name, kind)| Spelling {
            name,
            value: "give a number of minutes",
            read: Box::new(move |values, _| (values.len() == 1).then(|| Self::Pair(kind(values[0])))),
        });
        plain.into_iter().chain(timed).chain(SetKind::spellings()).collect()
    }

    /// The same kind as a [`Rule`](crate::Rule) holds it, if one can.
    pub fn released(self) -> Option<RuleKind> {
        Some(match self {
            Self::Pair(kind) => kind,
            Self::Set(SetKind::MaxDays(MaxDays { days })) => RuleKind::MaxDays(days),
            Self::Set(SetKind::MaxDayLoad(MaxDayLoad { minutes })) => RuleKind::MaxDayLoad(minutes),
            Self::Set(SetKind::MaxBreaks(MaxBreaks { breaks, gap })) => RuleKind::MaxBreaks { breaks, gap },
            Self::Set(SetKind::MaxBlock(MaxBlock { length, gap })) => RuleKind::MaxBlock { length, gap },
            Self::Set(_) => return None,
        })
    }

    /// The relation, if it is one between two meetings.
    #[inline]
    pub fn pair(self) -> Option<RuleKind> {
        match self {
            Self::Pair(kind) => Some(kind),
            Self::Set(_) => None,
        }
    }

    /// Whether it judges each two meetings on their own.
    #[inline]
    pub fn is_pairwise(self) -> bool {
        self.pair().is_some()
    }

    /// Whether it looks at nothing but rooms.
    #[inline]
    pub fn is_about_rooms(self) -> bool {
        self.pair().is_some_and(RuleKind::is_about_rooms)
    }

    /// Whether it looks at rooms at all in this term.
    pub fn minds_rooms(self, term: &Term) -> bool {
        match self {
            Self::Pair(kind) => kind.minds_rooms(term),
            Self::Set(kind) => kind.criterion().minds_rooms(term),
        }
    }

    /// Its name in plain words.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pair(kind) => pairs::name(kind),
            Self::Set(kind) => kind.criterion().name(),
        }
    }

    /// What a breach means while some meetings have no place.
    #[inline]
    pub fn partial(self) -> Partial {
        match self {
            Self::Pair(_) => Partial::Broken,
            Self::Set(kind) => kind.criterion().partial(),
        }
    }

    /// How far these placements, in the rule's order, break it, as if there were no others.
    pub fn excess(self, term: &Term, placements: &[Placement]) -> u64 {
        match self {
            Self::Pair(kind) => pairs::excess(kind, term, placements),
            Self::Set(kind) => kind.criterion().excess(term, placements),
        }
    }

    /// The same for a rule of so many `members`, of which only these are placed. No meetings break nothing.
    pub fn excess_of(self, term: &Term, placements: &[Placement], members: usize) -> u64 {
        // What stands in for a meeting that waits has no days.
        let is_placed = |placement: &Placement| placement.time.days.0 != 0;
        let placed = placements.iter().copied().filter(is_placed);
        match self {
            Self::Pair(_) => self.excess(term, placements),
            Self::Set(_) if !self.partial().is_judged(placed.clone().count(), members) => 0,
            Self::Set(_) => self.excess(term, &placed.collect::<Vec<_>>()),
        }
    }

    /// What penalty times excess is divided by, rounding down.
    pub fn divisor(self, term: &Term) -> u64 {
        match self {
            Self::Pair(_) => 1,
            Self::Set(kind) => kind.criterion().divisor(term),
        }
    }

    /// How many penalties one meeting can bring on by where it is.
    pub fn most_penalties(self, term: &Term, meeting: Extent) -> u64 {
        match self {
            Self::Pair(_) => meeting.members.saturating_sub(1),
            Self::Set(kind) => kind.criterion().most_penalties(term, meeting),
        }
    }

    /// The fewest meetings on which a rule of this kind has any effect.
    pub fn fewest_meetings(self) -> usize {
        1 + usize::from(self.is_pairwise())
    }
}

impl From<RuleKind> for Kind {
    #[inline]
    fn from(kind: RuleKind) -> Self {
        match kind {
            RuleKind::MaxDays(days) => Self::Set(SetKind::MaxDays(MaxDays { days })),
            RuleKind::MaxDayLoad(minutes) => Self::Set(SetKind::MaxDayLoad(MaxDayLoad { minutes })),
            RuleKind::MaxBreaks { breaks, gap } => Self::Set(SetKind::MaxBreaks(MaxBreaks { breaks, gap })),
            RuleKind::MaxBlock { length, gap } => Self::Set(SetKind::MaxBlock(MaxBlock { length, gap })),
            pair => Self::Pair(pair),
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pair(kind) => pairs::describe(*kind, f),
            Self::Set(kind) => kind.criterion().fmt(f),
        }
    }
}
