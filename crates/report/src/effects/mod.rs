//! What a timetable, or going from one to another, means for people.
//!
//! A [`Ledger`] lists a timetable's facts under keys that are made of names, so that those of two versions can be set
//! side by side. The effects of a change are the facts that differ. A [glance](Glances) gathers the same facts for only
//! those whom a move touches.

mod changes;
mod details;
mod facts;
mod glance;
mod ledger;
mod topic;

use changes::{Change, changes};
pub use glance::{Glance, Glances, Reach};
pub use ledger::Ledger;
use serde::Serialize;
use timeweave_model::{Instance, Term, Timetable, Violation};
use topic::Way;
pub use topic::{Tone, Topic};

/// A timetable with its term, as one reader may see it.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    /// The term that it is judged on.
    pub term: &'a Instance,
    /// The same with every student's name, by which they are known from one version to the next.
    pub named: &'a Term,
    /// The timetable.
    pub timetable: &'a Timetable,
    /// What the checker has against it.
    pub violations: &'a [Violation],
    /// Whether students may be named.
    pub shows_students: bool,
}

/// All that follows from a change, or that stands in one timetable.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Effects {
    /// The harms and then the gains, each the gravest first.
    pub lines: Vec<Effect>,
    /// For a change, the totals on both sides.
    pub totals: Vec<Total>,
}

/// One figure, with who or what is behind it.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Effect {
    /// What it is about.
    pub topic: Topic,
    /// How it is to be taken.
    pub tone: Tone,
    /// How many people, sections, rules or wishes.
    pub count: u64,
    /// `13 students lose a course`.
    pub sentence: String,
    /// The same in two or three words.
    pub brief: String,
    /// The first of its cases, the largest first.
    pub cases: Vec<Case>,
    /// How many more there are, with those that the reader may not see.
    pub more: usize,
}

/// One clash, course, wish or person.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Case {
    /// What it is.
    pub text: String,
    /// The sections concerned.
    pub sections: Vec<String>,
    /// The groups concerned, and the students if they may be named.
    pub who: Vec<String>,
    /// How many students `who` leaves out.
    pub unnamed: u64,
}

/// A figure before and after. Less is better.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Total {
    /// What it is about.
    pub topic: Topic,
    /// What it counts.
    pub title: String,
    /// In the first timetable.
    pub before: f64,
    /// In the second.
    pub after: f64,
}

impl Effects {
    /// What stands in a timetable.
    pub fn of(side: Side, ledger: &Ledger) -> Self {
        let troubles = ledger.facts.iter().filter(|fact| fact.amount > 0 && !fact.topic.is_neutral());
        let all: Vec<Change> =
            troubles.map(|&fact| Change { way: Way::Stands, before: None, after: Some(fact) }).collect();
        Self { lines: lines([side, side], &all), totals: Vec::new() }
    }

    /// What follows from going from the first timetable to the second.
    pub fn between(sides: [Side; 2], ledgers: [&Ledger; 2]) -> Self {
        let all = changes(ledgers);
        let total = |topic: Topic| {
            let title = topic.title().filter(|_| changes::can_compare(topic, ledgers))?;
            let [before, after] = [0, 1].map(|at| ledgers[at].total(sides[at], topic));
            let is_shown = before + after > 0.0 || matches!(topic, Topic::Unplaced | Topic::Broken);
            is_shown.then(|| Total { topic, title: title.to_owned(), before, after })
        };
        Self { lines: lines(sides, &all), totals: Topic::ALL.into_iter().filter_map(total).collect() }
    }
}

/// `all` is in the order of its ways and topics.
fn lines(sides: [Side; 2], all: &[Change]) -> Vec<Effect> {
    let line = |alike: &[Change]| {
        let (cases, more) = details::cases(sides, alike);
        Effect { cases, more, ..changes::size(sides, alike).effect(alike[0].topic(), alike[0].way) }
    };
    all.chunk_by(Change::is_like).map(line).collect()
}

/// The requests that `before` meets and `after` does not. With nothing before, every request that is not met is lost,
/// unless its course waits for another part's run. One student's gain does not make up for another's loss.
pub fn requests_lost(term: &Instance, before: Option<&Timetable>, after: &Timetable) -> u64 {
    let lost = term.students.iter_enumerated().map(|(id, student)| {
        let earlier = before.map(|before| term.answers(id, &before.enrolments[id]));
        let now = term.answers(id, &after.enrolments[id]);
        let was_theirs = |at: usize| match &earlier {
            Some(earlier) => earlier[at].1.is_some(),
            None => !facts::waits(term, now[at].0.course),
        };
        u64::from(student.headcount) * (0..now.len()).filter(|&at| now[at].1.is_none() && was_theirs(at)).count() as u64
    });
    lost.sum()
}
