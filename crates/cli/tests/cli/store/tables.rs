//! A stored term's tables and files, changed one at a time.

use serde_json::{Value, json};

use super::rig::{Campus, MATHEMATICIAN, text};
use crate::farm::rig::get;
use crate::support::repository;

const EXPORT: &str = "\
CRN,Subject,Course Number,Sec,Days,Time,Location,Faculty,Enrolled,Start Date,End Date
101,ART,101,01,TTh,9:00 AM-10:15 AM,Elm 1,Ann Lee,20,08/31/2026,12/11/2026
102,ART,301,01,MW,1:00 PM-2:15 PM,Elm 2,Bo Roy,10,08/31/2026,12/11/2026
103,BIO,101,01,F,2:00 PM-3:00 PM,Elm 2,Cy Day,10,08/31/2026,12/11/2026
";

impl Campus {
    /// The status and the body of one of the page's calls.
    fn post(&self, who: Option<&str>, call: &str, arguments: &[&str]) -> (String, String) {
        let token = who.map(|who| self.token(who));
        let signed = token.iter().flat_map(|token| ["--oauth2-bearer", token]).chain(arguments.iter().copied());
        get(&self.folder, &format!("{}/api/{call}", self.url), &signed.collect::<Vec<_>>())
    }

    fn try_page(&self, call: &str, mut request: Value) -> (String, String) {
        request["term"] = "fall".into();
        self.post(Some("owner"), call, &["-H", "Content-Type: application/json", "--data-binary", &request.to_string()])
    }

    #[track_caller]
    fn page(&self, call: &str, request: Value) -> Value {
        let (status, body) = self.try_page(call, request);
        assert_eq!(status, "200", "{body}");
        serde_json::from_str(&body).unwrap()
    }

    fn shown(&self) -> Value {
        self.page("ShowTables", json!({}))["shown"].take()
    }

    /// Types in cells, each by its row and its header, and saves.
    #[track_caller]
    fn retype(&self, label: &str, cells: &[(u32, &str, &str)]) -> Value {
        let shown = self.shown();
        let sheet = shown["sheets"].as_array().unwrap().iter().find(|sheet| sheet["label"] == label).unwrap();
        let place = |header: &str| sheet["columns"].as_array().unwrap().iter().position(|it| it["header"] == header);
        let cells: Vec<_> = cells.iter().map(|&(row, header, text)| (row, place(header).unwrap(), text)).collect();
        self.page("SaveTables", json!({"stamp": shown["stamp"], "changes": [{"sheet": label, "cells": cells}]}))
    }

    #[track_caller]
    fn file(&self, name: &str) -> String {
        _ = std::fs::remove_dir_all(self.folder.path("got"));
        self.ok("owner", "term files fall --out got");
        self.folder.read(&format!("got/{name}"))
    }

    fn sizes(&self, term: &str) -> Vec<String> {
        let sections = self.ok("owner", &format!("term show {term}"))["sections"].take();
        sections.as_array().unwrap().iter().map(|it| format!("{} {}", text(&it["name"]), it["size"])).collect()
    }

    fn edit(&self, edits: Value) {
        self.page("EditTerm", json!({ "edits": edits }));
    }

    fn of_export() -> Self {
        let campus = Self::new();
        campus.folder.write("export/fall.csv", EXPORT);
        campus.ok("owner", "term save fall export --set term.first_date=2026-08-31 --set term.last_date=2026-12-11");
        campus
    }
}

fn every_kind_of_edit() -> Value {
    json!([
        {"resize_section": {"section": "MATH 2", "size": 25}},
        {"set_instructors": {"section": "PHYS 2", "instructors": ["Meitner"]}},
        {"set_room": {"room": "Loft", "capacity": 40, "features": ["sink"]}},
        {"add_section": {"section": "PHYS 3", "like": "PHYS 1"}},
        {"set_features": {"section": "PHYS 3", "features": ["sink"]}},
        {"pin_section": {"section": "PHYS 1", "meetings": [{"time": {"days": "W", "start": "13:00", "end": "14:00"}}]}},
        {"set_instructor_availability": {"instructor": "Meitner", "unavailable": [{"days": "F"}]}},
        {"close_room": {"room": "M1", "closure": "paint", "during": [{"days": "W"}]}},
        {"cancel_section": {"section": "MATH 1"}},
        {"add_request": {"student": "Newcomer", "course": "PHYS 2"}},
    ])
}

