//! A refusal says what the file was taken for and how to go on, and going on that way works.

use serde_json::Value;

use crate::reading::term;
use crate::support::Folder;

const CLASSES: &str = "CRN,Days,Time,Room\n1,M,9:00-10:00,Ash 1\n2,T,9:00-10:00,Ash 1\n";

/// Asserts that with these settings so many sections have a time or a length.
#[track_caller]
fn assert_times(folder: &Folder, settings: &[&str], timed: u64) -> Value {
    let flags = settings.iter().flat_map(|setting| ["--set", setting]);
    let run = folder.run(&["check", "term", "--json"].into_iter().chain(flags).collect::<Vec<_>>());
    assert!(run.status < 2, "{settings:?}: {}", run.stderr);
    let summary: Value = serde_json::from_str(&run.stdout).unwrap();
    let untimed = summary["needing_no_time"].as_array().unwrap().len() as u64;
    let unread = u64::from(summary["caveats"].to_string().contains("Not understood in a.csv: 1 row"));
    assert_eq!(summary["sections"], timed + untimed + unread, "{summary:#}");
    summary
}

#[test]
fn the_settings_that_a_refusal_offers_read_the_file() {
    for (file, text, said) in [
        ("a.csv", "Thing,Day,Time\nRocks,Mon,9:00-10:00\nMaps,Tue,9:00-10:00\n", "if `Thing` is course"),
        (
            "a.csv",
            "CRN,Day,Kick-off,Whistle\n1,Mon,900,1000\n2,Tue,1100,1200\n",
            "`Kick-off` is start and `Whistle` is end",
        ),
        ("a.csv", "CRN,Day,Preferred slot\n1,Mon,9:00-10:00\n2,Tue,9:00-10:00\n", "`Preferred slot` is time"),
        (
            "a.csv",
            "CRN,Days,Time,Lab day,Lab time\n1,MW,9:00-10:00,F,13:00-15:00\n2,TR,9:00-10:00,,\n",
            "`Lab time` is time 2",
        ),
        ("a.csv", ",Day,Time\nRocks,Mon,9:00-10:00\nMaps,Tue,9:00-10:00\n", "if `#1` is course"),
        ("o'neil=1.csv", "\"What's \"\"on\"\"=\",Day,Time\nRocks,Mon,9:00-10:00\nMaps,Tue,9:00-10:00\n", "is course"),
        ("rooms.csv", CLASSES, "if it lists the classes"),
        (
            "a.csv",
            "Term,Department,Status\nThing,Wann,Bis\nRocks,Mon,9:00-10:00\nMaps,Tue,9:00-10:00\n",
            "row 2 is the header",
        ),
    ] {
        let folder = term(&[(file, text)]);
        let run = folder.run(&["check", "term"]);
        run.refuses(&[said, "and 2 sections can be read"]);
        let settings: Vec<&str> =
            run.stderr.split("--set '").skip(1).filter_map(|rest| rest.split('\'').next()).collect();
        assert_times(&folder, &settings, 2);
    }
}

#[test]
fn a_refusal_says_what_each_file_was_taken_for() {
    let unnamed = term(&[("a.csv", "Thing,Day,Time\nRocks,Mon,9:00-10:00\n")]);
    let taken = "taken for a list of classes, with its header in row 1 and `Day` as days, `Time` as time";
    unnamed.run(&["check", "term"]).refuses(&[
        "no column is known to name the classes",
        taken,
        "not understood: `Thing`",
    ]);
    let untimed = term(&[("sections.csv", "section,size\nA,20\n")]);
    untimed.run(&["check", "term"]).refuses(&["no row says when", "`section` as section, `size` as size"]);
    let exams = term(&[
        ("courses.csv", "Subj Code,Crse Numb,Title\nGEO,101,Rocks\n"),
        ("sitting.csv", "Student ID,Course Code\n1,GEO101\n"),
        ("venues.csv", "Venue Name,Capacity\nGreat Hall,200\n"),
    ]);
    exams.run(&["check", "term"]).refuses(&[
        "courses.csv",
        "sitting.csv as `requests`, venues.csv as `rooms`",
        "examinations",
    ]);
}

