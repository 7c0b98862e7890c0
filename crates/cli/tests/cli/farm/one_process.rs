//! `timeweave serve` with nothing else installed.

use futures_util::TryStreamExt;
use timeweave_wire::v1::{self, Operation, Role, RunOptions, RunState};
use tonic::Code;

use super::rig::{Api, Process, counted, get, serve, timed};
use super::terms::{crowded, endless, upload};
use crate::support::{Folder, repository};

/// Compares the files, the summary, the faults and the exit status with and without `--server`.
pub fn solves_as_the_local_command_does(folder: &Folder, url: &str) {
    let both = |arguments: &str| {
        let local = format!("solve {arguments} --iterations 4000 --threads 3 --seed 5 --json --out");
        [format!("{local} local"), format!("{local} remote --server {url}")]
            .map(|line| folder.run(&line.split(' ').collect::<Vec<_>>()))
    };
    folder.write("term.xml", crowded(40, 3));
    // Twelve times in one room cannot hold these.
    let rooms_gone = (2..=3).fold(crowded(16, 3), |xml, room| {
        xml.lines()
            .filter(|line| !line.starts_with(&format!("<room id=\"{room}\" penalty")))
            .collect::<Vec<_>>()
            .join("\n")
    });
    folder.write("tight.xml", rooms_gone);
    let same = |arguments: &str, status| {
        let [local, remote] = both(arguments).map(|run| {
            let mut summary = run.summary(status);
            assert!(summary["seconds"].take().is_number());
            assert_eq!(summary["first_feasible_seconds"].take().is_number(), status == 0);
            summary
        });
        assert_eq!(local, remote, "{arguments}");
        let names = |out| std::fs::read_dir(folder.path(out)).unwrap().map(|entry| entry.unwrap().file_name());
        let [local, remote] = ["local", "remote"].map(|out| names(out).collect::<std::collections::BTreeSet<_>>());
        assert_eq!(local, remote);
        for file in ["timetable.csv", "enrollments.csv"] {
            assert_eq!(folder.read(&format!("local/{file}")), folder.read(&format!("remote/{file}")), "{arguments}");
        }
    };
    folder.copy(&repository("crates/cli/tests/cases/rules/group-day-load"), "people");
    let rules = "rule,group,value\nmax day load,*,240\nmax idle,*,0\nnot overlap,*,\nmax building changes,*,0\n";
    folder.write("people/rules.csv", rules);
    same("people", 0);
    same("tight.xml", 1);
    same("term.xml --strategy greedy", 0);
    same("term.xml --set weights.room=7", 0);
    folder.write("before.xml", folder.read("local/solution.xml"));
    same("term.xml --from before.xml", 0);
    same("term.xml --from before.xml --keep-times", 0);

    assert_eq!(folder.run(&["init", "tables"]).status, 0);
    same("tables --fresh --student-calendars --calendar-revision 4", 0);
    let calendars = |out: &str| {
        let files = std::fs::read_dir(folder.path(&format!("{out}/calendars/students"))).unwrap();
        let mut texts: Vec<_> = files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
        texts.sort();
        texts
    };
    assert!(calendars("remote")[0].contains("SEQUENCE:4") && calendars("remote") == calendars("local"));

    same("tables --fresh --exact", 0);
    folder.write("before.csv", folder.read("local/timetable.csv") + "Gone,Gone,,,,,,\n");
    same("tables --from before.csv --max-changes 2", 0);
    same("tables --from before.csv --fresh --min-size 40", 0);
    same("tables --set weights.fairness=2 --set weights.robustness=2", 0);

    let [local, remote] = [&["local"][..], &["remote", "--server", url]].map(|rest| {
        let mut summary =
            folder.run(&[&["rooms", "tables", "--day", "08:00-17:00", "--json", "--out"], rest].concat()).summary(0);
        summary["seconds"].take();
        summary["first_feasible_seconds"].take();
        (summary, ["timetable.csv", "prime_time.csv"].map(|file| folder.read(&format!("{}/{file}", rest[0]))))
    });
    assert!(local.0["rooms_needed"].as_u64().unwrap() > 0);
    assert_eq!(local, remote);

    folder.write("wrong.xml", crowded(16, 3).replacen("capacity=\"99\"", "capacity=\"many\"", 1));
    for arguments in ["wrong.xml", "term.xml --set weights.rome=1", "term.xml --from wrong.xml", "tables --section X"] {
        let [local, remote] = both(arguments);
        assert_eq!((local.status, remote.status, &remote.stderr), (2, 2, &local.stderr));
    }
}

