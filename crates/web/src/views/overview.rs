//! A timetable's figures, which every view has above it.

use std::collections::BTreeMap;

use serde::Serialize;
use timeweave_model::{Cost, Term, Weeks, Weights};
use timeweave_report::Owner;
use timeweave_report::internal::ShownCosts;
use timeweave_service::{Caller, View, messages};
use timeweave_wire::v1;

use super::Nothing;
use super::week::kinds;
use crate::Result;
use crate::json::Message;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Overview {
    info: Message<v1::TimetableInfo>,
    summary: Figures,
    counts: Counts,
    weeks: u8,
    usual_weeks: Vec<u8>,
    is_in_periods: bool,
    calendar: Option<Calendar>,
    #[cfg_attr(test, ts(as = "BTreeMap<String, u32>"))]
    weights: AllWeights,
    people: Vec<Vec<String>>,
    worst_off: Vec<String>,
    departments: Vec<String>,
    owners: Vec<Owner>,
    notes: Vec<String>,
}

#[derive(Serialize)]
struct AllWeights {
    #[serde(flatten)]
    others: Weights,
    days: u32,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Figures {
    feasible: bool,
    optimal: bool,
    cost: Cost,
    #[cfg_attr(test, ts(as = "BTreeMap<String, Cost>"))]
    costs: ShownCosts,
    lower_bound: Cost,
    timed: usize,
    placed: usize,
    unplaced: usize,
    violations: usize,
    rooms_used: usize,
    room_fit: Option<f64>,
    requests: u64,
    requests_met: u64,
    student_clashes: u64,
    changed: usize,
    caveats: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Counts {
    sections: usize,
    rooms: usize,
    instructors: usize,
    students: u64,
}

pub(crate) fn overview(view: &View, _: &Caller, _: Nothing) -> Result<Overview> {
    let (term, summary) = (&view.term, view.assessment());
    let figures = Figures {
        feasible: summary.feasible,
        optimal: summary.optimal,
        cost: summary.cost,
        costs: summary.shown_costs(),
        lower_bound: summary.lower_bound,
        timed: summary.timed,
        placed: summary.placed,
        unplaced: summary.unplaced.len(),
        violations: summary.violations.len(),
        rooms_used: summary.rooms_used,
        room_fit: summary.room_fit,
        requests: summary.requests,
        requests_met: summary.requests_met,
        student_clashes: summary.student_clashes,
        changed: summary.changed,
        caveats: summary.caveats.clone(),
    };
    Ok(Overview {
        info: Message(view.info.clone()),
        summary: figures,
        counts: Counts::of(term),
        weeks: term.weeks,
        usual_weeks: usual_weeks(view).iter().map(|week| week + 1).collect(),
        is_in_periods: term.is_in_periods(),
        calendar: Calendar::of(term),
        weights: AllWeights { others: term.weights, days: view.instance.additions().days_weight() },
        people: summary.people.table(),
        worst_off: summary.people.worst_off(),
        departments: term.departments.raw.clone(),
        owners: kinds(term),
        notes: summary.notes.clone(),
    })
}

/// The weeks that over half of the meetings have. A few early or late classes stretch an export's term beyond them.
fn usual_weeks(view: &View) -> Weeks {
    let mut counts: BTreeMap<Weeks, usize> = BTreeMap::new();
    view.outcome.timetable.placements.iter().flatten().for_each(|it| *counts.entry(it.time.weeks).or_default() += 1);
    let all: usize = counts.values().sum();
    let is_usual = |&(weeks, count): &(Weeks, usize)| {
        2 * count > all && 2 * weeks.iter().count() > usize::from(view.term.weeks) + 1
    };
    counts.into_iter().find(is_usual).map_or(view.term.all_weeks(), |(weeks, _)| weeks)
}

pub(crate) fn departments(view: &View, _: &Caller, _: Nothing) -> Result<Vec<Message<v1::DepartmentOutcome>>> {
    Ok(view.summary().departments.iter().map(messages::department).map(Message).collect())
}

impl Counts {
    pub fn of(term: &Term) -> Self {
        Self {
            sections: term.sections.len(),
            rooms: term.real_room_count(),
            instructors: term.instructors.len(),
            students: term.students.iter().map(|student| u64::from(student.headcount)).sum(),
        }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Calendar {
    first_date: String,
    last_date: String,
    time_zone: Option<String>,
    holidays: Vec<String>,
}

impl Calendar {
    pub fn of(term: &Term) -> Option<Self> {
        term.calendar.as_ref().map(|it| Self {
            first_date: it.first_date.to_string(),
            last_date: it.last_date.to_string(),
            time_zone: it.time_zone.clone(),
            holidays: it.holidays.iter().map(ToString::to_string).collect(),
        })
    }
}
