//! The classes in the text of a cell.
//!
//! A cell is cut into classes, and each class into parts. Some parts show what they are, as `Dr Lee` and `Room 4` do. The
//! others are what the parts in their place are in the rest of the sheet.

mod classes;
mod part;
mod parts;
mod pattern;
mod picked;
mod signs;
mod stated;

use std::ops::Range;

pub(super) use pattern::Given;
use pattern::Pattern;
pub(super) use picked::Picked;
use stated::Stated;
pub(crate) use stated::is_pattern;

use super::heads;
pub(super) use super::role::Role;
use crate::spelling::folded::key;
use crate::spelling::language::{Language, Word};
use crate::spelling::{flag, is_blank};

/// A line that parts the classes of a cell beyond doubt.
pub(super) const RULE: &str = "\n---\n";
/// No cell of classes is longer, in bytes.
const LONGEST: usize = 8000;

/// Why a text is no class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NoClass {
    /// A break, or a word for nothing.
    Free,
    /// The time is held for somebody else.
    Reserved,
}

/// What one stretch of a cell was read as.
#[derive(Clone, Debug)]
pub(super) enum Found {
    Class(Box<Picked>),
    None(NoClass),
    Unread,
}

/// The stretches of each cell, and the pattern that they were read by.
pub(super) struct Read {
    pub cells: Vec<Vec<(Range<usize>, Found)>>,
    pub pattern: String,
    /// Whether each line is a class.
    pub is_by_line: bool,
}

pub(super) fn read(texts: &[&str], stated: Option<&str>, given: Given, language: &Language) -> Read {
    let stated = stated.and_then(Stated::of);
    let cut: Vec<_> = texts.iter().map(|text| classes::segments(&text[..read_until(text)], language)).collect();
    let lines = stated.as_ref().map_or_else(|| classes::usual_lines(texts, &cut, language), classes::Lines::Stated);
    let chunks: Vec<Vec<part::Chunk>> =
        texts.iter().zip(cut).map(|(text, cut)| classes::of(text, cut, &lines, language)).collect();
    let all = texts.iter().zip(&chunks).flat_map(|(text, chunks)| chunks.iter().map(move |chunk| (*text, chunk)));
    let all: Vec<_> = all.filter(|(text, chunk)| no_class(&text[chunk.range.clone()], language).is_none()).collect();
    let pattern = Pattern::of(&all, stated.as_ref(), given, language);
    let found = |text: &str, chunk: &part::Chunk| match no_class(&text[chunk.range.clone()], language) {
        _ if text.len() > LONGEST => Found::Unread,
        Some(why) => Found::None(why),
        None => picked::of(text, pattern.apply(text, chunk, language), language)
            .map_or(Found::Unread, |it| Found::Class(it.into())),
    };
    let cell = |(text, chunks): (&&str, &Vec<part::Chunk>)| {
        chunks.iter().map(|it| (it.range.clone(), found(text, it))).collect()
    };
    let is_by_line =
        all.iter().all(|(text, chunk)| !text[chunk.range.clone()].contains('\n')) && all.len() > texts.len();
    Read { cells: texts.iter().zip(&chunks).map(cell).collect(), pattern: pattern.to_string(), is_by_line }
}

pub(super) fn no_class(text: &str, language: &Language) -> Option<NoClass> {
    let is_short = text.len() <= 80;
    let words = text.split_whitespace().filter(|word| word.contains(char::is_alphabetic)).count();
    let has_person = || parts::of(text, 0..text.len(), language).iter().any(|part| part.sign == Some(Role::Instructor));
    match () {
        () if !is_short => None,
        () if language.is(text, Word::Break) || language.is(text, Word::Free) => Some(NoClass::Free),
        () if is_blank(text) && !key(text).is_empty() => Some(NoClass::Free),
        () if words <= 3 && language.says(text, Word::Break) && !text.contains('\n') && !has_person() => {
            Some(NoClass::Free)
        }
        () if super::words::after(text, language, Word::Reserved).is_some() && !has_person() => Some(NoClass::Reserved),
        () => None,
    }
}

/// Whether a text could be the name of a class, as against a mark or a number.
pub(super) fn is_wordy(text: &str, language: &Language) -> bool {
    let is_answer =
        flag(text).is_some() && text.is_ascii() || language.is(text, Word::Yes) || language.is(text, Word::No);
    let is_heading = || !heads::of(text, language).is_bare();
    text.chars().filter(|letter| letter.is_alphanumeric()).count() > 1
        && text.contains(char::is_alphabetic)
        && !is_answer
        && !text.starts_with('#')
        && !is_heading()
}

/// Whether a text only says who teaches, where or when.
pub(super) fn is_detail(text: &str, language: &Language) -> bool {
    let parts = parts::of(text, 0..read_until(text), language);
    parts.iter().all(|part| part.is_detail() || !text[part.range.clone()].contains(char::is_alphabetic))
}

/// Whether a text has both a course and something more.
pub(super) fn is_rich(text: &str, language: &Language) -> bool {
    let parts = parts::of(text, 0..read_until(text), language);
    let is_course = |part: &part::Part| !part.is_detail();
    parts.iter().any(is_course) && (text.contains('\n') || parts.len() > 2 || !parts.iter().all(is_course))
}

/// Whether a text gives a room or a teacher after a label and a colon.
pub(super) fn is_labelled(text: &str, language: &Language) -> bool {
    let parts = parts::of(text, 0..read_until(text), language);
    parts.iter().any(|part| part.is_labelled && matches!(part.sign, Some(Role::Room | Role::Instructor)))
}

/// Whether a text has a course, and a start and an end.
pub(super) fn has_own_time(text: &str, language: &Language) -> bool {
    let parts = parts::of(text, 0..read_until(text), language);
    parts.iter().any(|part| part.sign == Some(Role::Time)) && parts.iter().any(|part| !part.is_detail())
}

/// How much of a cell is read.
fn read_until(text: &str) -> usize {
    (0..=text.len().min(LONGEST)).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)
}
