//! Searches that cooperate. At fixed points of the run each says how it stands, and takes over the timetable of the
//! one that stands best. Where the term falls into parts, each anneals one part and takes the others over.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use timeweave_model::{IndexVec, MeetingId, SectionId};

use crate::best::Standing;
use crate::parts::{Part, Parts};
use crate::search::Search;
use crate::state::Choice;
use crate::students::RequestId;
use crate::temperature::Cooling;
use crate::tuning::TUNING;

/// How a search reaches the others of its team. Each exchange is passed or joined once, in order.
pub trait Team {
    /// Tells the others not to wait for this search at these exchanges.
    fn pass(&mut self, exchanges: Range<u32>);

    /// Shows a claim and its snapshot, and gives the others' claims once they have come. A break ends the search.
    fn join(&mut self, exchange: u32, claim: Claim, snapshot: Snapshot) -> ControlFlow<(), Vec<Claim>>;

    /// The snapshot behind a claim that the last `join` gave, unless it is lost.
    fn fetch(&mut self, claim: &Claim) -> Option<Arc<Snapshot>>;
}

/// How a search stands at an exchange.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Claim {
    /// The search's seed.
    pub seed: u64,
    /// Its price is a mean, since one timetable of a hot search says little.
    standing: Standing,
    /// The part that it has worked on, unless that was the whole.
    part: Option<Part>,
    schedule: Schedule,
}

/// The timetable that a search has in hand.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Snapshot {
    choices: IndexVec<MeetingId, Choice>,
    sections: IndexVec<RequestId, Vec<SectionId>>,
}

/// The temperatures of a round. Prices can be compared only between searches that share these.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Schedule {
    pub(crate) cooling: Cooling,
    /// The share of the run that was spent when the round began.
    pub(crate) began: f64,
}

/// What a search keeps from one exchange to the next.
#[derive(Default)]
pub struct Member {
    /// The sum of the prices sampled since the last exchange. The nth counts n times.
    prices: f64,
    samples: f64,
    /// Whether it leaves meetings out on purpose, so that those do not count against it.
    pub is_swinging: bool,
    part: Option<Part>,
    parts: Parts,
}

impl Member {
    #[cfg(test)]
    pub fn with_parts(parts: Parts) -> Self {
        Self { parts, ..Self::default() }
    }

    pub fn sample(&mut self, price: i64) {
        self.samples += 1.0;
        self.prices += self.samples * price as f64;
    }

    pub fn exchange(
        &mut self,
        search: &mut Search,
        (team, exchange, seed): (&mut dyn Team, u32, u64),
        schedule: &mut Schedule,
    ) -> ControlFlow<()> {
        self.sample(search.state.true_price());
        let mean = self.prices / (self.samples * (self.samples + 1.0) / 2.0);
        let placed = if self.is_swinging { search.best.standing } else { search.standing() };
        let standing = Standing { price: mean as i64, ..placed };
        let own = Claim { seed, standing, part: self.part, schedule: *schedule };
        (self.prices, self.samples) = Default::default();
        let mut claims = team.join(exchange, own, search.snapshot())?;
        claims.push(own);
        claims.sort_by_key(|claim| (claim.standing, claim.seed));
        let schedules = claims.iter().map(|claim| claim.schedule);
        *schedule = schedules.min_by(|a, b| a.began.total_cmp(&b.began)).unwrap_or(own.schedule);

        let mut fetch = |claim: &Claim| (claim.seed != seed).then(|| team.fetch(claim)).flatten();
        if claims.iter().any(|claim| claim.part.is_some()) {
            self.merge(search, &claims, fetch);
        } else if let Some(snapshot) = fetch(&claims[0]) {
            search.adopt(&snapshot, |_| true);
        }
        search.save_if_best();

        // What is unplaced may need room made for it anywhere.
        let searches = if claims.iter().all(|claim| claim.standing.unplaced == 0) { claims.len() } else { 1 };
        let rank = claims.iter().filter(|claim| claim.seed < seed).count();
        self.work_on(search, rank, searches);
        ControlFlow::Continue(())
    }

    /// Takes each part from the best search that worked on it.
    fn merge(&mut self, search: &mut Search, claims: &[Claim], mut fetch: impl FnMut(&Claim) -> Option<Arc<Snapshot>>) {
        let (problem, own, before) = (search.state.problem, search.snapshot(), search.standing());
        search.pool.confine(None);
        let mut taken = Vec::new();
        for (claim, part) in claims.iter().filter_map(|claim| Some((claim, claim.part?))) {
            if !taken.contains(&part) {
                taken.push(part);
                if let Some(snapshot) = fetch(claim) {
                    let inside = self.parts.meetings(problem, part);
                    search.adopt(&snapshot, |meeting| inside[meeting]);
                }
            }
        }
        for _ in 0..TUNING.teams.tries_after_merge * search.unplaced.members().len() {
            search.place_any(0.0);
        }
        search.unplaced_weights.relax(problem, 0.0);
        if search.standing().unplaced > before.unplaced {
            search.adopt(&own, |_| true);
        }
    }

    /// Confines the search to its part, if the term has parts for so many searches.
    pub fn work_on(&mut self, search: &mut Search, rank: usize, searches: usize) {
        let problem = search.state.problem;
        self.part = self.parts.share_out(problem, rank, searches);
        search.pool.confine(self.part.map(|part| self.parts.meetings(problem, part)));
    }
}

impl Search<'_> {
    fn snapshot(&self) -> Snapshot {
        Snapshot {
            choices: self.state.spots.iter().map(|spot| spot.choice).collect(),
            sections: self.students.requests.iter().map(|request| request.sections.clone()).collect(),
        }
    }

    /// Takes over some meetings of a snapshot, with the students of their courses, and unplaces what then conflicts.
    fn adopt(&mut self, snapshot: &Snapshot, is_taken: impl Fn(MeetingId) -> bool) {
        for (meeting, &choice) in snapshot.choices.iter_enumerated() {
            if self.state.spots[meeting].choice != choice && is_taken(meeting) {
                self.relocate(meeting, choice);
            }
        }
        let offerings = &self.state.problem.enrolment.sections;
        for (request, sections) in snapshot.sections.iter_enumerated() {
            let held = &self.students.requests[request].sections;
            let mut meetings = sections.iter().chain(held).flat_map(|&section| &offerings[section].meetings);
            if held != sections && meetings.next().is_none_or(|&meeting| is_taken(meeting)) {
                self.students.assign(&mut self.state, request, sections);
            }
        }
        self.drop_conflicts();
    }
}
