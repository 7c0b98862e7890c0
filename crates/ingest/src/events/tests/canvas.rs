//! Canvas's files, as Canvas means them.

use std::io::{Cursor, Write};

use super::campus::{Campus, day};
use crate::InputFile;
use crate::events::{Roster, RosterKind};

const HEADER: &str = "user_id,section_id,role,role_id,status\n";

fn roster(text: &str, roles: &[&str]) -> Roster {
    let roles: Vec<String> = roles.iter().map(ToString::to_string).collect();
    Roster::read_past_bad_rows(&[InputFile::new("enrollments.csv", text)], &roles).unwrap()
}

/// After files that are loaded a day apart.
fn after(files: &[&str], roles: &[&str]) -> Vec<String> {
    let mut campus = Campus::new();
    for (rows, as_of) in files.iter().zip(1..) {
        campus.load(&roster(&format!("{HEADER}{rows}"), roles), day(as_of));
    }
    campus.enrolments()
}

#[test]
fn a_student_stays_while_any_role_does() {
    let (both, roles) = ("S,A-1,student,3,active\nS,A-1,Auditor,7,active\n", ["Auditor", "3", "7"]);
    for ending in ["S,A-1,Auditor,,deleted", "S,A-1,,7,deleted", "S,A-1,student,,deleted", "S,A-1,ta,,deleted"] {
        assert_eq!(after(&[both, ending], &roles), ["S A-1"], "{ending}");
        assert_eq!(after(&[&format!("{both}{ending}")], &roles), ["S A-1"], "{ending}");
    }
    assert!(after(&[both, "S,A-1,Auditor,,deleted", "S,A-1,,3,deleted"], &roles).is_empty());
    // Nothing says that this id is not that of the role by which they came.
    assert!(after(&["S,A-1,student,,active", "S,A-1,,3,deleted"], &roles).is_empty());
}

#[test]
fn the_statuses_of_imports_and_of_reports_are_known() {
    let is_enrolled = |status: &str| {
        !after(&["S,A-1,student,,active", &format!("S,A-1,StudentEnrollment,,{status}")], &[]).is_empty()
    };
    assert_eq!(["Active", "invited", "creation_pending"].map(is_enrolled), [true; 3]);
    assert_eq!(
        ["concluded", "rejected", "completed", "inactive", "deleted_last_completed"].map(is_enrolled),
        [false; 5]
    );
}

#[test]
fn a_role_is_known_by_its_id_from_another_row_or_by_its_base() {
    let rows = "S,A-1,student,3,active\nT,A-1,,3,active\nP,A-1,teacher,4,active\nQ,A-1,,4,active\n";
    assert_eq!(after(&[rows], &[]), ["S A-1", "T A-1"]);
    let report = "user_id,section_id,role,status,base_role_type\n\
        S,A-1,Auditor,active,StudentEnrollment\nG,A-1,Grader,active,TaEnrollment\n";
    let mut campus = Campus::new();
    campus.load(&roster(report, &[]), day(1));
    assert_eq!(campus.enrolments(), ["S A-1"]);
}

#[test]
fn a_bad_row_is_told_of_and_refuses_only_a_snapshot() {
    let text = format!("{HEADER},A-1,student,,active\nS,A-1,student,,active\nT,A-1,student,,gone\nU,A-1,,9,active\n");
    let (mut campus, mut roster) = (Campus::new(), roster(&text, &[]));
    let loaded = campus.load(&roster, day(1));
    assert_eq!(campus.enrolments(), ["S A-1"]);
    assert_eq!(loaded.notes, ["Passed over 1 row with no id of a student or a section, from enrollments.csv, row 2."]);
    assert!(loaded.warnings[0].contains("row 4, column `status`, value `gone`"), "{:?}", loaded.warnings);
    assert!(loaded.warnings[1].contains("row 5, column `role_id`, value `9`"), "{:?}", loaded.warnings);
    roster.kind = RosterKind::Snapshot;
    assert_eq!(campus.load(&roster, day(2)).faults.len(), 2);
    assert_eq!(Roster::read(&[InputFile::new("enrollments.csv", text)], &[]).unwrap_err().0.len(), 2);
}

#[test]
fn an_archive_is_read_by_its_headers_and_its_terms_are_told_apart() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [
        ("x/people.csv", "user_id,login_id,status\n\"never closed,s,active\n"),
        ("__MACOSX/x/._enrollments.csv", "\0\u{5}\u{16}"),
        (
            "x/1.csv",
            "term_id,name,start_date,end_date\nf,Fall,2026-08-24T04:00:00Z,2026-12-20\ns,Spring,2027-01-11,2027-05-08",
        ),
        ("x/2.csv", "course_id,short_name,term_id\ncf,A,f\ncs,A,s\n"),
        ("x/3.csv", "section_id,course_id,name\nsf,cf,A-1\nss,cs,A-1\n"),
        ("x/enrollments.csv", "user_id,section_id,role,status\nS,sf,student,active\nNext,ss,student,active\n"),
        ("x/GRAD.CSV", "\u{feff}status,role,section_id,user_id\r\nactive,student,sf,G\r\n"),
    ] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    let (file, mut campus) = (InputFile::new("canvas.zip", archive.finish().unwrap().into_inner()), Campus::new());
    campus.load(&Roster::read(&[file], &[]).unwrap(), day(1));
    assert_eq!(campus.enrolments(), ["G A-1", "S A-1"]);
}
