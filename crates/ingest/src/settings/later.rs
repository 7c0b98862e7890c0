//! The settings that came after the release, whose structs can get no new field.
//!
//! They are lifted out before the rest is read, and travel as text in [`Settings::files`] under a name that no file has.

use std::collections::BTreeMap;

use config::{Map, Value, ValueKind};

use super::{FileSettings, Settings, day_swaps};
use crate::spelling::is_among;
use crate::spelling::weekly_hours::{parse as parse_hours, teaching_day};

/// A key, whether a value will do for it, and what to give if not.
type Key = (&'static str, fn(&str) -> bool, &'static str);

/// Under `[reading]`.
const READING: &[Key] = &[
    ("language", |text| !text.is_empty(), "give a code such as `pt`"),
    (
        "week_start",
        |text| ["monday", "saturday", "sunday"].contains(&&*text.to_lowercase()),
        "give `monday`, `saturday` or `sunday`",
    ),
    ("monday", |text| text.parse().is_ok_and(|day: u8| day <= 7), "give its number among the days, such as 1 or 2"),
    (
        "hours",
        |text| parse_hours(text).is_some_and(|it| it.iter().all(|it| (10..=1440).contains(it))),
        "write it like `3` or `2+1`",
    ),
    ("longest_meeting", |text| matches!(parse_hours(text).as_deref(), Some([30..=720])), "give from 0.5 to 12 hours"),
    ("teaching_day", |text| teaching_day(text).is_some(), "write it like `09:00-17:00` or `MTWRFS 09:00-17:00`"),
    ("first_week", |text| text.parse().is_ok_and(|week: u8| (1..=64).contains(&week)), "give a number from 1 to 64"),
    ("count_recess", |text| text.parse::<bool>().is_ok(), "give `true` or `false`"),
    ("beyond_term", |text| text.parse::<bool>().is_ok(), "give `true` or `false`"),
];

/// Under `[term]`.
const TERM: &[Key] = &[("day_swaps", |text| day_swaps::parse(text).is_some(), day_swaps::MEND)];

/// Under `[files."NAME"]`.
const OF_FILE: &[Key] = &[
    ("cell", crate::tables::is_cell_pattern, CELL),
    ("side", |text| is_among(text, NAMES), "give `room`, `group`, `instructor` or `ignore`"),
    ("sheet", |text| is_among(text, NAMES), "give `room`, `group`, `instructor` or `ignore`"),
    ("halves", |text| is_among(text, "weeks hours together"), "give `weeks`, `hours` or `together`"),
    ("split", |text| text.parse::<bool>().is_ok(), "give `true` or `false`"),
];

const NAMES: &str = "room group instructor ignore";
const CELL: &str = "write it like `course (group) / instructor / room`, with `course` and any of `title`, `section`, \
    `component`, `instructor`, `room`, `group`, `weeks`, `time` and `ignore`";

const SHELF: &str = "\0later";
/// No file or flag can set it.
const EACH_FAULT: &str = "each fault";

/// What was lifted out, and each key that is wrong with its value and its mend.
#[derive(Default)]
pub(super) struct Later {
    values: BTreeMap<String, String>,
    pub wrong: Vec<(String, String, &'static str)>,
}

fn table(value: Option<&mut Value>) -> Option<&mut Map<String, Value>> {
    if let ValueKind::Table(table) = &mut value?.kind { Some(table) } else { None }
}

impl Later {
    pub fn lift(all: &mut Value) -> Self {
        let mut later = Self::default();
        let Some(all) = table(Some(all)) else { return later };
        if let Some(swaps) = table(all.get_mut("term")).and_then(|term| term.get_mut("day_swaps")) {
            *swaps = day_swaps::as_text(swaps.clone());
        }
        later.take(table(all.get_mut("term")), TERM, "term", "");
        later.take(table(all.get_mut("reading")), READING, "reading", "");
        for (name, file) in table(all.get_mut("files")).into_iter().flatten() {
            later.take(table(Some(file)), OF_FILE, "files", name);
        }
        later.wrong.sort();
        later
    }

    fn take(&mut self, from: Option<&mut Map<String, Value>>, keys: &[Key], part: &str, file: &str) {
        let Some(from) = from else { return };
        for &(key, will_do, mend) in keys {
            let Some(value) = from.remove(key) else { continue };
            match value.clone().into_string().ok().filter(|text| will_do(text)) {
                Some(text) => drop(self.values.insert(format!("{file}\0{key}"), text)),
                None => self.wrong.push((format!("{part}.{key}"), value.to_string(), mend)),
            }
        }
    }

    pub fn shelve(self, settings: &mut Settings) {
        if !self.values.is_empty() {
            settings.files.insert(SHELF.to_owned(), FileSettings { columns: self.values, ..FileSettings::default() });
        }
    }
}

/// Their keys, for the mend of one that is misspelled.
pub(super) fn keys() -> impl Iterator<Item = &'static str> {
    READING.iter().chain(TERM).chain(OF_FILE).map(|key| key.0)
}

impl Settings {
    /// The value of such a key under `[reading]` or `[term]`.
    pub(crate) fn later(&self, key: &str) -> Option<&str> {
        self.shelved("", key)
    }

    /// The value of such a key for a file, or for one of its sheets.
    pub(crate) fn later_of_file(&self, file: &str, sheet: Option<&str>, key: &str) -> Option<&str> {
        [sheet, None].into_iter().find_map(|sheet| self.shelved(self.key_of_file(file, sheet)?, key))
    }

    fn shelved(&self, file: &str, key: &str) -> Option<&str> {
        self.files.get(SHELF)?.columns.get(&format!("{file}\0{key}")).map(String::as_str)
    }

    /// The same settings, for a reading whose faults are shown at their cells.
    pub(crate) fn saying_each_fault(&self) -> Self {
        let mut settings = self.clone();
        settings.files.entry(SHELF.to_owned()).or_default().columns.insert(format!("\0{EACH_FAULT}"), String::new());
        settings
    }

    pub(crate) fn says_each_fault(&self) -> bool {
        self.later(EACH_FAULT).is_some()
    }

    /// The names that the user has given under `[files]`.
    pub(crate) fn file_keys(&self) -> impl Iterator<Item = &String> {
        self.files.keys().filter(|key| *key != SHELF)
    }
}

#[cfg(test)]
mod tests {
    use crate::{InputFile, Settings};

    fn load(text: &str, overrides: &[(String, String)]) -> Result<Settings, String> {
        Settings::load(&[InputFile::new("timeweave.toml", text)], overrides).map_err(|faults| faults.to_string())
    }

    #[test]
    fn a_later_key_is_set_and_checked_like_any_other() {
        let flag = [("reading.count_recess".to_owned(), "false".to_owned())];
        let settings = load("[reading]\nfirst_week = 9\nstrict = true", &flag).unwrap();
        assert_eq!((settings.later("first_week"), settings.later("count_recess")), (Some("9"), Some("false")));
        assert_eq!((settings.reading.strict, settings.file_keys().count()), (Some(true), 0));
        assert!(load("[reading]\nfirst_week = 0", &[]).unwrap_err().contains("from 1 to 64"));
        assert!(load("[reading]\nfirst_weak = 2", &[]).unwrap_err().contains("did you mean `first_week`?"));
    }
}
