//! Departments' parts, and what publishing makes of a draft.

use super::rig::{Campus, each, text};

#[test]
fn a_clash_that_an_edit_makes_is_named_when_it_is_published() {
    let campus = Campus::new();
    campus.publish("owner", "present");
    let edit = r#"[{"set_instructors": {"section": "PHYS 2", "instructors": ["Noether"]}}]"#;
    campus.folder.write("edit.json", edit);
    campus.ok("owner", "term edit fall --edits edit.json");
    for command in ["timetable publish fall present --dry-run", "timetable publish fall present"] {
        campus.run("owner", command).says(0, &["and this one breaks (1)", "Noether"]);
    }
    assert!(!campus.run("owner", "timetable publish fall present --dry-run").stdout.contains("Noether"));
}

#[test]
fn drafts_that_were_made_side_by_side_are_all_kept() {
    let campus = Campus::published();
    let drafts = [
        ("Mathematics", campus.moved("Mathematics", "MATH_2", "--to W_13:00 --room M1")),
        ("Physics", campus.moved("Physics", "PHYS_2", "--to M_14:00 --room P1")),
        ("owner", campus.moved("owner", "PHYS_1", "--to W_13:00")),
    ];
    let kept = drafts.each_ref().map(|(who, draft)| campus.publish(who, draft)["kept"].as_u64().unwrap());
    let all = ["MATH 1: T 13 Hall", "MATH 2: W 13 M1", "PHYS 1: W 13 Hall", "PHYS 2: M 14 P1"];
    assert_eq!((campus.places("published"), kept), (all.map(String::from).to_vec(), [0, 0, 2]));
    assert_eq!(campus.ok("owner", "timetable show fall published")["summary"]["requests_met"], 4);

    campus.publish("Physics", "publication-1");
    assert_eq!(campus.places("published")[1..], ["MATH 2: W 13 M1", "PHYS 1: M 13 Hall", "PHYS 2: T 13 P1"]);
    campus.publish("owner", "publication-1");
    assert_eq!(campus.places("published"), campus.places("publication-1"));
}

#[test]
fn a_solved_campus_undoes_no_later_move_by_hand_and_nothing_that_a_department_has_published() {
    let campus = Campus::published();
    let solved = campus.solve("owner", "");
    campus.publish("owner", &campus.moved("owner", "PHYS_1", "--to W_13:00"));
    campus.publish("Mathematics", &campus.moved("Mathematics", "MATH_2", "--to W_13:00 --room M1"));
    let refusal = campus.json("owner", &format!("timetable publish fall {solved}"), 1);
    assert_eq!(each(&refusal["obstacles"], "rule"), ["moved since"]);
    assert_eq!(campus.places(&solved)[1..3], ["MATH 2: W 13 M1", "PHYS 1: W 13 Hall"]);
    campus.ok("owner", &format!("timetable publish fall {solved} --replace"));
    assert_eq!(campus.places("published")[1..3], ["MATH 2: M 14 M1", "PHYS 1: M 13 Hall"]);
}

#[test]
fn of_two_departments_that_publish_one_room_at_the_same_moment_one_is_refused() {
    let campus = Campus::published();
    let publish = |who: &str, section: &str| {
        let draft = campus.moved(who, section, "--to W_13:00 --room Hall");
        let mut command = campus.folder.command(&["timetable", "publish", "fall", &draft, "--server", &campus.url]);
        command.env("TIMEWEAVE_TOKEN", campus.token(who)).stdout(std::process::Stdio::null());
        command
    };
    let both = [publish("Mathematics", "MATH_2"), publish("Physics", "PHYS_2")].map(|mut one| one.spawn().unwrap());
    let mut statuses = both.map(|mut one| one.wait().unwrap().code().unwrap());
    statuses.sort_unstable();
    assert_eq!(statuses, [0, 1]);
    assert_eq!(campus.ok("owner", "timetable show fall published")["violations"], serde_json::json!([]));
}

