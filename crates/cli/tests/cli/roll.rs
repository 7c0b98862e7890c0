//! A term rolled to new dates.

use std::io::Read;

use jiff::ToSpan;
use jiff::civil::Date;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};
use serde_json::Value;
use timeweave_ingest::{Generation, InputFile, Reading, Settings, read_as};
use timeweave_model::Timetable;

use crate::reading::{columns, term};
use crate::support::{Folder, Run, files_under, shared};

/// Two halves share a room, two classes clash, and one begins before all the others.
const EXPORT: &str = "\
Term,TermStart,CRN,Course,Section,Days,Time,Start Date,End Date,Room,Instructor,Enrolled,Cap,Status
Fall 2026,9/1/2026,101,BIO 101,01,MW,9:00-10:15,9/1/2026,12/11/2026,SCI 110,Lee,31,40,Active
Fall 2026,9/1/2026,102,ART 102,01,MW,9:00-10:15,9/1/2026,12/11/2026,SCI 110,Roy,12,40,Active
Fall 2026,9/1/2026,103,GEO 103,01,TR,9:00-10:15,9/1/2026,10/16/2026,SCI 120,Fox,3,40,Active
Fall 2026,9/1/2026,104,LAW 104,01,TR,9:00-10:15,10/19/2026,12/11/2026,SCI 120,Kim,20,40,Active
Fall 2026,9/1/2026,105,MED 105,01,F,9:00-10:15,8/10/2026,8/21/2026,SCI 120,Poe,20,40,Active
Fall 2026,9/1/2026,106,BIO 106,01,F,13:00-14:15,9/1/2026,12/11/2026,SCI 110,Lee,0,40,Cancelled
Fall 2026,9/1/2026,107,BIO 107,01,F,15:00-16:15,9/1/2026,12/11/2026,SCI 110,Lee,25,40,Active
Fall 2026,9/1/2026,108,BIO 108,01,F,17:00-18:15,9/1/2026,12/11/2026,SCI 110,Lee,25,40,Active
";

fn roll(folder: &Folder, input: &str, [first, last]: [&str; 2], more: &[&str]) -> Run {
    folder.run(&[&["roll", input, "--first-date", first, "--last-date", last, "--out", "new"], more].concat())
}

fn read(folder: &Folder, input: &str) -> Reading {
    let files = files_under(&folder.path(input)).into_iter();
    let files: Vec<_> = files.map(|(path, bytes)| InputFile::new(path.to_str().unwrap(), bytes)).collect();
    read_as(&files, &Settings::load(&files, &[]).unwrap(), Generation::LATEST)
        .unwrap_or_else(|faults| panic!("{faults}"))
}

/// The events of the present timetable, with each date so many days later.
fn events(reading: &Reading, days: i32) -> Vec<String> {
    let (term, later) =
        (reading.instance(), |date: &str| Date::strptime("%Y%m%d", date).ok().map(|it| it + days.days()));
    let word = |word: &str| match word.split_once('T').and_then(|(date, time)| Some((later(date)?, time))) {
        Some((date, time)) => format!("{}T{time}", date.strftime("%Y%m%d")),
        None => word.to_owned(),
    };
    let feed = timeweave_report::Feed::of(&term, &Timetable::present(&term), "term").unwrap();
    feed.into_events().iter().map(|(_, text)| text.split_inclusive([':', '=', '\n']).map(word).collect()).collect()
}

fn findings(folder: &Folder, input: &str) -> Vec<String> {
    let summary: Value = serde_json::from_str(&folder.run(&["check", input, "--json"]).stdout).unwrap();
    let of = |grade: &'static str| {
        summary[grade].as_array().unwrap().iter().map(move |it| format!("{grade} {} {}", it["rule"], it["sections"]))
    };
    let mut all: Vec<String> = of("violations").chain(of("doubts")).collect();
    all.sort();
    all
}

