//! What a cell says, if it is taken as a heading: a day, a time, a date or some weeks.

use std::ops::Range;
use std::sync::LazyLock;

use jiff::civil::Date;
use regex_lite::Regex;
use timeweave_model::{Days, Minutes, Weeks};

use crate::spelling::clock::{self, Written};
use crate::spelling::dates::{self, DateOrder};
use crate::spelling::folded::{Folded, is_unspaced};
use crate::spelling::language::{Language, Word};
use crate::spelling::{days, hours, numbers, periods, worded};

pub(super) const ODD: u64 = 0x5555_5555_5555_5555;
/// No heading is longer, in bytes.
const LONGEST: usize = 90;

/// A start and an end. Those of periods are as the model holds them.
pub(super) type Span = (Minutes, Minutes);

#[derive(Clone, Copy, Debug)]
pub(super) enum Hours {
    Span(Written, Written),
    One(Written),
    /// Periods, or whole hours, from one to another.
    Numbers(u8, u8),
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Heading {
    pub days: Option<Days>,
    /// A day that a title names among other words.
    pub titled_day: Option<Days>,
    pub hours: Option<Hours>,
    pub has_date: bool,
    pub weeks: Option<Weeks>,
    /// Whether it is such as `Week 3`.
    pub numbers_week: bool,
}

impl Heading {
    pub fn is_bare(&self) -> bool {
        self.days.is_none() && self.hours.is_none() && !self.has_date && !self.numbers_week
    }

    /// What tells it from another day, if it names one.
    pub fn day_key<'a>(&self, text: &'a str) -> Option<(u8, &'a str)> {
        self.days.map(|days| (days.0, "")).or(self.has_date.then_some((0, text)))
    }
}

fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the pattern is fixed, and tested")
}

pub(super) fn of(text: &str, language: &Language) -> Heading {
    if text.len() > LONGEST {
        return Heading::default();
    }
    let has_digit = text.contains(char::is_numeric);
    let has_date = has_digit
        && date(text, language, DateOrder::DayFirst, 2000)
            .or_else(|| date(text, language, DateOrder::MonthFirst, 2000))
            .is_some();
    let hours = if has_date { None } else { hours_of(text, language) };
    let named = |word: &str| language.days(word).or_else(|| Language::english().days(word));
    let words = || text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    let beside = || {
        let leading = language.leading_day(text).map(|day| Days(1 << day));
        leading.or_else(|| words().rfind(|word| word.chars().count() > 1 || !word.is_ascii()).and_then(named))
    };
    // A day may be written down its cell letter by letter, or in two languages.
    let upright = || named(&text.split_whitespace().collect::<String>()).filter(|days| days.count() == 1 && !has_digit);
    let twice = || {
        let (first, second) = text.split_once(['\n', '/', '(']).or_else(|| text.split_once(' '))?;
        named(first).filter(|days| named(second) == Some(*days))
    };
    let pattern =
        || matches!(text, "MWF" | "MW" | "TTh" | "TTH" | "TR" | "WF").then(|| days::parse(text, days::Thursday::Th))?;
    let is_timed = has_date || matches!(hours, Some(Hours::Span(..) | Hours::One(_)));
    let days = named(text).or_else(upright).or_else(twice).or_else(pattern).or_else(|| is_timed.then(beside)?);
    let titled_day = words().filter(|word| word.chars().count() > 3 || word.contains(is_unspaced)).find_map(named);
    let titled_day =
        titled_day.or_else(|| language.leading_day(text).filter(|_| words().count() <= 3).map(|day| Days(1 << day)));
    let numbered = weeks_in(text, language).filter(|weeks| weeks.0.count_ones() == 1);
    let weeks = sure_weeks(text, language);
    Heading {
        days,
        titled_day,
        hours: hours.filter(|_| days.is_none() || is_timed),
        has_date,
        weeks,
        numbers_week: numbered.is_some(),
    }
}

/// The days of a row that spells them as initials, which only their order tells apart.
pub(super) fn initials<'a>(row: impl Iterator<Item = &'a str>) -> Vec<Option<Days>> {
    const WEEKS: [&str; 7] = ["MTWTFSS", "MTWRFSU", "MTWHFSU", "LMMJVSD", "MDMDFSS", "STQQSSD", "LMMGVSD"];
    let letters: Vec<Option<char>> =
        row.map(|text| text.chars().next().filter(|it| text.len() == 1 && it.is_ascii_uppercase())).collect();
    let spelled: String = letters.iter().flatten().collect();
    if spelled.len() < 5 || !WEEKS.iter().any(|week| week.starts_with(&spelled)) {
        return Vec::new();
    }
    let mut days = (0..7).map(|day| Days(1 << day));
    letters.iter().map(|letter| letter.and_then(|_| days.next())).collect()
}

