//! Two sources send adds, drops and exports late, doubled and out of order, through a restore and a full broker.
//!
//! `TIMEWEAVE_TEST_SEEDS=40` tries that many seeds.

mod model;

use fastrand::Rng;
use jiff::Timestamp;
use model::{Registry, TERM};
use serde_json::{Value, json};
use timeweave_wire::v1::Role;

use super::{Desk, counts, event};
use crate::farm::rig::Farm;

const BACKUP: usize = 40;
const RESTORE: usize = 70;
/// An event that never comes is made good by a snapshot. After the last there are only events and deltas.
const SNAPSHOTS: [usize; 4] = [15, 45, 60, 95];
const INGEST_STOPS: usize = 100;
const BROKER_FILLS: usize = 112;
const BROKER_EMPTIES: usize = 130;
const STEPS: usize = 150;
/// Here the timetable is given time to follow a term that is half told.
const PAUSES: [usize; 4] = [25, 55, 85, 140];

#[derive(Clone)]
enum Parcel {
    Event { event: Value, by_nats: bool },
    Export { files: Vec<(&'static str, String)>, as_of: Timestamp },
}

struct Simulation {
    farm: Farm,
    dice: Rng,
    registry: Registry,
    /// What is under way, each with the step at which it comes.
    post: Vec<(usize, Parcel)>,
    /// All that was ever put there.
    sent: Vec<Parcel>,
    /// How what a restore loses is got back: by sending everything again, or else by a snapshot.
    resends: bool,
    /// How often the broker was too full for an event.
    refusals: usize,
}

impl Simulation {
    fn start(seed: u64) -> Self {
        let settings = "after_events = 'publish'\nevent_settle = '1s'\nevent_repair_time = '2s'";
        let farm = Farm::on_broker(&Role::STAGES, settings, "jetstream { max_file_store: 16MB }");
        TERM.iter().for_each(|(name, text)| farm.folder.write(&format!("term/{name}"), text));
        farm.ask("term save fall term");
        farm.ask("timetable publish fall present");
        let (dice, registry) = (Rng::with_seed(seed), Registry::new());
        Self { farm, dice, registry, post: Vec::new(), sent: Vec::new(), refusals: 0, resends: seed.is_multiple_of(2) }
    }

    fn desk(&self) -> Desk<'_> {
        Desk { folder: &self.farm.folder, url: self.farm.api.url.clone() }
    }

    fn send(&mut self, step: usize, parcel: Parcel) {
        for _ in 0..[1, 1, 1, 2, 3][self.dice.usize(..5)] {
            let delay = if self.dice.bool() { 0 } else { self.dice.usize(..30) };
            self.post.push((step + delay, parcel.clone()));
        }
        self.sent.push(parcel);
    }

    fn export(&mut self, step: usize, files: Vec<(&'static str, String)>) {
        self.send(step, Parcel::Export { files, as_of: Timestamp::now() });
    }

    /// Tells whether it was taken, which by a full broker it is not.
    fn deliver(&self, parcel: &Parcel) -> bool {
        match parcel {
            Parcel::Event { event, by_nats: true } => return self.farm.sender().event(event),
            Parcel::Event { event, .. } => _ = self.desk().send("fall", std::slice::from_ref(event)),
            Parcel::Export { files, as_of } => {
                files.iter().for_each(|(name, text)| self.farm.folder.write(name, text));
                let (as_of, names) = (as_of.to_string(), files.iter().map(|&(name, _)| name));
                let words = ["events", "load", "fall", "--force", "--as-of", &as_of].into_iter().chain(names);
                let run = self.desk().run(&words.collect::<Vec<_>>());
                assert!(run.status <= 1 || run.stderr.contains("load a newer one"), "{}", run.stderr);
            }
        }
        true
    }

    fn deliver_due(&mut self, step: usize) {
        let mut post = std::mem::take(&mut self.post);
        self.dice.shuffle(&mut post);
        post.retain(|(due, parcel)| *due > step || !self.deliver(parcel));
        self.refusals += post.iter().filter(|(due, _)| *due <= step).count();
        self.post = post;
    }

    fn change(&mut self, step: usize) {
        for change in self.registry.change(&mut self.dice) {
            let (source, by_nats, roll) = (self.dice.usize(..2), self.dice.u8(..4) > 0, self.dice.u8(..8));
            // An event with no time counts from when it comes, so it can be neither late nor sent again after a restore.
            if roll == 0 && !(self.resends && (BACKUP..RESTORE).contains(&step)) {
                let event = self.registry.event(source, change, false);
                let by = |by_nats| self.deliver(&Parcel::Event { event: event.clone(), by_nats });
                assert!(by(by_nats) || by(false));
            } else if roll > 1 || !(change.is_in_deltas() || step < SNAPSHOTS[3]) {
                let event = self.registry.event(source, change, true);
                self.send(step, Parcel::Event { event, by_nats });
            }
        }
    }

    fn open_section(&mut self, step: usize) {
        let meetings = json!([{"time": {"days": "F", "start": "09:00", "end": "09:50"}, "room": "Hall"}]);
        let data = json!({"section": "D-1", "course": "D", "size": 40, "meetings": meetings});
        self.send(step, Parcel::Event { event: event(1, "section.opened", data), by_nats: true });
    }

    /// Gives the term's status.
    fn settle(&self) -> Value {
        self.farm.drained();
        self.desk().until("the burst to settle", |status| status["settled"] == true)
    }

    fn restore(&mut self, step: usize) {
        self.farm.process(Role::Gateway).kill();
        let data = self.farm.folder.path("timeweave-data");
        std::fs::remove_dir_all(&data).unwrap();
        std::fs::create_dir(&data).unwrap();
        std::fs::rename(self.farm.folder.path("backup.db"), data.join("timeweave.db")).unwrap();
        self.farm.add(Role::Gateway);
        self.farm.api.until_workers("the gateway", |_| true);
        if self.resends {
            self.post.extend(self.sent.iter().map(|parcel| (step + self.dice.usize(..10), parcel.clone())));
        } else {
            self.open_section(step);
            self.export(step, self.registry.snapshot());
        }
    }

    fn step(&mut self, step: usize) {
        match step {
            20 => self.open_section(step),
            BACKUP => _ = (self.farm.drained(), self.farm.ask("backup backup.db")),
            RESTORE => self.restore(step),
            INGEST_STOPS => self.farm.process(Role::Ingest).kill(),
            BROKER_FILLS => {
                self.farm.fill_broker();
                self.farm.add(Role::Ingest);
                self.farm.drained();
                // What has drained has made room.
                self.farm.fill_broker();
            }
            BROKER_EMPTIES => self.farm.empty_broker(),
            _ if SNAPSHOTS.contains(&step) => self.export(step, self.registry.snapshot()),
            _ if PAUSES.contains(&step) => _ = self.settle(),
            _ => {}
        }
        self.change(step);
        if step % 10 == 9 {
            let delta = self.registry.delta();
            self.export(step, delta);
        }
        self.deliver_due(step);
    }
}

#[test]
fn the_published_rosters_end_equal_to_a_plain_models() {
    for seed in 0..std::env::var("TIMEWEAVE_TEST_SEEDS").map_or(2, |count| count.parse().unwrap()) {
        let mut simulation = Simulation::start(seed);
        (0..STEPS).for_each(|step| simulation.step(step));
        simulation.deliver_due(usize::MAX);
        assert!(simulation.post.is_empty() && simulation.refusals > 0, "seed {seed}");
        let (status, expected) = (simulation.settle(), simulation.registry.rosters());
        assert_eq!(simulation.desk().rosters("published"), expected, "seed {seed}: {status}");
        let [applied, superseded, repeated, set_aside] = counts(&status);
        assert!(applied.min(superseded).min(repeated) > 10 && set_aside == 0, "seed {seed}: {status}");
        println!("seed {seed}: {} enrolments after {}", expected.len(), status["counts"]);
    }
}
