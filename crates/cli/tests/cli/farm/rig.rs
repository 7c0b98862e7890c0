//! Starting servers, and waiting on them.

use std::fs::File;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, Instant};

use timeweave_bus::{Bus, NatsOptions, Secret};
use timeweave_gateway::{Client, ClientOptions};
use timeweave_wire::time;
use timeweave_wire::v1::run_options::Budget;
use timeweave_wire::v1::{self, Role, Run, RunOptions, RunState};
use tokio::runtime::Runtime;

use super::terms;
use crate::support::Folder;

/// Far more than anything takes on a loaded machine. Only a failing test waits this long.
const DEADLINE: Duration = Duration::from_secs(150);

/// Asks until there is an answer.
#[track_caller]
pub fn wait_for<T>(what: &str, mut probe: impl FnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(answer) = probe() {
            return answer;
        }
        assert!(started.elapsed() < DEADLINE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(40));
    }
}

/// A process with its output in a file. It is killed when dropped.
pub struct Process {
    child: Child,
    log: PathBuf,
}

impl Process {
    pub fn start(folder: &Folder, command: &mut Command) -> Self {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        let log = folder.path(&format!("{}.log", COUNT.fetch_add(1, Ordering::Relaxed)));
        let file = File::create(&log).unwrap();
        let child = command.stdin(Stdio::null()).stdout(file.try_clone().unwrap()).stderr(file).spawn();
        Self { child: child.unwrap_or_else(|error| panic!("{command:?}: {error}; tests/run installs it")), log }
    }

    pub fn log(&self) -> String {
        String::from_utf8_lossy(&std::fs::read(&self.log).unwrap_or_default()).into_owned()
    }

    /// The rest of the first line that has this text.
    #[track_caller]
    pub fn after(&self, text: &str) -> String {
        wait_for(text, || Some(self.log().split_once(text)?.1.split_once('\n')?.0.trim().to_owned()))
    }

    pub fn url(&self) -> String {
        self.after("listening on")
    }

