//! Fewer rooms: the packing that bounds what any timetable needs, and plans that start from the one in use.

use std::collections::HashSet;
use std::time::Duration;

use timeweave_assign::Rejected;
use timeweave_exact::internal::{Stage, Thrift, fewest_rooms, thin};
use timeweave_exact::{MILLISECOND, RoomPlan, RoomsQuestion};
use timeweave_model::{
    Additions, IndexVec, Instance, MeetingId, Outcome, RoomId, Scope, Term, Timetable, Verdict, Violation, counted,
};

use crate::seating::seat_students;
use crate::{Control, Request};

/// What a plan at today's times gets, unless it is given a time.
const USUAL_WORK: u64 = 2500 * MILLISECOND;
const MOST_MOVES: u64 = 2_000_000;

/// Finds the fewest rooms that hold a term within a teaching day. It ends `time` after the start of `control` at the
/// latest, and otherwise gives the same plan on every machine.
///
/// The packing ignores today's places and the students. Its term has them back, with these additions, so that its
/// figures show what it would do to them.
pub fn pack(given: &Instance, question: RoomsQuestion, time: Duration, control: &Control) -> (RoomPlan, Additions) {
    let until = Request { time, ..Request::default() }.searching_time(given);
    let mut plan = fewest_rooms(given, question, &control.budget(u64::MAX, Some(until)));
    let mut additions = Additions::default();
    if !given.students.is_empty() {
        let term = &mut plan.term;
        (term.students, term.groups) = (given.students.clone(), given.groups.clone());
        additions.request_terms_mut().clone_from(given.additions().request_terms());
        additions.reserved_mut().clone_from(given.additions().reserved());
        let (real, stop) = (Instance::new(term.clone(), given.additions().clone()), || is_late(control, time));
        let Outcome { timetable, verdict, .. } = &mut plan.outcome;
        timetable.enrolments = Timetable::empty(&real).enrolments;
        timetable.enrolments = seat_students(&real, timetable, &stop);
        let Verdict { requests, requests_met, student_clashes, worst_student_conflict, .. } = real.check(timetable);
        *verdict = Verdict { requests, requests_met, student_clashes, worst_student_conflict, ..verdict.clone() };
        plan.prime_time.enrolments = Timetable::empty(&real).enrolments;
        *additions.former_mut() = given.is_in_use().then(|| seated(given, Timetable::present(given), &stop));
    }
    for (meeting, today) in plan.term.meetings.iter_mut().zip(&given.meetings) {
        (meeting.present_time, meeting.present_room) = (today.present_time, today.present_room);
    }
    (plan, additions)
}

fn is_late(control: &Control, time: Duration) -> bool {
    control.is_stopped() || control.elapsed() > time
}

/// With the sections that `check` would give the students, if they have none.
fn seated(term: &Instance, mut timetable: Timetable, stop: &dyn Fn() -> bool) -> Timetable {
    if !term.students.is_empty() && timetable.enrolments.iter().all(Vec::is_empty) {
        timetable.enrolments = seat_students(term, &timetable, stop);
    }
    timetable
}

/// A plan that can be acted on.
pub struct Saving {
    /// The timetable that it starts from: today's, with a place for what had none, and with its students seated.
    pub start: Outcome,
    /// The plan.
    pub outcome: Outcome,
    /// No plan on the same terms uses fewer rooms.
    pub lower_bound: usize,
    /// The way to it.
    pub stages: Vec<Stage>,
    /// Whether the term had no rooms, so that all of the plan's are new.
    pub has_new_rooms: bool,
}

/// Moves the classes of a term's present timetable into few rooms. A term that has none is given some. Without a
/// `time`, it does a fixed amount of work and gives the same plan on every machine.
pub fn save_rooms(
    term: &mut Instance,
    thrift: Thrift,
    buildings: fn(&Term) -> IndexVec<RoomId, Option<usize>>,
    time: Option<Duration>,
    control: &Control,
) -> Result<Saving, Rejected> {
    let has_new_rooms = term.rooms.is_empty();
    let stop = || is_late(control, time.unwrap_or(Duration::MAX));
    let mut start = Timetable::present(term);
    if has_new_rooms {
        make_up_rooms(term, &mut start, time, control);
    }
    let mut start = completed(term, start, time, control)?;
    start.timetable = seated(term, start.timetable, &stop);
    for (id, meeting) in term.meetings.iter_mut_enumerated() {
        // The files then give the time of a class that has no room.
        meeting.fixed_time |= meeting.needs_room() && start.timetable.placements[id].is_none_or(|it| it.room.is_none());
    }
    start.verdict = term.check(&start.timetable);

    let until = time.map(|time| Request { time, ..Request::default() }.searching_time(term));
    let left = |until: Duration| u64::try_from(until.saturating_sub(control.elapsed()).as_nanos() / 2);
    let work = until.map_or(USUAL_WORK, |until| left(until).unwrap_or(u64::MAX));
    // As for a search, bookings and exceptions stand in the way as closures of their weeks.
    let (seen, budget) = (term.with_stand_ins(), control.budget(u64::MAX, until));
    let thinned = thin(&seen, &start.timetable, (thrift, &buildings(&seen)), work, &budget);
    drop(seen);
    let timetable = Timetable { placements: thinned.placements, enrolments: start.timetable.enrolments.clone() };
    if has_new_rooms {
        size_rooms(term, &timetable);
    }
    let outcome =
        Outcome { notes: start.notes.clone(), impossible: start.impossible.clone(), ..term.outcome(timetable) };
    Ok(Saving { start, outcome, lower_bound: thinned.lower_bound, stages: thinned.stages, has_new_rooms })
}

