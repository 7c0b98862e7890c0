//! What each column of a grid means, going by its name and then by its values.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::field::{Field, Kind};
use super::guess;
use super::shape::{Sample, Trust};
use super::table::{Column, Evidence};
use super::vocabulary::PREFIXES;
use crate::Generation;
use crate::spelling::{is_among, squash, words};

/// A name that a column can have in one kind of table.
type Name<'a> = (Kind, Generation, &'a str);

/// The meaning and rank of each. A sheet with no header has every cell of its first rows looked up here.
static NAMES: LazyLock<FxHashMap<Name, (Field, usize)>> = LazyLock::new(|| {
    let mut all = FxHashMap::default();
    for (&kind, generation) in
        Kind::ALL.iter().flat_map(|kind| [Generation::First, Generation::Second].map(|it| (kind, it)))
    {
        let names = kind
            .columns(generation)
            .flat_map(|(field, names)| names.split_ascii_whitespace().map(move |name| (field, name)));
        names
            .enumerate()
            .for_each(|(rank, (field, name))| _ = all.entry((kind, generation, name)).or_insert((field, rank)));
    }
    all
});

/// The meaning that a header has in a table of this kind, and the meeting that it is about.
pub(crate) fn by_name(kind: Kind, header: &str, generation: Generation) -> Option<(Field, u8, Evidence)> {
    const ORDINALS: [&str; 4] = ["first 1", "second 2", "third 3", "fourth 4"];
    if header.len() > 80 {
        return None;
    }
    let exact = |name: &str| NAMES.get(&(kind, generation, name)).copied();
    let loose = |name: &str| {
        let bare = |prefix| name.strip_prefix(prefix).and_then(exact).map(|(field, rank)| (field, rank + 1000));
        exact(name).or_else(|| PREFIXES.split_ascii_whitespace().find_map(bare))
    };
    let spelled = header.replace('#', " number ").replace('&', " and ");
    if let Some((field, rank)) = loose(&squash(&spelled)) {
        return Some((field, 0, Evidence::Name(rank)));
    }
    if let Some((Field::Alternatives, rank)) = loose(squash(&spelled).trim_end_matches(|it: char| it.is_ascii_digit()))
    {
        return Some((Field::Alternatives, 0, Evidence::Name(rank)));
    }
    // Remarks such as `(minutes)` and `AM/PM` come off, and then a number that counts meetings.
    let mut words = words(spelled.split('(').next().unwrap_or_default());
    words.retain(|word| !is_among(word, "am pm ampm"));
    let ordinal = |word: &String| ORDINALS.iter().position(|names| is_among(word, names));
    let slot = words.iter().find_map(ordinal).unwrap_or(0) as u8;
    words.retain(|word| ordinal(word).is_none());
    let name = words.concat();
    if kind == Kind::Sections && name.ends_with("alternateweeks") {
        return Some((Field::Alternate, 0, Evidence::Name(2000)));
    }
    let (field, rank) = loose(&name)?;
    let fits = slot == 0 || field.is_per_meeting() || matches!(field, Field::Instructor | Field::Alternatives);
    fits.then_some((
        field,
        if kind == Kind::Sections && field.is_per_meeting() { slot } else { 0 },
        Evidence::Name(rank),
    ))
}

