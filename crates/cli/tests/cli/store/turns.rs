//! Departments that solve at once and publish in turn.

use serde_json::Value;

use super::rig::{Campus, each, text};
use crate::support::repository;

const DEPARTMENTS: [&str; 3] = ["Art", "Biology", "Chemistry"];
const MOVES: &str = "--iterations 30000 --threads 1";

/// Each department has a lecture and two labs, and all want the first hours. Every student takes all three courses, so
/// the drafts clash in the shared rooms or, with `own_rooms`, only in the students' weeks.
fn three_departments(own_rooms: bool) -> Campus {
    let mut sections = "section,course,component,department,size,meetings,minutes\n".to_owned();
    let (mut wishes, mut requests) = ("section,days,start,end,penalty\n".to_owned(), "student,course\n".to_owned());
    let mut rooms = "room,capacity,department\n".to_owned();
    for name in DEPARTMENTS {
        for (section, kind, size) in [("1", "lecture", 12), ("L1", "lab", 6), ("L2", "lab", 6)] {
            sections += &format!("{name} {section},{name},{kind},{name},{size},1,60\n");
            wishes += &format!("{name} {section},M,10:00,16:00,2\n{name} {section},M,12:00,16:00,3\n");
        }
        requests.extend((1..=12).map(|student| format!("S{student},{name}\n")));
        rooms += &format!("{name} room,12,{}\n", if own_rooms { name } else { "" });
    }
    let hours: String = (8..16).map(|hour| format!("M,{hour:02}:00,{:02}:00\n", hour + 1)).collect();
    Campus::with(&[
        ("term/sections.csv", &sections),
        ("term/preferences.csv", &wishes),
        ("term/requests.csv", &requests),
        ("term/rooms.csv", &rooms),
        ("term/patterns.csv", &format!("days,start,end\n{hours}")),
    ])
}

#[test]
fn three_departments_solve_at_once_and_publish_in_each_order_and_no_request_is_lost() {
    for (turn, order) in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]].into_iter().enumerate() {
        for own_rooms in [false, true] {
            let campus = three_departments(own_rooms);
            let drafts = DEPARTMENTS.map(|who| campus.solve(who, ""));
            campus.publish(DEPARTMENTS[order[0]], &drafts[order[0]]);
            for (who, draft) in order[1..].iter().map(|&at| (DEPARTMENTS[at], &drafts[at])) {
                campus.run(who, &format!("timetable publish fall {draft}")).says(1, &["timetable update"]);
                let before = campus.places("published");
                let updated = if turn % 2 == 0 {
                    let weight = campus.ok(who, &format!("timetable update fall {draft} {MOVES}"));
                    assert_eq!((&weight["requests_lost"], &weight["sources"][0]), (&0.into(), &draft.as_str().into()));
                    text(&weight["timetable"])
                } else {
                    text(&campus.ok(who, &format!("term solve fall --from {draft} --repair {MOVES}"))["draft"])
                };
                assert_eq!(campus.places("published"), before);
                assert_eq!(campus.publish(who, &updated)["requests_lost"], 0);
            }
            let summary = &campus.ok("owner", "timetable show fall published")["summary"];
            assert_eq!((&summary["requests_met"], &summary["placed"]), (&36.into(), &9.into()), "{order:?}");
        }
    }
}

#[test]
fn a_course_that_cannot_be_kept_is_named_before_anything_is_published() {
    let sections = "section,course,department,size,meetings,minutes\nA,A,Art,5,1,60\nB,B,Biology,5,1,60\n";
    let campus = Campus::with(&[
        ("term/sections.csv", sections),
        ("term/rooms.csv", "room,capacity\nOne,5\nTwo,5\n"),
        ("term/preferences.csv", "section,room,penalty\nA,Two,9\nB,One,9\n"),
        ("term/patterns.csv", "days,start,end\nM,09:00,10:00\n"),
        ("term/requests.csv", "student,course\nZebedee,A\nZebedee,B\n"),
    ]);
    let [art, biology] = ["Art", "Biology"].map(|who| campus.solve(who, ""));
    campus.publish("Art", &art);
    campus
        .run("Biology", &format!("timetable publish fall {biology}"))
        .says(1, &["1 student would lose B", "--replace"]);
    let update = campus.run("Biology", &format!("timetable update fall {biology} {MOVES}"));
    update.says(0, &["Made draft-3", "Students lose 1 course, most often B.", "B: 1 student"]);
    assert!(!update.stdout.contains("Zebedee"));
    campus.publish("Biology", "draft-3");
}