/// The first start and end in a text that are plainly on the clock, and where they stand.
pub(super) fn find_span(text: &str, language: &Language) -> Option<(Range<usize>, Written, Written)> {
    let folded = text.contains(char::is_numeric).then(|| Folded::of(text))?;
    let mut cursor = folded.cursor();
    loop {
        let follows_number =
            cursor.last().is_some_and(|last| last.is_alphanumeric() && !is_unspaced(last) || ".:".contains(last));
        if let Some([start, end]) = hours::take_span(&mut cursor.clone(), language).filter(|_| !follows_number) {
            let is_packed =
                |found: &hours::Found| text[found.place.clone()].trim().bytes().all(|it| it.is_ascii_digit());
            let is_round =
                start.time.minutes.is_multiple_of(5) && (end.time.minutes.is_multiple_of(5) || text.contains(':'));
            if !end.is_bare && !is_packed(&end) && is_round {
                return Some((start.place.start..end.place.end, start.time, end.time));
            }
        }
        cursor.advance().then_some(())?;
    }
}

fn hours_of(text: &str, language: &Language) -> Option<Hours> {
    // Hyphens may part minutes from hours too, and a stray colon may precede the dash.
    static HYPHENS: LazyLock<Regex> = LazyLock::new(|| regex(r"\b(\d{1,2})-(\d[05])\s*[-–—]\s*(\d{1,2})-(\d[05])\b"));
    static STACKED: LazyLock<Regex> = LazyLock::new(|| regex(r"(\d[:.h]\d\d(?:\s*[apAP][mM])?)\s+(\d{1,2}[:.h]\d\d)"));
    if let Some((first, last)) = numbered(text, language) {
        return Some(Hours::Numbers(first, last));
    }
    text.contains(char::is_numeric).then_some(())?;
    let text = HYPHENS.replace(text, "$1:$2-$3:$4").replace(":-", "-");
    let text = STACKED.replace(&text, "$1-$2");
    let is_plain = |time: Written| time.minutes.is_multiple_of(5) || text.contains(':');
    let is_packed = text.bytes().all(|it| it.is_ascii_digit() || b" -".contains(&it));
    let is_daytime = |time: Written| is_plain(time) && (!is_packed || time.minutes >= 7 * 60);
    if let Some((start, end)) = hours::span(&text, language) {
        return (is_daytime(start) && is_plain(end)).then_some(Hours::Span(start, end));
    }
    if let Some((place, start, end)) = find_span(&text, language) {
        let rest = format!("{} {}", &text[..place.start], &text[place.end..]);
        let is_filler = !rest.contains(char::is_alphabetic)
            || numbered(rest.trim_matches(|it: char| !it.is_alphanumeric()), language).is_some()
            || language.days(&rest).is_some()
            || language.says(&rest, Word::Period) && rest.len() <= 24
            || language.says(&rest, Word::Break);
        return is_filler.then_some(Hours::Span(start, end));
    }
    // A spreadsheet drops the last zero of `8.30`.
    let tenths = text.split_once('.').filter(|(_, tenth)| tenth.len() == 1).map(|_| format!("{text}0"));
    let one = |text: &str| hours::one(text, language).filter(|&time| is_daytime(time));
    let last = || {
        text.rsplit_once(['\n', ' '])
            .filter(|(front, _)| numbered(front, language).is_some() || language.day(front).is_some())
    };
    one(tenths.as_deref().unwrap_or(&text)).or_else(|| one(last()?.1)).map(Hours::One)
}

