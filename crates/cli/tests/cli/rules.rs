//! What the tables can ask for, and the care taken with a timetable that is in use.

use timeweave_model::{RoomNeed, Strength};

use crate::reading::{ROOMS, columns, read, solve, term};

const TIMETABLE: &str = "out/timetable.csv";
const ONE_ROOM: (&str, &str) = ("rooms.csv", "room,capacity\nA,60\n");
const ONE_PATTERN: (&str, &str) = ("patterns.csv", "days,start,end\nM,09:00,10:00\n");

/// An hour at each of these starts on each of these days.
fn hours(days: &str, starts: &[u32]) -> String {
    let rows = days.chars().flat_map(|day| starts.iter().map(move |hour| format!("{day},{hour}:00,{}:00\n", hour + 1)));
    format!("days,start,end\n{}", rows.collect::<String>())
}

#[test]
fn the_same_students_attend_both_meetings_of_a_section() {
    let sections =
        "section,size,days,start,end,fixed\nX,9,M,10:00,12:00,time\nX,9,R,16:00,18:00,time\nY,9,R,17:00,18:00,time\n";
    let folder = term(&[("sections.csv", sections), ("requests.csv", "student,course\ns,X\nt,X\nt,Y\n")]);
    assert_eq!(solve(&folder, 0)["requests_met"], 2);
    assert_eq!(columns(&folder, "out/enrollments.csv", &["student"]), ["s", "t"]);
}

#[test]
fn sections_share_a_room_and_an_hour_only_in_different_weeks() {
    for (first, second, placed) in [("1-3", "5-9", 2), ("1-3", "3-9", 1), ("odd", "even", 2)] {
        let sections = format!("section,size,meetings,minutes,weeks\nX,20,1,60,{first}\nY,20,1,60,{second}\n");
        let groups = ("groups.csv", "group,course,students\nG,X,20\nG,Y,20\n");
        let folder = term(&[("sections.csv", &sections), ONE_ROOM, ONE_PATTERN, groups]);
        let summary = solve(&folder, 2 - placed);
        assert_eq!(summary["placed"], placed);
        let checked = folder.run(&["check", "term", "--timetable", TIMETABLE, "--json"]).summary(2 - placed);
        assert_eq!(checked["cost"], summary["cost"]);
    }
}

#[test]
fn ranges_of_dates_that_only_share_a_week_do_not_clash() {
    for (second_starts, status) in [("2026-10-21", 0), ("2026-10-19", 1)] {
        let sections = format!(
            "section,days,start,end,room,first_date,last_date\n\
             X,MW,09:00,10:00,A,2026-08-31,2026-10-20\nY,MW,09:00,10:00,A,{second_starts},2026-12-11\n"
        );
        assert_eq!(term(&[("sections.csv", &sections)]).run(&["check", "term"]).status, status);
    }
}

#[test]
fn cross_listed_sections_are_one_meeting_in_a_room_for_both() {
    for (first, second) in [("X", "X"), ("CS 819", ""), ("CS 819", "CS 419")] {
        let sections =
            format!("section,size,meetings,minutes,cross_list\nCS 419,30,1,60,{first}\nCS 819,25,1,60,{second}\n");
        let folder = term(&[("sections.csv", &sections), ("rooms.csv", "room,capacity\nA,40\nB,60\n"), ONE_PATTERN]);
        assert_eq!(solve(&folder, 0)["placed"], 2);
        assert_eq!(columns(&folder, TIMETABLE, &["section", "start", "room"]), ["CS 419 09:00 B", "CS 819 09:00 B"]);
    }
}

#[test]
fn a_gap_can_be_held_within_a_range() {
    let folder = term(&[
        ("sections.csv", "section,meetings,minutes\nX,1,60\nY,1,60\n"),
        ("patterns.csv", &hours("M", &[9, 10, 12, 15])),
        ("rules.csv", "rule,sections,strength,value\nmin gap,X;Y,required,30\nmax gap,X;Y,required,90\n"),
    ]);
    solve(&folder, 0);
    let mut starts = columns(&folder, TIMETABLE, &["start"]);
    starts.sort();
    assert_eq!(starts, ["10:00", "12:00"]);
}

