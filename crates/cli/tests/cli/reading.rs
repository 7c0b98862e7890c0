//! Plain tables in every kind of file, their faults, and their settings.

use rust_xlsxwriter::{Format, Workbook};
use serde_json::Value;
use timeweave_ingest::{InputFile, Reading, Settings};

use crate::support::Folder;

pub const ROOMS: &str = "room,capacity\nA,30\nB,30\n";

/// Reads files as the command does.
#[track_caller]
pub fn read(files: &[(&str, &str)]) -> Reading {
    read_files(&files.iter().map(|(name, text)| InputFile::new(*name, *text)).collect::<Vec<_>>())
}

#[track_caller]
pub fn read_files(files: &[InputFile]) -> Reading {
    timeweave_ingest::read(files, &Settings::load(files, &[]).unwrap()).unwrap_or_else(|faults| panic!("{faults}"))
}

/// Each meeting as `sections time @room by instructors`.
pub fn meetings(reading: &Reading) -> Vec<String> {
    let term = &reading.term;
    let describe = |(id, meeting): (_, &timeweave_model::Meeting)| {
        let time = meeting.present_time.map(|time| format!(" {}", term.describe_time(time)));
        let room = meeting.present_room.map(|room| format!(" @{}", term.rooms[room].name));
        let people: String =
            meeting.instructors.iter().map(|&who| format!(" by {}", term.instructors[who].name)).collect();
        format!("{}{}{}{people}", term.meeting_name(id), time.unwrap_or_default(), room.unwrap_or_default())
    };
    term.meetings.iter_enumerated().map(describe).collect()
}

/// A folder with these files in `term`.
pub fn term(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(&[]);
    files.iter().for_each(|(name, text)| folder.write(&format!("term/{name}"), text));
    folder
}

/// Solves `term` into `out`, and gives the summary.
#[track_caller]
pub fn solve(folder: &Folder, status: i32) -> Value {
    folder.run(&["solve", "term", "--out", "out", "--iterations", "20000", "--threads", "1", "--json"]).summary(status)
}

/// These columns of each row of a file that was written, joined by spaces.
pub fn columns(folder: &Folder, file: &str, names: &[&str]) -> Vec<String> {
    let mut reader = csv::Reader::from_path(folder.path(file)).unwrap();
    let headers = reader.headers().unwrap().clone();
    let places: Vec<usize> =
        names.iter().map(|name| headers.iter().position(|header| header == *name).unwrap()).collect();
    reader
        .records()
        .map(|row| places.iter().map(|&place| &row.as_ref().unwrap()[place]).collect::<Vec<_>>().join(" "))
        .collect()
}

#[test]
fn a_workbook_with_a_new_feature_loads_in_one_step_and_comes_back_filled_in() {
    let mut workbook = Workbook::new();
    let sections = workbook.add_worksheet().set_name("Sections").unwrap();
    sections.write(0, 0, "Autumn, second draft").unwrap();
    sections.write_row(2, 0, ["section", "size", "features", "days", "start", "end"]).unwrap();
    sections.write_row(3, 0, ["CHEM 1", "20", "Fume hood", "M"]).unwrap();
    sections.write_row_with_format(3, 4, [0.375, 0.5], &Format::new().set_num_format("h:mm")).unwrap();
    let rooms = [["room", "capacity", "features"], ["A", "20", ""], ["B", "90", "sink; fume hood"]];
    workbook.add_worksheet().write_row_matrix(0, 0, rooms).unwrap();
    let folder = Folder::with(&[]);
    folder.write("term/autumn.xlsx", workbook.save_to_buffer().unwrap());
    solve(&folder, 0);
    assert_eq!(columns(&folder, "out/timetable.csv", &["days", "start", "end", "room"]), ["M 09:00 12:00 B"]);
    let again = InputFile::new("again.xlsx", std::fs::read(folder.path("out/autumn-updated.xlsx")).unwrap());
    assert_eq!(meetings(&read_files(&[again])), ["CHEM 1 M 09:00-12:00 @B"]);
}

#[test]
fn a_damaged_workbook_is_refused_by_name() {
    let folder = Folder::with(&[("term.xlsx", "PK\u{3}\u{4} and then nothing")]);
    folder.run(&["check", "term.xlsx"]).refuses(&["term.xlsx", "cannot be read", "save it again"]);
}

