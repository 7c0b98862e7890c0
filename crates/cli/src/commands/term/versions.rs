//! Making and showing a term's versions.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use timeweave_farm::{edit_to_wire, fault_from_wire};
use timeweave_ingest::Faults;
use timeweave_model::counted;
use timeweave_wire::v1::save_term_request::Part;
use timeweave_wire::v1::{self, FileChunk};

use super::{Changes, with_more};
use crate::failure::Failure;
use crate::input::{self, Input};
use crate::session::Session;
use crate::terminal;
use crate::wording::{table, when, who};

#[derive(clap::Args)]
pub struct Save {
    /// The term's name on the gateway
    term: String,
    /// Its files, which replace all earlier files, settings and edits [default: keep those]
    #[arg(value_name = "INPUT", required_unless_present_any = ["settings", "add", "remove"])]
    paths: Vec<PathBuf>,
    /// Add this file, or replace the one of its name, and keep the other files, the settings and the edits
    #[arg(long, value_name = "FILE", conflicts_with_all = ["paths", "new"])]
    add: Vec<PathBuf>,
    /// Remove the file of this name, and keep all else
    #[arg(long, value_name = "NAME", conflicts_with_all = ["paths", "new"])]
    remove: Vec<String>,
    /// Override a setting of timeweave.toml, as in --set weights.room=0; with no value, stop overriding it
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = input::setting)]
    settings: Vec<(String, String)>,
    /// Apply the earlier edits and events to the new files too
    #[arg(long)]
    keep_edits: bool,
    /// Refuse if there is a term of this name
    #[arg(long)]
    new: bool,
    /// What the history is to say
    #[arg(long, value_name = "TEXT")]
    note: Option<String>,
}

pub fn save(session: &Session, save: Save) -> Result<ExitCode, Failure> {
    let Save { term, paths, add, remove, settings, keep_edits, new, note } = save;
    let input = Input { paths, settings };
    if !add.is_empty() || !remove.is_empty() {
        let header = v1::ChangeFilesHeader { term, note: note.unwrap_or_default(), remove };
        return unless_faults(super::files::change(session, header, &add, input.overrides())?.faults);
    }
    let files = input.files()?;
    if let Some(folder) = input.paths.first().filter(|_| files.is_empty()) {
        return Err(Failure::Call(format!("{} has no files; name the term's folder", folder.display())));
    }
    let header = v1::SaveTermHeader { term, note: note.unwrap_or_default(), must_be_new: new, keep_edits };
    let chunks = files.into_iter().flat_map(|file| FileChunk::split(file.name, file.bytes)).map(Part::File);
    let settings = input.overrides().into_iter().map(|(key, value)| Part::Setting(v1::Setting { key, value }));
    let parts = [Part::Header(header)].into_iter().chain(chunks).chain(settings);
    let saved = session.send("Terms/SaveTerm", parts.map(|part| v1::SaveTermRequest { part: Some(part) }).collect())?;
    session.tell(&saved, |saved: &v1::SaveTermResponse| match &saved.version {
        Some(version) if saved.faults.is_empty() => made(version),
        Some(version) => vec![format!("Saved as version {}, which cannot be used until it is mended.", version.number)],
        None => vec!["Nothing was saved, for a term that is published must stay readable.".into()],
    })?;
    unless_faults(saved.faults)
}

pub fn check(session: &Session, request: v1::VersionRequest) -> Result<ExitCode, Failure> {
    let reading: v1::Reading = session.call("Terms/GetReading", request)?;
    session.tell(&reading, |reading| {
        let settings = reading.settings.iter().map(|setting| format!("Set: {}={}", setting.key, setting.value));
        settings.chain(reading.notes.iter().cloned()).collect()
    })?;
    unless_faults(reading.faults)
}

pub fn unless_faults(faults: Vec<v1::Fault>) -> Result<ExitCode, Failure> {
    if faults.is_empty() {
        return Ok(ExitCode::SUCCESS);
    }
    Err(Faults(faults.into_iter().map(fault_from_wire).collect()).into())
}

pub fn files(session: &Session, request: v1::VersionRequest, out: &Path) -> Result<ExitCode, Failure> {
    let files = session.download("Terms/GetTermFiles", request)?;
    // These have the names of the user's own files, which may be newer.
    timeweave_library::internal::staging::create_all(out, &files)?;
    session.tell_saved(&files.into_iter().map(|file| file.path).collect::<Vec<_>>(), out)
}

/// The edits that some flags ask for.
pub fn edits(session: &Session, term: &str, changes: &Changes) -> Result<Vec<v1::Edit>, Failure> {
    let catalog: v1::Catalog =
        session.call("Terms/GetCatalog", v1::VersionRequest { term: term.into(), version: 0 })?;
    let size = |name: &str| catalog.sections.iter().find(|one| one.name == name).map(|one| (one.size, one.limit));
    let buildings = || {
        let request = v1::VersionRequest { term: term.into(), version: 0 };
        let list: v1::BuildingList = session.call("WhatIfs/ListBuildings", request)?;
        Ok(list.buildings.into_iter().map(|building| (building.name, building.rooms)).collect())
    };
    Ok(changes.edits(&size, &buildings)?.into_iter().map(edit_to_wire).collect())
}

pub fn buildings(list: &v1::BuildingList) -> Vec<String> {
    let rows = list.buildings.iter().map(|building| [building.name.clone(), building.rooms.join(", ")]);
    table(["building", "rooms"], rows, "The term names no buildings.")
}

pub fn made(version: &v1::Version) -> Vec<String> {
    vec![format!("Made version {}: {}", version.number, version.note)]
}

pub fn list(list: &v1::ListVersionsResponse) -> Vec<String> {
    let row = |one: &v1::Version| [one.number.to_string(), when(&one.created), who(&one.created), one.note.clone()];
    let lines = table(["version", "when", "who", "what"], list.versions.iter().map(row), "There are no more.");
    with_more(lines, &list.next_page_token)
}

pub fn difference_table(differences: &[v1::Difference], empty: &str) -> Vec<String> {
    let rows = differences.iter().cloned().map(|one| [one.kind, one.name, one.field, one.before, one.after]);
    table(["kind", "name", "field", "before", "after"], rows, empty)
}

pub fn differences(comparison: &v1::VersionComparison) -> Vec<String> {
    let mut lines = difference_table(&comparison.differences, "No section, room or instructor differs.");
    if comparison.students > 0 {
        lines.push(format!("\nThe requests or sections of {} differ.", counted(comparison.students, "student")));
    }
    lines
}

pub fn catalog(catalog: &v1::Catalog) -> Vec<String> {
    let sections = catalog.sections.iter().cloned();
    let sections =
        sections.map(|one| [one.name, one.course, one.department, one.size.to_string(), one.instructors.join("; ")]);
    let rooms = catalog.rooms.iter().cloned().map(|one| {
        let owner = if one.department.is_empty() { "shared".into() } else { one.department };
        [one.name, one.capacity.map(|seats| seats.to_string()).unwrap_or_default(), owner, one.features.join("; ")]
    });
    let mut lines =
        table(["section", "course", "department", "size", "instructor"], sections, "There are no sections.");
    lines.push(String::new());
    lines.extend(table(["room", "seats", "department", "features"], rooms, "There are no rooms."));
    terminal::list(&mut lines, "Departments", catalog.departments.iter());
    lines
}
