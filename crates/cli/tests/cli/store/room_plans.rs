//! Figures of use and plans for fewer rooms, on a gateway.

use serde_json::json;

use super::rig::{Campus, text};

const SECTIONS: &str = "\
section,course,department,size,days,start,end,room
MATH 1,MATH 1,Mathematics,80,T,13:00,14:00,Hall
MATH 2,MATH 2,Mathematics,15,M,14:00,15:00,M1
PHYS 1,PHYS 1,Physics,50,W,13:00,14:00,Hall
PHYS 2,PHYS 2,Physics,20,T,13:00,14:00,P1
";

fn campus() -> Campus {
    Campus::with(&[("term/sections.csv", SECTIONS)])
}

#[test]
fn a_plan_becomes_a_draft_that_can_be_undone_and_published() {
    let campus = campus();
    let plan = campus.ok("registrar", "timetable rooms fall present --max-retimed 1 --draft");
    assert_eq!(
        ["rooms_in_use", "rooms_needed", "rooms_lower_bound", "requests_met"].map(|key| &plan[key]),
        [3, 1, 1, 4]
    );
    let draft = text(&plan["draft"]["id"]);
    assert!(campus.places(&draft).iter().all(|place| place.ends_with("Hall")));
    campus.ok("registrar", &format!("timetable undo fall {draft}"));
    assert_eq!(campus.places(&draft), campus.places("present"));
    campus.ok("registrar", &format!("timetable redo fall {draft}"));
    campus.publish("registrar", &draft);
    assert_eq!(campus.ok("registrar", "timetable show fall published")["summary"]["requests_met"], 4);

    let usage = campus.ok("viewer", "timetable room-use fall published");
    let hall = ["name", "hours", "peak_hours"].map(|key| &usage["rooms"][0][key]);
    assert_eq!((hall, &usage["campus"]["rooms_in_use"]), ([&json!("Hall"), &json!(4.0), &json!(4.0)], &json!(1)));
    assert!((usage["rooms"][0]["filled_hours"].as_f64().unwrap() - 1.65).abs() < 1e-9);
}

#[test]
fn what_is_pinned_stays() {
    let campus = campus();
    let draft = text(&campus.ok("registrar", "timetable copy fall present")["id"]);
    let freed = || campus.ok("registrar", &format!("timetable rooms fall {draft}"))["rooms_to_give_up"].take();
    assert_eq!(freed(), json!(["M1"]));
    campus.ok("registrar", &format!("timetable pin fall {draft} MATH_2"));
    assert_eq!(freed(), json!([]));
}

#[test]
fn files_get_the_same_plan_on_a_gateway() {
    let campus = campus();
    let [local, remote] =
        [("local", String::new()), ("remote", format!("--server {}", campus.url))].map(|(out, on)| {
            let mut summary = campus.ok("registrar", &format!("rooms term --max-retimed 1 --out {out} {on}"));
            summary["seconds"].take();
            (summary, ["timetable.csv", "changes.csv"].map(|file| campus.folder.read(&format!("{out}/{file}"))))
        });
    assert_eq!(local, remote);
    campus.run("registrar", "timetable rooms fall present --time 1h").refuses(&["at most 10 minutes"]);
    campus.run("registrar", "timetable rooms fall draft-9").refuses(&["has no draft-9"]);
}
