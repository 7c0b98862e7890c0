//! Terms, their files, and their history.

use timeweave_farm::{Upload, fault_to_wire};
use timeweave_ingest::{Faults, Generation, InputFile, TableReading};
use timeweave_store::{TermId, TermRow, Transaction};
use timeweave_wire::store::Sources;
use timeweave_wire::v1;

use super::version::{generation_of, input_files, overrides, version_number};
use super::{Files, MOST_LISTED, Operations, Result, check_name, check_note, find_term, next_page, no_such_term, page};
use crate::{Caller, OperationError, Permission};

const EARLIER: &str = "These files are read as the release that stored them read them. `timeweave term upgrade` lists what \
    this release would read otherwise.";

/// What a new version is read from.
struct Gathered {
    files: Vec<InputFile>,
    settings: Vec<(String, String)>,
    generation: Generation,
    /// The term and the version whose files these are, unless they are new.
    origin: Option<(TermId, u32)>,
}

impl Operations {
    /// Makes a term, or a new version of one from the files or the settings of `upload`.
    pub fn save_term(
        &self,
        caller: &Caller,
        header: v1::SaveTermHeader,
        upload: Upload,
    ) -> Result<v1::SaveTermResponse> {
        caller.need(Permission::Manage)?;
        check_name("term's name", &header.term)?;
        check_note(&header.note)?;
        let has_files = !upload.files.is_empty();
        let Gathered { mut files, settings, generation, origin } =
            self.store.read(|tx| gather(tx, &header.term, upload))?;
        let _turn = timeweave_bus::lock(&self.memory.marking);
        if has_files {
            self.store.read(|tx| super::kept::carry(tx, &header.term, &mut files))?;
            let verdicts = self.store.read(|tx| self.verdicts_of(tx, &header.term))?;
            super::verdicts::carry(verdicts, &mut files, &settings)?;
        }
        let read = Files::read(&files, &settings, generation);
        let saved = self.store.write(|tx| {
            let stamp = caller.stamp();
            let term = match tx.term(&header.term)? {
                Some(term) if header.must_be_new => {
                    return Err(OperationError::Exists(format!(
                        "there is a term `{}`; choose another name",
                        term.name
                    )));
                }
                Some(term) => term,
                None => tx.create_term(&header.term, &stamp)?,
            };
            if !has_files && origin != Some((term.id, tx.sources(term.id, term.version)?.0)) {
                return Err(OperationError::Stale("somebody has just replaced the files; try again".into()));
            }
            if read.is_err() && term.publication > 0 {
                return Ok(None);
            }
            let kept = files.iter().map(|file| Ok(tx.put_file(term.id, &file.name, &file.bytes)?));
            let settings = settings.into_iter().map(|(key, value)| v1::Setting { key, value }).collect();
            let sources = Sources { files: kept.collect::<Result<_>>()?, settings };
            let usual = if has_files { "new files" } else { "new settings" };
            let note = if header.note.is_empty() { usual } else { &header.note };
            let keep_edits = header.keep_edits || !has_files;
            Ok(Some((term.id, tx.add_sources_as(term.id, &sources, generation.number(), keep_edits, &stamp, note)?)))
        })?;
        let faults = read.as_ref().err().map_or(&[][..], |faults| &faults.0);
        let faults = faults.iter().take(MOST_LISTED).cloned().map(fault_to_wire).collect();
        if let Some((term, version)) = &saved {
            _ = self.memory.files.get::<OperationError>((*term, version.number), || Ok(read))?;
        }
        Ok(v1::SaveTermResponse { version: saved.map(|(_, version)| version), faults })
    }

    /// The terms. A viewer is shown those that have been published.
    pub fn list_terms(&self, caller: &Caller, _: v1::ListTermsRequest) -> Result<v1::ListTermsResponse> {
        caller.need(Permission::Read)?;
        let terms = self.store.read(|tx| tx.terms())?.into_iter().filter(|term| is_shown(caller, term));
        Ok(v1::ListTermsResponse { terms: terms.map(Into::into).collect() })
    }

    /// Where one of them stands.
    pub fn get_term(&self, caller: &Caller, request: v1::GetTermRequest) -> Result<v1::StoredTerm> {
        caller.need(Permission::Read)?;
        let term = Some(self.term_row(&request.term)?).filter(|term| is_shown(caller, term));
        Ok(term.ok_or_else(|| no_such_term(&request.term))?.into())
    }

