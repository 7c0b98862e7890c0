//! Double bookings that are planted in the rows of an export must be found as faults, and mended.

use std::collections::BTreeSet;

use calamine::{Data, Reader};
use timeweave_engine::{Control, Request};
use timeweave_ingest::{InputFile, Reading};
use timeweave_model::{Breach, Instance, MeetingId, Placement, Sign, Timetable};

use crate::reading::read_files;
use crate::support::{files_under, shared};

const PLANTED: usize = 20;
const EXPORTS: [&str; 9] =
    ["brynmawr", "calvin", "fairfield", "georgia-tech", "hku", "michigan", "omaha-pki", "ucsd", "usc-marshall"];

/// The names of two sections, of which the second is given the room or the instructor of the first.
type Planted = [String; 2];

fn real_files(root: &str, name: &str) -> Vec<InputFile> {
    let files = files_under(format!("{root}/{name}").as_ref()).into_iter();
    files.map(|(path, bytes)| InputFile::new(path.to_str().unwrap(), bytes)).collect()
}

fn solved(term: Instance) -> (Instance, timeweave_model::Outcome) {
    let request = Request { iterations: Some(200_000), ..Request::default() };
    timeweave_engine::internal::solve(term, &request, &Control::new(), &|_| {}).unwrap()
}

/// Pairs that overlap, in different rooms and subjects, by chance alone. No section or room is used twice.
fn strangers(term: &Instance, seed: u64, suits: impl Fn([MeetingId; 2]) -> bool) -> Vec<[MeetingId; 2]> {
    let (mut rng, mut used, mut pairs) = (fastrand::Rng::with_seed(seed), BTreeSet::new(), Vec::new());
    let subject = |id: MeetingId| {
        let course = &term.courses[term.sections[term.meetings[id].sections[0]].course].name;
        course.split(|letter: char| !letter.is_alphabetic()).next().unwrap().to_owned()
    };
    for _ in 0..200_000 {
        let pair = [(); 2].map(|()| MeetingId::new(rng.usize(..term.meetings.len())));
        let [a, b] = pair.map(|id| &term.meetings[id]);
        let Some((x, y)) = a.present().zip(b.present()).filter(|(x, y)| x.time.overlaps(y.time)) else { continue };
        let is_alone = b.sections.len() == 1 && term.sections[b.sections[0]].meetings.len() == 1;
        let are_apart =
            x.room.is_some() && y.room.is_some() && x.room != y.room && subject(pair[0]) != subject(pair[1]);
        let is_new =
            pair.iter().all(|id| !used.contains(id)) && a.instructors.iter().all(|who| !b.instructors.contains(who));
        if pairs.len() < PLANTED && is_alone && are_apart && is_new && suits(pair) {
            used.extend(pair);
            pairs.push(pair);
        }
    }
    pairs
}

fn names(term: &Instance, pairs: &[[MeetingId; 2]]) -> Vec<Planted> {
    pairs.iter().map(|pair| pair.map(|id| term.sections[term.meetings[id].sections[0]].name.clone())).collect()
}

/// The files with one of them replaced.
fn with(files: &[InputFile], old: &str, new: InputFile) -> Vec<InputFile> {
    files.iter().filter(|file| file.name != old).cloned().chain([new]).collect()
}

fn plant_rooms(files: &[InputFile], reading: &Reading) -> (Vec<InputFile>, Vec<Planted>) {
    let term = reading.instance();
    let pairs = strangers(&term, 1, |_| true);
    let mut timetable = Timetable::present(&term);
    for &[a, b] in &pairs {
        timetable.placements[b].as_mut().unwrap().room = term.meetings[a].present_room;
    }
    let mut sheet = reading.own_sheets.write(&term, &timetable).unwrap().remove(0);
    sheet.name = sheet.name.replace("-updated", "");
    (with(files, &sheet.name.clone(), sheet), names(&term, &pairs))
}

/// The cells of a file's first sheet, as a spreadsheet shows them.
fn cells(file: &InputFile) -> Vec<Vec<Vec<u8>>> {
    if file.name.ends_with(".xlsx") {
        let mut book = calamine::open_workbook_auto_from_rs(std::io::Cursor::new(&file.bytes)).unwrap();
        let text = |cell: &Data| match cell {
            Data::DateTime(time) => timeweave_model::Clock((time.as_f64() * 1440.0).round() as u16).to_string(),
            _ => cell.to_string(),
        };
        let range = book.worksheet_range_at(0).unwrap().unwrap();
        return range.rows().map(|row| row.iter().map(|cell| text(cell).into_bytes()).collect()).collect();
    }
    let separator = if file.name.ends_with(".tsv") { b'\t' } else { b',' };
    let mut reader = csv::ReaderBuilder::new();
    let reader = reader.has_headers(false).flexible(true).delimiter(separator).from_reader(&file.bytes[..]);
    reader.into_byte_records().map(|row| row.unwrap().iter().map(<[u8]>::to_vec).collect()).collect()
}

