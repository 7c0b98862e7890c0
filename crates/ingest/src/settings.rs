//! `timeweave.toml`, and what overrides it.

pub(crate) mod day_swaps;
mod days;
mod later;
mod load;
mod reading;
mod stated;
mod term;

use std::collections::BTreeMap;

pub use reading::{FileSettings, ReadingSettings};
use serde::{Deserialize, Deserializer, Serialize, de};
pub use term::TermSettings;
use timeweave_model::{Minutes, Points, Weights};

use crate::file::{UPDATED, stem};

/// The settings of one term.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// `[term]`.
    pub term: TermSettings,
    /// `[reading]`.
    pub reading: ReadingSettings,
    /// `[files."NAME"]`, where a sheet is named on its own or as `FILE/SHEET`.
    pub files: BTreeMap<String, FileSettings>,
    /// `[weights]`.
    pub weights: WeightSettings,
    /// `[points]`.
    pub points: PointSettings,
    /// `[search]`.
    pub search: SearchSettings,
}

/// The weights that the user has set. The others depend on the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct WeightSettings {
    students: Option<u32>,
    time: Option<u32>,
    room: Option<u32>,
    rules: Option<u32>,
    changes: Option<u32>,
    fairness: Option<u32>,
    robustness: Option<u32>,
    days: Option<u32>,
}

impl WeightSettings {
    pub(crate) fn apply(self, weights: &mut Weights) {
        weights.students = self.students.unwrap_or(weights.students);
        weights.time = self.time.unwrap_or(weights.time);
        weights.room = self.room.unwrap_or(weights.room);
        weights.rules = self.rules.unwrap_or(weights.rules);
        weights.changes = self.changes.unwrap_or(weights.changes);
        weights.fairness = self.fairness.unwrap_or(weights.fairness);
        weights.robustness = self.robustness.unwrap_or(weights.robustness);
    }
}

/// The [`Points`] that the user has set. The others depend on the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PointSettings {
    preferred_time: Option<u32>,
    days_share: Option<f64>,
    halving_minutes: Option<Minutes>,
    room_fit: Option<u32>,
    seats_share: Option<f64>,
    time_change: Option<u32>,
    room_change: Option<u32>,
    day_load_minutes: Option<Minutes>,
    wants: Option<u32>,
    preferred_room: Option<u32>,
    growth: Option<f64>,
    no_spare_seat: Option<u32>,
    no_hole: Option<u32>,
    no_lunch: Option<u16>,
    long_run: Option<u16>,
    idle_hour: Option<u16>,
    short_day: Option<u16>,
    early_day: Option<u16>,
    late_day: Option<u16>,
    parallel_overlap: Option<u16>,
    parallel_day: Option<u16>,
    /// For two overlapping meetings of one course, where nothing is known of students.
    pub(crate) course_overlap: Option<u32>,
    /// For two overlapping meetings of one subject and level, where nothing is known of students.
    pub(crate) level_overlap: Option<u32>,
    /// For two meetings of a section that come to share a day, or cease to share a room.
    pub(crate) own_meetings: Option<u32>,
}

impl PointSettings {
    pub(crate) fn apply(self, points: &mut Points) {
        points.preferred_time = self.preferred_time.unwrap_or(points.preferred_time);
        points.days_share = self.days_share.unwrap_or(points.days_share);
        points.halving_minutes = self.halving_minutes.unwrap_or(points.halving_minutes);
        points.room_fit = self.room_fit.unwrap_or(points.room_fit);
        points.seats_share = self.seats_share.unwrap_or(points.seats_share);
        points.time_change = self.time_change.unwrap_or(points.time_change);
        points.room_change = self.room_change.unwrap_or(points.room_change);
        points.day_load_minutes = self.day_load_minutes.unwrap_or(points.day_load_minutes);
        points.wants = self.wants.unwrap_or(points.wants);
        points.preferred_room = self.preferred_room.unwrap_or(points.preferred_room);
        points.growth = self.growth.unwrap_or(points.growth);
        points.no_spare_seat = self.no_spare_seat.unwrap_or(points.no_spare_seat);
        points.no_hole = self.no_hole.unwrap_or(points.no_hole);
    }
}

/// Settings for the stages after reading.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SearchSettings {
    /// The most rooms that the search first tries for each meeting; 0 for all of them.
    pub room_candidates: Option<u32>,
    /// Two sections that are expected to share more students than this may not overlap.
    pub conflict_threshold: Option<u32>,
    /// Whether to look for the lowest such threshold that is feasible.
    pub minimax: bool,
}

/// For the engine's request, which knows nothing of settings. A new field must be passed on here.
#[doc(hidden)]
impl From<SearchSettings> for (Option<u32>, Option<u32>, bool) {
    fn from(SearchSettings { room_candidates, conflict_threshold, minimax }: SearchSettings) -> Self {
        (room_candidates, conflict_threshold, minimax)
    }
}

impl Settings {
    /// What is set for a file, or for one of its sheets.
    pub(crate) fn of_file(&self, file: &str, sheet: Option<&str>) -> FileSettings {
        self.key_of_file(file, sheet).map(|key| self.files[key].clone()).unwrap_or_default()
    }

    /// The name under `[files]` that holds them.
    pub(crate) fn key_of_file(&self, file: &str, sheet: Option<&str>) -> Option<&String> {
        // A sheet that was filled in again is read as its original was.
        let original = file.replace(&format!("{UPDATED}."), ".");
        let file = if self.files.contains_key(file) { file } else { &original };
        let named = |name: &str| self.files.keys().find(|key| key.eq_ignore_ascii_case(name));
        let of_sheet = sheet.and_then(|sheet| named(&format!("{file}/{sheet}")).or_else(|| named(sheet)));
        let of_file = || named(file).or_else(|| named(stem(file)));
        of_sheet.or_else(of_file)
    }
}

/// A list, which a flag or a variable gives as one text with `;` or `,` between the items.
fn list<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    struct Items;

    impl<'de> de::Visitor<'de> for Items {
        type Value = Vec<String>;

        fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
            f.write_str("a list")
        }

        fn visit_str<E: de::Error>(self, text: &str) -> Result<Vec<String>, E> {
            Ok(crate::spelling::items(&text.replace(',', ";")).map(str::to_owned).collect())
        }

        fn visit_seq<A: de::SeqAccess<'de>>(self, items: A) -> Result<Vec<String>, A::Error> {
            Vec::deserialize(de::value::SeqAccessDeserializer::new(items))
        }
    }

    deserializer.deserialize_any(Items)
}
