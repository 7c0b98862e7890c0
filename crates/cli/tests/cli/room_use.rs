//! The figures of use, on terms whose right values are worked out by hand.

use calamine::{Data, Reader, Xlsx};

use crate::support::Folder;

const ROOMS: (&str, &str) = ("term/rooms.csv", "room,capacity,building\nA,40,Elm\nB,100,Elm\nC,30,Oak\n");
const HEADER: &str = "section,size,days,start,end,room,weeks,cross_list\n";
const DATES: &str = "[term]\nfirst_date = '2026-08-31'\nlast_date = '2026-11-06'\n";

/// A term of ten weeks, after `check --out`.
fn checked(sections: &str, settings: &str) -> Folder {
    let folder = Folder::with(&[ROOMS]);
    folder.write("term/sections.csv", format!("{HEADER}{sections}"));
    folder.write("term/timeweave.toml", format!("{DATES}{settings}"));
    assert!(folder.run(&["check", "term", "--out", "out"]).status < 2);
    folder
}

/// The hours, the peak hours, the seat fill and the filled hours of the row that starts so.
#[track_caller]
fn figures(folder: &Folder, start: &str) -> String {
    let table = folder.read("out/room-use.csv");
    let row = table.lines().find(|row| row.starts_with(start)).unwrap_or_else(|| panic!("no {start} in {table}"));
    row.split(',').skip(6).collect::<Vec<_>>().join(" ")
}

#[test]
fn time_that_classes_share_counts_once_and_their_students_add_up() {
    let cross_listed = "X,10,MW,09:00,10:00,A,,XY\nY,10,MW,09:00,10:00,A,,XY\n";
    let booked_thrice = "P,20,T,09:00,11:00,B,,\nQ,30,T,10:00,12:00,B,,\nR,90,T,10:00,11:00,B,,\n";
    let folder = checked(&format!("{cross_listed}{booked_thrice}"), "");
    assert_eq!(figures(&folder, "room,A,"), "2 2 0.5 1");
    // An hour with 20, one with more than the room seats, and one with 30.
    assert_eq!(figures(&folder, "room,B,"), "3 3 0.5 1.5");
    assert_eq!(figures(&folder, "room,C,"), "0 0  0");
}

#[test]
fn halves_of_a_term_take_turns_and_one_half_alone_is_half() {
    let folder = checked("X,40,M,09:00,11:00,A,1-5,\nY,20,M,09:00,11:00,A,6-10,\nZ,50,T,09:00,13:00,B,1-5,\n", "");
    assert_eq!(figures(&folder, "room,A,"), "2 2 0.75 1.5");
    assert_eq!(figures(&folder, "room,B,"), "2 4 0.5 1");
}

#[test]
fn weeks_with_hardly_a_class_and_weeks_of_holiday_thin_nothing_out() {
    let sections = "X,20,MTWRF,08:00,18:30,A,3-10,\nEarly,15,M,09:00,10:00,C,1-2,\nHalf,50,M,09:00,16:00,B,3-6,\n";
    let folder = checked(sections, "");
    assert_eq!([figures(&folder, "room,A,"), figures(&folder, "room,C,")], ["52.5 52.5 0.5 26.25", "0 1  0"]);
    assert_eq!(figures(&folder, "room,B,"), "3.5 7 0.5 1.75");
    assert!(folder.read("out/report.html").contains("the mean of 8 teaching weeks (3-10)"));
    let week_off = "holidays = ['2026-11-02', '2026-11-03', '2026-11-04', '2026-11-05', '2026-11-06']\n";
    assert_eq!(figures(&checked(sections, week_off), "room,B,"), "4 7 0.5 2");
}

#[test]
fn sizes_and_buildings_are_means_of_their_rooms_in_the_workbook_too() {
    let folder = checked("X,10,MWF,09:00,11:00,A,,\nY,100,M,10:00,12:00,B,,\n", "");
    // Six hours at a quarter, and two full.
    assert_eq!(figures(&folder, "building,Elm,"), "4 6 0.438 1.75");
    assert_eq!(figures(&folder, "size,21 to 40 seats,"), "3 6 0.25 0.75");
    assert_eq!(figures(&folder, "campus,"), "2.667 6 0.438 1.167");
    assert!(folder.read("out/report.html").contains("At the peak, on Monday at 10:00, 2 of 3 rooms are in use."));

    folder.run(&["solve", "term", "--iterations", "100", "--out", "solved"]).ends(0, &[]);
    let mut book: Xlsx<_> = calamine::open_workbook(folder.path("solved/timetable.xlsx")).unwrap();
    let sheet = book.worksheet_range("room use").unwrap();
    let elm = sheet.rows().find(|row| row[1] == "Elm").unwrap();
    assert_eq!(elm[6..], [4.0, 6.0, 0.4375, 1.75].map(Data::Float));
    let peaks = book.worksheet_range("room peaks").unwrap();
    assert!(matches!(peaks[(1, 2)], Data::Float(share) if (share - 2.0 / 3.0).abs() < 1e-6), "{peaks:?}");
}

#[test]
fn an_export_names_its_buildings_in_its_rooms() {
    let sections = "section,size,days,start,end,room\nX,10,M,09:00,11:00,1360 A&AB\nY,10,M,09:00,13:00,B100 A&AB\n";
    let folder = Folder::with(&[("sections.csv", sections)]);
    folder.run(&["check", "sections.csv", "--out", "out"]).ends(0, &[]);
    assert_eq!(figures(&folder, "building,A&AB,"), "3 4 1 3");
    assert!(folder.read("out/report.html").contains("The seats of 2 rooms are taken to be those of the largest class"));
}

#[test]
fn a_building_is_what_stands_beside_the_number() {
    let number_first = [
        ("1360 A&AB", "A&AB"),
        ("G115 AH", "AH"),
        ("AUD C AH", "AH"),
        ("1280 AH LRC", "AH"),
        ("1138 SPH2", "SPH2"),
        ("SPH2 G442A", "SPH2"),
        ("4027RUTHVEN", "RUTHVEN"),
    ];
    let number_last = [
        ("DSB 104", "DSB"),
        ("DSB AUDI", "DSB"),
        ("DAL119", "DAL"),
        ("Old Mill 2B", "Old Mill"),
        ("Old Mill Loft", "Old Mill"),
        ("Room 1", ""),
        ("R2", ""),
    ];
    for rooms in [number_first, number_last] {
        let folder = Folder::with(&[("term/sections.csv", "section,meetings,minutes\nX,1,50\n")]);
        folder.write("term/patterns.csv", "days,start,end\nM,09:00,09:50\n");
        folder.write("term/rooms.csv", format!("room,capacity\n{}", rooms.map(|it| format!("{},9\n", it.0)).concat()));
        folder.run(&["check", "term", "--out", "out"]).ends(1, &[]);
        let table = folder.read("out/room-use.csv");
        rooms
            .iter()
            .for_each(|(room, building)| assert!(table.contains(&format!("room,{room},{building},")), "{table}"));
    }
}
