//! A full disk, a wrong output folder, a closed pipe and a server that vanishes.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use crate::farm::rig::{Api, Process, serve, wait_for};
use crate::farm::terms::endless;
use crate::store::rig::Campus;
use crate::support::{Folder, Run, files_under};

const BINARY: &str = env!("CARGO_BIN_EXE_timeweave");
const SOLVE: &str = "solve term --iterations 2000 --threads 1 --out";

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

/// The template as `term`, solved into `out`.
fn solved() -> Folder {
    let folder = Folder::with(&[]);
    folder.run(&["init", "term"]).ends(0, &[]);
    folder.run(&words(&format!("{SOLVE} out"))).ends(0, &[]);
    folder
}

/// A command whose writes fail once a file has this many blocks of 512 bytes. Only root could fill a real disk.
fn cramped(folder: &Folder, blocks: u32, line: &str) -> Command {
    let mut shell = Command::new("sh");
    let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" {line}");
    shell.current_dir(folder.path("")).args(["-c", &script, BINARY]);
    shell
}

#[test]
fn a_full_disk_leaves_every_file_as_it_was() {
    let folder = solved();
    folder.run(&words("generate --sections 60 --out campus")).ends(0, &[]);
    let before = files_under(&folder.path(""));
    // Each has room for its first files, and not for all.
    for (blocks, line) in [
        (8, "solve campus --iterations 2000 --threads 1 --out out"),
        (8, "what-if term --close-room 'Elm 102' --iterations 2000 --threads 1 --out out"),
        (8, "rooms term --out out"),
        (16, "generate --sections 60 --seed 2 --out campus"),
        (4, "init new"),
        (4, "init new.xlsx"),
    ] {
        Run::from(cramped(&folder, blocks, line).output().unwrap()).ends(3, &["cannot write", "there is space"]);
        assert!(files_under(&folder.path("")) == before, "{line}");
    }
}

#[test]
fn a_gateway_with_a_full_disk_says_so_and_keeps_what_it_has() {
    let folder = solved();
    let server = Process::start(&folder, &mut cramped(&folder, 2000, "serve --listen 127.0.0.1:0 --cores 1"));
    let ask = |line: &str| folder.run(&words(&format!("{line} --json --server {}", server.url())));
    ask("term save fall term").summary(0);
    folder.write("term/notes.txt", "Too much to keep.\n".repeat(100_000));
    ask("term save fall term").ends(3, &["disk has space"]);
    assert_eq!(ask("term save fall --set weights.room=2").summary(0)["version"]["number"], 2);

    let backup = cramped(&folder, 8, &format!("backup copy.db --server {}", server.url())).output().unwrap();
    Run::from(backup).ends(3, &["cannot write copy.db"]);
    assert!(!folder.path("copy.db").exists());
}

#[test]
fn a_read_only_folder_or_database_is_refused_before_any_work() {
    let folder = solved();
    folder.write("term.xml", endless());
    drop(timeweave_store::Store::open(&folder.path("data")).unwrap());
    // Root may write anywhere, so it runs a copy as somebody else.
    let is_root = fs::metadata(folder.path("")).unwrap().uid() == 0;
    assert!(Command::new("cp").arg(BINARY).arg(folder.path("timeweave")).status().unwrap().success());
    let allow = |name, mode| fs::set_permissions(folder.path(name), fs::Permissions::from_mode(mode)).unwrap();
    for (name, mode) in [("", 0o755), ("out", 0o555), ("data", 0o777), ("data/timeweave.db", 0o444)] {
        allow(name, mode);
    }
    let before = files_under(&folder.path("out"));
    for (line, message) in [
        ("solve term.xml --time 1h --out out", "cannot write out"),
        ("init out/new", "you may write there"),
        ("serve --listen 127.0.0.1:0 --data out", "a folder that you may write to"),
        ("serve --listen 127.0.0.1:0 --data data", "timeweave.db is read-only"),
    ] {
        let mut command = Command::new(folder.path("timeweave"));
        if is_root {
            command.uid(65534);
        }
        let mut process = Process::start(&folder, command.current_dir(folder.path("")).args(words(line)));
        assert!(process.status() == Some(3) && process.log().contains(message), "{line}");
    }
    assert!(files_under(&folder.path("out")) == before);
    allow("out", 0o755);
}

