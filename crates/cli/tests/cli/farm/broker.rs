//! A farm on a NATS server with limits, and a sender that may put any bytes on it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;

use serde_json::{Value, json};
use timeweave_wire::v1::Role;

use super::rig::{Farm, get, nats_server, wait_for};
use crate::edits::TABLES;

/// A connection that speaks NATS's protocol itself, as no client library would let it.
pub struct Sender(BufReader<TcpStream>);

impl Sender {
    /// Publishes, and gives JetStream's answer. `headers` is the whole block, or nothing.
    pub fn send(&mut self, subject: &[u8], headers: &[u8], body: &[u8]) -> Value {
        let (verb, sizes) = match headers.len() {
            0 => ("PUB ", body.len().to_string()),
            length => ("HPUB ", format!("{length} {}", length + body.len())),
        };
        let parts = [verb.as_bytes(), subject, b" answer ", sizes.as_bytes(), b"\r\n", headers, body, b"\r\n"];
        self.0.get_mut().write_all(&parts.concat()).unwrap();
        loop {
            let mut line = String::new();
            assert_ne!(self.0.read_line(&mut line).unwrap(), 0, "NATS has closed the connection");
            if line.starts_with("PING") {
                self.0.get_mut().write_all(b"PONG\r\n").unwrap();
            } else if line.starts_with("MSG") || line.starts_with("HMSG") {
                let mut answer = vec![0; line.split_whitespace().last().unwrap().parse::<usize>().unwrap() + 2];
                self.0.read_exact(&mut answer).unwrap();
                return serde_json::from_slice(&answer).unwrap_or(json!({"error": "nobody answers"}));
            }
        }
    }

    /// Says whether JetStream has taken the event.
    pub fn event(&mut self, event: &Value) -> bool {
        self.send(b"timeweave.events", b"", &for_fall(event))["error"].is_null()
    }

    /// A call of JetStream's API.
    pub fn call(&mut self, subject: &str, request: Value) -> Value {
        self.send(format!("$JS.API.{subject}").as_bytes(), b"", request.to_string().as_bytes())
    }

    /// The `config` and the `state` of the farm's stream of this name.
    pub fn stream(&mut self, name: &str) -> Value {
        self.call(&format!("STREAM.INFO.TIMEWEAVE_{name}"), json!({}))
    }
}

pub fn for_fall(event: &Value) -> Vec<u8> {
    let mut event = event.clone();
    event["term"] = "fall".into();
    event.to_string().into_bytes()
}

impl Farm {
    /// Like [`Farm::of`], on a server with this configuration.
    pub fn on_broker(stages: &[Role], settings: &str, configuration: &str) -> Self {
        let mut farm = Self::bare(settings, configuration);
        farm.start(stages);
        farm
    }

    /// An empty server with this configuration, and nothing on it yet.
    pub fn bare(settings: &str, configuration: &str) -> Self {
        let mut farm = Self::of(&[], settings);
        farm.process(Role::Gateway).kill();
        farm.nats.kill();
        std::fs::remove_dir_all(farm.folder.path("nats")).unwrap();
        farm.folder.write("nats.conf", configuration);
        farm.nats = nats_server(&farm.folder, &farm.port, &["-c", "nats.conf"]).0;
        farm
    }

    /// Starts a gateway and these stages.
    pub fn start(&mut self, stages: &[Role]) {
        stages.iter().chain([&Role::Gateway]).for_each(|&role| self.add(role));
        self.api.until_workers("every role", |farm| farm.workers.len() > stages.len());
    }

    pub fn sender(&self) -> Sender {
        let mut stream = TcpStream::connect(format!("127.0.0.1:{}", self.port)).unwrap();
        let greeting = json!({"verbose": false, "headers": true, "no_responders": true});
        write!(stream, "CONNECT {greeting}\r\nSUB answer 1\r\n").unwrap();
        Sender(BufReader::new(stream))
    }

    /// Has another user of the server take all of its storage.
    pub fn fill_broker(&self) {
        let mut sender = self.sender();
        sender.call("STREAM.CREATE.OTHER", json!({"name": "OTHER", "subjects": ["other"]}));
        for size in [256 << 10, 8 << 10, 1] {
            while sender.send(b"other", b"", &vec![0; size])["error"].is_null() {}
        }
    }

    pub fn empty_broker(&self) {
        assert_eq!(self.sender().call("STREAM.PURGE.OTHER", json!({}))["success"], true);
    }

    /// What a command that succeeds prints with `--json`.
    #[track_caller]
    pub fn ask(&self, line: &str) -> Value {
        let words: Vec<&str> = line.split(' ').chain(["--json", "--server", &self.api.url]).collect();
        self.folder.run(&words).summary(0)
    }

    /// Saves the small term as `fall`.
    pub fn save_fall(&self) {
        TABLES.iter().for_each(|(name, text)| self.folder.write(&format!("term/{name}"), text));
        self.ask("term save fall term");
    }

    pub fn publish_fall(&self) {
        self.save_fall();
        self.ask("term solve fall --repair --iterations 5000 --threads 1");
        self.ask("timetable publish fall draft-1");
    }

    /// The status of events, once NATS holds none.
    pub fn drained(&self) -> Value {
        let is_empty = |status: &Value| status["queue"]["events"] == 0 && status["queue"]["batches"] == 0;
        wait_for("the queues to empty", || Some(self.ask("events status")).filter(is_empty))
    }

    /// The status and the body of one of the gateway's pages.
    pub fn get(&self, path: &str) -> (String, String) {
        get(&self.folder, &format!("{}{path}", self.api.url), &[])
    }

    /// Waits until `/healthz` says this.
    #[track_caller]
    pub fn until_health(&self, words: &str) {
        let (status, _) = wait_for(words, || Some(self.get("/healthz")).filter(|(_, body)| body.contains(words)));
        assert_eq!(status, if words == "ok\n" { "200" } else { "503" });
    }
}