/// Each case is a file, the words of its mend, and the changes to the file that those ask for.
#[test]
fn a_file_that_is_mended_as_the_refusal_says_is_read() {
    for (text, mend, changes) in [
        (
            "Thing,Day,Time\nRocks,Mon,9:00-10:00\n",
            "head the one that does `section` or `course`",
            &[("Thing", "section")][..],
        ),
        (
            "Course,Title\nGEO 101,Rocks\n",
            "or `meetings` and `minutes`",
            &[("Title", "meetings,minutes"), ("Rocks", "2,50")],
        ),
        (
            "Course,Title\nGEO 101,Rocks\n",
            "give `days`, `start` and `end`",
            &[("Title", "days,start,end"), ("Rocks", "M,9:00,10:00")],
        ),
        (
            "CRN,Days,Time\n1,TBA,TBA\n",
            "or `meetings` and `minutes`",
            &[("Time", "Time,meetings,minutes"), ("A\n", "A,2,50\n")],
        ),
        ("CRN,Day code,Time\n1,Q7,9:00-10:00\n", "MTWRFSU", &[("Q7", "M")]),
        ("CRN,Days,Begin\n1,M,9:00\n", "or its `minutes`", &[("Begin", "Begin,minutes"), ("9:00", "9:00,50")]),
        ("CRN,Days,Time\n1,M,11:30 PM-12:20 PM\n", "probably to 11:30 AM-12:20 PM", &[("11:30 PM", "11:30 AM")]),
        ("CRN,Days,Time,Locked\n1,M,9:00-10:00,keep it\n", "`yes`", &[("keep it", "yes")]),
        ("CRN,Days,Time,Type\n1,M,9:00-10:00,Exam\n", "give a list of weekly classes", &[("Exam", "Lecture")]),
        ("CRN,Days,Time\n", "add a row for each", &[("\n", "\n1,M,9:00-10:00\n")]),
    ] {
        let folder = term(&[("export.csv", text)]);
        folder.run(&["check", "term"]).refuses(&[mend]);
        crate::reading_cases::mend(&folder, "export.csv", changes);
        assert_times(&folder, &[], 1);
    }
    let rows = "GEO 101,MW,09:00-10:15\nHIS 110,TR,09:00-10:15\nART 130,MWF,11:00-11:50\n";
    term(&[("export.csv", rows)]).run(&["check", "term"]).refuses(&["put a row above it"]);
    assert_times(&term(&[("export.csv", &format!("section,days,time\n{rows}"))]), &[], 3);
}

#[test]
fn a_setting_that_a_refusal_names_reads_the_file() {
    let lost = format!("{CLASSES}3,W,9:OO-10:00,Ash 1\n");
    let plan = "Thing,Wann\nGeo,Mon 9:00-10:00\nArt,Mon 9:00-10:00\nLaw,Mon 9:00-10:00\n";
    let closed = "room,days,start,end,Free this term\nAsh 1,F,9:00,10:00,no\n";
    for (files, said, setting) in [
        (&[("a.csv", &*lost)][..], "set reading.strict = false", "reading.strict=false"),
        (
            &[("a.csv", "CRN,Day,Time\n1,Mon,3-4\n2,Mon,1-3\n")],
            "set reading.twelve_hour = true",
            "reading.twelve_hour=true",
        ),
        (&[("a.csv", CLASSES), ("plan.csv", plan)], "set table = \"ignore\"", "files.\"plan.csv\".table=ignore"),
        (
            &[("a.csv", CLASSES), ("unavailable.csv", closed)],
            "the meaning `available`",
            "files.\"unavailable.csv\".columns.\"#5\"=available",
        ),
        (
            &[("a.csv", &CLASSES.replace("Room", "Term")), ("timeweave.toml", "[reading]\nterm = 'X'")],
            "one of `Ash 1`",
            "reading.term=Ash 1",
        ),
    ] {
        let folder = term(files);
        folder.run(&["check", "term"]).refuses(&[said]);
        assert_times(&folder, &[setting], 2);
    }
}

#[test]
fn no_way_round_a_refusal_ends_with_nothing_to_check() {
    let unreadable = "CRN,Days,Time\n1,M,9:OO-10:00\n";
    let run = term(&[("a.csv", unreadable)]).run(&["check", "term"]);
    assert!(run.status == 2 && !run.stderr.contains("reading.strict"), "{}", run.stderr);
    for (text, setting) in [
        (unreadable, "reading.strict=false"),
        (unreadable, "files.\"a.csv\".columns.Time=ignore"),
        ("CRN,Days,Time\n1,TBA,9:00-10:00\n", "reading.strict=false"),
        ("Course,Title\nGEO 101,Rocks\n", "files.\"a.csv\".table=sections"),
        (CLASSES, "files.\"a.csv\".table=ignore"),
    ] {
        for strictness in ["reading.strict=false", setting] {
            term(&[("a.csv", text)]).run(&["check", "term", "--set", setting, "--set", strictness]).refuses(&["a.csv"]);
        }
    }
}

#[test]
fn last_terms_settings_follow_their_headers_to_a_file_of_another_name() {
    let settings = "[files.'autumn.csv']\nheader_row = 1\n[files.'autumn.csv'.columns]\nThing = 'course'\n";
    let text = "Spring\nThing,Day,Time\nRocks,Mon,9:00-10:00\n";
    let folder = term(&[("spring.csv", text), ("rooms.csv", crate::reading::ROOMS), ("timeweave.toml", settings)]);
    assert!(assert_times(&folder, &[], 1)["notes"].to_string().contains("are used for spring.csv"));
    folder.write("term/summer.csv", text);
    folder.run(&["check", "term"]).refuses(&["no column is known to name the classes"]);
}
