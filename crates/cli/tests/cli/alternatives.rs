//! `timeweave alternatives`.

use std::sync::Arc;

use serde_json::{Value, json};
use timeweave_gateway::alternatives::{apply, list, preview};
use timeweave_model::{Timetable, random};
use timeweave_repair::Alternatives;
use timeweave_wire::v1;

use crate::repair::term;
use crate::support::{Folder, Run};

fn ask(folder: &Folder, flags: &[&str]) -> Run {
    folder.run(&[&["alternatives", "term", "--timetable", "old/timetable.csv"], flags].concat())
}

fn cost(folder: &Folder, timetable: &str) -> i64 {
    folder.run(&["check", "term", "--timetable", timetable, "--json"]).summary(0)["cost"].as_i64().unwrap()
}

#[test]
fn each_time_has_its_best_room_and_the_best_place_comes_first() {
    let answer = ask(&term(&[]), &["--section", "C", "--json"]).summary(0);
    let times = answer["times"].as_array().unwrap().iter();
    let times: Vec<[&Value; 3]> = times.map(|place| [&place["time"], &place["room"], &place["state"]]).collect();
    assert_eq!(times, [["M 09:00-10:00", "Middle", "free"], ["M 10:00-11:00", "Large", "present"]]);
    assert_eq!(answer["alternatives"][0], answer["times"][0]["offer"]);
    assert_eq!(answer["alternatives"][1]["moves"][0]["to"], json!({"time": "M 10:00-11:00", "room": "Small"}));
}

#[test]
fn a_move_into_an_occupied_room_shows_the_clash_the_chain_and_the_alternatives_first() {
    let (folder, wish) = (term(&[]), ["--section", "C", "--to", "Mon 9:00", "--room", "Small"]);
    let shown = ask(&folder, &wish);
    for part in ["Small is taken by A (M 09:00-10:00)", "and A from", "M 09:00-10:00 in Middle", "Nothing was changed"]
    {
        assert!(shown.stdout.contains(part), "no `{part}` in: {}{}", shown.stdout, shown.stderr);
    }
    let made = ask(&folder, &[&wish[..], &["--out", "out", "--json"]].concat()).summary(0);
    let offer = &made["preview"]["offer"];
    let gain = offer["price"].as_i64().unwrap() - offer["prices"]["changes"].as_i64().unwrap();
    assert_eq!(cost(&folder, "out/timetable.csv"), cost(&folder, "old/timetable.csv") + gain);
    assert_eq!(folder.read("out/changes.csv").lines().count(), 3);
}

#[test]
fn a_place_that_may_not_be_taken_is_blocked_and_nothing_is_written() {
    let folder = term(&[
        ("term/rooms.csv", "room,capacity,department\nSmall,20,\nMiddle,40,Y\nLarge,200,\nTiny,5,\n"),
        (
            "term/sections.csv",
            "section,course,department,size,meetings,minutes\nA,A,Y,15,1,60\nB,B,Y,15,1,60\nC,C,X,15,1,60\n",
        ),
    ]);
    let blocked = |flags: &[&str], message: &str| {
        let answer = ask(&folder, &[&["--section", "C", "--out", "out", "--json"], flags].concat()).summary(1);
        assert_eq!(answer["preview"]["clashes"], json!([message]));
    };
    blocked(&["--room", "Tiny"], "C needs 15 seats, and Tiny has 5");
    blocked(&["--to", "F 09:00"], "C has no pattern F 09:00-10:00");
    blocked(&["--room", "Middle", "--department", "X"], "C may not take Middle, which belongs to Y");
    blocked(&["--to", "M 09:00", "--room", "Small", "--department", "X"], "Small is taken by A (M 09:00-10:00)");
    assert!(!folder.path("out").exists());
}

#[test]
fn wrong_names_and_times_are_refused() {
    let folder = term(&[]);
    ask(&folder, &["--section", "Z"]).refuses(&["no section `Z`"]);
    ask(&folder, &["--section", "A", "--room", "Smal"]).refuses(&["did you mean `Small`"]);
    ask(&folder, &["--section", "A", "--meeting", "2"]).refuses(&["has one meeting"]);
    for time in ["9:00", "M", "M 25:00", "M 10:00-09:00", "é9"] {
        ask(&folder, &["--section", "A", "--to", time]).refuses(&["like \"MWF 09:00\""]);
    }
}

#[test]
fn an_offer_that_comes_back_over_the_wire_is_the_same_move() {
    let term = random::term(3, &random::Shape { present: true, ..Default::default() });
    let (alternatives, mut offers) = (Alternatives::new(Arc::new(term.clone()), &Timetable::present(&term)), 0);
    for id in term.meetings.indices() {
        let name = timeweave_gateway::alternatives::meeting_name(&term, id);
        for (sent, own) in list(&alternatives, &name, 3).unwrap().best.iter().zip(alternatives.best(id, 3)) {
            assert_eq!(apply(&alternatives, &sent.moves).unwrap(), alternatives.apply(&own.moves).unwrap());
            let mut to = sent.moves[0].to.clone().unwrap();
            assert_eq!(preview(&alternatives, &name, &to).unwrap().place.unwrap().position.unwrap(), to);
            to.time = Some(v1::Time { weekdays: vec![8], ..to.time.unwrap() });
            assert!(preview(&alternatives, &name, &to).is_err());
            offers += 1;
        }
    }
    assert!(offers > 5, "{offers}");
}
