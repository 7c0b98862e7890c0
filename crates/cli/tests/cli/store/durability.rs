//! What outlasts the gateway.

use std::os::unix::fs::PermissionsExt;
use std::sync::atomic::{AtomicU32, Ordering};

use serde_json::Value;
use timeweave_farm::edit_to_wire;
use timeweave_ingest::Edit;
use timeweave_wire::v1::{self, Role, RunState};

use super::rig::{Campus, each, text};
use crate::farm::rig::{Api, Farm, Process, serve, wait_for};
use crate::farm::terms::crowded;
use crate::support::Folder;

/// All that the commands show of the term.
fn everything(campus: &Campus) -> Vec<Value> {
    let commands =
        ["term history fall", "term runs fall", "timetable list fall", "token list", "timetable show fall draft-2"];
    commands.iter().map(|command| campus.ok("owner", command)).collect()
}

#[test]
fn no_acknowledged_edit_is_lost_when_the_gateway_is_killed_among_them() {
    let (mut campus, acknowledged) = (Campus::new(), AtomicU32::new(1));
    for _ in 0..3 {
        let (api, first) = (Api::at(&campus.url, Some("owner")), acknowledged.load(Ordering::SeqCst));
        let edit = |size: u32| {
            let edits =
                ["MATH 2", "PHYS 2"].map(|name| Edit::ResizeSection { section: name.into(), size, limit: None });
            let request = v1::EditTermRequest {
                term: "fall".into(),
                edits: edits.map(edit_to_wire).into(),
                ..Default::default()
            };
            api.runtime.block_on(api.client.call::<_, v1::Version>("Terms/EditTerm", vec![request]))
        };
        std::thread::scope(|scope| {
            scope.spawn(|| {
                // Each version gives two sections its own number as their size.
                while let Ok(version) = edit(acknowledged.load(Ordering::SeqCst) + 1) {
                    acknowledged.store(version.number, Ordering::SeqCst);
                }
            });
            wait_for("some edits", || (acknowledged.load(Ordering::SeqCst) > first + 10).then_some(()));
            campus.server.kill();
        });
        campus.restart("data");
        let catalog = campus.ok("owner", "term show fall");
        let version = catalog["version"].as_u64().unwrap() as u32;
        // One more may have been written whose answer was lost.
        assert!([version, version - 1].contains(&acknowledged.swap(version, Ordering::SeqCst)));
        assert_eq!([&catalog["sections"][1]["size"], &catalog["sections"][3]["size"]], [version; 2]);
    }
}

#[test]
fn drafts_publications_runs_and_tokens_outlast_a_kill_and_come_back_from_a_backup() {
    let mut campus = Campus::published();
    let draft = campus.moved("Physics", "PHYS_1", "--to W_13:00");
    campus.ok("viewer", "term list");
    campus.ok("owner", "token revoke 2");
    let before = everything(&campus);
    campus.folder.write("restored/note", "");
    campus.ok("owner", "backup restored/timeweave.db");
    campus.run("owner", "backup restored/timeweave.db").refuses(&["is there already"]);

    for data in ["data", "restored"] {
        campus.restart(data);
        assert_eq!(everything(&campus), before);
        campus.run("viewer", "term list").refuses(&["revoked"]);
        campus.ok("Physics", &format!("timetable undo fall {draft}"));
        assert_eq!(campus.places(&draft), campus.places("published"));

        let path = campus.folder.path(&format!("{data}/timeweave.db"));
        assert_eq!(std::fs::metadata(path).unwrap().permissions().mode() & 0o777, 0o600);
        for file in std::fs::read_dir(campus.folder.path(data)).unwrap() {
            let bytes = std::fs::read(file.unwrap().path()).unwrap();
            assert!(!String::from_utf8_lossy(&bytes).contains(&campus.token("Physics")[3..]));
        }
    }
}

#[test]
fn a_run_that_dies_with_its_one_process_is_made_again_and_keeps_its_best_when_stopped() {
    let mut campus = Campus::new();
    campus.folder.write("term.xml", crowded(60, 1));
    campus.ok("owner", "term save hard term.xml");
    let id = text(&campus.ok("owner", "term solve hard --iterations 99999999999 --no-wait")["id"]);
    campus.restart("data");
    campus.server.after("again=true");
    let api = Api::at(&campus.url, Some("owner"));
    api.until(&id, "a timetable", |run| run.best.is_some());
    campus.ok("owner", &format!("term stop {id}"));
    assert_eq!(api.ends(&id, RunState::Cancelled).draft, "draft-1");
}

#[test]
fn a_run_that_ends_while_the_gateway_is_dead_becomes_one_draft_with_nobody_asking() {
    let mut farm = Farm::without(Role::Search);
    farm.folder.write("term.xml", crowded(16, 1));
    let url = farm.api.url.clone();
    let ok = |folder: &Folder, command: &str| {
        folder.run(&command.split(' ').chain(["--server", &url, "--json"]).collect::<Vec<_>>()).summary(0)
    };
    ok(&farm.folder, "term save fall term.xml");
    let id = text(&ok(&farm.folder, "term solve fall --iterations 3000 --threads 1 --no-wait")["id"]);
    farm.process(Role::Gateway).kill();
    farm.add(Role::Search);
    let runs = timeweave_farm::Runs::on(&farm.bus());
    wait_for("the run's end", || {
        farm.api.runtime.block_on(runs.get(&id)).ok()?.filter(|record| record.state().has_ended())
    });

    farm.add(Role::Gateway);
    farm.process(Role::Gateway).after("as a draft");
    assert_eq!(farm.api.ends(&id, RunState::Done).draft, "draft-1");
    assert_eq!(each(&ok(&farm.folder, "timetable list fall")["drafts"], "run_id"), [id]);
}

#[test]
fn a_gateway_refuses_the_database_of_a_newer_release_and_leaves_it_as_it_is() {
    let folder = Folder::with(&[]);
    let mut server = serve(&folder, &["--data", "data"]);
    folder.write("newer/note", "");
    assert_eq!(folder.run(&["backup", "newer/timeweave.db", "--server", &server.url()]).status, 0);
    server.kill();
    let mut bytes = std::fs::read(folder.path("newer/timeweave.db")).unwrap();
    // SQLite's `user_version`.
    bytes[60..64].copy_from_slice(&999u32.to_be_bytes());
    folder.write("newer/timeweave.db", &bytes);

    let mut server: Process = serve(&folder, &["--data", "newer"]);
    assert_eq!(server.status(), Some(3));
    assert!(server.log().contains("has format 999, from a newer release"), "{}", server.log());
    assert_eq!(std::fs::read(folder.path("newer/timeweave.db")).unwrap(), bytes);
    assert_eq!(std::fs::read_dir(folder.path("newer")).unwrap().count(), 2);
}
