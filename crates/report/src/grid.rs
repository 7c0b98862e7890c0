//! Week grids: whose week holds which meetings, and where each stands when some overlap.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use timeweave_model::{Days, MeetingId, Minutes, Term, Time, Timetable};

use crate::words;

/// Whose week it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum Owner {
    /// A room's.
    Room,
    /// An instructor's.
    Instructor,
    /// A department's.
    Department,
    /// A course's.
    Course,
    /// A curriculum's.
    Group,
    /// One student's.
    Student,
}

impl Owner {
    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Room => "room",
            Self::Instructor => "instructor",
            Self::Department => "department",
            Self::Course => "course",
            Self::Group => "group",
            Self::Student => "student",
        }
    }

    /// Each owner of this kind that has a placed meeting, by name, with those meetings.
    pub fn meetings<'a>(self, term: &'a Term, timetable: &Timetable) -> Vec<(&'a str, Vec<MeetingId>)> {
        let mut owners = self.all_meetings(term, timetable);
        owners.retain_mut(|(_, meetings)| {
            meetings.retain(|&meeting| timetable.holds(term, meeting));
            !meetings.is_empty()
        });
        owners
    }

    /// The same with the meetings that are not placed, and with the rooms and instructors that have none.
    pub fn all_meetings<'a>(self, term: &'a Term, timetable: &Timetable) -> Vec<(&'a str, Vec<MeetingId>)> {
        let mut owned: BTreeMap<(&str, usize), Vec<MeetingId>> = BTreeMap::new();
        let mut own = |name: &'a String, position: usize, meetings: &[MeetingId]| {
            owned.entry((name, position)).or_default().extend(meetings);
        };
        match self {
            Self::Room => {
                term.real_rooms().for_each(|id| own(&term.rooms[id].name, id.index(), &[]));
                let room = |meeting: MeetingId| Some((meeting, timetable.placements[meeting]?.room?));
                for (meeting, room) in term.meetings.indices().filter_map(room) {
                    term.premises().members(room).for_each(|it| own(&term.rooms[it].name, it.index(), &[meeting]));
                }
            }
            Self::Instructor => {
                term.instructors.iter_enumerated().for_each(|(id, who)| own(&who.name, id.index(), &[]));
                for (id, meeting) in term.meetings.iter_enumerated() {
                    meeting.instructors.iter().for_each(|&who| own(&term.instructors[who].name, who.index(), &[id]));
                }
            }
            Self::Department => {
                for (section, id) in term.sections.iter().filter_map(|section| Some((section, section.department?))) {
                    own(&term.departments[id], id.index(), &section.meetings);
                }
            }
            Self::Course => {
                for section in &term.sections {
                    own(&term.courses[section.course].name, section.course.index(), &section.meetings);
                }
            }
            Self::Group | Self::Student => {
                for (id, student) in term.students.iter_enumerated() {
                    let (name, position) = match (self, student.group) {
                        (Self::Group, Some(group)) => (&term.groups[group].name, group.index()),
                        (Self::Student, None) => (&student.name, id.index()),
                        _ => continue,
                    };
                    timetable.enrolments[id].iter().for_each(|&id| own(name, position, &term.sections[id].meetings));
                }
            }
        }
        let distinct = |((name, _), mut meetings): (_, Vec<MeetingId>)| {
            meetings.sort_unstable();
            meetings.dedup();
            (name, meetings)
        };
        let mut owners: Vec<_> = owned.into_iter().map(distinct).collect();
        owners.sort_by_cached_key(|(name, _)| words::sort_key(name));
        owners
    }
}

/// One owner's week.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct WeekGrid {
    /// The owner's name.
    pub name: String,
    /// Its meetings on each of their days, by day and then by start.
    pub blocks: Vec<Block>,
}

/// One meeting on one weekday.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Block {
    /// The weekday; Monday is 0.
    pub day: u8,
    /// Its first minute.
    pub start: Minutes,
    /// The minute after its last.
    pub end: Minutes,
    /// The meeting.
    #[cfg_attr(feature = "typescript", ts(as = "u32"))]
    pub meeting: MeetingId,
    /// Its position, from 0, among the blocks that stand side by side. They do so even if their weeks differ.
    pub lane: u32,
    /// How many lanes those blocks need.
    pub lanes: u32,
}

