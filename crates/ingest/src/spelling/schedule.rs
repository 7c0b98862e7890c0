//! Whole meetings in one cell, such as `MW 3pm-4:15pm; F 9am-11am` or `LE,TuTh,16:00 - 17:20,CTL 0125|DI,…`.

use std::ops::Range;
use std::sync::LazyLock;

use regex_lite::Regex;

use super::days::{self, Thursday};

/// The parts of one meeting, each a slice of the cell, and empty where it is not given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Parts<'a> {
    pub whole: &'a str,
    pub kind: &'a str,
    pub days: &'a str,
    pub time: &'a str,
    pub dates: &'a str,
    pub room: &'a str,
    /// Whether it is held every other week.
    pub alternates: bool,
    pub weeks: &'a str,
}

impl Parts<'_> {
    /// Looks for the days again, past a remark such as `(Alternate weeks)`.
    pub fn past_remark(self) -> Self {
        if let Some(remark) = self.whole.contains('(').then(|| WEEKS.find(self.whole)).flatten() {
            return Self {
                weeks: remark.as_str().trim_matches(['(', ')']),
                ..parts_without(self.whole, remark.range())
            };
        }
        match self.whole.contains('(').then(|| ALTERNATE.find(self.whole)).flatten() {
            Some(remark) => Self { alternates: true, ..parts_without(self.whole, remark.range()) },
            None => self,
        }
    }
}

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the patterns are fixed, and tested")
}

static TIME: LazyLock<Regex> = LazyLock::new(|| {
    let clock = r"(?:\d{1,2}(?:[:.h]?\d\d)?(?::\d\d)?(?: ?[ap]\.?m\b\.?|[ap]\b)?|noon)";
    pattern(&format!(r"(?i){clock} *(?:-|–|—|to) *{clock}"))
});

const MONTHS: &str = "Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec";

static DATES: LazyLock<Regex> = LazyLock::new(|| {
    let named = format!(r"\b(?:{MONTHS})[a-z]* \d\d?,? \d{{4}}");
    let date = format!(
        r"(?:\d{{4}}-\d\d-\d\d|\d\d?/\d\d?(?:/\d{{2,4}})?|\d\d?\.\d\d?\.\d{{4}}|\d\d?-[A-Za-z]{{3}}-\d{{2,4}}|{named})"
    );
    pattern(&format!(r"{date}(?: *(?:-|–|to) *{date})?"))
});

static ALTERNATE: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"(?i)\((?:alternate weeks|alternating weeks|every other week|bi-?weekly|fortnightly)\)"));

static WEEKS: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?i)\(weeks? (?:[\d ,-]|odd|even|all)+\)"));

