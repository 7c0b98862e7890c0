//! Instructors, in the columns and the manner of one table.

use rustc_hash::{FxHashMap, FxHashSet};
use timeweave_model::{InstructorId, Term};

use crate::spelling::names;
use crate::tables::field::Field;
use crate::tables::hints::says;
use crate::tables::own_sheet::{Listed, Pen, Sheet};
use crate::tables::table::Row;

const BETWEEN: [&str; 7] = ["; ", ";", "\n", " & ", " and ", " / ", "|"];

pub(super) struct People<'a> {
    sheet: &'a Sheet,
    term: &'a Term,
    /// The columns of names, each with whether it lists everyone again.
    columns: Vec<(usize, bool)>,
    /// The columns that only go with a name: a given name, a staff number, an address.
    beside: Vec<usize>,
    between: &'a str,
    /// A row for each team that the table has, and for nobody.
    rows: FxHashMap<Vec<&'a str>, u32>,
}

impl<'a> People<'a> {
    /// `listed` has the rows that the file itself has.
    pub fn of(sheet: &'a Sheet, listed: &[Listed], term: &'a Term) -> Self {
        let table = &sheet.table;
        let places = |field| table.columns.iter().filter(move |it| it.field == field).map(|it| it.index);
        let repeats = |index: usize| {
            let Some(first) = places(Field::Instructor).next().filter(|&first| first != index) else { return false };
            let both = table.all_rows().map(|row| [first, index].map(|at| row.at_index(at).text));
            let both = both.filter(|both| both.iter().all(|text| !text.is_empty()));
            both.map(|[one, all]| if all.contains(one) { 1i64 } else { -1 }).sum::<i64>() > 0
        };
        let is_beside = |&index: &usize| {
            let header = table.heading(index);
            table.columns.iter().all(|column| column.index != index)
                && says(header, "instructor teacher lecturer staff faculty employee")
                && says(header, "id uid number no email mail")
        };
        let is_used = |between: &&str| table.values(Field::Instructor).any(|text| text.contains(between));
        let commas = Some(", ").filter(|it| sheet.habits.commas_part_people && is_used(it));
        let between = BETWEEN.into_iter().find(is_used).or(commas).unwrap_or("; ");
        let rows = listed.iter().rev().filter(|it| !it.continues).map(|it| (named(term, &it.instructors), it.row));
        Self {
            sheet,
            term,
            columns: places(Field::Instructor).map(|index| (index, repeats(index))).collect(),
            beside: places(Field::GivenName).chain((0..table.headers.len()).filter(is_beside)).collect(),
            between: if table.plain { ";" } else { between },
            rows: rows.collect(),
        }
    }

    pub fn write(&self, pen: &mut Pen<'a>, listed: &Listed, people: &[&str]) {
        let (row, people) = (pen.row(listed.row), if listed.continues { &[][..] } else { people });
        if !listed.continues && named(self.term, &listed.instructors) == people {
            return;
        }
        // A line for each meeting would give each its own teacher.
        let is_by_line = |row: Row| self.columns.iter().any(|it| row.as_written(it.0).contains('\n'));
        let known = self.rows.get(people).map(|&number| pen.row(number));
        let known = known.filter(|&known| !listed.continues && !is_by_line(known));
        for index in self.columns.iter().map(|it| it.0).chain(self.beside.iter().copied()) {
            pen.put_at(row, index, known.map_or("", |known| known.as_written(index)));
        }
        if known.is_some() || people.is_empty() {
            return;
        }
        let has_several = self.sheet.origins.iter().filter(|origin| origin.row == listed.row).count() > 1;
        let between = if has_several && self.between == "\n" { "; " } else { self.between };
        let list = |pen: &Pen<'a>, people: &[&str], index| {
            people.iter().map(|name| self.spelled(pen, name, index)).collect::<Vec<_>>().join(between)
        };
        let table = pen.table;
        if self.columns.is_empty() {
            return pen.put(row, Field::Instructor, &people.join(between));
        } else if let ([name], true) = (people, table.has(Field::GivenName))
            && let Some((surname, given)) = name.split_once(", ")
        {
            pen.amend(row, Field::Instructor, surname);
            return pen.amend(row, Field::GivenName, given);
        }
        let (has_list, mut left) = (self.columns.iter().any(|it| it.1), people);
        for (place, &(index, lists_all)) in self.columns.iter().enumerate() {
            let takes_rest = !has_list && place + 1 == self.columns.len();
            let (own, rest) = left.split_at(if takes_rest { left.len() } else { left.len().min(1) });
            let text =
                list(pen, if lists_all { people } else { own }, if lists_all { index } else { self.columns[0].0 });
            pen.put_at(row, index, &text);
            left = rest;
        }
    }

    /// As a column has the name where that person teaches alone, with any staff number or role.
    fn spelled(&self, pen: &Pen<'a>, name: &str, index: usize) -> String {
        let table = pen.table;
        let known = self.rows.get(&[name][..]).map(|&number| pen.row(number).as_written(index));
        let is_whole = |text: &&str| !table.has(Field::GivenName) && names::people(text, false).len() == 1;
        match (known.filter(is_whole), name.split_once(", ")) {
            (Some(text), _) => text.to_owned(),
            // It would be read as two people.
            (None, Some((surname, given))) if self.sheet.habits.commas_part_people && !table.plain => {
                format!("{given} {surname}")
            }
            _ => name.to_owned(),
        }
    }
}

/// Their names, each once.
pub(super) fn named<'a, 'i>(term: &'a Term, people: impl IntoIterator<Item = &'i InstructorId>) -> Vec<&'a str> {
    let mut seen = FxHashSet::default();
    people.into_iter().filter(|&&id| seen.insert(id)).map(|&id| term.instructors[id].name.as_str()).collect()
}
