//! The settings of `timeweave serve`: a file, then `TIMEWEAVE_*` variables, then flags.

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Duration;

use config::{Config, ConfigError, Environment, File, FileFormat, Map, Source, Value};
use serde::de::Error;
use serde::{Deserialize, Deserializer};
use timeweave_bus::{NatsOptions, Secret};
use timeweave_service::{AfterEvents, Policy};

use crate::ServeError;

/// Declares the settings once, so that the list of their variables cannot fall behind.
macro_rules! settings {
    ($(#[$doc:meta])* $struct:ident { $($(#[$attribute:meta])* $name:ident: $type:ty = $default:expr,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct $struct {
            $($(#[$attribute])* pub $name: $type,)*
        }

        impl Default for $struct {
            fn default() -> Self {
                Self { $($name: $default,)* }
            }
        }

        impl $struct {
            const KEYS: &[&str] = &[$(stringify!($name)),*];
        }
    };
}

settings! {
/// The settings of one process. Each is a key of the file, and the variable `TIMEWEAVE_` and its name.
Settings {
    /// Where to listen. The gateway's default is on loopback, and the other roles' is nowhere.
    listen: Option<String> = None,
    /// The gateway's folder.
    data: PathBuf = "timeweave-data".into(),
    /// What clients must send as `authorization: Bearer`.
    token: Option<Secret> = None,
    /// The names that the gateway answers to, besides `localhost` and addresses. `*` is any.
    #[serde(deserialize_with = "list")]
    hosts: Vec<String> = Vec::new(),
    /// The server's certificate chain, as PEM.
    tls_cert: Option<PathBuf> = None,
    /// Its key, as PEM.
    tls_key: Option<PathBuf> = None,
    /// The largest term that the gateway takes.
    max_upload_mb: usize = 512,
    /// How many runs may be waiting or under way.
    max_runs: NonZero<usize> = NonZero::new(1000).expect("it is not zero"),
    /// How many events a minute the gateway takes over HTTP and gRPC.
    max_events_per_minute: NonZero<u32> = NonZero::new(1_000_000).expect("it is not zero"),
    /// The cores that this process offers. The default is all of them.
    cores: Option<NonZero<u16>> = None,
    /// NATS's URL, or several with commas between them.
    nats: Option<Secret> = None,
    /// The user to log in to NATS as.
    nats_user: Option<String> = None,
    /// That user's password.
    nats_password: Option<Secret> = None,
    /// A token for NATS, instead of a user.
    nats_token: Option<Secret> = None,
    /// A `.creds` file for NATS, instead of a user.
    nats_creds: Option<PathBuf> = None,
    /// The authority that signed NATS's certificates, as PEM.
    nats_ca: Option<PathBuf> = None,
    /// The certificate to show to NATS, as PEM.
    nats_cert: Option<PathBuf> = None,
    /// Its key, as PEM.
    nats_key: Option<PathBuf> = None,
    /// How many NATS servers hold each stream that this process creates.
    nats_replicas: usize = NatsOptions::default().replicas,
    /// How long a silent worker keeps its job.
    #[serde(deserialize_with = "duration")]
    lease: Duration = NatsOptions::default().lease,
    /// How long a run is kept after it has ended.
    #[serde(deserialize_with = "duration")]
    keep_runs: Duration = Duration::from_secs(24 * 3600),
    /// How long an artifact that no run needs is kept.
    #[serde(deserialize_with = "duration")]
    keep_artifacts: Duration = Duration::from_secs(30 * 60),
    /// The pause that ends a burst of enrolment events.
    #[serde(deserialize_with = "duration")]
    event_settle: Duration = Duration::from_secs(10),
    /// The time limit of the repair that follows one.
    #[serde(deserialize_with = "duration")]
    event_repair_time: Duration = Duration::from_secs(30),
    /// How many sections that repair may change, to mend faults and then to lower the cost.
    event_max_changes: Option<u32> = None,
    /// What to do about a timetable that no longer fits.
    after_events: AfterEvents = AfterEvents::Draft,
    /// The least level that is logged.
    log: String = "info".into(),
    /// `text` or `json`.
    log_format: String = "text".into(),
}}

settings! {
/// The settings that came after [`Settings`] was released, and could gain no more.
Later {
    /// How many connections may be open. With the spare ones, the default fits the usual limit of 1,024 open files.
    max_connections: NonZero<usize> = NonZero::new(800).expect("it is not zero"),
    /// How many submitted terms may be waiting for their first run.
    max_unsolved_terms: NonZero<usize> = NonZero::new(100).expect("it is not zero"),
    /// How large they may be together.
    max_unsolved_mb: NonZero<usize> = NonZero::new(1024).expect("it is not zero"),
    /// The most that all the streams on NATS may take together.
    nats_storage_mb: Option<NonZero<u64>> = None,
}}

/// All the settings of one process.
pub struct Configuration {
    pub(crate) settings: Settings,
    pub(crate) later: Later,
}

impl Configuration {
    /// See [`Settings::load`].
    pub fn load(file: Option<&Path>, flags: &[(&str, String)]) -> Result<Self, ServeError> {
        let all = layers(file, flags, &[Settings::KEYS, Later::KEYS].concat())?.collect().map_err(invalid)?;
        let (later, released): (Map<_, _>, _) = all.into_iter().partition(|(key, _)| Later::KEYS.contains(&&**key));
        let [later, released] = [later, released].map(|table| Value::new(None, table));
        Ok(Self {
            settings: released.try_deserialize().map_err(invalid)?,
            later: later.try_deserialize().map_err(invalid)?,
        })
    }
}

impl Settings {
    /// Reads `file`, then this process's variables, then `flags`, each as a key and its value.
    pub fn load(file: Option<&Path>, flags: &[(&str, String)]) -> Result<Self, ServeError> {
        layers(file, flags, Self::KEYS)?.try_deserialize().map_err(invalid)
    }

    /// What the operations need of them.
    pub(crate) fn policy(&self, later: &Later, is_open: bool) -> Policy {
        Policy {
            is_open,
            max_upload_mb: self.max_upload_mb,
            max_runs: self.max_runs,
            max_unsolved_terms: later.max_unsolved_terms,
            max_unsolved_mb: later.max_unsolved_mb,
            max_events_per_minute: self.max_events_per_minute,
            event_settle: self.event_settle,
            event_repair_time: self.event_repair_time,
            event_max_changes: self.event_max_changes,
            after_events: self.after_events,
        }
    }

    /// How to reach NATS, if there is one.
    pub(crate) fn nats_options(&self) -> Result<Option<NatsOptions>, ServeError> {
        let Some(urls) = self.nats.clone() else { return Ok(None) };
        if !(1..=5).contains(&self.nats_replicas) {
            return Err(ServeError::Settings("nats_replicas must be from 1 to 5; a cluster of three takes 3".into()));
        }
        let login = both("nats_user and nats_password", &self.nats_user, &self.nats_password)?;
        Ok(Some(NatsOptions {
            urls,
            login,
            token: self.nats_token.clone(),
            credentials: self.nats_creds.clone(),
            authority: self.nats_ca.clone(),
            identity: both("nats_cert and nats_key", &self.nats_cert, &self.nats_key)?,
            replicas: self.nats_replicas,
            lease: self.lease,
        }))
    }
}

/// Two settings that only work together.
pub(crate) fn both<A: Clone, B: Clone>(
    names: &str,
    a: &Option<A>,
    b: &Option<B>,
) -> Result<Option<(A, B)>, ServeError> {
    if a.is_some() != b.is_some() {
        return Err(ServeError::Settings(format!("only one of {names} is set; set both or neither")));
    }
    Ok(a.clone().zip(b.clone()))
}

/// The file, then the variables of these keys, then the flags.
fn layers(file: Option<&Path>, flags: &[(&str, String)], keys: &[&str]) -> Result<Config, ServeError> {
    let mut layers = Config::builder();
    if let Some(path) = file {
        let text = std::fs::read_to_string(path).map_err(|error| wrong(path, &error))?;
        let source = File::from_str(&text, FileFormat::Toml);
        // The parser's message goes on to quote the line, which may hold a secret.
        let first_line = |error: ConfigError| error.to_string().lines().next().map(str::to_owned);
        let parsed = Config::builder().add_source(source).build();
        layers = layers.add_source(parsed.map_err(|error| wrong(path, &first_line(error).unwrap_or_default()))?);
    }
    // Other variables with the prefix are a term's settings. An empty one is how a compose file leaves one unset.
    let names = keys.iter().map(|key| format!("TIMEWEAVE_{}", key.to_uppercase()));
    let variables = names.filter_map(|name| Some((name.clone(), std::env::var(name).ok()?))).collect();
    layers = layers.add_source(Environment::with_prefix("TIMEWEAVE").ignore_empty(true).source(Some(variables)));
    for (key, value) in flags {
        layers = layers.set_override(key, value.as_str()).map_err(invalid)?;
    }
    layers.build().map_err(invalid)
}

fn invalid(error: ConfigError) -> ServeError {
    ServeError::Settings(format!("{error}; correct or remove that setting"))
}

pub(crate) fn wrong(path: &Path, error: &dyn std::fmt::Display) -> ServeError {
    ServeError::Settings(format!("cannot use {}: {error}; check the path and the file", path.display()))
}

fn duration<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Duration, D::Error> {
    let text = String::deserialize(deserializer)?;
    let days = jiff::SpanRelativeTo::days_are_24_hours();
    let length = text.parse::<jiff::Span>().and_then(|span| span.to_duration(days)).ok();
    let length = length.and_then(|length| Duration::try_from(length).ok()).filter(|length| length.as_secs() > 0);
    length.ok_or_else(|| D::Error::custom(format!("`{text}` is not a length of time such as 10s, 30m, 12h or 7d")))
}

fn list<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "a list of names, or names with commas between them")]
    enum List {
        Joined(String),
        Apart(Vec<String>),
    }
    Ok(match List::deserialize(deserializer)? {
        List::Joined(names) => names.split(',').map(|name| name.trim().to_owned()).collect(),
        List::Apart(names) => names,
    })
}
