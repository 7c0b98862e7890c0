//! `reserved`, a section's `rooms`, and a person's `features`.

use timeweave_ingest::{InputFile, Settings};

use super::{MODES, ONE_HOUR, TWO_HOURS, faults, is_impossible, places, preview, solve};
use crate::reading::{columns, term};

const OWNED: (&str, &str) =
    ("rooms.csv", "room,capacity,department,reserved\nLab,20,Physics,yes\nHall,200,Physics,no\n");
const FLOORS: (&str, &str) = ("rooms.csv", "room,capacity,features\nAttic,20,\nGround,200,step-free\n");
const LABS: (&str, &str) =
    ("sections.csv", "section,course,component,size,meetings,minutes\nL1,BIO,lab,20,1,60\nL2,BIO,lab,20,1,60\n");

#[test]
fn a_reserved_room_is_for_its_department_alone() {
    let header = "section,department,size,meetings,minutes\n";
    let sections = ("sections.csv", &*format!("{header}A,Art,20,1,60\nP,Physics,5,1,60\n"));
    for flags in MODES {
        let folder = term(&[OWNED, sections, ONE_HOUR]);
        solve(&folder, flags, 0);
        assert_eq!(places(&folder), ["A 09:00 Hall", "P 09:00 Lab"], "{flags:?}");
    }
    let two = ("sections.csv", &*format!("{header}A,Art,20,1,60\nB,Art,20,1,60\n"));
    is_impossible(&term(&[OWNED, two, ONE_HOUR]), &["Lab is reserved for Physics (rooms.csv, row 2)"]);
}

#[test]
fn another_departments_class_in_a_reserved_room_is_a_fault_and_no_move_goes_there() {
    let rows = "section,department,size,days,start,end,room\nA,Art,20,M,09:00,10:00,Lab\nB,Art,20,M,10:00,11:00,Hall\n";
    let folder = term(&[OWNED, ("sections.csv", rows)]);
    assert_eq!(faults(&folder), ["A (M 09:00-10:00) is in Lab, but Lab is reserved for Physics (rooms.csv, row 2)"]);
    assert!(preview(&folder, "B", "M 10:00", "Lab").contains("may not take Lab: Lab is reserved for Physics"));
    assert_eq!(solve(&folder, &["--max-changes", "2"], 0)["changed"], 1);
}

#[test]
fn a_section_keeps_to_its_own_rooms_and_buildings() {
    let rooms = ("rooms.csv", "room,capacity,building\nAsh 1,20,Ash\nElm 1,90,Elm\nElm 2,10,Elm\nOak 1,80,Oak\n");
    let with = |rows: &str| {
        term(&[rooms, ONE_HOUR, ("sections.csv", &format!("section,size,meetings,minutes,rooms\n{rows}"))])
    };
    for flags in MODES {
        let folder = with("A,20,1,60,Elm\nB,20,1,60,Elm 1;Oak 1\n");
        solve(&folder, flags, 0);
        assert_eq!(places(&folder), ["A 09:00 Elm 1", "B 09:00 Oak 1"], "{flags:?}");
    }
    is_impossible(&with("A,20,1,60,Elm 2\n"), &["Ash 1 is not among the section's `rooms` (sections.csv, row 2)"]);
    with("A,20,1,60,Ash;Elmm\n").run(&["check", "term"]).refuses(&["row 2, column `rooms`, value `Elmm`", "`Elm`"]);
}

#[test]
fn rooms_in_an_export_with_times_are_still_where_it_meets() {
    let export = "Course,Days,Begin Time,End Time,Rooms\nA 1,M,09:00,10:00,Ash 1\nB 1,M,09:30,10:30,Ash 1\n";
    assert!(faults(&term(&[("sections.csv", export)]))[0].contains("are both in Ash 1"));
}

