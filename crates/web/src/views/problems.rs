//! What is unplaced, broken or unmet, and the advice.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use axum::Json;
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use serde_json::json;
use timeweave_model::{CourseId, SectionId, Violation};
use timeweave_report::internal::unmet_requests;
use timeweave_report::{Advice, UnmetRequest};
use timeweave_service::{Caller, View};

use super::Nothing;
use crate::Result;

/// More broken rules than this are read in summary.json.
const MOST_VIOLATIONS: usize = 5_000;
const MOST_NAMES: usize = 5;

/// The requests for one course that are unmet for one reason.
#[derive(Default, Serialize)]
struct Unmet<'a> {
    course: &'a str,
    reason: String,
    students: u64,
    /// The first few, for a caller who may know.
    who: Vec<&'a str>,
    more: usize,
}

pub(crate) fn problems(view: &View, _: &Caller, _: Nothing) -> Result<Response> {
    let (term, outcome) = (&view.term, &view.outcome);
    let names = |sections: &[SectionId]| sections.iter().map(|&id| &term.sections[id].name).collect::<Vec<_>>();
    let violation = |it: &Violation| json!({ "rule": term.breach_name(it.breach), "sections": names(&it.sections), "message": it.message });
    let impossible =
        outcome.impossible.iter().map(|it| json!({ "sections": names(&it.sections), "message": it.message }));
    let unmet = unmet_requests(term, &outcome.timetable);
    let problems = json!({
        "unplaced": names(&outcome.verdict.unplaced),
        "impossible": impossible.collect::<Vec<_>>(),
        "violations": outcome.verdict.violations.iter().take(MOST_VIOLATIONS).map(violation).collect::<Vec<_>>(),
        "advice": Advice::new(term, &outcome.timetable, &unmet),
        "unmet": grouped(view, &unmet),
    });
    Ok(Json(problems).into_response())
}

fn grouped<'a>(view: &'a View, unmet: &[UnmetRequest]) -> Vec<Unmet<'a>> {
    let term = &view.term;
    let mut groups: BTreeMap<(CourseId, &[_]), Unmet> = BTreeMap::new();
    for request in unmet {
        let new =
            || Unmet { course: &term.courses[request.course].name, reason: request.describe(term), ..Unmet::default() };
        let group = groups.entry((request.course, &request.obstacles)).or_insert_with(new);
        let student = &term.students[request.student];
        group.students += u64::from(student.headcount);
        match student.group.map(|id| &term.groups[id].name).or(view.shows_students.then_some(&student.name)) {
            Some(name) if group.who.contains(&name.as_str()) => {}
            Some(name) if group.who.len() < MOST_NAMES => group.who.push(name),
            Some(_) => group.more += 1,
            None => {}
        }
    }
    let mut groups: Vec<Unmet> = groups.into_values().collect();
    groups.sort_by_key(|group| Reverse(group.students));
    groups
}
