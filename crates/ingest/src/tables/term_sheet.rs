//! The sheet `term`, which lets a workbook hold its own dates. The settings under `[term]` come before it.

use super::log::Log;
use crate::grid::Grid;
use crate::spelling::squash;
use crate::{Fault, TermSettings};

const KEYS: [&str; 5] = ["name", "first_date", "last_date", "time_zone", "holidays"];

fn column(grid: &Grid, key: &str) -> Option<usize> {
    grid.lines.first()?.cells.iter().position(|header| squash(header) == squash(key))
}

pub(super) fn is_one(grid: &Grid) -> bool {
    let is_known = |header: &str| header.trim().is_empty() || KEYS.iter().any(|key| squash(key) == squash(header));
    squash(grid.name()) == "term" && grid.lines.first().is_some_and(|line| line.cells.iter().all(is_known))
}

/// Fills in what `set` leaves open.
pub(super) fn read(grid: &Grid, set: &mut TermSettings, log: &mut Log) {
    let mut stated = serde_json::Map::new();
    for (key, index) in KEYS.into_iter().filter_map(|key| Some((key, column(grid, key)?))) {
        let mut lines = grid.lines[1..].iter().filter(|line| !grid.text(line, index).is_empty()).peekable();
        let Some(row) = lines.peek().map(|line| line.number) else { continue };
        let text = lines.map(|line| grid.text(line, index)).collect::<Vec<_>>().join(";");
        match serde_json::from_value::<TermSettings>(serde_json::json!({ key: text })) {
            Ok(_) => drop(stated.insert(key.to_owned(), text.into())),
            Err(error) => {
                log.reject(Fault::new(&grid.label, error.to_string(), "correct it").at_row(row).at_value(key, text))
            }
        }
    }
    let sheet: TermSettings = serde_json::from_value(stated.into()).unwrap_or_default();
    let faults = sheet.faults();
    for (key, problem, mend) in &faults {
        let fault = Fault::new(&grid.label, problem, *mend).at_row(grid.lines.get(1).map_or(2, |line| line.number));
        log.reject(fault.at_value(key.trim_start_matches("term."), ""));
    }
    if let Some((first, last)) =
        sheet.first_date.zip(sheet.last_date).filter(|_| set.first_date.is_none() && faults.is_empty())
    {
        (set.first_date, set.last_date) = (Some(first), Some(last));
        log.note(format!("{}: the term runs from {first} to {last}.", grid.label));
    }
    set.name = set.name.take().or(sheet.name);
    set.time_zone = set.time_zone.take().or(sheet.time_zone);
    if set.holidays.is_empty() {
        set.holidays = sheet.holidays;
    }
}
