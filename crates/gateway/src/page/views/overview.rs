//! A timetable's figures, which every view has above it.

use axum::Json;
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};
use timeweave_model::Term;

use super::Nothing;
use super::week::kinds;
use crate::page::{Result, json};
use crate::{Caller, View};

pub(in crate::page) fn overview(view: &View, _: &Caller, _: Nothing) -> Result<Response> {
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
        "calendar": term.calendar,
        "weights": term.weights,
        "departments": term.departments,
        "owners": kinds(term),
        "notes": summary.notes,
    });
    Ok(Json(overview).into_response())
}

pub(in crate::page) fn departments(view: &View, _: &Caller, _: Nothing) -> Result<Response> {
    Ok(Json(&view.summary().departments).into_response())
}

pub(in crate::page) fn counts(term: &Term) -> Value {
    json!({
        "sections": term.sections.len(),
        "rooms": term.rooms.len(),
        "instructors": term.instructors.len(),
        "students": term.students.iter().map(|student| u64::from(student.headcount)).sum::<u64>(),
    })
}
