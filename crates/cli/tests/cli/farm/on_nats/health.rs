//! Liveness, readiness and health, of every role.

use timeweave_wire::v1::Role;
use tonic_health::pb::HealthCheckRequest;
use tonic_health::pb::health_check_response::ServingStatus;
use tonic_health::pb::health_client::HealthClient;

use crate::farm::events::add;
use crate::farm::rig::{Farm, get, serve, wait_for};

const NAMES: [&str; 8] = [
    "liveness",
    "readiness",
    "",
    "timeweave.v1.Solver",
    "timeweave.v1.Terms",
    "timeweave.v1.Timetables",
    "timeweave.v1.Events",
    "timeweave.v1.Admin",
];

/// A sign for `/livez`, `/readyz` and `/healthz`, and then for each of [`NAMES`]: `+` is well, `-` is not, `?` is unknown.
fn signs(farm: &Farm, url: &str) -> String {
    let page = |path| match &*get(&farm.folder, &format!("{url}/{path}"), &[]).0 {
        "200" => '+',
        "503" => '-',
        _ => '?',
    };
    let channel =
        farm.api.runtime.block_on(tonic::transport::Endpoint::new(url.to_owned()).unwrap().connect()).unwrap();
    let service = |name: &str| {
        let request = HealthCheckRequest { service: name.into() };
        match farm.api.runtime.block_on(HealthClient::new(channel.clone()).check(request)) {
            Ok(answer) if answer.get_ref().status() == ServingStatus::Serving => '+',
            Ok(_) => '-',
            Err(_) => '?',
        }
    };
    ["livez", "readyz", "healthz"].map(page).into_iter().chain([' ']).chain(NAMES.map(service)).collect()
}

#[test]
fn each_role_says_what_it_can_do_with_room_without_room_and_without_nats() {
    let mut farm = Farm::on_broker(&[], "", "jetstream { max_file_store: 8MB }");
    let workers = Role::STAGES.map(|stage| serve(&farm.folder, &[stage.name(), "--config", "farm.toml"]));
    let expect = |farm: &Farm, gateway: &str, worker: &str| {
        let all = workers.iter().map(|process| (process.url(), worker)).chain([(farm.api.url.clone(), gateway)]);
        all.for_each(|(url, expected)| wait_for(expected, || (signs(farm, &url) == expected).then_some(())));
    };
    expect(&farm, "+++ ++++++++", "+++ +++?????");
    farm.folder.write("term/timeweave.toml", "[term]\nfirst_date = 2026-08-31\nlast_date = 2026-12-11");
    farm.publish_fall();
    let calendar = farm.ask("timetable calendar fall")["path"].as_str().unwrap().trim_start_matches('/').to_owned();

    farm.fill_broker();
    expect(&farm, "++- +++-++++", "+-- +--?????");
    farm.empty_broker();
    expect(&farm, "+++ ++++++++", "+++ +++?????");

    farm.nats.kill();
    expect(&farm, "++- +++-++++", "+-- +--?????");
    assert_eq!(farm.get("/healthz").1, "NATS is not available\n");
    assert_eq!(farm.get(&format!("/{calendar}")).0, "200");
}

#[test]
fn health_fails_while_events_stand_still() {
    let mut farm = Farm::of(&[], "");
    farm.save_fall();
    assert!(farm.sender().event(&add(1, "S7", "MAT 110-1")));
    farm.until_health("events have waited on NATS for over 30 s");
    assert_eq!(farm.get("/readyz").0, "200");
    farm.add(Role::Ingest);
    farm.until_health("ok\n");
}
