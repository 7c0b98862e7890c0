//! OneRoster and Canvas exports, as the events that they stand for.

use std::io::{Cursor, Write};

use timeweave_ingest::InputFile;
use timeweave_ingest::events::{Event, Roster, RosterKind};
use timeweave_model::Timetable;

use crate::edits::{TABLES, read};

pub const ONE_ROSTER: &str =
    "sourcedId,status,dateLastModified,classSourcedId,schoolSourcedId,userSourcedId,role,primary,beginDate,endDate\n";

fn roster(files: &[(&str, &[u8])], roles: &[&str]) -> Result<Roster, String> {
    let files: Vec<_> = files.iter().map(|&(name, bytes)| InputFile::new(name, bytes)).collect();
    Roster::read(&files, &roles.iter().map(ToString::to_string).collect::<Vec<_>>())
        .map_err(|faults| faults.to_string())
}

/// For a term in which S1 is in BIO 101-1 and BIO 101-L1, on the 10th.
fn sentences(roster: &Roster) -> Vec<String> {
    let (term, as_of) = (read(&TABLES).term, "2026-09-10T00:00:00Z".parse().unwrap());
    let say = |text: &String| {
        let event = Event::read(text.as_bytes(), as_of);
        format!("{} on the {}", event.edits.unwrap()[0], &event.order.time.unwrap().to_string()[8..10])
    };
    roster.events(&term, &Timetable::present(&term), 1, as_of).events.iter().map(say).collect()
}

#[test]
fn a_bulk_archive_is_a_snapshot_whose_classes_go_by_their_codes() {
    let enrolments = format!(
        "\u{feff}{ONE_ROSTER}e1,,,c-9,s,S1,student,,,\ne2,,,c-7,s,S5,student,,,\ne3,,,c-7,s,T1,teacher,true,,\n"
    );
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [
        ("manifest.csv", "propertyName,value\nfile.enrollments,bulk\n"),
        ("classes.csv", "sourcedId,title,classCode\nc-9,Biology lab,BIO 101-L2\nc-7,MAT 110-1,\n"),
        ("export/enrollments.csv", &enrolments),
    ] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    let roster = roster(&[("export.zip", &archive.finish().unwrap().into_inner())], &[]).unwrap();
    assert_eq!((roster.kind, roster.others), (RosterKind::Snapshot, 1));
    // The lecture is not listed, but stays with its lab.
    let expected = ["S1 drops BIO 101-L1 on the 10", "S1 adds BIO 101-L2 on the 10", "S5 adds MAT 110-1 on the 10"];
    assert_eq!(sentences(&roster), expected);
}

#[test]
fn a_delta_has_the_times_of_its_rows_and_drops_nothing_else() {
    let rows = "e2,active,2026-09-03T10:00:00.000Z,MAT 110-1,s,S2,student,,,\n\
        e1,tobedeleted,2026-09-03T10:00:00.000Z,MAT 110-1,s,S2,student,,,\n\
        e3,tobedeleted,2026-09-05,MAT 120-1,s,S2,student,,,\n\
        e4,active,2026-09-04,MAT 120-1,s,S2,student,,,\n";
    let roster = roster(&[("enrollments.csv", (ONE_ROSTER.to_owned() + rows).as_bytes())], &[]).unwrap();
    assert_eq!(sentences(&roster), ["S2 adds MAT 110-1 on the 03", "S2 drops MAT 120-1 on the 05"]);
}

#[test]
fn canvas_rows_name_a_section_or_a_course_and_the_last_counts() {
    let rows = "status,role,user_integration_id,user_id,section_id,course_id\n\
        active,student,,12345678901234567,MAT 110-1,MAT 110\n\
        active,student,I7,,,MAT 120\nactive,student,,S3,,BIO 101\nactive,ta,,T1,MAT 110-1,\n\
        active,Auditor,,S4,MAT 110-1,\ninactive,Auditor,,S4,MAT 110-1,\n";
    let files = [("enrollments.csv", rows.as_bytes())];
    let fault = roster(&files, &[]).unwrap_err();
    assert!(fault.starts_with("enrollments.csv, row 6, column `role`, value `Auditor`: it is not known"), "{fault}");
    let expected = [
        "12345678901234567 adds MAT 110-1 on the 10",
        "I7 adds MAT 120-1 on the 10",
        "S3 asks for BIO 101 on the 10",
        "S4 drops MAT 110-1 on the 10",
    ];
    assert_eq!(sentences(&roster(&files, &["auditor"]).unwrap()), expected);
}

#[test]
fn what_cannot_be_understood_is_refused_with_its_row() {
    let faults = [
        ("name,size\nA,3\n".to_owned(), "holds no table of enrolments"),
        (format!("{ONE_ROSTER}e,gone,,A,s,S,student,,,\n"), "row 2, column `status`, value `gone`"),
        (format!("{ONE_ROSTER}e,active,9/3/26,A,s,S,student,,,\n"), "column `dateLastModified`, value `9/3/26`"),
        (format!("{ONE_ROSTER}e,,,A,s,,student,,,\n"), "row 2: this row lacks its student"),
        (format!("{ONE_ROSTER}e,,,A,s,1.23457E+16,student,,,\n"), "a spreadsheet has rounded"),
    ];
    for (text, message) in faults {
        let fault = roster(&[("enrollments.csv", text.as_bytes())], &[]).unwrap_err();
        assert!(fault.contains(message), "{fault}");
    }
}
