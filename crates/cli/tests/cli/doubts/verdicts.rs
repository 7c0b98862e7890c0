//! The worklist, and what a person's word on it does.

use calamine::{Reader, Xlsx};

use super::{check, export, messages, moves, rows, solve};
use crate::reading::columns;
use crate::support::Folder;

/// Two called Lee, a double booking, and a class that shows another time.
pub const ROWS: [&str; 5] = [
    "LAW 669,01,Torts,TR,14:00,15:15,Elm 1,Lee,30,40",
    "GEO 103,01,Dinosaurs,TR,14:00,15:15,Elm 2,Lee,30,40",
    "ART 130,01,Colour,MW,10:00,11:15,Elm 1,Orr,30,40",
    "HIS 110,01,Ports,MW,10:30,11:45,Elm 1,Rao,30,40",
    "HIS 220,01,Empires,MW,08:00,09:15,Elm 2,Zed,30,40",
];

/// Fills in the verdicts of what `check` wrote, in order, and puts that among the input.
fn mark(folder: &Folder, verdicts: &[&str]) {
    let mut reader = csv::Reader::from_path(folder.path("checked/findings.csv")).unwrap();
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(reader.headers().unwrap()).unwrap();
    for (row, verdict) in reader.records().zip(verdicts) {
        writer
            .write_record(row.unwrap().iter().enumerate().map(|(at, cell)| if at == 4 { verdict } else { cell }))
            .unwrap();
    }
    folder.write("term/findings.csv", writer.into_inner().unwrap());
}

fn listed(folder: &Folder) -> Vec<String> {
    columns(folder, "checked/findings.csv", &["rule", "sections", "grade", "verdict", "rows"])
}

#[test]
fn check_writes_the_findings_worst_first_with_their_rows_and_the_workbook_has_them() {
    let folder = export(&ROWS, "Elm 1,40; Elm 2,40");
    check(&folder, 1);
    let expected = [
        "room clash ART 130-01;HIS 110-01 fault  export.csv, rows 4, 5",
        "instructor clash LAW 669-01;GEO 103-01 doubt  export.csv, rows 2, 3",
    ];
    assert_eq!(listed(&folder), expected);
    assert!(folder.read("checked/report.html").contains("only the surname Lee"));
    assert!(folder.read("checked/summary.json").contains("\"doubts\""));

    solve(&folder, &[], 0);
    assert_eq!(moves(&folder), ["HIS 110-01 MW 10:30-11:45 Elm 2"]);
    let mut book: Xlsx<_> = calamine::open_workbook(folder.path("out/timetable.xlsx")).unwrap();
    assert_eq!(book.worksheet_range("findings").unwrap().get((1, 3)).unwrap(), "doubt");
    let sheet = book.worksheet_range("timetable").unwrap();
    let ends: Vec<String> =
        sheet.rows().take(2).map(|row| row[row.len() - 3..].iter().map(|cell| format!("{cell} ")).collect()).collect();
    assert_eq!(ends, ["title size seats ", "Torts 30 40 "]);
}

#[test]
fn real_makes_a_doubt_a_fault_and_fine_puts_a_fault_to_rest() {
    let folder = export(&ROWS, "");
    check(&folder, 1);
    mark(&folder, &["fine", "Real"]);
    let checked = check(&folder, 1);
    assert_eq!(
        (&checked["violations_by_rule"], &checked["doubts"]),
        (&serde_json::json!({"instructor clash": 1}), &serde_json::json!([]))
    );
    solve(&folder, &[], 0);
    let moved = moves(&folder);
    assert!(moved.len() == 1 && ["LAW", "GEO"].contains(&&moved[0][..3]), "{moved:?}");
}