#[test]
fn only_the_registrar_has_the_tables() {
    let campus = Campus::published();
    let stamp = |campus: &Campus| campus.shown()["stamp"].clone();
    let split = json!({"meetings": {"section": "PHYS 2", "shapes":
        [{"days": 1, "minutes": 90, "first_date": "", "last_date": "", "weeks": ""}]}});
    let calls = "ShowTables CheckTables SaveTables ShowShapes Reshape GetTermFile GetTemplate MakePlain GetWorkbook ChangeFiles";
    for call in calls.split(' ') {
        let request = match call {
            "GetWorkbook" => json!({"term": "fall"}),
            _ => {
                json!({"term": "fall", "timetable": "published", "stamp": stamp(&campus), "file": "rooms.csv", "change": split})
            }
        };
        let (request, header) = (request.to_string(), "header={\"term\":\"fall\"}");
        let arguments = match call {
            "ChangeFiles" => ["--form-string", header, "--form-string", "remove=preferences.csv"],
            _ => ["-H", "Content-Type: application/json", "--data-binary", &request],
        };
        let roles = [(None, "401"), (Some("feed"), "403"), (Some("viewer"), "403"), (Some("Physics"), "403")];
        for (who, expected) in roles.into_iter().chain([(Some("registrar"), "200")]) {
            let (status, body) = campus.post(who, call, &arguments);
            assert_eq!(status, expected, "{call} by {who:?}: {body}");
            assert!(expected == "200" || !body.contains(MATHEMATICIAN));
        }
    }
}

#[test]
fn plain_tables_take_in_their_edits_and_have_the_last_word() {
    let campus = Campus::new();
    campus.edit(every_kind_of_edit());
    let (before, shown) = (campus.sizes("fall"), campus.shown());
    let standing = super::rig::each(&shown["edits"], "sentence");
    assert_eq!(standing, ["M1 is closed on W: paint", "MATH 1 is cancelled"]);
    assert_eq!(shown["student_edits"], 1);

    // The file said 20 all along, and the edit must not go on overruling it.
    assert_eq!(campus.retype("sections.csv", &[(3, "size", "20")])["faults"], json!([]));
    assert_eq!(campus.sizes("fall"), before.iter().map(|it| it.replace("MATH 2 25", "MATH 2 20")).collect::<Vec<_>>());
    let differences = campus.ok("owner", "term compare fall 2 3")["differences"].take();
    let of_term = differences.as_array().unwrap().iter().filter(|it| it["kind"] != "file");
    // Bohr, whom an edit has left with nothing to teach, is in no table.
    let fields = of_term.map(|it| format!("{} {}", text(&it["name"]), text(&it["field"])));
    assert_eq!(fields.collect::<Vec<_>>(), ["Bohr exists", "MATH 2 size", "MATH 2 limit"]);
    assert!(campus.file("unavailable.csv").contains("Meitner,F") && campus.file("rooms.csv").contains("Loft,40"));

    let (shown, cancelled) = (campus.shown(), &shown["edits"][1]["key"]);
    campus.page("SaveTables", json!({"stamp": shown["stamp"], "taken_back": [cancelled]}));
    assert_eq!(campus.sizes("fall")[0], "MATH 1 80");
    assert_eq!(campus.try_page("SaveTables", json!({"stamp": shown["stamp"]})).0, "409");
}

