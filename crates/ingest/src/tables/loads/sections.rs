//! From a row of a load to its sections: one, or one for each of lecture, tutorial and lab.

use rustc_hash::FxHashMap;
use timeweave_model::{Minutes, counted};

use crate::Settings;
use crate::spelling::{is_blank, squash, weekly_hours as hours};
use crate::tables::entries::Entry;
use crate::tables::field::Field;
use crate::tables::load_rows::{Load, PARTS, asks_for_times, has_hours, is_hours};
use crate::tables::log::Log;
use crate::tables::pieces::Piece;
use crate::tables::table::{Cell, Row, Table};

/// What a class is taken to need where no column gives hours.
const USUAL_HOURS: &str = "2";
/// No class has more in a week.
const MOST_MINUTES: u32 = 60 * 60;
/// If most classes have more than this, the hours are those of the term.
const MANY_MINUTES: u32 = 12 * 60;

/// Each component's name, cell and parts of hours.
type Stated<'a> = Vec<(&'static str, Cell<'a>, Vec<u32>)>;

fn stated<'a>(row: Row<'a>, log: &mut Log) -> Stated<'a> {
    let mut read = |component, cell: Cell<'a>| {
        let warned = log.warnings_so_far();
        let parts = log.parsed(cell, hours::parse, "a number of hours a week", "`3`, `1.5` or `2+1`");
        log.lose_since(warned);
        if parts.is_none() && is_blank(cell.text) && cell.text.contains(char::is_alphabetic) {
            log.warn(cell.fault("this is no number, so it is taken as no hours", "give the hours, or empty it"));
        }
        Some((component, cell, parts?.into_iter().filter(|&minutes| minutes > 0).collect::<Vec<_>>()))
    };
    let whole = row.cell(Field::Hours);
    // `3-1-2` under `L-T-P`, or `2+2` under `T+U`, gives the components in their usual order.
    let is_by_component = ["ltp", "ltpc", "tu", "tul"].contains(&&*squash(whole.header));
    let mut found: Stated = if is_by_component {
        let cells = whole.text.split(['-', '+', ':', '/']).map(|text| whole.part(text.trim()));
        PARTS.iter().zip(cells).filter_map(|(&(_, component), cell)| read(component, cell)).collect()
    } else {
        PARTS.iter().filter_map(|&(field, component)| read(component, row.cell(field))).collect()
    };
    found.retain(|(.., parts)| !parts.is_empty());
    if found.is_empty() && !is_by_component {
        found.extend(read("", whole).filter(|(.., parts)| !parts.is_empty()));
    } else if let Some(total) = hours::parse(whole.text).filter(|_| !is_by_component)
        && total.iter().sum::<u32>() != found.iter().flat_map(|(.., parts)| parts).sum::<u32>()
    {
        log.warn(
            whole.fault("this is not the sum of the lecture, tutorial and lab hours, which are used", "correct it"),
        );
    }
    found
}

/// The weeks over which a table's hours are spread: 1, unless they are those of the whole term.
fn weeks_of(table: &Table, settings: &Settings, log: &mut Log) -> Option<u32> {
    let columns = table.columns.iter().filter(|column| is_hours(column.field));
    let cells = columns.flat_map(|column| table.all_rows().map(|row| row.at(column)));
    let totals = cells.filter_map(|cell| Some((hours::parse(cell.text)?.iter().sum::<u32>(), cell)));
    let (many, few): (Vec<_>, Vec<_>) = totals.filter(|it| it.0 > 0).partition(|it| it.0 > MANY_MINUTES);
    let Some(&(_, cell)) = many.first().filter(|_| many.len() > few.len().max(1)) else { return Some(1) };
    if crate::tables::hints::says(cell.header, "week weekly wk") {
        return Some(1);
    }
    let Some(weeks) = settings.term.weeks else {
        let mend =
            "set term.weeks to the weeks of teaching, and they are divided by it; or head the column `hours per week`";
        log.reject_table(cell.fault("most of these hours are too many for a week, so they may be the term's", mend));
        return None;
    };
    log.note(format!(
        "{}: the hours are taken to be the term's, and are divided by its {weeks} weeks, to the nearest half hour.",
        table.grid.label
    ));
    Some(weeks.into())
}

