//! Terms within terms, and the numbers of their weeks.

use super::{AUTUMN, assert_reads, export};
use crate::reading::{read, term};

#[test]
fn the_halves_of_a_term_are_known_under_any_header_or_in_its_name() {
    let halves = ["1 M 09:00-10:00 in weeks 1-7", "2 M 09:00-10:00 in weeks 8-15", "3 T 09:00-10:00"];
    for (header, [first, second, whole]) in [
        ("Term Part", ["H1", "H2", "Full"]),
        ("Session Description", ["8W1", "8W2", "Regular"]),
        ("Length of term", ["First half", "Second half", "Full term"]),
        ("Academic Period", ["Fall 2026 First Half", "Fall 2026 Second Half", "Fall 2026"]),
        ("Semester", ["Sem 1 - Weeks 1-7", "Sem 1 - Weeks 8-15", "Sem 1"]),
    ] {
        let text = format!(
            "CRN,Days,Time,{header}\n1,M,9:00-10:00,{first}\n2,M,9:00-10:00,{second}\n3,T,9:00-10:00,{whole}\n"
        );
        assert_reads(&export(&text), &halves, &["Parts of the term have no dates"]);
    }
}

#[test]
fn a_class_of_both_terms_is_read_with_either_and_keeps_its_place() {
    for (header, [one, two, both]) in [
        ("Teaching Period", ["Semester 1", "Semester 2", "Semester 1 & 2"]),
        ("Session", ["Fall", "Winter", "Fall/Winter"]),
        ("Term", ["Fall", "Winter", "Year"]),
    ] {
        let rows = [(1, one), (2, two), (3, both), (4, both)]
            .map(|(crn, term)| format!("{crn},M,{crn}:00-{crn}:50,A 1,{term}\n"));
        let text = format!("CRN,Days,Time,Room,{header}\n{}", rows.concat());
        let term = read(&[("export.csv", &text), ("timeweave.toml", &format!("[reading]\nterm = '{one}'"))]).term;
        let held = term.meetings.iter_enumerated().map(|(id, it)| (term.meeting_name(id), it.fixed_time));
        assert_eq!(held.collect::<Vec<_>>(), [("1".into(), false), ("3".into(), true), ("4".into(), true)], "{both}");
        assert_eq!(export(&text).term.sections.len(), 3, "{both}");
    }
}

#[test]
fn terms_whose_dates_overlap_are_read_together() {
    let text = "CRN,Term,Days,Time,Start Date,End Date\n1,S26,M,9:00-10:00,2026-09-14,2026-12-11\n2,S26,T,9:00-10:00,2026-09-14,2026-12-11\n\
        3,MBA3,W,9:00-10:00,2026-11-16,2027-02-12\n4,W27,R,9:00-10:00,2027-01-11,2027-04-09\n";
    let meetings = ["1 M 09:00-10:00", "2 T 09:00-10:00", "3 W 09:00-10:00 in weeks 10-13"];
    assert_reads(&export(text), &meetings, &["The rows of `MBA3` are read as part of `S26`"]);
}

#[test]
fn a_row_with_no_term_goes_by_its_weeks() {
    let text = "CRN,Semester,Weeks,Days,Time\n1,Sem 1,1-11,M,9:00-10:00\n2,Sem 1,1-11,T,9:00-10:00\n3,Sem 2,18-28,M,9:00-10:00\n\
        4,,3,W,9:00-10:00\n5,,20,W,9:00-10:00\n";
    let term = export(text).term;
    assert_eq!(term.sections.iter().map(|it| &*it.name).collect::<Vec<_>>(), ["1", "2", "4"]);
}

#[test]
fn semesters_of_study_all_run_at_once() {
    let text = "CRN,Semester,Days,Time\n1,1,M,9:00-10:00\n2,3,M,9:00-10:00\n3,5,M,9:00-10:00\n";
    assert_eq!(export(text).term.sections.len(), 3);
}

#[test]
fn weeks_may_be_those_of_the_year_or_of_the_academic_year() {
    let winter = "[term]\nfirst_date = 2026-12-07\nlast_date = 2027-01-29\n";
    for (settings, [a, b], [x, y], said) in [
        (winter, ["50-2", "odd"], ["1-6", "2;4-5;7"], "those of the year, 50 to 4"),
        (AUTUMN, ["9-20", "10-21"], ["1-12", "2-13"], "from 9 to 21"),
        (&format!("{AUTUMN}[reading]\nfirst_week = 2"), ["3-5", "2"], ["2-4", "1"], "from 2 to 14"),
    ] {
        let text = format!("CRN,Days,Time,Weeks\n1,M,9:00-10:00,{a}\n2,T,9:00-10:00,{b}\n");
        let reading = read(&[("export.csv", &text), ("timeweave.toml", settings)]);
        assert_reads(
            &reading,
            &[&format!("1 M 09:00-10:00 in weeks {x}"), &format!("2 T 09:00-10:00 in weeks {y}")],
            &[said],
        );
    }
}

#[test]
fn a_closure_counts_its_weeks_as_the_classes_do() {
    let classes = "CRN,Days,Time,Room,Weeks\n1,M,9:00-10:00,A 1,38-50\n";
    let folder =
        term(&[("export.csv", classes), ("timeweave.toml", AUTUMN), ("unavailable.csv", "room,weeks\nA 1,40\n")]);
    assert_eq!(folder.run(&["check", "term"]).status, 1);
}

#[test]
fn a_pattern_that_has_lost_its_zeros_is_refused() {
    let text = "CRN,Days,Time,Week Pattern\n1,M,9:00-10:00,11110000\n2,M,9:00-10:00,1111\n";
    term(&[("export.csv", text)]).run(&["check", "term"]).refuses(&["row 3", "lost the zeros"]);
    let kept = export(&text.replace(",1111\n", ",00001111\n"));
    assert_reads(&kept, &["1 M 09:00-10:00 in weeks 1-4", "2 M 09:00-10:00 in weeks 5-8"], &[]);
}
