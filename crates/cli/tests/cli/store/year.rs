//! A stored term goes back to the student system, and on to the next year.

use super::rig::{Campus, MATHEMATICIAN, each};
use crate::reading::columns;

/// Published with a cancellation, a new section, a new instructor and a closed room.
fn edited() -> Campus {
    let campus = Campus::published();
    let closure =
        r#"[{"close_room": {"room": "M1", "during": [{"first_date": "2026-10-09", "last_date": "2026-10-09"}]}}]"#;
    campus.folder.write("edits.json", closure);
    campus.ok(
        "owner",
        "term edit fall --cancel PHYS_2 --add-section MATH_3=MATH_2 --instructor MATH_1=Gauss --edits edits.json",
    );
    campus.publish("owner", &campus.solve("owner", ""));
    campus
}

fn meetings(campus: &Campus, term: &str, timetable: &str) -> Vec<String> {
    campus.ok("owner", &format!("timetable files {term} {timetable} --out {term}-files"));
    let names = ["section", "course", "days", "start", "end", "room", "instructor"];
    columns(&campus.folder, &format!("{term}-files/timetable.csv"), &names)
}

#[test]
fn a_published_term_with_edits_is_the_same_when_it_is_written_back_and_read_again() {
    let campus = edited();
    let published = meetings(&campus, "fall", "published");
    let changes = columns(&campus.folder, "fall-files/changes.csv", &["section", "reason"]);
    for change in ["PHYS 2 cancelled", "MATH 3 new", "MATH 1 instructor", " unavailable"] {
        assert!(changes.iter().any(|it| it == change), "{changes:?}");
    }
    campus.folder.write("term/sections.csv", campus.folder.read("fall-files/sections-updated.csv"));
    campus.ok("owner", "term save again term");
    assert_eq!(meetings(&campus, "again", "present"), published);
    assert_eq!(campus.ok("owner", "term show again")["sections"], campus.ok("owner", "term show fall")["sections"]);

    // The next publication has only what is new since this one.
    campus.folder.write("add.json", r#"[{"add_enrolment": {"student": "Yolanda", "section": "MATH 3"}}]"#);
    campus.ok("owner", "term edit fall --edits add.json");
    campus.ok("Physics", "timetable files fall present --out theirs");
    assert_eq!(
        columns(&campus.folder, "theirs/changes.csv", &["section", "detail"]),
        ["MATH 3 1 student added, 0 dropped"]
    );
}

#[test]
fn a_copy_has_the_edits_and_the_published_places_and_no_students() {
    let (campus, roll) = (edited(), "term roll fall next --first-date 2027-08-30 --last-date 2027-12-10");
    campus.run("owner", &format!("{roll} --dry-run")).says(0, &["52 weeks on", "PHYS 2", "Nothing has been made"]);
    let rolled = campus.ok("owner", roll);
    assert_eq!(each(&rolled["decisions"], "topic"), ["holidays", "cancelled", "students"]);
    assert!(rolled["notes"].to_string().contains("closures and absences on given dates (1 edit)"));
    let published = meetings(&campus, "fall", "published");
    assert_eq!(meetings(&campus, "next", "draft-1"), published);
    assert!(
        campus.folder.read("next-files/calendars/all.ics").contains("DTSTART;TZID=America/New_York:20270831T130000")
    );
    campus.ok("owner", "term files next --out given");
    let files = crate::support::files_under(&campus.folder.path("given"));
    assert!(files.values().all(|bytes| !String::from_utf8_lossy(bytes).contains(MATHEMATICIAN)));
    assert!(!campus.folder.read("given/sections.csv").contains(",,,,,"), "PHYS 1 has its published place");
    campus.ok("owner", "timetable publish next draft-1");

    campus.run("owner", roll).refuses(&["there is a term `next`"]);
    campus.run("owner", &roll.replace("fall next", "spring other")).refuses(&["no term `spring`"]);
    campus.run("owner", &roll.replace("next", "other").replace("12-10", "13-10")).refuses(&["is not a date"]);
}
