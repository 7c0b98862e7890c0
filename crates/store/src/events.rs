//! The enrolment events that have come, the latest word on each thing, and the events that are set aside.

use rusqlite::{Row, Statement, params};
use timeweave_wire::store::Feed;
use timeweave_wire::{Message, v1};

use crate::database::message;
use crate::stamp::timestamp;
use crate::{Page, Result, Stamp, TermId, TermRow, Transaction};

/// An event's sequence number, its time, its id and its source.
pub type EventOrder = (Option<i64>, Option<String>, String, String);

/// The latest event of one lane that has spoken of one thing, as the table `latest_event` describes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "they are the table's columns")]
pub struct LatestEvent {
    pub key: String,
    pub lane: String,
    pub sequence: Option<String>,
    pub time: Option<String>,
    pub moment: String,
    pub id: String,
    pub source: String,
    pub edit: Option<String>,
}

/// An event to set aside.
#[derive(Clone, Copy, Debug)]
pub struct NewSetAside<'a> {
    /// Its term, source, id, reason and text. If it has been set aside before, its number and time too.
    pub event: &'a v1::SetAsideEvent,
    /// The term that it names, if there is one.
    pub term: Option<TermId>,
    /// Tells it from others if it lacks a source or an id.
    pub hash: &'a str,
    /// The name that it waits for. Empty if it waits for the term itself.
    pub missing: Option<&'a str>,
}

/// The events that one term has taken. Its statements are prepared once, for each event needs them all.
pub struct EventLog<'a> {
    term: &'a TermRow,
    find: Statement<'a>,
    add: Statement<'a>,
    forget: Statement<'a>,
    find_latest: Statement<'a>,
    put_latest: Statement<'a>,
    tx: &'a Transaction<'a>,
}

impl EventLog<'_> {
    /// Whether an event has been taken.
    pub fn has(&mut self, source: &str, id: &str) -> Result<bool> {
        Ok(self.find.exists(params![self.term.id, source, id])?)
    }

    /// Notes that it has. A bad copy of it that was set aside is forgotten.
    pub fn add(&mut self, source: &str, id: &str) -> Result<()> {
        self.add.execute(params![self.term.id, source, id])?;
        Ok(self.forget.execute([&self.term.name, source, id]).map(drop)?)
    }

    /// The latest event of each lane, for the things whose keys lie from `first` to `last`.
    #[doc(hidden)]
    pub fn latest_between(&mut self, first: &str, last: &str) -> Result<Vec<LatestEvent>> {
        let read = |row: &Row| {
            let (key, lane, sequence, time, moment, id, source, edit) = row.try_into()?;
            Ok(LatestEvent { key, lane, sequence, time, moment, id, source, edit })
        };
        Ok(self.find_latest.query_map(params![self.term.id, first, last], read)?.collect::<rusqlite::Result<_>>()?)
    }

    /// Replaces one of those.
    #[doc(hidden)]
    pub fn put_in_lane(&mut self, event: &LatestEvent) -> Result<()> {
        let LatestEvent { key, lane, sequence, time, moment, id, source, edit } = event;
        let values = params![self.term.id, key, lane, sequence, time, moment, id, source, edit];
        Ok(self.put_latest.execute(values).map(drop)?)
    }

    /// The latest event that has spoken of the thing with this key.
    pub fn latest(&mut self, key: &str) -> Result<Option<EventOrder>> {
        let query = "SELECT sequence, time, id, source FROM latest_event WHERE term = ?1 AND key = ?2
                     ORDER BY julianday(moment) DESC LIMIT 1";
        self.tx.one(query, params![self.term.id, key], |row| {
            let (sequence, time, id, source): (Option<String>, _, _, _) = row.try_into()?;
            Ok((sequence.and_then(|text| text.parse().ok()), time, id, source))
        })
    }

    /// Replaces that.
    pub fn put_latest(&mut self, key: &str, (sequence, time, id, source): &EventOrder) -> Result<()> {
        self.tx.run("DELETE FROM latest_event WHERE term = ?1 AND key = ?2", params![self.term.id, key])?;
        let insert = "INSERT INTO latest_event VALUES (?1, ?2, iif(?3 IS NULL, '', ?6), ?3, ?4,
                      coalesce(?4, strftime('%Y-%m-%dT%H:%M:%fZ')), ?5, ?6, NULL)";
        self.tx.run(insert, params![self.term.id, key, sequence, time, id, source]).map(drop)
    }
}

fn set_aside_in(row: &Row) -> rusqlite::Result<v1::SetAsideEvent> {
    Ok(v1::SetAsideEvent {
        number: row.get::<_, i64>("number")? as u64,
        term: row.get("term_name")?,
        source: row.get("source")?,
        id: row.get("id")?,
        reason: row.get("reason")?,
        waiting: row.get::<_, Option<String>>("missing")?.is_some(),
        time: Some(timestamp(row.get("time")?)),
        text: row.get("text")?,
    })
}

