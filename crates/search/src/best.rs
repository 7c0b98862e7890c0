//! The best timetable so far. Only what has changed since the last one is copied.
//!
//! It has no hard conflict, and differs from the timetable in hand only in the meetings and requests marked `touched`.

use serde::{Deserialize, Serialize};
use timeweave_model::{IndexVec, MeetingId, SectionId, index_vec};

use crate::state::Choice;
use crate::students::RequestId;

/// How good a timetable without conflicts is. Lower is better, field by field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Standing {
    /// The sections that are unplaced.
    pub unplaced: u32,
    /// The unplaced meetings that run today.
    pub displaced: u32,
    /// The requests that must be met and are not.
    pub unenrolled: u32,
    pub price: i64,
}

impl Standing {
    pub const WORST: Self = Self { unplaced: u32::MAX, displaced: 0, unenrolled: 0, price: 0 };
}

pub struct Best {
    pub standing: Standing,
    pub choices: IndexVec<MeetingId, Choice>,
    pub sections: IndexVec<RequestId, Vec<SectionId>>,
}

impl Best {
    pub fn new(meetings: usize, requests: usize) -> Self {
        Self {
            standing: Standing::WORST,
            choices: index_vec![Choice::UNPLACED; meetings],
            sections: index_vec![Vec::new(); requests],
        }
    }
}
