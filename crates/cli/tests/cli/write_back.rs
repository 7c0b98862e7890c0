//! Edits go back into the user's own files, which then read as the edited term.

use serde_json::{Value, json};
use timeweave_ingest::{Edit, Generation, InputFile, Reading, Settings, read_as};
use timeweave_model::{Placement, Term, Timetable};

use crate::edits::TABLES;
use crate::reading::{columns, term};
use crate::support::{files_under, shared};

fn read(files: &[InputFile]) -> Reading {
    read_as(files, &Settings::load(files, &[]).unwrap(), Generation::LATEST).unwrap_or_else(|faults| panic!("{faults}"))
}

/// All that a student system is told of each section.
fn outline(term: &Term, timetable: &Timetable) -> Vec<String> {
    let section = |section: &timeweave_model::Section| {
        let meeting = |&id: &timeweave_model::MeetingId| {
            let (meeting, placement) = (&term.meetings[id], timetable.placements[id]);
            let mut people: Vec<_> = meeting.instructors.iter().map(|&who| &term.instructors[who].name).collect();
            people.sort();
            let place =
                placement.map(|it| (it.time.to_string(), it.time.weeks.0, it.room.map(|room| &term.rooms[room].name)));
            format!("{place:?} {people:?} {} {}", meeting.fixed_time, meeting.fixed_room)
        };
        let mut meetings: Vec<String> = section.meetings.iter().map(meeting).collect();
        meetings.sort();
        let (course, parent) = (&term.courses[section.course].name, section.parent.map(|id| &term.sections[id].name));
        format!("{} of {course} {parent:?} {} {:?} {meetings:?}", section.name, section.size, section.limit)
    };
    let mut sections: Vec<String> = term.sections.iter().map(section).collect();
    sections.sort();
    sections
}

/// Gives the files with the edits. A new section with no place is put where `place` says.
#[track_caller]
fn assert_reads_back(
    files: &[InputFile],
    edits: Value,
    place: impl Fn(&Term, timeweave_model::MeetingId) -> Option<Placement>,
) -> Vec<InputFile> {
    let (reading, edits) = (read(files), serde_json::from_value::<Vec<Edit>>(edits).unwrap());
    let edited = reading.edited(&Settings::default(), &edits).whole().unwrap_or_else(|faults| panic!("{faults}"));
    let mut timetable = Timetable::present(&edited.term);
    for (id, placement) in timetable.placements.iter_mut_enumerated().filter(|(_, it)| it.is_none()) {
        *placement = place(&edited.term, id);
    }
    let written = edited.own_sheets(&reading.own_sheets, &timetable).unwrap();
    let newest = |file: &InputFile| {
        let own = written.iter().find(|it| it.name.replace("-updated", "") == file.name);
        InputFile::new(&file.name, own.unwrap_or(file).bytes.clone())
    };
    let files: Vec<InputFile> = files.iter().map(newest).collect();
    let again = read(&files).term;
    let (meant, read) = (outline(&edited.term, &timetable), outline(&again, &Timetable::present(&again)));
    assert_eq!((meant.len(), meant.iter().zip(&read).find(|(a, b)| a != b)), (read.len(), None), "{}", files[0].name);
    files
}

/// The last time that it may take, in the last room.
fn somewhere(term: &Term, id: timeweave_model::MeetingId) -> Option<Placement> {
    let room = term.offered_rooms(id).last().copied().filter(|_| term.meetings[id].needs_room());
    Some(Placement { time: *term.offered_times(id).last()?, room })
}

fn inputs(files: &[(&str, &str)]) -> Vec<InputFile> {
    files.iter().map(|(name, text)| InputFile::new(*name, *text)).collect()
}

