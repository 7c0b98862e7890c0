//! The columns that say whom a time is barred to, which sections a group takes, and how hours and weeks are given.

use serde_json::json;
use timeweave_ingest::{InputFile, Settings};

use crate::loads::{attends, meetings};
use crate::reading::{columns, solve, term};
use crate::reading_cases::check;
use crate::support::Folder;

const TIMETABLE: &str = "out/timetable.csv";
const PATTERNS: (&str, &str) = ("patterns.csv", "days,start,end\nM,09:00,10:00\nT,09:00,10:00\n");
const TWO: (&str, &str) =
    ("sections.csv", "section,course,department,meetings,minutes\nA,ART,Arts,1,60\nB,BIO,Life,1,60\n");
/// A lecture, and labs that cannot move.
const LABS: (&str, &str) = (
    "sections.csv",
    "section,course,component,size,days,start,end,fixed\nLEC,BIO,lecture,40,W,09:00,10:00,yes\n\
     MON,BIO,lab,20,M,09:00,10:00,yes\nTUE,BIO,lab,20,T,09:00,10:00,yes\n",
);
const GROUPS: (&str, &str) = ("groups.csv", "group,course,students\nNorth,BIO,20\nSouth,BIO,20\n");

fn days(folder: &Folder) -> Vec<String> {
    solve(folder, 0);
    columns(folder, TIMETABLE, &["days"])
}

fn explain(folder: &Folder, parts: &[&str]) {
    folder.run(&["solve", "term", "--out", "out", "--iterations", "5000"]).says(1, parts);
}

#[test]
fn a_row_may_be_about_a_course_a_department_or_everyone() {
    for (file, penalty) in [("unavailable.csv", ""), ("preferences.csv", "5"), ("preferences.csv", "required")] {
        let last = if penalty.is_empty() { "note" } else { "penalty" };
        for (rows, expected) in [
            ("ART,,M,X\n,Life,T,X", ["T", "M"]),
            ("BIO,,M,X\n,Arts,T,X", ["M", "T"]),
            (",,M,X", ["T", "T"]),
            ("*,,T,X", ["M", "M"]),
        ] {
            let text = format!("course,department,days,{last}\n{}\n", rows.replace('X', penalty));
            assert_eq!(days(&term(&[TWO, PATTERNS, (file, &text)])), expected, "{text}");
        }
    }
}

#[test]
fn a_free_hour_for_the_campus_is_a_fault_to_break_and_a_reason() {
    let closed = ("unavailable.csv", "days,start,end\nMT,09:30,10:30\n");
    explain(&term(&[TWO, PATTERNS, closed]), &["unavailable.csv", "row 2"]);
    term(&[LABS, closed]).run(&["check", "term"]).says(1, &["MON", "TUE", "unavailable.csv, row 2"]);
}

#[test]
fn a_free_hour_holds_against_a_move_by_hand_and_a_what_if() {
    let sections = "section,days,start,end,room\nA,M,09:00,10:00,Elm\nB,M,09:00,10:00,Oak\n";
    let open = [("sections.csv", sections), ("rooms.csv", "room,capacity\nElm,20\nOak,20\n"), PATTERNS];
    let closed = [open[0], open[1], PATTERNS, ("unavailable.csv", "days,start,end\nT,09:00,10:00\n")];
    for (files, status) in [(&open[..], 0), (&closed[..], 1)] {
        let folder = term(files);
        let what_if = folder.run(&["what-if", "term", "--close-room", "Elm"]);
        what_if.says(status, &[if status == 0 { "T 09:00" } else { "nowhere to go" }]);
        let moved = folder.run(&["alternatives", "term", "--section", "A", "--to", "T 09:00"]);
        assert_eq!(moved.stdout.contains("A cannot meet T 09:00-10:00"), status == 1, "{}", moved.stdout);
    }
}

#[test]
fn a_name_under_an_unknown_header_does_not_close_the_campus() {
    let closed = ("unavailable.csv", "who,days,start,end\nAsh,M,09:00,10:00\n");
    term(&[TWO, closed]).run(&["check", "term"]).refuses(&["row 2", "column `who`", "every section"]);
}

