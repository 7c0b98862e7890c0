//! Meanings for columns of no known name, given only where header and values together leave little doubt.

use super::field::Field::{self, *};
use super::hints::{self, is_coded, names_other_codes, says};
use super::shape::{self, Sample};
use super::table::{Column, Evidence};
use crate::spelling::{is_among, mentions, schedule};

fn has_days(text: &str) -> bool {
    schedule::meetings(text).iter().any(|parts| !parts.days.is_empty())
}

/// Whether the values rule out the meaning that a column's name suggests.
pub(super) fn belies(sample: &Sample, header: &str, field: Field) -> bool {
    match field {
        Time | Start | End => hints::names_periods(header) && sample.mostly(hints::is_periods),
        // A column for a day holds marks. Anything longer is a class, or its time.
        _ if Field::WEEKDAYS.contains(&field) => sample.mostly(|text| text.len() > 5 && !shape::is_days(text)),
        _ => false,
    }
}

/// What a column holds, of the things that the `known` columns lack.
pub(super) fn of(sample: &Sample, index: usize, header: &str, known: &[Column]) -> Option<Field> {
    const NO_PERSON: &str = "language location site campus room topic title dept department school status rank level \
        week weeks day days time phone office notes comments consent approval id";
    let lacks = |field| !known.iter().any(|column| column.field == field);
    let coded = || sample.nearly_all(is_coded) && !names_other_codes(header);
    let placed = || {
        let by_values = sample.mostly(|text| mentions(text, "room hall theatre lab"));
        hints::names_rooms(header) || says(header, "in at held loc") || by_values
    };
    if lacks(Instructor) && says(header, "displayname fullname") && !sample.mostly(shape::has_digit) {
        return Some(Instructor);
    }
    let is_wish = says(header, "preferred pref preference requested request needs needed use notes setup");
    let is_room = || lacks(Room) && lacks(RoomNumber) && !is_wish && !names_other_codes(header) && placed();
    let is_numbered = || sample.nearly_all(|text| shape::has_digit(text) && text.len() < 40 && !hints::has_time(text));
    if hints::names_rooms(header) && is_room() && is_numbered() {
        return Some(Room);
    }
    // A code that comes after the times is as likely a room's.
    let is_named_first = || {
        says(header, "code course class module") || known.iter().all(|it| !it.field.is_about_time() || it.index > index)
    };
    match sample.suggest(index, header, known)? {
        Course if coded() && !placed() && is_named_first() => Some(Course),
        Course | Room if is_room() => (coded() || hints::names_rooms(header)).then_some(Room),
        Course | Room => None,
        // `K1-101` can be taken for a word and a span.
        Schedule if !sample.mostly(|text| hints::has_time(text) || has_days(text)) => None,
        Instructor if says(header, NO_PERSON) => None,
        Start | End if says(header, "duration length total") => None,
        field if field.is_about_time() && (hints::is_about_other_times(header) || hints::is_day_name(header)) => None,
        field => Some(field),
    }
}

/// Lets a lesser column stand in where the proper one is missing or empty. `is_free` tells those with no setting.
pub(super) fn stand_ins(
    columns: &mut Vec<Column>,
    headers: &[String],
    samples: &[Sample],
    is_free: impl Fn(usize) -> bool,
) {
    let filled = |columns: &[Column], fields: &[Field]| {
        let mut filled = columns.iter().filter(|column| !samples[column.index].is_empty());
        filled.find(|column| fields.contains(&column.field)).map(|column| column.index)
    };
    let unused = |columns: &[Column], fits: &dyn Fn(&str) -> bool| {
        let is_unused = |index: usize| is_free(index) && columns.iter().all(|column| column.index != index);
        (0..headers.len()).find(|&index| is_unused(index) && !samples[index].is_empty() && fits(&headers[index]))
    };
    let column = |index, field| Column { index, field, slot: 0, echo: false, evidence: Evidence::Values };
    if filled(columns, &[Instructor]).is_none() {
        let is_staff_number = |header: &str| says(header, "instructor teacher lecturer") && says(header, "id uid");
        columns.extend(unused(columns, &is_staff_number).map(|index| column(index, Instructor)));
    }
    if filled(columns, &[Section, SectionId, Course, Number]).is_some() {
        return;
    }
    // A list of people has names and titles too, but no rooms.
    let has_rooms = filled(columns, &[Room, RoomNumber]).is_some();
    let of_classes =
        |index: &usize| is_free(*index) && (has_rooms || says(&headers[*index], "course module class subject"));
    if let Some(index) = filled(columns, &[Title]).or(filled(columns, &[Subject])).filter(of_classes) {
        columns.retain(|column| column.index != index);
        columns.push(column(index, Course));
    } else if has_rooms {
        let is_name =
            |header: &str| is_among(&crate::spelling::squash(header), "name classname event eventname lesson");
        columns.extend(unused(columns, &is_name).map(|index| column(index, Section)));
    }
}
