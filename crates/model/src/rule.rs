//! Rules among meetings. What each kind means is in `criteria`.

use serde::{Deserialize, Serialize};

use crate::{MeetingId, Minutes, Source};

/// A relation that some meetings must or should keep.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rule {
    /// The relation.
    pub kind: RuleKind,
    /// The meetings, each once. Their order matters only to [`RuleKind::Precedence`].
    pub meetings: Vec<MeetingId>,
    /// Whether it may be broken.
    pub strength: Strength,
    /// Why it exists, where the user did not state it as a rule: "Lee wants back to back".
    pub reason: String,
    /// Where it was read.
    pub source: Source,
}

/// Whether a rule may be broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Strength {
    /// It may not.
    Required,
    /// It may, at this penalty for each unit of [`RuleKind::excess`].
    Priced(u32),
}

/// The 19 distribution types of ITC 2019, and `MaxGap`. The last four judge the meetings together; the others, each
/// pair of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum RuleKind {
    /// They start at the same time of day.
    SameStart,
    /// The span of the day of one lies within the other's.
    SameTime,
    /// Their spans of the day do not overlap, whatever their days.
    DifferentTime,
    /// The days of one are among the other's.
    SameDays,
    /// They share no weekday.
    DifferentDays,
    /// The weeks of one are among the other's.
    SameWeeks,
    /// They share no week.
    DifferentWeeks,
    /// They overlap.
    Overlap,
    /// They do not overlap.
    NotOverlap,
    /// They use one room.
    SameRoom,
    /// They use different rooms.
    DifferentRoom,
    /// One person can attend both, with time to walk.
    SameAttendees,
    /// The earlier in the list first meets before the later does.
    Precedence,
    /// On a shared date, at most this long passes from the first start to the last end.
    WorkDay(Minutes),
    /// On a shared date, at least this long lies between them.
    MinGap(Minutes),
    /// On a shared date, at most this long lies between them.
    MaxGap(Minutes),
    /// They use at most this many weekdays.
    MaxDays(u8),
    /// They last at most this long in all on any date.
    MaxDayLoad(Minutes),
    /// No date has more than `breaks` pauses longer than `gap`.
    MaxBreaks {
        /// The pauses allowed.
        breaks: u16,
        /// The longest pause that does not count.
        gap: Minutes,
    },
    /// No run of several meetings, at most `gap` apart, lasts longer than `length`.
    MaxBlock {
        /// The longest run allowed.
        length: Minutes,
        /// The longest pause that does not end a run.
        gap: Minutes,
    },
}