#[test]
fn a_groups_row_steers_it_and_leaves_a_parallel_lab_to_others() {
    for (day, own, other) in [("M", "TUE", "MON"), ("T", "MON", "TUE")] {
        for (file, text) in [
            ("unavailable.csv", format!("group,days\nNorth,{day}\n")),
            ("preferences.csv", format!("group,days,penalty\nNorth,{day},5\n")),
        ] {
            let folder = term(&[LABS, GROUPS, (file, &text)]);
            solve(&folder, 0);
            assert_eq!([attends(&folder, "North"), attends(&folder, "South")], [["LEC", own], ["LEC", other]]);
        }
    }
    let folder = term(&[LABS, GROUPS, ("unavailable.csv", "group,days\nNorth,W\n")]);
    folder.run(&["check", "term"]).says(1, &["LEC", "North", "unavailable.csv, row 2"]);
}

#[test]
fn a_required_preference_forbids_a_room() {
    let rooms = ("rooms.csv", "room,capacity\nSnug,10\nVast,200\n");
    let sections = ("sections.csv", "section,size,meetings,minutes\nA,10,1,60\n");
    let with = |list: &str| {
        term(&[sections, rooms, ("preferences.csv", &format!("section,room,penalty\nA,{list},required\n"))])
    };
    let folder = with("Snug");
    solve(&folder, 0);
    assert_eq!(columns(&folder, TIMETABLE, &["room"]), ["Vast"]);
    explain(&with("Snug;Vast"), &["preferences.csv, row 2"]);
}

#[test]
fn hours_become_meetings_on_different_days_of_the_patterns() {
    let sections = ("sections.csv", "section,hours\nA,3\n");
    let folder = term(&[sections, ("patterns.csv", "days,start,end\nMW,09:00,09:50\nM,10:00,10:50\nM,14:00,14:50\n")]);
    solve(&folder, 0);
    assert_eq!(meetings(&folder), [("A".into(), "M".into(), 540, 650), ("A".into(), "W".into(), 540, 590)]);
    let one_day = ("patterns.csv", "days,start,end\nM,09:00,10:00\nM,14:00,15:00\n");
    explain(&term(&[("sections.csv", "section,hours\nA,1+1\n"), one_day]), &["different days"]);
}

#[test]
fn a_group_takes_its_section_and_nobody_else_does() {
    for (own, other) in [("MON", "TUE"), ("TUE", "MON")] {
        let groups = format!("group,course,section,students\nNorth,BIO,{own},10\n");
        let folder = term(&[LABS, ("groups.csv", &groups), ("requests.csv", "student,course\nS1,BIO\nS2,BIO\n")]);
        solve(&folder, 0);
        assert_eq!(attends(&folder, "North"), ["LEC", own]);
        assert!(!folder.read("out/enrollments.csv").contains(own));
        folder.write("old/timetable.csv", folder.read(TIMETABLE));
        for file in ["enrollments.csv", "group-enrollments.csv"] {
            let swapped =
                folder.read(&format!("out/{file}")).replace(own, "\0").replace(other, own).replace('\0', other);
            folder.write(&format!("old/{file}"), swapped);
        }
        let run = folder.run(&["check", "term", "--timetable", "old/timetable.csv"]);
        run.says(1, &["reserved for North (groups.csv, row 2)", "not the group's own section"]);
        for flags in [&["--from", "old/timetable.csv"][..], &["--exact"]] {
            folder.run(&[&["solve", "term", "--out", "out", "--iterations", "2000"], flags].concat()).says(0, &[]);
            assert_eq!(attends(&folder, "North"), ["LEC", own], "{flags:?}");
            assert_eq!(folder.read("out/enrollments.csv").matches(other).count(), 2, "{flags:?}");
        }
    }
}

#[test]
fn a_group_that_sections_name_cannot_be_in_two_at_once() {
    let rows = |second: &str| {
        format!(
            "section,course,group,days,start,end\nA1,ART,North,M,09:00,10:00\nA2,ART,South,T,09:00,10:00\nB,BIO,{second},M,09:00,10:00\n"
        )
    };
    check(&term(&[("sections.csv", &rows("South"))]), 0);
    term(&[("sections.csv", &rows("North"))]).run(&["check", "term"]).says(1, &["the group North is due in both"]);
}

#[test]
fn a_group_is_divided_among_labs_that_cannot_hold_it() {
    let sections = "section,course,component,group,size,hours\nLEC,BIO,lecture,North,40,1\nL1,BIO,lab,North,20,2\nL2,BIO,lab,North,20,2\n";
    let folder = term(&[("sections.csv", sections)]);
    assert_eq!(solve(&folder, 0)["requests_met"], 40);
    let rows = columns(&folder, "out/group-enrollments.csv", &["section"]);
    assert_eq!(["L1", "L2"].map(|lab| rows.iter().filter(|row| *row == lab).count()), [1, 1]);
}

