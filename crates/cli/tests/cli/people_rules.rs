//! Each kind of rule for each kind of person, held to what the written files show.

use serde_json::{Value, json};
use timeweave_ingest::{Generation, InputFile, Settings, read_as};
use timeweave_model::{RuleKind, Timetable};

use crate::reading::{columns, read, solve, term};
use crate::support::{Folder, Run, repository};

const TIMETABLE: &str = "out/timetable.csv";
const HEADER: &str = "rule,value,start,end,instructor,group,student,sections,course,component,department,strength\n";

fn case(name: &str) -> Folder {
    let folder = Folder::with(&[]);
    folder.copy(&repository(&format!("crates/cli/tests/cases/rules/{name}")), "term");
    folder
}

fn sorted(folder: &Folder, file: &str, names: &[&str]) -> Vec<String> {
    let mut rows = columns(folder, file, names);
    rows.sort();
    rows
}

fn times(folder: &Folder) -> Vec<String> {
    sorted(folder, TIMETABLE, &["days", "start"])
}

fn with_rules(rows: &str, files: &[(&str, &str)]) -> Folder {
    term(&[files, &[("rules.csv", &format!("{HEADER}{rows}\n"))]].concat())
}

#[track_caller]
fn says(run: Run, status: i32, words: &str) {
    let said = run.stdout + &run.stderr;
    assert!(run.status == status && said.contains(words), "{} and no `{words}` in: {said}", run.status);
}

