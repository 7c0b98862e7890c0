//! People's weeks: the care that they get unasked, and what is reported of them.

use calamine::Reader;
use serde_json::{Value, json};

use crate::reading::{columns, solve, term};
use crate::support::{Folder, repository, shared};

const HOURS: (&str, &str) = (
    "patterns.csv",
    "days,start,end\nM,08:00,09:15\nM,09:30,10:45\nM,11:00,12:15\nM,12:30,13:45\nM,14:00,15:15\nM,17:00,18:15\n",
);
/// Ann has no lunch on Monday, and idles on Tuesday.
const IN_USE: &str = "section,instructor,size,days,start,end,room\nA,Ann,9,M,11:00,12:15,R\nB,Ann,9,M,12:30,13:45,R\n\
    C,Ann,9,T,08:00,09:15,R\nD,Ann,9,T,14:00,15:15,R\nE,Bo,9,W,09:30,10:45,R\n";
const GROUP: (&str, &str) = ("groups.csv", "group,course,students\nYear 1,A,9\nYear 1,B,9\nYear 1,E,9\n");

fn run(folder: &Folder, flags: &[&str]) -> Value {
    let arguments = ["solve", "term", "--out", "out", "--iterations", "20000", "--threads", "1", "--json"];
    folder.run(&[&arguments, flags].concat()).summary(0)
}

fn starts(folder: &Folder) -> Vec<String> {
    let mut starts = columns(folder, "out/timetable.csv", &["start"]);
    starts.sort();
    starts
}

fn taught(count: usize) -> String {
    (0..count).fold("section,instructor,meetings,minutes\n".to_owned(), |text, at| text + &format!("S{at},Ann,1,75\n"))
}

fn says(summary: &Value, words: &str) -> bool {
    summary["notes"].to_string().contains(words)
}

#[test]
fn an_instructor_gets_lunch_and_no_odd_hours_unasked_and_that_is_proven_best() {
    let folder = term(&[("sections.csv", &taught(3)), HOURS]);
    let summary = run(&folder, &["--check-moves"]);
    // Three in a row from 08:00 would be a run of over four hours, and any other three in a row leave no lunch.
    assert_eq!(starts(&folder), ["09:30", "11:00", "14:00"]);
    assert_eq!([&summary["costs"]["days"], &summary["costs"]["rules"], &summary["cost"]], [23, 0, 23]);
    assert_eq!(run(&folder, &["--exact"])["optimal"], true);
}

#[test]
fn the_least_of_stated_penalties_outranks_the_care() {
    let wishes = "instructor,days,start,end,penalty\nAnn,M,08:00,10:45,1\nAnn,M,14:00,19:00,1\n";
    let folder = term(&[("sections.csv", &taught(2)), HOURS, ("preferences.csv", wishes)]);
    let summary = solve(&folder, 0);
    assert_eq!(starts(&folder), ["11:00", "12:30"]);
    assert_eq!([&summary["costs"]["time"], &summary["costs"]["days"]], [0, 150]);
    assert!(says(&summary, "outrank the care"), "{summary}");
}

#[test]
fn weights_without_days_keep_their_cost_and_the_points_can_be_set() {
    let folder = term(&[("sections.csv", &taught(6)), HOURS]);
    let kept = run(&folder, &["--set", "weights.time=2"]);
    assert!(kept["cost"] == 0 && says(&kept, "add `days = 1`"), "{kept}");
    let off = run(&folder, &["--set", "weights.days=0"]);
    assert!(off["cost"] == 0 && !says(&off, "`days"), "{off}");
    // The day runs from 08:00 to 15:15, four hours begun too long and with no lunch, and then idles for 105 minutes.
    assert_eq!(run(&folder, &[])["costs"]["days"], 150 + 4 * 150 + 53 + 10 + 10);
    let points =
        "[weights]\ndays = 2\n[points]\nno_lunch = 1\nlong_run = 10\nidle_hour = 0\nearly_day = 100\nlate_day = 1000\n";
    folder.write("term/timeweave.toml", points);
    assert_eq!(run(&folder, &[])["costs"]["days"], 2 * 1141);
}

#[test]
fn a_timetable_in_use_is_bettered_only_on_request_and_then_shown_beside_what_it_was() {
    let patterns = ("patterns.csv", &*format!("{}T,09:30,10:45\n", HOURS.1));
    let folder = term(&[("sections.csv", IN_USE), patterns, GROUP]);
    let checked = folder.run(&["check", "term", "--json"]).summary(0);
    let as_it_is = run(&folder, &[]);
    assert_eq!([&as_it_is["changed"], &as_it_is["costs"]["days"]], [0, 0]);
    assert_eq!((&as_it_is["weeks"], as_it_is.get("weeks_before")), (&checked["weeks"], None));
    assert!(folder.run(&["check", "term"]).stdout.contains("`solve --improve` moves classes"));
    folder.write("now.csv", folder.read("out/timetable.csv"));
    assert_eq!(run(&folder, &["--from", "now.csv"])["changed"], 0);
    for flag in ["--fresh", "--improve"] {
        let bettered = run(&folder, &[flag]);
        assert_eq!(bettered["weeks_before"], checked["weeks"], "{flag}");
        assert_eq!(bettered["weeks"]["instructors"]["days_without_lunch"], 0, "{flag}");
    }
    assert!(folder.read("out/changes.csv").contains("gives Ann"));
    assert!(folder.read("out/report.html").contains("1 of 3 → "));
    let mut book = calamine::open_workbook_auto(folder.path("out/timetable.xlsx")).unwrap();
    let sheet = book.worksheet_range("weeks, worst first").unwrap();
    let ann = sheet.rows().find(|row| row[0] == "Ann").unwrap();
    assert_eq!((sheet[(0, 2)].to_string(), ann[2].to_string()), ("idle hours before".into(), "3.75".into()));
}