/// Gives how many findings and events there are.
#[track_caller]
fn assert_same_a_year_on(folder: &Folder, input: &str, dates: [&str; 2]) -> (usize, usize) {
    let rolled = roll(folder, input, dates, &["--json"]).summary(0);
    assert_eq!(rolled["weeks_moved"], 52, "{input}");
    assert_eq!(sections(&rolled, "weeks"), [""; 0], "{input}");
    let (old, new) = (findings(folder, input), findings(folder, "new"));
    assert_eq!((old.len(), old.iter().zip(&new).find(|(a, b)| a != b)), (new.len(), None), "{input}");
    let (before, after) = (events(&read(folder, input), 364), events(&read(folder, "new"), 0));
    assert_eq!((before.len(), before.iter().zip(&after).find(|(a, b)| a != b)), (after.len(), None), "{input}");
    (old.len(), before.len())
}

fn sections<'a>(rolled: &'a Value, topic: &str) -> Vec<&'a str> {
    let decisions = rolled["decisions"].as_array().unwrap().iter().filter(|it| it["topic"] == topic);
    decisions.flat_map(|it| it["sections"].as_array().unwrap()).map(|name| name.as_str().unwrap()).collect()
}

#[test]
fn an_export_rolled_52_weeks_has_the_same_findings_and_meetings_364_days_later() {
    let folder = term(&[("export.csv", EXPORT)]);
    assert_eq!(assert_same_a_year_on(&folder, "term", ["2027-08-31", "2027-12-10"]), (1, 7));
    let moved = [("9/1/2026", "8/31/2027"), ("12/11/2026", "12/10/2027"), ("10/16/2026", "10/15/2027")];
    let others =
        [("10/19/2026", "10/18/2027"), ("8/10/2026", "8/9/2027"), ("8/21/2026", "8/20/2027"), ("2026", "2027")];
    let expected = moved.iter().chain(&others).fold(EXPORT.to_owned(), |text, (old, new)| text.replace(old, new));
    assert_eq!(folder.read("new/export.csv"), expected);
}

#[test]
fn each_real_export_with_dates_rolled_52_weeks_is_the_same() {
    let Some(root) = shared("data/registrar") else { return };
    let exports = [
        ("brynmawr", ["2018-09-04", "2018-12-21"]),
        ("calvin", ["2020-09-01", "2020-12-15"]),
        ("fairfield", ["2019-09-03", "2019-12-09"]),
        ("hku", ["2024-01-15", "2024-04-27"]),
        ("michigan", ["2019-01-02", "2019-04-16"]),
        ("omaha-pki", ["2024-01-22", "2024-05-10"]),
    ];
    for (name, dates) in exports {
        let (_, events) = assert_same_a_year_on(&Folder::with(&[]), &format!("{root}/{name}"), dates);
        assert!(events > 30, "{name}");
    }
}

#[test]
fn a_term_of_another_length_keeps_weeks_and_weekdays_unless_it_is_stretched() {
    let dates = |folder: &Folder| columns(folder, "new/export.csv", &["Start Date", "End Date"])[1..4].to_vec();
    let (folder, longer) = (term(&[("export.csv", EXPORT)]), ["2027-01-11", "2027-04-30"]);
    let rolled = roll(&folder, "term", longer, &["--json"]).summary(0);
    assert_eq!(dates(&folder), ["1/12/2027 4/23/2027", "1/12/2027 2/26/2027", "3/1/2027 4/23/2027"]);
    assert_eq!(sections(&rolled, "not stretched").len(), 6);
    assert_eq!([sections(&rolled, "cancelled"), sections(&rolled, "nearly empty")], [["BIO 106-01"], ["GEO 103-01"]]);
    let list = folder.read("new/decisions.md");
    assert!(
        ["16 weeks, where the old one had 15", "No holidays", "still call the term `Fall 2026`"]
            .iter()
            .all(|it| list.contains(it)),
        "{list}"
    );
    roll(&folder, "term", longer, &[]).refuses(&["already exists"]);

    let folder = term(&[("export.csv", EXPORT)]);
    roll(&folder, "term", longer, &["--stretch"]).says(0, &["19 weeks on"]);
    assert_eq!(dates(&folder), ["1/11/2027 4/30/2027", "1/11/2027 2/26/2027", "3/1/2027 4/30/2027"]);

    let folder = term(&[("export.csv", EXPORT)]);
    roll(&folder, "term", ["2027-01-13", "2027-04-16"], &[]).says(0, &["cut to the new term's dates"]);
    assert_eq!(dates(&folder), ["1/13/2027 4/16/2027", "1/13/2027 2/26/2027", "3/1/2027 4/16/2027"]);
}

