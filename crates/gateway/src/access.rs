//! The one place that decides who is asking, for gRPC and HTTP alike.

use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderName, Uri, Version, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use timeweave_bus::{Secret, digest};
use timeweave_service::{Caller, OperationError};
use timeweave_store::Store;
use tokio::task::block_in_place;

/// Proxies add these, or one that starts with `x-forwarded-`.
const OF_PROXIES: [&str; 6] = ["forwarded", "via", "x-real-ip", "x-client-ip", "true-client-ip", "cf-connecting-ip"];

/// Whom a server answers.
pub(crate) struct Access {
    /// Comparing digests takes no longer for a guess that is nearly right.
    token_digest: Option<String>,
    hosts: Vec<String>,
    /// Where a gateway keeps the other tokens.
    store: Option<Store>,
}

impl Access {
    pub fn new(token: Option<&Secret>, hosts: &[String], store: Option<Store>) -> Self {
        let name = |host: &String| host.parse::<Authority>().map_or(host.clone(), |host| host.host().to_owned());
        Self {
            token_digest: token.map(|token| digest(token.0.as_bytes())),
            hosts: hosts.iter().map(name).collect(),
            store,
        }
    }

    /// Whether someone at this machine who sends no token is the owner.
    pub fn is_open(&self) -> bool {
        self.token_digest.is_none()
    }

    /// A token that is sent is judged even where none is needed, so that a revoked one never passes for the owner's.
    fn identify(&self, request: &Request) -> Result<Option<Caller>, OperationError> {
        let owner = || Caller::system(Caller::OWNER);
        if !request.headers().contains_key(header::AUTHORIZATION) {
            // A monitor on this machine may know it by name, and the metrics name nobody.
            let is_near =
                || !is_forwarded(request) && (names_this_machine(request) || request.uri().path() == "/metrics");
            return Ok((self.is_open() && (self.store.is_none() || is_near())).then(owner));
        }
        let bearer = text(request, header::AUTHORIZATION).and_then(|value| value.split_once(' '));
        let token = bearer.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer")).map(|(_, token)| token.trim());
        match (token, &self.store) {
            (Some(token), _) if self.token_digest == Some(digest(token.as_bytes())) => Ok(Some(owner())),
            (Some(token), Some(store)) => Ok(block_in_place(|| store.read(|tx| tx.token(token)))?.map(Caller::with)),
            (_, None) => Ok(self.is_open().then(owner)),
            (None, _) => Ok(None),
        }
    }

    /// A page of another site can make a browser call this server, under that site's name or under the true one.
    /// An address is always let through, because no site can point one elsewhere.
    fn check_site(&self, request: &Request) -> Result<(), OperationError> {
        let authority = request.uri().authority().cloned().or_else(|| text(request, header::HOST)?.parse().ok());
        let authority = authority.ok_or_else(|| OperationError::Invalid("the request names no host".into()))?;
        let host = authority.host();
        let named = |name: &str| name == "*" || name.eq_ignore_ascii_case(host.trim_end_matches('.'));
        let is_address = host.trim_matches(['[', ']']).parse::<IpAddr>().is_ok();
        if !(is_address || named("localhost") || self.hosts.iter().any(|name| named(name))) {
            let mend = "add it to the setting `hosts`, as with --hosts";
            return Err(OperationError::Forbidden(format!("this server does not answer to `{host}`; {mend}")));
        }
        let origin = text(request, header::ORIGIN).and_then(|origin| origin.parse::<Uri>().ok());
        let is_ours = origin.is_some_and(|origin| origin.authority() == Some(&authority));
        if request.headers().contains_key(header::ORIGIN) && !is_ours {
            return Err(OperationError::Forbidden("this server does not answer the pages of other sites".into()));
        }
        Ok(())
    }
}

/// A proxy on this machine connects from loopback too. nginx adds no header unless it is told to, but then it speaks
/// HTTP/1.0, which browsers and gRPC never do.
fn is_forwarded(request: &Request) -> bool {
    let is_of_a_proxy = |name: &str| name.starts_with("x-forwarded-") || OF_PROXIES.contains(&name);
    request.version() < Version::HTTP_11 || request.headers().keys().any(|name| is_of_a_proxy(name.as_str()))
}

/// Whether every host that a request names is one that means nothing anywhere else.
fn names_this_machine(request: &Request) -> bool {
    let is_loopback = |authority: Authority| {
        let host = authority.host().trim_end_matches('.').trim_matches(['[', ']']);
        host.eq_ignore_ascii_case("localhost") || host.parse::<IpAddr>().is_ok_and(|it| it.to_canonical().is_loopback())
    };
    let mut headers = request.headers().get_all(header::HOST).iter();
    request.uri().authority().cloned().is_none_or(is_loopback)
        && headers.all(|host| Authority::try_from(host.as_bytes()).is_ok_and(is_loopback))
}

/// Turns away requests for other hosts and from other sites. Each of the rest has its [`Caller`] among its extensions,
/// unless it is a stranger's.
pub(crate) async fn admit(State(access): State<Arc<Access>>, mut request: Request, next: Next) -> Response {
    match access.check_site(&request).and_then(|()| access.identify(&request)) {
        Ok(Some(caller)) => _ = request.extensions_mut().insert(caller),
        Ok(None) => {}
        Err(error) => return refuse(&request, error),
    }
    next.run(request).await
}

/// Turns away strangers.
pub(crate) async fn require_token(request: Request, next: Next) -> Response {
    if request.extensions().get::<Caller>().is_none() {
        return refuse(&request, stranger());
    }
    next.run(request).await
}

pub(crate) fn stranger() -> OperationError {
    let mend = "set TIMEWEAVE_TOKEN, or send `authorization: Bearer TOKEN`";
    OperationError::Unauthenticated(format!("the token is missing, wrong or revoked; {mend}"))
}

pub(crate) fn refuse(request: &Request, error: OperationError) -> Response {
    // The path of a calendar is its secret.
    let path = request.uri().path();
    tracing::debug!(
        path = if path.starts_with("/calendars/") { "/calendars" } else { path },
        "refused a request: {error}"
    );
    if text(request, header::CONTENT_TYPE).is_some_and(|kind| kind.starts_with("application/grpc")) {
        tonic::Status::from(error).into_http::<axum::body::Body>()
    } else {
        error.into_response()
    }
}

fn text(request: &Request, name: HeaderName) -> Option<&str> {
    request.headers().get(name)?.to_str().ok()
}
