//! `timeweave serve`.

use std::path::PathBuf;
use std::process::ExitCode;

use timeweave_gateway::{Configuration, ServeError};
use timeweave_wire::v1::Role;

use crate::failure::Failure;
use crate::terminal;

#[derive(clap::Args)]
#[command(after_help = "Each flag is also a key of the --config file and a TIMEWEAVE_* variable. The token, NATS's \
    credentials and the other settings have only those two forms; see docs/farm.md.")]
pub struct Arguments {
    /// gateway, ingest, conflicts, preprocess, search or assign [default: all of them]
    #[arg(value_name = "ROLE")]
    roles: Vec<Role>,
    /// Where to listen [default: 127.0.0.1:7411 for the gateway, nowhere for the other roles]
    #[arg(long, value_name = "ADDR")]
    listen: Option<String>,
    /// The gateway's folder [default: timeweave-data]
    #[arg(long, value_name = "DIR")]
    data: Option<String>,
    /// Join the farm on this NATS server, or on several with commas between them
    #[arg(long, value_name = "URL")]
    nats: Option<String>,
    /// How many cores to offer [default: all]
    #[arg(long, value_name = "N")]
    cores: Option<String>,
    /// The names to answer to besides localhost, with commas between them
    #[arg(long, value_name = "NAMES")]
    hosts: Option<String>,
    /// Serve TLS with this certificate chain
    #[arg(long, value_name = "FILE")]
    tls_cert: Option<String>,
    /// The key of that certificate
    #[arg(long, value_name = "FILE")]
    tls_key: Option<String>,
    /// error, warn, info, debug or trace [default: info]
    #[arg(long, value_name = "LEVEL")]
    log: Option<String>,
    /// text or json [default: text]
    #[arg(long, value_name = "FORMAT")]
    log_format: Option<String>,
    /// A TOML file of settings
    #[arg(long, value_name = "FILE", env = "TIMEWEAVE_CONFIG")]
    config: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let flags = [
        ("listen", &arguments.listen),
        ("data", &arguments.data),
        ("nats", &arguments.nats),
        ("cores", &arguments.cores),
        ("hosts", &arguments.hosts),
        ("tls_cert", &arguments.tls_cert),
        ("tls_key", &arguments.tls_key),
        ("log", &arguments.log),
        ("log_format", &arguments.log_format),
    ];
    let flags: Vec<_> = flags.into_iter().filter_map(|(key, value)| Some((key, value.clone()?))).collect();
    // A server is of use even with its standard output closed.
    let announce = |url: &str| _ = terminal::say(&[format!("timeweave is listening on {url}")]);
    let served = Configuration::load(arguments.config.as_deref(), &flags)
        .and_then(|settings| timeweave_gateway::serve_with(&arguments.roles, &settings, announce));
    match served {
        Ok(()) => Ok(ExitCode::SUCCESS),
        Err(ServeError::Settings(message)) => Err(Failure::Call(message)),
        Err(error) => Err(Failure::Run(error.to_string())),
    }
}
