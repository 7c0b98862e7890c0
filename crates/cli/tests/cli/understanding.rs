//! No success without understanding: what is not read is refused.

use serde_json::json;

use crate::reading::{meetings, read, solve, term};
use crate::reading_cases::{check, mend};
use crate::support::Folder;

const EXPORT: &str = "CRN,Course,Room,Instructor,Days,Begin,End\n\
    1,GEO 101,Ash 1,Ida Voss,MW,09:00,10:15\n2,HIS 110,Ash 1,Mira Vance,TR,09:00,10:15\n3,ART 130,Ash 2,Lena Marsh,F,11:00,12:15\n";

#[test]
fn one_row_whose_time_is_lost_is_refused_by_row_and_column() {
    for (row, parts) in [
        ("F,11:OO,12:15\n", ["column `Begin`", "`11:OO`"]),
        ("Fri?,11:00,12:15\n", ["column `Days`", "`Fri?`"]),
        ("F,25:00,26:15\n", ["column `Begin`", "`25:00`"]),
        ("F,morning,\n", ["column `Begin`", "`morning`"]),
        ("F,11:00,\n", ["column `Begin`", "no end"]),
        ("F,,12:15\n", ["column `End`", "no start"]),
        ("F,11:00,11:00\n", ["column `End`", "ends as it starts"]),
        ("#N/A,#N/A,#N/A\n", ["column `Days`", "a spreadsheet's error"]),
        ("F", ["column `Begin`", "cut short"]),
    ] {
        let run = term(&[("export.csv", &EXPORT.replace("F,11:00,12:15\n", row))]).run(&["check", "term"]);
        run.refuses(&parts);
        run.refuses(&["export.csv, row 4"]);
    }
}

#[test]
fn a_row_that_says_it_has_no_time_needs_none() {
    for row in [",,", "TBA,TBA,TBA", "Varies,See the instructor,", "F,00:00,00:00"] {
        let folder = term(&[("export.csv", &EXPORT.replace("F,11:00,12:15", row))]);
        assert_eq!(check(&folder, 0)["needing_no_time"], json!(["3"]), "{row}");
    }
}

#[test]
fn a_table_with_no_times_or_no_header_is_refused() {
    term(&[("sections.csv", "section,size\nA,20\n")]).run(&["check", "term"]).refuses(&["no row says when"]);
    let rows = "GEO 101,MW,09:00-10:15\nHIS 110,TR,09:00-10:15\nART 130,MWF,11:00-11:50\n";
    term(&[("export.csv", rows)]).run(&["check", "term"]).refuses(&["row 1", "no header"]);
}

#[test]
fn two_meetings_with_only_a_comma_or_a_word_between_them_are_both_read() {
    for cell in ["Mon 9:00-10:00 A 1, Wed 2-3pm B 1-3", "Mon 9:00-10:00 A 1 and Wed 14:00-15:00 B 1-3"] {
        let reading = read(&[("export.csv", &format!("CRN,Schedule\n1,\"{cell}\"\n"))]);
        assert_eq!(meetings(&reading), ["1 M 09:00-10:00 @A 1", "1 W 14:00-15:00 @B 1-3"]);
    }
}

#[test]
fn bare_numbers_are_hours_only_if_they_are_spread_like_them() {
    let export = |first: &str| term(&[("export.csv", &format!("CRN,Day,Time\n1,Mon,{first}\n2,Mon,1-3\n"))]);
    export("3-4").run(&["check", "term"]).refuses(&["column `Time`", "periods or hours", "reading.twelve_hour"]);
    assert_eq!(export("3-4").run(&["check", "term", "--set", "reading.twelve_hour=true"]).status, 0);
    assert_eq!(check(&export("10-12"), 0)["timed"], 2);
}

#[test]
fn hours_and_closures_that_are_not_read_are_refused() {
    let sections = "section,days,start,end,hours\nA,M,09:00,10:00,\nB,,,,two\n";
    term(&[("sections.csv", sections)]).run(&["check", "term"]).refuses(&["row 3, column `hours`"]);
    let closed = "Room,Day,From,To\nAsh 1,Mundy,7:00,8:00\nAsh 2,Mon,7:00,8:00\n";
    term(&[("export.csv", EXPORT), ("unavailable.csv", closed)]).run(&["check", "term"]).refuses(&["`Mundy`"]);
}

#[test]
fn a_second_meeting_in_columns_of_other_names_is_asked_about() {
    let export =
        "CRN,Days,Time,Lab day,Lab time,Exam time\n1,MW,9:00-10:00,F,13:00-15:00,8:00\n2,TR,9:00-10:00,,,8:00\n";
    let folder = term(&[("export.csv", export)]);
    folder.run(&["check", "term"]).refuses(&["column `Lab time`", "`days 2` and `time 2`"]);
    let settings = "[files.export.columns]\n'Lab day' = 'days 2'\n'Lab time' = 'time 2'\n";
    assert_eq!(meetings(&read(&[("export.csv", export), ("timeweave.toml", settings)])).len(), 3);
}

