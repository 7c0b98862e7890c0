//! A class that an export moves for one day, by cutting its dates around that day.
//!
//! Clashes and calendars go by whole weeks. So the other days of that week become a meeting of their own, or the class
//! would seem to hold its usual room on the one day too.

use jiff::ToSpan;
use jiff::civil::Date;
use rustc_hash::FxHashMap;
use timeweave_model::Days;

use super::pieces::Piece;
use crate::spelling::dates::weekday;

/// The part of a piece that stands in no cell of its own, and so is never written back.
pub(super) const REMNANT: usize = usize::MAX;

/// `rows` has the section's name and the meetings of each row.
pub(super) fn part_weeks(rows: Vec<(&str, &mut Vec<Piece>)>) {
    let mut single: FxHashMap<&str, Vec<Date>> = FxHashMap::default();
    for (name, pieces) in &rows {
        for (date, _) in pieces.iter().filter_map(|piece| piece.dates).filter(|(first, last)| first == last) {
            single.entry(name).or_default().push(date);
        }
    }
    for (name, pieces) in rows {
        for &date in single.get(name).into_iter().flatten() {
            let remnants: Vec<Piece> = pieces.iter_mut().filter_map(|piece| cut(piece, date)).collect();
            pieces.extend(remnants);
        }
    }
}

/// Takes the week of `date` off a piece that would meet on that day but stops just short of it.
fn cut<'a>(piece: &mut Piece<'a>, date: Date) -> Option<Piece<'a>> {
    let ((days, start, end), (first, last)) = piece.now.zip(piece.dates)?;
    let monday = date.checked_sub(weekday(date).days()).ok()?;
    let sunday = monday.checked_add(6.days()).ok()?;
    let (kept, taken) = match () {
        () if !days.contains(weekday(date) as u8) => return None,
        () if first < monday && (monday..date).contains(&last) => ((first, monday.yesterday().ok()?), (monday, last)),
        () if last > sunday && first > date && first <= sunday => ((sunday.tomorrow().ok()?, last), (first, sunday)),
        () => return None,
    };
    let left = Days(days.0 & (weekday(taken.0)..=weekday(taken.1)).fold(0, |days, day| days | 1 << day));
    // The two share their cells, so neither can move without the other.
    (piece.dates, piece.is_pinned) = (Some(kept), piece.is_pinned || left.0 != 0);
    let (now, shape) = (Some((left, start, end)), (left.count(), end - start));
    (left.0 != 0).then(|| Piece { part: REMNANT, now, shape, dates: Some(taken), ..piece.clone() })
}
