//! `repair`, with and without a budget.

use timeweave_model::random::Shape;
use timeweave_model::{Breach, Term, Timetable, check};
use timeweave_repair::{Effort, refine, repair};

use crate::support::{EFFORT, added, all_feasible, damaged};

/// Terms that are small enough to try every timetable of, half with cross-listed sections and several meetings.
fn small_terms(count: u64) -> impl Iterator<Item = Term> {
    let shape = |structured: bool| {
        let courses = if structured { 2 } else { 5 };
        Shape { courses, structured, rooms: 3, times: 3, students: 0, rules: 3, ..Shape::default() }
    };
    (0..count).map(move |seed| damaged(seed, &shape(seed % 2 == 0))).filter(|term| term.meetings.len() <= 5)
}

#[test]
fn a_repair_has_the_fewest_changes_then_the_fewest_new_times_then_the_lowest_cost() {
    let mut with_several_changes = 0;
    for term in small_terms(700) {
        let Some(best) = all_feasible(&term).into_iter().min() else { continue };
        let found = repair(&term, EFFORT);
        let verdict = check(&term, &found.timetable);
        assert!(verdict.is_feasible() && found.is_fewest && found.is_best, "{}", term.name);
        assert_eq!(found.timetable.upheaval(&term), best.0, "{}", term.name);
        // That one meeting of a section must move is no reason to move the others, though it would count as no change.
        if term.sections.iter().all(|section| section.meetings.len() <= 1) {
            assert_eq!(verdict.cost(), best.1, "{}", term.name);
        }
        with_several_changes += u32::from(best.0.changed > 1);
    }
    assert!(with_several_changes > 50, "{with_several_changes}");
}

#[test]
fn a_claim_of_the_fewest_changes_holds_however_little_work_the_proof_gets() {
    let mut claims = 0;
    for term in small_terms(400) {
        let found = repair(&term, Effort { proof: 0, ..EFFORT });
        if let Some((best, _)) = all_feasible(&term).into_iter().min().filter(|_| found.is_fewest) {
            assert_eq!(found.timetable.upheaval(&term).changed, best.changed, "{}", term.name);
            claims += 1;
        }
    }
    assert!(claims > 50, "{claims}");
}

#[test]
fn a_budget_buys_the_lowest_cost_that_it_can() {
    let mut binding = 0;
    for mut term in small_terms(300) {
        term.weights.changes = 0;
        let all = all_feasible(&term);
        for most in 0..4 {
            term.max_changes = Some(most);
            let found = repair(&term, EFFORT).timetable;
            assert!(found.upheaval(&term).changed <= most, "{}", term.name);
            let within = all.iter().filter(|(upheaval, _)| upheaval.changed <= most).map(|&(_, cost)| cost);
            let (Some(least), verdict) = (within.min(), check(&term, &found)) else { continue };
            assert_eq!((verdict.is_feasible(), verdict.cost()), (true, least), "{} within {most}", term.name);
            binding += u32::from(all.iter().any(|&(_, cost)| cost < least));
        }
    }
    assert!(binding > 50, "{binding}");
}

#[test]
fn a_repair_adds_no_violation_takes_no_place_away_and_leaves_every_enrolment_valid() {
    for seed in 0..200 {
        let mut term = damaged(seed, &Shape::default());
        term.max_changes = (seed % 3 == 0).then_some(seed as u32 % 5);
        let found = repair(&term, Effort { work: 30_000_000, proof: 1_000_000, ..EFFORT }).timetable;
        let before = Timetable { placements: Timetable::present(&term).placements, ..Timetable::empty(&term) };
        assert_eq!(added(&term, &before, &found), [], "{seed}");
        assert!(term.meetings.iter_enumerated().all(|(id, it)| !it.has_place() || found.holds(&term, id)), "{seed}");
        assert!(found.upheaval(&term).changed <= term.max_changes.unwrap_or(u32::MAX), "{seed}");
        assert!(check(&term, &found).violations.iter().all(|it| !matches!(it.breach, Breach::StudentClash(_))));
    }
}

#[test]
fn a_timetable_with_too_many_changes_is_brought_within_the_budget() {
    let (mut trimmed, effort) = (0, Effort { work: 30_000_000, proof: 1_000_000, ..EFFORT });
    for seed in 0..60 {
        let mut term = damaged(seed, &Shape { rules: 2, ..Shape::default() });
        let mended = repair(&term, effort).timetable;
        term.start_from(&mended);
        (term.max_changes, term.weights.changes) = (Some(100), 0);
        let bold = repair(&term, effort).timetable;
        term.max_changes = Some(2);
        let Some(modest) = refine(&term, &bold, effort).filter(|_| bold.upheaval(&term).changed > 2) else { continue };
        assert!(modest.upheaval(&term).changed <= 2, "{seed}");
        assert_eq!(added(&term, &mended, &modest), [], "{seed}");
        trimmed += 1;
    }
    assert!(trimmed > 30, "{trimmed}");
}
