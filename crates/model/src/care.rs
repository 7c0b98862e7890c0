//! Care with a timetable that is in use: what a run may not do to it, each as a change to the term.

use index_vec::{IndexVec, index_vec};
use serde::{Deserialize, Serialize};

use crate::{Breach, Grade, Instance, MeetingId, Prices, RoomNeed, Timetable};

/// A class that is over its room by more than one part in this many is worth a new time.
const CROWDED: u32 = 4;

/// How careful a run must be. The default takes no care, as the formats that state all their prices need none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Care {
    /// Whether a better fit is no reason to leave a room.
    pub keeps_rooms: bool,
    /// Whether a move must be to a room that seats the limit.
    pub minds_limits: bool,
    /// Whether so little is known of whom a new time would hurt that only a class at fault may take one.
    pub keeps_times: bool,
    /// Whether a department's run leaves students in the sections that other departments have given them.
    pub keeps_rosters: bool,
}

impl Instance {
    /// The prices of its times and rooms.
    pub fn prices(&self) -> Prices<'_> {
        Prices::with_care(self, self.additions().care().keeps_rooms)
    }

    /// Lets sound sections move for what they would gain.
    pub fn improve(&mut self) {
        let care = self.additions_mut().care_mut();
        (care.keeps_rooms, care.keeps_times) = (false, false);
    }

    /// Takes from each meeting the moves that its registrar would not make. Call it once the present timetable is set.
    pub fn take_care(&mut self) {
        self.keep_to_limits();
        self.keep_side_by_side();
        if self.additions().care().keeps_times && !self.is_repair {
            self.keep_sound_times();
        }
    }

    /// No move is to a room below the limit, unless the room that it leaves is smaller still.
    pub fn keep_to_limits(&mut self) {
        if !self.additions().care().minds_limits {
            return;
        }
        for id in self.meetings.indices() {
            let meeting = &self.meetings[id];
            let Some(present) = meeting.present_room.filter(|_| !meeting.fixed_room) else { continue };
            let sections = meeting.sections.iter().map(|&section| &self.sections[section]);
            let limit = sections.fold(0, |sum: u32, it| sum.saturating_add(it.limit.unwrap_or(0).max(it.size)));
            let least = self.rooms[present].capacity.map_or(limit, |seats| limit.min(seats.saturating_add(1)));
            if least <= self.seats_needed(id) {
                continue;
            }
            let mut rooms = self.offered_rooms(id);
            rooms.retain(|&room| room == present || self.rooms[room].capacity.is_none_or(|seats| seats >= least));
            if let RoomNeed::Suitable(needs) = &mut self.meetings[id].room_need {
                needs.among = Some(rooms);
            }
        }
    }

    /// Classes that may meet as one stay as they are, for a solver could only move them apart. So do those of a rule on
    /// a whole set that is at rest, as any other times would break it anew.
    fn keep_side_by_side(&mut self) {
        for finding in self.present_findings().into_iter().filter(|finding| finding.grade != Grade::Fault) {
            let (breach, meetings) = (finding.violation.breach, finding.violation.meetings);
            let times = meetings.iter().map(|&id| self.meetings[id].present_time.map(|it| (it.start, it.end)));
            let is_one_hour = times.clone().min() == times.max();
            let binds = match finding.cause {
                Some(cause) => self.additions().grading().cause(cause).sign.binds(),
                None => is_one_hour && matches!(breach, Breach::RoomClash(_)),
            };
            let is_of_a_set = matches!(breach, Breach::Rule(rule) if !self.rule(rule).kind.is_pairwise());
            for id in meetings.into_iter().filter(|_| binds || is_of_a_set) {
                let meeting = &mut self.meetings[id];
                meeting.times.retain(|choice| Some(choice.time) == meeting.present_time);
                if let (RoomNeed::Suitable(needs), Breach::RoomClash(_)) = (&mut meeting.room_need, breach) {
                    needs.among = Some(Vec::new());
                }
            }
        }
    }

    /// Where everything has a place, only a class that is itself at fault may take another time.
    fn keep_sound_times(&mut self) {
        if !self.meetings.iter().all(|meeting| meeting.has_place() || meeting.held) {
            return;
        }
        let mut is_at_fault: IndexVec<MeetingId, bool> = index_vec![false; self.meetings.len()];
        for violation in self.check(&Timetable::present(self)).violations {
            let is_slight = |id: MeetingId| {
                let Breach::RoomTooSmall(room) = violation.breach else { return false };
                self.rooms[room].capacity.is_some_and(|seats| self.seats_needed(id) - seats <= seats / CROWDED)
            };
            violation.meetings.iter().for_each(|&id| is_at_fault[id] |= !is_slight(id));
        }
        for (meeting, _) in self.meetings.iter_mut().zip(is_at_fault).filter(|(_, is_at_fault)| !is_at_fault) {
            meeting.times.retain(|choice| Some(choice.time) == meeting.present_time);
        }
    }
}
