use timeweave_exact::{Budget, explain, survey};
use timeweave_model::random::{self, Shape};
use timeweave_model::{Days, Placement, RuleKind, SectionId, Strength, Term, Time, Timetable};

use crate::brute_force::can_place;
use crate::optimum::prove_from_nothing;

#[track_caller]
pub fn assert_impossible_and_minimal(term: &Term, sections: &[SectionId]) {
    assert!(!can_place(term, sections), "{}", term.name);
    for left_out in 0..sections.len() {
        assert!(can_place(term, &[&sections[..left_out], &sections[left_out + 1..]].concat()), "{}", term.name);
    }
}

#[test]
fn every_reported_set_is_impossible_and_minimal() {
    let mut sizes = Vec::new();
    for seed in 0..600 {
        let structured = seed % 3 == 0;
        let courses = if structured { 3 } else { 7 };
        let shape = Shape { courses, structured, rooms: 2, times: 3, students: 0, rules: 6, ..Shape::default() };
        let mut term = random::term(seed, &shape);
        if seed % 2 == 0 {
            // Crowding makes for larger sets.
            term.sections.iter_mut().for_each(|section| section.size = 1);
            term.meetings.iter_mut().flat_map(|meeting| &mut meeting.times).for_each(|choice| choice.time.days.0 = 1);
            term.rules.truncate(2);
        }
        let timetable = prove_from_nothing(&term, &Budget::unlimited()).timetable;
        let before = survey(&term, &Budget::unlimited()).cores;
        let why = explain(&term, &timetable, if seed % 5 == 0 { &before } else { &[] }, &Budget::unlimited());
        assert_eq!(why.impossible.is_empty(), can_place(&term, &term.sections.indices().collect::<Vec<_>>()), "{seed}");
        for core in before.iter().chain(&why.cores) {
            assert_impossible_and_minimal(&term, &core.sections);
            let mut lenient = term.clone();
            let others = lenient.rules.iter_mut_enumerated().filter(|(id, _)| !core.rules.contains(id));
            others.for_each(|(_, rule)| rule.strength = Strength::Priced(0));
            assert!(!can_place(&lenient, &core.sections), "seed {seed} needs a rule that it does not name");
            for &rule in core.rules.iter().filter(|_| core.needs_rooms && core.instructors.is_empty()) {
                let mut without = lenient.clone();
                without.rules[rule].strength = Strength::Priced(0);
                let is_taught = without.meetings.iter().any(|meeting| !meeting.instructors.is_empty());
                assert!(is_taught || can_place(&without, &core.sections), "seed {seed} names a needless rule");
            }
            sizes.push(core.sections.len());
        }
    }
    assert!(sizes.iter().filter(|&&size| size >= 3).count() > 20 && sizes.len() > 300, "{sizes:?}");
}

fn hours(term: &Term, count: u16) -> Vec<Time> {
    (0..count).map(|hour| term.weekly(Days(1), 480 + 60 * hour, 540 + 60 * hour)).collect()
}

#[test]
fn counting_proves_a_crowd_that_is_too_large_to_try_out() {
    let mut term = Term::new("test", 1);
    let times = hours(&term, 8);
    (0..5).for_each(|room| _ = term.add_room(format!("Hall {room}"), 200));
    (0..5).for_each(|room| _ = term.add_room(format!("Room {room}"), 30));
    (0..41).for_each(|number| _ = term.add_lecture(&format!("Large {number}"), 150, &times));
    (0..20).for_each(|number| _ = term.add_lecture(&format!("Small {number}"), 20, &times));
    let survey = survey(&term, &Budget::unlimited());
    assert_eq!(survey.least_unplaced, 1);
    assert!(survey.cores[0].is_minimal);
    assert_eq!(survey.cores[0].sections, term.sections.indices().take(41).collect::<Vec<_>>());
}

#[test]
fn overlapping_sets_prove_that_several_stay_out() {
    let mut term = Term::new("test", 1);
    let times = hours(&term, 5);
    (0..3).for_each(|room| _ = term.add_room(format!("R{room}"), 30));
    let meetings = (0..8).map(|number| term.add_lecture(&format!("S{number}"), 20, &times)).collect();
    term.add_rule(RuleKind::NotOverlap, Strength::Required, meetings);
    assert_eq!(survey(&term, &Budget::unlimited()).least_unplaced, 3);
}

#[test]
fn without_a_proof_the_notes_say_not_found_in_time_and_who_holds_the_rooms() {
    let mut term = Term::new("test", 1);
    let times = hours(&term, 2);
    let room = term.add_room("Hall", 30);
    let holder = term.add_lecture("Algebra", 20, &times);
    term.add_lecture("Botany", 20, &times[..1]);
    let mut timetable = Timetable::empty(&term);
    timetable.placements[holder] = Some(Placement { time: times[0], room: Some(room) });

    let hurried = explain(&term, &timetable, &[], &Budget::new(0, None, None));
    assert!(hurried.impossible.is_empty());
    assert!(hurried.notes[0].contains("Botany was not found in time"), "{:?}", hurried.notes);
    assert!(hurried.notes[0].contains("Hall is held by Algebra"), "{:?}", hurried.notes);

    let mended = explain(&term, &timetable, &[], &Budget::unlimited()).mended.unwrap();
    assert_eq!(mended.iter().map(|place| place.unwrap().time).collect::<Vec<_>>(), [times[1], times[0]]);
}
