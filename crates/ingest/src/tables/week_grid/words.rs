//! The words that say what a name is the name of.

use super::role::Role;
use crate::Generation;
use crate::file::UPDATED;
use crate::spelling::folded::{Folded, is_unspaced};
use crate::spelling::language::{Language, Word};
use crate::spelling::{is_among, squash};
use crate::tables::columns::by_name;
use crate::tables::field::{Field, Kind};

/// What a column with this header would hold in a list.
pub(super) fn column(header: &str, language: &Language) -> Option<Field> {
    let english = language.heading(header).map_or(header, |(english, _)| english);
    let is_word = english.chars().filter(|letter| letter.is_alphabetic()).count() > 2 && english.len() <= 40;
    is_word.then(|| by_name(Kind::Sections, english, Generation::Second)).flatten().map(|(field, ..)| field)
}

/// The part of a class that a header or a label names.
pub(super) fn field(header: &str, language: &Language) -> Option<Role> {
    match column(header, language) {
        Some(Field::Course | Field::Subject | Field::Title) => Some(Role::Course),
        Some(Field::Section | Field::SectionId) => Some(Role::Section),
        Some(Field::Component) => Some(Role::Component),
        Some(Field::Instructor) => Some(Role::Instructor),
        Some(Field::Room | Field::RoomNumber) => Some(Role::Room),
        Some(Field::Group | Field::Year | Field::Programme) => Some(Role::Group),
        Some(Field::Weeks) => Some(Role::Weeks),
        _ => [(Word::Room, Role::Room), (Word::Group, Role::Group)]
            .into_iter()
            .find(|it| language.is(header, it.0))
            .map(|it| it.1),
    }
}

/// Whether a heading is that of remarks or totals, and of no room or group.
pub(super) fn heads_remarks(heading: &str, language: &Language) -> bool {
    let english = language.heading(heading).map_or(heading, |(english, _)| english);
    is_among(&squash(english), "ignore note notes remark remarks comment comments") || language.is(heading, Word::Total)
}

/// What the cell in a grid's corner calls the names beside it, as in `Venues/time`.
pub(super) fn named_by_corner(text: &str, language: &Language) -> Option<Role> {
    let named = |part: &str| match field(part.trim(), language) {
        _ if language.is(part, Word::Group) => Some(Role::Group),
        Some(Role::Section) => Some(Role::Group),
        role => role.filter(|role| matches!(role, Role::Room | Role::Group | Role::Instructor)),
    };
    text.split(['/', '\\', '\n', '|']).filter(|part| !part.contains(char::is_numeric)).find_map(named)
}

/// What the name of a lane or a sheet shows itself to be.
pub(super) fn kind_of_name(name: &str, language: &Language) -> Option<Role> {
    let labelled = name.split_once([':', '：']).and_then(|(label, _)| named_by_corner(label, language));
    labelled.or(match () {
        () if after_title(name, language).is_some() => Some(Role::Instructor),
        () if after(name, language, Word::Room).is_some() => Some(Role::Room),
        () if language.says(name, Word::Group) => Some(Role::Group),
        () if language.says(name, Word::Room) || language.says(name, Word::Lab) => Some(Role::Room),
        () => None,
    })
}

/// What follows such a word, if the text begins with one.
pub(super) fn after<'a>(text: &'a str, language: &Language, word: Word) -> Option<&'a str> {
    let folded = Folded::of(text);
    let mut cursor = folded.cursor();
    language.take(&mut cursor, word).then(|| text[cursor.origin()..].trim_start_matches([' ', '.', ':', '-', '#', '№']))
}

/// The name after a title such as `Dr`. `MS Office` has none.
pub(super) fn after_title<'a>(text: &'a str, language: &Language) -> Option<&'a str> {
    let name = after(text, language, Word::Doctor)?;
    let title = &text[..text.len() - name.len()];
    let is_acronym = title.trim().len() <= 3
        && !title.contains(char::is_lowercase)
        && !title.contains('.')
        && name.contains(char::is_lowercase);
    let is_name = name.starts_with(char::is_alphabetic) && !title.contains('-');
    (is_name && !is_acronym && (title.ends_with([' ', '.']) || name.starts_with(is_unspaced))).then_some(name)
}

/// Whether a word is such as tells one room or group from the next: `12`, `B` or `A-101`.
pub(super) fn is_mark(word: &str) -> bool {
    let is_capitals = word.chars().count() <= 4 && word.chars().all(char::is_uppercase);
    !word.is_empty() && (word.contains(char::is_numeric) || is_capitals)
}

/// Whether a name has a number such as rooms have: `A101` or `0.12`.
pub(super) fn has_room_number(name: &str) -> bool {
    let numbers = name.split(|letter: char| !letter.is_ascii_digit() && letter != '.');
    numbers.map(|number| number.bytes().filter(u8::is_ascii_digit).count()).any(|digits| (3..=4).contains(&digits))
}

/// The name of a sheet or a file as it was before it was written again.
pub(super) fn unsuffixed(name: &str) -> String {
    name.strip_suffix(UPDATED).unwrap_or(name).replace('_', " ").trim().to_owned()
}
