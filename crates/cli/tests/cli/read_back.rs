//! Whatever timeweave writes, it reads back the same: on seeded terms with awkward names, days and spellings.

use std::collections::BTreeSet;

use fastrand::Rng;
use timeweave_ingest::{Generation, InputFile, Reading, Settings, read_as, read_timetable};
use timeweave_model::{Clock, Days, MeetingId, Outcome, Placement, Term, Timetable};

const SEEDS: u64 = 60;
const NAMES: [&str; 12] =
    ["GEO", "=SUM", "Café", "a,b", "O\"Neil", "-x", "数学", "<b>&", "Total", "'tis", "N\u{a0}B", "@TBA1"];

fn csv(rows: &[Vec<String>]) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.iter().for_each(|row| writer.write_record(row).unwrap());
    writer.into_inner().unwrap()
}

/// With its times as a spreadsheet's own, not as text.
fn xlsx(rows: &[Vec<String>]) -> Vec<u8> {
    let (mut book, clock) = (rust_xlsxwriter::Workbook::new(), rust_xlsxwriter::Format::new().set_num_format("hh:mm"));
    let sheet = book.add_worksheet().set_name("sections").unwrap();
    for (row, cells) in (0..).zip(rows) {
        for (column, text) in (0..).zip(cells) {
            match rust_xlsxwriter::ExcelDateTime::parse_from_str(text).ok().filter(|_| text.len() == 5) {
                Some(time) => sheet.write_datetime_with_format(row, column, time, &clock).unwrap(),
                None => sheet.write_string(row, column, text).unwrap(),
            };
        }
    }
    book.save_to_buffer().unwrap()
}

fn table(header: &str, rows: impl IntoIterator<Item = Vec<String>>) -> Vec<Vec<String>> {
    [header.split(',').map(str::to_owned).collect()].into_iter().chain(rows).collect()
}

/// Plain tables for even seeds, and an export in one of three spellings of days for odd ones.
fn files(seed: u64, rng: &mut Rng) -> Vec<InputFile> {
    let is_plain = seed.is_multiple_of(2);
    let letters = match if is_plain { 0 } else { seed / 2 % 3 } {
        0 => ["M", "T", "W", "R", "F", "S", "U"],
        1 => ["M", "T", "W", "H", "F", "S", "U"],
        _ => ["M", "T", "W", "TH", "F", "SA", "SU"],
    };
    // The pairs of days whose letters can be taken for one day, and the reverse.
    let days = [0x42, 0x0a, 0x60, 0x05, 0x02, 0x08, 0x40, rng.u8(1..128)].map(Days);
    let name = |rng: &mut Rng, number: usize| format!("{} {}", NAMES[rng.usize(..NAMES.len())], 100 + number);
    let rooms: Vec<String> =
        (0..3).map(|number| format!("{} {number}", ["Élan", "+Ash", "Elm, East"][number])).collect();
    let (mut sections, mut requests) = (Vec::new(), Vec::new());
    for number in 0..rng.usize(3..9) {
        let (course, together) = (name(rng, number), number < 2 && is_plain && seed.is_multiple_of(4));
        for meeting in 0..if together { 1 } else { rng.u16(1..3) } {
            let mut rng = if together { Rng::with_seed(seed) } else { rng.fork() };
            let start = 8 * 60 + 300 * meeting + 30 * rng.u16(..8);
            let time = |minutes: u16| match is_plain || seed % 4 == 1 {
                true => Clock(minutes).to_string(),
                false => format!(
                    "{}:{:02} {}",
                    (minutes / 60 + 11) % 12 + 1,
                    minutes % 60,
                    ["AM", "PM"][usize::from(minutes >= 720)]
                ),
            };
            sections.push(vec![
                format!("{course}-A"),
                course.clone(),
                days[rng.usize(..days.len())].iter().map(|day| letters[usize::from(day)]).collect(),
                time(start),
                time(start + 50 + 25 * meeting),
                if rng.u8(..6) == 0 { "Online".to_owned() } else { rooms[rng.usize(..3)].clone() },
                format!("Zoé Person{number}"),
                ["", "", "odd", "2-7"][rng.usize(..4)].to_owned(),
                if together { "pair" } else { "" }.to_owned(),
            ]);
        }
        requests.push(vec![name(rng, number % 3), course]);
    }
    let header = match is_plain {
        true => "section,course,instructor,days,start,end,room,weeks,cross_list",
        false => "Section Name,Course Code,Faculty,Days,Begin,End,Location,Weeks,Xlist",
    };
    sections.iter_mut().for_each(|row| row[2..7].rotate_right(1));
    let sections = table(header, sections);
    vec![
        if seed % 5 < 2 {
            InputFile::new("term.xlsx", xlsx(&sections))
        } else {
            InputFile::new("term.csv", csv(&sections))
        },
        InputFile::new(
            "rooms.csv",
            csv(&table("room,capacity", rooms.into_iter().map(|room| vec![room, "40".into()]))),
        ),
        InputFile::new("requests.csv", csv(&table("student,course", requests))),
    ]
}

