//! Plans for random terms, against the checker and against every timetable there is.

use std::collections::BTreeSet;

use timeweave_engine::Control;
use timeweave_engine::internal::{Saving, Thrift, save_rooms};
use timeweave_model::random::{self, Shape};
use timeweave_model::{Days, Instance, MeetingId, Placement, RoomId, Term, Timetable, index_vec};

fn plan(term: &mut Instance, thrift: Thrift) -> Saving {
    save_rooms(term, thrift, |term| index_vec![None; term.rooms.len()], None, &Control::new()).unwrap()
}

fn rooms(term: &Term, timetable: &Timetable) -> usize {
    let rooms = timetable.placements.iter().flatten().filter_map(|place| place.room);
    rooms.flat_map(|room| term.premises().members(room)).collect::<BTreeSet<_>>().len()
}

#[test]
fn whatever_the_rules_and_the_faults_a_plan_adds_none_and_loses_no_request() {
    let (mut saved, mut retimed) = (0, 0);
    for seed in 0..60 {
        let shape = Shape { courses: 4, rooms: 7, students: 5, rules: 3, present: true, ..Shape::default() };
        let mut term = random::with_room_policies(random::instance(seed, &shape), seed);
        let most_minutes = (seed % 5 == 0).then_some(400);
        let thrift = Thrift { most_retimed: seed as u32 % 4, most_minutes, ..Thrift::default() };
        let saving = plan(&mut term, thrift);
        let (before, after, last) = (&saving.start, &saving.outcome, saving.stages.last().unwrap());
        assert_eq!(saving.new_faults(), 0, "{}: {:?}", term.name, after.verdict.violations);
        assert_eq!(after.verdict.unplaced, before.verdict.unplaced, "{}", term.name);
        assert_eq!(after.verdict.requests_met, before.verdict.requests_met, "{}", term.name);
        assert!(after.verdict.student_clashes <= before.verdict.student_clashes, "{}", term.name);
        assert_eq!(last.rooms, rooms(&term, &after.timetable), "{}", term.name);
        assert!(saving.lower_bound <= last.rooms && last.retimed <= thrift.most_retimed, "{}", term.name);
        saved += usize::from(last.rooms < rooms(&term, &before.timetable));
        retimed += usize::from(last.retimed > 0);
    }
    assert!(saved > 20 && retimed > 3, "only {saved} and {retimed} plans tested anything");
}

/// Five classes, each in a room of its own.
fn small_term(seed: u64) -> Instance {
    let mut state = seed;
    let mut below = |most: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) % most
    };
    let mut term = Term::new(format!("seed {seed}"), 1);
    for number in 0..5 {
        let (days, size) = (Days(1 << below(3) | 1 << below(3)), 10 + 10 * below(3) as u32);
        let times = [540, 570 + 30 * below(2) as u16].map(|start| term.weekly(days, start, start + 60));
        let (room, id) =
            (term.add_room(format!("R{number}"), size), term.add_lecture(&format!("S{number}"), size, &times));
        let meeting = &mut term.meetings[id];
        (meeting.present_time, meeting.present_room) = (Some(times[below(2) as usize]), Some(room));
        (meeting.fixed_time, meeting.fixed_room) = (below(4) == 0, below(8) == 0);
    }
    term.into()
}

fn fewest_by_brute_force(term: &Instance, timetable: &mut Timetable, next: usize, thrift: Thrift) -> usize {
    let minutes = |room: RoomId| -> u32 {
        let there = timetable.placements.iter().flatten().filter(|place| place.room == Some(room));
        there.map(|place| 60 * place.time.days.count()).sum()
    };
    let is_over = |most: u32| term.rooms.indices().any(|room| minutes(room) > most);
    if timetable.upheaval(term).retimed > thrift.most_retimed
        || thrift.most_minutes.is_some_and(is_over)
        || !term.check(timetable).violations.is_empty()
    {
        return usize::MAX;
    }
    if next == term.meetings.len() {
        return rooms(term, timetable);
    }
    let (id, mut fewest) = (MeetingId::new(next), usize::MAX);
    for time in term.offered_times(id) {
        for room in term.rooms.indices() {
            timetable.placements[id] = Some(Placement { time, room: Some(room) });
            fewest = fewest.min(fewest_by_brute_force(term, timetable, next + 1, thrift));
        }
    }
    timetable.placements[id] = None;
    fewest
}

#[test]
fn small_terms_get_the_fewest_rooms_and_the_proof() {
    for seed in 0..60 {
        let (mut term, most_minutes) = (small_term(seed), (seed % 4 == 0).then_some(180));
        let thrift = Thrift { most_retimed: seed as u32 % 3, most_minutes, ..Thrift::default() };
        let fewest = fewest_by_brute_force(&term, &mut Timetable::empty(&term), 0, thrift);
        let saving = plan(&mut term, thrift);
        assert_eq!([rooms(&term, &saving.outcome.timetable), saving.lower_bound], [fewest; 2], "{}", term.name);
    }
}