#[test]
fn check_gives_the_figures_and_names_the_worst_off() {
    let folder = term(&[("sections.csv", IN_USE), GROUP]);
    let summary = folder.run(&["check", "term", "--json"]).summary(0);
    let figures = json!({
        "people": 2, "days": 3, "idle_hours_mean": 1.88, "idle_hours_worst": 3.75, "days_without_lunch": 1,
        "longest_run_minutes": 165, "single_class_days": 1, "early_days": 1,
    });
    assert_eq!(summary["weeks"]["instructors"], figures);
    assert_eq!(summary["worst_weeks"]["groups"][0]["name"], "Year 1");
    let printed = folder.run(&["check", "term"]).stdout;
    assert!(printed.contains("Worst-off instructors: Ann (1 day without lunch, 3 h 45 min idle)."), "{printed}");
}

#[test]
fn a_faculty_comes_out_with_lunch_and_short_runs_as_an_outside_measure_has_it() {
    let folder = Folder::with(&[]);
    folder.copy(&repository("crates/cli/tests/cases/faculty"), "term");
    folder.write("term/requests.csv", "student,course\nS1,ENV 101\nS1,ENV 201\nS2,ENV 102\nS2,ENV 301\n");
    let summary = run(&folder, &[]);
    for kind in ["instructors", "groups"] {
        let weeks = &summary["weeks"][kind];
        assert!(weeks["days_without_lunch"] == 0 && weeks["longest_run_minutes"].as_u64() <= Some(240), "{weeks}");
    }
    let checked = folder.run(&["check", "term", "--timetable", "out/timetable.csv", "--json"]).summary(0);
    assert_eq!((&checked["costs"], &checked["weeks"]), (&summary["costs"], &summary["weeks"]));
    let Some(measure) = shared("tools/weeks") else { return };
    let output = std::process::Command::new("python3").arg(measure).arg(folder.path("out")).output().unwrap();
    assert_eq!(serde_json::from_slice::<Value>(&output.stdout).unwrap(), summary["weeks"]);
}

#[test]
fn parallel_sections_spread_over_the_week_with_no_requests() {
    let sections = "section,course,meetings,minutes\nA1,A,1,75\nA2,A,1,75\nA3,A,1,75\nA4,A,1,75\n";
    let patterns = "days,start,end\nM,09:30,10:45\nM,11:00,12:15\nM,14:00,15:15\nT,09:30,10:45\nT,11:00,12:15\n";
    let folder = term(&[("sections.csv", sections), ("patterns.csv", patterns)]);
    assert_eq!(solve(&folder, 0)["optimal"], true);
    let mut times = columns(&folder, "out/timetable.csv", &["days", "start"]);
    times.sort();
    times.dedup();
    assert_eq!(times.iter().map(|time| &time[..1]).collect::<String>(), "MMTT");
}

/// Each lab follows one of the lectures, and is hours away from the other.
fn labs(limit: u32, requests: &str) -> Vec<String> {
    let sections = format!(
        "section,course,limit,days,start,end\nAM,AM,,M,09:00,10:00\nPM,PM,,M,15:00,16:00\n\
         L1,L,{limit},M,10:00,11:00\nL2,L,{limit},M,16:00,17:00\n"
    );
    let folder = term(&[("sections.csv", &sections), ("requests.csv", &format!("student,course,section\n{requests}"))]);
    solve(&folder, 0);
    let mut labs = columns(&folder, "out/enrollments.csv", &["student", "section"]);
    labs.retain(|row| row.contains(" L"));
    labs
}

#[test]
fn students_get_their_best_weeks_by_free_seats_or_by_swaps_but_the_enrolled_stay() {
    assert_eq!(labs(9, "a,PM,\na,L,\nb,PM,\nb,L,\nc,PM,\nc,L,\n"), ["a L2", "b L2", "c L2"]);
    assert_eq!(labs(1, "a,PM,\na,L,\nb,AM,\nb,L,\n"), ["a L2", "b L1"]);
    assert_eq!(labs(1, "a,AM,\na,L,\nb,PM,\nb,L,\n"), ["a L1", "b L2"]);
    assert_eq!(labs(1, "a,PM,\na,L,L1\nb,AM,\nb,L,\n"), ["a L1", "b L2"]);
}

#[test]
fn periods_with_no_clock_times_say_nothing_of_lunch_or_hours() {
    let sections = "section,instructor,day,period,room\nA,Ann,Mon,1-3,R\nB,Ann,Mon,4-6,R\n";
    let summary = term(&[("sections.csv", sections)]).run(&["check", "term", "--json"]).summary(0);
    assert_eq!([&summary["timed"], &summary["weeks"]], [&json!(2), &json!({})]);
}
