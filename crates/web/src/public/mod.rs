//! What needs no token: a public term, and the page and the calendar behind a personal link.

mod personal;
mod search;

use axum::Router;
use axum::extract::{Path, Query, State};
use axum::http::header;
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use serde::{Deserialize, Serialize};
use timeweave_report::internal::ordered_days;
use timeweave_service::people::Choice;
use timeweave_service::{Operations, View};

use super::Result;
use super::call::{Call, off_runtime};
use super::views::sheets::Sheet;
use super::views::{Calendar, Nothing};

pub(super) fn calls() -> Vec<(&'static str, Call)> {
    vec![
        ("ListPublicTerms", Call::open(|operations, _: Nothing| operations.public_terms())),
        ("SearchPublicTerm", Call::open(search::search)),
        ("ShowPublicWeek", Call::open(week)),
        ("ShowPersonalPage", Call::open(personal::page)),
        ("SendAnswer", Call::open(personal::answer)),
    ]
}

pub(super) fn calendars() -> Router<Operations> {
    Router::new()
        .route("/calendars/public/week.ics", get(public_calendar))
        .route("/calendars/personal/{file}", get(personal_calendar))
}

/// An owner by its kind and its name, or else some sections.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Asked {
    term: String,
    by: String,
    name: String,
    sections: Vec<String>,
}

impl Asked {
    fn choice(&self) -> Choice {
        if self.by.is_empty() {
            return Choice::Sections(self.sections.clone());
        }
        Choice::Owner(self.by.clone(), self.name.clone())
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct PublicWeek {
    sheet: Sheet,
    /// The term's dates, if it can have calendars.
    calendar: Option<Calendar>,
    /// The sections that were asked for, and that the timetable does not have.
    gone: Vec<String>,
    /// Those that it has, but that never meet.
    timeless: Vec<String>,
}

fn dates(view: &View) -> Option<Calendar> {
    Calendar::of(&view.term).filter(|_| !view.term.is_in_periods())
}

fn week(operations: &Operations, asked: Asked) -> Result<PublicWeek> {
    let view = operations.public_view(&asked.term)?;
    let meetings = asked.choice().meetings(&view)?;
    let sheet = Sheet::new(&view, &ordered_days(&view.outcome.timetable), &asked.by, &asked.name, &meetings);
    let (mut gone, mut timeless) = (Vec::new(), Vec::new());
    for name in asked.sections.into_iter().filter(|_| asked.by.is_empty()) {
        match view.term.sections.iter().find(|section| section.name == name) {
            None => gone.push(name),
            Some(section) if section.meetings.is_empty() => timeless.push(name),
            Some(_) => {}
        }
    }
    Ok(PublicWeek { sheet, calendar: dates(&view), gone, timeless })
}

/// The address says all that the calendar holds, so the same choice is the same link and nothing is stored for it.
async fn public_calendar(
    State(operations): State<Operations>,
    Query(query): Query<Vec<(String, String)>>,
) -> Result<Response> {
    let mut asked = Asked::default();
    for (key, value) in query {
        match &*key {
            "term" => asked.term = value,
            "by" => asked.by = value,
            "name" => asked.name = value,
            "section" => asked.sections.push(value),
            // Some calendar programs add something of their own, to get past caches.
            _ => {}
        }
    }
    off_runtime(move || operations.public_calendar(&asked.term, &asked.choice()).map(as_calendar)).await
}

async fn personal_calendar(State(operations): State<Operations>, Path(file): Path<String>) -> Result<Response> {
    off_runtime(move || operations.personal_calendar(file.strip_suffix(".ics").unwrap_or(&file)).map(as_calendar)).await
}

fn as_calendar(bytes: Vec<u8>) -> Response {
    ([(header::CONTENT_TYPE, "text/calendar; charset=utf-8")], bytes).into_response()
}
