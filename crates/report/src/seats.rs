//! Who sits where: the look-ups that reasons and advice share.

use timeweave_model::{IndexVec, MeetingId, RoomId, SectionId, Sectioning, Term, Timetable};

/// A timetable with its seats counted.
pub(crate) struct Seats<'a> {
    pub term: &'a Term,
    pub timetable: &'a Timetable,
    pub enrolled: IndexVec<SectionId, u64>,
}

impl<'a> Seats<'a> {
    pub fn new(term: &'a Term, timetable: &'a Timetable) -> Self {
        Self { term, timetable, enrolled: timetable.enrolled(term) }
    }

    /// The students enrolled in a meeting's sections.
    pub fn present(&self, meeting: MeetingId) -> u64 {
        self.term.meetings[meeting].sections.iter().map(|&section| self.enrolled[section]).sum()
    }

    /// The room of a meeting and its seats, if both are known.
    pub fn room(&self, meeting: MeetingId) -> Option<(RoomId, u32)> {
        let room = self.timetable.placements[meeting]?.room?;
        Some((room, self.term.rooms[room].capacity?))
    }

    /// The share of its room's seats that a meeting uses, at most 1. It goes by size, or else by enrolment.
    pub fn used(&self, meeting: MeetingId) -> Option<f64> {
        let needed = match self.term.seats_needed(meeting) {
            0 => self.present(meeting),
            size => size.into(),
        };
        let (_, seats) = self.room(meeting).filter(|&(_, seats)| seats > 0 && needed > 0)?;
        Some((needed as f64 / f64::from(seats)).min(1.0))
    }

    /// The mean of [`Self::used`], over the meetings for which it is known.
    pub fn mean_used(&self, meetings: impl Iterator<Item = MeetingId>) -> Option<f64> {
        let shares: Vec<f64> = meetings.filter_map(|meeting| self.used(meeting)).collect();
        (!shares.is_empty()).then(|| shares.iter().sum::<f64>() / shares.len() as f64)
    }

    /// A room of the section that cannot seat `headcount` more.
    pub fn full_room(&self, section: SectionId, headcount: u32) -> Option<RoomId> {
        let full = |&meeting: &MeetingId| {
            let (room, seats) = self.room(meeting)?;
            (self.present(meeting) + u64::from(headcount) > seats.into()).then_some(room)
        };
        let capped = self.term.sectioning == Sectioning::AvoidClashes;
        self.term.sections[section].meetings.iter().find_map(full).filter(|_| capped)
    }

    /// Whether one student cannot attend both sections. A meeting that they share is one visit.
    pub fn clash(&self, a: SectionId, b: SectionId) -> bool {
        let [a, b] = [a, b].map(|section| &self.term.sections[section].meetings);
        a.iter().any(|&x| b.iter().any(|&y| x != y && self.meetings_clash(x, y)))
    }

    pub fn meetings_clash(&self, a: MeetingId, b: MeetingId) -> bool {
        let placements = &self.timetable.placements;
        placements[a].zip(placements[b]).is_some_and(|(a, b)| !self.term.attendable(a, b))
    }
}
