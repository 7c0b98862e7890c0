//! The language of a file as a whole, so that `Ma` is never Monday in one row and Tuesday in another.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use timeweave_model::Days;

use super::{HeaderOf, headings};
use crate::grid::{Grid, Line};
use crate::spelling::language::{Language, Languages, Word};
use crate::spelling::phrases::{Numbers, Reader};
use crate::spelling::{folded, hours, is_blank, some};
use crate::tables::field::Field;
use crate::tables::log::Log;
use crate::tables::{habits, shape};
use crate::{Fault, Generation, Settings};

/// Headers are looked for in this many rows, and the days of a grid in ten times as many.
const TOP_ROWS: usize = 30;
/// This many different cells of days are enough to tell a language by.
const MOST_CELLS: usize = 100;

/// The language that the settings name.
pub(super) fn stated<'a>(settings: &Settings, languages: &'a Languages, log: &mut Log) -> Option<&'a Arc<Language>> {
    let name = settings.later("language")?;
    if languages.find(name).is_none() {
        let codes: Vec<&str> = languages.all().map(|language| language.code.as_str()).collect();
        let mend = format!("give one of en, {}", codes.join(", "));
        log.reject(Fault::new("timeweave.toml", format!("`reading.language`: no language `{name}`"), mend));
    }
    languages.find(name)
}

/// Sets the languages of the sheets of one file.
pub(super) fn file(grids: &mut [Grid], languages: &Languages, stated: Option<&Arc<Language>>, header_of: HeaderOf) {
    // Most files need no other language, and do not wait for any to be loaded.
    let is_english = grids.iter().all(has_english_header);
    let likely = || if is_english { Vec::new() } else { of_headers(grids, languages) };
    let by_headers = stated.map_or_else(likely, |stated| vec![stated]);
    let words = by_headers.first().copied().filter(|language| !language.is_english());
    grids.iter_mut().for_each(|grid| (grid.speech.is_settled, grid.speech.words) = (true, words.cloned()));
    let (mut cells, mut are_lists) = (Vec::new(), true);
    for grid in grids.iter() {
        let own = header_of(grid).and_then(|header| days_of_list(grid, header));
        are_lists &= own.is_some();
        cells.extend(own.into_iter().flatten());
    }
    if cells.is_empty() && !are_lists && !is_english && words.is_none() {
        cells = days_of_grids(grids, languages);
    }
    let readers = of_days(&cells, &by_headers, languages, stated.is_some());
    let (first, fault) = (readers.first().map(|(language, _)| *language), disagreement(&readers, &cells));
    let words = first.filter(|first| by_headers.iter().any(|it| it.code == first.code)).or(words);
    // With no days to go by, those of the headers' language are expected.
    let days = if cells.is_empty() { words } else { first };
    let what = if words.is_some() { "it is" } else { "its days are" };
    let note = words.or(days).zip(grids.first()).map(|(language, grid)| {
        format!("{}: {what} read as {}. If that is wrong, set reading.language.", grid.file, language.name)
    });
    for grid in grids {
        (grid.speech.words, grid.speech.days) = (words.cloned(), days.cloned());
        grid.speech.notes.extend(note.clone().filter(|_| stated.is_none()));
        grid.speech.faults.extend(fault.clone().filter(|fault| fault.file == grid.label));
    }
}

fn filled(line: &Line) -> impl Iterator<Item = &str> {
    line.cells.iter().map(str::trim).filter(|cell| !cell.is_empty() && cell.len() < 200)
}

/// Whether one of the first rows heads a list in English: all of it, or its days and times, or its rooms and seats.
fn has_english_header(grid: &Grid) -> bool {
    use Field::*;
    grid.lines.iter().take(5).enumerate().any(|(place, line)| {
        let fields: Vec<Option<Field>> = filled(line).map(|header| headings::field(header, None)).collect();
        let has = |wanted: &[Field]| fields.iter().flatten().any(|field| wanted.contains(field));
        let has_days = has(&[Days, Schedule]) || (has(&[Wednesday]) && has(&[Thursday]));
        let is_whole = || place == 0 && fields.len() > 1 && filled(line).all(headings::is_english);
        (has_days && has(&[Start, Time, Schedule]))
            || (has(&[Room, RoomNumber]) && has(&[Capacity, Limit, Size]) && !has(&[Start, Time]))
            || is_whole()
    })
}

