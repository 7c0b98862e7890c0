//! What is left of a term that is deleted for good.

use timeweave_bus::Shelf;
use timeweave_wire::v1::{self, Role};
use tonic::Code;

use super::rig::{Campus, MATHEMATICIAN, SECTIONS, text};
use crate::farm::rig::{Api, Farm, get, wait_for};
use crate::support::{Folder, files_under};

fn files_with_the_student(folder: &Folder, data: &str) -> Vec<String> {
    let files = files_under(&folder.path(data)).into_iter();
    let holding = files.filter(|(_, bytes)| String::from_utf8_lossy(bytes).contains(MATHEMATICIAN));
    holding.map(|(path, _)| path.display().to_string()).collect()
}

fn assert_gone(api: &Api, run_id: &str) {
    let request = api.client.request(v1::GetTimetableRequest { run_id: run_id.into() });
    assert_eq!(api.runtime.block_on(api.client.solver().get_timetable(request)).unwrap_err().code(), Code::NotFound);
}

#[test]
fn no_file_run_or_calendar_has_its_students_while_the_gateway_runs() {
    // This store is migrated first, which leaves a copy of it in the folder.
    let mut campus = Campus::new();
    let released = crate::support::repository("crates/cli/tests/releases/0.1.0/timeweave.db");
    campus.folder.write("old/timeweave.db", std::fs::read(released).unwrap());
    campus.restart("old");
    campus.folder.write("other/sections.csv", SECTIONS);
    campus.ok("owner", "term save spring other");
    let run = campus.ok("owner", "term solve fall --iterations 1000 --threads 1");
    let endless = campus.ok("owner", "term solve fall --time 1h --threads 1 --no-wait");
    let link = text(&campus.ok("owner", &format!("timetable calendar fall --student {MATHEMATICIAN}"))["path"]);
    assert_eq!(files_with_the_student(&campus.folder, "old").len(), 3);

    campus.ok("owner", "term delete fall --for-good");
    assert_eq!(files_with_the_student(&campus.folder, "old"), [""; 0]);
    let api = Api::at(&campus.url, Some("owner"));
    [&run, &endless].iter().for_each(|run| assert_gone(&api, &text(&run["id"])));
    assert!(api.runtime.block_on(api.client.start(text(&run["term_id"]), Default::default())).is_err());
    assert_eq!(get(&campus.folder, &format!("{}{link}", campus.url), &[]).0, "404");
    campus.ok("owner", "term show spring");
}

#[test]
fn its_runs_leave_nats_even_if_nats_and_then_the_gateway_were_away() {
    let mut farm = Farm::whole();
    farm.folder.write("term/sections.csv", SECTIONS);
    farm.folder.write("term/requests.csv", format!("student,course\n{MATHEMATICIAN},MATH 1\n"));
    let command = |farm: &Farm, line: &str| {
        let run = farm.folder.run(&line.split(' ').chain(["--server", &farm.api.url, "--json"]).collect::<Vec<_>>());
        run.summary(run.status.min(1))
    };
    command(&farm, "term save fall term");
    let run = text(&command(&farm, "term solve fall --iterations 1000 --threads 1")["id"]);
    let bus = farm.bus();
    let kept = |farm: &Farm| {
        [Shelf::Records, Shelf::Artifacts].map(|shelf| {
            let keys = farm.api.runtime.block_on(bus.transport().keys(shelf)).ok()?;
            // The health check writes one of its own.
            Some(keys.iter().filter(|key| !key.starts_with("probe.")).count())
        })
    };
    assert!(kept(&farm).iter().all(|keys| *keys > Some(0)));

    farm.nats.kill();
    wait_for("NATS to be missed", || {
        (get(&farm.folder, &format!("{}/healthz", farm.api.url), &[]).0 != "200").then_some(())
    });
    command(&farm, "term delete fall --for-good");
    assert_eq!(files_with_the_student(&farm.folder, "timeweave-data"), [""; 0]);
    assert_gone(&farm.api, &run);
    farm.process(Role::Gateway).kill();
    farm.restart_nats();
    farm.add(Role::Gateway);
    wait_for("the run and its data to go", || (kept(&farm) == [Some(0); 2]).then_some(()));
}
