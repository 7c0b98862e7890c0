//! The spellings of real exports, and text that is none.

use jiff::civil::date;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use timeweave_model::{Clock, Days};

use super::dates::DateOrder::{DayFirst, MonthFirst};
use super::days::Thursday::{self, H, R, Th};
use super::*;
use crate::tables::{Kind, meaning_of_header};

#[test]
fn days_are_read_in_every_spelling() {
    #[rustfmt::skip]
    let cases = [
        ("TR", R, "TR"), ("SU", R, "SU"), ("TH", H, "TR"), ("MTWHF", H, "MTWRF"), ("TH", Th, "R"), ("TTH", Th, "TR"),
        ("MWTHF", Th, "MWRF"), ("SU", Th, "U"), ("TuTh", R, "TR"), ("MoWeFr", R, "MWF"), ("FSa", R, "FS"),
        ("Mon/Wed", R, "MW"), ("Tuesday, Thursday", R, "TR"), ("Mondays and Fridays", R, "MF"), ("M-F", R, "MTWRF"),
        ("Tue-Thu", R, "TR"), ("Mon to Wed", R, "MTW"), ("-T-R---", R, "TR"), ("M W F", R, "MWF"), ("YNYNYNN", R, "MWF"),
    ];
    for (text, thursday, plain) in cases {
        assert_eq!(days::parse(text, thursday).map(|days| days.to_string()).as_deref(), Some(plain), "{text}");
    }
    assert!(["TBA", "ARR", "Staff", "MXF", ""].iter().all(|text| days::parse(text, R).is_none()));
}

#[test]
fn the_other_values_of_a_column_settle_what_th_means() {
    assert_eq!(Thursday::of(["TH", "H", "MW"]), (H, false));
    assert_eq!(Thursday::of(["TH", "TTH", "MW"]), (Th, false));
    assert_eq!(Thursday::of(["TH", "T"]), (Th, true));
    assert_eq!(Thursday::of(["TH", "MW"]), (H, true));
}

#[test]
fn spans_are_read_in_every_spelling() {
    #[rustfmt::skip]
    let cases = [
        ("9-12PM", "09:00-12:00"), ("1130-1PM", "11:30-13:00"), ("230-4PM", "14:30-16:00"), ("7-4PM", "07:00-16:00"),
        ("1230-2PM", "12:30-14:00"), ("0330pm-0445pm", "15:30-16:45"), ("3pm-4:15pm", "15:00-16:15"),
        ("9:30 - 10:50", "09:30-10:50"), ("930-1045", "09:30-10:45"), ("11:00 a.m. to noon", "11:00-12:00"),
        ("9.30–11.00", "09:30-11:00"), ("14h00-15h30", "14:00-15:30"), ("11:30-1:00", "11:30-13:00"),
        ("1:00-2:15", "13:00-14:15"), ("06:00-07:00", "06:00-07:00"), ("6:30-9:00", "18:30-21:00"),
        ("10:00PM-12:00AM", "22:00-24:00"), ("0.375-0.5", "09:00-12:00"),
    ];
    for (text, plain) in cases {
        let (start, end) = clock::parse_span(text).map(|(start, end)| clock::settle(start, end, true)).expect(text);
        assert_eq!(format!("{}-{}", Clock(start), Clock(end)), plain, "{text}");
    }
    assert!(["25:00", "9:75", "13:00 AM", "9:5", "nine", "12345"].iter().all(|text| clock::parse(text).is_none()));
}

#[test]
fn dates_are_read_in_every_spelling() {
    for text in [
        "2026-09-01",
        "9/1/26",
        "09/01/2026",
        "1-SEP-26",
        "Tue, Sep 1st, 2026",
        "20260901",
        "46266",
        "09/01",
        "2026-09-01T00:00:00",
    ] {
        assert_eq!(dates::parse(text, MonthFirst, 2026), Some(date(2026, 9, 1)), "{text}");
    }
    assert_eq!(dates::DateOrder::of(["01/09/2026", "18/12/2026"]), (DayFirst, false));
    assert_eq!(dates::DateOrder::of(["01/09/2026", "11/12/2026"]), (MonthFirst, true));
    assert_eq!(dates::ends("09/04-12/10"), ("09/04", "12/10"));
    assert_eq!(dates::ends("2026-09-01"), ("2026-09-01", "2026-09-01"));
}

