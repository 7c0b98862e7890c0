//! The courses where one more section or a larger room would help most.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;
use timeweave_model::{CourseId, RoomId, SectionId, counted};

use super::MOST;
use crate::seats::Seats;
use crate::{Obstacle, UnmetRequest};

/// A course that turns students away.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Shortage {
    /// Its name.
    pub course: String,
    /// What would help.
    pub remedy: Remedy,
    /// The most students that this would let in.
    pub students: u64,
    /// Which section, and why.
    pub detail: String,
}

/// A way to make more seats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum Remedy {
    /// A larger room for a section that is below its limit.
    LargerRoom,
    /// One more section, at another time.
    AnotherSection,
}

impl Remedy {
    /// Its name in plain words.
    pub fn name(self) -> &'static str {
        match self {
            Self::LargerRoom => "larger room",
            Self::AnotherSection => "another section",
        }
    }
}

/// The students whom one component turns away.
#[derive(Default)]
struct Queue {
    all: u64,
    clashing: u64,
}

pub(super) fn find(seats: &Seats, unmet: &[UnmetRequest]) -> Vec<Shortage> {
    let term = seats.term;
    let mut queues: BTreeMap<(CourseId, &str), Queue> = BTreeMap::new();
    let mut at_the_door: BTreeMap<(SectionId, RoomId), u64> = BTreeMap::new();
    for UnmetRequest { student, course, obstacles } in unmet {
        let headcount = u64::from(term.students[*student].headcount);
        let clashes = |section| obstacles.iter().any(|found| matches!(*found, Obstacle::Clash(it, _) if it == section));
        let (mut closed, mut only_full) = (None, false);
        for obstacle in obstacles {
            let (Obstacle::AtLimit(section) | Obstacle::RoomFull(section, _) | Obstacle::Clash(section, _)) = *obstacle
            else {
                continue;
            };
            closed = closed.max(Some(section));
            only_full |= !clashes(section);
            if let (Obstacle::RoomFull(_, room), false) = (*obstacle, clashes(section)) {
                *at_the_door.entry((section, room)).or_default() += headcount;
            }
        }
        if let Some(component) = closed.and_then(|section| term.component_of(section)) {
            let queue = queues.entry((*course, &component.name)).or_default();
            queue.all += headcount;
            queue.clashing += if only_full { 0 } else { headcount };
        }
    }
    let rooms = at_the_door.into_iter().map(|((section, room), waiting)| larger_room(seats, section, room, waiting));
    let sections =
        queues.into_iter().map(|((course, component), queue)| another_section(seats, course, component, queue));
    let mut shortages: Vec<Shortage> = rooms.chain(sections).filter(|shortage| shortage.students > 0).collect();
    shortages.sort_by_key(|shortage| (Reverse(shortage.students), shortage.remedy));
    shortages.truncate(MOST);
    shortages
}

fn larger_room(seats: &Seats, id: SectionId, room: RoomId, waiting: u64) -> Shortage {
    let term = seats.term;
    let (section, count, room) = (&term.sections[id], term.premises().count(room), &term.rooms[room]);
    let students =
        section.limit.map_or(waiting, |limit| waiting.min(u64::from(limit).saturating_sub(seats.enrolled[id])));
    let has = room.capacity.unwrap_or(0);
    let needs = u64::from(has) + students;
    let mut alike = term.rooms.iter_enumerated().filter(|&(id, _)| term.premises().count(id) == count);
    let exists = alike.any(|(_, room)| room.capacity.is_none_or(|seats| u64::from(seats) >= needs));
    let caveat = if exists { "" } else { ", more than any room has" };
    let detail = format!("{} is in {}, which seats {has}; it could fill {needs}{caveat}", section.name, room.name);
    Shortage { course: term.courses[section.course].name.clone(), remedy: Remedy::LargerRoom, students, detail }
}

fn another_section(seats: &Seats, course: CourseId, component: &str, queue: Queue) -> Shortage {
    let course = &seats.term.courses[course];
    let like = course.components().filter(|known| known.name == component).flat_map(|known| &known.sections);
    let room_for = like.map(|&section| seats.term.sections[section].limit.map_or(u64::MAX, u64::from)).max();
    let full = (queue.all > queue.clashing).then(|| format!("{} for lack of seats", queue.all - queue.clashing));
    let clash = (queue.clashing > 0).then(|| format!("{} by a clash", queue.clashing));
    let part = if course.components().count() > 1 { format!("its {component}") } else { "it".to_owned() };
    let causes = full.into_iter().chain(clash).collect::<Vec<_>>().join(" and ");
    Shortage {
        course: course.name.clone(),
        remedy: Remedy::AnotherSection,
        students: queue.all.min(room_for.unwrap_or(0)),
        detail: format!("{part} turns away {}: {causes}", counted(queue.all, "student")),
    }
}
