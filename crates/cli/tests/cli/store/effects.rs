//! What changes mean for people, and the registrar's last word, through the page's calls.

use serde_json::{Value, json};

use super::rig::{Campus, MATHEMATICIAN, SECTIONS, each, text};
use crate::farm::rig::get;
use crate::support::repository;

/// The status and the body. `who` is empty for no token.
fn post(campus: &Campus, who: &str, name: &str, request: &Value) -> (String, String) {
    let (token, mut request) = ((!who.is_empty()).then(|| campus.token(who)), request.clone());
    if request.get("term").is_none() {
        request["term"] = "fall".into();
    }
    let request = request.to_string();
    let mut arguments = vec!["-H", "Content-Type: application/json", "--data-binary", &request, "-o", "body"];
    arguments.extend(token.iter().flat_map(|token| ["--oauth2-bearer", token.as_str()]));
    (get(&campus.folder, &format!("{}/api/{name}", campus.url), &arguments).0, campus.folder.read("body"))
}

#[track_caller]
fn call(campus: &Campus, who: &str, name: &str, request: Value) -> Value {
    let (status, body) = post(campus, who, name, &request);
    assert_eq!(status, "200", "{name}: {body}");
    serde_json::from_str(&body).unwrap()
}

fn at(weekday: u32, hour: u32, room: &str) -> Value {
    json!({"time": {"weekdays": [weekday], "start_minute": hour * 60}, "room": room})
}

fn placing(draft: &str, section: &str, to: Value, reason: &str) -> Value {
    json!({"timetable": draft, "meeting": {"section": section}, "to": to, "reason": reason})
}

fn copy(campus: &Campus, who: &str) -> String {
    text(&campus.ok(who, "timetable copy fall present")["id"])
}

#[test]
fn a_first_publication_counts_the_requests_that_it_does_not_meet() {
    let campus = Campus::new();
    let draft = campus.solve("owner", "");
    assert_eq!(campus.ok("owner", &format!("timetable publish fall {draft} --dry-run"))["requests_lost"], 0);
    campus.ok("owner", &format!("timetable move fall {draft} MATH_2 --to T_13:00 --room M1"));
    campus.run("owner", &format!("timetable publish fall {draft} --dry-run")).says(0, &["Lost      1 request"]);
    assert_eq!(campus.publish("owner", &draft)["requests_lost"], 1);
    assert_eq!(campus.publish("owner", &copy(&campus, "owner"))["requests_lost"], 0);
}

#[test]
fn each_slot_says_what_its_preview_does() {
    let campus = Campus::new();
    campus.folder.copy(&repository("examples/campus"), "example");
    campus.ok("owner", "term save example example");
    let draft = text(&campus.ok("owner", "term solve example --iterations 20000 --threads 1")["draft"]);
    let sections = call(&campus, "owner", "ShowSections", json!({"term": "example", "timetable": draft}));
    let mut topics = std::collections::BTreeSet::new();
    for section in sections.as_array().unwrap().iter().filter(|it| it["meetings"][0]["placed"] == true).step_by(5) {
        let mut request = json!({"term": "example", "timetable": draft, "meeting": {"section": section["name"]}});
        let slots = call(&campus, "owner", "ShowAlternatives", request.clone());
        let places =
            slots["alternatives"]["times"].as_array().unwrap().iter().zip(slots["at_times"].as_array().unwrap());
        for (place, glance) in places.filter(|(place, _)| place["state"] == "PLACE_STATE_FREE").take(4) {
            request["to"] = place["position"].clone();
            let mut lines = call(&campus, "owner", "ShowDrop", request.clone())["effects"]["lines"].take();
            lines.as_array_mut().unwrap().retain(|line| line["topic"] != "moved");
            assert_eq!(json!(each(&lines, "sentence")), glance["sentences"], "{request}");
            assert_eq!(each(&lines, "tone").contains(&"bad".into()), glance["tone"] == "bad", "{request}");
            topics.extend(each(&lines, "topic"));
        }
    }
    assert!(["unmet", "wish", "student_idle"].iter().all(|topic| topics.contains(*topic)), "{topics:?}");
}

#[test]
fn only_the_registrar_is_told_who_loses_a_course() {
    let campus = Campus::published();
    let draft = campus.moved("Mathematics", "MATH_2", "--to T_13:00 --room M1");
    for (who, is_told) in [("owner", true), ("Mathematics", false)] {
        let effects = call(&campus, who, "ShowEffects", json!({"timetable": draft, "before": "published"}));
        assert_eq!(each(&effects["lines"], "sentence")[0], "1 student loses a course");
        assert_eq!(effects.to_string().contains(MATHEMATICIAN), is_told, "{effects}");
    }
}

#[test]
fn estimates_of_joint_enrolment_count_as_clashes() {
    let campus = Campus::with(&[("term/demand.csv", "course_a,course_b,students\nMATH 2,PHYS 2,12\n")]);
    let request = json!({"timetable": "present", "meeting": {"section": "PHYS 2"}, "to": at(1, 14, "P1")});
    let line = &call(&campus, "owner", "ShowDrop", request)["effects"]["lines"][0];
    assert_eq!((&line["topic"], &line["tone"], &line["count"]), (&json!("expected"), &json!("bad"), &json!(12)));
}

