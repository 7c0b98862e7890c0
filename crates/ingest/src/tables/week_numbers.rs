//! How a file numbers the term's weeks: from 1 or as the year does, and with or without its weeks of holidays.

use std::collections::BTreeMap;

use timeweave_model::{Calendar, Term, WeekStart, Weeks};

use super::entries::Entry;
use super::field::Field;
use super::log::Log;
use super::pieces::Piece;
use crate::Settings;
use crate::spelling::{some, weeks};

/// The file's number for each week of the term, if it has one. It is empty where the file counts as the term does.
#[derive(Clone, Debug, Default)]
pub(crate) struct Numbering(Vec<Option<u8>>);

/// A piece and the weeks that it lists.
type Listed<'p, 'a> = (&'p Piece<'a>, Weeks);

/// The weeks that timeweave wrote, or took from the dates of a grid, are the term's.
fn is_counted_freely(entry: &Entry) -> bool {
    let table = entry.row.table;
    !(table.is_own || table.grid.is_drawn() && table.has(Field::FirstDate))
}

impl Numbering {
    /// Works it out, says what was taken, and puts the term's weeks in the place of the file's.
    pub fn settle(term: &Term, start: WeekStart, entries: &mut [Entry], settings: &Settings, log: &mut Log) -> Self {
        let pieces = || entries.iter().filter(|entry| is_counted_freely(entry)).flat_map(|entry| &entry.pieces);
        let stated: Vec<Listed> = pieces().filter_map(|piece| Some((piece, piece.weeks?))).collect();
        refuse_lost_zeros(&stated, log);
        let is_asked = !stated.is_empty() || settings.later("first_week").or(settings.later("count_recess")).is_some();
        let Some(calendar) = term.calendar.as_ref().filter(|_| is_asked) else { return Self::default() };
        // Odd and even weeks run on past the end of any term.
        let listed = stated.into_iter().filter(|(_, weeks)| weeks.0 >> (Weeks::MAX - 2) == 0).collect();
        let this = Count { calendar, start, weeks: term.weeks, listed }.numbering(settings, log);
        for piece in entries.iter_mut().filter(|entry| is_counted_freely(entry)).flat_map(|entry| &mut entry.pieces) {
            piece.weeks = piece.weeks.map(|weeks| this.of(weeks));
        }
        this
    }

    /// The number of the term's first week, unless the file counts as the term does.
    pub fn first(&self) -> Option<u8> {
        self.0.first().copied().flatten()
    }

    /// The term's weeks that have these numbers.
    pub fn of(&self, numbers: Weeks) -> Weeks {
        if self.0.is_empty() {
            return numbers;
        }
        let is_listed = |number: &Option<u8>| number.is_some_and(|it| it <= Weeks::MAX && numbers.contains(it - 1));
        Weeks(self.0.iter().rev().fold(0, |weeks, number| weeks << 1 | u64::from(is_listed(number))))
    }

    /// Whether the term has each of these. A year may lack the week 53 that a range over its end implies.
    fn has(&self, numbers: Weeks) -> bool {
        numbers.iter().all(|week| self.0.contains(&Some(week + 1)) || (week == 52 && numbers.contains(0)))
    }
}

/// What there is to go by.
struct Count<'p, 'a> {
    calendar: &'p Calendar,
    start: WeekStart,
    weeks: u8,
    listed: Vec<Listed<'p, 'a>>,
}

impl Count<'_, '_> {
    fn numbering(&self, settings: &Settings, log: &mut Log) -> Numbering {
        let set = settings.later("first_week").and_then(|week| week.parse().ok());
        let first = set.unwrap_or_else(|| self.first_week());
        let recesses: Vec<u8> = (1..self.weeks.saturating_sub(1)).filter(|&week| self.is_holidays(week)).collect();
        let counts = settings.later("count_recess").map_or_else(|| !self.skips(first, &recesses), |it| it == "true");
        let numbering = self.from(first, if counts { &[] } else { &recesses });
        let numbers = || numbering.0.iter().flatten().copied();
        let last = numbers().next_back().unwrap_or(first);
        if first > 1 {
            let whose = if self.is_of_year(first) { "to be those of the year, " } else { "to run from " };
            let mend = if set.is_some() { "" } else { " If not, set reading.first_week to its number in the file." };
            log.note(format!(
                "The file's weeks are taken {whose}{first} to {last}. Its week {first} is the term's first, which \
                 results call week 1.{mend}"
            ));
        }
        if let Some(&recess) = recesses.first() {
            let after = (recess..self.weeks).find(|week| !recesses.contains(week)).unwrap_or(recess);
            let monday = |week| {
                self.start.date(self.calendar, week, self.start as u8).map(|date| date.to_string()).unwrap_or_default()
            };
            let (verb, other) = if counts { ("counted", "false") } else { ("not counted", "true") };
            log.note(format!(
                "A week of holidays (from {}) is {verb}: week {} starts on {}, also for `odd` and `even`. Set \
                 reading.count_recess = {other} for the other way. Results count every week.",
                some(recesses.iter().map(|&week| monday(week))),
                numbering.0[usize::from(after)].unwrap_or_default(),
                monday(after),
            ));
        }
        if let Some((piece, _)) = self.listed.iter().find(|(_, weeks)| !numbering.has(*weeks)) {
            let problem = format!("the term has weeks {first} to {last}, so others are left out");
            log.warn(
                piece
                    .row
                    .cell(Field::Weeks)
                    .fault(problem, "correct it, the dates under [term], or reading.first_week"),
            );
        }
        if numbers().eq(1..=self.weeks) { Numbering::default() } else { numbering }
    }

