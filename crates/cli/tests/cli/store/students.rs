//! Only the registrar sees other people's students.

use std::path::Path;

use calamine::Reader;
use timeweave_wire::v1;

use super::rig::{Campus, MATHEMATICIAN, PHYSICIST, each, text};
use crate::farm::rig::{Api, counted};

/// The text of every file under a folder, with each workbook's cells.
fn all_text(path: &Path) -> String {
    if path.is_dir() {
        return std::fs::read_dir(path).unwrap().map(|entry| all_text(&entry.unwrap().path())).collect();
    }
    match calamine::open_workbook_auto(path) {
        Ok(mut workbook) if path.extension().is_some_and(|ending| ending == "xlsx") => {
            format!("{:?}", workbook.worksheets())
        }
        _ => format!("{} {}", path.display(), String::from_utf8_lossy(&std::fs::read(path).unwrap())),
    }
}

/// The mathematician has a clash in the published timetable.
pub fn with_a_clash() -> Campus {
    let sections =
        super::rig::SECTIONS.replace("M,14:00,15:00,M1", "T,13:00,14:00,M1").replace(",,,,,", ",M,13:00,14:00,Hall,");
    let requests = format!(
        "student,course,section\n{MATHEMATICIAN},MATH 1,MATH 1\n{MATHEMATICIAN},MATH 2,MATH 2\n\
         {PHYSICIST},MATH 1,MATH 1\n{PHYSICIST},PHYS 1,PHYS 1\n"
    );
    let campus = Campus::with(&[("term/sections.csv", &sections), ("term/requests.csv", &requests)]);
    campus.publish("owner", "present");
    campus
}

#[test]
fn a_viewer_gets_no_name_and_a_department_only_its_own_rosters() {
    let campus = with_a_clash();
    let seen = |who: &str| {
        campus.ok(who, &format!("timetable files fall published --out {who}"));
        let shown = campus.json(who, "timetable show fall published", 1);
        assert_eq!(each(&shown["violations"], "rule"), ["student clash"]);
        let all = all_text(&campus.folder.path(who)) + &shown.to_string();
        [MATHEMATICIAN, PHYSICIST].map(|name| all.contains(name))
    };
    assert_eq!(["owner", "Physics", "viewer"].map(seen), [[true, true], [false, true], [false, false]]);
    assert_eq!(
        campus.folder.read("Physics/enrollments.csv"),
        format!("student,course,section\n{PHYSICIST},PHYS 1,PHYS 1\n")
    );
    assert!(!campus.folder.path("viewer/enrollments.csv").exists());
    assert!(campus.folder.path("owner/sections-updated.csv").exists());

    for command in
        ["files fall published --out more --student-calendars", &format!("calendar fall --student {PHYSICIST}")]
    {
        campus.run("Physics", &format!("timetable {command}")).refuses(&["role registrar"]);
        campus.ok("owner", &format!("timetable {command}"));
    }
}

#[test]
fn a_students_rule_or_need_does_not_give_their_name_away() {
    let sections = super::rig::SECTIONS.replace(",,,,,", ",M,13:00,14:00,Hall,");
    let requests = format!(
        "student,course,section,features\n{MATHEMATICIAN},MATH 1,MATH 1,step-free\n{MATHEMATICIAN},MATH 2,MATH 2,\n"
    );
    let rules = format!(
        "rule,student,strength,value\nmax days,{MATHEMATICIAN},required,1\nsame room,{MATHEMATICIAN},required,\n"
    );
    let campus = Campus::with(&[
        ("term/sections.csv", &sections),
        ("term/rooms.csv", "room,capacity,features\nHall,100,step-free\nM1,30,\nM2,30,step-free\nP1,30,\n"),
        ("term/requests.csv", &requests),
        ("term/rules.csv", &rules),
    ]);
    campus.publish("owner", "present");
    let mentions = |who: &str| {
        campus.ok(who, &format!("timetable files fall published --out {who}"));
        let violations = campus.json(who, "timetable show fall published", 1)["violations"].to_string();
        assert!(["max days", "step-free"].iter().all(|words| violations.contains(words)), "{violations}");
        (violations + &all_text(&campus.folder.path(who))).contains(MATHEMATICIAN)
    };
    assert_eq!(["owner", "Physics", "viewer"].map(mentions), [true, false, false]);
}

#[test]
fn edits_of_students_show_to_a_department_only_as_counts() {
    let campus = with_a_clash();
    campus
        .folder
        .write("drop.json", format!(r#"[{{"drop_request": {{"student": "{MATHEMATICIAN}", "course": "MATH 2"}}}}]"#));
    campus.run("Mathematics", "term edit fall --edits drop.json").refuses(&["only the registrar"]);
    campus.ok("owner", "term edit fall --edits drop.json");
    for command in
        ["term compare fall 1", "term versions fall", "term history fall", "timetable compare fall published present"]
    {
        assert!(!campus.ok("Physics", command).to_string().contains(MATHEMATICIAN), "{command}");
    }
    assert_eq!(campus.ok("Physics", "term compare fall 1")["students"], 1);
    assert_eq!(campus.ok("owner", "term compare fall 1")["differences"][0]["name"], MATHEMATICIAN);
}

#[test]
fn a_departments_run_is_no_way_to_the_students() {
    let campus = with_a_clash();
    let run = campus.run("Physics", "term solve fall --iterations 1000 --json");
    let (run, api) = (run.summary(run.status.min(1)), Api::at(&campus.url, Some(&campus.token("Physics"))));
    let files = api.runtime.block_on(api.client.files(&text(&run["id"]), Default::default())).unwrap();
    assert!(files.iter().all(|file| !String::from_utf8_lossy(&file.bytes).contains(MATHEMATICIAN)));
    // The farm has the whole term under this id.
    let again = api.runtime.block_on(api.client.start(text(&run["term_id"]), counted(1000, 1)));
    assert!(again.unwrap_err().to_string().contains("no term with that id"));

    // What it submits itself is its own to read, and no other department's.
    let solved = campus.run("Physics", &format!("solve term --out own --iterations 1000 --server {}", campus.url));
    assert!(campus.folder.read("own/enrollments.csv").contains(MATHEMATICIAN), "{}", solved.stderr);
    let listed = |who: &str| {
        let api = Api::at(&campus.url, Some(&campus.token(who)));
        let list = api.client.call::<_, v1::ListRunsResponse>("Solver/ListRuns", vec![v1::ListRunsRequest::default()]);
        api.runtime.block_on(list).unwrap().runs
    };
    assert_eq!(["owner", "Physics", "Mathematics"].map(|who| listed(who).len()), [2, 2, 0]);
    for run in listed("owner") {
        campus.run("Mathematics", &format!("term stop {}", run.id)).refuses(&["no run with that id"]);
    }
}
