//! A `<problem>`: each class becomes a section with one meeting.

use std::collections::HashMap;

use timeweave_model::{
    Component, Configuration, Course, CourseId, Format, Meeting, Room, RoomChoice, RoomId, RoomNeed, Section,
    SectionId, Sectioning, Student, Term, TimeChoice, Unavailable, Weights,
};

use super::distribution::read_rule;
use super::times::Grid;
use super::xml::{Document, Tag};
use crate::{FORMATS, Fault, Faults, InputFile, Reading};

pub(crate) fn read_problem(file: &InputFile) -> Result<Reading, Faults> {
    let text = file.text();
    let document = Document::parse(&file.name, &text)?;
    let root = document.root();
    if root.name() != "problem" {
        let problem = format!("this XML is a <{}>, not a timetabling problem", root.name());
        return Err(Fault::new(&file.name, problem, FORMATS).at_line(root.source().row).into());
    }
    let mut term = Term::new(root.optional("name").unwrap_or_default(), 1);
    if let Some(grid) = Grid::read(root) {
        let (rooms, courses, classes) = Default::default();
        Reader { term: &mut term, grid, rooms, courses, classes, class_tags: Vec::new() }.read(root);
    }
    let note = format!(
        "{}: an ITC 2019 problem of {} classes, {} rooms, {} rules and {} students.",
        file.name,
        term.sections.len(),
        term.rooms.len(),
        term.rules.len(),
        term.students.len()
    );
    document.finish(Reading::new(term, vec![note]))
}

struct Reader<'a> {
    term: &'a mut Term,
    grid: Grid,
    rooms: HashMap<String, RoomId>,
    courses: HashMap<String, CourseId>,
    classes: HashMap<String, SectionId>,
    class_tags: Vec<Tag<'a>>,
}

/// The items of a list such as `<rooms>`.
fn items<'a>(root: Tag<'a>, list: &'static str, item: &'static str) -> Vec<Tag<'a>> {
    root.children(list).inspect(|list| list.allow_children(&[item])).flat_map(|list| list.children(item)).collect()
}

impl<'a> Reader<'a> {
    fn read(mut self, root: Tag<'a>) {
        root.allow_children(&["optimization", "rooms", "courses", "distributions", "students"]);
        let Grid { days, weeks, slot_minutes } = self.grid;
        self.term.weeks = weeks;
        self.term.format = Format::Itc2019 { days, slot_minutes };
        self.term.points.day_load_minutes = slot_minutes;
        self.term.sectioning = Sectioning::PriceClashes;
        self.read_weights(root);
        self.read_rooms(&items(root, "rooms", "room"));
        for course in items(root, "courses", "course") {
            self.read_course(course);
        }
        self.read_parents();
        for distribution in items(root, "distributions", "distribution") {
            self.term.rules.extend(read_rule(distribution, self.grid, &self.classes));
        }
        self.read_students(&items(root, "students", "student"));
    }

    fn read_weights(&mut self, root: Tag) {
        let Some(tag) = root.children("optimization").next() else {
            let mend = r#"add <optimization time="1" room="1" distribution="1" student="1"/>"#;
            return root.fault("the problem has no weights", mend);
        };
        let [time, room, rules, students] =
            ["time", "room", "distribution", "student"].map(|part| tag.number(part, 0, u32::MAX).unwrap_or(0));
        // The competition's cost has no part for changes.
        self.term.weights = Weights { students, time, room, rules, changes: 0, ..Weights::default() };
    }

