//! The search's own prices against the checker's, on seeded random terms.

mod people;
mod teams;

use timeweave_model::random::{self, RULE_KINDS, Shape};
use timeweave_model::{Breach, MeetingId, Term, Timetable, Verdict, check};
use timeweave_preprocess::{Problem, prepare};

use crate::audit::Expected;
use crate::search::Search;
use crate::state::Choice;
use crate::{Budget, Options, Strategy, run};

fn problem(term: &Term) -> Problem {
    prepare(term, &timeweave_conflicts::build(term), Default::default())
}

fn in_hand(term: &Term, search: &Search) -> Verdict {
    check(term, &search.in_hand())
}

/// The cost with what the search prices until its last sectioning, and the other violations.
fn split(term: &Term, timetable: &Timetable) -> (i64, Vec<(Breach, Vec<MeetingId>)>) {
    let Expected { cost, hard } = Expected::of(&term.into(), timetable, &check(term, timetable));
    (cost, hard.into_iter().map(|violation| (violation.breach, violation.meetings)).collect())
}

#[track_caller]
fn assert_agrees(term: &Term, search: &Search) {
    let (cost, hard) = split(term, &search.in_hand());
    assert_eq!(search.state.true_price(), cost, "{}", term.name);
    assert_eq!(search.state.total.hard > 0, !hard.is_empty(), "{}: {hard:?}", term.name);
    assert_eq!(search.standing().unplaced as usize, in_hand(term, search).unplaced.len(), "{}", term.name);
}

fn random_choice(search: &mut Search, meeting: MeetingId) -> Choice {
    let choices = &search.state.problem.meetings[meeting];
    let (time, room) = (search.rng.below(choices.times.len()), search.rng.below(choices.rooms.len()));
    if !choices.can_be_placed() || choices.is_closed(time, room) || search.rng.chance(0.1) {
        return Choice::UNPLACED;
    }
    Choice { time: time as u16, room: room as u16 }
}

/// Moves up to three meetings at once, anywhere, and keeps or undoes that.
fn random_move(search: &mut Search) {
    let mut meetings: Vec<MeetingId> = search.state.spots.indices().collect();
    search.rng.shuffle(&mut meetings);
    meetings.truncate(1 + search.rng.below(3));
    let mut delta = crate::state::Tally::default();
    for &meeting in &meetings {
        if search.state.spots[meeting].is_placed() {
            delta = delta - search.state.unassign(meeting);
        }
    }
    for meeting in meetings {
        let choice = random_choice(search, meeting);
        if choice != Choice::UNPLACED {
            delta += search.state.price(meeting, choice);
            search.state.assign(meeting, choice);
        }
    }
    delta += search.state.price_rest();
    if search.rng.chance(0.5) { search.commit(delta) } else { search.state.undo() }
}

#[test]
fn incremental_prices_equal_the_checkers_for_every_rule_kind() {
    for (number, kind) in RULE_KINDS.into_iter().enumerate() {
        let (mut priced, mut broken) = (false, false);
        for seed in 0..12 {
            let term = random::term(100 * number as u64 + seed, &Shape { kinds: vec![kind], ..Shape::default() });
            let problem = problem(&term);
            let mut search = Search::start(&problem, &Options::new(seed, Budget::Iterations(0)));
            for _ in 0..100 {
                random_move(&mut search);
                assert_agrees(&term, &search);
                let verdict = in_hand(&term, &search);
                priced |= verdict.costs.rules > 0;
                broken |= verdict.violations.iter().any(|violation| matches!(violation.breach, Breach::Rule(_)));
            }
        }
        assert!(priced && broken, "{kind} was never broken, so nothing was tested");
    }
}

/// A term with fairness on, and every other time robustness too.
fn fair_term(seed: u64, shape: &Shape) -> Term {
    let mut term = random::fair_term(seed, shape);
    term.weights.robustness = 3 * (seed % 2) as u32;
    term
}

#[test]
fn incremental_prices_equal_the_checkers_with_fairness_and_robustness() {
    let (mut unfair, mut full) = (0, 0);
    for seed in 0..80 {
        let mut term = fair_term(seed, &Shape::default());
        // Then all that robustness costs is for holes.
        term.points.no_spare_seat *= u32::from(seed % 4 == 1);
        let problem = problem(&term);
        let mut search = Search::start(&problem, &Options::new(seed, Budget::Iterations(0)));
        for _ in 0..100 {
            random_move(&mut search);
            assert_agrees(&term, &search);
        }
        let costs = in_hand(&term, &search).costs;
        unfair += usize::from(costs.fairness > 0);
        full += usize::from(costs.robustness > 0 && term.points.no_spare_seat == 0);
    }
    assert!(unfair > 60 && full > 5, "{unfair} and {full} terms tested anything");
}

