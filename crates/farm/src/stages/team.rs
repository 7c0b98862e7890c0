//! A search's team on the farm. For each exchange it puts up a notice, and reads those of the others.
//!
//! A timed search waits briefly and goes on with whoever has come. One that counts iterations must hear them all.

use std::collections::HashMap;
use std::ops::{ControlFlow, Range};
use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::future::try_join_all;
use timeweave_bus::{BusError, RunBus};
use timeweave_engine::{Claim, Control, Request, Snapshot, Team};
use tokio::runtime::Handle;
use tracing::{Instrument, debug, warn};

const POLL_INTERVALS: (Duration, Duration) = (Duration::from_millis(2), Duration::from_millis(100));
/// What a timed search gives to one step of an exchange, between these: a fifth of its time since the last.
const TIMED_WAITS: (Duration, Duration) = (Duration::from_millis(100), Duration::from_secs(3));

/// A claim with the artifact of its snapshot, or nothing from a search that passes.
type Notice = Option<(Claim, String)>;

/// The notices and snapshots of one search's team.
#[derive(Clone)]
struct Board {
    bus: RunBus,
    run: String,
    index: u32,
}

pub(super) struct FarmTeam {
    board: Board,
    runtime: Handle,
    control: Control,
    /// The searches that are in the team or may join it.
    members: Range<u32>,
    /// How many searches the run began with.
    planned: u32,
    is_timed: bool,
    /// How long this search waits at the present exchange, and when it left the last.
    patience: Duration,
    left: Instant,
    /// The artifacts of the others' snapshots, by seed.
    snapshots: HashMap<u64, String>,
    /// This search's own notices that are still up, with their artifacts.
    shown: Vec<(u32, String)>,
    /// Whether a search that counts iterations has missed something, so that its result would not repeat.
    pub is_cut_off: bool,
}

impl Board {
    fn name(&self, exchange: u32, index: u32) -> String {
        format!("exchange {exchange} of search {index} of run {}", self.run)
    }

    async fn pass(self, exchanges: Range<u32>) -> Result<(), BusError> {
        let pass = async |exchange| self.bus.put_up(&self.name(exchange, self.index), &Notice::None).await;
        try_join_all(exchanges.map(pass)).await.map(drop)
    }

    async fn show(&self, exchange: u32, claim: Claim, snapshot: Snapshot) -> Result<String, BusError> {
        // The name makes the artifact this notice's own, so that it can be removed with it.
        let name = self.name(exchange, self.index);
        let artifact = self.bus.put((name.clone(), snapshot)).await?;
        self.bus.put_up(&name, &Notice::Some((claim, artifact.clone()))).await?;
        Ok(artifact)
    }

    async fn withdraw(self, exchange: u32, artifact: String) -> Result<(), BusError> {
        self.bus.take_down(&self.name(exchange, self.index)).await?;
        self.bus.remove(&artifact).await
    }

    /// The notices that these searches have up.
    async fn read(&self, exchange: u32, searches: &[u32]) -> Result<Vec<(u32, Notice)>, BusError> {
        let read = async |&index: &u32| {
            let notice = self.bus.notice(&self.name(exchange, index)).await?;
            Ok::<_, BusError>(notice.map(|notice| (index, notice)))
        };
        Ok(try_join_all(searches.iter().map(read)).await?.into_iter().flatten().collect())
    }
}

impl FarmTeam {
    /// The team of search number `index`, if it has one. It must be made on the runtime, and used off it.
    pub fn new(bus: &RunBus, run: &str, request: &Request, index: u32, control: Control) -> Option<Self> {
        let is_timed = request.iterations.is_none();
        let members = if is_timed { request.places_in_team(index) } else { request.team_of(index) };
        (members.len() > 1).then(|| Self {
            board: Board { bus: bus.clone(), run: run.to_owned(), index },
            runtime: Handle::current(),
            control,
            members,
            planned: request.searches,
            is_timed,
            patience: Duration::ZERO,
            left: Instant::now(),
            snapshots: HashMap::new(),
            shown: Vec::new(),
            is_cut_off: false,
        })
    }

