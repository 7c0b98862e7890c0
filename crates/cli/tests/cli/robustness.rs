//! `weights.robustness`: what it leaves free, and the changes that this saves.

use serde_json::Value;

use crate::support::Folder;

fn solve(folder: &Folder, out: &str, more: &[&str]) -> Value {
    folder
        .run(&[&["solve", "term", "--iterations=20000", "--threads=1", "--json", "--out", out], more].concat())
        .summary(0)
}

#[test]
fn a_class_with_spare_seats_grows_without_moving() {
    let sections = |size: u32| format!("section,size,meetings,minutes\nA,{size},1,60\n");
    let folder = Folder::with(&[
        ("term/sections.csv", &sections(40)),
        ("term/rooms.csv", "room,capacity\nTight,40\nRoomy,50\nVast,300\n"),
        ("term/patterns.csv", "days,start,end\nM,09:00,10:00\n"),
    ]);
    solve(&folder, "plain", &[]);
    solve(&folder, "robust", &["--set=weights.robustness=1"]);
    assert!(folder.read("robust/timetable.csv").contains("Roomy"));
    let tight =
        folder.run(&["check", "term", "--timetable=plain/timetable.csv", "--set=weights.robustness=2", "--json"]);
    assert_eq!(tight.summary(0)["costs"]["robustness"], 60);
    folder.write("term/sections.csv", sections(48));
    assert_eq!(solve(&folder, "out", &["--from=plain/timetable.csv"])["changed"], 1);
    assert_eq!(solve(&folder, "out", &["--from=robust/timetable.csv"])["changed"], 0);
}

#[test]
fn a_hole_takes_an_added_section_without_moving_another() {
    let sections = "section,size,meetings,minutes,days,start,end,fixed\nA,20,1,60,,,,\nB,20,1,60,,,,\n";
    let folder = Folder::with(&[
        ("term/sections.csv", sections),
        ("term/rooms.csv", "room,capacity\nEast,30\nWest,30\n"),
        ("term/patterns.csv", "days,start,end\nM,09:00,10:00\nM,10:00,11:00\n"),
        ("term/preferences.csv", "section,days,start,end,penalty\nA;B,M,10:00,11:00,1\n"),
    ]);
    assert_eq!(solve(&folder, "plain", &[])["cost"], 6);
    assert_eq!(solve(&folder, "robust", &["--set=weights.robustness=1"])["cost"], 16);
    folder.write("term/sections.csv", format!("{sections}C,20,1,60,M,09:00,10:00,time\n"));
    let moved = |from: &str| {
        solve(&folder, "out", &[&format!("--from={from}/timetable.csv")]);
        let (before, after) = (folder.read(&format!("{from}/timetable.csv")), folder.read("out/timetable.csv"));
        before.lines().filter(|row| !after.contains(row)).count()
    };
    assert_eq!([moved("plain"), moved("robust")], [1, 0]);
}
