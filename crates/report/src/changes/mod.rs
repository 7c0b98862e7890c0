//! What moved since the present timetable, and why.

mod gains;
mod neighbours;
pub(crate) mod revisions;
pub(crate) mod students;

use std::collections::HashSet;

use neighbours::Neighbours;
use serde::Serialize;
use timeweave_model::{
    Breach, Cost, IndexVec, Instance, MeetingId, Outcome, RoomId, RuleKind, Time, Timetable, Violation, index_vec,
};

use crate::seats::Seats;
use crate::words::{instructors, some_of};
use crate::{Table, row};

/// A meeting that left its time or its room.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Change {
    /// The meeting.
    pub meeting: MeetingId,
    /// Why it moved, the weightiest first. There is at least one.
    pub reasons: Vec<Reason>,
}

/// One reason for a move.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Reason {
    /// `unplaced`, `mends`, a part of the cost (`students`, `time`, `room`, `rules`, `fairness`, `robustness`),
    /// `makes way`, or `none`.
    pub kind: &'static str,
    /// The cost that the move saves in this way.
    pub gain: Cost,
    /// What happened, in the user's names.
    pub detail: String,
}

/// Every move. Each is judged by putting that one meeting back while the others stay in their new places.
pub fn changes(term: &Instance, outcome: &Outcome) -> Vec<Change> {
    let timetable = &outcome.timetable;
    let moved: Vec<MeetingId> = term.meetings.indices().filter(|&meeting| timetable.moves(term, meeting)).collect();
    if moved.is_empty() {
        return Vec::new();
    }
    let (mut mends, neighbours) = (mends(term, outcome), Neighbours::new(term, timetable));
    let change = |meeting: MeetingId| {
        let mut reasons = std::mem::take(&mut mends[meeting]);
        let (placed, home) = (timetable.holds(term, meeting), term.meetings[meeting].home());
        if placed && home.time.is_some() && home.place().is_none() {
            reasons.insert(0, Reason { kind: "mends", gain: 0, detail: "it had no room".into() });
        }
        let is_needed = !reasons.is_empty();
        if !placed {
            reasons.insert(0, Reason { kind: "unplaced", gain: 0, detail: "no place was found for it".into() });
        }
        let gains = if placed { neighbours.gains(meeting) } else { Vec::new() };
        let gain = gains.iter().fold(0, |sum: Cost, reason| sum.saturating_add(reason.gain));
        // In a repair, or a timetable in use, no gain pays for a change.
        if !is_needed
            && (term.puts_changes_first() || term.additions().care().keeps_rooms || gain <= neighbours.price(meeting))
        {
            reasons.extend(neighbours.in_the_way(meeting).map(|detail| Reason { kind: "makes way", gain: 0, detail }));
        }
        reasons.extend(gains);
        if reasons.is_empty() {
            reasons.push(Reason { kind: "none", gain: 0, detail: "its old place is free and no worse".into() });
        }
        Change { meeting, reasons }
    };
    moved.into_iter().map(change).collect()
}

/// For each meeting, the violations of the present timetable that are gone.
fn mends(term: &Instance, outcome: &Outcome) -> IndexVec<MeetingId, Vec<Reason>> {
    let left: HashSet<_> = outcome.verdict.violations.iter().map(|left| (left.breach, &left.meetings)).collect();
    let mut mends = index_vec![Vec::new(); term.meetings.len()];
    let present = Timetable::present(term);
    for violation in term.check(&present).violations {
        if !left.contains(&(violation.breach, &violation.meetings)) {
            let detail = format!("mends {}: {}", term.breach_name(violation.breach), violation.message);
            let members = match violation.breach {
                Breach::Rule(rule) if term.rule(rule).student.is_some() => {
                    term.rule(rule).members(term, &present.enrolments)
                }
                _ => violation.meetings[..].into(),
            };
            for &meeting in members.iter().filter(|&&id| helped(term, &outcome.timetable, &violation, id)) {
                mends[meeting].push(Reason { kind: "mends", gain: 0, detail: detail.clone() });
            }
        }
    }
    mends
}

/// Whether a meeting's own move can have mended a violation. Another room does not end a clash in time.
fn helped(term: &Instance, timetable: &Timetable, violation: &Violation, meeting: MeetingId) -> bool {
    let (Some(old), Some(new)) = (term.meetings[meeting].present(), timetable.placements[meeting]) else { return true };
    let mut others = violation.meetings.iter().filter(|&&other| other != meeting);
    let overlapped = others.any(|&other| term.meetings[other].present_time.is_some_and(|time| time.overlaps(old.time)));
    let kind = match violation.breach {
        Breach::InstructorClash(_) | Breach::StudentClash(_) => Some(RuleKind::SameAttendees),
        Breach::Rule(rule) => term.rule(rule).kind.pair(),
        _ => return true,
    };
    match kind {
        Some(kind) if kind.is_about_rooms() => old.room != new.room,
        Some(RuleKind::SameAttendees) if !overlapped => true,
        _ => old.time != new.time,
    }
}

/// `changes.csv`: a row for each section of each meeting that moved.
pub(crate) fn table<'a>(term: &'a Instance, seats: &Seats<'a>, changes: &[Change]) -> Table<'a> {
    let columns = [
        "section",
        "course",
        "from_time",
        "from_room",
        "to_time",
        "to_room",
        "reason",
        "gain",
        "detail",
        "instructor",
        "students",
        "department",
        "students_reseated",
        "students_dropped",
    ];
    let touched = students::touched(term, &students::reseatings(term, seats.timetable));
    let mut table = Table::new("changes", &columns);
    let time = |time: Option<Time>| time.map(|time| term.describe_time(time));
    let room = |room: Option<RoomId>| room.map(|room| &term.rooms[room].name);
    for Change { meeting: id, reasons } in changes {
        let meeting = &term.meetings[*id];
        let (new_time, new_room) = crate::lists::written(term, seats.timetable, *id);
        let mut kinds: Vec<&str> = reasons.iter().map(|reason| reason.kind).collect();
        let mut seen = HashSet::new();
        kinds.retain(|&kind| seen.insert(kind));
        for &section in &meeting.sections {
            let [reseated, dropped] = touched[section];
            let (enrolled, section) = (seats.enrolled[section], &term.sections[section]);
            table.rows.push(row![
                &section.name,
                &term.courses[section.course].name,
                time(meeting.present_time),
                room(meeting.present_room),
                time(new_time),
                room(new_room),
                kinds.join(";"),
                reasons.iter().fold(0, |sum: Cost, reason| sum.saturating_add(reason.gain)),
                some_of(reasons.iter().map(|reason| reason.detail.clone()), "; "),
                instructors(term, *id, ";"),
                if enrolled > 0 { enrolled } else { section.size.into() },
                section.department.map(|id| &term.departments[id]),
                reseated,
                dropped,
            ]);
        }
    }
    table
}
