//! Times of day.

use timeweave_model::Minutes;

pub(crate) const NOON: Minutes = 12 * 60;
pub(crate) const DAY: Minutes = 24 * 60;

/// A time of day as written, before the other end of its span has had its say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Written {
    pub minutes: Minutes,
    /// Whether it says AM or PM.
    pub marked: bool,
    /// Whether its hour has a leading zero or is past 12, as only on the 24-hour clock.
    pub full: bool,
}

/// `09:30`, `9:30:00`, `930`, `9.30`, `9h30`, `2:25 p.m.`, `3pm`, `noon`, or a spreadsheet's fraction of a day.
pub(crate) fn parse(text: &str) -> Option<Written> {
    let text = super::unify(text).trim().to_ascii_lowercase();
    // A database writes a time as a moment of some arbitrary day.
    let dated = text.split_once([' ', 't']).filter(|(date, time)| date.len() >= 8 && time.contains(':'));
    let text = dated.filter(|(date, _)| date.matches(['-', '/']).count() == 2).map_or(&*text, |(_, time)| time);
    match text {
        "noon" | "12 noon" => return Some(Written { minutes: NOON, marked: true, full: false }),
        "midnight" => return Some(Written { minutes: 0, marked: true, full: false }),
        _ => {}
    }
    if text.starts_with("0.") && text.len() != 4 || text == "0.75" {
        let minutes = (text.parse::<f64>().ok().filter(|day| *day < 1.0)? * f64::from(DAY)).round() as Minutes;
        return Some(Written { minutes, marked: false, full: true });
    }
    let (digits, mark) = text.split_at(text.rfind(|digit: char| digit.is_ascii_digit())? + 1);
    let afternoon = match super::squash(mark).as_str() {
        "" | "h" | "hrs" => None,
        "a" | "am" => Some(false),
        "p" | "pm" | "n" => Some(true),
        _ => return None,
    };
    let digits = digits.strip_suffix(".0").filter(|digits| digits.len() > 2).unwrap_or(digits);
    let parts: Vec<&str> = digits.split([':', '.', 'h']).collect();
    if !parts.iter().all(|part| !part.is_empty() && part.bytes().all(|digit| digit.is_ascii_digit())) {
        return None;
    }
    let (hour, minute) = match parts[..] {
        [hour] if hour.len() <= 2 => (hour, "00"),
        [both] if both.len() <= 4 => both.split_at(both.len() - 2),
        [hour, minute] | [hour, minute, _] | [hour, minute, _, _] if hour.len() <= 2 && minute.len() == 2 => {
            (hour, minute)
        }
        _ => return None,
    };
    let padded = hour.starts_with('0');
    let (hour, minute): (Minutes, Minutes) = (hour.parse().ok()?, minute.parse().ok()?);
    let minutes = minute
        + 60 * match afternoon {
            Some(false) if hour > 12 => return None,
            Some(afternoon) if hour <= 12 => hour % 12 + 12 * Minutes::from(afternoon),
            _ => hour,
        };
    let marked = afternoon.is_some();
    (minute < 60 && minutes <= DAY).then_some(Written { minutes, marked, full: !marked && (padded || hour > 12) })
}

/// Two times with a dash or `to` between them.
pub(crate) fn parse_span(text: &str) -> Option<(Written, Written)> {
    let text = super::unify(text);
    let (start, end) = text.split_once(['-', '–', '—', '~']).or_else(|| text.split_once(" to "))?;
    Some((parse(start)?, parse(end)?))
}

/// A time on its own. On a 12-hour clock with no AM or PM, nobody teaches before seven.
pub(crate) fn settle_one(time: Written, twelve_hour: bool) -> Minutes {
    let afternoon = twelve_hour && !time.marked && !time.full && (60..7 * 60).contains(&time.minutes);
    time.minutes + if afternoon { NOON } else { 0 }
}

/// What was probably meant by a span that ends before it starts: one end in the other half of the day, or the two swapped.
pub(crate) fn likely_span(start: Minutes, end: Minutes) -> Option<(Minutes, Minutes)> {
    let is_class =
        |&(from, to): &(Minutes, Minutes)| from >= 7 * 60 && from < to && to - from <= 5 * 60 && to <= 23 * 60;
    [(start.saturating_sub(NOON), end), (start, end + NOON), (end, start)].into_iter().find(is_class)
}

/// The start and end that the two mean together: `1130-1PM` starts in the morning and `230-4PM` in the afternoon.
pub(crate) fn settle(start: Written, end: Written, twelve_hour: bool) -> (Minutes, Minutes) {
    let from = if end.marked && !start.marked && start.minutes < NOON && start.minutes + NOON <= end.minutes {
        start.minutes + NOON
    } else {
        settle_one(start, twelve_hour && !end.marked)
    };
    let open = !end.marked && !end.full && (twelve_hour || start.marked);
    match end.minutes {
        0 if from > NOON => (from, DAY),
        to if open && to < from && to < NOON => (from, to + NOON),
        to => (from, to),
    }
}