#[test]
fn the_solver_chooses_odd_or_even_weeks() {
    for time in [
        "meetings,minutes\nA,Ash,odd or even,1,60\nB,Ash,even,1,60",
        "days,start,end\nA,Ash,odd or even,M,09:00,10:00\nB,Ash,odd,M,09:00,10:00",
    ] {
        let sections = format!("section,instructor,weeks,{time}\n");
        let folder = term(&[("sections.csv", &sections), ("patterns.csv", "days,start,end\nM,09:00,10:00\n")]);
        solve(&folder, 0);
        let mut weeks = columns(&folder, TIMETABLE, &["weeks"]);
        weeks.sort();
        assert_eq!(weeks, ["1;3;5;7;9;11;13;15", "2;4;6;8;10;12;14"]);
        for written in [TIMETABLE, "out/sections-updated.csv"] {
            folder.run(&["check", "term", "--timetable", written]).says(0, &[]);
        }
    }
}

#[test]
fn calendars_follow_a_swapped_day() {
    let settings = "[term]\nfirst_date = 2026-08-31\nlast_date = 2026-12-11\nday_swaps = { \"2026-10-13\" = \"M\" }\n";
    let sections =
        ("sections.csv", "section,days,start,end\nMON,M,09:00,10:00\nTUE,T,11:00,12:00\nBOTH,MT,14:00,15:00\n");
    let folder = term(&[sections, ("timeweave.toml", settings)]);
    solve(&folder, 0);
    let events = crate::calendars::events(&folder, "all.ics");
    let changes = |event: &String| event.lines().filter(|line| line.contains("20261013")).collect::<String>();
    assert_eq!(events.iter().map(changes).collect::<Vec<_>>(), ["RDATE:20261013T090000", "EXDATE:20261013T110000", ""]);
    for (wrong, words) in
        [("2027-10-13=M", "outside the term"), ("2026-10-13=MW", "one weekday"), ("soon", "one weekday")]
    {
        folder.run(&["check", "term", "--set", &format!("term.day_swaps={wrong}")]).refuses(&["term.day_swaps", words]);
    }
}

#[test]
fn check_lists_the_classes_at_non_standard_times() {
    let run = term(&[LABS, PATTERNS]).run(&["check", "term"]);
    run.says(0, &["non-standard times", "1 meeting. LEC W 09:00-10:00 (row 2)."]);
}

#[test]
fn bad_values_are_faults_with_their_place() {
    let folder = term(&[
        ("sections.csv", "section,course,hours\nA,ART,2+\nB,BIO,2\nC,CUE,90\nD,DOT,1\nE,ELK,1\n"),
        ("groups.csv", "group,section,students\nNorth,Z,10\n"),
        ("unavailable.csv", "group,department,days\nNorht,,M\n,Nowhere,T\n"),
        ("preferences.csv", "days,penalty\nM,requierd\n"),
    ]);
    folder.run(&["check", "term"]).refuses(&[
        "sections.csv, row 2, column `hours`",
        "sections.csv, row 4, column `hours`",
        "groups.csv, row 2, column `section`",
        "unavailable.csv, row 2, column `group`",
        "unavailable.csv, row 3, column `department`",
        "preferences.csv, row 2, column `penalty`",
    ]);
}

#[test]
fn they_hold_after_edits() {
    let sections = "section,course,group,hours\nA1,ART,North,1\nA2,ART,South,1\nB,BIO,North;South,2+1\n";
    let files =
        [("sections.csv", sections), ("unavailable.csv", "days\nM\n")].map(|(name, text)| InputFile::new(name, text));
    let reading = timeweave_ingest::read_as(&files, &Settings::default(), Default::default()).unwrap();
    let edits = json!([{"cancel_section": {"section": "A1"}}, {"add_section": {"section": "B2", "like": "B"}}]);
    let edited = reading.edited(&Settings::default(), &serde_json::from_value::<Vec<_>>(edits).unwrap());
    let term = edited.whole().unwrap().instance();
    assert_eq!(term.meetings.iter().map(|meeting| meeting.unavailable.len()).collect::<Vec<_>>(), [1; 5]);
    let spread = term.rules.iter().filter(|rule| rule.reason.starts_with("they are the hours of"));
    assert_eq!(spread.count(), 2);
    let due = term.students.iter().map(|part| term.additions().reserved().due(&term, part).0);
    let due: Vec<Vec<&str>> = due.map(|due| due.iter().map(|&id| &*term.sections[id].name).collect()).collect();
    assert_eq!(due, [vec!["B"], vec!["A2", "B"]]);
}
