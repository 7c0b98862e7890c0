//! Runs on a farm where nothing breaks.

use futures_util::StreamExt;
use futures_util::future::join_all;
use serde_json::Value;
use timeweave_bus::Shelf;
use timeweave_wire::v1::{self, Role, RunState};

use crate::farm::one_process::solves_as_the_local_command_does;
use crate::farm::rig::{Farm, counted, timed, wait_for};
use crate::farm::terms::{crowded, endless, upload};
use crate::support::Folder;

const ITERATIONS: u64 = 3000;

/// `timetable.csv` from a local run of two searches.
fn local_timetable(xml: &str) -> String {
    let folder = Folder::with(&[("term.xml", xml)]);
    let iterations = ITERATIONS.to_string();
    folder
        .run(&["solve", "term.xml", "--out", "out", "--threads", "2", "--iterations", &iterations, "--json"])
        .summary(0);
    folder.read("out/timetable.csv")
}

#[test]
fn a_run_on_the_farm_gives_the_same_timetable_as_a_local_one() {
    let mut farm = Farm::whole();
    farm.add(Role::Search);
    solves_as_the_local_command_does(&farm.folder, &farm.api.url);
}

#[test]
fn fifty_runs_at_once_each_end_with_their_own_result() {
    let mut farm = Farm::whole();
    Role::STAGES.into_iter().for_each(|stage| farm.add(stage));
    let (terms, client): (Vec<String>, _) = ((0..50).map(|seed| crowded(16, seed)).collect(), &farm.api.client);
    let start = async |xml: &String| client.start(client.submit(&upload(xml)).await?, counted(ITERATIONS, 2)).await;
    let runs = farm.api.runtime.block_on(join_all(terms.iter().map(start)));
    for (seed, (run, xml)) in runs.into_iter().zip(&terms).enumerate() {
        let run = farm.api.ends(&run.unwrap().id, RunState::Done);
        assert_eq!(run.term_name, format!("crowded-{seed}"));
        assert_eq!(farm.api.file(&run.id, "timetable.csv"), local_timetable(xml));
    }
}

#[test]
fn every_message_delivered_twice_changes_nothing() {
    let farm = Farm::whole();
    let (runtime, xml) = (&farm.api.runtime, crowded(40, 7));
    let nats = runtime.block_on(async_nats::connect(format!("127.0.0.1:{}", farm.port))).unwrap();
    let subjects = ["timeweave.jobs.>", "timeweave.news.>"].map(|all| runtime.block_on(nats.subscribe(all)).unwrap());
    runtime.block_on(nats.flush()).unwrap();
    let (echo, (sender, seen)) = (nats.clone(), std::sync::mpsc::channel());
    runtime.spawn(futures_util::stream::select_all(subjects).for_each(move |message| {
        let (echo, sender) = (echo.clone(), sender.clone());
        async move {
            if message.headers.as_ref().is_none_or(|headers| headers.get("Copy").is_none()) {
                // The copy has no message id, so NATS cannot drop it.
                let mut headers = async_nats::HeaderMap::new();
                headers.insert("Copy", "yes");
                echo.publish_with_headers(message.subject.clone(), headers, message.payload.clone()).await.unwrap();
                let _ = sender.send(message);
            }
        }
    }));

    let id = farm.api.start(&xml, counted(ITERATIONS, 2));
    let run = farm.api.ends(&id, RunState::Done);
    assert_eq!(farm.api.file(&id, "timetable.csv"), local_timetable(&xml));
    let summary = farm.api.file(&id, "summary.json");
    assert!(serde_json::from_str::<Value>(&summary).unwrap()["iterations"].as_u64().unwrap() < 3 * ITERATIONS);

    // And all the jobs once more, late and backwards.
    let jobs: Vec<_> = seen.try_iter().filter(|message| message.subject.contains("jobs")).collect();
    assert!(Role::STAGES.iter().all(|stage| jobs.iter().any(|job| job.subject.ends_with(stage.name()))));
    for job in jobs.into_iter().rev() {
        runtime.block_on(nats.request(job.subject, job.payload)).unwrap();
    }
    farm.api.until_workers("empty queues", |farm| farm.queues.iter().all(|queue| queue.waiting + queue.taken == 0));
    assert_eq!(farm.api.ends(&id, RunState::Done), run);
}

