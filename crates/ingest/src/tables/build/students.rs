//! What is known of students: their requests, their groups, or estimates.

use rustc_hash::FxHashMap;
use timeweave_model::{Component, CourseId, Demand, Group, GroupId, SectionId, Student, StudentId};

use super::Builder;
use super::attendance::Cohort;
use super::drafts::extend_with_new;
use crate::Generation;
use crate::spelling::numbers;
use crate::tables::enrolments;
use crate::tables::entries::Entry;
use crate::tables::field::{Field, Kind};
use crate::tables::table::{Cell, Row};

/// A group is cut into no more parts than this.
const MOST_PARTS: u32 = 200;

fn equal_parts(size: u32, parts: u32) -> Vec<u32> {
    (0..parts).filter(|_| size > 0).map(|part| size / parts + u32::from(part < size % parts)).collect()
}

impl<'a> Builder<'a> {
    pub(super) fn read_requests(&mut self) {
        let mut students: FxHashMap<&str, StudentId> = FxHashMap::default();
        for (row, _) in enrolments::standing(self.rows(Kind::Requests), self.chosen_term, self.log) {
            let (name, label) = (row.cell(Field::Student), row.cell(Field::Section));
            let qualified = || self.sections.get(&format!("{}-{}", row.course(), label.text));
            let section = if label.is_empty() { None } else { qualified().or_else(|| self.sections.get(label.text)) };
            if section.is_none() && !label.is_empty() {
                let mend = self.log.suggest(
                    label.text,
                    self.sections.names(),
                    "name a section of this term, or leave it empty",
                );
                self.log.doubt(label, format!("no section `{}`", label.text), mend);
            }
            let courses =
                section.map(|section| vec![self.term.sections[section].course]).unwrap_or_else(|| self.courses_of(row));
            if !self.log.require(name) || courses.is_empty() {
                self.log.leave_out(row, "the course is not in this term");
                continue;
            }
            let id = *students
                .entry(name.text)
                .or_insert_with(|| self.term.students.push(Student::new(name.text, Vec::new())));
            self.read_request_terms(row, id, &courses);
            let student = &mut self.term.students[id];
            if section.is_none() && courses.iter().all(|course| student.requests.contains(course)) {
                self.log.leave_out(row, "requests that are repeated");
            }
            extend_with_new(&mut student.requests, courses);
            extend_with_new(&mut student.present_sections, section);
        }
    }

    /// The course of a row, or the several that it lists.
    fn courses_of(&mut self, row: Row) -> Vec<CourseId> {
        let (text, cell) = (row.course(), row.cell(Field::Course));
        let whole = self
            .courses
            .get(cell.text)
            .filter(|_| row.table.generation >= crate::Generation::Second && cell.text.contains(" - "));
        if let Some(course) = whole.or_else(|| self.courses.get(&text)) {
            return vec![course];
        }
        if text.is_empty() {
            self.log.doubt(cell, "this is empty", "fill it in, or remove the row");
        }
        let mut courses = Vec::new();
        for name in crate::spelling::items(&text) {
            courses.extend(self.courses.get(name));
            if self.courses.get(name).is_none() {
                let mend =
                    self.log.suggest(name, self.courses.names(), "name a course that has sections, or remove the row");
                self.log.doubt(cell, format!("no course `{name}`"), mend);
            }
        }
        courses
    }

