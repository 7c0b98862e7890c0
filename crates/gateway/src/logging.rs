//! Logs, on standard error.

use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::layer::SubscriberExt;
use tracing_subscriber::util::SubscriberInitExt;
use tracing_subscriber::{Layer, fmt, registry};

use crate::{ServeError, Settings};

pub(crate) fn start(settings: &Settings) -> Result<(), ServeError> {
    let Settings { log, log_format, .. } = settings;
    let unknown = |_| ServeError::Settings(format!("log is `{log}`; choose error, warn, info, debug or trace"));
    // The libraries are left out at every level, because theirs show the headers and logins that pass through them.
    let ours = Targets::new().with_target("timeweave", log.parse::<Level>().map_err(unknown)?);
    let lines = fmt::layer().with_writer(std::io::stderr).with_target(false);
    let lines = match log_format.as_str() {
        "text" => lines.boxed(),
        "json" => lines.json().flatten_event(true).with_span_list(false).boxed(),
        _ => return Err(ServeError::Settings(format!("log_format is `{log_format}`; choose text or json"))),
    };
    registry().with(lines).with(ours).try_init().map_err(|error| ServeError::System(error.to_string()))
}
