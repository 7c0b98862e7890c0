//! `solve --from`.

use crate::support::Folder;

const PATTERNS: &str = "days,start,end\nM,09:00,10:00\nM,10:00,11:00\n";
const ROOMS: &str = "room,capacity\nSmall,20\nMiddle,40\nLarge,200\n";
const SECTIONS: &str = "section,course,size,meetings,minutes\nA,A,15,1,60\nB,B,15,1,60\nC,C,15,1,60\n";
/// Valid, but B and C would fit better elsewhere, and C would rather meet at nine.
const PUBLISHED: &str = "section,course,days,start,end,room\n\
    A,A,M,09:00,10:00,Small\nB,B,M,09:00,10:00,Large\nC,C,M,10:00,11:00,Large\n";

fn repair(sections: &str, rooms: &str) -> (serde_json::Value, String) {
    let folder = Folder::with(&[
        ("term/sections.csv", sections),
        ("term/rooms.csv", rooms),
        ("term/patterns.csv", PATTERNS),
        ("term/preferences.csv", "section,days,start,end,penalty\nC,M,10:00,11:00,90\n"),
        ("published.csv", PUBLISHED),
    ]);
    let run =
        folder.run(&["solve", "term", "--from", "published.csv", "--out", "out", "--iterations", "20000", "--json"]);
    (run.summary(0), folder.read("out/timetable.csv"))
}

#[test]
fn a_valid_timetable_is_left_alone_though_it_could_be_cheaper() {
    assert_eq!(repair(SECTIONS, ROOMS).0["changed"], 0);
}

#[test]
fn a_section_that_outgrows_its_room_is_the_only_one_to_move() {
    let (summary, timetable) = repair(&SECTIONS.replace("A,A,15", "A,A,35"), ROOMS);
    assert_eq!(summary["changed"], 1);
    assert!(timetable.contains("A,A,M,09:00,10:00,Middle"), "{timetable}");
}

#[test]
fn two_rooms_change_rather_than_a_time_and_a_room() {
    let (summary, timetable) = repair(&SECTIONS.replace("A,A,15", "A,A,150"), ROOMS);
    assert_eq!(summary["changed"], 2);
    assert!(
        timetable.contains("A,A,M,09:00,10:00,Large") && timetable.contains("B,B,M,09:00,10:00,Small"),
        "{timetable}"
    );
}
