//! `timeweave rooms`.

use serde_json::{Value, json};

use crate::papers::{assert_says, column};
use crate::support::{Folder, shared};

fn rooms(folder: &Folder, input: &str, day: &str, status: i32) -> Value {
    folder.run(&["rooms", input, "--day", day, "--out", "out", "--json"]).summary(status)
}

#[test]
fn the_blocks_need_exactly_40_rooms() {
    let Some(input) = shared("cases/blocks") else { return };
    let summary = rooms(&Folder::with(&[]), &input, "08:00-16:00", 0);
    let figures = ["placed", "rooms_needed", "rooms_lower_bound", "rooms_used"].map(|key| &summary[key]);
    assert_eq!(figures, [584, 40, 40, 40]);
}

#[test]
fn todays_rooms_that_are_not_needed_can_be_given_up() {
    let sections = "section,size,days,start,end,room\nA,80,MWF,09:00,10:00,Hall\nB,20,TR,09:00,10:30,East\n\
                    C,20,MWF,09:00,10:00,West\nD,20,MWF,09:00,10:00,North\n";
    let folder = Folder::with(&[
        ("term/sections.csv", sections),
        ("term/rooms.csv", "room,capacity\nHall,100\nEast,40\nWest,25\nNorth,60\n"),
    ]);
    let summary = rooms(&folder, "term", "09:00-11:00", 0);
    assert_eq!([&summary["rooms_needed"], &summary["rooms_lower_bound"]], [2, 2]);
    assert_eq!(summary["rooms_to_give_up"], json!(["East", "North"]));
    assert_eq!(summary["rooms_by_size"][0], json!({"seats": 100, "rooms": 1, "lower_bound_with_larger": 1}));
    // All but the class of 90 minutes fit between 10:00 and the end of the day.
    assert_eq!(summary["prime_time_share"], 0.75);
    assert_eq!(column(&folder.read("out/prime_time.csv"), "start").iter().filter(|start| *start == "10:00").count(), 3);
    assert_eq!(column(&folder.read("out/timetable.csv"), "days"), ["MWF", "TR", "MWF", "MWF"]);
    assert_eq!(serde_json::from_str::<Value>(&folder.read("out/summary.json")).unwrap(), summary);
}

#[test]
fn with_no_rooms_table_rooms_are_made_up_and_online_sections_get_none() {
    let sections = "section,size,days,start,end,room,features\nA,95,M,09:00,11:00,,\nB,18,M,09:00,11:00,,sink\n\
                    C,20,M,09:00,11:00,Online,\n";
    let folder = Folder::with(&[("sections.csv", sections)]);
    let summary = rooms(&folder, "sections.csv", "08:00-10:00", 0);
    assert_eq!(
        summary["rooms_by_size"].as_array().unwrap().iter().map(|size| &size["seats"]).collect::<Vec<_>>(),
        [100, 20]
    );
    assert_eq!(
        column(&folder.read("out/timetable.csv"), "room").iter().filter(|room| room.starts_with("New")).count(),
        2
    );
}

#[test]
fn patterns_are_kept_to_and_may_cost_a_room() {
    let folder = Folder::with(&[
        (
            "term/sections.csv",
            "section,size,days,start,end\nA,20,M,09:00,10:00\nB,20,M,09:00,10:00\nC,20,M,09:00,10:00\n",
        ),
        ("term/patterns.csv", "days,start,end\nM,09:00,10:00\nM,11:15,12:15\nT,09:00,10:00\nM,16:00,17:00\n"),
    ]);
    let summary = rooms(&folder, "term", "08:00-16:00", 0);
    assert_eq!([&summary["rooms_needed"], &summary["rooms_lower_bound"]], [2, 2]);
    assert!(
        column(&folder.read("out/timetable.csv"), "start").iter().all(|start| start == "09:00" || start == "11:15")
    );
}

#[test]
fn what_the_day_cannot_hold_is_left_out_with_its_reason() {
    let sections = "section,instructor,size,days,start,end\nA,Lee,20,M,09:00,11:00\nB,Lee,20,M,13:00,15:00\n\
                    Long,Kim,20,T,09:00,13:00\n";
    let summary = rooms(&Folder::with(&[("sections.csv", sections)]), "sections.csv", "08:00-11:00", 1);
    assert_eq!((&summary["placed"], &summary["violations"]), (&json!(1), &json!([])));
    assert_says(&summary["impossible"], &["Lee has 2 sections that take 4 hours a week", "Long (sections.csv, row 4)"]);
}

#[test]
fn a_day_that_is_no_span_is_refused() {
    let folder = Folder::with(&[("sections.csv", "section,days,start,end\nA,M,09:00,10:00\n")]);
    for (day, mend) in [("16:00-08:00", "end after it starts"), ("morning", "08:00-16:00"), ("8-25", "08:00-16:00")] {
        folder.run(&["rooms", "sections.csv", "--day", day, "--out", "out"]).refuses(&["--day", mend]);
    }
}
