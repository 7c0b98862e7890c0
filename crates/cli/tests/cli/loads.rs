//! Teaching loads: course, teacher, group and hours a week, with no times.

use serde_json::Value;

use crate::reading::{columns, solve, term};
use crate::reading_cases::{case, check};
use crate::support::Folder;

const TIMETABLE: &str = "out/timetable.csv";

/// Each meeting's section, day, start and end in minutes.
pub fn meetings(folder: &Folder) -> Vec<(String, String, u32, u32)> {
    let minutes = |clock: &String| clock[..2].parse::<u32>().unwrap() * 60 + clock[3..].parse::<u32>().unwrap();
    let [sections, days, starts, ends] =
        ["section", "days", "start", "end"].map(|it| columns(folder, TIMETABLE, &[it]));
    let timed = (0..sections.len()).filter(|&row| !days[row].is_empty());
    timed.map(|row| (sections[row].clone(), days[row].clone(), minutes(&starts[row]), minutes(&ends[row]))).collect()
}

/// Each section with the minutes of its meetings, as in `Maps 120+60`.
fn lengths(folder: &Folder) -> Vec<String> {
    let describe = |own: &[(String, String, u32, u32)]| {
        format!("{} {}", own[0].0, own.iter().map(|it| (it.3 - it.2).to_string()).collect::<Vec<_>>().join("+"))
    };
    meetings(folder).chunk_by(|a, b| a.0 == b.0).map(describe).collect()
}

pub fn attends(folder: &Folder, group: &str) -> Vec<String> {
    let rows = columns(folder, "out/group-enrollments.csv", &["group", "section"]);
    let mut sections: Vec<String> =
        rows.iter().filter_map(|row| row.strip_prefix(&format!("{group} "))).map(Into::into).collect();
    sections.sort();
    sections
}

fn assert_never_overlaps(folder: &Folder, group: &str) {
    let (sections, mut week) = (attends(folder, group), meetings(folder));
    week.retain(|meeting| sections.contains(&meeting.0));
    week.sort_by_key(|meeting| (meeting.1.clone(), meeting.2));
    assert!(week.len() > 1 && week.windows(2).all(|it| it[0].1 != it[1].1 || it[0].3 <= it[1].2), "{week:?}");
}

/// All that the command says of the term.
fn said(folder: &Folder) -> String {
    let run = folder.run(&["check", "term"]);
    format!("{}{}", run.stdout, run.stderr)
}

fn load(text: &str) -> Folder {
    term(&[("load.csv", text)])
}

#[track_caller]
fn check_against(folder: &Folder, timetable: &str) -> Value {
    folder.run(&["check", "term", "--timetable", timetable, "--json"]).summary(0)
}

#[test]
fn a_load_is_placed_with_no_settings_and_reads_back() {
    for (name, first_year) in
        [("teaching-load", ["BE103", "GL101", "KN102"]), ("teaching-load-by-group", ["Bees", "Glaciers", "Knots"])]
    {
        let folder = case(&format!("reading/{name}"));
        let summary = solve(&folder, 0);
        assert_eq!((&summary["placed"], &summary["rooms_used"]), (&6.into(), &2.into()), "{name}");
        assert_eq!(meetings(&folder).iter().map(|it| it.3 - it.2).sum::<u32>(), 16 * 60);
        assert_eq!(attends(&folder, "Year 1"), first_year);
        ["Year 1", "Year 2"].iter().for_each(|group| assert_never_overlaps(&folder, group));
        let notes = said(&folder);
        for words in
            ["3 as 2+1 (2 sections)", "reading.longest_meeting", "08:00-18:00 on MTWRF", "reading.teaching_day"]
        {
            assert!(notes.contains(words), "{words}: {notes}");
        }
        for written in [TIMETABLE, "out/timetable.xlsx", "out/load-updated.csv"] {
            assert_eq!(check_against(&folder, written)["cost"], summary["cost"], "{written}");
        }
        folder.write("term/load.csv", folder.read("out/load-updated.csv"));
        let again = check(&folder, 0);
        assert_eq!((&again["placed"], &again["requests_met"]), (&6.into(), &summary["requests_met"]));
    }
}

#[test]
fn lecture_tutorial_and_lab_hours_are_sections_of_their_own() {
    for header in ["Lecture hours,Tutorial hours,Lab hours", "L,T,P"] {
        let folder =
            load(&format!("Subject,Teacher,Class,{header},Credits\nMaps,Ash,CS-2,3,1,3,4\nKnots,Birch,CS-2,2,0,,2\n"));
        let cost = solve(&folder, 0)["cost"].clone();
        assert_eq!(lengths(&folder), ["Maps lecture 120+60", "Maps tutorial 60", "Maps lab 180", "Knots 120"]);
        assert_eq!(attends(&folder, "CS-2").len(), 4);
        assert_never_overlaps(&folder, "CS-2");
        assert_eq!(check_against(&folder, "out/load-updated.csv")["cost"], cost);
    }
    let folder = load("Course,Teacher,Group,L-T-P\nMaps,Ash,CS,2-0-2\n");
    solve(&folder, 0);
    assert_eq!(lengths(&folder), ["Maps lecture 120", "Maps lab 120"]);
}