impl Transaction<'_> {
    /// Where a term's events stand, if it has had any.
    pub fn feed(&self, term: TermId) -> Result<Option<Feed>> {
        self.one("SELECT state FROM feed WHERE term = ?1", [term], |row| message(row, "state"))
    }

    /// Replaces that.
    pub fn put_feed(&self, term: TermId, feed: &Feed) -> Result<()> {
        self.run("INSERT OR REPLACE INTO feed VALUES (?1, ?2)", params![term, feed.encode_to_vec()]).map(drop)
    }

    /// The events that a term has taken.
    pub fn event_log<'a>(&'a self, term: &'a TermRow) -> Result<EventLog<'a>> {
        let prepare = |sql| self.sql().prepare(sql);
        Ok(EventLog {
            term,
            find: prepare("SELECT 1 FROM event WHERE term = ?1 AND source = ?2 AND id = ?3")?,
            add: prepare("INSERT INTO event VALUES (?1, ?2, ?3)")?,
            forget: prepare("DELETE FROM set_aside WHERE term_name = ?1 AND source = ?2 AND id = ?3")?,
            find_latest: prepare(
                "SELECT key, lane, sequence, time, moment, id, source, edit FROM latest_event
                 WHERE term = ?1 AND key BETWEEN ?2 AND ?3",
            )?,
            put_latest: prepare("INSERT OR REPLACE INTO latest_event VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9)")?,
            tx: self,
        })
    }

    /// Sets an event aside, in place of another copy of it. Gives nothing if just this one is there already.
    pub fn set_aside(&self, new: NewSetAside, stamp: &Stamp) -> Result<Option<v1::SetAsideEvent>> {
        let NewSetAside { event, term, hash, missing } = new;
        let insert = "INSERT INTO set_aside VALUES (nullif(?1, 0), ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10)
            ON CONFLICT (term_name, source, id, hash)
            DO UPDATE SET term = ?3, reason = ?7, missing = ?8, time = ?9, text = ?10 WHERE text != ?10 RETURNING *";
        let v1::SetAsideEvent { number, term: name, source, id, reason, text, time, .. } = event;
        let time = time.map_or(stamp.time, |time| time.seconds * 1_000_000 + i64::from(time.nanos / 1000));
        let values = params![*number as i64, name, term, source, id, hash, reason, missing, time, text];
        self.one(insert, values, set_aside_in)
    }

    /// Some of the events that are set aside, the newest first: of the term of this name, or of any if that is empty.
    pub fn events_set_aside(&self, term: &str, page: Page) -> Result<Vec<v1::SetAsideEvent>> {
        let query = "SELECT * FROM set_aside WHERE ?1 IN ('', term_name) AND number < ?2 ORDER BY number DESC LIMIT ?3";
        self.all(query, params![term, page.before, page.size], set_aside_in)
    }

    /// Those of one term and one source.
    #[doc(hidden)]
    pub fn set_aside_from(&self, term: &str, source: &str) -> Result<Vec<v1::SetAsideEvent>> {
        self.all("SELECT * FROM set_aside WHERE term_name = ?1 AND source = ?2", [term, source], set_aside_in)
    }

    /// How many there are for each name of a term.
    pub fn set_aside_counts(&self) -> Result<Vec<(String, u32)>> {
        self.all("SELECT term_name, count(*) FROM set_aside GROUP BY term_name", [], |row| row.try_into())
    }

    /// The names that the events of a term wait for.
    pub fn awaited_names(&self, term: &str) -> Result<Vec<String>> {
        let query = "SELECT DISTINCT missing FROM set_aside WHERE term_name = ?1 AND missing IS NOT NULL";
        self.all(query, [term], |row| row.get(0))
    }

    /// Takes out the events that wait for a name.
    pub fn take_waiting(&self, term: &str, name: &str) -> Result<Vec<v1::SetAsideEvent>> {
        self.all("DELETE FROM set_aside WHERE term_name = ?1 AND missing = ?2 RETURNING *", [term, name], set_aside_in)
    }

    /// Takes out the event of a number.
    pub fn take_set_aside(&self, number: u64) -> Result<Option<v1::SetAsideEvent>> {
        self.one("DELETE FROM set_aside WHERE number = ?1 RETURNING *", [number as i64], set_aside_in)
    }

    /// Forgets those of one term and one source.
    pub fn forget_set_aside(&self, term: &str, source: &str) -> Result<()> {
        self.run("DELETE FROM set_aside WHERE term_name = ?1 AND source = ?2", [term, source]).map(drop)
    }
}
