//! Rows belong to their own term, and a record is known by its id from file to file.

use super::campus::{Campus, day};
use crate::InputFile;
use crate::events::{Loaded, Roster};

const HEADER: &str = "sourcedId,status,dateLastModified,classSourcedId,userSourcedId,role,beginDate,endDate\n";
const CLASSES: (&str, &str) = (
    "classes.csv",
    "sourcedId,title,classCode,termSourcedIds\n\
     a1,Algebra,A-1,fall\na2,Algebra,A-2,fall\nb1,Botany,B-1,\"fall,spring\"\n\
     old,Algebra,A-1,summer\nnext,Algebra,A-1,spring\n",
);
const SESSIONS: (&str, &str) = (
    "academicSessions.csv",
    "sourcedId,title,startDate,endDate\n\
     summer,Summer,2026-06-01,2026-09-05\nfall,Fall,2026-08-24,2026-12-20\nspring,Spring,2027-01-11,2027-05-08\n",
);

fn load(campus: &mut Campus, as_of: u8, rows: &str, others: &[(&str, &str)]) -> Loaded {
    let mut files = vec![InputFile::new("enrollments.csv", format!("{HEADER}{rows}"))];
    files.extend(others.iter().map(|&(name, text)| InputFile::new(name, text)));
    campus.load(&Roster::read(&files, &[]).unwrap(), day(as_of))
}

/// On the 1st, S is in A-1 by the record e1.
fn started() -> Campus {
    let mut campus = Campus::new();
    load(&mut campus, 1, "e1,,,a1,S,student,,\n", &[CLASSES, SESSIONS]);
    assert_eq!(campus.enrolments(), ["S A-1"]);
    campus
}

#[test]
fn sessions_tell_the_terms_apart() {
    let rows = "1,,,a1,Now,student,,\n2,,,next,Next,student,,\n3,,,old,Old,student,,\n4,,,b1,Year,student,,\n\
        5,,,b1,Joins,student,2027-01-11,\n6,,,old,Now,student,,2026-08-01\n";
    let mut campus = Campus::new();
    let loaded = load(&mut campus, 1, rows, &[CLASSES, SESSIONS]);
    assert_eq!(campus.enrolments(), ["Now A-1", "Year B-1"]);
    assert_eq!(loaded.notes, ["Passed over 4 rows of other terms, from enrollments.csv, row 3."]);
    // The sessions are remembered.
    load(&mut campus, 3, "6,tobedeleted,2026-09-02,old,Now,student,,\n7,active,2026-09-02,next,N,student,,\n", &[]);
    assert_eq!(campus.enrolments(), ["Now A-1", "Year B-1"]);
}

#[test]
fn with_no_sessions_the_dates_of_the_rows_do_and_with_neither_the_export_is_refused() {
    let rows = "1,,,a1,Again,student,2026-08-31,2026-12-12\n2,,,old,Again,student,2026-06-01,2026-08-15\n\
        3,,,next,Next,student,2027-01-11,2027-05-08\n";
    let mut campus = Campus::new();
    load(&mut campus, 1, rows, &[CLASSES]);
    assert_eq!(campus.enrolments(), ["Again A-1"]);
    let notes = load(&mut campus, 2, "1,,,a1,Again,student,1/11/2027,\n", &[]).notes;
    assert!(notes[0].contains("row 2, column `beginDate`, value `1/11/2027`"), "{notes:?}");
    let faults = load(&mut Campus::new(), 1, "1,,,a1,S,student,,\n2,,,next,N,student,,\n", &[CLASSES]).faults;
    assert!(faults[0].problem.contains("`A-1` in the sessions `fall` and `spring`"), "{faults:?}");
}

