//! What a run on a stored term is for, where its options cannot say.

use serde::{Deserialize, Serialize};
use timeweave_engine::Request;
use timeweave_model::{Fallout, Instance, MeetingId};

/// By this much a change and a request both gain on the preferences, in a draft that is brought up to date.
const OVER_PREFERENCES: u32 = 5;

/// The purpose of a run. The ids are those of the version that it is on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Aim {
    /// To mend what a supposition has done, and nothing else.
    Cope(Fallout),
    /// To fit a draft to what has been published since. A repair would count its changes before students' courses,
    /// though nobody has yet been told of the draft's times.
    Update {
        /// The draft.
        draft: String,
        /// What somebody has put in its place by hand since.
        stay: Vec<MeetingId>,
    },
    /// To share out what several departments' drafts ask for.
    Settle {
        /// The drafts.
        drafts: Vec<String>,
        /// Whose they are.
        departments: Vec<String>,
        /// What somebody has put in its place by hand since.
        stay: Vec<MeetingId>,
    },
}

impl Aim {
    /// Makes it a change to the term and to the request, whose start is the term's present timetable.
    pub(crate) fn shape(&self, term: &mut Instance, request: &mut Request) {
        match self {
            Self::Cope(_) => {}
            Self::Update { .. } => {
                let weights = &mut term.weights;
                weights.students = weights.students.saturating_mul(OVER_PREFERENCES);
                weights.changes = weights.changes.max(1).saturating_mul(OVER_PREFERENCES);
                request.from = None;
            }
            Self::Settle { departments, .. } => {
                // Having asked first must count for no more than to break a tie.
                (term.weights.changes, term.points.time_change, term.points.room_change) = (1, 1, 1);
                let is_named = |id: &_| departments.contains(&term.departments[*id]);
                let own = term.sections.iter().filter(|section| section.department.as_ref().is_some_and(is_named));
                request.scope.sections = own.map(|section| section.name.clone()).collect();
                term.keep_to_own_rooms();
            }
        }
    }

    /// The meetings that the run must leave where they are.
    pub fn stay(&self) -> &[MeetingId] {
        match self {
            Self::Cope(_) => &[],
            Self::Update { stay, .. } | Self::Settle { stay, .. } => stay,
        }
    }
}