#[test]
fn a_rule_can_be_stated_for_an_instructor() {
    let folder = term(&[
        ("sections.csv", "section,instructor,meetings,minutes\nW,Lee,1,60\nX,Lee,1,60\nY,Lee,1,60\nZ,Lee,1,60\n"),
        ("patterns.csv", &hours("MTWRF", &[9, 10])),
        ("rules.csv", "rule,instructor,strength,value\nmax days,Lee,required,2\n"),
    ]);
    solve(&folder, 0);
    assert_eq!(columns(&folder, TIMETABLE, &["days"]).into_iter().collect::<std::collections::BTreeSet<_>>().len(), 2);
}

const LECTURE_AND_LABS: &str = "section,course,component,size,meetings,minutes\nLec,BIO,lecture,40,1,60\nLab 1,BIO,lab,20,1,60\nLab 2,BIO,lab,20,1,60\n";

#[test]
fn each_group_stays_together_with_a_calendar_of_its_own() {
    let folder = term(&[
        ("sections.csv", LECTURE_AND_LABS),
        ("groups.csv", "group,course,students\nRed,BIO,20\nBlue,BIO,20\n"),
        ("timeweave.toml", "[term]\nfirst_date = 2026-08-31\nlast_date = 2026-12-11\n"),
        ONE_ROOM,
    ]);
    assert_eq!(solve(&folder, 0)["requests_met"], 40);
    let mut sections = columns(&folder, "out/group-enrollments.csv", &["section"]);
    sections.sort();
    assert_eq!(sections, ["Lab 1", "Lab 2", "Lec", "Lec"]);
    let index = folder.read("out/calendars/index.csv");
    assert!(index.contains("Red") && index.contains("Blue"), "{index}");
}

#[test]
fn a_group_is_split_only_when_no_section_can_hold_it() {
    for (size, parts) in [(20, vec![20]), (31, vec![16, 15])] {
        let groups = format!("group,course,students\nRed,BIO,{size}\n");
        let term = read(&[("sections.csv", LECTURE_AND_LABS), ("groups.csv", &groups)]).term;
        assert_eq!(term.students.iter().map(|part| part.headcount).collect::<Vec<_>>(), parts);
    }
}

#[test]
fn a_double_meeting_stays_whole_on_a_day_of_its_own() {
    let folder = term(&[
        ("sections.csv", "section,course,meetings,minutes\nX,C,1,120\nX,C,1,60\n"),
        ("patterns.csv", "days,start,end\nM,09:00,11:00\nM,11:00,12:00\nT,09:00,10:00\n"),
        ("rules.csv", "rule,course,strength\ndifferent days,C,required\n"),
    ]);
    solve(&folder, 0);
    assert_eq!(columns(&folder, TIMETABLE, &["days", "start", "end"]), ["M 09:00 11:00", "T 09:00 10:00"]);
}

#[test]
fn a_rule_of_no_known_kind_or_without_its_value_is_refused() {
    let rules = "rule,sections,strength\nsame rum,X;Y,required\nmin gap,X;Y,often\n";
    let folder = term(&[("sections.csv", "section,meetings,minutes\nX,1,60\nY,1,60\n"), ("rules.csv", rules)]);
    folder.run(&["check", "term"]).refuses(&[
        "no rule `same rum`; the nearest are `same room`",
        "row 3, column `value`",
        "`often`",
    ]);
}

#[test]
fn back_to_back_is_the_next_hour_in_the_same_room() {
    let folder = term(&[
        ("sections.csv", "section,instructor,size,meetings,minutes\nX,Lee,20,1,60\nY,Lee,50,1,60\n"),
        ("patterns.csv", &hours("MT", &[9, 11, 12, 15])),
        ("rooms.csv", "room,capacity\nA,20\nB,50\n"),
        ("instructors.csv", "instructor,preferred_days,wants\nLee,T,back to back\n"),
    ]);
    solve(&folder, 0);
    let mut places = columns(&folder, TIMETABLE, &["days", "start", "room"]);
    places.sort();
    assert_eq!(places, ["T 11:00 B", "T 12:00 B"]);
}

