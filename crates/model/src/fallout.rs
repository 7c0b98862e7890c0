//! What a change to a term does to its timetable, apart from all that was wrong before.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::mem::discriminant;

use serde::{Deserialize, Serialize};

use crate::{Breach, Instance, MeetingId, Placement, RoomId, Term, Time, Timetable, Violation};

/// What a change leaves to be mended. The ids are those of the changed term.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fallout {
    /// The meetings whose room has closed, in order.
    pub shut_out: Vec<MeetingId>,
    /// Those that are new or have lost their place, in order.
    pub placeless: Vec<MeetingId>,
    /// The hard rules that were kept and no longer are, each with its meetings.
    pub broken: Vec<(Breach, Vec<MeetingId>)>,
}

impl Fallout {
    /// Compares the present timetables of a term before and after a change. It goes by names, as ids do not last.
    pub fn between(before: &Instance, after: &Instance) -> Self {
        let (old, new) = (Timetable::present(before), Timetable::present(after));
        let unplaced = before.sections.indices().filter(|&id| !old.holds_section(before, id));
        let unplaced: HashSet<&str> = unplaced.map(|id| &*before.sections[id].name).collect();
        let is_placeless = |&id: &MeetingId| {
            let meeting = &after.meetings[id];
            !meeting.has_place() && !meeting.sections.iter().any(|&it| unplaced.contains(&*after.sections[it].name))
        };
        let rooms: HashMap<&str, RoomId> = before.rooms.iter_enumerated().map(|(id, it)| (&*it.name, id)).collect();
        let is_shut_out = |&id: &MeetingId| {
            let Some(Placement { time, room: Some(room) }) = new.placements[id] else { return false };
            let known = rooms.get(&*after.rooms[room].name).map(|&room| closed_during(before, room, time));
            !closed_during(after, room, time).is_subset(&known.unwrap_or_default())
        };
        Self {
            shut_out: after.meetings.indices().filter(is_shut_out).collect(),
            placeless: after.meetings.indices().filter(is_placeless).collect(),
            broken: newly_broken((before, &old), (after, &new)),
        }
    }

    /// Every meeting that the change has put in trouble.
    pub fn struck(&self) -> BTreeSet<MeetingId> {
        let broken = self.broken.iter().flat_map(|(_, meetings)| meetings);
        self.shut_out.iter().chain(&self.placeless).chain(broken).copied().collect()
    }

    /// Whether the change has brought a violation. A mode may number the rules anew, so their ids are not compared.
    pub fn has_brought(&self, violation: &Violation) -> bool {
        self.broken.iter().any(|(breach, meetings)| {
            *meetings == violation.meetings
                && discriminant(breach) == discriminant(&violation.breach)
                && (!meetings.is_empty() || *breach == violation.breach)
        })
    }

    /// Whether a timetable still has a meeting in the room that has closed on it.
    pub fn is_left_inside(&self, term: &Term, timetable: &Timetable, id: MeetingId) -> bool {
        let Some(Placement { time, room: Some(room) }) = timetable.placements[id] else { return false };
        self.shut_out.binary_search(&id).is_ok() && term.room_closure(room, time).is_some()
    }
}

fn closed_during(term: &Term, room: RoomId, time: Time) -> BTreeSet<Time> {
    let closures = term.rooms[room].unavailable.iter().chain(term.closures(room));
    closures.map(|closed| closed.time).filter(|closed| closed.overlaps(time)).collect()
}

/// A message has all that a violation is about, down to the seats that are lacking, so one that has got worse is new.
fn newly_broken(
    (before, old): (&Instance, &Timetable),
    (after, new): (&Instance, &Timetable),
) -> Vec<(Breach, Vec<MeetingId>)> {
    fn names<'a>(term: &'a Term, violation: &Violation) -> BTreeSet<&'a str> {
        violation.sections.iter().map(|&id| &*term.sections[id].name).collect()
    }
    let remaining: HashSet<&str> = after.sections.iter().map(|section| &*section.name).collect();
    let older = before.check(old).violations;
    let messages: HashSet<&str> = older.iter().map(|violation| &*violation.message).collect();
    // Where one of some cross-listed sections is cancelled, the others keep their fault under a shorter name.
    let shortened = older.iter().filter_map(|violation| {
        let mut left = names(before, violation);
        left.retain(|name| remaining.contains(name));
        (left.len() < violation.sections.len()).then(|| (before.breach_name(violation.breach), left))
    });
    let shortened: HashSet<_> = shortened.collect();
    let is_new = |violation: &Violation| {
        !messages.contains(&*violation.message)
            && !shortened.contains(&(after.breach_name(violation.breach), names(after, violation)))
    };
    after.check(new).violations.into_iter().filter(is_new).map(|it| (it.breach, it.meetings)).collect()
}
