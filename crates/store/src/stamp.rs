//! Who did something, and when.

use std::time::{Duration, SystemTime};

use rusqlite::Row;
use timeweave_wire::v1;

/// Who does something, for whom, and when.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stamp {
    /// The name of their token.
    pub who: String,
    /// The department that they act for. Empty for the whole campus.
    pub department: String,
    pub(crate) time: i64,
}

impl Stamp {
    /// Somebody who acts now, for the whole campus.
    pub fn now(who: &str) -> Self {
        let since = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        Self { who: who.to_owned(), department: String::new(), time: since.as_micros() as i64 }
    }

    /// The same person, for a department.
    pub fn of(mut self, department: &str) -> Self {
        self.department = department.to_owned();
        self
    }

    /// As the API gives it.
    pub fn to_wire(&self) -> v1::Stamp {
        v1::Stamp { who: self.who.clone(), time: Some(timestamp(self.time)) }
    }
}

/// From the columns `who` and `time`.
pub(crate) fn stamp_in(row: &Row) -> rusqlite::Result<Option<v1::Stamp>> {
    Ok(Some(v1::Stamp { who: row.get("who")?, time: Some(timestamp(row.get("time")?)) }))
}

pub(crate) fn timestamp(microseconds: i64) -> prost_types::Timestamp {
    moment(microseconds).into()
}

pub(crate) fn moment(microseconds: i64) -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_micros(microseconds.max(0) as u64)
}
