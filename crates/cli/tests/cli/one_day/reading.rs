//! What is refused in the tables `exceptions` and `bookings`.

use super::{SECTIONS, run, term, violations};

#[test]
fn a_bad_exception_is_refused_with_its_place_and_its_mend() {
    for (row, words) in [
        ("ALGG,2026-09-14,yes,,,,,", &["`section`", "did you mean `ALG`"][..]),
        ("ALG,2026-09-15,yes,,,,,", &["`date`", "does not meet that day", "MW 09:00-10:00"]),
        ("HALF,2026-09-30,yes,,,,,", &["`date`", "in weeks 1-2"]),
        ("DRAW,2026-09-29,yes,,,,,", &["`date`", "follows another weekday"]),
        ("ALG,2026-09-28,yes,,,,,", &["`date`", "holiday"]),
        ("ALG,2026-10-12,yes,,,,,", &["`date`", "outside the term"]),
        ("ALG,soon,yes,,,,,", &["`date`", "not a date"]),
        ("ALG,2026-09-14,,2026-09-28,,,,", &["`new_date`", "holiday"]),
        ("ALG,2026-09-14,,,15:00,14:00,,", &["`end`", "does not end after it starts"]),
        ("ALG,2026-09-14,,,,08:30,,", &["`end`", "must end after it starts"]),
        ("ALG,2026-09-14,,,,,Oaks,", &["`room`", "did you mean `Oak`"]),
        ("ALG,2026-09-14,,,,,,Curi", &["`instructor`", "did you mean `Curie`"]),
        ("ALG,2026-09-14,perhaps,,,,,", &["`cancelled`", "neither a yes nor a no"]),
        ("ALG,2026-09-14,yes,,,,Oak,", &["`room`", "is cancelled has no other"]),
        ("ALG,2026-09-14,,,,,,", &["changes nothing"]),
    ] {
        run(&term(row, ""), "check term").refuses(&[&["exceptions.csv, row 2"][..], words].concat());
    }
    let twice = term("ALG,2026-09-14,,,,,Oak,\nALG,2026-09-14,yes,,,,,", "");
    run(&twice, "check term").refuses(&["row 3", "row 2 says something else"]);
}

#[test]
fn a_bad_booking_is_refused_and_one_on_a_holiday_is_not() {
    for (row, words) in [
        ("Talk,Oaks,2026-09-14,15:00,16:00", "did you mean `Oak`"),
        ("Talk,Oak,2027-09-14,15:00,16:00", "outside the term"),
        ("Talk,Oak,2026-09-14,15:00,", "this is empty"),
        (",Oak,2026-09-14,15:00,16:00", "this is empty"),
    ] {
        run(&term("", row), "check term").refuses(&["bookings.csv, row 2", words]);
    }
    run(&term("", "Open day,Elm,2026-09-28,09:00,16:00"), "check term").says(0, &["Feasible"]);
}

#[test]
fn a_section_that_meets_twice_on_the_date_is_told_which() {
    let folder = term("ALG,2026-09-14,,,,,Hall,", "");
    folder.write("term/sections.csv", format!("{SECTIONS}ALG,ALG,Noether,30,M,15:00,16:00,Elm,\n"));
    run(&folder, "check term").refuses(&["`meeting`", "1 is at 09:00-10:00, 2 is at 15:00-16:00"]);
    folder.write("term/exceptions.csv", "section,date,meeting,room\nALG,2026-09-14,2,Den\n");
    let found = violations(&run(&folder, "check term --json").summary(1));
    assert!(
        found.len() == 1 && found[0].contains("ALG (15:00-16:00, by exceptions.csv, row 2) is in Den"),
        "{found:?}"
    );
}

#[test]
fn an_exception_is_held_against_the_timetable_that_is_given() {
    let folder = term("DRAW,2026-09-17,yes,,,,,", "");
    folder.write("term/patterns.csv", "days,start,end\nR,09:00,10:00\n");
    folder.write("moved.csv", SECTIONS.replace("20,T,", "20,R,"));
    folder.write("same.csv", SECTIONS);
    run(&folder, "check term --timetable moved.csv").says(0, &["Feasible"]);
    run(&folder, "check term --timetable same.csv").refuses(&["exceptions.csv, row 2", "does not meet that day"]);
}

#[test]
fn a_list_of_classes_may_still_be_called_bookings() {
    let folder = crate::support::Folder::with(&[("bookings.csv", SECTIONS)]);
    assert_eq!(run(&folder, "check bookings.csv --json").summary(0)["sections"], 5);
}
