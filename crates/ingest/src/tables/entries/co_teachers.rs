//! Exports with a row for each teacher of a class: those who have only some of its days, and two who have one name.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use timeweave_model::Days;

use super::Entry;
use super::folds::are_apart;
use crate::spelling::{mentions, some};
use crate::tables::field::Field;
use crate::tables::hints::says;
use crate::tables::log::Log;
use crate::tables::one_day::REMNANT;
use crate::tables::pieces::Piece;
use crate::tables::table::Table;

/// A section with more rows than this has a row for each date, and so no days to part.
const MOST_ROWS: usize = 30;

/// Parts a row's days where another teacher's row has some of them, or the class would clash with itself.
pub(super) fn part_days(entries: &mut [Entry]) {
    let mut sections: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (place, entry) in entries.iter().enumerate().filter(|(_, it)| !it.row.table.plain && !it.instructors.is_empty())
    {
        sections.entry(&entry.name).or_default().push(place);
    }
    let mut cuts: Vec<(usize, Piece)> = Vec::new();
    for places in sections.values().filter(|places| (2..=MOST_ROWS).contains(&places.len())) {
        for (&own, &other) in places.iter().flat_map(|own| places.iter().map(move |other| (own, other))) {
            if entries[own].instructors != entries[other].instructors {
                cuts.extend(entries[other].pieces.iter().map(|piece| (own, piece.clone())));
            }
        }
    }
    for (place, other) in cuts {
        let remnants: Vec<Piece> = entries[place].pieces.iter_mut().filter_map(|piece| cut(piece, &other)).collect();
        entries[place].pieces.extend(remnants);
    }
}

/// Takes the days of `other` off a piece that has those and more, at the same hour and place.
fn cut<'a>(piece: &mut Piece<'a>, other: &Piece) -> Option<Piece<'a>> {
    let ((days, start, end), theirs) = piece.now.zip(other.now)?;
    let (shared, own) = (Days(days.0 & theirs.0.0), Days(days.0 & !theirs.0.0));
    let is_same =
        (start, end) == (theirs.1, theirs.2) && piece.room_name() == other.room_name() && !are_apart(piece, other);
    if !is_same || shared.0 == 0 || own.0 == 0 {
        return None;
    }
    // The two share their cells, so neither can move without the other.
    (piece.now, piece.shape, piece.is_pinned) = (Some((own, start, end)), (own.count(), end - start), true);
    Some(Piece {
        part: REMNANT,
        now: Some((shared, start, end)),
        shape: (shared.count(), end - start),
        ..piece.clone()
    })
}

fn staff_numbers(table: &Table) -> Option<usize> {
    let is_it = |header: &String| {
        says(header, "instructor teacher lecturer staff faculty employee") && says(header, "id uid number no")
    };
    table.headers.iter().position(is_it).filter(|index| !table.ignored.contains(index))
}

/// Keeps people of one name apart where a staff number, or a remark in brackets, tells which each row means.
pub(super) fn part_namesakes(entries: &mut [Entry], log: &mut Log) {
    const ROLES: &str = "p s pi si ta primary secondary lead instructor lecturer tutor assistant coordinator guest";
    let Some(table) = entries.first().map(|entry| entry.row.table).filter(|table| !table.plain) else { return };
    let column = staff_numbers(table);
    let mark = |entry: &Entry| -> Option<(bool, String)> {
        let number =
            column.filter(|_| std::ptr::eq(entry.row.table, table)).map(|index| entry.row.at_index(index).text);
        let remark = || Some(entry.row.text(Field::Instructor).split_once('(')?.1.split_once(')')?.0);
        let text = number.or_else(remark).filter(|text| !text.is_empty() && entry.instructors.len() == 1)?;
        let is_number = number.is_some() || (text.len() >= 4 && text.bytes().all(|digit| digit.is_ascii_digit()));
        (is_number || !(mentions(text, ROLES) || text.contains(char::is_numeric))).then(|| (is_number, text.to_owned()))
    };
    let mut marks: FxHashMap<&str, BTreeSet<Option<(bool, String)>>> = FxHashMap::default();
    for entry in entries.iter() {
        entry.instructors.iter().for_each(|name| marks.entry(name).or_default().extend([mark(entry)]));
    }
    marks.retain(|_, marks| marks.iter().flatten().count() > 1);
    let is_sure = |marks: &BTreeSet<Option<(bool, String)>>| marks.iter().all(|mark| matches!(mark, Some((true, _))));
    let namesakes: BTreeMap<String, bool> =
        marks.iter().map(|(name, marks)| ((*name).to_owned(), is_sure(marks))).collect();
    for entry in
        entries.iter_mut().filter(|it| it.instructors.first().is_some_and(|it| namesakes.get(it) == Some(&true)))
    {
        let number = mark(entry).unwrap_or_default().1;
        entry.instructors[0] += &format!(" ({number})");
    }
    for (is_parted, text) in [
        (true, "Taken to be several people, by their staff numbers"),
        (false, "Taken to be one person, though the numbers or remarks beside the name differ"),
    ] {
        let names = some(namesakes.iter().filter(|(_, sure)| **sure == is_parted).map(|(name, _)| format!("`{name}`")));
        if !names.is_empty() {
            log.note(format!("{text}: {names}."));
        }
    }
}
