//! What follows a burst.

use serde_json::{Value, json};

use super::{Desk, add, event};
use crate::farm::rig::Process;
use crate::support::Folder;

/// With a timetable published.
fn published<'a>(folder: &'a Folder, settings: &str) -> (Process, Desk<'a>) {
    let (server, desk) = Desk::alone(folder, &format!("event_settle = '1s'\nevent_repair_time = '30s'\n{settings}"));
    desk.json(&["term", "solve", "fall", "--repair", "--iterations", "5000"], 0);
    desk.json(&["timetable", "publish", "fall", "draft-1"], 0);
    (server, desk)
}

impl Desk<'_> {
    /// Sends a burst, and gives what came of it.
    fn burst(&self, events: &[Value]) -> String {
        self.send("fall", events);
        self.until("the burst to settle", |status| status["settled"] == true)["outcome"].as_str().unwrap().to_owned()
    }

    fn file(&self, timetable: &str, name: &str) -> String {
        self.run(&["timetable", "files", "fall", timetable, "--out", "out"]);
        self.folder.read(&format!("out/{name}"))
    }
}

fn grow(sequence: usize, size: u32) -> Value {
    event(sequence, "section.resized", json!({"section": "MAT 110-1", "size": size}))
}

#[test]
fn a_timetable_that_no_longer_fits_gets_one_draft_and_stays_published() {
    let folder = Folder::with(&[]);
    let (_server, desk) = published(&folder, "");
    assert_eq!(desk.burst(&[add(1, "S7", "MAT 110-1"), grow(2, 28)]), "the timetable still fits");
    assert!(desk.burst(&[grow(3, 50)]).ends_with("draft-2 is its repair"));
    assert!(desk.burst(&[grow(4, 55)]).ends_with("draft-3 is its repair"));
    assert!(desk.file("draft-3", "timetable.csv").contains("MAT 110-1,MAT 110,MWF,10:00,10:50,Elm 1"));
    assert!(desk.file("published", "timetable.csv").contains("MAT 110-1,MAT 110,MWF,10:00,10:50,Elm 2"));
    assert!(!desk.run(&["timetable", "list", "fall"]).stdout.contains("draft-2"));
}

#[test]
fn a_setting_publishes_a_repair_unless_somebody_would_lose_by_it() {
    let folder = Folder::with(&[]);
    let (_server, desk) = published(&folder, "after_events = 'publish'");
    let outcome = desk.burst(&[grow(1, 50)]);
    assert!(outcome.ends_with("its repair is published as publication-2"), "{outcome}");
    assert!(desk.file("published", "timetable.csv").contains("MAT 110-1,MAT 110,MWF,10:00,10:50,Elm 1"));
    let outcome = desk.burst(&[grow(2, 500)]);
    assert!(outcome.contains("is not published: it does not mend everything"), "{outcome}");
}

#[test]
fn sections_that_come_to_share_students_are_parted_if_there_is_a_budget_for_it() {
    // Both meet at eleven.
    let both =
        |at: usize| [add(2 * at, &format!("N{at}"), "MAT 120-1"), add(2 * at + 1, &format!("N{at}"), "BIO 250-1")];
    for (settings, end, seats) in [
        ("", "draft-2 is its repair (it leaves 5 unmet requests)", 5),
        ("event_max_changes = 1", "draft-2 is its repair", 10),
    ] {
        let folder = Folder::with(&[]);
        let (_server, desk) = published(&folder, settings);
        let outcome = desk.burst(&(1..=5).flat_map(both).collect::<Vec<_>>());
        assert_eq!(outcome, format!("the timetable no longer fits (5 broken rules); {end}"));
        let enrolments = desk.file("draft-2", "enrollments.csv");
        assert_eq!(enrolments.lines().filter(|line| line.starts_with('N')).count(), seats, "{enrolments}");
    }
}
