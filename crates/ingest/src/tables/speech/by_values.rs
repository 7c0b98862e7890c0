//! Foreign headers that mean something only together with the values under them.

use rustc_hash::FxHashMap;

use super::{Given, List, headings, mostly};
use crate::spelling::dates::{self, DateOrder};
use crate::spelling::language::Word;
use crate::tables::field::Field;
use crate::tables::{hints, shape};

/// The rank of a heading that was found in a part of its header.
const PARTLY: usize = 500;

/// New headings for some columns of a timetable.
pub(super) fn of(list: &List, english: &[String], given: &Given) -> Vec<(usize, (String, usize))> {
    use Field::*;
    let is_timed = list.fields.iter().any(|it| matches!(it, Some(Start | Time | Schedule | Period | FirstPeriod)));
    let has_weekdays = list.fields.contains(&Some(Wednesday));
    if !list.grid.speech.is_foreign() || !(is_timed || has_weekdays) {
        return Vec::new();
    }
    let mut found = partly_known(list, given);
    found.extend(shifts(list, english).into_iter().filter(|_| is_timed).chain(year_group(list, english)));
    found.retain(|(index, _)| given[*index].is_none());
    found.into_iter().map(|(index, heading)| (index, (heading.to_owned(), PARTLY))).collect()
}

/// Headers that begin or end with a known word. Where two columns could be one thing, neither is taken.
fn partly_known(list: &List, given: &Given) -> Vec<(usize, &'static str)> {
    let speech = &list.grid.speech;
    let is_unknown =
        |&at: &usize| list.fields[at].is_none() && given[at].is_none() && !speech.headings.contains_key(&at);
    let meaning = |index: usize| {
        let words: Vec<&str> = list.headers[index].split([' ', '_']).filter(|it| !it.is_empty()).take(12).collect();
        let known = |words: &[&str]| speech.language().heading(&words.join(" ")).map(|(english, _)| english);
        let front = (1..words.len()).rev().find_map(|end| known(&words[..end]));
        let english = front.or_else(|| (1..words.len()).find_map(|start| known(&words[start..])))?;
        let values = list.values(index);
        let is_varied = values.len() >= list.body.len().div_ceil(2).min(6);
        let is_name = |text: &str| text.contains(' ') && !text.contains('@') && !shape::has_digit(text);
        // A bare number under a header that only ends in `room` is as likely its seats or its floor.
        let is_room = |text: &str| {
            let is_code = shape::has_digit(text) && text.len() < 40 && !crate::tables::hints::is_when(text);
            is_code && (front.is_some() || text.contains(char::is_alphabetic))
        };
        let (heading, fields, fits): (_, &[Field], _) = match english {
            "room" | "rooms" => ("room", &[Field::Room, Field::Rooms, Field::RoomNumber], mostly(&values, is_room)),
            "date" => ("date", &[Field::Dates, Field::FirstDate], are_dates_of_classes(list, index)),
            "instructor" => ("instructor", &[Field::Instructor], is_varied && mostly(&values, is_name)),
            "course title" => ("course name", &[Field::Course, Field::Title], is_varied && mostly(&values, is_name)),
            _ => return None,
        };
        (fits && !list.fields.iter().flatten().any(|field| fields.contains(field))).then_some((index, heading))
    };
    let found: Vec<_> = (0..list.headers.len()).filter(is_unknown).filter_map(meaning).collect();
    found.iter().copied().filter(|it| found.iter().filter(|other| other.1 == it.1).count() == 1).collect()
}

/// Whether a column's dates fall on their rows' days, as those of a test or of the last edit would not.
fn are_dates_of_classes(list: &List, index: usize) -> bool {
    let Some(days) = list.fields.iter().position(|it| *it == Some(Field::Days)) else { return false };
    let language = list.grid.speech.language();
    let order = language.date_order().unwrap_or(DateOrder::DayFirst);
    let rows = list.body.iter().filter(|line| !list.grid.text(line, days).is_empty()).take(200);
    let agree: Vec<bool> = rows
        .map(|line| {
            let date = dates::parse(list.grid.text(line, index), order, 2000);
            let both = date.zip(language.days(list.grid.text(line, days)));
            both.is_some_and(|(date, days)| days.0 == 1 << date.weekday().to_monday_zero_offset())
        })
        .collect();
    !agree.is_empty() && agree.iter().filter(|it| **it).count() * 10 >= agree.len() * 9
}

/// A shift is a time of day, or else, as `TP1`, a section. The `turma` beside such a section is who attends it.
fn shifts(list: &List, english: &[String]) -> Vec<(usize, &'static str)> {
    let language = list.grid.speech.language();
    let is_code = |text: &str| {
        let is_time = hints::has_time(text) || language.says(text, Word::Am) || language.says(text, Word::Pm);
        shape::has_digit(text) && text.contains(char::is_alphabetic) && !text.contains(' ') && !is_time
    };
    let is_it = |&at: &usize| english[at] == headings::SHIFT && mostly(&list.values(at), is_code);
    let Some(shift) = (0..english.len()).find(is_it) else { return Vec::new() };
    match list.fields.iter().position(|it| *it == Some(Field::Section)) {
        None => vec![(shift, "section")],
        Some(at) if language.is(&list.headers[at], Word::Group) => vec![(shift, "section"), (at, "group")],
        Some(_) => Vec::new(),
    }
}

/// Of two columns that seem to name the course, one whose values each take several courses names who attends.
fn year_group(list: &List, english: &[String]) -> Option<(usize, &'static str)> {
    let mut named: Vec<usize> = (0..english.len()).filter(|&at| english[at] == "course name").collect();
    named.sort_by_key(|at| list.grid.speech.headings.get(at).map(|it| it.1));
    let [course, other] = named[..] else { return None };
    let mut firsts: FxHashMap<&str, &str> = FxHashMap::default();
    let pairs = list.body.iter().map(|line| [other, course].map(|at| list.grid.text(line, at)));
    let shared = pairs.filter(|&[key, name]| !key.is_empty() && *firsts.entry(key).or_insert(name) != name).count();
    let is_group = shared * 3 >= list.body.len() && !list.fields.contains(&Some(Field::Group));
    is_group.then_some((other, "group"))
}
