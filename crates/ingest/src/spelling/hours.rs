//! Times of day with the words of any language: `8h30`, `10.00 - 11.50 Uhr`, `de 8h à 10h` or `下午2点半`.

use std::ops::Range;

use super::clock::{self, Written};
use super::folded::{Cursor, Folded};
use super::language::{Language, Word};

/// A time, and where it stands in its cell.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub time: Written,
    pub place: Range<usize>,
    /// Whether it is one or two digits and no more, which may as well be a period.
    pub is_bare: bool,
}

fn take_half(cursor: &mut Cursor, language: &Language) -> Option<&'static str> {
    // `9:00م` has its letter straight after the digits, and `a.m.` a full stop at its end.
    let half = [Word::Am, Word::Pm].into_iter().find(|&half| language.take(cursor, half))?;
    cursor.sign(".");
    Some(half.name())
}

fn take_one(cursor: &mut Cursor, language: &Language) -> Option<Found> {
    cursor.attempt(|cursor| {
        let start = *cursor.skip(" ");
        let before = take_half(cursor, language);
        let hour = cursor.skip(" ").digits()?;
        let after_hour = cursor.origin();
        let two_digits = |cursor: &mut Cursor| cursor.digits().filter(|digits| digits.len() == 2).map(str::to_owned);
        let mut minute = cursor.attempt(|cursor| cursor.sign(":.").then(|| two_digits(cursor.skip(" ")))?);
        if minute.is_some() {
            cursor.attempt(|cursor| cursor.sign(":").then(|| two_digits(cursor))?);
        }
        if language.take(cursor, Word::Hour) && minute.is_none() {
            let with_unit = |cursor: &mut Cursor| {
                let digits = cursor.skip(" ").digits()?;
                language.take(cursor, Word::Minute).then(|| format!("{digits:0>2}"))
            };
            let spaced = |cursor: &mut Cursor| two_digits(cursor.skip(" ")).filter(|it| it.ends_with(['0', '5']));
            minute = (cursor.attempt(with_unit).or_else(|| cursor.attempt(two_digits)))
                .or_else(|| cursor.attempt(spaced))
                .or_else(|| (cursor.sign("半반")).then(|| "30".to_owned()));
        }
        let half = before.or_else(|| take_half(cursor, language));
        let minute = minute.map(|minute| format!(":{minute}")).unwrap_or_default();
        let time = clock::parse(&format!("{hour}{minute}{}", half.unwrap_or_default()))?;
        let is_bare = hour.len() <= 2 && half.is_none() && cursor.origin() == after_hour;
        Some(Found { time, place: cursor.since(start), is_bare })
    })
}

/// Takes a start and an end.
pub(crate) fn take_span(cursor: &mut Cursor, language: &Language) -> Option<[Found; 2]> {
    cursor.attempt(|cursor| {
        language.take(cursor, Word::From);
        let start = take_one(cursor.skip(" ."), language)?;
        (cursor.skip(" ").sign("-~") || language.take(cursor, Word::To)).then_some(())?;
        Some([start, take_one(cursor.skip(" .-"), language)?])
    })
}

fn whole<T>(text: &str, language: &Language, take: impl FnOnce(&mut Cursor) -> Option<T>) -> Option<T> {
    // `0.50` is a spreadsheet's fraction of a day.
    let folded = (text.len() <= 100 && !text.starts_with("0.")).then(|| Folded::of(text))?;
    let mut cursor = folded.cursor();
    let found = take(cursor.skip(" (["))?;
    language.take(&mut cursor, Word::From);
    cursor.is_done().then_some(found)
}

/// The one time that a cell holds. Its minutes may follow a decimal comma.
pub(crate) fn find_one(text: &str, language: &Language) -> Option<Found> {
    whole(&text.replace(',', "."), language, |cursor| {
        let _ = language.take(cursor, Word::From) || language.take(cursor, Word::To);
        take_one(cursor, language)
    })
}

/// The start and end that a cell holds.
pub(crate) fn find_span(text: &str, language: &Language) -> Option<[Found; 2]> {
    whole(&text.replace([',', '\n'], "."), language, |cursor| take_span(cursor, language))
}

pub(crate) fn span(text: &str, language: &Language) -> Option<(Written, Written)> {
    clock::parse_span(text).or_else(|| find_span(text, language).map(|[start, end]| (start.time, end.time)))
}

pub(crate) fn one(text: &str, language: &Language) -> Option<Written> {
    clock::parse(text).or_else(|| find_one(text, language).map(|found| found.time))
}

/// As [`clock::parse`] reads it, and saying no more or less of the half of the day.
pub(crate) fn plain(time: Written) -> String {
    let (hour, minute) = (time.minutes / 60, time.minutes % 60);
    match (time.marked, time.full) {
        (true, _) => format!("{}:{minute:02}{}", (hour + 11) % 12 + 1, if hour < 12 { "am" } else { "pm" }),
        (_, true) => format!("{hour:02}:{minute:02}"),
        _ => format!("{hour}:{minute:02}"),
    }
}