    /// Does a step, unless that takes too long or the search is stopped.
    fn wait_for<T>(&self, step: impl Future<Output = Result<T, BusError>>) -> Option<T> {
        let stopped = async {
            while !self.control.is_stopped() {
                tokio::time::sleep(POLL_INTERVALS.1).await;
            }
        };
        self.runtime.block_on(async {
            tokio::select! {
                biased;
                () = stopped => None,
                done = step => done.inspect_err(complain).ok(),
                () = tokio::time::sleep(self.patience) => None,
            }
        })
    }

    /// Does a step that this search need not wait for. If it fails, the others only wait in vain.
    fn start(&self, step: impl Future<Output = Result<(), BusError>> + Send + 'static) {
        let logged = async { step.await.unwrap_or_else(|error| complain(&error)) };
        self.runtime.spawn(logged.in_current_span());
    }

    /// Collects the others' notices in `heard`, until none that is expected is missing.
    async fn listen(&self, exchange: u32, heard: &mut Vec<(u32, Notice)>) -> Result<(), BusError> {
        let mut missing: Vec<u32> = self.members.clone().filter(|&index| index != self.board.index).collect();
        let expected: Vec<u32> = match exchange.checked_sub(1).filter(|_| self.is_timed) {
            Some(last) => self.board.read(last, &missing).await?.into_iter().map(|(index, _)| index).collect(),
            None => missing.iter().copied().filter(|&index| index < self.planned).collect(),
        };
        let mut pause = POLL_INTERVALS.0;
        loop {
            heard.extend(self.board.read(exchange, &missing).await?);
            missing.retain(|index| expected.contains(index) && heard.iter().all(|(known, _)| known != index));
            if missing.is_empty() {
                return Ok(());
            }
            tokio::time::sleep(pause).await;
            pause = (2 * pause).min(POLL_INTERVALS.1);
        }
    }
}

fn complain(error: &BusError) {
    match error {
        BusError::OtherRelease(_) => warn!("cannot work with the team: {error}"),
        _ => debug!("cannot reach the team: {error}"),
    }
}

impl Team for FarmTeam {
    fn pass(&mut self, exchanges: Range<u32>) {
        // A search that was broken off is run again, and joins these then.
        if !self.control.is_stopped() && !self.is_cut_off {
            self.start(self.board.clone().pass(exchanges));
        }
    }

    fn join(&mut self, exchange: u32, claim: Claim, snapshot: Snapshot) -> ControlFlow<(), Vec<Claim>> {
        if self.is_cut_off {
            return ControlFlow::Break(());
        }
        self.patience = if self.is_timed {
            (self.left.elapsed() / 5).clamp(TIMED_WAITS.0, TIMED_WAITS.1)
        } else {
            self.board.bus.transport().lease() + 4 * self.left.elapsed()
        };
        let artifact = self.wait_for(self.board.show(exchange, claim, snapshot));
        let mut heard = Vec::new();
        let is_whole = artifact.is_some() && self.wait_for(self.listen(exchange, &mut heard)).is_some();
        self.is_cut_off = !is_whole && !self.is_timed;
        if self.is_cut_off {
            return ControlFlow::Break(());
        }
        self.shown.extend(artifact.map(|artifact| (exchange, artifact)));
        // The last notice stays up, since it tells the others to expect this search.
        while self.shown.len() > 2 {
            let (old, artifact) = self.shown.remove(0);
            self.start(self.board.clone().withdraw(old, artifact));
        }
        let shown = heard.into_iter().filter_map(|(_, notice)| notice);
        let (claims, snapshots): (Vec<_>, _) = shown.map(|(claim, artifact)| (claim, (claim.seed, artifact))).unzip();
        debug!(exchange, others = claims.len(), "met the team");
        (self.snapshots, self.left) = (snapshots, Instant::now());
        ControlFlow::Continue(claims)
    }

    fn fetch(&mut self, claim: &Claim) -> Option<Arc<Snapshot>> {
        let fetched = self.wait_for(self.board.bus.get::<(String, Snapshot)>(self.snapshots.get(&claim.seed)?));
        self.is_cut_off |= fetched.is_none() && !self.is_timed;
        fetched.map(|(_, snapshot)| Arc::new(snapshot))
    }
}