#[test]
fn an_export_keeps_its_form_and_its_edits_until_their_cells_are_typed_over() {
    let campus = Campus::of_export();
    let grow = |section: &str| json!({"resize_section": {"section": section, "size": 15}});
    campus.edit(json!([grow("ART 301-01"), grow("BIO 101-01")]));
    let remarks = campus.retype("fall.csv", &[(3, "Enrolled", "12"), (2, "Faculty", "=Eve")]);
    assert_eq!(remarks["notes"], json!(["Your change takes the place of the edit “ART 301-01 needs 15 seats”."]));
    assert_eq!(campus.sizes("fall"), ["ART 101-01 20", "ART 301-01 12", "BIO 101-01 15"]);
    assert_eq!(campus.file("fall.csv"), EXPORT.replace("Bo Roy,10", "Bo Roy,12").replace("Ann Lee", "'=Eve"));

    campus.page("MakePlain", json!({"saves": true}));
    assert_eq!(campus.sizes("fall"), ["ART 101-01 20", "ART 301-01 12", "BIO 101-01 15"]);
    assert_eq!(campus.shown()["edits"], json!([]));
}

#[test]
fn each_faulty_cell_is_named_and_nothing_is_saved() {
    let campus = Campus::new();
    let cells: Vec<_> = (2..=5).map(|row| (row, "size", "many")).collect();
    let faults = campus.retype("sections.csv", &cells)["faults"].take();
    let at = faults.as_array().unwrap().iter().map(|it| format!("{} {}", it["row"], text(&it["column"])));
    assert_eq!(at.collect::<Vec<_>>(), ["2 size", "3 size", "4 size", "5 size"]);
    let far = campus.retype("sections.csv", &[(4_000_000_000, "size", "1")]);
    assert!(text(&far["faults"][0]["problem"]).contains("too far"));
    assert_eq!(campus.ok("owner", "term versions fall")["versions"].as_array().unwrap().len(), 1);
}

#[test]
fn rows_are_added_to_a_workbook_and_removed_from_it() {
    let campus = Campus::new();
    campus.ok("owner", "term workbook fall --out fall.xlsx");
    campus.ok("owner", "term save fall fall.xlsx");
    let added = [(5, "room", "Loft"), (5, "capacity", "9"), (6, "room", "Barn"), (6, "capacity", "7")];
    assert_eq!(campus.retype("fall.xlsx, sheet rooms", &added)["faults"], json!([]));
    campus.retype("fall.xlsx, sheet rooms", &[(5, "room", ""), (5, "capacity", "")]);
    let rooms = campus.ok("owner", "term show fall")["rooms"].take();
    assert_eq!(super::rig::each(&rooms, "name"), ["Hall", "M1", "P1", "Barn"]);
}

#[test]
fn the_workbook_reads_back_with_every_edit() {
    let campus = Campus::new();
    campus.edit(every_kind_of_edit());
    assert_eq!(campus.ok("owner", "term workbook fall --out fall.xlsx")["notes"], json!([]));
    campus.ok("owner", "term save fall fall.xlsx");
    let differences = campus.ok("owner", "term compare fall 2 3")["differences"].take();
    let of_term: Vec<_> = differences.as_array().unwrap().iter().filter(|it| it["kind"] != "file").collect();
    // The two whom the edits leave with nothing to teach are in no table.
    assert_eq!(of_term.iter().map(|it| text(&it["name"])).collect::<Vec<_>>(), ["Bohr", "Noether"]);
}

#[test]
fn one_file_is_added_replaced_or_removed_and_all_else_stays() {
    let campus = Campus::new();
    campus.ok("owner", "term save fall --set weights.room=3");
    campus.edit(json!([{"set_room": {"room": "M1", "capacity": 33}}]));
    campus.folder.write("new/rooms.csv", "room,capacity\nHall,100\nM1,31\nP1,30\nLoft,9\n");
    campus.folder.write("new/timeweave.toml", "not sent");
    let run = campus.run("owner", "term save fall --add new/rooms.csv --remove preferences.csv");
    run.says(0, &["Made version 4", "read 4 rows as rooms", "“M1 is a room of 33 seats” still holds"]);
    let reading = campus.ok("owner", "term check fall");
    assert_eq!(reading["settings"][0]["key"], "weights.room");
    assert_eq!(super::rig::each(&reading["tables"], "table"), ["patterns", "requests", "rooms", "sections"]);

    campus.folder.write("rooms.csv", "room,capacity\nHall,100\n");
    campus.folder.write("shopping.csv", "fruit,colour\npear,green\n");
    campus.run("owner", "term save fall --add rooms.csv").says(2, &["Nothing was saved", "no room `M1`"]);
    campus.run("owner", "term save fall --add shopping.csv").says(2, &["would not be read"]);
    campus.run("owner", "term save fall --remove sections.csv").says(2, &["no table of sections"]);
    campus.run("owner", "term save fall --remove nothing.csv").refuses(&["no file `nothing.csv`", "rooms.csv"]);
    assert_eq!(campus.ok("owner", "term versions fall")["versions"][0]["number"], 4);
}

