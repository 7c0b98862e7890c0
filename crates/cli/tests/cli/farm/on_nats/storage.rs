//! Farms on a JetStream that has little room, or none.

use serde_json::{Value, json};
use timeweave_bus::Shelf;
use timeweave_wire::v1::{Role, RunState};

use crate::farm::broker::{Sender, for_fall};
use crate::farm::events::{add, counts};
use crate::farm::rig::{Farm, counted, wait_for};
use crate::farm::terms::{crowded, upload};

const SMALL: &str = "jetstream { max_file_store: 8MB }";
const STREAMS: [&str; 9] =
    ["ARTIFACTS", "RECORDS", "EVENTS", "EDITS", "INGEST", "CONFLICTS", "PREPROCESS", "SEARCH", "ASSIGN"];

fn account(limits: &str) -> String {
    format!(
        "accounts {{ FARM {{ jetstream {{ {limits} }}, users: [{{ user: farm, password: x }}] }} }}\nno_auth_user: farm"
    )
}

fn enrol(at: usize) -> Value {
    add(at, &format!("N{at}"), "MAT 110-1")
}

/// The sum of the streams' limits, if each has one.
fn bound(sender: &mut Sender) -> Option<u64> {
    STREAMS.iter().map(|name| sender.stream(name)["config"]["max_bytes"].as_u64()).sum()
}

fn padded(seed: u64, kilobytes: usize) -> String {
    crowded(16, seed).replace("<rooms>", &format!("<!-- {} --><rooms>", "x".repeat(kilobytes << 10)))
}

#[test]
fn the_farm_fits_an_account_that_demands_limits_and_caps_what_is_in_hand() {
    let limits = "max_file: 32MB, max_bytes_required: true, disk_max_stream_bytes: 16MB, max_ack_pending: 20";
    let configuration = format!("jetstream {{ limits {{ max_request_batch: 10 }} }}\n{}", account(limits));
    let farm = Farm::on_broker(&Role::STAGES, "", &configuration);
    let mut sender = farm.sender();
    assert!((4 << 20..=32 << 20).contains(&bound(&mut sender).unwrap()));
    // All six processes have set them up at once.
    let limit = |name| farm.sender().stream(name)["config"]["max_bytes"].as_u64().unwrap();
    assert!(STREAMS[4..].iter().all(|name| limit(name) < limit("ARTIFACTS") / 20));
    farm.api.ends(&farm.api.start(&crowded(16, 1), counted(1000, 2)), RunState::Done);
    farm.save_fall();
    assert!((0..200).all(|at| sender.event(&enrol(at))));
    assert_eq!(counts(&farm.drained()["terms"][0])[0], 200);
}

#[test]
fn a_setting_resizes_the_streams_but_not_one_that_its_owner_has_bounded() {
    let mut farm = Farm::bare("nats_storage_mb = 16", "");
    let own = json!({"name": "TIMEWEAVE_SEARCH", "subjects": ["timeweave.jobs.search"], "retention": "workqueue", "max_bytes": 999_999});
    farm.sender().call("STREAM.CREATE.TIMEWEAVE_SEARCH", own);
    farm.start(&[]);
    let expected = |megabytes: u64| Some((megabytes << 20) / 256 * 254 + 999_999);
    assert_eq!(bound(&mut farm.sender()), expected(16));
    farm.folder.write("farm.toml", farm.folder.read("farm.toml").replace("mb = 16", "mb = 64"));
    farm.add(Role::Ingest);
    wait_for("the streams to grow", || (bound(&mut farm.sender()) == expected(64)).then_some(()));
}

#[test]
fn a_full_stream_of_events_refuses_more_and_loses_none() {
    let mut farm = Farm::on_broker(&[], "", SMALL);
    farm.save_fall();
    let mut sender = farm.sender();
    let taken = (0..).take_while(|&at| sender.event(&enrol(at))).count();
    assert!(taken > 100 && !(taken..taken + 50).any(|at| sender.event(&enrol(at))));
    farm.until_health("JetStream takes no more events");
    farm.add(Role::Ingest);
    assert_eq!(counts(&farm.drained()["terms"][0])[0], taken as u64);
    farm.until_health("ok\n");
}

#[test]
fn events_drain_and_runs_wait_while_others_have_filled_the_server_or_the_account() {
    for configuration in [SMALL.to_owned(), account("max_file: 8MB")] {
        let mut farm = Farm::on_broker(&Role::STAGES[1..], "event_settle = '1h'", &configuration);
        farm.save_fall();
        let mut sender = farm.sender();
        assert!((0..300).all(|at| sender.event(&enrol(at))));
        farm.fill_broker();
        farm.until_health("JetStream has no room for runs");
        assert_eq!(farm.get("/readyz").0, "200");
        let run = farm.ask("term solve fall --iterations 1000 --threads 1 --no-wait");
        assert!(run["waiting_for"].as_str().unwrap().contains("JetStream is full"), "{run}");

        farm.add(Role::Ingest);
        assert_eq!(counts(&farm.drained()["terms"][0])[0], 300);
        farm.empty_broker();
        assert_eq!(farm.api.ends(run["id"].as_str().unwrap(), RunState::Done).draft, "draft-1");
        farm.until_health("ok\n");
    }
}

