//! `part_of` and `changeover`.

use super::{MODES, ONE_HOUR, TWO_HOURS, faults, is_impossible, places, preview, solve};
use crate::reading::term;

const HALL: (&str, &str) = ("rooms.csv", "room,capacity,part_of\nEast,50,Hall\nWest,50,Hall\nHall,100,\n");
const THREE: (&str, &str) = ("sections.csv", "section,size,meetings,minutes\nBig,90,1,60\nA,40,1,60\nB,40,1,60\n");
const STAGE: (&str, &str) = ("rooms.csv", "room,capacity,changeover\nStage,30,15\n");
const TWO: (&str, &str) = ("sections.csv", "section,size,meetings,minutes\nA,20,1,60\nB,20,1,60\n");
const IN_USE: &str = "section,size,days,start,end,room\n";

#[test]
fn the_parts_of_a_hall_are_used_together_but_never_with_the_whole() {
    for flags in MODES {
        let folder = term(&[HALL, THREE, TWO_HOURS]);
        solve(&folder, flags, 0);
        let starts: Vec<_> = places(&folder).iter().map(|place| place.split(' ').nth(1).unwrap().to_owned()).collect();
        assert!(starts[0] != starts[1] && starts[1] == starts[2], "{flags:?}: {starts:?}");
    }
    is_impossible(&term(&[HALL, THREE, ONE_HOUR]), &["Big", "East is a part of Hall"]);
}

#[test]
fn a_hall_and_its_part_at_once_are_a_fault_also_in_an_export_and_a_repair_mends_it() {
    let rows = "Big,90,M,09:00,10:00,Hall\nA,40,M,09:00,10:00,East\n";
    for header in [IN_USE, "Course,Enrolled,Days,Begin Time,End Time,Location\n"] {
        let folder = term(&[HALL, ("sections.csv", &format!("{header}{rows}")), TWO_HOURS]);
        let fault = "Big (M 09:00-10:00) is in Hall and A (M 09:00-10:00) in East: East is a part of Hall";
        assert_eq!(faults(&folder), [fault]);
        assert_eq!(solve(&folder, &["--max-changes", "1"], 0)["changed"], 1);
        solve(&folder, &["--keep-times"], 1);
    }
}

#[test]
fn closing_a_part_closes_the_whole_and_not_the_other_part() {
    let closed = ("unavailable.csv", "room,days,start,end\nEast,M,09:00,10:00\n");
    let sections = ("sections.csv", "section,size,meetings,minutes\nBig,90,1,60\nA,40,1,60\n");
    let folder = term(&[HALL, sections, TWO_HOURS, closed]);
    solve(&folder, &[], 0);
    assert_eq!(places(&folder), ["Big 10:00 Hall", "A 09:00 West"]);
}

#[test]
fn a_room_stays_empty_for_its_changeover() {
    let patterns = ("patterns.csv", "days,start,end\nM,09:00,10:00\nM,10:10,11:10\nM,10:15,11:15\n");
    for flags in MODES {
        let folder = term(&[STAGE, TWO, patterns]);
        solve(&folder, flags, 0);
        assert!(places(&folder).iter().all(|place| !place.contains("10:10")), "{flags:?}");
    }
    is_impossible(&term(&[STAGE, TWO, TWO_HOURS]), &["Stage needs 15 minutes of changeover (rooms.csv, row 2)"]);
}

#[test]
fn a_missed_changeover_is_a_fault_that_another_room_mends() {
    let sections = ("sections.csv", &*format!("{IN_USE}A,20,M,09:00,10:00,Stage\nB,20,M,10:10,11:10,Stage\n"));
    let folder = term(&[sections, ("rooms.csv", &format!("{}Annex,60,\n", STAGE.1))]);
    let fault =
        "A (M 09:00-10:00) and B (M 10:10-11:10) are both in Stage: Stage needs 15 minutes of changeover and has 10";
    assert_eq!(faults(&folder), [fault]);
    assert_eq!(solve(&folder, &["--keep-times"], 0)["rooms_used"], 2);
}

#[test]
fn a_move_by_hand_is_told_what_is_in_its_way() {
    let sections = ("sections.csv", &*format!("{IN_USE}Big,90,M,09:00,10:00,Hall\nA,40,M,10:00,11:00,East\n"));
    let shown = preview(&term(&[HALL, sections, TWO_HOURS]), "A", "M 09:00", "West");
    assert!(shown.contains("West is taken by Big (M 09:00-10:00): West is a part of Hall"), "{shown}");
}

#[test]
fn a_plan_of_rooms_allows_for_changeover() {
    let folder = term(&[("rooms.csv", "room,capacity,changeover\nR1,30,15\nR2,30,15\n"), TWO, TWO_HOURS]);
    let plan = folder.run(&["rooms", "term", "--day", "09:00-11:00", "--out", "out", "--json"]).summary(0);
    assert_eq!(plan["rooms_needed"], 2);
}

#[test]
fn bad_values_are_refused_with_their_row_and_column() {
    let rooms = "room,capacity,part_of,changeover,reserved\nEast,50,Hal,,\nHall,100,West,soon,\nWest,50,Hall,,maybe\n\
        Lab,20,,0,yes\n";
    term(&[("rooms.csv", rooms), TWO]).run(&["check", "term"]).refuses(&[
        "row 2, column `part_of`, value `Hal`: no room `Hal`; did you mean `Hall`?",
        "row 3, column `changeover`, value `soon`",
        "row 4, column `part_of`, value `Hall`: this makes the room a part of itself",
        "row 4, column `reserved`, value `maybe`",
        "row 5, column `reserved`, value `yes`: this room is reserved for nobody",
    ]);
}
