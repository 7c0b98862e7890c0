//! Teaching loads: which tables are loads, and the sections and groups that their rows make.

mod groups;
mod names;
mod sections;

pub(super) use groups::of_entries as groups;

use super::entries::Entry;
use super::field::{Field, Kind};
use super::load_rows::{has_hours, lacks_hours};
use super::log::Log;
use super::recognise;
use super::table::Table;
use crate::{Generation, Settings};

/// The entries, with one for each section that a row of a load stands for.
pub(super) fn sections<'a>(entries: Vec<Entry<'a>>, settings: &Settings, log: &mut Log) -> Vec<Entry<'a>> {
    let mut entries = sections::expand(entries, settings, log);
    names::name(&mut entries);
    entries
}

/// Where no table holds sections, takes the loads for them. Beside a timetable they are a catalogue, or its groups.
pub(super) fn promote(tables: &mut Vec<Table>, strays: &mut Vec<Table>, log: &mut Log) {
    if log.generation() == Generation::First || tables.iter().any(|table| table.kind == Kind::Sections) {
        return;
    }
    let as_load = |table: &Table| {
        let may_be = !table.grid.is_hidden && !table.is_stated && table.kind != Kind::Requests;
        let mut load = may_be.then(|| recognise::as_sections(table.clone()))?;
        load.plain = load.has_plain_names();
        let is_named = Kind::Sections.lacks(|field| load.has(field)).is_none();
        (is_named && (has_hours(&load) || lacks_hours(&load))).then_some(load)
    };
    let mut loads = Vec::new();
    for list in [&mut *tables, strays] {
        list.retain(|table| as_load(table).map(|load| loads.push(load)).is_none());
    }
    // A list of courses beside the load repeats its hours.
    let is_staffed = |table: &Table| table.has(Field::Instructor) || table.has(Field::Group);
    let rank = |table: &Table| (is_staffed(table), has_hours(table));
    let best = loads.iter().map(rank).max();
    for load in loads {
        log.unskip(&load.grid.label);
        if Some(rank(&load)) == best {
            tables.push(load);
        } else {
            log.skip(&load.grid.label, "another table gives the teaching load more fully");
        }
    }
}
