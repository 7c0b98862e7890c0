//! What is said of a meeting's other places. No student is named, so that anyone may be shown it.

use serde::Serialize;
use timeweave_model::{Costs, MeetingId, Placement, RoomId, Time};

/// One meeting going from one place to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Move {
    /// The meeting.
    pub meeting: MeetingId,
    /// Where it is, if anywhere.
    pub from: Option<Placement>,
    /// Where it goes. `None` takes it out of the timetable.
    pub to: Option<Placement>,
}

/// Moves that together break no further rule, and what they come to.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Offer {
    /// The meeting that was asked about, and then those that make way.
    pub moves: Vec<Move>,
    /// The change in cost. Below 0 is a gain.
    pub price: Costs,
    /// The broken rules of times and rooms that it mends.
    pub mended: u32,
    /// The requests that are met by other sections than before.
    pub reseated: u64,
    /// The requests that are no longer met.
    pub dropped: u64,
    /// The requests that are newly met.
    pub admitted: u64,
}

/// What it takes to have a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum State {
    /// The meeting is there now.
    Present,
    /// No other meeting has to move.
    Free,
    /// Others have to move, and can.
    Chain,
    /// The meeting may not take it, or no short chain was found that clears it.
    Blocked,
}

/// A hard rule that a meeting would break if it moved and nothing else did.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Clash {
    /// The rule, in plain words.
    pub rule: &'static str,
    /// The other meetings that are in the way.
    pub meetings: Vec<MeetingId>,
    /// What is wrong, in the user's names.
    pub message: String,
}

/// One place that a meeting might take.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Place {
    /// When.
    pub time: Time,
    /// Where: the room that was asked for, or else the best at that time, if there is any.
    pub room: Option<RoomId>,
    /// What it takes.
    pub state: State,
    /// What stands in the way. A place that is blocked has at least one.
    pub clashes: Vec<Clash>,
    /// The moves and their price, if it is free or a chain clears it.
    pub offer: Option<Offer>,
}

/// What a move by hand would do.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Preview {
    /// The place that was asked for.
    pub place: Place,
    /// The cost of the timetable as it is.
    pub before: Costs,
    /// Other ways: at that time in another room, if there is one, and then the best elsewhere.
    pub alternatives: Vec<Offer>,
}

/// Why moves were not made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refused {
    /// A move is not of this term, or two are of one meeting, or one lacks a room or has one too many.
    #[error("{0}")]
    Malformed(String),
    /// The timetable has changed since the moves were offered.
    #[error("{0} is no longer where the move takes it from; ask for its alternatives again")]
    Stale(String),
    /// They break these rules.
    #[error("{}", .0.iter().map(|clash| &*clash.message).collect::<Vec<_>>().join("; "))]
    Clashes(Vec<Clash>),
}
