//! The `classic` strategy does what `docs/search.md` says of it.

use timeweave_model::random::{self, Shape};
use timeweave_model::{Days, Placement, RoomNeed, RuleKind, Strength, Term, TimeChoice, Timetable, check};
use timeweave_search::{Budget, Found, Options, Strategy, run};

fn classic(term: &Term, seed: u64, moves: u64, start: Option<&Timetable>) -> Found {
    let problem = timeweave_preprocess::prepare(term, &timeweave_conflicts::build(term), Default::default());
    let options = Options { strategy: Strategy::Classic, start, ..Options::new(seed, Budget::Iterations(moves)) };
    run(&problem, &options, &mut ())
}

/// One room, and a lecture for each row of penalties, which are those of the hours from nine on Monday.
fn term<const HOURS: usize>(penalties: &[[u32; HOURS]]) -> Term {
    let mut term = Term::new("test", 1);
    term.add_room("Elm 1", 30);
    for (number, penalties) in penalties.iter().enumerate() {
        let meeting = term.add_lecture(&format!("CS {number}"), 30, &[]);
        let choice = |(hour, &penalty): (u16, &u32)| TimeChoice {
            time: term.weekly(Days(1), 60 * hour, 60 * hour + 60),
            penalty,
        };
        term.meetings[meeting].times = (9..).zip(penalties).map(choice).collect();
    }
    term
}

/// Each meeting at the time with this position in its list.
fn at(term: &Term, positions: &[usize]) -> Timetable {
    let placements = term.meetings.iter().zip(positions).map(|(meeting, &position)| {
        let room = term.rooms.indices().next().filter(|_| meeting.needs_room());
        Some(Placement { time: meeting.times[position].time, room })
    });
    Timetable { placements: placements.collect(), ..Timetable::empty(term) }
}

fn online(mut term: Term) -> Term {
    term.meetings.iter_mut().for_each(|meeting| meeting.room_need = RoomNeed::None);
    term
}

#[test]
fn a_step_looks_at_three_meetings_in_ten_and_makes_the_best_single_exchange() {
    let penalties: Vec<[u32; 3]> = (0..10).map(|number| [10 + number, 5, 0]).collect();
    let term = online(term(&penalties));
    let start = at(&term, &[0; 10]);
    let mut winners = Vec::new();
    for seed in 0..40 {
        let found = classic(&term, seed, 1, Some(&start));
        let moved: Vec<_> =
            term.meetings.indices().filter(|&id| found.timetable.placements[id] != start.placements[id]).collect();
        assert_eq!((found.record.iterations, moved.len()), (3, 1), "seed {seed}");
        assert_eq!(found.timetable.placements[moved[0]], at(&term, &[2; 10]).placements[moved[0]]);
        winners.push(moved[0].index());
    }
    // The two that gain least are never the best of three, and the sample does not always hold the same.
    assert!(winners.iter().all(|&winner| winner >= 2), "{winners:?}");
    assert!(winners.contains(&9) && winners.iter().any(|&winner| winner < 7), "{winners:?}");
}

#[test]
fn it_passes_through_a_conflict_to_swap_two_meetings() {
    let term = term(&[[5, 0], [0, 5]]);
    for seed in 0..10 {
        let found = classic(&term, seed, 500, Some(&at(&term, &[0, 1])));
        assert_eq!(found.timetable, at(&term, &[1, 0]), "seed {seed}");
        assert!(found.record.trajectory.iter().any(|point| point.conflicts > 0), "seed {seed}");
    }
}

#[test]
fn the_price_of_a_conflict_swings_down_to_nothing_and_back() {
    // Two meetings that must not overlap have only one hour, so there is always just one conflict to charge.
    let mut term = online(term(&[[3], [3]]));
    term.add_rule(RuleKind::NotOverlap, Strength::Required, term.meetings.indices().collect());
    let trajectory = classic(&term, 1, 100, None).record.trajectory;
    let swing: Vec<i64> = trajectory[1..=50].iter().map(|point| point.penalty).collect();
    let (down, up) = swing.split_at(25);
    assert!(down.is_sorted_by(|a, b| a >= b) && up.is_sorted(), "{swing:?}");
    assert!(down[24] == 0 && down[0] > 30 && up[24] > 30, "{swing:?}");
}

#[test]
fn what_does_not_fit_ends_unplaced_and_not_in_conflict() {
    let term = term(&[[0, 0]; 3]);
    for seed in 0..10 {
        let verdict = check(&term, &classic(&term, seed, 300, None).timetable);
        // It drops what is in conflict at its last step, which may be more than it has to.
        assert!((1..=2).contains(&verdict.unplaced.len()) && verdict.violations.is_empty(), "seed {seed}");
    }
}

#[test]
fn it_finds_the_cheapest_order_of_four_lectures_in_one_room() {
    for seed in 0..30 {
        let mut random = fastrand::Rng::with_seed(seed);
        let term = term(&[(); 4].map(|()| [(); 4].map(|()| random.u32(0..20))));
        let orders = (0..256).map(|number| check(&term, &at(&term, &[0, 2, 4, 6].map(|shift| number >> shift & 3))));
        let least = orders.filter(|verdict| verdict.violations.is_empty()).map(|verdict| verdict.cost()).min();
        let verdict = check(&term, &classic(&term, seed, 3000, None).timetable);
        assert!(verdict.unplaced.is_empty() && verdict.violations.is_empty(), "seed {seed}");
        assert_eq!(Some(verdict.cost()), least, "seed {seed}");
    }
}

#[test]
fn a_seed_repeats_exactly_and_another_takes_another_path() {
    let term = random::term(5, &Shape { courses: 12, ..Shape::default() });
    let [first, again, other] = [1, 1, 2].map(|seed| classic(&term, seed, 2000, None));
    assert_eq!((&first.timetable, &first.record.trajectory), (&again.timetable, &again.record.trajectory));
    assert_ne!(first.record.trajectory, other.record.trajectory);
}
