//! The calendars, with their recurrences expanded by the `rrule` crate, and read back by Python's `icalendar`.

use std::collections::HashSet;

use rrule::RRuleSet;

use crate::outputs::solve;
use crate::support::{Folder, Run, repository, tool};

const FALL: &str = "[term]\nfirst_date = \"2026-08-31\"\nlast_date = \"2026-12-11\"\n";
const NEW_YORK: &str = "time_zone = \"America/New_York\"\n";
const ROOMS: &str = "room,capacity\nHall,100\nAnnex,100\n";

fn term(rows: &str, settings: &str) -> Folder {
    let sections = format!("section,days,start,end,room,size,instructor,weeks,first_date,last_date\n{rows}");
    Folder::with(&[("term/sections.csv", &sections), ("term/rooms.csv", ROOMS), ("term/timeweave.toml", settings)])
}

/// The events of a calendar, unfolded, after checking the form of its lines.
pub fn events(folder: &Folder, path: &str) -> Vec<String> {
    let text = folder.read(&format!("out/calendars/{path}"));
    assert!(text.starts_with("BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:") && text.ends_with("END:VCALENDAR\r\n"));
    assert!(text.split("\r\n").all(|line| line.len() <= 75 && !line.contains(['\r', '\n'])));
    let text = text.replace("\r\n ", "");
    assert_eq!(text.matches("\nBEGIN:").count() + 1, text.matches("\nEND:").count());
    text.split("\nBEGIN:VEVENT\r\n")
        .skip(1)
        .map(|event| event.split("\nEND:VEVENT").next().unwrap().to_owned())
        .collect()
}

pub fn property<'a>(event: &'a str, name: &str) -> &'a str {
    event.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(':')).unwrap().trim_end_matches('\r')
}

/// Each start of the one event of these rows, with its offset.
fn starts(rows: &str, settings: &str) -> Vec<String> {
    let folder = term(rows, settings);
    solve(&folder, "term", &[], 0);
    let [event] = &events(&folder, "rooms/Hall.ics")[..] else { panic!("one event was expected") };
    let lines = event.lines().filter(|line| ["DTSTART", "RRULE", "EXDATE"].iter().any(|name| line.starts_with(name)));
    let set: RRuleSet = lines.collect::<Vec<_>>().join("\n").parse().unwrap();
    let starts: Vec<_> = set.clone().all(500).dates;
    assert_eq!(starts[0], *set.get_dt_start(), "DTSTART must be a real meeting");
    starts.iter().map(|start| start.format("%m-%d %H:%M%z").to_string()).collect()
}

fn in_new_york(rows: &str) -> Vec<String> {
    starts(rows, &format!("{FALL}{NEW_YORK}"))
}

#[test]
fn a_friday_evening_class_keeps_its_last_meeting() {
    let starts = in_new_york("A,F,19:30,21:00,Hall,20,,,,\n");
    assert_eq!((starts.len(), starts[14].as_str()), (15, "12-11 19:30-0500"));
}

#[test]
fn a_class_starts_on_its_own_weekday_and_keeps_its_local_time() {
    let starts = in_new_york("A,TR,09:00,10:15,Hall,20,,,,\n");
    assert_eq!(starts[0], "09-01 09:00-0400");
    assert_eq!(starts[17..19], ["10-29 09:00-0400", "11-03 09:00-0500"]);
}

#[test]
fn a_holiday_takes_out_its_meeting_even_the_first() {
    let with =
        |holiday| starts("A,M,09:00,10:00,Hall,20,,,,\n", &format!("{FALL}{NEW_YORK}holidays = [\"{holiday}\"]"));
    let starts = with("2026-09-07");
    assert_eq!((starts.len(), starts[1].as_str()), (14, "09-14 09:00-0400"));
    assert_eq!(with("2026-08-31")[0], "09-07 09:00-0400");
}

