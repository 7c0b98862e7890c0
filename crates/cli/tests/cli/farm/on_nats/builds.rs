//! Farms whose processes are of different builds.

use std::process::Command;

use timeweave_bus::{Bus, Shelf, digest};
use timeweave_wire::v1::{Role, RunState};

use crate::farm::rig::{Farm, Process, counted, timed};
use crate::farm::terms::{crowded, endless};

const ADVICE: &str = "run one release on the whole farm";

/// The text that an artifact or a notice starts with.
async fn mark(bus: &Bus, hash: &str) -> Option<String> {
    let read = async |number: u8| bus.transport().read(Shelf::Artifacts, &format!("{hash}.{number}")).await.unwrap();
    let bytes = read(1).await.or(read(0).await)?.value;
    Some(String::from_utf8_lossy(bytes.get(1..=usize::from(bytes[0]))?).into_owned())
}

#[test]
fn all_that_a_run_stores_names_its_layout() {
    let farm = Farm::whole();
    let (bus, id) = (farm.bus(), farm.api.start(&endless(), timed(3600, 2)));
    farm.api.until_feasible(&id);
    let marks = || {
        farm.api.runtime.block_on(async {
            let mut marks = Vec::new();
            for artifact in bus.stored().await.unwrap() {
                marks.extend(mark(&bus, artifact.hash()).await);
            }
            marks
        })
    };
    let mut all = marks();
    farm.api.cancel(&id);
    farm.api.ends(&id, RunState::Cancelled);
    all.extend(marks());
    assert!(all.iter().all(|mark| mark.contains(" with layout ")), "{all:?}");
    // The files, the term, the graph, the plan, a timetable, the checked one and the outcome.
    assert!(all.iter().collect::<std::collections::HashSet<_>>().len() >= 7, "{all:?}");
}

#[test]
fn a_term_that_another_build_stored_fails_its_run_with_advice() {
    let farm = Farm::of(&[Role::Ingest], "");
    let (bus, api) = (farm.bus(), &farm.api);
    // As 0.1.0 was released, and as a later build would write it. Zeros could be read as a term with no files.
    for mark in ["0.1.0", "0.1.0 in the build with layout 0123456789abcdef"] {
        let bytes = [&[mark.len() as u8], mark.as_bytes(), &[0; 16]].concat();
        let hash = digest(&bytes);
        for (number, value) in [(1, bytes), (0, b"1".to_vec())] {
            let key = format!("{hash}.{number}");
            api.runtime.block_on(bus.transport().write(Shelf::Artifacts, &key, value.into(), None)).unwrap();
        }
        let id = api.runtime.block_on(api.client.start(hash, counted(1000, 1))).unwrap().id;
        let message = api.ends(&id, RunState::Failed).failure.unwrap().message;
        assert!(message.contains(&format!("timeweave {mark}, and this is")) && message.contains(ADVICE), "{message}");
    }
}

#[test]
fn the_last_release_and_this_build_refuse_each_others_runs() {
    let Ok(released) = std::env::var("TIMEWEAVE_TEST_RELEASED") else {
        // Written past the test harness, which would hide it.
        let why = b"skipping a farm of two releases: TIMEWEAVE_TEST_RELEASED does not name the last release's binary\n";
        return std::io::Write::write_all(&mut std::io::stderr(), why).unwrap();
    };
    for stage in Role::STAGES {
        let farm = Farm::without(stage);
        let mut command = Command::new(&released);
        command.current_dir(farm.folder.path("")).args(["serve", stage.name(), "--config", "farm.toml"]);
        let worker = Process::start(&farm.folder, &mut command);
        let run = farm.api.ends(&farm.api.start(&crowded(16, 1), counted(1000, 1)), RunState::Failed);
        // Its `assign` drops what it cannot read, and the run's failure points to the log.
        let message = if stage == Role::Assign { worker.log() } else { run.failure.unwrap().message };
        assert!(message.contains("in the build with layout") && message.contains(ADVICE), "{stage}: {message}");
    }

    let mut farm = Farm::bare("", "");
    let mut command = Command::new(&released);
    command.current_dir(farm.folder.path("")).args(["serve", "gateway", "--config", "farm.toml", "--data", "old"]);
    let _gateway = Process::start(&farm.folder, command.args(["--listen", &farm.api.url["http://".len()..]]));
    farm.api.until_workers("its streams", |_| true);
    farm.add(Role::Ingest);
    let run = farm.api.ends(&farm.api.start(&crowded(16, 1), counted(1000, 1)), RunState::Failed);
    let message = run.failure.unwrap().message;
    assert!(message.contains("timeweave 0.1.0, and this is") && message.contains(ADVICE), "{message}");
    assert!(farm.sender().stream("EVENTS")["config"]["max_bytes"].is_u64());
}