    pub(super) fn read_groups(&mut self, entries: &[Entry<'a>], owners: &[SectionId]) {
        let (mut groups, mut splits) = (Vec::<Cohort>::new(), FxHashMap::<GroupId, Cell>::default());
        for (row, _) in self.rows(Kind::Groups) {
            let (name, count, labels) = (row.cell(Field::Group), row.cell(Field::Students), row.cell(Field::Section));
            // A row may give only a section, or only the size of a group that the sections name.
            let is_bare = self.basis.generation >= Generation::Second
                && (!labels.is_empty()
                    || row.course().is_empty()
                        && entries.iter().any(|it| it.row.table.has(Field::Group) || it.row.table.has(Field::Year)));
            let (courses, size) = (if is_bare { Vec::new() } else { self.courses_of(row) }, self.log.number(count));
            if !self.log.require(name) {
                continue;
            }
            let id = self.groups.exactly_or_add(name.text, || {
                groups.push(Cohort { row, size: None, courses: Vec::new(), sections: Vec::new() });
                self.term.groups.push(Group { name: name.text.to_owned(), source: row.source() })
            });
            let parts = row.cell(Field::Parts);
            if !parts.is_empty() && splits.entry(id).or_insert(parts).text != parts.text {
                self.log.reject(parts.fault("an earlier row splits this group otherwise", "give its parts once"));
            }
            let group = &mut groups[id.index()];
            if let Some((known, _)) = group.size.zip(size).filter(|(known, size)| known != size) {
                let mend = "give one number, or make a group of those who take this course";
                self.log.reject(count.fault(format!("an earlier row gives this group {known} students"), mend));
            }
            group.size = group.size.or(size);
            extend_with_new(&mut group.courses, courses);
            for label in labels.items() {
                let qualified = self.sections.get(&format!("{}-{}", row.course(), label.text));
                let Some(section) = qualified.or_else(|| self.sections.expect(label, "section", self.log)) else {
                    continue;
                };
                let course = self.term.sections[section].course;
                if self.courses.get(&row.course()).is_some_and(|named| named != course) {
                    let problem = format!("this is a section of {}", self.term.courses[course].name);
                    self.log.reject(label.fault(problem, "correct it, or empty `course`"));
                }
                self.additions.reserved_mut().give(section, id, row.source());
                extend_with_new(&mut group.sections, [section]);
                // Beside its course, the section settles one component and leaves the others to be taken too.
                extend_with_new(&mut group.courses, Some(course).filter(|_| !row.course().is_empty()));
            }
        }
        self.read_attendance(&mut groups, entries, owners);
        for (id, Cohort { row, size, courses, .. }) in groups.into_iter().enumerate() {
            match size {
                _ if courses.is_empty() && !self.additions.reserved().is_empty() => {
                    let mend = "spell it as the sections do, or give it a `course`";
                    self.log.warn(row.cell(Field::Group).fault("this group attends nothing", mend));
                }
                Some(size) => {
                    let id = GroupId::new(id);
                    let stated = splits.get(&id).and_then(|&cell| self.stated_parts(cell, size));
                    let headcounts = stated.unwrap_or_else(|| self.fewest_parts(id, size, &courses));
                    self.add_parts(id, &headcounts, &courses);
                }
                None => drop(self.log.require(row.cell(Field::Students))),
            }
        }
    }

    /// The headcounts that a cell gives: so many equal parts, or one for each number of a list.
    fn stated_parts(&mut self, cell: Cell, size: u32) -> Option<Vec<u32>> {
        let most = size.clamp(1, MOST_PARTS);
        let stated: Option<Vec<u32>> = cell.items().map(|it| numbers::whole(it.text).filter(|&it| it > 0)).collect();
        let adds_up = |sizes: &[u32]| sizes.iter().map(|&it| u64::from(it)).sum::<u64>() == u64::from(size);
        match stated.as_deref() {
            Some(&[parts]) if parts <= most => Some(equal_parts(size, parts)),
            Some(sizes @ [_, _, ..]) if sizes.len() <= most as usize && adds_up(sizes) => Some(sizes.to_vec()),
            _ => {
                let mend = format!("give from 1 to {most} parts, or sizes that add up to {size} with `;` between them");
                self.log.doubt(cell, "the group cannot be split so", mend);
                None
            }
        }
    }

    /// A group whole, or in the fewest equal parts that the sections of its courses can hold.
    fn fewest_parts(&mut self, group: GroupId, size: u32, courses: &[CourseId]) -> Vec<u32> {
        let limits = |component: &Component| -> Vec<u64> {
            self.additions
                .reserved()
                .open(component, Some(group))
                .iter()
                .map(|&section| self.term.sections[section].limit.unwrap_or(u32::MAX).into())
                .collect()
        };
        let components: Vec<Vec<u64>> =
            courses.iter().flat_map(|&course| self.term.courses[course].components()).map(limits).collect();
        let holds = |limits: &Vec<u64>, parts: u32| {
            let part = u64::from(size.div_ceil(parts).max(1));
            let places: u64 = limits.iter().map(|limit| limit / part).sum();
            // Where the seats are too few in any case, as many parts as can be are seated.
            places >= parts.into() || (limits.iter().sum::<u64>() < size.into() && places >= limits.len() as u64)
        };
        let most = size.clamp(1, MOST_PARTS);
        let parts = (1..most).find(|&parts| components.iter().all(|limits| holds(limits, parts))).unwrap_or(most);
        let name = self.term.groups[group].name.clone();
        if parts > 1 {
            self.log.note(format!(
                "The group {name} is split into {parts} parts, as no section of one of its courses holds all {size}."
            ));
        }
        equal_parts(size, parts)
    }

    fn add_parts(&mut self, group: GroupId, headcounts: &[u32], courses: &[CourseId]) {
        let name = self.term.groups[group].name.clone();
        for (part, &headcount) in headcounts.iter().enumerate() {
            let name = if headcounts.len() == 1 { name.clone() } else { format!("{name} (part {})", part + 1) };
            self.term.students.push(Student { headcount, group: Some(group), ..Student::new(name, courses.to_vec()) });
        }
    }

    pub(super) fn read_demand(&mut self) {
        let mut rows: FxHashMap<[CourseId; 2], usize> = FxHashMap::default();
        for (row, _) in self.rows(Kind::Demand) {
            let [a, b] =
                [Field::CourseA, Field::CourseB].map(|field| self.courses.expect(row.cell(field), "course", self.log));
            let cell = row.cell(Field::Students);
            let students = self.log.require(cell).then(|| self.log.number(cell)).flatten();
            let (Some(a), Some(b), Some(students)) = (a, b, students) else { continue };
            let courses = [a.min(b), a.max(b)];
            if a == b {
                self.log.leave_out(row, "a course paired with itself");
            } else if let Some(&earlier) = rows.get(&courses) {
                self.term.demand[earlier].students = self.term.demand[earlier].students.max(students);
                self.log.leave_out(row, "pairs that are repeated, of which the larger number is used");
            } else {
                rows.insert(courses, self.term.demand.len());
                self.term.demand.push(Demand { courses, students, source: row.source() });
            }
        }
    }
}
