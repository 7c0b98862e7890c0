//! Whole meetings in a cell, in any language: `Lu 08:30 - 09:50`, `월1,2 수3` or `周一第1-2节{1-16周}`.

use std::ops::Range;

use timeweave_model::Days;

use super::day_names::Named;
use super::folded::{Cursor, Folded};
use super::language::{Language, Word};
use super::periods::{self, Periods};
use super::{hours, worded};

/// The hours of a meeting.
#[derive(Clone, Debug)]
pub(crate) enum When {
    Clock([hours::Found; 2]),
    Periods(Periods),
}

#[derive(Clone, Debug)]
pub(crate) struct Phrase {
    pub days: Named,
    pub when: When,
    /// Where its days stand, and its hours. A meeting that has the days of the one before has none of its own.
    pub places: (Range<usize>, Range<usize>),
    /// Whether its hours are bare numbers, which may be those of the clock or periods.
    pub is_bare: bool,
    /// Its weeks in plain spelling, and where they stand.
    pub weeks: Option<(String, Range<usize>)>,
}

impl Phrase {
    fn is_lettered(&self) -> bool {
        self.days.names.iter().all(|(place, _)| place.len() == 1)
    }

    /// Whether it is more likely the name of a room, as `D 11` is after `Lu 08:30-09:50`.
    fn is_room_after(&self, first: &Self) -> bool {
        self.is_bare
            && (self.is_lettered() && !first.is_lettered() || !first.is_bare && matches!(self.when, When::Periods(_)))
    }
}

/// How the numbers after a day are read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Numbers {
    pub are_periods: bool,
    pub are_packed: bool,
}

/// The languages of a cell's days and of its other words.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    pub days: &'a Language,
    pub words: &'a Language,
    pub numbers: Numbers,
}

const BETWEEN: &str = " .,:|/([-";

impl Reader<'_> {
    fn take_when(self, cursor: &mut Cursor) -> Option<(When, Range<usize>, bool)> {
        let (start, mut by_clock, mut by_period) = (*cursor, *cursor, *cursor);
        let span = hours::take_span(&mut by_clock, self.words);
        let periods = periods::take(&mut by_period, self.words, self.numbers.are_packed);
        let is_bare = span.as_ref().is_none_or(|span| span.iter().all(|it| it.is_bare));
        let (when, end, is_bare) = match (span, periods) {
            (_, Some((periods, true))) => (When::Periods(periods), by_period, false),
            (None, Some((periods, _))) => (When::Periods(periods), by_period, true),
            (_, Some((periods, _))) if is_bare && self.numbers.are_periods => (When::Periods(periods), by_period, true),
            (span, _) => (When::Clock(span?), by_clock, is_bare),
        };
        *cursor = end;
        Some((when, cursor.since(start), is_bare))
    }

    fn take_days(self, cursor: &mut Cursor) -> Option<(Named, Range<usize>)> {
        let start = *cursor;
        self.days.take_days(cursor).map(|days| (days, cursor.since(start)))
    }

    fn take_phrase(self, cursor: &mut Cursor, before: Option<&Phrase>) -> Option<Phrase> {
        let phrase = |(days, of_days), (when, of_when, is_bare)| {
            Some(Phrase { days, when, places: (of_days, of_when), is_bare, weeks: None })
        };
        let days_first = |cursor: &mut Cursor| phrase(self.take_days(cursor)?, self.take_when(cursor.skip(BETWEEN))?);
        let hours_first = |cursor: &mut Cursor| {
            let when = self.take_when(cursor).filter(|(.., is_bare)| !is_bare)?;
            match before.filter(|before| before.places.0.start <= before.places.1.start) {
                Some(before) => phrase((before.days.clone(), when.1.start..when.1.start), when),
                None => phrase(self.take_days(cursor.skip(" .,:|/()[]-"))?, when),
            }
        };
        cursor.attempt(days_first).or_else(|| cursor.attempt(hours_first))
    }

    /// The meetings that a cell names.
    pub fn phrases(self, text: &str) -> Vec<Phrase> {
        let folded = Folded::of(if text.len() <= 4000 { text } else { "" });
        let (mut cursor, mut found) = (folded.cursor(), Vec::<Phrase>::new());
        // Weeks stand before their meetings if the cell begins with some, and else after them.
        let (mut leading, mut follows) = (None, false);
        while !cursor.rest().is_empty() {
            let start = cursor;
            let is_joined = follows && self.words.take(&mut cursor, Word::And);
            // The `月` of `9月1日` is no Monday.
            let is_free = (follows || !cursor.last().is_some_and(|it| it.is_ascii_digit())) && !cursor.is_done();
            let weeks = |cursor: &mut Cursor| worded::take_weeks(cursor, self.words).filter(|(_, is_named)| *is_named);
            if cursor.rest().starts_with(|letter: char| !letter.is_alphanumeric()) || !is_free {
                follows &= cursor.rest().starts_with([' ', ',', '/', '+', '&']) || is_joined;
                cursor.advance();
            } else if let Some(phrase) = cursor.attempt(|cursor| {
                let phrase = self.take_phrase(cursor, found.last().filter(|_| follows))?;
                found.first().is_none_or(|first| !phrase.is_room_after(first)).then_some(phrase)
            }) {
                found.push(Phrase { weeks: leading.clone(), ..phrase });
                follows = true;
            } else if let Some((weeks, _)) = cursor.attempt(weeks) {
                let weeks = Some((weeks, cursor.since(start)));
                if found.is_empty() || leading.is_some() {
                    leading = weeks;
                } else {
                    let open = found.iter_mut().rev().take_while(|phrase| phrase.weeks.is_none());
                    open.take(1).for_each(|phrase| phrase.weeks.clone_from(&weeks));
                }
            } else {
                follows = false;
                // No part of a time is a day, as the `m` of `p.m.` might be.
                if hours::take_span(&mut cursor, self.words).is_none() {
                    cursor.advance();
                }
            }
        }
        found
    }

    /// The days of each meeting in a cell, or those of a cell that has only days.
    pub fn days_in(self, text: &str) -> Vec<Days> {
        let in_phrases = || {
            let is_telling = |phrase: &&Phrase| !(phrase.is_bare && phrase.is_lettered()) || phrase.places.0.start == 0;
            self.phrases(text).iter().filter(is_telling).map(|phrase| phrase.days.days).collect()
        };
        self.days.days(text).map_or_else(in_phrases, |days| vec![days])
    }
}
