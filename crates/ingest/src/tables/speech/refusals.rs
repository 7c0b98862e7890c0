//! Lists whose every cell can be read, and whose rows would still seem to clash where they do not.

use super::{List, headings, mostly};
use crate::Fault;
use crate::spelling::language::Word;
use crate::spelling::periods;
use crate::spelling::phrases::Numbers;
use crate::tables::field::Field;

/// Some countries count the afternoon's periods from 1 again. They would seem to clash with the morning's.
pub(super) fn shifts(list: &List, index: usize, numbers: Numbers) -> Option<Fault> {
    let language = list.grid.speech.language();
    let half = |text: &str| [Word::Am, Word::Pm].into_iter().position(|word| language.is(text, word));
    let is_shift = |&at: &usize| list.fields[at].is_none() && mostly(&list.values(at), |text| half(text).is_some());
    let shift = (0..list.fields.len()).find(is_shift)?;
    let mut taken = [0u32; 2];
    for line in list.body {
        let set = periods::parse(list.grid.text(line, index), language, numbers.are_packed);
        if let Some((half, set)) = half(list.grid.text(line, shift)).zip(set) {
            taken[half] |= set.0;
        }
    }
    let text = list.values(shift).into_iter().find(|text| half(text) == Some(1))?;
    let problem = format!("the periods in `{}` start again in each part of the day", list.headers[index]);
    let mend = "number them through the whole day, or give clock times in columns `start` and `end`";
    (taken[0] & taken[1] & 0b1110 != 0).then(|| list.fault(shift, text, problem, mend))
}

/// In a timetable of examinations many classes share a room, and one class has many. Its rows would be false clashes.
pub(super) fn examinations(list: &List, english: &[String], has_clock: bool) -> Option<Fault> {
    let index = english.iter().position(|heading| heading == headings::EXAM_DATE)?;
    let has_periods = english.iter().any(|heading| heading.ends_with("period"));
    let problem = "this is a timetable of examinations, each on one date, and no list of weekly classes";
    let mend = format!("give the classes' timetable, or set table = \"ignore\" under [files.\"{}\"]", list.grid.key());
    let first = *list.values(index).first()?;
    let has_other_times = list.fields.contains(&Some(Field::Days)) && (has_clock || has_periods);
    (!has_other_times).then(|| list.fault(index, first, problem, mend))
}
