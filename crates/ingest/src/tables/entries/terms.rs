//! Which term of a file is read, and which rows of its other terms fall within it.

use std::collections::BTreeMap;

use jiff::civil::Date;
use rustc_hash::FxHashMap;
use timeweave_model::counted;

use super::Entry;
use crate::spelling::{some, squash};
use crate::tables::field::Field;
use crate::tables::habits::{self, Habits};
use crate::tables::log::Log;
use crate::tables::table::Row;
use crate::tables::term_names;
use crate::{Fault, Generation, Settings};

/// A term's dates and weeks are told by about this many of its rows.
const SAMPLE: usize = 200;
/// A column with more names than this holds no terms, and comparing them all would take long.
const MOST_TERMS: usize = 200;

/// What a row's term is to the one that is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tie<'a> {
    Same,
    Spelling,
    /// A part of it, with the words that say which.
    Part(&'a str),
    /// It runs in this term and beyond it.
    Around,
    Other(&'a str),
}

/// When the classes of a term, or of a row, are held.
#[derive(Clone, Copy, Default)]
struct Extent {
    dates: Option<(Date, Date)>,
    weeks: u64,
}

impl Extent {
    fn of_row(row: Row, habits: Habits) -> Self {
        let whole = habits::meetings(row.text(Field::Schedule), habits.generation);
        let within = whole.first().map(|parts| row.cell(Field::Schedule).part(parts.dates)).filter(|it| !it.is_empty());
        let [range, first, last] = [Field::Dates, Field::FirstDate, Field::LastDate].map(|field| row.cell(field));
        let mut unheard = Log::default();
        let dates = habits.dates(within.unwrap_or(range), first, last, &mut unheard);
        Self {
            dates: dates.filter(|dates| dates.0 != Date::MIN && dates.1 != Date::MAX),
            weeks: Habits::weeks(row.cell(Field::Weeks), &mut unheard).map_or(0, |weeks| weeks.0),
        }
    }

    /// A few rows that start early or end late do not stretch it.
    fn of_rows(rows: &[(Row, Habits)]) -> Self {
        let each: Vec<Self> = rows.iter().step_by(rows.len() / SAMPLE + 1).map(|it| Self::of_row(it.0, it.1)).collect();
        let (mut firsts, mut lasts): (Vec<Date>, Vec<Date>) = each.iter().filter_map(|it| it.dates).unzip();
        firsts.sort_unstable();
        lasts.sort_unstable_by(|a, b| b.cmp(a));
        let dates = firsts.get(firsts.len() / 10).copied().zip(lasts.get(lasts.len() / 10).copied());
        Self { dates, weeks: each.iter().fold(0, |weeks, it| weeks | it.weeks) }
    }

    /// How many days both have, if both have dates.
    fn shared_days(self, other: Self) -> Option<i64> {
        let (a, b) = self.dates.zip(other.dates)?;
        Some(a.1.min(b.1).duration_since(a.0.max(b.0)).as_hours() / 24 + 1)
    }

    fn meets(self, other: Self) -> bool {
        self.shared_days(other).map_or(self.weeks & other.weeks != 0, |days| days > 0)
    }
}

/// The term that is read.
#[derive(Default)]
pub(super) struct Choice<'a> {
    pub name: Option<&'a str>,
    ties: BTreeMap<&'a str, Tie<'a>>,
    extents: BTreeMap<&'a str, Extent>,
    left_out: BTreeMap<&'a str, usize>,
}

