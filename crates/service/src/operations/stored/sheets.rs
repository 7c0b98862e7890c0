//! A stored term's files as tables that are typed in, and as a workbook.

use std::borrow::Cow;
use std::sync::Arc;

use serde::Deserialize;
use timeweave_farm::{Upload, edit_to_wire};
use timeweave_ingest::{
    Change, Edit, Faults, Generation, InputFile, PlainTerm, Remarks, Reshape, Settings, Sheets, ShownSheets,
    TermSettings,
};
use timeweave_model::Time;
use timeweave_store::TermRow;
use timeweave_wire::store::Sources;
use timeweave_wire::v1;

use super::terms::find_version;
use super::version::{edits_from_wire, generation_of, input_files, overrides};
use super::{Files, Operations, Result, cut, same_term};
use crate::{Caller, OperationError, Permission};

/// What has been typed in a term's tables.
#[doc(hidden)]
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Typed {
    term: String,
    /// Whether the term is yet to be made.
    is_new: bool,
    /// That of the tables which were shown.
    stamp: String,
    changes: Vec<Change>,
    /// As `--set` takes them.
    settings: Vec<(String, String)>,
    /// The keys of the edits that are to go.
    taken_back: Vec<String>,
}

/// One version, opened to be changed. The default is a blank term.
#[derive(Default)]
pub(super) struct Opened {
    /// The term, and the version that brought its files.
    row: Option<(TermRow, u32)>,
    pub files: Vec<InputFile>,
    overrides: Vec<(String, String)>,
    settings: Settings,
    generation: Generation,
    /// Unless the files have faults.
    read: Option<Arc<Files>>,
    edits: Vec<Edit>,
}

impl Opened {
    pub fn sheets(&self) -> Sheets<'_> {
        let reading = self.read.as_ref().map(|read| Cow::Borrowed(&read.reading));
        Sheets::new(self.files.clone(), &self.settings, self.generation, reading, self.edits.clone())
    }

    /// Its settings with more laid over them, of which an empty one removes the earlier.
    pub fn overrides_with(&self, more: Vec<(String, String)>) -> Vec<(String, String)> {
        let mut all = self.overrides.clone();
        for (key, value) in more {
            all.retain(|(earlier, _)| *earlier != key);
            all.extend((!value.is_empty()).then_some((key, value)));
        }
        all
    }
}

impl Operations {
    /// The tables of a term, or of a blank one if none is named, with its dates and the size of each of its files.
    #[doc(hidden)]
    #[expect(clippy::type_complexity, reason = "the one caller names the three at once")]
    pub fn show_tables(
        &self,
        caller: &Caller,
        term: &str,
    ) -> Result<(ShownSheets, TermSettings, Vec<(String, usize)>)> {
        caller.need(Permission::Manage)?;
        let opened = if term.is_empty() { Opened::default() } else { self.open_version(term, 0)? };
        let mut dates = opened.settings.term.clone();
        if let Some(calendar) = opened.read.as_ref().and_then(|read| read.reading.term.calendar.clone()) {
            (dates.first_date, dates.last_date) = (Some(calendar.first_date), Some(calendar.last_date));
            (dates.time_zone, dates.holidays) = (calendar.time_zone, calendar.holidays);
        }
        let files = opened.files.iter().map(|file| (file.name.clone(), file.bytes.len())).collect();
        Ok((opened.sheets().folded().shown(), dates, files))
    }

    /// What there is to say of some typing. With `saves` it becomes a version, unless there are faults.
    #[doc(hidden)]
    pub fn change_tables(&self, caller: &Caller, typed: Typed, saves: bool) -> Result<Remarks> {
        caller.need(Permission::Manage)?;
        // Saving a new term takes the turn by itself.
        let _turn = (saves && !typed.is_new).then(|| timeweave_bus::lock(&self.memory.marking));
        let opened = if typed.is_new { Opened::default() } else { self.open_version(&typed.term, 0)? };
        let sheets = opened.sheets().folded();
        if sheets.shown().stamp != typed.stamp {
            return Err(OperationError::Stale(
                "somebody has changed these tables meanwhile; look at them again".into(),
            ));
        }
        let settings = opened.overrides_with(typed.settings);
        let revision = sheets.changed(&typed.changes).and_then(|files| {
            let loaded = Settings::load(&files, &settings)?;
            sheets.retyped(files, &loaded, &typed.taken_back)
        });
        let revision = match revision {
            Ok(revision) => revision,
            Err(Faults(faults)) => return Ok(Remarks { faults, ..Remarks::default() }),
        };
        let remarks = revision.remarks();
        if saves && typed.is_new {
            let note = "typed in".to_owned();
            let header = v1::SaveTermHeader { term: typed.term, note, must_be_new: true, keep_edits: false };
            self.save_term(caller, header, Upload::new(revision.files, settings, Vec::new()))?;
        } else if saves {
            self.commit(caller, &opened, (&revision.files, settings), revision.edits, "changed in the tables")?;
        }
        Ok(remarks)
    }

