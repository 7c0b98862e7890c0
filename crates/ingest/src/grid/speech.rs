//! The language of a grid, and what its cells said before they were put into plain English.

use std::collections::BTreeMap;
use std::sync::Arc;

use csv::StringRecord;
use timeweave_model::Minutes;

use crate::Fault;
use crate::spelling::language::Language;
use crate::spelling::phrases::{Numbers, Reader};

/// When each numbered period starts and ends, by the `periods` table.
pub(crate) type Bells = BTreeMap<u8, (Minutes, Minutes)>;

/// What a column about time held as it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Days,
    /// Days by their numbers, of which this is Monday's.
    NumberedDays(u8),
    Clock,
    Periods(Share, Numbers),
    Meetings(Numbers),
}

/// How much of a meeting's periods a column gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Share {
    All,
    First,
    Last,
    /// The first, where the column at this place says how many there are.
    FirstOf(usize),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Speech {
    /// Whether the languages have been looked for.
    pub is_settled: bool,
    /// That of its headers and other words, unless it is English.
    pub words: Option<Arc<Language>>,
    /// That of its days, unless it is English.
    pub days: Option<Arc<Language>>,
    /// The number that the settings give to Monday.
    pub monday: Option<u8>,
    pub bells: Option<Arc<Bells>>,
    /// Whether its times stand in for periods whose clock times are not known.
    pub is_in_periods: bool,
    /// The English for each header that has some, and its rank among those that mean the same.
    pub headings: BTreeMap<usize, (String, usize)>,
    pub roles: BTreeMap<usize, Role>,
    /// Columns of periods beside clock times, which are what is read. They are kept in step when those change.
    pub idle_periods: Vec<(usize, Share)>,
    /// The columns that hold a day's hours each, with their days. All were gathered into the first.
    pub weekdays: Vec<(usize, u8)>,
    /// The rows that were changed, as they were written, by their numbers.
    pub written: BTreeMap<u32, StringRecord>,
    /// What is to be said if the grid turns out to be a table.
    pub notes: Vec<String>,
    pub faults: Vec<Fault>,
}

impl Speech {
    /// The language of its words.
    pub fn language(&self) -> &Language {
        self.words.as_ref().or(self.days.as_ref()).unwrap_or(Language::english())
    }

    pub fn is_foreign(&self) -> bool {
        !self.language().is_english()
    }

    pub fn reader(&self, numbers: Numbers) -> Reader<'_> {
        Reader { days: self.days.as_ref().unwrap_or(Language::english()), words: self.language(), numbers }
    }

    /// Each header, in English where it has been translated.
    pub fn english(&self, headers: &[String]) -> Vec<String> {
        let english = |(index, header)| self.headings.get(&index).map_or(header, |(english, _)| english).clone();
        headers.iter().enumerate().map(english).collect()
    }
}
