//! A teaching load as a stored term, solved on the farm.

use super::rig::{Campus, text};
use crate::farm::rig::get;

#[test]
fn closures_groups_and_swapped_days_outlast_an_edit() {
    let sections = "section,course,group,size,hours\nMATH 1,MATH 1,North,20,1\nMATH 2,MATH 1,South,20,1\nPHYS 1,PHYS 1,North,20,1+1\n";
    let settings = "[term]\nfirst_date = 2026-08-31\nlast_date = 2026-12-11\nday_swaps = { 2026-10-16 = 'W' }\n";
    let campus = Campus::with(&[
        ("term/sections.csv", sections),
        ("term/requests.csv", "student,course\n"),
        ("term/patterns.csv", "days,start,end\nMTW,13:00,14:00\nM,14:00,15:00\n"),
        ("term/unavailable.csv", "group,days\nSouth,MW\nNorth,T\n"),
        ("term/timeweave.toml", settings),
    ]);
    campus.ok("owner", "term edit fall --close-room M1");
    let draft = campus.solve("owner", "");
    let mut days: Vec<String> = campus.places(&draft).iter().map(|place| place[..9].to_owned()).collect();
    days.sort();
    assert_eq!(days, ["MATH 1: M", "MATH 2: T", "PHYS 1: M", "PHYS 1: W"]);
    campus.publish("owner", &draft);
    let path = text(&campus.ok("owner", "timetable calendar fall")["path"]);
    let (_, calendar) = get(&campus.folder, &format!("{}{path}", campus.url), &[]);
    assert_eq!(calendar.matches("RDATE:20261016T130000").count(), 1);
}