    /// Makes a version in which a section or a group has another shape. Gives what became of its edits.
    #[doc(hidden)]
    pub fn reshape(&self, caller: &Caller, term: &str, change: &Reshape) -> Result<Vec<String>> {
        caller.need(Permission::Manage)?;
        let mut times: Vec<Option<Time>> = Vec::new();
        if let Reshape::Meetings { section, .. } = change {
            let view = self.view(caller, term, "present")?;
            let meetings = view.term.sections.iter().filter(|it| it.name == *section).flat_map(|it| &it.meetings);
            times.extend(meetings.map(|&id| view.outcome.timetable.placements[id].map(|placement| placement.time)));
        }
        let _turn = timeweave_bus::lock(&self.memory.marking);
        let opened = self.open_version(term, 0)?;
        let revision = opened.sheets().folded().reshaped(change, &times)?;
        let note = cut(&change.to_string());
        self.commit(caller, &opened, (&revision.files, opened.overrides.clone()), revision.edits, &note)?;
        Ok(revision.notes)
    }

    /// A version with its edits, as one workbook of plain tables.
    #[doc(hidden)]
    pub fn get_workbook(&self, caller: &Caller, request: &v1::VersionRequest) -> Result<PlainTerm> {
        caller.need(Permission::Manage)?;
        Ok(self.open_version(&request.term, request.version)?.sheets().workbook()?)
    }

    /// What plain tables would not hold of a term. With `saves` they take the place of its files and edits.
    #[doc(hidden)]
    pub fn make_plain(&self, caller: &Caller, term: &str, saves: bool) -> Result<Vec<String>> {
        caller.need(Permission::Manage)?;
        let _turn = saves.then(|| timeweave_bus::lock(&self.memory.marking));
        let mut opened = self.open_version(term, 0)?;
        let PlainTerm { files, settings, notes } = opened.sheets().plain_files()?;
        if saves {
            opened.generation = Generation::LATEST;
            self.commit(caller, &opened, (&files, settings), Vec::new(), "turned into plain tables")?;
        }
        Ok(notes)
    }

    /// Version 0 is the latest.
    pub(super) fn open_version(&self, term: &str, version: u32) -> Result<Opened> {
        self.store.read(|tx| {
            let (term, number) = find_version(tx, &v1::VersionRequest { term: term.to_owned(), version })?;
            let contents = tx.contents(term.id, number)?;
            let (files, overrides) = (input_files(tx, term.id, &contents.sources)?, overrides(&contents.sources));
            Ok(Opened {
                settings: Settings::load(&files, &overrides).unwrap_or_default(),
                generation: generation_of(tx, term.id, number)?,
                read: self.files_of(tx, term.id, number)?.ok(),
                edits: edits_from_wire(contents.edits)?,
                row: Some((term, contents.origin)),
                files,
                overrides,
            })
        })
    }

    /// Makes the version after one that was opened. The edits that have come since stay on top of `edits`.
    pub(super) fn commit(
        &self,
        caller: &Caller,
        opened: &Opened,
        (files, settings): (&[InputFile], Vec<(String, String)>),
        mut edits: Vec<Edit>,
        note: &str,
    ) -> Result<v1::Version> {
        let stale = || OperationError::Stale("somebody has just replaced the files; look at them again".into());
        let (term, origin) = opened.row.as_ref().ok_or_else(stale)?;
        self.store.write(|tx| {
            let latest = tx.contents(term.id, same_term(tx, term)?.version)?;
            let now = edits_from_wire(latest.edits)?;
            let since = now.strip_prefix(&opened.edits[..]).filter(|_| latest.origin == *origin).ok_or_else(stale)?;
            let kept = files.iter().map(|file| Ok(tx.put_file(term.id, &file.name, &file.bytes)?));
            let settings = settings.into_iter().map(|(key, value)| v1::Setting { key, value }).collect();
            let sources = Sources { files: kept.collect::<Result<_>>()?, settings };
            let (generation, stamp) = (opened.generation.number(), caller.stamp());
            if edits == opened.edits {
                return Ok(tx.add_sources_as(term.id, &sources, generation, true, &stamp, note)?);
            }
            edits.extend_from_slice(since);
            let edits: Vec<v1::Edit> = edits.into_iter().map(edit_to_wire).collect();
            Ok(tx.add_sources_with(term.id, (&sources, generation), &edits, &stamp, note)?)
        })
    }
}
