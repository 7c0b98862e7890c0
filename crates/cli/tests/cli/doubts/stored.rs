//! Doubts and verdicts on a server.

use super::verdicts::ROWS;
use super::{export, messages, rows, solve};
use crate::store::rig::{Campus, each, text};

/// With the export saved as `spring`.
fn campus() -> Campus {
    let campus = Campus::with(&[("spring/export.csv", &rows(&ROWS))]);
    campus.ok("owner", "term save spring spring");
    campus
}

fn findings(campus: &Campus, status: i32) -> Vec<String> {
    let items = &campus.json("owner", "term findings spring", status)["items"];
    each(items, "grade")
        .into_iter()
        .zip(each(items, "verdict"))
        .map(|(grade, verdict)| format!("{grade} {verdict}"))
        .collect()
}

#[test]
fn a_server_grades_and_improves_as_the_command_does() {
    let campus = Campus::new();
    let folder = export(
        &[&ROWS[..], &["HIS 330,01,Maps,F,09:00,10:00,Hall 1,Yew,38,40"]].concat(),
        "Elm 1,40; Elm 2,40; Hall 1,400",
    );
    for (flags, changed) in [(&[][..], 1), (&["--improve"], 2)] {
        let here = solve(&folder, flags, 0);
        let command = ["solve", "term", "--out", "there", "--iterations", "20000", "--threads", "1", "--json"];
        let mut command = folder.command(&[&command, flags, &["--server", &campus.url]].concat());
        let there = crate::support::Run::from(command.env("TIMEWEAVE_TOKEN", "owner").output().unwrap()).summary(0);
        assert_eq!((&there["changed"], messages(&there, "doubts").len()), (&changed.into(), 1));
        assert_eq!(here["worklist"], there["worklist"]);
        assert_eq!(folder.read("out/findings.csv"), folder.read("there/findings.csv"));
    }
}

#[test]
fn a_verdict_lasts_through_new_files_and_steers_a_run() {
    let campus = campus();
    assert_eq!(findings(&campus, 1), ["fault ", "doubt "]);
    campus.ok("owner", "term mark spring fine --item 1 --note they_swap");
    assert_eq!(findings(&campus, 0), ["doubt ", "fault fine"]);

    campus.folder.write("spring/export.csv", "nothing that can be read\n");
    campus.json("owner", "term save spring spring", 2);
    campus.folder.write("spring/export.csv", rows(&[ROWS[4], ROWS[3], ROWS[2], ROWS[1], ROWS[0]]));
    campus.ok("owner", "term save spring spring");
    assert_eq!(campus.ok("owner", "term findings spring")["items"][1]["note"], "they swap");

    campus.ok("owner", "term mark spring real --section LAW_669-01 --section GEO_103-01");
    assert_eq!(findings(&campus, 1), ["fault real", "fault fine"]);
    let draft = text(&campus.ok("owner", "term solve spring --iterations 3000 --threads 1")["draft"]);
    assert_eq!(campus.ok("owner", &format!("timetable publish spring {draft}"))["changed"], 1);
    assert_eq!(findings(&campus, 0), ["fault fine", " real"]);

    campus.ok("owner", "term mark spring open --item 1");
    assert_eq!(findings(&campus, 1), ["fault ", " real"]);
}

#[test]
fn verdicts_come_from_a_file_and_wrong_ones_are_refused() {
    let campus = campus();
    campus.folder.write("marked.csv", "rule,sections,verdict\nroom clash,ART 130-01;HIS 110-01,fine\n");
    campus.ok("owner", "term mark spring --file marked.csv");
    assert_eq!(findings(&campus, 0), ["doubt ", "fault fine"]);
    campus.run("owner", "term mark spring fine --item 3").refuses(&["no item 3"]);
    campus.run("owner", "term mark spring fine --section HIS_220-01").refuses(&["no finding has HIS 220-01"]);
}

#[test]
fn an_edit_that_makes_a_clash_makes_a_fault_and_one_that_renumbers_keeps_the_doubt() {
    let campus = campus();
    campus
        .folder
        .write("spring/export.csv", rows(&[ROWS[4], ROWS[2], ROWS[0], ROWS[1], &ROWS[3].replace("Elm 1", "Elm 3")]));
    campus.ok("owner", "term save spring spring");
    campus.ok("owner", "term edit spring --cancel HIS_220-01");
    assert_eq!(findings(&campus, 0), ["doubt "]);
    campus.ok("owner", "term edit spring --instructor HIS_110-01=Orr");
    assert_eq!(findings(&campus, 1), ["fault ", "doubt "]);
}