const BANNER: &str = "\
CRN,SUBJ_CODE,CRSE_NUMB,SEQ_NUMB,Credits,Waiting,MON_DAY,TUE_DAY,WED_DAY,THU_DAY,BEGIN_TIME,END_TIME,BLDG_CODE,ROOM_CODE,MAX_ENRL,ENRL,INSTRUCTOR_LAST_NAME,INSTRUCTOR_FIRST_NAME,Status
40001,BIO,101,01,4,7,M,,W,,0900,1015,SCI,110,40,31,Lee,Ann,Active
40002,BIO,101,02,4,2,,T,,R,1300,1415,SCI,120,40,12,Roy,Bo,Active
40003,BIO,102,01,3,0,,T,,R,0900,1015,SCI,120,40,12,Roy,Bo,Active
";

#[test]
fn an_export_says_each_edit_in_its_own_columns() {
    let edits = json!([
        {"cancel_section": {"section": "BIO 102-01"}},
        {"add_section": {"section": "BIO 101-03", "like": "BIO 101-01"}},
        {"set_instructors": {"section": "BIO 101-03", "instructors": ["Roy, Bo"]}},
        {"set_instructors": {"section": "BIO 101-02", "instructors": ["Fox, Cy"]}},
        {"resize_section": {"section": "BIO 101-01", "size": 45}},
        {"add_section": {"section": "ART 200-01", "course": "ART 200", "meetings": [
            {"time": {"days": "M", "start": "16:00", "end": "17:00"}, "room": "SCI 110"}]}},
    ]);
    let place =
        |term: &Term, _| Some(Placement { time: term.meetings[1].present_time?, room: term.meetings[0].present_room });
    let files = assert_reads_back(&inputs(&[("export.csv", BANNER)]), edits, place);
    let expected = [
        "40001,BIO,101,01,4,7,M,,W,,0900,1015,SCI,110,45,45,Lee,Ann,Active",
        "40002,BIO,101,02,4,2,,T,,R,1300,1415,SCI,120,40,12,Fox,Cy,Active",
        "40003,BIO,102,01,3,0,,T,,R,0900,1015,SCI,120,40,12,Roy,Bo,Cancelled",
        ",ART,200,01,,,M,,,,1600,1700,SCI,110,,0,,,Active",
        ",BIO,101,03,4,,,T,,R,1300,1415,SCI,110,40,31,Roy,Bo,Active",
    ];
    assert_eq!(files[0].text().lines().skip(1).collect::<Vec<_>>(), expected);
}

fn plain_edits() -> Value {
    json!([
        {"cancel_section": {"section": "MAT 110-1"}},
        {"cancel_section": {"section": "BIO 101-L1"}},
        {"add_section": {"section": "BIO 101-L3", "like": "BIO 101-L2"}},
        {"set_room": {"room": "Oak 1", "capacity": 99, "room_type": "hall"}},
        {"add_section": {"section": "ART 1-1", "course": "ART 1", "department": "ART", "meetings": [
            {"time": {"days": "T", "start": "09:00", "end": "10:00", "weeks": "1-7"}, "room": "Oak 1"},
            {"time": {"days": "F", "start": "14:00", "end": "15:00"}, "room": "online"}]}},
        {"set_instructors": {"section": "MAT 250-1", "instructors": ["Dahl", "Cedar"]}},
        {"resize_section": {"section": "MAT 120-1", "size": 28, "limit": 30}},
        {"set_features": {"section": "MAT 120-1", "features": ["sink"]}},
        {"pin_section": {"section": "BIO 101-1", "meetings": [{"room": "Elm 1"}]}},
    ])
}

#[test]
fn plain_tables_lose_what_is_cancelled_wherever_they_name_it() {
    let files = assert_reads_back(&inputs(&TABLES), plain_edits(), somewhere);
    assert!(files.iter().all(|file| !file.text().contains("MAT 110") && !file.text().contains("101-L1")));
    assert!(files[0].text().contains("Cedar,28,3,50,sink,"), "{}", files[0].text());
}

#[test]
fn a_workbook_takes_the_same_edits() {
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, text) in TABLES {
        let sheet = book.add_worksheet().set_name(name.trim_end_matches(".csv")).unwrap();
        sheet.write_row_matrix(0, 0, text.lines().map(|line| line.split(','))).unwrap();
    }
    assert_reads_back(&[InputFile::new("fall.xlsx", book.save_to_buffer().unwrap())], plain_edits(), somewhere);
}

