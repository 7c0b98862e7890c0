//! Tokens and calendar links. A secret is long and random, so a plain hash of it is safe to keep.

use rusqlite::{Row, params};
use timeweave_wire::v1::{self, AccessRole, CalendarKind};

use crate::content::hash;
use crate::stamp::{stamp_in, timestamp};
use crate::{Result, Stamp, StoreError, TermId, Transaction};

/// What a calendar link opens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CalendarGrant {
    /// The term.
    pub term: TermId,
    /// The kind of owner.
    pub kind: CalendarKind,
    /// The owner.
    pub name: String,
}

fn token_in(row: &Row) -> rusqlite::Result<v1::Token> {
    let revoked = row.get::<_, Option<String>>("revoked_by")?.zip(row.get::<_, Option<i64>>("revoked_time")?);
    Ok(v1::Token {
        id: row.get("id")?,
        name: row.get("name")?,
        role: row.get("role")?,
        department: row.get("department")?,
        created: stamp_in(row)?,
        revoked: revoked.map(|(who, time)| v1::Stamp { who, time: Some(timestamp(time)) }),
    })
}

impl Transaction<'_> {
    /// Every token and calendar link, the oldest first.
    pub fn tokens(&self) -> Result<Vec<v1::Token>> {
        self.all("SELECT * FROM token ORDER BY id", [], token_in)
    }

    /// The token with this secret, unless it has been revoked.
    pub fn token(&self, secret: &str) -> Result<Option<v1::Token>> {
        let query = "SELECT * FROM token WHERE hash = ?1 AND revoked_time IS NULL AND term IS NULL";
        self.one(query, [hash(secret.as_bytes())], token_in)
    }

    /// What the calendar link with this secret opens, unless it has been revoked.
    pub fn calendar_grant(&self, secret: &str) -> Result<Option<CalendarGrant>> {
        let query = "SELECT term, calendar_kind, calendar_name FROM token
                     WHERE hash = ?1 AND revoked_time IS NULL AND term IS NOT NULL";
        self.one(query, [hash(secret.as_bytes())], |row| {
            let number: i32 = row.get(1)?;
            let kind = number.try_into().map_err(|_| rusqlite::Error::IntegralValueOutOfRange(1, number.into()))?;
            Ok(CalendarGrant { term: row.get(0)?, kind, name: row.get(2)? })
        })
    }

    /// Makes a token.
    pub fn add_token(&self, secret: &str, request: &v1::CreateTokenRequest, stamp: &Stamp) -> Result<v1::Token> {
        let insert = "INSERT INTO token (hash, name, role, department, who, time)
                      VALUES (?1, ?2, ?3, ?4, ?5, ?6) RETURNING *";
        let v1::CreateTokenRequest { name, role, department } = request;
        let values = params![hash(secret.as_bytes()), name, role, department, stamp.who, stamp.time];
        self.one(insert, values, token_in)?.ok_or_else(|| StoreError::Damaged("a new token is not there".into()))
    }

    /// Makes a calendar link that lasts no longer than the token `maker`, and gives its id.
    pub fn add_calendar_link(
        &self,
        secret: &str,
        name: &str,
        grant: &CalendarGrant,
        maker: Option<u32>,
        stamp: &Stamp,
    ) -> Result<u32> {
        let (name, role, department) = (name.to_owned(), AccessRole::Calendar.into(), String::new());
        let id = self.add_token(secret, &v1::CreateTokenRequest { name, role, department }, stamp)?.id;
        let update = "UPDATE token SET maker = ?2, term = ?3, calendar_kind = ?4, calendar_name = ?5,
            (revoked_by, revoked_time) = (SELECT revoked_by, revoked_time FROM token WHERE id = ?2) WHERE id = ?1";
        self.run(update, params![id, maker, grant.term, i32::from(grant.kind), grant.name]).map(|_| id)
    }

    /// Ends a token and the calendar links that were made with it, and gives it if there is one.
    pub fn revoke_token(&self, id: u32, stamp: &Stamp) -> Result<Option<v1::Token>> {
        let update = "UPDATE token SET revoked_by = ?2, revoked_time = ?3
                      WHERE (id = ?1 OR maker = ?1) AND revoked_time IS NULL";
        self.run(update, params![id, stamp.who, stamp.time])?;
        self.one("SELECT * FROM token WHERE id = ?1", [id], token_in)
    }
}