    pub fn signal(&self, name: &str) {
        let script = format!("kill -{name} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    }

    pub fn kill(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }

    #[track_caller]
    pub fn status(&mut self) -> Option<i32> {
        wait_for("the process to end", || self.child.try_wait().unwrap()).code()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
        if std::thread::panicking() {
            eprintln!("---- {}\n{}", self.log.display(), self.log());
        }
    }
}

/// `timeweave serve` with these arguments, on a free port.
pub fn serve(folder: &Folder, arguments: &[&str]) -> Process {
    Process::start(folder, folder.command(&["serve", "--listen", "127.0.0.1:0"]).args(arguments))
}

/// `nats-server` with its storage in `folder`, and its port. Port -1 is any free one.
pub fn nats_server(folder: &Folder, port: &str, arguments: &[&str]) -> (Process, String) {
    let debian = Some("/usr/sbin/nats-server").filter(|path| std::fs::exists(path).unwrap());
    let program = std::env::var("TIMEWEAVE_TEST_NATS").unwrap_or(debian.unwrap_or("nats-server").into());
    let mut command = Command::new(program);
    command.current_dir(folder.path("")).args(["-js", "-sd", "nats", "-a", "127.0.0.1", "-p", port]).args(arguments);
    let server = Process::start(folder, &mut command);
    let port = server.after("Listening for client connections on 127.0.0.1:");
    (server, port)
}

pub fn timed(seconds: u64, searches: u32) -> RunOptions {
    let budget = Some(Budget::TimeLimit(time::to_wire(Duration::from_secs(seconds))));
    RunOptions { budget, searches, ..RunOptions::default() }
}

pub fn counted(iterations: u64, searches: u32) -> RunOptions {
    RunOptions { budget: Some(Budget::Iterations(iterations)), searches, ..RunOptions::default() }
}

/// The API, without `async`.
pub struct Api {
    pub client: Client,
    pub url: String,
    pub runtime: Runtime,
}

impl Api {
    pub fn at(url: &str, token: Option<&str>) -> Self {
        let runtime = tokio::runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build().unwrap();
        let token = token.map(|token| Secret(token.into()));
        let options = ClientOptions { url: url.into(), token, authority: None, patience: DEADLINE };
        let client = runtime.block_on(async { Client::new(&options) });
        Self { client: client.unwrap(), url: url.into(), runtime }
    }

    pub fn start(&self, xml: &str, options: RunOptions) -> String {
        let term = self.runtime.block_on(self.client.submit(&terms::upload(xml))).unwrap();
        self.runtime.block_on(self.client.start(term, options)).unwrap().id
    }

    #[track_caller]
    pub fn until(&self, id: &str, what: &str, holds: impl Fn(&Run) -> bool) -> Run {
        wait_for(what, || {
            let request = self.client.request(v1::GetRunRequest { run_id: id.into() });
            let run = self.runtime.block_on(self.client.solver().get_run(request)).ok()?.into_inner();
            assert!(holds(&run) || !run.state().has_ended(), "the run ended before {what}: {run:?}");
            holds(&run).then_some(run)
        })
    }

    #[track_caller]
    pub fn until_feasible(&self, id: &str) -> Run {
        self.until(id, "a feasible timetable", |run| run.best.is_some_and(v1::Score::is_feasible))
    }

    #[track_caller]
    pub fn ends(&self, id: &str, state: RunState) -> Run {
        let run = self.until(id, "its end", |run| run.state().has_ended());
        assert_eq!(run.state(), state, "{run:?}");
        run
    }

    pub fn cancel(&self, id: &str) {
        self.runtime.block_on(self.client.cancel(id)).unwrap();
    }

    #[track_caller]
    pub fn until_workers(&self, what: &str, holds: impl Fn(&v1::ListWorkersResponse) -> bool) {
        wait_for(what, || {
            let request = self.client.request(v1::ListWorkersRequest {});
            self.runtime.block_on(self.client.solver().list_workers(request)).ok().filter(|farm| holds(farm.get_ref()))
        });
    }

    /// Waits until that many of a run's searches are in the hands of workers.
    #[track_caller]
    pub fn until_searching(&self, id: &str, count: usize) {
        let is_ours = |task: &&v1::Task| task.run_id == id && task.role() == Role::Search;
        let held = |farm: &v1::ListWorkersResponse| farm.workers.iter().flat_map(|w| &w.tasks).filter(is_ours).count();
        self.until_workers("the searches to be taken", |farm| held(farm) == count);
    }

    pub fn file(&self, id: &str, path: &str) -> String {
        let files = self.runtime.block_on(self.client.files(id, Default::default())).unwrap();
        String::from_utf8(files.into_iter().find(|file| file.path == path).unwrap().bytes).unwrap()
    }

    /// The cost of a run's timetable by `timeweave check`, which must find it feasible.
    #[track_caller]
    pub fn checked_cost(&self, id: &str, xml: &str) -> i64 {
        let folder = Folder::with(&[("term.xml", xml), ("solution.xml", &self.file(id, "solution.xml"))]);
        folder.run(&["check", "term.xml", "--timetable", "solution.xml", "--json"]).summary(0)["cost"].as_i64().unwrap()
    }
}

/// NATS, a gateway, and a process for each other role that is asked for.
pub struct Farm {
    pub api: Api,
    processes: Vec<(Role, Process)>,
    pub nats: Process,
    pub port: String,
    pub folder: Folder,
}

impl Farm {
    pub fn whole() -> Self {
        Self::of(&Role::STAGES, "")
    }

    pub fn without(missing: Role) -> Self {
        Self::of(&Role::STAGES.into_iter().filter(|&role| role != missing).collect::<Vec<_>>(), "")
    }

    pub fn of(stages: &[Role], settings: &str) -> Self {
        let folder = Folder::with(&[]);
        let (nats, port) = nats_server(&folder, "-1", &[]);
        folder.write("farm.toml", format!("nats = '127.0.0.1:{port}'\nlease = '3s'\ncores = 1\n{settings}"));
        let gateway = serve(&folder, &["gateway", "--config", "farm.toml"]);
        let api = Api::at(&gateway.url(), None);
        let mut farm = Self { api, processes: vec![(Role::Gateway, gateway)], nats, port, folder };
        stages.iter().for_each(|&stage| farm.add(stage));
        farm.api.until_workers("every role", |farm| farm.workers.len() == stages.len() + 1);
        farm
    }

    /// Starts one more process. A gateway takes the address of the first.
    pub fn add(&mut self, role: Role) {
        let mut command = self.folder.command(&["serve", role.name(), "--config", "farm.toml"]);
        if role == Role::Gateway {
            command.args(["--listen", self.api.url.trim_start_matches("http://")]);
        }
        self.processes.push((role, Process::start(&self.folder, &mut command)));
    }

    /// The newest process of a role.
    pub fn process(&mut self, role: Role) -> &mut Process {
        &mut self.processes.iter_mut().rfind(|(its, _)| *its == role).unwrap().1
    }

    /// Kills NATS outright, and starts it again on the same storage.
    pub fn restart_nats(&mut self) {
        self.nats.kill();
        self.nats = nats_server(&self.folder, &self.port, &[]).0;
    }

    /// The bus, as a worker has it.
    pub fn bus(&self) -> Bus {
        let options = NatsOptions { urls: Secret(format!("127.0.0.1:{}", self.port)), ..NatsOptions::default() };
        let bus = self.api.runtime.block_on(Bus::on_nats(&options)).unwrap();
        wait_for("the bus", || bus.transport().health().ok());
        bus
    }
}

/// A certificate authority in `ca.pem`, and `cert.pem` with `key.pem` for 127.0.0.1, as a server or a client.
pub fn certificates(folder: &Folder) {
    let new = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2";
    let leaf = "-addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE -CA ca.pem -CAkey ca-key.pem";
    for arguments in [
        format!("{new} -subj /CN=authority -keyout ca-key.pem -out ca.pem"),
        format!("{new} -subj /CN=timeweave -keyout key.pem -out cert.pem {leaf}"),
    ] {
        let output = Command::new("openssl").current_dir(folder.path("")).args(arguments.split(' ')).output().unwrap();
        assert!(output.status.success(), "{output:?}");
    }
}

/// The status and the body of a GET, by `curl`.
pub fn get(folder: &Folder, url: &str, arguments: &[&str]) -> (String, String) {
    let mut curl = Command::new("curl");
    curl.current_dir(folder.path("")).args(["-s", "--noproxy", "*", "-w", "%{http_code}", url]).args(arguments);
    let mut body = String::from_utf8(curl.output().unwrap().stdout).unwrap();
    (body.split_off(body.len() - 3), body)
}
