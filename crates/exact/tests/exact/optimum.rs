use timeweave_exact::{Budget, MILLISECOND, Proof, prove, survey};
use timeweave_model::random::{self, Shape};
use timeweave_model::{Days, RuleKind, Strength, Student, Term, Timetable};

use crate::brute_force::{fewest_unplaced, is_small, optimum, settle};

pub fn prove_from_nothing(term: &Term, budget: &Budget) -> Proof {
    prove(term, settle(term, Timetable::empty(term)).unwrap(), &|found| settle(term, found), budget)
}

/// Compares with brute force, and returns how many of the terms were feasible.
fn agree(terms: impl Iterator<Item = Term>) -> usize {
    let is_feasible = |term: &Term| {
        let (best, proof) = (optimum(term), prove_from_nothing(term, &Budget::unlimited()));
        assert_eq!(proof.verdict.is_feasible().then(|| proof.verdict.cost()), best, "{}", term.name);
        let Some(best) = best else { return false };
        assert_eq!(proof.lower_bound, best, "{}", term.name);
        assert!(proof.is_complete, "{}", term.name);
        let survey = survey(term, &Budget::unlimited());
        assert!(survey.lower_bound <= best && survey.cores.is_empty(), "{}", term.name);
        for work in [MILLISECOND / 100, MILLISECOND / 10] {
            let cut_short = prove_from_nothing(term, &Budget::new(work, None, None));
            assert!(cut_short.lower_bound <= best, "{}", term.name);
        }
        true
    };
    terms.filter(is_small).filter(is_feasible).count()
}

#[test]
fn the_optimum_is_that_of_brute_force_under_every_kind_of_rule() {
    let shape = Shape { courses: 4, structured: false, rooms: 3, times: 5, students: 0, rules: 4, ..Shape::default() };
    assert!(agree((0..500).map(|seed| random::term(seed, &shape))) > 150);
}

#[test]
fn the_optimum_is_that_of_brute_force_with_fairness_and_spare_seats() {
    let terms = (0..400).map(|seed| {
        let shape = Shape { courses: 4, structured: false, rooms: 3, times: 4, students: 0, ..Shape::default() };
        let mut term = random::fair_term(seed, &Shape { rules: 2, present: seed % 3 == 0, ..shape });
        (term.weights.robustness, term.points.no_hole) = ((seed % 2) as u32, 0);
        term
    });
    assert!(agree(terms) > 120);
}

#[test]
fn the_bound_stays_true_where_holes_are_priced() {
    let shape = Shape { courses: 4, structured: false, rooms: 3, times: 3, students: 0, rules: 1, ..Shape::default() };
    let mut unproven = 0;
    for mut term in (0..100).map(|seed| random::term(seed, &shape)).filter(is_small) {
        term.weights.robustness = 2;
        let Some(best) = optimum(&term) else { continue };
        let proof = prove_from_nothing(&term, &Budget::unlimited());
        assert!(proof.lower_bound <= best && (!proof.is_complete || proof.verdict.cost() == best), "{}", term.name);
        unproven += usize::from(!proof.is_complete);
    }
    assert!(unproven > 0);
}

#[test]
fn the_optimum_is_that_of_brute_force_from_a_present_timetable() {
    let shape = Shape { courses: 4, structured: false, rooms: 3, times: 3, students: 0, rules: 2, ..Shape::default() };
    let shape = Shape { present: true, ..shape };
    assert!(agree((0..300).map(|seed| random::term(seed, &shape))) > 80);
}

#[test]
fn the_optimum_is_that_of_brute_force_with_students() {
    let terms = (0..700).map(|seed| {
        let (structured, courses) = if seed % 2 == 0 { (true, 2) } else { (false, 3) };
        let shape = Shape { courses, structured, rooms: 2, times: 2, students: 2, rules: 1, ..Shape::default() };
        let mut term = random::term(seed, &shape);
        // Limits and seats must bind, and clashes must be common.
        term.sections
            .iter_mut()
            .for_each(|section| (section.size, section.limit) = (1, section.limit.map(|l| l % 3 + 1)));
        term.rooms.iter_mut().for_each(|room| room.capacity = room.capacity.map(|seats| seats % 3 + 1));
        term.meetings.iter_mut().flat_map(|meeting| &mut meeting.times).for_each(|choice| choice.time.days.0 |= 1);
        term
    });
    assert!(agree(terms) > 150);
}

#[test]
fn as_many_sections_are_placed_as_brute_force_can() {
    let shape = Shape { courses: 3, rooms: 2, times: 2, students: 0, rules: 6, ..Shape::default() };
    let kinds = shape.kinds.iter().copied().filter(|kind| !matches!(kind, RuleKind::MaxBreaks { .. })).collect();
    let shape = Shape { kinds, ..shape };
    let mut hopeless = 0;
    for term in (0..400).map(|seed| random::term(seed, &shape)).filter(|term| term.sections.len() <= 7) {
        let (fewest, proof) = (fewest_unplaced(&term), prove_from_nothing(&term, &Budget::unlimited()));
        assert_eq!((proof.verdict.unplaced.len(), proof.least_unplaced), (fewest, fewest), "{}", term.name);
        let known = survey(&term, &Budget::unlimited()).least_unplaced;
        assert!(known <= fewest && (known > 0) == (fewest > 0), "{}", term.name);
        hopeless += usize::from(fewest > 0);
    }
    assert!(hopeless > 50);
}

#[test]
fn the_bound_counts_requests_beyond_the_limit_and_clashes_that_no_choice_avoids() {
    let mut term = Term::new("test", 1);
    (term.weights.room, term.weights.students, term.weights.rules) = (0, 100, 1);
    let [nine, ten] = [540, 600].map(|start| term.weekly(Days(1), start, start + 60));
    ["R1", "R2"].into_iter().for_each(|name| _ = term.add_room(name, 9));
    let meetings =
        [("A", 9, nine), ("B", 9, nine), ("C", 2, ten)].map(|(name, size, time)| term.add_lecture(name, size, &[time]));
    term.add_rule(RuleKind::SameStart, Strength::Priced(7), meetings[1..].to_vec());
    term.students.extend((0..3).map(|number| Student::new(format!("P{number}"), term.courses.indices().collect())));
    assert_eq!(survey(&term, &Budget::unlimited()).lower_bound, 3 * 100 + 100 + 7);
}
