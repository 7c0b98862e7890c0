//! Terms, their versions and their history.

use serde_json::Value;

use super::rig::{Campus, SECTIONS, each, text};

fn differences(campus: &Campus, versions: &str) -> Vec<String> {
    let line = |one: &Value| ["name", "field", "before", "after"].map(|field| text(&one[field])).join("|");
    let comparison = campus.ok("owner", &format!("term compare fall {versions}"));
    comparison["differences"].as_array().unwrap().iter().filter(|one| one["kind"] != "file").map(line).collect()
}

#[test]
fn each_edit_is_a_version_that_can_be_compared_and_restored() {
    let campus = Campus::new();
    campus.ok("Physics", "term edit fall --instructor PHYS_2=Curie");
    campus.ok("owner", "term edit fall --cancel MATH_2 --note no_demand");
    assert!(differences(&campus, "1 2").contains(&"PHYS 2|instructors|Bohr|Curie".into()));
    assert!(differences(&campus, "2").contains(&"MATH 2|exists|yes|no".into()));

    campus.ok("owner", "term restore fall 2");
    assert!(differences(&campus, "2 4").is_empty());
    campus.ok("owner", "term save fall --set weights.room=0");
    assert_eq!(differences(&campus, "4 5"), ["weights.room|exists|no|yes"]);
    campus.ok("owner", "term save fall term --keep-edits");
    assert!(differences(&campus, "2 6").is_empty());
    campus.ok("owner", "term save fall term");
    assert!(differences(&campus, "1 7").is_empty());

    let first = campus.ok("Physics", "term versions fall --count 4");
    let rest = campus.ok("Physics", &format!("term versions fall --page {}", text(&first["next_page_token"])));
    assert_eq!((&rest["versions"][0]["note"], &rest["next_page_token"]), (&"no demand".into(), &"".into()));
    assert_eq!(rest["versions"][1]["created"]["who"], "the-Physics");
}

#[test]
fn edits_are_made_all_together_or_not_at_all() {
    let campus = Campus::new();
    campus.run("owner", "term edit fall --grow PHYS_2=25 --close-room Hal").refuses(&["did you mean `Hall`"]);
    assert_eq!(campus.ok("owner", "term list")["terms"][0]["version"], 1);
}

#[test]
fn the_history_says_who_did_what() {
    let campus = Campus::new();
    campus.publish("Physics", &campus.solve("Physics", ""));
    let history = campus.run("owner", "term history fall").stdout;
    for (line, words) in history.lines().skip(1).zip([
        "the-Physics  published draft-1 as publication-1",
        "the-Physics  made draft-1 by run",
        "the-Physics  started run",
        "registrar    made version 1: new files",
    ]) {
        assert!(line.starts_with("20") && line.contains(words), "{history}");
    }
    assert_eq!(history.lines().count(), 5);
}

#[test]
fn a_timetable_outlives_new_files_with_other_rows() {
    let campus = Campus::published();
    let (header, rows) = SECTIONS.split_once('\n').unwrap();
    let rows: Vec<&str> = rows.lines().rev().filter(|row| !row.starts_with("PHYS 2")).collect();
    campus.folder.write("term/sections.csv", format!("{header}\nART 1,,Art,,5,1,60,,,,,\n{}\n", rows.join("\n")));
    campus.ok("owner", "term save fall term");
    assert_eq!(
        campus.places("present"),
        ["ART 1: nowhere", "PHYS 1: M 13 Hall", "MATH 2: M 14 M1", "MATH 1: T 13 Hall"]
    );
    assert_eq!(
        each(&campus.ok("owner", "timetable compare fall published present")["meetings"], "section"),
        ["ART 1", "PHYS 2"]
    );

    campus.ok("owner", "term files fall --version 1 --out first");
    assert_eq!(campus.folder.read("first/sections.csv"), SECTIONS);
    campus.run("owner", "term files fall --out first").refuses(&["already exists"]);
}

#[test]
fn files_with_faults_are_kept_to_be_mended_unless_the_term_is_published() {
    let campus = Campus::published();
    campus.folder.write("term/sections.csv", SECTIONS.replace("Bohr,20", "Bohr,abc"));
    let fault = ["sections.csv, row 5", "`abc`"];
    campus.run("owner", "term save fall term").refuses(&fault);
    assert_eq!(campus.ok("owner", "term list")["terms"][0]["version"], 1);

    campus.run("owner", "term save spring term").refuses(&fault);
    campus.run("owner", "term check spring").refuses(&fault);
    campus.run("Physics", "term solve spring").refuses(&["version 1 cannot be read"]);
    campus.ok("owner", "term save spring --set reading.strict=false");
    assert_eq!(campus.ok("owner", "term check spring")["warnings"][0]["value"], "abc");
    assert_eq!(each(&campus.ok("viewer", "term list")["terms"], "name"), ["fall"]);
}

#[test]
fn a_deleted_terms_name_starts_afresh() {
    let campus = Campus::published();
    campus.run("owner", "term save fall term --new").refuses(&["there is a term `fall`"]);
    campus.run("owner", "term delete fall").refuses(&["--for-good"]);
    campus.ok("owner", "term delete fall --for-good");
    campus.run("owner", "timetable list fall").refuses(&["there is no term `fall`"]);
    campus.folder.write("term/sections.csv", SECTIONS.replace("MATH 1,MATH 1", "MATH 0,MATH 1"));
    campus.ok("owner", "term save fall term --new");
    assert_eq!(campus.places("present")[..3], ["MATH 0: T 13 Hall", "MATH 2: M 14 M1", "PHYS 1: nowhere"]);
}
