//! Cases that users of other timetabling tools have run into when a timetable changes.

use timeweave_wire::v1;

use super::rig::{Campus, each, text};
use crate::farm::rig::Api;

#[test]
fn a_department_that_solves_its_part_avoids_anothers_booking_and_leaves_it_alone() {
    let campus = Campus::new();
    campus.publish("Mathematics", &campus.moved("Mathematics", "MATH_1", "--to M_13:00 --room Hall"));
    let draft = campus.solve("Physics", "--fresh");
    assert_eq!(campus.places(&draft)[..2], ["MATH 1: M 13 Hall", "MATH 2: M 14 M1"]);
    assert!(["PHYS 1: T 13 Hall", "PHYS 1: W 13 Hall"].contains(&&*campus.places(&draft)[2]));
    campus.publish("Physics", &draft);
    assert_eq!(campus.places("published"), campus.places(&draft));
}

#[test]
fn a_draft_from_before_another_department_took_its_room_is_refused_with_that_booking() {
    let campus = Campus::new();
    let early = campus.solve("Physics", "");
    assert_eq!(campus.places(&early)[2], "PHYS 1: M 13 Hall");
    campus.publish("Mathematics", &campus.moved("Mathematics", "MATH_1", "--to M_13:00 --room Hall"));
    let before = campus.places("published");

    let refused = campus.run("Physics", &format!("timetable publish fall {early}"));
    assert_eq!(refused.status, 1, "{}", refused.stderr);
    let booking = "MATH 1 (M 13:00-14:00) and PHYS 1 (M 13:00-14:00) are both in Hall; \
                   the booking in the way is MATH 1, of Mathematics";
    assert!(refused.stdout.contains(booking), "{}", refused.stdout);
    assert_eq!(campus.run("Physics", &format!("timetable publish fall {early} --replace")).status, 1);
    let api = Api::at(&campus.url, Some(&campus.token("Physics")));
    let request = v1::PublishRequest { term: "fall".into(), timetable: early.clone(), ..Default::default() };
    let status = api.runtime.block_on(api.client.call::<_, ()>("Timetables/Publish", vec![request])).unwrap_err();
    assert!(status.code() == tonic::Code::FailedPrecondition && status.message().contains(booking), "{status}");
    assert_eq!(campus.places("published"), before);

    campus.publish("Physics", &campus.solve("Physics", &format!("--from {early} --repair")));
    assert_eq!(campus.places("published")[0], "MATH 1: M 13 Hall");
}

#[test]
fn solving_the_late_weeks_of_a_published_term_moves_no_other_section() {
    let sections = "section,size,days,start,end,room,weeks\n\
        All,20,M,14:00,15:00,M1,\nEarly,20,M,14:00,15:00,P1,1-7\nLate,20,M,14:00,15:00,P1,8-15\n";
    let dislikes =
        "section,days,start,end,penalty\nAll,M,14:00,15:00,900\nEarly,M,14:00,15:00,900\nLate,M,14:00,15:00,900\n";
    let requests = "student,course\nAda,All\n";
    let campus = Campus::with(&[
        ("term/sections.csv", sections),
        ("term/preferences.csv", dislikes),
        ("term/requests.csv", requests),
    ]);
    campus.publish("owner", "present");
    let moved = |flags: &str| {
        let comparison =
            campus.ok("owner", &format!("timetable compare fall published {}", campus.solve("owner", flags)));
        each(&comparison["meetings"], "section")
    };
    assert_eq!(moved("--weeks 8-15"), ["Late"]);
    assert_eq!(moved(""), ["All", "Early", "Late"]);
}

#[test]
fn a_move_into_an_occupied_room_shows_the_clash_and_the_alternatives_before_anything_changes() {
    let campus = Campus::published();
    let draft = text(&campus.ok("owner", "timetable copy fall published")["id"]);
    let (before, command) =
        (campus.places(&draft), format!("timetable move fall {draft} MATH_1 --to M_13:00 --room Hall"));

    let preview = campus.json("owner", &command, 1);
    assert!(each(&preview["place"]["clashes"], "message").concat().contains("PHYS 1"), "{preview}");
    assert!(!preview["alternatives"].as_array().unwrap().is_empty(), "{preview}");
    let words = campus.run("owner", &command).stdout;
    assert!(
        ["In the way", "With --chain", "and PHYS 1 to", "Other places"].iter().all(|part| words.contains(part)),
        "{words}"
    );
    assert_eq!(campus.places(&draft), before);

    assert_eq!(campus.ok("owner", &format!("{command} --chain"))["score"]["violations"], 0);
    assert_eq!(campus.places(&draft)[0], "MATH 1: M 13 Hall");
    assert_eq!(campus.places("published"), before);
}

#[test]
fn a_valid_timetable_that_is_repaired_does_not_change() {
    let campus = Campus::published();
    // Somewhere that costs more, which a repair must not improve on.
    campus.publish("owner", &campus.moved("owner", "PHYS_1", "--to M_14:00"));
    let comparison =
        campus.ok("owner", &format!("timetable compare fall published {}", campus.solve("owner", "--repair")));
    assert_eq!((each(&comparison["meetings"], "section").len(), &comparison["students"]), (0, &0.into()));
}
