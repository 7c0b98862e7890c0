//! `solve --from` and `--max-changes`. A run that searched for its hour would hang these tests.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::support::Folder;

const PATTERNS: &str = "days,start,end\nM,09:00,10:00\nM,10:00,11:00\n";
const ROOMS: &str = "room,capacity\nSmall,20\nMiddle,40\nLarge,200\n";
const SECTIONS: &str = "section,course,size,meetings,minutes\nA,A,15,1,60\nB,B,15,1,60\nC,C,15,1,60\n";
/// Valid, but B and C would fit better elsewhere, and C would rather meet at nine.
const PUBLISHED: &str = "section,course,days,start,end,room\n\
    A,A,M,09:00,10:00,Small\nB,B,M,09:00,10:00,Large\nC,C,M,10:00,11:00,Large\n";

/// The term above, with some of its files replaced.
pub fn term(edits: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(&[
        ("term/sections.csv", SECTIONS),
        ("term/rooms.csv", ROOMS),
        ("term/patterns.csv", PATTERNS),
        ("term/preferences.csv", "section,days,start,end,penalty\nC,M,10:00,11:00,90\n"),
        ("old/timetable.csv", PUBLISHED),
    ]);
    edits.iter().for_each(|(name, text)| folder.write(name, text));
    folder
}

pub fn repair_from(folder: &Folder, input: &str, from: &str, flags: &[&str], status: i32) -> Value {
    let command = ["solve", input, "--from", from, "--out", "out", "--time", "1h", "--threads", "1", "--json"];
    folder.run(&[&command, flags].concat()).summary(status)
}

fn repair(folder: &Folder, flags: &[&str], status: i32) -> Value {
    repair_from(folder, "term", "old/timetable.csv", flags, status)
}

#[track_caller]
fn assert_has(folder: &Folder, file: &str, parts: &[&str]) {
    let text = folder.read(file);
    parts.iter().for_each(|part| assert!(text.contains(part), "no `{part}` in: {text}"));
}

#[test]
fn a_valid_timetable_comes_back_with_no_search_though_it_could_be_cheaper() {
    for flags in [&[][..], &["--keep-times"], &["--exact"]] {
        let summary = repair(&term(&[]), flags, 0);
        assert_eq!([&summary["changed"], &summary["iterations"]], [0, 0], "{flags:?}");
        assert_eq!(summary["optimal"], false);
        assert!(summary["lower_bound"].as_i64() < summary["cost"].as_i64());
    }
}

#[test]
fn a_section_that_outgrows_its_room_is_the_only_one_to_move() {
    for flags in [&[][..], &["--keep-times"]] {
        let folder = term(&[("term/sections.csv", &SECTIONS.replace("A,A,15", "A,A,35"))]);
        assert_eq!(repair(&folder, flags, 0)["changed"], 1);
        assert_has(&folder, "out/changes.csv", &["A,A,M 09:00-10:00,Small,M 09:00-10:00,Middle,mends"]);
        assert_has(&folder, "out/summary.json", &["proven that no repair changes fewer"]);
    }
}

#[test]
fn of_two_repairs_of_two_sections_the_one_that_keeps_the_times_wins() {
    let folder = term(&[("term/sections.csv", &SECTIONS.replace("A,A,15", "A,A,150"))]);
    assert_eq!(repair(&folder, &[], 0)["changed"], 2);
    assert_has(&folder, "out/timetable.csv", &["A,A,M,09:00,10:00,Large", "B,B,M,09:00,10:00,Small"]);
    assert_has(&folder, "out/changes.csv", &["makes way for A"]);
}

#[test]
fn one_new_time_is_fewer_changes_than_two_new_rooms() {
    let old = PUBLISHED.replace("11:00,Large", "11:00,Small");
    let folder = term(&[("term/sections.csv", &SECTIONS.replace("A,A,15", "A,A,150")), ("old/timetable.csv", &old)]);
    assert_eq!(repair(&folder, &[], 0)["changed"], 1);
    assert_has(&folder, "out/timetable.csv", &["A,A,M,10:00,11:00,Large"]);
}

#[test]
fn so_it_is_when_the_search_goes_on_to_seat_the_students() {
    let folder = term(&[
        ("term/sections.csv", &SECTIONS.replace("A,A,15", "A,A,150")),
        ("old/timetable.csv", &PUBLISHED.replace("11:00,Large", "11:00,Small")),
        ("term/requests.csv", "student,course\nAnn,A\nBo,B\n"),
    ]);
    let summary = repair(&folder, &[], 0);
    assert_eq!([&summary["changed"], &summary["requests_met"]], [1, 2]);
    assert_eq!(repair(&folder, &["--max-changes", "1"], 0)["requests_met"], 2);
}

