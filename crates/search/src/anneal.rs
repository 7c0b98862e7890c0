//! The tuned strategy: place everything, then anneal in rounds of growing length.
//!
//! Short rounds give an easy term its answer at once, and leave something good behind if the run is cut short. The
//! last round takes most of the budget.

use std::ops::ControlFlow;

use timeweave_model::MeetingId;

use crate::best::Standing;
use crate::pace::Pace;
use crate::pressure::PROHIBITIVE;
use crate::search::Search;
use crate::tune;

/// The moves between two looks at the clock.
const BATCH: u64 = 512;

/// Each round is this many times as long as the one before.
const GROWTH: u64 = 5;

/// A round that would take more than this share of the budget takes all of it.
const LONGEST_EARLY_ROUND: f64 = 0.06;

/// The search ends when this many rounds in a row end at the best cost.
const AGREEING_ROUNDS: u32 = 3;

pub fn run(search: &mut Search, pace: &mut Pace) {
    let _ = construct(search, pace).is_continue() && rounds(search, pace).is_continue();
}

/// Places the meetings with fewest choices first, then lets the unplaced push others out until none is left.
pub fn construct(search: &mut Search, pace: &mut Pace) -> ControlFlow<()> {
    let meetings = &search.state.problem.meetings;
    let mut order = search.unplaced.members().to_vec();
    search.dice.shuffle(&mut order);
    order.sort_by_key(|&meeting| meetings[meeting].times.len() * meetings[meeting].narrow.min(8));
    // However short the budget, the first pass is made.
    order.into_iter().for_each(|meeting| search.place(meeting, 0.0));
    let (mut fewest, mut since) = (u32::MAX, 0);
    while !search.unplaced.members().is_empty() && !pace.places_all_it_can(search) {
        pace.check(search)?;
        if search.best.standing.unplaced < fewest {
            (fewest, since) = (search.best.standing.unplaced, pace.iterations);
        }
        let stalled = pace.iterations - since;
        search.chain.wide |= stalled > 8 * BATCH && meetings.iter().any(|choices| choices.narrow < choices.rooms.len());
        if stalled > 20_000 + 300 * meetings.len() as u64 || (stalled > 0 && pace.spent() > 0.5) {
            break;
        }
        for _ in 0..BATCH / 4 {
            search.place_any(0.0);
            // Moving the placed about opens gaps that no chain from an unplaced meeting would reach.
            let other = MeetingId::new(search.dice.below(meetings.len()));
            search.improve(other, if search.state.home(other).is_some() { 0.0 } else { tune!("CTEMP", 1e4) });
        }
        pace.iterations += BATCH / 2;
        search.pressure.relax(search.state.problem, tune!("CKEEP", 0.99));
    }
    search.restore_best();
    pace.check(search)
}

fn rounds(search: &mut Search, pace: &mut Pace) -> ControlFlow<()> {
    let count = search.state.spots.len() as u64;
    if count == 0 {
        return ControlFlow::Break(());
    }
    let mut length = (50 * count).max(8 * BATCH);
    let (mut agreeing, mut share) = (0, 0.0);
    while agreeing < AGREEING_ROUNDS {
        let (before, started) = (search.best.standing, pace.spent());
        let is_last = share * GROWTH as f64 > LONGEST_EARLY_ROUND;
        search.round_best = Standing::WORST;
        round(search, pace, (!is_last).then_some(length))?;
        agreeing = if search.round_best == before { agreeing + 1 } else { 0 };
        (length, share) = (length * GROWTH, pace.spent() - started);
    }
    ControlFlow::Break(())
}

