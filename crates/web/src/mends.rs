//! The mends of one problem. The page asks for them only when that problem is on the screen.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use timeweave_model::{Breach, MeetingId, SectionId};
use timeweave_service::{Caller, Mend, Operations, Permission};
use timeweave_wire::v1;

use crate::Result;
use crate::json::{Body, Message};
use crate::rules::{Lift, lifts};
use crate::views::Address;

/// The rules that some sections break, or with no rules a section that has no place, or a course that turns students away.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Problem {
    rules: Vec<String>,
    sections: BTreeSet<String>,
    course: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Mends {
    mends: Vec<ShownMend>,
    /// If no move mends it.
    lifts: Vec<Lift>,
    /// Whether any of its classes is the caller's to move.
    is_own: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct ShownMend {
    name: String,
    /// Who would teach it instead, if anyone.
    instructor: String,
    #[cfg_attr(test, ts(type = "object | null"))]
    edit: Option<Message<v1::Edit>>,
    offer: Option<Message<v1::Offer>>,
}

pub(super) fn mends(operations: &Operations, caller: &Caller, body: Body) -> Result<Mends> {
    caller.need(Permission::Schedule)?;
    let (address, Problem { rules, sections, course }): (Address, _) = (body.plain()?, body.plain()?);
    let view = operations.view(caller, &address.term, &address.timetable)?;
    let (term, timetable) = (&view.term, &view.outcome.timetable);
    let is_meant = |&id: &SectionId| {
        sections.contains(&term.sections[id].name) || term.courses[term.sections[id].course].name == course
    };
    let sections: BTreeSet<SectionId> = term.sections.indices().filter(is_meant).collect();
    let all = || sections.iter().flat_map(|&id| term.sections[id].meetings.iter().copied());
    let (meetings, findings): (Vec<MeetingId>, _) = match (&*course, &rules[..]) {
        ("", []) => (all().filter(|&id| !timetable.holds(term, id)).collect(), Vec::new()),
        ("", _) => view.at_fault(&rules, &sections),
        _ => (all().collect(), Vec::new()),
    };
    let found = match &*course {
        "" => view.mends(caller, &meetings, &findings),
        _ => view.mend_for_students(&meetings).into_iter().collect(),
    };
    let is_stated = |breach| {
        matches!(breach, Breach::Rule(_) | Breach::Unavailable | Breach::RoomClosed(_) | Breach::RoomUnsuitable(_))
    };
    let is_stuck = course.is_empty() && !meetings.is_empty() && found.iter().all(|mend| mend.edit.is_some());
    let may_lift = is_stuck && (findings.is_empty() || findings.iter().any(|it| is_stated(it.violation.breach)));
    let shown = |Mend { meeting, edit, instructor, offer }| ShownMend {
        name: term.meeting_name(meeting),
        instructor: instructor.map(|who| term.instructors[who].name.clone()).unwrap_or_default(),
        edit: edit.map(Message),
        offer: offer.map(Message),
    };
    Ok(Mends {
        lifts: if may_lift { lifts(operations, caller, &address.term, &view, &meetings)? } else { Vec::new() },
        mends: found.into_iter().map(shown).collect(),
        is_own: meetings.iter().any(|&id| view.may_move(id)),
    })
}
