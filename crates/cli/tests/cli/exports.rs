//! Registrars' exports as they come: made-up ones in the spellings of the common systems, and real ones.

use timeweave_ingest::{InputFile, Reading};
use timeweave_model::{Placement, Timetable, check};

use crate::reading::{meetings, read, read_files, term};
use crate::support::shared;

const BANNER: &str = "\
TERM_CODE,CRN,SUBJ_CODE,CRSE_NUMB,SEQ_NUMB,SCHD_CODE,MON_DAY,TUE_DAY,WED_DAY,THU_DAY,FRI_DAY,BEGIN_TIME,END_TIME,BLDG_CODE,ROOM_CODE,MAX_ENRL,ENRL,INSTRUCTOR_LAST_NAME,INSTRUCTOR_FIRST_NAME
202610,40001,BIO,101,01,LEC,M,,W,,,0900,1015,SCI,110,40,31,Lee,Ann
202610,40002,BIO,102,01,LEC,,T,,R,,1300,1415,SCI,120,40,12,Roy,Bo
";

const PEOPLESOFT: &str = "\
Class schedule,2 rows
Class Nbr,Subject,Catalog Nbr,Class Section,Descr,Days & Times,Facility ID,Enrl Cap,Enrl Tot,Instructor Name,Class Status
40001,BIO,101,01,Cells,MoWe 9:00AM - 10:15AM,SCI 110,40,31,\"Lee, Ann\",Active
40002,BIO,102,01,Genes,TuTh 1:00PM - 2:15PM,SCI 120,40,12,\"Roy, Bo\",Active
40003,BIO,103,01,Ferns,TuTh 1:00PM - 2:15PM,SCI 120,40,0,\"Roy, Bo\",Cancelled Section
";

const COLLEAGUE: &str = "\
Synonym;Section Name;Meeting Information;Faculty;Active Students;Capacity
40001;BIO 101-01;08/31/2026-12/11/2026 Lecture Monday, Wednesday 09:00AM - 10:15AM, SCI 110;Lee, Ann;31;40
40002;BIO 102-01;08/31/2026-12/11/2026 Lecture Tuesday, Thursday 01:00PM - 02:15PM, SCI 120;Roy, Bo;12;40
";

const WORKDAY: &str = "\
Course Listing\tCourse Section\tInstructional Format\tDelivery Mode\tMeeting Patterns\tLocations\tInstructors\tEnrollment Count\tSection Capacity
BIO 101 - Cells\tBIO 101-01 - Cells\tLecture\tIn-Person\tMon/Wed | 9:00 AM - 10:15 AM\tSCI 110\tLee, Ann\t31\t40
BIO 102 - Genes\tBIO 102-01 - Genes\tLecture\tIn-Person\tTue/Thu | 1:00 PM - 2:15 PM\tSCI 120\tRoy, Bo\t12\t40
";

const HOMEMADE: &str = "\
Code,Sec,Meets on,Slot of day,Held in,Person teaching,No. registered
BIO 101,01,M W,9:00-10:15,SCI 110,\"Lee, Ann\",31
BIO 102,01,T Th,1:00-2:15,SCI 120,\"Roy, Bo\",12
";

/// Moves every meeting to another of its times and rooms, and expects the user's own sheet to say just that.
#[track_caller]
fn assert_own_sheet_reads_back(reading: &Reading) -> InputFile {
    let (term, mut timetable) = (&reading.term, Timetable::present(&reading.term));
    for (id, meeting) in term.meetings.iter_enumerated() {
        let (times, rooms) = (term.offered_times(id), term.offered_rooms(id));
        let room = rooms.iter().copied().rfind(|&room| Some(room) != meeting.present_room).or(meeting.present_room);
        let others: Vec<_> = times.into_iter().filter(|&time| Some(time) != meeting.present_time).collect();
        let time = others.get(id.index() % others.len().max(1)).copied().or(meeting.present_time).unwrap();
        timetable.placements[id] = Some(Placement { time, room });
    }
    let sheets = reading.own_sheets.write(term, &timetable).unwrap();
    let again = timeweave_ingest::read_timetable(term, &sheets).unwrap_or_else(|faults| panic!("{faults}"));
    for id in term.meetings.indices() {
        assert_eq!(
            again.placements[id],
            timetable.placements[id],
            "{} ({})",
            term.meeting_name(id),
            term.meetings[id].source
        );
    }
    sheets.into_iter().next().unwrap()
}