#[test]
fn an_older_draft_does_not_undo_what_the_registrar_has_since_moved_or_pinned() {
    let campus = Campus::published();
    let (solved, by_hand) = (campus.solve("Physics", ""), campus.moved("Physics", "PHYS_2", "--to M_14:00 --room P1"));
    let decided = campus.moved("owner", "PHYS_1", "--to W_13:00");
    campus.ok("owner", &format!("timetable pin fall {decided} PHYS_2"));
    campus.publish("owner", &decided);
    let published = campus.places("published");
    for (draft, words) in
        [(&solved, "take PHYS 1 to M 13:00-14:00 in Hall from W 13:00"), (&by_hand, "since pinned it")]
    {
        let refusal = campus.json("Physics", &format!("timetable publish fall {draft}"), 1);
        assert_eq!(each(&refusal["obstacles"], "rule"), ["moved since"]);
        assert!(each(&refusal["obstacles"], "message")[0].contains(words), "{refusal}");
        // Neither a copy nor an update carries the undoing past the check.
        let copy = text(&campus.ok("Physics", &format!("timetable copy fall {draft}"))["id"]);
        let weight = campus.ok("Physics", &format!("timetable update fall {draft} {MOVES}"));
        assert!(each(&weight["moves"], "why")[0].contains("registrar has since"), "{weight}");
        assert_eq!(
            [campus.places(&copy), campus.places(&text(&weight["timetable"]))],
            [published.clone(), published.clone()]
        );
    }
    campus.publish("Physics", &format!("{solved} --replace"));
    assert_eq!(campus.places("published")[2], "PHYS 1: M 13 Hall");
}

#[test]
fn a_run_replaces_its_rival_that_was_published_untouched() {
    let campus = Campus::new();
    let first = campus.solve("owner", "");
    let start = campus.moved("owner", "MATH_2", "--to W_13:00 --room M1");
    let second = campus.solve("owner", &format!("--from {start}"));
    campus.publish("owner", &second);
    campus.publish("owner", &first);
    assert_eq!(campus.places("published")[1], "MATH 2: M 14 M1");
}

#[test]
fn settling_shares_out_the_good_hours_that_the_first_to_publish_took() {
    let campus = Campus::new();
    campus.folder.copy(&repository("examples/fairness"), "fair");
    campus.ok("owner", "term save fall fair");
    campus.run("owner", "timetable settle fall").refuses(&["no department has a draft"]);
    let drafts = ["LOUD", "PLAIN", "QUIET"].map(|who| campus.solve(who, ""));
    campus.publish("LOUD", &drafts[0]);
    let again = campus.solve("PLAIN", "");
    campus.run("owner", &format!("timetable settle fall {} {again}", drafts[1])).refuses(&["both of PLAIN"]);
    campus.run("owner", "timetable settle fall published").refuses(&["no department's draft"]);

    let weight = campus.ok("owner", "timetable settle fall --iterations 200000 --threads 1");
    assert_eq!(weight["sources"], serde_json::json!([drafts[0], again, drafts[2]]));
    let shares =
        |key: &str| weight["departments"].as_array().unwrap().iter().map(|it| it[key].as_f64()).collect::<Vec<_>>();
    assert_eq!(shares("published"), [Some(1.0), None, None]);
    assert!(shares("proposed").iter().all(|share| (0.5..0.7).contains(&share.unwrap())), "{weight}");
    campus.publish("owner", &text(&weight["timetable"]));
    let summary: Value = campus.ok("owner", "timetable show fall published")["summary"].take();
    assert_eq!(summary["departments"][0]["good_times"].as_f64(), shares("proposed")[0]);
}

#[test]
fn settling_keeps_each_department_to_its_rooms_and_every_student_in_their_courses() {
    let campus = three_departments(true);
    DEPARTMENTS.into_iter().for_each(|who| _ = campus.solve(who, ""));
    let weight = campus.ok("owner", &format!("timetable settle fall {MOVES}"));
    assert_eq!((&weight["requests_met"], &weight["requests_lost"]), (&36.into(), &0.into()));
    for place in campus.places(&text(&weight["timetable"])) {
        assert!(place.ends_with(&format!("{} room", place.split(' ').next().unwrap())), "{place}");
    }
}

#[test]
fn a_department_with_no_draft_is_left_out_of_a_settlement_and_its_requests_are_not_counted_as_met() {
    let campus = three_departments(true);
    DEPARTMENTS[..2].iter().for_each(|who| _ = campus.solve(who, ""));
    let weight = campus.ok("owner", &format!("timetable settle fall {MOVES}"));
    assert_eq!([&weight["requests_met"], &weight["unplaced"]], [24, 0]);
}
