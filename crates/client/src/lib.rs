//! The other end of a gateway's gRPC API, for the commands and for other programs.

mod calls;

use std::error::Error;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use futures_util::stream;
use timeweave_bus::{Secret, random_hex};
use timeweave_farm::{Upload, UploadFile};
use timeweave_report::{Options, OutputFile};
use timeweave_wire::v1::solver_client::SolverClient;
use timeweave_wire::v1::submit_term_request::Part;
use timeweave_wire::v1::{self, FileChunk, Run, RunOptions};
use tonic::metadata::{Ascii, MetadataValue};
use tonic::transport::{Certificate, Channel, ClientTlsConfig, Endpoint, Uri};
use tonic::{Code, Request, Status, Streaming};

const RETRY_PAUSE: Duration = Duration::from_millis(250);
const CONNECT_LIMIT: Duration = Duration::from_secs(10);
const PING_INTERVAL: Duration = Duration::from_secs(15);

/// How to reach a gateway.
#[derive(Clone, Debug, Default)]
pub struct ClientOptions {
    /// `http://HOST:PORT` or `https://HOST:PORT`.
    pub url: String,
    /// The gateway's token, if it needs one.
    pub token: Option<Secret>,
    /// The authority that signed the gateway's certificate, if the system does not know it.
    pub authority: Option<PathBuf>,
    /// How long a gateway that has answered before may stay away.
    pub patience: Duration,
}

/// Why a call to a gateway failed.
#[derive(Debug, thiserror::Error)]
pub enum ClientError {
    /// The user can mend the call.
    #[error("{0}")]
    Call(String),
    /// The network or the server is at fault.
    #[error("{0}")]
    Server(String),
}

/// A gateway's client. Its calls ride out a restart of the gateway. Clones share the connection.
#[derive(Clone)]
pub struct Client {
    channel: Channel,
    url: String,
    patience: Duration,
    authorization: Option<MetadataValue<Ascii>>,
    has_answered: std::sync::Arc<AtomicBool>,
}

impl Client {
    /// A client that connects at its first call. Call this inside a Tokio runtime.
    pub fn new(options: &ClientOptions) -> Result<Self, ClientError> {
        let url = if options.url.contains("://") { options.url.clone() } else { format!("http://{}", options.url) };
        let is_plain = |url: &String| ["http://", "https://"].iter().any(|s| url.starts_with(s)) && !url.contains('@');
        let endpoint = Some(url.clone()).filter(is_plain).and_then(|url| Endpoint::from_shared(url).ok());
        let endpoint = endpoint.filter(|endpoint| has_sound_port(endpoint.uri()));
        let wrong = || ClientError::Call("the server's URL is not valid; write it as in http://127.0.0.1:7411".into());
        let mut endpoint = endpoint.ok_or_else(wrong)?.connect_timeout(CONNECT_LIMIT);
        if url.starts_with("https") {
            let tls = match &options.authority {
                None => ClientTlsConfig::new().with_native_roots(),
                Some(path) => {
                    let unreadable = |error| ClientError::Call(format!("cannot read {}: {error}", path.display()));
                    ClientTlsConfig::new()
                        .ca_certificate(Certificate::from_pem(std::fs::read(path).map_err(unreadable)?))
                }
            };
            endpoint = endpoint.tls_config(tls).map_err(|error| ClientError::Call(root_cause(&error)))?;
        }
        let bearer = options.token.as_ref().map(|token| format!("Bearer {}", token.0.trim()).parse());
        let unfit = |_| ClientError::Call("the token may have only ASCII letters, digits and signs".into());
        Ok(Self {
            channel: endpoint.http2_keep_alive_interval(PING_INTERVAL).connect_lazy(),
            url,
            patience: options.patience,
            authorization: bearer.transpose().map_err(unfit)?,
            has_answered: std::sync::Arc::default(),
        })
    }

    /// The generated client, for the calls that have no method here. Wrap its messages with [`Client::request`].
    pub fn solver(&self) -> SolverClient<Channel> {
        SolverClient::new(self.channel.clone())
    }

    /// The gateway's address.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// A message with the token.
    pub fn request<T>(&self, message: T) -> Request<T> {
        let mut request = Request::new(message);
        if let Some(authorization) = &self.authorization {
            request.metadata_mut().insert("authorization", authorization.clone());
        }
        request
    }

    /// Sends a term, and gives its id.
    pub async fn submit(&self, upload: &Upload) -> Result<String, ClientError> {
        let chunks = |files: Vec<UploadFile>| files.into_iter().flat_map(|f| FileChunk::split(f.name, f.bytes.into()));
        self.persist(async || {
            let Upload { files, overrides, previous, edits, start: _ } = upload.clone();
            let settings = overrides.into_iter().map(|(key, value)| Part::Setting(v1::Setting { key, value }));
            let parts = chunks(files).map(Part::File).chain(chunks(previous).map(Part::Previous)).chain(settings);
            let parts = parts.chain(edits.into_iter().map(timeweave_farm::edit_to_wire).map(Part::Edit));
            let parts = stream::iter(parts.map(|part| v1::SubmitTermRequest { part: Some(part) }));
            Ok(self.solver().submit_term(self.request(parts)).await?.into_inner().term_id)
        })
        .await
    }

    /// Starts one run, however often the call has to be repeated.
    pub async fn start(&self, term_id: String, options: RunOptions) -> Result<Run, ClientError> {
        let start = v1::StartRunRequest { term_id, options: Some(options), request_id: random_hex(16) };
        self.persist(async || Ok(self.solver().start_run(self.request(start.clone())).await?.into_inner())).await
    }

