//! Sound files of each format, damaged at random. Each must give faults, or a term that can be checked and solved.
//!
//! `PROPTEST_CASES=100000` runs more than the usual few.

use std::sync::Arc;

use jiff::Timestamp;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};
use timeweave_engine::{Control, Request};
use timeweave_ingest::events::{Event, Fate, Ledger, Roster, from_binary_mode, split};
use timeweave_ingest::{Gate, InputFile, Reading, Settings};
use timeweave_model::{Timetable, check};

use crate::cs340::{CONSTRAINTS, PREFS};
use crate::edits::{self, TABLES};
use crate::itc_check::{PROBLEM, SOLUTION};
use crate::saved_forms::{read, saved_as};

/// Values at the edges of what the parsers take, parted by `|`.
const HOSTILE: &str = "|0|1|-1|64|65|255|288|1440|65535|65536|4294967295|4294967296|99999999999999999999|1e308|NaN|0.5|\
    00:00|24:00|23:59|12:00 AM|0000-01-01|9999-12-31|2026-02-30|1-64|odd|U|MTWRFSU|0000000|yes|true|é|１|\u{301}|\0|\"|'|\
    ;|,|\t|\n|\r|<|>|&|&#0;|[|=|(|)|BIOL 101-01|MaxBlock(0,0)|max block|max day load|a|01";

#[derive(Clone, Debug)]
enum Damage {
    Word(Index, Index),
    WordFromElsewhere(Index, Index),
    Byte(Index, u8),
    LineLost(Index),
    LineTwice(Index, Index),
    CutShort(Index),
}

fn damages() -> impl Strategy<Value = Vec<(Index, Damage)>> {
    let two = || any::<(Index, Index)>();
    let damage = prop_oneof![
        8 => two().prop_map(|(at, value)| Damage::Word(at, value)),
        4 => two().prop_map(|(at, from)| Damage::WordFromElsewhere(at, from)),
        1 => any::<(Index, u8)>().prop_map(|(at, byte)| Damage::Byte(at, byte)),
        2 => any::<Index>().prop_map(Damage::LineLost),
        2 => two().prop_map(|(at, from)| Damage::LineTwice(at, from)),
        1 => any::<Index>().prop_map(Damage::CutShort),
    ];
    prop::collection::vec((any::<Index>(), damage), 1..4)
}

impl Damage {
    fn to(&self, bytes: &[u8]) -> Vec<u8> {
        let is_line = matches!(self, Self::LineLost(_) | Self::LineTwice(..));
        let ends = |byte: &u8| if is_line { *byte == b'\n' } else { b",\t\n\"=".contains(byte) };
        let mut parts: Vec<Vec<u8>> = bytes.split_inclusive(ends).map(<[u8]>::to_vec).chain([Vec::new()]).collect();
        let count = parts.len();
        let mut replace = |at: &Index, word: &[u8]| {
            let part = &mut parts[at.index(count)];
            *part = word.iter().copied().chain(part.last().copied().filter(ends)).collect();
        };
        match self {
            Self::Word(at, value) => replace(at, value.get(&HOSTILE.split('|').collect::<Vec<_>>()).as_bytes()),
            Self::WordFromElsewhere(at, from) => replace(at, from.get::<&[u8]>(&bytes.split(ends).collect::<Vec<_>>())),
            Self::Byte(at, byte) => replace(at, &[*byte]),
            Self::LineLost(at) => drop(parts.remove(at.index(count))),
            Self::LineTwice(at, from) => parts.insert(at.index(count), from.get(&parts).clone()),
            Self::CutShort(at) => return bytes[..at.index(bytes.len() + 1)].to_vec(),
        }
        parts.concat()
    }
}

/// The last of `files` is a timetable, if it says so.
fn survives(mut files: Vec<InputFile>, has_timetable: bool, damages: &[(Index, Damage)]) {
    for (file, damage) in damages {
        let file = file.get_mut(&mut files);
        file.bytes = damage.to(&file.bytes);
    }
    let timetable = files.split_off(files.len() - usize::from(has_timetable));
    let term = match read(&files) {
        Ok(term) => term,
        Err(message) => return assert!(files.iter().any(|file| message.contains(&file.name)), "{message}"),
    };
    for timetable in timeweave_ingest::read_timetable(&term, &timetable).into_iter().chain([Timetable::present(&term)])
    {
        assert!(timetable.belongs_to(&term));
        check(&term, &timetable);
    }
    let request = Request { iterations: Some(100), ..Request::default() };
    timeweave_engine::solve(term, &request, &Control::new(), &|_| ()).unwrap();
}

