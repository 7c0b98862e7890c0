//! What the present timetable breaks and is no fault. It may stay as it is for nothing, where a fault pays its excuse.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use timeweave_model::{Breach, Grade, Instance, MeetingId};

/// What a broken rule depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Matter {
    /// The time of a meeting, or the times of two.
    Time,
    /// Their rooms.
    Room,
    /// A meeting's room at its time.
    Closure,
}

/// The meetings, alone or in pairs, all of whose broken rules of one matter are doubts or at rest.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Waivers(BTreeSet<(Matter, MeetingId, MeetingId)>);

impl Waivers {
    /// Those of a term that has no doubts.
    pub const NONE: &Self = &Self(BTreeSet::new());

    pub(crate) fn of(term: &Instance) -> Self {
        let (mut waived, mut faults) = (BTreeSet::new(), BTreeSet::new());
        for finding in term.present_findings() {
            let matter = match finding.violation.breach {
                Breach::RoomClosed(_) => Matter::Closure,
                Breach::RoomClash(_) | Breach::RoomTooSmall(_) | Breach::RoomUnsuitable(_) => Matter::Room,
                Breach::Rule(rule) if !term.rule(rule).kind.is_pairwise() => continue,
                Breach::Rule(rule) if term.is_about_rooms(rule) => Matter::Room,
                _ => Matter::Time,
            };
            if let [a, b] | [a @ b] = finding.violation.meetings[..] {
                let set = if finding.grade == Grade::Fault { &mut faults } else { &mut waived };
                set.insert((matter, a.min(b), a.max(b)));
            }
        }
        Self(&waived - &faults)
    }

    /// Whether two meetings pay nothing for staying as they are. For one alone, give it twice.
    pub fn cover(&self, matter: Matter, a: MeetingId, b: MeetingId) -> bool {
        self.0.contains(&(matter, a.min(b), a.max(b)))
    }
}
