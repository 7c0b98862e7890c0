//! Requests with alternatives and priorities.

use serde_json::{Value, json};
use timeweave_ingest::{Edit, InputFile, Settings};

use crate::reading::{columns, solve, term};
use crate::support::{Folder, repository};

/// `LONG` clashes with `A` and with `B`, and `A` with `A2`. `X` has one seat.
const SECTIONS: &str = "section,limit,days,start,end,room,fixed\nLONG,,M,09:00,11:00,R1,yes\nA,,M,09:00,10:00,R2,yes\n\
    B,,M,10:00,11:00,R2,yes\nA2,,M,09:00,10:00,R3,yes\nX,1,T,09:00,10:00,R1,yes\nY,,W,09:00,10:00,R1,yes\n";
const HEADER: &str = "student,course,alternatives,priority\n";

fn asking(rows: &str) -> Folder {
    term(&[("sections.csv", SECTIONS), ("requests.csv", &format!("{HEADER}{rows}"))])
}

fn taken(folder: &Folder) -> Vec<String> {
    let mut taken = columns(folder, "out/enrollments.csv", &["student", "section"]);
    taken.sort();
    taken
}

fn run(folder: &Folder, flags: &[&str]) -> Value {
    let arguments = ["solve", "term", "--out", "out", "--iterations", "5000", "--threads", "1", "--json"];
    folder.run(&[&arguments, flags].concat()).summary(0)
}

#[test]
fn a_request_that_clashes_is_met_by_its_first_alternative() {
    let folder = Folder::with(&[]);
    folder.copy(&repository("crates/cli/tests/cases/rules/alternate-request"), "term");
    let summary = run(&folder, &["--exact"]);
    assert_eq!([&summary["requests"], &summary["requests_met"], &summary["requests_met_by_alternative"]], [2, 2, 1]);
    assert_eq!(summary["optimal"], true);
    assert_eq!(columns(&folder, "out/enrollments.csv", &["section", "instead_of"]), ["CHE 211 ", "LIN 101 ECO 101"]);
    assert!(columns(&folder, "out/unmet.csv", &["course"]).is_empty());
    let checked = folder.run(&["check", "term", "--timetable", "out/timetable.csv", "--json"]).summary(0);
    assert_eq!([&checked["cost"], &checked["requests_met"]], [&summary["cost"], &json!(2)]);
}

#[test]
fn alternatives_go_best_first_and_each_meets_one_request() {
    for (rows, expected) in [
        ("s,A,X;Y,\n", &["s A"][..]),
        ("s,LONG,,required\ns,A,Y;X,\n", &["s LONG", "s Y"]),
        ("s,LONG,,required\ns,A,X;Y,\nt,X,,\n", &["s LONG", "s Y", "t X"]),
        ("s,LONG,,required\ns,A,X;Y,\ns,B,X,\n", &["s LONG", "s X", "s Y"]),
    ] {
        let folder = asking(rows);
        let summary = run(&folder, &["--check-moves"]);
        assert_eq!(taken(&folder), expected, "{rows}");
        assert_eq!(summary["requests"], summary["requests_met"], "{rows}");
    }
    let folder = asking("s,LONG,,required\ns,A,Y,\ns,B,Y,\n");
    assert_eq!(solve(&folder, 0)["requests_met"], 2);
    assert!(folder.read("out/unmet.csv").contains("Its alternative Y: it meets another request"));
}

#[test]
fn a_required_request_is_kept_over_two_electives_and_gets_the_last_seat() {
    let folder = asking("s,A,,elective\ns,B,,\ns,LONG,,Required\nt,X,,\nu,X,,required\nv,X,,elective\n");
    let summary = solve(&folder, 0);
    assert_eq!(taken(&folder), ["s LONG", "u X"]);
    assert_eq!(summary["required_requests_unmet"], 0);
    let folder = asking("s,A,,required\ns,A2,,required\n");
    assert!(solve(&folder, 0)["caveats"].to_string().contains("1 required request is not met."));
    assert_eq!(columns(&folder, "out/unmet.csv", &["reason", "priority"]), ["clash required"]);
}

