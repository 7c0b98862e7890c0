//! The name of a term, some years on.

use super::shift::Shift;

/// `Fall 2019` for `Fall 2018`, and likewise `2022-23 Sem 1`, `19/FA` and `202610`. Only numbers that can be the old
/// term's year, or one beside it, are moved.
pub(super) fn moved(name: &str, shift: &Shift) -> String {
    let Some((years, (old, _))) = shift.years().zip(shift.old) else { return name.to_owned() };
    let near = (old.year() - 2)..=(old.year() + 2);
    let number = |digits: &str, from: i16| Some(digits.parse::<i16>().ok()? + from).filter(|year| near.contains(year));
    let (mut moved, mut rest) = (String::new(), name);
    while let Some(start) = rest.find(|digit: char| digit.is_ascii_digit()) {
        let length = rest[start..].find(|digit: char| !digit.is_ascii_digit()).unwrap_or(rest.len() - start);
        let digits = &rest[start..start + length];
        moved += &rest[..start];
        moved += &match (digits.get(..4).and_then(|year| number(year, 0)), length) {
            (Some(year), _) => format!("{}{}", year + years, &digits[4..]),
            (None, 2) => number(digits, 2000).map_or(digits.to_owned(), |year| format!("{:02}", (year + years) % 100)),
            (None, _) => digits.to_owned(),
        };
        rest = &rest[start + length..];
    }
    moved + rest
}
