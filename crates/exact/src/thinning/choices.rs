//! The rooms and times that a plan may give each class.

use petgraph::unionfind::UnionFind;
use timeweave_model::{IndexVec, Instance, MeetingId, RoomId, RoomNeed, StudentId, Time, Timetable, index_vec};

use super::Thrift;
use super::ties::Ties;
use crate::space::{Placements, free_times, room_rank};

pub(super) struct Choices<'a> {
    pub term: &'a Instance,
    /// Where each meeting starts. It may stay there whatever that breaks.
    pub homes: &'a Placements,
    /// The meetings that have a room. No other moves.
    pub classes: Vec<MeetingId>,
    /// Its own room, then those of its building, and the smallest first.
    pub rooms: IndexVec<MeetingId, Vec<RoomId>>,
    /// Its other times, the likest first.
    pub times: IndexVec<MeetingId, Vec<Time>>,
    pub ties: Ties<'a>,
}

impl<'a> Choices<'a> {
    pub fn new(
        term: &'a Instance,
        start: &'a Timetable,
        thrift: Thrift,
        buildings: &IndexVec<RoomId, Option<usize>>,
    ) -> Self {
        let (homes, ties) = (&start.placements, Ties::new(term, start, thrift.most_retimed > 0));
        let (careful, enrolled, prices) = (with_care(term), start.enrolled(term), term.prices());
        let mut needy: IndexVec<MeetingId, Vec<StudentId>> = index_vec![Vec::new(); homes.len()];
        for student in term.access().students() {
            let sections = start.enrolments.get(student).into_iter().flatten();
            sections.flat_map(|&id| &term.sections[id].meetings).for_each(|&id| needy[id].push(student));
        }
        let mut rooms: IndexVec<MeetingId, Vec<RoomId>> = index_vec![Vec::new(); homes.len()];
        let mut times: IndexVec<MeetingId, Vec<Time>> = index_vec![Vec::new(); homes.len()];
        for (id, meeting) in term.meetings.iter_enumerated() {
            let Some((now, own)) = homes[id].and_then(|home| Some((home.time, home.room?))) else { continue };
            let seats = match meeting.sections.iter().map(|&section| enrolled[section]).sum::<u64>() {
                _ if !matches!(meeting.room_need, RoomNeed::Suitable(_)) => 0,
                // All that is known of its size is that it fits where it is.
                0 if term.seats_needed(id) == 0 => {
                    meeting.present_room.and_then(|room| term.rooms[room].capacity).map_or(0, u64::from)
                }
                present => present,
            };
            let is_lent = |room: RoomId| {
                let is_ours = |owner| meeting.sections.iter().any(|&it| term.sections[it].department == Some(owner));
                let is_host = |owner| meeting.present_room.is_none_or(|it| term.rooms[it].department == Some(owner));
                let mut owners = term.premises().members(room).filter_map(|member| term.rooms[member].department);
                thrift.borrows || owners.all(|owner| is_ours(owner) || is_host(owner))
            };
            let mut others = if ties.keeps_room[id] { Vec::new() } else { careful.offered_rooms(id) };
            others.retain(|&room| {
                room != own
                    && term.room_fault(id, room).is_none()
                    && term.rooms[room].capacity.is_none_or(|capacity| u64::from(capacity) >= seats)
                    && is_lent(room)
                    && needy[id].iter().all(|&student| term.unmet_need(student, id, Some(room)).is_none())
            });
            others.sort_by_key(|&room| (buildings[room] != buildings[own], room_rank(term, room)));
            others.insert(0, own);
            rooms[id] = others;

            if (1..=thrift.most_retimed as usize).contains(&meeting.sections.len()) && !ties.keeps_time[id] {
                let is_in_day = |time: Time| thrift.day.is_none_or(|(from, to)| from <= time.start && time.end <= to);
                let mut others = free_times(&careful, id);
                others.retain(|&time| time != now && is_in_day(time));
                ties.retain_harmless(id, homes, &mut others);
                others.sort_by_cached_key(|&time| {
                    (prices.time_costs(id, time).time, time.days != now.days, time.start.abs_diff(now.start))
                });
                times[id] = others;
            }
        }
        let classes = rooms.indices().filter(|&id| !rooms[id].is_empty()).collect();
        Self { term, homes, classes, rooms, times, ties }
    }

    /// The classes in sets that have nothing to do with each other while all keep their times.
    pub fn parts(&self) -> Vec<Vec<MeetingId>> {
        let (premises, count) = (self.term.premises(), self.term.rooms.len());
        let mut sets = UnionFind::new(count);
        let own = |id: MeetingId| self.rooms[id].first().map(|room| room.index());
        for &id in &self.classes {
            let first = self.rooms[id][0].index();
            let shared = self.rooms[id].iter().flat_map(|&room| premises.rivals(room).map(|it| it.0).chain([room]));
            shared.for_each(|room| _ = sets.union(first, room.index()));
            if self.term.access().is_sampled(id) {
                (0..count).for_each(|room| _ = sets.union(first, room));
            }
            self.ties.tied_by_rooms(id).filter_map(own).for_each(|room| _ = sets.union(first, room));
        }
        let mut parts = vec![Vec::new(); count];
        self.classes.iter().for_each(|&id| parts[sets.find_mut(self.rooms[id][0].index())].push(id));
        parts.retain(|part| !part.is_empty());
        parts
    }
}

/// The term with only the moves that its registrar would make.
fn with_care(term: &Instance) -> Instance {
    let mut careful = term.clone();
    careful.improve();
    careful.take_care();
    careful
}