#[test]
fn all_faults_come_at_once_with_file_row_column_and_value() {
    let sections = "section,size,meetings,minutes,room\nX,10,2,,\nY,abc,2,50,\nZ,10,2,50,SCI 11O\n";
    term(&[("sections.csv", sections), ("rooms.csv", "room,capacity\nSCI 110,30\n")]).run(&["check", "term"]).refuses(
        &[
            "sections.csv, row 2, column `minutes`: this section has no length",
            "sections.csv, row 3, column `size`, value `abc`",
            "sections.csv, row 4, column `room`, value `SCI 11O`: no room `SCI 11O`; did you mean `SCI 110`?",
        ],
    );
}

#[test]
fn names_that_other_tables_get_wrong_are_faults() {
    let folder = term(&[
        ("sections.csv", "section,course,instructor,meetings,minutes,parent\nCS 101-1,CS 101,Okafor,1,50,CS 101-1\n"),
        ("requests.csv", "student,course\ns1,CS 110\n"),
        ("unavailable.csv", "instructor,days,start,end\nOkafro,M,10:00,09:00\n"),
        ("instructors.csv", "instructor,wants\nOkafor,back to bak\n"),
    ]);
    let parts =
        ["own parent", "did you mean `CS 101`?", "did you mean `Okafor`?", "does not end after", "`back to back`?"];
    folder.run(&["check", "term"]).refuses(&parts);
}

#[test]
fn what_is_no_timetabling_problem_is_refused_with_the_formats_that_are_read() {
    let folder = Folder::with(&[("feed.xml", "<rss><channel/></rss>"), ("list.csv", "fruit,price\npear,2\n")]);
    folder.run(&["check", "feed.xml"]).refuses(&["feed.xml", "ITC 2019", "CSV"]);
    folder.run(&["check", "list.csv"]).refuses(&["list.csv", "ITC 2019", "CSV"]);
}

#[test]
fn quoted_line_breaks_blank_rows_and_bare_returns_lose_no_value_and_no_row_number() {
    let text = "section,title,size\rA,\"Cats, dogs\rand mice\",10\r\rB,Birds,";
    let reading = read(&[("sections.csv", &format!("{text}12"))]);
    let sections = reading.term.sections.iter().map(|section| (&*section.title, section.size, section.source.row));
    assert_eq!(sections.collect::<Vec<_>>(), [("Cats, dogs\rand mice", 10, 2), ("Birds", 12, 4)]);
    for line_end in ["\r", "\n", "\r\n"] {
        let folder = term(&[("sections.csv", &format!("{text}many").replace('\r', line_end))]);
        folder.run(&["check", "term"]).refuses(&["row 4, column `size`, value `many`"]);
    }
}

#[test]
fn a_quote_that_is_never_closed_swallows_nothing_silently() {
    let folder = term(&[("sections.csv", "section,title\nA,\"Cats\nB,Dogs\n")]);
    folder.run(&["check", "term"]).refuses(&["row 2", "never closed"]);
}

