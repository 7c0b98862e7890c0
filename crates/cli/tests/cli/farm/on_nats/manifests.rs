//! What `deploy/kubernetes` and the compose file ask of the service, tried on real processes with no cluster.

use std::process::Command;

use timeweave_wire::v1::RunState;

use crate::farm::rig::{Api, Process, counted, get, nats_server, wait_for};
use crate::farm::terms::crowded;
use crate::support::{Folder, repository};

const TOKEN: &str = "t0ken";

fn read(path: &str) -> String {
    std::fs::read_to_string(repository(path)).unwrap()
}

/// What stands between the first `start` and the next `end`.
#[track_caller]
fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start).unwrap_or_else(|| panic!("no `{start}`")).1.split(end).next().unwrap()
}

fn gibibytes(deployment: &str, kind: &str) -> u32 {
    between(between(deployment, &format!("{kind}: {{"), "}"), "memory: ", "Gi").parse().unwrap()
}

#[test]
fn the_pods_pass_their_probes_solve_a_term_and_answer_to_their_names() {
    let (manifest, folder) = (read("deploy/kubernetes/timeweave.yaml"), Folder::with(&[]));
    let (mut nats, port) = nats_server(&folder, "-1", &["--user", "timeweave", "--pass", "secret"]);
    let shared = between(&manifest, "\ndata:\n", "---").lines().filter_map(|line| line.trim().split_once(": "));
    let public = between(&manifest, "PUBLIC_HOSTS: ", "\n");
    let start = |deployment: &str| {
        let arguments = between(deployment, "args: [", "]").split(", ").map(|word| word.trim_matches('"'));
        let mut command = folder.command(&arguments.collect::<Vec<_>>());
        command.envs(shared.clone().filter(|(name, _)| name.starts_with("TIMEWEAVE_")));
        if deployment.contains("TIMEWEAVE_HOSTS") {
            let hosts = between(between(deployment, "TIMEWEAVE_HOSTS", "#"), "value: ", "\n");
            command.env("TIMEWEAVE_HOSTS", hosts.replace("$(NAMESPACE)", "campus").replace("$(PUBLIC_HOSTS)", public));
        }
        command.envs([("TIMEWEAVE_LISTEN", "127.0.0.1:0"), ("TIMEWEAVE_NATS", &format!("127.0.0.1:{port}"))]);
        command.envs([
            ("TIMEWEAVE_NATS_REPLICAS", "1"),
            ("TIMEWEAVE_NATS_PASSWORD", "secret"),
            ("TIMEWEAVE_TOKEN", TOKEN),
        ]);
        Process::start(&folder, &mut command)
    };
    let deployments = manifest.split("---").filter(|part| part.contains("kind: Deployment"));
    let pods: Vec<(&str, Process)> = deployments.map(|deployment| (deployment, start(deployment))).collect();
    let passes = |(deployment, process): &(&str, Process), probe: &str| {
        let path = between(deployment, &format!("{probe}Probe: {{ httpGet: {{ path: "), ",");
        get(&folder, &format!("{}{path}", process.url()), &[]).0 == "200"
    };
    let compose = read("docker-compose.yml");
    let passes_in_compose = |process: &Process| {
        let script =
            between(&compose, "- -c\n      - ", "\n").replace("7411", process.url().rsplit(':').next().unwrap());
        Command::new("bash").args(["-c", &script]).status().unwrap().success()
    };
    for pod in &pods {
        wait_for("readiness", || (passes(pod, "readiness") && passes_in_compose(&pod.1)).then_some(()));
        // docs/farm.md has what a large campus takes.
        assert!(gibibytes(pod.0, "requests") >= 1 && gibibytes(pod.0, "limits") > gibibytes(pod.0, "requests"));
    }

    let api = Api::at(&pods[0].1.url(), Some(TOKEN));
    api.ends(&api.start(&crowded(16, 1), counted(1000, 1)), RunState::Done);
    let status = |host: &str| get(&folder, &format!("{}/", api.url), &["-H", &format!("Host: {host}:7411")]).0;
    for host in ["timeweave", "timeweave.campus", "timeweave.campus.svc", "timeweave.campus.svc.cluster.local", public]
    {
        assert_eq!(status(host), "200", "{host}");
    }
    assert_eq!(status("other.campus.svc"), "403");

    // Without NATS no pod is restarted, and only the gateway stays in its service.
    nats.kill();
    for pod in &pods[1..] {
        wait_for("a worker to be unready", || (!passes(pod, "readiness") && !passes_in_compose(&pod.1)).then_some(()));
    }
    assert!(pods.iter().all(|pod| passes(pod, "liveness")) && passes(&pods[0], "readiness"));
}
