//! A team whose searches are threads of this process.

use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use timeweave_search::{Claim, Snapshot, Team};

type Shown = (Claim, Arc<Snapshot>);

/// Where the searches of one team meet.
pub(crate) struct Table {
    laid: Mutex<Laid>,
    changed: Condvar,
}

struct Laid {
    /// The first exchange that each search has neither joined nor passed.
    next: Vec<u32>,
    /// By exchange and search.
    shown: BTreeMap<(u32, usize), Shown>,
}

/// One search's place at the table. Once it is dropped, even by a panic, nobody waits for that search.
pub(crate) struct Seat<'a> {
    table: &'a Table,
    number: usize,
    others: Vec<Shown>,
}

impl Table {
    pub fn new(searches: usize) -> Self {
        Self { laid: Mutex::new(Laid { next: vec![0; searches], shown: BTreeMap::new() }), changed: Condvar::new() }
    }

    pub fn seat(&self, number: usize) -> Seat<'_> {
        Seat { table: self, number, others: Vec::new() }
    }

    fn lock(&self) -> MutexGuard<'_, Laid> {
        self.laid.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Team for Seat<'_> {
    fn pass(&mut self, exchanges: Range<u32>) {
        self.table.lock().next[self.number] = exchanges.end;
        self.table.changed.notify_all();
    }

    fn join(&mut self, exchange: u32, claim: Claim, snapshot: Snapshot) -> ControlFlow<(), Vec<Claim>> {
        let mut laid = self.table.lock();
        laid.shown.insert((exchange, self.number), (claim, Arc::new(snapshot)));
        laid.next[self.number] = exchange + 1;
        self.table.changed.notify_all();
        let is_awaited = |laid: &mut Laid| laid.next.iter().any(|&next| next <= exchange);
        let mut laid = self.table.changed.wait_while(laid, is_awaited).unwrap_or_else(PoisonError::into_inner);
        // Whoever has come to this exchange is done with those before it.
        laid.shown = laid.shown.split_off(&(exchange, 0));
        let others = laid.shown.range(..(exchange + 1, 0)).filter(|((_, number), _)| *number != self.number);
        self.others = others.map(|(_, shown)| shown.clone()).collect();
        ControlFlow::Continue(self.others.iter().map(|(claim, _)| *claim).collect())
    }

    fn fetch(&mut self, claim: &Claim) -> Option<Arc<Snapshot>> {
        self.others.iter().find(|(other, _)| other.seed == claim.seed).map(|(_, snapshot)| snapshot.clone())
    }
}

impl Drop for Seat<'_> {
    fn drop(&mut self) {
        self.pass(0..u32::MAX);
    }
}
