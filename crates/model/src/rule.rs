//! Rules among meetings, and what it means to break each.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{MeetingId, Minutes, Placement, Source, Term, Time};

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

impl RuleKind {
    /// Whether it judges each pair of its meetings on its own.
    pub fn is_pairwise(self) -> bool {
        !matches!(self, Self::MaxDays(_) | Self::MaxDayLoad(_) | Self::MaxBreaks { .. } | Self::MaxBlock { .. })
    }

    /// Whether `a`, the earlier in the rule's list, and `b` keep a pairwise rule. Other kinds judge no pair.
    pub fn holds(self, term: &Term, a: Placement, b: Placement) -> bool {
        let (x, y) = (a.time, b.time);
        let nested = |p: u64, q: u64| p | q == p || p | q == q;
        match self {
            Self::SameStart => x.start == y.start,
            Self::SameTime => (x.start <= y.start && y.end <= x.end) || (y.start <= x.start && x.end <= y.end),
            Self::DifferentTime => x.gap(y) >= 0,
            Self::SameDays => nested(x.days.0.into(), y.days.0.into()),
            Self::DifferentDays => !x.days.meets(y.days),
            Self::SameWeeks => nested(x.weeks.0, y.weeks.0),
            Self::DifferentWeeks => !x.weeks.meets(y.weeks),
            Self::Overlap => x.overlaps(y),
            Self::NotOverlap => !x.overlaps(y),
            Self::SameRoom => a.room == b.room,
            Self::DifferentRoom => a.room != b.room,
            Self::SameAttendees => term.attendable(a, b),
            Self::Precedence => {
                let first = |time: Time| (time.weeks.0.trailing_zeros(), time.days.0.trailing_zeros());
                first(x) < first(y) || (first(x) == first(y) && x.end <= y.start)
            }
            Self::WorkDay(most) => !x.shares_date(y) || x.end.max(y.end) - x.start.min(y.start) <= most,
            Self::MinGap(least) => x.leaves(least, y),
            Self::MaxGap(most) => !x.shares_date(y) || x.gap(y) <= i32::from(most),
            Self::MaxDays(_) | Self::MaxDayLoad(_) | Self::MaxBreaks { .. } | Self::MaxBlock { .. } => true,
        }
    }

    /// How far these placements, in the rule's order, break it: pairs, days, or else minutes, pauses or runs summed
    /// over every date of the term.
    pub fn excess(self, term: &Term, placements: &[Placement]) -> u64 {
        let each_date = |excess: &dyn Fn(&[Time]) -> u64| dates(term, placements).map(|date| excess(&date)).sum();
        match self {
            Self::MaxDays(most) => {
                let used = placements.iter().fold(0, |days, placement| days | placement.time.days.0);
                used.count_ones().saturating_sub(most.into()).into()
            }
            Self::MaxDayLoad(most) => each_date(&|date| {
                date.iter().map(|time| u64::from(time.length())).sum::<u64>().saturating_sub(most.into())
            }),
            Self::MaxBreaks { breaks, gap } => {
                each_date(&|date| (runs(date, gap).len() as u64).saturating_sub(u64::from(breaks) + 1))
            }
            Self::MaxBlock { length, gap } => each_date(&|date| {
                runs(date, gap).iter().filter(|run| run.meetings > 1 && run.end - run.start > length).count() as u64
            }),
            _ => {
                let later = |(position, &a): (usize, &Placement)| {
                    placements[position + 1..].iter().filter(|&&b| !self.holds(term, a, b)).count() as u64
                };
                placements.iter().enumerate().map(later).sum()
            }
        }
    }

    /// What penalty times excess is divided by, rounding down, so that a rule is priced for an average week.
    pub fn divisor(self, term: &Term) -> u64 {
        let weeks = u64::from(term.weeks.max(1));
        match self {
            Self::MaxDayLoad(_) => weeks * u64::from(term.points.day_load_minutes.max(1)),
            Self::MaxBreaks { .. } | Self::MaxBlock { .. } => weeks,
            _ => 1,
        }
    }

    /// Its name in plain words, as the `rules` table spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::SameStart => "same start",
            Self::SameTime => "same time",
            Self::DifferentTime => "different time",
            Self::SameDays => "same days",
            Self::DifferentDays => "different days",
            Self::SameWeeks => "same weeks",
            Self::DifferentWeeks => "different weeks",
            Self::Overlap => "overlap",
            Self::NotOverlap => "not overlap",
            Self::SameRoom => "same room",
            Self::DifferentRoom => "different room",
            Self::SameAttendees => "same attendees",
            Self::Precedence => "precedence",
            Self::WorkDay(_) => "work day",
            Self::MinGap(_) => "min gap",
            Self::MaxGap(_) => "max gap",
            Self::MaxDays(_) => "max days",
            Self::MaxDayLoad(_) => "max day load",
            Self::MaxBreaks { .. } => "max breaks",
            Self::MaxBlock { .. } => "max block",
        }
    }
}

impl fmt::Display for RuleKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name();
        match *self {
            Self::WorkDay(minutes) | Self::MinGap(minutes) | Self::MaxGap(minutes) | Self::MaxDayLoad(minutes) => {
                write!(f, "{name} {minutes} minutes")
            }
            Self::MaxDays(days) => write!(f, "{name} {days}"),
            Self::MaxBreaks { breaks, gap } => write!(f, "{name} {breaks} of over {gap} minutes"),
            Self::MaxBlock { length, gap } => write!(f, "{name} {length} minutes with pauses up to {gap}"),
            _ => f.write_str(name),
        }
    }
}

/// The meetings of each date of the term, in order of start.
fn dates(term: &Term, placements: &[Placement]) -> impl Iterator<Item = Vec<Time>> {
    (0..term.weeks).flat_map(|week| (0..7).map(move |day| (week, day))).map(|(week, day)| {
        let times = placements.iter().map(|placement| placement.time);
        let mut date: Vec<Time> = times.filter(|time| time.weeks.contains(week) && time.days.contains(day)).collect();
        date.sort_by_key(|time| time.start);
        date
    })
}

struct Run {
    start: Minutes,
    end: Minutes,
    meetings: usize,
}

fn runs(date: &[Time], gap: Minutes) -> Vec<Run> {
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