#[test]
fn alternate_weeks_gaps_and_a_sections_own_dates_are_kept() {
    let days = |row| in_new_york(row).iter().map(|start| start[..5].to_owned()).collect::<Vec<_>>().join(" ");
    assert_eq!(days("A,W,09:00,10:00,Hall,20,,even,,\n"), "09-09 09-23 10-07 10-21 11-04 11-18 12-02");
    assert_eq!(days("A,MU,09:00,10:00,Hall,20,,1;3;7,,\n"), "08-31 09-06 09-14 09-20 10-12 10-18");
    assert_eq!(days("A,F,09:00,10:00,Hall,20,,1-2;5,,\n"), "09-04 09-11 10-02");
    assert_eq!(days("A,MW,09:00,10:00,Hall,20,,,2026-10-06,2026-10-19\n"), "10-07 10-12 10-14 10-19");
}

#[test]
fn the_zone_is_described_with_its_changes_east_of_greenwich_too() {
    let settings = format!("{FALL}time_zone = \"Australia/Sydney\"");
    assert_eq!(starts("A,MTWRFS,08:00,09:00,Hall,20,,,,\n", &settings).last().unwrap(), "12-11 08:00+1100");
    let folder = term("A,M,09:00,10:00,Hall,20,,,,\n", &settings);
    solve(&folder, "term", &[], 0);
    let zone = "TZID:Australia/Sydney\nBEGIN:STANDARD\nDTSTART:20260405T030000\nTZOFFSETFROM:+1100\nTZOFFSETTO:+1000\n\
        TZNAME:AEST\nEND:STANDARD\nBEGIN:DAYLIGHT\nDTSTART:20261004T020000\nTZOFFSETFROM:+1000\nTZOFFSETTO:+1100\n";
    assert!(folder.read("out/calendars/all.ics").replace('\r', "").contains(zone));
}

#[test]
fn unplaced_and_online_sections_are_listed_as_left_out() {
    let sections = "section,size,meetings,minutes,room\nFits,20,1,60,\nHuge,500,1,60,\nOnline,20,,,Online\n";
    let folder = term("", &format!("{FALL}{NEW_YORK}"));
    folder.write("term/sections.csv", sections);
    folder.write("term/patterns.csv", "days,start,end\nM,09:00,10:00\n");
    solve(&folder, "term", &[], 1);
    assert_eq!(events(&folder, "all.ics").iter().map(|event| property(event, "SUMMARY")).collect::<Vec<_>>(), ["Fits"]);
    let left_out = "section,reason\nHuge,it is not placed\nOnline,it has no meeting time\n";
    assert_eq!(folder.read("out/calendars/left-out.csv"), left_out);
}

#[test]
fn a_moved_section_keeps_its_uid_and_two_terms_share_none() {
    let uids = |rows: &str, settings: &str| {
        let folder = term(rows, settings);
        solve(&folder, "term", &[], 0);
        let named = |event: &String| (property(event, "SUMMARY").to_owned(), property(event, "UID").to_owned());
        events(&folder, "all.ics").iter().map(named).collect::<HashSet<_>>()
    };
    let rows = "A,M,09:00,10:00,Hall,20,,,,\nA,W,14:00,15:00,Hall,20,,,,\nB,T,09:00,10:00,Hall,20,,,,\n";
    let moved = "B,R,11:00,12:00,Annex,20,,,,\nA,M,09:00,10:00,Hall,20,,,,\nA,W,14:00,15:00,Hall,20,,,,\n";
    let (fall, spring) =
        (uids(rows, FALL), uids(rows, "[term]\nfirst_date = \"2027-01-18\"\nlast_date = \"2027-05-07\""));
    assert_eq!((fall.len(), &uids(moved, FALL)), (3, &fall));
    assert!(fall.is_disjoint(&spring));
}

#[test]
fn saving_the_sheet_under_another_name_keeps_the_uids() {
    let [first, second] = ["fall.csv", "fall-v2.csv"].map(|name| {
        let folder = term("A,M,09:00,10:00,Hall,20,,,,\n", FALL);
        std::fs::rename(folder.path("term/sections.csv"), folder.path("term").join(name)).unwrap();
        solve(&folder, "term", &[], 0);
        events(&folder, "all.ics")
    });
    assert_eq!(first, second);
}