/// Whether the first row has a header that this language has and English has not.
pub(super) fn has_header_in(grid: &Grid, language: &Language) -> bool {
    let is_foreign = |cell: &str| language.heading(cell).is_some() && !headings::is_english(cell);
    grid.lines.first().is_some_and(|line| filled(line).any(is_foreign))
}

/// The languages that know most of the headers, if they know more than English does.
fn of_headers<'a>(grids: &[Grid], languages: &'a Languages) -> Vec<&'a Arc<Language>> {
    let all: Vec<&Arc<Language>> = languages.with_headers().collect();
    let mut scores = vec![0; all.len()];
    for grid in grids {
        let mut best = vec![0; all.len()];
        for line in grid.lines.iter().take(TOP_ROWS) {
            let worded = || filled(line).filter(|cell| cell.contains(char::is_alphabetic));
            let bare = |cell: &str| folded::key(cell.split(['(', '（']).next().unwrap_or(cell));
            let keys: Vec<String> = worded().map(bare).collect();
            let mut in_english = None;
            for (language, best) in all.iter().zip(&mut best) {
                let is_known = |key: &String| language.heading_of_key(key).is_some();
                if keys.iter().filter(|key| is_known(key)).count() < 2 {
                    continue;
                }
                let in_english: &Vec<bool> =
                    in_english.get_or_insert_with(|| worded().map(headings::is_english).collect());
                let only = |foreign: bool| {
                    let own =
                        keys.iter().zip(in_english).filter(|&(key, &it)| is_known(key) == foreign && it != foreign);
                    own.map(|(key, _)| key).collect::<FxHashSet<_>>().len()
                };
                if only(true) > only(false).max(1) {
                    *best = only(true).max(*best);
                }
            }
        }
        scores.iter_mut().zip(best).for_each(|(score, best)| *score += best);
    }
    let most = scores.iter().copied().max().filter(|&most| most > 0);
    all.into_iter().zip(scores).filter(|(_, score)| Some(*score) == most).map(|(language, _)| language).collect()
}

/// A cell that should name days, and where it stands.
struct Cell<'a> {
    text: &'a str,
    grid: &'a Grid,
    row: u32,
    header: &'a str,
}

/// The cells with words in the columns that should have days, unless the grid is no list.
fn days_of_list(grid: &Grid, header: usize) -> Option<Vec<Cell<'_>>> {
    let (line, language) = (&grid.lines[header], grid.speech.language());
    let field =
        |header: &str| headings::field(headings::one(header, language).as_ref().map_or(header, |it| &it.0), None);
    let fields: Vec<Option<Field>> = line.cells.iter().map(|header| field(header.trim())).collect();
    let (mut cells, mut seen) = (Vec::new(), FxHashSet::default());
    for (index, field) in fields.iter().enumerate() {
        if !matches!(field, Some(Field::Days | Field::Schedule | Field::Time | Field::PreferredDays)) {
            continue;
        }
        let own = grid.lines[header + 1..].iter().map(|row| (row.number, grid.text(row, index)));
        let is_of_days = fields[index] == Some(Field::Days);
        let own = own.flat_map(|(row, text)| {
            let parts = if is_of_days { super::entries(text).collect() } else { vec![text] };
            parts.into_iter().map(move |part| (row, part))
        });
        let is_worded =
            |text: &str| text.contains(char::is_alphabetic) && !is_blank(text) && !language.is(text, Word::Tba);
        let own = own.filter(|(_, text)| seen.insert(*text)).take(MOST_CELLS);
        let own = own.filter(|(_, text)| {
            is_worded(text) && hours::span(text, language).is_none() && hours::one(text, language).is_none()
        });
        cells.extend(own.map(|(row, text)| Cell { text, grid, row, header: grid.text(line, index) }));
    }
    let is_list = fields.iter().flatten().filter(|field| !Field::WEEKDAYS.contains(field)).count() >= 2;
    let has_days = fields.iter().flatten().any(|field| matches!(field, Field::Days | Field::Schedule));
    (!cells.is_empty() || (is_list && (has_days || fields.len() > 12 || grid.lines.len() > 10 * TOP_ROWS)))
        .then_some(cells)
}