#[test]
fn a_delta_needs_no_classes_and_no_more_of_a_record_than_its_id() {
    for (row, expected) in [
        ("e1,tobedeleted,2026-09-02,a1,S,student,,", &[][..]),
        ("e1,tobedeleted,2026-09-02,,,,,", &[]),
        ("e1,active,2026-09-02,b1,S,student,,", &["S B-1"]),
        ("e1,active,2026-09-02,a1,T,student,,", &["T A-1"]),
        ("e1,active,2026-09-02,next,S,student,,", &[]),
        ("e1,active,2026-09-02,a1,S,proctor,,", &[]),
        ("e1,active,2026-09-02,a1,S,student,2026-08-31,2026-09-02", &[]),
        ("e1,active,2026-09-02,a1,S,student,2026-04-01,2026-08-20", &[]),
        // It was changed on the day of the snapshot, at a time that it does not give.
        ("e1,tobedeleted,2026-09-01,a1,S,student,,", &[]),
        ("e1,tobedeleted,2026-08-30,a1,S,student,,", &["S A-1"]),
        ("e2,tobedeleted,2026-09-02,a1,S,student,,", &["S A-1"]),
        ("e1,active,2026-09-02,b1,T,student,,", &["S A-1", "T B-1"]),
    ] {
        let mut campus = started();
        load(&mut campus, 3, row, &[]);
        assert_eq!(campus.enrolments(), expected, "{row}");
    }
}

#[test]
fn deltas_give_the_same_in_any_order() {
    let stories: [([&str; 3], &[&str]); 3] = [
        (
            ["e1,active,?,b1,S,student,,", "e1,active,?,a2,S,student,,", "e2,active,?,b1,T,student,,"],
            &["S A-2", "T B-1"],
        ),
        (["e2,active,?,a1,S,student,,", "e1,tobedeleted,?,a1,S,student,,", "e2,tobedeleted,?,,,,,"], &[]),
        (
            ["e2,active,?,b1,S,student,,", "e3,active,?,b1,S,student,,", "e2,tobedeleted,?,b1,S,student,,"],
            &["S A-1", "S B-1"],
        ),
    ];
    for (rows, expected) in stories {
        for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
            let mut campus = started();
            for at in order.into_iter().chain(order) {
                load(&mut campus, 2 + at, &rows[usize::from(at)].replace('?', &day(2 + at).to_string()), &[]);
            }
            assert_eq!(campus.enrolments(), expected, "{rows:?} {order:?}");
        }
    }
}

#[test]
fn an_end_date_takes_effect_with_the_first_export_after_it() {
    let mut campus = started();
    load(&mut campus, 3, "e1,active,2026-09-02,a1,S,student,,2026-09-10\n", &[]);
    assert_eq!(campus.enrolments(), ["S A-1"]);
    load(&mut campus, 11, "e2,active,2026-09-10,b1,T,student,,\n", &[]);
    assert_eq!(campus.enrolments(), ["T B-1"]);
}

#[test]
fn a_row_is_understood_when_its_class_comes_and_a_new_title_drops_nobody() {
    let mut campus = started();
    load(&mut campus, 3, "e2,active,2026-09-02,b9,T,student,,\n", &[]);
    let loaded = load(&mut campus, 4, "", &[("classes.csv", "sourcedId,classCode\nb9,B-1\na1,Algebra I\n")]);
    assert_eq!(campus.enrolments(), ["S A-1", "T B-1"]);
    assert_eq!(Vec::from_iter(loaded.withdrawn), [("T".into(), "b9".into())]);
}

#[test]
fn a_delta_that_overtakes_the_first_snapshot_is_understood_by_its_classes() {
    let mut campus = Campus::new();
    load(&mut campus, 3, "e1,active,2026-09-02,a2,S,student,,\ne2,active,2026-09-02,b1,T,student,,\n", &[]);
    load(&mut campus, 1, "e1,,,a1,S,student,,\n", &[CLASSES, SESSIONS]);
    assert_eq!(campus.enrolments(), ["S A-2", "T B-1"]);
}

#[test]
fn a_class_that_the_term_lacks_waits_under_the_name_that_the_others_go_by() {
    let classes = ("classes.csv", "sourcedId,title,classCode\na3,Algebra,A-3\n");
    let loaded = load(&mut started(), 3, "e2,active,2026-09-02,a3,T,student,,\n", &[classes]);
    assert!(loaded.events.events[0].contains(r#""section":"A-3""#), "{:?}", loaded.events);
}
