//! The checker: a timetable's cost and faults, worked out from nothing but the definitions.

mod places;
mod rules;
mod students;
mod violation;

use serde::{Deserialize, Serialize};
pub use violation::{Breach, Violation};

use crate::{Additions, Cost, Costs, MeetingId, Prices, SectionId, Term, Timetable};

/// What the checker finds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Verdict {
    /// The sections with a meeting that lacks its time or its room, unless it [waits](crate::Meeting::waits).
    pub unplaced: Vec<SectionId>,
    /// The hard rules that are broken.
    pub violations: Vec<Violation>,
    /// The cost, by kind.
    pub costs: Costs,
    /// The courses asked for, counting each member of a group.
    pub requests: u64,
    /// Those for which the student has sections.
    pub requests_met: u64,
    /// The pairs of meetings that a student is enrolled in and cannot both attend.
    pub student_clashes: u64,
    /// The most students that two clashing meetings share: enrolled in both, expected in both, or enrolled in one
    /// and left out of the other's course.
    pub worst_student_conflict: u64,
}

impl Verdict {
    /// Whether everything is placed and no hard rule is broken.
    pub fn is_feasible(&self) -> bool {
        self.unplaced.is_empty() && self.violations.is_empty()
    }

    /// The whole cost.
    pub fn cost(&self) -> Cost {
        self.costs.total()
    }
}

/// The one checker, behind [`Instance::check`](crate::Instance::check).
pub(crate) fn judge(term: &Term, additions: &Additions, timetable: &Timetable) -> Verdict {
    let lacks = |&id: &MeetingId| !timetable.holds(term, id) && !term.meetings[id].waits();
    let unplaced = term.sections.indices().filter(|&id| term.sections[id].meetings.iter().any(lacks)).collect();
    let mut checker = Checker { term, additions, timetable, verdict: Verdict { unplaced, ..Verdict::default() } };
    let prices = Prices::with_care(term, additions.care().keeps_rooms);
    checker.check_choices(&prices);
    checker.check_rooms();
    checker.check_instructors();
    checker.check_rules();
    checker.check_students();
    checker.verdict.costs += prices.overall(&timetable.placements);
    checker.verdict
}

struct Checker<'a> {
    term: &'a Term,
    additions: &'a Additions,
    timetable: &'a Timetable,
    verdict: Verdict,
}

impl Checker<'_> {
    fn report(&mut self, breach: Breach, meetings: &[MeetingId], message: String) {
        let mut sections: Vec<SectionId> =
            meetings.iter().flat_map(|&meeting| self.term.meetings[meeting].sections.iter().copied()).collect();
        sections.sort_unstable();
        sections.dedup();
        self.verdict.violations.push(Violation { breach, meetings: meetings.to_vec(), sections, message });
    }

    /// `CS 101 (MWF 09:00-09:50)`.
    fn describe(&self, meeting: MeetingId) -> String {
        let name = self.term.meeting_name(meeting);
        match self.timetable.placements[meeting] {
            Some(placement) => format!("{name} ({})", self.term.describe_time(placement.time)),
            None => name,
        }
    }
}

/// Each two items of a list, the earlier first.
pub fn pairs<T: Copy>(items: &[T]) -> impl Iterator<Item = (T, T)> {
    items.iter().enumerate().flat_map(|(position, &a)| items[position + 1..].iter().map(move |&b| (a, b)))
}

/// ` (rules.csv, row 4)`, or nothing for what was read from no file.
fn cite(source: &crate::Source) -> String {
    source.cited()
}
