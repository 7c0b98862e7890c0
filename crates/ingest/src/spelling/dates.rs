//! Dates.

use jiff::ToSpan;
use jiff::civil::{Date, date};
use serde::{Deserialize, Serialize};

use super::words;

/// What comes first in a date such as `03/04/2026`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DateOrder {
    /// It is 4 March.
    #[serde(rename = "month first")]
    MonthFirst,
    /// It is 3 April.
    #[serde(rename = "day first")]
    DayFirst,
}

pub(crate) const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

impl DateOrder {
    /// The order in which more of these values are dates, and whether they leave it in doubt.
    pub(crate) fn of<'a>(values: impl IntoIterator<Item = &'a str>) -> (Self, bool) {
        let mut values: Vec<&str> = values.into_iter().collect();
        values.sort_unstable();
        values.dedup();
        let read = |order| values.iter().map(|text| parse(text, order, 2000)).collect::<Vec<_>>();
        let (month_first, day_first) = (read(Self::MonthFirst), read(Self::DayFirst));
        let [months, days] = [&month_first, &day_first].map(|dates| dates.iter().flatten().count());
        let dotted = values.iter().any(|text| text.contains('.'));
        let order = if days > months || (days == months && dotted) { Self::DayFirst } else { Self::MonthFirst };
        (order, days == months && month_first != day_first)
    }
}

/// `2026-09-01`, `9/1/26`, `1-SEP-2026`, `Sep 1, 2026`, `20260901`, a spreadsheet's serial number, or `09/01` in `year`.
pub(crate) fn parse(text: &str, order: DateOrder, year: i16) -> Option<Date> {
    // A time of day may follow.
    let text = match text.find(':') {
        Some(colon) => text[..colon].trim_end_matches(|digit: char| digit.is_ascii_digit()).trim_end_matches('T'),
        None => text,
    };
    let mut words = words(text);
    let weekday = |word: &str| word.len() >= 3 && super::days::NAMES.iter().any(|name| name.starts_with(word));
    words.retain(|word| !weekday(word) && !super::is_among(word, "st nd rd th of"));
    let month_of = |word: &String| MONTHS.iter().position(|name| word.len() >= 3 && name.starts_with(word.as_str()));
    let named = words.iter().enumerate().find_map(|(place, word)| Some((place, month_of(word)? as i32 + 1)));
    if let Some((place, _)) = named {
        words.remove(place);
    }
    let numbers: Vec<i32> = words.iter().map(|word| word.parse().ok()).collect::<Option<_>>()?;
    let ordered = |a, b| if order == DateOrder::MonthFirst { (a, b) } else { (b, a) };
    let (year, (month, day)) = match (named, &numbers[..]) {
        (Some((_, month)), &[day]) => (year.into(), (month, day)),
        (Some((_, month)), &[year, day]) if year > 31 => (year, (month, day)),
        (Some((_, month)), &[day, year]) => (year, (month, day)),
        (None, &[serial @ 30_000..=70_000]) => return date(1899, 12, 30).checked_add(serial.days()).ok(),
        (None, &[packed]) if packed > 19_000_000 => (packed / 10_000, (packed / 100 % 100, packed % 100)),
        (None, &[a, b]) => (year.into(), ordered(a, b)),
        (None, &[year, month, day]) if year > 31 => (year, (month, day)),
        (None, &[a, b, year]) => (year, ordered(a, b)),
        _ => return None,
    };
    let year = Some(if year < 100 { year + 2000 } else { year }).filter(|year| (1950..2200).contains(year))?;
    Date::new(year as i16, month.try_into().ok()?, day.try_into().ok()?).ok()
}

/// The two ends of `09/04-12/10` or `2026-09-01 to 2026-12-11`. One date is both ends.
pub(crate) fn ends(text: &str) -> (&str, &str) {
    let worded = [" to ", " - ", "–", "—", ".."].iter().find_map(|between| text.split_once(between));
    let dashes: Vec<usize> = text.match_indices('-').map(|(place, _)| place).collect();
    let halved = || {
        let middle = *dashes.get(dashes.len() / 2).filter(|_| dashes.len() % 2 == 1)?;
        let (first, last) = (&text[..middle], &text[middle + 1..]);
        (words(first).len() > 1).then_some((first, last))
    };
    worded.or_else(halved).unwrap_or((text, text))
}

/// The same, where a space alone may part the two, as in `02-SEP 05-DEC`.
pub(crate) fn spaced_ends(text: &str) -> (&str, &str) {
    let is_date = |text: &str| !text.contains([' ', ':']) && words(text).len() > 1;
    text.split_once(' ').filter(|(first, last)| is_date(first) && is_date(last)).unwrap_or_else(|| ends(text))
}

/// A year that a name such as `Fall2018` holds.
pub(crate) fn year_in(text: &str) -> Option<i16> {
    words(text).iter().find_map(|word| word.get(..4)?.parse().ok().filter(|year| (1990..2100).contains(year)))
}

/// The day of the week, where Monday is 0.
pub(crate) fn weekday(date: Date) -> i32 {
    date.weekday().to_monday_zero_offset().into()
}
