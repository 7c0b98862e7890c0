//! Sound files of each format, damaged at random. Each must give faults, or a term that can be checked and solved.
//!
//! `PROPTEST_CASES=100000` runs more than the usual few.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};
use timeweave_engine::{Control, Request};
use timeweave_ingest::InputFile;
use timeweave_model::{Timetable, check};

use crate::cs340::{CONSTRAINTS, PREFS};
use crate::itc_check::{PROBLEM, SOLUTION};
use crate::limits::{read, saved_as};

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
    fn workbooks(is_xls: bool, flips in prop::collection::vec(any::<(Index, u8)>(), 1..4)) {
        let mut file = saved_as(if is_xls { "xls" } else { "ods" });
        flips.iter().for_each(|(at, byte)| *at.get_mut(&mut file.bytes) = *byte);
        survives(vec![file], false, &[]);
    }
}
