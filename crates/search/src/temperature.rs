//! How hot a round starts and how cold it ends, from the prices of the moves that are open.

use serde::{Deserialize, Serialize};
use timeweave_model::MeetingId;

use crate::search::Search;
use crate::state::State;
use crate::tuning::TUNING;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cooling {
    hot: f32,
    cold: f32,
}

impl Cooling {
    pub fn new(search: &Search) -> Self {
        let problem = search.state.problem;
        let (mut means, mut smallest) = (Vec::new(), i64::MAX);
        for meeting in problem.meetings.indices().filter(|&meeting| search.state.spots[meeting].is_placed()) {
            let (sum, count) = steps(search, meeting).fold((0, 0), |(sum, count), step| {
                smallest = smallest.min(step);
                (sum + step, count + 1)
            });
            means.extend((count > 0).then(|| sum / count));
        }
        if means.is_empty() {
            let step = problem.enrolment.price.max(1);
            (means, smallest) = (vec![step.into()], step.into());
        }
        // A timetable in use has a few very costly steps, and heat enough for those would shake all of it loose.
        let middle = means.len() / 2;
        let typical = if problem.excuse > 0 {
            *means.select_nth_unstable(middle).1
        } else {
            means.iter().sum::<i64>() / means.len() as i64
        };
        let cold = TUNING.cooling.cold * smallest as f32;
        Self { hot: (TUNING.cooling.hot * typical as f32).max(2.0 * cold), cold }
    }

    /// The temperature when this share of the round is done. It lingers at the hot end, where the costly conflicts
    /// settle.
    pub fn at(&self, done: f32) -> f32 {
        self.hot * libm::powf(self.cold / self.hot, done * done.sqrt())
    }
}

/// By how much a meeting's price would change at each time that is open to it, and in each of its best rooms.
fn steps(search: &Search, meeting: MeetingId) -> impl Iterator<Item = i64> {
    let (problem, now) = (search.state.problem, search.state.spots[meeting].choice);
    let choices = &problem.meetings[meeting];
    let time_price = move |time: u16| search.state.committed_time_price(meeting, time).0;
    let held = time_price(now.time).soft;
    let weeks = move |time: u16| {
        let State { weeks, spots, .. } = &search.state;
        if weeks.judge(meeting) {
            weeks.shift_price(meeting, spots[meeting].span, search.state.span(meeting, time))
        } else {
            0
        }
    };
    let open = (0..choices.times.len() as u16).filter(move |&time| time_price(time).hard == 0);
    let times = open.map(move |time| time_price(time).soft + weeks(time) - held);
    let is_content = choices.present_time == Some(now.time) && times.clone().all(|step| step >= 0);
    let rooms = choices
        .rooms
        .iter()
        .take(TUNING.cooling.rooms_sampled)
        .map(move |option| i64::from(option.price - choices.rooms[usize::from(now.room)].price));
    let surcharge =
        [problem.upheaval, problem.excuse / 2].into_iter().find(|&price| price > 0).map_or(i64::MAX, i64::from);
    let is_ordinary = move |step: &i64| (1..surcharge).contains(step);
    times.filter(move |_| !is_content).chain(rooms).map(i64::abs).filter(is_ordinary)
}
