//! The list of sections, and one section in full.

use serde::{Deserialize, Serialize};
use timeweave_ingest::Edit;
use timeweave_model::{RoomNeed, SectionId};
use timeweave_service::{Caller, OperationError, View};

use super::parts::{Parts, ShownSection};
use crate::Result;
use crate::effects::{Ruling, rulings_on};

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Search {
    /// Words that a section's name or title must all hold.
    query: String,
    most: Option<usize>,
}

pub(crate) fn sections(view: &View, caller: &Caller, Search { query, most }: Search) -> Result<Vec<ShownSection>> {
    let (term, parts, query) = (&view.term, Parts::new(view, caller), query.to_lowercase());
    let matches = |&id: &SectionId| {
        let text = || format!("{} {}", term.sections[id].name, term.sections[id].title).to_lowercase();
        query.split_whitespace().all(|word| text().contains(word))
    };
    let enrolled = view.outcome.timetable.enrolled(term);
    let found = term.sections.indices().filter(matches).take(most.unwrap_or(usize::MAX));
    Ok(found.map(|id| parts.section(id, &enrolled)).collect())
}

#[derive(Deserialize)]
pub(crate) struct Named {
    section: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct SectionDetails {
    section: ShownSection,
    problems: Vec<String>,
    rulings: Vec<Ruling>,
    features: Vec<String>,
    room_type: String,
    may_edit: bool,
}

pub(crate) fn section(view: &View, caller: &Caller, Named { section }: Named) -> Result<SectionDetails> {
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
    Ok(SectionDetails {
        section: Parts::new(view, caller).section(id, &outcome.timetable.enrolled(term)),
        problems: broken.chain(impossible).take(MOST_PROBLEMS).cloned().collect(),
        rulings: rulings_on(view, caller, id),
        features: needs.features,
        room_type: needs.room_type.unwrap_or_default(),
        may_edit: view.may_edit(caller, &Edit::CancelSection { section }),
    })
}