    fn read_rooms(&mut self, tags: &[Tag]) {
        for &tag in tags {
            tag.allow_children(&["travel", "unavailable"]);
            let closure = |closed: Tag| Some(Unavailable { time: self.grid.time(closed)?, source: closed.source() });
            let room = Room {
                unavailable: tag.children("unavailable").filter_map(closure).collect(),
                name: tag.define(&mut self.rooms, self.term.rooms.next_idx()),
                capacity: tag.number("capacity", 0, u32::MAX),
                source: tag.source(),
                ..Room::default()
            };
            self.term.rooms.push(room);
        }
        for (from, tag) in self.term.rooms.indices().zip(tags) {
            for walk in tag.children("travel") {
                if let (Some(to), Some(slots)) =
                    (walk.refer("room", "room", &self.rooms), walk.number("value", 0, u32::MAX))
                {
                    self.term.travel.set_rooms(from, to, self.grid.minutes(slots));
                }
            }
        }
    }

    fn read_course(&mut self, tag: Tag<'a>) {
        tag.allow_children(&["config"]);
        let id = self.term.courses.next_idx();
        let mut course = Course { name: tag.define(&mut self.courses, id), configurations: Vec::new() };
        for config in tag.children("config") {
            config.allow_children(&["subpart"]);
            let mut components = Vec::new();
            for subpart in config.children("subpart") {
                subpart.allow_children(&["class"]);
                let sections = subpart.children("class").map(|class| self.read_class(class, id)).collect();
                components.push(Component { name: subpart.optional("id").unwrap_or_default().into(), sections });
            }
            course
                .configurations
                .push(Configuration { name: config.optional("id").unwrap_or_default().into(), components });
        }
        self.term.courses.push(course);
    }

    fn read_class(&mut self, tag: Tag<'a>, course: CourseId) -> SectionId {
        tag.allow_children(&["room", "time"]);
        let name = tag.define(&mut self.classes, self.term.sections.next_idx());
        let limit = tag.number("limit", 0, u32::MAX);
        let section = self.term.sections.push(Section { limit, source: tag.source(), ..Section::new(name, course) });
        let mut times: Vec<TimeChoice> = Vec::new();
        for (time, penalty) in tag.children("time").filter_map(|time| Some((self.grid.time(time)?, time.penalty()))) {
            // A solution gives no length, so of times that differ only in length it can name just the first.
            let named = |known: &TimeChoice| {
                (known.time.start, known.time.days, known.time.weeks) == (time.start, time.days, time.weeks)
            };
            if !times.iter().any(named) {
                times.push(TimeChoice { time, penalty });
            }
        }
        let choice =
            |room: Tag| Some(RoomChoice { room: room.refer("id", "room", &self.rooms)?, penalty: room.penalty() });
        let rooms = tag.children("room").filter_map(choice).collect();
        let room_need = if tag.flag("room") == Some(false) { RoomNeed::None } else { RoomNeed::Listed(rooms) };
        self.term.add_meeting(Meeting {
            sections: vec![section],
            times,
            room_need,
            source: tag.source(),
            ..Meeting::default()
        });
        self.class_tags.push(tag);
        section
    }

    fn read_parents(&mut self) {
        let sections = &mut self.term.sections;
        for (child, tag) in sections.indices().zip(&self.class_tags) {
            let Some(parent) = tag.optional("parent").and_then(|_| tag.refer("parent", "class", &self.classes)) else {
                continue;
            };
            if sections[parent].course != sections[child].course {
                tag.fault_in(
                    "parent",
                    "the parent belongs to another course",
                    "name a class of the same configuration",
                );
            } else if std::iter::successors(Some(parent), |&above| sections[above].parent).any(|above| above == child) {
                tag.fault_in("parent", "the parents form a cycle through this class", "remove one of their `parent`s");
            } else {
                sections[child].parent = Some(parent);
            }
        }
    }

    fn read_students(&mut self, tags: &[Tag]) {
        let mut known = HashMap::new();
        for &tag in tags {
            tag.allow_children(&["course"]);
            let name = tag.define(&mut known, ());
            let mut requests: Vec<_> =
                tag.children("course").filter_map(|c| c.refer("id", "course", &self.courses)).collect();
            requests.sort_unstable();
            requests.dedup();
            self.term.students.push(Student::new(name, requests));
        }
    }
}
