//! Rows of examinations among the classes.

use crate::spelling::mentions;
use crate::tables::field::Field;
use crate::tables::habits::Habits;
use crate::tables::hints;
use crate::tables::log::Log;
use crate::tables::table::{Row, Table};

const EXAMS: &str = "exam exams examination examinations exm finl midterm resit";
/// These are as often a kind of class that runs all term.
const PERHAPS: &str = "final finals test assessment";

/// The places of the columns that may say what kind of meeting a row is.
pub(super) fn telling_columns(table: &Table) -> Vec<usize> {
    let is_telling = |index: &usize| match table.columns.iter().find(|column| column.index == *index) {
        Some(column) => column.field == Field::Component,
        None => {
            let header = &table.headers[*index];
            hints::says(header, "meeting mtg event schedule activity") && hints::says(header, "type kind category")
        }
    };
    (0..table.headers.len()).filter(|index| !table.plain && !table.ignored.contains(index)).filter(is_telling).collect()
}

/// Whether an export's row is an examination of one date or week, or that of the section above.
pub(super) fn is_one(row: Row, columns: &[usize], habits: Habits, is_unnamed: bool) -> bool {
    let says = |list| columns.iter().any(|&index| mentions(row.at_index(index).text, list));
    let is_once = || {
        let [range, first, last] = [Field::Dates, Field::FirstDate, Field::LastDate].map(|field| row.cell(field));
        let mut unheard = Log::default();
        let weeks = Habits::weeks(row.cell(Field::Weeks), &mut unheard);
        habits
            .dates(range, first, last, &mut unheard)
            .is_some_and(|(first, last)| last.duration_since(first).as_hours() < 7 * 24)
            || weeks.is_some_and(|weeks| weeks.0.count_ones() == 1)
    };
    let is_undated = || {
        let cells = [Field::Dates, Field::FirstDate, Field::Weeks, Field::Schedule, Field::Minutes, Field::Meetings];
        cells.iter().all(|&field| row.cell(field).is_empty()) && !row.cell(Field::Days).is_empty()
    };
    let is_bare = || columns.iter().any(|&index| crate::spelling::words(row.at_index(index).text).len() == 1);
    if says(EXAMS) {
        is_unnamed || is_once() || (is_undated() && (is_bare() || says("final")))
    } else {
        says(PERHAPS) && (is_unnamed || (says("final finals") && is_once()))
    }
}
