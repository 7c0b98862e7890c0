//! The reason that each move is given.

use timeweave_model::{CourseId, MeetingId, Outcome, RuleKind, SectionId, Strength, Student, Term, TimeChoice};
use timeweave_report::Summary;

use crate::support::{monday, placed, rows, term};

fn present(mut term: Term, places: &[(u16, usize)]) -> Term {
    term.start_from(&placed(&term, places));
    term
}

fn two_lectures(places: &[(u16, usize)]) -> Term {
    present(term(&[("R1", 20), ("R2", 20)], &[("A", 20), ("B", 20)]), places)
}

fn changes(term: &Term, places: &[(u16, usize)]) -> Vec<String> {
    rows(term, &placed(term, places), "changes.csv")
}

#[test]
fn a_timetable_that_stays_has_no_changes() {
    assert!(changes(&two_lectures(&[(9, 0), (9, 1)]), &[(9, 0), (9, 1)]).is_empty());
}

#[test]
fn a_move_names_the_violation_that_it_mends() {
    let expected = "B,B,M 09:00-10:00,R1,M 09:00-10:00,R2,mends,0,\
                    mends room clash: A (M 09:00-10:00) and B (M 09:00-10:00) are both in R1,,20,,0,0";
    assert_eq!(changes(&two_lectures(&[(9, 0), (9, 0)]), &[(9, 0), (9, 1)]), [expected]);
}

#[test]
fn a_change_of_room_gets_no_credit_for_a_clash_in_time() {
    let mut term = two_lectures(&[(9, 0), (9, 1)]);
    term.add_rule(RuleKind::NotOverlap, Strength::Required, [0, 1].map(MeetingId::new).into());
    let changes = changes(&term, &[(9, 1), (10, 1)]);
    assert!(!changes[0].contains("mends") && changes[1].contains("mends not overlap"), "{changes:?}");
}

#[test]
fn a_move_with_no_gain_of_its_own_names_whom_it_makes_way_for() {
    let term = present(term(&[("R20", 20), ("R50", 50), ("R60", 60)], &[("A", 50), ("B", 30)]), &[(9, 0), (9, 1)]);
    let changes = changes(&term, &[(9, 1), (9, 2)]);
    assert!(changes[0].contains("mends room too small"), "{changes:?}");
    assert!(changes[1].contains("makes way for A, which now has R50"), "{changes:?}");
}

#[test]
fn a_better_fit_is_named_with_its_gain_and_shows_in_the_summary() {
    let term = present(term(&[("R20", 20), ("R80", 80)], &[("A", 20)]), &[(9, 1)]);
    assert!(changes(&term, &[(9, 0)])[0].contains(",room,6,fits better: 20 in 20 seats instead of 80,"));
    let fit = |room| Summary::new(&term, &Outcome::of(&term, placed(&term, &[(9, room)])), 0.0).room_fit;
    assert_eq!([fit(1), fit(0)], [Some(0.25), Some(1.0)]);
}

#[test]
fn gains_for_students_times_and_rules_add_up_to_what_the_checker_saves() {
    let mut term = two_lectures(&[(9, 0), (9, 1)]);
    let nine = monday(&term, 9);
    term.meetings[1].time_preferences.push(TimeChoice { time: nine, penalty: 4 });
    term.add_rule(RuleKind::Precedence, Strength::Priced(2), [0, 1].map(MeetingId::new).into());
    term.students.push(Student::new("S", [0, 1].map(CourseId::new).into()));
    let (mut before, mut after) = (placed(&term, &[(9, 0), (9, 1)]), placed(&term, &[(9, 0), (10, 1)]));
    before.enrolments[0] = vec![SectionId::new(0)];
    after.enrolments[0] = [0, 1].map(SectionId::new).into();
    let [old, new] = [&before, &after].map(|timetable| timeweave_model::check(&term, timetable).costs);
    let saved = old.total() - new.total() + new.changes;
    let detail = "spares 1 student a clash; meets at a more preferred time; better keeps the rule `precedence` with A";
    assert!(rows(&term, &after, "changes.csv")[0].ends_with(&format!(",students;time;rules,{saved},{detail},,1,,0,0")));
}

#[test]
fn a_kind_of_gain_is_named_once() {
    let mut term = two_lectures(&[(9, 0), (9, 1)]);
    let nine = monday(&term, 9);
    term.meetings[1].time_preferences.push(TimeChoice { time: nine, penalty: 4 });
    for (kind, penalty) in [(RuleKind::Precedence, 9), (RuleKind::NotOverlap, 1)] {
        term.add_rule(kind, Strength::Priced(penalty), [0, 1].map(MeetingId::new).into());
    }
    assert!(changes(&term, &[(9, 0), (10, 1)])[0].contains(",rules;time,140,"));
}

#[test]
fn a_section_that_follows_another_names_the_rule() {
    let mut term = two_lectures(&[(9, 0), (9, 1)]);
    term.add_rule(RuleKind::SameStart, Strength::Required, [0, 1].map(MeetingId::new).into());
    assert!(changes(&term, &[(10, 0), (10, 1)])[1].contains("keeps the rule `same start` with A"));
}

#[test]
fn a_needless_move_and_a_lost_place_are_called_so() {
    let changes = changes(&two_lectures(&[(9, 0), (9, 1)]), &[(10, 0)]);
    assert!(changes[0].contains(",none,0,") && changes[1].contains("R2,,,unplaced,"), "{changes:?}");
}
