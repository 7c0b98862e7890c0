//! The user's own workbook comes back as it was, but for the cells that changed.

use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};

use calamine::{Reader, SheetVisible};
use rust_xlsxwriter::{Format, Workbook};
use timeweave_ingest::{InputFile, Reading};
use timeweave_model::{Placement, Timetable};

use crate::reading::{meetings, read_files};
use crate::saved_forms::saved_as;
use crate::support::repository;

fn parts(bytes: &[u8]) -> BTreeMap<String, String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let part = |place| {
        let (mut file, mut text) = (archive.by_index(place).unwrap(), String::new());
        file.read_to_string(&mut text).unwrap();
        (file.name().unwrap().into_owned(), text)
    };
    (0..zip::ZipArchive::new(Cursor::new(bytes)).unwrap().len()).map(part).collect()
}

fn packed(parts: &BTreeMap<String, String>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The workbook again, with one meeting at the time of one, and in the room of another.
fn moved(reading: &Reading, meeting: usize, time_of: usize, room_of: usize) -> InputFile {
    let (term, mut timetable) = (&reading.term, Timetable::present(&reading.term));
    let (time, room) = (term.meetings[time_of].present_time.unwrap(), term.meetings[room_of].present_room);
    timetable.placements[meeting] = Some(Placement { time, room });
    reading.own_sheets.write(term, &timetable).unwrap().remove(0)
}

fn book(rows: &[&[&str]], more: impl FnOnce(&mut rust_xlsxwriter::Worksheet)) -> Vec<u8> {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row_matrix(0, 0, rows.iter().map(|cells| cells.iter().copied())).unwrap();
    more(sheet);
    book.save_to_buffer().unwrap()
}

const SHEET: &str = "xl/worksheets/sheet1.xml";
const ROWS: &[&[&str]] = &[
    &["section", "days", "start", "end", "room"],
    &["A", "M", "09:00", "10:00", "Ash 1"],
    &["B", "T", "09:00", "10:00", "Ash 1"],
    &["C", "W", "11:00", "12:00", "Ash 2"],
];

#[test]
fn only_the_changed_cell_differs_and_it_is_marked() {
    let bytes = std::fs::read(repository("crates/cli/tests/cases/exports/own-workbook/fall.xlsx")).unwrap();
    let reading = read_files(&[InputFile::new("fall.xlsx", &*bytes)]);
    assert_eq!(reading.own_sheets.write(&reading.term, &Timetable::present(&reading.term)).unwrap()[0].bytes, bytes);
    let (mut expected, mut again) = (parts(&bytes), parts(&moved(&reading, 1, 1, 2).bytes));
    let new = r#"<c r="G4" s="7" t="inlineStr"><is><t xml:space="preserve">Elm 102</t></is></c>"#;
    let sheet = expected[SHEET].replace(r#"<c r="G4" t="inlineStr"><is><t>Elm 101</t></is></c>"#, new);
    expected.insert(SHEET.into(), sheet);
    let [old, new] = [&mut expected, &mut again].map(|parts| parts.remove("xl/styles.xml").unwrap());
    assert_eq!(again, expected);
    let fill = r#"<fill><patternFill patternType="solid"><fgColor rgb="FFFFD966"/></patternFill></fill></fills>"#;
    let twin = r#"<xf numFmtId="0" fontId="0" borderId="0" pivotButton="0" quotePrefix="0" xfId="0" fillId="3" applyFill="1"/>"#;
    let old = old.replace("</fills>", fill).replace("</cellXfs>", &format!("{twin}</cellXfs>"));
    assert_eq!(
        new,
        old.replace(r#"fills count="3""#, r#"fills count="4""#).replace(r#"Xfs count="7""#, r#"Xfs count="8""#)
    );
}

#[test]
fn a_merged_room_is_parted_when_one_of_its_rows_moves() {
    let bytes = book(ROWS, |sheet| {
        sheet.merge_range(1, 4, 2, 4, "Ash 1", &Format::new()).unwrap();
    });
    let again = moved(&read_files(&[InputFile::new("a.xlsx", bytes)]), 0, 0, 2);
    assert!(!parts(&again.bytes)[SHEET].contains("mergeCell"));
    let expected = ["A M 09:00-10:00 @Ash 2", "B T 09:00-10:00 @Ash 1", "C W 11:00-12:00 @Ash 2"];
    assert_eq!(meetings(&read_files(&[again])), expected);
}

#[test]
fn a_formula_that_others_share_is_handed_on_when_its_cell_changes() {
    let formulas = |sheet: &mut rust_xlsxwriter::Worksheet| {
        for (row, formula) in [(1, "=X2"), (2, "=X3")] {
            sheet.write_formula(row, 4, rust_xlsxwriter::Formula::new(formula).set_result("Ash 1")).unwrap();
        }
    };
    let mut old = parts(&book(ROWS, formulas));
    let mut edit = |part: &str, from: &str, to: &str| {
        assert!(old[part].contains(from), "{from}");
        old.insert(part.into(), old[part].replace(from, to));
    };
    edit(SHEET, "<f>X2</f>", r#"<f t="shared" ref="E2:E3" si="0">X2</f>"#);
    edit(SHEET, "<f>X3</f>", r#"<f t="shared" si="0"/>"#);
    edit("xl/workbook.xml", r#" fullCalcOnLoad="1""#, "");
    let relation = r#"<Relationship Id="c" Type="x/calcChain" Target="calcChain.xml"/></Relationships>"#;
    edit("xl/_rels/workbook.xml.rels", "</Relationships>", relation);
    edit("[Content_Types].xml", "</Types>", r#"<Override PartName="/xl/calcChain.xml" ContentType="x"/></Types>"#);
    old.insert("xl/calcChain.xml".into(), r#"<calcChain><c r="E2" i="1"/></calcChain>"#.into());
    let new = parts(&moved(&read_files(&[InputFile::new("a.xlsx", packed(&old))]), 0, 0, 2).bytes);
    assert!(new[SHEET].contains("<f>X3</f>") && !new[SHEET].contains("shared"), "{}", new[SHEET]);
    assert!(new["xl/workbook.xml"].contains(r#"fullCalcOnLoad="1""#));
    assert!(new.iter().all(|(name, text)| !name.contains("calcChain") && !text.contains("calcChain")));
}

#[test]
fn new_columns_come_after_one_that_holds_only_formulas() {
    let bytes = book(&[&["section", "meetings", "minutes"], &["A", "1", "60"]], |sheet| {
        sheet.write_formula(1, 3, "=C2/60").unwrap();
    });
    let mut old = parts(&bytes);
    old.insert(SHEET.into(), old[SHEET].replace("</f><v>0</v>", "</f>"));
    let reading = read_files(&[InputFile::new("a.xlsx", packed(&old))]);
    let mut timetable = Timetable::empty(&reading.term);
    timetable.placements[0usize] = Some(Placement { time: reading.term.meetings[0].times[0].time, room: None });
    let again = reading.own_sheets.write(&reading.term, &timetable).unwrap();
    let sheet = &parts(&again[0].bytes)[SHEET];
    assert!(sheet.contains("<f>C2/60</f>") && sheet.contains(r#"<dimension ref="A1:G2"/>"#), "{sheet}");
    assert_eq!(meetings(&read_files(&again)), ["A M 08:00-09:00"]);
}

#[test]
fn an_older_format_comes_back_as_values_and_a_note_says_so() {
    for ending in ["xls", "ods"] {
        let reading = read_files(&[saved_as(ending)]);
        assert!(reading.own_sheets.notes()[0].contains("its formulas, formats and comments are not kept"));
        let again = reading.own_sheets.write(&reading.term, &Timetable::present(&reading.term)).unwrap();
        assert_eq!((&*again[0].name, meetings(&read_files(&again))), ("sections-updated.xlsx", meetings(&reading)));
    }
}

#[test]
fn a_hidden_sheet_stays_hidden_even_where_only_values_are_kept() {
    let mut bytes = parts(&std::fs::read(repository("crates/cli/tests/cases/exports/own-workbook/fall.xlsx")).unwrap());
    // With no formats to add a mark to, the workbook is written anew, as one in an older format is.
    bytes.remove("xl/styles.xml");
    let again = moved(&read_files(&[InputFile::new("fall.xlsx", packed(&bytes))]), 1, 1, 2);
    let book = calamine::Xlsx::new(Cursor::new(again.bytes)).unwrap();
    let shown: Vec<bool> = book.sheets_metadata().iter().map(|sheet| sheet.visible == SheetVisible::Visible).collect();
    assert_eq!(shown, [true, true, false]);
}
