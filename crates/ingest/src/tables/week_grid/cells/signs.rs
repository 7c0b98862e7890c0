//! The parts of a cell that show what they are.

use std::ops::Range;

use super::super::{heads, words};
use super::Role;
use super::part::{Part, SPACE};
use crate::spelling::folded::is_unspaced;
use crate::spelling::language::{Language, Word};
use crate::spelling::periods;

/// A part with its sign, cut further where a room, a teacher or some weeks begin within it.
pub(super) fn cut(text: &str, part: Part, language: &Language) -> Vec<Part> {
    if part.sign.is_some() {
        return vec![part];
    }
    let own = &text[part.range.clone()];
    let at = |word: &str| word.as_ptr().addr() - text.as_ptr().addr();
    let words: Vec<Range<usize>> = own.split_whitespace().map(|word| at(word)..at(word) + word.len()).collect();
    let stretch = |from: usize, to: usize| &text[words[from].start..words[to.min(words.len()) - 1].end];
    let (mut parts, mut place) = (Vec::<Part>::new(), 0);
    let mut is_open = false;
    while place < words.len() {
        let in_name = is_open && parts.last().is_some_and(|last| last.sign == Some(Role::Instructor));
        let is_first = place == 0;
        let sign = |count: usize| {
            let piece = stretch(place, place + count);
            let is_whole = is_first && count >= words.len();
            within(piece, language).or_else(|| is_whole.then(|| alone(piece, language)).flatten())
        };
        // A name runs on from its title until something else begins.
        let is_titled = !in_name && words::after_title(stretch(place, place + 3), language).is_some();
        let counts = is_first.then_some(words.len()).into_iter().chain((1..=3.min(words.len() - place)).rev());
        let found = counts
            .into_iter()
            .find_map(|count| Some((count, sign(count)?)))
            .filter(|it| !(in_name && it.1 == Role::Instructor));
        let (count, sign) = if is_titled {
            (1, Some(Role::Instructor))
        } else {
            found.map_or((1, None), |(count, role)| (count, Some(role)))
        };
        let range = words[place].start..words[place + count - 1].end;
        match parts.last_mut() {
            Some(last) if sign.is_none() && is_open => last.range.end = range.end,
            _ => {
                parts.push(Part { range, before: if is_first { part.before } else { SPACE }, sign, is_labelled: false })
            }
        }
        (is_open, place) = (sign.is_none() || is_titled, place + count);
    }
    parts
}

/// What a few words are wherever they stand.
fn within(piece: &str, language: &Language) -> Option<Role> {
    let is_marked = |rest: &str| !rest.contains(' ') && words::is_mark(rest);
    let is_cyrillic = piece.contains(|letter| ('А'..='я').contains(&letter));
    let is_one_thing =
        !piece.contains(' ') || piece.split(' ').filter(|word| word.contains(char::is_numeric)).count() == 1;
    match () {
        () if words::after(piece, language, Word::Room).is_some_and(is_marked) => Some(Role::Room),
        () if is_cyrillic && has_initials(piece, 2) => Some(Role::Instructor),
        // In `Physics 2 odd weeks` the number is the course's.
        () if is_one_thing && language.says(piece, Word::Week) && piece.split(' ').count() <= 2 => {
            heads::sure_weeks(piece, language).map(|_| Role::Weeks)
        }
        () => None,
    }
}

/// What a whole part is.
fn alone(piece: &str, language: &Language) -> Option<Role> {
    let count = piece.split_whitespace().count();
    let after =
        |word| words::after(piece, language, word).filter(|rest| rest.split(' ').any(words::is_mark) && count <= 3);
    let is_kind = [Word::Lecture, Word::Tutorial, Word::Lab].into_iter().any(|kind| language.is(piece, kind));
    let is_group = count == 2 && language.says(piece, Word::Group) && piece.split_whitespace().any(words::is_mark);
    match () {
        () if heads::sure_weeks(piece, language).is_some() || language.is(piece, Word::All) => Some(Role::Weeks),
        () if periods::parse_named(piece, language, false).is_some_and(|it| it.1) && piece.contains(is_unspaced) => {
            Some(Role::Time)
        }
        () if after(Word::Room).is_some() || language.is(piece, Word::Online) => Some(Role::Room),
        () if after(Word::Lab).is_some_and(|rest| rest.starts_with(char::is_numeric))
            && piece.to_lowercase().starts_with("lab") =>
        {
            Some(Role::Room)
        }
        () if is_kind => Some(Role::Component),
        () if is_group => Some(Role::Group),
        () if has_initials(piece, 1) => Some(Role::Instructor),
        () => None,
    }
}

/// Whether a text is a surname with at least so many initials before or after it.
fn has_initials(piece: &str, least: usize) -> bool {
    let words: Vec<&str> = piece.split([' ', '.']).filter(|word| !word.is_empty()).collect();
    let initials = words.iter().filter(|word| word.chars().count() == 1).count();
    let is_name = |word: &&str| {
        word.starts_with(char::is_uppercase) && word.chars().all(|it| it.is_alphabetic() || "-'’".contains(it))
    };
    let is_at_end = [words.first(), words.last()].into_iter().flatten().any(|word| word.chars().count() > 2);
    (least..=3).contains(&initials)
        && words.len() == initials + 1
        && piece.contains('.')
        && is_at_end
        && words.iter().all(is_name)
}

/// Whether a text could be the name of one person or several.
pub(super) fn is_like_person(text: &str) -> bool {
    let is_short = text.split([',', '/', '&', ';']).all(|name| name.split_whitespace().count() <= 5);
    is_short && !text.contains(char::is_numeric) && !text.starts_with(char::is_lowercase)
}