/// `3`, `1-2`, `III`, `Period 3` or `第三节`.
fn numbered(text: &str, language: &Language) -> Option<(u8, u8)> {
    const ROMAN: [&str; 12] = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"];
    const CHINESE: [&str; 12] = ["一", "二", "三", "四", "五", "六", "七", "八", "九", "十", "十一", "十二"];
    let text = text.trim();
    let first = text.split([' ', '.']).next().unwrap_or_default();
    let spelled = match ROMAN.iter().position(|numeral| *numeral == first) {
        Some(place) => text.replacen(first, &(place + 1).to_string(), 1),
        None if text.contains(['节', '節', '第']) => CHINESE
            .iter()
            .enumerate()
            .rev()
            .fold(text.to_owned(), |text, (place, it)| text.replace(it, &(place + 1).to_string())),
        None => text.to_owned(),
    };
    let is_short = spelled.split(|it: char| !it.is_ascii_digit()).all(|digits| digits.len() <= 2);
    let periods = periods::parse(&spelled, language, false).filter(|_| is_short)?;
    let mut runs = periods.runs();
    runs.next().filter(|_| runs.next().is_none())
}

/// The weeks of a text that is no more than that, and has a word for it.
pub(super) fn weeks_in(text: &str, language: &Language) -> Option<Weeks> {
    let folded = Folded::of(&text.replace([';', '；'], ","));
    let mut cursor = folded.cursor();
    let (plain, is_named) = worded::take_weeks(cursor.skip("{[("), language)?;
    numbers::weeks(&plain).filter(|_| is_named && cursor.is_done())
}

/// The same, but not such as `S1` or `Sem 2`, or a word that also names half of a class.
pub(super) fn sure_weeks(text: &str, language: &Language) -> Option<Weeks> {
    let weeks = weeks_in(text, language)?;
    let letters = text.chars().filter(|letter| letter.is_alphabetic()).count();
    let is_spelled =
        letters > 3 || text.contains(is_unspaced) || (weeks.0.count_ones() > 1 && (letters > 1 || !text.is_ascii()));
    (is_spelled && !language.is(text, Word::Group)).then_some(weeks)
}

/// The first date of a heading. One that has no year is in `year`.
pub(super) fn date(text: &str, language: &Language, order: DateOrder, year: i16) -> Option<Date> {
    static FULL: LazyLock<Regex> = LazyLock::new(|| {
        regex(
            r"\d{4}[-/.年]\d\d?[-/.月]\d\d?|\b\d\d?/\d\d?/\d{2,4}|\b\d\d?\.\d\d?\.\d{2,4}|\b\d\d?-\d\d?-\d{4}|\d\d?月\d\d?日",
        )
    });
    static SHORT: LazyLock<Regex> = LazyLock::new(|| {
        regex(r"(?:^|[\s(])(\d\d?/\d\d?|\d\d?\.\d\d?\.)(?:$|[\s)–-])|[^\d\s.:–-]\.?\s+(\d\d?\.\d\d)$")
    });
    static SHARED_MONTH: LazyLock<Regex> = LazyLock::new(|| regex(r"^(\d\d?)\.?\s*[-–]\s*\d\d?\.?\s+(\D)"));
    let parse = |text: &str| dates::parse(text, order, year);
    if let Some(full) = FULL.find(text).filter(|_| !text.contains(':') || text.len() > 12) {
        let order = if full.as_str().contains('月') { DateOrder::MonthFirst } else { order };
        return dates::parse(&full.as_str().replace(['年', '月', '日'], "/"), order, year)
            .filter(|_| letters(text) <= 16);
    }
    if let Some(short) = SHORT.captures(text) {
        let is_dated = language.leading_day(text).is_some() || language.says(text, Word::Week);
        let is_range = letters(text) <= 4 && short.get(1).is_some_and(|it| it.len() >= 4);
        let own = short.get(1).or(short.get(2))?.as_str();
        return parse(own).filter(|_| is_dated || is_range);
    }
    (letters(text) >= 3 && !text.contains(':')).then_some(())?;
    let text = SHARED_MONTH.replace(text, "$1 $2");
    let is_month = |date: &String| dates::MONTHS.iter().any(|month| date.contains(month)) && letters(&text) <= 24;
    let in_english = parse(dates::ends(&text).0)
        .filter(|_| letters(dates::ends(&text).0) >= 3 && language.leading_day(&text).is_none());
    in_english.or_else(|| parse(dates::ends(&worded::dates(&text, language).filter(is_month)?).0))
}

fn letters(text: &str) -> usize {
    text.chars().filter(|letter| letter.is_alphabetic()).count()
}

/// The start and end that a class gives for itself.
pub(super) fn settled(start: Written, end: Written) -> Option<Span> {
    let bare = |time: Written| Written { full: time.minutes >= 7 * 60 && time.full, ..time };
    Some(clock::settle(bare(start), bare(end), true)).filter(|(start, end)| start < end)
}