/// The columns that mean something. `given` has the user's word on a column, where `Some(None)` is to ignore it.
pub(super) fn recognise(
    kind: Kind,
    headers: &[String],
    samples: &[Sample],
    given: &[Option<Option<(Field, u8)>>],
    generation: Generation,
) -> Vec<Column> {
    let (mut columns, is_wary) = (Vec::new(), generation >= Generation::Second);
    let mut named: Vec<_> = headers.iter().map(|header| by_name(kind, header, generation)).collect();
    if is_wary && kind == Kind::Sections {
        tell_rooms_from_room(headers, samples, &mut named);
    }
    for (named, sample) in named.iter_mut().zip(samples) {
        if let (Some((.., Evidence::Name(rank))), Some(own)) = (named, sample.translated) {
            *rank += own;
        }
    }
    let is_plain = |index: usize| {
        let is_own =
            |field: Field| samples[index].translated.is_none() && squash(&headers[index]) == squash(field.name());
        named[index].is_none_or(|(field, ..)| is_own(field))
    };
    let plain = if (0..headers.len()).all(is_plain) { Trust::Table } else { Trust::Name };
    for index in 0..headers.len() {
        let meaning = match given[index] {
            Some(given) => given.map(|(field, slot)| (field, slot, Evidence::Setting)),
            None => named[index].and_then(|(field, slot, evidence)| {
                let field =
                    samples[index].confirm(kind, field, if is_plain(index) { plain } else { Trust::Synonym })?;
                (!is_wary || !guess::belies(&samples[index], &headers[index], field)).then_some((field, slot, evidence))
            }),
        };
        columns.extend(meaning.map(|(field, slot, evidence)| Column { index, field, slot, echo: false, evidence }));
    }
    if kind == Kind::Sections && is_wary {
        super::load_columns::refine(&mut columns, headers, samples, plain == Trust::Table, |index| {
            given[index].is_none()
        });
    }
    if kind == Kind::Sections {
        let unnamed = |index: &usize| given[*index].is_none();
        for index in (0..headers.len()).filter(unnamed) {
            if !columns.iter().any(|column| column.index == index) {
                let (sample, header) = (&samples[index], &headers[index]);
                let field = if is_wary {
                    guess::of(sample, index, header, &columns)
                } else {
                    sample.suggest(index, header, &columns)
                };
                let column = |field| Column { index, field, slot: 0, echo: false, evidence: Evidence::Values };
                columns.extend(field.map(column));
            }
        }
        if is_wary {
            guess::stand_ins(&mut columns, headers, samples, |index| given[index].is_none());
            columns.extend(guess::label(&columns, headers, samples, |index| given[index].is_none()));
        }
    }
    mark_echoes(&mut columns, samples);
    prefer_fuller_schedule(&mut columns, samples);
    columns.sort_by_key(|column| column.index);
    columns
}

/// `rooms` are those that a section may take, but in an export with times and no `room` they are where it meets now.
fn tell_rooms_from_room(headers: &[String], samples: &[Sample], named: &mut [Option<(Field, u8, Evidence)>]) {
    let is_it = |&at: &usize| squash(&headers[at]) == "rooms" && samples[at].translated.is_none();
    let Some(at) = (0..headers.len()).find(is_it) else { return };
    let others =
        || headers.iter().zip(&*named).filter(|it| *it.0 != headers[at]).filter_map(|it| Some((it.0, (*it.1)?.0)));
    let is_plain = headers[at] == "rooms" && others().all(|(header, field)| header == field.name());
    if is_plain || others().any(|(header, _)| squash(header) == "room") || !others().any(|it| it.1.is_about_time()) {
        named[at] = Some((Field::Rooms, 0, Evidence::Name(0)));
    }
}

/// Of the columns with one meaning, the best named that holds anything is read. Instructors are read from all.
fn mark_echoes(columns: &mut Vec<Column>, samples: &[Sample]) {
    columns.sort_by_key(|column| (samples[column.index].is_empty(), column.evidence, column.index));
    for place in 0..columns.len() {
        let Column { field, slot, .. } = columns[place];
        let repeated = columns[..place].iter().any(|other| (other.field, other.slot) == (field, slot));
        columns[place].echo = repeated && !matches!(field, Field::Instructor | Field::Alternatives);
    }
    columns.retain(|column| !column.echo || column.field.is_about_time() || column.field.is_about_room());
}

/// One column of whole meetings may list a meeting once, and another once for each of its rooms.
fn prefer_fuller_schedule(columns: &mut [Column], samples: &[Sample]) {
    let is_schedule = |column: &Column| column.field == Field::Schedule && column.slot == 0;
    let fullness =
        |column: &&Column| (column.evidence == Evidence::Setting, samples[column.index].entries, !column.echo);
    let fullest = columns.iter().filter(|column| is_schedule(column)).max_by_key(fullness).map(|column| column.index);
    columns
        .iter_mut()
        .filter(|column| is_schedule(column))
        .for_each(|column| column.echo = Some(column.index) != fullest);
}