#[test]
fn no_preference_outweighs_a_request() {
    let folder = term(&[
        ("sections.csv", "section,size,meetings,minutes\nX,9,1,60\nY,9,1,60\n"),
        ("patterns.csv", &hours("M", &[9, 10])),
        ("preferences.csv", "section,days,start,end,penalty\nX,M,10:00,11:00,900\nY,M,10:00,11:00,900\n"),
        ("requests.csv", "student,course\ns,X\ns,Y\n"),
    ]);
    assert_eq!(solve(&folder, 0)["requests_met"], 2);
}

#[test]
fn estimates_and_walks_keep_courses_apart() {
    let folder = term(&[
        ("sections.csv", "section,size,meetings,minutes,room,fixed\nX,9,1,60,N 1,room\nY,9,1,60,S 1,room\n"),
        ("patterns.csv", &hours("M", &[9, 10, 11])),
        ("demand.csv", "course_a,course_b,students\nX,Y,5\n"),
        ("travel.csv", "from,to,minutes\nN,S,20\n"),
    ]);
    assert_eq!(solve(&folder, 0)["costs"]["students"], 0);
    assert!(!columns(&folder, TIMETABLE, &["start"]).contains(&"10:00".to_owned()));
}

#[test]
fn with_no_data_on_students_a_time_changes_only_to_mend_a_fault() {
    let sections = "section,course,instructor,size,days,start,end,room\n\
        a,CS 101,Lee,30,M,09:00,10:00,A\nb,CS 102,Kim,30,M,09:00,10:00,B\n\
        c,ART 200,Roy,30,M,11:00,12:00,A\nd,BIO 300,Roy,30,M,11:00,12:00,B\n";
    let folder =
        term(&[("sections.csv", sections), ("rooms.csv", ROOMS), ("patterns.csv", &hours("M", &[9, 11, 13, 15]))]);
    let summary = solve(&folder, 0);
    assert_eq!((&summary["changed"], &summary["costs"]["rules"]), (&1.into(), &10.into()));
    assert_eq!(columns(&folder, TIMETABLE, &["start"])[..2], ["09:00", "09:00"]);
}

#[test]
fn labs_stay_and_lectures_keep_to_the_rooms_of_their_subject() {
    let sections = "Subject,Catalog,Section,Component,Days,Time,Room,Enrolled\n\
        CHEM,101,1,LEC,M,9:00-10:00,C1,5\nCHEM,102,1,LEC,T,9:00-10:00,C2,5\n\
        CHEM,101,2,LAB,W,9:00-10:00,C3,5\nHIST,101,1,LEC,R,9:00-10:00,H1,5\n";
    let term = read(&[("export.csv", sections)]).term;
    let rooms = |id| term.offered_rooms(id).iter().map(|&room| &*term.rooms[room].name).collect::<String>();
    assert_eq!(term.meetings.indices().map(rooms).collect::<Vec<_>>(), ["C1C2", "C1C2", "C3", "H1"]);
    let required: Vec<_> =
        term.rules.iter().filter(|rule| rule.strength == Strength::Required).map(|rule| &*rule.reason).collect();
    assert_eq!(required, ["students of CHEM 101 attend both"]);
}

#[test]
fn an_empty_room_is_wanted_in_plain_tables_and_online_is_none() {
    let sections = "section,days,start,end,room\nX,M,09:00,10:00,\nY,M,09:00,10:00,online\nZ,,,,\n";
    let term = read(&[("sections.csv", sections), ("rooms.csv", ROOMS)]).term;
    assert_eq!(
        term.meetings.iter().map(|meeting| meeting.room_need != RoomNeed::None).collect::<Vec<_>>(),
        [true, false]
    );
    assert_eq!(term.sections.len(), 3);
}

#[test]
fn no_clash_parts_two_courses_and_not_the_sections_of_one() {
    let sections = "section,course,days,start,end\nX-1,X,M,09:00,10:00\nX-2,X,M,09:00,10:00\nY-1,Y,M,START,11:00\n";
    for (rule, start, broken) in [("no clash", "10:00", 0), ("no clash", "09:30", 2), ("not overlap", "10:00", 1)] {
        let (sections, rules) = (sections.replace("START", start), format!("rule,course\n{rule},X;Y\n"));
        let run = term(&[("sections.csv", &sections), ("rules.csv", &rules)]).run(&["check", "term", "--json"]);
        assert_eq!(run.summary(i32::from(broken > 0))["violations"].as_array().unwrap().len(), broken, "{rule}");
    }
}
