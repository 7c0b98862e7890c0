//! The calls that show and change a term's tables and files.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use timeweave_ingest::{Remarks, Reshape, Shape, ShownSheets};
use timeweave_service::{Caller, OperationError, Operations, Permission, View};
use timeweave_wire::v1::{FileChunk, VersionRequest};

use super::call::Call;
use super::json::{Body, Message};
use super::{Result, upload, views};

pub(super) fn calls() -> [(&'static str, Call); 10] {
    [
        ("ShowTables", Call::blocking(show)),
        ("CheckTables", Call::blocking(|on, caller, body: Body| on.change_tables(caller, body.plain()?, false))),
        ("SaveTables", Call::blocking(save)),
        ("ShowShapes", views::of(shapes)),
        ("Reshape", Call::blocking(reshape)),
        ("MakePlain", Call::blocking(make_plain)),
        ("ChangeFiles", Call::blocking(upload::change)),
        ("GetTermFile", Call::blocking(file)),
        ("GetWorkbook", Call::blocking(workbook)),
        ("GetTemplate", Call::blocking(template)),
    ]
}

/// What the smaller requests name.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Asked {
    term: String,
    file: String,
    saves: bool,
    section: String,
    group: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct TermTables {
    shown: ShownSheets,
    /// The first and the last day and the time zone, under the names of their settings.
    dates: Vec<(&'static str, String)>,
    holidays: Vec<String>,
    /// Each with its bytes.
    files: Vec<(String, usize)>,
}

fn show(operations: &Operations, caller: &Caller, body: Body) -> Result<TermTables> {
    let (shown, term, files) = operations.show_tables(caller, &body.plain::<Asked>()?.term)?;
    let [first, last] = [term.first_date, term.last_date].map(|date| date.map(|date| date.to_string()));
    let dates = [("first_date", first), ("last_date", last), ("time_zone", term.time_zone)];
    let dates = dates.into_iter().filter_map(|(name, text)| Some((name, text?))).collect();
    Ok(TermTables { shown, dates, holidays: term.holidays.iter().map(ToString::to_string).collect(), files })
}

fn save(operations: &Operations, caller: &Caller, body: Body) -> Result<Remarks> {
    operations.change_tables(caller, body.plain()?, true)
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Shapes {
    /// Those of the section that is named.
    meetings: Vec<Shape>,
    /// The group that is named, or those that take that section's course, each with the headcounts of its parts.
    groups: BTreeMap<String, Vec<u32>>,
}

fn shapes(view: &View, caller: &Caller, Asked { section, group, .. }: Asked) -> Result<Shapes> {
    caller.need(Permission::Manage)?;
    let term = &view.instance;
    let (section, mut groups) = (term.sections.iter().find(|it| it.name == section), BTreeMap::<_, Vec<_>>::new());
    for (part, name) in term.students.iter().filter_map(|part| Some((part, &term.groups[part.group?].name))) {
        if *name == group || section.is_some_and(|section| part.requests.contains(&section.course)) {
            groups.entry(name.clone()).or_default().push(part.headcount);
        }
    }
    let meetings = section.into_iter().flat_map(|section| &section.meetings);
    Ok(Shapes { meetings: meetings.map(|&id| Shape::of(term, id)).collect(), groups })
}

fn reshape(operations: &Operations, caller: &Caller, body: Body) -> Result<Vec<String>> {
    #[derive(Deserialize)]
    struct Request {
        term: String,
        change: Reshape,
    }
    let Request { term, change } = body.plain()?;
    operations.reshape(caller, &term, &change)
}

fn make_plain(operations: &Operations, caller: &Caller, body: Body) -> Result<Vec<String>> {
    let Asked { term, saves, .. } = body.plain()?;
    operations.make_plain(caller, &term, saves)
}

/// A file, with what should be said of it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct NotedFile {
    file: Message<FileChunk>,
    notes: Vec<String>,
}

fn noted(name: String, bytes: Vec<u8>, notes: Vec<String>) -> NotedFile {
    NotedFile { file: Message(FileChunk { name, data: bytes }), notes }
}

fn file(operations: &Operations, caller: &Caller, body: Body) -> Result<NotedFile> {
    let Asked { term, file: name, .. } = body.plain()?;
    let files = operations.get_term_files(caller, VersionRequest { term, version: 0 })?;
    let file = files.into_iter().find(|file| file.name == name);
    let file = file.ok_or_else(|| OperationError::NotFound("the term has no such file any more".into()))?;
    Ok(noted(file.name, file.bytes, Vec::new()))
}

fn workbook(operations: &Operations, caller: &Caller, body: Body) -> Result<NotedFile> {
    let mut plain = operations.get_workbook(caller, &body.message()?)?;
    let file = plain.files.swap_remove(0);
    Ok(noted(file.name, file.bytes, plain.notes))
}

fn template(_: &Operations, caller: &Caller, _: Body) -> Result<NotedFile> {
    caller.need(Permission::Manage)?;
    let bytes = timeweave_generate::template::workbook().map_err(|it| OperationError::Internal(it.to_string()))?;
    Ok(noted("template.xlsx".into(), bytes, Vec::new()))
}
