//! The limit on a term's weeks, where only its sections say how long it is.

use jiff::ToSpan;
use jiff::civil::Date;
use timeweave_model::Weeks;

use crate::limits::latest_end;
use crate::tables::entries::Entry;
use crate::tables::field::Field;
use crate::{Fault, Generation};

/// Whether these are odd, even or all weeks.
pub(super) fn is_endless(weeks: Weeks, generation: Generation) -> bool {
    const ODD: u64 = u64::MAX / 3;
    match generation {
        Generation::First => weeks.0 >> (Weeks::MAX - 2) != 0,
        _ => [ODD, !ODD, u64::MAX].contains(&weeks.0),
    }
}

/// The last date that can belong to a term which starts on `first`.
pub(super) fn horizon(first: Date, generation: Generation) -> Date {
    if generation == Generation::First { first.saturating_add(62.weeks()) } else { latest_end(first) }
}

/// A fault if most sections run for longer than a term can. A few that do are taken for slips.
pub(super) fn too_long(entries: &[Entry]) -> Option<Fault> {
    let range =
        |entry: &Entry| entry.pieces.iter().filter_map(|it| it.dates).find(|it| it.0 != Date::MIN && it.1 != Date::MAX);
    let dated: Vec<_> = entries.iter().filter_map(|entry| Some((entry, range(entry)?))).collect();
    let long: Vec<_> = dated.iter().filter(|(_, (first, last))| *last > latest_end(*first)).collect();
    let (entry, (first, last)) = long.first().filter(|_| 2 * long.len() > dated.len())?;
    let problem = format!("it runs from {first} to {last}, and a term has at most {} weeks", Weeks::MAX);
    Some(entry.row.cell(Field::Section).fault(problem, "check the years, or set term.first_date and term.last_date"))
}
