//! Events on a farm, whose services die.

use std::time::Duration;

use serde_json::{Value, json};
use timeweave_ingest::Edit;
use timeweave_wire::v1::Role;

use super::{Desk, add, counts};
use crate::farm::rig::{Farm, get, wait_for};

fn desk(farm: &Farm) -> Desk<'_> {
    Desk { folder: &farm.folder, url: farm.api.url.clone() }
}

fn for_fall(mut event: Value) -> String {
    event["term"] = "fall".into();
    event.to_string()
}

/// Returns once NATS has stored them all, as a careful sender does. It may have stored some twice.
fn publish(farm: &Farm, subject: &'static str, events: &[String]) {
    let try_all = async || {
        let jetstream = async_nats::jetstream::new(async_nats::connect(format!("127.0.0.1:{}", farm.port)).await.ok()?);
        let mut confirmations = Vec::new();
        for event in events {
            confirmations.push(jetstream.publish(subject, event.clone().into()).await.ok()?);
        }
        for confirmation in confirmations {
            confirmation.await.ok()?;
        }
        Some(())
    };
    wait_for("NATS to take the events", || farm.api.runtime.block_on(try_all()));
}

#[test]
fn killing_services_during_a_stream_loses_no_event_and_counts_none_twice() {
    const EACH: usize = 500;
    let victims = [Role::Ingest, Role::Gateway, Role::Unspecified, Role::Gateway, Role::Ingest, Role::Gateway];
    let mut farm = Farm::of(&[Role::Ingest], "event_settle = '1h'");
    desk(&farm).save("fall");
    let mut dice = fastrand::Rng::with_seed(6);
    for (round, victim) in victims.into_iter().enumerate() {
        // Each round repeats the end of the one before.
        let numbers = (round * EACH).saturating_sub(50)..(round + 1) * EACH;
        let events: Vec<String> = numbers.map(|at| for_fall(add(at, &format!("N{at}"), "MAT 110-1"))).collect();
        publish(&farm, "timeweave.events.test", &events);
        std::thread::sleep(Duration::from_millis(dice.u64(..400)));
        if victim == Role::Unspecified {
            farm.restart_nats();
        } else {
            farm.process(victim).kill();
            farm.add(victim);
        }
        farm.api.until_workers("the farm to answer", |_| true);
    }
    let (desk, all) = (desk(&farm), victims.len() * EACH);
    let status = wait_for("the queues to empty", || {
        let status = desk.json(&["events", "status"], 0);
        (status["queue"]["events"] == 0 && status["queue"]["batches"] == 0).then_some(status)
    });
    let [applied, superseded, repeated, set_aside] = counts(&status["terms"][0]);
    assert_eq!([applied, superseded, set_aside], [all as u64, 0, 0]);
    assert!(repeated >= 250, "{repeated}");
    let mut students: Vec<usize> =
        desk.edits("fall").iter().filter_map(Edit::student).map(|name| name[1..].parse().unwrap()).collect();
    students.sort_unstable();
    assert_eq!(students, (0..all).collect::<Vec<_>>());
}

#[test]
fn events_wait_for_ingest_and_the_lag_says_so() {
    let mut farm = Farm::of(&[], "");
    desk(&farm).save("fall");
    publish(
        &farm,
        "timeweave.events",
        &["not JSON".into(), add(1, "S6", "MAT 110-1").to_string(), for_fall(add(2, "S7", "MAT 110-1"))],
    );
    // The gateway's own ways in do not wait for it.
    assert_eq!(counts(&desk(&farm).send("fall", &[add(3, "S8", "MAT 110-1")])), [1, 0, 0, 0]);
    let queue = desk(&farm).json(&["events", "status"], 0)["queue"].take();
    assert_eq!(queue["events"], json!(3));
    assert!(queue["waiting_for"].as_str().unwrap().starts_with("no ingest worker"), "{queue}");
    let lag = |farm: &Farm| {
        let metrics = get(&farm.folder, &format!("{}/metrics", farm.api.url), &[]).1;
        metrics.lines().find_map(|line| line.strip_prefix("timeweave_event_lag_seconds ")?.parse::<f64>().ok())
    };
    wait_for("the lag to show", || lag(&farm).filter(|&seconds| seconds > 0.0));

    farm.add(Role::Ingest);
    wait_for("the lag to end", || lag(&farm).filter(|&seconds| seconds == 0.0));
    assert_eq!(desk(&farm).enrolments()[2..], ["S7 MAT 110-1", "S8 MAT 110-1"]);
    let listed = desk(&farm).run(&["events", "list"]).stdout;
    assert!(listed.contains("this is not JSON") && listed.contains("names no term"), "{listed}");
}
