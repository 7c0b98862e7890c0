//! A slot's time: ` 1:00 PM  4:00 PM TTH`.

use timeweave_model::{Days, Minutes, Time, Weeks};

/// The most slots without times that can be laid out in a week.
pub(super) const MOST_UNTIMED: u32 = 5 * DAY_MINUTES;
const DAY_MINUTES: u32 = 14 * 60;

/// Reads a start, an end and days. The end may equal or precede the start.
pub(super) fn parse(words: &[&str]) -> Option<Time> {
    let [start, start_half, end, end_half, day_words @ ..] = words else { return None };
    // Each word is read alone, because `T H` is two days and `TH` is one.
    let days = day_words.iter().try_fold(0, |all, word| Some(all | days(&word.to_uppercase())?))?;
    let (start, end) = (clock(start, start_half)?, clock(end, end_half)?);
    (days != 0).then_some(Time { days: Days(days), start, end, weeks: Weeks::first(1) })
}

/// A time for one of `count` slots that the file only numbers. No two overlap.
pub(super) fn untimed(position: u32, count: u32) -> Time {
    let length = (DAY_MINUTES / count.div_ceil(5)).min(60);
    let start = (8 * 60 + position / 5 * length) as Minutes;
    Time { days: Days(1 << (position % 5)), start, end: start + length as Minutes, weeks: Weeks::first(1) }
}

fn clock(time: &str, half: &str) -> Option<Minutes> {
    let (hour, minute) = time.split_once(':')?;
    let (hour, minute): (Minutes, Minutes) = (hour.parse().ok()?, minute.parse().ok()?);
    let half = ["AM", "PM"].iter().position(|known| known.eq_ignore_ascii_case(half))? as Minutes;
    (hour <= 12 && minute < 60).then(|| (hour % 12 + 12 * half) * 60 + minute)
}

fn days(mut word: &str) -> Option<u8> {
    let mut days = 0;
    while !word.is_empty() {
        let (first, rest) = day(word)?;
        let (last, rest) = rest.strip_prefix('-').map_or(Some((first, rest)), day)?;
        if last < first {
            return None;
        }
        days = (first..=last).fold(days, |days, day| days | 1 << day);
        word = rest;
    }
    Some(days)
}

fn day(word: &str) -> Option<(u8, &str)> {
    const LONGEST_FIRST: [(&str, u8); 11] = [
        ("TH", 3),
        ("SA", 5),
        ("SU", 6),
        ("M", 0),
        ("T", 1),
        ("W", 2),
        ("H", 3),
        ("R", 3),
        ("F", 4),
        ("S", 5),
        ("U", 6),
    ];
    LONGEST_FIRST.iter().find_map(|&(name, day)| Some((day, word.strip_prefix(name)?)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<String> {
        parse(&text.split_whitespace().collect::<Vec<_>>()).map(|time| time.to_string())
    }

    #[test]
    fn every_spelling_of_days_is_read() {
        let spellings =
            [("TH", "R"), ("T H", "TR"), ("TTH", "TR"), ("MTTH", "MTR"), ("M-TH", "MTWR"), ("M-F", "MTWRF")];
        for (written, plain) in spellings {
            assert_eq!(read(&format!(" 9:00 AM 12:30 PM {written}")), Some(format!("{plain} 09:00-12:30")));
        }
    }

    #[test]
    fn what_is_no_time_is_refused() {
        for text in ["9:00 AM 10:00 AM", "9:00 AM 10:00 AM F-M", "9:60 AM 10:00 AM M", "9:00 10:00 M W", "9:00 AM M"] {
            assert_eq!(read(text), None, "{text}");
        }
    }

    #[test]
    fn slots_without_times_overlap_only_themselves() {
        for count in [1, 4, 71, MOST_UNTIMED] {
            let times: Vec<Time> = (0..count).map(|position| untimed(position, count)).collect();
            let last = times[times.len() - 1];
            assert_eq!(times.iter().filter(|time| time.overlaps(last)).count(), 1);
            assert!(last.end <= 22 * 60);
        }
    }
}