#[test]
fn the_common_systems_spellings_give_one_timetable_and_take_a_new_one() {
    for export in [BANNER, PEOPLESOFT, COLLEAGUE, WORKDAY, HOMEMADE] {
        let reading = read(&[("export.csv", export)]);
        let expected =
            ["BIO 101-01 MW 09:00-10:15 @SCI 110 by Lee, Ann", "BIO 102-01 TR 13:00-14:15 @SCI 120 by Roy, Bo"];
        assert_eq!(meetings(&reading), expected, "{:#?}", reading.notes);
        assert_eq!(reading.term.sections.iter().map(|section| section.size).collect::<Vec<_>>(), [31, 12], "{export}");
        assert_own_sheet_reads_back(&reading);
    }
}

#[test]
fn the_own_sheet_keeps_its_columns_order_and_spelling() {
    let sheet = assert_own_sheet_reads_back(&read(&[("export.csv", BANNER)]));
    let expected = BANNER.replace("M,,W,,,0900,1015,SCI,110,40,31", ",T,,R,,1300,1415,SCI,120,40,31");
    let expected = expected.replace(",T,,R,,1300,1415,SCI,120,40,12", "M,,W,,,0900,1015,SCI,110,40,12");
    assert_eq!((&*sheet.name, String::from_utf8(sheet.bytes).unwrap()), ("export-updated.csv", expected));
}

#[test]
fn a_doubt_is_stated_with_the_setting_that_settles_it() {
    let export =
        "Term,Course,Days,Time,Odd one\nFall,X,TH,9:00-10:00,7\nFall,Y,T,9:00-10:00,8\nSpring,Z,TH,9:00-10:00,9\n";
    let reading = read(&[("export.csv", export)]);
    assert_eq!(meetings(&reading), ["X R 09:00-10:00", "Y T 09:00-10:00"]);
    assert!(["reading.thursday", "reading.term"].iter().all(|key| reading.notes.concat().contains(key)));
    assert_eq!(reading.understanding.tables[0].left_out[0].rows, [4]);

    let settings =
        "[reading]\nthursday = \"H\"\nterm = \"Spring\"\n[files.\"export.csv\".columns]\n\"Odd one\" = \"size\"\n";
    let reading = read(&[("export.csv", export), ("timeweave.toml", settings)]);
    assert_eq!(meetings(&reading), ["Z TR 09:00-10:00"]);
    assert_eq!(reading.term.sections.first().unwrap().size, 9);
}

#[test]
fn a_dirty_row_is_reported_and_survived_but_a_misread_column_is_refused() {
    let reading = read(&[("export.csv", &BANNER.replace("1300", "13OO"))]);
    assert_eq!((reading.term.sections.len(), reading.term.meetings.len()), (2, 1));
    assert!(reading.notes.concat().contains("row 3, column `BEGIN_TIME`, value `13OO`"), "{:#?}", reading.notes);

    let folder = term(&[("export.csv", "CRN,Days,Time\n1,Xq Zv,9:00-10:00\n2,Qx Vz,9:00-10:00\n")]);
    folder.run(&["check", "term"]).refuses(&["column `Days`", "nor are most"]);
}

#[test]
fn one_room_and_time_is_a_cross_listing_with_one_instructor_and_a_clash_with_two() {
    for (second, clashes) in [("Lee", 0), ("Roy", 1)] {
        let export = format!(
            "CRN,Course,Days,Time,Room,Instructor\n1,CS 419,M,9-10AM,A 1,Lee\n2,CS 819,M,9-10AM,A 1,{second}\n"
        );
        let term = read(&[("export.csv", &export)]).term;
        assert_eq!(check(&term, &Timetable::present(&term)).violations.len(), clashes);
    }
}