/// The key of a record that a script has dumped into the cell.
static KEY: LazyLock<Regex> = LazyLock::new(|| pattern(r#"['"]\w+['"] *:"#));

/// Stands in for text that has been explained, so that what is left keeps its place.
const MASK: char = '\0';

/// The meetings in a cell.
pub(crate) fn meetings(text: &str) -> Vec<Parts<'_>> {
    let between = if text.contains('{') {
        "},"
    } else if text.starts_with("[\"") {
        "\","
    } else {
        "',"
    };
    let listed: Vec<&str> = if text.starts_with('[') { text.split(between).collect() } else { vec![text] };
    let mut pieces = Vec::new();
    for piece in listed.into_iter().flat_map(|piece| piece.split([';', '\n', '\r'])) {
        // A bar stands between meetings in some files, and between the parts of one in others.
        let several = piece.contains('|') && piece.split('|').all(|part| part.contains(':'));
        pieces.extend(piece.split(|letter| several && letter == '|'));
    }
    pieces
        .into_iter()
        .filter(|piece| piece.contains(char::is_alphanumeric))
        .map(|piece| parts_without(piece, 0..0))
        .collect()
}

/// The meetings of a stretch that holds several with only a comma or a word between them, as `Mon 9:00-9:50, Wed 2-3pm`.
pub(crate) fn one_by_one(first: Parts<'_>) -> Vec<Parts<'_>> {
    let mut found = vec![first];
    while let Some(last) = found.last_mut().filter(|last| !last.time.is_empty()) {
        let whole = last.whole;
        let after = last.time.as_ptr().addr() - whole.as_ptr().addr() + last.time.len();
        // The name of a room may hold a dash between numbers too.
        let is_clocked = |time: &regex_lite::Match| time.as_str().contains([':', 'm', 'M']);
        let Some(next) = whole[after..]
            .contains(['-', '–', '—', 'o'])
            .then(|| TIME.find_iter(&whole[after..]).find(is_clocked))
            .flatten()
        else {
            break;
        };
        let leads = !last.days.is_empty() && last.days.as_ptr() > last.time.as_ptr();
        let days = days_before(&whole[after..], next.start()).filter(|_| !leads);
        let (front, back) = whole.split_at(after + days.map_or(next.start(), |days| days.start));
        *last = parts_without(front.trim_end().trim_end_matches(" and"), 0..0);
        found.push(parts_without(back, 0..0));
    }
    found
}

fn parts_without(whole: &str, remark: Range<usize>) -> Parts<'_> {
    let mut parts = Parts { whole, ..Parts::default() };
    let mut rest = whole.to_owned();
    let mut mask = |range: Range<usize>| rest.replace_range(range.clone(), &MASK.to_string().repeat(range.len()));
    mask(remark);
    if whole.contains(['\'', '"']) {
        KEY.find_iter(whole).for_each(|key| mask(key.range()));
    }
    if let Some(dates) = may_hold_date(whole).then(|| DATES.find(whole)).flatten() {
        parts.dates = dates.as_str();
        mask(dates.range());
    }
    let earliest = rest.find(|letter: char| letter.is_ascii_digit() || letter.eq_ignore_ascii_case(&'n'));
    let Some(time) = earliest.and_then(|start| TIME.find_at(&rest, start)).map(|time| time.range()) else {
        return parts;
    };
    parts.time = &whole[time.clone()];
    // After a time that follows anything else comes the room, and `HS 120` is no Thursday and Saturday.
    let leads = !whole[..time.start].contains(char::is_alphanumeric);
    let days = if leads { days_after(&rest, time.end) } else { days_before(&rest, time.start) }.unwrap_or(time.clone());
    if days != time {
        parts.days = &whole[days.clone()];
    }
    let first_text = |range: Range<usize>| {
        let from = trimmed(&rest, range.clone()).start;
        &whole[trimmed(&rest, from..rest[from..range.end].find(MASK).map_or(range.end, |length| from + length))]
    };
    parts.kind = first_text(0..days.start.min(time.start));
    parts.room = first_text(days.end.max(time.end)..rest.len());
    parts
}

/// A quick look first, for the pattern of dates is slow and most cells have none.
fn may_hold_date(text: &str) -> bool {
    let has_two = |mark: char| text.matches(mark).nth(1).is_some();
    let has_month = || MONTHS.split('|').any(|month| text.contains(month));
    text.contains('/') || has_two('-') || has_two('.') || has_month()
}

fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let filler = |letter: char| !letter.is_alphanumeric();
    let start = range.end - text[range.clone()].trim_start_matches(filler).len();
    start..start + text[start..range.end].trim_end_matches(filler).len()
}

fn is_days(text: &str) -> bool {
    let spelled = [Thursday::Th, Thursday::H].iter().any(|&thursday| days::parse(text, thursday).is_some());
    spelled && !text.contains(|digit: char| digit.is_ascii_digit())
}

/// No list of days is longer than this.
const LONGEST_DAYS: usize = 80;

/// The most words just before `end` that are days.
fn days_before(text: &str, end: usize) -> Option<Range<usize>> {
    let mut range = trimmed(text, 0..end);
    // In `ST,M,9:00 - 9:50` the first field is a kind of meeting, though its letters could be days.
    if let Some((kind, _)) = text[..end].strip_suffix(',').and_then(|fields| fields.split_once(','))
        && kind.len() > 1
        && !kind.contains(char::is_lowercase)
    {
        range = trimmed(text, kind.len()..end);
    }
    let starts_word = |&start: &usize| text.is_char_boundary(start) && !text[..start].ends_with(char::is_alphanumeric);
    let starts = (range.start.max(range.end.saturating_sub(LONGEST_DAYS))..range.end).filter(starts_word);
    starts.map(|start| trimmed(text, start..range.end)).find(|days| is_days(&text[days.clone()]))
}

/// The most words just after `start` that are days.
fn days_after(text: &str, start: usize) -> Option<Range<usize>> {
    let range = trimmed(text, start..text.len());
    let ends_word = |&end: &usize| text.is_char_boundary(end) && !text[end..].starts_with(char::is_alphanumeric);
    let ends = (range.start..=range.end.min(range.start + LONGEST_DAYS)).rev().filter(ends_word);
    ends.map(|end| trimmed(text, range.start..end)).find(|days| is_days(&text[days.clone()]))
}
