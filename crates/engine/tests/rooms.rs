//! The policies on rooms through whole runs, against the checker and every timetable of small random terms.

use std::sync::Arc;

use timeweave_engine::internal::solve;
use timeweave_engine::{Control, Request};
use timeweave_exact::internal::fewest_rooms;
use timeweave_exact::{Budget, MILLISECOND, RoomsQuestion};
use timeweave_model::random::{self, Shape};
use timeweave_model::{Breach, Cost, Instance, MeetingId, Outcome, Placement, RuleKind, Timetable, Violation, pairs};
use timeweave_repair::Alternatives;
use timeweave_search::Strategy;

fn drawn(seed: u64, shape: &Shape) -> Instance {
    random::with_room_policies(random::term(seed, shape), seed)
}

fn small(seed: u64) -> Instance {
    let (times, students, kinds) =
        (1 + seed as usize % 3, seed as usize % 2, vec![RuleKind::SameRoom, RuleKind::Overlap]);
    drawn(seed, &Shape { courses: 4, structured: false, rooms: 4, times, students, rules: 1, kinds, present: false })
}

/// The checker judges every move that a search keeps.
fn run(term: &Instance, request: Request) -> (Instance, Outcome) {
    let request = Request { iterations: Some(800), ..request };
    solve(term.clone(), &request, &Control::new().checking_moves(true), &|_| {}).unwrap()
}

/// The least cost of a feasible timetable that begins so. Each course has one section.
fn least(term: &Instance, timetable: &mut Timetable, id: MeetingId) -> Option<Cost> {
    if !term.check(timetable).violations.is_empty() {
        return None;
    }
    let Some(meeting) = term.meetings.get(id) else {
        let wanted = term.students.iter().flat_map(|student| &student.requests);
        let sections: Vec<_> = wanted.flat_map(|&course| term.courses[course].sections()).collect();
        let verdicts = (0..1 << sections.len()).map(|taken: usize| {
            let mut timetable = timetable.clone();
            let week = sections.iter().enumerate().filter(|(at, _)| taken >> at & 1 == 1).map(|(_, &section)| section);
            timetable.enrolments.iter_mut().for_each(|own| *own = week.clone().collect());
            term.check(&timetable)
        });
        return verdicts.filter(|verdict| verdict.is_feasible()).map(|verdict| verdict.cost()).min();
    };
    let rooms = term.rooms.indices().map(Some).chain([None]).filter(|room| room.is_some() == meeting.needs_room());
    let places = rooms.flat_map(|room| term.offered_times(id).into_iter().map(move |time| Placement { time, room }));
    let costs = places.filter_map(|place| {
        timetable.placements[id] = Some(place);
        least(term, timetable, id + 1)
    });
    let least = costs.min();
    timetable.placements[id] = None;
    least
}

fn best(term: &Instance) -> Option<Cost> {
    least(term, &mut Timetable::empty(term), MeetingId::new(0))
}

#[test]
fn the_exact_method_proves_each_optimum_and_each_impossibility() {
    let (mut feasible, mut impossible) = (0, 0);
    for term in (0..200).map(small) {
        let (_, outcome) = run(&term, Request { exact: true, ..Request::default() });
        assert_eq!(outcome.verdict.violations, [], "{}", term.name);
        let Some(best) = best(&term) else {
            assert_ne!(outcome.impossible, [], "{}", term.name);
            impossible += 1;
            continue;
        };
        assert!(outcome.verdict.is_feasible() && outcome.impossible.is_empty(), "{}", term.name);
        assert_eq!([outcome.verdict.cost(), outcome.lower_bound], [best; 2], "{}", term.name);
        feasible += 1;
    }
    assert!(feasible > 50 && impossible > 20, "{feasible} and {impossible} terms tested anything");
}

#[test]
fn nothing_false_is_proven_where_only_some_sets_of_rooms_are_offered() {
    let mut lost = 0;
    for whole in (0..200).map(small).filter(|term| term.premises().joined().len() > 1) {
        // The set that is kept is the largest, as it is in a reading.
        let sets = whole.premises().joined().filter(|&(room, _)| whole.rooms[room].features.len() == 2);
        let Some((_, kept)) = sets.max_by_key(|&(room, _)| whole.rooms[room].capacity) else { continue };
        let mut term = whole.clone();
        term.split_off_rooms(whole.real_room_count().into());
        let kept = term.join_rooms(kept);
        let several: Vec<_> = term.meetings.indices().filter(|&id| term.access().count(id) > 1).collect();
        several.iter().for_each(|&id| term.additions_mut().access_mut().set_sampled(id));
        let Some(best) = best(&whole).filter(|_| several.iter().all(|&id| term.room_fault(id, kept).is_none())) else {
            continue;
        };
        let (_, outcome) = run(&term, Request { exact: true, ..Request::default() });
        assert!(outcome.lower_bound <= best && outcome.impossible.is_empty(), "{}", term.name);
        lost += usize::from(!outcome.verdict.is_feasible() || outcome.verdict.cost() > best);
    }
    assert!(lost > 3, "only {lost} terms tested anything");
}

