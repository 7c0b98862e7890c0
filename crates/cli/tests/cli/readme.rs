//! The commands that the README shows, run by a shell in the order in which it shows them.

use std::path::Path;
use std::process::Command;

use crate::farm::rig::{Process, get};
use crate::support::{Folder, Run, repository};

const BINARY: &str = env!("CARGO_BIN_EXE_timeweave");
/// What the README takes to be the reader's own.
const EXPORT: [(&str, &str); 2] = [
    (
        "fall2018.csv",
        "CRN,Subject,Number,Days,Time,Room,Enrolled,Instructor\n1001,ART,101,MW,9:00am-10:15am,Elm 101,20,Ash\n\
         1002,ART,205,MW,9:00am-10:15am,Elm 101,18,Birch\n1003,ART,310,TR,1:00pm-2:15pm,Elm 102,22,Ash\n\
         1004,ART,320,TR,1:00pm-2:15pm,Elm 103,21,Birch\n",
    ),
    ("rooms.csv", "Room,Seats\nElm 101,30\nElm 102,30\nElm 103,30\n"),
];

fn readme() -> String {
    std::fs::read_to_string(repository("README.md")).unwrap()
}

fn shell(folder: &Folder, line: &str) -> Command {
    let path = format!("{}:{}", Path::new(BINARY).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.current_dir(folder.path("")).env("PATH", path).args(["-c", &format!("exec {line}")]);
    shell
}

#[test]
fn every_command_in_a_block_does_what_it_says() {
    let (readme, folder) = (readme(), Folder::with(&EXPORT));
    folder.copy(&repository("examples/campus"), "examples/campus");
    let blocks = readme.split("```sh\n").skip(1).map(|block| block.split("```").next().unwrap());
    // That one is what is running now.
    let lines: Vec<&str> = blocks.flat_map(str::lines).filter(|line| !line.starts_with("tests/run")).collect();
    assert!(lines.len() >= 7);
    for line in lines {
        let mut command = line.split(" #").next().unwrap().replace("cargo run --release --", "timeweave");
        let words: Vec<String> = command.split_whitespace().map(str::to_owned).collect();
        // Moves in place of the clock, so that a loaded machine gives the same result.
        if ["solve", "what-if"].contains(&&*words[1]) {
            command += " --iterations 20000 --threads 1";
        }
        let run = Run::from(shell(&folder, &command).output().unwrap());
        // The export has a clash for `check` to find.
        assert_eq!(run.status, i32::from(words[1] == "check"), "{line}\n{}{}", run.stdout, run.stderr);
        if let Some(at) = words.iter().position(|word| word == "--out") {
            assert!(folder.path(&words[at + 1]).join("report.html").is_file(), "{line}");
        }
    }
}

#[test]
fn serve_prints_the_address_of_the_page() {
    let folder = Folder::with(&[]);
    assert!(readme().contains("`timeweave serve`"));
    let server = Process::start(&folder, shell(&folder, "timeweave serve").env("TIMEWEAVE_LISTEN", "127.0.0.1:0"));
    let (status, page) = get(&folder, &server.url(), &[]);
    assert!(status == "200" && page.contains("<title>"), "{status} {page}");
}

#[test]
fn bash_completes_a_command_and_its_flags() {
    let script = r#"source <("$0" completions bash)
        offer() { COMP_WORDS=(timeweave "$@") COMP_CWORD=$#; _timeweave timeweave "${@: -1}"; echo "${COMPREPLY[@]}"; }
        offer wha; offer solve --keep"#;
    let run = Run::from(Command::new("bash").args(["-c", script, BINARY]).output().unwrap());
    assert_eq!(run.stdout, "what-if\n--keep-times\n", "{}", run.stderr);
}