/// The cells and names of sheets that are a day in some language, if one language has three different days in them.
fn days_of_grids<'a>(grids: &'a [Grid], languages: &Languages) -> Vec<Cell<'a>> {
    let (mut cells, mut seen) = (Vec::new(), FxHashSet::default());
    for grid in grids {
        let lines = grid.lines.iter().take(10 * TOP_ROWS);
        let texts = lines.flat_map(|line| filled(line).map(|text| (line.number, text))).chain([(1, grid.name())]);
        // A date may follow the day.
        let texts = texts.map(|(row, text)| {
            (
                row,
                text.split_once([' ', '\n', ','])
                    .filter(|it| it.1.len() > 2 && shape::has_digit(it.1))
                    .map_or(text, |it| it.0),
            )
        });
        let texts = texts.filter(|(_, text)| (2..30).contains(&text.len()) && text.starts_with(char::is_alphabetic));
        let texts = texts.filter(|(_, text)| seen.insert(*text)).take(20 * MOST_CELLS);
        cells.extend(texts.map(|(row, text)| Cell { text, grid, row, header: "days" }));
    }
    let keys: Vec<String> = cells.iter().map(|cell| folded::phrase(cell.text)).collect();
    let day = |language: &Language, key: &String| language.day_names.iter().find(|it| it.0 == *key).map(|it| it.1);
    let days =
        |language: &Language| keys.iter().filter_map(|key| day(language, key)).fold(0u8, |all, it| all | 1 << it);
    let english = days(Language::english()).count_ones();
    let others = languages.all().take_while(|_| english < 5 && !keys.is_empty());
    let best =
        others.map(|language| (days(language).count_ones(), language)).reduce(|a, b| if b.0 > a.0 { b } else { a });
    let best = best.filter(|(count, _)| *count > english.max(2)).map_or(Language::english(), |(_, language)| language);
    cells.into_iter().zip(&keys).filter(|(_, key)| day(best, key).is_some()).map(|(cell, _)| cell).collect()
}

/// A language, and the days that it makes of each cell.
type Readers<'a> = Vec<(&'a Arc<Language>, Vec<Vec<Days>>)>;

/// The languages that read the most of these cells. There are none if English does as well as any.
fn of_days<'a>(cells: &[Cell], likely: &[&'a Arc<Language>], all: &'a Languages, is_stated: bool) -> Readers<'a> {
    let has_days = |text: &str| habits::meetings(text, Generation::LATEST).iter().any(|parts| !parts.days.is_empty());
    let english = cells.iter().filter(|cell| shape::is_days(cell.text) || has_days(cell.text)).count();
    let count = |days: &Vec<Vec<Days>>| days.iter().filter(|days| !days.is_empty()).count();
    let best = |languages: Vec<&'a Arc<Language>>, least: usize| {
        let read = |language: &'a Arc<Language>| {
            let words = likely.first().copied().unwrap_or(language);
            let reader = Reader { days: language, words, numbers: Numbers { are_periods: false, are_packed: true } };
            (language, cells.iter().map(|cell| reader.days_in(cell.text)).collect())
        };
        let mut readers: Readers = languages.into_iter().filter(|it| !it.is_english()).map(read).collect();
        let most = readers.iter().map(|(_, days)| count(days)).max().unwrap_or(0).max(least);
        readers.retain(|(_, days)| count(days) == most);
        readers
    };
    let mut readers = best(likely.to_vec(), english.max(1));
    let read = readers.first().map_or(english, |(_, days)| count(days));
    if !is_stated && read * 10 < cells.len() * 9 {
        let others = best(all.all().collect(), read.max(cells.len() / 2) + 1);
        readers = if others.is_empty() { readers } else { others };
    }
    readers
}

/// Asks for the language where those that read the days do not agree on them.
fn disagreement(readers: &Readers, cells: &[Cell]) -> Option<Fault> {
    let (_, first) = readers.first()?;
    let place = (0..cells.len()).find(|&place| readers.iter().any(|(_, days)| days[place] != first[place]))?;
    let meaning = |(language, days): &(&Arc<Language>, Vec<Vec<Days>>)| {
        let days = days[place].first().map(|&days| crate::spelling::day_names::plain(days))?;
        Some(format!("{days} in {} (`{}`)", language.name, language.code))
    };
    let problem =
        format!("the language of the days is not clear: this is {}", some(readers.iter().filter_map(meaning)));
    let Cell { text, grid, row, header } = cells[place];
    let mend = format!("set reading.language, as in reading.language = \"{}\"", readers[0].0.code);
    Some(Fault::new(&grid.label, problem, mend).at_row(row).at_value(header, text))
}
