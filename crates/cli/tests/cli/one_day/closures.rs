//! A room that is closed between dates.

use super::{run, solve, term, violations};
use crate::support::Folder;

/// From a Wednesday to the Tuesday after.
fn closed(room: &str, bookings: &str) -> Folder {
    let folder = term("", bookings);
    folder.write("term/unavailable.csv", format!("room,first_date,last_date\n{room},2026-09-16,2026-09-22\n"));
    folder
}

#[test]
fn only_the_meetings_of_those_dates_move() {
    let folder = closed("Elm", "");
    let dates: Vec<String> =
        violations(&run(&folder, "check term --json").summary(1)).iter().map(|it| it[..22].into()).collect();
    assert_eq!(dates, ["On Wed 2026-09-16, ALG", "On Mon 2026-09-21, ALG", "On Tue 2026-09-22, DRA"]);
    for flags in ["", "--from term/sections.csv", "--exact", "--keep-times"] {
        let summary = solve(&folder, flags, 0);
        assert!(summary["changed"] == 0 && summary["impossible"] == serde_json::json!([]), "{flags}: {summary}");
        assert_eq!(
            folder.read("out/new-exceptions.csv"),
            "section,date,meeting,room,note\nALG,2026-09-16,,Oak,Elm is closed\nALG,2026-09-21,,Oak,Elm is closed\n\
             DRAW,2026-09-22,,Oak,Elm is closed\n"
        );
    }
    assert!(folder.read("out/report.html").contains("One day at a time"));
    run(&folder, "check term --timetable out/timetable.csv").says(0, &["Feasible"]);
    run(&folder, "check term out/new-exceptions.csv").says(0, &["Feasible"]);
}

#[test]
fn a_meeting_with_nowhere_to_go_is_named_with_its_date() {
    let folder = closed("Elm", "Exam,Oak,2026-09-21,08:00,10:00\nFair,Hall,2026-09-21,09:00,10:00");
    for flags in ["", "--from term/sections.csv"] {
        let summary = solve(&folder, flags, 1);
        let [message] = &violations(&summary)[..] else { panic!("{summary}") };
        assert!(message.starts_with("On Mon 2026-09-21, ALG") && message.contains("nowhere to go"), "{message}");
        assert!(
            summary["changed"] == 0 && summary["placed"] == 5 && summary["impossible"] == serde_json::json!([]),
            "{summary}"
        );
        assert!(folder.read("out/one-day.csv").contains("Mon 2026-09-21,09:00-10:00,ALG,Elm,Noether,nowhere to go"));
    }
    let summary = solve(&closed("Hall", ""), "", 1);
    assert!(
        violations(&summary).iter().all(|it| it.contains("BIO") && it.contains("no other room suits it")),
        "{summary}"
    );
    assert!(summary["changed"] == 0 && summary["impossible"] == serde_json::json!([]), "{summary}");
}

#[test]
fn a_closure_of_all_its_dates_moves_the_series() {
    let folder = term("", "");
    folder
        .write("term/unavailable.csv", "room,start,end,first_date,last_date\nOak,13:00,18:00,2026-09-15,2026-09-25\n");
    assert_eq!(solve(&folder, "--from term/sections.csv", 0)["changed"], 1);
    assert!(!folder.path("out/new-exceptions.csv").exists());
}

#[test]
fn what_if_moves_only_the_week_that_it_closes() {
    let folder = term("", "");
    let answer =
        run(&folder, "what-if term --close-room Elm --closed-weeks 2 --iterations 2000 --out out --json").summary(0);
    assert_eq!(answer["after"]["changed"], 0);
    assert_eq!(folder.read("out/new-exceptions.csv").matches("Elm is closed").count(), 3);
}

#[test]
fn what_if_between_dates_says_who_has_nowhere_to_go_on_which() {
    let folder = term("", "Exam,Oak,2026-09-21,08:00,10:00\nFair,Hall,2026-09-21,09:00,10:00");
    let ask = |dates: &str| format!("what-if term --close-room Elm --between {dates} --iterations 2000");
    let answer = run(&folder, &(ask("2026-09-16..2026-09-22") + " --json")).summary(1);
    let moves = answer["one_day_moves"].as_array().unwrap().iter();
    let moves: Vec<String> = moves.map(|it| format!("{} {} {}", it["sections"][0], it["date"], it["to"])).collect();
    let expected = [r#""ALG" "2026-09-16" "Oak""#, r#""ALG" "2026-09-21" null"#, r#""DRAW" "2026-09-22" "Oak""#];
    assert_eq!(moves, expected);
    assert!(answer["nowhere"] == 1 && answer["older_faults"] == 0 && answer["after"]["changed"] == 0, "{answer}");
    let words = ["1 section has nowhere to go", "on Mon 2026-09-21 it has nowhere", "2 meetings of 2 sections"];
    run(&folder, &ask("2026-09-16..2026-09-22")).says(1, &words);
    // These have the weekdays and the weeks of ALG, and none of its dates.
    run(&folder, &ask("2026-09-24..2026-09-28")).says(0, &["Nothing moves"]);
}