fn plant_instructors(files: &[InputFile], reading: &Reading) -> (Vec<InputFile>, Vec<Planted>) {
    let term = reading.instance();
    let is_named = |id: MeetingId| matches!(term.meetings[id].instructors[..], [who] if term.instructors[who].name.contains([' ', ',']));
    let surnames = term.instructors.iter().filter(|who| !who.name.contains([' ', ','])).count();
    let pairs = strangers(&term, 2, |[a, _]| is_named(a) && 2 * surnames < term.instructors.len());
    let table = reading.understanding.tables.iter().find(|table| table.table == "sections").unwrap();
    let mut rows = cells(files.iter().find(|file| file.name == table.file).unwrap());
    // With another staff number, the name would be a namesake's.
    let is_staff_number = |header: &str| header.contains("Instructor") && header.ends_with("ID");
    let columns = table.columns.iter().enumerate();
    let columns = columns.filter(|(_, it)| it.meaning.as_deref() == Some("instructor") || is_staff_number(&it.header));
    for (column, _) in columns {
        for &[a, b] in &pairs {
            let name = rows[term.meetings[a].source.row as usize - 1][column].clone();
            for source in term.additions().grading().rows_of(&term, b) {
                rows[source.row as usize - 1][column].clone_from(&name);
            }
        }
    }
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    rows.iter().for_each(|row| writer.write_record(row).unwrap());
    let name = format!("{}.csv", table.file.rsplit_once('.').unwrap().0);
    (with(files, &table.file, InputFile::new(name, writer.into_inner().unwrap())), names(&term, &pairs))
}

/// Asserts that 95% are faults, and that each is mended unless neither class has a free place to go to.
/// A miss is forgiven where a class lacks its dates, for then nobody can know that the two ever meet.
fn assert_found_and_mended(
    name: &str,
    rule: &str,
    undated: &[String],
    (files, planted): (Vec<InputFile>, Vec<Planted>),
) {
    if planted.is_empty() {
        return;
    }
    let term = read_files(&files).instance();
    let fault = |term: &Instance, timetable: &Timetable| {
        let faults = term.check(timetable).violations;
        let of = |pair: &Planted| {
            let has = |it: &&timeweave_model::Violation| {
                let names = |name: &String| it.sections.iter().any(|&id| term.sections[id].name == *name);
                term.breach_name(it.breach) == rule && pair.iter().all(names)
            };
            faults.iter().find(has).cloned()
        };
        planted.iter().map(of).collect::<Vec<_>>()
    };
    let before = fault(&term, &Timetable::present(&term));
    let missed: Vec<_> =
        planted.iter().zip(&before).filter(|(_, fault)| fault.is_none()).map(|(pair, _)| pair).collect();
    let (term, outcome) = solved(term);
    let left: Vec<_> = fault(&term, &outcome.timetable).into_iter().flatten().collect();
    let (count, found) = (planted.len(), planted.len() - missed.len());
    println!("{name}, {rule}: {count} planted, {found} are faults, {} of those are mended", found - left.len());
    let forgiven = missed.iter().filter(|pair| pair.iter().any(|section| undated.contains(section))).count();
    assert!(20 * (found + forgiven) >= 19 * count, "{name}: no {rule} for {missed:?}");
    for violation in left {
        let is_of_rooms = matches!(violation.breach, Breach::RoomClash(_));
        let free = violation.meetings.iter().find_map(|&id| free_place(&term, &outcome.timetable, id, is_of_rooms));
        assert_eq!(free, None, "{name}: {}", violation.message);
    }
}

