//! The facts of a whole timetable, in order.

use timeweave_model::{IndexVec, InstructorId, MeetingId, Term, index_vec};

use super::changes::{Change, size};
use super::facts::{Clerk, Fact};
use super::topic::Way;
use super::{Side, Topic};

/// All that there is to tell of a timetable. Making one takes about as long as a check or two.
pub struct Ledger {
    /// By topic and key.
    pub(super) facts: Vec<Fact>,
    /// In order. See [`Clerk::known`].
    pub(super) known: Vec<u64>,
    pub(super) is_seated: bool,
    /// How many meetings have a time. A glance does not count them.
    pub(super) placed: usize,
}

pub(super) fn is_seated(side: Side) -> bool {
    side.timetable.enrolments.iter().any(|sections| !sections.is_empty())
}

pub(super) fn teaching(term: &Term) -> IndexVec<InstructorId, Vec<MeetingId>> {
    let mut teaching = index_vec![Vec::new(); term.instructors.len()];
    for (id, meeting) in term.meetings.iter_enumerated() {
        meeting.instructors.iter().for_each(|&who| teaching[who].push(id));
    }
    teaching
}

impl Ledger {
    /// Gathers them.
    pub fn new(side: Side) -> Self {
        let (term, mut clerk) = (side.term, Clerk::new(side, is_seated(side)));
        term.sections.indices().for_each(|id| clerk.section(id));
        (0..side.violations.len()).for_each(|at| clerk.violation(at));
        term.meetings.indices().for_each(|id| clerk.wishes(id));
        term.all_rules().filter(Clerk::is_wish).for_each(|rule| clerk.rule(rule, &|_| true));
        term.expected_pairs().iter().for_each(|pair| clerk.expected(pair));
        teaching(term).iter_enumerated().for_each(|(id, taught)| clerk.instructor(id, taught));
        for id in term.students.indices() {
            clerk.courses_of(id);
            clerk.week_of(id);
        }
        Self { placed: side.timetable.placements.iter().flatten().count(), ..Self::of(clerk) }
    }

    pub(super) fn of(Clerk { mut facts, mut known, is_seated, .. }: Clerk) -> Self {
        facts.sort_unstable_by_key(|fact| (fact.topic, fact.key, fact.amount));
        known.sort_unstable();
        Self { facts, known, is_seated, placed: 0 }
    }

    pub(super) fn total(&self, side: Side, topic: Topic) -> f64 {
        let facts = self.facts.iter().filter(|fact| fact.topic == topic && fact.amount > 0);
        let all: Vec<Change> =
            facts.map(|&fact| Change { way: Way::Stands, before: None, after: Some(fact) }).collect();
        let size = size([side, side], &all);
        match topic {
            _ if topic.is_idle() => (size.amount as f64 / 6.0).round() / 10.0,
            _ if topic.is_lunch() => size.amount as f64,
            _ => size.count as f64,
        }
    }
}