    /// How a version's files were read, or why they cannot be.
    pub fn get_reading(&self, caller: &Caller, request: v1::VersionRequest) -> Result<v1::Reading> {
        caller.need(Permission::Manage)?;
        self.store.read(|tx| {
            let (term, number) = find_version(tx, &request)?;
            let mut reading = v1::Reading { settings: tx.sources(term.id, number)?.1.settings, ..Default::default() };
            reading.notes.extend((generation_of(tx, term.id, number)? < Generation::LATEST).then(|| EARLIER.into()));
            if let Err(Faults(faults)) = self.files_of(tx, term.id, number)? {
                return Ok(v1::Reading { faults: faults.into_iter().map(fault_to_wire).collect(), ..reading });
            }
            let version = self.read_version(tx, term.id, number, &[])?;
            let read = &version.files.reading;
            let refused = version.edited.refused.iter().map(|refusal| &refusal.fault);
            Ok(v1::Reading {
                warnings: read.understanding.warnings.iter().chain(refused).cloned().map(fault_to_wire).collect(),
                notes: [&reading.notes[..], &read.notes, &version.edited.notes].concat(),
                tables: read.understanding.tables.iter().cloned().map(table_to_wire).collect(),
                ..reading
            })
        })
    }

    /// A version's files, as they were given.
    pub fn get_term_files(&self, caller: &Caller, request: v1::VersionRequest) -> Result<Vec<InputFile>> {
        caller.need(Permission::Manage)?;
        self.store.read(|tx| {
            let (term, number) = find_version(tx, &request)?;
            input_files(tx, term.id, &tx.sources(term.id, number)?.1)
        })
    }

    /// A page of a term's versions.
    pub fn list_versions(&self, caller: &Caller, request: v1::ListHistoryRequest) -> Result<v1::ListVersionsResponse> {
        caller.need(Permission::Schedule)?;
        let (term, page) = (self.term_row(&request.term)?, page(&request)?);
        let versions = self.store.read(|tx| tx.versions(term.id, page))?;
        let next_page_token = next_page(page, versions.iter().map(|version| version.number.into()));
        Ok(v1::ListVersionsResponse { versions, next_page_token })
    }

    /// Makes a new version that is the same as an earlier one.
    pub fn restore_version(&self, caller: &Caller, request: v1::VersionRequest) -> Result<v1::Version> {
        caller.need(Permission::Manage)?;
        let (term, number) = self.store.read::<_, OperationError>(|tx| {
            let (term, number) = find_version(tx, &request)?;
            if term.publication > 0 {
                self.read_version(tx, term.id, number, &[])?;
            }
            Ok((term, number))
        })?;
        self.store.write(|tx| Ok(tx.restore_version(super::same_term(tx, &term)?.id, number, &caller.stamp())?))
    }

    /// A page of who did what to a term.
    pub fn list_actions(&self, caller: &Caller, request: v1::ListHistoryRequest) -> Result<v1::ListActionsResponse> {
        caller.need(Permission::Schedule)?;
        let (term, page) = (self.term_row(&request.term)?, page(&request)?);
        let actions = self.store.read(|tx| tx.actions(term.id, page))?;
        Ok(v1::ListActionsResponse {
            next_page_token: next_page(page, actions.iter().map(|(number, _)| *number)),
            actions: actions.into_iter().map(|(_, action)| action).collect(),
        })
    }
}

fn is_shown(caller: &Caller, term: &TermRow) -> bool {
    term.publication > 0 || caller.may(Permission::Schedule)
}

pub(super) fn find_version(tx: &Transaction, request: &v1::VersionRequest) -> Result<(TermRow, u32)> {
    let term = find_term(tx, &request.term)?;
    version_number(&term, request.version).map(|number| (term, number))
}

fn gather(tx: &Transaction, name: &str, upload: Upload) -> Result<Gathered> {
    if !upload.files.is_empty() {
        let files = upload.files.into_iter().map(InputFile::from).collect();
        return Ok(Gathered { files, settings: upload.overrides, generation: Generation::LATEST, origin: None });
    }
    let term = tx.term(name)?.filter(|_| !upload.overrides.is_empty());
    let term = term.ok_or_else(|| OperationError::Invalid("the term has no files; send at least one".into()))?;
    let (origin, sources) = tx.sources(term.id, term.version)?;
    let mut settings = overrides(&sources);
    for (key, value) in upload.overrides {
        settings.retain(|(earlier, _)| *earlier != key);
        settings.extend((!value.is_empty()).then_some((key, value)));
    }
    let (files, generation) = (input_files(tx, term.id, &sources)?, generation_of(tx, term.id, origin)?);
    Ok(Gathered { files, settings, generation, origin: Some((term.id, origin)) })
}

fn table_to_wire(table: TableReading) -> v1::TableReading {
    let columns = table.columns.into_iter().map(|column| v1::ColumnReading {
        header: column.header,
        meaning: column.meaning.unwrap_or_default(),
        guessed: column.guessed,
    });
    v1::TableReading {
        file: table.file,
        sheet: table.sheet.unwrap_or_default(),
        table: table.table,
        header_row: table.header_row,
        rows_read: table.rows_read as u32,
        columns: columns.collect(),
    }
}
