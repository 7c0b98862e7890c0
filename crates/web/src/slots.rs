//! A meeting's alternatives, with where each of its times stands in a week grid.

use std::collections::BTreeSet;

use axum::extract::State;
use axum::response::{IntoResponse, Response};
use axum::{Extension, Json};
use serde_json::json;
use timeweave_model::{Days, MeetingId, Minutes, Time, Weeks};
use timeweave_report::WeekGrid;
use timeweave_service::{Caller, Operations};
use timeweave_wire::v1;

use super::Result;
use super::json::{Body, blocking, value};

/// The first layout has every time, and each other those of one set of weekdays. A block's `meeting` is the index of
/// its time.
pub(super) async fn alternatives(
    State(operations): State<Operations>,
    Extension(caller): Extension<Caller>,
    body: Body,
) -> Result<Response> {
    blocking(move || {
        let alternatives = operations.list_alternatives(&caller, body.message()?)?;
        let times = alternatives.times.iter().enumerate();
        let times: Vec<_> =
            times.filter_map(|(index, place)| Some((index, place.position.as_ref()?.time.as_ref()?))).collect();
        let layout = |weekdays: &[u32]| {
            let wanted = times.iter().filter(|(_, time)| weekdays.is_empty() || time.weekdays == weekdays);
            let grid = WeekGrid::of_times("", wanted.map(|&(index, time)| (MeetingId::new(index), extent(time))));
            json!({ "weekdays": weekdays, "blocks": grid.blocks })
        };
        let day_sets: BTreeSet<&[u32]> = times.iter().map(|(_, time)| &*time.weekdays).chain([&[][..]]).collect();
        let layouts: Vec<_> = day_sets.into_iter().map(layout).collect();
        Ok(Json(json!({ "alternatives": value(&alternatives)?, "layouts": layouts })).into_response())
    })
    .await
}

/// As much of a time as a grid looks at.
fn extent(time: &v1::Time) -> Time {
    let days = Days(time.weekdays.iter().fold(0, |days, day| days | 1 << (day - 1)));
    Time { days, start: time.start_minute as Minutes, end: time.end_minute as Minutes, weeks: Weeks::default() }
}
