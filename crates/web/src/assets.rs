//! The page's own files.

use std::borrow::Cow;

use axum::extract::Path;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use include_dir::{Dir, include_dir};
use timeweave_bus::digest;
use timeweave_service::OperationError;

static PAGE: Dir = include_dir!("$CARGO_MANIFEST_DIR/page");

const KINDS: [(&str, &str); 4] = [
    (".html", "text/html; charset=utf-8"),
    (".css", "text/css; charset=utf-8"),
    (".js", "text/javascript; charset=utf-8"),
    (".svg", "image/svg+xml"),
];

pub(super) async fn index(headers: HeaderMap) -> Result<Response, OperationError> {
    file(Path("index.html".into()), headers).await
}

pub(super) async fn public(headers: HeaderMap) -> Result<Response, OperationError> {
    file(Path("public.html".into()), headers).await
}

/// Browsers ask each time whether theirs is still current, so that a new release shows at once.
pub(super) async fn file(Path(path): Path<String>, headers: HeaderMap) -> Result<Response, OperationError> {
    let kind = KINDS.iter().find(|(ending, _)| path.ends_with(ending));
    let ((_, kind), bytes) =
        kind.zip(content(&path)).ok_or_else(|| OperationError::NotFound("the page has no such file".into()))?;
    let tag = format!("\"{}\"", digest(&bytes));
    let is_known = headers.get(header::IF_NONE_MATCH).is_some_and(|known| *known == *tag);
    let about = [(header::CONTENT_TYPE, *kind), (header::CACHE_CONTROL, "no-cache"), (header::ETAG, &tag)];
    Ok(if is_known { (StatusCode::NOT_MODIFIED, about).into_response() } else { (about, bytes).into_response() })
}

/// A dev build that is given `TIMEWEAVE_PAGE_DIR` reads the same files from there, so that an edit needs no build.
fn content(path: &str) -> Option<Cow<'static, [u8]>> {
    let file = PAGE.get_file(path)?;
    match std::env::var_os("TIMEWEAVE_PAGE_DIR").filter(|_| cfg!(debug_assertions)) {
        Some(folder) => std::fs::read(std::path::Path::new(&folder).join(file.path())).ok().map(Cow::Owned),
        None => Some(Cow::Borrowed(file.contents())),
    }
}
