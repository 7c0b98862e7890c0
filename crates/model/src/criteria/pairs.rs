//! The kinds of rule that judge each two meetings. They are those of [`RuleKind`], which gains no more.

use std::fmt;
use std::mem::discriminant;

use RuleKind::*;

use crate::{Minutes, Placement, RuleKind, Term, Time};

/// Whether `a`, the earlier in the rule's list, and `b` keep the relation.
#[inline]
pub(crate) fn holds(kind: RuleKind, term: &Term, a: Placement, b: Placement) -> bool {
    let (x, y) = (a.time, b.time);
    let nested = |p: u64, q: u64| p | q == p || p | q == q;
    match kind {
        SameStart => x.start == y.start,
        SameTime => (x.start <= y.start && y.end <= x.end) || (y.start <= x.start && x.end <= y.end),
        DifferentTime => x.gap(y) >= 0,
        SameDays => nested(x.days.0.into(), y.days.0.into()),
        DifferentDays => !x.days.meets(y.days),
        SameWeeks => nested(x.weeks.0, y.weeks.0),
        DifferentWeeks => !x.weeks.meets(y.weeks),
        Overlap => x.overlaps(y),
        NotOverlap => !x.overlaps(y),
        SameRoom => a.room == b.room,
        DifferentRoom => a.room != b.room,
        SameAttendees => term.attendable(a, b),
        Precedence => {
            let first = |time: Time| (time.weeks.0.trailing_zeros(), time.days.0.trailing_zeros());
            first(x) < first(y) || (first(x) == first(y) && x.end <= y.start)
        }
        WorkDay(most) => !x.shares_date(y) || x.end.max(y.end) - x.start.min(y.start) <= most,
        MinGap(least) => x.leaves(least, y),
        MaxGap(most) => !x.shares_date(y) || x.gap(y) <= i32::from(most),
        // These judge no pair.
        MaxDays(_) | MaxDayLoad(_) | MaxBreaks { .. } | MaxBlock { .. } => true,
    }
}

/// The pairs that break it.
pub(super) fn excess(kind: RuleKind, term: &Term, placements: &[Placement]) -> u64 {
    let later = |(position, &a): (usize, &Placement)| {
        placements[position + 1..].iter().filter(|&&b| !holds(kind, term, a, b)).count() as u64
    };
    placements.iter().enumerate().map(later).sum()
}

/// The name of a relation. The kinds that judge a set have theirs as criteria, and none here.
pub(super) fn name(kind: RuleKind) -> &'static str {
    let mut all = PLAIN.into_iter().chain(TIMED.map(|(name, kind)| (name, kind(0))));
    all.find(|(_, known)| discriminant(known) == discriminant(&kind)).map_or("", |(name, _)| name)
}

pub(super) fn describe(kind: RuleKind, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match kind {
        WorkDay(minutes) | MinGap(minutes) | MaxGap(minutes) => write!(f, "{} {minutes} minutes", name(kind)),
        _ => f.write_str(name(kind)),
    }
}

/// The relations that take no value.
pub(super) const PLAIN: [(&str, RuleKind); 13] = [
    ("same start", SameStart),
    ("same time", SameTime),
    ("different time", DifferentTime),
    ("same days", SameDays),
    ("different days", DifferentDays),
    ("same weeks", SameWeeks),
    ("different weeks", DifferentWeeks),
    ("overlap", Overlap),
    ("not overlap", NotOverlap),
    ("same room", SameRoom),
    ("different room", DifferentRoom),
    ("same attendees", SameAttendees),
    ("precedence", Precedence),
];

type Timed = fn(Minutes) -> RuleKind;

/// Those that take a number of minutes.
pub(super) const TIMED: [(&str, Timed); 3] = [("work day", WorkDay), ("min gap", MinGap), ("max gap", MaxGap)];

#[doc(hidden)]
impl RuleKind {
    /// Whether it looks at nothing but rooms.
    #[inline]
    pub fn is_about_rooms(self) -> bool {
        matches!(self, SameRoom | DifferentRoom)
    }

    /// Whether it looks at rooms at all in this term.
    pub fn minds_rooms(self, term: &Term) -> bool {
        self.is_about_rooms() || (self == SameAttendees && !term.travel.is_empty())
    }

    /// Whether two meetings that overlap always break it.
    pub fn keeps_apart(self) -> bool {
        matches!(self, NotOverlap | SameAttendees | DifferentTime | DifferentDays | DifferentWeeks | MinGap(_))
    }

    /// Whether one meeting can take another time only if the other follows.
    #[inline]
    pub fn binds(self) -> bool {
        matches!(self, SameStart | SameTime | SameDays | SameWeeks | Overlap)
    }
}

#[cfg(test)]
mod tests {
    use crate::criteria::facts::excess;

    /// Each kind with its value, a first meeting, a second that keeps the rule, and a second that breaks it.
    const FACTS: [(&str, &[u16], &str, &str, &str); 16] = [
        ("same start", &[], "M 09:00-10:00", "T 09:00-11:00", "M 09:05-10:00"),
        ("same time", &[], "M 09:00-11:00", "T 09:30-11:00", "M 09:30-11:30"),
        ("different time", &[], "M 09:00-10:00", "M 10:00-11:00", "T 09:59-11:00"),
        ("same days", &[], "MWF 09:00-10:00", "MF 14:00-15:00", "MT 09:00-10:00"),
        ("different days", &[], "MW 09:00-10:00", "TR 09:00-10:00", "WF 14:00-15:00"),
        ("same weeks", &[], "M 09:00-10:00 week 1", "T 09:00-10:00", "M 09:00-10:00 week 2"),
        ("different weeks", &[], "M 09:00-10:00 week 1", "M 09:00-10:00 week 2", "T 09:00-10:00"),
        ("overlap", &[], "M 09:00-10:00 week 1", "MW 09:59-11:00", "M 09:00-10:00 week 2"),
        ("not overlap", &[], "M 09:00-10:00", "M 10:00-11:00", "MW 09:59-11:00"),
        ("same room", &[], "M 09:00-10:00 in A", "T 09:00-10:00 in A", "T 09:00-10:00 in B"),
        ("different room", &[], "M 09:00-10:00 in A", "T 09:00-10:00 in B", "T 09:00-10:00 in A"),
        ("same attendees", &[], "M 09:00-10:00 in A", "M 10:10-11:00 in B", "M 10:09-11:00 in B"),
        ("precedence", &[], "T 09:00-10:00", "M 08:00-09:00 week 2", "T 09:30-10:30"),
        ("work day", &[240], "M 09:00-10:00", "M 12:00-13:00", "M 12:00-13:01"),
        ("min gap", &[30], "M 09:00-10:00", "M 10:30-11:00", "M 10:29-11:00"),
        ("max gap", &[30], "M 09:00-10:00", "T 15:00-16:00", "M 10:31-11:00"),
    ];

    #[test]
    fn each_relation_is_kept_by_one_pair_and_broken_by_another() {
        for (name, values, first, keeps, breaks) in FACTS {
            assert_eq!(excess(name, values, &[first, keeps]), 0, "{name} with {keeps}");
            assert_eq!(excess(name, values, &[first, breaks]), 1, "{name} with {breaks}");
        }
        assert_eq!(FACTS.len(), super::PLAIN.len() + super::TIMED.len());
    }

    #[test]
    fn every_pair_counts() {
        assert_eq!(excess("not overlap", &[], &["M 09:00-10:00"; 4]), 6);
    }
}
