//! The tuned strategy: place everything, then anneal in rounds of growing length.
//!
//! Short rounds give an easy term its answer at once, and leave something good behind if the run is cut short. The
//! last round takes most of the budget, and is the one in which searches cooperate.

use std::ops::ControlFlow;

use crate::best::Standing;
use crate::construct;
use crate::oscillation::Oscillation;
use crate::pace::{BATCH, Pace};
use crate::search::Search;
use crate::team::{Member, Schedule};
use crate::temperature::Cooling;
use crate::tuning::TUNING;
use crate::unplaced_weights::PROHIBITIVE;

pub fn run(search: &mut Search, pace: &mut Pace) {
    if construct::run(search, pace).is_break() || search.state.spots.is_empty() {
        return;
    }
    let mut length = (TUNING.rounds.first_moves_per_meeting * search.state.spots.len() as u64).max(8 * BATCH);
    let (mut agreeing, mut share) = (0, 0.0);
    // A repair concerns few meetings, and someone is waiting for it.
    let growth = if search.state.problem.upheaval > 0 { 1 } else { TUNING.rounds.growth };
    while agreeing < TUNING.rounds.agreeing {
        let (before, started) = (search.best.standing, pace.spent());
        let is_last = growth > 1 && share * growth as f64 > TUNING.rounds.longest_early_share;
        pace.cooperates = is_last;
        let flow = round(search, pace, (!is_last).then_some(length));
        search.state.clear_guided_penalties();
        search.unplaced_weights.price = PROHIBITIVE;
        search.pool.confine(None);
        if flow.is_break() {
            return;
        }
        agreeing = if search.round_best == before { agreeing + 1 } else { 0 };
        (length, share) = (length * growth, pace.spent() - started);
    }
}

/// Cools from hot to cold over `length` moves, or over the rest of the budget.
fn round(search: &mut Search, pace: &mut Pace, length: Option<u64>) -> ControlFlow<()> {
    let mut schedule = Schedule { cooling: Cooling::new(search), began: pace.run_spent() };
    let (mut member, first_iteration) = (Member::default(), pace.iterations);
    let (mut before, settled) = (0.0, TUNING.rounds.settled_from);
    let mut oscillation = Oscillation::begin(search, pace.places_all_it_can(search), schedule.cooling.at(0.0));
    loop {
        let by_budget = (pace.run_spent() - schedule.began) / (1.0 - schedule.began);
        let done =
            length.map_or(0.0, |length| (pace.iterations - first_iteration) as f64 / length as f64).max(by_budget);
        let passes = |mark: f64| before < mark && mark <= done;
        if done >= 1.0 {
            return pace.check(search);
        }
        search.state.update_guided_penalties(done as f32, pace.iterations - first_iteration);
        if passes(settled) {
            oscillation.end(search);
            // What a round finds counts only once it has had the time to leave where it started.
            search.round_best = Standing::WORST;
        }
        let has_strayed = search.standing().unplaced > search.best.standing.unplaced;
        if (done >= settled && has_strayed) || (passes(TUNING.rounds.polish_from) && length.is_none()) {
            search.pool.confine(None);
            search.restore_best();
        }
        if passes(settled) {
            search.save_if_best();
        }
        // The first half of a round goes on pushing for what is unplaced, whatever that does to the cost.
        let temperature = schedule.cooling.at(done as f32);
        let mut pushing = oscillation.swing(search, temperature, done);
        if done < settled && !pace.places_all_it_can(search) {
            pushing =
                (TUNING.unplaced.moves_each * search.unplaced.members().len() as f32).min(TUNING.unplaced.most_moves);
            search.unplaced_weights.relax(search.state.problem, TUNING.unplaced.kept);
        }
        for _ in 0..BATCH {
            if pushing > 0.0 && search.rng.chance(pushing) {
                search.place_any(temperature);
            } else {
                let meeting = search.pick();
                search.improve(meeting, temperature);
            }
        }
        (before, pace.iterations) = (done, pace.iterations + BATCH);
        pace.check(search)?;
        if pace.cooperates && (pace.iterations / BATCH).is_multiple_of(1 + search.state.guidance_work() / BATCH) {
            member.sample(search.state.true_price());
        }
        if let Some(due) = pace.due_exchange() {
            member.is_swinging = oscillation.is_swinging();
            member.exchange(search, due, &mut schedule)?;
        }
    }
}
