//! Days of the week.

use serde::{Deserialize, Serialize};
use timeweave_model::Days;

/// How a file writes Thursday among capitals, which also settles what `TH`, `TU` and `SU` mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Thursday {
    /// A letter a day, from `MTWRFSU`.
    #[serde(alias = "r")]
    R,
    /// A letter a day, from `MTWHFSU`, so `TH` is Tuesday and Thursday.
    #[serde(alias = "h")]
    H,
    /// `TH` is Thursday, `TU` Tuesday and `SU` Sunday.
    #[serde(rename = "TH", alias = "th", alias = "Th")]
    Th,
}

pub(crate) const NAMES: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// Longer spellings come before those that they begin with.
#[rustfmt::skip]
const SHORT: [(&str, u8); 26] = [
    ("thurs", 3), ("thur", 3), ("tues", 1), ("weds", 2), ("mon", 0), ("tue", 1), ("wed", 2), ("thu", 3), ("thr", 3),
    ("fri", 4), ("sat", 5), ("sun", 6), ("mo", 0), ("tu", 1), ("we", 2), ("th", 3), ("fr", 4), ("sa", 5), ("su", 6),
    ("m", 0), ("t", 1), ("w", 2), ("r", 3), ("f", 4), ("s", 5), ("u", 6),
];

impl Thursday {
    /// The spelling that these values show, and whether they leave it in doubt.
    pub(crate) fn of<'a>(values: impl IntoIterator<Item = &'a str>) -> (Self, bool) {
        let capitals = |text: &str| text.chars().filter(|letter| letter.is_alphabetic()).collect::<String>();
        let mut values: Vec<&str> = values.into_iter().collect();
        values.sort_unstable();
        values.dedup();
        let values: Vec<String> = values.into_iter().map(capitals).collect();
        let any = |test: &dyn Fn(&str) -> bool| values.iter().any(|value| test(value));
        let only = |value: &str, letters: &str| value.chars().all(|letter| letters.contains(letter));
        if any(&|value| only(value, "MTWHFSU") && value.replace("TH", "").contains('H')) {
            (Self::H, false)
        } else if any(&|value| ["TTH", "TUTH", "WTH", "SA", "MO", "WE", "TUE"].iter().any(|sign| value.contains(sign)))
        {
            (Self::Th, false)
        } else if !any(&|value| value.contains("TH")) {
            (if any(&|value| value == "TU") { Self::Th } else { Self::R }, false)
        } else if any(&|value| value == "MW") && !any(&|value| value == "T" || value.contains('R')) {
            (Self::H, true)
        } else {
            (Self::Th, true)
        }
    }

    /// Writes days so that [`parse`] reads them back.
    pub(crate) fn write(self, days: Days) -> String {
        let names = match self {
            Self::R => ["M", "T", "W", "R", "F", "S", "U"],
            Self::H => ["M", "T", "W", "H", "F", "S", "U"],
            Self::Th => ["M", "T", "W", "TH", "F", "SA", "SU"],
        };
        let text: String = days.iter().map(|day| names[usize::from(day)]).collect();
        // Most files mean Tuesday alone by that.
        if text == "TU" { "UT".to_owned() } else { text }
    }

    /// Whether `TU` among these values is two days: all are letters of `MTWRFSU`, and in an export one has another `T`.
    pub(crate) fn has_tuesday_and_sunday(values: &[&str], is_plain: bool) -> bool {
        let lettered = values.iter().all(|text| super::is_blank(text) || Days::from_letters(text).is_some());
        let lone_t = |text: &&str| !super::is_blank(text) && text.replace("TU", "").contains('T');
        lettered && values.contains(&"TU") && (is_plain || values.iter().any(lone_t))
    }
}

/// Writes days so that they are read alike however a file writes Thursday.
pub(crate) fn write_beyond_doubt(days: Days) -> String {
    days.iter().map(|day| ["Mo", "Tu", "We", "Th", "Fr", "Sa", "Su"][usize::from(day)]).collect()
}

/// One or more days: `MWF`, `TuTh`, `Mon/Wed`, `M-F`, `-T-R---`, `1,3,5` or `YNYNYNN`.
pub(crate) fn parse(text: &str, thursday: Thursday) -> Option<Days> {
    let text = super::unify(text);
    let text = text.trim();
    let letters = match thursday {
        Thursday::R => Days::from_letters(text),
        Thursday::H => Days::from_letters(&text.replace(' ', "").replace('H', "R")),
        Thursday::Th => None,
    };
    letters.or_else(|| spelled_out(&text.to_lowercase())).filter(|days| days.0 != 0)
}

fn spelled_out(text: &str) -> Option<Days> {
    if matches!(text, "daily" | "weekdays") {
        return Some(Days(0x1f));
    }
    if (5..=7).contains(&text.len()) && text.bytes().all(|mark| matches!(mark, b'y' | b'n')) {
        return Some(Days(text.bytes().rev().fold(0, |days, mark| days << 1 | u8::from(mark == b'y'))));
    }
    if let Some(days) = range(text) {
        return Some(days);
    }
    let parts = text.split(|letter: char| letter.is_whitespace() || ",;/&+.-_|·–".contains(letter));
    parts.filter(|part| *part != "and").try_fold(0, |days, part| Some(days | run_together(part)?)).map(Days)
}

/// `M-F` is a range, but `M-W` and `Tue-Thu` name the two days of a common pattern.
fn range(text: &str) -> Option<Days> {
    let worded = text.split_once(" to ").or_else(|| text.split_once(" through "));
    let (first, last) = worded.or_else(|| text.split_once(['-', '–']))?;
    let one = |text: &str| run_together(text.trim()).filter(|days| days.count_ones() == 1);
    let (first, last) = (one(first)?, one(last)?);
    (last > first && (worded.is_some() || last / first >= 8)).then(|| Days(last - first + last))
}

fn run_together(mut text: &str) -> Option<u8> {
    let mut days = 0;
    while let Some(first) = text.bytes().next() {
        let (length, day) = if let Some(day) = NAMES.iter().position(|name| text.starts_with(name)) {
            (NAMES[day].len() + usize::from(&text[NAMES[day].len()..] == "s"), day as u8)
        } else if (b'1'..=b'7').contains(&first) {
            (1, first - b'1')
        } else {
            SHORT.iter().find(|(short, _)| text.starts_with(short)).map(|&(short, day)| (short.len(), day))?
        };
        // No day is named twice, so this is some other word.
        if days >> day & 1 == 1 {
            return None;
        }
        days |= 1 << day;
        text = &text[length..];
    }
    Some(days)
}
