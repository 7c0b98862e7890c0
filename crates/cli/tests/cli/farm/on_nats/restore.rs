//! A backup that is restored against the NATS which has seen what came after it.

use serde_json::{Value, json};
use timeweave_wire::v1::terms_client::TermsClient;
use timeweave_wire::v1::{self, Role, RunState};
use tonic::transport::Endpoint;

use crate::farm::events::add;
use crate::farm::rig::{Farm, counted, wait_for};

fn restore(farm: &mut Farm) {
    farm.process(Role::Gateway).kill();
    std::fs::remove_dir_all(farm.folder.path("timeweave-data")).unwrap();
    farm.folder.write("timeweave-data/timeweave.db", std::fs::read(farm.folder.path("backup.db")).unwrap());
    farm.start(&[]);
}

/// Closes a room, and gives the id of the repair that follows with its timetable.
fn repair_without(farm: &Farm, room: &str) -> (Value, String) {
    let mut event = add(1, "", "");
    (event["type"], event["data"]) = ("timeweave.v1.room.closed".into(), json!({"room": room}));
    assert!(farm.sender().event(&event));
    wait_for("the repair", || (farm.ask("events status")["terms"][0]["repair_draft"] == "draft-2").then_some(()));
    farm.folder.run(&["timetable", "files", "fall", "draft-2", "--out", "out", "--server", &farm.api.url]);
    (farm.ask("term runs fall")["runs"][0]["id"].take(), farm.folder.read("out/timetable.csv"))
}

#[test]
fn the_repair_after_a_restore_is_a_new_run() {
    let mut farm = Farm::of(&Role::STAGES, "event_settle = '1s'\nevent_repair_time = '3s'");
    farm.publish_fall();
    assert_eq!(farm.folder.run(&["backup", "backup.db", "--server", &farm.api.url]).status, 0);
    // MAT 110-1 fits either room.
    let has_it_in =
        |timetable: &str, room: &str| timetable.lines().any(|row| row.starts_with("MAT 110-1") && row.contains(room));
    let (first, timetable) = repair_without(&farm, "Elm 1");
    assert!(has_it_in(&timetable, "Elm 2"), "{timetable}");
    restore(&mut farm);
    let (second, timetable) = repair_without(&farm, "Elm 2");
    assert!(has_it_in(&timetable, "Elm 1"), "{timetable}");
    assert_ne!(first, second);
}

#[test]
fn a_request_id_finds_its_own_run_again_and_never_one_that_a_restore_has_lost() {
    let mut farm = Farm::whole();
    farm.save_fall();
    assert_eq!(farm.folder.run(&["backup", "backup.db", "--server", &farm.api.url]).status, 0);
    let solve = |farm: &Farm, iterations| {
        let (term, request_id, options) = ("fall".into(), "nightly".into(), Some(counted(iterations, 1)));
        let request = farm.api.client.request(v1::SolveTermRequest { term, request_id, options, ..Default::default() });
        let channel = farm.api.runtime.block_on(Endpoint::new(farm.api.url.clone()).unwrap().connect()).unwrap();
        farm.api.runtime.block_on(TermsClient::new(channel).solve_term(request)).map(|run| run.into_inner().id)
    };
    let first = solve(&farm, 1000).unwrap();
    assert_eq!(solve(&farm, 1000).unwrap(), first);
    assert_eq!(solve(&farm, 2000).unwrap_err().code(), tonic::Code::InvalidArgument);
    farm.api.ends(&first, RunState::Done);
    restore(&mut farm);
    let second = solve(&farm, 2000).unwrap();
    assert_ne!(second, first);
    assert_eq!(farm.api.ends(&second, RunState::Done).options, Some(counted(2000, 1)));
}
