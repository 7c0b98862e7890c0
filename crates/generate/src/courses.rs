//! A department's courses, each section with the time and room that show the campus to be feasible.

use std::ops::Range;

use crate::Campus;
use crate::rng::Rng;
use crate::rooms::Need;
use crate::week::{Kind, Pattern, Week};

const LAB_SEATS: u32 = 24;

pub(crate) struct Course {
    pub name: String,
    /// The year of study that it is for, from 1 to 4.
    pub year: usize,
    /// Each lecture is followed by its labs.
    pub sections: Range<usize>,
}

pub(crate) struct Section {
    pub name: String,
    pub course: usize,
    pub department: usize,
    pub kind: Kind,
    pub parent: Option<usize>,
    pub need: Need,
    pub instructor: usize,
    pub pattern: Pattern,
    pub room: usize,
    pub is_fixed: bool,
    pub seats_left: u32,
}

/// What a course is made of.
struct Plan {
    kind: Kind,
    lectures: usize,
    labs_each: usize,
    size: u32,
}

impl Plan {
    /// `left` is how many sections the department may still have, of `all`.
    fn draw(year: usize, has_labs: bool, left: usize, all: usize, rng: &mut Rng) -> Self {
        let is_introduction = left == all;
        let (kind, lectures, size) = match year {
            _ if is_introduction => (Kind::Lecture, 1 + all / 40, rng.between(70, 110 + all as u32)),
            1 => (Kind::Lecture, rng.pick(&[1, 1, 2, 3]), rng.between(28, 64)),
            2 => (Kind::Lecture, rng.pick(&[1, 1, 1, 2]), rng.between(22, 48)),
            4 if rng.chance(60) => (Kind::Seminar, 1, rng.between(10, 18)),
            _ => (Kind::Lecture, 1, rng.between(14, 32)),
        };
        let lectures = lectures.min(left);
        let wants_labs = has_labs && kind == Kind::Lecture && (is_introduction || rng.chance(25));
        let labs_each = if wants_labs { (size.div_ceil(LAB_SEATS) as usize).min(left / lectures - 1) } else { 0 };
        Self { kind, lectures, labs_each, size: if labs_each > 0 { labs_each as u32 * LAB_SEATS } else { size } }
    }
}

impl Campus {
    pub(crate) fn add_courses(&mut self, department: usize, sections: usize, rng: &mut Rng) {
        let (first_course, end) = (self.courses.len(), self.sections.len() + sections);
        let lab_feature = self.departments[department].lab_feature;
        let mut numbers = [0; 5];
        while self.sections.len() < end {
            let (course, first, left) = (self.courses.len(), self.sections.len(), end - self.sections.len());
            let year = match 100 * (sections - left) / sections {
                0..35 => 1,
                35..60 => 2,
                60..82 => 3,
                _ => 4,
            };
            numbers[year] += if numbers[year] == 0 || numbers[year] > 50 { 1 } else { rng.between(1, 5) };
            let name = format!("{} {year}{:02}", self.departments[department].code, numbers[year]);
            let Plan { kind, lectures, labs_each, size } = Plan::draw(year, lab_feature.is_some(), left, sections, rng);
            let need = Need { size, is_lab: false, feature: (size > 50 || rng.chance(30)).then_some("projector") };
            let lab_need = Need { size: LAB_SEATS, is_lab: true, feature: lab_feature };
            for lecture in 0..lectures {
                let parent = self.sections.len();
                self.add_section(format!("{name}-{:02}", lecture + 1), (department, course), kind, None, need, rng);
                for lab in 0..labs_each {
                    let name = format!("{name}-L{}", lecture * labs_each + lab + 1);
                    self.add_section(name, (department, course), Kind::Lab, Some(parent), lab_need, rng);
                }
            }
            self.courses.push(Course { name, year, sections: first..self.sections.len() });
        }
        self.departments[department].courses = first_course..self.courses.len();
    }

    fn add_section(
        &mut self,
        name: String,
        (department, course): (usize, usize),
        kind: Kind,
        parent: Option<usize>,
        need: Need,
        rng: &mut Rng,
    ) {
        let building = self.departments[department].building;
        let lecture: Week = parent.map_or(0, |parent| self.sections[parent].pattern.week());
        let mut patterns = kind.patterns();
        patterns.retain(|pattern| pattern.week() & lecture == 0);
        let free = rng.round(&patterns).find_map(|&it| Some((it, self.free_room(building, need, it.week())?)));
        let (pattern, room) = free.unwrap_or_else(|| (rng.pick(&patterns), self.add_room(building, need, rng)));
        self.rooms[room].booked |= pattern.week();
        let instructor = self.book_instructor(department, pattern.week(), rng);
        let is_fixed = pattern.start > 17 * 60 && rng.chance(50);
        let seats_left = need.size;
        self.sections.push(Section {
            name,
            course,
            department,
            kind,
            parent,
            need,
            instructor,
            pattern,
            room,
            is_fixed,
            seats_left,
        });
    }
}
