//! Everything that is known about one term.

use std::fmt;

use index_vec::IndexVec;
use serde::{Deserialize, Serialize};

use crate::{
    BuildingId, Calendar, Course, CourseId, Demand, DepartmentId, Group, GroupId, Instructor, InstructorId, Meeting,
    MeetingId, Minutes, Placement, Points, Room, RoomId, Rule, RuleId, Scope, Section, SectionId, Student, StudentId,
    Time, Travel, Weeks, Weights,
};

/// One term's timetabling problem, in the user's own names.
///
/// Every id in it must be a position in the matching list. The readers in `timeweave-ingest` see to that.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Term {
    /// What the user calls the term.
    pub name: String,
    /// The format that it was read from, so that the result can be written in it.
    pub format: Format,
    /// How many weeks it has, from 1 to [`Weeks::MAX`].
    pub weeks: u8,
    /// Its dates, if they are known.
    pub calendar: Option<Calendar>,
    /// What each part of the cost counts for.
    pub weights: Weights,
    /// How preferences, room fit and changes become penalty points.
    pub points: Points,
    /// What happens when two of a student's sections clash.
    pub sectioning: Sectioning,
    /// The names of the departments.
    pub departments: IndexVec<DepartmentId, String>,
    /// The names of the buildings.
    pub buildings: IndexVec<BuildingId, String>,
    /// The rooms.
    pub rooms: IndexVec<RoomId, Room>,
    /// The walking times between them.
    pub travel: Travel,
    /// The instructors.
    pub instructors: IndexVec<InstructorId, Instructor>,
    /// The courses.
    pub courses: IndexVec<CourseId, Course>,
    /// The sections, which students enrol in.
    pub sections: IndexVec<SectionId, Section>,
    /// The meetings, which get a time and a room.
    pub meetings: IndexVec<MeetingId, Meeting>,
    /// The rules among meetings.
    pub rules: IndexVec<RuleId, Rule>,
    /// The students, and the parts of groups that stay together.
    pub students: IndexVec<StudentId, Student>,
    /// The curricula.
    pub groups: IndexVec<GroupId, Group>,
    /// Estimates of joint enrolment.
    pub demand: Vec<Demand>,
    /// The most students that two overlapping sections may be expected to share, once `rules` say so.
    pub conflict_threshold: Option<u32>,
    /// Whether changing little of the present timetable comes before its cost, or within `max_changes`.
    pub is_repair: bool,
    /// In a repair, how many sections may change to lower the cost. Without it, as few as can be change.
    pub max_changes: Option<u32>,
    /// The part that may change, once [`Term::hold_all_but`] has held the rest.
    pub scope: Scope,
}

/// An input format, with what its writer needs to know.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    /// Spreadsheets.
    Tables,
    /// The XML of the International Timetabling Competition 2019.
    Itc2019 {
        /// The days in its week.
        days: u8,
        /// The length of its unit of time.
        slot_minutes: Minutes,
    },
    /// The registrar's problem of the CS340 course.
    Cs340 {
        /// Its numbered times.
        slots: Vec<Slot>,
    },
}

impl Format {
    /// The periods of a curriculum-based problem of ITC 2007. No variant can be added, so such a term has the one
    /// with named times. Its names are a day and a period, as in `0 3`, and those of CS340 hold no space.
    #[doc(hidden)]
    pub fn itc2007_slots(&self) -> Option<&[Slot]> {
        match self {
            Self::Cs340 { slots } if slots.first()?.name.contains(' ') => Some(slots),
            _ => None,
        }
    }
}

/// A time that a file refers to by name.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Slot {
    /// The name in the file.
    pub name: String,
    /// When it is.
    pub time: Time,
}

/// How students are given their sections.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Sectioning {
    /// No student has a clash and no room is over its seats. Each unmet request is priced.
    AvoidClashes,
    /// Every request must be met. Each clash is priced, and only a section's limit caps it.
    PriceClashes,
}

/// Where something was read, for messages. The default means that it was not read from a file.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Source {
    /// The file, with the sheet if it has several.
    pub file: String,
    /// The row that a spreadsheet shows, or the line of a text file.
    pub row: u32,
}

/// What the name of a file starts with that holds the rows which a gateway's users have added to a table.
pub const KEPT_PREFIX: &str = "stored-";

impl Source {
    /// Whether it points into a file.
    pub fn is_known(&self) -> bool {
        !self.file.is_empty()
    }

    /// ` (rules.csv, row 4)`, or nothing for what was read from no file.
    pub(crate) fn cited(&self) -> String {
        match self.is_known() {
            true if self.file.starts_with(KEPT_PREFIX) => " (stated on the page)".to_owned(),
            true => format!(" ({self})"),
            false => String::new(),
        }
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, row {}", self.file, self.row)
    }
}

/// A time at which a room, an instructor or a section cannot meet.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unavailable {
    /// When.
    pub time: Time,
    /// Who says so.
    pub source: Source,
}

impl Term {
    /// The weeks of a meeting that runs all term.
    pub fn all_weeks(&self) -> Weeks {
        Weeks::first(self.weeks)
    }

    /// Whether fewer changes are better than a lower cost.
    pub fn puts_changes_first(&self) -> bool {
        self.is_repair && self.max_changes.is_none()
    }

    /// A meeting as a registrar would name it: `CS 101`, or `CS 419 / CS 819` when it is cross-listed.
    pub fn meeting_name(&self, meeting: MeetingId) -> String {
        let names = self.meetings[meeting].sections.iter().map(|&section| self.sections[section].name.as_str());
        names.collect::<Vec<_>>().join(" / ")
    }

    /// Whether its times are numbered [`periods`](crate::periods), and none on the clock.
    #[doc(hidden)]
    pub fn is_in_periods(&self) -> bool {
        let time = self.meetings.iter().find_map(|it| it.present_time.or(it.times.first().map(|choice| choice.time)));
        time.is_some_and(|time| crate::periods::of(time.start).is_some())
    }

    /// `MWF 09:00-09:50`, followed by the weeks if it does not run all term.
    pub fn describe_time(&self, time: Time) -> String {
        let all = self.all_weeks().0;
        if time.weeks.0 & all == all { time.to_string() } else { format!("{time} in weeks {}", time.weeks) }
    }

    /// The walk between two rooms. There is none to or from a meeting without a room.
    pub fn travel_minutes(&self, from: Option<RoomId>, to: Option<RoomId>) -> Minutes {
        let (Some(from), Some(to)) = (from, to) else { return 0 };
        let premises = self.premises();
        if premises.is_joined(from) || premises.is_joined(to) {
            let walks = premises.members(from).flat_map(|a| premises.members(to).map(move |b| (a, b)));
            return walks.map(|(a, b)| self.travel_minutes(Some(a), Some(b))).max().unwrap_or(0);
        }
        let by_building = || self.travel.between_buildings(self.rooms[from].building?, self.rooms[to].building?);
        if from == to { 0 } else { self.travel.between_rooms(from, to).or_else(by_building).unwrap_or(0) }
    }

    /// Whether one person can be at both, with time to walk between them.
    pub fn attendable(&self, a: Placement, b: Placement) -> bool {
        !a.time.shares_date(b.time) || a.time.leaves(self.travel_minutes(a.room, b.room), b.time)
    }

    /// Whether this student's clashes are priced rather than forbidden. A group's always are: they are expected
    /// conflicts, and no real person is double-booked by them.
    pub fn prices_clashes_of(&self, student: &Student) -> bool {
        self.sectioning == Sectioning::PriceClashes || student.group.is_some()
    }
}