    fn week_of_year(&self, week: u8) -> Option<u8> {
        Some(self.start.date(self.calendar, week, 0)?.iso_week_date().week().unsigned_abs())
    }

    fn is_of_year(&self, first: u8) -> bool {
        first > 1 && self.week_of_year(0) == Some(first)
    }

    fn is_holidays(&self, week: u8) -> bool {
        (0..5).all(|day| {
            self.start
                .date(self.calendar, week, (day + self.start as u8) % 7)
                .is_some_and(|date| self.calendar.holidays.contains(&date))
        })
    }

    /// Counting on from `first`, past the weeks that are `skipped`.
    fn from(&self, first: u8, skipped: &[u8]) -> Numbering {
        let number = |week: u8| match skipped.iter().filter(|&&other| other < week).count() as u8 {
            _ if skipped.contains(&week) => None,
            0 if self.is_of_year(first) => self.week_of_year(week),
            before => Some(first + week - before),
        };
        Numbering((0..self.weeks).map(number).collect())
    }

    /// The lowest and the highest number that is listed.
    fn ends(&self) -> Option<(u8, u8)> {
        let used = Weeks(self.listed.iter().fold(0, |used, (_, weeks)| used | weeks.0));
        Some((used.iter().next()? + 1, used.iter().last()? + 1))
    }

    fn first_week(&self) -> u8 {
        let Some(((low, high), of_year)) = self.ends().zip(self.week_of_year(0)) else { return 1 };
        let fitting = |first: u8| {
            let numbering = self.from(first, &[]);
            self.listed.iter().filter(|(_, weeks)| numbering.has(*weeks)).count()
        };
        let (plain, yearly, is_most) = (fitting(1), fitting(of_year), |rows: usize| 2 * rows > self.listed.len());
        match self.by_dates().filter(|&first| is_most(fitting(first)) && fitting(first) > plain) {
            Some(first) => first,
            None if is_most(yearly)
                && (yearly > plain || (yearly == plain && low == of_year && high - low >= self.weeks / 2)) =>
            {
                of_year
            }
            // Some count from the start of the academic year.
            None if !is_most(plain) && 2 * (high - low + 1) > self.weeks && fitting(low) > plain => low,
            None => 1,
        }
    }

    /// What most of the rows that have both dates and weeks show it to be.
    fn by_dates(&self) -> Option<u8> {
        let mut votes: BTreeMap<u8, usize> = BTreeMap::new();
        let shown = |(piece, weeks): &Listed| {
            let week = self.start.week_of(self.calendar, piece.dates?.0.max(self.calendar.first_date));
            u8::try_from(i32::from(weeks.iter().next()?) + 1 - week).ok().filter(|&first| first > 0)
        };
        self.listed.iter().filter_map(shown).for_each(|first| *votes.entry(first).or_default() += 1);
        votes.into_iter().max_by_key(|(_, votes)| *votes).map(|(first, _)| first)
    }

    /// Nobody starts a course in a week of holidays, or teaches through it and ends as much earlier, if it has a number.
    fn skips(&self, first: u8, recesses: &[u8]) -> bool {
        let Some(((_, high), &recess)) = self.ends().zip(recesses.first()) else { return false };
        let (last, number) = (first + self.weeks - 1 - recesses.len() as u8, first + recess - 1);
        let any = |test: &dyn Fn(Weeks) -> bool| self.listed.iter().any(|(_, weeks)| test(*weeks));
        let starts_then = any(&|weeks| weeks.iter().next() == Some(number));
        let runs_through = high == last && any(&|weeks| weeks.iter().any(|week| week == number));
        !self.is_of_year(first) && high <= last && (starts_then || runs_through)
    }
}

/// A spreadsheet takes `0011` for the number 11, which moves a class to earlier weeks.
fn refuse_lost_zeros(stated: &[Listed], log: &mut Log) {
    let cells = || stated.iter().map(|(piece, _)| piece.row.cell(Field::Weeks)).filter(|it| weeks::is_digits(it.text));
    let Some(longest) = cells().map(|cell| cell.text.len()).max() else { return };
    if let Some(cell) = cells().find(|cell| cell.text.len() < longest)
        && !cells().any(|cell| cell.text.starts_with('0'))
    {
        let problem =
            format!("other rows have {longest} digits here, so this may have lost the zeros that it began with");
        log.lose(cell, problem, "export the column as text, or list the weeks like `3-7`");
    }
}