fn messages(folder: &Folder, status: i32) -> Vec<String> {
    let summary = folder.run(&["check", "term", "--json"]).summary(status);
    summary["violations"].as_array().unwrap().iter().map(|it| it["message"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_groups_day_holds_only_the_lab_that_it_attends() {
    let folder = case("group-day-load");
    assert_eq!(solve(&folder, 0)["requests_met"], 60);
    assert_eq!(columns(&folder, "out/group-enrollments.csv", &["section"]).len(), 6);
}

#[test]
fn the_part_time_group_gets_the_lab_on_its_one_day() {
    let folder = case("part-time-one-day");
    solve(&folder, 0);
    let taken = sorted(&folder, "out/group-enrollments.csv", &["student", "section"]);
    assert_eq!(taken, ["FullTime LAB-R", "FullTime LEC", "PartTime LAB-M", "PartTime LEC"]);
}

#[test]
fn a_persons_gap_is_from_one_meeting_to_the_next() {
    let folder = case("gaps-consecutive");
    solve(&folder, 0);
    let hours: Vec<u32> = sorted(&folder, TIMETABLE, &["start"]).iter().map(|it| it[..2].parse().unwrap()).collect();
    assert!(hours.len() == 4 && hours.windows(2).all(|pair| (2..=4).contains(&(pair[1] - pair[0]))), "{hours:?}");
}

#[test]
fn two_people_in_one_row_are_each_by_themselves() {
    let folder = case("two-people-one-row");
    solve(&folder, 0);
    assert_eq!(times(&folder).len(), 4);
}

#[test]
fn a_priced_rule_is_paid_for_before_a_request_is_refused() {
    for weights in ["", "[weights]\ndays = 0\n"] {
        let folder = case("rule-outweighs-request");
        folder.write("term/timeweave.toml", weights);
        let summary = solve(&folder, 0);
        assert_eq!(summary["requests_met"], 2);
        assert!(summary["costs"]["rules"].as_u64().unwrap() >= 360, "{summary}");
    }
}

/// Each rule with its value and window, the time of a fixed meeting, a time that breaks the rule beside it, and one
/// that keeps it. All are an hour long.
const KINDS: [(&str, &str, &str, &str); 17] = [
    ("max idle,30,,", "M 08:00", "M 10:30", "M 09:30"),
    ("max idle a day,30,,", "M 08:00", "M 10:00", "T 10:00"),
    ("min day load,120,,", "M 08:00", "T 09:00", "M 16:00"),
    ("max days within,1,13:00,", "M 14:00", "T 15:00", "T 12:00"),
    ("days between,1 day,,", "M 09:00", "T 09:00", "W 09:00"),
    ("min rest,12 hours,,", "M 20:00", "T 08:00", "T 09:00"),
    ("max share,50%,10:00,14:00", "M 10:00", "T 13:00", "T 14:00"),
    ("consecutive,,,", "M 09:00", "M 11:00", "M 10:00"),
    ("lunch break,60,12:00,14:00", "M 12:00", "M 13:00", "M 14:00"),
    ("min days,2,,", "M 09:00", "M 10:00", "T 10:00"),
    ("max days,1,,", "M 09:00", "T 10:00", "M 10:00"),
    ("max day load,60,,", "M 09:00", "M 10:00", "T 10:00"),
    ("max breaks,0,,", "M 09:00", "M 11:00", "M 10:00"),
    ("max block,60,,", "M 09:00", "M 10:00", "M 11:00"),
    ("max gap,30,,", "M 09:00", "M 11:30", "M 10:30"),
    ("min gap,30,,", "M 09:00", "M 10:00", "M 11:00"),
    ("same start,,,", "M 09:00", "T 10:00", "T 09:00"),
];

/// `M,09:00,10:00`.
fn hour(time: &str) -> String {
    format!("{},{},{:02}{}", &time[..1], &time[2..], time[2..4].parse::<u32>().unwrap() + 1, &time[4..])
}

/// Lee teaches `A`, which is fixed, and `B`, which is at `now` or nowhere, and would rather not be at `keeps`.
fn taught(rule: &str, strength: &str, [fixed, breaks, keeps]: [&str; 3], now: Option<&str>) -> Folder {
    let sections = format!(
        "section,instructor,meetings,minutes,days,start,end,fixed\nA,Lee,1,60,{},time\nB,Lee,1,60,{},\n",
        hour(fixed),
        now.map_or(",,".to_owned(), hour)
    );
    let patterns = format!("days,start,end\n{}\n{}\n", hour(breaks), hour(keeps));
    let wishes = format!("section,days,start,end,penalty\nB,{},1\n", hour(keeps));
    let files = [("sections.csv", &*sections), ("patterns.csv", &patterns), ("preferences.csv", &wishes)];
    with_rules(&format!("{rule},*,,,,,,,{strength}"), &files)
}

fn time_of(folder: &Folder, section: &str) -> String {
    let rows = columns(folder, TIMETABLE, &["section", "days", "start"]);
    rows.iter().find_map(|row| row.strip_prefix(&format!("{section} "))).unwrap().to_owned()
}

#[test]
fn each_kind_moves_an_instructors_class_if_it_is_required_or_priced() {
    for (rule, fixed, breaks, keeps) in KINDS {
        for (strength, flag, time) in [("", "--exact", keeps), ("9", "--check-moves", keeps), ("0", "--exact", breaks)]
        {
            let folder = taught(rule, strength, [fixed, breaks, keeps], None);
            folder.run(&["solve", "term", "--out", "out", "--iterations", "500", flag, "--json"]).summary(0);
            assert_eq!(time_of(&folder, "B"), time, "{rule} at `{strength}`");
        }
    }
}

#[test]
fn each_kind_is_checked_repaired_and_held_against_a_move_by_hand() {
    for (rule, fixed, breaks, keeps) in KINDS {
        let folder = taught(rule, "", [fixed, breaks, keeps], Some(breaks));
        let found = messages(&folder, 1);
        assert!(found.len() == 1 && found[0].contains("Lee") && found[0].contains("rules.csv, row 2"), "{found:?}");
        assert_eq!((&solve(&folder, 0)["changed"], time_of(&folder, "B")), (&json!(1), keeps.to_owned()), "{rule}");
        let folder = taught(rule, "", [fixed, breaks, keeps], Some(keeps));
        says(folder.run(&["alternatives", "term", "--section", "B", "--to", breaks]), 1, "would break the rule");
    }
}

#[test]
fn each_kind_is_named_where_it_makes_a_term_impossible() {
    for (rule, fixed, breaks, _) in KINDS {
        let summary = solve(&taught(rule, "", [fixed, breaks, breaks], None), 1);
        let message = summary["impossible"][0]["message"].as_str().unwrap_or_else(|| panic!("{rule}: {summary}"));
        assert!(message.contains("Lee") && message.contains("(rules.csv, row 2)"), "{message}");
    }
}

/// A lecture and two labs, all fixed, that the group `G` and the student `s` take.
fn labs(rows: &str, [lecture, first, second]: [&str; 3]) -> Folder {
    let [lecture, first, second] = [lecture, first, second].map(hour);
    let sections = format!(
        "section,course,component,size,days,start,end,fixed\nLEC,BIO,lecture,30,{lecture},time\n\
         LAB1,BIO,lab,30,{first},time\nLAB2,BIO,lab,30,{second},time\n"
    );
    let people = [("groups.csv", "group,course,students\nG,BIO,20\n"), ("requests.csv", "student,course\ns,BIO\n")];
    with_rules(rows, &[&[("sections.csv", &*sections)], &people[..]].concat())
}

#[test]
fn each_kind_steers_the_choice_of_a_group_and_of_a_student() {
    let more =
        [("precedence,,,", "T 09:00", "M 09:00", "W 09:00"), ("not overlap,,,", "M 09:00", "M 09:30", "T 09:00")];
    for (rule, fixed, breaks, keeps) in KINDS.into_iter().chain(more) {
        for (strength, order, lab) in [("", [fixed, breaks, keeps], "LAB2"), ("9", [fixed, keeps, breaks], "LAB1")] {
            let folder = labs(&format!("{rule},,G,*,,,,,{strength}"), order);
            let solve = ["solve", "term", "--out", "out", "--iterations", "500", "--check-moves", "--json"];
            let summary: Value = serde_json::from_str(&folder.run(&solve).stdout).unwrap();
            assert_eq!(summary["requests_met"], 21, "{rule} at `{strength}`");
            for file in ["out/group-enrollments.csv", "out/enrollments.csv"] {
                assert_eq!(sorted(&folder, file, &["section"]), [lab, "LEC"], "{rule} at `{strength}` in {file}");
            }
        }
    }
}

#[test]
fn a_students_rule_costs_them_a_request_and_never_a_section_its_place() {
    let sections = ("sections.csv", "section,meetings,minutes\nA,1,60\nB,1,60\n");
    let patterns = ("patterns.csv", "days,start,end\nM,09:00,10:00\nM,10:00,11:00\n");
    let requests = ("requests.csv", "student,course\ns,A\ns,B\nt,A\nt,B\n");
    let folder = with_rules("max day load,60,,,,,*\nmax day load,120,,,,,t", &[sections, patterns, requests]);
    assert_eq!(solve(&folder, 0)["requests_met"], 3);
    assert!(folder.read("out/unmet.csv").contains("keep the rule `max day load 60 minutes` for s"));
}

#[test]
fn a_groups_clash_is_priced_until_a_rule_forbids_it() {
    let sections = "section,course,size,days,start,end,fixed\nA,A,20,M,09:00,10:00,time\n\
        B1,B,20,M,09:00,10:00,time\nB2,B,20,M,09:30,10:30,time\n";
    let files = [("sections.csv", sections), ("groups.csv", "group,course,students\nG,A,20\nG,B,20\n")];
    let folder = with_rules("not overlap,,,,,G", &files);
    let summary = solve(&folder, 0);
    assert_eq!((&summary["requests_met"], &summary["student_clashes"]), (&json!(20), &json!(0)));
    assert!(folder.read("out/unmet.csv").contains("`not overlap` for G"), "{}", folder.read("out/unmet.csv"));
}

const BUILDINGS: (&str, &str) = ("rooms.csv", "room,capacity,building\nAsh 1,20,Ash\nAsh 2,90,Ash\nElm 1,20,Elm\n");

#[test]
fn a_change_of_room_alone_keeps_an_instructor_in_one_building() {
    let sections = "section,instructor,size,days,start,end,room,fixed\nA,Lee,20,M,09:00,10:00,Ash 1,yes\n\
        X,Roy,20,M,10:00,11:00,Ash 1,yes\nB,Lee,20,M,10:00,11:00,ROOM,time\n";
    for (now, strength, flag) in [("", "", "--exact"), ("", "900", "--check-moves"), ("Elm 1", "", "--check-moves")] {
        let sections = sections.replace("ROOM", now);
        let folder = with_rules(
            &format!("max building changes,0,,,Lee,,,,,,,{strength}"),
            &[("sections.csv", &sections), BUILDINGS],
        );
        folder.write("term/timeweave.toml", "[reading]\nkeep_to_usual_rooms = false\n");
        folder.run(&["solve", "term", "--out", "out", "--iterations", "500", flag, "--json"]).summary(0);
        assert!(columns(&folder, TIMETABLE, &["section", "room"]).contains(&"B Ash 2".to_owned()), "{now} {strength}");
    }
    let folder =
        with_rules("max building changes,0,,,Lee", &[("sections.csv", &sections.replace("ROOM", "Ash 2")), BUILDINGS]);
    let run = folder.run(&["what-if", "term", "--close-room", "Ash 2", "--iterations", "500"]);
    says(run, 1, "max building changes");
}

#[test]
fn precedence_on_a_course_puts_its_lecture_before_each_lab_and_leaves_the_labs_in_any_order() {
    let sections =
        "section,course,component,meetings,minutes\nL1,BIO,lab,1,60\nL2,BIO,lab,1,60\nLEC,BIO,lecture,1,60\n";
    let patterns = ("patterns.csv", "days,start,end\nM,09:00,10:00\nT,09:00,10:00\n");
    for course in ["BIO", "*"] {
        let folder = with_rules(&format!("precedence,,,,,,,,{course}"), &[("sections.csv", sections), patterns]);
        solve(&folder, 0);
        assert_eq!(sorted(&folder, TIMETABLE, &["days", "section"]), ["M LEC", "T L1", "T L2"]);
    }
}

#[test]
fn consecutive_sections_follow_each_other_in_the_order_listed() {
    let sections = ("sections.csv", "section,meetings,minutes\nA,1,50\nB,1,50\nC,1,50\n");
    let patterns =
        "days,start,end\nM,08:00,08:50\nM,09:00,09:50\nM,11:00,11:50\nT,14:00,14:50\nT,15:00,15:50\nT,16:00,16:50\n";
    let folder = with_rules("consecutive,,,,,,,C;A;B", &[sections, ("patterns.csv", patterns)]);
    solve(&folder, 0);
    assert_eq!(sorted(&folder, TIMETABLE, &["start", "section"]), ["14:00 C", "15:00 A", "16:00 B"]);
}

const OWNED: (&str, &str) = (
    "sections.csv",
    "section,course,component,department,instructor,days,start,end\nA,A,lecture,Art,Lee,M,10:00,11:00\n\
     AL,A,lab,Art,Lee,T,10:00,11:00\nB,B,lecture,Botany,Lee,M,11:00,12:00\nC,C,lecture,Botany,Roy,W,15:00,16:00\n",
);

#[test]
fn a_department_or_a_component_narrows_a_rule() {
    for (row, broken) in [
        ("max days,1,,,Lee", vec!["for Lee"]),
        ("max days,1,,,Lee,,,,,Lectures", vec![]),
        ("max days,1,,,Lee,,,,,,Botany", vec![]),
        ("max days,1,,,,,,,,lecture,*", vec!["for Botany"]),
        ("max share,50,10:00,14:00,,,,,,,*", vec!["for Art"]),
        ("max share,50,10:00,14:00,,,,,,,*\nmax share,100,10:00,14:00,,,,,,,Art", vec![]),
        ("max share,74,10:00,14:00,,,,*", vec!["`max share 74% within 10:00-14:00`"]),
        ("days between,1,,,,,,,*", vec!["for A"]),
    ] {
        let found = messages(&with_rules(row, &[OWNED]), broken.len() as i32);
        assert!(
            found.len() == broken.len() && found.iter().zip(broken).all(|(it, words)| it.contains(words)),
            "{found:?}"
        );
    }
}

#[test]
fn a_name_that_the_term_lacks_is_refused_and_a_rule_with_no_effect_is_pointed_out() {
    for (row, words) in [
        ("max days,1,,,,,nobody", "no student `nobody`"),
        ("max days,1,,,,,,,,seminar", "no component `seminar`"),
        ("max days,1,,,,,,,,,Botanny", "Botany"),
        ("max days,1,,,,,,*;A", "a row of its own"),
        ("days between,7,,,Lee", "from 1 to 6"),
        ("max idle,3 days,,,Lee", "idle minutes"),
    ] {
        with_rules(row, &[OWNED]).run(&["check", "term"]).refuses(&["rules.csv", "row 2", words]);
    }
    for (row, words) in
        [("max building changes,1,,,Lee", "no room has a building"), ("not overlap,,,,Lee;Roy", "each of them")]
    {
        says(with_rules(row, &[OWNED]).run(&["check", "term"]), 0, words);
    }
}

#[test]
fn a_repair_moves_a_lab_and_does_not_drop_a_groups_course_to_keep_its_lunch() {
    let sections = "section,course,component,size,days,start,end,fixed\nLEC,BIO,lecture,20,M,11:30,12:45,time\n\
        LAB1,BIO,lab,20,M,12:45,14:00,\nLAB2,BIO,lab,20,M,13:00,14:15,\n";
    let files = [
        ("sections.csv", sections),
        ("groups.csv", "group,course,students\nG,BIO,20\n"),
        ("patterns.csv", "days,start,end\nM,15:00,16:15\n"),
    ];
    let folder = with_rules("lunch break,30,,,,G", &files);
    let published = "section,days,start,end\nLEC,M,11:30,12:45\nLAB1,M,12:45,14:00\nLAB2,M,13:00,14:15\n";
    folder.write("now/timetable.csv", published);
    folder.write("bare/timetable.csv", published);
    folder
        .write("now/group-enrollments.csv", "group,student,students,course,section\nG,G,20,BIO,LEC\nG,G,20,BIO,LAB1\n");
    for flags in [&[][..], &["--from", "now/timetable.csv"], &["--from", "bare/timetable.csv"], &["--max-changes", "1"]]
    {
        let summary = folder
            .run(&[&["solve", "term", "--out", "out", "--iterations", "2000", "--json"], flags].concat())
            .summary(0);
        assert_eq!((&summary["requests_met"], &summary["changed"]), (&json!(20), &json!(1)), "{flags:?}");
    }
}

#[test]
fn the_first_generation_judges_a_row_together_and_the_released_reader_keeps_what_a_term_can_hold() {
    let rules = "rule,instructor,value\nmax days,Lee;Roy,2\n";
    let files = [OWNED, ("rules.csv", rules)];
    let sizes = |rules: &[timeweave_model::Rule]| -> Vec<usize> {
        rules.iter().filter(|rule| rule.kind == RuleKind::MaxDays(2)).map(|rule| rule.meetings.len()).collect()
    };
    assert_eq!(sizes(&read(&files).term.rules.raw), [3, 1]);
    let files = files.map(|(name, text)| InputFile::new(name, text));
    assert_eq!(sizes(&read_as(&files, &Settings::default(), Generation::First).unwrap().term.rules.raw), [4]);
}

#[test]
fn rules_follow_the_people_and_sections_of_an_edited_term() {
    let rules = format!("{HEADER}max days,1,,,,,*\nmax days,2,,,,,t\nmax share,50,10:00,14:00,,,,,,,Botany\n");
    let files = [OWNED, ("requests.csv", "student,course\ns,B\nt,B\nt,C\n"), ("rules.csv", &rules)];
    let reading =
        read_as(&files.map(|(name, text)| InputFile::new(name, text)), &Settings::default(), Generation::LATEST);
    let edits = json!([
        { "drop_request": { "student": "s", "course": "B" } },
        { "add_request": { "student": "u", "course": "A" } },
        { "cancel_section": { "section": "C" } },
    ]);
    let edited = reading.unwrap().edited(&Settings::default(), &serde_json::from_value::<Vec<_>>(edits).unwrap());
    let term = edited.instance();
    let rules: Vec<_> = term.added_rules().filter(|rule| !rule.is_unasked()).collect();
    let labels: Vec<String> = rules.iter().map(|rule| rule.label()).collect();
    assert_eq!(labels, ["`max days 1` for u", "`max days 2` for t", "`max share 50% within 10:00-14:00` for Botany"]);
    assert!(rules[..2].iter().all(|rule| term.students[rule.student.unwrap()].name == rule.person));
    assert_eq!(rules[2].excess(&term, &Timetable::present(&term)), 1);
}

#[test]
fn a_rule_on_a_students_labs_judges_the_alternative_that_they_take() {
    let sections = "section,course,component,limit,days,start,end,fixed\nA,BIO,lab,9,M,09:00,10:00,time\n\
        B,CHE,lab,9,M,09:00,10:00,time\nC,GEO,lab,9,T,09:00,10:00,time\nD,ART,lecture,9,W,09:00,10:00,time\n";
    let requests = "student,course,alternatives\ns1,BIO,\ns1,CHE,GEO\n";
    let folder = with_rules("max days,1,,,,,s1,,,lab", &[("sections.csv", sections), ("requests.csv", requests)]);
    assert_eq!(solve(&folder, 0)["requests_met"], 1);
    folder.write("out/enrollments.csv", "student,course,section\ns1,BIO,A\ns1,GEO,C\n");
    says(folder.run(&["check", "term", "--timetable", TIMETABLE]), 1, "max days");
}
