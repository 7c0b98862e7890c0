//! The plans for fewer rooms. Each is given to `check`, which must find no new fault and the requests that it claims.

mod random;

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::papers::{assert_says, column};
use crate::support::{Folder, repository, shared};

const HOURS: (&str, &str) = ("term/patterns.csv", "days,start,end\nM,09:00,10:00\nM,10:00,11:00\nM,11:00,12:00\n");
const THREE_ROOMS: (&str, &str) = ("term/rooms.csv", "room,capacity,building\nA,30,Elm\nB,30,Oak\nC,30,Oak\n");
const THREE_AT_NINE: (&str, &str) = (
    "term/sections.csv",
    "section,size,days,start,end,room\nX,20,M,09:00,10:00,A\nY,20,M,09:00,10:00,B\nZ,20,M,09:00,10:00,C\n",
);

fn json_of(folder: &Folder, arguments: &[&[&str]]) -> Value {
    let run = folder.run(&[arguments.concat(), vec!["--json"]].concat());
    run.summary(run.status.min(1))
}

fn findings(summary: &Value, kind: &str) -> BTreeSet<String> {
    summary[kind].as_array().unwrap().iter().map(|it| format!("{} {}", it["rule"], it["sections"])).collect()
}

#[track_caller]
fn plan_of(folder: &Folder, input: &[&str], flags: &str) -> Value {
    let before = json_of(folder, &[&["check"], input]);
    let plan = json_of(folder, &[&["rooms", "--out", "out"], input, &flags.split(' ').collect::<Vec<_>>()]);
    let after = json_of(folder, &[&["check", "--timetable", "out/timetable.csv"], input]);
    let new: Vec<_> = findings(&after, "violations").difference(&findings(&before, "violations")).cloned().collect();
    assert!(new.is_empty(), "{flags}: {new:?}");
    for key in ["feasible", "placed", "requests", "requests_met", "rooms_used", "changed"] {
        assert_eq!(after[key], plan[key], "{flags}: {key}");
    }
    let figure = |summary: &Value, key: &str| summary[key].as_u64().unwrap();
    for key in ["placed", "requests_met"] {
        assert!(figure(&after, key) >= figure(&before, key), "{flags}: {key}");
    }
    assert_eq!([&plan["rooms_needed"], &plan["new_faults"]], [&after["rooms_used"], &json!(0)]);
    assert!(figure(&plan, "rooms_lower_bound") <= figure(&plan, "rooms_needed"), "{flags}");
    plan
}

/// The rooms that a plan needs, which must be proven the fewest.
#[track_caller]
fn fewest(files: &[(&str, &str)], flags: &str) -> u64 {
    let plan = plan_of(&Folder::with(files), &["term"], flags);
    assert_eq!(plan["rooms_needed"], plan["rooms_lower_bound"]);
    plan["rooms_needed"].as_u64().unwrap()
}

#[test]
fn at_todays_times_it_names_the_rooms_and_the_buildings_and_the_moves() {
    let sections = "section,size,days,start,end,room\nMATH 1,20,M,09:00,10:00,A\nMATH 2,20,T,09:00,10:00,A\n\
                    ART 1,20,M,10:00,11:00,B\nLAW 1,20,M,11:00,12:00,C\n";
    let folder = Folder::with(&[THREE_ROOMS, ("term/sections.csv", sections)]);
    let plan = plan_of(&folder, &["term"], "--keep-times");
    assert_eq!([&plan["rooms_to_give_up"], &plan["buildings_to_give_up"]], [&json!(["B", "C"]), &json!(["Oak"])]);
    assert_eq!(["changed", "sections_moved", "sections_retimed"].map(|key| &plan[key]), [2, 2, 0]);
    let stages = [(3, 0), (2, 1), (1, 2)].map(|(rooms, moved)| json!({"rooms": rooms, "moved": moved, "retimed": 0}));
    assert_eq!(plan["stages"], json!(stages));
    assert_says(&plan["plan"], &["fit in 1 room, 2 fewer than the 3 in use", "It is proven"]);
    assert_eq!(column(&folder.read("out/changes.csv"), "detail"), ["B is given up", "C is given up"]);
    assert!(folder.read("out/report.html").contains("Rooms saved against classes moved"));

    let plan = plan_of(&folder, &["term"], "--give-up 1");
    assert_eq!([&plan["rooms_needed"], &plan["changed"]], [2, 1]);
}

