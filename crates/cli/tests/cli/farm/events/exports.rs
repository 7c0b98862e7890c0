//! Whole exports, loaded one after another into the example.

use std::io::{Cursor, Write};
use std::path::Path;

use super::{Desk, counts};
use crate::enrolment_files::ONE_ROSTER;
use crate::farm::rig::Process;
use crate::support::{Folder, Run, files_under, repository};

/// The example is `fall`, and runs from 31 August to 11 December 2026.
fn example(folder: &Folder) -> (Process, Desk<'_>) {
    let (server, desk) = Desk::alone(folder, "event_settle = '1h'");
    folder.copy(&repository("examples/campus"), "example");
    desk.json(&["term", "save", "fall", "example"], 0);
    (server, desk)
}

impl Desk<'_> {
    /// Zips a case, and loads it.
    fn load_case(&self, name: &str, flags: &[&str]) -> Run {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (path, bytes) in files_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/feeds").join(name)) {
            archive.start_file(path.to_str().unwrap(), zip::write::SimpleFileOptions::default()).unwrap();
            archive.write_all(&bytes).unwrap();
        }
        self.folder.write("export.zip", archive.finish().unwrap().into_inner());
        self.run(&[&["events", "load", "fall", "export.zip"], flags].concat())
    }

    /// Each student with each section that a timetable of `fall` gives them, in order.
    pub(super) fn rosters(&self, timetable: &str) -> Vec<String> {
        let _ = std::fs::remove_dir_all(self.folder.path("out"));
        self.run(&["timetable", "files", "fall", timetable, "--out", "out"]);
        let text = std::fs::read_to_string(self.folder.path("out/enrollments.csv")).unwrap_or_default();
        let rows = text.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>());
        let mut rosters: Vec<String> = rows.map(|cells| format!("{} {}", cells[0], cells[2])).collect();
        rosters.sort();
        rosters
    }
}

#[test]
fn an_export_of_three_terms_gives_this_one_and_its_deltas_need_no_classes() {
    let folder = Folder::with(&[]);
    let (_server, desk) = example(&folder);
    let run = desk.load_case("three-terms", &["--as-of", "2020-09-01T00:00:00Z"]);
    run.ends(0, &[]);
    assert!(run.stdout.contains("Passed over 2 rows of other terms"), "{}", run.stdout);
    assert_eq!(desk.rosters("present"), ["FALL1 MATH 101-01", "RETAKER MATH 101-01"]);

    let delta = |rows: &str, status| {
        folder.write("enrollments.csv", format!("{ONE_ROSTER}{rows}"));
        desk.json(&["events", "load", "fall", "enrollments.csv"], status)
    };
    let rows =
        "e1,tobedeleted,2020-09-02,c-fall,s1,FALL1,student,,,\ne4,tobedeleted,2020-09-02,c-old,s1,RETAKER,student,,,";
    assert_eq!(counts(&delta(rows, 0)["receipt"]), [1, 0, 0, 0]);
    assert_eq!(counts(&delta(rows, 0)["receipt"]), [0, 0, 1, 0]);
    assert_eq!(desk.rosters("present"), ["RETAKER MATH 101-01"]);

    // The record moves to a class that only the next export names.
    assert_eq!(counts(&delta("e3,active,2020-09-03,c-new,s1,RETAKER,student,,,", 1)["receipt"]), [1, 0, 0, 1]);
    folder.write("classes.csv", "sourcedId,classCode,termSourcedIds\nc-new,BIOL 201-01,2026FA\n");
    folder.write("manifest.csv", "propertyName,value\nfile.enrollments,absent\nfile.classes,delta\n");
    desk.json(&["events", "load", "fall", "classes.csv", "manifest.csv"], 0);
    assert_eq!(desk.rosters("present"), ["RETAKER BIOL 201-01"]);
    assert_eq!(desk.json(&["events", "status"], 0)["set_aside"], 0);
}

#[test]
fn the_end_of_one_role_leaves_a_student_who_has_another() {
    let folder = Folder::with(&[]);
    let (_server, desk) = example(&folder);
    desk.load_case("role-change", &["--student-role", "Auditor"]).ends(0, &[]);
    assert_eq!(desk.rosters("present"), ["C1 BIOL 201-01"]);
}

#[test]
fn every_file_of_enrolments_in_an_archive_is_read_and_a_bad_row_is_a_warning() {
    let folder = Folder::with(&[]);
    let (_server, desk) = example(&folder);
    desk.load_case("two-files", &[]).ends(0, &[]);
    assert_eq!(desk.rosters("present"), ["G1 BIOL 201-01", "U1 BIOL 201-01"]);

    let rows = "user_id,section_id,role,status\nG1,BIOL 201-01,student,deleted\nU1,BIOL 201-01,student,left\n";
    folder.write("more.csv", rows);
    let answer = desk.json(&["events", "load", "fall", "more.csv"], 1);
    assert!(answer["warnings"][0].as_str().unwrap().contains("more.csv, row 3, column `status`"), "{answer}");
    desk.run(&["events", "load", "fall", "more.csv", "--snapshot", "--force"]).refuses(&["more.csv, row 3"]);
    assert_eq!(desk.rosters("present"), ["U1 BIOL 201-01"]);
}