fn server() -> (Api, Process, Folder) {
    let folder = Folder::with(&[("serve.toml", "max_upload_mb = 2")]);
    let server = serve(&folder, &["--cores", "2", "--config", "serve.toml"]);
    (Api::at(&server.url(), None), server, folder)
}

#[test]
fn a_run_in_one_process_gives_the_same_timetable_as_a_local_one() {
    let (api, mut server, folder) = server();
    solves_as_the_local_command_does(&folder, &api.url);
    let (_, metrics) = get(&folder, &format!("{}/metrics", api.url), &[]);
    assert!(metrics.contains("timeweave_runs_started_total 16\n"), "{metrics}");
    assert!(metrics.contains(r#"timeweave_jobs_total{stage="conflicts",end="done"} 11"#), "{metrics}");

    server.signal("TERM");
    assert_eq!(server.status(), Some(0));
    let run = folder.run(&["solve", "term.xml", "--out", "out", "--server", &api.url]);
    assert_eq!(run.status, 3);
    assert!(run.stderr.contains("cannot reach"), "{}", run.stderr);
}

#[test]
fn a_watch_shows_each_search_and_a_cancelled_run_keeps_its_best() {
    let (api, _server, _folder) = server();
    let id = api.start(&endless(), timed(3600, 0));
    let timetable = || {
        let parts = api.runtime.block_on(async {
            let parts = api.client.solver().get_timetable(v1::GetTimetableRequest { run_id: id.clone() }).await?;
            parts.into_inner().try_collect::<Vec<_>>().await
        });
        parts.unwrap().remove(0)
    };
    let seen = api.runtime.block_on(async {
        let watch = api.client.solver().watch_run(v1::WatchRunRequest { run_id: id.clone() }).await;
        let mut states = watch.unwrap().into_inner();
        loop {
            let run = states.message().await.unwrap().unwrap();
            if run.best.is_some_and(v1::Score::is_feasible) && run.searches.iter().all(|search| search.iterations > 0) {
                break run;
            }
        }
    });
    assert_eq!(seen.searches.len(), 2);
    let so_far = timetable().summary.unwrap();
    assert!(!so_far.concluded && so_far.feasible && so_far.cost <= seen.best.unwrap().cost);

    api.cancel(&id);
    let (run, last) = (api.ends(&id, RunState::Cancelled), timetable());
    let summary = last.summary.unwrap();
    assert!(summary.concluded && summary.cost <= so_far.cost);
    assert_eq!([run.best.unwrap().cost, api.checked_cost(&id, &endless())], [summary.cost; 2]);
    assert_eq!((last.meetings.len(), last.enrolments.len()), (150, 450));
    let time = last.meetings[0].time.clone().unwrap();
    assert!([[1, 3], [2, 4]].contains(&time.weekdays[..].try_into().unwrap()));
    assert_eq!((time.end_minute - time.start_minute, time.weeks), (50, vec![1]));
}

#[test]
fn runs_are_listed_newest_first_and_a_repeated_request_starts_one() {
    let (api, _server, _folder) = server();
    let term_id = api.runtime.block_on(api.client.submit(&upload(&crowded(16, 1)))).unwrap();
    let start = |request_id: &str, options| {
        let request =
            v1::StartRunRequest { term_id: term_id.clone(), options: Some(options), request_id: request_id.into() };
        api.runtime.block_on(api.client.solver().start_run(request)).map(|run| run.into_inner().id)
    };
    let check = RunOptions { operation: Operation::Check.into(), ..RunOptions::default() };
    let [a, b, again, c] = ["a", "b", "a", "c"].map(|request_id| start(request_id, check.clone()).unwrap());
    assert_eq!(a, again);
    assert_eq!(start("a", counted(1, 1)).unwrap_err().code(), Code::InvalidArgument);
    assert_eq!(api.ends(&a, RunState::Done).best.unwrap().unplaced, 16);

    let page = |page_token| {
        let page =
            api.runtime.block_on(api.client.solver().list_runs(v1::ListRunsRequest { page_size: 2, page_token }));
        let page = page.unwrap().into_inner();
        (page.runs.into_iter().map(|run| run.id).collect::<Vec<_>>(), page.next_page_token)
    };
    let (first, token) = page(String::new());
    assert_eq!((first, page(token)), (vec![c, b], (vec![a], String::new())));
    api.until_workers("itself", |farm| farm.workers.iter().any(|it| it.roles().eq(Role::all()) && it.cores == 2));
}

#[test]
fn wrong_calls_get_the_status_that_says_why() {
    let (api, _server, _folder) = server();
    let (runtime, mut solver) = (&api.runtime, api.client.solver());
    let term = runtime.block_on(api.client.submit(&upload("<problem"))).unwrap();
    let mut start = |term_id: &str, options| {
        let request =
            v1::StartRunRequest { term_id: term_id.into(), options: Some(options), request_id: String::new() };
        runtime.block_on(solver.start_run(request)).map(|run| run.into_inner().id).map_err(|status| status.code())
    };
    for unknown in ["", "a.>", &"0".repeat(64)] {
        assert_eq!(start(unknown, timed(1, 1)), Err(Code::NotFound));
    }
    for options in [timed(0, 1), timed(u64::MAX, 1), timed(1, 5000), RunOptions { strategy: 99, ..timed(1, 1) }] {
        assert_eq!(start(&term, options.clone()), Err(Code::InvalidArgument), "{options:?}");
    }
    let run_id = start(&term, timed(1, 1)).unwrap();
    assert_eq!(api.ends(&run_id, RunState::Failed).failure.unwrap().faults[0].file, "term.xml");
    assert_eq!(
        runtime.block_on(solver.get_files(v1::GetFilesRequest { run_id, ..Default::default() })).unwrap_err().code(),
        Code::FailedPrecondition
    );
    let unknown = runtime.block_on(solver.watch_run(v1::WatchRunRequest { run_id: "* >".into() }));
    assert_eq!(unknown.unwrap_err().code(), Code::NotFound);
    let too_large = runtime.block_on(api.client.submit(&upload(&" ".repeat(3 << 20))));
    assert!(too_large.unwrap_err().to_string().contains("max_upload_mb"));
}

#[test]
fn wrong_settings_are_refused_with_what_would_mend_them() {
    let folder = Folder::with(&[]);
    folder.run(&["serve", "search"]).refuses(&["--nats"]);
    folder.run(&["serve", "serch"]).refuses(&["the roles are"]);
    folder.run(&["serve", "--listen", "7411"]).refuses(&["127.0.0.1:7411"]);
    folder.run(&["serve", "--nats", "http://127.0.0.1:1"]).refuses(&["nats://HOST:PORT"]);
    for (settings, advice) in [
        ("lisen = 'x'", "lisen"),
        ("lease = 'soon'", "such as 10s"),
        ("cores = 0", "cores"),
        ("log_format = 'xml'", "text or json"),
        ("tls_cert = 'cert.pem'", "set both"),
        ("tls_cert = 'cert.pem'\ntls_key = 'key.pem'", "cert.pem"),
        ("token = 'pa55w0rd", "line 1"),
    ] {
        folder.write("serve.toml", settings);
        let run = folder.run(&["serve", "--listen", "127.0.0.1:0", "--config", "serve.toml"]);
        run.refuses(&[advice]);
        assert!(!run.stderr.contains("pa55w0rd"), "{}", run.stderr);
    }
}
