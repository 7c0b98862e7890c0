//! Files as other programs save them, and as people type them.

use std::io::{Cursor, Write};

use timeweave_ingest::{InputFile, Settings};
use timeweave_model::{Term, Timetable};

use crate::cs340::{CONSTRAINTS, PREFS};
use crate::itc_check::PROBLEM;

pub fn read(files: &[InputFile]) -> Result<Term, String> {
    let reading = Settings::load(files, &[]).and_then(|settings| timeweave_ingest::read(files, &settings));
    reading.map(|reading| reading.term).map_err(|faults| faults.to_string())
}

#[track_caller]
pub fn refuses(files: &[InputFile], part: &str) {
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
fn a_cell_that_is_merged_down_speaks_for_each_of_its_rows() {
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row_matrix(0, 0, [["section", "course"], ["A1", ""], ["A2", ""], ["B1", "B"]]).unwrap();
    sheet.merge_range(1, 1, 2, 1, "A", &rust_xlsxwriter::Format::new()).unwrap();
    let term = read(&[InputFile::new("sections.xlsx", book.save_to_buffer().unwrap())]).unwrap();
    assert_eq!(term.courses.iter().map(|course| &course.name).collect::<Vec<_>>(), ["A", "B"]);
}

#[test]
fn so_does_one_in_an_ods_file_after_repeated_rows_and_columns_and_another_sheet() {
    let cell = |more: &str, text: &str| {
        format!("<table:table-cell office:value-type='string'{more}><text:p>{text}</text:p></table:table-cell>")
    };
    let row = |first: &str, second: String| {
        let gap = "<table:table-cell table:number-columns-repeated='2'/>";
        format!("<table:table-row>{gap}{}{second}</table:table-row>", cell("", first))
    };
    let content = [
        "<office:document-content><office:body><office:spreadsheet><table:table table:name='rooms'>".into(),
        row("room", cell("", "capacity")),
        row("R", cell("", "9")),
        "</table:table><table:table table:name='sections'>".into(),
        "<table:table-row table:number-rows-repeated='3'><table:table-cell/></table:table-row>".into(),
        row("section", cell("", "course")),
        row("A1", cell(" table:number-rows-spanned='2'", "A")),
        row("A2", "<table:covered-table-cell/>".into()),
        row("B1", "<table:table-cell/>".into()),
        "</table:table></office:spreadsheet></office:body></office:document-content>".into(),
    ];
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content.concat().replace('\'', "\"")),
    ] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    let term = read(&[InputFile::new("term.ods", archive.finish().unwrap().into_inner())]).unwrap();
    let courses: Vec<_> = term.sections.iter().map(|section| &term.courses[section.course].name).collect();
    assert_eq!(courses, ["A", "A", "B1"]);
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
fn full_width_digits_and_a_stop_after_a_room_type_change_nothing() {
    let with = |row: &str| {
        let sections = format!("section,size,minutes,weeks,days,start,end,room_type,features\n{row}\n");
        let rooms = "room,capacity,type,features\nR,40,wet lab,sink\n";
        let term = read(&[InputFile::new("sections.csv", sections), InputFile::new("rooms.csv", rooms)]).unwrap();
        assert_eq!(term.room_fault(0usize.into(), 0usize.into()), None);
        (term.sections[0].size, term.meetings[0].times.clone())
    };
    assert_eq!(
        with("A,３０,５０,１－７,ＭＷ,０９：００,０９：５０,Wet  lab.,sink."),
        with("A,30,50,1-7,MW,09:00,09:50,wet lab,sink")
    );
}

#[test]
fn a_table_that_was_not_read_is_named_before_the_faults_that_follow_from_it() {
    let closures = InputFile::new("closures.csv", "room,days,start,end\nAttic,M,09:00,10:00\n");
    let settings = InputFile::new("timeweave.toml", "[files.closures]\ntable = 'unavailable'");
    for (rooms, cause) in [("", "rooms.csv: this is empty"), ("capacity\n9\n", "rooms.csv, row 1: the `rooms` table")] {
        let files = [saved_as("csv"), closures.clone(), settings.clone(), InputFile::new("rooms.csv", rooms)];
        let message = read(&files).map(|term| term.name).unwrap_err();
        assert!(message.starts_with(cause) && message.contains("no room `Attic`"), "{message}");
    }
    assert!(read(&[saved_as("csv"), InputFile::new("rooms.csv", "")]).is_ok());
}
