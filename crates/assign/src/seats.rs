//! Taking students out of courses that they cannot attend.

use std::collections::BTreeSet;

use timeweave_model::{
    CourseId, IndexVec, Instance, MeetingId, RuleRef, SectionId, Student, StudentId, Timetable, index_vec, pairs,
};

/// Leaves no student in an unplaced section, in two places at once, in a room that is full or lacks what they need, or in a section of
/// their own choice that breaks a required rule.
pub fn give_up_what_cannot_be(term: &Instance, timetable: &mut Timetable) {
    for rule in term.added_rules().filter(|rule| rule.is_required() && rule.binds_its_meetings()) {
        keep_rule(term, timetable, rule);
    }
    let mut seated: IndexVec<MeetingId, u64> = index_vec![0; term.meetings.len()];
    for (id, student) in term.students.iter_enumerated() {
        let meetings = |section: &SectionId| term.sections[*section].meetings.iter().copied();
        loop {
            let sections = &timetable.enrolments[id];
            let fits = |section: &SectionId| {
                meetings(section).all(|meeting| {
                    let visits = sections.iter().flat_map(meetings).filter(|&other| other == meeting).count() as u64;
                    let seats =
                        timetable.placements[meeting].and_then(|placement| term.rooms[placement.room?].capacity);
                    let needed = seated[meeting] + visits * u64::from(student.headcount);
                    let is_held = timetable.holds(term, meeting) || term.meetings[meeting].waits();
                    let room = timetable.placements[meeting].and_then(|placement| placement.room);
                    is_held
                        && term.unmet_need(id, meeting, room).is_none()
                        && seats.is_none_or(|seats| needed <= seats.into())
                })
            };
            let unfit = sections.iter().find(|section| !fits(section)).map(|&section| term.sections[section].course);
            let Some(course) = unfit.or_else(|| most_clashing(term, timetable, id)) else { break };
            timetable.enrolments[id].retain(|&section| term.sections[section].course != course);
        }
        timetable.enrolments[id]
            .iter()
            .flat_map(meetings)
            .for_each(|meeting| seated[meeting] += u64::from(student.headcount));
    }
}

/// The courses that parts of groups lack and that a required rule of theirs may have cost them: those that they have
/// now, or any if they are in no section yet.
pub fn courses_lost_to_rules(term: &Instance, timetable: &Timetable) -> usize {
    let ruled = term.added_rules().filter(RuleRef::is_required).filter_map(|rule| rule.student);
    let parts: BTreeSet<StudentId> = ruled.filter(|&id| term.students[id].group.is_some()).collect();
    let has = |sections: &[SectionId], course: CourseId| sections.iter().any(|&id| term.sections[id].course == course);
    let lost = |id: StudentId| {
        let Student { requests, present_sections: now, .. } = &term.students[id];
        requests.iter().filter(|&&it| (now.is_empty() || has(now, it)) && !has(&timetable.enrolments[id], it)).count()
    };
    parts.into_iter().map(lost).sum()
}

/// Gives up courses until the rule's student breaks it no further than its own meetings do.
fn keep_rule(term: &Instance, timetable: &mut Timetable, rule: RuleRef) {
    let Some(student) = rule.student else { return };
    let Timetable { placements, enrolments } = timetable;
    let excess =
        |sections: &[SectionId]| rule.excess_among(term, &rule.members_with(term, sections), |id| placements[id]);
    let own = excess(&[]);
    if excess(&enrolments[student]) <= own {
        return;
    }
    let held = std::mem::take(&mut enrolments[student]);
    let of_course = |course: CourseId| held.iter().copied().filter(move |&id| term.sections[id].course == course);
    let mut wanted = term.wanted(student);
    let serving = term.serving(student, &held);
    wanted.sort_by_key(|&course| !serving.contains(&(course, true)));
    for course in wanted {
        let with: Vec<SectionId> = enrolments[student].iter().copied().chain(of_course(course)).collect();
        if excess(&with) <= own {
            enrolments[student] = with;
        }
    }
}

fn most_clashing(term: &Instance, timetable: &Timetable, student: StudentId) -> Option<CourseId> {
    if term.prices_clashes_of(&term.students[student]) {
        return None;
    }
    let visits = |section: SectionId| {
        term.sections[section].meetings.iter().filter_map(|&id| Some((id, timetable.placements[id]?)))
    };
    let clash = |&(a, b): &(SectionId, SectionId)| {
        visits(a).any(|x| visits(b).any(|y| x.0 != y.0 && !term.attendable(x.1, y.1)))
    };
    let clashing = pairs(&timetable.enrolments[student]).filter(clash);
    let courses: Vec<CourseId> =
        clashing.flat_map(|(a, b)| [a, b].map(|section| term.sections[section].course)).collect();
    let serving =
        if term.has_terms(student) { term.serving(student, &timetable.enrolments[student]) } else { Vec::new() };
    let badness = |course: &CourseId| {
        (!serving.contains(&(*course, true)), courses.iter().filter(|other| *other == course).count())
    };
    courses.iter().copied().max_by_key(badness)
}
