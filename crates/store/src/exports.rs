//! What a term remembers of the enrolment files that it has loaded.

use rusqlite::params;

use crate::{Result, TermId, Transaction};

#[doc(hidden)]
impl Transaction<'_> {
    /// All its keys and values.
    pub fn export_entries(&self, term: TermId) -> Result<Vec<(String, String)>> {
        self.all("SELECT key, value FROM export_entry WHERE term = ?1", [term], |row| row.try_into())
    }

    /// Puts each value under its key, and removes the keys that have none.
    pub fn change_export_entries(
        &self,
        term: TermId,
        changes: impl Iterator<Item = (String, Option<String>)>,
    ) -> Result<()> {
        let mut put = self.sql().prepare("INSERT OR REPLACE INTO export_entry VALUES (?1, ?2, ?3)")?;
        let mut remove = self.sql().prepare("DELETE FROM export_entry WHERE term = ?1 AND key = ?2")?;
        for (key, value) in changes {
            match value {
                Some(value) => put.execute(params![term, key, value])?,
                None => remove.execute(params![term, key])?,
            };
        }
        Ok(())
    }
}
