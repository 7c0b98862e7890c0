//! Rules on a person's week, from the `rules` table to the files that are written.

use timeweave_ingest::{InputFile, Settings};

use crate::reading::{columns, solve, term};
use crate::support::Folder;

const TIMETABLE: &str = "out/timetable.csv";
const HEADER: &str = "rule,instructor,group,strength,value,days,start,end\n";
/// The first two together leave no lunch, and `EARLY` makes the last costly.
const PATTERNS: (&str, &str) = ("patterns.csv", "days,start,end\nM,11:30,12:45\nM,12:45,14:00\nM,17:00,18:15\n");
const EARLY: (&str, &str) = ("preferences.csv", "section,days,start,end,penalty\nA;B,M,17:00,19:00,3\n");
const TAUGHT: (&str, &str) = ("sections.csv", "section,instructor,meetings,minutes\nA,Ann Lee,1,75\nB,Ann Lee,1,75\n");
const IN_USE: &str = "section,instructor,days,start,end\nA,Ann Lee,M,11:30,12:45\nB,Ann Lee,M,12:45,14:00\n";

fn with_rules(rows: &str, files: &[(&str, &str)]) -> Folder {
    let rules = format!("{HEADER}{rows}\n");
    term(&[files, &[("rules.csv", &rules)]].concat())
}

fn starts(folder: &Folder) -> Vec<String> {
    let mut starts = columns(folder, TIMETABLE, &["start"]);
    starts.sort();
    starts
}

#[test]
fn an_instructor_gets_lunch_if_it_is_required_or_worth_its_price() {
    for (strength, is_late, rules) in [("required", true, 0), ("1000", true, 0), ("1", false, 1)] {
        let folder = with_rules(&format!("lunch break,Ann Lee,,{strength},30"), &[TAUGHT, PATTERNS, EARLY]);
        folder.write("term/timeweave.toml", "[weights]\ntime = 1\nrules = 1\n");
        assert_eq!(solve(&folder, 0)["costs"]["rules"], rules);
        assert_eq!(starts(&folder)[1] == "17:00", is_late, "{strength}");
    }
}

#[test]
fn a_row_with_a_name_overrides_the_row_for_everyone() {
    let sections = ("sections.csv", &*format!("{IN_USE}C,Bo Chan,T,11:30,14:00\n"));
    let check = |rows| with_rules(rows, &[sections]).run(&["check", "term", "--json"]).summary(1)["violations"].clone();
    assert_eq!(check("lunch break,*,,,30").as_array().unwrap().len(), 2);
    let left = check("lunch break,*,,,30\nlunch break,Bo Chan,,,30,,14:00,15:00");
    let message = "A (M 11:30-12:45) and B (M 12:45-14:00) break the rule `lunch break 30 minutes within 11:30-14:00` \
        for Ann Lee on M (rules.csv, row 2)";
    assert_eq!(left, serde_json::json!([{ "rule": "lunch break", "sections": ["A", "B"], "message": message }]));
}

#[test]
fn a_group_is_judged_on_the_lab_that_it_attends_and_is_steered_to_the_one_that_leaves_lunch() {
    let sections = "section,course,component,size,days,start,end,fixed\nLEC,BIO,lecture,20,M,11:30,12:45,time\n\
        LAB1,BIO,lab,20,M,12:45,14:00,time\nLAB2,BIO,lab,20,M,15:00,16:15,time\n";
    let files = [("sections.csv", sections), ("groups.csv", "group,course,students\nYear 1,BIO,20\n")];
    for strength in ["required", "5"] {
        let folder = with_rules(&format!("lunch break,,Year 1,{strength},30"), &files);
        assert_eq!(solve(&folder, 0)["cost"], 0);
        assert_eq!(columns(&folder, "out/group-enrollments.csv", &["section"]), ["LEC", "LAB2"]);
        folder.write("out/group-enrollments.csv", folder.read("out/group-enrollments.csv").replace("LAB2", "LAB1"));
        let checked = folder.run(&["check", "term", "--timetable", TIMETABLE, "--json"]);
        assert_eq!(checked.summary(i32::from(strength == "required"))["cost"] != 0, strength == "5");
    }
}

#[test]
fn a_group_that_no_lab_leaves_lunch_is_told_so() {
    let sections = "section,course,component,size,days,start,end,fixed\nLEC,BIO,lecture,20,M,11:30,12:45,time\n\
        LAB1,BIO,lab,20,M,12:45,14:00,time\nLAB2,BIO,lab,20,M,13:00,14:15,time\n";
    let files = [("sections.csv", sections), ("groups.csv", "group,course,students\nYear 1,BIO,20\n")];
    let folder = with_rules("lunch break,,*,,30", &files);
    assert_eq!(solve(&folder, 0)["requests_met"], 0);
    assert!(
        folder.read("out/unmet.csv").contains("keep the rule `lunch break 30 minutes within 11:30-14:00` for Year 1")
    );
}

