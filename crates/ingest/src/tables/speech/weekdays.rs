//! Lists with a column for each day, in which a class has its hours: `Lunes` is `07:00-09:00`.
//!
//! A row's days are gathered into the first of those columns as whole meetings, and dealt out again when it is written.

use super::List;
use crate::grid::speech::Speech;
use crate::grid::{Grid, Line};
use crate::spelling::day_names;
use crate::spelling::hours;
use crate::tables::field::Field;

/// The places of such columns, and their days.
pub(super) fn columns(list: &List) -> Vec<(usize, u8)> {
    let day = |field: &Option<Field>| Field::WEEKDAYS.iter().position(|day| Some(*day) == *field);
    let columns: Vec<(usize, u8)> =
        list.fields.iter().enumerate().filter_map(|(index, field)| Some((index, day(field)? as u8))).collect();
    let is_apart = !list.fields.iter().any(|it| matches!(it, Some(Field::Start | Field::Time | Field::Schedule)));
    let values: Vec<&str> = columns.iter().filter(|_| is_apart).flat_map(|(index, _)| list.values(*index)).collect();
    let is_timed = |text: &&&str| {
        let folded = crate::spelling::folded::Folded::of(text);
        hours::take_span(&mut folded.cursor(), list.grid.speech.language()).is_some()
    };
    let is_named = list
        .fields
        .iter()
        .flatten()
        .any(|it| matches!(it, Field::Course | Field::Title | Field::Section | Field::SectionId));
    if is_named && values.iter().filter(is_timed).count() * 2 > values.len() { columns } else { Vec::new() }
}

/// A row's cells as one, each after the name of its day. Nothing, with the column, for a cell that has no hours.
pub(super) fn gathered(grid: &Grid, line: &Line, speech: &Speech) -> Result<String, usize> {
    let name = |day: u8| match &speech.days {
        Some(language) => language.ways[0][usize::from(day)].clone(),
        None => day_names::plain(timeweave_model::Days(1 << day)),
    };
    let mut meetings = Vec::new();
    for &(index, day) in &speech.weekdays {
        let text = grid.text(line, index);
        if !crate::spelling::is_blank(text) && !super::cells::is_open(text, speech.language()) {
            let meeting = format!("{} {}", name(day), text.replace(['\n', ';'], " "));
            if speech.reader(Default::default()).phrases(&meeting).is_empty() {
                return Err(index);
            }
            meetings.push(meeting);
        }
    }
    Ok(meetings.join("; "))
}