/// Another place on offer at which a meeting would break nothing.
fn free_place(term: &Instance, timetable: &Timetable, id: MeetingId, any_time: bool) -> Option<Placement> {
    let now = timetable.placements[id]?;
    let others = || {
        timetable
            .placements
            .iter_enumerated()
            .filter_map(|(other, place)| Some((other, (*place)?)))
            .filter(|(other, _)| *other != id)
    };
    let times = term.offered_times(id).into_iter().filter(|&time| any_time || time != now.time);
    let places =
        times.flat_map(|time| term.offered_rooms(id).into_iter().map(move |room| Placement { time, room: Some(room) }));
    let is_free = |place: &Placement| {
        let shares = |other: MeetingId| {
            term.meetings[other].instructors.iter().any(|who| term.meetings[id].instructors.contains(who))
        };
        term.room_fault(id, place.room.unwrap()).is_none()
            && !others()
                .any(|(other, there)| there.time.overlaps(place.time) && (there.room == place.room || shares(other)))
    };
    places.filter(is_free).find(|&place| {
        let mut moved = timetable.clone();
        moved.placements[id] = Some(place);
        term.check(&moved).violations.iter().all(|violation| !violation.meetings.contains(&id))
    })
}

fn plant_both(name: &str, files: &[InputFile]) -> [usize; 2] {
    let reading = read_files(files);
    let planted = [plant_rooms(files, &reading), plant_instructors(files, &reading)];
    let term = reading.instance();
    let mut short = term.present_findings();
    short.retain(|it| it.cause.is_some_and(|cause| term.additions().grading().cause(cause).sign == Sign::ShortCourse));
    let sections = short.iter().flat_map(|finding| &finding.violation.sections);
    let undated: Vec<String> = sections.map(|&id| term.sections[id].name.clone()).collect();
    let counts = [planted[0].1.len(), planted[1].1.len()];
    planted
        .into_iter()
        .zip(["room clash", "instructor clash"])
        .for_each(|(planted, rule)| assert_found_and_mended(name, rule, &undated, planted));
    counts
}

/// 240 lectures of 8 subjects, in half of the places that 48 rooms have.
fn made_up_export() -> InputFile {
    let mut rng = fastrand::Rng::with_seed(7);
    let mut text = super::HEADER.to_owned();
    for (number, subject) in ["ART", "BIO", "ECO", "GEO", "HIS", "LAW", "MUS", "PHY"].into_iter().enumerate() {
        let mut places: Vec<(usize, usize)> = (0..6).flat_map(|room| (0..10).map(move |time| (room, time))).collect();
        rng.shuffle(&mut places);
        for (class, (room, time)) in places.into_iter().take(30).enumerate() {
            let (crn, days, hour, size) =
                (100 * number + class, ["MW", "TR"][time % 2], 8 + time / 2 * 2, rng.u32(15..40));
            let teacher = format!("\"{subject}son, Kim {}\"", ["Ann", "Bo", "Cy", "Di", "Ed", "Flo"][room]);
            let course = format!("{subject} {},01,Course {crn}", 101 + 7 * class);
            text += &format!(
                "{crn},{course},{days},{hour:02}:00,{:02}:15,{subject}H 10{room},{teacher},{size},40\n",
                hour + 1
            );
        }
    }
    InputFile::new("export.csv", text)
}

#[test]
fn double_bookings_in_a_made_up_export_are_faults_and_are_mended() {
    assert_eq!(plant_both("made up", &[made_up_export()]), [PLANTED; 2]);
}

#[test]
fn double_bookings_in_the_real_exports_are_faults_and_are_mended() {
    let Some(root) = shared("data/registrar") else { return };
    for name in EXPORTS {
        let [rooms, instructors] = plant_both(name, &real_files(&root, name));
        // Calvin has too few sections outside one subject, Georgia Tech names nobody and Michigan gives surnames.
        assert!(name == "calvin" || rooms == PLANTED, "{name}: {rooms}");
        assert!(
            ["calvin", "georgia-tech", "michigan"].contains(&name) || instructors == PLANTED,
            "{name}: {instructors}"
        );
    }
}

#[test]
fn the_real_exports_keep_99_in_100_times_and_calvin_keeps_everything() {
    let Some(root) = shared("data/registrar") else { return };
    for name in EXPORTS {
        let (term, outcome) = solved(read_files(&real_files(&root, name)).instance());
        let timed = term.sections.iter().filter(|section| !section.meetings.is_empty()).count();
        let upheaval = outcome.timetable.upheaval(&term);
        assert!(100 * upheaval.retimed as usize <= timed, "{name}: {upheaval:?} of {timed}");
        assert!(name != "calvin" || upheaval.changed == 0);
        let changes = timeweave_report::internal::changes(&term, &outcome);
        // A section's other meetings may follow the one that moves, by the rule that keeps them in one room.
        let is_needed =
            |change: &&timeweave_report::Change| ["mends", "makes way", "rules"].contains(&change.reasons[0].kind);
        assert_eq!(changes.iter().find(|change| !is_needed(change)), None, "{name}");
    }
}