#[test]
fn bad_values_are_faults_with_their_rows_and_columns() {
    let check = |header: &str, row: &str| {
        term(&[("sections.csv", SECTIONS), ("requests.csv", &format!("{header}\n{row}\n"))]).run(&["check", "term"])
    };
    check(HEADER.trim(), "s,A,Y;LONH,urgent").refuses(&["row 2", "alternatives", "`LONG`", "priority", "`urgent`"]);
    check("student,course,alternate 1,alternate 2", "s,A,Y,Z9").refuses(&["row 2", "alternate 2", "no course `Z9`"]);
    let files = [InputFile::new("sections.csv", SECTIONS), InputFile::new("requests.csv", format!("{HEADER}s,A,Y,\n"))];
    assert!(timeweave_ingest::read(&files, &Settings::default()).unwrap_err().to_string().contains("`alternatives`"));
}

#[test]
fn a_course_together_with_its_alternative_is_a_fault() {
    let folder = asking("s,A,Y,\n");
    solve(&folder, 0);
    folder.write("out/enrollments.csv", "student,course,section\ns,A,A\ns,Y,Y\n");
    let summary = folder.run(&["check", "term", "--timetable", "out/timetable.csv", "--json"]).summary(1);
    assert_eq!(summary["violations"][0]["message"], "s is in Y, an alternative to a request that is met already");
}

#[test]
fn a_repair_keeps_alternatives_and_gives_up_an_elective_for_what_is_newly_required() {
    let folder = asking("s,A,Y,\ns,A2,,required\nt,B,X,\n");
    solve(&folder, 0);
    folder.copy(&folder.path("out"), "now");
    folder.write("term/requests.csv", format!("{HEADER}s,A,Y,\ns,A2,,required\nt,B,X,\nt,LONG,,required\n"));
    run(&folder, &["--from", "now/timetable.csv"]);
    assert_eq!(taken(&folder), ["s A2", "s Y", "t LONG", "t X"]);
}

/// The student's requests after some edits, each with its alternatives.
fn after(edits: Value) -> Vec<String> {
    let requests = format!("{HEADER}r,B,,\ns,A,X;Y,required\n");
    let files = [InputFile::new("sections.csv", SECTIONS), InputFile::new("requests.csv", requests)];
    let reading = timeweave_ingest::read_as(&files, &Settings::default(), Default::default()).unwrap();
    let term = reading.edited(&Settings::default(), &serde_json::from_value::<Vec<Edit>>(edits).unwrap()).instance();
    let requests = term.requests_of(term.students.position(|student| student.name == "s").unwrap());
    requests.map(|it| it.courses().map(|id| &*term.courses[id].name).collect::<Vec<_>>().join(" or ")).collect()
}

#[test]
fn edits_follow_alternatives() {
    let edit = |kind: &str, key: &str, name: &str| json!({ kind: { "student": "s", key: name } });
    assert_eq!(after(json!([edit("add_enrolment", "section", "Y")])), ["A or X or Y"]);
    assert_eq!(after(json!([edit("drop_enrolment", "section", "X")])), ["A or Y"]);
    assert_eq!(after(json!([edit("add_request", "course", "X")])), ["A or Y", "X"]);
    assert_eq!(after(json!([edit("drop_request", "course", "A"), edit("add_enrolment", "section", "Y")])), ["Y"]);
    let leaves = json!({ "drop_request": { "student": "r", "course": "B" } });
    assert_eq!(after(json!([leaves, { "cancel_section": { "section": "A" } }])), ["X or Y"]);
}

#[cfg(unix)]
#[test]
fn a_stored_term_keeps_alternatives_and_reports_weeks() {
    let requests = format!("{HEADER}s,LONG,,required\ns,A,Y,\n");
    let rooms = "room,capacity\nR1,9\nR2,9\nR3,9\n";
    let files = [
        ("term/sections.csv", SECTIONS),
        ("term/requests.csv", &requests),
        ("term/rooms.csv", rooms),
        ("term/preferences.csv", "section,days,start,end,penalty\nY,F,08:00,09:00,1\n"),
    ];
    let campus = crate::store::rig::Campus::with(&files);
    campus.publish("owner", &campus.solve("owner", ""));
    campus.ok("owner", "timetable files fall published --out out");
    assert_eq!(taken(&campus.folder), ["s LONG", "s Y"]);
    let summary: Value = serde_json::from_str(&campus.folder.read("out/summary.json")).unwrap();
    assert_eq!([&summary["requests_met_by_alternative"], &summary["weeks"]["students"]["days"]], [1, 2]);
}
