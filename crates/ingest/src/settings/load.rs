//! Settings from a file, variables and flags, with everything that is wrong in them.

use config::{Config, ConfigError, FileFormat};
use serde::de::DeserializeOwned;

use super::Settings;
use super::later::{self, Later};
use crate::fault::nearest;
use crate::limits::MOST_SHORT_BYTES;
use crate::tables::Kind;
use crate::{Fault, Faults, InputFile};

const PARTS: [&str; 6] = ["term", "reading", "files", "weights", "points", "search"];

impl Settings {
    /// The key that a variable sets: `weights.time` for `TIMEWEAVE_WEIGHTS_TIME`. Other variables set none.
    pub fn key_of_variable(name: &str) -> Option<String> {
        let name = name.strip_prefix("TIMEWEAVE_")?.to_lowercase();
        let (part, key) = name.split_once(['_', '.'])?;
        (PARTS.contains(&part) && part != "files").then(|| format!("{part}.{}", key.trim_start_matches('_')))
    }

    /// Reads `timeweave.toml` or else any `.toml` among `files`, and then `overrides` such as `("weights.time", "2")`,
    /// of which the last wins.
    pub fn load(files: &[InputFile], overrides: &[(String, String)]) -> Result<Self, Faults> {
        Self::of(Self::parts(files, overrides)?)
    }

    /// What the file and the overrides say, each key as its parts and each value as TOML.
    #[doc(hidden)]
    pub fn stated(files: &[InputFile], overrides: &[(String, String)]) -> Vec<(Vec<String>, String)> {
        let all = Self::parts(files, overrides).ok().and_then(|parts| parts.config.try_deserialize().ok());
        super::stated::lines(Vec::new(), &all.unwrap_or_default())
    }

    fn parts(files: &[InputFile], overrides: &[(String, String)]) -> Result<Parts, Faults> {
        let own = files.iter().find(|file| file.name.eq_ignore_ascii_case("timeweave.toml"));
        let file = own.or_else(|| files.iter().find(|file| file.is_settings()));
        let name = match file {
            Some(file) if overrides.is_empty() => file.name.clone(),
            Some(file) => format!("{}, --set or a TIMEWEAVE_ variable", file.name),
            None => "--set or a TIMEWEAVE_ variable".to_owned(),
        };
        let mut layers = Config::builder();
        if let Some(file) = file {
            layers = layers.add_source(toml(file)?);
        }
        for (key, value) in overrides {
            // The names of files and columns hold dots, so their keys are quoted as in the file.
            if key.starts_with("files.\"") {
                let escaped: String = value.chars().map(|letter| format!("\\U{:08x}", u32::from(letter))).collect();
                layers = layers.add_source(config::File::from_str(&format!("{key} = \"{escaped}\""), FileFormat::Toml));
            } else {
                layers = layers.set_override(key, value.as_str()).map_err(|error| fault(&name, &error))?;
            }
        }
        Ok(Parts { config: layers.build().map_err(|error| fault(&name, &error))?, name, faults: Vec::new() })
    }

    fn of(mut parts: Parts) -> Result<Self, Faults> {
        let later = Later::lift(&mut parts.config.cache);
        for (key, value, mend) in &later.wrong {
            parts.faults.push(Fault::new(&parts.name, format!("`{key}` cannot be `{value}`"), *mend));
        }
        let mut settings = Self {
            term: parts.get("term"),
            reading: parts.get("reading"),
            files: parts.get("files"),
            weights: parts.get("weights"),
            points: parts.get("points"),
            search: parts.get("search"),
        };
        later.shelve(&mut settings);
        parts.refuse_others();
        for (key, problem, mend) in settings.faults() {
            parts.faults.push(Fault::new(&parts.name, format!("`{key}`: {problem}"), mend));
        }
        if parts.faults.is_empty() { Ok(settings) } else { Err(Faults(parts.faults)) }
    }

