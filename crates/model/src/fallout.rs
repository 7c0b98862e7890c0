//! What a change to a term does to its timetable, apart from all that was wrong before.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::mem::discriminant;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::{Agenda, Breach, Instance, MeetingId, Placement, RoomId, Term, Time, Timetable, Violation};

/// What a change leaves to be mended. The ids are those of the changed term.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fallout {
    /// The meetings whose room has closed, in order.
    pub shut_out: Vec<MeetingId>,
    /// The dates on which a meeting's room has closed, where it stays open on the others. In order.
    pub turned_out: Vec<(MeetingId, Date)>,
    /// The meetings that are new or have lost their place, in order.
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
        let throughout = Agenda::as_stated(after, &new).shut_out_throughout();
        let is_shut_out = |&id: &MeetingId| {
            let Some(Placement { time, room: Some(room) }) = new.placements[id] else { return false };
            let known = rooms.get(&*after.rooms[room].name).map(|&room| closed_during(before, room, time, true));
            !closed_during(after, room, time, throughout.contains(&id)).is_subset(&known.unwrap_or_default())
        };
        let shut_out: Vec<MeetingId> = after.meetings.indices().filter(is_shut_out).collect();
        let (mut turned_out, mut broken) = (Vec::new(), Vec::new());
        for violation in newly_broken((before, &old), (after, &new)) {
            match (violation.breach, violation.date(), &violation.meetings[..]) {
                (Breach::RoomClosed(_), Some(date), &[id]) if !shut_out.contains(&id) => turned_out.push((id, date)),
                _ => broken.push((violation.breach, violation.meetings)),
            }
        }
        turned_out.sort_unstable();
        Self { shut_out, turned_out, placeless: after.meetings.indices().filter(is_placeless).collect(), broken }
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

    /// Whether the change has closed a meeting's room on this date, and not on all.
    pub fn turns_out(&self, id: MeetingId, date: Date) -> bool {
        self.turned_out.binary_search(&(id, date)).is_ok()
    }

    /// Whether a timetable still has a meeting in the room that has closed on it.
    pub fn is_left_inside(&self, term: &Term, timetable: &Timetable, id: MeetingId) -> bool {
        let Some(Placement { time, room: Some(room) }) = timetable.placements[id] else { return false };
        self.shut_out.binary_search(&id).is_ok() && term.room_closure(room, time).is_some()
    }
}

/// A closure that ends counts only `with_spells`.
fn closed_during(term: &Instance, room: RoomId, time: Time, with_spells: bool) -> BTreeSet<Time> {
    let rooms = [room].into_iter().chain(term.premises().rivals(room).map(|(rival, _)| rival));
    let closures = rooms.flat_map(|room| term.rooms[room].unavailable.iter().map(move |closed| (room, closed)));
    let closures = closures.filter(|&(room, closed)| with_spells || !term.additions().diary().ends(room, closed));
    closures.map(|(_, closed)| closed.time).filter(|closed| closed.overlaps(time)).collect()
}

/// A message has all that a violation is about, down to the seats that are lacking, so one that has got worse is new.
fn newly_broken((before, old): (&Instance, &Timetable), (after, new): (&Instance, &Timetable)) -> Vec<Violation> {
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
    after.check(new).violations.into_iter().filter(is_new).collect()
}