#[test]
fn an_odd_cycle_is_proven_to_need_a_room_more_than_any_moment_does() {
    let sections = "section,size,days,start,end\nA,9,MT,09:00,10:00\nB,9,TW,09:00,10:00\nC,9,WR,09:00,10:00\n\
                    D,9,RF,09:00,10:00\nE,9,MF,09:00,10:00\n";
    let rooms = ("term/rooms.csv", "room,capacity\nP,10\nQ,20\nR,30\nS,40\n");
    assert_eq!(fewest(&[("term/sections.csv", sections), rooms], "--keep-times"), 3);
    let folder = Folder::with(&[("sections.csv", sections)]);
    let plan = json_of(&folder, &[&["rooms", "sections.csv", "--keep-times", "--out", "out"]]);
    assert_eq!([&plan["rooms_needed"], &plan["rooms_lower_bound"], &plan["placed"]], [3, 3, 5]);
    assert_eq!(plan["rooms_to_add"].as_array().unwrap().len(), 3);
}

#[test]
fn each_new_time_of_the_budget_saves_a_room() {
    for (budget, rooms) in [(0, 3), (1, 2), (2, 1), (9, 1)] {
        let plan =
            plan_of(&Folder::with(&[HOURS, THREE_ROOMS, THREE_AT_NINE]), &["term"], &format!("--max-retimed {budget}"));
        assert_eq!(
            ["rooms_needed", "rooms_lower_bound", "sections_retimed"].map(|key| &plan[key]),
            [rooms, rooms, 3 - rooms]
        );
    }
    assert_eq!(fewest(&[HOURS, THREE_ROOMS, THREE_AT_NINE], "--max-retimed 2 --day 09:00-11:00"), 2);
}

#[test]
fn no_new_time_costs_a_student_a_course() {
    let sections = "section,size,days,start,end,room,fixed\nX,20,M,09:00,10:00,A,time\nY,20,M,09:00,10:00,B,\n\
                    Web,20,M,10:00,12:00,Online,time\n";
    let files = |requests| [HOURS, THREE_ROOMS, ("term/sections.csv", sections), ("term/requests.csv", requests)];
    assert_eq!(fewest(&files("student,course\nAnn,X\nAnn,Web\nBob,Y\n"), "--max-retimed 5"), 1);
    assert_eq!(fewest(&files("student,course\nAnn,X\nBob,Web\nBob,Y\n"), "--max-retimed 5"), 2);
}

#[test]
fn a_cap_keeps_rooms_or_opens_them_and_names_those_that_it_cannot_mend() {
    let sections = |fixed: &str| {
        let rows = [9, 10, 11, 12].map(|hour| format!("S{hour},20,MTWRF,{hour}:00,{}:00,A,{fixed}\n", hour + 1));
        format!("section,size,days,start,end,room,fixed\n{}", rows.concat())
    };
    let free = sections("");
    for (cap, rooms) in [("--max-hours 20", 1), ("--max-hours 19.5", 2), ("--max-use 20%", 2)] {
        assert_eq!(fewest(&[THREE_ROOMS, ("term/sections.csv", &free)], cap), rooms, "{cap}");
    }
    let plan =
        plan_of(&Folder::with(&[THREE_ROOMS, ("term/sections.csv", &sections("room"))]), &["term"], "--max-hours 10");
    assert_eq!(plan["rooms_over_cap"], json!(["A"]));
}

#[test]
fn what_keeps_a_class_in_its_room_keeps_the_room() {
    let header = "section,component,department,size,features,room_type,days,start,end,room\n";
    let rooms = "room,capacity,features,type,department\n";
    for (x, y, a, b, needed) in [
        ("lecture,Art,20,,", "lecture,Law,20,,", "30,,,", "30,,,", 1),
        ("lecture,Art,20,piano,", "lecture,Law,20,sink,", "30,piano,,", "30,sink,,", 2),
        ("lecture,Art,20,,studio", "lecture,Law,20,,court", "30,,studio,", "30,,court,", 2),
        ("lab,Art,20,,", "lecture,Law,20,,", "30,,,", "30,,,", 2),
        ("lecture,Art,20,,", "lecture,Law,20,,", "30,,,Art", "30,,,Law", 2),
    ] {
        let sections = format!("{header}X,{x},M,09:00,10:00,A\nY,{y},T,09:00,10:00,B\n");
        let files = [("term/sections.csv", &*sections), ("term/rooms.csv", &*format!("{rooms}A,{a}\nB,{b}\n"))];
        assert_eq!(fewest(&files, "--keep-times"), needed, "{x} in {a}");
        if a.ends_with("Art") {
            assert_eq!(fewest(&files, "--any-room"), 1);
        }
    }
    let halls = ("term/rooms.csv", "room,capacity,part_of\nHall,100,\nEast,50,Hall\nWest,50,Hall\nDen,20,\n");
    let sections = "section,size,days,start,end,room\nBig,90,M,09:00,10:00,Hall\nX,10,M,09:00,10:00,Den\nY,40,T,09:00,10:00,East\n";
    let plan = plan_of(&Folder::with(&[halls, ("term/sections.csv", sections)]), &["term"], "--keep-times");
    assert_eq!(plan["rooms_needed"], 2);
}