#[test]
fn dates_keep_their_spelling() {
    let spellings = [
        ("09/01/26-12/11/26", "08/31/27-12/10/27"),
        ("09/01-12/11", "08/31-12/10"),
        ("1-SEP-2026 to 11-DEC-2026", "31-AUG-2027 to 10-DEC-2027"),
        ("\"September 1st, 2026 - December 11th, 2026\"", "\"August 31st, 2027 - December 10th, 2027\""),
        ("01.09.2026 - 11.12.2026", "31.08.2027 - 10.12.2027"),
        ("20260901 - 20261211", "20270831 - 20271210"),
    ];
    let export = |dates: &str| format!("CRN,Course,Days,Time,Dates,Room\n1,X 1,MW,9:00-10:15,{dates},A 1\n");
    for (old, new) in spellings {
        let folder = term(&[("fall2026.csv", &export(old))]);
        roll(&folder, "term", ["2027-08-31", "2027-12-10"], &[]).ends(0, &[]);
        assert_eq!(folder.read("new/fall2026.csv"), export(new));
    }
}

#[test]
fn rules_wishes_and_verdicts_stay_and_students_and_single_days_go() {
    let kept = [
        (
            "sections.csv",
            "section,department,instructor,size,days,start,end,room,weeks\nA,X,Lee,9,M,09:00,10:00,R,1-7\nB,Y,Roy,9,M,09:00,10:00,R,\n",
        ),
        ("rules.csv", "rule,sections,strength\nsame room,A;B,5\n"),
        ("preferences.csv", "section,days,start,end,penalty\nA,M,09:00,10:00,3\n"),
        ("findings.csv", "rule,sections,verdict\nroom clash,A;B,fine\n"),
    ];
    let folder = term(&kept);
    folder.write("term/requests.csv", "student,course,section\nZebedee,A,A\n");
    folder.write(
        "term/unavailable.csv",
        "room,days,start,end,first_date,last_date\nR,F,,,,\nR,T,,,2026-10-05,2026-10-09\n",
    );
    let dates = "[term]\nstart = '2026-08-31'\nend = '2026-12-11'\nholidays = ['2026-09-07']\ntz = 'Europe/London'\n";
    folder.write("term/timeweave.toml", format!("{dates}day_swaps = {{ '2026-09-08' = 'M' }}\n[weights]\nroom = 7\n"));
    let run = roll(&folder, "term", ["2027-08-30", "2027-12-10"], &["--name", "Fall 27", "--set", "weights.time=3"]);
    run.says(
        0,
        &["Dropped: students' rosters", "Dropped: closures and absences on given dates (1 row", "now 2027-09-06"],
    );
    kept.iter().for_each(|(name, text)| assert_eq!(folder.read(&format!("new/{name}")), *text));
    assert!(!folder.path("new/requests.csv").exists());
    assert_eq!(folder.read("new/unavailable.csv"), "room,days,start,end,first_date,last_date\nR,F,,,,\n");
    let (new, term) = (read(&folder, "new"), read(&folder, "new").term);
    let calendar = term.calendar.unwrap();
    assert_eq!((&*term.name, term.weights.room, term.weights.time), ("Fall 27", 7, 3));
    assert_eq!(
        (calendar.holidays[0].to_string(), calendar.time_zone.unwrap()),
        ("2027-09-06".into(), "Europe/London".into())
    );
    assert_eq!(new.instance().additions().day_swaps().keys().next().unwrap().to_string(), "2027-09-07");
    folder.run(&["check", "new"]).says(0, &["At rest"]);
}