#[test]
fn streams_without_limits_that_have_filled_the_server_are_drained_and_bounded() {
    let mut farm = Farm::bare("event_settle = '1h'", "jetstream { max_file_store: 2MB }");
    let mut sender = farm.sender();
    // As the first release made them, but for a setting of the owner's.
    for name in STREAMS {
        let lower = name.to_lowercase();
        let mut config = match name {
            "ARTIFACTS" | "RECORDS" => {
                json!({"subjects": [format!("timeweave.{lower}.>")], "max_msgs_per_subject": 1, "allow_direct": true})
            }
            "EVENTS" => json!({"subjects": ["timeweave.events", "timeweave.events.>"], "retention": "workqueue"}),
            "EDITS" => json!({"subjects": ["timeweave.edits"], "retention": "workqueue"}),
            _ => json!({"subjects": [format!("timeweave.jobs.{lower}")], "retention": "workqueue"}),
        };
        (config["name"], config["max_consumers"]) = (format!("TIMEWEAVE_{name}").into(), 7.into());
        assert!(sender.call(&format!("STREAM.CREATE.TIMEWEAVE_{name}"), config)["error"].is_null());
    }
    let large = |at: usize| {
        let mut event = enrol(at);
        event["comment"] = "x".repeat(900).into();
        event
    };
    let taken = (0..).take_while(|&at| sender.event(&large(at))).count();
    farm.start(&[]);
    farm.save_fall();
    Role::STAGES.into_iter().for_each(|stage| farm.add(stage));
    assert_eq!(counts(&farm.drained()["terms"][0])[0], taken as u64);
    assert!(wait_for("every stream's limit", || bound(&mut farm.sender())) <= 2 << 20);

    let mut sender = farm.sender();
    assert!(STREAMS.iter().all(|name| sender.stream(name)["config"]["max_consumers"] == 7));
    for _ in 0..2 {
        std::thread::sleep(std::time::Duration::from_secs(1));
        let answer = sender.send(b"timeweave.events", b"NATS/1.0\r\nNats-Msg-Id: 1\r\n\r\n", &for_fall(&enrol(0)));
        assert!(answer["error"].is_null() && answer["duplicate"].is_null(), "{answer}");
    }
    farm.api.ends(&farm.api.start(&crowded(16, 1), counted(1000, 1)), RunState::Done);
}

#[test]
fn old_runs_make_way_for_new_ones_and_a_term_that_can_never_fit_is_refused() {
    let farm = Farm::on_broker(&Role::STAGES, "nats_storage_mb = 8", "");
    // Together they are twice what the artifacts may take.
    for seed in 0..11 {
        let id = farm.api.start(&padded(seed, 1024), counted(1000, 1));
        let run = farm.api.ends(&id, RunState::Done);
        assert_eq!(farm.api.checked_cost(&id, &crowded(16, seed)), run.best.unwrap().cost);
    }
    let refusal = farm.api.runtime.block_on(farm.api.client.submit(&upload(&padded(0, 4096)))).unwrap_err().to_string();
    assert!(refusal.contains("this term takes 4.0 MB") && refusal.contains("nats_storage_mb"), "{refusal}");
}

#[test]
fn a_run_keeps_only_its_result_and_a_repair_after_events_keeps_nothing() {
    let farm = Farm::of(&Role::STAGES, "event_settle = '1s'");
    let bus = farm.bus();
    let held = || {
        let stored = farm.api.runtime.block_on(bus.stored()).unwrap();
        let runs = farm.api.runtime.block_on(bus.transport().keys(Shelf::Records)).unwrap();
        (runs.len(), stored.iter().filter(|artifact| artifact.owner().is_some()).count())
    };
    farm.publish_fall();
    // Its files, its term, its outcome, and its best timetable as it was first and last handed in.
    let before =
        wait_for("the graph and the plan to go", || Some(held()).filter(|&(runs, held)| runs == 1 && held <= 5));

    let mut grown = add(1, "", "");
    (grown["type"], grown["data"]) =
        ("timeweave.v1.section.resized".into(), json!({"section": "MAT 110-1", "size": 50}));
    assert!(farm.sender().event(&grown));
    wait_for("the repair", || (farm.ask("events status")["terms"][0]["repair_draft"] == "draft-2").then_some(()));
    wait_for("the repair's data to go", || Some(held()).filter(|now| now.0 == 1 && now.1 <= before.1));
}