#[test]
fn a_double_booking_may_stay_and_is_carried_nowhere() {
    let sections = "section,size,days,start,end,room\nX,9,M,09:00,10:00,A\nY,9,M,09:30,10:30,A\nZ,9,T,09:00,10:00,B\n";
    let plan = plan_of(&Folder::with(&[THREE_ROOMS, ("term/sections.csv", sections)]), &["term"], "--keep-times");
    assert_eq!([&plan["rooms_to_give_up"], &plan["feasible"]], [&json!(["B", "C"]), &json!(false)]);
}

#[test]
fn the_example_meets_what_each_answer_says() {
    let (folder, campus) = (Folder::with(&[]), repository("examples/campus"));
    let input = [campus.to_str().unwrap()];
    let plans = ["--keep-times", "--max-retimed 10 --max-hours 30"].map(|flags| plan_of(&folder, &input, flags));
    let packing = json_of(&folder, &[&["rooms", "--day", "08:00-18:00", "--out", "packed"], &input]);
    let checked = json_of(&folder, &[&["check", "--timetable", "packed/timetable.csv"], &input]);
    assert_eq!(packing["requests_met"], checked["requests_met"]);
    let (met, all) = (packing["requests_met"].as_u64().unwrap(), packing["requests"].as_u64().unwrap());
    assert!(met < plans[0]["requests_met"].as_u64().unwrap());
    assert_eq!(packing["requests_lost"], all - met);
    assert_says(&packing["ignores"], &[&format!("meets only {met} of {all} requests")]);

    let again = json_of(&folder, &[&["rooms", "--from", "packed/timetable.csv", "--out", "again"], &input]);
    assert_eq!(again["requests_met"], met);
}

#[test]
fn the_packing_says_what_it_moves_and_leaves_out() {
    let sections = format!("{}Long,20,T,08:00,13:00,A\n", THREE_AT_NINE.1);
    let folder = Folder::with(&[THREE_ROOMS, ("term/sections.csv", &sections)]);
    let packing = json_of(&folder, &[&["rooms", "term", "--day", "09:00-12:00", "--out", "out"]]);
    assert_eq!(["rooms_needed", "sections_retimed", "sections_unplaced"].map(|key| &packing[key]), [1, 2, 1]);
    assert_eq!(packing["changed"], folder.read("out/changes.csv").lines().count() - 1);
    assert!(packing["changed"].as_u64() >= Some(3));
    assert!(
        folder.read("out/report.html").contains("It leaves 1 section unplaced, and gives 2 sections another time.")
    );
}

#[test]
fn real_exports_get_no_new_fault() {
    let Some(data) = shared("data/registrar") else { return };
    for files in [&["fairfield/fall2018.csv", "fairfield/rooms.csv"][..], &["brynmawr/fall2017.csv"]] {
        let paths: Vec<String> = files.iter().map(|file| format!("{data}/{file}")).collect();
        let input: Vec<&str> = paths.iter().map(String::as_str).collect();
        for flags in ["--keep-times", "--max-retimed 20 --max-hours 30 --any-room"] {
            let plan = plan_of(&Folder::with(&[]), &input, flags);
            assert!(plan["rooms_needed"].as_u64() < plan["rooms_in_use"].as_u64(), "{files:?} {flags}");
            assert_eq!(plan["changed"], plan["sections_moved"]);
        }
    }
}

#[test]
fn bad_values_are_refused() {
    let folder = Folder::with(&[THREE_ROOMS, THREE_AT_NINE]);
    for (flags, mend) in [
        ("--max-hours NaN", "such as 35"),
        ("--max-use 170%", "such as 70%"),
        ("--keep-times --max-retimed 3", "cannot be used with"),
        ("--from nothing.csv", "nothing.csv"),
    ] {
        folder.run(&[vec!["rooms", "term", "--out", "out"], flags.split(' ').collect()].concat()).refuses(&[mend]);
    }
}