#[test]
fn no_command_replaces_its_input_or_a_file_of_the_users() {
    let folder = solved();
    folder.write("mine/timetable.xlsx", "a week's work");
    folder.write("theirs/summary.json", r#"{"of": "another program"}"#);
    folder.write("late/unmet.csv", "a list of my own");
    std::os::unix::fs::symlink("term", folder.path("link")).unwrap();
    let before = files_under(&folder.path(""));
    for (line, message) in [
        (&*format!("{SOLVE} link"), "is the input folder"),
        ("rooms term --out term", "is the input folder"),
        (&format!("{SOLVE} term/rooms.csv"), "is a file"),
        (&format!("{SOLVE} out --from out/timetable.csv"), "timetable.csv would replace an input"),
        (&format!("{SOLVE} mine"), "timetable.xlsx would replace a file that no earlier run wrote"),
        (&format!("{SOLVE} theirs"), "summary.json would replace"),
        (&format!("{SOLVE} late"), "unmet.csv would replace"),
    ] {
        folder.run(&words(line)).refuses(&[message]);
    }
    assert!(files_under(&folder.path("")) == before);
}

#[test]
fn a_stored_terms_files_take_nothing_out_of_a_folder_of_results() {
    let campus = Campus::published();
    campus.ok("owner", "timetable files fall published --out out");
    let before = files_under(&campus.folder.path("out"));
    campus.ok("owner", "term files fall --out out");
    let after = files_under(&campus.folder.path("out"));
    assert!(after.len() > before.len() && before.iter().all(|(path, bytes)| after.get(path) == Some(bytes)));
}

fn closed_pipe() -> Stdio {
    std::io::pipe().unwrap().1.into()
}

#[test]
fn a_closed_pipe_changes_no_commands_work_or_status_and_a_full_output_is_an_error() {
    let campus = Campus::published();
    let folder = &campus.folder;
    folder.write("term.xml", crate::itc_check::PROBLEM);
    folder.write("set/p.xml", crate::itc_check::PROBLEM);
    let command = |line: &str| {
        let mut command = folder.command(&words(line));
        command.env("TIMEWEAVE_SERVER", &campus.url).env("TIMEWEAVE_TOKEN", "owner");
        command
    };
    for (line, status) in [
        ("--help", 0),
        ("completions bash", 0),
        ("init new", 0),
        ("generate --sections 5 --out campus", 0),
        (&*format!("{SOLVE} out"), 0),
        ("check term", 1),
        ("check term --json", 1),
        ("rooms term --out few", 0),
        ("what-if term --close-room M1 --iterations 2000 --threads 1", 1),
        ("alternatives term.xml --section b", 0),
        ("bench set --seeds 1 -- --threads 1", 0),
        ("term show fall", 0),
        ("timetable show fall published", 0),
        ("events status", 0),
        ("token list", 0),
        ("backup copy.db", 0),
    ] {
        let run = Run::from(command(line).stdout(closed_pipe()).output().unwrap());
        assert_eq!((run.status, &*run.stderr), (status, ""), "{line}");
    }
    assert!(folder.path("out/summary.json").exists() && folder.path("copy.db").exists());
    assert_eq!(command("check nothing").stderr(closed_pipe()).status().unwrap().code(), Some(2));

    if let Ok(full) = fs::OpenOptions::new().write(true).open("/dev/full") {
        Run::from(command("check term --json").stdout(full).output().unwrap()).ends(3, &["standard output"]);
    }
}

#[test]
fn a_secret_that_nobody_reads_is_an_error_that_says_what_to_revoke() {
    let campus = Campus::published();
    for line in ["token create reader --role viewer", "timetable calendar fall --json"] {
        let mut command = campus.folder.command(&words(line));
        command.env("TIMEWEAVE_SERVER", &campus.url).env("TIMEWEAVE_TOKEN", "owner").stdout(closed_pipe());
        let run = Run::from(command.output().unwrap());
        let tokens = campus.ok("owner", "token list");
        let newest = tokens["tokens"].as_array().unwrap().iter().filter_map(|token| token["id"].as_u64()).max();
        run.ends(3, &["cannot show the new secret", &format!("token revoke {}`", newest.unwrap())]);
    }
}

#[test]
fn a_server_serves_with_nobody_reading_its_log() {
    let folder = solved();
    let mut shell = Command::new("sh");
    shell.current_dir(folder.path("")).stdin(Stdio::null());
    // `true` has gone by the time that anything is logged.
    let script =
        "mkfifo log; true <log & exec 2>log; wait; exec \"$0\" serve --listen 127.0.0.1:0 --cores 1 --log debug";
    let server = Process::start(&folder, shell.args(["-c", script, BINARY]));
    folder.run(&words(&format!("{SOLVE} again --server {}", server.url()))).ends(0, &[]);
}

#[test]
fn a_server_that_vanishes_in_a_run_is_waited_for_and_then_given_up() {
    let folder = solved();
    folder.write("term.xml", endless());
    let (before, mut server) = (files_under(&folder.path("out")), serve(&folder, &["--cores", "1"]));
    let url = server.url();
    let line = format!("solve term.xml --time 1h --out out --server {url} --patience 1s");
    let (mut solve, api) = (Process::start(&folder, &mut folder.command(&words(&line))), Api::at(&url, None));
    let id = wait_for("the run", || {
        let runs = api.runtime.block_on(api.client.solver().list_runs(timeweave_wire::v1::ListRunsRequest::default()));
        Some(runs.ok()?.into_inner().runs.pop()?.id)
    });
    api.until_feasible(&id);
    server.kill();
    assert_eq!(solve.status(), Some(3));
    for part in [format!("has gone away during run {id}"), format!("error: cannot reach {url}")] {
        assert!(solve.log().contains(&part), "no `{part}`");
    }
    assert!(files_under(&folder.path("out")) == before);
}
