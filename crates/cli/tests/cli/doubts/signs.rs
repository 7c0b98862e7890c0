//! Each innocent reading, beside a near miss that is a fault.

use super::{check, export, messages};
use crate::reading::term;

#[track_caller]
fn assert_doubt(rows: &[&str], rooms: &str, reading: &str) {
    let doubts = messages(&check(&export(rows, rooms), 0), "doubts");
    assert!(doubts.len() == 1 && doubts[0].contains(reading), "{doubts:#?}");
}

#[track_caller]
fn assert_fault(rows: &[&str], rooms: &str) {
    assert_eq!(messages(&check(&export(rows, rooms), 1), "doubts"), [""; 0]);
}

const ROCKS: &str = "GEO 101,01,Rocks,MW,09:00,10:15,Elm 1,Ada Quill,30,40";

#[test]
fn strangers_in_one_room_are_a_fault_whoever_teaches_them() {
    for other in [
        "HIS 101,01,Ports,MW,09:00,10:15,Elm 1,Ben Orr,30,40",
        "HIS 110,01,Ports,MW,09:00,10:15,Elm 1,,30,40",
        "GEO 201,01,Rivers,MW,09:00,10:15,Elm 1,Ben Orr,30,40",
        "GEO 101,02,Rocks,MW,10:00,11:15,Elm 1,Ben Orr,30,40",
    ] {
        assert_fault(&[ROCKS, other], "");
    }
    let nameless = "CRN,Course,Days,Begin,End,Room\n1,GEO 101,M,09:00,10:00,Elm 1\n2,HIS 101,M,09:00,10:00,Elm 1\n";
    assert_eq!(check(&term(&[("export.csv", nameless)]), 1)["violations"][0]["rule"], "room clash");
}

#[test]
fn kin_with_one_room_and_hour_may_meet_as_one() {
    assert_doubt(&[ROCKS, "GEO 501,01,Petrology,MW,09:00,10:15,Elm 1,,5,5"], "", "meet as one");
    assert_doubt(&[ROCKS, "GEO 101,02,Rocks,MW,09:00,10:15,Elm 1,Ben Orr,5,5"], "", "sections of one course");
}

#[test]
fn a_full_name_in_two_places_is_a_fault_and_so_is_a_surname_in_a_small_subject() {
    assert_fault(&[ROCKS, "HIS 110,01,Ports,MW,09:00,10:15,Oak 9,Ada Quill,30,40"], "");
    assert_fault(&[ROCKS, "GEO 320,01,Soils,MW,09:30,10:45,Elm 2,Ada Quill,30,40"], "");
    assert_fault(&[ROCKS, "HIS 110,01,Ports,MW,09:00,10:15,Oak 9,Ada Quill; Ben Orr,30,40"], "");
    assert_fault(&[&ROCKS.replace("Ada ", ""), "GEO 320,01,Soils,MW,09:30,10:45,Oak 9,Quill,30,40"], "");
}

#[test]
fn somebody_else_may_take_a_class() {
    assert_doubt(&[ROCKS, "HIS 110,01,Ports,MW,09:00,10:15,Oak 9,Ben Orr; Ada Quill,30,40"], "", "one of a team");
    assert_doubt(&[ROCKS, "GEO 215,01,Mapping Lab,M,09:00,11:50,Oak 9,Ada Quill,15,20"], "", "an assistant");
    assert_doubt(&[ROCKS, "GEO 490,01,Thesis,M,08:00,12:00,,Ada Quill,3,5"], "", "may be nominal");
}

#[test]
fn a_crowded_studio_is_one_line() {
    let studios: Vec<String> = ["ARC 210", "ARC 320", "ARC 430", "ARC 540", "URB 650", "URB 760"]
        .iter()
        .zip(["Ida", "Ben", "Una", "Tom", "Dev", "Eva"])
        .zip(["Form", "Light", "Frame", "Site", "Town", "Coast"])
        .map(|((course, who), title)| format!("{course},01,{title} Studio,MW,13:00,17:00,Loft 3,{who} Orr,20,20"))
        .collect();
    assert_doubt(&studios.iter().map(String::as_str).collect::<Vec<_>>(), "", "Loft 3 has 15 clashes");
}

#[test]
fn a_slip_is_a_doubt_even_where_it_clashes_with_nothing() {
    assert_doubt(&[ROCKS, "HIS 110,01,Ports,TR,22:00,23:15,Oak 9,Ben Orr,30,40"], "", "a slip for 10:00-11:15");
    assert_doubt(&["HIS 110,01,Ports,TR,10:00,11:15,Oak 9,Ben Orr,300,40"], "Oak 9,40", "a digit too many");
}

#[test]
fn a_slip_does_not_excuse_a_clash_that_the_likely_time_has_too() {
    let folder = export(&[ROCKS, "HIS 110,01,Ports,MW,10:00,23:15,Elm 1,Ben Orr,30,40"], "");
    assert_eq!(check(&folder, 1)["violations"][0]["rule"], "room clash");
}

#[test]
fn seats_are_doubted_only_where_many_classes_overfill_them() {
    let class = |number: u32, size: u32| {
        let (day, hour) = (["M", "T", "W", "R", "F"][number as usize % 5], 10 + number / 5);
        format!("GEO {},01,Course {number},{day},{hour}:00,{hour}:50,Elm 1,,{size},{size}", 300 + number)
    };
    let classes = |count, size| (0..count).map(|number| class(number, size)).collect::<Vec<_>>();
    fn texts(rows: &[String]) -> Vec<&str> {
        rows.iter().map(String::as_str).collect()
    }
    assert_fault(&texts(&classes(2, 22)), "Elm 1,20");
    assert_fault(&texts(&classes(3, 40)), "Elm 1,20");
    assert_doubt(&texts(&classes(3, 22)), "Elm 1,20", "probably has more");
    assert_doubt(&texts(&classes(20, 40)), "Elm 1,20", "20 of 20 classes do not fit");
}

#[test]
fn campuses_that_share_a_class_share_their_rooms() {
    let export = "CRN,Course,Campus,Days,Begin,End,Room,Instructor\n1,GEO 419,North,T,09:00,10:00,Elm 1,Ada Quill\n\
        2,GEO 819,South,T,09:00,10:00,Elm 1,Ada Quill\n3,ART 130,North,M,09:00,10:00,Elm 1,Ben Orr\n\
        4,HIS 110,South,M,09:30,10:30,Elm 1,Una Zed\n";
    assert_eq!(check(&term(&[("export.csv", export)]), 1)["rooms_used"], 1);
}

#[test]
fn plain_tables_are_taken_at_their_word() {
    let sections = "section,instructor,days,start,end,room\nLAW 1,Lee,M,09:00,10:00,A\nGEO 1,Lee,M,09:00,10:00,B\n";
    assert_eq!(check(&term(&[("sections.csv", sections)]), 1)["violations"][0]["rule"], "instructor clash");
}

#[test]
fn a_group_that_is_due_in_two_lectures_at_once_is_a_fault_and_is_mended() {
    let sections =
        "section,size,days,start,end,room\nA,20,M,09:00,10:00,R1\nB,20,M,09:00,10:00,R2\nC,20,T,09:00,10:00,R1\n";
    let folder = term(&[("sections.csv", sections), ("groups.csv", "group,course,students\nY1,A,20\nY1,B,20\n")]);
    assert!(messages(&check(&folder, 1), "violations")[0].contains("the group Y1 is due in both"));
    assert_eq!(super::solve(&folder, &[], 0)["student_clashes"], 0);
}
