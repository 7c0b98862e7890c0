//! Says which different spellings were taken for one person or one room.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::Builder;
use crate::spelling::some;
use crate::tables::entries::Entry;
use crate::tables::pieces::Piece;

/// The sets of `names` that `find` takes for one thing, and that differ in more than capitals and spaces.
fn merged<Id: Ord>(names: FxHashSet<String>, find: impl Fn(&str) -> Option<Id>) -> String {
    let mut things: BTreeMap<Id, BTreeMap<String, String>> = BTreeMap::new();
    for name in names.into_iter().collect::<BTreeSet<_>>() {
        let bare = crate::spelling::unify(&name).to_lowercase().split_whitespace().collect();
        if let Some(id) = find(&name) {
            things.entry(id).or_default().entry(bare).or_insert(name);
        }
    }
    let several = things.into_values().filter(|spellings| spellings.len() > 1);
    some(several.map(|spellings| format!("`{}`", spellings.into_values().collect::<Vec<_>>().join("` = `"))))
}

impl Builder<'_> {
    pub(super) fn note_merged_names(&mut self, entries: &[Entry]) {
        let people: FxHashSet<&String> = entries.iter().flat_map(|entry| &entry.instructors).collect();
        let people = merged(people.into_iter().cloned().collect(), |name| self.instructors.get(name));
        if !people.is_empty() {
            self.log.note(format!("Taken to be one person: {people}. If they are two, add an initial to one."));
        }
        let rooms = entries.iter().flat_map(|entry| &entry.pieces).map(Piece::room_name).collect();
        let rooms = merged(rooms, |name| self.rooms.find(name));
        if !rooms.is_empty() {
            self.log.note(format!("Taken to be one room: {rooms}. If they are two, list both in a table `rooms`."));
        }
    }
}