#[test]
fn chains_and_student_moves_keep_the_price_true_and_break_nothing() {
    let shape = Shape { students: 25, ..Shape::default() };
    for seed in 0..210 {
        let term = if seed < 150 { random::term(seed, &shape) } else { fair_term(seed, &shape) };
        let problem = problem(&term);
        let mut search = Search::start(&problem, &Options::new(seed, Budget::Iterations(0)));
        for step in 0..60 {
            search.unplaced_weights.price = if step % 2 == 0 { 5.0 } else { 500.0 };
            search.place_any(10.0);
            for meeting in problem.meetings.indices() {
                search.improve(meeting, 10.0);
            }
            assert_eq!(search.state.total.hard, 0, "{}", term.name);
            assert_agrees(&term, &search);
        }
        search.restore_best();
        assert_agrees(&term, &search);
        assert_eq!(search.standing(), search.best.standing);
    }
}

#[test]
fn guided_penalties_leave_the_true_price_alone_and_go_without_a_trace() {
    let mut charged = 0;
    for seed in 0..100 {
        let term = random::term(seed, &Shape { students: 25, ..Shape::default() });
        let problem = problem(&term);
        let mut search = Search::start(&problem, &Options::new(seed, Budget::Iterations(0)));
        for _ in 0..40 {
            search.place_any(10.0);
            problem.meetings.indices().for_each(|meeting| search.improve(meeting, 10.0));
            search.state.raise_guided_penalties(0.5, 0.9);
            assert_agrees(&term, &search);
        }
        charged += usize::from(search.state.total.soft > search.state.true_price());
        search.state.clear_guided_penalties();
        for _ in 0..40 {
            assert_eq!(search.state.total.soft, search.state.true_price());
            random_move(&mut search);
            assert_agrees(&term, &search);
        }
    }
    assert!(charged > 50, "only {charged} terms tested anything");
}

#[test]
fn no_strategy_adds_a_violation_or_unplaces_a_timetable_that_is_in_use() {
    let shape = Shape { present: true, ..Shape::default() };
    for seed in 0..160 {
        let term = if seed < 120 { random::term(seed, &shape) } else { fair_term(seed, &shape) };
        let present = Timetable::present(&term);
        let before = check(&term, &present);
        let (_, broken_before) = split(&term, &present);
        for strategy in [Strategy::Tuned, Strategy::Classic, Strategy::Greedy] {
            let found =
                run(&problem(&term), &Options { strategy, ..Options::new(seed, Budget::Iterations(3000)) }, &mut ());
            let after = check(&term, &found.timetable);
            assert!(after.unplaced.len() <= before.unplaced.len(), "{} by {strategy:?}", term.name);
            let (cost, broken) = split(&term, &found.timetable);
            assert_eq!(
                cost,
                after.cost(),
                "{} by {strategy:?} leaves students in two places or too many in one",
                term.name
            );
            for violation in broken {
                assert!(broken_before.contains(&violation), "{} by {strategy:?} adds {violation:?}", term.name);
            }
        }
    }
}

#[test]
fn vector_instructions_do_not_change_the_timetable() {
    for seed in 0..6 {
        let problem = problem(&random::term(
            seed,
            &Shape { courses: 20, rooms: 12, times: 30, students: 60, ..Shape::default() },
        ));
        let [with, without] = [true, false].map(|vectors| {
            run(&problem, &Options { vectors, ..Options::new(seed, Budget::Iterations(20_000)) }, &mut ())
        });
        assert_eq!(with.timetable, without.timetable);
        assert_eq!(with.record.trajectory, without.record.trajectory);
    }
}

#[test]
fn penalties_too_large_for_32_bits_still_give_a_valid_timetable() {
    let mut term = random::fair_term(3, &Shape::default());
    let [students, time, room, rules, changes, fairness, robustness] = [u32::MAX; 7];
    term.weights = timeweave_model::Weights { students, time, room, rules, changes, fairness, robustness };
    term.meetings.iter_mut().flat_map(|meeting| &mut meeting.times).for_each(|choice| choice.penalty *= 100_000_000);
    let problem = problem(&term);
    assert!(problem.unit > 1);
    let found = run(&problem, &Options::new(1, Budget::Iterations(5000)), &mut ());
    assert_eq!(split(&term, &found.timetable).1, []);
}
