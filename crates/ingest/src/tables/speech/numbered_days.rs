//! Days that are written as numbers, and which of them is Monday.

use timeweave_model::Days;

use super::List;
use crate::Fault;
use crate::spelling::dates::{self, DateOrder};
use crate::spelling::folded;
use crate::tables::field::Field;

/// The numbers of `2`, `135`, `2,4` or `1-5`, as a set.
fn numbers(text: &str) -> Option<u16> {
    let digits = folded::key(text.strip_suffix(".0").unwrap_or(text));
    let add = |set: u16, digit: char| Some(1 << digit.to_digit(9)?).filter(|bit| set & bit == 0).map(|bit| set | bit);
    let set = digits.chars().try_fold(0, add).filter(|&set| set != 0)?;
    let (first, last) = (set.trailing_zeros(), set.ilog2());
    // As with letters, `1-5` is a range, and `1-3` names the two days of a common pattern.
    let is_range =
        digits.len() == 2 && text.trim().len() <= 5 && text.matches(['-', '–']).count() == 1 && last >= first + 3;
    Some(if is_range { (2 << last) - (1 << first) } else { set })
}

/// The days of a cell, where Monday has the number `monday`.
pub(super) fn parse(text: &str, monday: u8) -> Option<Days> {
    let set = numbers(text.strip_prefix('0').filter(|rest| rest.len() == 1).unwrap_or(text))?;
    Some(Days((0..9).filter(|number| set >> number & 1 == 1).fold(0, |days, it| days | 1 << ((it + 7 - monday) % 7))))
}

/// Monday's number by the rows that have one date, if they all agree.
fn by_dates(list: &List, index: usize) -> Option<u8> {
    let dated = list.fields.iter().position(|field| *field == Some(Field::Dates))?;
    let (order, is_doubtful) = DateOrder::of(list.values(dated));
    let mut found = list.body.iter().filter(|_| !is_doubtful).filter_map(|line| {
        let text = Some(list.grid.text(line, dated)).filter(|text| dates::year_in(text).is_some())?;
        let number: i32 = list.grid.text(line, index).parse().ok().filter(|number| (0..9).contains(number))?;
        Some((number - dates::weekday(dates::parse(text, order, 2000)?)).rem_euclid(7) as u8)
    });
    let first = found.next()?;
    found.all(|other| other == first).then_some(first)
}

/// If the column's days are numbers, Monday's and a note on it, or else the question.
pub(super) fn monday(list: &List, index: usize, values: &[&str]) -> Option<Result<(u8, String), Fault>> {
    let sets: Vec<u16> = values
        .iter()
        .filter_map(|text| parse(text, 0).and(numbers(text.trim_start_matches('0')).or(Some(1))))
        .collect();
    (sets.len() * 2 > values.len()).then_some(())?;
    let all = sets.iter().fold(0, |all, set| all | set);
    let (has, speech) = (|number: u8| all >> number & 1 == 1, &list.grid.speech);
    let language = speech.language();
    let (monday, why) = match (speech.monday, by_dates(list, index)) {
        (Some(monday), _) => (monday, "as the settings say".to_owned()),
        (_, Some(monday)) => (monday, "as the dates show".to_owned()),
        _ if language.monday == Some(2) && !has(0) && !has(1) => (2, format!("as is usual in {}", language.name)),
        _ if has(8) && !has(0) && !has(1) => (2, "as they run up to 8".to_owned()),
        _ if language.week_start == 0 && has(0) && has(4) && all < 1 << 5 => (0, "as they run from 0 to 4".to_owned()),
        _ if language.week_start == 0 && !has(0) && !has(8) && (has(1) || !(has(6) || has(7))) => {
            (1, "as in most countries".to_owned())
        }
        _ => {
            let (low, high) = (all.trailing_zeros(), all.ilog2());
            let problem = format!("the days are numbered from {low} to {high}, and it is not clear which is Monday");
            let mend = "set reading.monday to its number, such as 1, or 2 if Sunday is 1; or write the days' names";
            return Some(Err(list.fault(index, values[0], problem, mend)));
        }
    };
    let mend = if speech.monday.is_none() { " If it is not, set reading.monday." } else { "" };
    let note = format!("{}: its days are numbered, and {monday} is taken to be Monday, {why}.{mend}", list.grid.label);
    Some(Ok((monday, note)))
}
