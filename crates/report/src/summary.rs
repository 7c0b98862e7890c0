//! `summary.json`.

use std::collections::{BTreeMap, HashSet};

use serde::{Deserialize, Serialize};
use timeweave_model::{Cost, Costs, DepartmentOutcome, Instance, MeetingId, Outcome, SectionId};

use crate::seats::Seats;
use crate::{OutputFile, ReportError};

/// The figures of a run, in the user's names.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    /// The name of the term.
    pub term: String,
    /// Whether everything is placed and no hard rule is broken.
    pub feasible: bool,
    /// The whole cost.
    pub cost: Cost,
    /// The cost by kind.
    pub costs: Costs,
    /// No timetable of the whole problem costs less.
    pub lower_bound: Cost,
    /// Whether the timetable is feasible and at the bound.
    pub optimal: bool,
    /// The sections that were read.
    pub sections: usize,
    /// Those with a time.
    pub timed: usize,
    /// Those with a time and, if they need one, a room.
    pub placed: usize,
    /// Those that need a place and lack one.
    pub unplaced: Vec<String>,
    /// Those outside the scope that have no place yet. They do not count against the timetable.
    pub waiting: Vec<String>,
    /// Those that need no time.
    pub needing_no_time: Vec<String>,
    /// Those that have meetings and need no room.
    pub needing_no_room: Vec<String>,
    /// The rooms that hold a meeting.
    pub rooms_used: usize,
    /// The mean share of its room's seats that a meeting uses, from 0 to 1, where both are known.
    pub room_fit: Option<f64>,
    /// The courses asked for.
    pub requests: u64,
    /// Those that the student is enrolled in.
    pub requests_met: u64,
    /// The pairs of meetings that a student is in and cannot both attend.
    pub student_clashes: u64,
    /// The most students that two overlapping sections share.
    pub worst_student_conflict: u64,
    /// The sections whose time or room differs from before.
    pub changed: usize,
    /// How each department fares.
    pub departments: Vec<DepartmentOutcome>,
    /// The length of the whole command.
    pub seconds: f64,
    /// When the first feasible timetable was found, from the start of the command.
    pub first_feasible_seconds: Option<f64>,
    /// The moves that the searches tried, together.
    pub iterations: u64,
    /// How often each hard rule is broken.
    pub violations_by_rule: BTreeMap<String, usize>,
    /// The hard rules that are broken.
    pub violations: Vec<NamedViolation>,
    /// Proven, minimal sets of sections that cannot all be placed.
    pub impossible: Vec<NamedImpossibility>,
    /// What was read, inferred and left out.
    pub notes: Vec<String>,
}

/// A broken hard rule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct NamedViolation {
    /// The rule, in plain words.
    pub rule: String,
    /// The sections that break it.
    pub sections: Vec<String>,
    /// What is wrong.
    pub message: String,
}

/// Sections that cannot all be placed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct NamedImpossibility {
    /// The sections.
    pub sections: Vec<String>,
    /// Why, and what would mend it.
    pub message: String,
}

impl Summary {
    /// Sums up a run that has taken `seconds` so far.
    #[doc(hidden)]
    pub fn of(term: &Instance, outcome: &Outcome, seconds: f64) -> Self {
        let Outcome { timetable, verdict, .. } = outcome;
        let names = |sections: &[SectionId]| sections.iter().map(|&id| term.sections[id].name.clone()).collect();
        let meeting = || term.sections.iter().map(|section| &section.meetings).filter(|meetings| !meetings.is_empty());
        let has_time =
            |&id: &MeetingId| timetable.placements[id].is_some() || term.meetings[id].pinned_time().is_some();
        let rooms = timetable.placements.iter().flatten().filter_map(|placement| placement.room);
        let rooms: HashSet<_> = rooms.flat_map(|room| term.premises().members(room)).collect();
        let violations = verdict.violations.iter().map(|violation| NamedViolation {
            rule: term.breach_name(violation.breach).to_owned(),
            sections: names(&violation.sections),
            message: violation.message.clone(),
        });
        let mut violations_by_rule = BTreeMap::new();
        for violation in &verdict.violations {
            *violations_by_rule.entry(term.breach_name(violation.breach).to_owned()).or_default() += 1;
        }
        let names_where = |holds: &dyn Fn(&[MeetingId]) -> bool| {
            term.sections
                .iter()
                .filter(|section| holds(&section.meetings))
                .map(|section| section.name.clone())
                .collect()
        };
        let room_fit = Seats::new(term, timetable).mean_used(term.meetings.indices());
        let impossible = outcome.impossible.iter();
        Self {
            term: term.name.clone(),
            feasible: verdict.is_feasible(),
            cost: verdict.cost(),
            costs: verdict.costs,
            lower_bound: outcome.lower_bound,
            optimal: verdict.is_feasible() && verdict.cost() <= outcome.lower_bound,
            sections: term.sections.len(),
            timed: meeting().filter(|meetings| meetings.iter().all(has_time)).count(),
            placed: meeting().filter(|meetings| meetings.iter().all(|&id| timetable.holds(term, id))).count(),
            unplaced: names(&verdict.unplaced),
            waiting: names_where(&|meetings| meetings.iter().any(|&id| term.meetings[id].waits())),
            needing_no_time: names_where(&<[_]>::is_empty),
            needing_no_room: names_where(&|meetings| {
                !meetings.is_empty() && !meetings.iter().any(|&meeting| term.meetings[meeting].needs_room())
            }),
            rooms_used: rooms.len(),
            room_fit: room_fit.map(|share| (share * 1e4).round() / 1e4),
            requests: verdict.requests,
            requests_met: verdict.requests_met,
            student_clashes: verdict.student_clashes,
            worst_student_conflict: verdict.worst_student_conflict,
            changed: meeting().filter(|meetings| meetings.iter().any(|&id| timetable.moves(term, id))).count(),
            departments: DepartmentOutcome::all(term, timetable),
            seconds,
            first_feasible_seconds: outcome.first_feasible_seconds.filter(|_| verdict.is_feasible()),
            iterations: outcome.searches.iter().map(|search| search.iterations).sum(),
            violations_by_rule,
            violations: violations.collect(),
            impossible: impossible
                .map(|set| NamedImpossibility { sections: names(&set.sections), message: set.message.clone() })
                .collect(),
            notes: outcome.notes.clone(),
        }
    }

    /// `summary.json`.
    pub fn file(&self) -> Result<OutputFile, ReportError> {
        as_file(self)
    }

    /// `summary.json`, with the fields of `more` after its own.
    pub fn file_with(&self, more: &impl Serialize) -> Result<OutputFile, ReportError> {
        as_file(&Both { summary: self, more })
    }
}

#[derive(Serialize)]
pub(crate) struct Both<'a, S, T> {
    #[serde(flatten)]
    pub summary: &'a S,
    #[serde(flatten)]
    pub more: &'a T,
}

pub(crate) fn as_file(summary: &impl Serialize) -> Result<OutputFile, ReportError> {
    Ok(OutputFile { path: "summary.json".into(), bytes: (serde_json::to_string_pretty(summary)? + "\n").into_bytes() })
}
