//! Search workers that do everything but search, for `benches/farm.py load`.
//!
//! Each has its own connection and runs the real worker loop. It fetches the plan, reports and reads the record as often
//! as a real one, and hands in timetables that a real search of the term found beforehand.

use std::error::Error;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use async_trait::async_trait;
use timeweave_bus::{Bus, BusError, Capacity, Handler, JobError, NatsOptions, Presence, Secret, Shelf};
use timeweave_engine::{Control, Observer, Progress, Request};
use timeweave_farm::Runs;
use timeweave_ingest::{InputFile, Settings};
use timeweave_model::{SearchRecord, Timetable};
use timeweave_wire::farm::{Candidate, Job};
use timeweave_wire::v1::{Role, Search};
use tokio_util::sync::CancellationToken;

const TICK: Duration = Duration::from_millis(400);
const TICKS_PER_LOOK: u32 = 10;
const SEARCH_TIME: Duration = Duration::from_secs(30);

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [url, count, seconds, paths @ ..] = &arguments[..] else {
        return Err("usage: simulated_workers NATS_URL WORKERS SECONDS_BETWEEN_HAND_INS FILE...".into());
    };
    let (count, between) = (count.parse::<u32>()?, Duration::from_secs_f64(seconds.parse()?));
    let timetables = Arc::new(improving_timetables(paths)?);
    let (options, never) = (NatsOptions { urls: Secret(url.clone()), ..Default::default() }, CancellationToken::new());
    for number in 0..count {
        let (bus, presence) = (Bus::on_nats(&options).await?, Presence::new(&[Role::Search], 1));
        let first = between * number / count;
        let worker = Arc::new(Simulated { bus: bus.clone(), timetables: timetables.clone(), first, between });
        tokio::spawn(presence.clone().beat(bus.clone(), never.clone()));
        let capacity = Capacity { cores: 1, places: 1 };
        tokio::spawn(timeweave_bus::work(bus, presence, Role::Search, capacity, worker, never.clone()));
    }
    println!("ready");
    Ok(tokio::signal::ctrl_c().await?)
}

fn improving_timetables(paths: &[String]) -> Result<Vec<Timetable>, Box<dyn Error>> {
    struct Collector(Vec<Timetable>, Instant);
    impl Observer for Collector {
        fn observe(&mut self, _: &Progress, best: &dyn Fn() -> Timetable) -> ControlFlow<()> {
            if self.1.elapsed() > Duration::from_millis(200) * self.0.len() as u32 {
                self.0.push(best());
            }
            ControlFlow::Continue(())
        }
    }
    let read = |path: &String| Ok(InputFile::new(path.rsplit('/').next().unwrap_or(path), std::fs::read(path)?));
    let files = paths.iter().map(read).collect::<std::io::Result<Vec<_>>>()?;
    let term = timeweave_ingest::read(&files, &Settings::load(&files, &[])?)?.term;
    let request = Request { time: Duration::from_secs(5), ..Request::default() };
    let plan = timeweave_engine::plan(&term, &timeweave_conflicts::build(&term), &request, &Control::new());
    let mut collector = Collector(Vec::new(), Instant::now());
    timeweave_engine::search(&plan, &request, timeweave_engine::Turn::default(), &mut collector);
    Ok(collector.0)
}

struct Simulated {
    bus: Bus,
    timetables: Arc<Vec<Timetable>>,
    /// When it first hands in a timetable, so that the workers take turns.
    first: Duration,
    between: Duration,
}

#[async_trait]
impl Handler for Simulated {
    async fn handle(&self, job: &Job, _: &CancellationToken) -> Result<(), JobError> {
        let (runs, started, mut due) = (Runs::on(&self.bus), Instant::now(), self.first);
        let Some(record) = runs.get(&job.run_id).await? else { return Ok(()) };
        let _changes = self.bus.listen::<()>(&format!("run.{}", job.run_id)).await?;
        for artifact in [&record.plan, &record.reading] {
            let mut number = 0;
            while self.bus.transport().read(Shelf::Artifacts, &format!("{artifact}.{number}")).await?.is_some() {
                number += 1;
            }
        }
        let mut ticks = 0;
        while started.elapsed() < SEARCH_TIME {
            ticks += 1;
            let progress = Search { index: job.search, iterations: ticks.into(), ..Search::default() };
            self.bus.announce(&format!("run.{}.progress", job.run_id), &progress).await;
            if ticks % TICKS_PER_LOOK == 0 {
                runs.get(&job.run_id).await?;
            }
            if started.elapsed() >= due {
                due += self.between;
                self.hand_in(job, started.elapsed(), false).await?;
            }
            tokio::time::sleep(TICK).await;
        }
        Ok(self.hand_in(job, SEARCH_TIME, true).await?)
    }

    async fn give_up(&self, _: &Job, reason: &str) -> Result<(), BusError> {
        Err(BusError::Refused(reason.to_owned()))
    }
}

impl Simulated {
    async fn hand_in(&self, job: &Job, elapsed: Duration, last: bool) -> Result<(), BusError> {
        let position = (self.timetables.len() - 1) as f64 * elapsed.div_duration_f64(SEARCH_TIME).min(1.0);
        let artifact = self.bus.put(self.timetables[position as usize].clone()).await?;
        let history = SearchRecord { seed: job.search.into(), ..SearchRecord::default() };
        let record = if last { self.bus.put(history).await? } else { String::new() };
        let candidate = Some(Candidate { artifact, last, search: None, record });
        self.bus.send_again(&Job { search: job.search, candidate, ..Job::new(&job.run_id, Role::Assign) }).await
    }
}
