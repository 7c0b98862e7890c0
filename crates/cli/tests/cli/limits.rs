//! Files past the limits.

use std::io::{Cursor, Write};

use timeweave_ingest::{InputFile, MOST_BYTES};

use crate::cs340::{CONSTRAINTS, PREFS};
use crate::itc_check::PROBLEM;
use crate::saved_forms::refuses;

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
