//! Counts, lengths of time and sets of weeks.

use timeweave_model::{Minutes, Weeks};

use super::{is_among, squash, unify, words};

/// A whole number, also as a spreadsheet may save one: `30.0`, `30,00`, `3E+01` or `1,200`.
pub(crate) fn whole(text: &str) -> Option<u32> {
    let text = unify(text);
    let text = text.trim();
    if let Ok(number) = text.parse() {
        return Some(number);
    }
    if text.contains(['e', 'E']) {
        let is_whole = |number: &f64| number.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(number);
        return text.parse().ok().filter(is_whole).map(|number| number as u32);
    }
    let (front, back) = text.split_once(['.', ',', ' '])?;
    let front: u32 = front.parse().ok()?;
    let zeros = !back.is_empty() && back.bytes().all(|digit| digit == b'0');
    // `1.000` is a thousand in some places and one in others. A class or a room of one is the likelier.
    if zeros && (back.len() != 3 || text.contains('.')) {
        return Some(front);
    }
    let thousands = back.len() == 3 && back.bytes().all(|digit| digit.is_ascii_digit()) && !text.contains('.');
    front.checked_mul(1000)?.checked_add(back.parse().ok().filter(|_| thousands)?)
}

/// A length of at most a day: `90`, `90 min`, `1:30`, `1.5 hours` or `1h30`.
pub(crate) fn length(text: &str) -> Option<Minutes> {
    const HOURS: &str = "h hr hrs hour hours";
    const MINUTES: &str = "m min mins minute minutes";
    let text = &*unify(text);
    let decimal_hours = || {
        let (number, unit) = text.split_at(text.find(char::is_alphabetic)?);
        let hours: f64 = number.trim().replace(',', ".").parse().ok()?;
        (is_among(&squash(unit), HOURS) && hours >= 0.0).then(|| (hours * 60.0).round() as u32)
    };
    let in_parts = || {
        let sum = |hours: &str, minutes: &str| whole(hours)?.checked_mul(60)?.checked_add(whole(minutes)?);
        let words = words(text);
        match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            _ if text.contains(['-', '.', ',']) => None,
            [minutes, unit] if is_among(unit, MINUTES) => whole(minutes),
            [hours, minutes] | [hours, minutes, "00"] if text.contains(':') => sum(hours, minutes),
            [hours, unit, minutes] | [hours, unit, minutes, _] if is_among(unit, HOURS) => sum(hours, minutes),
            _ => None,
        }
    };
    whole(text).or_else(decimal_hours).or_else(in_parts).filter(|&minutes| minutes <= 24 * 60)?.try_into().ok()
}

/// `odd`, `even`, or ranges such as `1-7;9`. Odd and even weeks run on past the end of any term.
pub(crate) fn weeks(text: &str) -> Option<Weeks> {
    const ODD: u64 = 0x5555_5555_5555_5555;
    let text = unify(text).to_lowercase().replace(['–', '—'], "-").replace(" to ", "-");
    let (mut listed, mut kept) = (0, u64::MAX);
    let text = ["weeks", "week", "wks", "wk"].iter().fold(text, |text, word| text.replace(word, " "));
    let text = text.split('-').map(str::trim).collect::<Vec<_>>().join("-");
    for item in text.split([';', ',', ' ']).filter(|item| !item.is_empty()) {
        match item {
            "odd" => kept &= ODD,
            "even" => kept &= !ODD,
            "all" | "every" | "weekly" => {}
            _ => {
                let (first, last) = item.split_once('-').unwrap_or((item, item));
                let (first, last): (u8, u8) = (first.parse().ok()?, last.parse().ok()?);
                if first == 0 || first > last || last > Weeks::MAX {
                    return None;
                }
                listed |= Weeks::first(last).0 & !Weeks::first(first - 1).0;
            }
        }
    }
    Some(Weeks(if listed == 0 { kept } else { listed & kept })).filter(|weeks| weeks.0 != 0)
}
