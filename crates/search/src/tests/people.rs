//! Rules on a person's week, and the audit that holds every move to the checker.

use timeweave_model::random::{self, Shape};
use timeweave_model::{Breach, Instance, Strength};
use timeweave_preprocess::internal::{Prepared, prepare};

use super::random_move;
use crate::search::Search;
use crate::{Budget, Options, Strategy, Task, run_task};

fn prepared(term: &Instance) -> Prepared {
    prepare(term, &timeweave_conflicts::build(term), Default::default())
}

#[test]
fn incremental_prices_equal_the_checkers_as_meetings_and_students_move() {
    let (mut priced, mut broken, mut chosen) = (0, 0, 0);
    for seed in 0..60 {
        let term = random::instance(seed, &Shape { rules: 0, ..Shape::default() });
        let prepared = prepared(&term);
        let mut search = Search::start(&prepared, &Options::new(seed, Budget::Iterations(0)));
        for _ in 0..60 {
            random_move(&mut search);
            for meeting in term.meetings.indices() {
                if search.state.spots[meeting].is_placed() {
                    search.move_students(meeting, 50.0);
                }
            }
            assert_eq!(search.discrepancy(&term), None, "{}", term.name);
        }
        let verdict = term.check(&search.in_hand());
        let rules =
            verdict.violations.iter().filter_map(|it| if let Breach::Rule(id) = it.breach { Some(id) } else { None });
        priced += usize::from(verdict.costs.rules > 0);
        broken += usize::from(rules.clone().count() > 0);
        chosen += usize::from(rules.clone().any(|id| term.rule(id).student.is_some()));
    }
    assert!(priced > 10 && broken > 10 && chosen > 5, "{priced}, {broken} and {chosen} terms tested anything");
}

#[test]
fn every_kept_move_is_priced_as_the_checker_does_also_in_a_repair_and_with_huge_penalties() {
    for seed in 0..60 {
        let mut term = random::instance(seed, &Shape { present: seed % 2 == 0, ..Shape::default() });
        term.is_repair = seed % 4 == 0;
        term.weights.time *= if seed % 3 == 0 { 100_000_000 } else { 1 };
        let prepared = prepared(&term);
        for strategy in [Strategy::Tuned, Strategy::Classic] {
            let task = Task { audit: Some(&term), ..Task::from(&prepared) };
            let options = Options { strategy, ..Options::new(seed, Budget::Iterations(600)) };
            assert!(run_task(None, task, &options, &mut ()).timetable.belongs_to(&term));
        }
    }
}

#[test]
fn masks_and_counts_of_rooms_price_as_the_checker_does_with_and_without_guided_penalties() {
    let mut masked = 0;
    for seed in 0..120 {
        let mut term = random::instance(seed, &Shape { rules: 0, ..Shape::default() });
        // Masks hold only priced rules, and most kinds only if every meeting runs all term.
        let weeks = term.all_weeks();
        term.meetings.iter_mut().flat_map(|meeting| &mut meeting.times).for_each(|choice| choice.time.weeks = weeks);
        term.additions_mut().set_rules_mut().iter_mut().for_each(|rule| rule.strength = Strength::Priced(2));
        let prepared = prepared(&term);
        let mut search = Search::start(&prepared, &Options::new(seed, Budget::Iterations(0)));
        for step in 0..40 {
            random_move(&mut search);
            if step % 8 == 7 {
                search.state.raise_guided_penalties(1.0, 0.9);
            }
            let meeting = search.pick();
            if search.state.spots[meeting].is_placed() {
                search.move_students(meeting, 50.0);
            }
            assert_eq!(search.discrepancy(&term), None, "{}", term.name);
        }
        masked += usize::from(search.state.weeks.guided() > 0);
        search.state.clear_guided_penalties();
        assert_eq!(search.state.true_price(), search.state.total.soft);
    }
    assert!(masked > 30, "only {masked} terms tested anything");
}

#[test]
#[should_panic(expected = "a move was mispriced")]
fn the_audit_notices_a_rule_that_the_search_leaves_out() {
    for seed in 0..20 {
        let term = random::instance(seed, &Shape::default());
        let prepared = prepared(&term);
        let task = Task { audit: Some(&term), ..Task::from(&prepared.problem) };
        run_task(None, task, &Options::new(seed, Budget::Iterations(600)), &mut ());
    }
}
