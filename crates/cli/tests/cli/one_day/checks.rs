//! The checker and the search, on single dates.

use super::{run, solve, term, violations};
use crate::support::Folder;

#[track_caller]
fn breaks(folder: &Folder, words: &str) {
    let found = violations(&run(folder, "check term --json").summary(1));
    assert!(found.iter().any(|message| message.contains(words)), "no `{words}` in {found:?}");
}

#[track_caller]
fn is_sound(folder: &Folder) {
    run(folder, "check term").says(0, &["Feasible"]);
}

#[test]
fn each_kind_of_clash_on_one_date_is_a_violation() {
    for (exceptions, bookings, words) in [
        ("ALG,2026-09-14,,,10:30,11:00,Hall,", "", "and BIO (10:00-11:00) are both in Hall"),
        (
            "ALG,2026-09-14,,2026-09-15,,,,",
            "",
            "On Tue 2026-09-15, ALG (09:00-10:00, by exceptions.csv, row 2) and DRAW",
        ),
        ("ALG,2026-09-14,,2026-09-16,,,Hall,Guest", "", "1 student is in ALG"),
        ("ALG,2026-09-14,,,10:00,,,Darwin", "", "Darwin teaches ALG (10:00-11:00"),
        ("ALG,2026-09-14,,,11:00,,,", "", "1 student is in ALG (11:00-12:00, by exceptions.csv, row 2) and CHEM"),
        ("BIO,2026-09-14,,,,,Oak,", "", "is in Oak, which seats 40, and needs 50"),
        ("ALG,2026-09-14,,,16:00,,Hall,\nBIO,2026-09-14,,,16:30,,,", "", "are both in Hall"),
        ("ALG,2026-09-14,,,16:00,,,Guest\nBIO,2026-09-14,,,16:30,,,Guest", "", "Guest teaches"),
        ("ALG,2026-09-14,,,16:00,,,", "Talk,Elm,2026-09-14,16:30,18:00", "and the booking Talk"),
        ("", "Talk,Elm,2026-09-16,09:30,11:00", "and ALG (09:00-10:00) are both in Elm"),
        ("", "Talk,Hall,2026-09-29,10:00,11:00", "On Tue 2026-09-29, the booking Talk"),
        ("", "Talk,Den,2026-09-19,10:00,11:00\nFair,Den,2026-09-19,08:00,18:00", "and the booking Fair"),
    ] {
        breaks(&term(exceptions, bookings), words);
    }
}

#[test]
fn what_a_date_leaves_free_may_be_used() {
    is_sound(&term("ALG,2026-09-16,yes,,,,,", "Talk,Elm,2026-09-16,09:00,10:00"));
    is_sound(&term("ALG,2026-09-16,,,09:30,,,", ""));
    is_sound(&term("ALG,2026-09-16,,,11:00,,Oak,\nCHEM,2026-09-16,,,09:00,,Elm,", ""));
    is_sound(&term("", "Talk,Oak,2026-09-30,14:00,15:00"));
}

#[test]
fn closures_absences_groups_and_halls_count_on_the_date() {
    let with = |exceptions, bookings, file: &str, text: &str| {
        let folder = term(exceptions, bookings);
        folder.write(&format!("term/{file}.csv"), text);
        folder
    };
    let closed = "room,days,start,end\nDen,F,12:00,18:00\n";
    breaks(
        &with("HALF,2026-09-16,,2026-09-18,,,Den,", "", "unavailable", closed),
        "is in Den, which is closed 12:00-18:00",
    );
    breaks(&with("", "Talk,Den,2026-09-18,13:00,14:00", "unavailable", closed), "is in Den, which is closed");
    let away = "instructor,first_date,last_date\nKahlo,2026-09-22,2026-09-22\n";
    breaks(&with("", "", "unavailable", away), "Kahlo, who is unavailable");
    is_sound(&with("DRAW,2026-09-22,,,,,,Curie", "", "unavailable", away));
    breaks(&with("DRAW,2026-09-22,,,,,Oak,", "", "unavailable", away), "Kahlo, who is unavailable then");
    let groups = "group,course,students\nYear 1,BIO,9\nYear 1,DRAW,9\n";
    breaks(&with("DRAW,2026-09-15,,2026-09-16,10:00,,,", "", "groups", groups), "9 students (Year 1) are in DRAW");
    let halls = "room,capacity,part_of,changeover\nElm,30,,15\nOak,40,,\nHall,60,,\nDen,10,Hall,\n";
    breaks(&with("", "Talk,Den,2026-09-14,10:00,11:00", "rooms", halls), "in Den and Hall, which share space");
    breaks(&with("", "Talk,Elm,2026-09-14,10:05,11:00", "rooms", halls), "5 of 15 minutes of changeover");
}

#[test]
fn a_verdict_on_the_week_does_not_excuse_a_date() {
    let folder = term("", "Talk,Elm,2026-09-16,09:30,11:00");
    folder.write("term/findings.csv", "rule,sections,verdict\nroom clash,ALG;BIO,fine\n");
    breaks(&folder, "are both in Elm");
}

#[test]
fn a_search_keeps_off_bookings_and_exceptions() {
    // Only the hour of CHEM is left for NEW, and only Hall seats it.
    let folder = term("ALG,2026-09-16,,,,,Hall,", "Talk,Hall,2026-10-05,12:00,13:00");
    let sections =
        super::SECTIONS.replace("weeks\n", "weeks,meetings,minutes,fixed\n").replace("Hall,\n", "Hall,,,,yes\n");
    folder.write("term/sections.csv", sections + "NEW,NEW,Ada,55,,,,,,2,60,\n");
    folder.write("term/patterns.csv", "days,start,end\nMW,09:00,10:00\nMW,11:00,12:00\nMW,12:00,13:00\n");
    folder.write("term/preferences.csv", "section,days,start,end,penalty\nNEW,MW,11:00,12:00,9\n");
    for flags in ["", "--check-moves", "--exact", "--max-changes 3"] {
        assert_eq!(solve(&folder, flags, 0)["changed"], 0);
        assert!(folder.read("out/timetable.csv").contains("NEW,NEW,MW,11:00,12:00,Hall"), "{flags}");
    }
}

#[test]
fn a_class_leaves_a_booking_unless_it_is_not_there_that_day() {
    let booking = "Talk,Elm,2026-09-16,09:00,10:00";
    let folder = term("", booking);
    assert_eq!(solve(&folder, "--from term/sections.csv", 0)["changed"], 1);
    assert!(folder.read("out/changes.csv").contains("the booking Talk"));
    run(&folder, "check term --timetable out/timetable.csv").says(0, &["Feasible"]);
    for flags in ["", "--from term/sections.csv"] {
        assert_eq!(solve(&term("ALG,2026-09-16,yes,,,,,", booking), flags, 0)["changed"], 0);
    }
}

#[test]
fn a_clash_that_an_exception_makes_is_reported_and_moves_no_series() {
    let summary = solve(&term("ALG,2026-09-14,,,10:00,,Hall,", ""), "", 1);
    assert_eq!((violations(&summary).len(), &summary["changed"]), (1, &0.into()));
}
