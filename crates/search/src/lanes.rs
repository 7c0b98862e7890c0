//! Times laid out eight abreast, and the relations between times, written without branches so that the compiler
//! turns a loop over the lanes into a few vector instructions.

use timeweave_model::{RuleKind, Time};

pub const LANES: usize = 8;

/// One value for each of eight times.
pub type Lanes = [i32; LANES];

/// One bit for each lane of a mask.
#[inline(always)]
pub fn bits(mask: Lanes) -> u32 {
    let mut bits = 0;
    for (lane, set) in mask.into_iter().enumerate() {
        bits |= set as u32 & 1 << lane;
    }
    bits
}

/// A time in 32-bit parts. The default has no days, so it overlaps nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: i32,
    pub end: i32,
    pub days: i32,
    early_weeks: i32,
    late_weeks: i32,
    /// Orders times by their first week and then their first day.
    first_date: i32,
}

impl From<Time> for Span {
    fn from(time: Time) -> Self {
        Self {
            start: time.start.into(),
            end: time.end.into(),
            days: time.days.0.into(),
            early_weeks: time.weeks.0 as i32,
            late_weeks: (time.weeks.0 >> 32) as i32,
            first_date: (time.weeks.0.trailing_zeros() * 16 + time.days.0.trailing_zeros()) as i32,
        }
    }
}

impl Span {
    /// A time on those weekdays of the first week.
    pub fn on(days: i32, start: i32, end: i32) -> Self {
        Self { start, end, days, early_weeks: 1, late_weeks: 0, first_date: days.trailing_zeros() as i32 }
    }

    #[inline(always)]
    pub fn weeks(self) -> u64 {
        u64::from(self.early_weeks as u32) | u64::from(self.late_weeks as u32) << 32
    }

    #[inline(always)]
    fn shares_week(self, other: Self) -> bool {
        (self.early_weeks & other.early_weeks) | (self.late_weeks & other.late_weeks) != 0
    }

    #[inline(always)]
    pub fn shares_date(self, other: Self) -> bool {
        (self.days & other.days != 0) & self.shares_week(other)
    }

    /// Negative where the spans of the day overlap.
    #[inline(always)]
    pub fn gap(self, other: Self) -> i32 {
        other.start.wrapping_sub(self.end).max(self.start.wrapping_sub(other.end))
    }

    #[inline(always)]
    pub fn overlaps(self, other: Self) -> bool {
        self.shares_date(other) & (self.start < other.end) & (other.start < self.end)
    }

    #[inline(always)]
    fn weeks_within(self, other: Self) -> bool {
        (self.early_weeks & !other.early_weeks) | (self.late_weeks & !other.late_weeks) == 0
    }

    #[inline(always)]
    fn hours_within(self, other: Self) -> bool {
        (other.start <= self.start) & (self.end <= other.end)
    }

    #[inline(always)]
    fn precedes(self, other: Self) -> bool {
        (self.first_date < other.first_date) | ((self.first_date == other.first_date) & (self.end <= other.start))
    }
}

/// Eight times, part by part.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub struct Spans {
    start: Lanes,
    end: Lanes,
    days: Lanes,
    early_weeks: Lanes,
    late_weeks: Lanes,
    first_date: Lanes,
}

impl Spans {
    #[inline(always)]
    pub fn get(&self, lane: usize) -> Span {
        Span {
            start: self.start[lane],
            end: self.end[lane],
            days: self.days[lane],
            early_weeks: self.early_weeks[lane],
            late_weeks: self.late_weeks[lane],
            first_date: self.first_date[lane],
        }
    }

    #[inline(always)]
    pub fn set(&mut self, lane: usize, span: Span) {
        self.start[lane] = span.start;
        self.end[lane] = span.end;
        self.days[lane] = span.days;
        self.early_weeks[lane] = span.early_weeks;
        self.late_weeks[lane] = span.late_weeks;
        self.first_date[lane] = span.first_date;
    }

