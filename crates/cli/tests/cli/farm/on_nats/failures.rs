//! Runs on a farm that loses its parts.

use std::time::Duration;

use timeweave_bus::Shelf;
use timeweave_wire::v1::{self, Role, RunState};

use crate::farm::rig::{Farm, Process, counted, timed, wait_for};
use crate::farm::terms::{crowded, endless};

fn queue(farm: &v1::ListWorkersResponse, stage: Role) -> v1::Queue {
    *farm.queues.iter().find(|queue| queue.role() == stage).unwrap()
}

#[test]
fn a_run_survives_the_death_of_each_stage_before_the_search() {
    let mut farm = Farm::whole();
    let xml = crowded(16, 1);
    for stage in [Role::Ingest, Role::Conflicts, Role::Preprocess] {
        // These jobs take milliseconds. A frozen worker is handed one if it had asked, and cannot finish it.
        farm.process(stage).signal("STOP");
        let id = farm.api.start(&xml, counted(3000, 1));
        farm.api.until_workers("the job", |farm| queue(farm, stage).taken + queue(farm, stage).waiting > 0);
        farm.process(stage).kill();
        farm.add(stage);
        let run = farm.api.ends(&id, RunState::Done);
        assert_eq!(farm.api.checked_cost(&id, &xml), run.best.unwrap().cost);
    }
}

#[test]
fn a_search_survives_the_death_of_each_role_and_of_nats() {
    let mut farm = Farm::whole();
    farm.folder.write("term.xml", endless());
    let arguments = ["solve", "term.xml", "--out", "out", "--time", "1h", "--threads", "2", "--server", &farm.api.url];
    let mut client = Process::start(&farm.folder, &mut farm.folder.command(&arguments));
    let id = farm.process(Role::Search).after("run=")[..16].to_owned();
    let mut best = farm.api.until_feasible(&id).best.unwrap();

    for victim in Role::all().map(Some).chain([None]) {
        match victim {
            Some(role) => {
                farm.process(role).kill();
                farm.add(role);
                farm.process(role).after(if role == Role::Search { "resuming" } else { "started" });
            }
            None => farm.restart_nats(),
        }
        farm.api.until_searching(&id, 2);
        let now = farm.api.until(&id, "work to go on", |run| run.waiting_for.is_empty()).best.unwrap();
        assert!(!best.beats(Some(now)), "{best:?} was lost with {victim:?}");
        best = now;
    }

    // The client has sat through all of it, and stops as it does on one machine.
    client.signal("INT");
    assert_eq!(client.status(), Some(0));
    let checked = farm.folder.run(&["check", "term.xml", "--timetable", "out/solution.xml", "--json"]).summary(0);
    assert!(checked["cost"].as_i64().unwrap() <= best.cost);
    farm.api.ends(&farm.api.start(&crowded(16, 1), counted(3000, 1)), RunState::Done);
}

#[test]
fn a_run_that_counts_iterations_ends_the_same_after_losing_its_worker_and_nats() {
    let mut farm = Farm::whole();
    let options = counted(400_000, 1);
    let id = farm.api.start(&endless(), options.clone());
    let before = farm.api.until_feasible(&id).best.unwrap();
    farm.process(Role::Search).kill();
    farm.restart_nats();
    farm.add(Role::Search);
    farm.api.ends(&id, RunState::Done);
    assert!(farm.api.checked_cost(&id, &endless()) <= before.cost);

    let undisturbed = farm.api.start(&endless(), options);
    farm.api.ends(&undisturbed, RunState::Done);
    assert_eq!(farm.api.file(&id, "timetable.csv"), farm.api.file(&undisturbed, "timetable.csv"));
}

#[test]
fn a_run_whose_last_worker_dies_ends_on_time_with_what_was_saved() {
    let mut farm = Farm::whole();
    let id = farm.api.start(&endless(), timed(8, 1));
    let saved = farm.api.until_feasible(&id).best.unwrap();
    farm.process(Role::Search).kill();
    farm.api.ends(&id, RunState::Done);
    assert!(farm.api.checked_cost(&id, &endless()) <= saved.cost);
}

#[test]
fn sigterm_hands_a_search_back() {
    let mut farm = Farm::whole();
    let id = farm.api.start(&endless(), timed(3600, 1));
    farm.api.until_feasible(&id);
    farm.process(Role::Search).signal("TERM");
    assert_eq!(farm.process(Role::Search).status(), Some(0));
    farm.process(Role::Search).after("handing the job back");
    let queue = farm.api.runtime.block_on(farm.bus().backlog(Role::Search)).unwrap();
    assert_eq!((queue.waiting, queue.taken), (1, 0));
    farm.add(Role::Search);
    farm.process(Role::Search).after("resuming");
}

#[test]
fn a_job_that_keeps_failing_ends_the_run_with_the_reason() {
    let mut farm = Farm::without(Role::Ingest);
    let id = farm.api.start(&crowded(16, 1), counted(3000, 1));
    let chunk = format!("{}.1", farm.api.until(&id, "its record", |_| true).term_id);
    farm.api.runtime.block_on(farm.bus().transport().write(Shelf::Artifacts, &chunk, "rot".into(), None)).unwrap();
    farm.add(Role::Ingest);
    let message = farm.api.ends(&id, RunState::Failed).failure.unwrap().message;
    assert!(
        message.contains("ingest stage failed 5 times") && message.contains("does not match its hash"),
        "{message}"
    );
}

#[test]
fn a_job_that_nats_has_lost_is_sent_again() {
    let mut farm = Farm::without(Role::Conflicts);
    let (id, bus) = (farm.api.start(&crowded(16, 1), counted(3000, 1)), farm.bus());
    let take = || farm.api.runtime.block_on(bus.transport().take(Role::Conflicts, Duration::from_secs(1))).ok()?;
    farm.api.runtime.block_on(wait_for("the job", take).receipt.finish());
    farm.add(Role::Conflicts);
    farm.api.ends(&id, RunState::Done);
    farm.process(Role::Assign).after("sending a lost job again");
}

#[test]
fn the_farm_sets_itself_up_again_when_nats_comes_back_empty() {
    let mut farm = Farm::whole();
    farm.nats.kill();
    let health = || crate::farm::rig::get(&farm.folder, &format!("{}/healthz", farm.api.url), &[]).0;
    wait_for("the gateway to say that it is unwell", || (health() == "503").then_some(()));
    std::fs::remove_dir_all(farm.folder.path("nats")).unwrap();
    farm.restart_nats();
    farm.api.ends(&farm.api.start(&crowded(16, 1), counted(3000, 1)), RunState::Done);
}
