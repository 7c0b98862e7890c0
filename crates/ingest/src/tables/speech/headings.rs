//! The English for a list's headers.

use std::collections::BTreeMap;

use super::Given;
use crate::Generation;
use crate::spelling::language::Language;
use crate::spelling::{days, is_among, squash};
use crate::tables::columns::by_name;
use crate::tables::field::{Field, Kind};

/// The heading of a column that is not to be read.
const IGNORE: &str = "ignore";
/// That of the date in a timetable of examinations.
pub(super) const EXAM_DATE: &str = "exam date";
/// That of a column whose values must show whether it holds sections or times of day.
pub(super) const SHIFT: &str = "shift";

/// Whether a language's file may translate a header as this.
pub(super) fn is_known(english: &str) -> bool {
    [IGNORE, EXAM_DATE, SHIFT].contains(&english) || is_english(english)
}

pub(super) fn is_english(header: &str) -> bool {
    Kind::ALL.iter().any(|&kind| by_name(kind, header, Generation::LATEST).is_some())
}

/// The English for one header. A number at its end counts meetings, as in `Dia 2`.
pub(crate) fn one(header: &str, language: &Language) -> Option<(String, usize)> {
    let numbered = || {
        let bare = header.trim_end_matches(['1', '2', '3', '4']);
        let (english, rank) = language.heading(bare).filter(|_| bare.len() + 1 == header.len())?;
        Some((format!("{english} {}", &header[bare.len()..]), rank))
    };
    language.heading(header).map(|(english, rank)| (english.to_owned(), rank)).or_else(numbered)
}

pub(super) fn of(headers: &[String], language: &Language, given: &mut Given) -> BTreeMap<usize, (String, usize)> {
    if language.is_english() {
        return BTreeMap::new();
    }
    let days: Vec<Option<u8>> = headers.iter().map(|header| language.day(header)).collect();
    let has_weekdays = days.iter().flatten().count() >= 4;
    let english = |(index, header): (usize, &String)| {
        let day = days[index].filter(|_| has_weekdays).map(|day| (days::NAMES[usize::from(day)].to_owned(), 0));
        Some((index, day.or_else(|| one(header, language))?))
    };
    let mut headings: BTreeMap<_, _> = headers.iter().enumerate().filter_map(english).collect();
    let has = |names: &str| headings.values().any(|(english, _)| is_among(&squash(english), names));
    // A code is the course's in a list of classes, and with no code the title names the course.
    let is_of_classes = has("coursetitle days time instructor");
    let is_coded = has("coursecode") || (has("code") && is_of_classes);
    for (&index, (english, rank)) in &mut headings {
        match english.as_str() {
            "code" if is_of_classes => (*english, *rank) = ("course code".to_owned(), *rank + 100),
            "course title" if !is_coded => *english = "course name".to_owned(),
            IGNORE => drop(given[index].get_or_insert(None)),
            _ => {}
        }
    }
    headings
}

/// What a column means if its name is to be believed.
pub(super) fn field(heading: &str, given: Option<Option<(Field, u8)>>) -> Option<Field> {
    let named = |kind| by_name(kind, heading, Generation::LATEST).map(|(field, ..)| field);
    let by_name = || [Kind::Sections, Kind::Instructors, Kind::Unavailable].into_iter().find_map(named);
    given.map_or_else(by_name, |given| given.map(|(field, _)| field))
}