#[test]
fn a_timetable_from_before_sections_and_rooms_came_and_went_still_loads() {
    let sections = SECTIONS.replace("B,B", "D,D");
    let folder = term(&[("term/sections.csv", &sections), ("term/rooms.csv", &ROOMS.replace("Small,20\n", ""))]);
    let summary = repair(&folder, &[], 0);
    assert_eq!([&summary["changed"], &summary["placed"]], [1, 3]);
    let notes = ["1 section that the term does not have: B", "1 room that the term does not have: Small", "as new: D"];
    assert_has(&folder, "out/summary.json", &notes);
    assert_has(&folder, "out/changes.csv", &["it had no room"]);
    folder.run(&["check", "term", "--timetable", "old/timetable.csv"]).refuses(&["no section `B`"]);
}

#[test]
fn a_timetable_of_another_term_is_refused() {
    let folder = term(&[("old/timetable.csv", "section,course,days,start,end,room\nX,X,M,09:00,10:00,Small\n")]);
    let run = folder.run(&["solve", "term", "--from", "old/timetable.csv", "--out", "out"]);
    run.refuses(&["timetable.csv", "none of its sections (X)"]);
}

#[test]
fn a_section_that_has_grown_longer_leaves_its_old_time() {
    let (sections, patterns) = (SECTIONS.replace("A,A,15,1,60", "A,A,15,1,90"), format!("{PATTERNS}T,09:00,10:30\n"));
    let folder = term(&[("term/sections.csv", &sections), ("term/patterns.csv", &patterns)]);
    assert_eq!(repair(&folder, &[], 0)["changed"], 1);
    folder.run(&["check", "term", "--timetable", "out/timetable.csv", "--json"]).summary(0);
}

#[test]
fn a_fault_that_cannot_be_mended_stays_and_the_others_are_mended() {
    let folder = term(&[("term/sections.csv", &SECTIONS.replace("A,A,15", "A,A,35").replace("C,C,15", "C,C,900"))]);
    let summary = repair(&folder, &[], 1);
    assert_eq!([&summary["changed"], &summary["placed"]], [1, 3]);
    assert_eq!(summary["violations_by_rule"], json!({"room too small": 1}));
}

#[test]
fn only_the_students_who_must_move_do_and_they_are_listed() {
    let folder = term(&[
        ("term/sections.csv", &SECTIONS.replace("C,C", "C,B")),
        ("term/unavailable.csv", "section,days,start,end\nA,M,09:00,10:00\n"),
        ("term/requests.csv", "student,course\nAnn,A\nAnn,B\nBo,B\nCy,B\n"),
        ("old/enrollments.csv", "student,course,section\nAnn,A,A\nAnn,B,C\nBo,B,C\nCy,B,C\nGone,B,B\n"),
    ]);
    let summary = repair(&folder, &[], 0);
    assert_eq!([&summary["changed"], &summary["requests_met"]], [1, 4]);
    assert_eq!(folder.read("out/student-changes.csv").lines().skip(1).collect::<Vec<_>>(), ["Ann,B,C,B"]);
    assert!(folder.read("out/changes.csv").trim_end().ends_with(",1,,1,0"));
}

#[test]
fn a_budget_goes_first_to_faults_and_then_to_the_largest_gain() {
    let (folder, mut costs) = (term(&[("term/rooms.csv", &format!("{ROOMS}Other,20\n"))]), Vec::new());
    for budget in ["0", "1", "2"] {
        let summary = repair(&folder, &["--max-changes", budget], 0);
        assert_eq!(summary["changed"].to_string(), budget);
        assert_eq!(folder.read("out/timetable.csv").contains("C,C,M,09:00"), budget != "0");
        costs.push(summary["cost"].as_i64().unwrap());
        folder.write("term/timeweave.toml", "[points]\nroom_change = 1\n");
    }
    assert!(costs[0] > costs[1] && costs[1] > costs[2], "{costs:?}");
    folder.write("term/sections.csv", SECTIONS.replace("A,A,15", "A,A,35"));
    assert_eq!(repair(&folder, &["--max-changes", "0"], 1)["changed"], 0);
    assert_eq!(repair(&folder, &["--max-changes", "1"], 0)["changed"], 1);
}

