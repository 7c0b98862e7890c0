//! The first timetable: the meetings with fewest choices go first, and then the unplaced push others out until none
//! is left. A meeting that keeps failing gains weight, so the search does not circle.

use std::ops::ControlFlow;

use timeweave_model::MeetingId;

use crate::pace::{BATCH, Pace};
use crate::search::Search;
use crate::tuning::TUNING;

pub fn run(search: &mut Search, pace: &mut Pace) -> ControlFlow<()> {
    let meetings = &search.state.problem.meetings;
    let mut order = search.unplaced.members().to_vec();
    search.rng.shuffle(&mut order);
    order.sort_by_key(|&meeting| meetings[meeting].times.len() * meetings[meeting].narrow.min(8));
    // However short the budget, the first pass is made.
    order.into_iter().for_each(|meeting| search.place(meeting, 0.0));
    let patience = TUNING.construction.patience + TUNING.construction.patience_per_meeting * meetings.len() as u64;
    let (mut fewest, mut since) = (u32::MAX, 0);
    while !search.unplaced.members().is_empty() && !pace.places_all_it_can(search) {
        pace.check(search)?;
        if search.best.standing.unplaced < fewest {
            (fewest, since) = (search.best.standing.unplaced, pace.iterations);
        }
        let stalled = pace.iterations - since;
        search.chain.wide |= stalled > TUNING.construction.batches_before_widening * BATCH;
        if stalled > patience || (stalled > 0 && pace.spent() > TUNING.construction.longest_share) {
            break;
        }
        for _ in 0..BATCH / 4 {
            search.place_any(0.0);
            // Moving the placed about opens gaps that no chain from an unplaced meeting would reach.
            let other = MeetingId::new(search.rng.below(meetings.len()));
            search.improve(
                other,
                if search.state.home(other).is_some() { 0.0 } else { TUNING.construction.stirring_temperature },
            );
        }
        pace.iterations += BATCH / 2;
        search.unplaced_weights.relax(search.state.problem, TUNING.unplaced.kept);
    }
    search.restore_best();
    pace.check(search)
}
