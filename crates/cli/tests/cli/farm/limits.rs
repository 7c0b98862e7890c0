//! Requests past a gateway's limits.

use serde_json::json;
use timeweave_gateway::MOST_EVENTS;
use timeweave_wire::v1::{self, RunState};
use tonic::Code;

use super::events::{Desk, add, counts};
use super::rig::{Farm, get, timed};
use super::terms::{crowded, upload};
use crate::support::Folder;

#[test]
fn a_request_that_is_too_large_is_refused_whole_by_every_way_in() {
    let folder = Folder::with(&[]);
    let (_server, desk) = Desk::alone(&folder, "");
    let event = add(1, "S7", "MAT 110-1").to_string();
    for (path, body, limit) in [
        ("events?term=fall", event.clone() + &" ".repeat(16 << 20), "over 16 MB"),
        ("events?term=fall", event + &"\n{}".repeat(MOST_EVENTS), "over 100000 events"),
        ("api/ListTerms", "{}".to_owned() + &" ".repeat(4 << 20), "over 4 MB"),
    ] {
        folder.write("body", body);
        let flags = ["-H", "Content-Type: application/json", "--data-binary", "@body"];
        let (status, answer) = get(&folder, &format!("{}/{path}", desk.url), &flags);
        assert!(status == "413" && answer.contains(limit), "{status} {answer}");
    }
    let edit = json!({"add_request": {"student": "S".repeat(1000), "course": "MAT 110"}});
    folder.write("edits.json", json!(vec![edit; 4500]).to_string());
    desk.run(&["term", "edit", "fall", "--edits", "edits.json"]).refuses(&["over 4 MB"]);
    assert_eq!(desk.json(&["term", "show", "fall"], 0)["version"], 1);
}

fn adds(count: usize) -> Vec<serde_json::Value> {
    (0..count).map(|number| add(number, &format!("N{number}"), "MAT 110-1")).collect()
}

#[test]
fn events_past_the_rate_are_refused_with_when_to_send_them_again() {
    let folder = Folder::with(&[]);
    let (_server, desk) = Desk::alone(&folder, "max_events_per_minute = 1");
    assert_eq!(counts(&desk.send("fall", &adds(30))), [30, 0, 0, 0]);
    folder.write("body", add(99, "Late", "MAT 110-1").to_string());
    let (status, answer) = get(&folder, &format!("{}/events?term=fall", desk.url), &["-i", "--data-binary", "@body"]);
    assert!(
        status == "429" && answer.contains("retry-after: 1") && answer.contains("max_events_per_minute"),
        "{answer}"
    );
    assert_eq!(counts(&desk.json(&["events", "status", "fall"], 0)["terms"][0]), [30, 0, 0, 0]);
}

#[test]
fn the_command_that_sends_events_waits_its_turn() {
    let folder = Folder::with(&[]);
    let (_server, desk) = Desk::alone(&folder, "max_events_per_minute = 60");
    folder.write("late.json", add(99, "Late", "MAT 110-1").to_string());
    desk.send("fall", &adds(62));
    assert_eq!(counts(&desk.json(&["events", "send", "fall", "late.json"], 0)), [1, 0, 0, 0]);
}

#[test]
fn a_full_backlog_refuses_new_runs_of_both_kinds_until_one_ends() {
    // With no workers, every run waits.
    let farm = Farm::of(&[], "max_runs = 2");
    let (api, folder) = (&farm.api, &farm.folder);
    folder.write("term.xml", crowded(16, 1));
    let command = |line: &str| folder.run(&line.split(' ').chain(["--server", &api.url, "--json"]).collect::<Vec<_>>());
    let term_id = api.runtime.block_on(api.client.submit(&upload(&crowded(16, 1)))).unwrap();
    let start = |request_id: &str| {
        let (term_id, options) = (term_id.clone(), Some(timed(60, 1)));
        let request = v1::StartRunRequest { term_id, options, request_id: request_id.into() };
        api.runtime.block_on(api.client.solver().start_run(request)).map(|run| run.into_inner().id)
    };
    command("term save fall term.xml").summary(0);
    command("term solve fall --no-wait").summary(0);
    let first = start("first").unwrap();

    assert_eq!(start("second").unwrap_err().code(), Code::ResourceExhausted);
    command("term solve fall --no-wait").refuses(&["raise max_runs"]);
    command("solve term.xml --out out").refuses(&["raise max_runs"]);
    assert_eq!(start("first").unwrap(), first);

    api.cancel(&first);
    api.ends(&first, RunState::Cancelled);
    start("second").unwrap();
}
