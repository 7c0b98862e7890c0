//! Solving a part of a term while the rest is held still.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::{Days, Meeting, MeetingId, RoomId, RoomNeed, Term, Time, Weeks};

/// The part of a term that may change. A meeting is in it if it meets every condition that is given.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Scope {
    /// It belongs to this department, which keeps to its own rooms and those that nobody owns.
    pub department: Option<String>,
    /// It meets in none but these weeks.
    pub weeks: Option<Weeks>,
    /// It needs at least this many seats.
    pub min_size: Option<u32>,
    /// It is a meeting of one of these sections. Empty means any.
    pub sections: Vec<String>,
}

impl Scope {
    /// Whether it sets no condition.
    pub fn is_whole(&self) -> bool {
        *self == Self::default()
    }

    /// Whether a meeting may change. One that departments share may be placed by any of them, and then moved by none.
    pub fn covers(&self, term: &Term, id: MeetingId) -> bool {
        let meeting = &term.meetings[id];
        let sections = || meeting.sections.iter().map(|&section| &term.sections[section]);
        let is_owned = |name: &String| {
            let mut owners = sections().map(|section| section.department.map(|id| &term.departments[id]) == Some(name));
            if meeting.has_place() { owners.all(|owns| owns) } else { owners.any(|owns| owns) }
        };
        let is_within = |weeks: Weeks| {
            let offered = || meeting.times.iter().fold(0, |weeks, choice| weeks | choice.time.weeks.0);
            meeting.present_time.map_or_else(offered, |time| time.weeks.0) & term.all_weeks().0 & !weeks.0 == 0
        };
        self.department.as_ref().is_none_or(is_owned)
            && self.weeks.is_none_or(is_within)
            && self.min_size.is_none_or(|seats| term.seats_needed(id) >= seats)
            && (self.sections.is_empty() || sections().any(|section| self.sections.contains(&section.name)))
    }

    /// Whether a meeting of this part may move into a room.
    pub fn opens(&self, term: &Term, room: RoomId) -> bool {
        let mut owners = term.premises().members(room).filter_map(|member| term.rooms[member].department);
        self.department.as_ref().is_none_or(|ours| owners.all(|owner| *ours == term.departments[owner]))
    }
}

impl Term {
    /// Holds every meeting outside `scope` as it is now. One that has no place [waits](Meeting::waits) for it.
    pub fn hold_all_but(&mut self, scope: &Scope) {
        if scope.is_whole() {
            return;
        }
        let open: Vec<RoomId> = self.rooms.indices().filter(|&room| scope.opens(self, room)).collect();
        for id in self.meetings.indices() {
            let is_covered = scope.covers(self, id);
            let meeting = &mut self.meetings[id];
            if !is_covered {
                (meeting.held, meeting.fixed_time, meeting.fixed_room) = (true, true, true);
            } else if open.len() < self.rooms.len() {
                meeting.keep_to(&open);
            }
        }
        self.excuse_waiting();
        self.scope = scope.clone();
    }

    /// Takes the meetings that [wait](Meeting::waits) out of the rules that cannot judge them yet.
    #[doc(hidden)]
    pub fn excuse_waiting(&mut self) {
        for rule in &mut self.rules {
            let about_rooms = rule.kind.is_about_rooms();
            let is_judged = |meeting: &Meeting| !meeting.waits() || (meeting.present_time.is_some() && !about_rooms);
            rule.meetings.retain(|&id| is_judged(&self.meetings[id]));
        }
    }

    /// Keeps each meeting to the rooms that a run of one of its departments could give it.
    #[doc(hidden)]
    pub fn keep_to_own_rooms(&mut self) {
        for id in self.meetings.indices() {
            let own: Vec<_> = self.departments_of(id).map(Some).collect();
            let is_own =
                |room: RoomId| self.rooms[room].department.is_none() || own.contains(&self.rooms[room].department);
            let open: Vec<RoomId> =
                self.rooms.indices().filter(|&it| self.premises().members(it).all(is_own)).collect();
            if !own.is_empty() && open.len() < self.rooms.len() {
                self.meetings[id].keep_to(&open);
            }
        }
    }

    /// The term as solvers see it: each meeting that [waits](Meeting::waits) is fixed where it is in nobody's way.
    /// Its students then keep their seats, and their other sections are still kept apart.
    pub fn with_stand_ins(&self) -> Cow<'_, Self> {
        const NEVER: Time = Time { days: Days(0), start: 0, end: 0, weeks: Weeks(0) };
        if !self.meetings.iter().any(Meeting::waits) {
            return Cow::Borrowed(self);
        }
        let mut term = self.clone();
        for meeting in term.meetings.iter_mut().filter(|meeting| meeting.waits()) {
            if meeting.present_time.is_none() {
                let sections = std::mem::take(&mut meeting.sections);
                *meeting = Meeting { sections, present_time: Some(NEVER), fixed_time: true, ..Meeting::default() };
            }
            (meeting.room_need, meeting.held) = (RoomNeed::None, true);
        }
        Cow::Owned(term)
    }
}

impl Meeting {
    /// Whether it is outside the scope and has no place yet. It stays so, and does not count as unplaced.
    pub fn waits(&self) -> bool {
        self.held && !self.has_place()
    }

    /// `open` is in order.
    fn keep_to(&mut self, open: &[RoomId]) {
        let present = self.present_room;
        let is_open = |room: &RoomId| Some(*room) == present || open.binary_search(room).is_ok();
        match &mut self.room_need {
            RoomNeed::None => {}
            RoomNeed::Listed(choices) => choices.retain(|choice| is_open(&choice.room)),
            RoomNeed::Suitable(needs) => {
                needs.among.get_or_insert_with(|| open.iter().copied().chain(present).collect()).retain(is_open);
            }
        }
    }
}
