//! What is no grid, and what in a grid cannot be read.

use timeweave_ingest::InputFile;

use super::{assert_says, book, read, settings, text, try_read};

const WEEK: &str = "| Mon | Tue | Wed\n9:00-10:00 | Optics~Dr Vance~Room 1 | Sand~Dr Reyes~Room 2 | Ash~Dr Reyes~Room 2\n10:00-11:00 | Kilns~Dr Okoro~Room 1";

#[track_caller]
fn assert_refused(files: &[InputFile], parts: &[&str]) {
    let fault = try_read(files).map(|reading| reading.notes).unwrap_err();
    parts.iter().for_each(|part| assert!(fault.contains(part), "no `{part}` in: {fault}"));
}

#[test]
fn lists_and_tables_of_who_is_free_are_never_taken_for_grids() {
    for drawing in [
        "Day | Time | Course | Room\nMon | 9:00-10:00 | Optics | A101\nMon | 10:00-11:00 | Sand | A102\nTue | 9:00-10:00 | Kilns | A101",
        "Xa | Xb | Xc | Xd | Xe\nMon | 9:00-10:00 | Optics | Dr Vance | A101\nMon | 10:00-11:00 | Sand | Dr Reyes | A102\nMon | 11:00-12:00 | Ash | Dr Reyes | A102",
        "Mon | 9:00-10:00 | Optics | Room 1\nMon | 10:00-11:00 | Sand | Room 2\nTue | 9:00-10:00 | Kilns | Room 1",
        "Course | Time | Mon | Tue | Wed\nOptics | 9:00-10:00 | A101 | | A101\nSand | 10:00-11:00 | | A102 |",
        "No | Name | Mon | Tue | Wed\n1 | Vance | Optics | | Sand\n2 | Reyes | | Kilns |",
        "| Mon | Tue | Wed\n9:00-10:00 | 1 | 0 | 1\n10:00-11:00 | x | x |",
        "| Mon | Tue | Wed | Thu\n9:00-10:00 | good | bad | good | bad\n10:00-11:00 | bad | good | good | bad",
    ] {
        let said =
            try_read(&[text("term.csv", drawing)]).map_or_else(|faults| faults, |reading| reading.notes.join("\n"));
        assert!(!said.contains("read as a grid") && !said.contains("`cell`"), "{drawing}\n{said}");
    }
}

#[test]
fn a_grid_beside_a_list_is_read_only_when_the_settings_say_so() {
    let list = InputFile::new("sections.csv", "section,days,start,end\nA,M,09:00,10:00\nB,T,09:00,10:00");
    let reading = read(&[list.clone(), text("week.csv", WEEK)]);
    assert_eq!(reading.term.sections.len(), 2);
    assert_says(&reading, &["week.csv has a grid of the week, which was not read", "set table = \"grid\""]);
    assert_eq!(read(&[list, text("week.csv", WEEK), settings("files.week.table = 'grid'")]).term.sections.len(), 6);
    assert_refused(
        &[text("week.csv", "a | b\nc | d"), settings("files.week.table = 'grid'")],
        &["no row or column of times"],
    );
}

#[test]
fn cells_that_are_not_understood_are_counted_and_named() {
    let week =
        format!("{WEEK} | Dr Okoro | Lime~Dr Okoro~Room 3~from 12 Oct\nteatime | Clay~Dr Okoro~Room 1\n12:00-13:00");
    let reading = read(&[book(&[("Year 1", &week), ("Year 2", WEEK)])]);
    let cells = "Not understood in week.xlsx, wholly or in part: 3 cells (Year 1!C3, Year 1!D3, Year 1!B4).";
    assert_says(
        &reading,
        &[cells, "sheet Year 1, row 3, column `C`, value `Dr Okoro`: no course", "without `from 12 Oct`"],
    );
}

#[test]
fn a_class_under_no_day_is_refused() {
    assert_refused(&[text("week.csv", &WEEK.replace("Tue", "Tuseday"))], &["row 2, column `C`", "no day is known"]);
}

#[test]
fn sheets_of_rooms_and_of_groups_are_one_timetable_if_they_agree() {
    let sheet = |first: &str, second: &str| format!("| Mon | Tue\n9:00-10:00 | {first} |\n10:00-11:00 | | {second}");
    let (group, room) = (sheet("Optics", "Sand"), sheet("Optics", "Sand"));
    let expected = ["Optics M 09:00-10:00 @Room 1", "Sand T 10:00-11:00 @Room 1"];
    super::assert_reads(&[book(&[("Year 1", &group), ("Room 1", &room)])], &expected);
    let differing = book(&[("Year 1", &group), ("Room 1", &sheet("Opt. first years", "Sand (Y1)"))]);
    assert_refused(std::slice::from_ref(&differing), &["sheet Room 1, row 2", "2 of the 2", "[files.\"Room 1\"]"]);
    assert_eq!(read(&[differing, settings("files.\"Room 1\".table = 'ignore'")]).term.sections.len(), 2);
}

#[test]
fn no_jumble_of_headings_and_classes_ends_in_a_panic() {
    const CELLS: [&str; 24] = [
        "",
        "",
        "",
        "<",
        "^",
        "Mon",
        "Tue",
        "周三",
        "9:00-10:00",
        "10:00-11:00",
        "23:30",
        "9:00",
        "1",
        "2",
        "14/09/2026",
        "Week 2",
        "Lunch",
        "Room 1",
        "Optics~Dr Vance~Room 2",
        "Sand (odd) 11:00-12:00",
        "\"",
        "Teacher: ~:(",
        "Year 1",
        "é [ü",
    ];
    let mut state = 7u64;
    let mut next = |below: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % below
    };
    let mut grids = 0;
    for _ in 0..300 {
        let mut rows = super::rows(&format!("{WEEK} | |\n11:00-12:00 | | |\n| | |").replace('\n', "|\n"));
        for _ in 0..next(12) {
            let row = next(rows.len());
            let column = next(rows[row].len());
            rows[row][column] = CELLS[next(CELLS.len())].to_owned();
        }
        let drawing = rows.iter().map(|row| row.join("|").replace('\n', "~")).collect::<Vec<_>>().join("\n");
        if let Ok(reading) = try_read(&[text("week.csv", &drawing)]) {
            let mut timetable = timeweave_model::Timetable::present(&reading.term);
            timetable.placements.as_raw_slice_mut().reverse();
            grids += usize::from(reading.own_sheets.write(&reading.term, &timetable).is_ok());
        }
    }
    assert!(grids > 100, "{grids}");
}