#[test]
fn a_long_run_does_not_starve_a_short_one() {
    let farm = Farm::whole();
    let long = farm.api.start(&endless(), timed(3600, 30));
    farm.api.until_searching(&long, 4);
    farm.api.ends(&farm.api.start(&crowded(16, 1), counted(ITERATIONS, 1)), RunState::Done);
    farm.api.until_feasible(&long);
    farm.api.cancel(&long);
    assert!(farm.api.ends(&long, RunState::Cancelled).best.unwrap().is_feasible());
}

#[test]
fn a_long_proof_does_not_starve_a_short_run_and_keeps_its_best_when_cancelled() {
    let farm = Farm::whole();
    let long = farm.api.start(&endless(), v1::RunOptions { exact: true, ..timed(3600, 1) });
    farm.api.until(&long, "the proof", |run| run.state() == RunState::Preprocessing);
    farm.api.ends(&farm.api.start(&crowded(16, 1), counted(ITERATIONS, 1)), RunState::Done);
    farm.api.until(&long, "the proof to be still going", |run| run.state() == RunState::Preprocessing);
    farm.api.cancel(&long);
    let best = farm.api.ends(&long, RunState::Cancelled).best.unwrap();
    assert_eq!(farm.api.checked_cost(&long, &endless()), best.cost);
}

#[test]
fn a_run_says_which_worker_it_waits_for_and_uses_the_cores_that_join() {
    let mut farm = Farm::of(&[], "log_format = 'json'");
    let id = farm.api.start(&endless(), timed(3600, 0));
    for stage in Role::STAGES {
        let advice = format!("timeweave serve {stage}");
        farm.api.until(&id, &advice, |run| run.waiting_for.contains(&advice));
        farm.add(stage);
    }
    let run = farm.api.until(&id, "the wait to end", |run| run.best.is_some() && run.waiting_for.is_empty());
    assert_eq!(run.searches.len(), 1);
    farm.add(Role::Search);
    farm.api.until_searching(&id, 2);
    farm.api.cancel(&id);
    farm.api.ends(&id, RunState::Cancelled);

    for role in Role::all() {
        farm.process(role).after(&id);
        let log = farm.process(role).log();
        let lines = log.lines().filter(|line| !line.contains("listening on"));
        for line in lines.map(|line| serde_json::from_str::<Value>(line).unwrap()) {
            let is_of_the_run = line["run"] == *id || line["span"]["run"] == *id;
            assert!(is_of_the_run || line["message"] == "started", "{role}: {line}");
        }
    }
}

#[test]
fn a_term_far_above_the_limits_on_a_message_goes_through() {
    let farm = Farm::whole();
    let padding = format!("<!-- {} -->", "padding ".repeat(3 << 20));
    let xml = crowded(16, 1).replace("<rooms>", &format!("{padding}<rooms>"));
    let id = farm.api.start(&xml, counted(ITERATIONS, 2));
    farm.api.ends(&id, RunState::Done);
    assert_eq!(farm.api.file(&id, "timetable.csv"), local_timetable(&crowded(16, 1)));
}

#[test]
fn old_runs_and_their_artifacts_are_cleaned_up_and_a_live_runs_are_not() {
    let farm = Farm::of(&Role::STAGES, "keep_runs = '3s'\nkeep_artifacts = '3s'");
    let (bus, api) = (farm.bus(), &farm.api);
    let live = api.start(&endless(), timed(3600, 1));
    api.until_feasible(&live);
    let old = api.ends(&api.start(&crowded(16, 1), counted(ITERATIONS, 1)), RunState::Done);
    wait_for("the old term to go", || (!api.runtime.block_on(bus.has(&old.term_id)).unwrap()).then_some(()));
    let gone = api.runtime.block_on(api.client.solver().get_run(v1::GetRunRequest { run_id: old.id }));
    assert_eq!(gone.unwrap_err().code(), tonic::Code::NotFound);
    api.checked_cost(&live, &endless());

    api.cancel(&live);
    let is_bare = |shelf| api.runtime.block_on(bus.transport().keys(shelf)).unwrap().is_empty();
    wait_for("everything to go", || (is_bare(Shelf::Records) && is_bare(Shelf::Artifacts)).then_some(()));
}
