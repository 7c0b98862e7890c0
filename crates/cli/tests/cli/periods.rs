//! Numbered periods, with and without a table of their clock times.

use crate::languages::{meetings, moved};
use crate::reading::{columns, solve, term};
use crate::reading_cases::{case, check};
use crate::support::files_under;

const DATES: &str = "[term]\nfirst_date = 2026-08-31\nlast_date = 2026-12-11";

fn bells() -> String {
    let rows: String = (1..=10).map(|period| format!("{period},{0:02}:00,{0:02}:45\n", period + 7)).collect();
    format!("period,start,end\n{rows}")
}

fn has_clock_time(text: &str) -> bool {
    let is_clock = |it: &[u8]| it[1] == b':' && [0, 2, 3].iter().all(|&place| it[place].is_ascii_digit());
    text.as_bytes().windows(4).any(is_clock)
}

#[test]
fn periods_are_solved_and_written_with_no_clock_times() {
    let folder = case("reading/numbered-periods");
    folder.write("term/timeweave.toml", DATES);
    assert_eq!(solve(&folder, 0)["changed"], 1);
    for name in ["timetable.csv", "changes.csv", "classes-updated.csv"] {
        assert!(!has_clock_time(&folder.read(&format!("out/{name}"))), "{name}");
    }
    let page = folder.read("out/report.html");
    assert!(page.contains("--span:'periods 6-8'") && page.contains("<th>period 3</th>"));
    assert!(folder.read("out/calendars/README.txt").contains("add a table `periods`"));
    assert!(files_under(&folder.path("out")).keys().all(|path| path.extension().is_none_or(|it| it != "ics")));
    for name in ["timetable.csv", "timetable.xlsx", "classes-updated.csv"] {
        folder.run(&["check", "term", "--timetable", &format!("out/{name}"), "--json"]).summary(0);
    }
    let answer = folder.run(&["alternatives", "term", "--section", "CLK201.A", "--to", "M periods 3-4"]);
    assert!(answer.stdout.contains("(M periods 1-3)") && !has_clock_time(&answer.stdout), "{}", answer.stderr);
}

#[test]
fn a_periods_table_gives_clock_times_and_calendars() {
    let folder = case("reading/numbered-periods");
    folder.write("term/timeweave.toml", DATES);
    folder.write("term/periods.csv", bells());
    assert!(
        check(&folder, 1)["violations"].to_string().contains("GLA101.A (M 08:00-10:45) and KNT110.A (M 10:00-11:45)")
    );
    solve(&folder, 0);
    assert!(folder.read("out/calendars/all.ics").contains("20260903T130000"));
    folder.write("term/periods.csv", bells().replace("10,17:00,17:45\n", ""));
    folder.run(&["check", "term"]).refuses(&["row 7, column `Period`, value `9-10`", "no period 10"]);
    folder.write("term/periods.csv", bells().replace("09:00", "08:30"));
    folder.run(&["check", "term"]).refuses(&["periods.csv, row 3", "period 1 is 08:00-08:45"]);
}

#[test]
fn periods_are_read_in_each_layout() {
    for list in [
        "Section,Day,Period\nA,Mon,3 4 5\n",
        "Mã lớp,Thứ,Tiết\nA,2,345\n",
        "Mã lớp,Thứ,Tiết BĐ,Số tiết\nA,2,3,3\n",
        "Section,Day,First period,Last period\nA,Mon,3,5\n",
        "Section,Day,Period,Duration\nA,Mon,3,3\n",
        "Section,Schedule\nA,Mon periods 3-5\n",
        "教学班,上课时间\nA,星期一第3-5节\n",
        "분반,강의시간\nA,\"월3,4,5\"\n",
    ] {
        assert_eq!(meetings(&term(&[("x.csv", list)]), &[]), ["M period 3 period 5"], "{list}");
    }
    assert_eq!(meetings(&term(&[("x.csv", "Section,Day,Period\nA,Mon,8-10\nB,Mon,10-12\n")]), &[])[0], "M 08:00 10:00");
}

