//! A timetable's figures, which every view has above it.

use std::collections::BTreeMap;

use axum::Json;
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};
use timeweave_model::{Term, Weeks};
use timeweave_service::{Caller, View};

use super::Nothing;
use super::week::kinds;
use crate::{Result, json};

pub(crate) fn overview(view: &View, _: &Caller, _: Nothing) -> Result<Response> {
    let (term, summary) = (&view.term, view.summary());
    let figures = json!({
        "feasible": summary.feasible,
        "optimal": summary.optimal,
        "cost": summary.cost,
        "costs": summary.costs,
        "lower_bound": summary.lower_bound,
        "timed": summary.timed,
        "placed": summary.placed,
        "unplaced": summary.unplaced.len(),
        "violations": summary.violations.len(),
        "rooms_used": summary.rooms_used,
        "room_fit": summary.room_fit,
        "requests": summary.requests,
        "requests_met": summary.requests_met,
        "student_clashes": summary.student_clashes,
        "changed": summary.changed,
    });
    let overview = json!({
        "info": json::value(&view.info)?,
        "summary": figures,
        "counts": counts(term),
        "weeks": term.weeks,
        "usual_weeks": usual_weeks(view).iter().map(|week| week + 1).collect::<Vec<_>>(),
        "calendar": term.calendar,
        "weights": term.weights,
        "departments": term.departments,
        "owners": kinds(term),
        "notes": summary.notes,
    });
    Ok(Json(overview).into_response())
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

pub(crate) fn departments(view: &View, _: &Caller, _: Nothing) -> Result<Response> {
    Ok(Json(&view.summary().departments).into_response())
}

pub(crate) fn counts(term: &Term) -> Value {
    json!({
        "sections": term.sections.len(),
        "rooms": term.rooms.len(),
        "instructors": term.instructors.len(),
        "students": term.students.iter().map(|student| u64::from(student.headcount)).sum::<u64>(),
    })
}
