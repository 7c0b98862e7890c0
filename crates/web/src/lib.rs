//! The web page: its files, and the calls that it makes.
//!
//! Each call is `POST /api/NAME` with JSON. Most are a gRPC method under its own name, and those named `Show…` give
//! what one view draws. They are the page's own, and change with it.

mod assets;
mod downloads;
mod json;
mod runs;
mod slots;
mod upload;
mod views;

use axum::extract::State;
use axum::http::{HeaderName, HeaderValue, header};
use axum::middleware::map_response;
use axum::response::Response;
use axum::routing::{MethodRouter, get, post};
use axum::{Extension, Router};
use json::{Body, answer, blocking};
use timeweave_service::{Caller, OperationError, Operations};
use timeweave_wire::Name;

type Result<T> = std::result::Result<T, OperationError>;
type Call = MethodRouter<Operations>;

/// Nothing is loaded from elsewhere, no text can become a script, and no other site can frame the page.
const GUARDS: [(HeaderName, &str); 4] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
    ),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "same-origin"),
    (HeaderName::from_static("cross-origin-resource-policy"), "same-origin"),
];

/// The page's files. Anyone may have them, for they are how one signs in.
#[doc(hidden)]
pub fn files() -> Router {
    Router::new().route("/", get(assets::index)).route("/page/{*path}", get(assets::file)).layer(map_response(guard))
}

/// The page's calls, which need a [`Caller`].
#[doc(hidden)]
pub fn calls(operations: Operations) -> Router {
    let add = |router: Router<Operations>, (name, call)| router.route(&format!("/api/{name}"), call);
    table().into_iter().fold(Router::new(), add).layer(map_response(guard)).with_state(operations)
}

/// The name of each call that the page can make.
pub fn page_calls() -> Vec<&'static str> {
    table().into_iter().map(|(name, _)| name).collect()
}

fn table() -> Vec<(&'static str, Call)> {
    vec![
        ("GetCaller", method(Operations::get_caller)),
        ("CreateToken", method(Operations::create_token)),
        ("ListTokens", method(Operations::list_tokens)),
        ("RevokeToken", method(Operations::revoke_token)),
        ("ShowExample", post(upload::example)),
        ("PreviewFiles", post(upload::look_over)),
        ("SaveTerm", post(upload::save)),
        ("ListTerms", method(Operations::list_terms)),
        ("DeleteTerm", method(Operations::delete_term)),
        ("GetReading", method(Operations::get_reading)),
        ("GetCatalog", method(Operations::get_catalog)),
        ("EditTerm", method(Operations::edit_term)),
        ("ListVersions", method(Operations::list_versions)),
        ("CompareVersions", method(Operations::compare_versions)),
        ("RestoreVersion", method(Operations::restore_version)),
        ("ListActions", method(Operations::list_actions)),
        ("SolveTerm", post(runs::solve_term)),
        ("ListTermRuns", post(runs::list_term_runs)),
        ("ListRuns", post(runs::list_runs)),
        ("GetRun", post(runs::get_run)),
        ("WatchRun", post(runs::watch_run)),
        ("CancelRun", post(runs::cancel_run)),
        ("ShowRoomPlan", post(runs::room_plan)),
        ("ListWorkers", post(runs::list_workers)),
        ("GetEventStatus", post(runs::get_event_status)),
        ("ListSetAside", method(Operations::list_set_aside)),
        ("ReplayEvents", method(Operations::replay_events)),
        ("DiscardEvents", method(Operations::discard_events)),
        ("ListTimetables", method(Operations::list_timetables)),
        ("ShowOverview", views::of(views::overview)),
        ("ShowWeek", views::with_moves(views::week)),
        ("ShowSections", views::of(views::sections)),
        ("ShowSection", views::of(views::section)),
        ("ShowRooms", views::of(views::rooms)),
        ("ShowDepartments", views::of(views::departments)),
        ("ShowProblems", views::of(views::problems)),
        ("CreateDraft", method(Operations::create_draft)),
        ("RenameDraft", method(Operations::rename_draft)),
        ("DiscardDraft", method(Operations::discard_draft)),
        ("ShowAlternatives", post(slots::alternatives)),
        ("PreviewMove", method(Operations::preview_move)),
        ("ApplyMoves", method(Operations::apply_moves)),
        ("Pin", method(Operations::pin)),
        ("Undo", method(Operations::undo)),
        ("Redo", method(Operations::redo)),
        ("CompareTimetables", method(Operations::compare_timetables)),
        ("Publish", method(Operations::publish)),
        ("CreateCalendarLink", method(Operations::create_calendar_link)),
        ("ListFiles", post(downloads::list)),
        ("ReadFiles", post(downloads::of_timetable)),
        ("GetFiles", post(downloads::of_run)),
    ]
}

/// An operation that blocks, with its messages as JSON.
fn method<Q, A>(operation: fn(&Operations, &Caller, Q) -> Result<A>) -> Call
where
    Q: Name + Default + 'static,
    A: Name + 'static,
{
    post(move |State(operations): State<Operations>, Extension(caller): Extension<Caller>, body: Body| {
        blocking(move || answer(&operation(&operations, &caller, body.message()?)?))
    })
}

async fn guard(mut response: Response) -> Response {
    let headers = response.headers_mut();
    headers.extend(GUARDS.map(|(name, value)| (name, HeaderValue::from_static(value))));
    headers.entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
    response
}