#[test]
fn each_meeting_in_a_cell_has_its_own_weeks() {
    let list =
        "教学班,上课时间,上课地点\nA,周一第1-2节{1-8周};周三第3-4节{9-15周(单)},东101\nB,周一第1-2节{9-16周},东101\n";
    assert_eq!(
        meetings(&term(&[("x.csv", list)]), &["weeks"]),
        ["M period 1 period 2 1-8", "W period 3 period 4 9;11;13;15", "M period 1 period 2 9-16"]
    );
}

#[test]
fn the_users_sheet_goes_back_in_periods() {
    for (header, old, new) in [
        ("Section;Day;Period", "Mon;1-3", "8-10"),
        ("Mã lớp;Thứ;Tiết", "2;123", "5;8910"),
        ("Mã lớp;Thứ;Tiết BĐ;Số tiết", "2;1;3", "5;8;3"),
        ("教学班;上课时间", "周一第1-3节", "周四第8-10节"),
    ] {
        let sheet = format!("{header}\nA;{old}\n");
        assert!(moved(&sheet, "R,period 8,period 10", &[]).ends_with(&format!(";{new}\n")), "{header}");
        assert!(
            moved(&sheet, "R,15:00,17:45", &[("periods.csv", &bells())]).ends_with(&format!(";{new}\n")),
            "{header}"
        );
    }
}

#[test]
fn closures_and_new_sections_are_in_periods_too() {
    let list = "section,instructor,days,period,minutes\nA,Ida,M,1-2,\nB,Ida,,,100\n";
    let closed = "instructor,days,period\nIda,TWRF,\nIda,M,5-8\n";
    let folder = term(&[("sections.csv", list), ("unavailable.csv", closed)]);
    solve(&folder, 0);
    let rows = columns(&folder, "out/timetable.csv", &["days", "start", "end"]);
    assert_eq!(rows, ["M period 1 period 2", "M period 3 period 4"]);
}

#[test]
fn a_day_of_thirty_slots_is_read_from_who_is_free_in_each() {
    let slots = ["Mon", "Tue", "Wed", "Thu", "Fri"].into_iter().flat_map(|day| (1..=30).map(move |slot| (day, slot)));
    let row = |(day, slot)| format!("Ida,{day},{slot},{}\n", u8::from(day == "Wed" && (23..=24).contains(&slot)));
    let free = format!("Professor,Day,TimeSlot,Available\n{}", slots.map(row).collect::<String>());
    let load = "course,instructor,group,hours\nAlgebra,Ida,Year 1,2\n";
    let folder = term(&[("load.csv", load), ("preferences.csv", &free)]);
    solve(&folder, 0);
    assert_eq!(columns(&folder, "out/timetable.csv", &["days", "start", "end"]), ["W period 23 period 24"]);
    let sheet = moved("Section;Day;Period\nA;Mon;22-24\n", "R,period 28,period 30", &[]);
    assert!(sheet.ends_with(";28-30\n"), "{sheet}");
}

#[test]
fn periods_are_never_compared_with_the_clock() {
    let list = "Section,Instructor,Day,Period\nA,Ida,Mon,1-2\n";
    for (name, text, words) in [
        ("unavailable.csv", "instructor,days,start,end\nIda,M,08:00,12:00\n", "cannot be compared"),
        ("rules.csv", "rule,instructor,value\nlunch break,Ida,30\n", "hours of the clock"),
        ("x.csv", "Section,Day,Period\nA,Mon,1\nB,Mon,2\nC,Mon,08:00-09:00\n", "cannot be compared"),
    ] {
        term(&[("x.csv", list), (name, text)]).run(&["check", "term"]).refuses(&[words, "`periods`"]);
    }
    let folder = term(&[("x.csv", list)]);
    folder.write("t.csv", "section,days,start,end\nA,M,08:00,10:00\n");
    folder.run(&["check", "term", "--timetable", "t.csv"]).refuses(&["the term only numbered periods"]);
    let shifts = "Mã lớp,Thứ,Buổi,Tiết,Phòng\nA,2,Sáng,1-3,B 1\nB,2,Chiều,1-3,B 1\n";
    term(&[("x.csv", shifts)]).run(&["check", "term"]).refuses(&["start again in each part of the day"]);
}