/// The violations of `after` that `before` lacks.
fn added(term: &Instance, before: &Timetable, after: &Timetable) -> Vec<Violation> {
    let known = term.check(before).violations;
    let is_new = |it: &Violation| !known.iter().any(|old| (old.breach, &old.meetings) == (it.breach, &it.meetings));
    term.check(after).violations.into_iter().filter(is_new).collect()
}

#[test]
fn no_strategy_and_no_mode_adds_a_violation() {
    for seed in 0..72 {
        let term = drawn(seed, &Shape { present: seed % 2 == 1, ..Shape::default() });
        let request = match seed / 2 % 6 {
            0 => Request { strategy: Strategy::Classic, ..Request::default() },
            1 => Request { strategy: Strategy::Greedy, ..Request::default() },
            2 => Request { keep_times: true, ..Request::default() },
            3 => Request { from: Some(Timetable::present(&term)), ..Request::default() },
            _ => Request::default(),
        };
        let (term, outcome) = run(&term, request);
        assert_eq!(added(&term, &Timetable::present(&term), &outcome.timetable), [], "{}", term.name);
    }
}

#[test]
fn each_alternative_keeps_the_policies_and_has_the_price_that_the_checker_finds() {
    let (mut joined, mut chains) = (0, 0);
    for seed in 0..24 {
        let (term, outcome) = run(&drawn(seed, &Shape { times: 5, ..Shape::default() }), Request::default());
        let alternatives = Alternatives::of(Arc::new(term.clone()), &outcome.timetable);
        for id in term.meetings.indices() {
            let (times, best) = alternatives.survey(id, 5);
            let rooms = times.first().map_or(Vec::new(), |place| alternatives.rooms(id, place.time));
            for offer in times.into_iter().chain(rooms).filter_map(|place| place.offer).chain(best) {
                let moved = alternatives.apply(&offer.moves).unwrap();
                assert_eq!(added(&term, &outcome.timetable, &moved), [], "{}: {offer:?}", term.name);
                assert_eq!(term.check(&moved).costs, outcome.verdict.costs + offer.price, "{}: {offer:?}", term.name);
                joined += usize::from(term.access().count(id) > 1);
                chains += usize::from(offer.moves.len() > 1);
            }
        }
    }
    assert!(joined > 50 && chains > 50, "{joined} and {chains} offers tested anything");
}

#[test]
fn a_plan_of_rooms_keeps_the_policies_and_uses_no_fewer_than_its_bound() {
    for seed in 0..30 {
        let term = drawn(seed, &Shape { rules: 0, ..Shape::default() });
        let question = RoomsQuestion { day: (480, 900), prime: (540, 720), any_half_hour: seed % 2 == 0 };
        let plan = fewest_rooms(&term, question, &Budget::new(50 * MILLISECOND, None, None));
        assert_eq!(plan.outcome.verdict.violations, [], "{}", term.name);
        assert!(plan.report.rooms_lower_bound <= plan.report.rooms_needed, "{}", term.name);
        let prime = Instance::new(plan.term, term.additions().clone()).check(&plan.prime_time);
        assert_eq!(prime.violations, [], "{}", term.name);
    }
}

#[test]
fn the_checker_finds_each_pair_that_collides_and_no_other() {
    let mut indirect = 0;
    for seed in 0..60 {
        let term = drawn(seed, &Shape { present: true, ..Shape::default() });
        let mut timetable = Timetable::present(&term);
        for (at, place) in timetable.placements.iter_mut().flatten().enumerate() {
            place.room = place.room.map(|room| ((room.index() + at) % term.rooms.len()).into());
        }
        let placed: Vec<_> = timetable.placements.iter_enumerated().filter_map(|(id, it)| Some((id, (*it)?))).collect();
        let colliding: Vec<_> =
            pairs(&placed).filter(|&((_, x), (_, y))| term.premises().collide(x, y).is_some()).collect();
        indirect += colliding.iter().filter(|((_, x), (_, y))| x.room != y.room || !x.time.overlaps(y.time)).count();
        let clashes =
            term.check(&timetable).violations.into_iter().filter(|it| matches!(it.breach, Breach::RoomClash(_)));
        let mut found: Vec<_> = clashes.map(|violation| violation.meetings).collect();
        found.sort();
        assert_eq!(found, colliding.iter().map(|&((a, _), (b, _))| vec![a, b]).collect::<Vec<_>>(), "{}", term.name);
    }
    assert!(indirect > 30, "only {indirect} pairs tested anything");
}