#[test]
fn whole_meetings_come_apart() {
    let parts = |text| {
        schedule::meetings(text).iter().map(|p| [p.kind, p.days, p.time, p.dates, p.room].join("|")).collect::<Vec<_>>()
    };
    assert_eq!(parts("MW 3pm-4:15pm; Does Not Meet"), ["|MW|3pm-4:15pm||", "||||"]);
    assert_eq!(
        parts("ST,M,9:00 - 9:50,AB 1|MU,2026-12-11,8:00 - 10:59,HS 2"),
        ["ST|M|9:00 - 9:50||AB 1", "MU||8:00 - 10:59|2026-12-11|HS 2"]
    );
    assert_eq!(parts("['MR 0330pm-0445pm 09/04-12/10 AB 1']"), ["|MR|0330pm-0445pm|09/04-12/10|AB 1"]);
    assert_eq!(parts("[{'days': 'T', 'times': '9-10am', 'location': 'AB 1'}]"), ["|T|9-10am||AB 1"]);
    assert_eq!(parts("Mon/Wed | 10:00 AM - 11:20 AM | Hall 2"), ["|Mon/Wed|10:00 AM - 11:20 AM||Hall 2"]);
    assert_eq!(parts("10:00-11:00 TuTh P 2"), ["|TuTh|10:00-11:00||P 2"]);
}

#[test]
fn numbers_lengths_and_weeks_are_read() {
    assert_eq!(["30", "30.0", "1,200", "30.5", "-1"].map(numbers::whole), [Some(30), Some(30), Some(1200), None, None]);
    assert!(["90", "90 min", "1:30", "1.5 hours", "1h30"].iter().all(|text| numbers::length(text) == Some(90)));
    assert_eq!(numbers::weeks("weeks 1-3; 9").unwrap().to_string(), "1-3;9");
    assert_eq!(numbers::weeks("1-6 even").unwrap().to_string(), "2;4;6");
    assert!(["0-3", "5-2", "65", "sometimes"].iter().all(|text| numbers::weeks(text).is_none()));
}

#[test]
fn placeholders_are_nobody_and_short_names_are_somebody() {
    assert!(
        ["Staff", "TBA", "Department staff,TBA", "To Be Announced", "N/A", "-"]
            .iter()
            .all(|name| names::is_nobody(name))
    );
    assert!(["A", "Na", "Stafford", "Instructor 6", "Li, To"].iter().all(|name| !names::is_nobody(name)));
}

#[test]
fn a_title_shows_a_lab_but_its_topic_does_not() {
    assert!(["Biology I Lab", "Nursing Clinical"].iter().all(|title| names::is_special_name(title)));
    assert!(["Clinical Psychology", "Labor Economics"].iter().all(|title| !names::is_special_name(title)));
}

fn cell_text() -> impl Strategy<Value = String> {
    prop_oneof![
        r"[0-9:./ ,;|apmhTHWFu'\[\]{}–é\-]{0,30}",
        r"\PC{0,12}",
        r"(MW|é|FI,|9|12:30|pm|-| |1/2|,|Sep|'d':|\x00){0,9}"
    ]
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn no_text_makes_a_parser_panic_or_go_out_of_range(text in cell_text()) {
        for thursday in [R, H, Th, Thursday::of([&*text]).0] {
            prop_assert!(days::parse(&text, thursday).is_none_or(|days| (1..128).contains(&days.0)));
        }
        if let Some((start, end)) = clock::parse_span(&text) {
            let (start, end) = clock::settle(start, end, true);
            prop_assert!(start <= clock::DAY && end <= clock::DAY);
        }
        prop_assert!(clock::parse(&text).is_none_or(|time| time.minutes <= clock::DAY));
        prop_assert!(dates::parse(dates::ends(&text).0, DayFirst, 2026).is_none_or(|date| date.year() >= 1950));
        prop_assert!(schedule::meetings(&text).iter().all(|parts| text.contains(parts.room) && text.contains(parts.days)));
        prop_assert!(numbers::length(&text).is_none_or(|minutes| minutes <= clock::DAY));
        prop_assert!(numbers::weeks(&text).is_none_or(|weeks| weeks.0 != 0));
        prop_assert!(meaning_of_header(Kind::Sections, &text, crate::Generation::LATEST).is_none_or(|(_, slot, _)| slot < 4));
    }

    #[test]
    fn days_read_back_in_each_spelling(days in 1..128u8) {
        for thursday in [R, H, Th] {
            prop_assert_eq!(days::parse(&thursday.write(Days(days)), thursday), Some(Days(days)));
        }
    }
}
