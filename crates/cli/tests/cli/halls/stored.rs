//! The policies in a stored term, which the farm solves and people change by hand.

use crate::store::rig::Campus;

const TERM: [(&str, &str); 4] = [
    (
        "term/sections.csv",
        "section,department,size,meetings,minutes,room_count,rooms\nMATH 1,Mathematics,90,1,60,,\n\
         PHYS 1,Physics,60,1,60,2,East;Annex\n",
    ),
    ("term/rooms.csv", "room,capacity,part_of\nHall,100,\nEast,50,Hall\nWest,50,Hall\nAnnex,20,\n"),
    ("term/patterns.csv", "days,start,end\nM,13:00,14:00\nM,14:00,15:00\n"),
    ("term/requests.csv", "student,course\nZebedee,MATH 1\n"),
];

#[test]
fn a_run_a_move_and_an_edit_keep_them() {
    let campus = Campus::with(&TERM);
    let draft = campus.solve("owner", "");
    assert_eq!(campus.places(&draft), ["MATH 1: M 14 Hall", "PHYS 1: M 13 East;Annex"]);
    let refused = campus.run("owner", &format!("timetable move fall {draft} PHYS_1 --to M_14:00 --room Annex;East"));
    assert!(
        refused.status == 1 && refused.stdout.contains("East is a part of Hall"),
        "{}{}",
        refused.stdout,
        refused.stderr
    );
    campus.ok("owner", &format!("timetable pin fall {draft} PHYS_1"));

    campus.folder.write("edits.json", r#"[{"set_room": {"room": "Annex", "capacity": 5}}]"#);
    campus.ok("owner", "term edit fall --edits edits.json");
    let shown = campus.run("owner", &format!("timetable show fall {draft} --json")).stdout;
    assert!(shown.contains("is in East;Annex, which seats 55, and needs 60"), "{shown}");
}
