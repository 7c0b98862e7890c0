//! Columns that are not read and may matter, for the headline to name.

use timeweave_model::Aspect;

use super::field::{Field, Kind};
use super::hints::Hint;
use super::log::Log;
use super::table::Table;
use crate::spelling::{mentions, some};

/// `skipped` are the sheets that were not read, each as it would be if it held sections.
pub(super) fn record(tables: &[Table], skipped: &[Table], log: &mut Log) {
    tables.iter().for_each(|table| unused_conditions(table, log));
    let read = tables.iter().filter(|table| matches!(table.kind, Kind::Sections | Kind::Rooms));
    for table in read.chain(skipped) {
        for (index, sample) in table.unused() {
            let aspect = match Hint::of(&table.headers[index], &sample) {
                Some(Hint::Seats) => Aspect::Seats,
                _ if table.kind == Kind::Rooms => continue,
                Some(Hint::Rooms) => Aspect::Rooms,
                Some(Hint::Instructors) => Aspect::Instructors,
                Some(Hint::Students) => Aspect::Students,
                _ => continue,
            };
            log.omissions
                .add_lookalike(aspect, format!("the column `{}` of {}", table.headers[index], table.grid.label));
        }
    }
    for table in skipped {
        let mut name = |aspect, fields: &[Field]| {
            if let Some(column) = fields.iter().find_map(|&field| table.column(field, 0)) {
                log.omissions.add_lookalike(
                    aspect,
                    format!("the column `{}` of {}", table.headers[column.index], table.grid.label),
                );
            }
        };
        name(Aspect::Rooms, &[Field::Room, Field::RoomNumber]);
        name(Aspect::Instructors, &[Field::Instructor]);
        name(Aspect::Seats, &[Field::Size, Field::Limit, Field::Capacity]);
        // Who takes which course is a list in which the courses come again and again.
        let courses: Vec<&str> = table.values(Field::Course).collect();
        if courses.iter().collect::<rustc_hash::FxHashSet<_>>().len() < courses.len() {
            log.omissions.add_lookalike(Aspect::Students, table.grid.label.clone());
        }
    }
}

/// In a table of rules or wishes, any column but a note may say whom or when a row is about. In a list of rooms or
/// people in another language, it may be a policy whose header is not known.
fn unused_conditions(table: &Table, log: &mut Log) {
    const NOTES: &str = "note notes comment comments remark remarks reason reasons why explanation description memo";
    let is_foreign = matches!(table.kind, Kind::Rooms | Kind::Instructors) && table.grid.speech.is_foreign();
    if !is_foreign
        && table.kind != Kind::Exceptions
        && !matches!(table.kind, Kind::Rules | Kind::Unavailable | Kind::Preferences)
    {
        return;
    }
    // A second column of one meaning is not read, which matters where the first is empty.
    let echoes = table.columns.iter().filter(|column| {
        column.echo && table.all_rows().any(|row| row.cell(column.field).is_empty() && !row.at(column).is_empty())
    });
    let unused = table.unused().map(|(index, _)| index).chain(echoes.map(|column| column.index));
    let names = some(unused.filter(|&index| !mentions(&table.headers[index], NOTES)).map(|index| {
        match table.headers[index].as_str() {
            "" => format!("column {}", index + 1),
            header => format!("`{header}`"),
        }
    }));
    if !names.is_empty() {
        log.omissions.remark(format!("Not used in {}, so its rows may not hold as meant: {names}.", table.grid.label));
    }
}
