//! Files as other programs save them, and files past the limits.

use std::io::{Cursor, Write};

use timeweave_ingest::{InputFile, MOST_BYTES, Settings};
use timeweave_model::{Term, Timetable};

use crate::cs340::{CONSTRAINTS, PREFS};
use crate::itc_check::PROBLEM;

pub fn read(files: &[InputFile]) -> Result<Term, String> {
    let reading = Settings::load(files, &[]).and_then(|settings| timeweave_ingest::read(files, &settings));
    reading.map(|reading| reading.term).map_err(|faults| faults.to_string())
}

#[track_caller]
fn refuses(files: &[InputFile], part: &str) {
    let message = read(files).map(|term| term.name).unwrap_err();
    assert!(message.contains(part), "{message}");
}

/// `sections.csv` as LibreOffice 7 saves it, with its times and dates as such and not as text.
pub fn saved_as(ending: &str) -> InputFile {
    let name = format!("sections.{ending}");
    InputFile::new(
        &name,
        std::fs::read(format!("{}/tests/cases/libreoffice/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap(),
    )
}

#[test]
fn xls_and_ods_files_give_the_term_of_their_csv() {
    let [csv, xls, ods] = ["csv", "xls", "ods"].map(|ending| {
        let term = read(&[saved_as(ending)]).unwrap();
        let meetings: Vec<_> = term.meetings.iter().map(|it| (it.times.clone(), it.first_date, it.last_date)).collect();
        let sections: Vec<_> = term.sections.iter().map(|it| (it.name.clone(), it.size, it.limit)).collect();
        (sections, meetings, Timetable::present(&term))
    });
    assert!(csv.2.placements.iter().flatten().any(|it| it.time.to_string() == "TR 09:30-10:45"));
    assert_eq!(xls, csv);
    assert_eq!(ods, csv);
}

#[test]
fn a_name_is_the_same_however_unicode_spells_it() {
    let term = read(&[
        InputFile::new("sections.csv", "section,instructor,meetings,minutes,room_type\nA,Zoé,1,60,ｌａｂ\n"),
        InputFile::new("rooms.csv", "room,capacity,building,type\nR,9,Elm,Lab\n"),
        InputFile::new("patterns.csv", "days,start,end\nM,09:00,10:00\n"),
        InputFile::new("instructors.csv", "instructor,building\nZoe\u{301},Ｅｌｍ\n"),
    ]);
    let term = term.unwrap();
    assert_eq!((term.instructors.len(), term.buildings.len()), (1, 1));
    assert_eq!(term.room_fault(0usize.into(), 0usize.into()), None);
}

#[test]
fn every_format_is_read_in_utf16_with_no_mark_and_xml_in_the_encoding_that_it_declares() {
    let wide = |name: &str, text: &str| {
        InputFile::new(name, text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
    };
    assert_eq!(read(&[wide("p.xml", PROBLEM)]).unwrap().sections.len(), 2);
    assert_eq!(read(&[wide("c", CONSTRAINTS), wide("p", PREFS)]).unwrap().sections.len(), 4);
    assert_eq!(read(&[saved_as("csv"), wide("timeweave.toml", "[term]\nname = 'Fall'")]).unwrap().name, "Fall");
    let declared = PROBLEM.replace("UTF-8", "ISO-8859-2").replace("tiny &amp; small", "~");
    let bytes: Vec<u8> = declared.bytes().map(|byte| if byte == b'~' { 0xf8 } else { byte }).collect();
    assert_eq!(read(&[InputFile::new("p.xml", bytes)]).unwrap().name, "ř");
}

#[test]
fn settings_survive_a_word_processor_and_old_line_ends() {
    let name = |text: &str| read(&[saved_as("csv"), InputFile::new("timeweave.toml", text)]).unwrap().name;
    assert_eq!(name("[term]\rname\u{a0}= “Fall”\r"), "Fall");
    assert_eq!(name("[term]\nname = \"The “long” term\"\n"), "The “long” term");
}

#[test]
fn a_title_above_a_cs340_file_is_quoted() {
    refuses(
        &[InputFile::new("c", CONSTRAINTS), InputFile::new("p", format!("Spring wishes\n{PREFS}"))],
        "Spring wishes",
    );
}

#[test]
fn a_file_that_was_cut_off_at_the_limit_is_refused_in_every_format() {
    for start in [PREFS, PROBLEM, "section\nA\n"] {
        // Zeroed memory costs nothing until it is touched.
        let mut bytes = vec![0; MOST_BYTES + 1];
        bytes[..start.len()].copy_from_slice(start.as_bytes());
        refuses(&[InputFile::new("c", CONSTRAINTS), InputFile::new("large", bytes)], "more than 256 MB");
    }
    refuses(&[InputFile::new("timeweave.toml", vec![b'#'; 2 << 20])], "more than 1 MB");
}

#[test]
fn a_small_file_that_would_fill_the_memory_is_refused() {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().write_string(0, 0, "section").unwrap().write_string(999_999, 89, "stray").unwrap();
    refuses(&[InputFile::new("a.xlsx", book.save_to_buffer().unwrap())], "row 1000000 and column 90");

    let mut ods = zip::ZipWriter::new(Cursor::new(Vec::new()));
    ods.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
    let row = r#"<table:table><table:table-row table:number-rows-repeated="90000">"#;
    write!(ods, r#"{row}<table:table-cell table:number-columns-repeated="1000" office:value-type="float"/>"#).unwrap();
    refuses(&[InputFile::new("a.ods", ods.finish().unwrap().into_inner())], "row 90000 and column 1000");

    refuses(&[InputFile::new("a.csv", ",".repeat(2 << 20))], "1 MB in one line");
    refuses(&[InputFile::new("a.xml", "<problem>".repeat(100))], "more than 64 deep");
    let classes: String = (0..8000).map(|class| format!("{class}\t1\n")).collect();
    let constraints = format!("Class Times\t4000\nRooms\t1\nR\t9\nClasses\t8000\nTeachers\t1\n{classes}");
    refuses(&[InputFile::new("c", constraints), InputFile::new("p", PREFS)], "classes times the slots");
}