#[test]
fn where_lunch_is_impossible_the_reason_names_it_and_no_course_is_dropped_to_hide_that() {
    let sections = ("sections.csv", "section,size,meetings,minutes\nA,20,1,75\nB,20,1,75\n");
    let patterns = ("patterns.csv", "days,start,end\nM,11:30,12:45\nM,12:45,14:00\n");
    let files = [sections, patterns, ("groups.csv", "group,course,students\nG,A,20\nG,B,20\n")];
    let summary = solve(&with_rules("lunch break,,G,,80\nnot overlap,,G", &files), 1);
    let message = summary["impossible"][0]["message"].as_str().unwrap();
    assert!(message.contains("`lunch break 80 minutes within 11:30-14:00` for G (rules.csv, row 2)"), "{message}");
}

#[test]
fn a_timetable_in_use_is_mended_by_one_move_which_says_why() {
    let folder = with_rules("lunch break,Ann Lee,,,30", &[("sections.csv", IN_USE), PATTERNS]);
    for flags in [&[][..], &["--max-changes", "1"], &["--check-moves"]] {
        let solve = [&["solve", "term", "--out", "out", "--iterations", "2000", "--json"], flags].concat();
        assert_eq!(folder.run(&solve).summary(0)["changed"], 1);
        assert!(folder.read("out/changes.csv").contains("mends lunch break"));
    }
}

#[test]
fn a_week_that_takes_several_moves_to_mend_is_mended() {
    let days = ["M", "T", "W", "R"];
    let sections =
        days.map(|day| format!("{day}1,Ann Lee,{day},11:30,12:45\n{day}2,Ann Lee,{day},12:45,14:00\n")).concat();
    let sections = format!("section,instructor,days,start,end\n{sections}");
    let patterns = format!("days,start,end\n{}", days.map(|day| format!("{day},17:00,18:15\n")).concat());
    let folder = with_rules("lunch break,Ann Lee,,,30", &[("sections.csv", &sections), ("patterns.csv", &patterns)]);
    assert_eq!(solve(&folder, 0)["changed"], 4);
}

#[test]
fn a_move_by_hand_that_takes_lunch_away_is_not_free() {
    let sections =
        IN_USE.replace("12:45,14:00", "17:00,18:15").replace("end\n", "end,fixed\n").replace("12:45\n", "12:45,time\n");
    let folder = with_rules("lunch break,Ann Lee,,,30", &[("sections.csv", &sections), PATTERNS]);
    let run = folder.run(&["alternatives", "term", "--section", "B", "--to", "M 12:45"]);
    assert_eq!(run.status, 1);
    assert!(
        run.stdout.contains("would break the rule `lunch break 30 minutes within 11:30-14:00` for Ann Lee with A"),
        "{}",
        run.stdout
    );
}

#[test]
fn min_days_spreads_an_instructor_over_the_week() {
    let patterns = ("patterns.csv", "days,start,end\nM,09:00,10:15\nM,10:30,11:45\nT,17:00,18:15\n");
    let early = ("preferences.csv", "section,days,start,end,penalty\nA;B,T,17:00,19:00,3\n");
    let folder = with_rules("min days,Ann Lee,,,2", &[TAUGHT, patterns, early]);
    solve(&folder, 0);
    assert_eq!(starts(&folder)[1], "17:00");
}

#[test]
fn a_bad_value_or_name_is_refused_with_its_row() {
    for (row, words) in [
        ("lunch break,Ann Lee,,,", "give the minutes to keep free"),
        ("lunch break,Ann Lee,,,151", "give the minutes to keep free"),
        ("lunch break,Ann Lee,,,30,,noonish,14:00", "noonish"),
        ("lunch break,Ann Lea,,,30", "Ann Lee"),
        ("lunch break,,,,30", "names nothing"),
        ("max days within,*,,,3", "the window under `start`"),
        ("max share,*,,,101,,10:00,14:00", "from 0 to 100"),
    ] {
        with_rules(row, &[TAUGHT, PATTERNS]).run(&["check", "term"]).refuses(&["rules.csv", "row 2", words]);
    }
}

#[test]
fn the_released_reader_refuses_a_rule_that_its_term_cannot_hold() {
    let rules = format!("{HEADER}lunch break,Ann Lee,,,30\n");
    let files =
        [TAUGHT, PATTERNS, ("rules.csv", &rules)].map(|(name, text)| InputFile::new(name, text.as_bytes().to_vec()));
    let faults = timeweave_ingest::read(&files, &Settings::default()).unwrap_err();
    assert!(faults.to_string().contains("`lunch break` of row 2"), "{faults}");
}