#[test]
fn a_class_that_is_placed_against_a_rule_stays_there_and_is_never_called_feasible() {
    let rooms = "room,capacity,department\nHall,100,\nM1,30,Mathematics\nP1,30,Physics\nCell,5,\n";
    let closed = "instructor,days,start,end\nBohr,W,13:00,14:00\n";
    let cases = [
        (at(1, 14, "M1"), "PHYS 2: M 14 M1", "room clash"),
        (at(3, 13, ""), "PHYS 2: W 13 P1", "unavailable"),
        (at(2, 13, "Cell"), "PHYS 2: T 13 Cell", "room too small"),
    ];
    for (to, place, rule) in cases {
        let mut campus = Campus::with(&[("term/rooms.csv", rooms), ("term/unavailable.csv", closed)]);
        campus.publish("owner", &campus.solve("owner", ""));
        let draft = copy(&campus, "owner");
        let (status, refusal) =
            post(&campus, "owner", "PlaceAgainstRules", &placing(&draft, "PHYS 2", to.clone(), " "));
        assert!(status == "400" && refusal.contains("give the reason"), "{refusal}");
        call(&campus, "owner", "PlaceAgainstRules", placing(&draft, "PHYS 2", to, "The dean says so"));
        campus.publish("owner", &draft);
        campus.folder.write("term/sections.csv", format!("{SECTIONS}MATH 3,MATH 3,Mathematics,Gauss,9,1,60,,,,,\n"));
        campus.ok("owner", "term save fall term");
        campus.restart("data");
        for flags in ["--repair", "", "--fresh"] {
            let run = campus.json("owner", &format!("term solve fall --iterations 3000 --threads 1 {flags}"), 1);
            campus.publish("owner", &text(&run["draft"]));
            let shown = campus.json("owner", "timetable show fall published", 1);
            assert_eq!(campus.places("published")[3], place, "{flags}");
            assert_eq!((&shown["summary"]["feasible"], &shown["summary"]["placed"]), (&json!(false), &json!(5)));
            assert_eq!(each(&shown["violations"], "rule"), [rule], "{flags}");
        }
        let section = json!({"timetable": "published", "section": "PHYS 2"});
        let reasons = |who| each(&call(&campus, who, "ShowSection", section.clone())["rulings"], "reason");
        assert_eq!((reasons("Physics"), reasons("viewer")), (vec!["The dean says so".to_owned()], Vec::new()));
    }
}

#[test]
fn a_ruling_lets_no_other_clash_be_published() {
    let campus = Campus::published();
    let draft = copy(&campus, "owner");
    call(&campus, "owner", "PlaceAgainstRules", placing(&draft, "PHYS 2", at(2, 13, "Hall"), "They meet as one"));
    campus.publish("Mathematics", &campus.moved("Mathematics", "MATH_1", "--to W_13:00 --room Hall"));
    campus.publish("Mathematics", &campus.moved("Mathematics", "MATH_2", "--to T_13:00 --room Hall"));
    campus.run("owner", &format!("timetable publish fall {draft}")).says(1, &["In the way (1)", "MATH 2"]);
}

#[test]
fn a_rejection_gives_students_their_course_back_and_a_department_may_break_no_rule() {
    let campus = Campus::published();
    let reject = |draft: &str, section: &str| json!({"timetable": draft, "before": "published", "meetings": [{"section": section}], "reason": "Mine"});
    let draft = campus.moved("Mathematics", "MATH_2", "--to T_13:00 --room M1");
    call(&campus, "Mathematics", "RejectChanges", reject(&draft, "MATH 2"));
    let since = call(&campus, "owner", "ShowEffects", json!({"timetable": draft, "before": "published"}));
    assert_eq!(since["lines"], json!([]));
    assert_eq!(post(&campus, "Mathematics", "RejectChanges", &reject(&draft, "PHYS 2")).0, "403");
    assert_eq!(post(&campus, "Mathematics", "RejectChanges", &reject(&draft, "ART 9")).0, "404");

    let draft = campus.moved("Mathematics", "MATH_1", "--to W_13:00 --room Hall");
    campus.ok("Mathematics", &format!("timetable move fall {draft} MATH_2 --to T_13:00 --room Hall"));
    let (status, refusal) = post(&campus, "Mathematics", "RejectChanges", &reject(&draft, "MATH 1"));
    assert!(status == "403" && refusal.contains("only the registrar"), "{refusal}");
    assert_eq!(campus.places(&draft)[0], "MATH 1: W 13 Hall");
}

#[test]
fn each_call_is_for_its_roles() {
    let campus = Campus::published();
    let request = json!({
        "timetable": copy(&campus, "Physics"), "before": "published", "dry_run": true,
        "meeting": {"section": "PHYS 2"}, "meetings": [{"section": "PHYS 2"}], "to": at(3, 13, "P1"),
    });
    let drop = json!({"timetable": request["timetable"], "meeting": request["meeting"], "to": request["to"]});
    for name in ["ShowEffects", "ShowDrop", "ShowRulings", "RejectChanges", "PlaceAgainstRules"] {
        let department = if name == "PlaceAgainstRules" { "403" } else { "200" };
        for (who, status) in
            [("", "401"), ("feed", "403"), ("viewer", "403"), ("Physics", department), ("registrar", "200")]
        {
            let answer = post(&campus, who, name, if name == "ShowDrop" { &drop } else { &request });
            assert_eq!(answer.0, status, "{name} by {who}: {}", answer.1);
        }
    }
}
