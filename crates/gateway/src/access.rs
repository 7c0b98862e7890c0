//! The one place that decides who is asking, for gRPC and HTTP alike.

use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderName, Uri, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use timeweave_bus::{Secret, digest};

use crate::OperationError;

/// Who is asking. [`admit`] puts it among the extensions of every request.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Caller {
    /// Has the gateway's token, or is on the machine of a gateway that needs none.
    Owner,
    /// Has no token, or a wrong one.
    Stranger,
}

/// Whom a server answers.
pub(crate) struct Access {
    /// Comparing digests takes no longer for a guess that is nearly right.
    token_digest: Option<String>,
    hosts: Vec<String>,
}

impl Access {
    pub fn new(token: Option<&Secret>, hosts: &[String]) -> Self {
        let name = |host: &String| host.parse::<Authority>().map_or(host.clone(), |host| host.host().to_owned());
        Self { token_digest: token.map(|token| digest(token.0.as_bytes())), hosts: hosts.iter().map(name).collect() }
    }

    fn identify(&self, request: &Request) -> Caller {
        let bearer = text(request, header::AUTHORIZATION).and_then(|value| value.split_once(' '));
        let token = bearer.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer")).map(|(_, token)| token.trim());
        if self.token_digest.is_none() || self.token_digest == token.map(|token| digest(token.as_bytes())) {
            Caller::Owner
        } else {
            Caller::Stranger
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

/// Turns away requests for other hosts and from other sites, and names the [`Caller`] of the rest.
pub(crate) async fn admit(State(access): State<Arc<Access>>, mut request: Request, next: Next) -> Response {
    if let Err(error) = access.check_site(&request) {
        return refuse(&request, error);
    }
    let caller = access.identify(&request);
    request.extensions_mut().insert(caller);
    next.run(request).await
}

/// Turns away strangers.
pub(crate) async fn require_token(request: Request, next: Next) -> Response {
    if request.extensions().get::<Caller>().is_none_or(|caller| *caller == Caller::Stranger) {
        let message = "the token is missing or wrong; set TIMEWEAVE_TOKEN, or send `authorization: Bearer TOKEN`";
        return refuse(&request, OperationError::Unauthenticated(message.into()));
    }
    next.run(request).await
}

fn refuse(request: &Request, error: OperationError) -> Response {
    tracing::debug!(path = request.uri().path(), "refused a request: {error}");
    if text(request, header::CONTENT_TYPE).is_some_and(|kind| kind.starts_with("application/grpc")) {
        tonic::Status::from(error).into_http::<axum::body::Body>()
    } else {
        error.into_response()
    }
}

fn text(request: &Request, name: HeaderName) -> Option<&str> {
    request.headers().get(name)?.to_str().ok()
}
