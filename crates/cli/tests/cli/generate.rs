//! `generate` and `init`.

use std::path::Path;

use timeweave_generate::Campus;

use crate::support::Folder;

fn generate(folder: &Folder, sections: &str, seed: &str) {
    let run = folder.run(&["generate", "--sections", sections, "--seed", seed, "--out", "campus"]);
    assert_eq!(run.status, 0, "{}", run.stderr);
}

#[test]
fn the_example_is_what_the_generator_writes() {
    let (folder, example) = (Folder::with(&[]), Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/campus"));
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
