//! The web page: its files, and the calls that it makes.
//!
//! Each call is `POST /api/NAME` with JSON. Most are a gRPC method under its own name, and those named `Show…` give
//! what one view draws. They are the page's own, and change with it.

mod assets;
mod call;
mod downloads;
mod dropped;
mod effects;
mod json;
mod mends;
mod people;
mod public;
mod rules;
mod runs;
mod sheets;
mod slots;
#[cfg(test)]
mod typescript;
mod upload;
mod views;

use axum::Router;
use axum::http::{HeaderName, HeaderValue, header};
use axum::middleware::map_response;
use axum::response::Response;
use axum::routing::{get, post};
use call::Call;
use timeweave_service::{OperationError, Operations};

type Result<T> = std::result::Result<T, OperationError>;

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
    let pages = Router::new().route("/", get(assets::index)).route("/public", get(assets::public));
    pages.route("/page/{*path}", get(assets::file)).layer(map_response(guard))
}

/// The calls and the calendars that need no token: those of public terms, and those behind a personal link.
#[doc(hidden)]
pub fn open_calls(operations: Operations) -> Router {
    let routes = public::calls().into_iter().fold(public::calendars(), add_call);
    routes.layer(map_response(guard)).with_state(operations)
}

fn add_call(router: Router<Operations>, (name, call): (&str, Call)) -> Router<Operations> {
    router.route(&format!("/api/{name}"), call.route)
}

/// The page's calls, which need a [`Caller`](timeweave_service::Caller).
#[doc(hidden)]
pub fn calls(operations: Operations) -> Router {
    table()
        .into_iter()
        .chain(people::calls())
        .fold(Router::new(), add_call)
        .layer(map_response(guard))
        .with_state(operations)
}

/// The name of each call that the page of the first release can make.
pub fn page_calls() -> Vec<&'static str> {
    first_calls().into_iter().map(|(name, _)| name).collect()
}

fn table() -> Vec<(&'static str, Call)> {
    let later = [
        ("ListBuildings", Call::method(Operations::list_buildings)),
        ("ExplainWhatIf", Call::method(Operations::explain_what_if)),
        ("UpdateDraft", Call::waiting(runs::update_draft)),
        ("SettleDrafts", Call::waiting(runs::settle_drafts)),
        ("WeighDraft", Call::method(Operations::weigh_draft)),
        ("ShowEffects", Call::blocking(effects::between)),
        ("ShowDrop", Call::blocking(effects::of_drop)),
        ("PlaceAgainstRules", Call::blocking(effects::place)),
        ("RejectChanges", Call::blocking(effects::reject)),
        ("ShowRulings", Call::blocking(effects::rulings)),
        ("ReadDay", Call::method(Operations::read_day)),
        ("FindFreeRooms", Call::method(Operations::find_free_rooms)),
        ("ChangeOneDay", Call::method(Operations::change_one_day)),
        ("BookRoom", Call::method(Operations::book_room)),
        ("ListOneDayChanges", Call::method(Operations::list_one_day_changes)),
        ("TakeBackOneDay", Call::method(Operations::take_back_one_day)),
        ("PlanRooms", Call::method(Operations::plan_rooms)),
        ("ReadPlanFiles", Call::untyped(post(downloads::of_plan))),
        ("ListFindings", Call::method(Operations::list_findings)),
        ("GiveVerdicts", Call::method(Operations::give_verdicts)),
        ("ShowWorklist", views::of(views::worklist)),
        ("ShowMends", Call::blocking(mends::mends)),
        ("ShowRules", Call::blocking(rules::list)),
        ("ShowRuleForms", views::of(rules::forms)),
        ("ChangeRules", Call::blocking(rules::change)),
        ("RollTerm", Call::method(Operations::roll_term)),
    ];
    first_calls().into_iter().chain(later).chain(sheets::calls()).collect()
}