impl Saving {
    /// The faults of the plan that its start does not have, by the checker. There should be none.
    pub fn new_faults(&self) -> usize {
        fn identity(it: &Violation) -> (timeweave_model::Breach, &[MeetingId]) {
            (it.breach, &it.meetings)
        }
        let old: HashSet<_> = self.start.verdict.violations.iter().map(identity).collect();
        self.outcome.verdict.violations.iter().filter(|it| !old.contains(&identity(it))).count()
    }
}

/// Takes as many rooms as a packing at today's times does. Each seats anyone and has all the equipment, so that what is
/// proven of them is true of any rooms.
fn make_up_rooms(term: &mut Instance, start: &mut Timetable, time: Option<Duration>, control: &Control) {
    let mut fixed = term.clone();
    fixed.keep_times();
    let question = RoomsQuestion { day: (0, 24 * 60), prime: (0, 0), any_half_hour: false };
    let plan = fewest_rooms(&fixed, question, &control.budget(2 * USUAL_WORK, time.map(|time| time / 3)));
    (term.rooms, term.travel) = (plan.term.rooms, plan.term.travel);
    let mut features: Vec<String> = term.rooms.iter().flat_map(|room| room.features.clone()).collect();
    features.sort_unstable();
    features.dedup();
    term.rooms.iter_mut().for_each(|room| (room.capacity, room.features) = (None, features.clone()));
    for ((id, meeting), packed) in term.meetings.iter_mut_enumerated().zip(plan.term.meetings) {
        meeting.room_need = packed.room_need;
        if meeting.present_time.is_some() {
            start.placements[id] = plan.outcome.timetable.placements[id].or(start.placements[id]);
        }
    }
}

/// Gives each made-up room the seats of its largest class.
fn size_rooms(term: &mut Instance, timetable: &Timetable) {
    let enrolled = timetable.enrolled(term);
    for (id, room) in timetable.placements.iter_enumerated().filter_map(|(id, it)| Some((id, (*it)?.room?))) {
        let present: u64 = term.meetings[id].sections.iter().map(|&section| enrolled[section]).sum();
        let seats = term.seats_needed(id).max(present.try_into().unwrap_or(u32::MAX));
        for member in term.premises().members(room).collect::<Vec<_>>() {
            let share = seats.div_ceil(term.premises().count(room) as u32);
            term.rooms[member].capacity = term.rooms[member].capacity.max(Some(share).filter(|&share| share > 0));
        }
    }
}

/// Places what has no time or no room, as `solve --keep-times` would, and leaves the rest.
fn completed(
    term: &Instance,
    start: Timetable,
    time: Option<Duration>,
    control: &Control,
) -> Result<Outcome, Rejected> {
    let lacks = |&id: &MeetingId| !start.holds(term, id) && !term.meetings[id].waits();
    let sections = term.sections.iter().filter(|section| section.meetings.iter().any(lacks));
    let sections: Vec<String> = sections.map(|section| section.name.clone()).collect();
    if sections.is_empty() {
        return Ok(term.outcome(start));
    }
    let (mut held, placed): (_, Vec<_>) = (term.clone(), term.meetings.indices().filter(|id| !lacks(id)).collect());
    placed.iter().for_each(|&id| held.pin(id, &start));
    let count = sections.len();
    let request = Request {
        keep_times: true,
        scope: if placed.is_empty() { Scope::default() } else { Scope { sections, ..term.scope.clone() } },
        time: time.map_or(Duration::from_secs(5), |time| time / 2),
        iterations: time.is_none().then(|| (20_000 + 1000 * (count + term.students.len()) as u64).min(MOST_MOVES)),
        ..Request::default()
    };
    let (_, solved) = crate::local::solve(held, &request, control, &|_| {})?;
    let mut timetable = solved.timetable;
    placed.iter().for_each(|&id| timetable.placements[id] = start.placements[id]);
    let note = format!(
        "The timetable had no time or no room for {}, so it was first completed as `solve --keep-times` would. The \
         plan's moves count from there.",
        counted(count, "section")
    );
    Ok(Outcome { notes: vec![note], impossible: solved.impossible, ..term.outcome(timetable) })
}
