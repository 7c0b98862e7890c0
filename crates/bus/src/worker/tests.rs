//! The loop on the bus in memory. The command's tests run it on NATS.

use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

use super::*;

/// Tells what it is asked to do, and does what the job's run id says.
struct Scripted(UnboundedSender<String>);

#[async_trait]
impl Handler for Scripted {
    async fn handle(&self, job: &Job, leaving: &CancellationToken) -> Result<(), JobError> {
        self.0.send(job.run_id.clone()).unwrap();
        match job.run_id.as_str() {
            "panics" => panic!("as the test asks"),
            "long" => {
                leaving.cancelled().await;
                Err(JobError::Interrupted("leaving".into()))
            }
            _ => Ok(()),
        }
    }

    async fn give_up(&self, _: &Job, reason: &str) -> Result<(), BusError> {
        self.0.send(reason.to_owned()).unwrap();
        Ok(())
    }
}

fn start(bus: &Bus, leaving: &CancellationToken) -> (UnboundedReceiver<String>, tokio::task::JoinHandle<()>) {
    let ((sender, told), capacity) = (unbounded_channel(), Capacity { cores: 1, places: 8 });
    let (presence, handler) = (Presence::new(&[Role::Search], 1), Arc::new(Scripted(sender)));
    (told, tokio::spawn(work(bus.clone(), presence, Role::Search, capacity, handler, leaving.clone())))
}

#[tokio::test]
async fn a_job_that_panics_is_tried_five_times_and_then_given_up() {
    let bus = Bus::in_memory();
    bus.send(&Job::new("panics", Role::Search)).await.unwrap();
    let (mut told, _) = start(&bus, &CancellationToken::new());
    for _ in 0..MOST_ATTEMPTS {
        assert_eq!(told.recv().await.unwrap(), "panics");
    }
    assert!(told.recv().await.unwrap().starts_with("the search stage failed 5 times: it panicked"));
}

#[tokio::test]
async fn a_job_whose_workers_keep_dying_is_given_up_untried() {
    let bus = Bus::in_memory();
    bus.send(&Job::new("deadly", Role::Search)).await.unwrap();
    for _ in 0..MOST_ATTEMPTS {
        drop(bus.transport.take(Role::Search, Duration::from_secs(60)).await.unwrap().unwrap());
    }
    assert!(start(&bus, &CancellationToken::new()).0.recv().await.unwrap().contains("kept disappearing"));
}

#[tokio::test]
async fn one_run_gets_half_the_places_and_all_its_jobs_are_handed_back() {
    let (bus, leaving) = (Bus::in_memory(), CancellationToken::new());
    for search in 0..20 {
        bus.send(&Job { search, ..Job::new("long", Role::Search) }).await.unwrap();
    }
    bus.send(&Job::new("short", Role::Search)).await.unwrap();
    let (mut told, worker) = start(&bus, &leaving);
    for expected in ["long", "long", "long", "long", "short"] {
        assert_eq!(told.recv().await.unwrap(), expected);
    }
    leaving.cancel();
    worker.await.unwrap();
    assert_eq!(bus.backlog(Role::Search).await.unwrap(), crate::Backlog { waiting: 20, taken: 0 });
}
