//! What one event has said of one thing, and which of two such words is the later.

use std::cmp::Ordering;

use jiff::Timestamp;

use super::event::{Event, FILE_SOURCE};
use crate::Edit;

/// What an event has said of one thing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    /// The event's `sequence`, as it was written.
    pub sequence: Option<String>,
    /// Its `time`.
    pub time: Option<Timestamp>,
    /// When it counts as said: at its time, or else when it came, and not before a time of an earlier word in its lane.
    pub moment: Timestamp,
    /// Its `id`.
    pub id: String,
    /// Its `source`.
    pub source: String,
    /// What it said. The first release did not keep that.
    pub edit: Option<Edit>,
}

impl Word {
    /// With no edit yet.
    pub(super) fn of(event: &Event, came: Timestamp) -> Self {
        let (time, id, source) = (event.order.time, event.order.id.clone(), event.order.source.clone());
        Self { sequence: event.written_sequence(), time, moment: time.unwrap_or(came), id, source, edit: None }
    }

    /// The words of one lane can be put in order with no doubt. Each source's numbered words are a lane, since a
    /// sequence means nothing outside its source. All the others are one more, whose name is empty.
    pub fn lane(&self) -> &str {
        if self.sequence.is_some() { &self.source } else { "" }
    }

    /// Whether it was said after another, of any lane.
    pub(super) fn follows(&self, other: &Self) -> bool {
        let in_lane = self.sequence.as_ref().zip(other.sequence.as_ref()).filter(|_| self.source == other.source);
        let Some((own, others)) = in_lane else { return self.by_clock() > other.by_clock() };
        let by_sequence = match (digits(own), digits(others)) {
            (Some(own), Some(others)) => (own.len(), own).cmp(&(others.len(), others)),
            _ => own.cmp(others),
        };
        by_sequence.then_with(|| (self.time, &self.id).cmp(&(other.time, &other.id))) == Ordering::Greater
    }

    /// Its place among the lanes. An export that was made at the very time of an event may not have had it yet.
    pub(super) fn by_clock(&self) -> impl Ord {
        (self.moment, self.source != FILE_SOURCE, &self.id, &self.source)
    }

    /// Its place in its lane, for sorting. [`Word::follows`] is no order where a source mixes numbers and other text.
    pub(super) fn by_lane(&self) -> impl Ord {
        let sequence = self.sequence.as_deref().map(|text| digits(text).map_or((usize::MAX, text), |n| (n.len(), n)));
        (self.lane(), sequence, self.time, self.source != FILE_SOURCE, &self.id, &self.source)
    }
}

/// A whole number of any length, without its leading zeros.
fn digits(text: &str) -> Option<&str> {
    let text = text.strip_prefix('+').unwrap_or(text);
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.trim_start_matches('0'))
}
