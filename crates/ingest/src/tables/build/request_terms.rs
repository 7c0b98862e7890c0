//! The `alternatives` and `priority` of a request.

use timeweave_model::{CourseId, StudentId};

use super::Builder;
use super::drafts::extend_with_new;
use crate::spelling::{is_among, items, squash};
use crate::tables::field::Field;
use crate::tables::table::{Cell, Row};

const REQUIRED: &str = "required req mandatory compulsory obligatory core critical vital major yes y true";
const ELECTIVE: &str = "elective elec optional option free normal no n false";

impl Builder<'_> {
    /// Reads what a row says of a student's requests for those courses.
    pub(super) fn read_request_terms(&mut self, row: Row, student: StudentId, courses: &[CourseId]) {
        let mut columns: Vec<_> = row.table.columns.iter().filter(|it| it.field == Field::Alternatives).collect();
        let number = |header: &str| header.matches(char::is_numeric).collect::<String>().parse::<u32>().unwrap_or(0);
        columns.sort_by_key(|column| number(&row.table.headers[column.index]));
        let alternatives: Vec<CourseId> = columns.iter().flat_map(|column| self.alternatives(row.at(column))).collect();
        let is_required = self.is_required(row.cell(Field::Priority));
        for &course in courses.iter().filter(|_| is_required || !alternatives.is_empty()) {
            let terms = self.additions.request_terms_mut().0.entry(student).or_default().entry(course).or_default();
            terms.is_required |= is_required;
            extend_with_new(&mut terms.alternatives, alternatives.iter().copied());
        }
    }

    fn alternatives(&mut self, cell: Cell) -> Vec<CourseId> {
        if let Some(course) = self.courses.get(cell.text) {
            return vec![course];
        }
        let mut courses = Vec::new();
        for item in items(cell.text) {
            let names = if self.courses.get(item).is_some() { vec![item] } else { item.split(',').collect() };
            for name in names.into_iter().map(str::trim).filter(|name| !name.is_empty()) {
                courses.extend(self.courses.get(name));
                if self.courses.get(name).is_none() {
                    let otherwise = "name courses that have sections, with `;` between them, or leave it empty";
                    let mend = self.log.suggest(name, self.courses.names(), otherwise);
                    self.log.doubt(cell, format!("no course `{name}`"), mend);
                }
            }
        }
        courses
    }

    fn is_required(&mut self, cell: Cell) -> bool {
        if cell.is_empty() {
            return false;
        }
        let word = squash(cell.text);
        if !is_among(&word, REQUIRED) && !is_among(&word, ELECTIVE) {
            self.log.doubt(cell, format!("`{}` is no priority", cell.text), "write `required` or `elective`");
        }
        is_among(&word, REQUIRED)
    }
}
