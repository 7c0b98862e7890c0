//! `generate` and `init`.

use timeweave_generate::Campus;

use crate::outputs::solve;
use crate::support::{Folder, repository};

fn generate(folder: &Folder, sections: &str, seed: &str) {
    let run = folder.run(&["generate", "--sections", sections, "--seed", seed, "--out", "campus"]);
    assert_eq!(run.status, 0, "{}", run.stderr);
}

#[test]
fn the_example_is_what_the_generator_writes() {
    let (folder, example) = (Folder::with(&[]), repository("examples/campus"));
    generate(&folder, "60", "1");
    assert_eq!(folder.path("campus").read_dir().unwrap().count(), example.read_dir().unwrap().count());
    for entry in example.read_dir().unwrap().map(Result::unwrap) {
        // Git may have changed the line ends.
        let kept = std::fs::read_to_string(entry.path()).unwrap().replace("\r\n", "\n");
        assert!(folder.read(&format!("campus/{}", entry.file_name().display())) == kept, "{entry:?} differs");
    }
}

#[test]
fn a_campus_has_exactly_the_sections_asked_for() {
    for sections in (1..80).chain([361, 2500]) {
        let files = Campus::new(sections, sections.into()).files().unwrap();
        let table = files.iter().find(|file| file.path == "sections.csv").unwrap();
        let names = str::from_utf8(&table.bytes).unwrap().lines().skip(1).map(|row| row.split(',').next());
        assert_eq!(names.collect::<std::collections::HashSet<_>>().len(), sections as usize);
    }
}

#[test]
fn generate_replaces_a_made_up_campus_and_nothing_else() {
    let folder = Folder::with(&[("mine/rooms.csv", "my rooms")]);
    generate(&folder, "30", "1");
    let first = folder.read("campus/requests.csv");
    generate(&folder, "30", "2");
    assert_ne!(folder.read("campus/requests.csv"), first);
    folder.run(&["generate", "--sections", "30", "--out", "mine"]).refuses(&["rooms.csv", "already exists"]);
    folder.run(&["generate", "--sections", "0", "--out", "none"]).refuses(&["1..=100000"]);
    assert_eq!(folder.path("mine").read_dir().unwrap().count(), 1);
}

#[test]
fn init_never_overwrites() {
    let folder = Folder::with(&[("term/travel.csv", "mine"), ("term.xlsx", "mine"), ("file", "mine")]);
    for path in ["term", "term.xlsx", "file"] {
        folder.run(&["init", path]).refuses(&["already exists"]);
    }
    folder.run(&["init", "term.ods"]).refuses(&["a folder or an .xlsx file"]);
    assert_eq!(["term/travel.csv", "term.xlsx", "file"].map(|name| folder.read(name)), ["mine"; 3]);
    assert!(!folder.path("term/sections.csv").exists());
}

#[test]
fn every_campus_has_a_feasible_timetable_that_enrols_all_its_students() {
    for (sections, seed) in [(1, 1), (2, 2), (7, 3), (60, 1), (150, 4), (900, 5)] {
        let (campus, folder) = (Campus::new(sections, seed), Folder::with(&[]));
        for (place, files) in [("campus", campus.files()), ("proof", campus.proof())] {
            files.unwrap().iter().for_each(|file| folder.write(&format!("{place}/{}", file.path), &file.bytes));
        }
        let summary = folder.run(&["check", "campus", "--timetable", "proof/timetable.csv", "--json"]).summary(0);
        let asked = folder.read("campus/requests.csv").lines().count() as u64 - 1;
        assert_eq!(summary["placed"], sections);
        assert!(summary["requests_met"].as_u64().unwrap() >= asked);
    }
}

#[test]
fn the_example_solves_and_its_report_has_every_part() {
    let folder = Folder::with(&[]);
    generate(&folder, "60", "1");
    assert_eq!(solve(&folder, "campus", &[], 0)["placed"], 60);
    assert!(folder.read("out/group-enrollments.csv").contains("\nBIOL year 1,BIOL 101,BIOL 101-01,BIOL year 1,16\n"));
    let page = folder.read("out/report.html");
    for part in ["Advice", "Cost", "Search", "Room use", "By room", "By instructor", "By department", "By group"] {
        assert!(page.contains(&format!("<h2>{part}</h2>")), "{part}");
    }
}

#[test]
fn the_template_solves_as_it_is() {
    for path in ["term", "new/term.xlsx"] {
        let folder = Folder::with(&[]);
        assert_eq!(folder.run(&["init", path]).status, 0);
        let summary = solve(&folder, path, &[], 0);
        assert_eq!((&summary["placed"], &summary["requests_met"]), (&9.into(), &66.into()), "{path}");
    }
}