fn config() -> Config {
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { Config::default().cases } else { 300 };
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

const TIMETABLE: &str = "section,days,start,end,room,weeks\nHIST 120-01,TR,09:30,10:45,Oak 101,1-7\n";
const SCHEDULE: &str = "Course\tRoom\tTeacher\tTime\tStudents\n01\tHall\t50\t1\t0001 0002\n02\t007\t50\t3\t0001\n";

/// The type and the data of some events that all apply to `TABLES`.
const EVENTS: [(&str, &str); 10] = [
    ("section.opened", r#"{"section":"MAT 110-2","like":"MAT 110-1","size":"20","instructors":["Ash"]}"#),
    ("section.opened", r#"{"section":"ART 1","meetings":[{"time":{"days":"T","start":"09:00","end":"10:00"}}]}"#),
    ("enrolment.added", r#"{"student":"S3","section":"MAT 110-2"}"#),
    ("enrolment.dropped", r#"{"student":"S1","section":"BIO 101-L1"}"#),
    ("request.added", r#"{"student":"S2","course":"BIO 101"}"#),
    ("section.cancelled", r#"{"section":"BIO 250-1"}"#),
    ("section.resized", r#"{"section":"MAT 120-1","size":"40","limit":"45"}"#),
    ("room.changed", r#"{"room":"Elm 3","capacity":"50","features":["sink"]}"#),
    ("room.closed", r#"{"room":"Elm 2","during":[{"days":"MW","start":"08:00","end":"12:00","weeks":"3-5"}]}"#),
    ("instructor.availability.changed", r#"{"instructor":"Ash","unavailable":[{"days":"F"}]}"#),
];
const ROSTER: &str = "classSourcedId,userSourcedId,role,status,dateLastModified,endDate\n\
    MAT 110-1,S3,student,active,2026-09-01T10:00:00Z,2026-12-11\nBIO 101-L1,S1,student,tobedeleted,2026-09-02,\n";
const NOW: Timestamp = Timestamp::constant(1_800_000_000, 0);

fn sound_events() -> Vec<u8> {
    let line = |(number, (kind, data))| {
        let order = format!(r#""id":"{number}","sequence":"{number}","time":"2026-09-01T10:00:00Z""#);
        format!(r#"{{"specversion":"1.0","source":"s",{order},"type":"timeweave.v1.{kind}","data":{data}}}"#) + "\n"
    };
    EVENTS.into_iter().enumerate().map(line).collect::<String>().into_bytes()
}

fn damaged(bytes: Vec<u8>, damages: &[(Index, Damage)]) -> Vec<u8> {
    damages.iter().fold(bytes, |bytes, (_, damage)| damage.to(&bytes))
}

struct Files(Reading);

impl AsRef<Reading> for Files {
    fn as_ref(&self) -> &Reading {
        &self.0
    }
}

/// Each event must be set aside with a reason, or give edits that leave a term that can be solved.
fn take(texts: &[impl AsRef<[u8]>]) -> Vec<Fate> {
    let events: Vec<Event> = texts.iter().map(|text| Event::read(text.as_ref(), NOW)).collect();
    let (files, mut ledger) = (Arc::new(Files(edits::read(&TABLES))), Ledger::default());
    let fates = ledger.enter(&mut Gate::new(files.clone(), []), &events.iter().collect::<Vec<_>>());
    assert!(fates.iter().all(|fate| !matches!(fate, Fate::SetAside { reason, .. } if reason.is_empty())));
    let term = files.0.edited(&Settings::default(), &ledger.edits).whole().unwrap().term;
    let request = Request { iterations: Some(100), ..Request::default() };
    timeweave_engine::solve(term, &request, &Control::new(), &|_| ()).unwrap();
    fates
}

#[test]
fn the_events_that_are_damaged_start_sound() {
    assert_eq!(take(&split(&sound_events())), vec![Fate::Applied; EVENTS.len()]);
    assert!(Roster::read(&[InputFile::new("enrollments.csv", ROSTER)], &[]).is_ok());
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn tables_and_their_settings(damages in damages()) {
        let template = timeweave_generate::template::folder().into_iter().filter(|file| file.path != "README.txt");
        let files = template.map(|file| InputFile::new(file.path, file.bytes));
        survives(files.chain([InputFile::new("timetable.csv", TIMETABLE)]).collect(), true, &damages);
    }

    #[test]
    fn sections_alone(damages in damages()) {
        survives(vec![saved_as("csv")], false, &damages);
    }

    #[test]
    fn itc_2019(damages in damages()) {
        survives(vec![InputFile::new("p.xml", PROBLEM), InputFile::new("s.xml", SOLUTION)], true, &damages);
    }

    #[test]
    fn cs340(damages in damages()) {
        let files = [("constraints.txt", CONSTRAINTS), ("prefs.txt", PREFS), ("schedule.txt", SCHEDULE)];
        survives(files.map(|(name, text)| InputFile::new(name, text)).into(), true, &damages);
    }

    #[test]
    fn events(damages in damages()) {
        take(&split(&damaged(sound_events(), &damages)));
    }

    #[test]
    fn an_event_in_binary_mode(id in "[%0-9a-fé ]{1,8}", kind: Index, damages in damages()) {
        let (kind, data) = kind.get(&EVENTS);
        let kind = format!("timeweave.v1.{kind}");
        let headers = [("ce-specversion", "1.0"), ("ce-source", "s"), ("ce-sequence", "1"), ("ce-id", &id), ("ce-type", &kind)];
        take(&[from_binary_mode(headers, &damaged(data.as_bytes().to_vec(), &damages)).unwrap()]);
    }

    #[test]
    fn enrolment_files(damages in damages()) {
        match Roster::read(&[InputFile::new("enrollments.csv", damaged(ROSTER.into(), &damages))], &[]) {
            Ok(roster) => {
                let term = edits::read(&TABLES).term;
                take(&roster.events(&term, &Timetable::present(&term), 1, NOW).events);
            }
            Err(faults) => assert!(faults.to_string().contains("enrollments.csv"), "{faults}"),
        }
    }

    #[test]
    fn workbooks(is_xls: bool, flips in prop::collection::vec(any::<(Index, u8)>(), 1..4)) {
        let mut file = saved_as(if is_xls { "xls" } else { "ods" });
        flips.iter().for_each(|(at, byte)| *at.get_mut(&mut file.bytes) = *byte);
        survives(vec![file], false, &[]);
    }
}