fn first_calls() -> Vec<(&'static str, Call)> {
    vec![
        ("GetCaller", Call::method(Operations::get_caller)),
        ("CreateToken", Call::method(Operations::create_token)),
        ("ListTokens", Call::method(Operations::list_tokens)),
        ("RevokeToken", Call::method(Operations::revoke_token)),
        ("ShowExample", Call::blocking(upload::example)),
        ("PreviewFiles", Call::blocking(upload::look_over)),
        ("SaveTerm", Call::blocking(upload::save)),
        ("ListTerms", Call::method(Operations::list_terms)),
        ("DeleteTerm", Call::method(Operations::delete_term)),
        ("GetReading", Call::method(Operations::get_reading)),
        ("GetCatalog", Call::method(Operations::get_catalog)),
        ("EditTerm", Call::method(Operations::edit_term)),
        ("ListVersions", Call::method(Operations::list_versions)),
        ("CompareVersions", Call::method(Operations::compare_versions)),
        ("RestoreVersion", Call::method(Operations::restore_version)),
        ("ListActions", Call::method(Operations::list_actions)),
        ("SolveTerm", Call::waiting(runs::solve_term)),
        ("ListTermRuns", Call::waiting(runs::list_term_runs)),
        ("ListRuns", Call::waiting(runs::list_runs)),
        ("GetRun", Call::waiting(runs::get_run)),
        ("WatchRun", Call::untyped(post(runs::watch_run))),
        ("CancelRun", Call::waiting(runs::cancel_run)),
        ("ShowRoomPlan", Call::waiting(runs::room_plan)),
        ("ListWorkers", Call::waiting(runs::list_workers)),
        ("GetEventStatus", Call::waiting(runs::get_event_status)),
        ("ListSetAside", Call::method(Operations::list_set_aside)),
        ("ReplayEvents", Call::method(Operations::replay_events)),
        ("DiscardEvents", Call::method(Operations::discard_events)),
        ("ListTimetables", Call::method(Operations::list_timetables)),
        ("ShowOverview", views::of(views::overview)),
        ("ShowWeek", views::with_moves(views::week)),
        ("ShowSections", views::of(views::sections)),
        ("ShowSection", views::of(views::section)),
        ("ShowRooms", Call::method(Operations::get_room_use)),
        ("ShowDepartments", views::of(views::departments)),
        ("ShowProblems", views::of(views::problems)),
        ("CreateDraft", Call::method(Operations::create_draft)),
        ("RenameDraft", Call::method(Operations::rename_draft)),
        ("DiscardDraft", Call::method(Operations::discard_draft)),
        ("ShowAlternatives", Call::blocking(slots::alternatives)),
        ("PreviewMove", Call::method(Operations::preview_move)),
        ("ApplyMoves", Call::method(Operations::apply_moves)),
        ("Pin", Call::method(Operations::pin)),
        ("Undo", Call::method(Operations::undo)),
        ("Redo", Call::method(Operations::redo)),
        ("CompareTimetables", Call::method(Operations::compare_timetables)),
        ("Publish", Call::method(Operations::publish)),
        ("CreateCalendarLink", Call::method(Operations::create_calendar_link)),
        ("ListFiles", Call::blocking(downloads::list)),
        ("ReadFiles", Call::untyped(post(downloads::of_timetable))),
        ("GetFiles", Call::untyped(post(downloads::of_run))),
    ]
}

async fn guard(mut response: Response) -> Response {
    let headers = response.headers_mut();
    headers.extend(GUARDS.map(|(name, value)| (name, HeaderValue::from_static(value))));
    headers.entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
    response
}

#[cfg(test)]
mod tests {
    use timeweave_service::Permission;

    use super::typescript::{Declarations, object, one_of};

    const WRITE: &str = "TIMEWEAVE_WRITE_TYPES=1 cargo test --package timeweave-web";

    #[test]
    fn the_pages_types_are_those_of_the_answers() {
        let mut all = Declarations::default();
        all.add::<super::runs::WatchedRun>();
        all.define("Permission", "the service", |_| one_of(Permission::ALL.into_iter().map(|it| it.name().into())));
        all.define("Answers", "the calls", |all| {
            let calls = super::table().into_iter().chain(super::people::calls()).chain(super::public::calls());
            object(calls.filter_map(|(name, call)| Some(format!("{name}: {}", call.answer?(all)))))
        });
        let types =
            format!("// What the gateway answers. Do not edit it, for this writes it:\n// {WRITE}\n{}", all.text());
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/page/js/types.d.ts");
        if std::env::var_os("TIMEWEAVE_WRITE_TYPES").is_some() {
            std::fs::write(path, &types).unwrap();
        }
        let committed = std::fs::read_to_string(path).unwrap();
        assert!(committed.lines().eq(types.lines()), "page/js/types.d.ts is stale; run `{WRITE}`, and then `tsc`");
    }
}
