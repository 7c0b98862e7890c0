//! Courses and sections, with their sizes, components and parents.

use timeweave_model::{Section, SectionId, counted};

use super::Builder;
use crate::Generation;
use crate::spelling::{is_blank, names};
use crate::tables::entries::Entry;
use crate::tables::field::Field;
use crate::tables::table::{Cell, Row};
use crate::tables::{entries, shape};

/// Limits that a system stores for "no limit".
const UNLIMITED: [u32; 3] = [999, 9999, 99999];

impl Builder<'_> {
    /// Adds the sections, and gives each entry's.
    pub(super) fn add_sections(&mut self, entries: &[Entry]) -> Vec<SectionId> {
        // Before registration opens, the enrolments are there and all 0.
        let enrolled = entries.iter().any(|entry| !matches!(counts(entry.row).0.text, "" | "0"));
        let is_wary = self.basis.generation >= Generation::Second;
        let series = if is_wary { entries::series(entries) } else { Default::default() };
        let (mut owners, lectures) = (Vec::new(), super::labs::lectures(entries));
        for entry in entries {
            let row = entry.row;
            let course = self.courses.exactly_or_add(&entry.course, || self.term.add_course(&entry.course));
            let department = Some(row.text(Field::Department)).filter(|name| !name.is_empty() || row.table.plain);
            let department = department.map_or_else(|| subject(entry).unwrap_or_default(), str::to_owned);
            let department = self.department(&department);
            let id = self.sections.exactly_or_add(&entry.name, || {
                let within = || names::code_and_title(row.text(Field::Course)).1;
                let title =
                    Some(row.text(Field::Title)).filter(|title| !title.is_empty() || !is_wary || row.table.plain);
                let title = title.unwrap_or_else(within).to_owned();
                let section = Section { title, department, source: row.source(), ..Section::new(&entry.name, course) };
                let component = if lectures.contains_key(&*entry.name) { "lab" } else { row.text(Field::Component) };
                let component = *series.get(&*entry.name).unwrap_or(&component);
                let component =
                    entry.load.as_ref().map(|it| it.component).filter(|it| !it.is_empty()).unwrap_or(component);
                self.term.add_section(section, &component.to_lowercase())
            });
            self.set_size(id, entry, enrolled);
            owners.push(id);
        }
        for section in &mut self.term.sections {
            if entries.first().is_some_and(|entry| entry.row.table.plain) {
                section.limit = section.limit.or(Some(section.size).filter(|&size| size > 0));
            }
        }
        self.note_sizes(entries, enrolled);
        entries.iter().zip(&owners).for_each(|(entry, &section)| self.set_parent(section, entry));
        self.tie_labs(&lectures);
        owners
    }

    fn set_size(&mut self, id: SectionId, entry: &Entry, enrolled: bool) {
        let (row, plain) = (entry.row, entry.row.table.plain);
        let (size, limit) = counts(row);
        let size = self.log.number(size).filter(|_| enrolled);
        let limit = self.log.number(limit).filter(|limit| *limit > 0 && (plain || !UNLIMITED.contains(limit)));
        let section = &mut self.term.sections[id];
        if plain && section.size > 0 && size.is_some_and(|size| size != section.size) {
            let problem = format!(
                "row {} gives this section {} students, so the larger is used",
                section.source.row, section.size
            );
            self.log.warn(row.cell(Field::Size).fault(problem, "give one size, or give each section its own name"));
        }
        section.size = section.size.max(size.or(limit).unwrap_or(0));
        section.limit = section.limit.max(limit);
    }

    fn note_sizes(&mut self, entries: &[Entry], enrolled: bool) {
        let Some(row) = entries.first().map(|entry| entry.row).filter(|row| !row.table.plain || !enrolled) else {
            return;
        };
        let unknown = self.term.sections.iter().filter(|section| section.size == 0).count();
        let used = match (enrolled, unknown < self.term.sections.len()) {
            (true, _) => format!(
                "Sizes are the enrolments in `{}`, and the limit where that is empty",
                row.cell(Field::Size).header
            ),
            (false, true) => {
                format!("There are no enrolments, so sizes are the limits in `{}`", row.cell(Field::Limit).header)
            }
            (false, false) => return self.log.note("No sizes are given, so any room is taken to seat any section."),
        };
        let empty =
            if unknown > 0 { format!(" The size is 0 for {}.", counted(unknown, "section")) } else { String::new() };
        self.log.note(format!("{used}. A limit or capacity of 0 means unknown.{empty}"));
    }

    fn set_parent(&mut self, child: SectionId, entry: &Entry) {
        let cell = entry.row.cell(Field::Parent);
        if is_blank(cell.text) || cell.text.eq_ignore_ascii_case("any") {
            return;
        }
        let found =
            self.sections.get(&format!("{}-{}", entry.course, cell.text)).or_else(|| self.sections.get(cell.text));
        let Some(parent) = found else {
            let mend = self.log.suggest(cell.text, self.sections.names(), "name a section of the same course");
            return self.log.doubt(cell, format!("no section `{}`", cell.text), mend);
        };
        let term = &self.term;
        let mut ancestors = std::iter::successors(Some(parent), |&section| term.sections[section].parent);
        let (problem, mend) = if term.sections[parent].course != term.sections[child].course {
            ("this parent is a section of another course", "name a section of the same course")
        } else if ancestors.any(|section| section == child) {
            ("this makes the section its own parent", "leave the parent of the lecture empty")
        } else if term.component_of(child).is_some_and(|component| component.sections.contains(&parent)) {
            (
                "this parent is of the same component, and a student takes one section of each",
                "give the two different components",
            )
        } else {
            self.term.sections[child].parent = Some(parent);
            return;
        };
        self.log.doubt(cell, problem, mend);
    }
}

/// The cells of the enrolment and the limit, which may be one, as in `20/25`.
fn counts(row: Row) -> (Cell, Cell) {
    let (size, limit) = (row.cell(Field::Size), row.cell(Field::Limit));
    match shape::ratio(size.text).filter(|_| row.table.generation >= Generation::Second && !row.table.plain) {
        Some((taken, all)) => (size.part(taken), if limit.is_empty() { size.part(all) } else { limit }),
        None => (size, limit),
    }
}

/// The subject in its column, or else in the name of the course.
pub(super) fn subject(entry: &Entry) -> Option<String> {
    let given = Some(names::subject_code(entry.row.text(Field::Subject))).filter(|subject| !subject.is_empty());
    given.map(str::to_uppercase).or_else(|| Some(names::subject_and_level(&entry.course)?.0))
}
