//! Between the journal of a batch, and the latest events that the store keeps.

use std::collections::BTreeSet;

use timeweave_ingest::events::{Event, Journal, Word};
use timeweave_store::{EventLog, LatestEvent, StoreError};

use super::super::Result;

/// Gives a journal what the store has that bears on some events.
pub(super) fn recall(journal: &mut Journal, log: &mut EventLog, events: &[&Event]) -> Result<()> {
    let edits = events.iter().flat_map(|event| &event.edits).flatten();
    for (first, last) in edits.map(Journal::bears_on).collect::<BTreeSet<_>>() {
        for LatestEvent { key, sequence, time, moment, id, source, edit, .. } in log.latest_between(&first, &last)? {
            let damaged = |what: &str| StoreError::Damaged(format!("the {what} of an event cannot be read"));
            let time = time.map(|time| time.parse()).transpose().map_err(|_| damaged("time"))?;
            let moment = moment.parse().map_err(|_| damaged("time"))?;
            let edit = edit.map(|edit| serde_json::from_str(&edit)).transpose().map_err(|_| damaged("edit"))?;
            journal.recall(key, Word { sequence, time, moment, id, source, edit });
        }
    }
    Ok(())
}

pub(super) fn keep(journal: &Journal, log: &mut EventLog) -> Result<()> {
    for (key, word) in journal.news() {
        let Word { sequence, time, moment, id, source, edit } = word.clone();
        let (key, lane) = (key.to_owned(), word.lane().to_owned());
        let (time, moment) = (time.map(|time| time.to_string()), moment.to_string());
        let edit = edit.and_then(|edit| serde_json::to_string(&edit).ok());
        log.put_in_lane(&LatestEvent { key, lane, sequence, time, moment, id, source, edit })?;
    }
    Ok(())
}