#[test]
fn separators_and_encodings_are_recognised() {
    let text = "section;instructor;days;start;end\nA;Müller Désirée;MW;9:00;10:00\n";
    let latin: Vec<u8> = text.chars().map(|letter| letter as u8).collect();
    let wide = format!("\u{feff}{}", text.replace(';', "\t")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [latin, wide, format!("sep=|\n{}", text.replace(';', "|")).into_bytes()] {
        assert_eq!(meetings(&read_files(&[InputFile::new("plan.txt", bytes)])), ["A MW 09:00-10:00 by Müller Désirée"]);
    }
}

#[test]
fn a_section_with_two_meetings_is_written_and_read_back_the_same() {
    let sections = "section,size,days,start,end,room\n'=X,20,M,09:00,10:00,A\n'=X,20,W,14:00,15:00,B\n";
    let folder = term(&[("sections.csv", sections), ("rooms.csv", ROOMS)]);
    assert_eq!(solve(&folder, 0)["sections"], 1);
    for written in ["out/timetable.csv", "out/sections-updated.csv"] {
        assert_eq!(
            meetings(&read(&[("plan.csv", &folder.read(written))])),
            ["=X M 09:00-10:00 @A", "=X W 14:00-15:00 @B"]
        );
        assert_eq!(folder.run(&["check", "term", "--timetable", written, "--json"]).summary(0)["changed"], 0);
    }
}

#[test]
fn nobody_in_particular_has_no_clashes() {
    for (name, status) in [("", 0), ("TBA", 0), ("Staff", 0), ("Lee", 1)] {
        let sections =
            format!("section,instructor,days,start,end,room\nX,{name},M,09:00,10:00,A\nY,{name},M,09:00,10:00,B\n");
        assert_eq!(term(&[("sections.csv", &sections)]).run(&["check", "term"]).status, status, "{name}");
    }
}

#[test]
fn tables_are_known_by_their_columns_and_other_files_are_skipped() {
    let reading = read(&[
        ("a.csv", "Student ID,Course\n7,X\n"),
        ("b.csv", "Room,Seats\nA,30\n"),
        ("room usage.csv", "Course,Days,Time,Room,Enrolled\nX,M,9:00-10:00,A,5\n"),
        ("README.md", "# Notes"),
        ("budget.csv", "item,euros\nchalk,3\n"),
    ]);
    let tables: Vec<&str> = reading.understanding.tables.iter().map(|table| &*table.table).collect();
    assert_eq!(tables, ["requests", "rooms", "sections"]);
    assert_eq!(reading.understanding.skipped.len(), 2);
}

#[test]
fn flags_override_variables_which_override_the_file_beside_the_tables() {
    let sections = "section,size,days,start,end,room\nX,15,M,09:00,10:00,A\n";
    let folder = term(&[("sections.csv", sections), ("rooms.csv", ROOMS), ("timeweave.toml", "[weights]\nroom = 2\n")]);
    let cost = |variables: &[(&str, &str)], flags: &[&str]| {
        let mut command = folder.command(&["check", "term/sections.csv", "term/rooms.csv", "--json"]);
        let output = command.args(flags).envs(variables.iter().copied()).output().unwrap();
        serde_json::from_slice::<Value>(&output.stdout).unwrap()["cost"].clone()
    };
    assert_eq!(cost(&[("TIMEWEAVE_TOKEN", "x"), ("TIMEWEAVE_NATS_URL", "x")], &[]), 8);
    assert_eq!(cost(&[("TIMEWEAVE_WEIGHTS_ROOM", "3")], &[]), 12);
    assert_eq!(cost(&[("TIMEWEAVE_WEIGHTS__ROOM", "3")], &["--set", "weights.room=5"]), 20);
}

#[test]
fn wrong_settings_come_at_once() {
    let settings = "[weights]\nrom = 1\n[points]\ndays_share = 2\n[term]\ntime_zone = \"Mars/Base\"\n[serch]\nx = 1\n";
    let folder = term(&[("sections.csv", "section\nX\n"), ("timeweave.toml", settings)]);
    folder.run(&["check", "term"]).refuses(&[
        "did you mean `room`?",
        "points.days_share",
        "Mars/Base",
        "did you mean `search`?",
    ]);
}

#[test]
fn the_term_takes_toml_dates_and_ranges_of_holidays() {
    let settings =
        "[term]\nstart = 2026-08-31\nend = \"2026-12-11\"\nholidays = [2026-09-07, \"2026-11-25 to 2026-11-27\"]\n";
    let term = read(&[("sections.csv", "section\nX\n"), ("timeweave.toml", settings)]).term;
    assert_eq!((term.weeks, term.calendar.unwrap().holidays.len()), (15, 4));
}

#[test]
fn a_timetable_without_enrolments_is_checked_with_its_students_seated() {
    let sections = "section,size,days,start,end\nX,9,M,09:00,10:00\nY,9,M,09:30,10:30\nZ,9,T,09:00,10:00\n";
    let folder = term(&[("sections.csv", sections), ("requests.csv", "student,course\ns,X\ns,Y\nt,X\nt,Z\n")]);
    assert_eq!(folder.run(&["check", "term", "--json"]).summary(0)["requests_met"], 3);
}

#[test]
fn a_stray_byte_an_exponent_and_a_row_of_totals_change_nothing() {
    let bytes = ["section,title,size\nJosé Müller,".as_bytes(), b"\xff,1.2E+01\nTotal,,12\n"].concat();
    let term = read_files(&[InputFile::new("sections.csv", bytes)]).term;
    assert_eq!(
        term.sections.iter().map(|section| (&*section.name, section.size)).collect::<Vec<_>>(),
        [("José Müller", 12)]
    );
}