#[test]
fn a_workbook_keeps_its_dates_as_dates_and_no_trace_of_its_students() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().set_name("sections").unwrap();
    sheet
        .write_row_matrix(0, 0, [["section", "days", "start", "end", "last_date"], ["A", "M", "09:00", "10:00", ""]])
        .unwrap();
    let date = ExcelDateTime::from_ymd(2026, 10, 16).unwrap();
    sheet.write_datetime_with_format(1, 4, date, &Format::new().set_num_format("d mmm yyyy")).unwrap();
    for (name, rows) in [
        ("requests", [["student", "course"], ["Zebedee", "A"]]),
        ("term", [["first_date", "last_date"], ["2026-08-31", "2026-12-11"]]),
    ] {
        book.add_worksheet().set_name(name).unwrap().write_row_matrix(0, 0, rows).unwrap();
    }
    let folder = Folder::with(&[]);
    folder.write("fall.xlsx", book.save_to_buffer().unwrap());
    roll(&folder, "fall.xlsx", ["2027-08-30", "2027-12-10"], &[]).ends(0, &[]);
    std::fs::remove_file(folder.path("new/timeweave.toml")).unwrap();
    let term = read(&folder, "new").term;
    let dates = [term.calendar.unwrap().first_date, term.meetings[0].last_date.unwrap()].map(|date| date.to_string());
    assert_eq!((dates, term.students.len()), (["2027-08-30", "2027-10-15"].map(String::from), 0));
    let (mut archive, mut all) =
        (zip::ZipArchive::new(std::fs::File::open(folder.path("new/fall.xlsx")).unwrap()).unwrap(), String::new());
    for place in 0..archive.len() {
        archive.by_index(place).unwrap().read_to_string(&mut all).unwrap();
    }
    assert!(!all.contains("Zebedee") && all.contains("<v>46675</v>"));
}

#[test]
fn last_years_sections_under_this_years_dates_are_a_fault_that_rolling_mends() {
    let dates = "[term]\nfirst_date = '2027-08-31'\nlast_date = '2027-12-10'\nholidays = ['2027-11-25']\n";
    let folder = term(&[("export.csv", EXPORT), ("timeweave.toml", dates)]);
    folder.run(&["check", "term"]).refuses(&["row 2", "`9/1/2026`", "outside the term", "timeweave roll"]);
    roll(&folder, "term", ["2027-08-31", "2027-12-10"], &[]).says(0, &["52 weeks on", "now 2027-11-25"]);
    assert_eq!(findings(&folder, "new").len(), 1);

    // One class before the term is no sign of another year.
    let rows: String = (0..5)
        .map(|it| format!("Fall 2026,,2{it},X {it},01,S,9:00-10:15,9/1/2026,12/11/2026,B {it},,9,9,\n"))
        .collect();
    let folder = term(&[("export.csv", &format!("{EXPORT}{rows}"))]);
    let flags = ["check", "term", "--set", "term.first_date=2026-09-01", "--set", "term.last_date=2026-12-11"];
    folder.run(&flags).says(1, &["Dated outside the term", "MED 105-01", "timeweave roll"]);
}

#[test]
fn wrong_dates_are_refused_and_nothing_is_written() {
    let folder = term(&[("export.csv", EXPORT)]);
    roll(&folder, "term", ["2027-02-30", "2027-12-10"], &[]).refuses(&["`2027-02-30` is not a date"]);
    roll(&folder, "term", ["2027-12-10", "2027-08-31"], &[]).refuses(&["is before the first date"]);
    roll(&folder, "term", ["2027-08-31", "2029-12-10"], &[]).refuses(&["over 64 weeks"]);
    roll(&folder, "term", ["2027-08-31", "2027-12-10"], &["--holidays", "soon"]).refuses(&["`soon`"]);
    assert!(!folder.path("new").exists());
}
