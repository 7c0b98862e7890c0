//! A meeting's alternatives, with where each of its times stands in a week grid.

use std::collections::BTreeSet;

use serde::Serialize;
use timeweave_model::{Days, MeetingId, Minutes, Time, Weeks};
use timeweave_report::effects::Glance;
use timeweave_report::{Block, WeekGrid};
use timeweave_service::{Caller, Operations, Permission};
use timeweave_wire::v1;

use super::Result;
use super::json::{Body, Message};

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Slots {
    alternatives: Message<v1::MeetingAlternatives>,
    layouts: Vec<Layout>,
    /// For each of the times that has an offer, and for each of the best places.
    at_times: Vec<Option<Glance>>,
    at_best: Vec<Glance>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Layout {
    weekdays: Vec<u32>,
    blocks: Vec<Block>,
}

/// The first layout has every time, and each other those of one set of weekdays. A block's `meeting` is the index of
/// its time.
pub(super) fn alternatives(operations: &Operations, caller: &Caller, body: Body) -> Result<Slots> {
    caller.need(Permission::Schedule)?;
    let request: v1::ListAlternativesRequest = body.message()?;
    let view = operations.view(caller, &request.term, &request.timetable)?;
    let alternatives = operations.list_alternatives(caller, request)?;
    let offers = alternatives.times.iter().filter_map(|place| place.offer.as_ref()).chain(&alternatives.best);
    let mut glances = view.glances(&offers.collect::<Vec<_>>())?.into_iter();
    let at_times = alternatives.times.iter().map(|place| place.offer.as_ref().and_then(|_| glances.next())).collect();
    let times = alternatives.times.iter().enumerate();
    let times: Vec<_> =
        times.filter_map(|(index, place)| Some((index, place.position.as_ref()?.time.as_ref()?))).collect();
    let layout = |weekdays: &[u32]| {
        let wanted = times.iter().filter(|(_, time)| weekdays.is_empty() || time.weekdays == weekdays);
        let grid = WeekGrid::of_times("", wanted.map(|&(index, time)| (MeetingId::new(index), extent(time))));
        Layout { weekdays: weekdays.to_vec(), blocks: grid.blocks }
    };
    let day_sets: BTreeSet<&[u32]> = times.iter().map(|(_, time)| &*time.weekdays).chain([&[][..]]).collect();
    let layouts: Vec<_> = day_sets.into_iter().map(layout).collect();
    Ok(Slots { alternatives: Message(alternatives), layouts, at_times, at_best: glances.collect() })
}

/// As much of a time as a grid looks at.
fn extent(time: &v1::Time) -> Time {
    let days = Days(time.weekdays.iter().fold(0, |days, day| days | 1 << (day - 1)));
    Time { days, start: time.start_minute as Minutes, end: time.end_minute as Minutes, weeks: Weeks::default() }
}
