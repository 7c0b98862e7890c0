//! What has been published, and how often each calendar event has changed.

use std::collections::HashMap;
use std::time::SystemTime;

use rusqlite::{Row, params};
use timeweave_wire::{Message, v1};

use crate::content::hash;
use crate::database::message;
use crate::stamp::{moment, stamp_in};
use crate::{Result, Stamp, Step, StoreError, TermId, Transaction};

/// A timetable that was published. It never changes.
#[derive(Clone, Debug, PartialEq)]
pub struct Publication {
    /// Counts from 1 within its term.
    pub number: u32,
    /// What the API says of it.
    pub info: v1::TimetableInfo,
    /// The hash of its timetable.
    pub timetable: String,
}

/// The last change to a calendar event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EventRevision {
    /// How many there have been.
    pub sequence: u32,
    /// When it was published.
    pub time: SystemTime,
}

fn publication_in(row: &Row) -> rusqlite::Result<Publication> {
    let number: u32 = row.get("number")?;
    let info = v1::TimetableInfo {
        id: format!("publication-{number}"),
        label: row.get("label")?,
        department: row.get("department")?,
        created: stamp_in(row)?,
        version: row.get("version")?,
        score: Some(message(row, "score")?),
        base: number.saturating_sub(1),
        source: row.get("source")?,
        ..v1::TimetableInfo::default()
    };
    Ok(Publication { number, info, timetable: row.get("timetable")? })
}

impl Transaction<'_> {
    /// A term's publications, the newest first.
    pub fn publications(&self, term: TermId) -> Result<Vec<Publication>> {
        self.all("SELECT * FROM publication WHERE term = ?1 ORDER BY number DESC", [term], publication_in)
    }

    /// One of them.
    pub fn publication(&self, term: TermId, number: u32) -> Result<Option<Publication>> {
        self.one("SELECT * FROM publication WHERE term = ?1 AND number = ?2", params![term, number], publication_in)
    }

    /// Publishes a timetable that was made from `source`.
    pub fn publish(&self, term: TermId, step: &Step, source: &str, label: &str, stamp: &Stamp) -> Result<Publication> {
        let (timetable, score) = (self.put_timetable(term, &step.timetable)?, step.score.encode_to_vec());
        let insert =
            "INSERT INTO publication (term, number, label, department, source, timetable, version, score, who, time)
            VALUES (?1, (SELECT coalesce(max(number), 0) + 1 FROM publication WHERE term = ?1),
                    ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9) RETURNING *";
        let values =
            params![term, label, stamp.department, source, timetable, step.version, score, stamp.who, stamp.time];
        let publication = self.one(insert, values, publication_in)?;
        let publication = publication.ok_or_else(|| StoreError::Damaged("a new publication is not there".into()))?;
        self.record(term, stamp, &format!("published {source} as {}", publication.info.id))?;
        Ok(publication)
    }

    /// Notes the calendar events of a new publication, each as its UID and its text. The sequence rises for each that
    /// has changed, or that comes back after it was left out.
    pub fn revise_events(&self, term: TermId, events: &[(String, String)], stamp: &Stamp) -> Result<()> {
        let query = "SELECT uid, hash FROM calendar_event WHERE term = ?1 AND hash != ''";
        let mut before: HashMap<String, String> = self.all(query, [term], |row| row.try_into())?.into_iter().collect();
        let revise = "INSERT INTO calendar_event (term, uid, hash, sequence, time) VALUES (?1, ?2, ?3, 0, ?4)
                      ON CONFLICT DO UPDATE SET hash = ?3, sequence = sequence + 1, time = ?4";
        for (uid, text) in events {
            let hash = hash(text.as_bytes());
            if before.remove(uid).as_ref() != Some(&hash) {
                self.run(revise, params![term, uid, hash, stamp.time])?;
            }
        }
        let withdraw = "UPDATE calendar_event SET hash = '' WHERE term = ?1 AND uid = ?2";
        before.keys().try_for_each(|uid| self.run(withdraw, params![term, uid]).map(drop))
    }

    /// The last change to each event, by its UID.
    pub fn event_revisions(&self, term: TermId) -> Result<HashMap<String, EventRevision>> {
        let revisions = self.all("SELECT uid, sequence, time FROM calendar_event WHERE term = ?1", [term], |row| {
            Ok((row.get(0)?, EventRevision { sequence: row.get(1)?, time: moment(row.get(2)?) }))
        });
        Ok(revisions?.into_iter().collect())
    }
}
