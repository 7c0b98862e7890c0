//! The list of sections, and one section in full.

use axum::Json;
use axum::response::{IntoResponse, Response};
use serde::Deserialize;
use serde_json::json;
use timeweave_ingest::Edit;
use timeweave_model::{RoomNeed, SectionId};
use timeweave_service::{Caller, OperationError, View};

use super::parts::Parts;
use crate::Result;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Search {
    /// Words that a section's name or title must all hold.
    query: String,
    most: Option<usize>,
}

pub(crate) fn sections(view: &View, caller: &Caller, Search { query, most }: Search) -> Result<Response> {
    let (term, parts, query) = (&view.term, Parts::new(view, caller), query.to_lowercase());
    let matches = |&id: &SectionId| {
        let text = || format!("{} {}", term.sections[id].name, term.sections[id].title).to_lowercase();
        query.split_whitespace().all(|word| text().contains(word))
    };
    let enrolled = view.outcome.timetable.enrolled(term);
    let found = term.sections.indices().filter(matches).take(most.unwrap_or(usize::MAX));
    Ok(Json(found.map(|id| parts.section(id, &enrolled)).collect::<Vec<_>>()).into_response())
}

#[derive(Deserialize)]
pub(crate) struct Named {
    section: String,
}

pub(crate) fn section(view: &View, caller: &Caller, Named { section }: Named) -> Result<Response> {
    /// A section that many students clash in would otherwise fill the panel.
    const MOST_PROBLEMS: usize = 8;
    let (term, outcome) = (&view.term, &view.outcome);
    let id = term.sections.position(|it| it.name == section);
    let id = id.ok_or_else(|| OperationError::NotFound(format!("this timetable has no section `{section}`")))?;
    let broken = outcome.verdict.violations.iter().filter(|it| it.sections.contains(&id)).map(|it| &it.message);
    let impossible = outcome.impossible.iter().filter(|it| it.sections.contains(&id)).map(|it| &it.message);
    let needs = term.sections[id].meetings.iter().find_map(|&meeting| match &term.meetings[meeting].room_need {
        RoomNeed::Suitable(needs) => Some(needs.clone()),
        RoomNeed::None | RoomNeed::Listed(_) => None,
    });
    let needs = needs.unwrap_or_default();
    let details = json!({
        "section": Parts::new(view, caller).section(id, &outcome.timetable.enrolled(term)),
        "problems": broken.chain(impossible).take(MOST_PROBLEMS).collect::<Vec<_>>(),
        "features": needs.features,
        "room_type": needs.room_type.unwrap_or_default(),
        "may_edit": view.may_edit(caller, &Edit::CancelSection { section }),
    });
    Ok(Json(details).into_response())
}
