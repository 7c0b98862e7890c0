//! The line of the verdict says what was not checked, and who is badly served.

use serde_json::json;

use crate::reading::{solve, term};
use crate::reading_cases::{case, check};
use crate::support::Folder;

/// The line of the verdict.
fn headline(folder: &Folder) -> String {
    let run = folder.run(&["check", "term"]);
    let line = run.stdout.lines().find(|line| line.starts_with("Feasible") || line.starts_with("Not feasible"));
    line.unwrap_or_else(|| panic!("{}", run.stderr)).to_owned()
}

#[test]
fn classes_that_have_no_room_are_counted_beside_the_verdict() {
    let export = "Course,Days,Time,Room\nART 1,MW,9:00-9:50,Elm 1\nBIO 1,MW,10:00-10:50,Elm 1\nLAW 1,MW,9:00-9:50,\n";
    let folder = crate::reading::term(&[("fall.csv", export)]);
    folder.run(&["check", "term"]).says(0, &["Taken to need no room, as none is given: 1 meeting."]);
    let settled = folder.run(&["check", "term", "--set", "reading.fill_rooms=false"]);
    assert!(!settled.stdout.contains("Taken to need no room"), "{}", settled.stdout);
}

#[test]
fn the_headline_says_what_was_not_checked_and_names_the_columns_that_look_like_it() {
    let export = "CRN,Days,Time,Led by,Spot,Pax,Curriculum\n1,M,9:00-10:00,Dr Voss,Ash 11,20,Y1\n2,M,9:00-10:00,Dr Voss,Ash 11,30,Y2\n";
    let folder = term(&[("export.csv", export)]);
    assert_eq!(check(&folder, 0)["unchecked"], json!(["rooms", "instructors", "seats", "students"]));
    let line = headline(&folder);
    for part in ["Not checked", "rooms: the column `Spot`", "instructors: the column `Led by`", "`Pax`", "`Curriculum`"]
    {
        assert!(line.contains(part), "{line}");
    }
    solve(&folder, 0);
    assert!(
        folder.read("out/report.html").contains("Not checked, for want of data: rooms, instructors, seats, students.")
    );
}

#[test]
fn seats_that_are_only_estimated_are_not_checked() {
    let folder =
        term(&[("sections.csv", "section,instructor,size,days,start,end,room\nA,Ida Voss,20,M,09:00,10:00,Ash 1\n")]);
    assert_eq!(check(&folder, 0)["unchecked"], json!(["seats", "students"]));
    folder.write("term/rooms.csv", "room,capacity\nAsh 1,30\n");
    folder.write("term/requests.csv", "student,course\ns,A\n");
    assert_eq!(check(&folder, 0)["unchecked"], json!([]));
    assert!(headline(&folder).ends_with(" s)."));
}

#[test]
fn unmet_requests_and_a_groups_clashes_are_in_the_headline() {
    let sections = "section,size,days,start,end\nX,9,M,09:00,10:00\nY,9,M,09:30,10:30\n";
    let folder = term(&[("sections.csv", sections), ("requests.csv", "student,course\ns,X\ns,Y\n")]);
    assert!(headline(&folder).contains("1 of 2 requests is not met."));
    let folder = term(&[("sections.csv", sections), ("groups.csv", "group,course,students\nYear 1,X,9\nYear 1,Y,9\n")]);
    assert!(headline(&folder).contains("The group Year 1 has classes that clash."), "{}", headline(&folder));
}

#[test]
fn rows_and_sheets_that_were_left_out_are_in_the_headline() {
    let folder = case("exports/ends-before-start");
    folder.write("term/timeweave.toml", "[reading]\nstrict = false");
    folder.write("term/plan.csv", "Fach,Wann,Wo\nGeo,Montag 9:00-10:00,H 1\nKunst,Montag 9:00-10:00,H 1\n");
    folder.write("term/export.csv", folder.read("term/export.csv") + "109,ECO,320,01,Rents,F,,,Ash 2,Omar Reed,20\n");
    let line = headline(&folder);
    for part in
        ["Not understood in export.csv: 2 rows (8, 9)", "plan.csv holds days or times", "only a time: 1 row (10)"]
    {
        assert!(line.contains(part), "{line}");
    }
    assert_eq!(check(&folder, 0)["needing_no_time"], json!(["ECO 320-01"]));
}
