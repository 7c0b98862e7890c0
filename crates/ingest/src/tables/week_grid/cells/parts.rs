//! A text cut at every sign that may part one thing from the next.

use std::ops::Range;

use super::super::{heads, words};
use super::part::{LINE, Part, SPACE};
use super::{Role, signs};
use crate::spelling::language::Language;

pub(super) fn closing(opening: char) -> Option<char> {
    ['(', '[', '{', '"'].into_iter().zip([')', ']', '}', '"']).find(|pair| pair.0 == opening).map(|pair| pair.1)
}

/// The separator that a letter is, going by its neighbours.
fn separator(before: &str, letter: char, after: &str, is_quoted: &mut bool) -> Option<char> {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let is_in_number = before.ends_with(is_digit) && after.starts_with(is_digit);
    match letter {
        '\n' | '\r' => Some(LINE),
        '\t' | '\u{3000}' => Some(LINE),
        ' ' | '\u{a0}' if after.starts_with("  ") => Some(LINE),
        ' ' if after.starts_with(' ') => Some(SPACE),
        '(' | '（' => Some('('),
        '[' | '【' => Some('['),
        '{' => Some('{'),
        ')' | '）' | ']' | '】' | '}' => Some(SPACE),
        '"' | '“' | '”' | '«' | '»' => {
            *is_quoted = !*is_quoted;
            Some(if *is_quoted { '"' } else { SPACE })
        }
        '-' | '–' | '—' if before.ends_with(' ') && after.starts_with(' ') => Some('-'),
        ':' | '：' if !is_in_number => Some(':'),
        ',' | '，' | '、' if !is_in_number => Some(','),
        ';' | '；' => Some(';'),
        '/' if !is_in_number => Some('/'),
        '|' | '@' | '◇' | '•' => Some('|'),
        _ => None,
    }
}

/// The parts of a stretch of `text`.
pub(super) fn of(text: &str, range: Range<usize>, language: &Language) -> Vec<Part> {
    let mut parts: Vec<Part> = Vec::new();
    let time = own_time(text, &range, language);
    let (mut start, mut before, mut is_quoted) = (range.start, LINE, false);
    let mut cut = |end: usize, next: usize, sign: char, role: Option<Role>| {
        let piece = trimmed(text, start..end.max(start));
        if text[piece.clone()].contains(char::is_alphanumeric) {
            parts.push(Part { range: piece, before, sign: role, is_labelled: false });
            before = sign;
        } else if before == SPACE
            || (sign == LINE && closing(before).is_none())
            || (before != LINE && closing(sign).is_some())
        {
            before = sign;
        }
        start = next;
    };
    for (place, letter) in text[range.clone()].char_indices().map(|(place, letter)| (place + range.start, letter)) {
        let next = place + letter.len_utf8();
        match &time {
            Some(time) if place == time.start => {
                cut(place, place, SPACE, None);
                cut(time.end, time.end, SPACE, Some(Role::Time));
            }
            Some(time) if time.contains(&place) => {}
            _ => {
                if let Some(sign) = separator(&text[..place], letter, &text[next..range.end], &mut is_quoted) {
                    cut(place, next, sign, None);
                }
            }
        }
    }
    cut(range.end, range.end, LINE, None);
    let parts = labelled(text, parts, language).into_iter().flat_map(|part| signs::cut(text, part, language)).collect();
    listed(text, parts)
}

/// Where a stretch gives its own hours, with the day before them if it has one.
fn own_time(text: &str, range: &Range<usize>, language: &Language) -> Option<Range<usize>> {
    let (place, ..) = heads::find_span(&text[range.clone()], language)?;
    let time = trimmed(text, range.start + place.start..range.start + place.end);
    let line = text[range.start..time.start].rfind('\n').map_or(range.start, |end| range.start + end + 1);
    let day = trimmed(text, line..time.start);
    let is_day = text[day.clone()].chars().count() > 1 && heads::of(&text[day.clone()], language).days.is_some();
    Some(if is_day { day.start } else { time.start }..time.end)
}

pub(super) fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let piece = &text[range.clone()];
    let start = range.start + piece.len() - piece.trim_start().len();
    start..start + piece.trim().len()
}

/// Takes each label before a colon for what it says of the part after it.
fn labelled(text: &str, parts: Vec<Part>, language: &Language) -> Vec<Part> {
    let label = |place: usize| {
        parts.get(place + 1).filter(|next| next.before == ':').map(|_| &text[parts[place].range.clone()])
    };
    let role = |label: &str| words::field(label, language).filter(|_| !label.contains(char::is_numeric));
    let has_labels = (0..parts.len()).filter_map(label).filter(|label| role(label).is_some()).count() > 1;
    let (mut kept, mut pending) = (Vec::new(), None);
    for (place, part) in parts.iter().enumerate() {
        let is_word =
            |label: &&str| pending.is_none() && !label.contains(char::is_numeric) && label.chars().count() <= 12;
        let other = label(place).filter(is_word).filter(|_| has_labels).map(|_| Role::Ignore);
        match (label(place).and_then(role).or(other), pending.take()) {
            (Some(role), _) => pending = Some((role, if part.before == SPACE { LINE } else { part.before })),
            (None, Some((role, before))) => {
                kept.push(Part { before, sign: Some(role), is_labelled: true, ..part.clone() })
            }
            (None, None) => kept.push(part.clone()),
        }
    }
    kept
}

/// Lets a list go on in the role that it began in, as in `weeks 1-3, 5` and `Teacher: Lee, Okoro`.
fn listed(text: &str, parts: Vec<Part>) -> Vec<Part> {
    let mut joined: Vec<Part> = Vec::new();
    for part in parts {
        let own = &text[part.range.clone()];
        let goes_on = |last: &&mut Part| match last.sign {
            Some(Role::Weeks) if part.sign == Some(Role::Weeks) => !part.is_labelled && part.before != LINE,
            Some(Role::Weeks) => {
                part.before == ','
                    && own.chars().all(|it| it.is_ascii_digit() || "-–".contains(it))
                    && own.len() <= 5
                    && (own.len() < 3 || own.contains(['-', '–']))
            }
            // Initials further on in a bracketed list of names are no teacher's.
            None if last.before == '[' && part.before == ',' && part.sign == Some(Role::Instructor) => {
                !text[last.range.start..part.range.start].contains(']')
                    && own.split('.').next().is_some_and(|it| it.chars().count() == 1)
            }
            _ => last.is_labelled && part.sign.is_none() && matches!(part.before, ',' | '(' | SPACE),
        };
        match joined.last_mut().filter(goes_on) {
            Some(last) => last.range.end = part.range.end,
            None => joined.push(part),
        }
    }
    joined
}
