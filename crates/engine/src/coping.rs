//! The answer to a what-if: a repair of what a change has done, and of nothing that was wrong before.

use std::collections::BTreeSet;

use timeweave_model::{Fallout, Instance, MeetingId, Outcome, Sectioning, Timetable};

use crate::plan::shape;
use crate::repair::with_effort;
use crate::{Control, Request};

/// The shares of the time that is left for other rooms at the same times, and then for other times.
const SHARES: [f64; 2] = [0.2, 0.3];
const UNFINISHED: &str = "The time ran out before every chain of moves was tried. More time may place more.";

/// Mends the fallout in the timetable of `request.from`, and returns the term with its modes applied. A class that
/// finds no place outside a closed room is left with none.
pub fn cope(term: Instance, fallout: &Fallout, request: &Request, control: &Control) -> (Instance, Outcome) {
    let spares_times = term.additions().care().keeps_times;
    let mut open = fallout.struck();
    let term = shaped(term, &open, request, control);
    let (mut timetable, mut is_finished) = (Timetable::present(&term), true);
    // Another room costs no student a course, and gives an older clash of times no chance to move anything.
    for (may_retime, share) in [false, true].into_iter().zip(SHARES) {
        let is_due = |id: &MeetingId| may_retime || term.meetings[*id].present_time.is_some();
        let mut part = part_to_mend(&term, &timetable, &open.iter().copied().filter(is_due).collect());
        for (id, meeting) in part.meetings.iter_mut_enumerated() {
            let keeps_time = !may_retime || (spares_times && !open.contains(&id));
            meeting.fixed_time |= keeps_time && meeting.present_time.is_some();
            if !meeting.fixed_room && fallout.is_left_inside(&term, &timetable, id) {
                meeting.present_room = None;
            }
        }
        let repair = with_effort(request.searching_time(&term), share, request, control, |effort| {
            timeweave_repair::internal::repair(&part.with_stand_ins(), effort)
        });
        for id in term.meetings.indices().filter(|&id| !part.meetings[id].held && repair.timetable.holds(&part, id)) {
            timetable.placements[id] = repair.timetable.placements[id];
        }
        timetable.enrolments = repair.timetable.enrolments;
        let left = term.check(&timetable).violations.into_iter().filter(|it| fallout.has_brought(it));
        let left: BTreeSet<MeetingId> = left.flat_map(|it| it.meetings).collect();
        open.retain(|&id| {
            left.contains(&id) || !timetable.holds(&term, id) || fallout.is_left_inside(&term, &timetable, id)
        });
        is_finished &= repair.is_finished;
        if open.is_empty() {
            break;
        }
    }
    for &id in open.iter().filter(|&&id| !term.meetings[id].held) {
        if fallout.is_left_inside(&term, &timetable, id) {
            timetable.placements[id] = None;
        }
    }
    if term.sectioning == Sectioning::AvoidClashes {
        timeweave_assign::internal::give_up_what_cannot_be(&term, &mut timetable);
    }
    let mut outcome = term.outcome(timetable);
    outcome.notes.extend((!is_finished && !open.is_empty()).then(|| UNFINISHED.to_owned()));
    (term, outcome)
}

/// Care keeps classes that may meet as one in their room. Those that the change has struck must be free to leave it.
fn shaped(term: Instance, struck: &BTreeSet<MeetingId>, request: &Request, control: &Control) -> Instance {
    let needs: Vec<_> = struck.iter().map(|&id| (id, term.meetings[id].room_need.clone())).collect();
    let mut term = shape(term, request, control);
    needs.into_iter().for_each(|(id, need)| term.meetings[id].room_need = need);
    term.hold_all_but(&request.scope);
    term.keep_to_limits();
    term
}

/// The term as `timetable` has it, with every meeting held that is in trouble of its own and is not `open`.
fn part_to_mend(term: &Instance, timetable: &Timetable, open: &BTreeSet<MeetingId>) -> Instance {
    let bare = Timetable { placements: timetable.placements.clone(), ..Timetable::empty(term) };
    let faulty: BTreeSet<MeetingId> = term.check(&bare).violations.into_iter().flat_map(|it| it.meetings).collect();
    let mut part = term.clone();
    for (id, meeting) in part.meetings.iter_mut_enumerated() {
        if let Some(place) = timetable.placements[id].filter(|&place| Some(place) != meeting.present()) {
            meeting.time_withdrawn &= meeting.present_time == Some(place.time);
            (meeting.present_time, meeting.present_room) = (Some(place.time), place.room);
        }
        if !open.contains(&id) && (faulty.contains(&id) || !meeting.has_place()) {
            (meeting.held, meeting.fixed_time, meeting.fixed_room) = (true, true, true);
        }
    }
    part.excuse_waiting();
    part
}
