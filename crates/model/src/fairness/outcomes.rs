//! How each department fares, by the same measure whether fairness is on or off.

use index_vec::{IndexVec, index_vec};
use serde::{Deserialize, Serialize};

use super::{Badness, Burdens};
use crate::{DepartmentId, Placement, Prices, Term, Timetable};

/// How one department fares. Each share is from 0 to 1, where 1 is best, and is absent with nothing to go by.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DepartmentOutcome {
    /// Its name.
    pub department: String,
    /// Its sections that need a time.
    pub sections: u32,
    /// Those that are placed.
    pub placed: u32,
    /// Those whose time or room differs from before.
    pub changed: u32,
    /// Those that state a preference for a time or a room, or whose instructors do.
    pub stating: u32,
    /// How far those preferences are met.
    pub preferences_met: Option<f64>,
    /// How good its times are, by its own preferences or by the campus's, whichever is kinder.
    pub good_times: Option<f64>,
    /// How near its rooms are, or how far they are the ones that it prefers, whichever is kinder.
    pub near_rooms: Option<f64>,
    /// Whether it bears more of bad times and far rooms, for its size, than every other department.
    pub worst_off: bool,
}

/// A sum of badnesses, and how many there are.
#[derive(Clone, Copy, Default)]
struct Tally(f64, u32);

impl Tally {
    fn add(&mut self, badness: Option<f64>) {
        *self = badness.map_or(*self, |badness| Self(self.0 + badness, self.1 + 1));
    }

    fn share(self) -> Option<f64> {
        (self.1 > 0).then(|| ((1.0 - self.0 / f64::from(self.1)) * 1e4).round() / 1e4)
    }
}

impl DepartmentOutcome {
    /// The outcome of each department that has a section to place, in the order of their names.
    pub fn all(term: &Term, timetable: &Timetable) -> Vec<Self> {
        if term.departments.is_empty() {
            return Vec::new();
        }
        let prices = Prices::new(term);
        let (wishes, worst_off) = (prices.wishes(), Burdens::new(&prices, &timetable.placements).worst_off());
        let mut tallies: IndexVec<DepartmentId, [Tally; 3]> = index_vec![Default::default(); term.departments.len()];
        for (meeting, placement) in timetable.placements.iter_enumerated() {
            let Some(Placement { time, room }) = *placement else { continue };
            let (time, room) = (wishes.time(term, meeting, time), room.map(|room| wishes.room(term, meeting, room)));
            let burden = |badness: Badness| badness.common.map(|_| badness.burden());
            for owner in term.departments_of(meeting) {
                let [own, times, rooms] = &mut tallies[owner];
                own.add(time.own);
                own.add(room.and_then(|room| room.own));
                times.add(burden(time));
                rooms.add(room.and_then(burden));
            }
        }
        let start = |(id, tallies): (DepartmentId, [Tally; 3])| {
            let [preferences_met, good_times, near_rooms] = tallies.map(Tally::share);
            let (department, worst_off) = (term.departments[id].clone(), worst_off == Some(id));
            Self { department, preferences_met, good_times, near_rooms, worst_off, ..Self::default() }
        };
        let mut outcomes: IndexVec<DepartmentId, Self> = tallies.into_iter_enumerated().map(start).collect();
        for (id, section) in term.sections.iter_enumerated().filter(|(_, section)| !section.meetings.is_empty()) {
            let Some(outcome) = section.department.map(|owner| &mut outcomes[owner]) else { continue };
            let any = |holds: &dyn Fn(_) -> bool| u32::from(section.meetings.iter().copied().any(holds));
            outcome.sections += 1;
            outcome.placed += u32::from(timetable.holds_section(term, id));
            outcome.changed += any(&|meeting| timetable.moves(term, meeting));
            outcome.stating += any(&|meeting| wishes.times.is_stated(meeting) || wishes.rooms.is_stated(meeting));
        }
        let mut outcomes: Vec<Self> = outcomes.into_iter().filter(|outcome| outcome.sections > 0).collect();
        outcomes.sort_by(|a, b| a.department.cmp(&b.department));
        outcomes
    }
}
