//! The tables beside the sections. They must name nothing that is cancelled, and have each room that is used.

use std::collections::BTreeSet;

use super::Revised;
use crate::grid::Line;
use crate::spelling::{items, squash};
use crate::tables::field::{Field, Kind};
use crate::tables::own_sheet::{Edits, Pen};
use crate::tables::table::{Row, Table};
use crate::{Edit, RoomFacts};

pub(super) fn are_touched(revised: &Revised) -> bool {
    !revised.cancelled.is_empty() || rooms(revised).next().is_some()
}

fn rooms<'a>(revised: &Revised<'a>) -> impl Iterator<Item = &'a RoomFacts> {
    revised.edits.iter().filter_map(|edit| if let Edit::SetRoom(facts) = edit { Some(&**facts) } else { None })
}

pub(super) fn edits(table: &Table, revised: &Revised) -> Edits {
    match table.kind {
        _ if table.grid.is_drawn() => Edits::new(),
        // A verdict on what is gone does no harm.
        Kind::Sections | Kind::Findings => Edits::new(),
        Kind::Rooms => with_rooms(table, revised),
        _ => without_cancelled(table, revised),
    }
}

fn with_rooms(given: &Table, revised: &Revised) -> Edits {
    let (mut table, mut rows) = (given.clone(), Vec::new());
    for facts in rooms(revised) {
        let source = revised.term.rooms.iter().find(|room| room.name == facts.room).map(|room| &room.source);
        let listed = source.filter(|source| source.file == given.grid.label).map(|source| source.row);
        let number = listed.unwrap_or(table.grid.lines.last().map_or(0, |line| line.number) + 1);
        table.grid.lines.extend(listed.is_none().then(|| Line { number, cells: csv::StringRecord::new() }));
        rows.push((number, listed.is_none(), facts));
    }
    let mut pen = Pen::new(&table, Edits::new());
    for (number, is_new, facts) in rows {
        let row = pen.row(number);
        if is_new && table.has(Field::Room) {
            pen.amend(row, Field::Room, &facts.room);
        } else if is_new {
            pen.amend(row, Field::RoomNumber, facts.room.strip_prefix(&facts.building).unwrap_or(&facts.room).trim());
        }
        let seats = Some(facts.capacity).filter(|&seats| seats > 0).map(|it| it.to_string()).unwrap_or_default();
        let cells = [
            (Field::Capacity, &seats),
            (Field::Building, &facts.building),
            (Field::Type, &facts.room_type),
            (Field::Features, &facts.features.join(";")),
            (Field::Department, &facts.department),
        ];
        for (field, text) in cells.into_iter().filter(|(field, text)| squash(row.text(*field)) != squash(text)) {
            pen.put(row, field, text);
        }
    }
    pen.edits
}

fn without_cancelled(table: &Table, revised: &Revised) -> Edits {
    let (term, mut pen) = (revised.term, Pen::new(table, Edits::new()));
    let cancelled = || revised.cancelled.iter().map(|&id| &term.sections[id]);
    let sections: BTreeSet<String> = cancelled().map(|section| squash(&section.name)).collect();
    let courses = cancelled().map(|section| &term.courses[section.course]);
    let courses = courses.filter(|course| course.sections().all(|id| revised.cancelled.contains(&id)));
    let courses: BTreeSet<String> = courses.map(|course| squash(&course.name)).collect();
    // `MATH 1-11` and `MATH 11-1` are two.
    let running: BTreeSet<&str> =
        revised.ids.iter().filter(|(_, id)| !revised.cancelled.contains(id)).map(|(name, _)| *name).collect();
    let is_gone = |row: Row, field: Field, name: &str| match field {
        Field::Section | Field::Sections => {
            let names = [format!("{}-{name}", row.course()), name.to_owned()];
            !names.iter().any(|it| running.contains(it.as_str()))
                && names.iter().any(|it| sections.contains(&squash(it)))
        }
        Field::Course | Field::CourseA | Field::CourseB | Field::Alternatives => courses.contains(&squash(name)),
        _ => false,
    };
    for row in table.all_rows() {
        let mut goes = courses.contains(&squash(&row.course()));
        for column in &table.columns {
            let (gone, left): (Vec<&str>, Vec<&str>) =
                items(row.at(column).text).partition(|name| is_gone(row, column.field, name));
            let least = match (column.field, table.kind) {
                _ if gone.is_empty() => continue,
                (Field::Alternatives, _) => 0,
                // Whoever had the section still wants the course.
                (Field::Section, Kind::Requests | Kind::Groups) if !row.course().is_empty() => 0,
                (Field::Sections, _) => 2,
                _ => 1,
            };
            goes |= left.len() < least;
            pen.put_at(row, column.index, &left.join(";"));
        }
        if goes {
            pen.clear(row);
        }
    }
    pen.edits
}
