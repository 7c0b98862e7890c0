//! Where a repair joins a run: before the searches, which it often makes needless, and after them.

use std::borrow::Cow;
use std::time::Duration;

use timeweave_assign::Candidate;
use timeweave_model::{Instance, RuleRef, SectionId, Timetable};
use timeweave_repair::{Effort, Repair};

use crate::change_limit::is_within_budget;
use crate::seating::{seat_groups_whole, seat_students};
use crate::{Control, Plan, Request, exact, relaxed};

/// The work that a proof is worth to someone who has not asked for one.
const PROOF: u64 = 200_000_000;
/// Chains place up to this many meetings about as cheaply as a search does.
const FEW: usize = 64;

pub(crate) fn is_late(until: Duration, request: &Request, control: &Control) -> bool {
    control.is_stopped() || (request.iterations.is_none() && control.elapsed() > until)
}

/// Runs `step` for a share of the time that is left. A run that must repeat exactly gets that much work instead.
pub(crate) fn with_effort<T>(
    until: Duration,
    share: f64,
    request: &Request,
    control: &Control,
    step: impl Fn(Effort) -> T,
) -> T {
    let now = if request.iterations.is_some() { Duration::ZERO } else { control.elapsed() };
    // However short the limit, the plainest faults are mended.
    let time = until.saturating_sub(now).mul_f64(share).max(Duration::from_millis(50));
    let stop = || is_late(now + time, request, control);
    let work = u64::try_from(time.as_nanos()).unwrap_or(u64::MAX);
    step(Effort { work, proof: if request.exact { work } else { PROOF }, stop: &stop })
}

/// Repairs by chains. The searches start from that, unless it leaves them nothing to gain, which this returns.
pub(crate) fn attempt(term: &Instance, plan: &mut Plan, request: &Request, control: &Control) -> bool {
    let is_free = |&id: &SectionId| term.sections[id].meetings.iter().any(|&id| !term.meetings[id].held);
    let free = term.sections.indices().filter(is_free).count() as u64;
    // A search knows of no budget. What it finds is of use only if much of it may be kept.
    let is_tight = term.max_changes.is_some_and(|most| 4 * u64::from(most) < free);
    let share = if is_tight || request.exact { 0.7 } else { 0.25 };
    let is_seated = term.students.is_empty() || term.students.iter().any(|who| !who.present_sections.is_empty());
    // A budget that was spent blind to the students would buy them clashes.
    let mut known = Cow::Borrowed(term);
    let mut ruled = term.added_rules().filter(RuleRef::is_required).filter_map(|rule| rule.student);
    // Nor can a chain mend a rule on a group that is in no section.
    if !is_seated && (term.max_changes.is_some() || ruled.any(|id| term.students[id].group.is_some())) {
        let stop = || is_late(plan.searching_time / 3, request, control);
        let enrolments = seat_groups_whole(term, &stop);
        known.to_mut().students.iter_mut().zip(enrolments).for_each(|(who, sections)| who.present_sections = sections);
    }
    let Repair { timetable, is_fewest, is_best, is_mended, is_finished } =
        with_effort(plan.searching_time, share, request, control, |effort| {
            timeweave_repair::internal::repair(&known, effort)
        });
    let moved =
        term.meetings.iter().zip(&timetable.placements).filter(|(was, now)| was.home().place() != **now).count();
    let is_whole = term.meetings.indices().all(|id| timetable.holds(term, id));
    let changed = timetable.upheaval(term).changed;
    let is_spent = term.max_changes == Some(changed);
    let is_polished = is_finished && moved <= FEW;
    let is_enough = (is_fewest && is_polished) || (is_tight && (is_spent || (is_whole && is_polished)));
    let is_settled = (is_seated || is_tight) && (is_best || is_enough);
    // What the searches find is refined afterwards, which takes time too.
    plan.searching_time = plan.searching_time.mul_f64(0.9);
    plan.fewest = is_fewest.then_some(changed);
    if is_settled && is_mended && term.meetings.len() > FEW {
        // There is nothing to explain, and a closer bound is not worth the wait.
        plan.lower_bound = relaxed::lower_bound(term, &control.budget(u64::MAX, None));
    } else {
        exact::survey(term, plan, request, control);
    }
    let rank = |timetable: &Timetable| Candidate::of(term, timetable.clone(), 0).ok().map(|found| found.rank);
    let is_better =
        |rooms: &Timetable| is_within_budget(term, rooms) && rank(rooms).is_some_and(|it| Some(it) < rank(&timetable));
    let by_rooms = plan.start.take().filter(|rooms| !is_settled && is_better(rooms));
    plan.start = Some(by_rooms.unwrap_or(timetable));
    is_settled
}