fn shaped(section: &str, days: u32, minutes: u32, dates: [&str; 2]) -> Value {
    let shape = json!({"days": days, "minutes": minutes, "first_date": dates[0], "last_date": dates[1], "weeks": ""});
    json!({"change": {"meetings": {"section": section, "shapes": [shape]}}})
}

fn joined(section: &str, with: &str) -> Value {
    json!({"change": {"cross_list": {"section": section, "with": with}}})
}

#[test]
fn a_section_of_an_export_is_reshaped_in_that_files_spelling() {
    let campus = Campus::of_export();
    campus.page("Reshape", shaped("ART 101-01", 2, 90, ["2026-10-19", "2026-12-11"]));
    assert!(campus.file("fall.csv").contains("TTh,9:00 AM-10:30 AM,Elm 1,Ann Lee,20,2026-10-19,"));
    campus.page("Reshape", joined("BIO 101-01", "ART 301-01"));
    assert!(campus.file("fall.csv").contains("MW,1:00 PM-2:15 PM,Elm 2,Cy Day,10,08/31/2026,12/11/2026,ART 301-01"));
    assert_eq!(campus.places("present").len(), 2);
    campus.page("Reshape", shaped("ART 101-01", 3, 50, ["2026-10-19", "2026-12-11"]));
    assert_eq!(campus.places("present")[0], "ART 101-01: nowhere");
}

#[test]
fn a_time_of_four_digits_is_written_with_four() {
    let campus = Campus::new();
    campus.folder.write("export/fall.csv", "Course,Schedule\nART 101,MR 0800am-0915am\nART 102,TF 0930am-1045am\n");
    campus.ok("owner", "term save fall export");
    campus.page("Reshape", shaped("ART 101", 2, 95, ["", ""]));
    assert!(campus.file("fall.csv").contains("MR 0800am-0935am"));
}

#[test]
fn plain_sections_are_reshaped_joined_and_parted() {
    let campus = Campus::new();
    campus.page("Reshape", shaped("MATH 2", 1, 90, ["", "2026-10-16"]));
    assert!(campus.file("sections.csv").contains("Hilbert,20,1,90,M,14:00,15:30,M1,,2026-10-16"));
    campus.page("Reshape", joined("PHYS 2", "MATH 2"));
    assert_eq!(campus.places("present").len(), 3);
    campus.page("Reshape", joined("MATH 2", ""));
    assert_eq!(campus.places("present").len(), 4);
    for (request, reason) in [
        (shaped("PHYS 1", 2, 45, ["", ""]), "none of the term's teaching times"),
        (shaped("PHYS 1", 9, 60, ["", ""]), "from 1 to 7"),
        (shaped("MATH 1", 1, 700, ["", ""]), "after midnight"),
        (shaped("MATH 1", 1, 60, ["2027-03-01", ""]), "outside the term"),
        (joined("MATH 1", "MATH 1"), "cannot meet with"),
        (joined("MATH 1", "MATH 9"), "MATH 9"),
    ] {
        let (status, body) = campus.try_page("Reshape", request);
        assert!(status == "400" && body.contains(reason), "{status} {body}");
    }
}

#[test]
fn a_group_of_a_grid_is_split_anew() {
    let campus = Campus::new();
    campus.folder.copy(&repository("crates/cli/tests/cases/reading/week-grid"), "grid");
    campus.folder.write("grid/groups.csv", "group,students\nYear 1,30\n");
    campus.ok("owner", "term save fall grid");
    campus.page("Reshape", json!({"change": {"split": {"group": "Year 1", "parts": "18; 12"}}}));
    assert_eq!(
        campus.page("ShowShapes", json!({"timetable": "present", "group": "Year 1"}))["groups"],
        json!({"Year 1": [18, 12]})
    );
}
