//! Hours a week as people write them: `3`, `1,5`, `2+1`, `2 x 1.5` or `90 min`.

use timeweave_model::{Days, Minutes};

use super::days::{self, Thursday};
use super::{clock, numbers, unify};

pub(crate) const WEEKDAYS: Days = Days(0b1_1111);

/// The minutes of each part. A part of no hours keeps its place.
pub(crate) fn parse(text: &str) -> Option<Vec<u32>> {
    // A spreadsheet may save 3 as `3E+00`.
    if let Ok(hours) = text.parse::<f64>() {
        return (0.0..=1000.0).contains(&hours).then(|| vec![(hours * 60.0).round() as u32]);
    }
    let text = unify(text).to_lowercase();
    let text = ["per week", "a week", "/week", "/wk"].iter().fold(text, |text, words| text.replace(words, ""));
    let mut parts = Vec::new();
    for part in text.split('+') {
        let (count, length) = part.split_once(['x', '×', '*']).unwrap_or(("1", part));
        let count = count.trim().parse().ok().filter(|count| (1..=7).contains(count))?;
        parts.extend(std::iter::repeat_n(minutes(length.trim())?, count));
    }
    (parts.len() <= 14).then_some(parts)
}

fn minutes(text: &str) -> Option<u32> {
    if !text.chars().all(|letter| letter.is_ascii_digit() || matches!(letter, '.' | ',')) {
        return numbers::length(text).filter(|_| !text.starts_with('-')).map(u32::from);
    }
    let hours: f64 = text.replace(',', ".").parse().ok()?;
    (hours <= 1000.0).then(|| (hours * 60.0).round() as u32)
}

/// `2+1` or `1.5`.
pub(crate) fn write<T: Copy + Into<f64>>(parts: &[T]) -> String {
    let hours = |&minutes: &T| ((minutes.into() / 0.6).round() / 100.0).to_string();
    parts.iter().map(hours).collect::<Vec<_>>().join("+")
}

/// `09:00-17:00` on weekdays, or `MTWRFS 09:00-17:00`.
pub(crate) fn teaching_day(text: &str) -> Option<(Days, Minutes, Minutes)> {
    let (letters, hours) = text.split_at(text.find(|digit: char| digit.is_ascii_digit())?);
    let days = if letters.is_empty() { WEEKDAYS } else { days::parse(letters.trim(), Thursday::R)? };
    let (start, end) = clock::parse_span(hours).map(|(start, end)| clock::settle(start, end, true))?;
    (start < end && days.0 != 0).then_some((days, start, end))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hours_are_read_whole_or_in_parts() {
        let known: [(&str, &[u32]); 8] = [
            ("1.5E+00", &[90]),
            ("3", &[180]),
            ("1,5", &[90]),
            ("2 + 1", &[120, 60]),
            ("3+0", &[180, 0]),
            ("2 x 1.5", &[90, 90]),
            ("90 min", &[90]),
            ("2h per week", &[120]),
        ];
        known.iter().for_each(|(text, parts)| assert_eq!(parse(text).as_deref(), Some(*parts), "{text}"));
        ["", "2+", "-1", "three", "9-11", "0x2", "1e9"].iter().for_each(|text| assert_eq!(parse(text), None, "{text}"));
        assert_eq!(write(&[120u32, 90]), "2+1.5");
    }
}