#[test]
fn the_sheet_that_is_most_like_a_timetable_is_not_passed_over() {
    let plan = "Fach,Wann,Wo\nGeo,Montag 9:00-10:00,H 1\nKunst,Montag 9:00-10:00,H 1\n";
    let folder = term(&[("sections.csv", "section,meetings,minutes\nA,1,60\n"), ("plan.csv", plan)]);
    folder.run(&["check", "term"]).refuses(&["plan.csv", "more like a timetable", "table = \"ignore\""]);
    folder.write("term/timeweave.toml", "[files.'plan.csv']\ntable = 'ignore'");
    solve(&folder, 0);
}

#[test]
fn a_mark_that_is_not_understood_never_frees_a_class() {
    let export = "CRN,Days,Time,Room,Instructor,Locked\n1,M,9-10AM,A 1,Ida Voss,do not move\n2,M,9-10AM,A 1,Ben Orr,\n";
    term(&[("export.csv", export)]).run(&["check", "term"]).refuses(&["column `Locked`, value `do not move`"]);
    let continued = export.replace("do not move\n", "*\n,W,9-10AM,A 1,,\n");
    for (export, fixed) in [(export, &[true, false][..]), (&continued, &[true, true, false])] {
        let meetings = read(&[("export.csv", export)]).term.meetings;
        assert_eq!(meetings.iter().map(|it| it.fixed_time && it.fixed_room).collect::<Vec<_>>(), fixed);
    }
    let partly = "section,days,minutes,room,fixed\nA,MW,75,Ash 1,yes\n";
    term(&[("sections.csv", partly)]).run(&["check", "term"]).refuses(&["only a part of its time"]);
}

#[test]
fn phones_terms_and_offices_are_neither_courses_nor_rooms() {
    let export = "Contact,Reach,Intake,Office,CRN,Days,Time\n\
        555-0101,Ext 4411,Fall 2026,Elm 12,1,M,9:00-10:00\n555-0102,Ext 4412,Fall 2025,Elm 14,2,T,9:00-10:00\n";
    assert_eq!(meetings(&read(&[("export.csv", export)])), ["1 M 09:00-10:00", "2 T 09:00-10:00"]);
    assert!(read(&[("export.csv", export)]).understanding.tables[0].columns.iter().all(|column| !column.guessed));
}

#[test]
fn like_faults_are_said_once_with_their_rows() {
    let rows: String = (0..30).map(|row| format!("S{row},size {row},1,60\n")).collect();
    let run = term(&[("sections.csv", &format!("section,size,meetings,minutes\n{rows}"))]).run(&["check", "term"]);
    run.refuses(&["row 2, column `size`", "likewise in 29 more rows: 3, 4, 5", "`size 1`"]);
    assert_eq!(run.stderr.lines().count(), 1);
}

#[test]
fn a_row_of_units_is_no_section() {
    for units in [",,,min", "(name),students,per week,minutes", ",-,-,-"] {
        let reading = read(&[("sections.csv", &format!("section,size,meetings,minutes\n{units}\nA,20,1,60\n"))]);
        assert_eq!((reading.term.sections.len(), &*reading.understanding.tables[0].left_out[0].reason), (1, "units"));
    }
}

#[test]
fn the_samples_of_the_template_give_way_to_the_users_own_rows() {
    let folder = Folder::with(&[]);
    folder.run(&["init", "term"]);
    // One row is typed over, and its mark is left standing.
    mend(
        &folder,
        "sections.csv",
        &[("\nHIST 340-01,HIST 340,seminar,,HIST,HIST Faculty 1", "\nLAW 1,LAW,,,,Ida Voss")],
    );
    mend(&folder, "rooms.csv", &[("\nElm 102,", "\nMoot Hall,")]);
    let summary = solve(&folder, 0);
    assert_eq!((&summary["sections"], &summary["requests"]), (&1.into(), &0.into()));
    assert!(
        folder.read("out/timetable.csv").contains("Moot Hall") && !summary["notes"].to_string().contains("Warning")
    );
    assert_eq!(folder.run(&["check", "term", "--timetable", "out/sections-updated.csv"]).status, 0);
}

#[test]
fn the_template_workbook_holds_the_terms_dates_and_the_settings_come_first() {
    let book = timeweave_ingest::InputFile::new("a.xlsx", timeweave_generate::template::workbook().unwrap());
    let calendar = crate::reading::read_files(std::slice::from_ref(&book)).term.calendar.unwrap();
    assert_eq!((calendar.time_zone.as_deref(), calendar.holidays.len()), (Some("America/New_York"), 3));
    let settings = timeweave_ingest::InputFile::new("timeweave.toml", "[term]\nfirst = 2026-08-24\nlast = 2026-12-18");
    assert_eq!(crate::reading::read_files(&[book, settings]).term.weeks, 17);
    let sheet = "first_date,last_date\n31 Febuary,2026-12-11\n";
    term(&[("export.csv", EXPORT), ("term.csv", sheet)])
        .run(&["check", "term"])
        .refuses(&["term.csv, row 2, column `first_date`"]);
}