impl<'a> Choice<'a> {
    pub fn of(rows: &[(Row<'a>, Habits)], settings: &Settings, log: &mut Log) -> Self {
        let mut named: FxHashMap<&str, Vec<(Row, Habits)>> = FxHashMap::default();
        rows.iter().for_each(|row| named.entry(row.0.text(Field::Term)).or_default().push(*row));
        named.remove("");
        let sizes: Vec<(&str, usize)> = named.iter().map(|(name, rows)| (*name, rows.len())).collect();
        let is_wary = log.generation() >= Generation::Second && sizes.len() <= MOST_TERMS;
        let Some((first, _)) = rows.first().filter(|_| !sizes.is_empty()) else { return Self::default() };
        if is_wary && settings.reading.term.is_none() && term_names::are_stages(named.keys().copied()) {
            log.note(format!(
                "The values of `{}` are taken for how far the students are, and so all are read. Set reading.term to \
                 read only one.",
                first.cell(Field::Term).header
            ));
            return Self::default();
        }
        let terms = if is_wary { term_names::joined(sizes) } else { sizes };
        let wholes = if is_wary { term_names::without_parts(&terms) } else { terms.clone() };
        let name = choose(&first.table.grid.label, &terms, wholes.clone(), settings, log);
        let mut this = Self { name: Some(name), ..Self::default() };
        if is_wary && named.len() > 1 {
            this.extents = named.iter().map(|(name, rows)| (*name, Extent::of_rows(rows))).collect();
        }
        let years = wholes.iter().filter(|(name, _)| term_names::is_year(name)).count();
        for &own in named.keys() {
            let shared = || this.extents.get(own)?.shared_days(*this.extents.get(name)?);
            let is_whole = |whole: &&str| term_names::are_same(own, whole) || term_names::part(own, whole).is_some();
            let whole = || wholes.iter().map(|(whole, _)| *whole).find(is_whole).unwrap_or(own);
            let tie = match term_names::part(own, name) {
                _ if own == name => Tie::Same,
                _ if !is_wary => Tie::Other(own),
                _ if term_names::are_same(own, name) => Tie::Spelling,
                Some(part) => Tie::Part(part),
                None if shared().map_or_else(|| term_names::contains(own, name, years > 1), |days| days >= 7) => {
                    Tie::Around
                }
                None if is_whole(&whole()) && term_names::part(name, whole()).is_some() => Tie::Other(own),
                None => Tie::Other(whole()),
            };
            this.ties.insert(own, tie);
        }
        let around = some(this.ties.iter().filter(|(_, tie)| **tie == Tie::Around).map(|(own, _)| format!("`{own}`")));
        if !around.is_empty() {
            log.note(format!("The rows of {around} are read as part of `{name}`, as they run in it too."));
        }
        this
    }

    /// A row that names no term is of this one, unless its weeks or dates are only those of another.
    pub fn tie(&mut self, row: Row, habits: Habits) -> Tie<'a> {
        let by_extent = || {
            let (ours, own) = (*self.extents.get(self.name?)?, Extent::of_row(row, habits));
            let is_theirs =
                |(name, _): &(&&str, &Tie)| self.extents[*name].meets(own) && !self.extents[*name].meets(ours);
            let mut others = self.ties.iter().filter(|(_, tie)| matches!(tie, Tie::Other(_)));
            others.find(is_theirs).map(|(_, tie)| *tie).filter(|_| !ours.meets(own))
        };
        let tie = self.ties.get(row.text(Field::Term)).copied().or_else(by_extent).unwrap_or(Tie::Same);
        if let Tie::Other(name) = tie {
            *self.left_out.entry(name).or_default() += 1;
        }
        tie
    }

    /// Cuts the classes of longer terms to this one's dates. Moving one could clash with rows that were not read.
    pub fn finish(self, entries: &mut [Entry], log: &mut Log) {
        let Some(name) = self.name else { return };
        let is_around = |entry: &Entry| self.ties.get(entry.row.text(Field::Term)) == Some(&Tie::Around);
        if self.ties.values().any(|tie| *tie == Tie::Around) {
            let own = entries.iter().filter(|it| !is_around(it)).flat_map(|it| &it.pieces).filter_map(|it| it.dates);
            let hull = own.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
            for entry in entries.iter_mut().filter(|entry| is_around(entry)) {
                entry.pieces.retain_mut(|piece| {
                    let cut = piece.dates.zip(hull).map(|(own, hull)| (own.0.max(hull.0), own.1.min(hull.1)));
                    let is_within = cut.is_some() && cut == piece.dates;
                    piece.is_pinned |=
                        !self.left_out.is_empty() && !is_within && piece.now.is_some() && !piece.room.is_empty();
                    piece.dates = cut.or(piece.dates);
                    if piece.is_pinned {
                        log.tally(
                            piece.row,
                            "classes that also run in a term that is not read keep their time and room",
                        );
                    }
                    cut.is_none_or(|(first, last)| first <= last)
                });
            }
        }
        if !self.left_out.is_empty() {
            let others = some(self.left_out.iter().map(|(name, &rows)| format!("`{name}` ({})", counted(rows, "row"))));
            log.omissions.remark(format!("Only the term `{name}` was read, and not {others}."));
        }
    }
}

/// The one of `terms` that the settings name, or else the one of `wholes` with the most rows.
fn choose<'a>(
    file: &str,
    terms: &[(&'a str, usize)],
    mut wholes: Vec<(&'a str, usize)>,
    settings: &Settings,
    log: &mut Log,
) -> &'a str {
    let is_wary = log.generation() >= Generation::Second;
    wholes.sort_unstable();
    if wholes.len() > 1 {
        log.terms = wholes.iter().take(MOST_TERMS).map(|&(name, rows)| (name.to_owned(), rows)).collect();
    }
    // A year's rows come with each of its terms, and not the reverse.
    let is_single =
        |name: &str| !is_wary || !wholes.iter().take(MOST_TERMS).any(|it| term_names::contains(name, it.0, false));
    let largest = wholes.iter().max_by_key(|(name, size)| (is_single(name), *size)).map_or("", |(name, _)| name);
    let listed = wholes.iter().map(|(term, size)| format!("`{term}` ({size} rows)"));
    let named = |name: &String| {
        let is_it = |term: &&str| squash(term) == squash(name) || (is_wary && term_names::are_same(term, name));
        terms.iter().map(|(term, _)| *term).filter(is_it).min()
    };
    if let Some(wanted) = &settings.reading.term {
        if named(wanted).is_none() {
            let mend = format!("set reading.term to one of {}", some(listed));
            log.reject(Fault::new(file, format!("no term `{wanted}`"), mend));
        }
        return named(wanted).unwrap_or(largest);
    }
    let chosen = settings.term.name.as_ref().and_then(named).unwrap_or(largest);
    if wholes.len() > 1 {
        let all = listed.collect::<Vec<_>>().join(", ");
        log.note(format!("{file} holds several terms: {all}. `{chosen}` is read. Set reading.term for another."));
    }
    chosen
}
