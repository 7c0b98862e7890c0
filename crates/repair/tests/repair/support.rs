//! Damaged terms, and every way to mend them.

use std::collections::HashSet;

use fastrand::Rng;
use timeweave_model::random::{self, Shape};
use timeweave_model::{Breach, Cost, MeetingId, Placement, SectionId, Term, Timetable, Upheaval, Violation, check};
use timeweave_repair::Effort;

pub const EFFORT: Effort = Effort { work: u64::MAX, proof: u64::MAX, stop: &|| false };

/// A term whose present timetable and enrolments are drawn at random, and so are full of faults.
pub fn damaged(seed: u64, shape: &Shape) -> Term {
    let (mut term, mut rng) = (random::term(seed, &Shape { present: true, ..shape.clone() }), Rng::with_seed(seed));
    term.is_repair = true;
    for meeting in &mut term.meetings {
        meeting.present_room = meeting.present_room.filter(|_| rng.u8(..10) > 0);
        meeting.time_withdrawn = meeting.present_time.is_some() && rng.u8(..10) == 0;
        (meeting.fixed_time, meeting.fixed_room) = (meeting.fixed_time && rng.bool(), meeting.fixed_room && rng.bool());
    }
    for student in &mut term.students {
        let components = student.requests.iter().flat_map(|&course| &term.courses[course].configurations[0].components);
        let any = |sections: &[SectionId]| sections[rng.u32(..sections.len() as u32) as usize];
        student.present_sections = components.map(|component| &component.sections[..]).map(any).collect();
    }
    term
}

/// The violations of `after` that `before` lacks.
pub fn added(term: &Term, before: &Timetable, after: &Timetable) -> Vec<Violation> {
    let known: HashSet<_> = check(term, before).violations.into_iter().map(|old| (old.breach, old.meetings)).collect();
    let is_shortfall = |it: &Violation| matches!(it.breach, Breach::Enrolment(_)) && it.sections.is_empty();
    let is_new = |it: &Violation| !is_shortfall(it) && !known.contains(&(it.breach, it.meetings.clone()));
    check(term, after).violations.into_iter().filter(is_new).collect()
}

/// The changes and the cost of every feasible choice of times and rooms, students aside.
pub fn all_feasible(term: &Term) -> Vec<(Upheaval, Cost)> {
    let (mut bare, mut found) = (term.clone(), Vec::new());
    bare.students.clear();
    extend(&bare, &mut Timetable::empty(&bare), MeetingId::new(0), &mut found);
    found
}

fn extend(term: &Term, timetable: &mut Timetable, id: MeetingId, found: &mut Vec<(Upheaval, Cost)>) {
    let verdict = check(term, timetable);
    let Some(meeting) = term.meetings.get(id) else {
        return found.extend(verdict.is_feasible().then(|| (timetable.upheaval(term), verdict.cost())));
    };
    // A later meeting may close a gap, so rules about several meetings are judged at the end.
    let may_mend = |it: &Violation| matches!(it.breach, Breach::Rule(rule) if !term.rules[rule].kind.is_pairwise());
    if !verdict.violations.iter().all(may_mend) {
        return;
    }
    let rooms = term.rooms.indices().map(Some).chain([None]).filter(|room| room.is_some() == meeting.needs_room());
    for room in rooms.filter(|room| room.is_none_or(|room| term.room_fault(id, room).is_none())) {
        for time in term.offered_times(id).into_iter().filter(|&time| term.time_fault(id, time).is_none()) {
            timetable.placements[id] = Some(Placement { time, room });
            extend(term, timetable, id + 1, found);
        }
    }
    timetable.placements[id] = None;
}
