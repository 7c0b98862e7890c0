//! DBSO as published (Mooney, Rardin and Parmenter, 1995, section 4.3): every meeting always holds a choice, each step
//! makes the best exchange in a biased sample of meetings, and the price of a conflict swings from zero to a maximum.

use timeweave_model::{IndexVec, MeetingId, index_vec};

use crate::pace::Pace;
use crate::search::Search;
use crate::state::{Choice, Tally};
use crate::tuning::TUNING;

pub fn run(search: &mut Search, pace: &mut Pace) {
    let meetings = &search.state.problem.meetings;
    let open: Vec<MeetingId> = meetings.indices().filter(|&meeting| meetings[meeting].can_be_placed()).collect();
    let highest = highest_penalty(search);
    for &meeting in &open {
        if let Some((_, choice)) =
            best_exchange(search, meeting, highest, i64::MAX).filter(|_| !search.state.spots[meeting].is_placed())
        {
            search.relocate(meeting, choice);
        }
    }
    search.save_if_best();
    let mut looked: IndexVec<MeetingId, u64> = index_vec![0; meetings.len()];
    let mut moved: IndexVec<MeetingId, u64> = index_vec![0; meetings.len()];
    let mut sample: Vec<(f32, MeetingId)> = Vec::with_capacity(open.len());
    let period = (TUNING.classic.swing_per_meeting * open.len() as u64).max(50);
    let mut step = 0;
    while pace.check(search).is_continue() && !open.is_empty() {
        step += 1;
        // A triangle wave that starts at its top, cubed so that the small penalties get their share of the time.
        let height = (2.0 * (step % period) as f32 / period as f32 - 1.0).abs();
        search.unplaced_weights.price = highest as f32 * height * height * height;
        let mean_moves = step as f32 / open.len() as f32;
        sample.clear();
        for &meeting in &open {
            let priority = (step - looked[meeting]) as f32 / (1.0 + moved[meeting] as f32 / (1.0 + mean_moves));
            sample.push((-priority * search.rng.fraction(), meeting));
        }
        sample.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut best: Option<(i64, MeetingId, Choice)> = None;
        for &(_, meeting) in sample.iter().take((TUNING.classic.sample * open.len() as f32).ceil() as usize) {
            looked[meeting] = step;
            pace.iterations += 1;
            let to_beat = best.map_or(i64::MAX, |(delta, ..)| delta);
            if let Some((delta, choice)) = best_exchange(search, meeting, search.unplaced_weights.price as i64, to_beat)
            {
                best = Some((delta, meeting, choice));
            }
        }
        if let Some((_, meeting, choice)) = best {
            moved[meeting] += 1;
            search.relocate(meeting, choice);
            search.save_if_best();
            search.move_students(meeting, 0.0);
        }
    }
    search.drop_conflicts();
    search.save_if_best();
}

/// More than any one meeting can save by a conflict.
fn highest_penalty(search: &Search) -> i64 {
    let problem = search.state.problem;
    let own = problem.meetings.iter_enumerated().map(|(meeting, choices)| {
        let time = choices.times.iter().map(|option| option.price).max().unwrap_or(0);
        let room = choices.rooms.iter().map(|option| option.price).max().unwrap_or(0);
        i64::from(time + room) + i64::from(search.state.attendance[meeting]) * i64::from(problem.enrolment.price)
    });
    let link = problem.links.iter().map(|link| i64::from(link.price)).max().unwrap_or(0);
    2 * (own.max().unwrap_or(0) + link) + 1
}

/// A meeting's best other choice and what it changes, if that is less than `to_beat`.
fn best_exchange(search: &mut Search, meeting: MeetingId, penalty: i64, mut to_beat: i64) -> Option<(i64, Choice)> {
    let value = |tally: Tally| tally.soft + penalty * i64::from(tally.hard);
    let state = &mut search.state;
    let choices = &state.problem.meetings[meeting];
    let now = state.spots[meeting].choice;
    let mut held = 0;
    if now != Choice::UNPLACED {
        held = state.rest_at_stake(meeting)
            + penalty * i64::from(state.rest_conflicts(meeting))
            + value(state.unassign(meeting));
    }
    let mut best = None;
    let first = search.rng.below(choices.times.len());
    for time in (first..choices.times.len()).chain(0..first) {
        let time_price = value(state.committed_time_price(meeting, time as u16).0) - held;
        for (room, option) in choices.rooms.iter().enumerate() {
            let choice = Choice { time: time as u16, room: room as u16 };
            if time_price + i64::from(option.price) >= to_beat || choice == now || choices.is_closed(time, room) {
                continue;
            }
            if value(state.price(meeting, choice)) - held < to_beat {
                state.undo();
                let delta = value(state.try_relocating(meeting, choice));
                state.undo();
                if now != Choice::UNPLACED {
                    state.unassign(meeting);
                }
                if delta < to_beat {
                    (best, to_beat) = (Some((delta, choice)), delta);
                }
            }
        }
    }
    state.undo();
    best
}
