//! More connections and terms than a gateway takes, and runs that wait past their time.

use std::net::TcpStream;

use timeweave_wire::v1::{Role, RunState};

use super::rig::{Api, Farm, Process, counted, get, serve, wait_for};
use super::terms::{crowded, endless, upload};
use crate::support::Folder;

fn gateway(folder: &Folder, settings: &str) -> Process {
    folder.write("serve.toml", format!("cores = 1\n{settings}"));
    serve(folder, &["--config", "serve.toml"])
}

#[test]
fn a_connection_past_the_limit_is_told_so_and_still_gets_a_health_check() {
    let folder = Folder::with(&[]);
    let server = gateway(&folder, "max_connections = 2");
    let url = server.url();
    let hold = || [(); 2].map(|()| TcpStream::connect(&url["http://".len()..]).unwrap());
    // On a slow machine the silent ones may be closed first.
    let held = wait_for("the refusals", || {
        let held = hold();
        let (status, answer) = get(&folder, &format!("{url}/metrics"), &[]);
        let (command, health) =
            (folder.run(&["term", "list", "--server", &url]), get(&folder, &format!("{url}/healthz"), &[]));
        let is_named =
            [answer, command.stderr].iter().all(|words| words.contains("(2)") && words.contains("max_connections"));
        (status == "429" && command.status == 2 && is_named && health.0 == "200").then_some(held)
    });
    drop(held);
    wait_for("a free place", || (get(&folder, &format!("{url}/metrics"), &[]).0 == "200").then_some(()));
}

#[test]
fn terms_that_wait_for_a_run_are_limited_in_number_and_in_size() {
    for (settings, padding) in [("max_unsolved_terms = 2", 0), ("max_unsolved_mb = 1", 600_000)] {
        let folder = Folder::with(&[]);
        let server = gateway(&folder, settings);
        let api = Api::at(&server.url(), None);
        let submit =
            |classes| api.runtime.block_on(api.client.submit(&upload(&(crowded(classes, 1) + &" ".repeat(padding)))));
        let first = submit(4).unwrap();
        assert_eq!(submit(4).unwrap(), first, "the same term counts once");
        submit(5).unwrap();
        let refusal = submit(6).unwrap_err().to_string();
        assert!(refusal.contains(settings.split(' ').next().unwrap()), "{refusal}");
        api.runtime.block_on(api.client.start(first, counted(100, 1))).unwrap();
        submit(6).unwrap();
    }
}

#[test]
fn a_term_that_has_expired_frees_its_place() {
    let folder = Folder::with(&[]);
    let server = gateway(&folder, "max_unsolved_terms = 1\nkeep_artifacts = '1s'");
    let api = Api::at(&server.url(), None);
    for classes in [4, 5] {
        wait_for("a place", || api.runtime.block_on(api.client.submit(&upload(&crowded(classes, 1)))).ok());
    }
}

#[test]
fn a_solve_that_finds_no_worker_ends_when_its_time_is_up() {
    let farm = Farm::of(&[], "");
    farm.folder.write("term.xml", crowded(16, 1));
    let run = farm.folder.run(&["solve", "term.xml", "--out", "out", "--time", "1s", "--server", &farm.api.url]);
    run.ends(3, &["--time ran out", "no ingest worker is running"]);
    farm.api.ends(&run.stderr.split_once("before run ").unwrap().1[..16], RunState::Cancelled);
}

#[test]
fn a_solve_that_has_waited_for_a_worker_is_stopped_with_its_best_so_far() {
    let mut farm = Farm::without(Role::Search);
    farm.folder.write("term.xml", endless());
    let arguments = ["solve", "term.xml", "--out", "out", "--time", "20s", "--server", &farm.api.url];
    let mut client = Process::start(&farm.folder, &mut farm.folder.command(&arguments));
    client.after("no search worker");
    std::thread::sleep(std::time::Duration::from_secs(5));
    farm.add(Role::Search);
    let status = client.status();
    // By the farm's own clock the run had five more seconds, so only the command can have ended it.
    let request = farm.api.client.request(timeweave_wire::v1::ListRunsRequest::default());
    let runs = farm.api.runtime.block_on(farm.api.client.solver().list_runs(request)).unwrap().into_inner().runs;
    assert!(runs[0].cancel_requested, "{runs:?}");
    assert_eq!(status != Some(3), farm.folder.path("out/solution.xml").exists(), "{}", client.log());
}
