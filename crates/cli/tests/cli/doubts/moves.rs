//! Moves that a registrar would make, and those that they would not.

use super::{export, messages, moves, solve};
use crate::reading::{columns, term};

#[test]
fn a_sound_class_moves_for_room_fit_only_with_improve() {
    let rows =
        ["GEO 101,01,Rocks,M,09:00,10:00,Hall 1,Ada Quill,10,15", "GEO 220,01,Soils,T,09:00,10:00,Elm 1,Ben Orr,18,20"];
    let folder = export(&rows, "Hall 1,200; Elm 1,20");
    assert_eq!(solve(&folder, &[], 0)["changed"], 0);
    for flags in [&["--improve"][..], &["--max-changes", "1"]] {
        solve(&folder, flags, 0);
        assert_eq!(moves(&folder), ["GEO 101-01 M 09:00-10:00 Elm 1"]);
        assert_eq!(columns(&folder, "out/changes.csv", &["reason"]), ["room"]);
    }
}

#[test]
fn a_stated_wish_still_moves_a_class() {
    let sections = "section,size,days,start,end,room\nA,20,M,09:00,10:00,R1\nB,20,T,09:00,10:00,R2\n";
    let folder = term(&[("sections.csv", sections), ("preferences.csv", "section,room,penalty\nA,R1,5\n")]);
    solve(&folder, &[], 0);
    assert_eq!(moves(&folder), ["A M 09:00-10:00 R2"]);
}

#[test]
fn a_sound_class_makes_way_and_the_file_says_so() {
    let rows =
        ["GEO 101,01,Rocks,M,09:00,10:00,Elm 1,Ada Quill,50,50", "GEO 220,01,Soils,M,09:00,10:00,Hall 1,Ben Orr,18,20"];
    let folder = export(&rows, "Hall 1,60; Elm 1,20");
    solve(&folder, &[], 0);
    assert_eq!(columns(&folder, "out/changes.csv", &["to_room", "reason"]), ["Hall 1 mends", "Elm 1 makes way;room"]);
}

#[test]
fn a_fault_is_not_mended_with_a_room_below_the_limit_unless_the_old_one_is_smaller_still() {
    let other = "GEO 330,01,Maps,F,09:00,12:00,Elm 2,Una Zed,5,5";
    let clash = [
        "GEO 101,01,Rocks,M,09:00,10:00,Hall 1,Ada Quill,10,30",
        "GEO 220,01,Soils,M,09:00,10:00,Hall 1,Ben Orr,10,30",
        other,
    ];
    assert_eq!(solve(&export(&clash, "Hall 1,60; Elm 2,16"), &[], 1)["changed"], 0);
    let folder = export(&["GEO 101,01,Rocks,M,09:00,10:00,Elm 1,Ada Quill,14,30", other], "Elm 1,12; Elm 2,16");
    solve(&folder, &[], 0);
    assert_eq!(moves(&folder), ["GEO 101-01 M 09:00-10:00 Elm 2"]);
}

#[test]
fn one_student_too_many_is_no_reason_for_a_new_time_and_a_crowd_is() {
    let rows = |size| {
        let rocks = format!("GEO 101,01,Rocks,M,09:00,10:00,Elm 1,Ada Quill,{size},{size}");
        let others =
            ["GEO 220,01,Soils,M,09:00,10:00,Hall 1,Ben Orr,60,60", "GEO 330,01,Maps,T,09:00,10:00,Elm 1,Una Zed,5,5"];
        export(&[&rocks, others[0], others[1]], "Hall 1,60; Elm 1,20")
    };
    assert_eq!(solve(&rows(21), &[], 1)["changed"], 0);
    let folder = rows(40);
    solve(&folder, &[], 0);
    assert_eq!(moves(&folder), ["GEO 101-01 T 09:00-10:00 Hall 1"]);
}

#[test]
fn classes_that_may_meet_as_one_are_not_parted() {
    let rows = [
        "GEO 410,01,Rocks,M,09:00,10:00,Hall 1,Ada Quill,10,10",
        "GEO 520,01,Petrology,M,09:00,10:00,Hall 1,,5,5",
        "GEO 330,01,Maps,T,09:00,10:00,Elm 1,Una Zed,10,10",
    ];
    let summary = solve(&export(&rows, "Hall 1,200; Elm 1,10"), &["--improve"], 0);
    assert_eq!((&summary["changed"], messages(&summary, "doubts").len()), (&0.into(), 1));
}

#[test]
fn a_class_stays_on_its_campus() {
    let export = "CRN,Course,Campus,Days,Begin,End,Room,Instructor,Enrolled\n1,GEO 101,North,M,09:00,10:00,Elm 1,Ada Quill,9\n\
        2,GEO 220,North,M,09:00,10:00,Elm 1,Ben Orr,9\n3,GEO 330,Harbour,T,09:00,12:00,Pier 1,Una Zed,9\n";
    assert_eq!(solve(&term(&[("export.csv", export)]), &[], 1)["changed"], 0);
    assert_eq!(solve(&term(&[("export.csv", &export.replace("Harbour", "North"))]), &[], 0)["changed"], 1);
}

#[test]
fn a_class_with_a_doubt_can_still_leave_a_real_fault_and_makes_no_new_clash() {
    // GEO 103 has the only other room that its subject uses, and each other time is one at which a Lee teaches.
    let rows = [
        "GEO 103,01,Dinosaurs,M,09:00,10:00,Elm 1,Lee,30,30",
        "LAW 669,01,Torts,M,09:00,10:00,Oak 1,Lee,30,30",
        "ART 130,01,Colour,M,09:30,11:30,Elm 1,Orr,30,30",
        "LAW 700,01,Trusts,T,09:00,10:00,Oak 1,Lee,30,30",
    ];
    assert_eq!(solve(&export(&rows, ""), &[], 1)["changed"], 0);
    let folder = export(&[&rows[..], &["GEO 330,01,Maps,F,09:00,12:00,Elm 2,Zed,30,30"]].concat(), "");
    assert_eq!(messages(&solve(&folder, &[], 0), "doubts").len(), 1);
    assert_eq!(moves(&folder), ["GEO 103-01 M 09:00-10:00 Elm 2"]);
}
