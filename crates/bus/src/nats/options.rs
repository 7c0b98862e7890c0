//! How to reach NATS.

use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use async_nats::{ConnectOptions, ServerAddr};
use serde::Deserialize;

use crate::BusError;

/// Text that must not reach a log.
#[derive(Clone, Default, PartialEq, Eq, Deserialize)]
#[serde(transparent)]
pub struct Secret(pub String);

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("(secret)")
    }
}

/// How to reach NATS, and how to set it up if this process is the first.
#[derive(Clone, Debug)]
pub struct NatsOptions {
    /// One or more URLs with commas between them. They may hold a user and a password, or a token.
    pub urls: Secret,
    /// A user and a password.
    pub login: Option<(String, Secret)>,
    /// Instead of a user.
    pub token: Option<Secret>,
    /// A `.creds` file.
    pub credentials: Option<PathBuf>,
    /// The authority that signed the servers' certificates. Setting it requires TLS.
    pub authority: Option<PathBuf>,
    /// This client's certificate and its key.
    pub identity: Option<(PathBuf, PathBuf)>,
    /// How many servers hold each stream.
    pub replicas: usize,
    /// How long a job stays with a worker that says nothing.
    pub lease: Duration,
}

impl Default for NatsOptions {
    fn default() -> Self {
        Self {
            urls: Secret::default(),
            login: None,
            token: None,
            credentials: None,
            authority: None,
            identity: None,
            replicas: 1,
            lease: Duration::from_secs(6),
        }
    }
}

impl NatsOptions {
    /// The servers without any login in their URLs, so that no error can show it, and the options with the login.
    pub(super) async fn prepare(&self) -> Result<(Vec<ServerAddr>, ConnectOptions), BusError> {
        let (mut servers, mut options) = (Vec::new(), ConnectOptions::new());
        for url in self.urls.0.split(',').map(str::trim) {
            let (scheme, rest) = url.split_once("://").unwrap_or(("nats", url));
            let (login, address) = rest.rsplit_once('@').unwrap_or(("", rest));
            let server = format!("{scheme}://{address}").parse().ok().filter(|_| matches!(scheme, "nats" | "tls"));
            let wrong = || BusError::Settings("the NATS URL is not valid; write it as nats://HOST:PORT".into());
            servers.push(server.filter(|_| !address.is_empty()).ok_or_else(wrong)?);
            options = match login.split_once(':') {
                Some((user, password)) => options.user_and_password(unescape(user), unescape(password)),
                None if login.is_empty() => options,
                None => options.token(unescape(login)),
            };
        }
        if let Some((user, password)) = &self.login {
            options = options.user_and_password(user.clone(), password.0.clone());
        }
        if let Some(token) = &self.token {
            options = options.token(token.0.clone());
        }
        let identity = self.identity.iter().flat_map(|(certificate, key)| [certificate, key]);
        for path in self.credentials.iter().chain(&self.authority).chain(identity) {
            std::fs::File::open(path).map_err(|error| unusable(path, &error))?;
        }
        if let Some(path) = &self.credentials {
            options = options.credentials_file(path).await.map_err(|error| unusable(path, &error))?;
        }
        if let Some(path) = &self.authority {
            options = options.add_root_certificates(path.clone()).require_tls(true);
        }
        if let Some((certificate, key)) = &self.identity {
            options = options.add_client_certificate(certificate.clone(), key.clone()).require_tls(true);
        }
        Ok((servers, options))
    }
}

fn unescape(text: &str) -> String {
    percent_encoding::percent_decode_str(text).decode_utf8_lossy().into_owned()
}

fn unusable(path: &std::path::Path, error: &std::io::Error) -> BusError {
    BusError::Settings(format!("cannot use {} for NATS: {error}; check the path and the file", path.display()))
}