/// Spares what changes it can of the searches' winner, and keeps the students where they were.
pub(crate) fn finish(
    term: &Instance,
    plan: &Plan,
    winner: Candidate,
    request: &Request,
    control: &Control,
) -> Candidate {
    let seed = winner.rank.seed;
    let settle = |timetable: Timetable| Candidate::of(term, timetable, seed).ok();
    if plan.problem.is_none() || (!term.is_repair && term.students.iter().all(|who| who.present_sections.is_empty())) {
        return winner;
    }
    if !term.is_repair {
        return settle(timeweave_repair::internal::keep_students(term, &winner.timetable)).unwrap_or(winner);
    }
    let refine = |effort: Effort| timeweave_repair::internal::refine(term, &winner.timetable, effort);
    let refined = with_effort(request.searching_time(term), 0.8, request, control, refine).and_then(settle);
    // The search only adds up prices, so it may have given up a repair of fewer sections for a cheaper one.
    let mut start = plan.start.clone();
    let is_unseated = |start: &&mut Timetable| !term.students.is_empty() && start.enrolments.iter().all(Vec::is_empty);
    if let Some(start) = start.as_mut().filter(is_unseated).filter(|it| it.upheaval(term) < winner.rank.upheaval) {
        start.enrolments = seat_students(term, start, &|| is_late(request.searching_time(term), request, control));
    }
    let start = start.and_then(settle);
    // Of equals the first wins, and the refined one has its students at home.
    let rivals = refined.into_iter().chain(start).chain([winner.clone()]);
    timeweave_assign::best(rivals.filter(|rival| is_within_budget(term, &rival.timetable))).unwrap_or(winner)
}

/// What the user should know of a repair or of a part that was solved.
pub(crate) fn notes(term: &Instance, plan: &Plan, winner: &Candidate) -> Vec<String> {
    let mut notes = Vec::new();
    if !term.scope.is_whole() {
        let held = term.sections.iter().filter(|it| it.meetings.iter().any(|&id| term.meetings[id].held)).count();
        notes.push(format!("Sections held still, as they are outside the scope: {held}. The bound is for the rest."));
    }
    if !term.is_repair {
        return notes;
    }
    let (changed, is_feasible) = (winner.timetable.upheaval(term).changed, winner.verdict.is_feasible());
    notes.extend(match term.max_changes {
        Some(most) if changed == most && !is_feasible => {
            Some(format!("The budget of {most} is spent and faults remain. More changes may mend them."))
        }
        Some(most) => Some(format!("The budget allows {most} changed sections, and this timetable has {changed}.")),
        None if changed == 0 => is_feasible.then(|| "No section had to change its time or its room.".to_owned()),
        None if plan.fewest == Some(changed) => Some("It is proven that no repair changes fewer sections.".to_owned()),
        None => Some("No repair with fewer changes was found, but none was ruled out.".to_owned()),
    });
    let (reseated, dropped) = students_touched(term, &winner.timetable);
    if reseated + dropped > 0 {
        let hint =
            if dropped > 0 && term.max_changes.is_none() { " A budget of more changes may spare them." } else { "" };
        notes.push(format!(
            "Enrolled students who change sections: {reseated}. Those who lose a course: {dropped}.{hint}"
        ));
    }
    notes
}

/// The students who have all their courses but not all their sections, and those who have not all their courses.
fn students_touched(term: &Instance, timetable: &Timetable) -> (u64, u64) {
    let (mut reseated, mut dropped) = (0, 0);
    for ((id, student), now) in term.students.iter_enumerated().zip(&timetable.enrolments) {
        let left = student.present_sections.iter().filter(|section| !now.contains(section));
        let mut left = left.map(|&id| term.sections[id].course).filter(|&course| term.wants(id, course)).peekable();
        if left.peek().is_some() {
            let keeps_all = left.all(|course| now.iter().any(|&section| term.sections[section].course == course));
            *if keeps_all { &mut reseated } else { &mut dropped } += u64::from(student.headcount);
        }
    }
    (reseated, dropped)
}
