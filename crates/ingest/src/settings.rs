//! `timeweave.toml`, and what overrides it.

use config::{Config, FileFormat};
use serde::{Deserialize, Serialize};
use timeweave_model::Weights;

use crate::{Fault, Faults, InputFile};

/// The settings of one term.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// `[weights]`.
    pub weights: WeightSettings,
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
}

impl WeightSettings {
    pub(crate) fn apply(self, weights: &mut Weights) {
        weights.students = self.students.unwrap_or(weights.students);
        weights.time = self.time.unwrap_or(weights.time);
        weights.room = self.room.unwrap_or(weights.room);
        weights.rules = self.rules.unwrap_or(weights.rules);
        weights.changes = self.changes.unwrap_or(weights.changes);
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

impl Settings {
    /// Reads the `.toml` among `files`, if there is one, and then `overrides` such as `("weights.time", "2")`, of
    /// which the last wins.
    pub fn load(files: &[InputFile], overrides: &[(String, String)]) -> Result<Self, Faults> {
        let file = files.iter().find(|file| file.is_settings());
        let fault = |error: config::ConfigError| {
            let name = file.map_or("the settings", |file| &file.name);
            Faults::from(Fault::new(name, error.to_string(), "correct or remove that setting"))
        };
        let mut layers = Config::builder();
        if let Some(file) = file {
            layers = layers.add_source(config::File::from_str(&file.text(), FileFormat::Toml));
        }
        for (key, value) in overrides {
            layers = layers.set_override(key, value.as_str()).map_err(fault)?;
        }
        layers.build().and_then(Config::try_deserialize).map_err(fault)
    }
}
