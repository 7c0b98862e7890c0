//! Weeks, dates and lengths with the words of any language, put into plain English.

use super::dates::MONTHS;
use super::folded::{Cursor, Folded};
use super::language::{Language, Word};

/// A range of weeks, and the word that narrows it.
type Item = (Option<(u32, u32)>, Option<Word>);

fn take_parity(cursor: &mut Cursor, language: &Language) -> Option<Word> {
    [Word::Odd, Word::Even, Word::All].into_iter().find(|&word| language.take(cursor, word))
}

/// Takes such as `1-3周,6-12周(双)`, and says whether any word showed them to be weeks.
pub(crate) fn take_weeks(cursor: &mut Cursor, language: &Language) -> Option<(String, bool)> {
    let (mut items, mut is_named) = (Vec::<Item>::new(), false);
    let mut step = |cursor: &mut Cursor| {
        let is_joined =
            cursor.take_while(|sign| " ,.:()".contains(sign)).contains(',') || language.take(cursor, Word::And);
        let is_open = is_joined || items.last().is_none_or(|(range, _)| range.is_none());
        if let Some(parity) = take_parity(cursor, language) {
            match items.last_mut() {
                Some((_, own @ None)) => *own = Some(parity),
                _ => items.push((None, Some(parity))),
            }
            is_named = true;
        } else if language.take_days(&mut cursor.clone()).is_some_and(|days| days.names[0].0.len() > 3) {
            return None;
        } else if language.take(cursor, Word::Week) {
            // A word that comes before periods too shows nothing.
            is_named |= !language.words(Word::Period).iter().any(|word| cursor.has_passed(word));
        } else {
            let first: u32 = cursor.skip(" ").digits().filter(|_| is_open)?.parse().ok()?;
            let last = cursor.attempt(|cursor| {
                (cursor.skip(" ").sign("-~") || language.take(cursor, Word::To)).then_some(())?;
                language.take(cursor, Word::Week);
                cursor.skip(" ").digits()?.parse().ok()
            });
            (!cursor.rest().starts_with(':') && !language.take(&mut cursor.clone(), Word::Period)).then_some(())?;
            items.push((Some((first, last.unwrap_or(first))), None));
        }
        Some(())
    };
    while cursor.attempt(&mut step).is_some() {}
    let is_last = |place: usize| place + 1 == items.len();
    let plain = |(place, &(range, parity)): (usize, &Item)| match (range, parity) {
        (Some((first, last)), Some(parity @ (Word::Odd | Word::Even))) if first < last && last < 100 => {
            let weeks = (first..=last).filter(|week| (week % 2 == 1) == (parity == Word::Odd));
            weeks.map(|week| week.to_string()).collect::<Vec<_>>().join(",")
        }
        (Some((first, last)), _) if first == last => first.to_string(),
        (Some((first, last)), _) => format!("{first}-{last}"),
        (None, Some(Word::All)) if !is_last(place) => String::new(),
        (None, parity) => parity.map_or("", Word::name).to_owned(),
    };
    let plain: Vec<String> = items.iter().enumerate().map(plain).filter(|item| !item.is_empty()).collect();
    (!plain.is_empty()).then(|| (plain.join(","), is_named))
}

/// The weeks of a cell that holds nothing else, for [`super::numbers::weeks`].
pub(crate) fn weeks(text: &str, language: &Language) -> Option<String> {
    // A spreadsheet makes `29.31` of `29,31`. Of `30,40` it makes `30.4`, which is left to be refused.
    let numbers: Option<Vec<u8>> = text.split(['.', ',']).map(|number| number.trim().parse().ok()).collect();
    let is_list = numbers.is_some_and(|numbers| numbers.is_sorted_by(|a, b| a < b));
    let folded = Folded::of(&text.replace(if is_list { &['.'][..] } else { &[';', '；'] }, ","));
    let mut cursor = folded.cursor();
    take_weeks(cursor.skip("{["), language).filter(|_| cursor.is_done()).map(|(weeks, _)| weeks)
}

/// `1 september 2026` from `martes, 1 de septiembre de 2026`, and `2026/9/1` from `2026年9月1日`. Two may be a range.
pub(crate) fn dates(text: &str, language: &Language) -> Option<String> {
    let folded = (!text.is_ascii() || text.contains(char::is_alphabetic)).then(|| Folded::of(text))?;
    let (mut cursor, mut dates) = (folded.cursor(), vec![Vec::<&str>::new()]);
    while !cursor.rest().is_empty() {
        let date = dates.last_mut()?;
        let is_month = |(name, month): &(String, u8)| Some((cursor.past(name)?, *month));
        let month = language.month_names.iter().filter_map(is_month).find(|(end, _)| end.is_between_words());
        // `mar` is a Tuesday before its number, and March after it.
        let is_weekday = date.is_empty() && language.take_days(&mut cursor.clone()).is_some();
        let is_dash = cursor.rest().starts_with(['-', '~']);
        let is_open = date.len() < 2 || (is_dash && date.len() < 3 && cursor.last() != Some(' '));
        if cursor.rest().starts_with(':') {
            return None;
        } else if let Some(digits) = cursor.digits() {
            date.push(digits);
        } else if let Some((end, month)) = month.filter(|_| !is_weekday) {
            date.push(MONTHS[usize::from(month)]);
            cursor = end;
        } else if !is_open && cursor.last().is_some() && (cursor.sign("-~") || language.take(&mut cursor, Word::To)) {
            dates.push(Vec::new());
        } else {
            cursor.advance();
        }
    }
    let is_sound = dates.len() <= 2 && dates.iter().all(|date| (2..=3).contains(&date.len()));
    is_sound.then(|| dates.iter().map(|date| date.join("/")).collect::<Vec<_>>().join(" to "))
}

/// `1,5 hour` from `1,5 Std.`.
pub(crate) fn length(text: &str, language: &Language) -> Option<String> {
    let folded = Folded::of(text);
    let (mut cursor, mut plain) = (folded.cursor(), String::new());
    while !cursor.is_done() {
        let number = cursor.skip(" .").take_while(|it| it.is_ascii_digit() || ",.".contains(it));
        let unit = [Word::Hour, Word::Minute].into_iter().find(|&unit| language.take(&mut cursor, unit))?;
        plain += &format!("{number} {} ", unit.name());
    }
    Some(plain.trim().to_owned())
}
