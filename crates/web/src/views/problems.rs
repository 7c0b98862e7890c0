//! What is unplaced, broken or unmet, and the advice.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;
use timeweave_model::{CourseId, Format, Impossibility, SectionId, Violation};
use timeweave_report::internal::unmet_requests;
use timeweave_report::{Advice, UnmetRequest};
use timeweave_service::{Caller, Permission, View};
use timeweave_wire::v1;

use super::Nothing;
use crate::Result;
use crate::json::Message;

/// More broken rules than this are read in summary.json.
const MOST_VIOLATIONS: usize = 5_000;
const MOST_NAMES: usize = 5;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Problems {
    unplaced: Vec<String>,
    impossible: Vec<Message<v1::Impossibility>>,
    violations: Vec<Message<v1::Violation>>,
    advice: Advice,
    unmet: Vec<Unmet>,
    /// Whether the caller may give verdicts, and would see them here.
    may_mark: bool,
    takes_rules: bool,
}

/// The requests for one course that are unmet for one reason.
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Unmet {
    course: String,
    reason: String,
    students: u64,
    /// The first few, for a caller who may know.
    who: Vec<String>,
    more: usize,
}

pub(crate) fn problems(view: &View, caller: &Caller, _: Nothing) -> Result<Problems> {
    let (term, outcome) = (&view.instance, &view.outcome);
    let names = |sections: &[SectionId]| sections.iter().map(|&id| term.sections[id].name.clone()).collect();
    let violation = |it: &Violation| v1::Violation {
        rule: term.breach_name(it.breach).into(),
        sections: names(&it.sections),
        message: it.message.clone(),
    };
    let impossible =
        |it: &Impossibility| v1::Impossibility { sections: names(&it.sections), message: it.message.clone() };
    let unmet = unmet_requests(term, &outcome.timetable);
    let is_publication = view.info.id.starts_with("publi");
    Ok(Problems {
        unplaced: names(&outcome.verdict.unplaced),
        impossible: outcome.impossible.iter().map(impossible).map(Message).collect(),
        violations: outcome.verdict.violations.iter().take(MOST_VIOLATIONS).map(violation).map(Message).collect(),
        advice: Advice::new(term, &outcome.timetable, &unmet).with_gain(),
        unmet: grouped(view, &unmet),
        may_mark: caller.may(Permission::Manage) && term.format == Format::Tables && !is_publication,
        takes_rules: term.format == Format::Tables,
    })
}

fn grouped(view: &View, unmet: &[UnmetRequest]) -> Vec<Unmet> {
    let term = &view.term;
    let mut groups: BTreeMap<(CourseId, &[_]), Unmet> = BTreeMap::new();
    for request in unmet {
        let new = || Unmet {
            course: term.courses[request.course].name.clone(),
            reason: request.describe(term),
            ..Unmet::default()
        };
        let group = groups.entry((request.course, &request.obstacles)).or_insert_with(new);
        let student = &term.students[request.student];
        group.students += u64::from(student.headcount);
        match student.group.map(|id| &term.groups[id].name).or(view.shows_students.then_some(&student.name)) {
            Some(name) if group.who.contains(name) => {}
            Some(name) if group.who.len() < MOST_NAMES => group.who.push(name.clone()),
            Some(_) => group.more += 1,
            None => {}
        }
    }
    let mut groups: Vec<Unmet> = groups.into_values().collect();
    groups.sort_by_key(|group| Reverse(group.students));
    groups
}