#[test]
fn a_department_keeps_to_its_own_sections_rooms_and_drafts() {
    let campus = Campus::published();
    let draft = text(&campus.ok("Physics", "timetable copy fall published")["id"]);
    let edit = |name: &str, json: &str| campus.folder.write(name, format!("[{json}]"));
    edit("take.json", r#"{"set_room": {"room": "Hall", "capacity": 100, "department": "Physics"}}"#);
    let pin = |time: &str, room: &str| {
        format!(
            r#"{{"pin_section": {{"section": "PHYS 2", "meetings": [{{"time": {{"days": "{time}", "start": "13:00", "end": "14:00"}}, "room": "{room}"}}]}}}}"#
        )
    };
    edit("theirs.json", &pin("W", "M1"));
    edit("taken.json", &pin("T", "Hall"));
    for (who, command, reason) in [
        ("Physics", "term edit fall --grow MATH_2=25", "concerns Mathematics"),
        ("Physics", "term edit fall --grow PHYS_2=25 --cancel MATH_2", "concerns Mathematics"),
        ("Physics", "term edit fall --add-section MATH_3=MATH_2", "concerns Mathematics"),
        ("Physics", "term edit fall --close-room Hall", "the whole campus"),
        ("Physics", "term edit fall --edits take.json", "the whole campus"),
        ("Physics", "term edit fall --edits theirs.json", "M1 is another department's"),
        ("Physics", "term edit fall --edits taken.json", "both in Hall"),
        ("Physics", "term solve fall --department Mathematics", "only the part of Physics"),
        ("Physics", &format!("timetable move fall {draft} MATH_2 --to W_13:00"), "not Physics's"),
        ("Physics", &format!("timetable pin fall {draft} MATH_2"), "not Physics's"),
        ("Physics", &format!("timetable move fall {draft} PHYS_2 --room M1"), "another department's"),
        ("Physics", "timetable publish fall draft-1", "not Physics's"),
        ("Mathematics", &format!("timetable show fall {draft}"), "not Mathematics's"),
        ("Mathematics", &format!("timetable discard fall {draft}"), "not Mathematics's"),
        ("Mathematics", &format!("term solve fall --from {draft}"), "not Mathematics's"),
    ] {
        campus.run(who, command).refuses(&[reason]);
    }
    // No chain moves another department's section.
    let blocked =
        campus.json("Physics", &format!("timetable move fall {draft} PHYS_1 --to T_13:00 --room Hall --chain"), 1);
    assert_eq!(blocked["place"]["state"], "PLACE_STATE_BLOCKED");
    assert_eq!(each(&campus.ok("Mathematics", "timetable list fall")["drafts"], "id").len(), 0);
    assert_eq!(each(&campus.ok("Physics", "term runs fall")["runs"], "id").len(), 0);
    let own = "term edit fall --close-room P1 --add-section PHYS_3=PHYS_2 --grow PHYS_3=5";
    assert_eq!(campus.ok("Physics", own)["number"], 2);
    // M1 is free, and is not theirs.
    let places = campus.places(&campus.solve("Physics", "--repair"));
    assert!(places.len() == 5 && places[2..].iter().all(|place| place.ends_with("Hall")), "{places:?}");
}

#[test]
fn the_registrar_can_place_the_large_sections_first() {
    let sections = super::rig::SECTIONS.replace("T,13:00,14:00,P1", ",,,");
    let campus = Campus::with(&[("term/sections.csv", &sections)]);
    campus.publish("owner", &campus.solve("owner", "--min-size 50"));
    assert_eq!(campus.places("published")[2..], ["PHYS 1: M 13 Hall", "PHYS 2: nowhere"]);
    campus.publish("Physics", &campus.solve("Physics", ""));
    assert_eq!(campus.ok("viewer", "timetable show fall published")["summary"]["placed"], 4);
}

#[test]
fn a_student_whom_two_drafts_would_put_in_two_places_gives_up_one_course() {
    let requests = "student,course\nAda,MATH 2\nAda,PHYS 2\n";
    let campus = Campus::with(&[("term/requests.csv", requests)]);
    campus.publish("owner", &campus.solve("owner", ""));
    let physics = campus.moved("Physics", "PHYS_2", "--to W_13:00 --room P1");
    campus.publish("Mathematics", &campus.moved("Mathematics", "MATH_2", "--to W_13:00 --room M1"));
    assert_eq!(campus.publish("Physics", &physics)["requests_lost"], 1);
    assert_eq!(campus.ok("owner", "timetable show fall published")["summary"]["requests_met"], 1);
}

#[test]
fn a_double_booking_that_an_edit_has_made_is_not_published() {
    let campus = Campus::published();
    let time = r#"{"days": "T", "start": "13:00", "end": "14:00"}"#;
    let pin =
        format!(r#"[{{"pin_section": {{"section": "PHYS 2", "meetings": [{{"time": {time}, "room": "Hall"}}]}}}}]"#);
    campus.folder.write("pin.json", pin);
    campus.ok("owner", "term edit fall --edits pin.json");
    assert_eq!(each(&campus.json("owner", "timetable publish fall present", 1)["obstacles"], "rule"), ["room clash"]);
    campus.publish("owner", &campus.solve("owner", "--repair"));
    assert_eq!(campus.places("published")[3], "PHYS 2: T 13 Hall");
}

#[test]
fn a_draft_is_checked_against_edits_made_since() {
    let campus = Campus::published();
    let draft = campus.moved("Physics", "PHYS_2", "--to W_13:00 --room Hall");
    campus.ok("owner", "term edit fall --close-room Hall --closed-days W");
    let refusal = campus.json("Physics", &format!("timetable publish fall {draft}"), 1);
    assert_eq!(each(&refusal["obstacles"], "rule"), ["room closed"]);
}