/// Each meeting on any days at any of its hours, in any room, and each student in their sections.
fn shuffled(term: &Term, rng: &mut Rng) -> Timetable {
    let mut timetable = Timetable::present(term);
    for (id, meeting) in term.meetings.iter_enumerated() {
        if rng.u8(..4) > 0 {
            let time = rng.choice(term.offered_times(id)).unwrap();
            let room = meeting.present_room.and(rng.choice(term.rooms.indices().collect::<Vec<_>>()));
            timetable.placements[id] = Some(Placement { time, room });
        }
    }
    for (student, sections) in term.students.iter().zip(&mut timetable.enrolments) {
        *sections = student.requests.iter().flat_map(|&course| term.courses[course].sections()).collect();
    }
    timetable
}

fn read(files: &[InputFile]) -> Reading {
    read_as(files, &Settings::default(), Generation::LATEST).unwrap_or_else(|faults| panic!("{faults}"))
}

/// Each meeting in names, with its time and room, or as not placed.
fn in_words(term: &Term, timetable: &Timetable) -> BTreeSet<String> {
    let describe = |(id, place): (MeetingId, &Option<Placement>)| {
        let people: Vec<_> = term.meetings[id].instructors.iter().map(|&who| &term.instructors[who].name).collect();
        let place = place.map(|it| (term.describe_time(it.time), it.room.map(|room| &term.rooms[room].name)));
        format!("{} {place:?} {people:?}", term.meeting_name(id))
    };
    timetable.placements.iter_enumerated().map(describe).collect()
}

#[test]
fn the_timetable_and_the_enrolments_read_back_for_their_term_and_as_a_term() {
    for seed in 0..SEEDS {
        let mut rng = Rng::with_seed(seed);
        let term = read(&files(seed, &mut rng)).term;
        let mut timetable = shuffled(&term, &mut rng);
        if seed.is_multiple_of(3) {
            *timetable.placements.last_mut().unwrap() = None;
        }
        let written = timeweave_report::files(&term, &Outcome::of(&term, timetable.clone())).unwrap();
        let file = |name| InputFile::new(name, &*written.iter().find(|file| file.path == name).unwrap().bytes);
        for name in ["timetable.csv", "timetable.xlsx"] {
            let again = read_timetable(&term, &[file(name), file("enrollments.csv")]);
            assert_eq!(again.as_ref(), Ok(&timetable), "seed {seed}, {name}");
            let alone = read(&[file(name), file("enrollments.csv")]).term;
            let present = Timetable::present(&alone);
            assert_eq!(in_words(&alone, &present), in_words(&term, &timetable), "seed {seed}, {name}");
            assert_eq!(present.enrolments, timetable.enrolments, "seed {seed}, {name}");
        }
    }
}

#[test]
fn the_updated_sheet_reads_back_for_its_term_and_as_a_term() {
    for seed in 0..2 * SEEDS {
        let mut rng = Rng::with_seed(seed);
        let mut files = files(seed, &mut rng);
        let Reading { term, own_sheets, .. } = read(&files);
        let timetable = shuffled(&term, &mut rng);
        files[0] = own_sheets.write(&term, &timetable).unwrap().remove(0);
        assert_eq!(read_timetable(&term, &files[..1]).unwrap().placements, timetable.placements, "seed {seed}");
        let again = read(&files).term;
        assert_eq!(in_words(&again, &Timetable::present(&again)), in_words(&term, &timetable), "seed {seed}");
    }
}
