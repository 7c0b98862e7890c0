//! A cell of teachers whose lines run in step with the lines of the row's meetings.

use super::entries::Entry;
use super::field::Field;
use super::pieces::Piece;
use crate::spelling::{names, unguard};

/// The people on a meeting's own line, if the row has a line of teachers for each of its meetings.
pub(super) fn of(entry: &Entry, piece: &Piece) -> Option<Vec<String>> {
    let row = piece.row;
    let lines = |field| {
        let cell = row.line.cells.get(row.table.column(field, 0)?.index)?;
        Some(unguard(cell).trim_end().split('\n').collect::<Vec<&str>>())
    };
    let teachers = lines(Field::Instructor).filter(|lines| lines.len() > 1 && piece.slot == 0)?;
    let is_in_step = |field| lines(field).is_some_and(|lines| lines.len() == teachers.len());
    let has_one_column = row.table.columns.iter().filter(|column| column.field == Field::Instructor).count() == 1;
    let line = teachers
        .get(piece.part)
        .filter(|_| [Field::Time, Field::Start, Field::Schedule].into_iter().any(is_in_step))?;
    let parted =
        |name: String| names::people(&name, entry.habits.commas_part_people && !entry.instructors.contains(&name));
    let mut people: Vec<String> = names::people(line, false).into_iter().flat_map(parted).collect();
    people.retain(|name| entry.instructors.contains(name));
    has_one_column.then_some(people)
}
