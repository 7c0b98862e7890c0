//! `timeweave free-rooms`.

use super::{run, term};
use crate::store::rig::each;
use crate::support::Folder;

#[track_caller]
fn free(folder: &Folder, date: &str, rest: &str) -> String {
    let answer = run(folder, &format!("free-rooms term --json --on 2026-{date} --at {rest}")).summary(0);
    each(&answer["rooms"], "room").join(" ")
}

#[test]
fn it_goes_by_what_happens_on_the_date() {
    let folder = term("ALG,2026-09-21,yes,,,,,\nALG,2026-09-23,,,,,Oak,", "Talk,Hall,2026-09-18,09:00,09:30");
    folder.write("term/unavailable.csv", "room,first_date,last_date\nDen,2026-10-01,2026-10-06\n");
    for (date, rest, rooms) in [
        ("09-14", "09:00-10:00", "Den Oak Hall"),
        ("09-14", "9:30am-11:30am", "Den"),
        ("09-14", "09:00-10:00 --seats 41", "Hall"),
        ("09-21", "09:00-10:00", "Den Elm Oak Hall"),
        ("09-23", "09:00-10:00", "Den Elm Hall"),
        ("09-18", "09:00-10:00", "Den Elm Oak"),
        ("09-28", "09:00-12:00", "Den Elm Oak Hall"),
        ("09-29", "10:00-11:00", "Den Elm Oak"),
        ("09-23", "14:00-16:00", "Den Elm Hall"),
        ("09-30", "14:00-16:00", "Den Elm Oak Hall"),
        ("10-06", "14:00-16:00", "Elm Oak Hall"),
        ("10-08", "14:00-16:00", "Den Elm Oak Hall"),
    ] {
        assert_eq!(free(&folder, date, rest), rooms, "{date} {rest}");
    }
    let answer = run(&folder, "free-rooms term --json --on 2026-09-14 --at 09:00-10:00").summary(0);
    assert_eq!(answer["rooms"][0]["capacity"], 10);
}

#[test]
fn it_minds_halls_and_changeover() {
    let folder = term("", "Talk,Den,2026-09-18,09:00,10:00");
    folder.write("term/rooms.csv", "room,capacity,part_of,changeover\nElm,30,,15\nOak,40,,\nHall,60,,\nDen,10,Hall,\n");
    assert_eq!(free(&folder, "09-14", "10:10-10:30"), "Oak");
    assert_eq!(free(&folder, "09-14", "10:15-10:30"), "Elm Oak");
    assert_eq!(free(&folder, "09-18", "09:00-10:00"), "Elm Oak");
}

#[test]
fn bad_dates_and_hours_are_refused() {
    let folder = term("", "");
    for (flags, words) in [
        ("--on 2026-12-01 --at 14:00-16:00", "outside the term"),
        ("--on Monday --at 14:00-16:00", "not a date"),
        ("--on 2026-09-14 --at 16:00-14:00", "--at"),
        ("--on 2026-09-14 --at 14:00", "has no end"),
    ] {
        run(&folder, &format!("free-rooms term {flags}")).refuses(&[words]);
    }
    folder.write("term/timeweave.toml", "");
    run(&folder, "free-rooms term --on 2026-09-14 --at 14:00-16:00").refuses(&["set term.first_date"]);
}
