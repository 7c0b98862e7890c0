//! The farm of `docker-compose.yml`, on stand-in base images and with the binary under test.

use std::process::Command;

use timeweave_wire::v1::{Role, RunState};

use super::rig::{Api, counted, timed, wait_for};
use super::terms::{crowded, endless};
use crate::support::{Folder, repository, tool};

/// A compose project, which is taken down when dropped.
struct Project {
    folder: Folder,
    name: String,
}

impl Project {
    fn try_run(&self, line: &str) -> Result<String, String> {
        let words: Vec<&str> = line.split_whitespace().collect();
        let output = Command::new(words[0]).args(&words[1..]).current_dir(self.folder.path("")).output();
        let output = output.map_err(|error| error.to_string())?;
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        let text = if line.contains(" logs ") || !output.status.success() { stdout + &stderr } else { stdout };
        if output.status.success() { Ok(text.trim().to_owned()) } else { Err(text) }
    }

    #[track_caller]
    fn run(&self, line: &str) -> String {
        self.try_run(line).unwrap_or_else(|error| panic!("{line}: {error}"))
    }

    fn compose_line(&self, arguments: &str) -> String {
        let program = if self.try_run("docker compose version").is_ok() { "docker compose" } else { "docker-compose" };
        format!("{program} --project-name {} {arguments}", self.name)
    }

    #[track_caller]
    fn compose(&self, arguments: &str) -> String {
        self.run(&self.compose_line(arguments))
    }

    fn until_logged(&self, container: &str, text: &str) {
        wait_for(text, || self.run(&format!("docker logs {container}")).contains(text).then_some(()));
    }
}

impl Drop for Project {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!(
                "{}",
                self.try_run(&self.compose_line("logs --no-color --tail 40")).unwrap_or_else(|error| error)
            );
        }
        let _ = self.try_run(&self.compose_line("down --volumes --rmi local --timeout 0"));
        // The build stage leaves a nameless image, which has the label of the stand-in that it was built on.
        let _ = self.try_run("docker image prune --force --filter label=timeweave-test=stand-in");
    }
}

#[test]
fn the_compose_farm_solves_and_survives_a_partition_and_the_loss_of_a_nats_server() {
    let (Some(base), Some(nats)) = (tool("TIMEWEAVE_TEST_BASE_IMAGE"), tool("TIMEWEAVE_TEST_NATS_IMAGE")) else {
        return;
    };
    let project = Project { folder: Folder::with(&[]), name: format!("timeweave-test-{}", std::process::id()) };
    let (folder, root) = (&project.folder, repository(""));
    for file in ["docker-compose.yml", ".dockerignore", "deploy/Dockerfile", "deploy/nats.conf"] {
        folder.write(file, std::fs::read(root.join(file)).unwrap());
    }
    std::fs::copy(env!("CARGO_BIN_EXE_timeweave"), folder.path("timeweave")).unwrap();
    let images = format!("BUILD_IMAGE={base}\nRUNTIME_IMAGE={base}\nNATS_IMAGE={nats}\n");
    folder.write(".env", images + "PREBUILT=timeweave\nGATEWAY_ADDRESS=127.0.0.1:\n");
    project.compose("up --detach --scale search=4");

    let gateway = project.compose("ps -q gateway");
    assert_eq!(project.run(&format!("docker exec {gateway} id -u")), "10001");
    let token = wait_for("the token", || project.try_run(&format!("docker exec {gateway} cat /data/token")).ok());
    let api = Api::at(&format!("http://{}", project.compose("port gateway 7411")), Some(&token));
    api.until_workers("nine processes", |farm| farm.workers.len() == 9);
    let solves = |seed| {
        let id = api.start(&crowded(16, seed), counted(3000, 0));
        let run = api.ends(&id, RunState::Done);
        assert_eq!(api.checked_cost(&id, &crowded(16, seed)), run.best.unwrap().cost);
        run
    };
    assert_eq!(solves(1).searches.len(), 4);

    // A worker is cut off in the middle of a search, another takes it over, and the first comes back.
    let id = api.start(&endless(), timed(3600, 1));
    let best = api.until_feasible(&id).best.unwrap();
    let holder = || {
        let request = api.client.request(timeweave_wire::v1::ListWorkersRequest {});
        let workers = api.runtime.block_on(api.client.solver().list_workers(request)).ok()?.into_inner().workers;
        workers.into_iter().find(|it| it.tasks.iter().any(|task| task.run_id == id && task.role() == Role::Search))
    };
    let (worker, network) = (wait_for("the search's worker", holder).host, format!("{}_farm", project.name));
    project.run(&format!("docker network disconnect {network} {worker}"));
    wait_for("another worker to take over", || holder().filter(|other| other.host != worker));
    project.until_logged(&worker, "disconnected");
    project.run(&format!("docker network connect {network} {worker}"));
    api.until_workers("the worker's return", |farm| farm.workers.iter().any(|it| it.host == worker));

    // The server to lose is the one that leads the run records.
    let elected = |node: &String| {
        let log = project.run(&format!("docker logs --timestamps {}", project.compose(&format!("ps -q {node}"))));
        let lines = log.lines().filter(|line| line.contains("new stream leader") && line.contains("TIMEWEAVE_RECORDS"));
        lines.max().map(str::to_owned)
    };
    let nodes = (1..=3).map(|number| format!("nats-{number}"));
    let (_, leader) = nodes.filter_map(|node| Some((elected(&node)?, node))).max().unwrap();
    project.compose(&format!("kill {leader}"));
    solves(2);
    api.cancel(&id);
    api.ends(&id, RunState::Cancelled);
    assert!(api.checked_cost(&id, &endless()) <= best.cost);
}
