//! A term's versions. Each keeps only the edits that it adds, so that a version costs what it changes.

use rusqlite::{Row, params};
use timeweave_wire::store::{Edits, SourceFile, Sources};
use timeweave_wire::{Message, v1};

use crate::database::message;
use crate::stamp::stamp_in;
use crate::{Page, Result, Stamp, StoreError, TermId, Transaction, content};

/// What a version is made of.
#[derive(Clone, Debug, PartialEq)]
pub struct Contents {
    /// The version that brought its files and settings.
    pub origin: u32,
    /// Those files and settings.
    pub sources: Sources,
    /// The edits to apply to them, the oldest first.
    pub edits: Vec<v1::Edit>,
}

/// The readers of the first release.
const FIRST_GENERATION: u32 = 1;

/// How a new version differs from those before it.
struct Addition<'a> {
    /// With the generation that they are read as.
    sources: Option<(&'a Sources, u32)>,
    /// The version whose edits it has too, and whose sources if it brings none.
    parent: Option<u32>,
    edits: &'a [v1::Edit],
}

fn version_in(row: &Row) -> rusqlite::Result<v1::Version> {
    let (number, note, edits) = (row.get("number")?, row.get("note")?, row.get("edit_count")?);
    Ok(v1::Version { number, created: stamp_in(row)?, note, edits })
}

fn missing(number: u32) -> StoreError {
    StoreError::Damaged(format!("version {number} is missing"))
}

impl Transaction<'_> {
    /// Keeps a file, for [`Transaction::add_sources`].
    pub fn put_file(&self, term: TermId, name: &str, bytes: &[u8]) -> Result<SourceFile> {
        Ok(SourceFile { name: name.to_owned(), hash: self.put(term, content::FILE, bytes)? })
    }

    /// Makes a version with other files or settings, to be read as the first release read them.
    pub fn add_sources(
        &self,
        term: TermId,
        sources: &Sources,
        keep_edits: bool,
        stamp: &Stamp,
        note: &str,
    ) -> Result<v1::Version> {
        self.add_sources_as(term, sources, FIRST_GENERATION, keep_edits, stamp, note)
    }

    /// Makes a version with other files or settings, or another generation of readers.
    #[doc(hidden)]
    pub fn add_sources_as(
        &self,
        term: TermId,
        sources: &Sources,
        generation: u32,
        keep_edits: bool,
        stamp: &Stamp,
        note: &str,
    ) -> Result<v1::Version> {
        let parent = Some(self.latest(term)?).filter(|&latest| keep_edits && latest > 0);
        self.add(term, Addition { sources: Some((sources, generation)), parent, edits: &[] }, stamp, note)
    }

    /// Makes a version with other files or settings, read by that generation, and with these edits alone.
    #[doc(hidden)]
    pub fn add_sources_with(
        &self,
        term: TermId,
        sources: (&Sources, u32),
        edits: &[v1::Edit],
        stamp: &Stamp,
        note: &str,
    ) -> Result<v1::Version> {
        self.add(term, Addition { sources: Some(sources), parent: None, edits }, stamp, note)
    }

    /// Makes a version that is the latest with these edits.
    pub fn add_edits(&self, term: TermId, edits: &[v1::Edit], stamp: &Stamp, note: &str) -> Result<v1::Version> {
        self.add(term, Addition { sources: None, parent: Some(self.latest(term)?), edits }, stamp, note)
    }

    /// Makes a version that is the same as an earlier one.
    pub fn restore_version(&self, term: TermId, number: u32, stamp: &Stamp) -> Result<v1::Version> {
        let addition = Addition { sources: None, parent: Some(number), edits: &[] };
        self.add(term, addition, stamp, &format!("restored version {number}"))
    }

    /// Some versions, the newest first.
    pub fn versions(&self, term: TermId, page: Page) -> Result<Vec<v1::Version>> {
        let query = "SELECT number, note, edit_count, who, time FROM version
                     WHERE term = ?1 AND number < ?2 ORDER BY number DESC LIMIT ?3";
        self.all(query, params![term, page.before, page.size], version_in)
    }

    /// What a version that exists is made of.
    pub fn contents(&self, term: TermId, number: u32) -> Result<Contents> {
        let (origin, sources) = self.sources(term, number)?;
        let query = "WITH RECURSIVE line (number, parent, edits) AS (
                SELECT number, parent, edits FROM version WHERE term = ?1 AND number = ?2
                UNION ALL SELECT version.number, version.parent, version.edits FROM line
                JOIN version ON version.term = ?1 AND version.number = line.parent AND version.number < line.number)
            SELECT edits FROM line";
        let batches = self.all(query, params![term, number], |row| message::<Edits>(row, "edits"))?;
        Ok(Contents { origin, sources, edits: batches.into_iter().rev().flat_map(|batch| batch.edits).collect() })
    }

    /// The files and settings of a version that exists, and the version that brought them.
    pub fn sources(&self, term: TermId, number: u32) -> Result<(u32, Sources)> {
        let query = "SELECT number, sources FROM version
                     WHERE term = ?1 AND number = (SELECT origin FROM version WHERE term = ?1 AND number = ?2)";
        let found = self.one(query, params![term, number], |row| Ok((row.get("number")?, message(row, "sources")?)))?;
        found.ok_or_else(|| missing(number))
    }

    /// The number of the generation of readers that a version which exists is read with.
    #[doc(hidden)]
    pub fn generation(&self, term: TermId, number: u32) -> Result<u32> {
        let query = "SELECT generation FROM version WHERE term = ?1 AND number = ?2";
        self.one(query, params![term, number], |row| row.get(0))?.ok_or_else(|| missing(number))
    }

    fn latest(&self, term: TermId) -> Result<u32> {
        let query = "SELECT number FROM version WHERE term = ?1 ORDER BY number DESC LIMIT 1";
        Ok(self.one(query, [term], |row| row.get(0))?.unwrap_or(0))
    }

    fn add(&self, term: TermId, addition: Addition, stamp: &Stamp, note: &str) -> Result<v1::Version> {
        let Addition { sources, parent, edits } = addition;
        let (number, count) = (self.latest(term)? + 1, edits.len() as u32);
        let (sources, generation) = sources.map(|(sources, generation)| (sources.encode_to_vec(), generation)).unzip();
        let edits = Edits { edits: edits.to_vec() }.encode_to_vec();
        let insert = "INSERT INTO version
                (term, number, origin, sources, parent, edit_count, note, who, time, edits, generation)
            VALUES (?1, ?2, iif(?3 IS NULL, (SELECT origin FROM version WHERE term = ?1 AND number = ?4), ?2),
                    ?3, ?4, ?5, ?6, ?7, ?8, ?9,
                    coalesce(?10, (SELECT generation FROM version WHERE term = ?1 AND number = ?4)))";
        self.run(
            insert,
            params![term, number, sources, parent, count, note, stamp.who, stamp.time, edits, generation],
        )?;
        self.record(term, stamp, &format!("made version {number}: {note}"))?;
        Ok(v1::Version { number, created: Some(stamp.to_wire()), note: note.to_owned(), edits: count })
    }
}
