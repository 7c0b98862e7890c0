//! Things by name, forgiving of case and spacing.

use rustc_hash::FxHashMap;

use crate::spelling::{names, words};
use crate::tables::log::Log;
use crate::tables::table::Cell;

pub(crate) struct Names<Id> {
    exact: FxHashMap<String, Id>,
    loose: FxHashMap<Vec<String>, Id>,
    /// By their words as they stand, where the key is something else.
    spelled: FxHashMap<Vec<String>, Id>,
    /// What two spellings of one name have in common.
    key: fn(&str) -> Vec<String>,
}

impl<Id> Default for Names<Id> {
    fn default() -> Self {
        Self { exact: FxHashMap::default(), loose: FxHashMap::default(), spelled: FxHashMap::default(), key: words }
    }
}

impl<Id: Copy> Names<Id> {
    /// Names of people, forgiving also of titles and of a surname that stands first.
    pub fn of_people() -> Self {
        Self { key: |name| names::person(name).unwrap_or_else(|| words(name)), ..Self::default() }
    }

    /// The thing of this name, or of one that differs only in case, spacing or punctuation.
    pub fn get(&self, name: &str) -> Option<Id> {
        let loosely = || self.loose.get(&Some((self.key)(name)).filter(|words| !words.is_empty())?);
        let as_spelled = || {
            let words = Some(words(name)).filter(|words| !words.is_empty())?;
            self.spelled.get(&words).or_else(|| self.loose.get(&words))
        };
        self.exact.get(name).or_else(loosely).or_else(as_spelled).copied()
    }

    /// The same, made if there is none.
    pub fn get_or_add(&mut self, name: &str, add: impl FnOnce() -> Id) -> Id {
        self.get(name).unwrap_or_else(|| self.exactly_or_add(name, add))
    }

    /// The thing of just this name, made if there is none, so that `C++` and `C#` stay apart.
    pub fn exactly_or_add(&mut self, name: &str, add: impl FnOnce() -> Id) -> Id {
        if let Some(&id) = self.exact.get(name) {
            return id;
        }
        let id = add();
        self.exact.insert(name.to_owned(), id);
        let (key, spelled) = ((self.key)(name), words(name));
        if key != spelled {
            self.spelled.entry(spelled).or_insert(id);
        }
        self.loose.entry(key).or_insert(id);
        id
    }

    /// A name that is one letter from this one. `Instructor 7` is no slip for `Instructor 6`.
    pub fn slip_for(&self, name: &str) -> Option<&str> {
        let near = |known: &&str| known.len().abs_diff(name.len()) <= 2 && strsim::osa_distance(known, name) == 1;
        let can_be = name.len() > 2 && !name.contains(|digit: char| digit.is_ascii_digit());
        self.names().filter(|_| can_be).filter(near).min()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.exact.keys().map(String::as_str)
    }

    /// The group that a cell names, or the parts that a grid has split it into. It is a fault if there is neither.
    pub(in crate::tables) fn expect_group(&self, cell: Cell, log: &mut Log) -> Vec<Id> {
        let is_split = log.generation() >= crate::Generation::Second && self.get(cell.text).is_none();
        let parts = (1..).map_while(|number| self.get(&format!("{} (part {number})", cell.text)).filter(|_| is_split));
        let parts: Vec<Id> = parts.collect();
        if parts.is_empty() { self.expect(cell, "group", log).into_iter().collect() } else { parts }
    }

    /// The thing that a cell names. It is a fault if there is none.
    pub(in crate::tables) fn expect(&self, cell: Cell, what: &str, log: &mut Log) -> Option<Id> {
        let id = self.get(cell.text);
        if id.is_none() && log.require(cell) {
            log.unknown(cell, what, self.names());
        }
        id
    }
}