#[test]
fn a_new_section_with_no_place_still_needs_one() {
    let edits = json!([{"add_section": {"section": "BIO 101-03", "like": "BIO 101-01"}}]);
    let again = read(&assert_reads_back(&inputs(&[("export.csv", BANNER)]), edits, |_, _| None)).term;
    assert_eq!(timeweave_model::check(&again, &Timetable::present(&again)).unplaced.len(), 1);
}

#[test]
fn each_real_export_takes_a_cancellation_a_new_section_and_a_new_instructor() {
    let Some(root) = shared("data/registrar") else { return };
    let check = |export: std::fs::DirEntry| {
        let files = files_under(&export.path()).into_iter();
        let files: Vec<_> = files.map(|(path, bytes)| InputFile::new(path.to_str().unwrap(), bytes)).collect();
        let term = read(&files).term;
        let is_alone = |id: &timeweave_model::MeetingId| {
            term.meetings[*id].sections.len() == 1 && term.meetings[*id].present_room.is_some()
        };
        let sections = term.sections.iter().filter(|it| it.meetings.len() == 1 && it.meetings.iter().all(is_alone));
        let [gone, model, other] = sections.map(|it| it.name.as_str()).take(3).collect::<Vec<_>>()[..] else {
            panic!()
        };
        let edits = json!([
            {"cancel_section": {"section": gone}},
            {"add_section": {"section": format!("{model}9"), "like": model}},
            {"set_instructors": {"section": format!("{model}9"), "instructors": ["Ada Newcomer"]}},
            {"set_instructors": {"section": other, "instructors": ["Bo Latecomer", "Cy Latest"]}},
            {"resize_section": {"section": other, "size": 77}},
        ]);
        assert_reads_back(&files, edits, somewhere);
    };
    // Each has a thread, so that one failure does not hide the next.
    let exports = std::fs::read_dir(root).unwrap().flatten().filter(|entry| entry.path().is_dir());
    std::thread::scope(|scope| exports.for_each(|export| drop(scope.spawn(move || check(export)))));
}

#[test]
fn what_if_writes_its_edits_into_the_sheet_and_the_changes() {
    let folder = term(&[("export.csv", BANNER)]);
    let edits =
        ["--cancel", "BIO 102-01", "--add-section", "BIO 101-03=BIO 101-01", "--instructor", "BIO 101-02=Fox, Cy"];
    folder
        .run(&[&["what-if", "term", "--out", "out", "--iterations", "2000", "--threads", "1"], &edits[..]].concat())
        .ends(0, &[]);
    let changes = columns(&folder, "out/changes.csv", &["section", "reason", "from_room", "detail"]);
    let expected = [
        "BIO 102-01 cancelled SCI 120 it is cancelled",
        "BIO 101-02 instructor SCI 120 instructor from Roy, Bo to Fox, Cy",
        "BIO 101-03 new  it is new",
    ];
    assert_eq!(changes, expected);
    assert_eq!(columns(&folder, "out/changes.csv", &["own_sheet"])[0], "row 4: Status `Active` to `Cancelled`");
    let rows = columns(&folder, "out/export-updated.csv", &["SEQ_NUMB", "INSTRUCTOR_LAST_NAME", "Status"]);
    assert_eq!(rows, ["01 Lee Active", "02 Fox Active", "01 Roy Cancelled", "03  Active"]);
}

#[test]
fn a_sheet_that_cannot_show_an_edit_says_so() {
    let folder =
        term(&[("load.csv", "Course,Teacher,Group,Lecture hours,Lab hours\nAlgebra,Lee,A,2,2\nOptics,Roy,A,2,\n")]);
    let reading = read(&[InputFile::new("load.csv", folder.read("term/load.csv"))]);
    let edited =
        reading.edited(&Settings::default(), &[Edit::CancelSection { section: reading.term.sections[0].name.clone() }]);
    let back = edited.written_back(&reading.own_sheets, &Timetable::present(&edited.term)).unwrap();
    assert!(back.notes[0].contains("lacks the edits of 1 section") && back.files[0].text().contains("Algebra"));
}