    /// The values that have the right type and still cannot be used.
    fn faults(&self) -> Vec<(&'static str, String, &'static str)> {
        let mut faults = self.term.faults();
        let points = &self.points;
        for (key, share) in [
            ("points.days_share", points.days_share),
            ("points.seats_share", points.seats_share),
            ("points.growth", points.growth),
        ] {
            if let Some(share) = share.filter(|share| !(0.0..=1.0).contains(share)) {
                faults.push((key, format!("{share} is not a share"), "give a number from 0 to 1"));
            }
        }
        let lengths =
            [("points.halving_minutes", points.halving_minutes), ("points.day_load_minutes", points.day_load_minutes)];
        for (key, _) in lengths.into_iter().filter(|(_, minutes)| *minutes == Some(0)) {
            faults.push((key, "0 is no length of time".to_owned(), "give at least 1"));
        }
        for weeks in self.reading.sessions.values().filter(|weeks| crate::spelling::numbers::weeks(weeks).is_none()) {
            faults.push((
                "reading.sessions",
                format!("`{weeks}` is not a set of weeks"),
                "write it like `1-7`, with weeks from 1 to 64",
            ));
        }
        for file in self.files.values() {
            let known = |table: &&String| {
                matches!(table.as_str(), "ignore" | "grid") || Kind::ALL.iter().any(|kind| kind.name() == *table)
            };
            if let Some(table) = file.table.as_ref().filter(|table| !known(table)) {
                faults.push((
                    "files.table",
                    format!("no table `{table}`"),
                    "give a plain name such as `rooms`, or `ignore`",
                ));
            }
            if let Some(label) =
                file.encoding.as_ref().filter(|l| encoding_rs::Encoding::for_label(l.as_bytes()).is_none())
            {
                faults.push(("files.encoding", format!("no encoding `{label}`"), "give a name such as `windows-1252`"));
            }
            if let Some(separator) = file.separator.filter(|separator| !separator.is_ascii()) {
                faults.push((
                    "files.separator",
                    format!("`{separator}` cannot part cells"),
                    "give one ASCII character",
                ));
            }
        }
        faults
    }
}

/// The file as it is, or, if that is no TOML, without what a word processor or an old editor may have put in it.
fn toml(file: &InputFile) -> Result<Config, Faults> {
    if file.bytes.len() > MOST_SHORT_BYTES {
        return Err(Fault::new(&file.name, "this holds more than 1 MB", "give a file of settings only").into());
    }
    let parse = |text: &str| Config::builder().add_source(config::File::from_str(text, FileFormat::Toml)).build();
    let text = file.text().replace("\r\n", "\n").replace('\r', "\n");
    let tidied = || text.replace('\u{a0}', " ").replace(['“', '”', '„'], "\"");
    parse(&text).or_else(|error| parse(&tidied()).map_err(|_| fault(&file.name, &error).into()))
}

/// Reads each part on its own, so that a fault in one does not hide those in the others.
struct Parts {
    config: Config,
    name: String,
    faults: Vec<Fault>,
}

impl Parts {
    fn get<T: DeserializeOwned + Default>(&mut self, part: &str) -> T {
        self.config.get(part).unwrap_or_else(|error| {
            if !matches!(error, ConfigError::NotFound(_)) {
                self.faults.push(fault(&self.name, &error));
            }
            T::default()
        })
    }

    fn refuse_others(&mut self) {
        let mut keys: Vec<String> = self.config.cache.clone().into_table().unwrap_or_default().into_keys().collect();
        keys.sort_unstable();
        for key in keys.iter().filter(|key| !PARTS.contains(&key.as_str())) {
            let listed = || format!("put each setting under one of: {}", PARTS.join(", "));
            let mend = nearest(key, PARTS).map_or_else(listed, |near| format!("did you mean `{near}`?"));
            self.faults.push(Fault::new(&self.name, format!("no settings `{key}`"), mend));
        }
    }
}

fn fault(file: &str, error: &ConfigError) -> Fault {
    let problem = error.to_string();
    // Serde's message quotes the unknown name first, and then those that it knows.
    let mut quoted = problem.split('`').skip(1).step_by(2);
    let near = quoted.next().filter(|_| problem.starts_with("unknown")).and_then(|name| {
        nearest(name, quoted.chain(later::keys().map(|key| key as &str)).filter(|known| *known != name))
    });
    let mend = near.map_or("correct or remove that setting".to_owned(), |near| format!("did you mean `{near}`?"));
    Fault::new(file, problem.trim_end(), mend)
}
