//! The files that `solve` writes: that they read back, and that names stay text in them.

use calamine::{Data, Reader, Xlsx};
use serde_json::Value;

use crate::calendars::{events, property};
use crate::support::Folder;

/// Solves briefly into `out`, and gives the summary.
#[track_caller]
pub fn solve(folder: &Folder, input: &str, flags: &[&str], status: i32) -> Value {
    let arguments = ["solve", input, "--out", "out", "--iterations", "20000", "--threads", "1", "--json"];
    folder.run(&[&arguments, flags].concat()).summary(status)
}

/// Asserts that `check` finds in a written timetable what `solve` said of it.
#[track_caller]
pub fn assert_reads_back(folder: &Folder, input: &str, file: &str, solved: &Value) {
    let checked = folder.run(&["check", input, "--timetable", file, "--json"]).summary(0);
    for key in ["placed", "costs", "requests_met", "room_fit", "changed"] {
        assert_eq!(checked[key], solved[key], "{key} of {file}");
    }
}

const SECTION: &str = "=HYPERLINK(\"x\"),<script>alert(1)</script>";
const ROOM: &str = "@../../<img src=x>\\ é";
const INSTRUCTOR: &str = "+Lee, \"Sam\" & </style> 李李李李李李李李李李李李李李李李李李李李李李李李李李李李";

fn hostile() -> Folder {
    let [section, room, instructor] =
        [SECTION, ROOM, INSTRUCTOR].map(|name| format!("\"{}\"", name.replace('"', "\"\"")));
    let sections = format!(
        "section,course,department,instructor,size,meetings,minutes\n{section},-C,<b>D</b>,{instructor},1,1,60\n\
         ''=B,＝B,<b>D</b>,,1,1,60\n"
    );
    let folder = Folder::with(&[
        ("term/sections.csv", &sections),
        ("term/rooms.csv", &format!("room,capacity\n{room},10\n")),
        ("term/patterns.csv", "days,start,end\nM,09:00,10:00\nT,09:00,10:00\n"),
        ("term/requests.csv", "student,course\n=S1,-C\n=S1,＝B\n=S2,-C\n"),
        ("term/timeweave.toml", "[term]\nfirst_date = \"2026-08-31\"\nlast_date = \"2026-12-11\"\n"),
    ]);
    let solved = solve(&folder, "term", &["--student-calendars"], 0);
    assert_reads_back(&folder, "term", "out/timetable.csv", &solved);
    folder
}

#[test]
fn no_cell_of_a_csv_file_can_run_as_a_formula() {
    let folder = hostile();
    for file in ["timetable", "enrollments", "unmet", "advice-pairs", "advice-seats", "calendars/index"] {
        let rows: Vec<_> = csv::Reader::from_path(folder.path(&format!("out/{file}.csv"))).unwrap().records().collect();
        assert!(!rows.is_empty(), "{file}");
        assert!(
            rows.iter().flat_map(|row| row.as_ref().unwrap()).all(|cell| !cell.starts_with(['=', '+', '-', '@', '＝']))
        );
    }
    assert!(folder.read("out/timetable.csv").contains("\n''=B,'＝B,"));
}

#[test]
fn names_are_strings_in_the_workbook() {
    let folder = hostile();
    let mut book: Xlsx<_> = calamine::open_workbook(folder.path("out/timetable.xlsx")).unwrap();
    assert_eq!(book.sheet_names()[..4], ["timetable", "by room", "by instructor", "by department"]);
    for sheet in book.sheet_names() {
        assert!(book.worksheet_formula(&sheet).unwrap().is_empty(), "{sheet}");
    }
    let mut cell = |sheet, column| book.worksheet_range(sheet).unwrap().get((1, column)).cloned().unwrap();
    assert_eq!(
        [cell("timetable", 0), cell("by room", 0), cell("by instructor", 0)],
        [SECTION, ROOM, INSTRUCTOR].map(|name| Data::String(name.into()))
    );
}

#[test]
fn names_are_text_in_the_report_which_needs_no_other_file() {
    let page = hostile().read("out/report.html");
    assert!(page.contains("&lt;script&gt;alert(1)") && page.contains("&lt;img src=x&gt;"));
    assert!(["<script", "<img", "<link", "<b>D", "url(", "http:", "https:"].iter().all(|tag| !page.contains(tag)));
    assert_eq!(page.matches("</style>").count(), 1);
}

#[test]
fn names_are_text_in_calendars_and_harmless_as_file_names() {
    let folder = hostile();
    let [file] = &folder.path("out/calendars/rooms").read_dir().unwrap().collect::<Vec<_>>()[..] else { panic!() };
    let file = file.as_ref().unwrap().file_name().into_string().unwrap();
    assert!(file.starts_with("img-src-x-é_"), "{file}");
    let event = &events(&folder, &format!("rooms/{file}"))[0];
    for (name, text) in [("SUMMARY", SECTION), ("LOCATION", ROOM), ("DESCRIPTION", INSTRUCTOR)] {
        assert_eq!(property(event, name), text.replace('\\', "\\\\").replace(',', "\\,"));
    }
}

#[test]
fn a_section_with_two_meetings_is_written_and_read_back_as_it_is() {
    let sections = "section,course,days,start,end,room,instructor,weeks\nS,C,M,09:00,10:00,A,Lee;Kim,\n\
                    S,C,W,14:00,15:00,B,Lee,1-3;5\nT,D,,,,,,\n";
    let settings = "[term]\nfirst_date = \"2026-08-31\"\nlast_date = \"2026-12-11\"\n";
    let folder = Folder::with(&[("term/sections.csv", sections), ("term/timeweave.toml", settings)]);
    let solved = solve(&folder, "term", &[], 0);
    assert_eq!(folder.read("out/timetable.csv"), sections);
    assert_eq!(solved["needing_no_time"], serde_json::json!(["T"]));
    assert_eq!(folder.read("out/changes.csv").lines().count(), 1);
    assert_reads_back(&folder, "term", "out/timetable.csv", &solved);
}

#[test]
fn the_advised_rules_can_be_used_as_they_are() {
    let folder = Folder::with(&[
        (
            "term/sections.csv",
            "section,course,size,days,start,end,room,fixed\nA1,A,5,M,09:00,10:00,R1,yes\nB1,B,5,M,09:00,10:00,R2,yes\n",
        ),
        ("term/requests.csv", "student,course\nS1,A\nS1,B\n"),
    ]);
    solve(&folder, "term", &[], 0);
    assert!(folder.read("out/unmet.csv").contains(",clash,"));
    let advice = folder.read("out/advice-pairs.csv");
    let rules: String = advice.lines().map(|row| row.split(',').take(3).collect::<Vec<_>>().join(",") + "\n").collect();
    folder.write("term/rules.csv", rules);
    assert_eq!(folder.run(&["check", "term", "--json"]).summary(1)["violations_by_rule"]["not overlap"], 1);
}
