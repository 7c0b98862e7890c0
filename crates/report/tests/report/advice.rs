//! Unmet requests, and the advice that follows from them.

use timeweave_model::{CourseId, Demand, Meeting, Section, SectionId, Source, Student, Term, Timetable};

use crate::support::{placed, rows, term};

/// Adds a student who asks for some courses and is in some sections.
fn student(term: &mut Term, timetable: &mut Timetable, name: &str, asks: &[usize], is_in: &[usize]) {
    term.students.push(Student::new(name, asks.iter().copied().map(CourseId::new).collect()));
    timetable.enrolments.push(is_in.iter().copied().map(SectionId::new).collect());
}

#[test]
fn each_unmet_request_has_its_true_reason() {
    let mut term = term(&[("R1", 1), ("R9", 9)], &[("A", 1), ("B", 1), ("C", 5), ("D", 5)]);
    term.sections[1].limit = Some(5);
    let mut timetable = placed(&term, &[(9, 1), (10, 0), (10, 1)]);
    student(&mut term, &mut timetable, "in", &[0, 1, 2], &[0, 1]);
    student(&mut term, &mut timetable, "out", &[0, 1, 2, 3], &[]);
    student(&mut term, &mut timetable, "both", &[1, 2], &[2]);
    let expected = [
        "in,C,clash,C clashes with B,1",
        "out,A,full,A is full at its limit of 1,1",
        "out,B,full,\"B is full, as R1 seats 1\",1",
        "out,C,open,\"a seat is free and nothing clashes, so the student can be added\",1",
        "out,D,unplaced,D is not placed,1",
        "both,B,full;clash,\"B is full, as R1 seats 1; B clashes with C\",1",
    ];
    assert_eq!(rows(&term, &timetable, "unmet.csv"), expected);
}

#[test]
fn a_lab_that_overlaps_its_lecture_leaves_no_combination() {
    let mut term = term(&[("R1", 9), ("R2", 9)], &[("A", 5)]);
    let lab = term.add_section(Section::new("A lab", CourseId::new(0)), "lab");
    term.add_meeting(Meeting { sections: vec![lab], ..term.meetings[0].clone() });
    let mut timetable = placed(&term, &[(9, 0), (9, 1)]);
    student(&mut term, &mut timetable, "S", &[0], &[]);
    assert!(rows(&term, &timetable, "unmet.csv")[0].starts_with("S,A,no combination,"));
}

#[test]
fn the_pair_that_costs_students_comes_before_the_most_popular_pair() {
    let mut term = term(&[("R1", 9), ("R2", 9)], &[("A", 9), ("B", 9), ("C", 9)]);
    let mut timetable = placed(&term, &[(9, 0), (10, 0), (10, 1)]);
    (0..3).for_each(|_| student(&mut term, &mut timetable, "S", &[0, 1], &[0, 1]));
    (0..2).for_each(|_| student(&mut term, &mut timetable, "T", &[1, 2], &[1]));
    let expected = ["not overlap,B;C,required,B,C,2,2", "not overlap,A;B,required,A,B,3,0"];
    assert_eq!(rows(&term, &timetable, "advice-pairs.csv"), expected);
}

#[test]
fn estimates_of_demand_count_as_conflicts() {
    let mut term = term(&[("R1", 9), ("R2", 9)], &[("A", 9), ("B", 9)]);
    term.demand.push(Demand { courses: [1, 0].map(CourseId::new), students: 7, source: Source::default() });
    assert_eq!(
        rows(&term, &placed(&term, &[(9, 0), (9, 1)]), "advice-pairs.csv"),
        ["not overlap,A;B,required,A,B,7,7"]
    );
}

#[test]
fn a_larger_room_is_advised_only_up_to_the_limit() {
    let mut term = term(&[("R1", 1), ("R9", 9)], &[("A", 1)]);
    term.sections[0].limit = Some(3);
    let mut timetable = placed(&term, &[(9, 0)]);
    student(&mut term, &mut timetable, "in", &[0], &[0]);
    (0..4).for_each(|_| student(&mut term, &mut timetable, "out", &[0], &[]));
    let expected = [
        "A,another section,3,it turns away 4 students: 4 for lack of seats",
        "A,larger room,2,\"A is in R1, which seats 1; it could fill 3\"",
    ];
    assert_eq!(rows(&term, &timetable, "advice-seats.csv"), expected);
}