    /// Shows each state of a run to `observe`, and gives the last. While the gateway is away, the run is shown as
    /// waiting for it.
    pub async fn follow(&self, run_id: &str, mut observe: impl FnMut(&Run)) -> Result<Run, ClientError> {
        let mut last = Run::default();
        loop {
            let request = || self.request(v1::WatchRunRequest { run_id: run_id.to_owned() });
            let watch = async || Ok(self.solver().watch_run(request()).await?.into_inner());
            let mut states = match watch().await {
                Ok(states) => states,
                Err(status) if !is_passing(&status) => return Err(self.explain(&status)),
                Err(_) => {
                    let (url, patience) = (&self.url, self.patience);
                    last.waiting_for =
                        format!("{url} has gone away during run {run_id}, and gets {patience:?} to come back");
                    observe(&last);
                    self.persist(watch).await?
                }
            };
            self.has_answered.store(true, Ordering::Relaxed);
            loop {
                match states.message().await {
                    Ok(Some(run)) => {
                        observe(&run);
                        if run.state().has_ended() {
                            return Ok(run);
                        }
                        last = run;
                    }
                    Err(status) if !is_passing(&status) => return Err(self.explain(&status)),
                    _ => break tokio::time::sleep(RETRY_PAUSE).await,
                }
            }
        }
    }

    /// Asks a run to stop and keep its best.
    pub async fn cancel(&self, run_id: &str) -> Result<Run, ClientError> {
        let cancel = || self.request(v1::CancelRunRequest { run_id: run_id.to_owned() });
        self.persist(async || Ok(self.solver().cancel_run(cancel()).await?.into_inner())).await
    }

    /// The output files of a run. Every path stays inside the folder that it is joined to.
    pub async fn files(&self, run_id: &str, options: Options) -> Result<Vec<OutputFile>, ClientError> {
        let files = self.persist(async || {
            let request = self.request(v1::GetFilesRequest {
                run_id: run_id.to_owned(),
                student_calendars: options.student_calendars,
                calendar_revision: options.revision,
            });
            gather_files(self.solver().get_files(request).await?.into_inner()).await
        });
        inside(files.await?)
    }

    /// Repeats a call while the gateway is away. One that has never answered is more likely a wrong address.
    async fn persist<T>(&self, call: impl AsyncFn() -> Result<T, Status>) -> Result<T, ClientError> {
        let started = Instant::now();
        loop {
            match call().await {
                Ok(answer) => {
                    self.has_answered.store(true, Ordering::Relaxed);
                    return Ok(answer);
                }
                Err(status) if !is_passing(&status) || started.elapsed() > self.patience => {
                    return Err(self.explain(&status));
                }
                Err(status) if !self.has_answered.load(Ordering::Relaxed) => return Err(self.explain(&status)),
                Err(_) => tokio::time::sleep(RETRY_PAUSE).await,
            }
        }
    }

    fn explain(&self, status: &Status) -> ClientError {
        let (url, message) = (&self.url, status.message());
        match (status.source(), status.code()) {
            (Some(_), _) => ClientError::Server(format!(
                "cannot reach {url}: {}; check the address, and that `timeweave serve` runs there",
                root_cause(status)
            )),
            (_, Code::InvalidArgument | Code::Unauthenticated | Code::PermissionDenied | Code::ResourceExhausted) => {
                ClientError::Call(format!("{url} refused: {message}"))
            }
            // This is tonic's code for a message over its limit.
            (_, Code::OutOfRange) => ClientError::Call(format!(
                "a message to or from {url} is over {} MB; send or ask for less at a time",
                timeweave_wire::MOST_MESSAGE_BYTES >> 20
            )),
            _ => ClientError::Server(format!("{url}: {message}")),
        }
    }
}

async fn gather_files(mut chunks: Streaming<FileChunk>) -> Result<Vec<OutputFile>, Status> {
    let mut files = Vec::new();
    while let Some(FileChunk { name, data }) = chunks.message().await? {
        match files.last_mut() {
            Some(OutputFile { bytes, .. }) if name.is_empty() => bytes.extend(data),
            _ => files.push(OutputFile { path: name, bytes: data }),
        }
    }
    Ok(files)
}

fn inside(files: Vec<OutputFile>) -> Result<Vec<OutputFile>, ClientError> {
    match files.iter().find(|file| !stays_inside(&file.path)) {
        Some(file) => Err(ClientError::Server(format!("the server sent a file named `{}`", file.path))),
        None => Ok(files),
    }
}

/// A status with a source was made at this end, from a broken connection.
fn is_passing(status: &Status) -> bool {
    status.code() == Code::Unavailable || status.source().is_some()
}

/// A port that is no number would be taken for the usual one, and the token would go there.
fn has_sound_port(url: &Uri) -> bool {
    url.authority().is_some_and(|authority| authority.port().is_some() || authority.as_str() == authority.host())
}

fn root_cause(error: &dyn Error) -> String {
    error.source().map_or_else(|| error.to_string(), root_cause)
}

fn stays_inside(path: &str) -> bool {
    path.split('/').all(|part| !matches!(part, "" | "." | "..") && !part.contains(['\\', ':']))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_mistyped_port_is_not_taken_for_the_usual_one() {
        let is_sound = |url: &str| url.parse().is_ok_and(|url| super::has_sound_port(&url));
        assert_eq!(["http://a:7411", "https://a", "http://[::1]", "http://[::1]:1"].map(is_sound), [true; 4]);
        assert_eq!(["http://a:7411x", "http://a:74110", "http://a:"].map(is_sound), [false; 3]);
    }

    #[test]
    fn a_servers_file_names_cannot_leave_the_output_folder() {
        assert!(super::stays_inside("calendars/rooms/A 1.ics"));
        for path in ["", "/a", "../a", "a/../../b", "..\\a", "C:a"] {
            assert!(!super::stays_inside(path), "{path}");
        }
    }
}
