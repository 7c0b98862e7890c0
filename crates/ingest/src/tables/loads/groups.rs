//! The groups that a row of sections names, in one column or as a programme, a year and a group.

use std::collections::{BTreeMap, BTreeSet};

use crate::spelling::{is_among, is_blank, some, squash, words};
use crate::tables::entries::Entry;
use crate::tables::field::Field;
use crate::tables::log::Log;
use crate::tables::table::Row;

/// The names in a cell. `alone` are those that stand by themselves somewhere.
fn split<'a>(row: Row<'a>, field: Field, alone: &BTreeSet<&str>) -> Vec<&'a str> {
    let mut names = Vec::new();
    for item in row.text(field).split([';', '\n']).map(str::trim) {
        let parts = |marks: &[char]| item.split(marks).map(str::trim).collect::<Vec<_>>();
        let all = parts(&[',', '+', '&', '/']);
        if all.iter().all(|part| alone.contains(part)) {
            names.extend(all);
        } else {
            names.extend(parts(if row.table.plain { &[] } else { &[','] }));
        }
    }
    names.retain(|name| *name == "*" || !is_blank(name));
    names
}

/// `Year 1` or `BSc Year 1`, for each year and programme that a row names.
fn years(row: Row, alone: &BTreeSet<&str>) -> Vec<String> {
    let year = |text: &str| if text.len() <= 3 { format!("Year {text}") } else { text.to_owned() };
    let or_none = |names: Vec<String>| if names.is_empty() { vec![String::new()] } else { names };
    let years = or_none(split(row, Field::Year, alone).into_iter().map(year).collect());
    let programmes = or_none(split(row, Field::Programme, alone).into_iter().map(str::to_owned).collect());
    programmes.iter().flat_map(|it| years.iter().map(move |year| format!("{it} {year}").trim().to_owned())).collect()
}

/// The groups of each entry. `listed` are those of the `groups` table.
pub(in crate::tables) fn of_entries(entries: &[Entry], listed: &[&str], log: &mut Log) -> Vec<Vec<String>> {
    let fields = [Field::Programme, Field::Year, Field::Group];
    let cells = entries.iter().flat_map(|entry| fields.map(|field| entry.row.text(field)));
    let alone: BTreeSet<&str> = cells.flat_map(crate::spelling::items).chain(listed.iter().copied()).collect();
    let is_all = |name: &&str| *name == "*" || is_among(&squash(name), "all allgroups everyone common");
    let rows: Vec<(Vec<String>, Vec<&str>)> =
        entries.iter().map(|entry| (years(entry.row, &alone), split(entry.row, Field::Group, &alone))).collect();
    // A label that several years have, such as `A`, names a group only together with its year.
    let mut homes: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for (years, labels) in rows.iter().filter(|(years, _)| years.len() == 1 && !years[0].is_empty()) {
        labels.iter().for_each(|label| _ = homes.entry(label).or_default().insert(&years[0]));
    }
    let full = |year: &str, label: &str| {
        let recurs = homes.get(label).is_some_and(|years| years.len() > 1) || label.chars().count() == 1;
        if recurs && !listed.contains(&label) { format!("{year} {label}").trim().to_owned() } else { label.to_owned() }
    };
    let mut members: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();
    for (years, labels) in &rows {
        for (year, label) in years.iter().flat_map(|year| labels.iter().map(move |label| (year, label))) {
            let is_at_home = homes.get(label).is_none_or(|years| years.contains(year.as_str()));
            members.entry(year).or_default().extend((!is_all(label) && is_at_home).then(|| full(year, label)));
        }
    }
    let named = |(years, labels): &(Vec<String>, Vec<&str>)| -> Vec<String> {
        let mut names = Vec::new();
        for year in years {
            match members.get(year.as_str()).filter(|members| !members.is_empty()) {
                _ if !labels.is_empty() && !labels.iter().any(is_all) => {
                    names.extend(labels.iter().map(|label| full(year, label)))
                }
                _ if year.is_empty() && labels.is_empty() => {}
                Some(members) if !year.is_empty() => names.extend(members.iter().cloned()),
                _ => names.push(year.clone()),
            }
        }
        names
    };
    with_subgroups(rows.iter().map(named).collect(), listed, log)
}

/// `Year 1` stands for `Year 1 A` and `Year 1 B`, which could otherwise meet during its lectures. No name stands for all.
fn with_subgroups(named: Vec<Vec<String>>, listed: &[&str], log: &mut Log) -> Vec<Vec<String>> {
    let all = named.iter().flatten().map(String::as_str).chain(listed.iter().copied());
    let all: BTreeMap<Vec<String>, &str> = all.map(|name| (words(name), name)).collect();
    let within = |whole: &Vec<String>| -> Vec<&Vec<String>> {
        let longer = all.range(whole.clone()..).skip(1).map(|it| it.0).take_while(|it| it.starts_with(whole));
        let is_part = |rest: &[String]| rest.len() <= 3 && rest.last().is_some_and(|it| it.chars().count() <= 2);
        longer.filter(|it| whole.is_empty() || is_part(&it[whole.len()..])).collect()
    };
    let is_whole = |key: &Vec<String>| !listed.contains(&all[key]) && (key.is_empty() || within(key).len() > 1);
    let parts_of = |key| within(key).into_iter().filter(|it| !is_whole(it)).map(|it| all[it].to_owned()).collect();
    let wholes: BTreeMap<&Vec<String>, Vec<String>> =
        all.keys().filter(|key| is_whole(key)).map(|key| (key, parts_of(key))).collect();
    let said =
        wholes.iter().filter(|it| !it.0.is_empty()).map(|(key, parts)| format!("`{}` ({})", all[*key], some(parts)));
    if let said @ [_, ..] = &said.collect::<Vec<_>>()[..] {
        log.note(format!("Taken to stand for the groups whose names begin with it: {}.", some(said)));
    }
    let parts = |name: &String| wholes.get(&words(name)).cloned().unwrap_or_else(|| vec![name.clone()]);
    named.iter().map(|names| names.iter().flat_map(parts).collect()).collect()
}