/// Cools from hot to cold over `length` moves, or over the rest of the budget.
fn round(search: &mut Search, pace: &mut Pace, length: Option<u64>) -> ControlFlow<()> {
    let (hot, cold) = temperatures(search);
    let (first_iteration, first_share) = (pace.iterations, pace.spent());
    let count = search.state.spots.len();
    let mut oscillation = Oscillation::new(search, pace);
    let mut polishing = false;
    loop {
        let by_budget = (pace.spent() - first_share) / (1.0 - first_share);
        let done =
            length.map_or(0.0, |length| (pace.iterations - first_iteration) as f64 / length as f64).max(by_budget);
        if done >= 1.0 {
            return pace.check(search);
        }
        if done > 0.98 && !std::mem::replace(&mut polishing, true) && length.is_none() {
            search.restore_best();
        }
        let temperature = hot * libm::powf(cold / hot, libm::powf(done as f32, tune!("SHAPE", 1.0)));
        let temperature = if polishing { temperature / 2.0 } else { temperature };
        let urgency = oscillation.adjust(search, pace, temperature, done);
        for _ in 0..BATCH {
            if search.standing().unplaced > oscillation.tolerated && search.dice.chance(urgency) {
                search.place_any(temperature);
            } else {
                let meeting = MeetingId::new(search.dice.below(count));
                search.improve(meeting, temperature);
            }
        }
        pace.iterations += BATCH;
        if tune!("TRACE", 0.0) > 0.0
            && length.is_none()
            && (pace.iterations / BATCH).is_multiple_of(tune!("TRACE", 0.0) as u64)
        {
            eprintln!(
                "{done:.2} T {temperature:.2} cost {} best {} unpl {} price {:.1}",
                search.state.total.soft,
                search.best.standing.price,
                search.unplaced.members().len(),
                oscillation.price
            );
        }
        pace.check(search)?;
    }
}

/// Steers the price of an unplaced meeting so that the search keeps leaving feasible ground and coming back.
struct Oscillation {
    /// In units of the temperature.
    price: f32,
    /// The unplaced sections that are not worth pushing for.
    tolerated: u32,
    away: u32,
}

impl Oscillation {
    fn new(search: &mut Search, _: &Pace) -> Self {
        search.pressure.relax(search.state.problem, 0.0);
        Self { price: 20.0, tolerated: 0, away: 0 }
    }

    /// Returns the share of moves to spend on the unplaced.
    fn adjust(&mut self, search: &mut Search, pace: &Pace, temperature: f32, done: f64) -> f32 {
        let fewest = search.best.standing.unplaced;
        let away = search.standing().unplaced > fewest;
        self.away = if away { self.away + 1 } else { 0 };
        self.price =
            (self.price * if away { tune!("UP", 1.03) } else { tune!("DOWN", 0.94) }).clamp(tune!("FLOOR", 4.0), 1e4);
        let still_trying = !pace.places_all_it_can(search) && done < 0.5;
        self.tolerated = if still_trying { 0 } else { fewest };
        // With sections that do not fit, an exchange of who is left out must be judged by weight and not by cost.
        search.pressure.price = if fewest > 0 || done > 0.97 { PROHIBITIVE } else { self.price * temperature };
        search.pressure.relax(search.state.problem, tune!("KEEP", 0.98));
        if self.away > tune!("AWAY", 400.0) as u32 || (away && fewest > 0 && !still_trying) {
            search.restore_best();
            self.away = 0;
        }
        (tune!("URGE", 0.03) * search.unplaced.members().len() as f32).min(0.3)
    }
}

/// Hot enough for a typical move to be taken, and cold enough for the smallest step up to be refused.
fn temperatures(search: &Search) -> (f32, f32) {
    let (mut sum, mut count, mut smallest) = (0, 0, i64::MAX);
    for (meeting, choices) in search.state.problem.meetings.iter_enumerated() {
        let now = search.state.spots[meeting].choice;
        if now == crate::state::Choice::UNPLACED {
            continue;
        }
        let time_price = |time: usize| search.state.committed_time_price(meeting, time as u16).0;
        let times = (0..choices.times.len()).map(time_price).filter(|price| price.hard == 0);
        let times = times.map(|price| price.soft - time_price(now.time.into()).soft);
        let rooms =
            choices.rooms.iter().map(|option| i64::from(option.price - choices.rooms[usize::from(now.room)].price));
        let (mut own_sum, mut own_count) = (0, 0);
        for step in times.chain(rooms.take(8)).map(i64::abs).filter(|&step| step > 0) {
            smallest = smallest.min(step);
            (own_sum, own_count) = (own_sum + step, own_count + 1);
        }
        if own_count > 0 {
            (sum, count) = (sum + own_sum / own_count, count + 1);
        }
    }
    if count == 0 {
        let step = search.state.problem.enrolment.price.max(1) as f32;
        return (step, step / 8.0);
    }
    let cold = smallest as f32 * tune!("COLD", 0.2);
    let hot = sum as f32 / count as f32 * tune!("HOT", 0.5);
    let hot = if tune!("THOT", 0.0) > 0.0 { tune!("THOT", 0.0) } else { hot };
    (hot.max(2.0 * cold), cold)
}
