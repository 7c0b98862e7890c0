//! The library as a program uses it.

use std::fs;
use std::path::Path;

use timeweave_library::model::{Days, Term};
use timeweave_library::{Input, Options};

fn quick() -> Options {
    Options::new().threads(1).iterations(20_000)
}

#[test]
fn the_example_campus_is_read_solved_and_written() {
    let input = Input::read([Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/campus")]).unwrap();
    let (solution, out) = (input.solve(&quick()).unwrap(), tempfile::tempdir().unwrap());
    assert!(solution.is_feasible() && solution.faults().count() == 0, "{:?}", solution.caveats());
    solution.write(out.path()).unwrap();
    let rows = |name: &str| fs::read_to_string(out.path().join(name)).unwrap().lines().count() - 1;
    assert_eq!(rows("timetable.csv"), solution.meetings().count());
    assert_eq!(
        rows("enrollments.csv"),
        solution.enrolments().filter(|(_, section)| !section.is_empty()).count() - rows("group-enrollments.csv")
    );
    let summary: serde_json::Value =
        serde_json::from_slice(&fs::read(out.path().join("summary.json")).unwrap()).unwrap();
    assert_eq!(summary["cost"], solution.cost());
    assert!(out.path().join("report.html").is_file() && out.path().join("timetable.xlsx").is_file());
}

#[test]
fn a_rule_that_the_released_term_cannot_hold_is_checked_and_mended() {
    let input = Input::from_files([
        ("sections.csv", "section,instructor,days,start,end\nA,Ann Lee,M,11:30,12:45\nB,Ann Lee,M,12:45,14:00\n"),
        ("patterns.csv", "days,start,end\nM,15:00,16:15\n"),
        ("rules.csv", "rule,instructor,value\nlunch break,*,30\n"),
    ])
    .unwrap();
    assert!(input.check().faults().any(|fault| fault.contains("lunch break")));
    let solution = input.solve(&quick()).unwrap();
    assert!(solution.is_feasible());
    assert_eq!(solution.meetings().filter(|meeting| meeting.time().unwrap().start == 15 * 60).count(), 1);
}

#[test]
fn a_term_from_code_that_does_not_fit_says_why() {
    let mut term = Term::new("Autumn", 14);
    term.add_room("Hall", 80);
    term.add_lecture("Algebra", 120, &[term.weekly(Days(1), 540, 590)]);
    let solution = Input::from_term(term).unwrap().solve(&quick()).unwrap();
    assert!(!solution.is_feasible());
    assert!(solution.faults().any(|fault| fault.contains("Algebra") && fault.contains("120")));
}

#[test]
fn bad_input_is_told_from_a_failing_disk() {
    let error = Input::from_files([("sections.csv", "section,size,meetings,minutes\nA,many,1,50\n")]).unwrap_err();
    assert!(error.is_in_input() && error.to_string().contains("row 2"), "{error}");

    let (file, term) = (tempfile::NamedTempFile::new().unwrap(), Input::from_term(Term::new("Empty", 1)).unwrap());
    assert!(!term.check().write(file.path().join("below")).unwrap_err().is_in_input());
}