#[test]
fn each_group_attends_just_the_rows_that_name_it() {
    let folder = load(
        "Course,Type,Teacher,Group,Hours\nMaps,lecture,Ash,\"North, South\",2\nMaps,lab,Birch,North,2\n\
         Law,lecture,Cedar,North,1\nLaw,lecture,Elm,North,1\nLaw,lecture,Fir,South,1\n",
    );
    solve(&folder, 0);
    assert_eq!(
        attends(&folder, "North"),
        ["Law (North)", "Law (North) (2)", "Maps lab (North)", "Maps lecture (North, South)"]
    );
    assert_eq!(attends(&folder, "South"), ["Law (South)", "Maps lecture (North, South)"]);
}

#[test]
fn a_whole_year_is_due_where_its_halves_are() {
    for (rows, halves) in [
        ("Year,Group,Hours\nMaps,Ash,1,,1\nLab,Birch,1,A,1\nLab,Cedar,1,B,1\n", ["Year 1 A", "Year 1 B"]),
        ("Group,Hours\nMaps,Ash,CS1,1\nLab,Birch,CS1-A,1\nLab,Cedar,CS1-B,1\n", ["CS1-A", "CS1-B"]),
    ] {
        let folder = load(&format!("Course,Teacher,{rows}"));
        folder.write("term/patterns.csv", "days,start,end\nM,09:00,10:00\nT,09:00,10:00\n");
        solve(&folder, 0);
        halves.iter().for_each(|half| assert_never_overlaps(&folder, half));
    }
}

#[test]
fn a_group_with_more_hours_than_the_week_is_named() {
    let folder = load("Course,Teacher,Group,Hours per week\nMaps,Ash,North,1\nLaw,Birch,North,1\n");
    folder.write("term/timeweave.toml", "[reading]\nteaching_day = \"S 09:00-10:00\"\n");
    folder.run(&["solve", "term", "--out", "out", "--iterations", "2000"]).says(1, &["North"]);
    assert_eq!(meetings(&folder).iter().map(|it| (&*it.1, it.2)).collect::<Vec<_>>(), [("S", 540)]);
}

#[test]
fn the_settings_change_the_split() {
    let folder = load("Course,Teacher,Hours per week\nMaps,Ash,3\nLaw,Birch,2+1\n");
    folder.write("term/timeweave.toml", "[reading]\nlongest_meeting = 1\n");
    solve(&folder, 0);
    assert_eq!(lengths(&folder), ["Maps 60+60+60", "Law 120+60"]);
    folder.run(&["check", "term", "--set", "reading.teaching_day=17:00-09:00"]).refuses(&["reading.teaching_day"]);
}

#[test]
fn hours_that_are_missing_or_for_the_term_are_never_taken_in_silence() {
    let folder = load("Teacher,Course,Group\nAsh,Maps,North\nBirch,Law,North\n");
    folder
        .run(&["solve", "term", "--out", "out", "--iterations", "2000"])
        .says(0, &["gives no hours", "reading.hours"]);
    folder.write("term/timeweave.toml", "[reading]\nhours = \"1+1\"\n");
    solve(&folder, 0);
    assert_eq!(lengths(&folder), ["Maps 60+60", "Law 60+60"]);

    let folder = load("Teacher,Course,Group,Hours\nAsh,Maps,North,45\nBirch,Law,North,30\n");
    folder.run(&["check", "term"]).refuses(&["row 2", "column `Hours`", "term.weeks"]);
    folder.write("term/timeweave.toml", "[term]\nweeks = 15\n");
    solve(&folder, 0);
    assert_eq!(lengths(&folder), ["Maps 120+60", "Law 120"]);
}

#[test]
fn a_course_that_lasts_for_years_is_a_programme() {
    let rows: String = (0..8).map(|it| format!("BSc,{},2,UNIT{it},Unknown\n", 1 + it / 4)).collect();
    let folder = load(&format!("Course,Year,Duration,Class_Group,Professor\n{rows}"));
    solve(&folder, 0);
    assert_eq!(attends(&folder, "BSc Year 2"), ["UNIT4", "UNIT5", "UNIT6", "UNIT7"]);
    assert_eq!(lengths(&folder)[0], "UNIT0 120");
}

#[test]
fn a_column_of_hours_that_cannot_be_read_is_not_dropped() {
    load("Course,Teacher,Lecture hours,Lab hours\nMaps,Ash,2,two\n").run(&["check", "term"]).refuses(&["`Lab hours`"]);
}

#[test]
fn a_load_in_another_language_finds_its_rooms_and_periods() {
    let folder = term(&[
        ("yuk.csv", "Öğretim Üyesi,Ders,Sınıf,Saat\nAda,Harita,1. Sınıf,2\nEce,Hukuk,1. Sınıf,1\n"),
        ("derslikler.csv", "Derslik,Kontenjan\nD 101,40\n"),
        ("periods.csv", "period,start,end\n1,09:00,09:45\n2,09:55,10:40\n"),
    ]);
    assert_eq!(solve(&folder, 0)["rooms_used"], 1);
    assert_eq!(lengths(&folder), ["Harita 100", "Hukuk 45"]);
    assert_never_overlaps(&folder, "1. Sınıf");
}

#[test]
fn credit_hours_and_numbered_groups_of_a_timetable_make_no_load() {
    let export = "Course,Group,Hours,Days,Start,End,Room\nMA 1,1,3,M,09:00,10:00,A 1\nMA 2,1,3,M,09:00,10:00,A 2\nMA 3,1,3,,,,\n";
    let catalogue = ("courses.csv", "Course,Title,Hours\nMA 1,Sums,3\nMA 9,Sets,3\n");
    let summary = check(&term(&[("export.csv", export), catalogue]), 0);
    assert_eq!((&summary["placed"], &summary["requests"]), (&2.into(), &0.into()));
}
