//! What reaches people who have no token: public terms, personal links, and instructors' answers.

use std::time::SystemTime;

use rusqlite::{Row, params};
use timeweave_wire::v1::CalendarKind;

use crate::content::hash;
use crate::stamp::moment;
use crate::{Result, Stamp, TermId, Transaction};

/// One person's own link.
#[derive(Clone, Debug)]
pub struct PersonalLink {
    pub term: TermId,
    pub kind: CalendarKind,
    pub name: String,
    pub secret: String,
    /// The secret of their calendar, which does not give away the other.
    pub feed: String,
    pub made: SystemTime,
}

/// What an instructor last said.
#[derive(Clone, Debug)]
pub struct StoredAnswer {
    pub instructor: String,
    /// Rises each time that they answer.
    pub revision: u32,
    pub text: String,
    pub time: SystemTime,
    /// Whether this revision was accepted, once somebody has decided.
    pub decision: Option<bool>,
    /// The text that was accepted last.
    pub accepted: Option<String>,
}

fn link_in(row: &Row) -> rusqlite::Result<PersonalLink> {
    let number: i32 = row.get("kind")?;
    Ok(PersonalLink {
        term: row.get("term")?,
        kind: number.try_into().map_err(|_| rusqlite::Error::IntegralValueOutOfRange(1, number.into()))?,
        name: row.get("name")?,
        secret: row.get("secret")?,
        feed: row.get("feed")?,
        made: moment(row.get("time")?),
    })
}

fn answer_in(row: &Row) -> rusqlite::Result<StoredAnswer> {
    Ok(StoredAnswer {
        instructor: row.get("instructor")?,
        revision: row.get("revision")?,
        text: row.get("text")?,
        time: moment(row.get("time")?),
        decision: row.get("decision")?,
        accepted: row.get("accepted")?,
    })
}

#[doc(hidden)]
impl Transaction<'_> {
    /// The names of the public terms, the newest first.
    pub fn public_terms(&self) -> Result<Vec<String>> {
        let query = "SELECT name FROM term JOIN public_term ON public_term.term = id ORDER BY id DESC";
        self.all(query, [], |row| row.get(0))
    }

    /// Makes a term public or private, and says whether that is a change.
    pub fn set_public(&self, term: TermId, is_public: bool) -> Result<bool> {
        let (add, remove) =
            ("INSERT OR IGNORE INTO public_term VALUES (?1)", "DELETE FROM public_term WHERE term = ?1");
        Ok(self.run(if is_public { add } else { remove }, [term])? > 0)
    }

    /// A term's links for one kind of person.
    pub fn personal_links(&self, term: TermId, kind: CalendarKind) -> Result<Vec<PersonalLink>> {
        self.all("SELECT * FROM personal_link WHERE term = ?1 AND kind = ?2", params![term, i32::from(kind)], link_in)
    }

    /// The link with this secret.
    pub fn personal_link(&self, secret: &str) -> Result<Option<PersonalLink>> {
        self.personal_feed(&hash(secret.as_bytes()))
    }

    /// The link whose calendar has this secret.
    pub fn personal_feed(&self, feed: &str) -> Result<Option<PersonalLink>> {
        self.one("SELECT * FROM personal_link WHERE feed = ?1", [feed], link_in)
    }

    /// Gives a person a link, in place of any that they had.
    pub fn put_personal_link(
        &self,
        term: TermId,
        kind: CalendarKind,
        name: &str,
        secret: &str,
        stamp: &Stamp,
    ) -> Result<()> {
        let values = params![term, i32::from(kind), name, secret, hash(secret.as_bytes()), stamp.time];
        self.run("INSERT OR REPLACE INTO personal_link VALUES (?1, ?2, ?3, ?4, ?5, ?6)", values).map(drop)
    }

    /// Ends a person's link, and says whether they had one.
    pub fn revoke_personal_link(&self, term: TermId, kind: CalendarKind, name: &str) -> Result<bool> {
        let delete = "DELETE FROM personal_link WHERE term = ?1 AND kind = ?2 AND name = ?3";
        Ok(self.run(delete, params![term, i32::from(kind), name])? > 0)
    }

    /// The latest answer of each instructor who has given one.
    pub fn answers(&self, term: TermId) -> Result<Vec<StoredAnswer>> {
        self.all("SELECT * FROM answer WHERE term = ?1", [term], answer_in)
    }

    /// That of one instructor.
    pub fn answer(&self, term: TermId, instructor: &str) -> Result<Option<StoredAnswer>> {
        self.one("SELECT * FROM answer WHERE term = ?1 AND instructor = ?2", params![term, instructor], answer_in)
    }

    /// Keeps an answer in place of the last, so that answering again and again takes no more space.
    pub fn put_answer(&self, term: TermId, text: &str, instructor: &Stamp) -> Result<()> {
        let put = "INSERT INTO answer (term, instructor, text, time) VALUES (?1, ?2, ?3, ?4)
                   ON CONFLICT DO UPDATE SET revision = revision + 1, text = ?3, time = ?4, decision = NULL";
        self.run(put, params![term, instructor.who, text, instructor.time]).map(drop)
    }

    /// Notes the decision on an answer. One that has come since still waits.
    pub fn decide_answer(&self, term: TermId, answer: &StoredAnswer, is_accepted: bool) -> Result<()> {
        let update = "UPDATE answer SET decision = iif(revision = ?3, ?4, decision), accepted = iif(?4, ?5, accepted)
                      WHERE term = ?1 AND instructor = ?2";
        self.run(update, params![term, answer.instructor, answer.revision, is_accepted, answer.text]).map(drop)
    }
}