    /// All bits set in each lane that overlaps `other`.
    #[inline(always)]
    pub fn overlapping(&self, other: Span) -> Lanes {
        self.judge(
            #[inline(always)]
            |span| span.overlaps(other),
        )
    }
}

/// One time or eight, so that each relation is written once for both.
pub trait Judged: Copy {
    type Verdict;

    fn judge(self, test: impl Fn(Span) -> bool) -> Self::Verdict;
}

impl Judged for Span {
    type Verdict = bool;

    #[inline(always)]
    fn judge(self, test: impl Fn(Span) -> bool) -> bool {
        test(self)
    }
}

impl Judged for &Spans {
    type Verdict = Lanes;

    #[inline(always)]
    fn judge(self, test: impl Fn(Span) -> bool) -> Lanes {
        let mut mask = [0; LANES];
        for (lane, bits) in mask.iter_mut().enumerate() {
            *bits = -i32::from(test(self.get(lane)));
        }
        mask
    }
}

/// A pairwise rule on times, seen from one of its two meetings.
#[derive(Clone, Copy, Debug)]
pub struct Relation {
    pub kind: RuleKind,
    /// Whether this meeting is the first of the pair.
    pub goes_first: bool,
}

impl Relation {
    pub fn reversed(self) -> Self {
        Self { goes_first: !self.goes_first, ..self }
    }

    /// Whether this meeting at `own` breaks the relation with the other at `b`.
    #[inline(always)]
    pub fn broken<Own: Judged>(self, own: Own, b: Span) -> Own::Verdict {
        match self.kind {
            RuleKind::SameStart => own.judge(|a| a.start != b.start),
            RuleKind::SameTime => own.judge(|a| !(a.hours_within(b) | b.hours_within(a))),
            RuleKind::DifferentTime => own.judge(|a| a.gap(b) < 0),
            RuleKind::SameDays => own.judge(|a| (a.days & !b.days != 0) & (b.days & !a.days != 0)),
            RuleKind::DifferentDays => own.judge(|a| a.days & b.days != 0),
            RuleKind::SameWeeks => own.judge(|a| !(a.weeks_within(b) | b.weeks_within(a))),
            RuleKind::DifferentWeeks => own.judge(|a| a.shares_week(b)),
            RuleKind::Overlap => own.judge(|a| !a.overlaps(b)),
            RuleKind::Precedence if self.goes_first => own.judge(|a| !a.precedes(b)),
            RuleKind::Precedence => own.judge(|a| !b.precedes(a)),
            RuleKind::WorkDay(most) => {
                own.judge(|a| a.shares_date(b) & (a.end.max(b.end).wrapping_sub(a.start.min(b.start)) > most.into()))
            }
            RuleKind::MinGap(least) => own.judge(|a| a.shares_date(b) & (a.gap(b) < least.into())),
            RuleKind::MaxGap(most) => own.judge(|a| a.shares_date(b) & (a.gap(b) > most.into())),
            // Overlaps, rooms and sets each have a structure of their own, so none of these is ever a tie.
            RuleKind::NotOverlap
            | RuleKind::SameAttendees
            | RuleKind::SameRoom
            | RuleKind::DifferentRoom
            | RuleKind::MaxDays(_)
            | RuleKind::MaxDayLoad(_)
            | RuleKind::MaxBreaks { .. }
            | RuleKind::MaxBlock { .. } => own.judge(|_| false),
        }
    }
}

/// The instructions that the hot loops run on.
#[derive(Clone, Copy)]
pub struct Vectors(pulp::Arch);

impl Vectors {
    /// The widest that this processor has, or those that every processor of its kind has.
    pub fn new(widest: bool) -> Self {
        Self(if widest { pulp::Arch::new() } else { pulp::Arch::Scalar })
    }

    /// Runs a copy of `work` compiled for them. That reaches only what is inlined, so `work` and all that it calls
    /// are `#[inline(always)]`. Asking for `FnOnce` matters too: any other closure is called through a shim.
    #[inline(always)]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.0.dispatch(work)
    }
}
