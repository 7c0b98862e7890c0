//! A timetable as the messages of `timetable.proto`.

use timeweave_farm::{RoomsAnswer, RunResult};
use timeweave_model::{Cost, DepartmentOutcome, Instance, MeetingId, Outcome, SectionId, Term, Time, Timetable};
use timeweave_report::internal::{ClosureMove, Consequences, Place, ShownCosts};
use timeweave_report::{NamedImpossibility, NamedViolation, Summary};
use timeweave_wire::v1::{self, TimetablePart};

use crate::privacy::NAMELESS;

/// A timetable with what there is to say of it.
pub struct Shown<'a> {
    pub term: &'a Instance,
    pub outcome: &'a Outcome,
    pub seconds: f64,
    pub concluded: bool,
    pub rooms: Option<&'a RoomsAnswer>,
}

impl<'a> From<&'a RunResult> for Shown<'a> {
    fn from(result: &'a RunResult) -> Self {
        let RunResult { outcome, rooms, concluded, seconds, .. } = result;
        Self { term: result.instance(), outcome, seconds: *seconds, concluded: *concluded, rooms: rooms.as_ref() }
    }
}

/// All the parts in one.
pub fn whole(&Shown { term, outcome, seconds, concluded, rooms }: &Shown) -> TimetablePart {
    let summary = Summary::of(term, outcome, seconds);
    let violation =
        |one: NamedViolation| v1::Violation { rule: one.rule, sections: one.sections, message: one.message };
    let set = |set: NamedImpossibility| v1::Impossibility { sections: set.sections, message: set.message };
    TimetablePart {
        summary: Some(figures(&summary, term.days_cost(&outcome.timetable), concluded)),
        meetings: term.meetings.indices().map(|id| meeting(term, &outcome.timetable, id)).collect(),
        enrolments: enrolments(term, &outcome.timetable).collect(),
        violations: summary.violations.into_iter().map(violation).collect(),
        impossible: summary.impossible.into_iter().map(set).collect(),
        rooms: rooms.map(room_plan),
    }
}

/// Those of the students who have their names.
pub(crate) fn enrolments<'a>(term: &'a Term, timetable: &'a Timetable) -> impl Iterator<Item = v1::Enrolment> + 'a {
    let named = term.students.iter().zip(&timetable.enrolments).filter(|(student, _)| student.name != NAMELESS);
    named.map(|(student, sections)| v1::Enrolment {
        student: student.name.clone(),
        sections: names(term, sections),
        headcount: student.headcount,
    })
}

/// `days` is the part of the rules' cost that `weights.days` prices.
pub(crate) fn figures(summary: &Summary, days: Cost, concluded: bool) -> v1::Summary {
    v1::Summary {
        concluded,
        feasible: summary.feasible,
        cost: summary.cost,
        costs: ShownCosts::new(summary.costs, days).parts().map(|(part, cost)| (part.to_owned(), cost)).collect(),
        lower_bound: summary.lower_bound,
        optimal: summary.optimal,
        sections: summary.sections as u64,
        timed: summary.timed as u64,
        placed: summary.placed as u64,
        rooms_used: summary.rooms_used as u64,
        requests: summary.requests,
        requests_met: summary.requests_met,
        worst_student_conflict: summary.worst_student_conflict,
        changed: summary.changed as u64,
        departments: summary.departments.iter().map(department).collect(),
    }
}

pub fn department(outcome: &DepartmentOutcome) -> v1::DepartmentOutcome {
    v1::DepartmentOutcome {
        department: outcome.department.clone(),
        sections: outcome.sections,
        placed: outcome.placed,
        changed: outcome.changed,
        stating: outcome.stating,
        preferences_met: outcome.preferences_met,
        good_times: outcome.good_times,
        near_rooms: outcome.near_rooms,
        worst_off: outcome.worst_off,
    }
}

fn room_plan(RoomsAnswer { report, .. }: &RoomsAnswer) -> v1::RoomPlan {
    let by_size = report.rooms_by_size.iter().map(|size| v1::SizeNeed {
        seats: size.seats,
        rooms: size.rooms as u64,
        lower_bound_with_larger: size.lower_bound_with_larger as u64,
    });
    v1::RoomPlan {
        needed: report.rooms_needed as u64,
        lower_bound: report.rooms_lower_bound as u64,
        by_size: by_size.collect(),
        to_give_up: report.rooms_to_give_up.clone(),
        to_add: report.rooms_to_add.clone(),
        prime_time_share: report.prime_time_share,
        prime_time_limit: report.prime_time_limit,
    }
}

pub(crate) fn meeting(term: &Term, timetable: &Timetable, id: MeetingId) -> v1::Meeting {
    let (meeting, placement) = (&term.meetings[id], timetable.placements[id]);
    let room = placement.and_then(|placement| placement.room);
    v1::Meeting {
        sections: names(term, &meeting.sections),
        instructors: meeting.instructors.iter().map(|&id| term.instructors[id].name.clone()).collect(),
        placed: timetable.holds(term, id),
        time: placement.map(|placement| placement.time).or(meeting.pinned_time()).map(|when| time(term, when)),
        room: room.map(|room| term.rooms[room].name.clone()).unwrap_or_default(),
    }
}

pub(crate) fn time(term: &Term, time: Time) -> v1::Time {
    v1::Time {
        weekdays: time.days.iter().map(|day| u32::from(day) + 1).collect(),
        start_minute: time.start.into(),
        end_minute: time.end.into(),
        weeks: time.weeks.iter().filter(|&week| week < term.weeks).map(|week| u32::from(week) + 1).collect(),
    }
}

fn names(term: &Term, sections: &[SectionId]) -> Vec<String> {
    sections.iter().map(|&id| term.sections[id].name.clone()).collect()
}

/// The answer to a what-if.
pub fn what_if(answer: Consequences) -> v1::WhatIfAnswer {
    let text = |place: Option<Place>| place.map(|place| place.to_string()).unwrap_or_default();
    let step = |sections, from, to, why| v1::ExplainedMove { sections, from: text(from), to: text(to), why };
    let broken = answer.broken.into_iter();
    let for_a_day = |ClosureMove { sections, date, hours, from, to }| {
        let why = format!("{from} is closed");
        Some(v1::ExplainedMove {
            sections,
            from: format!("{} {hours} in {from}", timeweave_model::Dated(date)),
            to: to?,
            why,
        })
    };
    v1::WhatIfAnswer {
        one_day_moves: answer.one_day_moves.into_iter().filter_map(for_a_day).collect(),
        headline: answer.headline,
        help: answer.help,
        setting: answer.setting.unwrap_or_default().into(),
        placed: answer.placed as u32,
        nowhere: answer.nowhere as u32,
        stranded: answer.stranded.into_iter().map(|it| step(it.sections, it.from, None, it.why)).collect(),
        moves: answer.moves.into_iter().map(|it| step(it.sections, it.from, it.to, it.reason)).collect(),
        broken: broken.map(|it| v1::Violation { rule: it.rule, sections: it.sections, message: it.message }).collect(),
        requests_lost: answer.requests_lost,
        older_faults: answer.older_faults as u32,
        older_unplaced: answer.older_unplaced as u32,
    }
}