#[test]
fn verdicts_last_through_a_new_export_and_cover_nothing_new() {
    let folder = export(&ROWS, "");
    check(&folder, 1);
    mark(&folder, &["fine", "fine"]);
    assert_eq!(messages(&check(&folder, 0), "doubts"), [""; 0]);

    // The rows are in another order, the two called Lee have parted, and a third class joins the double booking.
    let parted = ROWS[0].replace("TR", "F");
    let newcomer = "ECO 290,01,Markets,M,11:30,12:30,Elm 1,Yew,30,40";
    folder.write("term/export.csv", rows(&[newcomer, ROWS[4], ROWS[3], ROWS[2], ROWS[1], &parted]));
    folder.write("term/findings.csv", folder.read("checked/findings.csv"));
    check(&folder, 1);
    let expected = [
        "room clash ECO 290-01;HIS 110-01 fault  export.csv, rows 2, 4",
        "room clash ART 130-01;HIS 110-01 fault fine export.csv, rows 4, 5",
        "instructor clash GEO 103-01;LAW 669-01  fine ",
    ];
    assert_eq!(listed(&folder), expected);
}

#[test]
fn one_of_a_group_can_be_told_from_the_rest() {
    let lee = |course: &str, room| format!("{course},01,{course},M,09:00,10:00,Elm {room},Lee,9,9");
    let folder = export(&[&lee("LAW 1", 1), &lee("GEO 2", 2), &lee("ART 3", 3)], "");
    assert_eq!(messages(&check(&folder, 0), "doubts").len(), 1);
    mark(&folder, &["fine"]);
    folder.write("term/findings.csv", folder.read("term/findings.csv") + "instructor clash,GEO 2-01;ART 3-01,,,real\n");
    for _ in 0..2 {
        let checked = check(&folder, 1);
        assert_eq!(checked["violations"].as_array().unwrap().len(), 1);
        assert_eq!(checked["violations"][0]["sections"], serde_json::json!(["GEO 2-01", "ART 3-01"]));
        assert_eq!(checked["doubts"], serde_json::json!([]));
        folder.write("term/findings.csv", folder.read("checked/findings.csv"));
    }
}

#[test]
fn a_word_that_is_no_verdict_is_refused() {
    let folder = export(&ROWS, "");
    check(&folder, 1);
    mark(&folder, &["", "ok"]);
    folder.run(&["check", "term"]).refuses(&["findings.csv, row 3", "`ok`", "`real` or `fine`"]);
}

#[test]
fn verdicts_that_are_written_into_the_output_are_never_lost() {
    let folder = export(&ROWS, "");
    check(&folder, 1);
    let marked = folder.read("checked/findings.csv").replace(",fault,,,", ",fault,fine,they swap weekly,");
    folder.write("checked/findings.csv", &marked);
    folder.run(&["check", "term", "checked/findings.csv", "--out", "checked"]).ends(0, &[]);
    assert!(folder.read("checked/findings.csv").contains(",fault,fine,they swap weekly,"));

    let marked = folder.read("checked/findings.csv");
    folder.run(&["check", "term", "--out", "checked"]).ends(1, &["findings-marked.csv"]);
    assert_eq!(folder.read("checked/findings-marked.csv"), marked);
}

#[test]
fn a_doubt_excuses_only_the_places_that_the_file_has() {
    let folder = export(&[ROWS[0], ROWS[1], ROWS[4]], "");
    solve(&folder, &[], 0);
    folder.write("both.csv", folder.read("out/timetable.csv").replace("TR,14:00,15:15", "MW,08:00,09:15"));
    let checked = folder.run(&["check", "term", "--timetable", "both.csv", "--json"]).summary(1);
    assert_eq!(checked["violations_by_rule"]["instructor clash"], 1);
}

#[test]
fn a_repair_and_a_what_if_leave_a_doubt_alone() {
    let folder = export(&ROWS, "Elm 1,40; Elm 2,40");
    solve(&folder, &[], 0);
    folder.write("before.csv", folder.read("out/timetable.csv"));
    let repaired = solve(&folder, &["--from", "before.csv"], 0);
    assert_eq!((&repaired["changed"], messages(&repaired, "doubts").len()), (&0.into(), 1));

    let command = "what-if term --from before.csv --cancel ART_130-01 --iterations 2000 --threads 1 --json";
    let words: Vec<String> = command.split(' ').map(|word| word.replace('_', " ")).collect();
    let compared = folder.run(&words.iter().map(String::as_str).collect::<Vec<_>>()).summary(0);
    assert_eq!(compared["after"]["changed"], 0);
    assert_eq!(compared["after"]["doubts"], compared["before"]["doubts"]);
}
