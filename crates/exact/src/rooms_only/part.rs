//! The independent parts of a rooms-only problem.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use timeweave_model::{IndexVec, MeetingId, Placement, RoomId, Time, index_vec};

use crate::moments::moments;
use crate::space::{Space, Waived, distinct};

/// Meetings whose rooms depend on each other's, and on nobody else's.
#[derive(Debug)]
pub(super) struct Part {
    pub meetings: Vec<(MeetingId, Time)>,
    /// Whether a rule, an instructor's walk or the premises tie some of their rooms together.
    pub is_tied: bool,
}

/// For each busiest moment of these meetings, the positions of those that run then.
pub(super) fn periods(meetings: &[(MeetingId, Time)]) -> Vec<Vec<usize>> {
    let times = distinct(meetings.iter().map(|&(_, time)| time));
    let mut at_time = vec![Vec::new(); times.len()];
    for (position, (_, time)) in meetings.iter().enumerate() {
        at_time[times.partition_point(|other| other < time)].push(position);
    }
    moments(&times).iter().map(|moment| moment.iter().flat_map(|&at| &at_time[at]).copied().collect()).collect()
}

/// Splits meetings that need a room into parts. Also gives the ties that no choice of rooms can mend or break.
pub(super) fn split(space: &Space, meetings: &[(MeetingId, Time)]) -> (Vec<Part>, Waived) {
    let term = space.term;
    let mut clusters = UnionFind::new(term.meetings.len());
    let mut join = |a: MeetingId, b: MeetingId| _ = clusters.union(a.index(), b.index());
    for period in periods(meetings) {
        let mut first_with_list = FxHashMap::default();
        let mut first_in_room: IndexVec<RoomId, Option<MeetingId>> = index_vec![None; term.rooms.len()];
        for meeting in period.into_iter().map(|position| meetings[position].0) {
            let alike = *first_with_list.entry(space.rooms[meeting].as_ptr()).or_insert(meeting);
            join(alike, meeting);
            for &room in space.rooms[meeting].iter().take_while(|_| alike == meeting) {
                join(*first_in_room[room].get_or_insert(meeting), meeting);
            }
        }
    }
    let (mut waived, mut tied) = (Waived::default(), Vec::new());
    // The easy kinds know only rooms that are independent, and periods that end when their meetings do.
    if let Some(&(first, _)) = meetings.first().filter(|_| !term.premises().is_plain()) {
        meetings.iter().for_each(|&(meeting, _)| join(first, meeting));
        tied.push(first);
    }
    for (position, tie) in space.ties.iter().enumerate() {
        let timed =
            tie.meetings.iter().filter_map(|&id| Some(Placement { time: *space.times[id].first()?, room: None }));
        let broken_by_times = || {
            !tie.kind.is_about_rooms() && tie.kind.excess_of(term, &timed.collect::<Vec<_>>(), tie.meetings.len()) > 0
        };
        if broken_by_times() {
            waived.ties.push(position);
        } else if tie.minds_rooms(term) {
            tie.meetings.iter().for_each(|&meeting| join(tie.meetings[0], meeting));
            tied.push(tie.meetings[0]);
        }
    }
    let roots = clusters.into_labeling();
    let mut members = vec![Vec::new(); roots.len()];
    meetings.iter().for_each(|&(meeting, time)| members[roots[meeting.index()]].push((meeting, time)));
    let tied = distinct(tied.into_iter().map(|meeting| roots[meeting.index()]));
    let members = members.into_iter().enumerate().filter(|(_, meetings)| !meetings.is_empty());
    let mut parts: Vec<Part> =
        members.map(|(root, meetings)| Part { meetings, is_tied: tied.binary_search(&root).is_ok() }).collect();
    parts.sort_by_key(|part| part.meetings[0].0);
    (parts, waived)
}