/// The week of each owner of one kind, by name.
pub fn week_grids(term: &Term, timetable: &Timetable, owner: Owner) -> Vec<WeekGrid> {
    let grid = |(name, meetings): (&str, Vec<MeetingId>)| WeekGrid::new(name, timetable, &meetings);
    owner.meetings(term, timetable).into_iter().map(grid).collect()
}

impl WeekGrid {
    /// Lays out those of `meetings` that have a time.
    pub fn new(name: &str, timetable: &Timetable, meetings: &[MeetingId]) -> Self {
        Self::of_times(name, meetings.iter().filter_map(|&id| Some((id, timetable.placements[id]?.time))))
    }

    /// Lays out meetings at these times, wherever a timetable has them.
    pub fn of_times(name: &str, times: impl Iterator<Item = (MeetingId, Time)>) -> Self {
        let mut blocks = Vec::new();
        for (meeting, time) in times {
            let block = |day| Block { day, start: time.start, end: time.end, meeting, lane: 0, lanes: 1 };
            blocks.extend(time.days.iter().map(block));
        }
        blocks.sort_unstable();
        blocks.chunk_by_mut(|a, b| a.day == b.day).for_each(assign_lanes);
        Self { name: name.to_owned(), blocks }
    }

    /// The grid as a table: for each span of the day that is used, the meetings of each weekday.
    pub fn spans(&self) -> BTreeMap<(Minutes, Minutes), [Vec<MeetingId>; 7]> {
        let mut spans: BTreeMap<_, [Vec<MeetingId>; 7]> = BTreeMap::new();
        for block in &self.blocks {
            spans.entry((block.start, block.end)).or_default()[usize::from(block.day)].push(block.meeting);
        }
        spans
    }
}

fn assign_lanes(day: &mut [Block]) {
    let (mut first, mut ends) = (0, Vec::<Minutes>::new());
    for position in 0..day.len() {
        let lane = ends.iter().position(|&end| end <= day[position].start).unwrap_or(ends.len());
        ends.resize(ends.len().max(lane + 1), 0);
        ends[lane] = day[position].end;
        day[position].lane = lane as u32;
        if day.get(position + 1).is_none_or(|next| ends.iter().all(|&end| end <= next.start)) {
            day[first..=position].iter_mut().for_each(|block| block.lanes = ends.len() as u32);
            first = position + 1;
            ends.clear();
        }
    }
}

/// The days that grids show: Monday to Friday, and the weekend days that are used.
pub fn shown_days(timetable: &Timetable) -> Days {
    Days(timetable.placements.iter().flatten().fold(0b1_1111, |days, placement| days | placement.time.days.0))
}

/// The same in the order of the timetable's week, which may start on Saturday or Sunday.
#[doc(hidden)]
pub fn ordered_days(timetable: &Timetable) -> Vec<u8> {
    let taught = || timetable.placements.iter().flatten().map(|placement| placement.time.days);
    let start = timeweave_model::WeekStart::of(taught());
    start.ordered(Days(taught().fold(start.shift(Days(0b1_1111)).0, |all, days| all | days.0))).collect()
}

/// What a block says.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Label {
    /// The names of its sections.
    pub name: String,
    /// Its room, or nothing.
    pub room: String,
    /// Its instructors, or nothing.
    pub instructors: String,
    /// Its weeks, if it does not run all term.
    pub weeks: Option<String>,
}

impl Label {
    /// The label of a meeting.
    pub fn new(term: &Term, timetable: &Timetable, meeting: MeetingId) -> Self {
        let placement = timetable.placements[meeting];
        Self {
            name: term.meeting_name(meeting),
            room: placement.and_then(|it| it.room).map_or_else(String::new, |room| term.rooms[room].name.clone()),
            instructors: words::instructors(term, meeting, "; "),
            weeks: placement.and_then(|placement| words::weeks(term, placement.time)),
        }
    }

    /// What to show after the name in this owner's grid: the room, or in a room's own grid the instructors; and the
    /// weeks.
    pub fn details(&self, owner: Owner) -> impl Iterator<Item = &str> {
        let place = if owner == Owner::Room { &self.instructors } else { &self.room };
        [place].into_iter().chain(&self.weeks).map(String::as_str).filter(|text| !text.is_empty())
    }
}
