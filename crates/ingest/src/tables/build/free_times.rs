//! Tables that say when someone is free, by a flag on each row or by listing only those times.

use std::collections::{BTreeMap, BTreeSet};

use timeweave_model::{Days, Time, Weeks};

use super::Builder;
use crate::Generation;
use crate::spelling::{clock, flag, is_among, names, numbers, squash};
use crate::tables::field::{Field, Kind};
use crate::tables::habits::Habits;
use crate::tables::hints;
use crate::tables::table::{Row, Table};

/// Whether a flag, or a word in its place, says that the row's time is free.
fn is_free(row: Row) -> Option<bool> {
    let is_reversed = !row.table.has(Field::Available);
    let text = row.text(if is_reversed { Field::Busy } else { Field::Available });
    match squash(text) {
        word if is_among(&word, "available free ok can preferred") => Some(true),
        word if is_among(&word, "unavailable notavailable busy blocked cannot") => Some(false),
        _ => numbers::whole(text)
            .map_or_else(|| flag(text), |it| (it < 2).then_some(it == 1))
            .map(|yes| yes != is_reversed),
    }
}

impl<'a> Builder<'a> {
    /// The times that the tables of `unavailable` forbid, each with the row that says for whom. A row that states
    /// its time, and does not only leave it out, comes with its table's spellings.
    pub(super) fn closed_times(&mut self) -> Vec<(Row<'a>, Time, Option<Habits>)> {
        let (rows, mut closed) = (self.rows(Kind::Unavailable), Vec::new());
        for rows in rows.chunk_by(|a, b| std::ptr::eq(a.0.table, b.0.table)) {
            let table = rows[0].0.table;
            let is_flagged = table.has(Field::Available) || table.has(Field::Busy);
            let is_named = table.generation >= Generation::Second && hints::says_free(table.grid.name());
            // With no row that forbids anything, a table of free times is about the times that it leaves out.
            if (is_named && !is_flagged)
                || (table.has(Field::Available) && rows.iter().all(|it| is_free(it.0) == Some(true)))
            {
                closed.extend(self.all_but(table, rows).into_iter().map(|(row, time)| (row, time, None)));
                continue;
            }
            // An empty cell is a no only beside bare marks. Beside a written no, it was forgotten.
            let field = if table.has(Field::Available) { Field::Available } else { Field::Busy };
            let says_both = [true, false]
                .iter()
                .all(|&free| rows.iter().any(|it| !it.0.cell(field).is_empty() && is_free(it.0) == Some(free)));
            for &(row, habits) in rows {
                match is_flagged.then(|| is_free(row).filter(|_| !(says_both && row.cell(field).is_empty()))) {
                    Some(Some(true)) => self.log.leave_out(row, "times that are free"),
                    Some(None) => {
                        let cell = row.cell(field);
                        self.log
                            .reject(cell.fault("this is neither a yes nor a no", "write `yes` or `no`, or `1` or `0`"));
                    }
                    _ if marks_no_day(row) => self.log.leave_out(row, "no day is marked"),
                    _ => closed.extend(self.time_of(row, habits).map(|time| (row, time, Some(habits)))),
                }
            }
        }
        closed
    }

    /// For each one that a table names, the times that none of their rows gives.
    fn all_but(&mut self, table: &Table, rows: &[(Row<'a>, Habits)]) -> Vec<(Row<'a>, Time)> {
        let mut free: BTreeMap<_, (Row, Vec<Time>)> = BTreeMap::new();
        for &(row, habits) in rows {
            let cells = [Field::Instructor, Field::Room, Field::Section].map(|field| row.cell(field));
            let wider = [Field::Course, Field::Group, Field::Department].map(|field| row.cell(field));
            if let Some(cell) = cells.iter().flat_map(|cell| cell.items()).nth(1) {
                self.log.reject(
                    cell.fault("in a list of free times, a row is about one person or room", "give each its own rows"),
                );
            }
            let who = self.instructors.get(cells[0].text).ok_or_else(|| {
                let is_wide = cells.iter().all(|cell| cell.is_empty());
                (is_wide, if is_wide { wider } else { cells }.map(|cell| names::key(cell.text)))
            });
            let time = if marks_no_day(row) { None } else { self.time_of(row, habits) };
            free.entry(who).or_insert((row, Vec::new())).1.extend(time);
        }
        self.log.note(format!(
            "{}: it lists the times that are free, so those whom it names can have no others. If it lists the times that \
             are not, name it `unavailable` and give it no column of flags.",
            table.grid.label
        ));
        let all = self.term.all_weeks();
        free.into_values().flat_map(|(row, times)| gaps(&times, all).into_iter().map(move |time| (row, time))).collect()
    }
}

/// In a table with a column for each day, empty days are not all days.
fn marks_no_day(row: Row) -> bool {
    row.table.generation >= Generation::Second
        && row.table.has(Field::Monday)
        && row.cell(Field::Days).is_empty()
        && Habits::marked_days(|day| row.cell(day)).is_none()
}

/// What is left of the week. A short pause between two free times is free too, as a class may run through it.
fn gaps(free: &[Time], all: Weeks) -> Vec<Time> {
    const PAUSE: u16 = 15;
    let last =
        if free.iter().any(|time| time.end > clock::DAY) { timeweave_model::periods::WHOLE_DAY.1 } else { clock::DAY };
    let mut gaps: BTreeMap<(u16, u16, u64), u8> = BTreeMap::new();
    for day in 0..7 {
        let today: Vec<&Time> = free.iter().filter(|time| time.days.contains(day)).collect();
        let bounds: BTreeSet<u16> = today.iter().flat_map(|time| [time.start, time.end]).chain([0, last]).collect();
        for (&start, &end) in bounds.iter().zip(bounds.iter().skip(1)) {
            let open =
                |test: &dyn Fn(&Time) -> bool| today.iter().filter(|it| test(it)).fold(0, |all, it| all | it.weeks.0);
            let bridged =
                if end - start <= PAUSE { open(&|it| it.end == start) & open(&|it| it.start == end) } else { 0 };
            let weeks = all.0 & !open(&|time| time.start <= start && end <= time.end) & !bridged;
            if weeks != 0 {
                *gaps.entry((start, end, weeks)).or_default() |= 1 << day;
            }
        }
    }
    gaps.into_iter()
        .map(|((start, end, weeks), days)| Time { days: Days(days), start, end, weeks: Weeks(weeks) })
        .collect()
}