#[test]
fn an_instructors_need_holds_in_every_room_and_follows_them_to_another_section() {
    let people = ("instructors.csv", "instructor,features\nAnn Lee,Step-free\n");
    let rows = "section,instructor,size,days,start,end,room\nA,Ann Lee,20,M,09:00,10:00,Attic\nB,Bo Chan,20,M,10:00,11:00,Attic\n";
    let folder = term(&[FLOORS, people, ("sections.csv", rows)]);
    let need = "Attic lacks step-free, which Ann Lee needs (instructors.csv, row 2)";
    assert_eq!(faults(&folder), [format!("A (M 09:00-10:00) is in Attic, but {need}")]);
    solve(&folder, &[], 0);
    assert_eq!(places(&folder), ["A 09:00 Ground", "B 10:00 Attic"]);
    let what_if =
        ["what-if", "term", "--cancel", "A", "--instructor", "B=Ann Lee", "--iterations", "3000", "--out", "out"];
    folder.run(&what_if).ends(0, &[]);
    assert_eq!(places(&folder), ["B 10:00 Ground"]);
    folder.write("term/rooms.csv", "room,capacity,features\nAttic,20,\nGround,10,step-free\n");
    folder.write("term/sections.csv", "section,instructor,size,meetings,minutes\nA,Ann Lee,20,1,60\n");
    is_impossible(&folder, &[need]);
}

#[test]
fn one_of_the_parallel_sections_is_enough_for_a_student_or_a_group() {
    let student = ("requests.csv", "student,course,features\nS1,BIO,step-free\nS2,BIO,\n");
    let group = ("groups.csv", "group,course,students,features\nS1,BIO,20,step-free\nS2,BIO,20,\n");
    for (people, file) in [(student, "out/enrollments.csv"), (group, "out/group-enrollments.csv")] {
        for (patterns, flags) in MODES.into_iter().flat_map(|flags| [(ONE_HOUR, flags), (TWO_HOURS, flags)]) {
            let folder = term(&[FLOORS, LABS, people, patterns]);
            let summary = solve(&folder, flags, 0);
            assert_eq!(summary["requests_met"], summary["requests"], "{flags:?}");
            let own = &columns(&folder, file, &["section"])[0];
            let mut ground = places(&folder).into_iter().filter(|place| place.ends_with("Ground"));
            assert!(ground.next().is_some_and(|place| place.starts_with(own)) && ground.next().is_none(), "{flags:?}");
        }
    }
}

#[test]
fn a_student_in_a_section_without_what_they_need_is_a_fault_that_a_repair_mends() {
    let header = "section,course,component,size,days,start,end,room\n";
    let requests = ("requests.csv", "student,course,section,features\nS1,BIO,L1,step-free\n");
    for other in ["Ground", "Attic"] {
        let sections = format!("{header}L1,BIO,lab,20,M,09:00,10:00,Attic\nL2,BIO,lab,20,M,10:00,11:00,{other}\n");
        let folder = term(&[FLOORS, requests, ("sections.csv", &sections)]);
        let fault = "S1 is in L1 (M 09:00-10:00), but Attic lacks step-free, which S1 needs (requests.csv, row 2)";
        assert_eq!(faults(&folder), [fault]);
        for flags in [&["--max-changes", "1"][..], &[]] {
            assert_eq!(solve(&folder, flags, 0)["requests_met"], 1, "{other} {flags:?}");
        }
    }
}

#[test]
fn a_class_that_no_room_could_open_to_one_student_is_held_and_the_request_says_why() {
    let rooms = ("rooms.csv", "room,capacity,features\nAttic,200,\nGround,10,step-free\n");
    let sections = ("sections.csv", "section,size,meetings,minutes\nA,90,1,60\n");
    let folder = term(&[rooms, sections, ONE_HOUR, ("requests.csv", "student,course,features\nS1,A,step-free\n")]);
    assert_eq!(solve(&folder, &[], 0)["requests_met"], 0);
    assert!(folder.read("out/unmet.csv").contains("A is in Attic, which lacks step-free, which S1 needs"));
    folder.write("term/groups.csv", "group,course,students,features\nYear 1,A,90,step-free\n");
    is_impossible(&folder, &["Attic lacks step-free, which Year 1 needs (groups.csv, row 2)"]);
}

#[test]
fn the_released_reader_refuses_what_a_bare_term_would_lose() {
    let sections = ("sections.csv", "section,department,meetings,minutes\nA,Physics,1,60\n");
    let files = [OWNED, sections].map(|(name, text)| InputFile::new(name, text));
    let faults = timeweave_ingest::read(&files, &Settings::default()).unwrap_err();
    assert!(faults.to_string().contains("cannot apply `reserved`"), "{faults}");
}
