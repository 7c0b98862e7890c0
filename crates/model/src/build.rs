//! Putting a term together in code, with its cross-references kept in step.

use index_vec::IndexVec;

use crate::{
    Component, Configuration, Course, CourseId, Days, Format, Meeting, MeetingId, Minutes, Points, Room, RoomId,
    RoomNeed, RoomRequirements, Rule, RuleId, RuleKind, Scope, Section, SectionId, Sectioning, Source, Strength, Term,
    Time, TimeChoice, Travel, Weights,
};

impl Term {
    /// A term of so many weeks with nothing in it, and the default settings for tables.
    pub fn new(name: impl Into<String>, weeks: u8) -> Self {
        Self {
            name: name.into(),
            format: Format::Tables,
            weeks,
            calendar: None,
            weights: Weights::default(),
            points: Points::default(),
            sectioning: Sectioning::AvoidClashes,
            departments: IndexVec::new(),
            buildings: IndexVec::new(),
            rooms: IndexVec::new(),
            travel: Travel::default(),
            instructors: IndexVec::new(),
            courses: IndexVec::new(),
            sections: IndexVec::new(),
            meetings: IndexVec::new(),
            rules: IndexVec::new(),
            students: IndexVec::new(),
            groups: IndexVec::new(),
            demand: Vec::new(),
            conflict_threshold: None,
            is_repair: false,
            max_changes: None,
            scope: Scope::default(),
        }
    }

    /// A time in every week of the term.
    pub fn weekly(&self, days: Days, start: Minutes, end: Minutes) -> Time {
        Time { days, start, end, weeks: self.all_weeks() }
    }

    /// Adds a plain room.
    pub fn add_room(&mut self, name: impl Into<String>, capacity: u32) -> RoomId {
        self.rooms.push(Room { name: name.into(), capacity: Some(capacity), ..Room::default() })
    }

    /// Adds a course with one configuration and no sections.
    pub fn add_course(&mut self, name: impl Into<String>) -> CourseId {
        self.courses.push(Course { name: name.into(), configurations: vec![Configuration::default()] })
    }

    /// Adds a section to the named component of its course's last configuration, making either if need be.
    pub fn add_section(&mut self, section: Section, component: &str) -> SectionId {
        let configurations = &mut self.courses[section.course].configurations;
        let id = self.sections.push(section);
        if configurations.is_empty() {
            configurations.push(Configuration::default());
        }
        let last = configurations.len() - 1;
        let components = &mut configurations[last].components;
        match components.iter_mut().find(|known| known.name == component) {
            Some(known) => known.sections.push(id),
            None => components.push(Component { name: component.to_owned(), sections: vec![id] }),
        }
        id
    }

    /// Adds a meeting, and lists it under each of its sections.
    pub fn add_meeting(&mut self, meeting: Meeting) -> MeetingId {
        let id = self.meetings.next_idx();
        for &section in &meeting.sections {
            self.sections[section].meetings.push(id);
        }
        self.meetings.push(meeting)
    }

    /// Adds a course of one section with one meeting, which may take any of `times` and any room that seats `size`.
    pub fn add_lecture(&mut self, name: &str, size: u32, times: &[Time]) -> MeetingId {
        let course = self.add_course(name);
        let section = self.add_section(Section { size, limit: Some(size), ..Section::new(name, course) }, "");
        self.add_meeting(Meeting {
            sections: vec![section],
            times: times.iter().map(|&time| TimeChoice { time, penalty: 0 }).collect(),
            room_need: RoomNeed::Suitable(RoomRequirements::default()),
            ..Meeting::default()
        })
    }

    /// Adds a rule that was read from no file.
    pub fn add_rule(&mut self, kind: RuleKind, strength: Strength, meetings: Vec<MeetingId>) -> RuleId {
        self.rules.push(Rule { kind, meetings, strength, reason: String::new(), source: Source::default() })
    }
}