#[test]
fn a_moved_meeting_has_a_higher_sequence_number() {
    let folder = term("A,M,09:00,10:00,Hall,20,,,,\nB,M,09:00,10:00,Hall,20,,,,\nC,T,09:00,10:00,Annex,20,,,,\n", FALL);
    let sequences = |flags: &[&str]| {
        solve(&folder, "term", flags, 0);
        events(&folder, "all.ics").iter().map(|event| property(event, "SEQUENCE").parse::<u32>().unwrap()).sum::<u32>()
    };
    assert_eq!((sequences(&[]), sequences(&["--calendar-revision", "4"])), (1, 12));
}

#[test]
fn a_missing_setting_is_named() {
    let row = "A,M,09:00,10:00,Hall,20,,,,\n";
    let (undated, zoneless) = (term(row, ""), term(row, FALL));
    assert!(solve(&undated, "term", &[], 0)["notes"].to_string().contains("`first_date` and `last_date`"));
    assert!(!undated.path("out/calendars/all.ics").exists());
    assert!(solve(&zoneless, "term", &[], 0)["notes"].to_string().contains("`time_zone`"));
    let event = &events(&zoneless, "all.ics")[0];
    assert_eq!(property(event, "DTSTART"), "20260831T090000");
    assert_eq!(property(event, "RRULE"), "FREQ=WEEKLY;BYDAY=MO;UNTIL=20261207T235959");
}

#[test]
fn groups_have_their_own_calendars_and_students_on_request() {
    let folder = term("", &format!("{FALL}{NEW_YORK}"));
    let sections = "section,course,component,size,meetings,minutes\nLecture,A,lecture,41,1,60\nLab 1,A,lab,21,1,60\n\
                    Lab 2,A,lab,20,1,60\n";
    folder.write("term/sections.csv", sections);
    folder.write("term/patterns.csv", "days,start,end\nM,09:00,10:00\nT,09:00,10:00\n");
    folder.write("term/groups.csv", "group,course,students\nG1,A,20\nG2,A,20\n");
    folder.write("term/requests.csv", "student,course\nS1,A\n");
    solve(&folder, "term", &[], 0);
    let [first, second] = ["G1", "G2"].map(|group| events(&folder, &format!("groups/{group}.ics")));
    assert_eq!((first.len(), second.len(), &first[0]), (2, 2, &second[0]));
    assert_ne!(first[1], second[1]);
    assert!(!folder.path("out/calendars/students").exists());
    solve(&folder, "term", &["--student-calendars"], 0);
    assert_eq!(events(&folder, "students/S1.ics").len(), 2);
}

/// Each meeting of a calendar file, as another program reads it.
pub fn read_back(python: &str, path: &std::path::Path) -> Vec<String> {
    let mut reader = std::process::Command::new(python);
    reader.env("PYTHONUTF8", "1").arg(repository("tests/read_calendar.py")).arg(path);
    let run = Run::from(reader.output().unwrap());
    run.ends(0, &[]);
    run.stdout.lines().map(str::to_owned).collect()
}

#[test]
fn another_parser_reads_the_same_meetings_and_words() {
    let Some(python) = tool("TIMEWEAVE_TEST_PYTHON") else { return };
    let name = format!("Salt, pepper; and a \\ {}", "é李".repeat(30));
    let rows = format!("\"{name}\",F,19:30,21:00,Hall,20,,odd,2026-10-05,\nLate,U,23:00,24:00,Annex,20,,9,,\n");
    let folder = term(&rows, &format!("{FALL}{NEW_YORK}holidays = [\"2026-11-13\"]"));
    solve(&folder, "term", &[], 0);
    let friday = |start: &str| format!("{start}|1:30:00|{name}|Hall");
    let expected = [
        friday("10-16 19:30-0400"),
        friday("10-30 19:30-0400"),
        "11-01 23:00-0500|1:00:00|Late|Annex".into(),
        friday("11-27 19:30-0500"),
        friday("12-11 19:30-0500"),
    ];
    assert_eq!(read_back(&python, &folder.path("out/calendars/all.ics")), expected);
}
