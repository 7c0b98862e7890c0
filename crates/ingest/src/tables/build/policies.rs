//! Who may have which room, as the tables say it, and the [`Access`] that follows for the term as it is now.

use std::collections::BTreeMap;

use timeweave_model::{
    Access, Additions, BuildingId, GroupId, IndexVec, InstructorId, Limit, MeetingId, Need, RoomId, RoomNeed, Source,
    StudentId, Term,
};

use super::room_sets;

/// What the tables say of rooms and people.
#[derive(Clone, Debug, Default)]
pub(crate) struct Policies {
    pub(super) reserved: Vec<RoomId>,
    pub(super) instructors: BTreeMap<InstructorId, Vec<Need>>,
    pub(super) groups: BTreeMap<GroupId, Vec<Need>>,
    /// By name, since edits renumber students.
    pub(super) students: BTreeMap<String, Vec<Need>>,
}

/// What a meeting's rows say of its rooms.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wanted {
    pub(super) count: Option<u8>,
    pub(super) lists: Vec<RoomList>,
}

/// One cell of `rooms`. A building also stands for the rooms that edits add to it.
#[derive(Clone, Debug, Default)]
pub(super) struct RoomList {
    pub rooms: Vec<RoomId>,
    pub buildings: Vec<BuildingId>,
    pub source: Source,
}

impl Policies {
    /// Also gives the term the joined rooms that its meetings may take, of those that `are_near` each other.
    pub(super) fn derive(
        &self,
        term: &mut Term,
        additions: &Additions,
        wanted: IndexVec<MeetingId, &Wanted>,
        are_near: impl Fn(RoomId, RoomId) -> bool,
    ) -> Access {
        term.rejoin_rooms();
        let mut access = Access::default();
        self.reserved.iter().filter(|&&room| term.rooms[room].department.is_some()).for_each(|&it| access.reserve(it));
        for ((id, meeting), wanted) in term.meetings.iter_enumerated().zip(wanted) {
            let now = meeting.present_room.map_or(1, |room| term.premises().count(room) as u8);
            if let count @ 2.. = wanted.count.unwrap_or(now) {
                access.set_count(id, count);
            }
            for list in &wanted.lists {
                let is_inside = |room: RoomId| term.rooms[room].building.is_some_and(|it| list.buildings.contains(&it));
                let rooms = term.real_rooms().filter(|&room| list.rooms.contains(&room) || is_inside(room));
                access.limit(id, Limit::Among(rooms.collect(), list.source.clone()));
            }
            for need in meeting.instructors.iter().filter_map(|who| self.instructors.get(who)).flatten() {
                access.limit(id, Limit::Need(need.clone()));
            }
        }
        for (id, student) in term.students.iter_enumerated() {
            let needs = match student.group {
                Some(group) => self.groups.get(&group),
                None => self.students.get(&student.name),
            };
            for need in needs.into_iter().flatten() {
                access.add_need(id, need.clone());
                for meeting in sure_meetings(term, additions, id) {
                    // One student's request is given up, where the class could otherwise not be held at all.
                    let is_binding = student.group.is_some() || could_meet(term, &access, meeting, need);
                    if is_binding && access.needs(id, meeting).any(|own| own == need) {
                        access.limit(meeting, Limit::Need(need.clone()));
                    }
                }
            }
        }
        room_sets::offer(term, &mut access, are_near);
        access
    }
}

/// The meetings that a student attends whichever sections they are given.
fn sure_meetings(term: &Term, additions: &Additions, student: StudentId) -> Vec<MeetingId> {
    let (given, group) = (additions.reserved(), term.students[student].group);
    let requests = additions.requests_of(term, student).filter(|request| request.alternatives.is_empty());
    let courses = requests.map(|request| &term.courses[request.course]);
    let components = courses.filter(|course| course.configurations.len() == 1).flat_map(|course| course.components());
    let sections = components.map(|it| given.open(it, group)).filter(|open| open.len() == 1).flatten();
    sections.flat_map(|section| term.sections[section].meetings.iter().copied()).collect()
}

/// Whether enough of the rooms that a meeting may take have what somebody needs.
fn could_meet(term: &Term, access: &Access, meeting: MeetingId, need: &Need) -> bool {
    let rooms = room_sets::suitable(term, access, meeting).into_iter().map(|room| &term.rooms[room]);
    let rooms = rooms.filter(|room| room.features.contains(&need.feature));
    let mut seats: Vec<u64> = rooms.map(|room| room.capacity.unwrap_or(u32::MAX).into()).collect();
    seats.sort_unstable_by(|a, b| b.cmp(a));
    let is_enough = |seats: &[u64]| seats.iter().sum::<u64>() >= term.seats_needed(meeting).into();
    term.meetings[meeting].room_need == RoomNeed::None || seats.get(..access.count(meeting)).is_some_and(is_enough)
}