#[test]
fn an_itc_solution_is_repaired_after_a_room_closes_and_a_class_is_cancelled() {
    let problem = |closed: &str, classes: &[u32]| {
        let class = |id: &u32| {
            format!(
                r#"<course id="{id}"><config id="{id}"><subpart id="{id}"><class id="{id}" limit="5">
                <room id="1" penalty="0"/><room id="2" penalty="4"/><time days="1000000" start="96" length="12"
                weeks="1" penalty="0"/><time days="0100000" start="96" length="12" weeks="1" penalty="1"/>
                </class></subpart></config></course>"#
            )
        };
        format!(
            r#"<problem name="p" nrDays="7" slotsPerDay="288" nrWeeks="1">
            <optimization time="1" room="1" distribution="1" student="1"/>
            <rooms><room id="1" capacity="5">{closed}</room><room id="2" capacity="5"/></rooms>
            <courses>{}</courses><distributions/><students/></problem>"#,
            classes.iter().map(class).collect::<String>()
        )
    };
    let solution = r#"<solution name="p"><class id="1" days="1000000" start="96" weeks="1" room="1"/>
        <class id="2" days="0100000" start="96" weeks="1" room="2"/>
        <class id="3" days="1000000" start="96" weeks="1" room="2"/></solution>"#;
    let closed = r#"<unavailable days="1000000" start="90" length="50" weeks="1"/>"#;
    let folder = Folder::with(&[("p.xml", &problem(closed, &[1, 2])), ("old.xml", solution)]);
    let summary = repair_from(&folder, "p.xml", "old.xml", &[], 0);
    assert_eq!([&summary["changed"], &summary["cost"]], [1, 9]);
    assert_eq!(folder.run(&["check", "p.xml", "--timetable", "out/solution.xml", "--json"]).summary(0)["cost"], 9);
}

#[test]
fn a_cs340_schedule_is_repaired_after_a_teacher_takes_over_a_class() {
    let folder = Folder::with(&[
        ("p/constraints.txt", "Class Times\t2\nRooms\t2\n1\t5\n2\t5\nClasses\t2\nTeachers\t1\n1\t1\n2\t1\n"),
        ("p/prefs.txt", "Students\t2\n1\t1\n2\t2\n"),
        ("old.txt", "Course\tRoom\tTeacher\tTime\tStudents\n1\t1\t1\t1\t1\n2\t2\t2\t1\t2 9\n"),
    ]);
    let summary = repair_from(&folder, "p", "old.txt", &[], 0);
    assert_eq!([&summary["changed"], &summary["requests_met"]], [1, 2]);
    folder.run(&["check", "p", "--timetable", "out/schedule.txt", "--json"]).summary(0);
}

#[test]
fn ten_sections_that_outgrow_their_rooms_are_all_that_change_where_larger_rooms_are_free() {
    let folder = &Folder::with(&[]);
    assert_eq!(folder.run(&["generate", "--sections", "400", "--seed", "1", "--out", "term"]).status, 0);
    let solve = ["solve", "term", "--out", "old", "--iterations", "20000", "--threads", "1", "--json"];
    folder.run(&solve).summary(0);
    let table = |name: &str| -> Vec<HashMap<String, String>> {
        csv::Reader::from_path(folder.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
    };
    let (rooms, mut sections, timetable) =
        (table("term/rooms.csv"), table("term/sections.csv"), table("old/timetable.csv"));
    let seats = |name: &str| {
        rooms.iter().find(|room| room["room"] == name).map(|room| room["capacity"].parse::<u32>().unwrap())
    };
    let (mut grown, mut promised) = (Vec::new(), Vec::new());
    for row in &timetable {
        let mut own = sections.iter_mut().filter(|section| section["section"] == row["section"]);
        let (Some(section), None, Some(held)) = (own.next(), own.next(), seats(&row["room"])) else { continue };
        let suits = |room: &&HashMap<String, String>| {
            let mut needs = section["features"].split(';');
            needs.all(|need| room["features"].contains(need)) && section.get("room_type") == room.get("type")
        };
        let is_free = |name: &&String| {
            let mut tenants = timetable.iter().filter(|other| other["room"] == **name);
            let shares_day = |days: &str| days.chars().any(|day| row["days"].contains(day));
            !tenants
                .any(|other| shares_day(&other["days"]) && other["start"] < row["end"] && row["start"] < other["end"])
        };
        let mut larger = rooms.iter().filter(suits).map(|room| &room["room"]).filter(|name| seats(name) > Some(held));
        let has_room = grown.len() < 10;
        let Some(room) = larger.find(|name| has_room && !promised.contains(name) && is_free(name)) else { continue };
        promised.push(room);
        section.insert("size".into(), (held + 1).to_string());
        grown.push(row["section"].clone());
    }
    let mut writer = csv::Writer::from_path(folder.path("term/sections.csv")).unwrap();
    let columns: Vec<&String> = sections[0].keys().collect();
    writer.write_record(&columns).unwrap();
    sections.iter().for_each(|row| writer.write_record(columns.iter().map(|&column| &row[column])).unwrap());
    writer.flush().unwrap();
    let summary = repair(folder, &[], 0);
    let changes = table("out/changes.csv");
    assert_eq!([&summary["changed"], &summary["iterations"]], [10, 0]);
    assert_eq!(changes.iter().map(|row| row["section"].clone()).collect::<Vec<_>>(), grown);
    assert!(changes.iter().all(|row| row["from_time"] == row["to_time"] && row["students_dropped"] == "0"));
}
