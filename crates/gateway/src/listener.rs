//! One port for gRPC and HTTP, with or without TLS.

use std::net::SocketAddr;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use hyper_util::rt::{TokioExecutor, TokioIo, TokioTimer};
use hyper_util::server::conn::auto::Builder;
use hyper_util::server::graceful::{GracefulShutdown, Watcher};
use hyper_util::service::TowerToHyperService;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, TcpStream};
use tokio::time::timeout;
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::ServerConfig;
use tokio_rustls::rustls::crypto::ring;
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};
use tokio_util::sync::CancellationToken;
use tracing::{debug, warn};

use crate::ServeError;
use crate::connections::{Connections, Place};
use crate::settings::{Settings, both, wrong};

/// Pings keep a quiet watch open through proxies, and find the clients that have gone.
const PING_INTERVAL: Duration = Duration::from_secs(20);
/// A connection that stays silent for this long gives up its place.
const HANDSHAKE_LIMIT: Duration = Duration::from_secs(20);
/// How long the calls in hand get to finish. A watch that is cut off can be taken up again at any gateway.
const CLOSING_GRACE: Duration = Duration::from_secs(2);

pub(crate) struct Listener {
    socket: TcpListener,
    pub address: SocketAddr,
    tls: Option<TlsAcceptor>,
}

impl Listener {
    pub async fn bind(address: &str, settings: &Settings) -> Result<Self, ServeError> {
        let files = both("tls_cert and tls_key", &settings.tls_cert, &settings.tls_key)?;
        let tls = files.map(|(certificate, key)| acceptor(&certificate, &key)).transpose()?;
        let failed = |source: std::io::Error| match source.kind() {
            std::io::ErrorKind::InvalidInput => {
                ServeError::Settings(format!("cannot listen on `{address}`; write it as in 127.0.0.1:7411"))
            }
            _ => ServeError::Listen { address: address.to_owned(), source },
        };
        let socket = TcpListener::bind(address).await.map_err(failed)?;
        Ok(Self { address: socket.local_addr().map_err(failed)?, socket, tls })
    }

    pub fn has_tls(&self) -> bool {
        self.tls.is_some()
    }

    pub async fn serve(self, places: Connections, leaving: CancellationToken) {
        let connections = GracefulShutdown::new();
        while let Some(accepted) = leaving.run_until_cancelled(self.socket.accept()).await {
            let Ok((stream, _)) = accepted.inspect_err(|error| warn!("cannot accept a connection: {error}")) else {
                // Most likely out of file handles, which takes a while to pass.
                tokio::time::sleep(Duration::from_secs(1)).await;
                continue;
            };
            let Some(Place { routes, lifetime, permit }) = places.take() else { continue };
            let (tls, watcher) = (self.tls.clone(), connections.watcher());
            tokio::spawn(async move {
                let _ = timeout(lifetime, greet(stream, tls, routes, watcher)).await;
                drop(permit);
            });
        }
        drop(self.socket);
        let _ = timeout(CLOSING_GRACE, connections.shutdown()).await;
    }
}

async fn greet(stream: TcpStream, tls: Option<TlsAcceptor>, routes: Router, watcher: Watcher) {
    let _ = stream.set_nodelay(true);
    match tls {
        None if timeout(HANDSHAKE_LIMIT, stream.peek(&mut [0])).await.is_err() => debug!("a connection stayed silent"),
        None => converse(stream, routes, watcher).await,
        Some(tls) => match timeout(HANDSHAKE_LIMIT, tls.accept(stream)).await.unwrap_or_else(|late| Err(late.into())) {
            Ok(stream) => converse(stream, routes, watcher).await,
            Err(error) => debug!("a TLS handshake failed: {error}"),
        },
    }
}

async fn converse(stream: impl AsyncRead + AsyncWrite + Send + Unpin + 'static, routes: Router, watcher: Watcher) {
    let mut builder = Builder::new(TokioExecutor::new());
    builder.http1().timer(TokioTimer::new());
    builder.http2().timer(TokioTimer::new()).keep_alive_interval(PING_INTERVAL);
    let connection = builder.serve_connection(TokioIo::new(stream), TowerToHyperService::new(routes));
    if let Err(error) = watcher.watch(connection).await {
        debug!("a connection broke: {error}");
    }
}

#[allow(deprecated, reason = "rustls prefers aws-lc for its post-quantum key exchange, but that may need cmake")]
fn acceptor(certificate: &Path, key: &Path) -> Result<TlsAcceptor, ServeError> {
    let chain = CertificateDer::pem_file_iter(certificate).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let chain = chain.map_err(|error| wrong(certificate, &error))?;
    let key = PrivateKeyDer::from_pem_file(key).map_err(|_| wrong(key, &"no private key can be read from it"))?;
    let config = ServerConfig::builder_with_provider(Arc::new(ring::default_provider()))
        .with_safe_default_protocol_versions()
        .and_then(|builder| builder.with_no_client_auth().with_single_cert(chain, key));
    let mut config = config.map_err(|error| wrong(certificate, &error))?;
    config.alpn_protocols = vec![b"h2".to_vec(), b"http/1.1".to_vec()];
    Ok(Arc::new(config).into())
}