#[test]
fn the_real_exports_are_read_whole_and_take_a_new_timetable() {
    let Some(root) = shared("data/registrar") else { return };
    // The sections, and a meeting that shows the file's spelling, as the files themselves give them.
    let exports = [
        ("brynmawr", 503, "ENGL B320-001 TR 14:25-15:45 @DAL119"),
        ("calvin", 37, "MATH-172-B MWRF 08:00-08:50 @NH 259"),
        ("fairfield", 1519, "AC 0011-01C MR 15:30-16:45 in weeks 5-19 @DSB 112"),
        ("georgia-tech", 2164, "ACCT 2101-B MW 09:30-10:45 @172_224"),
        ("hku", 2904, "ENTR3001-2A M 14:30-17:20"),
        ("michigan", 15450, "ARCH 202-002 TR 13:00-16:00 in weeks 1-16 @B100 MLB"),
        ("omaha-pki", 309, "AREN 1030-001 MW 15:00-16:15 @Peter Kiewit Institute 248"),
        ("ucsd", 8688, "ANTH 2-A03 W 09:00-09:50 @PODEM 0132"),
        ("usc-marshall", 696, "ACCT-370-14027 MW 16:00-17:50"),
    ];
    for (name, sections, meeting) in exports {
        let load = |entry: std::fs::DirEntry| {
            InputFile::new(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap())
        };
        let reading =
            read_files(&std::fs::read_dir(format!("{root}/{name}")).unwrap().flatten().map(load).collect::<Vec<_>>());
        assert_eq!(reading.term.sections.len(), sections, "{name}");
        assert!(meetings(&reading).iter().any(|known| known.starts_with(meeting)), "{name} lacks {meeting}");
        assert!(check(&reading.term, &Timetable::present(&reading.term)).unplaced.is_empty(), "{name}");
        assert_own_sheet_reads_back(&reading);
    }
}

#[test]
fn a_class_in_two_places_is_no_clash_and_keeps_its_time() {
    let export = "CRN,Course,Days,Time,Room,Instructor\n1,CS 419,M,9-10AM,A 1; A 2,Lee\n\
        2,CS 500,T,9-10AM,A 1,Roy\n3,CS 500,T,9-10AM,ONLINE,Roy\n";
    let term = read(&[("export.csv", export)]).term;
    assert!(check(&term, &Timetable::present(&term)).is_feasible());
    assert_eq!(term.meetings.indices().map(|id| term.offered_times(id).len()).collect::<Vec<_>>(), [1; 4]);
}

#[test]
fn halves_of_the_term_share_a_room_by_their_names_or_by_a_setting() {
    let export = |first: &str, second: &str| {
        format!(
            "CRN,Course,Session,Days,Time,Room,Instructor\n1,X,{first},M,9-10AM,A 1,Lee\n2,Y,{second},M,9-10AM,A 1,Roy\n"
        )
    };
    let clashes = |export: String, settings: &str| {
        let term = read(&[("export.csv", &export), ("timeweave.toml", settings)]).term;
        check(&term, &Timetable::present(&term)).violations.len()
    };
    assert_eq!(clashes(export("First half", "Second half"), ""), 0);
    assert_eq!(clashes(export("H1", "H2"), ""), 0);
    assert_eq!(clashes(export("XA", "XB"), ""), 1);
    assert_eq!(clashes(export("XA", "XB"), "[reading.sessions]\nXA = \"1-7\"\nXB = \"8-15\"\n"), 0);
}

#[test]
fn the_weeks_that_are_set_for_a_part_of_term_hold_when_it_is_the_only_one() {
    let export = "CRN,Course,Session,Days,Time,Room\n1,X,H2,M,9-10AM,A 1\n";
    let weeks = |settings| {
        let term = read(&[("export.csv", export), ("timeweave.toml", settings)]).term;
        term.meetings[0].present_time.unwrap().weeks.to_string()
    };
    assert_eq!([weeks(""), weeks("[reading.sessions]\nH2 = '8-15'\n")], ["1-15", "8-15"]);
}
