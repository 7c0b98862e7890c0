//! What the exports so far have said, without which a delta cannot be understood.

use std::collections::BTreeMap;

use jiff::Timestamp;
use serde::Serialize;
use timeweave_model::Source;

use super::catalog::Catalog;
use super::record::{Key, Record, Row};

/// The records, classes and sessions of the exports that one term has loaded.
#[derive(Clone, Debug, Default)]
pub struct Memory {
    pub(super) records: BTreeMap<Key, Record>,
    pub(super) catalog: Catalog,
    /// The time of the latest export.
    pub(super) as_of: Option<Timestamp>,
}

/// The records that an export speaks of, each with its row.
pub(super) type Spoken<'a> = BTreeMap<Key, &'a Source>;

const AS_OF: &str = "as_of";

impl Memory {
    /// From the keys and values that [`Memory::changes`] gave.
    pub fn from_entries(entries: impl IntoIterator<Item = (String, String)>) -> Result<Self, serde_json::Error> {
        let mut memory = Self::default();
        for (key, value) in entries {
            if key == AS_OF {
                memory.as_of = serde_json::from_str(&value)?;
            } else if key.starts_with('[') {
                memory.catalog.0.insert(serde_json::from_str(&key)?, serde_json::from_str(&value)?);
            } else {
                memory.records.insert(serde_json::from_str(&key)?, serde_json::from_str(&value)?);
            }
        }
        Ok(memory)
    }

    /// What a store that has `before` must put, or remove where there is no value, to have this.
    pub fn changes<'a>(&'a self, before: &'a Self) -> impl Iterator<Item = (String, Option<String>)> {
        let as_of = (AS_OF.to_owned(), Some(json(&self.as_of)));
        changes(&before.records, &self.records).chain(changes(&before.catalog.0, &self.catalog.0)).chain([as_of])
    }

    /// Whether it has more of the record of this id than its deletion.
    pub(super) fn knows(&self, id: &str) -> bool {
        let first = Key { id: id.to_owned(), ..Key::default() };
        self.records.range(first..).take_while(|(key, _)| key.id == id).any(|(key, _)| !key.student.is_empty())
    }

    /// Takes in rows, each at its time, as loaded on `version`.
    pub(super) fn take<'a>(&mut self, mut rows: Vec<(Timestamp, &'a Row)>, version: u32) -> Spoken<'a> {
        rows.sort_by_key(|&(time, row)| (time, row.record.rank));
        let (mut last, mut by_id) = (BTreeMap::new(), BTreeMap::<&str, Vec<_>>::new());
        for &(time, row) in &rows {
            last.extend((!row.only_ends).then_some((&row.key, (time, row))));
            by_id.entry(&row.key.id).or_default().push((time, row));
        }
        let mut spoken = Spoken::new();
        for (key, (time, row)) in last {
            let new = Record { time, version, ..row.record };
            let known = self.records.entry(key.clone()).or_insert(new);
            // An export that is loaded again leaves no trace, so that its events are repeats.
            if time >= known.time && *known != (Record { version: known.version, ..new }) {
                *known = new;
            }
            spoken.insert(key.clone(), &row.source);
        }
        for (id, rows) in by_id {
            // What one export gives to several students is no id.
            let mut students = rows.iter().map(|(_, row)| &row.key.student).filter(|student| !student.is_empty());
            let student = students.next();
            if !id.is_empty() && students.all(|other| Some(other) == student) {
                self.end_earlier(id, &rows, version, &mut spoken);
            }
        }
        spoken
    }

    /// A record that has moved, or is deleted, no longer holds what it did. `rows` are those of its id, in order.
    fn end_earlier<'a>(&mut self, id: &str, rows: &[(Timestamp, &'a Row)], version: u32, spoken: &mut Spoken<'a>) {
        let Some(&(time, row)) = rows.last() else { return };
        let first = Key { id: id.to_owned(), ..Key::default() };
        // The record that it deletes may be in an export that is still to come.
        if row.key.student.is_empty() {
            let deletion = self.records.entry(first.clone()).or_default();
            deletion.time = deletion.time.max(time);
        }
        let mut all: Vec<_> = self.records.range_mut(first..).take_while(|(key, _)| key.id == id).collect();
        // An id that comes back with another student in another class has been used twice.
        all.retain(|(key, _)| {
            ["", &key.student].contains(&&*row.key.student) || key.student.is_empty() || key.class == row.key.class
        });
        let is_given = |key: &Key| rows.iter().any(|&(at, row)| at == time && !row.only_ends && row.key == *key);
        // This export may be older than one that has been loaded.
        let newest = all.iter().map(|(_, record)| record.time).fold(time, Timestamp::max);
        for (key, record) in all {
            if record.is_active && (record.time < newest || (newest == time && !is_given(key))) {
                *record = Record { is_active: false, time: newest, version, ..*record };
                spoken.insert(key.clone(), &row.source);
            }
        }
    }
}

fn changes<'a, K: Ord + Serialize, V: PartialEq + Serialize>(
    before: &'a BTreeMap<K, V>,
    now: &'a BTreeMap<K, V>,
) -> impl Iterator<Item = (String, Option<String>)> {
    let gone = before.keys().filter(|key| !now.contains_key(key)).map(|key| (json(key), None));
    let new = now.iter().filter(|(key, value)| before.get(key) != Some(value));
    gone.chain(new.map(|(key, value)| (json(key), Some(json(value)))))
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("these are plain values")
}