/// Gives each entry of a load its hours, and makes an entry for each of its components.
pub(super) fn expand<'a>(entries: Vec<Entry<'a>>, settings: &Settings, log: &mut Log) -> Vec<Entry<'a>> {
    let mut weeks: FxHashMap<*const Table, Option<u32>> = FxHashMap::default();
    let mut expanded = Vec::with_capacity(entries.len());
    for entry in entries {
        let (row, lacks_hours) = (entry.row, entry.habits.lacks_hours);
        if !lacks_hours && !has_hours(row.table) {
            expanded.push(entry);
            continue;
        }
        let is_first = !weeks.contains_key(&std::ptr::from_ref(row.table));
        let weeks = *weeks.entry(row.table).or_insert_with(|| weeks_of(row.table, settings, log));
        let mut stated = stated(row, log);
        if lacks_hours {
            let set = settings.later("hours");
            stated.extend(hours::parse(set.unwrap_or(USUAL_HOURS)).map(|parts| ("", row.cell(Field::Course), parts)));
            if is_first && set.is_none() {
                log.omissions.remark(format!(
                    "{} gives no hours, so each class is taken to meet for {USUAL_HOURS} hours a week. Add a column \
                     `hours`, or set reading.hours.",
                    row.table.grid.label
                ));
            }
        }
        if !asks_for_times(row, lacks_hours) {
            expanded.extend(share_out(entry, &stated));
        } else if stated.is_empty() {
            log.tally(row, "rows with no hours need no time");
            expanded.push(Entry { pieces: Vec::new(), load: Some(Load::default()), ..entry });
        } else {
            for (component, cell, parts) in stated {
                let minutes = a_week(cell, &parts, weeks, log);
                expanded.push(Entry { load: Some(Load { component, minutes }), ..entry.clone() });
            }
        }
    }
    expanded
}

fn a_week(cell: Cell, parts: &[u32], weeks: Option<u32>, log: &mut Log) -> Vec<Minutes> {
    let parts: Vec<u32> = match weeks {
        None => return vec![60],
        Some(1) => parts.to_vec(),
        Some(weeks) => parts.iter().map(|minutes| ((minutes / weeks + 15) / 30).max(1) * 30).collect(),
    };
    let is_too_long =
        parts.iter().sum::<u32>() > MOST_MINUTES || (parts.len() > 1 && parts.iter().any(|&it| it > 1440));
    if is_too_long || parts.iter().any(|&minutes| minutes < 10) {
        log.reject(
            cell.fault("a class cannot have these hours in a week", "give hours, not minutes, like `3` or `1.5`"),
        );
        return vec![60];
    }
    if parts.len() > 7 {
        let problem = format!("this makes {}, and each needs a day of its own", counted(parts.len(), "meeting"));
        log.reject(cell.fault(problem, "give fewer and longer ones"));
    }
    parts.into_iter().map(|minutes| minutes as Minutes).collect()
}

/// A row that has come back with its times lists the meetings of its components in order.
fn share_out<'a>(entry: Entry<'a>, stated: &Stated) -> Vec<Entry<'a>> {
    let length = |piece: &Piece| f64::from(piece.shape.0) * f64::from(piece.shape.1);
    let hours = |stated: &[(_, _, Vec<u32>)]| f64::from(stated.iter().flat_map(|it| &it.2).sum::<u32>());
    if stated.len() < 2 || entry.pieces.len() < stated.len() {
        let component = if let [(component, ..)] = stated[..] { component } else { "" };
        return vec![Entry { load: Some(Load { component, minutes: Vec::new() }), ..entry }];
    }
    let (mut start, all) = (0, entry.pieces.iter().map(length).sum::<f64>());
    let component = |(place, &(component, ..)): (usize, &(&'static str, _, _))| {
        let share = all * hours(&stated[..=place]) / hours(stated);
        let miss = |&end: &usize| (entry.pieces[..end].iter().map(length).sum::<f64>() - share).abs() as u64;
        let end = (start + 1..=entry.pieces.len() + place + 1 - stated.len()).min_by_key(miss).unwrap_or(start);
        let pieces = entry.pieces[std::mem::replace(&mut start, end)..end].to_vec();
        Entry { pieces, load: Some(Load { component, minutes: Vec::new() }), ..entry.clone() }
    };
    stated.iter().enumerate().map(component).collect()
}
