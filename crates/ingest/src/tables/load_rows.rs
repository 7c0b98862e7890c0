//! The rows of a teaching load, which give hours a week and no times.

use timeweave_model::Minutes;

use super::field::{Field, Kind};
use super::hints::Hint;
use super::table::{Row, Table};
use crate::Generation;
use crate::spelling::is_blank;

/// What a row's hours say of one section.
#[derive(Clone, Debug, Default)]
pub(crate) struct Load {
    /// The component, where the column tells it.
    pub component: &'static str,
    /// The length of each meeting, or one length that is yet to be split. Empty if the section has its times.
    pub minutes: Vec<Minutes>,
}

/// The columns that give the hours of one component each.
pub(super) const PARTS: [(Field, &str); 3] =
    [(Field::LectureHours, "lecture"), (Field::TutorialHours, "tutorial"), (Field::LabHours, "lab")];

pub(super) fn is_hours(field: Field) -> bool {
    field == Field::Hours || PARTS.iter().any(|(part, _)| *part == field)
}

pub(super) fn has_hours(table: &Table) -> bool {
    table.columns.iter().any(|column| is_hours(column.field))
}

/// Whether a table says who teaches what to whom, and nothing in it could say when or for how long.
pub(super) fn lacks_hours(table: &Table) -> bool {
    use Field::*;
    let is_timely = |field: Field| {
        field.is_about_time() || is_hours(field) || matches!(field, Meetings | Minutes | Dates | FirstDate | Room)
    };
    let may_be_timely = |(index, sample): (usize, super::shape::Sample)| {
        let header = &table.headers[index];
        Hint::of(header, &sample).is_some_and(|hint| hint.mend().is_some())
            || super::hints::is_day_name(header)
            || sample.mostly(|text| text.starts_with(|digit: char| digit.is_ascii_digit()) && text.len() <= 11)
    };
    table.generation >= Generation::Second
        && table.kind == Kind::Sections
        && table.values(Instructor).next().is_some()
        && table.values(Group).chain(table.values(Year)).next().is_some()
        && !table.columns.iter().any(|column| is_timely(column.field))
        && !table.unused().any(may_be_timely)
}

/// Whether a row has no time yet, and its hours say what it needs.
pub(super) fn asks_for_times(row: Row, lacks_hours: bool) -> bool {
    let filled = |test: fn(Field) -> bool| {
        row.table.columns.iter().any(|column| test(column.field) && !is_blank(row.at(column).text))
    };
    let is_shaped = || [Field::Meetings, Field::Minutes].iter().all(|&field| !row.cell(field).is_empty());
    let is_arranged = || row.table.columns.iter().any(|it| it.field.is_about_time() && !row.at(it).is_empty());
    lacks_hours || (row.table.generation >= Generation::Second && filled(is_hours) && !is_shaped() && !is_arranged())
}
